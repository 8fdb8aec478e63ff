"""Typed formulas in a browser: the same table and attempts as in Python, the buttons, the curve."""

from random import Random

import numpy as np
import pytest
from scipy import optimize, stats

from lifetime_teach.classroom.checks.checking import judge
from lifetime_teach.classroom.checks.tables import look_up
from lifetime_teach.classroom.exercises import Formula
from tests.following import ATTEMPTS, EXERCISES
from tests.random_formulas import noise, sound_formula
from tests.site.bare_page import open_form
from tests.spellings import QUESTIONS, TABLE

pytestmark = pytest.mark.slow

LOOK_UP = """([tables, rows]) => rows.map(([name, text]) => {
    const { verdict, message } = lookUp(tables[name], text);
    return [verdict, message];
})"""
TOGETHER = """(texts) => judgeTogether(dataIn(document.forms[0]), texts)
    .map(({ verdict, message }) => [verdict, message])"""


@pytest.fixture
def page(browser):
    """A phone. A script's error fails the test."""
    screen = {"width": 360, "height": 740}
    context = browser.new_context(viewport=screen, has_touch=True, is_mobile=True, offline=True)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.stack))
    yield page
    context.close()
    assert not faults


def looked_up(page, rows):
    """What the page says to each text, which must be what Python says."""
    open_form(page, EXERCISES["wald"])
    tables = {name: question.table() for name, question in QUESTIONS.items()}
    replies = page.evaluate(LOOK_UP, [tables, rows])
    for (name, text), reply in zip(rows, replies, strict=True):
        assert tuple(reply) == look_up(tables[name], text), text
    return replies


def test_each_spelling_gets_its_verdict(page):
    replies = looked_up(page, [[name, text] for name, text, _, _ in TABLE])
    for (_, text, wanted, words), (verdict, message) in zip(TABLE, replies, strict=True):
        assert verdict == wanted and words in message, text


def test_random_text_gets_pythons_reply(page):
    chance = Random(5)
    rows = [[chance.choice(["weibull", "score", "interval"]), noise(chance)] for _ in range(1500)]
    rows += [["score", sound_formula(chance)[1]] for _ in range(100)]
    assert {"right", "wrong", "unread"} <= {verdict for verdict, _ in looked_up(page, rows)}


@pytest.mark.parametrize("exercise", EXERCISES)
def test_later_answers_follow_from_earlier_ones_as_in_python(exercise, page):
    open_form(page, EXERCISES[exercise])
    for _, texts, _ in (attempt for attempt in ATTEMPTS if attempt[0] == exercise):
        remarks = judge("", EXERCISES[exercise], tuple(texts), "").remarks
        wanted = [[remark.verdict, remark.message] for remark in remarks]
        assert page.evaluate(TOGETHER, texts) == wanted, texts


def test_a_remark_goes_when_the_answer_that_it_followed_changes(page):
    form = open_form(page, EXERCISES["derivation"])
    for place, text in enumerate(["-n ln θ - s/θ", "s/θ² - n/θ", "s/r"]):
        form.locator(f"[name=box{place}]").fill(text)
    assert page.evaluate("answers.check()")[:3] == ["wrong", "wrong", "right"]
    assert "derivative of your loglik" in form.locator(".remark").nth(1).inner_text()
    form.locator("[name=box0]").fill("-r ln θ - s/θ")
    assert form.locator(".remark").all_inner_texts()[:3] == ["", "", "✓ Right."]


def test_a_formula_can_be_typed_with_the_buttons_alone(page):
    form = open_form(page, EXERCISES["derivation"][:2])
    keys = ["minus", "s", "divided by", "theta", "minus", "r", "logarithm", "theta"]
    for name in keys:
        form.get_by_role("button", name=name, exact=True).tap()
    assert page.evaluate("document.activeElement.name") == "box0"
    assert form.locator(".print").first.inner_text() == "-s/θ - r*ln(θ)"
    assert page.evaluate("answers.check()") == ["right", "unanswered"]
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def numbers_in(form, row):
    estimate, interval, fall = form.locator(f"tr.{row} td").all_inner_texts()
    return [float(text) for text in (estimate, *interval.split(" to "), fall)]


def test_the_curves_have_their_maximum_and_their_interval(page):
    form = open_form(page, EXERCISES["derivation"][:1])
    form.get_by_role("textbox").fill("sum(-ln θ - y/θ) + 100")
    form.get_by_role("slider").fill("400")
    for row, r in (("ours", 5), ("own", 7)):

        def fall(theta, r=r):
            return r * np.log(theta * r / 23) + 23 / theta - r

        def excess(theta, fall=fall):
            return fall(theta) - stats.chi2.ppf(0.95, 1) / 2

        ends = [optimize.brentq(excess, 23 / r, far) for far in (0.5, 50)]
        assert numbers_in(form, row) == pytest.approx([23 / r, *ends, fall(20)], rel=3e-3)


def test_a_maximum_on_an_edge_is_found(page):
    edge = Formula(
        "loglik",
        "n gamma + 0 ln(min(y) - gamma)",
        symbols="gamma y",
        data={"y": [3.3, 4, 6]},
        slider=("gamma", 0, 5),
    )
    form = open_form(page, [edge])
    form.get_by_role("textbox").fill("n γ")
    assert numbers_in(form, "ours")[:3] == pytest.approx([3.3, 3.3 - 1.9207 / 3, 3.3], rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [("θ", "no maximum"), ("5", "no maximum"), ("ln(-θ)", "no value"), ("-y/θ", "sum is missing")],
)
def test_a_curve_that_cannot_be_drawn_says_why(text, words, page):
    form = open_form(page, EXERCISES["derivation"][:1])
    form.get_by_role("textbox").fill(text)
    assert words in form.locator(".note").inner_text()
    assert "NaN" not in form.locator(".curve").inner_html()


def test_an_exam_does_not_show_the_right_curve(page):
    form = open_form(page, EXERCISES["derivation"][:1])
    form.get_by_role("textbox").fill("θ")
    assert form.locator(".curve").is_visible()
    form.evaluate("form => form.dataset.exam = ''")
    assert not form.locator(".curve").is_visible()

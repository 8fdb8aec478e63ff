"""Answer boxes and the practice bank in a browser, held against `lt.check`."""

import random
from functools import cache

import numpy as np
import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.checks.checking import questions_of
from lifetime_teach.classroom.checks.practice import Problem, kinds
from lifetime_teach.classroom.checks.tables import look_up
from tools.site import ROOT

pytestmark = pytest.mark.slow

LESSON = "notebooks/00_start.html"
ODD_TEXTS = [
    *["", " ... ", "abc", "Plan B", "No, because", "yes!", "$1 <b>"],
    *["1,100", "1,5", "1, 2, 3", "(0.2; 7]", "2–9", "1\u00a0100", "٣"],
    *["-inf", "∞", "1e999", "5/0", "2/3", "67 %", "0.", ".5", "−3"],
]
# Types each text into each box and sends the form, as a reader would.
JUDGED = """(form, attempts) => attempts.map((texts) => {
    texts.forEach((text, k) => (form.elements[`box${k}`].value = text));
    form.requestSubmit();
    return all(".remark", form).map((line) => [
        line.dataset.verdict,
        [...line.childNodes].slice(2).map((part) => part.textContent).join("`"),
    ]);
})"""


@cache
def table_of(question):
    return question.table()


def texts_for(question, chance):
    """Right answers, the usual mistakes and general slips, at many roundings; and odd texts."""
    if question.table()["kind"] == "choice":
        return question.table()["options"]
    if question.table()["kind"] == "formula":
        right = question.right.text
        slips = [f"-({right})", f"2({right})", f"({right})^3", f"{right} = 1 + {right}"]
        return [right, *slips, *(mistake.answer for mistake in question.mistakes), *ODD_TEXTS]
    right = np.ravel(question.right).astype(float)
    with np.errstate(all="ignore"):
        slips = [-right, right[::-1], 1 - right, 1 / right, right**2, 2 * right, np.log(right)]
    near = [right * chance.uniform(0.97, 1.03) for _ in range(6)]
    mistakes = [np.ravel(mistake.answer) for mistake in question.mistakes]
    return ODD_TEXTS + [
        ", ".join(f"{value:.{digits}g}" for value in answer)
        for answer in [right, *mistakes, *slips, *near]
        for digits in (1, 2, 3, 8)
    ]


def judged(form, questions):
    """Many attempts at the form, each with what the page says to it."""
    chance = random.Random(0)
    questions = [question for question in questions if question.table()]
    choices = [texts_for(question, chance) for question in questions]
    attempts = [[one[k % len(one)] for one in choices] for k in range(max(map(len, choices)))]
    verdicts = set()
    for texts, remarks in zip(attempts, form.evaluate(JUDGED, attempts), strict=True):
        yield texts, remarks
        verdicts |= {verdict for verdict, _ in remarks}
    assert {"right", "wrong"} <= verdicts


def as_shown(feedback, questions, texts):
    """The page differs in two things: it has no reminder, and unreadable numbers are not wrong."""
    remarks = [pair for pair in zip(feedback.remarks, questions, strict=True) if table_of(pair[1])]
    shown = []
    for (remark, question), text in zip(remarks, texts, strict=True):
        verdict = remark.verdict
        if verdict == "wrong" and not remark.mistake:
            verdict, _ = look_up(table_of(question), text)
        shown.append([verdict, "" if verdict == "unanswered" else remark.message])
    return shown


def spread(texts, questions):
    """The texts as arguments of a check, with the functions left unanswered."""
    remaining = iter(texts)
    return [next(remaining) if table_of(question) else ... for question in questions]


@pytest.mark.parametrize(
    "lesson", sorted(ROOT.glob("notebooks/[0-9]*.ipynb")), ids=lambda path: path.stem[:2]
)
def test_the_boxes_say_what_check_says(lesson, visit):
    for form in visit(f"notebooks/{lesson.stem}.html").locator(".answer").all():
        exercise = form.get_attribute("data-key")
        questions = questions_of(exercise)
        for texts, remarks in judged(form, questions):
            feedback = lt.check(exercise, *spread(texts, questions))
            assert remarks == as_shown(feedback, questions, texts), (exercise, texts)


def test_every_kind_of_practice_problem_says_what_its_check_says(visit):
    page = visit("practice.html")
    assert page.locator("#chooser option").count() == len(kinds()) + 1
    for number, kind in enumerate(kinds()):
        problem = Problem(kind, number % 10)
        page.evaluate("name => location.hash = name", f"{kind}:{problem.seed}")
        stage = page.locator(f'[data-problem="{kind}:{problem.seed}"]')
        assert stage.locator("h2").inner_text() == problem.title
        assert stage.locator("img[alt]").count() == bool(problem.figure)
        for texts, remarks in judged(stage.locator(".answer"), problem.questions):
            wanted = as_shown(problem.check(*texts), problem.questions, texts)
            assert remarks == wanted, (kind, texts)


def test_another_problem_is_of_the_chosen_kind(visit):
    page, kind = visit("practice.html"), list(kinds())[3]
    page.get_by_role("combobox").select_option(kind)
    first = page.locator(f'[data-problem^="{kind}:"]').get_attribute("data-problem")
    page.get_by_role("button", name="Another problem").click()
    page.locator(f'[data-problem^="{kind}:"]:not([data-problem="{first}"])').wait_for()
    assert not page.locator("#problem details p").first.is_visible()


def answer(page, text):
    form = page.locator('[data-key="0.1"]')
    form.get_by_role("textbox").fill(text)
    form.get_by_role("textbox").press("Enter")
    return form.get_by_role("status").inner_text()


def test_a_calculation_is_worked_out_as_python_would(visit):
    page = visit(LESSON)
    for text in [
        *["(200 + 500 + 800) / 3", "(200+500+800+2*900)/3", "2000 - 600 - 300", "6600 / 2 / 3"],
        *["-2**2 + 1104", "2**3**2", "10**-1 * 11e3", "np.exp(np.log(1100))", "np.sqrt(4) * 330"],
    ]:
        value = eval(text)
        [remark] = lt.check("0.1", value).remarks
        said = f"That comes to {value:.6g}. {remark.message}".strip().replace("`", "")
        verdict = "✓ Right." if remark.verdict == "right" else "✗ Not yet."
        assert answer(page, text) == f"{verdict} {said}"
    for text in ["(1100 * 1", "1100 +", "ln(-1)", "1100 * 1 2", "2200/2π"]:
        assert answer(page, text).startswith("? Could not be read.")


def test_a_formula_is_set_in_print_as_it_is_typed(visit):
    page = visit("practice.html#gompertz:1", width=360)
    box = page.locator(".box:has(.print)").first
    box.get_by_role("textbox").fill("a/b * sum(sqrt(y))")
    assert box.locator(".print mjx-mfrac").count() == box.locator(".print mjx-msqrt").count() == 1
    box.get_by_role("textbox").fill("a/2b")
    assert "needs brackets" in box.locator(".print").inner_text()


def test_what_a_reader_types_stays_text(visit):
    typed = r'"><img src=x id=made> \(x^2\)'
    page = visit(LESSON)
    assert answer(page, typed).startswith("? Could not be read.")
    page.reload()
    assert page.locator('[data-key="0.1"] input').input_value() == typed
    assert page.locator("#made").count() == 0
    page = visit("search.html")
    page.get_by_role("searchbox").fill(typed)
    page.reload()
    page.locator("#count", has_text=typed).wait_for()
    assert page.locator("#made").count() == 0

"""The question `Formula`: the table of spellings, the usual slips, and faults in a key."""

import json
from functools import partial
from random import Random

import pytest

from lifetime_teach.classroom.checks.feedback import Feedback
from lifetime_teach.classroom.checks.question import together
from lifetime_teach.classroom.checks.tables import look_up
from lifetime_teach.classroom.exercises import Also, Formula, Mistake, Working, mistakes
from tests.random_formulas import noise
from tests.spellings import QUESTIONS, TABLE

exponential = partial(Formula, symbols="theta r s")


@pytest.mark.parametrize("name", QUESTIONS)
def test_each_spelling_gets_its_verdict(name):
    question = QUESTIONS[name]
    table = json.loads(json.dumps(question.table(), allow_nan=False))
    for _, text, verdict, words in (row for row in TABLE if row[0] == name):
        remark = question.judge(text)
        assert words in remark.message, text
        if isinstance(question, Formula) or verdict != "unread":
            assert remark.verdict == verdict, text
        if verdict != "right" or not isinstance(question, Formula):
            assert look_up(table, text) == (verdict, remark.message), text


def test_noise_gets_a_verdict_and_never_an_error():
    chance = Random(4)
    verdicts = {QUESTIONS["weibull"].judge(noise(chance)).verdict for _ in range(300)}
    assert {"wrong", "unread"} <= verdicts


@pytest.mark.parametrize("answer", [4.6, lambda theta: theta, ["s/r"], b"s/r", True, 10**400])
def test_what_is_not_text_is_not_called_wrong(answer):
    remark = QUESTIONS["estimate"].judge(answer)
    assert remark.verdict == "unread" and "quotation marks" in remark.message
    assert not remark.earned


def test_the_reply_shows_the_formula_in_print():
    feedback = Feedback("Exercise", (QUESTIONS["estimate"].judge("θ̂ = S ÷ R"),))
    assert repr(feedback) == "✓ Exercise: Right. Read as `s/r`."
    assert "<mfrac>" in feedback._repr_html_()


def test_a_missing_factor_of_the_chain_rule_is_named():
    ask = partial(Formula, symbols="t theta alpha")
    _, hazard = together(
        (
            ask("cumulative", "(t/theta)^alpha"),
            ask("hazard", "alpha t^(alpha - 1)/theta^alpha", follows="diff(cumulative, t)"),
        )
    )
    assert "chain rule is missing: the derivative of `t/θ`" in hazard.judge("α(t/θ)^(α-1)").mistake
    assert "with respect to α" in hazard.judge("(t/θ)^α ln(t/θ)").mistake
    assert hazard.judge("(t/θ)^α").mistake == "That is the answer for `cumulative`."
    assert hazard.judge("α(t/θ)^(α-1) + t").mistake == ""


def test_the_chain_rule_goes_through_a_defined_symbol():
    ask = partial(Formula, symbols="mu sigma y delta", where={"z_i": "(ln(y) - mu)/sigma"})
    _, score = together(
        (
            ask("loglik", "sum(delta z - exp(z)) - r ln(sigma)", up_to_constant="mu sigma"),
            ask("score", "(sum(exp(z)) - r)/sigma", follows="diff(loglik, mu)"),
        )
    )
    assert "the derivative of `z_i`" in score.judge("r - sum(exp(z))").message


def test_two_slips_that_give_one_formula_are_both_named():
    message = QUESTIONS["loglik"].judge("-n ln θ - s/θ").message
    assert "Either" in message and "in place of r" in message and "density f" in message


def test_a_keys_own_mistakes_and_other_answers_come_first():
    question = exponential(
        "estimate", "s/r", Mistake("s/n", "Count the failures."), Also("r/s", "That is the rate.")
    )
    assert question.judge("mean(y)").message == "Count the failures."
    assert question.judge("r/s").verdict == "right"


def test_a_working_carries_a_slip_into_each_formula_that_it_reaches():
    work = Working(lambda r="r": {"total": "s", "mean": f"s/{r}"}, mistakes.n_for_r({"r": "n"}))
    assert work.ask(Formula, "total", symbols="r s").mistakes == ()
    assert len(work.ask(Formula, "mean", symbols="r s").mistakes) == 1


def test_a_symbol_that_is_defined_as_the_answer_cannot_be_the_answer():
    question = exponential("theta_hat", "s/r", where={"theta_hat": "s/r"})
    assert question.judge("θ̂").verdict == "unread"
    assert question.judge("θ̂ = s/r").verdict == "right"


def test_an_answer_of_zero_is_not_taken_for_the_end_of_an_equation():
    question = exponential("score_at_estimate", "0")
    assert question.judge("-r/(s/r) + s/(s/r)^2 = 0").verdict == "right"
    assert question.judge("2r = 0").verdict == "wrong"


def test_ranges_decide_what_is_equal():
    assert Formula("size", "x", symbols="x").judge("|x|").verdict == "right"
    assert Formula("size", "x", where={"x": (-1, 1)}).judge("|x|").verdict == "wrong"
    assert Formula("k", "k", where={"k": range(2)}).judge("k^2").verdict == "right"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: exponential("f", "s/k"), "`k` is not a symbol"),
        (lambda: exponential("f", "ln(theta - 1)"), "other ranges"),
        (lambda: exponential("f", "s/r = r/s"), "not equal"),
        (lambda: exponential("f", "s", Mistake("s/", "")), "missing after"),
        (lambda: exponential("f", "s", up_to_constant="alpha"), "Name the parameters"),
        (lambda: exponential("f", "s", where={"x": (1, 2, 3)}), "Describe x"),
        (lambda: Formula("f", "x", where={"x": "2 w", "w": "x"}), "defined by itself"),
        (lambda: exponential("f", "s/theta", slider=("theta", 1, 9)).table(), "needs `data`"),
    ],
)
def test_a_fault_in_a_key_is_told_to_its_author(make, words):
    with pytest.raises(ValueError, match=words):
        make()

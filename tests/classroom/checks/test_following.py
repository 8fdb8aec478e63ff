"""A later answer is also judged from the student's own earlier ones."""

import numpy as np
import pytest
from scipy import stats

from lifetime_teach.classroom.checks.checking import judge
from lifetime_teach.classroom.checks.question import together
from lifetime_teach.classroom.exercises import Choice, Formula, Function, Number, Working, mistakes
from tests.following import ATTEMPTS, EXERCISES


def letter(remark):
    if remark.follows:
        return "F" if remark.earned else "f"
    assert remark.earned == (remark.verdict == "right")
    return {"right": "R", "wrong": "W", "unread": "?", "unanswered": "-"}[remark.verdict]


def letters(questions, *answers, strict=True):
    given = {question.name: answer for question, answer in zip(questions, answers, strict=True)}
    return "".join(letter(one.judge(given[one.name], strict, given)) for one in questions)


@pytest.mark.parametrize(("exercise", "texts", "wanted"), ATTEMPTS)
def test_a_slip_counts_once_and_a_made_up_answer_buys_nothing(exercise, texts, wanted):
    assert letters(EXERCISES[exercise], *texts, strict=False) == wanted


def test_the_reply_sends_the_student_back_to_the_first_slip():
    feedback = judge("", EXERCISES["derivation"], tuple(ATTEMPTS[1][1]), "")
    score = feedback.remarks[1]
    assert score.message == "That is the derivative of your `loglik`. Mend `loglik` first."
    assert (score.verdict, score.follows, score.mistake) == ("wrong", ("loglik",), "")


def test_an_answer_from_a_rounded_right_answer_is_told_so():
    questions = together((Number("x", 4.64), Number("y", np.exp(4.64), follows="exp(x)")))
    assert letters(questions, 4.6, np.exp(4.6)) == "RF"
    assert "Keep more digits" in questions[1].judge(np.exp(4.6), earlier={"x": 4.6}).message


def test_a_rule_may_be_a_function_and_may_fail_on_a_students_value():
    def p_value(w):
        assert w > 0
        return stats.chi2.sf(w, 1)

    questions = together(
        (
            Number("w", 2.5),
            Number("p", p_value(2.5), probability=True, follows=p_value),
            Choice("reject", False, follows=lambda p: p < 0.05),
        )
    )
    assert questions[2].sources == ("p",)
    assert letters(questions, 4.83, p_value(4.83), True) == "WFF"
    assert letters(questions, 9, p_value(9), True) == "Wff"
    assert letters(questions, -2.5, 1.0, False) == "WWR"
    assert letters(questions, np.nan, np.nan, True) == "WWW"
    assert letters(questions, "many", p_value(4.83), None) == "WW-"
    assert letters(questions, 2.5, stats.chi2.sf(12.5, 1), np.True_) == "RWF"


def test_a_function_may_be_the_source_or_the_one_that_follows():
    def loglik(theta, r=5):
        return -r * np.log(theta) - 23 / theta

    def with_n(theta):
        return loglik(theta, 7)

    questions = together(
        (
            Function("loglik", loglik, mistakes.n_for_r(with_n), at=[1.0, 2.0, 4.0]),
            Number("height", loglik(10), follows=lambda loglik: loglik(10)),
            Function(
                "twice",
                lambda theta: 2 * loglik(theta),
                at=[1.0, 2.0, 4.0],
                follows=lambda loglik: lambda theta: 2 * loglik(theta),
            ),
        )
    )
    assert letters(questions, with_n, with_n(10), lambda theta: 2 * with_n(theta)) == "WFF"

    def without_a_unit(theta):
        return loglik(theta) + 0.8 / theta

    assert letters(questions, without_a_unit, without_a_unit(10), ...) == "WF-"
    assert letters(questions, lambda theta: theta**3, 1000.0, ...) == "Wf-"
    assert letters(questions, lambda theta: 1.0, 1.0, lambda theta: 2.0) == "Wff"
    assert letters(questions, lambda theta: 0.0, 0.0, lambda theta: 0.0) == "Wff"


def test_a_formula_that_has_lost_its_parameter_is_no_attempt():
    median = Formula("median", "c 2^(1/k)", symbols="c k")
    slope = Formula("slope", "-c 2^(1/k) ln(2)/k^2", symbols="c k", follows="diff(median, k)")
    assert letters(together((median, slope)), "c", "0") == "Wf"


def test_the_same_slip_of_a_working_counts_once():
    def solve(r=5, s=23):
        return {"mean": s / r, "se": s / r**1.5}

    work = Working(solve, mistakes.n_for_r({"r": 7}), mistakes.dropped_censored({"s": 19.1}))
    questions = together((work.ask(Number, "mean"), work.ask(Number, "se")))
    assert letters(questions, 23 / 7, 23 / 7**1.5) == "WF"
    assert letters(questions, 4.6, 23 / 7**1.5) == "RW"
    assert letters(questions, 19.1 / 5, 23 / 7**1.5) == "WW"


@pytest.mark.parametrize(
    ("follows", "words"),
    [
        ("2 mean", "does not give its right answer"),
        ("men/2", "cannot be read"),
        ("2.3", "name of an earlier question"),
        (lambda mean, other: mean, "name of an earlier question"),
        ("estimate", "Give it in `data`"),
    ],
)
def test_a_faulty_rule_is_told_to_its_author(follows, words):
    earlier = Formula("estimate", "s/r", symbols="r s"), Number("mean", 4.6)
    with pytest.raises(ValueError, match=words):
        together((*earlier, Number("half", 2.3, follows=follows)))

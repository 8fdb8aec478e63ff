"""What each kind of question says. The seven components have s = 23, r = 5 and n = 7."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Also,
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Numbers,
    Working,
    mistakes,
)

SE = Number("se", 4.6 / 5**0.5, mistakes.n_for_r(4.6 / 7**0.5))
INTERVAL = Interval("interval", (2.1403, 12.828), Mistake((1.6, 21.9), "Too wide."))
FAMILY = Choice("family", "log-logistic", Mistake("weibull", "Its plot bends."))


def loglik(theta):
    return -5 * np.log(theta) - 23 / theta


def loglik_question(**options):
    wrong = mistakes.n_for_r(lambda theta: -7 * np.log(theta) - 23 / theta)
    return Function("loglik", loglik, wrong, at=[2.0, 4.6, 11.0], **options)


@pytest.mark.parametrize(
    "answer", [2.0571825, 2.057, 2.06, 2.05, 2.1, np.float32(2.057), [2.057], pd.Series([2.057])]
)
def test_sensible_rounding_passes(answer):
    assert SE.judge(answer).verdict == "right"


@pytest.mark.parametrize(
    ("question", "answer", "words"),
    [
        (SE, 1.74, "in place of r"),
        (SE, 1.7, "in place of r"),
        (SE, 2, "coarsely"),
        (SE, 2.03, "a little too low"),
        (SE, 9, "too high"),
        (SE, 0, "too low"),
        (SE, np.inf, "too high"),
        (SE, 4.232, "square root missing"),
        (SE, -2.057, "sign"),
        (SE, 2057, "factor 1,000"),
        (SE, np.nan, "nan"),
        (SE, "the root of 4.2", "text"),
        (SE, (2, 57), "comma"),
        (SE, np.sqrt, "Call it"),
        (SE, {"se": 2.057}, "dict"),
        (SE, True, "bool"),
        (SE, 2.057 + 1j, "complex"),
        (Number("p", 0.3372), 33.7, "percentage"),
        (Number("p", 0.243), 24, "percentage"),
        (Interval("r", (0.7852, 0.9027)), (0.097, 0.215), "1 minus"),
        (Number("p", 0.3372), 0.663, "1 minus"),
        (Number("p", 0.3372), 0.3, "coarsely"),
        (Number("p", 0.25), 0.2, "too low"),
        (Number("p", 0.25), 0.3, "too high"),
        (Number("count", 333, within=0), 300, "too low"),
        (Number("p", 0.9, probability=True), 0.896, "too low"),
        (Number("p", 0.9, probability=True), -0.3, "between 0 and 1"),
        (INTERVAL, (21.9, 1.6), "another mistake. Too wide"),
        (Number("mu", 10.1448), 10, "coarsely"),
        (Number("t", 25457), 10.1448, "logarithm"),
        (Number("p", 3e-15), 1e-13, "too high"),
        (Number("loglik", -123.995, within=0.01), -124.3, "a little too low"),
        (INTERVAL, (12.83, 2.14), "swapped"),
        (INTERVAL, (2.14, 15), "lower end is right, and the upper end is too high"),
        (INTERVAL, (1.6, 21.9), "Too wide"),
        (INTERVAL, 2.14, "two numbers"),
        (INTERVAL, (2.14, None), "two numbers"),
        (Numbers("q", [1.5, 2.5, 3.5]), [3.5, 1.5, 2.5], "order"),
        (Numbers("q", [1.5, 2.5, 3.5]), [1.5, 2.9, 3.5], "Number 2 is too high"),
        (FAMILY, "Weibull", "bends"),
        (FAMILY, "gamma", '`"log-logistic"`, `"weibull"`'),
    ],
)
def test_a_wrong_answer_gets_a_useful_sentence(question, answer, words):
    remark = question.judge(answer)
    assert remark.verdict == "wrong"
    assert words in remark.message


def test_a_mistake_inside_the_tolerance_does_not_pass():
    question = Number("mu", 10.144, Mistake(10.12, "Wrong family."))
    assert question.judge(10.144).verdict == "right"
    assert question.judge(10.12).message == "Wrong family."
    assert "more digits" in question.judge(10.13, strict=True).message
    assert "more digits" in question.judge(10.1, strict=True).message


def test_zero_and_an_end_that_does_not_exist_can_be_right():
    assert Number("score", 0).judge(1e-15).verdict == "right"
    assert Interval("interval", (3.2, np.inf)).judge((3.2, np.inf)).verdict == "right"
    assert Interval("interval", (3.2, np.inf)).judge((3.2, 1e9)).verdict == "wrong"


@pytest.mark.parametrize("answer", ["Log-logistic", " loglogistic.", "LOG LOGISTIC"])
def test_a_choice_ignores_case_and_punctuation(answer):
    assert FAMILY.judge(answer).verdict == "right"


THETA = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
W = 2 * (loglik(4.6) - loglik(2))
PLAN = Choice(
    "plan", "A", Mistake("B", "Not B."), Mistake("both", "No."), aliases={"both": ["A, B"]}
)
YES_OR_NO = Choice("helps", "no", Mistake("yes", "It does not."))
WAY = Choice("way", "minus infinity", Mistake("first failure", "Other way."))


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        (Number("theta", 4.6), THETA),
        (SE, THETA),
        (INTERVAL, THETA),
        (Number("theta", 4.6), "θ = 4.6"),
        (PLAN, "Plan A gives the narrowest"),
        (FAMILY, "log-logistic with one scale"),
        (YES_OR_NO, "The hazard falls, so the answer is no."),
        (Number("w", W), THETA.test(2)),
        (Number("claim_p", math.erfc(math.sqrt(W / 2))), THETA.test(2)),
        (Numbers("both", [4.6, W]), [THETA, THETA.test(2)]),
        (Number("p", 0.3372, probability=True), 33.7),
        (Number("p", 0.3372), "33.7 %"),
        (Number("p", 0.3372), "0,337"),
        (Number("p", 0.25), "1/4"),
        (Number("t", 2200), "2,200 hours"),
        (Number("t", 526.8), 530),
        (Interval("t", (183.2, 472.1)), "183,472"),
        (Interval("t", (17114, 53602)), "(17,100, 53,600)"),
        (Interval("t", (-60.2, 22.5)), "−60.2 to 22.5"),
        (Interval("t", (3.2, np.inf)), "3.2–∞"),
        *((PLAN, text) for text in ("Plan A", "a, because B lies beyond", "A (the 10% point)")),
        *((PLAN, text) for text in ("only A", "A, not B", "I would choose plan A.", "A is best")),
        *(
            (YES_OR_NO, text)
            for text in ("No, because it falls", "no it won't", "No - it falls", "n")
        ),
        *((WAY, text) for text in (-np.inf, "-inf", "−∞", "towards negative infinity")),
    ],
)
def test_other_forms_of_a_right_answer_pass_but_earn_no_marks(question, answer):
    assert question.judge(answer).verdict == "right"
    assert question.judge(answer, strict=True).verdict == "wrong"


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        *((PLAN, text) for text in ("A or B", "A, B", "A, and B too", "A, or maybe B", "not A")),
        *((PLAN, text) for text in ("a plan with more", "B, not A", "A is worse", ["A", "B"])),
        *((PLAN, text) for text in ("A has fewer, B is best", "A, as it is, fails, so plan B")),
        *(
            (YES_OR_NO, text)
            for text in ("no idea", "no, yes", "yes, no doubt", "not sure", "noon")
        ),
        *((WAY, text) for text in (np.inf, "infinity", "the first failure")),
        (Number("sigma", 0.4), 40),
        (Number("theta", 2.057), THETA),
        (Interval("wald", THETA.interval("standard")), THETA),
        (SE, "not 2.057"),
    ],
)
def test_leniency_lets_no_wrong_or_hedged_answer_through(question, answer):
    assert question.judge(answer).verdict == "wrong"


def test_another_right_answer_passes_with_its_remark():
    question = Number("z", 2.41, Also(-2.41, "Either sign will do."), why="So they differ.")
    assert question.judge(-2.41).message == "Either sign will do. So they differ."


def test_a_slip_is_followed_into_every_answer_that_it_reaches():
    work = Working(lambda r=5: {"s": 23, "se": 23 / r**1.5}, Mistake({"r": 7}, "That is n."))
    assert work.ask(Number, "se").judge(23 / 7 / 7**0.5).message == "That is n."
    assert work.ask(Number, "s").judge(23).verdict == "right"


def test_mistakes_with_one_number_are_all_named():
    question = Number("x", 1, Mistake(3, "One."), Mistake(3, "Two."), Mistake(3, "Three."))
    assert question.judge(3).message.endswith("Either: One. Or: Two. Or: Three.")


def test_a_wide_tolerance_does_not_blame_one_slip_for_every_small_number():
    question = Number("p", 0.03, Mistake(4e-20, "Other data."), within=0.001)
    assert question.judge(4e-20).message == "Other data."
    assert "too low" in question.judge(0.0005).message


def test_true_is_yes_and_a_sign_counts():
    assert Choice("answer", "yes").judge(np.True_).verdict == "right"
    assert Choice("answer", "yes").judge(False).verdict == "wrong"
    assert Choice("answer", "1").judge(-1).verdict == "wrong"


@pytest.mark.parametrize("question", [SE, INTERVAL, FAMILY, loglik_question()])
@pytest.mark.parametrize("answer", [..., (..., ...), (2.14, ...), "..."])
def test_a_blank_is_unanswered(question, answer):
    assert question.judge(answer).verdict == "unanswered"


def test_what_a_function_without_return_gives_is_not_taken_for_a_blank():
    assert SE.judge(None).verdict == "wrong"
    assert "`return`" in SE.judge(None).message


def test_a_function_that_is_not_written_yet_is_unanswered():
    def empty(theta):
        """The log-likelihood."""
        ...

    def half_done(theta):
        r = ...
        return -r * np.log(theta)

    for function in (empty, half_done, lambda theta: ...):
        assert loglik_question().judge(function).verdict == "unanswered"


def only_pass(theta):
    pass


def without_return(theta):
    loglik(theta)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda theta: -7 * np.log(theta) - 23 / theta, "in place of r"),
        (without_return, "returns nothing"),
        (only_pass, "returns nothing"),
        (lambda theta: None, "returns nothing"),
        (lambda theta: 0, "gives 0,"),
        (lambda theta: loglik(1 / theta), "for a rate"),
        (lambda theta: theta ^ 2, "`**`"),
        (lambda theta: 1 / 0, "`loglik(2)` stops with ZeroDivisionError"),
        (lambda theta, data: 0, "should take 1 argument"),
        (lambda theta: loglik(theta) + 3, "off by +3"),
        (lambda theta: 2 * loglik(theta), "2 times"),
        (lambda theta: -loglik(theta), "wrong sign"),
        (lambda theta: np.exp(loglik(theta)), "logarithm of what your function gives"),
        (lambda theta: np.ones(7), "np.sum"),
        (lambda theta: "high", "`str`"),
        (lambda theta: np.log(-theta), "logarithm of a negative number"),
        (lambda theta: math.log(np.ones(2)), "must work on arrays"),
        (lambda theta: loglik(min(theta, 5)), "`loglik(11)` gives"),
        (loglik(4.6), "function itself"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_wrong_function_gets_a_useful_sentence(answer, words, capsys):
    remark = loglik_question().judge(answer)
    assert remark.verdict == "wrong"
    assert words in remark.message
    assert capsys.readouterr().err == ""


def test_arrays_and_constants_matter_only_where_the_question_says_so():
    def one_at_a_time(theta):
        return -5 * math.log(theta) - 23 / theta

    assert loglik_question().judge(one_at_a_time).verdict == "right"
    assert "take an array" in loglik_question(vectorised=True).judge(one_at_a_time).message
    assert loglik_question(vectorised=True).judge(loglik).verdict == "right"
    assert loglik_question(up_to_constant=True).judge(lambda t: loglik(t) + 3).verdict == "right"


@given(
    st.recursive(
        st.none() | st.booleans() | st.floats() | st.integers() | st.text() | st.complex_numbers(),
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=2),
        max_leaves=4,
    )
)
@pytest.mark.filterwarnings("error")
def test_no_answer_makes_a_question_raise_or_warn(answer):
    for question in (SE, INTERVAL, FAMILY, Numbers("q", [1, 2, 3])):
        assert question.judge(answer).verdict in ("right", "wrong", "unanswered")
    assert loglik_question().judge(lambda theta: answer).verdict != "right"

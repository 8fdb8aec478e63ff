"""A reply must not blame what did not happen."""

import sys

import numpy as np
import pytest

from lifetime_teach.classroom.exercises import Function, Interval, Mistake, Number
from lifetime_teach.models import time_limit


def test_a_rounding_of_two_mistakes_names_both():
    question = Number("w", 9, Mistake(4.216, "One. See above."), Mistake(4.224, "Two. See above."))
    assert question.judge(4.22).message.endswith("Either: One. Or: Two. See above.")
    question = Number("w", 9, Mistake(4.216, "One."), Mistake(4.224, "Two."), within=0.05)
    assert question.judge(4.22).message.endswith("Either: One. Or: Two.")
    assert question.judge(4.216).message == "One."


def test_general_slips_that_give_one_number_are_all_named():
    message = Number("x", 4).judge(2).message
    assert "square root" in message and "half" in message


def test_flags_taken_for_booleans_are_not_blamed_on_a_sign():
    def total(y, delta):
        return np.sum(y * (1 - delta))

    samples = [(np.array([1.0, 2.0, k]), np.array([0, 0, 0])) for k in (3.0, 4.0, 5.0)]
    question = Function("total", total, Mistake(lambda *x: -total(*x), "A sign."), at=samples)
    assert "`~`" in question.judge(lambda y, delta: np.sum(y * ~delta)).message
    assert question.judge(lambda y, delta: -total(y, delta)).mistake == "A sign."


def test_rounding_is_blamed_only_for_a_near_miss():
    question = Number("factor", 31.06, relative=0.02, if_close="Keep more digits.")
    assert "digits" in question.judge(32.1).message
    assert "digits" not in question.judge(1.345).message
    assert "digits" not in Number("x", 14.4).judge(10).message


def test_numbers_are_read_as_percentages_only_where_that_is_plausible():
    interval = Interval("reliability", (0.6, 0.9), probability=True)
    assert interval.judge((0.471, 1.419)).message == (
        "The lower end is too low, and the upper end is too high."
    )
    assert "percentage" in interval.judge((55, 92)).message
    share = Number("share", 0.9, probability=True)
    assert share.judge(1.419).message == "A probability lies between 0 and 1."
    assert "percentage.) That is too low" in share.judge(70).message


def test_a_bound_may_be_rounded_to_the_safe_side_only():
    lower, upper = (Number("bound", 1168.4, bound=side) for side in ("lower", "upper"))
    assert [lower.judge(x).verdict for x in (1100, 1160, 1200, 1000)] == 2 * ["right"] + 2 * [
        "wrong"
    ]
    assert [upper.judge(x).verdict for x in (1200, 1100)] == ["right", "wrong"]
    assert Interval("ends", (1.189, 12.11)).judge((1.18, 12.2)).verdict == "right"
    assert Interval("ends", (1.181, 12.19)).judge((1.19, 12.1)).verdict == "wrong"


def test_a_question_knows_whether_a_mistake_would_pass():
    assert Number("p", 0.88532, Mistake(0.885002, "The shape for σ.")).is_ambiguous
    assert not Number("p", 0.88532, Mistake(0.88532, "No effect."), Mistake(0.87, "")).is_ambiguous


@pytest.mark.parametrize("way_out", ["loop", "exit"])
def test_a_function_that_never_returns_is_stopped(way_out, monkeypatch):
    def answer(x):
        while way_out == "loop":
            pass
        sys.exit()

    if way_out == "loop":
        monkeypatch.setattr(time_limit, "TIME_LIMIT", 0.1)
    remark = Function("f", np.exp, at=[1.0, 2.0, 3.0]).judge(answer)
    assert remark.verdict == "wrong" and way_out in remark.message


def test_results_of_different_lengths_are_diagnosed_too():
    question = Function("f", np.sqrt, at=[np.r_[4.0], np.r_[1.0, 9.0], np.r_[2.0, 3.0, 16.0, 0.5]])
    assert "reversed" in question.judge(lambda x: np.sqrt(x)[::-1]).message
    assert "`f([4])` gives 16, where 2 is right" in question.judge(np.square).message
    assert "At `f([2, 3, 16, 0.5])`" in question.judge(lambda x: np.sqrt(x - 0.75)).message


def test_a_search_for_the_cause_that_fails_leaves_the_plain_reply(monkeypatch):
    monkeypatch.setattr(Function, "_terms_off", lambda *arguments: 1 / 0)
    remark = Function("f", np.sqrt, at=[4.0, 9.0, 16.0]).judge(lambda x: x + 1)
    assert remark.message == "`f(4)` gives 5, where 2 is right."


def test_a_known_mistake_may_give_another_number_of_values():
    both = Mistake(lambda x: (-np.sqrt(x), np.sqrt(x)), "Give the positive root only.")
    question = Function("f", np.sqrt, both, at=[4.0, 9.0, 16.0])
    assert question.judge(both.answer).mistake == both.message
    assert "should give 1, not 2" in question.judge(lambda x: (x, x)).message

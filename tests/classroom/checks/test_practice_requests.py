"""Asking `lt.practice` for a problem."""

import math
import re

import pytest

import lifetime_teach as lt


@pytest.mark.parametrize("topic", ["2", "02", 2.0, "Lesson 2", "02_exponential_likelihood.ipynb"])
def test_a_lesson_may_be_named_in_any_usual_way(topic):
    assert lt.practice(topic, seed=1).text == lt.practice(2, seed=1).text


@pytest.mark.parametrize(("topic", "said"), [(13, "for lesson 13"), ("weibul", "no topic")])
def test_a_topic_without_problems_gets_a_short_list(topic, said):
    with pytest.raises(ValueError, match=rf"{said}.*\(1, 2, 3, .*'truncation'") as error:
        lt.practice(topic)
    assert "late_entry" not in str(error.value)


def test_the_printed_line_makes_the_same_problem_the_current_one(capsys):
    first = lt.practice(3)
    line = re.search(r"again: `(.*)`", capsys.readouterr().out)[1]
    variables = {"lt": lt, "problem": lt.practice(2)}
    exec(line, variables)
    assert variables["problem"].text == first.text


def test_a_released_seed_still_chooses_the_same_kind():
    # Recorded by running release 0.2.0.
    released = {
        (None, 3): "information_matrix",
        (None, 7): "choose_by_aic",
        (4, 1): "no_failure",
        (6, 5): "slice_or_profile",
        ("exponential", 2): "exponential_fit",
        ("thresholds", 4): "boundary_solution",
    }
    assert {asked: lt.practice(*asked).kind for asked in released} == released


def test_a_problem_is_drawn_again_if_a_usual_mistake_would_pass():
    # With this seed, the first draw gives 0.8853, and 0.8850 with σ in the place of α.
    problem = lt.practice("used_unit", seed=38)
    theta, sigma, age, more = map(float, re.findall(r"\d+\.?\d*\b", problem.text))

    def chance(shape):
        return round(math.exp((age / theta) ** shape - ((age + more) / theta) ** shape), 3)

    assert problem.questions[0].judge(chance(1 / sigma)).verdict == "right"
    assert problem.questions[0].judge(chance(sigma)).verdict == "wrong"

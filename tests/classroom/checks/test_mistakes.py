"""The ways to compute a usual mistake, against closed forms."""

import numpy as np
import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.checks import mistakes


def test_all_failed_gives_s_over_n():
    data = mistakes.all_failed(lt.datasets.seven_components())
    assert lt.fit(data, "exponential").parameter("theta").value == pytest.approx(23 / 7)


def test_untruncated_counts_the_time_before_entry():
    data = lt.Lifetimes.right_censored([5, 9], truncated_below=[1, 3])
    assert lt.fit(mistakes.untruncated(data), "exponential").mean().value == pytest.approx(7)


def test_the_mistaken_level_cuts_3_84_below_the_maximum():
    theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
    ends = np.array(theta.interval(level=mistakes.LEVEL_OF_3_84))
    assert 5 * np.log(ends / 4.6) + 23 / ends - 5 == pytest.approx(3.841459)


def test_the_slices_of_a_complete_lognormal_sample():
    logs = np.array([0.2, 0.9, 1.1, 1.6, 2.7])
    fit = lt.fit(lt.Lifetimes.right_censored(np.exp(logs)), "lognormal")
    half_width = 1.959964 * logs.std() / np.sqrt(5)
    expected = (logs.mean() - half_width, logs.mean() + half_width)
    assert mistakes.slice_interval(fit, "mu") == pytest.approx(expected)
    ratios = logs.var() / np.array(mistakes.slice_interval(fit, "sigma")) ** 2
    assert 5 * (ratios - 1 - np.log(ratios)) == pytest.approx(3.841459)

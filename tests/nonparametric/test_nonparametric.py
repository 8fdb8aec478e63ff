import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifetime_teach as lt

TIME, FAILED, COUNT = np.array([[1, 2, 2, 3, 4, 5], [1, 0, 1, 1, 0, 1], [2, 3, 4, 1, 2, 3]])


@pytest.mark.parametrize(
    ("data", "method", "window"),
    [
        (lt.datasets.pike_rats(), "Kaplan–Meier", (-np.inf, np.inf)),
        (lt.datasets.channing_house(), "Kaplan–Meier", (733, np.inf)),
        (lt.datasets.aids_transfusion(), "Reverse Kaplan–Meier", (-np.inf, 8)),
        (lt.datasets.part_cracks(), "Turnbull", (-np.inf, np.inf)),
        (lt.Lifetimes.right_censored([2, 3], 1, None, 1, 4), "Turnbull", (1, 4)),
    ],
)
def test_the_method_suits_the_data(data, method, window):
    estimate = lt.nonparametric(data)
    assert (estimate.method, estimate.window) == (method, window)
    assert ("conditional" in repr(estimate)) == data.is_truncated


def test_median_ranks_follow_johnsons_rule_unit_by_unit():
    units = sorted(zip(TIME.repeat(COUNT), 1 - FAILED.repeat(COUNT), strict=True))
    n, rank, expected = len(units), 0, []
    for i, (time, censored) in enumerate(units, start=1):
        if not censored:
            rank += (n + 1 - rank) / (n - i + 2)
            expected.append([time, (rank - 0.3) / (n + 0.4)])
    assert_allclose(
        lt.plotting_positions(lt.Lifetimes.right_censored(TIME, FAILED, COUNT)), expected
    )


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("kaplan-meier", [1 / 4, 5 / 8, 1]),
        ("modified-kaplan-meier", [1 / 8, 7 / 16, 13 / 16]),
        ("turnbull", [1 / 4, 5 / 8, 1]),
    ],
)
def test_positions_worked_by_hand(method, expected):
    points = lt.plotting_positions(lt.Lifetimes.right_censored([1, 2, 3, 4], [1, 0, 1, 1]), method)
    assert_allclose(points, np.transpose([[1, 3, 4], expected]))


def test_huge_ties_are_thinned_but_keep_their_ends():
    points = lt.plotting_positions(lt.Lifetimes.right_censored([1, 2], count=[1e12, 1e12]))
    ends = points.groupby("time")["probability"].agg(["min", "max"]).to_numpy().ravel()
    assert len(points) == 200_000
    assert_allclose(ends, (np.array([1, 1e12, 1e12 + 1, 2e12]) - 0.3) / (2e12 + 0.4), rtol=1e-3)


def test_positions_never_ignore_truncation():
    men = lt.datasets.channing_house("male")
    assert lt.plotting_positions(men).attrs["window"] == (782, np.inf)
    with pytest.raises(lt.DataError, match="cannot allow for truncation"):
        lt.plotting_positions(men, "median-rank")


def test_a_misspelt_method_gets_the_right_name():
    with pytest.raises(ValueError, match="Did you mean 'median-rank'"):
        lt.plotting_positions(lt.datasets.pike_rats(), "median rank")


def test_no_failures_give_no_points():
    assert lt.plotting_positions(lt.Lifetimes.right_censored([1, 2], [0, 0])).empty

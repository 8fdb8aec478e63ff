"""The expected values are the closed forms of the truncated exponential likelihood."""

import numpy as np
import pytest

import lifetime_teach as lt

TIMES = np.array([1.0, 2, 3, 5, 6, 9, 14, 20, 31, 45])


def show(explorer, **positions):
    for name, value in positions.items():
        explorer.controls[name].value = value
    return explorer.readout


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.truncation(lt.Lifetimes.right_censored(TIMES))


def test_left_truncation_counts_time_from_the_limit(explorer):
    shown, seen = show(explorer, side="left", limit=5, theta=10), TIMES[TIMES > 5]
    assert (shown["seen"], shown["units"]) == (6, 10)
    assert shown["chance"] == pytest.approx(np.exp(-0.5))
    assert shown["naive"] == pytest.approx(-6 * np.log(10) - seen.sum() / 10)
    assert shown["truncated"] == pytest.approx(-6 * np.log(10) - (seen - 5).sum() / 10)
    assert [shown["naive_hat"], shown["truncated_hat"]] == pytest.approx(seen.mean() - [0, 5])


def test_right_truncation_matches_the_mean_inside_the_window(explorer):
    shown, seen = show(explorer, side="right", limit=25, theta=10), TIMES[TIMES <= 25]
    assert shown["truncated"] == pytest.approx(shown["naive"] - 8 * np.log(1 - np.exp(-2.5)))
    explorer.jump_to_maximum()
    theta = explorer.readout["theta"]
    assert theta - 25 / np.expm1(25 / theta) == pytest.approx(seen.mean())


def test_there_is_no_maximum_once_the_mean_passes_half_the_limit(explorer):
    # The five times up to 6 have the mean 3.4.
    assert np.isfinite(show(explorer, side="right", limit=7)["truncated_hat"])
    assert np.isnan(show(explorer, limit=6.5)["truncated_hat"])
    assert "no maximum" in explorer.message


def test_the_unseen_units_are_the_grey_ones(explorer):
    show(explorer, side="left", limit=5)
    lines = {
        line.get_label(): line.get_xdata().tolist() for line in explorer.figure.axes[0].lines[:4]
    }
    assert lines["Unseen"] == [1, 2, 3, 5]
    assert lines["Seen"] == [6, 9, 14, 20, 31, 45]


def test_the_datas_own_limits_count_too():
    men = lt.datasets.channing_house("male")
    shown = show(lt.explore.truncation(men), limit=0)
    at_risk = (men.time - men.truncated_below).sum()
    assert shown["truncated_hat"] == pytest.approx(at_risk / men.failures)
    assert shown["naive_hat"] == pytest.approx(men.time.sum() / men.failures)


def test_censored_data_cannot_be_truncated_on_the_right():
    explorer = lt.explore.truncation(lt.datasets.pike_rats(), side="right")
    assert explorer.readout == {}
    assert "Choose left truncation" in explorer.message


@pytest.mark.parametrize("failures", [[31, 58], [99]])
def test_it_opens_on_a_failure_when_most_units_are_censored(failures):
    data = lt.Lifetimes.right_censored(failures + [100] * 10, [1] * len(failures) + [0] * 10)
    shown = lt.explore.truncation(data).readout
    assert shown["truncated_hat"] == pytest.approx(failures[-1] + 1000 - 11 * shown["limit"])

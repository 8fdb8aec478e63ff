"""Expected values: scipy's fit to censored data, and the Fisher information summed cell by cell."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt


@pytest.mark.parametrize("width", [10, 100, 250])
def test_the_estimates_are_those_of_the_exact_and_of_the_inspected_sample(width):
    explorer = lt.explore.inspection_width()
    explorer.controls["width"].value, explorer.controls["sample"].value = width, 3
    shown, times = explorer.readout, np.random.default_rng([3, 40]).exponential(100, 40)
    assert shown["watched_theta_hat"] == pytest.approx(times.mean())
    start = width * (times // width)
    data = stats.CensoredData.interval_censored(start, start + width)
    assert shown["theta_hat"] == pytest.approx(stats.expon.fit(data, floc=0)[1], rel=1e-4)
    general = lt.fit(lt.Lifetimes(start, start + width), "exponential").parameter("theta")
    assert shown["se"] == pytest.approx(general.se)


@pytest.mark.parametrize("width", [10, 100, 600])
def test_the_share_is_a_ratio_of_expected_informations(width):
    explorer = lt.explore.inspection_width()
    explorer.controls["width"].value = width
    edges = np.arange(0, 6000, width)
    low, cells, high = (-np.diff(stats.expon.sf(edges, scale=s)) for s in (99.99, 100, 100.01))
    information = np.sum(((high - low) / 0.02) ** 2 / cells)
    assert explorer.readout["share"] == pytest.approx(information * 100**2, rel=1e-6)


def test_there_is_no_estimate_if_all_fail_before_the_first_inspection():
    explorer = lt.explore.inspection_width()
    explorer.controls["width"].value = 450
    seen = set()
    for sample in range(1, 21):
        explorer.controls["sample"].value = sample
        all_failed = np.random.default_rng([sample, 40]).exponential(100, 40).max() < 450
        assert ("no maximum" in explorer.message) == all_failed
        assert ("theta_hat" in explorer.readout) != all_failed
        seen.add(all_failed)
    assert seen == {True, False}

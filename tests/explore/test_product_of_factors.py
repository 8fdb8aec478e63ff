"""Expected values: the mean and variance of ln(one factor), by scipy's quadrature."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

FACTORS = {"Flat": stats.uniform(0.7, 0.6), "Ramp": stats.triang(1, 0.6, 0.6)}


@pytest.mark.parametrize("factor", FACTORS)
def test_the_lognormal_is_that_of_the_central_limit_theorem(factor):
    explorer, one = lt.explore.product_of_factors(), FACTORS[factor]
    explorer.controls["factor"].value = factor
    assert explorer.readout["gap"] > 0.05
    explorer.controls["factors"].value = 50
    shown, mean = explorer.readout, one.expect(np.log)
    variance = one.expect(lambda x: (np.log(x) - mean) ** 2)
    assert (shown["mu"], shown["sigma"] ** 2) == pytest.approx((50 * mean, 50 * variance), rel=1e-5)
    assert shown["gap"] < 1.63 / np.sqrt(5000)  # Kolmogorov's 99% limit
    assert shown["mean"] == pytest.approx(1, abs=3 * np.sqrt((one.moment(2) ** 50 - 1) / 5000))
    se_of_log_median = shown["sigma"] * np.sqrt(np.pi / 2 / 5000)
    assert np.log(shown["median"]) == pytest.approx(50 * mean, abs=3 * se_of_log_median)

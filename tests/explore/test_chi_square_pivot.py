"""Expected values: lecture 3's χ² quantiles, and the moments of order statistics."""

import numpy as np
import pytest

import lifetime_teach as lt


def test_opens_on_the_insulation_test():
    shown = lt.explore.chi_square_pivot().readout
    assert (shown["df"], round(shown["a"], 2), round(shown["b"], 2)) == (30, 16.79, 46.98)


@pytest.mark.parametrize(("r", "n"), [(1, 2), (15, 25), (15, 50), (25, 25)])
def test_coverage_is_exact_and_more_units_shorten_the_test(r, n):
    explorer = lt.explore.chi_square_pivot()
    explorer.controls["n"].value, explorer.controls["r"].value = n, r
    shown, waits = explorer.readout, 1 / (n - np.arange(r))
    assert shown["covered"] == pytest.approx(0.95, abs=4 * np.sqrt(0.95 * 0.05 / 10_000))
    assert shown["mean_length"] == pytest.approx(waits.sum(), abs=4 * np.linalg.norm(waits) / 100)


def test_coverage_under_wear_out():
    explorer, n = lt.explore.chi_square_pivot(), 25
    explorer.controls["r"].value, explorer.controls["shape"].value = 1, 2.0
    shown = explorer.readout
    # The pivot is 2n times the first failure, and a Weibull of shape 2 and mean 1 has
    # R(t) = exp(−πt²/4).
    beyond = np.exp(-n * np.pi / 4 * (np.array([shown["a"], shown["b"]]) / (2 * n)) ** 2)
    assert shown["covered"] == pytest.approx(beyond[0] - beyond[1], abs=4 * shown["mc_error"])

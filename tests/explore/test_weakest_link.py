"""Expected values: a chain of n links has R(t) = (1 − F(t))ⁿ, with F written out here."""

import numpy as np
import pytest

import lifetime_teach as lt

LINKS = {
    "Flat": (1, lambda t: t),
    "Ramp": (2, lambda t: t**2),
    "Two humps": (3, lambda t: t - np.sin(4 * np.pi * t) / (4 * np.pi)),
}
NOISE = 1.63 / np.sqrt(5000)  # Kolmogorov's 99% limit


@pytest.mark.parametrize("link", LINKS)
def test_the_simulated_chains_follow_their_exact_distribution(link):
    explorer, (alpha, cdf) = lt.explore.weakest_link(), LINKS[link]
    explorer.controls["link"].value = link
    t = np.linspace(0, 1, 5001)
    for n in (1, 5, 50):
        explorer.controls["links"].value = n
        shown = explorer.readout
        assert shown["alpha"] == alpha
        assert n * cdf(1e-3) == pytest.approx((1e-3 / shown["theta"]) ** alpha, rel=1e-4)
        assert (1 - cdf(shown["median"])) ** n == pytest.approx(0.5, abs=NOISE)
        gap = np.abs((1 - cdf(t)) ** n - np.exp(-((t / shown["theta"]) ** alpha))).max()
        assert shown["gap"] == pytest.approx(gap, abs=NOISE)
    assert shown["gap"] < 0.04

"""Expected values: θ̂/θ has a gamma distribution, so scipy gives each chance of a miss exactly."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

Z = stats.norm.ppf(0.975)


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.exponential_coverage()


def covering_estimates(method, r):
    """The range of θ̂/θ in which the interval holds the truth."""
    margin = Z / np.sqrt(r)
    if method == "standard":
        return 1 / (1 + margin), 1 / (1 - margin) if margin < 1 else np.inf
    if method == "transformed":
        return np.exp(-margin), np.exp(margin)
    return [
        optimize.brentq(lambda x: 2 * r * (x - 1 - np.log(x)) - Z**2, 1, far) for far in (1e-6, 50)
    ]


@pytest.mark.parametrize("r", [1, 5, 50])
@pytest.mark.parametrize("method", ["standard", "transformed", "likelihood"])
def test_the_misses_on_each_side_are_right_within_monte_carlo_error(explorer, method, r):
    explorer.controls["r"].value = r
    shown, ratio = explorer.readout, stats.gamma(r, scale=1 / r)
    low, high = covering_estimates(method, r)
    expected = {"_too_low": ratio.cdf(low), "_too_high": ratio.sf(high)}
    expected[""] = 1 - sum(expected.values())
    errors = {key: np.sqrt(p * (1 - p) / shown["samples"]) for key, p in expected.items()}
    for key, p in expected.items():
        assert shown[method + key] == pytest.approx(p, abs=4 * errors[key])
    assert shown[f"{method}_mc_error"] == pytest.approx(errors[""], rel=0.05)


def test_the_intervals_drawn_are_the_chosen_kind_and_the_misses_are_marked(explorer):
    explorer.controls["r"].value, explorer.controls["method"].value = 5, "transformed"
    _, hits, misses, crosses = explorer.figure.axes[0].lines
    hits, misses = (np.reshape(line.get_xdata(), (-1, 3))[:, :2] for line in (hits, misses))
    assert len(hits) + len(misses) == 40
    assert len(crosses.get_xdata()) == len(misses) > 0
    whole = hits[hits[:, 1] < 4]
    assert len(whole) > 20
    assert whole[:, 1] / whole[:, 0] == pytest.approx(np.exp(2 * Z / np.sqrt(5)))
    assert all(lower <= 1 <= upper for lower, upper in hits)
    assert not any(lower <= 1 <= upper for lower, upper in misses)

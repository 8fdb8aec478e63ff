import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

RATS = lt.datasets.pike_rats()


def scipys_correct_profile(width, distance):
    x = RATS.time - 143 + distance

    def minus_loglik(p):
        def survival(t):
            return stats.weibull_min.sf(t, np.exp(p[0]), scale=np.exp(p[1]))

        probability = survival(x - width / 2) - survival(x + width / 2)
        return -np.log(np.where(RATS.failed, probability / width, survival(x))).sum()

    return -optimize.minimize(minus_loglik, [0.5, 4.4]).fun


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.rounding_width()


def show(explorer, width, closeness):
    explorer.controls["width"].value = width
    explorer.controls["closeness"].value = closeness
    return explorer.readout


@pytest.mark.parametrize(("width", "closeness"), [(1, -1), (1, 12), (10, 0), (0.01, 6)])
def test_shows_scipys_profile_of_the_correct_likelihood(explorer, width, closeness):
    expected = scipys_correct_profile(width, 10.0**-closeness)
    assert show(explorer, width, closeness)["correct"] == pytest.approx(expected, abs=1e-5)


def test_only_the_density_likelihood_goes_on_climbing(explorer):
    near, nearer = show(explorer, 1, 9), show(explorer, 1, 13)
    assert nearer["correct"] == pytest.approx(near["correct"], abs=1e-6)
    assert nearer["density"] > near["density"] + 4


def test_the_rectangle_matches_the_area_only_away_from_the_threshold(explorer):
    assert show(explorer, 1, -1)["ratio"] == pytest.approx(1, abs=1e-3)
    # The density fit at this distance, as scipy finds it in test_unbounded_likelihood.
    spike = stats.weibull_min(0.501908, -1e-12, 82.15818)
    assert show(explorer, 1, 12)["ratio"] == pytest.approx(spike.pdf(0) / spike.cdf(0.5), rel=1e-4)

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

RATS = lt.datasets.pike_rats()
LOG_TIMES = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}


def scipys_profile(family, distance):
    """The best σ and ℓ, from scipy's distributions and optimiser."""
    y, standard = np.log(RATS.time - 143 + distance), LOG_TIMES[family]

    def minus_loglik(p):
        model = p[0], np.exp(p[1])
        terms = np.where(RATS.failed, standard.logpdf(y, *model) - y, standard.logsf(y, *model))
        return -terms.sum()

    best = optimize.minimize(minus_loglik, [4, 1])
    return np.exp(best.x[1]), -best.fun


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.unbounded_likelihood()


@pytest.mark.parametrize("family", LOG_TIMES)
@pytest.mark.parametrize("closeness", [0, 4, 12])
def test_shows_scipys_profile(explorer, family, closeness):
    explorer.controls["family"].value = family
    explorer.controls["closeness"].value = closeness
    sigma, loglik = scipys_profile(family, 10.0**-closeness)
    assert explorer.readout["sigma"] == pytest.approx(sigma, rel=1e-4)
    assert explorer.readout["loglik"] == pytest.approx(loglik, abs=1e-6)


@pytest.mark.parametrize("family", LOG_TIMES)
def test_the_slider_ends_above_the_local_maximum_with_a_large_sigma(explorer, family):
    explorer.controls["family"].value = family
    explorer.controls["closeness"].value = explorer.controls["closeness"].max
    shown = explorer.readout
    assert shown["loglik"] > shown["max_loglik"] + 2
    assert shown["sigma"] > 2
    assert shown["factor"] > 1e6


def test_inspection_data_are_refused_because_their_likelihood_is_bounded():
    with pytest.raises(lt.DataError, match="bounded"):
        lt.explore.unbounded_likelihood(lt.datasets.part_cracks())

"""Expected values: scipy.stats' weibull_min, lognorm and fisk."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

SCIPY = {
    "weibull": lambda mu, sigma: stats.weibull_min(1 / sigma, scale=np.exp(mu)),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "loglogistic": lambda mu, sigma: stats.fisk(1 / sigma, scale=np.exp(mu)),
}


@pytest.mark.parametrize("family", SCIPY)
def test_the_numbers_and_all_four_curves(family):
    explorer, model = lt.explore.lifetime_model(family), SCIPY[family](0.8, 0.6)
    explorer.controls["mu"].value, explorer.controls["sigma"].value = 0.8, 0.6
    shown = explorer.readout
    assert (shown["median"], shown["mean"]) == pytest.approx((model.median(), model.mean()))
    assert ("alpha" in shown) == (family == "weibull")
    wanted = [
        lambda y: np.exp(y) * model.pdf(np.exp(y)),
        model.pdf,
        model.sf,
        lambda t: model.pdf(t) / model.sf(t),
    ]
    for ax, function in zip(explorer.figure.axes, wanted, strict=True):
        x, y = ax.lines[-1].get_data()
        assert y == pytest.approx(function(x))


@pytest.mark.parametrize("sigma", [0.5, 1, 1.5])
@pytest.mark.parametrize("family", SCIPY)
def test_the_words_describe_the_hazard(family, sigma):
    explorer, model = lt.explore.lifetime_model(family), SCIPY[family](0, sigma)
    explorer.controls["sigma"].value = sigma
    t = np.geomspace(1e-3, 10, 200)
    steps = np.diff(model.logpdf(t) - model.logsf(t))
    words = {
        (True, False): "rises",
        (False, True): "falls",
        (True, True): "rises, then falls",
        (False, False): "is constant",
    }
    assert explorer.readout["hazard"] == words[steps.max() > 1e-9, steps.min() < -1e-9]


def test_a_mean_that_does_not_exist_is_infinite():
    explorer = lt.explore.lifetime_model("loglogistic")
    explorer.controls["sigma"].value = 1
    assert explorer.readout["mean"] == np.inf

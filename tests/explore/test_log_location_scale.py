"""Expected values: scipy's distributions, and the closed forms of a complete lognormal sample."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

TIMES = np.array([12.0, 31, 35, 48, 70, 88, 140, 260])
SCIPY = {
    "weibull": lambda mu, sigma: stats.weibull_min(1 / sigma, scale=np.exp(mu)),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "loglogistic": lambda mu, sigma: stats.fisk(1 / sigma, scale=np.exp(mu)),
}


@pytest.mark.parametrize("family", SCIPY)
def test_the_loglik_and_the_model_on_show(family):
    data, explorer = lt.datasets.shock_absorbers(), lt.explore.log_location_scale()
    for name, value in {"family": family, "mu": 10.3, "sigma": 0.4}.items():
        explorer.controls[name].value = value
    model, time = SCIPY[family](10.3, 0.4), data.time
    terms = np.where(data.failed, model.logpdf(time), model.logsf(time))
    assert explorer.readout["loglik"] == pytest.approx(terms @ data.count)
    times, survival = explorer.figure.axes[2].lines[-1].get_data()
    assert survival == pytest.approx(model.sf(times))


def test_the_toggle_refits_whichever_slider_is_not_moved():
    explorer = lt.explore.log_location_scale(lt.Lifetimes.right_censored(TIMES))
    mu, sigma, logs = explorer.controls["mu"], explorer.controls["sigma"], np.log(TIMES)
    explorer.controls["refit"].value = True
    mu.value = 4.8
    assert (mu.value, sigma.value) == pytest.approx((4.8, np.sqrt(np.mean((logs - 4.8) ** 2))))
    sigma.value = 1.5
    assert (mu.value, sigma.value) == pytest.approx((logs.mean(), 1.5))


def test_the_profile_of_mu():
    explorer = lt.explore.log_location_scale(lt.Lifetimes.right_censored(TIMES))
    mus, profile = explorer.figure.axes[1].lines[0].get_data()
    variance = np.mean((np.log(TIMES) - mus[:, None]) ** 2, axis=1)
    assert profile == pytest.approx(-4 * (np.log(2 * np.pi * variance) + 1) - np.log(TIMES).sum())


def test_equal_times_have_no_maximum_but_a_likelihood():
    explorer = lt.explore.log_location_scale(lt.Lifetimes.right_censored([5, 5, 5]))
    shown = explorer.readout
    assert "no maximum" in explorer.message
    model = SCIPY["lognormal"](shown["mu"], shown["sigma"])
    assert shown["loglik"] == pytest.approx(3 * model.logpdf(5))

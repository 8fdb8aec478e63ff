"""Quantiles and the mean of the units that reach an age, against scipy and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, special

import lifetime_teach as lt
from tests import plain_likelihood as plain

RATS = lt.datasets.pike_rats()
HEAVY = lt.Lifetimes.right_censored([1, 3, 9, 30, 110, 400], failed=1)
DROP = 1.920729


@pytest.mark.parametrize("age", [-5, 100, 200, 330])
@pytest.mark.parametrize(
    ("family", "threshold"),
    [*((family, None) for family in plain.FAMILIES), ("weibull", "estimate"), ("lognormal", 120)],
)
def test_the_values_are_those_of_scipy(family, threshold, age):
    fit = lt.fit(RATS, family, threshold)
    model = plain.frozen(family, fit.model.mu, fit.model.sigma, fit.threshold)
    p = np.array([0.01, 0.5, 0.99])
    assert_allclose(fit.quantile(p, given=age).value, model.isf(model.sf(age) * (1 - p)))
    further = plain_mean(model, age) - age
    assert_allclose(fit.mean(given=age).value - age, further, rtol=1e-6)


def plain_mean(model, age):
    return integrate.quad(lambda u: model.isf(u * model.sf(age)), 0, 1, limit=200)[0]


@pytest.mark.parametrize("method", ["standard", "transformed", "likelihood"])
def test_the_exponential_has_no_memory(method):
    fit = lt.fit(lt.datasets.seven_components(), "exponential")
    # Lecture 1's intervals for θ.
    ends = {
        "standard": [0.568, 8.632],
        "transformed": [1.91465, 11.0516],
        "likelihood": [2.14025, 12.8276],
    }[method]
    assert_allclose(fit.mean(given=5000).interval(method), np.add(5000, ends), atol=1e-3)
    median = fit.quantile(0.5, given=3).interval(method)
    assert_allclose(median, 3 + np.log(2) * np.array(ends), atol=1e-3)


def loglogistic_mean(mu, sigma, age):
    survival = special.expit((mu - np.log(age)) / sigma)
    part = special.betainc(1 - sigma, 1 + sigma, survival) * special.beta(1 - sigma, 1 + sigma)
    return np.exp(mu) * part / survival


def best_with(data, family, measure, value, sigmas):
    """The greatest ℓ among the models in which measure(μ, σ) has this value."""

    def held(sigma):
        mu = optimize.brentq(lambda mu: measure(mu, sigma) - value, -3, 14)
        return -plain.loglik(data, family, mu, sigma)

    return -optimize.minimize_scalar(held, bounds=sigmas, options={"xatol": 1e-7}).fun


def test_a_weibull_quantiles_ends_lie_on_the_cut():
    fit = lt.fit(RATS, "weibull")

    def median(mu, sigma):
        return (250 ** (1 / sigma) + np.log(2) * np.exp(mu / sigma)) ** sigma

    for end in fit.quantile(0.5, given=250).interval():
        best = best_with(RATS, "weibull", median, end, (0.08, 0.4))
        assert best == pytest.approx(fit.loglik - DROP, abs=1e-4)


def test_a_mean_that_is_infinite_still_has_a_lower_end():
    fit = lt.fit(HEAVY, "loglogistic")
    mean = fit.mean(given=5)
    lower, upper = mean.interval()
    assert (mean.value, upper) == (np.inf, np.inf)
    best = best_with(HEAVY, "loglogistic", lambda *x: loglogistic_mean(*x, 5), lower, (0.5, 0.8))
    assert best == pytest.approx(fit.loglik - DROP, abs=1e-4)


def test_a_mean_that_may_be_infinite_has_no_upper_end():
    fit = lt.fit(lt.datasets.generator_fans(), "loglogistic")
    mean = fit.mean(given=5000)
    assert mean.value == pytest.approx(loglogistic_mean(fit.model.mu, fit.model.sigma, 5000))
    assert not mean.interval().upper_exists


def test_an_age_that_no_unit_reaches_is_refused():
    with pytest.raises(ValueError, match="finite age"):
        lt.fit(RATS, "weibull").mean(given=np.inf)
    falling = lt.Lifetimes.right_censored(400 - RATS.time, failed=1)
    with pytest.raises(ValueError, match="no unit reaches the age 1000"):
        lt.fit(falling, "normal-gets").quantile(0.5, given=1000)

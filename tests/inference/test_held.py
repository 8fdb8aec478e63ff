"""Known parameters, one-sided bounds, demonstration tests, and functions of a model."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
SHOCKS = lt.datasets.shock_absorbers()
LAST = lt.Lifetimes.right_censored([410, 520, 655, 790], [0, 0, 0, 1])
WINDOWED = lt.Lifetimes(
    [3, 4, 6, None, 9, 5], [3, 5, None, 4, 9, 5], truncated_below=1, truncated_above=30
)


def figures(estimate):
    return (estimate.value, estimate.se, *estimate.interval("likelihood"))


@pytest.mark.parametrize(
    ("data", "family", "fixed", "loglik", "quantile"),
    [
        (SHOCKS, "weibull", {"alpha": 3}, -124.020144, (13262.07, 1332.888, 11084.62, 16499.98)),
        (SHOCKS, "lognormal", {"mu": 10}, -125.254529, (11946.64, 1292.469, 8906.382, 14075.52)),
        (LAST, "weibull", {"alpha": 2.5}, -7.531159, (437.9272, 175.1708, 242.0481, 1376.805)),
    ],
)
def test_figures_from_a_derivative_free_profile(data, family, fixed, loglik, quantile):
    fit = lt.fit(data, family, fixed=fixed)
    assert (fit.loglik, fit.aic) == pytest.approx((loglik, 2 - 2 * loglik), abs=1e-5)
    assert figures(fit.quantile(0.1)) == pytest.approx(quantile, rel=1e-4)


@pytest.mark.parametrize("data", [SHOCKS, WINDOWED])
def test_a_weibull_held_at_sigma_1_is_the_exponential(data):
    held, exponential = lt.fit(data, "weibull", fixed={"sigma": 1}), lt.fit(data, "exponential")
    assert (held.loglik, held.aic) == pytest.approx((exponential.loglik, exponential.aic))
    assert figures(held.mean()) == pytest.approx(figures(exponential.mean()))


@pytest.mark.parametrize("family", plain.FAMILIES[1:])
@pytest.mark.parametrize("name", ["mu", "sigma"])
def test_holding_works_with_censoring_and_truncation(family, name):
    free = lt.fit(WINDOWED, family).model
    mu, sigma = free.mu + 0.4 * free.sigma, 1.3 * free.sigma
    fit = lt.fit(WINDOWED, family, fixed={name: mu if name == "mu" else sigma})
    if name == "mu":
        top = plain.maximum(lambda s: plain.loglik(WINDOWED, family, mu, s), [sigma])
    else:
        top = plain.maximum(lambda m: plain.loglik(WINDOWED, family, m, sigma), [mu])
    assert fit.loglik == pytest.approx(top, abs=1e-7)


def test_a_known_shape_goes_with_an_estimated_threshold():
    pike = lt.datasets.pike_rats()
    fit = lt.fit(pike, "weibull", "estimate", fixed={"alpha": 3})
    top = plain.maximum(lambda mu, g: plain.loglik(pike, "weibull", mu, 1 / 3, g), [4.7, 110])
    assert (fit.loglik, fit.aic) == pytest.approx((top, 4 - 2 * top))


def test_a_known_shape_has_the_chi_square_interval():
    theta = lt.fit(SHOCKS, "weibull", fixed={"alpha": 3}).parameter("theta")
    expected = (2 * (SHOCKS.time**3).sum() / stats.chi2.ppf([0.975, 0.025], 22)) ** (1 / 3)
    assert theta.interval("exact") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("family", "fixed", "words"),
    [
        ("weibull", {"beta": 2}, "'alpha' here"),
        ("lognormal", {"alpha": 2}, "'mu', 'sigma'"),
        ("weibull", {"alpha": 2, "sigma": 0.5}, "twice"),
        ("weibull", {"alpha": -1}, "positive"),
        ("weibull", {"gamma": 5}, "threshold=5"),
        ("exponential", {"sigma": 2}, "Use 'weibull'"),
    ],
)
def test_a_wrong_fixed_names_its_cure(family, fixed, words):
    with pytest.raises(ValueError, match=words):
        lt.fit(SHOCKS, family, fixed=fixed)


def test_one_sided_bounds():
    b10 = lt.fit(SHOCKS, "weibull").quantile(0.1)
    assert b10.bound("lower", level=0.9) == pytest.approx(10919.99, rel=1e-5)
    assert b10.bound("upper", level=0.9) == pytest.approx(16039.72, rel=1e-5)
    assert b10.bound("lower", "transformed", 0.9) == pytest.approx(11283.76, rel=1e-5)
    with pytest.raises(ValueError, match=r"level=0\.9"):
        b10.bound("lower", 0.9)


def test_with_no_failure_the_demonstrated_model_survives_the_test_with_probability_1_minus_level():
    shown = lt.demonstrate(lt.Lifetimes.right_censored([500], 0, count=8), alpha=2, level=0.9)
    assert shown.survival(500) ** 8 == pytest.approx(0.1)


def test_with_failures_it_is_the_poisson_bound_on_the_time_since_entry():
    data = lt.Lifetimes.right_censored([4, 7, 9], [1, 1, 0], truncated_below=[0, 2, 3])
    expected = optimize.brentq(lambda theta: stats.poisson.cdf(2, 15 / theta) - 0.05, 1, 9)
    assert lt.demonstrate(data).mean() == pytest.approx(expected)


def test_conditional_survival_and_any_function_of_the_model():
    fit = lt.fit(SHOCKS, "weibull")
    expected = pytest.approx((0.7286198, 0.06955579, 0.5814439, 0.8484068), rel=1e-5)
    assert figures(fit.survival(20000, given=10000)) == expected
    assert figures(fit.quantity(lambda m: m.survival(20000) / m.survival(10000))) == expected
    spread = fit.quantity(lambda model: model.quantile(0.9) - model.quantile(0.1))
    assert figures(spread) == pytest.approx((22489.50, 6060.557, 14459.64, 44365.55), rel=1e-5)
    with pytest.raises(ValueError, match="total age"):
        fit.survival(500, given=10000)


def test_a_function_for_scalars_only_with_either_sign():
    fit = lt.fit(SHOCKS, "lognormal")
    shifted = fit.quantity(lambda model: float(model.mu) - 10.2)
    assert shifted.interval() == pytest.approx(np.subtract(fit.parameter("mu").interval(), 10.2))


@pytest.mark.parametrize("sigma", [0.3, 0.38, 0.42, 0.5, 0.6])
def test_with_theta_held_the_mean_spans_the_gamma_function_over_sigmas_interval(sigma):
    """Γ(1 + σ) turns at σ = 0.46, so the mean has a least value, and takes the others twice."""
    times = 100 * stats.weibull_min(1 / sigma).ppf((np.arange(20) + 0.5) / 20)
    fit = lt.fit(lt.Lifetimes(times, times), "weibull", fixed={"theta": 100})
    means = 100 * special.gamma(1 + np.linspace(*fit.parameter("sigma").interval(), 9999))
    assert fit.mean().interval() == pytest.approx((means.min(), means.max()), rel=1e-5)

"""A likelihood that a student wrote."""

import math

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

pytestmark = pytest.mark.filterwarnings("error")
SEVEN = lt.datasets.seven_components()
SHOCKS = lt.datasets.shock_absorbers()
T, FAILED = SHOCKS.time, SHOCKS.failed


def figures(estimate):
    return (estimate.value, estimate.se, *estimate.interval("likelihood"))


def weibull(theta, alpha):
    return (
        FAILED * np.log(alpha / theta * (T / theta) ** (alpha - 1)) - (T / theta) ** alpha
    ).sum()


@pytest.mark.parametrize("start", [1e-6, 1, 1e8])
@pytest.mark.parametrize("log", [np.log, math.log])
def test_lecture_1s_exponential_from_any_start(start, log):
    own = lt.fit_likelihood(lambda theta: -5 * log(theta) - 23 / theta, theta=start)
    assert own.loglik == pytest.approx(-12.6302815)
    assert figures(own.parameter("theta")) == pytest.approx(
        (4.6, 2.057183, 2.140254, 12.82763), 1e-5
    )
    survival = own.quantity(lambda theta: math.exp(-2 / theta))
    assert survival.interval() == pytest.approx(np.exp(-2 / np.array([2.140254, 12.82763])), 1e-5)


@pytest.mark.parametrize(("theta", "alpha"), [(1, 1), (30000, 3), (1e7, 0.2), (100, 20)])
def test_a_students_weibull_equals_the_librarys(theta, alpha):
    own, fit = lt.fit_likelihood(weibull, theta=theta, alpha=alpha), lt.fit(SHOCKS, "weibull")
    assert (own.loglik, own.aic) == pytest.approx((fit.loglik, fit.aic))
    for name in ("theta", "alpha"):
        assert figures(own.parameter(name)) == pytest.approx(figures(fit.parameter(name)), 1e-4)
    assert own.parameter("alpha").test(1).statistic == pytest.approx(
        fit.parameter("alpha").test(1).statistic
    )
    b10 = own.quantity(lambda theta, alpha: theta * (-math.log(0.9)) ** (1 / alpha))
    assert figures(b10) == pytest.approx(figures(fit.quantile(0.1)), 1e-4)


def test_the_gamma_which_the_library_lacks():
    def loglik(k, s):
        return np.where(FAILED, stats.gamma.logpdf(T, k, 0, s), stats.gamma.logsf(T, k, 0, s)).sum()

    own = lt.fit_likelihood(loglik, k=1, s=10000)
    assert own.loglik == pytest.approx(-124.281516)
    assert figures(own.parameter("k")) == pytest.approx(
        (5.17623, 1.888795, 2.355727, 9.916796), 1e-4
    )


def test_a_proportion_stays_inside_its_range():
    own = lt.fit_likelihood(lambda p: 19 * math.log(p) + math.log(1 - p), p=0.5)
    p = own.parameter("p")
    assert (p.value, p.se) == pytest.approx((0.95, math.sqrt(0.95 * 0.05 / 20)), 1e-5)
    drops = stats.binom.logpmf(19, 20, 0.95) - stats.binom.logpmf(19, 20, p.interval())
    assert drops == pytest.approx([1.920729] * 2, abs=1e-4)


@pytest.mark.slow
def test_three_parameters_find_pikes_threshold():
    pike = lt.datasets.pike_rats()

    def loglik(theta, alpha, gamma):
        u = (pike.time - gamma) / theta
        return (pike.failed * np.log(alpha / theta * u ** (alpha - 1)) - u**alpha).sum()

    own = lt.fit_likelihood(loglik, theta=200, alpha=2, gamma=0)
    found = [own.parameter(name).value for name in own.parameters]
    assert found == pytest.approx([108.38, 2.7115, 122.03], rel=1e-3)  # lecture 3
    # ℓ is unbounded as γ nears the first death with α < 1. That must not decide an interval.
    built_in = lt.fit(pike, "weibull", "estimate").parameter("theta").interval()
    assert own.parameter("theta").interval() == pytest.approx(built_in, rel=1e-5)


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (lambda theta: -23 / theta, lt.NoMaximumError, "theta grows without end"),
        (lambda theta: 5 * np.log(theta) + 23 / theta, lt.NoMaximumError, "not −ℓ"),
        (lambda theta: -3.0, lt.NoMaximumError, "flat"),
        (lambda theta: None, ValueError, "return"),
        (lambda theta: -T / theta, ValueError, "their sum"),
        (lambda theta: theta**-5 * np.exp(-23 / theta), ValueError, "logarithm"),
        (lambda theta: theta**-5 * np.exp(-0.023 / theta), ValueError, "logarithm"),
        (lambda theta: np.log(-abs(theta)), ValueError, "finite"),
        (lambda rate: -rate, ValueError, "rate=1"),
        (-12.6, TypeError, "without calling it"),
    ],
)
def test_a_wrong_function_gets_a_sentence(function, error, words):
    with pytest.raises(error, match=words):
        lt.fit_likelihood(function, theta=1)


def test_parameters_that_cannot_be_told_apart():
    with pytest.raises(lt.NoMaximumError, match="ridge"):
        lt.fit_likelihood(lambda a, b: -5 * np.log(a * b) - 23 / (a * b), a=1, b=2)


@pytest.mark.parametrize("constant", [12.7, 15, 40, 1000])
def test_a_log_likelihood_may_be_positive(constant):
    own = lt.fit_likelihood(lambda theta: constant - 5 * np.log(theta) - 23 / theta, theta=1)
    assert own.parameter("theta").value == pytest.approx(4.6)


@pytest.mark.slow
def test_an_end_far_along_a_curved_ridge_is_given_up_with_a_warning():
    """As γ → −∞ this becomes the normal, which fits within 1.92: μ has no upper end."""
    seven, calls = lt.datasets.seven_components(), []
    rows = list(zip(seven.time.tolist(), seven.failed, strict=True))

    def rounded(gamma, sigma, mu):
        def cdf(t):
            return math.erfc((mu - math.log(t - gamma)) / sigma / 2**0.5) / 2 if t > gamma else 0

        calls.append(gamma)
        return sum(math.log(cdf(t + 0.05) - cdf(t - 0.05) if d else 1 - cdf(t)) for t, d in rows)

    mu = lt.fit_likelihood(rounded, gamma=0, sigma=1, mu=1).parameter("mu")
    with pytest.warns(lt.LifetimeWarning, match="Look at its profile"):
        lower, upper = mu.interval()
    assert np.isnan(upper)
    assert lower < mu.value
    assert len(calls) < 50_000


def test_strongly_correlated_parameters_get_survregs_standard_errors():
    fluid = lt.datasets.insulating_fluid()
    y, x = np.log(fluid.pooled().time), np.log(fluid.labels())

    def loglik(intercept, slope, sigma):
        z = (y - intercept - slope * x) / sigma
        return np.sum(z - np.exp(z) - np.log(sigma))

    own = lt.fit_likelihood(loglik, intercept=60, slope=-15, sigma=1)
    assert own.estimates().se.tolist() == pytest.approx([5.61976, 1.60683, 0.1133354], rel=1e-5)


@pytest.mark.parametrize(
    ("loglik", "known"),
    [
        ("ℓ(θ) = -r ln θ - s/θ", {"r": 5, "s": 23}),
        ("sum(-δ_i ln θ - y_i/θ)", SEVEN),
        (lt.formula("-r ln θ - sum(t)/θ", "theta r t"), SEVEN),
        (lambda theta, t, delta: np.sum(-delta * np.log(theta) - t / theta), SEVEN),
        ("-r ln θ - s/θ", lt.Lifetimes.right_censored([3, 4], [1, 0], count=[5, 2])),
    ],
)
def test_a_formula_or_a_function_with_known_values(loglik, known):
    own = lt.fit_likelihood(loglik, theta=1, known=known)
    assert figures(own.parameter("theta")) == pytest.approx(
        (4.6, 2.057183, 2.140254, 12.82763), 1e-5
    )
    assert own.quantity("1/θ").interval() == pytest.approx((1 / 12.82763, 1 / 2.140254), 1e-5)


@pytest.mark.parametrize(
    ("loglik", "arguments", "words"),
    [
        (..., {}, "three dots"),
        ("...", {}, "three dots"),
        ("-r ln θ", {}, "`r` is not a symbol"),
        (lt.formula("-r ln θ", "theta r"), {}, "known="),
        ("-y/θ", {"known": SEVEN}, "sum"),
        ("-s/θ", {"known": SEVEN.rounded(0.1)}, "Only exact and right-censored"),
        ("-θ", {"theta": (1, 2)}, "low, high, start"),
        ("-θ", {"theta": (1, 2, 3)}, "in between"),
    ],
)
def test_a_formula_that_cannot_be_used_gets_a_sentence(loglik, arguments, words):
    with pytest.raises(ValueError, match=words):
        lt.fit_likelihood(loglik, **{"theta": 1} | arguments)

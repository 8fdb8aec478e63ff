"""`textbook.py` gives the lectures' figures, and the library's on simulated samples."""

import ast
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

import lifetime_teach as lt
from lifetime_teach import textbook

SOURCE = Path(textbook.__file__).read_text(encoding="utf-8")
WEIBULL = textbook.STANDARD["weibull"]
FAMILIES = ["exponential", "weibull", "lognormal", "loglogistic"]
SCHEMES = {
    "exact": {},
    "right-censored": {"stop_at": 25},
    "inspected": {"inspect_at": [8, 14, 20, 30]},
    "inspected once": {"inspect_at": np.linspace(5, 45, 80)[:, None]},
    "left-truncated": {"truncated_below": 6, "stop_at": 45},
    "right-truncated": {"truncated_above": 70},
    "inspected in a window": {
        "inspect_at": [10, 15, 20, 30, 45],
        "truncated_below": 4,
        "truncated_above": 90,
    },
    "threshold": {"censor_at": np.linspace(5, 90, 80)},
}


def loglik_of(data, family="weibull", gamma=0):
    U = textbook.STANDARD.get(family, WEIBULL)
    return lambda mu, sigma=1: textbook.log_likelihood(data, U, mu, sigma, gamma)


def test_it_is_short_and_needs_only_numpy_and_scipy():
    nodes = list(ast.walk(ast.parse(SOURCE)))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {node.names[0].name for node in nodes if isinstance(node, ast.Import)}
    assert imported <= {"collections.abc", "dataclasses", "typing", "numpy", "scipy"}
    assert len(SOURCE.splitlines()) <= 250


def test_lecture_1s_seven_components():
    in_mu = loglik_of(lt.datasets.seven_components())

    def loglik(theta):
        return in_mu(np.log(theta))

    estimate = textbook.maximise(loglik, [1])
    V = textbook.covariance(loglik, estimate)
    se = np.sqrt(V[0, 0])
    assert_allclose([*estimate, se, loglik(*estimate)], [4.6, 2.05718, -12.6303], atol=5e-5)
    assert_allclose(textbook.standard_interval(4.6, se), [0.568, 8.632], atol=5e-4)
    of_logarithm = textbook.standard_interval(np.log(4.6), textbook.delta_method(np.log, [4.6], V))
    assert_allclose(np.exp(of_logarithm), [1.91465, 11.0516], rtol=1e-5)
    assert_allclose(textbook.likelihood_interval(loglik, 4.6, 1, 50), [2.14, 12.83], atol=5e-3)
    test = textbook.likelihood_ratio_test(loglik(4.6), loglik(10))
    assert_allclose(test, [2.3653, 0.1241], atol=5e-5)


def test_lecture_2s_four_kinds_of_row_as_plain_lists():
    data = textbook.Data([1.7, 2, -np.inf, 1], [1.7, np.inf, 0.5, 1.5])
    loglik = loglik_of(data)
    (mu,) = textbook.maximise(loglik, [0])
    assert_allclose([np.exp(mu), loglik(mu)], [1.72529, -6.02947], atol=1e-5)


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("weibull", [10.2299, 0.316409, -123.995]),
        ("lognormal", [10.1448, 0.530068, -124.609]),
        ("loglogistic", [10.1291, 0.280982, -124.365]),
    ],
)
def test_lecture_3s_shock_absorbers(family, expected):
    loglik = loglik_of(lt.datasets.shock_absorbers(), family)
    estimate = textbook.maximise(loglik, [10, 1])
    assert_allclose([*estimate, loglik(*estimate)], expected, rtol=1e-5)


def test_lecture_3s_profile_of_pikes_threshold():
    rats = lt.datasets.pike_rats()

    def profile(gamma):
        return textbook.profile(lambda gamma, *x: loglik_of(rats, gamma=gamma)(*x), gamma, [5, 1])

    heights = [profile(gamma) for gamma in (0, 60, 100, 120, 140)]
    assert_allclose(heights, [-88.233, -87.831, -87.467, -87.327, -88.064], atol=1e-3)


def test_lecture_3s_exact_interval():
    # The χ² points for 30 degrees of freedom are 16.791 and 46.979.
    assert_allclose(textbook.exact_interval(950.88, 15), [40.48, 113.26], atol=0.01)


@pytest.mark.slow
def test_lecture_5s_test_of_equal_scales():
    groups = lt.datasets.insulating_fluid().values()
    logliks = [loglik_of(group) for group in groups]
    fits = [textbook.maximise(loglik, [3, 4]) for loglik in logliks]
    separate = sum(loglik(*fit) for loglik, fit in zip(logliks, fits, strict=True))

    def common(sigma):
        return sum(
            textbook.profile(lambda sigma, mu, loglik=loglik: loglik(mu, sigma), sigma, fit[:1])
            for loglik, fit in zip(logliks, fits, strict=True)
        )

    best = optimize.minimize_scalar(lambda sigma: -common(sigma), bounds=(1, 1.5))
    test = textbook.likelihood_ratio_test(separate, -best.fun, df=6)
    assert_allclose(test, [8.794, 0.185], atol=1e-3)


@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=pytest.mark.slow)])
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("family", FAMILIES)
def test_it_agrees_with_the_library(family, scheme, seed):
    U = textbook.STANDARD.get(family, WEIBULL)
    gamma = 7 if scheme == "threshold" else 0
    truth = lt.Distribution(family, 3, 1 if family == "exponential" else 0.5, gamma)
    data = lt.simulate(truth, 80, seed=seed, **SCHEMES[scheme])
    fit = lt.fit(data, family, gamma)
    loglik = loglik_of(data, family, gamma)
    estimate = textbook.maximise(loglik, [2.5] if family == "exponential" else [2.5, 0.8])
    V = textbook.covariance(loglik, estimate)
    parameters = [fit.parameter(name) for name in ("mu", "sigma")[: len(estimate)]]
    assert_allclose(loglik(*estimate), fit.loglik, rtol=1e-10)
    assert_allclose(estimate, [one.value for one in parameters], rtol=1e-6)
    assert_allclose(np.sqrt(np.diag(V)), [one.se for one in parameters], rtol=1e-4)

    def quantile(mu, sigma=1):
        return gamma + np.exp(mu + sigma * U.ppf(0.1))

    assert_allclose(textbook.delta_method(quantile, estimate, V), fit.quantile(0.1).se, rtol=1e-4)
    if seed == 1 and scheme != "right-censored":
        return  # Intervals take most of the time, so the quick tests find only some of them.

    def in_quantile(t_p, sigma=1):
        return loglik(np.log(t_p - gamma) - sigma * U.ppf(0.1), sigma)

    def profile(t_p):
        if family == "exponential":
            return in_quantile(t_p)
        return textbook.profile(in_quantile, t_p, estimate[1:])

    limits = fit.quantile(0.1).interval(level=0.99)
    found = textbook.likelihood_interval(profile, quantile(*estimate), *limits)
    assert_allclose(found, fit.quantile(0.1).interval(), rtol=1e-6)


@pytest.mark.parametrize(
    ("time", "failed", "start"),
    [
        ([3, 4, 5], [0, 0, 0], [1, 1]),
        ([3, 4, 5], [0, 0, 1], [1, 1]),
        ([3, 4, 5], [1, 1, 1], [-50, 0.1]),
        ([3, 4, 5], [1, 1, 1], [1, -1]),
    ],
    ids=["no failure", "σ shrinks to 0", "a start far away", "an impossible start"],
)
def test_it_says_when_it_does_not_converge(time, failed, start):
    with pytest.raises(RuntimeError, match="did not converge"):
        textbook.maximise(loglik_of(lt.Lifetimes.right_censored(time, failed)), start)


def test_it_says_when_the_limits_do_not_hold_the_interval():
    with pytest.raises(RuntimeError, match="Try other limits"):
        textbook.likelihood_interval(lambda x: -x * x / 2, 0, -1, 5)

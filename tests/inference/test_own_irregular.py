"""A student's likelihood where the usual theory fails. Expected values are closed forms."""

import math
import sys

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifetime_teach as lt
from lifetime_teach.models import time_limit

pytestmark = pytest.mark.filterwarnings("error")
DROP = special.chdtri(1, 0.05) / 2
T = np.array([2.1, 3.4, 3.9, 5.2, 6.8, 7.7, 9.1, 12.5, 15.0])
N = len(T)


def warned(words, loglik, **start):
    with pytest.warns(lt.LifetimeWarning, match=words):
        return lt.fit_likelihood(loglik, **start)


@pytest.mark.parametrize("start", [30, 1e-3, 1e7])
def test_a_uniform_ends_at_the_largest_time(start):
    own = warned("edge", lambda theta: -N * np.log(theta) if theta >= 15 else -np.inf, theta=start)
    theta = own.parameter("theta")
    assert theta.value == 15
    assert np.isnan(theta.se)
    assert theta.interval() == pytest.approx((15, 15 * np.exp(DROP / N)))
    assert theta.test(20).statistic == pytest.approx(2 * N * np.log(20 / 15))
    assert "usual theory fails" in repr(own)


@pytest.mark.parametrize(
    ("loglik", "start", "expected"),
    [
        (lambda p: 20 * np.log(p) + 0 * np.log(1 - p), 0.5, (1, np.exp(-DROP / 20), 1)),
        ("20 ln p", (0, 1, 0.5), (1, np.exp(-DROP / 20), 1)),
        (lambda p: 0 * np.log(p) + 20 * np.log(1 - p), 0.5, (0, 0, -np.expm1(-DROP / 20))),
    ],
)
def test_all_or_none_of_20(loglik, start, expected):
    p = warned("edge", loglik, p=start).parameter("p")
    assert p.value == expected[0]
    assert p.interval() == pytest.approx(expected[1:])


def test_the_two_parameter_exponential():
    known = {"n": N, "s": T.sum()}
    own = warned("edge", "-n ln θ - (s - n γ)/θ", theta=1, gamma=(-np.inf, 2.1, 0), known=known)
    theta, gamma = own.parameter("theta"), own.parameter("gamma")
    scale = T.mean() - 2.1
    assert (theta.value, theta.se) == pytest.approx((scale, scale / N**0.5), rel=1e-5)
    assert gamma.interval() == pytest.approx((2.1 - scale * np.expm1(DROP / N), 2.1))
    ratios = scale / np.array(theta.interval())
    assert N * (ratios - 1 - np.log(ratios)) == pytest.approx([DROP] * 2, abs=1e-5)
    assert own.covariance.isna().to_numpy().tolist() == [[False, True], [True, True]]


@pytest.mark.slow
def test_paretos_start_and_a_function_of_it():
    def loglik(c, shape):
        return N * np.log(shape * c**shape) - (shape + 1) * np.log(T).sum() if c <= 2.1 else None

    own = warned("edge", loglik, c=1, shape=1)
    mean_log = np.log(T / 2.1).mean()
    assert own.parameter("shape").value == pytest.approx(1 / mean_log, rel=1e-6)
    lowest = np.log(2.1) - mean_log * np.expm1(DROP / N)
    assert own.quantity("ln c").interval() == pytest.approx((lowest, np.log(2.1)), rel=1e-5)


def cure(times, failed):
    def loglik(p, theta):
        if not (0 < p <= 1 and theta > 0):
            return np.nan
        survival = 1 - p + p * np.exp(-times / theta)
        return np.where(failed, np.log(p / theta) - times / theta, np.log(survival)).sum()

    return loglik


def test_a_cure_model_in_which_nobody_is_cured():
    own = warned("edge", cure(T, T != 9.1), p=0.5, theta=1)
    assert own.estimates().estimate.tolist() == pytest.approx([1, T.sum() / 8], rel=1e-6)


@pytest.mark.parametrize("unit", [1e-4, 1, 1e5])
def test_a_start_in_the_wrong_unit(unit):
    times = [113, 780.4, 153.8, 407.5, 233.6, 151.5, 16.73, 1115, 697.6, 930.5, 166.3, *[1200] * 4]
    times = np.array(times)
    own = lt.fit_likelihood(cure(times * unit, times < 1200), p=0.5, theta=1)
    assert own.loglik + 11 * np.log(unit) == pytest.approx(-85.3844, abs=1e-4)
    assert own.estimates().upper["p"] <= 1


@pytest.mark.parametrize("times", [T, T[:-1]])
def test_a_laplace_location_has_a_corner_or_a_flat_stretch(times):
    def loglik(m, b):
        return -len(times) * np.log(b) - abs(times - m).sum() / b

    own = warned("not smooth", loglik, m=5, b=1)
    m, b = own.parameter("m"), own.parameter("b")
    spread = abs(times - np.median(times)).mean()
    assert np.isnan(m.se)
    assert (b.value, b.se) == pytest.approx((spread, spread / len(times) ** 0.5), rel=1e-4)
    at_ends = [abs(times - end).mean() for end in m.interval()]
    assert at_ends == pytest.approx([spread * np.exp(DROP / len(times))] * 2, rel=1e-5)


def test_a_flat_stretch_is_not_taken_for_a_profile_that_never_falls():
    m = warned("not smooth", lambda m: -abs(T[:-1] - m).sum(), m=0).parameter("m")
    assert m.interval().upper == pytest.approx(7.7 + (DROP - 1.8) / 4)


def test_a_higher_maximum_is_named_with_a_start_that_finds_it():
    def cauchy(m):
        return -np.log1p((np.array([-5, -4.8, 4, 4.5, 5]) - m) ** 2).sum()

    best = optimize.minimize_scalar(lambda m: -cauchy(m), bounds=(3, 6)).x
    warned(f"only a local maximum.*start from m={best:.2f}", cauchy, m=-5)


@pytest.mark.slow
def test_a_mixture_is_searched_more_widely():
    times = np.array([8.899, 7.74, 0.04201, 12, 12, 12, 0.9707, 1.417, 3.031])
    failed = times < 12

    def loglik(p, a, b):
        if not (0 < p < 1 and a > 0 and b > 0):
            return -np.inf
        first, second = np.exp(-times / a) / a**failed, np.exp(-times / b) / b**failed
        return np.log(p * first + (1 - p) * second).sum()

    own = warned("another maximum", loglik, p=0.5, a=0.2, b=2)
    # With a = b it is one exponential, which fits within 1.92 whatever p is.
    assert own.loglik - 6 * (np.log(6 / times.sum()) - 1) < DROP
    assert own.parameter("p").interval() == pytest.approx((0, 1), abs=1e-5)


def test_the_reported_interval_for_a_probability_is_on_the_logit_scale():
    own = lt.fit_likelihood(lambda p: 3 * math.log(p) + math.log(1 - p), p=0.5)
    expected = special.expit(np.log(3) + stats.norm.ppf([0.025, 0.975]) * (4 / 3) ** 0.5)
    assert own.estimates().loc["p", ["lower", "upper"]].tolist() == pytest.approx(expected, 1e-5)


def test_any_other_reported_interval_stops_where_the_likelihood_does():
    own = lt.fit_likelihood(lambda x: np.log(5 - x) + x, x=0)
    expected = [4 - stats.norm.ppf(0.975), 5]
    assert own.estimates().loc["x", ["lower", "upper"]].tolist() == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize(
    ("loglik", "words"),
    [
        (lambda x: -np.log(3 - x), "x nears 3"),
        (lambda x: np.log(-np.expm1(-3 / x)), "x shrinks to 0"),
        (lambda x: np.log(np.exp(x)), "no maximum"),
    ],
)
def test_no_edge_is_claimed_where_the_likelihood_is_unbounded_levels_off_or_overflows(
    loglik, words
):
    with pytest.raises(lt.NoMaximumError, match=f"{words}.*the start is the likely cause"):
        lt.fit_likelihood(loglik, x=1)


def test_an_edge_that_comes_from_a_slip_says_so():
    warned("raises KeyError", lambda x: x if x < 3 else {}[x], x=1)


def test_a_function_that_never_returns_or_exits(monkeypatch):
    with pytest.raises(ValueError, match="Use `return`"):
        lt.fit_likelihood(lambda theta: sys.exit(), theta=1)

    def endless_above_3(theta):
        while theta > 3:
            pass
        return -5 * np.log(theta) - 23 / theta

    monkeypatch.setattr(time_limit, "TIME_LIMIT", 0.2)
    with pytest.raises(ValueError, match="never ends"):
        lt.fit_likelihood(endless_above_3, theta=1)


def test_a_function_that_has_changed_since_is_refused():
    total = 23
    own = lt.fit_likelihood(lambda theta: -5 * np.log(theta) - total / theta, theta=1)
    total = 30
    assert own.parameter("theta").se == pytest.approx(4.6 / 5**0.5, rel=1e-5)
    with pytest.raises(ValueError, match="has changed"):
        own.parameter("theta").interval()

"""`quantity`: the interval of any function is its range over the likelihood region.

Expected values come from brute-force profiles, from closed forms, and from the built-in quantities,
which are found by another method and are themselves held against brute force.
"""

import math
import sys
import warnings

import numpy as np
import pytest
from scipy import special

import lifetime_teach as lt
from tests import brute_force

pytestmark = pytest.mark.filterwarnings("error")
DROP = special.chdtri(1, 0.05) / 2
SHOCKS = lt.fit(lt.datasets.shock_absorbers(), "weibull")
FANS = lt.fit(lt.datasets.generator_fans(), "loglogistic")


def exact(times, family, **more):
    return lt.fit(lt.Lifetimes(times, times, **more), family)


def test_a_rounded_quantile_has_the_rounded_interval_and_no_standard_error():
    rounded = SHOCKS.quantity(lambda model: round(model.quantile(0.1)))
    assert rounded.interval() == (9371, 17291)
    assert np.isnan([rounded.se, *rounded.interval("standard"), *rounded.intervals().iloc[1]]).all()
    assert "delta method does not apply" in repr(rounded)
    assert "no standard error" in repr(rounded.interval("transformed"))
    assert "needs a standard error" in repr(rounded.wald_test(10_000))


def test_a_step_function_is_tested_where_it_steps():
    thousands = SHOCKS.quantity(lambda model: math.ceil(model.quantile(0.1) / 1000))
    expected = SHOCKS.quantile(0.1).test(17_000).statistic
    assert thousands.test(18).statistic == pytest.approx(expected, abs=0.01)


def test_a_far_tail():
    tail = SHOCKS.quantity(lambda model: model.survival(1e5))
    assert tail.interval().upper == pytest.approx(0.000753, rel=1e-3)
    assert tail.bound("upper") == pytest.approx(SHOCKS.survival(1e5).bound("upper"), rel=1e-4)
    assert tail.test(1e-200).statistic == pytest.approx(SHOCKS.survival(1e5).test(1e-200).statistic)


def test_a_probability_that_is_1_at_the_estimate():
    rats = lt.fit(lt.datasets.pike_rats(), "weibull", "estimate")
    interval = rats.quantity(lambda model: model.survival(110)).interval()
    assert interval == pytest.approx((0.95974, 1), abs=1e-5)


@pytest.mark.parametrize("rounding", [float, round])
def test_a_mean_that_can_be_infinite(rounding):
    interval = FANS.quantity(lambda model: rounding(model.mean())).interval()
    assert interval == pytest.approx((FANS.mean().interval().lower, np.inf), abs=0.6)
    assert not interval.upper_exists


def test_a_mean_that_is_infinite_at_the_estimate():
    mean = exact([1, 3, 9, 30, 110, 400], "loglogistic").quantity(lambda model: model.mean())
    assert mean.interval() == pytest.approx((29.3787, np.inf), rel=1e-4)
    assert mean.test(39.1147).statistic == pytest.approx(3, abs=1e-3)


def test_a_function_that_is_greatest_at_the_estimate():
    own = lt.fit_likelihood(lambda p: 10 * np.log(p) + 10 * np.log(1 - p), p=0.4)
    variance = own.quantity(lambda p: p * (1 - p))
    assert variance.interval() == pytest.approx((np.exp(-DROP / 10) / 4, 0.25))
    assert np.isnan(variance.se)
    assert variance.test([0.22, 0.3]).statistic == pytest.approx([-20 * np.log(0.88), np.inf])


def test_a_least_value_inside_the_region():
    squared = SHOCKS.quantity(lambda model: (model.mu - 10.3) ** 2)
    farthest = SHOCKS.parameter("mu").interval().upper
    assert squared.interval() == pytest.approx((0, (farthest - 10.3) ** 2), rel=1e-5, abs=0)


def test_a_ratio_whose_divisor_can_be_0():
    ratio = SHOCKS.quantity(lambda model: 1 / (model.mu - 10.3))
    assert ratio.interval() == (-np.inf, np.inf)
    assert ratio.test(5).statistic == pytest.approx(SHOCKS.parameter("mu").test(10.5).statistic)


def test_a_constant_is_known():
    fit = exact([2, 3, 5, 7, 9], "exponential")
    ratio = fit.quantity(lambda model: model.quantile(0.9) / model.quantile(0.1))
    assert ratio.interval() == pytest.approx([np.log(0.1) / np.log(0.9)] * 2)
    assert ratio.se == 0
    held = lt.fit(fit.data, "exponential", fixed={"theta": 4}).quantity(lambda model: model.mean())
    assert (*held.interval(), held.test(5).p_value) == pytest.approx((4, 4, 0))


def test_an_end_that_is_a_limit_along_an_endless_ridge():
    times = [0.8358, 0.8699, 0.895, 0.9599, 1.067, 1.067, 1.021, 1.186]
    fit = exact(times, "lognormal", truncated_below=0.8282)
    shifted = fit.quantity(lambda model: model.quantile(0.1) - 0.6808)
    assert shifted.interval().lower == pytest.approx(-0.6808)
    assert fit.quantity(lambda model: model.mu).interval().lower == -np.inf


def test_models_without_a_value_get_a_warning():
    with pytest.warns(lt.LifetimeWarning, match="lower end may be wrong"):
        interval = SHOCKS.quantity(lambda model: math.sqrt(model.mu - 10.2)).interval()
    upper = SHOCKS.parameter("mu").interval().upper
    assert interval == pytest.approx((0, math.sqrt(upper - 10.2)), abs=1e-4)


def test_a_function_that_has_changed_since_is_refused():
    time = 10_000
    survival = SHOCKS.quantity(lambda model: model.survival(time))
    time = 20_000
    with pytest.raises(ValueError, match="has changed"):
        survival.interval()


@pytest.mark.parametrize(
    ("function", "words"),
    [(lambda model: None, "one number"), (lambda model: sys.exit(), "Use `return`")],
)
def test_a_wrong_function_gets_a_sentence(function, words):
    with pytest.raises(ValueError, match=words):
        SHOCKS.quantity(function)


def sample(seed, kind):
    """A small sample, often with few failures."""
    random = np.random.default_rng(seed)
    size = 25 if kind in ("threshold", "regression") else random.choice([4, 6, 12])
    times = 100 * random.weibull(random.uniform(1, 4), 3 * size)
    if kind == "right-truncated":
        limit = np.quantile(times, 0.7)
        times = times[times < limit][:size]
        return lt.Lifetimes(times, times, truncated_above=limit)
    entry = np.quantile(times, 0.4) if kind == "left-truncated" else None
    times = times[times > (entry or 0)][:size]
    end = np.quantile(times, random.uniform(0.2 if kind == "censored" else 0.7, 1))
    return lt.Lifetimes.right_censored(np.minimum(times, end), times <= end, truncated_below=entry)


def fits(kind, seeds):
    """The fits that exist, of three families in turn."""
    found = []
    for seed in seeds:
        data = sample(seed, kind)
        family = ["weibull", "lognormal", "loglogistic"][seed % 3]
        try:
            if kind == "regression":
                columns = np.random.default_rng(seed).normal(size=(1 + seed % 4, len(data)))
                x = {f"x{index}": column for index, column in enumerate(columns)}
                found.append(lt.regress(data, x, family).at(**dict.fromkeys(x, 0.7)))
            else:
                found.append(lt.fit(data, family, "estimate" if kind == "threshold" else None))
        except lt.NoMaximumError:
            continue
    assert len(found) >= len(seeds) / 2
    return found


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lifetime_teach.LifetimeWarning")
@pytest.mark.parametrize(
    "kind", ["censored", "left-truncated", "right-truncated", "threshold", "regression"]
)
def test_it_agrees_with_every_built_in_quantity(kind):
    for fit in fits(kind, range(4 if kind == "threshold" else 8)):
        for name, *arguments in [
            ("quantile", 0.1),
            ("survival", 130),
            ("mean",),
            ("sd",),
            ("iqr",),
        ]:
            built_in = getattr(fit, name)(*arguments)
            general = fit.quantity(lambda model, n=name, a=arguments: getattr(model, n)(*a))
            assert general.interval() == pytest.approx(built_in.interval(), rel=1e-4, abs=1e-12)
            if built_in.se > 1e-9:
                assert general.se == pytest.approx(built_in.se, rel=1e-4)


FUNCTIONS = [
    lambda model: np.round(model.quantile(0.2)),
    lambda model: np.minimum(model.quantile(0.5), 3 * model.quantile(0.1)),
    lambda model: model.cdf(90) - model.cdf(60),
    lambda model: np.sin(4 * model.sigma) + np.arctan(model.mu - 4),
    lambda model: model.pdf(70),
]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["censored", "left-truncated", "right-truncated"])
def test_no_model_in_the_region_is_outside_the_interval_and_each_end_is_reached(kind):
    """ℓ is computed by formulas that share no code with the library."""
    for fit in fits(kind, range(10, 16)):
        random = np.random.default_rng(0)
        sigma = fit.model.sigma * np.exp(random.normal(0, 1, 20_000))
        mu = fit.model.mu + sigma * random.standard_t(2, len(sigma))
        with np.errstate(all="ignore"):
            inside = brute_force.logged_loglik(fit.data, fit.family, mu, sigma) > fit.loglik - DROP
        models = lt.Distribution(fit.family, mu[inside], sigma[inside])
        for function in FUNCTIONS:
            estimate = fit.quantity(function)
            interval = estimate.interval()
            values = function(models)
            slack = 1e-5 * np.ptp(np.quantile(values, [0.01, 0.99]))
            assert interval.lower - slack <= values.min()
            assert values.max() <= interval.upper + slack

            witnesses = estimate._profile._trace(special.ndtri(0.975), [-1, 1])
            for end, witness in zip(interval, witnesses, strict=True):
                if np.isfinite(end):
                    model = fit._model(witness.vector)
                    with np.errstate(all="ignore"):
                        loglik = brute_force.logged_loglik(
                            fit.data, fit.family, model.mu, model.sigma
                        )
                    assert loglik > fit.loglik - DROP - 1e-4
                    assert function(model) == pytest.approx(end, rel=1e-9, abs=100 * slack)


@pytest.mark.slow
@pytest.mark.parametrize("rows", [60, 8000])
def test_functions_of_many_coefficients(rows):
    random = np.random.default_rng(1)
    x = {f"x{index}": random.normal(size=rows) for index in range(6)}
    times = random.weibull(2, rows)
    model = lt.regress(lt.Lifetimes.right_censored(np.minimum(times, 1), times < 1), x, "weibull")
    slope = model.parameter("x1")
    ends = np.array(slope.interval())
    factor = model.quantity(lambda x1: np.exp(10 * x1))
    assert factor.interval() == pytest.approx(np.exp(10 * ends), rel=1e-5)
    assert factor.test(1).statistic == pytest.approx(slope.test(0).statistic, abs=1e-6)
    step = slope.se / 5
    assert model.quantity(lambda x1: np.round(x1 / step)).interval() == tuple(np.round(ends / step))
    inside = slope.value + slope.se
    assert model.quantity(lambda x1: 1 / (x1 - inside)).interval() == (-np.inf, np.inf)


@pytest.mark.slow
def test_a_function_of_three_parameters_that_a_student_wrote():
    rats = lt.datasets.pike_rats()

    def loglik(theta, alpha, gamma):
        u = (rats.time - gamma) / theta
        return (rats.failed * np.log(alpha / theta * u ** (alpha - 1)) - u**alpha).sum()

    own = lt.fit_likelihood(loglik, theta=200, alpha=2, gamma=0)
    b10 = own.quantity(lambda theta, alpha, gamma: gamma + theta * (-np.log(0.9)) ** (1 / alpha))
    built_in = lt.fit(rats, "weibull", "estimate").quantile(0.1)
    assert b10.interval() == pytest.approx(built_in.interval(), rel=1e-4)


@pytest.mark.slow
def test_a_ratio_is_not_followed_to_where_both_its_parts_underflow():
    fit = exact([0.8358, 0.8699, 0.895, 0.9599, 1.067, 1.186], "lognormal", truncated_below=0.8282)
    ratio = fit.quantity(lambda model: model.survival(1.1) / model.survival(0.9))
    with warnings.catch_warnings(action="ignore", category=lt.LifetimeWarning):
        interval = ratio.interval()
    assert interval == pytest.approx(fit.survival(1.1, given=0.9).interval(), rel=2e-3)

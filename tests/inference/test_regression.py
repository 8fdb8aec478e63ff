"""Figures are R survreg's; likelihood intervals are from a derivative-free profile."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
FLUID, MOTORETTES = lt.datasets.insulating_fluid(), lt.datasets.motorettes()
KV = {"log_kv": np.log(FLUID.labels())}
CELSIUS = MOTORETTES.labels()
ARRHENIUS = {"x": 11605 / (CELSIUS + 273.15)}


def figures(estimate):
    return (estimate.value, estimate.se, *estimate.interval("likelihood"))


def test_the_insulating_fluid_follows_an_inverse_power_law():
    model = lt.regress(FLUID.pooled(), KV, "weibull")
    assert model.loglik == pytest.approx(-300.817421, abs=1e-5)
    for estimate, expected in [
        (model.parameter("intercept"), (64.84722, 5.619759, 53.97917, 76.31578)),
        (model.parameter("log_kv"), (-17.72959, 1.606835, -21.00365, -14.61744)),
        (model.parameter("sigma"), (1.287739, 0.1133354, 1.091704, 1.542803)),
        (model.at(log_kv=2.9957).quantile(0.1), (6882.985, 6013.540, 1173.225, 38066.55)),
        (model.at(log_kv=2.9957).survival(34440), (0.6921967, 0.164953, 0.2900776, 0.9073579)),
    ]:
        assert figures(estimate) == pytest.approx(expected, rel=1e-4)
    assert model.parameter("log_kv").test(0).statistic == pytest.approx(77.67368)
    assert model.test_dropping("log_kv").statistic == pytest.approx(77.67368)
    assert "-17.7296" in repr(model)


@pytest.mark.parametrize(
    ("family", "loglik", "slope"),
    [
        ("lognormal", -148.537306, (0.8552226, 0.08662154, 0.6907869, 1.053998)),
        ("loglogistic", -147.03947, (0.8304871, 0.06689368, 0.7039252, 0.9874386)),
    ],
)
def test_the_motorettes_follow_arrhenius(family, loglik, slope):
    model = lt.regress(MOTORETTES.pooled(), ARRHENIUS, family)
    assert model.loglik == pytest.approx(loglik, abs=1e-5)
    assert figures(model.parameter("x")) == pytest.approx(slope, rel=1e-4)


def test_complete_normal_data_give_least_squares():
    random = np.random.default_rng(1)
    x = pd.DataFrame({"a": random.normal(1e6, 1, 30), "b": random.normal(0, 1e-5, 30)})
    y = 3 * (x.a - 1e6) + 2e5 * x.b + random.normal(size=30)
    model = lt.regress(lt.Lifetimes.right_censored(y, 1), x, "normal")
    design = np.c_[np.ones(30), x.a - 1e6, x.b]
    beta, (squares,), *_ = np.linalg.lstsq(design, y)
    assert [model.parameter(name).value for name in "ab"] == pytest.approx(beta[1:])
    assert model.parameter("sigma").value == pytest.approx(np.sqrt(squares / 30))
    assert model.residuals().time == pytest.approx((y - design @ beta) / np.sqrt(squares / 30))
    null = ((y - y.mean()) ** 2).sum()
    test = model.test_dropping()
    assert (test.statistic, test.df) == pytest.approx((30 * np.log(null / squares), 2))


@pytest.mark.parametrize("family", plain.FAMILIES)
def test_every_kind_of_row_reaches_the_maximum_that_scipy_finds(family):
    random, x = np.random.default_rng(3), np.tile([0.0, 0.5, 1.0], 14)
    truth = plain.frozen(family, 3 + x, 1.0 if family == "exponential" else 0.5)
    t = truth.ppf(random.uniform(0.1, 0.95, 42))
    kind, step = np.arange(42) % 4, truth.ppf(0.6) - truth.ppf(0.55)
    start = np.select([kind == 1, kind == 2], [t - step, -np.inf], t)
    end = np.where(kind == 3, np.inf, t)
    data = lt.Lifetimes(
        start, end, 1 + kind, truncated_below=truth.ppf(0.05), truncated_above=truth.ppf(0.99)
    )
    model = lt.regress(data, {"x": x}, family)
    free = [3, 1] if family == "exponential" else [3, 1, 0.5]
    best = plain.maximum(lambda a, b, *s: plain.loglik(data, family, a + b * x, *s), free)
    assert model.loglik == pytest.approx(best, abs=1e-6)


def test_groups_equal_a_regression_on_indicators():
    model = lt.regress(FLUID.pooled(), {"kv": pd.Categorical(FLUID.labels())}, "weibull")
    groups = lt.compare(FLUID, "weibull")
    assert model.loglik == pytest.approx(groups.common_scale_loglik)
    test, expected = model.test_dropping("kv"), groups.equal_locations()
    assert (test.statistic, test.df) == pytest.approx((expected.statistic, 6))


def test_text_is_compared_with_its_first_level():
    data = lt.Lifetimes.right_censored([1, 3, 5, 10, 30], [1, 1, 0, 1, 1])
    model = lt.regress(data, {"make": ["a", "a", "a", "b", "b"]}, "exponential")
    assert model.parameters == ("intercept", "make[b]")
    assert model.parameter("make[b]").value == pytest.approx(np.log(20 / 4.5))
    assert model.at(make="b").mean().value == pytest.approx(20)


def test_residuals_keep_their_censoring_and_fit_the_standard_model():
    data = MOTORETTES.pooled()
    residuals = lt.regress(data, ARRHENIUS, "weibull").residuals()
    assert residuals.failed.tolist() == data.failed.tolist()
    standard = lt.fit(residuals, "weibull").model
    assert (standard.mu, standard.sigma) == pytest.approx((0, 1), abs=1e-7)


@pytest.mark.parametrize(
    ("x", "error", "words"),
    [
        ({"cool": CELSIUS == 150}, lt.NoMaximumError, "'cool' goes to infinity"),
        ({"heat": [f"{c:g} C" for c in CELSIUS]}, lt.NoMaximumError, r"heat\[170 C\]"),
        ({"c": CELSIUS, "k": CELSIUS + 273}, lt.DataError, "'k' only repeats 'c'"),
        ({"c": np.ones(40)}, lt.DataError, "same in every row"),
        ({"c": CELSIUS[1:]}, lt.DataError, "40 rows"),
        ({"c": np.r_[np.nan, CELSIUS[1:]]}, lt.DataError, "c has no value"),
        ({"sigma": CELSIUS}, lt.DataError, "Rename"),
        (CELSIUS, TypeError, "by name"),
    ],
)
def test_bad_columns_are_named(x, error, words):
    with pytest.raises(error, match=words):
        lt.regress(MOTORETTES.pooled(), x, "weibull")


def test_a_group_without_failures_still_counts_in_the_model_with_one_sigma():
    groups = lt.compare(MOTORETTES, "lognormal")
    assert groups.common_scale_loglik == pytest.approx(-145.197659, abs=1e-4)
    test = groups.equal_locations()
    assert test.statistic == pytest.approx(45.33652, abs=1e-3)
    assert test.p_value == pytest.approx(stats.chi2.sf(test.statistic, 3))
    assert list(groups.refused) == ["150"]
    assert "Group '150': The likelihood has no maximum: no unit failed" in repr(groups)
    with pytest.raises(lt.NoMaximumError, match="Group '150'"):
        groups.location_difference("150", "170")


def small_truncated_sample(seed, columns):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(200, columns))
    times = np.exp(3 + 0.4 * x.sum(axis=1)) * rng.weibull(1.6, 200)
    limits = np.exp(rng.normal(3.2, 0.4, 200))
    seen = np.flatnonzero(times < limits)[:15]
    data = lt.Lifetimes(times[seen], times[seen], truncated_above=limits[seen])
    return data, pd.DataFrame(x[seen]).add_prefix("x")


def test_a_small_truncated_regression_finds_the_higher_of_two_maxima():
    data, x = small_truncated_sample(71, 3)

    def loglik(*parameters):
        intercept, *slopes, sigma = parameters
        return plain.loglik(data, "loglogistic", intercept + x.to_numpy() @ slopes, sigma)

    highest = plain.maximum(loglik, [6.5, 2.6, -5.8, -0.8, 0.45])
    assert highest > plain.maximum(loglik, [3, 0.4, 0.4, 0.4, 0.45]) + 1
    assert lt.regress(data, x, "loglogistic").loglik == pytest.approx(highest, abs=1e-5)


def test_a_small_truncated_regression_that_is_higher_far_away_has_no_maximum():
    with pytest.raises(lt.NoMaximumError, match="With truncation"):
        lt.regress(*small_truncated_sample(69, 1), "loglogistic")

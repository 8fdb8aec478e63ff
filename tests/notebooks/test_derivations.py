"""The formulas that lessons 1 to 9 ask for, against the lectures' numbers and scipy."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.classroom.checks.checking import questions_of

SEVEN = {"r": 5, "s": 23}
SHOCKS = lt.datasets.shock_absorbers()
RATS = lt.datasets.pike_rats()
RAT_UNITS = {"y": RATS.time, "delta": RATS.failed.astype(float), "r": 17}
UNITS = {"y": SHOCKS.time, "delta": SHOCKS.failed.astype(float), "r": 11}


def value(exercise, name, **symbols):
    (question,) = (one for one in questions_of(exercise) if one.name == name)
    return question.right(**symbols)


def slope(function, x):
    step = 1e-5 * abs(x)
    return (function(x + step) - function(x - step)) / (2 * step)


def shocks_loglik(model):
    return np.where(SHOCKS.failed, model.logpdf(SHOCKS.time), model.logsf(SHOCKS.time)).sum()


def test_the_distributions_of_lesson_1_are_those_of_scipy():
    exponential, weibull = stats.expon(scale=3), stats.weibull_min(1.7, scale=3)
    loglogistic = stats.fisk(1 / 0.4, scale=np.exp(0.9))
    first = {"t": 2, "p": 0.3, "theta": 3}
    second = first | {"alpha": 1.7}
    third = {"t": 2, "p": 0.3, "mu": 0.9, "sigma": 0.4}
    third["z"] = value("1.9", "limit", **third)
    for found, wanted in [
        (value("1.7", "reliability", **first), exponential.sf(2)),
        (value("1.7", "pdf", **first), exponential.pdf(2)),
        (value("1.7", "quantile", **first), exponential.ppf(0.3)),
        (value("1.8", "cumulative", **second), -weibull.logsf(2)),
        (value("1.8", "survival", **second), weibull.sf(2)),
        (value("1.8", "percentile", **second), weibull.ppf(0.3)),
        (value("1.9", "distribution", **third), loglogistic.cdf(2)),
        (value("1.9", "density", **third), loglogistic.pdf(2)),
        (value("1.9", "time", **third), loglogistic.ppf(0.3)),
    ]:
        assert found == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("exercise", "name", "symbols", "printed"),
    [
        ("2.8", "loglik", SEVEN | {"theta": 4.6}, "-12.630"),
        ("2.8", "estimate", SEVEN, "4.6"),
        ("2.9", "error", {"theta_hat": 4.6, "r": 5}, "2.05718"),
        ("2.10", "percentile", {"theta_hat": 4.6, "p": 0.25}, "1.32334"),
        ("2.10", "percentile_se", {"theta_hat": 4.6, "r": 5, "p": 0.25}, "0.591815"),
        ("3.7", "theta_upper", {"theta_hat": 4.6, "se": 2.05718}, "11.052"),
        ("3.8", "maximum", {"theta_hat": 4.6, "r": 5}, "-12.630"),
        ("3.8", "statistic", {"theta": 10, "theta_hat": 4.6, "r": 5}, "2.4"),
        ("4.8", "degrees", {"r": 15}, "30"),
        ("4.8", "lower_end", {"s": 23, "b": 20.483}, "2.2458"),
        ("4.8", "upper_end", {"s": 23, "a": 3.247}, "14.1669"),
        ("6.10", "best_theta", UNITS | {"alpha": 3.16047}, "27718.7"),
        ("9.8", "best_scale", RAT_UNITS | {"alpha": 2.71148, "gamma": 122.026}, "108.38"),
        ("9.8", "reduced_loglik", RAT_UNITS | {"alpha": 2.71148, "gamma": 122.026}, "-87.324"),
        ("9.9", "boundary_theta", RAT_UNITS | {"t1": 143}, "81.1"),
        ("9.9", "boundary_loglik", RAT_UNITS | {"theta": 81.1, "gamma": 143}, "-91.718"),
    ],
)
def test_a_formula_gives_the_number_on_the_slides(exercise, name, symbols, printed):
    decimals = len(printed.partition(".")[2])
    assert f"{value(exercise, name, **symbols):.{decimals}f}" == printed


def test_one_inspection_maximises_the_binomial_likelihood():
    def loglik(theta):
        return stats.binom.logpmf(12, 20, stats.expon.cdf(10, scale=theta))

    numbers = {"n": 20, "r": 12, "t": 10}
    best = optimize.minimize_scalar(lambda theta: -loglik(theta), bounds=(1, 100)).x
    assert value("5.7", "estimate", **numbers) == pytest.approx(best, rel=1e-5)
    assert value("5.7", "score", theta=7, **numbers) == pytest.approx(slope(loglik, 7))


def test_the_score_is_the_slope_of_the_lognormal_likelihood():
    def loglik(mu, sigma):
        return shocks_loglik(stats.lognorm(sigma, scale=np.exp(mu)))

    z = (np.log(SHOCKS.time) - 10) / 0.5
    failed, censored = value("6.11", "failed_first", z=z), value("6.11", "censored_first", z=z)
    symbols = {"z": z, "d": np.where(SHOCKS.failed, failed, censored), "sigma": 0.5, "r": 11}
    by_mu = slope(lambda mu: loglik(mu, 0.5), 10)
    by_sigma = slope(lambda sigma: loglik(10, sigma), 0.5)
    assert value("6.9", "score_mu", **symbols) == pytest.approx(by_mu)
    assert value("6.9", "score_sigma", **symbols) == pytest.approx(by_sigma)


@pytest.mark.parametrize("alpha", [1, 2.5, 5])
def test_the_weibull_profile_is_the_best_likelihood_for_that_shape(alpha):
    def negative(theta):
        return -shocks_loglik(stats.weibull_min(alpha, scale=theta))

    best = optimize.minimize_scalar(negative, bounds=(1e4, 1e5))
    assert value("6.10", "shape_profile", alpha=alpha, **UNITS) == pytest.approx(-best.fun)


def test_the_heights_on_probability_paper_are_the_quantiles_of_scipy():
    assert value("7.7", "weibull_height", p=0.3) == pytest.approx(stats.gumbel_l.ppf(0.3))
    assert value("7.7", "logistic_height", p=0.3) == pytest.approx(stats.logistic.ppf(0.3))


def test_the_delta_method_agrees_with_a_matrix_product():
    covariance = np.array([[0.04, 0.015], [0.015, 0.025]])
    entries = {"v11": 0.04, "v12": 0.015, "v22": 0.025}
    of_quantile = np.array([1, -1.645])
    of_z = np.array([slope(lambda mu: (2 - mu) / 0.8, 1), slope(lambda sigma: 1 / sigma, 0.8)])
    found = value("8.9", "quantile_variance", w=-1.645, **entries)
    assert found == pytest.approx(of_quantile @ covariance @ of_quantile)
    found = value("8.10", "z_variance", z=1 / 0.8, sigma=0.8, **entries)
    assert found == pytest.approx(of_z @ covariance @ of_z)


def test_the_mu_of_a_hypothesis_satisfies_it():
    mu = value("8.11", "reliability_mu", t=80, sigma=0.4, q=0.9)
    assert stats.fisk.sf(80, 1 / 0.4, scale=np.exp(mu)) == pytest.approx(0.9)


def test_a_quantile_without_its_threshold_is_told_to_add_it():
    assert "Add γ" in lt.check("9.1", 0.779, 649).remarks[1].message


def test_the_advice_on_the_variance_of_z_speaks_of_z():
    message = lt.check("8.7", 0.224, ...).remarks[0].message
    assert "divide the standard error by σ" in message
    assert "w²" not in message


def test_steps_after_a_wrong_likelihood_follow_from_it():
    remarks = lt.check("2.8", ..., "-n ln(theta) - s/theta", "-n/theta + s/theta^2", "s/n").remarks
    assert "in place of r" in remarks[1].message
    assert [remark.follows for remark in remarks[2:]] == [("loglik",), ("score",)]


def test_a_tilde_for_the_censored_units_is_not_blamed_on_a_sign():
    def loglik(theta, y, delta):
        return np.sum(delta * (-np.log(theta) - y / theta) + ~delta * (-y / theta))

    (remark,) = lt.check("2.3", loglik).remarks
    assert "`~`" in remark.message
    assert "wrong sign" not in remark.message


def test_an_inverse_whose_diagonal_was_not_swapped_is_named():
    first, second, third = lt.check("6.6", 0.24, 0.466, 0.273).remarks
    assert "diagonal entries change places" in first.message
    assert "diagonal entries change places" in second.message
    assert third.verdict == "right"

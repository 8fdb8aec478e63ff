"""Model-written attempts at the exercises, in a student's own formulas, and what they are told."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.classroom.checks.checking import questions_of

ln, exp = np.log, np.exp
rats, seven = lt.datasets.pike_rats(), lt.datasets.seven_components()
shocks, insulation = lt.datasets.shock_absorbers(), lt.datasets.insulation()
children = lt.datasets.aids_transfusion("child")
r, s = 5, 23.0


def loglik(theta):
    return -r * ln(theta) - s / theta


def fan_interval(fall):
    def above_cut(theta):
        return 12 * (ln(344440 / 12 / theta) + 1) - 344440 / theta + fall

    return [optimize.brentq(above_cut, 28703, far) for far in (1e3, 1e6)]


def rats_with(death=None, survivor=None):
    def total(mu, sigma):
        t, z = rats.time, (ln(rats.time) - mu) / sigma
        log_f = death(z, sigma, t) if death else z - exp(z) - ln(sigma * t)
        return np.where(rats.failed, log_f, survivor(z, sigma, t) if survivor else -exp(z)).sum()

    return total


def rats_without_brackets(mu, sigma):
    z = ln(rats.time) - mu / sigma
    return np.sum(rats.failed * (z - ln(sigma * rats.time)) - exp(z))


def shocks_loglik(mu, sigma):
    z = (ln(shocks.time) - mu) / sigma
    log_f = stats.norm.logpdf(z) - ln(sigma * shocks.time)
    return np.where(shocks.failed, log_f, stats.norm.logsf(z)).sum()


def valves(left=None, between=None, counts=(4, 6, 1, 9)):
    def total(theta):
        first = left(theta) if left else ln(1 - exp(-1 / theta))
        second = between(theta) if between else ln(exp(-1 / theta) - exp(-3 / theta))
        return np.dot(counts, [first, second, -ln(theta) - 2.2 / theta, -3 / theta])

    return total


def unguarded(theta, alpha, gamma):
    x = seven.time - gamma
    return np.sum(ln(alpha / theta**alpha * x[seven.failed] ** (alpha - 1))) - np.sum(
        (x / theta) ** alpha
    )


def children_with(seen):
    def total(theta, alpha):
        life = stats.weibull_min(alpha, scale=theta)
        return np.sum(life.logpdf(children.time) + seen(life, children.truncated_above))

    return total


def line_without_slope(intercept, slope):
    z = intercept + slope * ln(insulation.time)
    log_f = stats.logistic.logpdf(z) - ln(insulation.time)
    return np.where(insulation.failed, log_f, stats.logistic.logsf(z)).sum()


def parallel_with_every_sigma(d, mu2, sigma, t, failed, first):
    z = (ln(t) - mu2 - d * first) / sigma
    return np.sum(failed * z - ln(sigma) - exp(z))


def remark_on(exercise, name, answer):
    return next(one for one in questions_of(exercise) if one.name == name).judge(answer)


@pytest.mark.parametrize(
    ("exercise", "name", "answer"),
    [
        ("1.1", "lasts", 0.67),
        ("1.1", "lasts", 0.368 / 0.549),
        ("1.1", "lasts", 67),
        ("1.5", "helps", "no, because the hazard falls"),
        ("2.2", "pump_reliability", 0.833 * 0.8 * 0.75 * 0.5),
        (
            "2.3",
            "log_likelihood",
            lambda y, delta, theta: -sum(delta) * math.log(theta) - sum(y) / theta,
        ),
        ("2.5", "tenth_se", lt.fit(lt.datasets.generator_fans(), "exponential").quantile(0.1)),
        ("2.6", "verdict", "Far too high: no rat had died"),
        ("3.1", "valve_transformed", (1500 / 1.92, 1500 * 1.92)),
        ("3.3", "fan_mean", fan_interval(1.92)),
        ("3.3", "fan_reliability", (0.627, 0.861)),
        (
            "4.2",
            "exact_interval",
            lambda r, s, level: np.round(2 * s / np.flip(stats.chi2.interval(level, 2 * r)), 2),
        ),
        ("4.5", "best_plan", "Plan B"),
        ("4.5", "best_plan", "the second"),
        ("1.5", "helps", "It won't help"),
        ("2.6", "verdict", "34% is far too high"),
        ("3.5", "refuted", "The data do not refute it"),
        ("4.6", "risky_plan", "type I"),
        ("7.6", "suspect", "two causes of failure"),
        ("12.6", "rejected", "They cannot be rejected"),
        ("14.3", "line_passes", "rejected"),
        ("5.2", "valves_loglik", valves()),
        ("6.2", "rats_loglik", rats_with()),
        ("7.1", "relay_positions", [0.11, 0.30, 0.55]),
        ("8.1", "bearing_interval", (exp(5.68 - 1.96 * 0.241), exp(5.68 + 1.96 * 0.241))),
        ("8.1", "bearing_interval", (exp(5.21), exp(6.15))),
        ("8.1", "bearing_interval", (exp(5.21), exp(6.16))),
        ("8.4", "lognormal_interval", (0.7852, 0.9027)),
        ("8.5", "fragile", "t_0.9"),
        ("9.4", "threshold_interval", (-60.2, 22.5)),
        ("10.4", "fluid_runs_to", "the first failure"),
        ("10.5", "strengths_run_to", -np.inf),
        ("11.3", "children_loglik", children_with(lambda life, tau: -life.logcdf(tau))),
        ("12.1", "relay_z", -0.7 / 0.29),
    ],
)
def test_a_right_answer_is_accepted(exercise, name, answer):
    remark = remark_on(exercise, name, answer)
    assert remark.verdict == "right", remark


@pytest.mark.parametrize(
    ("exercise", "name", "answer", "words"),
    [
        ("1.1", "lasts", 0.667, "ratio of times"),
        ("2.2", "pump_reliability", 1 / 5, "left out the pump that was censored"),
        ("2.3", "log_likelihood", loglik, "You gave `loglik(theta)`"),
        ("2.3", "log_likelihood", lambda theta, y, delta: loglik(theta), "seven components only"),
        (
            "2.3",
            "log_likelihood",
            lambda theta, y, delta: -len(y) * ln(theta) - y.sum() / theta,
            "right-censored units are ln f",
        ),
        (
            "2.3",
            "log_likelihood",
            lambda theta, y, delta: -y[delta].size * ln(theta) - y.sum() / theta,
            "[0, 1, 1, 1, 0, 1, 1]",
        ),
        (
            "2.3",
            "log_likelihood",
            lambda theta, y, delta: np.sum(-ln(theta) - y[delta] / theta) - y[~delta].sum() / theta,
            "flags here are 1 and 0",
        ),
        (
            "2.3",
            "log_likelihood",
            lambda theta, y, delta: np.sum(-delta * ln(theta) - y / theta - (1 - delta) * y**2),
            "right-censored units are wrong",
        ),
        (
            "2.3",
            "log_likelihood",
            lambda theta, y, delta: -r * ln(theta) - y.sum() / theta,
            "never uses `delta`",
        ),
        ("3.1", "valve_standard", (1500 - 1.92 * 500, 1500 + 1.92 * 500), "1.92 in place of 1.96"),
        (
            "3.2",
            "lr_statistic",
            lambda theta0, r, s: 2 * (-r * ln(s / r) - r - loglik(theta0)),
            "calls `loglik`",
        ),
        ("3.3", "fan_mean", fan_interval(1.96), "cut ℓ 1.96"),
        ("3.3", "fan_mean", fan_interval(3.84), "3.84 in place of 1.92"),
        ("3.3", "fan_mean", 28703 * exp(np.array([-1.96, 1.96]) / 12**0.5), "Wald"),
        ("3.3", "fan_mean", fan_interval(1.92)[::-1], "swapped"),
        ("5.2", "valves_loglik", valves(counts=(1, 1, 1, 1)), "counted only once"),
        ("5.2", "valves_loglik", valves(counts=(4, 6, 1, 0)), "right-censored units are missing"),
        ("5.2", "valves_loglik", valves(counts=(4, 6, 1, 18)), "add up to 2 times"),
        (
            "5.2",
            "valves_loglik",
            valves(left=lambda theta: -1 / theta),
            "left-censored units are ln R",
        ),
        (
            "5.2",
            "valves_loglik",
            valves(between=lambda theta: 2 / theta),
            "difference of logarithms",
        ),
        (
            "5.2",
            "valves_loglik",
            valves(between=lambda theta: ln(exp(-3 / theta) - exp(-1 / theta))),
            "negative number",
        ),
        ("6.2", "rats_loglik", shocks_loglik, "Shock absorbers"),
        ("6.2", "rats_loglik", lambda mu, sigma: rats_with()(ln(mu), 1 / sigma), "took μ for θ"),
        ("6.2", "rats_loglik", lambda mu, sigma: rats_with()(mu, sigma) + 3, "constant"),
        ("6.2", "rats_loglik", rats_with(death=lambda z, sigma, t: z - exp(z)), "Jacobian"),
        (
            "6.2",
            "rats_loglik",
            rats_with(survivor=lambda z, sigma, t: exp(-exp(z))),
            "lack the logarithm",
        ),
        (
            "6.2",
            "rats_loglik",
            rats_with(survivor=lambda z, sigma, t: -z),
            "right-censored units are wrong",
        ),
        (
            "6.2",
            "rats_loglik",
            rats_with(death=lambda z, sigma, t: -z - ln(t)),
            "failures at known times are wrong",
        ),
        ("1.1", "lasts", 62, "percentage.) That is too low"),
        ("1.1", "lasts", 140, "between 0 and 1"),
        ("1.5", "helps", "It will help", "if the hazard rose"),
        ("1.5", "helps", "It will not hurt", "Answer with one of"),
        ("3.5", "refuted", "The data do refute it", "Compute W(2000)"),
        ("4.6", "risky_plan", "type II", "until it has three failures"),
        ("6.2", "rats_loglik", lambda mu, sigma: rats_with()(mu, sigma) / 19, "mean of the"),
        ("6.2", "rats_loglik", rats_without_brackets, "only μ is divided"),
        ("7.1", "relay_positions", [10.9, 29.7, 57.8], "Number 3 is too high"),
        ("7.6", "suspect", "threshold", "start steep"),
        ("14.3", "line_passes", "not rejected", "Compare W"),
        ("7.3", "line_loglik", line_without_slope, "lack the density's factor 1/σ"),
        ("8.4", "lognormal_interval", (0.79399, 0.9129), "answer for `loglogistic_interval`"),
        ("8.5", "weibull_parameters", (183.4, 2.331), "θ and α"),
        ("9.2", "seven_loglik", unguarded, "0.6 lies below the threshold"),
        (
            "11.3",
            "children_loglik",
            children_with(lambda life, tau: 0),
            "truncation terms are missing",
        ),
        (
            "11.3",
            "children_loglik",
            children_with(lambda life, tau: life.logcdf(tau)),
            "wrong sign",
        ),
        ("12.2", "parallel_loglik", parallel_with_every_sigma, "belongs to a density only"),
    ],
)
def test_a_wrong_answer_is_diagnosed(exercise, name, answer, words):
    remark = remark_on(exercise, name, answer)
    assert remark.verdict == "wrong"
    assert words in remark.message


def test_rounding_is_blamed_only_where_it_could_give_the_number():
    assert "round" not in repr(lt.check("2.2", 1 / 5))
    assert "round" not in repr(lt.check("1.1", 527, 0.667))
    assert "coarsely rounded" in repr(lt.check("1.1", 527, 0.7))


def test_a_ratio_of_times_fails_beside_a_right_answer():
    feedback = lt.check("1.1", 527, 0.667)
    assert [remark.verdict for remark in feedback.remarks] == ["right", "wrong"]


def test_a_whole_test_stands_for_its_statistic_and_its_p_value_with_a_remark():
    theta = lt.fit(lt.datasets.generator_fans(), "exponential").parameter("theta")
    test = theta.test(40_000 / ln(2))
    feedback = lt.check("3.4", test, test)
    assert feedback
    assert "`.statistic`" in feedback.remarks[0].message
    assert "`.p_value`" in feedback.remarks[1].message


@pytest.mark.parametrize("sign", [1, -1])
def test_z_may_have_either_sign(sign):
    assert remark_on("12.1", "relay_z", sign * 0.7 / 0.29).verdict == "right"


def test_a_function_that_returns_none_is_wrong_and_not_unanswered():
    def forgetful(theta, y, delta):
        -delta.sum() * ln(theta) - y.sum() / theta

    feedback = lt.check("2.3", forgetful)
    assert feedback.verdict == "wrong"
    assert "returns nothing" in repr(feedback)


@pytest.mark.slow
def test_the_key_of_8_6_agrees_with_a_simulation():
    truth = lt.Distribution("weibull", 0, 0.5)
    t = truth.quantile(0.1)
    result = lt.coverage(
        truth, 15, lambda fit: fit.survival(t), stop_after=5, seed=1, progress=False
    )
    assert lt.check("8.6", result.table["too_high"].idxmax())


@pytest.mark.parametrize("exercise", ["1.9", "2.8", "6.10", "16.2"])
def test_a_formula_can_be_pasted_back_from_its_own_print(exercise):
    formulas = [one for one in questions_of(exercise) if hasattr(one.right, "tex")]
    assert formulas
    for question in formulas:
        for text in (str(question.right), question.right.tex):
            assert question.judge(text).verdict == "right", text

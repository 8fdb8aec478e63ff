"""Practice problems worked as on paper, with four digits in each step and three in the answer."""

import numpy as np
import pytest
from numpy import exp
from numpy import log as ln

from lifetime_teach.classroom.checks.practice import Problem

from .test_practice import numbers, row, sentence

SIDES = np.array([-1, 1])
r3 = np.vectorize(lambda value: float(f"{value:.3g}"))
r4 = np.vectorize(lambda value: float(f"{value:.4g}"))


def weibull_figures(text):
    theta, alpha, t, percent = numbers(text)
    power = r4(r4(-ln(1 - percent / 100)) ** r4(1 / alpha))
    return exp(-r4(r4(t / theta) ** alpha)), theta * power


def used_unit(text):
    theta, sigma, age, more = numbers(text)
    before, after = r4(exp(-r4(r4(np.array([age, age + more]) / theta) ** (1 / sigma))))
    return after / before, ...


def lognormal_figures(text):
    mu, sigma, _, w = numbers(text)
    return exp(mu), exp(r4(mu + sigma**2 / 2)), exp(r4(mu + r4(sigma * w)))


def weakest_link(text):
    links, theta, alpha = numbers(text)
    scale = r4(theta / r4(links ** r4(1 / alpha)))
    return scale, scale * r4(0.693 ** r4(1 / alpha))


def exponential_fit(text):
    failures, censored = sentence(text, 0), sentence(text, 1)
    theta = r4(sum(failures + censored) / len(failures))
    return theta, theta / r4(len(failures) ** 0.5), exp(-r4(numbers(text)[-1] / theta))


def wald_intervals(text):
    _, s, r, _ = numbers(text)
    theta, root = s / r, r4(r**0.5)
    factor = r4(exp(r4(1.96 / root)))
    return theta + SIDES * r4(1.96 * r4(theta / root)), theta * factor**SIDES


def no_failure(text):
    n, stop, alpha, level, t = numbers(text)
    theta = r4(stop / r4(r4(r4(-ln(1 - level / 100)) / n) ** r4(1 / alpha)))
    return theta, exp(-r4(r4(t / theta) ** alpha))


def four_kinds(text):
    first, second, early, between, exact, working, theta = numbers(text)
    at_first, at_second = r4(exp(-r4(np.array([first, second]) / theta)))
    logs = r4([ln(1 - at_first), ln(at_first - at_second), -ln(theta), -exact / theta])
    return [logs @ [early, between, 1, 1] - r4(working * second / theta)]


def read_a_report(text):
    (alpha, se), (theta, _) = row(text, "Shape"), row(text, "Scale")
    return ln(theta), 1 / alpha, alpha * r4(exp(r4(1.96 * r4(se / alpha)))) ** SIDES, ...


def delta_method(text):
    mu, sigma, of_mu, of_sigma, between, _, w, _ = numbers(text)
    se = r4(r4(of_mu + r4(2 * w * between) + r4(r4(w**2) * of_sigma)) ** 0.5)
    return se, exp(r4(r4(mu + sigma * w) + SIDES * r4(1.96 * se)))


def reliability_interval(text):
    mu, sigma, t, se, _ = numbers(text)
    z = r4((r4(ln(t)) - mu) / sigma)
    return exp(-r4(exp(z))), exp(-r4(exp(r4(z - SIDES * r4(1.96 * se)))))


def two_groups(text):
    first, se_first, second, se_second, *_ = numbers(text)
    se = r4(r4(se_first**2 + se_second**2) ** 0.5)
    return (first - second) / se, exp(r4(first - second + SIDES * r4(1.96 * se))), ...


def regression_table(text):
    (intercept, _), (slope, se), (sigma, _) = (
        row(text, name) for name in ("intercept", "log_kv", "sigma")
    )
    use, test = numbers(text.split("```")[-1])[:2]
    mu = r4(intercept + slope * r4(ln(use)))
    factor = exp(r4(slope * r4(ln(r4(use / test)))))
    return factor, exp(r4(mu - 2.25 * sigma)), slope + SIDES * r4(1.96 * se)


KINDS = [
    *(weibull_figures, used_unit, lognormal_figures, weakest_link, exponential_fit),
    *(wald_intervals, no_failure, four_kinds, read_a_report, delta_method),
    *(reliability_interval, two_groups, regression_table),
]


@pytest.mark.slow
@pytest.mark.parametrize("solve", KINDS)
def test_working_as_the_problem_asks_passes(solve):
    refused = []
    for seed in range(100):
        problem = Problem(solve.__name__, seed)
        answers = [one if one is ... else r3(one) for one in solve(problem.text)]
        refused += [
            (seed, one) for one in problem.check(*answers).remarks if one.verdict == "wrong"
        ]
    assert refused == []

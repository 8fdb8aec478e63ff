"""The problems in several parts, derived again from their hazards alone.

Integrals, derivatives and maxima are found numerically here, with none of the keys' closed forms.
"""

import json
import re

import numpy as np
import pytest
from scipy import integrate, optimize

from lifetime_teach.classroom.checks.practice import Problem, kinds
from lifetime_teach.classroom.exercises import Choice, Formula
from tests.plain_likelihood import derivatives

from .test_practice import numbers, yes_if

SIDES = np.array([-1.96, 1.96])


def sample(text):
    pairs = re.findall(r"(\d+)(\+?)", re.search(r"censored time: (.*?)\.", text)[1])
    return np.array([float(t) for t, _ in pairs]), np.array([int(not plus) for _, plus in pairs])


def given(symbol, text):
    return float(re.search(re.escape(symbol) + r" = ([\d.]+)\$", text)[1])


def cumulative(hazard, t, start=0, jump=None):
    return integrate.quad(hazard, start, t, points=[jump] if jump and jump < t else None)[0]


def loglik_from(hazard, y, delta, **options):
    return delta @ np.log([hazard(t) for t in y]) - sum(cumulative(hazard, t, **options) for t in y)


def best(loglik):
    """Where a function of one positive parameter is greatest."""
    found = optimize.minimize_scalar(
        lambda u: -loglik(np.exp(u)), bounds=(-14, 6), options={"xatol": 1e-9}
    )
    return np.exp(found.x)


def information(loglik, x):
    return -derivatives(loglik, [x], np.array([x / 1000]))[1].item()


def power_hazard(text):
    (y, delta), claim = sample(text), given(r"\theta", text)
    k = int(re.search(r"h\(t\) = (\d)", text)[1])

    def hazard(theta):
        return lambda t: k * t ** (k - 1) / theta**k

    def loglik(theta):
        return loglik_from(hazard(theta), y, delta)

    theta = best(loglik)
    known, w = {"r": delta.sum(), "q": np.sum(y**k)}, 2 * (loglik(theta) - loglik(claim))
    return [
        [({"t": 3, "theta": 5}, cumulative(hazard(5), 3))],
        [(known | {"theta": x}, loglik(x)) for x in (5, 8, 13)],
        [(known, theta)],
        [(known | {"theta": 6}, information(loglik, 6))],
        *(theta, information(loglik, theta) ** -0.5, w, yes_if(w > 3.84)),
    ]


def pareto(text):
    (y, delta), c = sample(text), given("c", text)

    def loglik(shape):
        return loglik_from(lambda t: shape / t, y, delta, start=c)

    shape, known = best(loglik), {"r": delta.sum(), "q": np.log(y / c).sum()}
    ends = shape * np.exp(SIDES * information(loglik, shape) ** -0.5 / shape)
    return [
        [({"t": 7, "c": 2, "lambda": 3}, np.exp(-cumulative(lambda t: 3 / t, 7, start=2)))],
        [(known | {"lambda": x}, loglik(x)) for x in (1, 2, 5)],
        [(known, shape)],
        [(known | {"lambda": 2}, information(loglik, 2))],
        *(shape, ends, yes_if(ends[0] > 1)),
    ]


def piecewise_exponential(text):
    (y, delta), tau = sample(text), given(r"\tau", text)

    def hazard(first, second):
        return lambda t: first if t <= tau else second

    def loglik(first, second):
        return loglik_from(hazard(first, second), y, delta, jump=tau)

    s1, s2 = (sum(cumulative(hazard(*on), t, jump=tau) for t in y) for on in ((1, 0), (0, 1)))
    known = {"r1": delta @ (y <= tau), "r2": delta @ (y > tau), "s1": s1, "s2": s2}
    first = best(lambda x: loglik(x, 1))
    second = best(lambda x: loglik(first, x))
    common = best(lambda x: loglik(x, x))
    w = 2 * (loglik(first, second) - loglik(common, common))
    at_50 = cumulative(hazard(2, 3), 50, jump=tau)
    return [
        [({"lambda1": 2, "lambda2": 3, "tau": tau, "t": 50}, at_50)],
        [(known | {"lambda1": a, "lambda2": b}, loglik(a, b)) for a, b in ((1, 2), (3, 1), (2, 2))],
        [(known, first)],
        [(known, common)],
        *(s1, s2, w, yes_if(w > 3.84)),
    ]


def gompertz(text):
    (y, delta), b = sample(text), given("greatest at $b", text)

    def loglik(a, b):
        return loglik_from(lambda t: a * np.exp(b * t), y, delta)

    def profile(b):
        return loglik(best(lambda a: loglik(a, b)), b)

    assert profile(b) > max(profile(b - 0.011), profile(b + 0.011))
    known, w = {"y": y, "delta": delta, "r": delta.sum()}, 2 * (profile(b) - profile(0))
    return [
        [({"a": 2, "b": 0.3, "t": 4}, cumulative(lambda t: 2 * np.exp(0.3 * t), 4))],
        [(known | {"a": x, "b": z}, loglik(x, z)) for x, z in ((0.1, 0.2), (0.3, 0.1), (1, 0.05))],
        [(known | {"b": 0.15}, best(lambda a: loglik(a, 0.15)))],
        *(best(lambda a: loglik(a, b)), profile(b), w, yes_if(w > 3.84)),
    ]


def proportional_rates(text):
    r1, s1, r2, s2 = numbers(text.split("A study has")[1])[:4]

    def loglik(rate, c):
        fresh = r1 * loglik_from(lambda t: rate, [s1 / r1], np.ones(1))
        return fresh + r2 * loglik_from(lambda t: c * rate, [s2 / r2], np.ones(1))

    def in_logs(*logs):
        return loglik(*np.exp(logs))

    c = best(lambda c: loglik(best(lambda rate: loglik(rate, c)), c))
    estimate = np.log([best(lambda rate: loglik(rate, c)), c])
    variance = np.linalg.inv(-derivatives(in_logs, estimate, np.full(2, 1e-3))[1])[1, 1]
    known, ends = {"r1": r1, "r2": r2, "s1": s1, "s2": s2}, c * np.exp(SIDES * variance**0.5)
    points = ((0.01, 2), (0.02, 1), (0.005, 0.5))
    return [
        [(known | {"lambda": x, "c": z}, loglik(x, z)) for x, z in points],
        [(known, c)],
        [(known, variance)],
        *(c, ends, yes_if(not ends[0] < 1 < ends[1])),
    ]


def two_parameter_exponential(text):
    (y, delta), t = sample(text), float(re.search(r"R\((\d+)\)", text)[1])

    def loglik(theta, gamma):
        return loglik_from(lambda t: 1 / theta, y, delta, start=gamma)

    gamma = max(np.linspace(0, y[delta == 1].min(), 20), key=lambda gamma: loglik(30, gamma))
    theta = best(lambda theta: loglik(theta, gamma))
    known = {"n": len(y), "r": delta.sum(), "s": y.sum()}
    return [
        [(known | {"theta": x, "gamma": z}, loglik(x, z)) for x, z in ((20, 1), (30, 5), (9, 8))],
        [(known | {"theta": 20, "gamma": 3}, loglik(20, 3.5) - loglik(20, 2.5))],
        [(known | {"gamma": 4}, best(lambda theta: loglik(theta, 4)))],
        *(gamma, theta, np.exp(-cumulative(lambda _: 1 / theta, t, start=gamma)), "no"),
    ]


@pytest.mark.parametrize(
    "seeds", [range(1), pytest.param(range(1, 12), marks=pytest.mark.slow)], ids=["one", "many"]
)
@pytest.mark.parametrize("kind", [kind for kind, topic in kinds().items() if topic == "new_models"])
def test_the_key_agrees_with_an_independent_derivation(kind, seeds):
    for seed in seeds:
        problem = Problem(kind, seed)
        bold = re.findall(r"\*\*(.+?)\*\*", problem.solution)
        answers = []
        for question, expected in zip(
            problem.questions, globals()[kind](problem.text), strict=True
        ):
            where = (seed, question.name)
            json.dumps(question.table(), allow_nan=False)
            if isinstance(question, Formula):
                values = np.array([question.right(**point) for point, _ in expected])
                wanted = np.array([value for _, value in expected])
                if question.name == "loglik":  # up to a constant
                    values, wanted = np.diff(values), np.diff(wanted)
                assert values == pytest.approx(wanted, rel=1e-4), where
                answers.append(question.right.text)
            elif isinstance(question, Choice):
                assert question.right == expected and expected in bold, where
                answers.append(expected)
            else:
                assert question.right == pytest.approx(expected, rel=1e-4), where
                printed = np.array(numbers(" ".join(bold)))
                answers.append([printed[abs(printed - x).argmin()] for x in np.ravel(expected)])
            for mistake in question.mistakes:
                assert question.judge(mistake.answer).verdict == "wrong", (*where, mistake)
        assert problem.check(*answers), (seed, problem.check(*answers))


def test_one_wrong_log_likelihood_is_followed_to_the_conclusion():
    problem = Problem("pareto", 0)
    y, _ = sample(problem.text)
    wrong = len(y) / np.log(y / given("c", problem.text)).sum()
    feedback = problem.check("(c/t)^λ", "n ln λ - λq", "n/q", "n/λ²", wrong, ..., ...)
    assert [bool(remark.follows) for remark in feedback.remarks[1:4]] == [False, True, True]
    assert feedback.remarks[4].earned

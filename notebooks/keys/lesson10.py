"""Exercises of lesson 10: when thresholds fail."""

import warnings
from functools import partial

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Function, Mistake, Number, Question, mistakes

_OTHER_WAY = "Tabulate the profile with `lt.threshold_profile`, and see on which side it is higher."


def exercise_1() -> Question:
    alpha, change = 0.6, np.log(1e-12 / 1e-6)
    return Number(
        "rise",
        (alpha - 1) * change,
        Mistake(
            (alpha - 1) * change / np.log(10), "Use the natural logarithm, not that to base 10."
        ),
        Mistake(-alpha * change, "The density has d to the power α − 1, not α."),
        mistakes.shape_for_sigma((1 / alpha - 1) * change),
    )


def exercise_2() -> Question:
    data = lt.datasets.seven_components()

    def loglik(rows: lt.Lifetimes, mu: float, sigma: float, gamma: float) -> float:
        return float(lt.Likelihood(rows, "lognormal", gamma).loglik(mu, sigma))

    def rectangles(mu: float, sigma: float, gamma: float) -> float:
        return loglik(data, mu, sigma, gamma) + data.failures * np.log(0.1)

    approximation = (
        "That is the density approximation. A failure should contribute a difference of F."
    )
    return Function(
        "rounded_loglik",
        partial(loglik, data.rounded(0.1)),
        Mistake(partial(loglik, data), approximation),
        Mistake(rectangles, "f(t)·Δ is only the rectangle. Use the area: a difference of F."),
        Mistake(
            partial(loglik, data.rounded(0.2)),
            "Your intervals are twice too wide. Each reaches Δ/2 to either side of the time.",
        ),
        mistakes.dropped_censored(partial(loglik, data[data.failed].rounded(0.1))),
        at=[(1.2, 0.8, 0.0), (1.5, 0.6, -0.5), (0.9, 1.5, 0.7), (0.8, 2.0, 0.78)],
    )


def exercise_3() -> tuple[Question, ...]:
    a, s, sigma = 100, 12, -0.25
    model = lt.Distribution.gets("sev-gets", a, s, sigma)
    mirrored = lt.Distribution.gets("sev-gets", a, s, -sigma)
    sign = "Mind the sign of σ: it is negative here."
    return (
        Number("bound", model.threshold, Mistake(mirrored.threshold, sign), within=0.06),
        Number(
            "median",
            model.quantile(0.5),
            Mistake(
                a, "That is a. It is the median only if the median of U is 0, as for the normal."
            ),
            Mistake(mirrored.quantile(0.5), sign),
            Mistake(a + s * np.log(np.log(2)), "That is a + sU, which holds only for σ = 0."),
            within=0.06,
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()["34"]

    def alpha(width: float) -> float:
        with warnings.catch_warnings(action="ignore", category=lt.LifetimeWarning):
            return 1 / lt.fit(fluid.rounded(width), "weibull", threshold="estimate").model.sigma

    right = alpha(0.01)
    return (
        Choice("fluid_runs_to", "first failure", Mistake("minus infinity", _OTHER_WAY)),
        Number(
            "fluid_alpha",
            right,
            mistakes.shape_for_sigma(1 / right),
            Mistake(1, "That is the boundary solution, which fixes α. Use the correct likelihood."),
            Mistake(1 / lt.fit(fluid, "weibull").model.sigma, "That is the fit with no threshold."),
            Mistake(alpha(0.1), "That is for a width of 0.1. These times have two decimals."),
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    strengths = lt.Lifetimes.right_censored(
        [48, 66, 75, 81, 85, 88, 90, 92, 94, 95, 97, 98, 100, 101, 102, 104, 105, 107, 109, 112]
    )

    def sigma(family: str) -> float:
        return float(lt.fit(strengths, family).model.sigma)

    return (
        Choice("strengths_run_to", "minus infinity", Mistake("first failure", _OTHER_WAY)),
        Number(
            "strengths_sigma",
            sigma("sev-gets"),
            Mistake(sigma("normal-gets"), "That is the normal GETS, which extends the lognormal."),
            Mistake(sigma("weibull"), "That is the Weibull with no threshold."),
            Mistake(sigma("sev"), "That is the scale of the limit, SEV. Carry on through σ = 0."),
        ),
    )


def exercise_6() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake("yes", "There is an upper bound only if σ < 0. Can the data rule out σ = 0?"),
        why="Models with no upper bound fit these data as well.",
    )

"""Exercises of lesson 3: the 1.92 interval."""

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Question,
    mistakes,
)


def _theta(r: int, s: float) -> lt.Estimate:
    """θ̂ from r failures and a total time on test s, which is all that ℓ depends on."""
    return lt.fit(lt.Lifetimes.right_censored([s / r], count=r), "exponential").parameter("theta")


def _other_method(estimate: lt.Estimate, method: str) -> Mistake:
    return Mistake(estimate.interval(method), f"That is the {method} interval.")


def exercise_1() -> tuple[Question, ...]:
    n, r, s = 20, 9, 13_500
    theta = _theta(r, s)
    root_n = _theta(n, n * theta.value)
    return (
        Interval(
            "valve_standard",
            theta.interval("standard"),
            mistakes.n_for_r(root_n.interval("standard")),
            mistakes.censored_as_failures(_theta(n, s).interval("standard")),
            Mistake(
                (theta.value - theta.se, theta.value + theta.se),
                "That is one standard error on each side. A 95% interval needs 1.96 of them.",
            ),
        ),
        Interval(
            "valve_transformed",
            theta.interval("transformed"),
            mistakes.n_for_r(root_n.interval("transformed")),
            mistakes.censored_as_failures(_theta(n, s).interval("transformed")),
            _other_method(theta, "standard"),
        ),
    )


def exercise_2() -> Question:
    def statistic(theta0: float, r: int, s: float) -> float:
        return float(_theta(r, s).test(theta0).statistic)

    return Function(
        "lr_statistic",
        statistic,
        Mistake(
            lambda theta0, r, s: statistic(theta0, r, s) / 2,
            "That is the fall in ℓ, which we compare with 1.92. W is twice the fall.",
        ),
        Mistake(
            lambda theta0, r, s: r * (1 - theta0 * r / s) ** 2,
            "That is Wald's statistic, from the parabola. W uses the log-likelihood itself.",
        ),
        at=[(10.0, 5, 23.0), (900.0, 9, 13_500.0), (2.5, 40, 61.0)],
    )


def exercise_3() -> tuple[Question, ...]:
    fans = lt.datasets.generator_fans()
    fit, all_failed = lt.fit(fans, "exponential"), lt.fit(mistakes.all_failed(fans), "exponential")
    theta, reliability = fit.parameter("theta"), fit.survival(8000)
    return (
        Interval(
            "fan_mean",
            theta.interval(),
            mistakes.cut_at_3_84(theta.interval(level=mistakes.LEVEL_OF_3_84)),
            mistakes.censored_as_failures(all_failed.parameter("theta").interval()),
            _other_method(theta, "standard"),
            _other_method(theta, "transformed"),
        ),
        Interval(
            "fan_reliability",
            reliability.interval(),
            mistakes.cut_at_3_84(reliability.interval(level=mistakes.LEVEL_OF_3_84)),
            Mistake(
                1 - np.array(reliability.interval())[::-1],
                "That is the interval for F(8000), the chance of failing within the warranty.",
            ),
            _other_method(reliability, "standard"),
            _other_method(reliability, "transformed"),
            within=0.001,
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    median, claim = lt.fit(lt.datasets.generator_fans(), "exponential").quantile(0.5), 40_000
    test, as_mean = median.test(claim), median.test(claim * np.log(2))
    took_mean = f"It looks as if you tested θ = {claim:,}. The claim is about the median, θ ln 2."
    return (
        Number(
            "claim_w",
            test.statistic,
            Mistake(as_mean.statistic, took_mean),
            Mistake(test.statistic / 2, "That is the fall in ℓ. W is twice the fall."),
        ),
        Number(
            "claim_p",
            test.p_value,
            Mistake(as_mean.p_value, took_mean),
            Mistake(
                1 - test.p_value,
                "That is the area to the left of W. The p-value is the area to its right.",
            ),
            Mistake(
                lt.Test(test.statistic / 2, df=1).p_value,
                "It looks as if you looked up the fall in ℓ. It is W, twice the fall, that has "
                "the χ² distribution.",
            ),
            within=0.001,
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "refuted",
        "no",
        Mistake(
            "yes",
            "With three failures, how often does the standard interval lie wholly below the true "
            "θ? Compute W(2000) before you decide.",
        ),
        why="The data do not confirm the promise either: three failures decide very little.",
    )

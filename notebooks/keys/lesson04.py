"""Exercises of lesson 4: the exact interval."""

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Question,
    mistakes,
)

_HALF_THE_DEGREES = "It looks as if you used r degrees of freedom. Each failure brings two."
_ONE_TAIL = "It looks as if each tail got all of 1 − level. The two tails share it equally."


def _ends(s: float, df: int, tail: float) -> Array:
    return 2 * s / stats.chi2.ppf([1 - tail, tail], df)


def exercise_1() -> tuple[Question, ...]:
    n, times = 10, np.array([12, 31, 58, 90])
    r, wait = len(times), times[2] - times[1]
    return (
        Number(
            "relay_total",
            times.sum() + (n - r) * times[-1],
            mistakes.dropped_censored(times.sum()),
            Mistake(
                n * times[-1],
                "That has all ten relays running to the end. A relay adds no time after it fails.",
            ),
        ),
        Number(
            "third_spacing",
            (n - 2) * wait,
            Mistake(wait, "That is the wait alone. Multiply it by the number of relays running."),
            Mistake(n * wait, "Not all ten are running during that wait. Two have failed."),
            Mistake(
                (n - 3) * wait,
                "Count the relays again. The one that fails third is running during that wait.",
            ),
        ),
    )


def exercise_2() -> Question:
    return Function(
        "exact_interval",
        lambda r, s, level: _ends(s, 2 * r, (1 - level) / 2),
        Mistake(lambda r, s, level: _ends(s, r, (1 - level) / 2), _HALF_THE_DEGREES),
        Mistake(lambda r, s, level: _ends(s, 2 * r, 1 - level), _ONE_TAIL),
        Mistake(
            lambda r, s, level: _ends(s, 2 * r, (1 - level) / 2)[::-1],
            "The ends are swapped. Dividing by the larger quantile gives the lower end.",
        ),
        Mistake(
            lambda r, s, level: _ends(s / r, 2 * r, (1 - level) / 2),
            "It looks as if the numerator is 2θ̂. It is 2rθ̂, which is 2s.",
        ),
        Mistake(
            lambda r, s, level: _ends(s, 2 * r, 0.025),
            "That is always the 95% interval. Work out the two tails from `level`.",
        ),
        at=[(15, 950.88, 0.95), (4, 731.0, 0.9), (2, 3.5, 0.99)],
    )


def exercise_3() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()["30"]
    fit, s, r = lt.fit(fluid, "exponential"), fluid.time.sum(), fluid.failures
    theta = fit.parameter("theta")
    wrong = [
        (_ends(s, r, 0.05), _HALF_THE_DEGREES),
        (_ends(s, 2 * r, 0.1), _ONE_TAIL),
        (_ends(s, 2 * r, 0.025), "That is the 95% interval. We want 90%."),
        (np.array(theta.interval("likelihood", 0.9)), "That is the likelihood interval."),
    ]
    return (
        Interval("fluid_mean", theta.interval("exact", 0.9), *(Mistake(*pair) for pair in wrong)),
        Interval(
            "fluid_tenth",
            fit.quantile(0.1).interval("exact", 0.9),
            *(Mistake(-np.log(0.9) * ends, message) for ends, message in wrong),
            Mistake(
                fit.quantile(0.9).interval("exact", 0.9),
                "By that time 90% have broken down. With p = 0.1 the factor is −ln(1 − 0.1).",
            ),
        ),
    )


def exercise_4() -> Question:
    r = np.arange(1, 200)

    def fewest(df: Array, tail: float) -> int:
        return int(r[stats.chi2.ppf(1 - tail, df) <= 2 * stats.chi2.ppf(tail, df)][0])

    return Number(
        "failures_needed",
        fewest(2 * r, 0.025),
        Mistake(fewest(r, 0.025), _HALF_THE_DEGREES),
        Mistake(fewest(2 * r, 0.05), _ONE_TAIL),
        Mistake(fewest(2 * r, 0.025) - 1, "Nearly: with that many the ratio is still above 2."),
        Mistake(fewest(2 * r, 0.025) + 1, "Nearly: that many will do, but so will fewer."),
        within=0,
    )


def exercise_5() -> Question:
    return Choice(
        "best_plan",
        "B",
        Mistake("A", "The width depends on the failures, and plan A has the fewest."),
        Mistake(
            "C",
            "More units make the test shorter, but the width depends on the number of failures.",
        ),
        why="Now think about what speaks for each of the other two, and read the model answer.",
    )

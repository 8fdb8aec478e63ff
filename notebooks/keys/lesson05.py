"""Exercises of lesson 5: arbitrary censoring."""

from collections.abc import Callable
from typing import Any

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Numbers,
    Question,
    mistakes,
)


def _found_for_failed(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you took the time of the inspection for the time of failure. The unit "
        "failed at some time before it, so its factor is a probability, not a density.",
    )


def _forgot_start(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you used only the end of an interval. The unit still worked at the "
        "inspection before, so its factor is F(end) − F(start).",
    )


def _as_exact(data: lt.Lifetimes) -> lt.Lifetimes:
    return data.replace(start=np.where(data.failed, data.end, data.start))


def _as_left_censored(data: lt.Lifetimes) -> lt.Lifetimes:
    return data.replace(start=np.where(data.failed & ~data.exact, -np.inf, data.start))


def exercise_1() -> tuple[Question, ...]:
    seal = lt.Distribution("exponential", np.log(200))
    return (
        Number(
            "first",
            seal.cdf(50),
            _found_for_failed(seal.pdf(50)),
            Mistake(seal.survival(50), "That is the chance of being tight on day 50. It leaked."),
        ),
        Number(
            "second",
            seal.cdf(400) - seal.cdf(100),
            _found_for_failed(seal.pdf(400)),
            _forgot_start(seal.cdf(400)),
            Mistake(
                seal.cdf(400 - 100),
                "That is the chance of leaking by day 400, given a tight seal on day 100. "
                "Lasting until day 100 is part of what we saw, too.",
            ),
            Mistake(
                seal.survival(100) * seal.cdf(400),
                "That multiplies R(100) by F(400), as if they were two seals. One seal lies "
                "between the two times: take a difference.",
            ),
        ),
        Number("third", seal.survival(400), mistakes.censored_as_failures(seal.pdf(400))),
    )


def exercise_2() -> Question:
    valves = lt.Lifetimes([None, 1, 2.2, 3], [1, 3, 2.2, None], count=[4, 6, 1, 9])

    def loglik(data: lt.Lifetimes) -> Callable[[float], Any]:
        return lambda theta: lt.Likelihood(data, "exponential").loglik(np.log(theta))

    return Function(
        "valves_loglik",
        loglik(valves),
        _found_for_failed(loglik(_as_exact(valves))),
        _forgot_start(loglik(_as_left_censored(valves))),
        mistakes.dropped_censored(loglik(valves[valves.failed])),
        mistakes.censored_as_failures(loglik(mistakes.all_failed(valves))),
        Mistake(
            loglik(valves.replace(count=None)),
            "Each kind of valve is there once. Multiply each term by its number of valves.",
        ),
        Mistake(
            lambda theta: loglik(valves)(theta) + np.log(theta),
            "The valve that burst contributes a density, which also has the factor 1/θ.",
        ),
        at=[1.5, 4.0, 9.0],
    )


def exercise_3() -> tuple[Question, ...]:
    alarms = lt.Lifetimes([None, 2, 5, 10], [2, 5, 10, None], count=[11, 14, 13, 22])

    def estimate(data: lt.Lifetimes) -> lt.Estimate:
        return lt.fit(data, "exponential").parameter("theta")

    theta = estimate(alarms)
    wrong = {
        _found_for_failed: estimate(_as_exact(alarms)),
        _forgot_start: estimate(_as_left_censored(alarms)),
        mistakes.dropped_censored: estimate(alarms[alarms.failed]),
    }
    return (
        Number("alarm_theta", theta.value, *(name(one.value) for name, one in wrong.items())),
        Interval(
            "alarm_interval",
            theta.interval(),
            *(name(one.interval()) for name, one in wrong.items()),
            mistakes.cut_at_3_84(theta.interval(level=mistakes.LEVEL_OF_3_84)),
            Mistake(
                theta.interval("transformed"),
                'That is the transformed interval, which the report shows. Ask for "likelihood".',
            ),
        ),
    )


def exercise_4() -> Question:
    ages, corroded, seen = [1, 2, 3], np.array([2, 6, 9]), np.array([20, 15, 35])
    never = [None] * len(ages)
    bolts = lt.Lifetimes([*never, *ages], [*ages, *never], [*corroded, *(seen - corroded)])
    shares = corroded / seen
    return Numbers(
        "corroded",
        1 - lt.turnbull(bolts).survival(ages),
        Mistake(shares, "Those are the plain shares. They fall at age 3, and F cannot fall."),
        Mistake(
            [shares[0], *[shares[1:].mean()] * 2],
            "That averages two shares. More bolts were seen at age 3, so pool the bolts instead.",
        ),
        Mistake(
            np.maximum.accumulate(shares),
            "That keeps F from falling, but it ignores the 35 bolts of age 3. Pool the two ages.",
        ),
        _found_for_failed(1 - lt.kaplan_meier(_as_exact(bolts)).survival(ages)),
    )


def exercise_5() -> Question:
    return Choice(
        "plan",
        "B",
        Mistake(
            "A",
            "Frequent inspections add less than one expects. Work out how many watched sensors "
            "each plan is worth.",
        ),
        why="Ten more sensors bring more than the long intervals lose.",
    )

"""Exercises of lesson 13: your own data."""

import numpy as np

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Interval,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)


def exercise_1() -> Question:
    time = np.array([310, 455, 620, 800, 940, 1200])
    censored = np.array([0, 0, 1, 0, 0, 1])
    ones = "You counted the ones as failures, but under the heading `censored` a 1 is a survivor."
    return Number(
        "theta_hat",
        time.sum() / (1 - censored).sum(),
        mistakes.n_for_r(time.mean()),
        mistakes.dropped_censored(time[censored == 0].mean()),
        Mistake(time.sum() / censored.sum(), ones),
        Mistake(time[censored == 1].mean(), f"{ones} Also, the total time includes every valve."),
        Mistake(
            time @ (1 - censored) / 6,
            "You divided the hours of the failed valves by all six. Divide the hours of all six "
            "by the number that failed.",
        ),
        Mistake(time.sum(), "That is the total time on test. Divide it by the number of failures."),
        hint="The six valves ran for 4,325 hours in all.",
    )


def exercise_2() -> Question:
    time = np.array([1150, 1480, 1720, 2050, 2310, 2640, 2900, 3000, 3000, 3000])
    mode = np.array([1, 2, 1, 0, 2, 1, 2, 0, 0, 0])

    def bearings(failed: Array, unit: float = 1.0) -> lt.Lifetimes:
        return lt.Lifetimes.right_censored(time / unit, failed)

    right = bearings(mode != 0)

    def solve(data: lt.Lifetimes = right, family: str = "weibull", p: float = 0.1) -> dict:
        return {"b10": lt.fit(data, family).quantile(p).interval()}

    work = Working(
        solve,
        Mistake(
            {"data": bearings(mode == 1)}, "You counted only mode 1. Mode 2 is also a failure."
        ),
        Mistake(
            {"data": bearings(mode == 2)}, "You counted only mode 2. Mode 1 is also a failure."
        ),
        Mistake(
            {"data": bearings(mode != 0, 1000)},
            "Those bearings would last about one cycle. The comma separates the thousands.",
        ),
        Mistake({"p": 0.9}, "That is for the time at which 10% still work. B10 has p = 0.1."),
        Mistake({"p": 0.5}, "That is for the median. B10 has p = 0.1."),
        *mistakes.of_data(right),
        *mistakes.of_family("weibull"),
    )
    return work.ask(
        Interval,
        "b10",
        *mistakes.of_interval(lt.fit(right, "weibull").quantile(0.1)),
        hint="The table has six failures, the first at 1,150 cycles.",
    )


def exercise_3() -> Question:
    return Choice(
        "direction",
        "too short",
        Mistake("too long", "The pumps that are missing are those that have lasted longest."),
        Mistake(
            "about right", "Every row is right, but the rows are not a random sample of the pumps."
        ),
        aliases={
            "too short": ["short", "shorter", "too low", "too small", "underestimate"],
            "too long": ["long", "longer", "too high", "too large", "overestimate"],
            "about right": ["right", "ok"],
        },
        why="No program can see the rows that are missing from a file.",
    )


def exercise_4() -> tuple[Question, ...]:
    months = np.array([6, 12, 18, 24])
    inspected = np.array([40, 37, 28, 19])
    leaking = np.array([3, 7, 9, 8])
    taken_out = inspected - leaking - np.append(inspected[1:], 0)

    def median(start: Array, censored: Array) -> float:
        ends = np.append(months, np.full(4, np.inf))
        seals = lt.Lifetimes(np.append(start, months), ends, np.append(leaking, censored))
        return lt.fit(seals, "weibull").quantile(0.5).value

    each_once = "That counts each seal again at each inspection. There were only 40 seals."
    survivors = Number(
        "survivors",
        taken_out.sum(),
        Mistake((inspected - leaking).sum(), each_once),
        Mistake(
            taken_out[-1], "Those still worked at the end. Did any seal leave the test earlier?"
        ),
        Mistake(leaking.sum(), "That is the number that leaked."),
        Mistake(inspected[-1], "That many were inspected at 24 months, but some leaked."),
        hint="Every seal either leaked or is right-censored.",
    )
    return survivors, Number(
        "seal_median",
        median(months - 6, taken_out),
        Mistake(median(np.zeros(4), inspected - leaking), each_once),
        Mistake(
            median(months, taken_out),
            "That assumes that each leak began on the day of an inspection. We only know that "
            "it began between two inspections.",
        ),
        Mistake(
            median(months - 6, np.zeros(4)),
            "That leaves out the seals that never leaked, so it is too short.",
        ),
        *(
            Mistake(
                median(months - 6, np.array(censored)),
                f"That has {said}. Of the 30 seals that still worked at 12 months, only 28 were "
                "inspected again. So two are censored at 12 months.",
            )
            for censored, said in (
                ([0, 0, 0, 13], "all 13 censored at 24 months"),
                ([0, 0, 0, 11], "only the 11 survivors at the end"),
                ([0, 0, 2, 11], "two seals censored at 18 months"),
            )
        ),
        hint="The column `inspected` counts the seals that were still at risk.",
    )

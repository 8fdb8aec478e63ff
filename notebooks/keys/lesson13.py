"""Exercises of lesson 13: your own data."""

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Interval, Mistake, Number, Question, mistakes


def exercise_1() -> Question:
    time, censored = np.array([310, 455, 620, 800, 940, 1200]), np.array([0, 0, 1, 0, 0, 1])
    return Number(
        "theta_hat",
        time.sum() / (1 - censored).sum(),
        mistakes.n_for_r(time.mean()),
        mistakes.dropped_censored(time[censored == 0].mean()),
        Mistake(
            time.sum() / censored.sum(),
            "You counted the ones as failures, but under the heading `censored` a 1 is a survivor.",
        ),
    )


def exercise_2() -> Question:
    time = np.array([1150, 1480, 1720, 2050, 2310, 2640, 2900, 3000, 3000, 3000])
    mode = np.array([1, 2, 1, 0, 2, 1, 2, 0, 0, 0])

    def interval(
        failed: np.ndarray, unit: float = 1.0, method: str = "likelihood"
    ) -> tuple[float, float]:
        data = lt.Lifetimes.right_censored(time / unit, failed)
        return lt.fit(data, "weibull").quantile(0.1).interval(method)

    return Interval(
        "b10",
        interval(mode != 0),
        Mistake(interval(mode == 1), "You counted only mode 1 as failure. Mode 2 is one too."),
        Mistake(interval(mode == 2), "You counted only mode 2 as failure. Mode 1 is one too."),
        Mistake(
            interval(mode != 0, 1000),
            "Those bearings would last about one cycle. The comma stands between thousands.",
        ),
        mistakes.censored_as_failures(interval(mode >= 0)),
        Mistake(
            interval(mode != 0, method="transformed"),
            "The table is read rightly, but that is a Wald interval. Ask for the likelihood one.",
        ),
    )


def exercise_3() -> Question:
    return Choice(
        "direction",
        "too short",
        Mistake("too long", "The pumps that are missing are those that have lasted longest."),
        Mistake(
            "about right", "Every row is right, but the rows are not a fair sample of the pumps."
        ),
        why="No reader of files can see the rows that were never written.",
    )

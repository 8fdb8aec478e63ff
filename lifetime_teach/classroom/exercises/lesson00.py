"""The warm-up of lesson 0, which shows how a check answers."""

import lifetime_teach as lt

from . import Number, Question, mistakes


def exercise_1() -> Question:
    lamps = lt.Lifetimes.right_censored([200, 500, 800, 900, 900], [1, 1, 1, 0, 0])
    return Number(
        "mean_life",
        lamps.time.sum() / lamps.failures,
        mistakes.n_for_r(lamps.time.mean()),
        mistakes.dropped_censored(lamps.time[lamps.failed].mean()),
        why="That is longer than any lamp has burnt so far. Lesson 2 shows why it is right.",
    )

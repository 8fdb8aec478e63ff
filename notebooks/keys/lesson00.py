"""The warm-up of lesson 0, which shows how a check answers."""

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Mistake, Number, Question


def exercise_1() -> Question:
    lamps = lt.Lifetimes.right_censored([200, 500, 800, 900, 900], [1, 1, 1, 0, 0])
    return Number(
        "mean_life",
        lamps.time.sum() / lamps.failures,
        Mistake(
            lamps.time.mean(),
            "It looks as if you divided by the number of lamps. Only three of them have failed.",
        ),
        Mistake(
            lamps.time[lamps.failed].mean(),
            "It looks as if you left out the two lamps that still work. Their hours count too.",
        ),
        why="That is longer than any lamp has burnt so far. Lesson 2 shows why it is right.",
    )

"""The warm-up of lesson 0, which shows how a check answers."""

from lifetime_teach.classroom.exercises import Mistake, Number, Question


def exercise_1() -> Question:
    failed, burning = 200 + 500 + 800, 2 * 900
    left_out = "It looks as if you left out the two lamps that still work. Their hours count too."
    return Number(
        "mean_life",
        (failed + burning) / 3,
        Mistake(
            (failed + burning) / 5,
            "It looks as if you divided by the number of lamps. Only three of them have failed.",
        ),
        Mistake(failed / 3, left_out),
        Mistake(failed / 5, f"{left_out} And divide by the three failures, not by the five lamps."),
        Mistake(
            (failed + 900) / 3, "It looks as if you added 900 once. Two lamps have burnt so long."
        ),
        Mistake(
            (failed + 900) / 4, "Two lamps have burnt for 900 hours, and only three have failed."
        ),
        Mistake(
            (failed + burning) / 2, "You divided by the two that still work. Three have failed."
        ),
        Mistake(
            (failed + burning) / 4, "It looks as if you divided by four. Three lamps have failed."
        ),
        Mistake(failed + burning, "That is the total time. Now divide by the number of failures."),
        Mistake(
            failed + 900 + 900 / 3, "Only the last 900 was divided. Put brackets round the sum."
        ),
        Mistake(
            failed + burning / 3, "Only the last term was divided. Put brackets round the sum."
        ),
        why="That is longer than any lamp has burnt so far. Lesson 2 shows why it is right.",
        hint="Add up the hours of all five lamps first.",
    )

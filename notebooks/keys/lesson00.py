"""Exercises of lesson 0, which show how a check answers and how to type a formula."""

from lifetime_teach.classroom.exercises import Formula, Mistake, Number, Question


def exercise_1() -> Question:
    failed, working = 200 + 500 + 800, 2 * 900
    left_out = (
        "It looks as if you left out the two lamps that still work. "
        "Their hours are also part of the total time."
    )
    return Number(
        "mean_life",
        (failed + working) / 3,
        Mistake(
            (failed + working) / 5,
            "It looks as if you divided by the number of lamps. Only three of them have failed.",
        ),
        Mistake(failed / 3, left_out),
        Mistake(
            failed / 5, f"{left_out} Also, divide by the three failures, not by the five lamps."
        ),
        Mistake(
            (failed + 900) / 3,
            "It looks as if you added 900 only once. Two lamps have been on for 900 hours.",
        ),
        Mistake(
            (failed + 900) / 4,
            "It looks as if you counted four lamps. Two lamps have been on for 900 hours. Divide "
            "the total time by the three failures.",
        ),
        Mistake(
            (failed + working) / 2,
            "It looks as if you divided by the two lamps that still work. Three have failed.",
        ),
        Mistake(
            (failed + working) / 4, "It looks as if you divided by four. Three lamps have failed."
        ),
        Mistake(failed + working, "That is the total time. Now divide by the number of failures."),
        Mistake(
            failed + 900 + 900 / 3, "Only the last 900 was divided. Put brackets around the sum."
        ),
        Mistake(
            failed + working / 3, "Only the last term was divided. Put brackets around the sum."
        ),
        why="That is longer than any of the lamps has worked so far. Lesson 2 explains why.",
        hint="First add the hours of all five lamps.",
    )


def exercise_2() -> tuple[Question, ...]:
    return (
        Formula(
            "bell",
            "exp(-x^2/(2 sigma^2))",
            Mistake(
                "exp(-(x^2/2) sigma^2)",
                "Only the 2 is in your denominator. Put brackets around `2*sigma^2`.",
            ),
            Mistake(
                "exp(-x^2/(2 sigma)^2)",
                "Your formula also squares the 2. Put the exponent inside the brackets.",
            ),
            symbols="x sigma",
            hint="Start with `exp(-x^2/`, and put brackets around the denominator.",
        ),
        Formula(
            "average",
            "sum(ln(y))/n",
            Mistake("ln(sum(y)/n)", "That is the logarithm of the average. Put `ln` inside `sum`."),
            Mistake("ln(sum(y))/n", "That takes the logarithm of the sum. Put `ln` inside `sum`."),
            Mistake("sum(ln(y))", "That is the sum. Divide it by `n`."),
            symbols="y n",
            hint="Put the logarithm inside `sum( )`, and divide the result by `n`.",
        ),
    )

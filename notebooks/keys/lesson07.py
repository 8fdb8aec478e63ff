"""Exercises of lesson 7: probability plots."""

from collections.abc import Callable
from typing import Any

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Mistake,
    Number,
    Numbers,
    Question,
    mistakes,
)


def exercise_1() -> Question:
    relays = lt.Lifetimes.right_censored([12, 20, 31, 45, 52, 70], [1, 0, 1, 0, 1, 0])

    def positions(data: lt.Lifetimes, method: str = "median-rank") -> Any:
        return lt.plotting_positions(data, method)["probability"].to_numpy()

    as_if_complete = positions(mistakes.all_failed(relays))
    return Numbers(
        "relay_positions",
        positions(relays),
        mistakes.dropped_censored(positions(relays[relays.failed])),
        Mistake(
            as_if_complete[relays.failed],
            "It looks as if you used the places 1, 3 and 5 as ranks. That counts each censored "
            "relay as a failure, though it may have outlived the later ones.",
        ),
        Mistake(
            as_if_complete[: relays.failures],
            "It looks as if you used the ranks 1, 2 and 3. A censored relay may have failed "
            "before the next failure that we saw, so the rank must rise by more than 1.",
        ),
        Mistake(
            positions(relays) * (relays.units + 0.4) + 0.3,
            "Those are the ranks, and they are right. Now turn each into a position.",
        ),
        Mistake(
            positions(relays, "kaplan-meier"),
            "Those are the Kaplan–Meier positions. Use the adjusted ranks.",
        ),
    )


def exercise_2() -> tuple[Question, ...]:
    times, failed = np.array([300, 700]), np.array([0.1, 0.5])
    heights = np.log(-np.log1p(-failed))
    alpha, intercept = np.polyfit(np.log(times), heights, 1)
    return (
        Number(
            "line_alpha",
            alpha,
            mistakes.shape_for_sigma(1 / alpha),
            Mistake(
                np.polyfit(np.log(times), failed, 1)[0],
                "The axis is labelled in percent, but the height is ln(−ln(1 − F)).",
            ),
            Mistake(alpha * np.log(10), "Use the natural logarithm for the times too."),
        ),
        Number(
            "line_theta",
            np.exp(-intercept / alpha),
            mistakes.shape_for_sigma(times[1] * np.exp(-heights[1] * alpha)),
            Mistake(times[1], "That is the median. A Weibull's θ is where 63.2% have failed."),
        ),
    )


def exercise_3() -> Question:
    data = lt.datasets.insulation()

    def of_line(rows: lt.Lifetimes, family: str = "loglogistic") -> Callable[..., Any]:
        loglik = lt.Likelihood(rows, family).loglik
        return lambda intercept, slope: loglik(-intercept / slope, 1 / slope)

    right = of_line(data)
    return Function(
        "line_loglik",
        right,
        mistakes.censored_as_failures(of_line(mistakes.all_failed(data))),
        mistakes.dropped_censored(of_line(data[data.failed])),
        Mistake(of_line(data, "weibull"), "That is for Weibull paper. Use the logistic's ψ and Ψ."),
        Mistake(
            lambda intercept, slope: right(intercept, slope) - 2 * data.failures * np.log(slope),
            "It looks as if you took the slope for σ. It is 1/σ, so −ln σ is +ln(slope).",
        ),
        Mistake(
            lambda intercept, slope: right(intercept, slope) - data.failures * np.log(slope),
            "A failure's density has the factor 1/σ too, which is the slope.",
        ),
        at=[(-8.0, 2.1), (-5.0, 1.5), (-11.0, 3.0)],
    )


def exercise_4() -> tuple[Question, ...]:
    table = lt.compare_families(lt.datasets.generator_fans())
    aic, loglik = table["aic"], table["loglik"]
    best, highest = str(aic.idxmin()), str(loglik.idxmax())
    gain = loglik["lognormal"] - loglik[best]
    return (
        Choice(
            "preferred",
            best,
            Mistake(highest, "It has the highest ℓ. But AIC also charges 2 for each parameter."),
            Mistake(str(aic.idxmax()), "It has the largest AIC, and smaller is better."),
            Mistake("loglogistic", "Another family has a smaller AIC."),
        ),
        Number(
            "aic_gap",
            aic["lognormal"] - aic[best],
            Mistake(gain, "That is the difference in ℓ. AIC is −2ℓ + 2k."),
            Mistake(2 * gain, "That is the difference in 2ℓ. Add the charge for the parameters."),
            within=0.01,
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "can_give",
        "A",
        Mistake("B", "Far fewer than 90% of the fans were seen to fail. Compare the families."),
        Mistake(
            "both",
            "The families fit about equally well, but that does not make them agree beyond the "
            "data. Compare their 90% points.",
        ),
        Mistake(
            "neither",
            "That is too cautious. One of the two lies among the data, where the families agree.",
        ),
        why="The 10% point lies among the data, and the 90% point far beyond them.",
    )

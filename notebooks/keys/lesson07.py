"""Exercises of lesson 7: probability plots."""

from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    LogLikelihood,
    Mistake,
    Number,
    Numbers,
    Question,
    Working,
    mistakes,
)


def exercise_1() -> Question:
    ranks, places, first_three = np.array([1, 2.2, 3.8]), np.array([1, 3, 5]), np.array([1, 2, 3])
    relays = lt.Lifetimes.right_censored([12, 20, 31, 45, 52, 70], [1, 0, 1, 0, 1, 0])

    def position(rank: Array, n: int = 6) -> Array:
        return (rank - 0.3) / (n + 0.4)

    def ranked(top: int, extra: int) -> Array:
        """The ranks if a failure at place i adds (top − rank)/(6 − i + extra)."""
        found = [0.0]
        for place in places:
            found.append(found[-1] + (top - found[-1]) / (6 - place + extra))
        return np.array(found[1:])

    step = "A failure at place i adds (n + 1 − rank)/(n − i + 2) to the rank."
    formula = "The ranks are right, but the position is (rank − 0.3)/(n + 0.4), with n = 6."
    return Numbers(
        "relay_positions",
        position(ranks),
        mistakes.dropped_censored(position(first_three, 3)),
        Mistake(
            position(places),
            "It looks as if you used the places 1, 3 and 5 as ranks. That counts each censored "
            "relay as a failure, though it may have outlived the later ones.",
        ),
        Mistake(
            position(first_three),
            "It looks as if you used the ranks 1, 2 and 3. A censored relay may have failed "
            "before the next failure that we saw, so the rank must rise by more than 1.",
        ),
        Mistake(ranks, "Those are the ranks, and they are right. Now turn each into a position."),
        *(
            Mistake(values, formula)
            for values in (
                position(ranks, 3),
                position(ranks, 7),
                ranks / 6,
                ranks / 7,
                ranks / 6.4,
                (ranks - 0.5) / 6,
                (ranks - 0.3) / 6,
                (ranks - 0.3) / 5.6,
                (ranks + 0.3) / 6.4,
            )
        ),
        *(
            Mistake(position(ranked(*counts)), f"A count in the rank's step is out by one. {step}")
            for counts in ((7, 1), (7, 3), (6, 2), (6, 1))
        ),
        Mistake(position(np.diff(ranks, prepend=0)), "That uses the steps. Add them up to ranks."),
        Mistake(position(np.cumsum(7 / (8 - places))), f"The rank so far is missing. {step}"),
        *(
            Mistake(
                lt.plotting_positions(relays, method)["probability"].to_numpy(),
                f'Those are the `"{method}"` positions. Use the adjusted ranks.',
            )
            for method in ("kaplan-meier", "modified-kaplan-meier")
        ),
        probability=True,
        hint=step,
    )


def exercise_2() -> tuple[Question, ...]:
    times, failed = np.array([300, 700]), np.array([0.1, 0.5])
    heights = np.log(-np.log1p(-failed))

    def solve(x: Array = np.log(times), y: Array = heights) -> dict:  # noqa: B008
        slope, intercept = np.polyfit(x, y, 1)
        with np.errstate(over="ignore"):
            return {"line_alpha": slope, "line_theta": np.exp(-intercept / slope)}

    height = "On Weibull paper the height is ln(−ln(1 − F))."
    labels = "The percentages on the axis are only labels."
    work = Working(
        solve,
        Mistake({"y": failed}, f"{labels} {height}"),
        Mistake({"y": 100 * failed}, f"{labels} {height}"),
        Mistake({"y": np.log(failed)}, f"It looks as if your height is ln F. {height}"),
        Mistake({"y": np.exp(heights)}, f"The outer logarithm is missing. {height}"),
        Mistake({"y": np.log(-np.log(failed))}, f"It looks as if you used F for 1 − F. {height}"),
        Mistake({"y": stats.norm.ppf(failed)}, f"That is for lognormal paper. {height}"),
        Mistake({"y": stats.logistic.ppf(failed)}, f"That is for log-logistic paper. {height}"),
        Mistake({"x": np.log10(times)}, "Use the natural logarithm for the times too."),
        Mistake({"x": times}, "It looks as if the times are not logged. The line is in ln t."),
    )
    alpha, theta = work.values.values()
    intercept = "That comes from the intercept, which is −α ln θ. Divide by −α before you take exp."
    return (
        work.ask(
            Number,
            "line_alpha",
            mistakes.shape_for_sigma(1 / alpha),
            hint=f"{height} The slope against ln t is α.",
        ),
        work.ask(
            Number,
            "line_theta",
            *(mistakes.shape_for_sigma(value) for value in times * np.exp(-heights * alpha)),
            *(
                Mistake(value, "A sign is wrong: ln θ = ln t − height/α.")
                for value in times * np.exp(heights / alpha)
            ),
            Mistake(times[1], "That is the median. A Weibull's θ is where 63.2% have failed."),
            Mistake(
                times[1] / np.log(2), "The median is θ ln 2 only for α = 1. Bring in the shape."
            ),
            Mistake(np.log(theta), "That is μ = ln θ. Take `np.exp` of it."),
            *(Mistake(theta**power, intercept) for power in (alpha, -alpha)),
            Mistake(-alpha * np.log(theta), "That is the intercept, −α ln θ."),
            hint="θ is the time at which the height is 0.",
        ),
    )


def exercise_3() -> Question:
    data = lt.datasets.insulation()
    loglik = lt.Likelihood(data, "loglogistic").loglik
    line = "The line's height is z itself, so σ = 1/slope and μ = −intercept/slope."
    return LogLikelihood(
        "line_loglik",
        data,
        lambda intercept, slope: lt.Distribution("loglogistic", -intercept / slope, 1 / slope),
        Mistake(
            lambda intercept, slope: loglik(intercept, slope),
            f"It looks as if you took the intercept for μ, and the slope for σ. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(intercept, 1 / slope),
            f"It looks as if you took the intercept for μ. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(-intercept, 1 / slope),
            f"It looks as if you took minus the intercept for μ. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(intercept / slope, 1 / slope),
            f"It looks as if μ has the wrong sign. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(-intercept / slope, slope),
            f"It looks as if you took the slope for σ. {line}",
        ),
        at=[(-8.0, 2.1), (-5.0, 1.5), (-11.0, 3.0), (-3.0, 0.7)],
        hint=line,
    )


def exercise_4() -> tuple[Question, ...]:
    table = lt.compare_families(lt.datasets.generator_fans())
    aic, loglik = table["aic"], table["loglik"]
    best, highest = str(aic.idxmin()), str(loglik.idxmax())
    gain = loglik["lognormal"] - loglik[best]
    charge = "The lognormal has one parameter more, which adds 2."
    return (
        Choice(
            "preferred",
            best,
            Mistake(highest, "It has the highest ℓ. But AIC also charges 2 for each parameter."),
            Mistake(str(aic.idxmax()), "It has the largest AIC, and smaller is better."),
            Mistake("loglogistic", "Another family has a smaller AIC."),
            aliases={"exponential": ["exp", "expon"]},
        ),
        Number(
            "aic_gap",
            aic["lognormal"] - aic[best],
            *(Mistake(x, "That is the difference in ℓ. AIC is −2ℓ + 2k.") for x in (gain, -gain)),
            *(Mistake(2 * x, f"That is the difference in 2ℓ. {charge}") for x in (gain, -gain)),
            Mistake(2 - gain, "It looks as if ℓ is not doubled. AIC is −2ℓ + 2k."),
            Mistake(2 + 2 * gain, "It looks as if ℓ has the wrong sign. AIC is −2ℓ + 2k."),
            Mistake(0, "The lognormal does not have the smallest AIC. Take that one from its own."),
            Mistake(aic["lognormal"], "That is the lognormal's AIC. Take the smallest from it."),
            Mistake(aic[best], "That is the smallest AIC. Take it from the lognormal's."),
            *(
                Mistake(
                    aic[one] - aic[other], f"That is the AIC of the {one} less that of the {other}."
                )
                for one in aic.index
                for other in aic.index
                if one != other and {one, other} != {"lognormal", best}
            ),
            within=0.01,
            hint="`lt.compare_families` gives every AIC.",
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
        aliases={"both": ["A and B", "A, B"], "neither": ["none"]},
        why="The 10% point lies among the data, and the 90% point far beyond them.",
    )


def exercise_6() -> tuple[Question, ...]:
    ranks = np.arange(1, 17)
    positions = (ranks - 0.3) / 16.4

    def height(f: Any) -> Any:
        return np.log(-np.log(1 - f))

    return (
        Numbers(
            "heights",
            height(positions),
            Mistake(positions, "Those are the plotting positions. Put them on Weibull paper."),
            Mistake(stats.norm.ppf(positions), "Those are the heights on lognormal paper."),
            Mistake(stats.logistic.ppf(positions), "Those are the heights on log-logistic paper."),
            Mistake(
                height(1 - positions), "The height is ln(−ln R), and the positions estimate F."
            ),
            Mistake(
                height((ranks - 0.5) / 16), "Those use the middles of the steps, not median ranks."
            ),
            Mistake(
                height(ranks / 17), "Those use j/(n + 1). The median rank is (j − 0.3)/(n + 0.4)."
            ),
            within=0.01,
            hint="The first failure has the position 0.7/16.4.",
        ),
        Choice(
            "suspect",
            "two causes",
            Mistake(
                "a threshold", "A threshold makes the start steep. This start is the flat part."
            ),
            Mistake(
                "rounding", "Rounding stacks points in columns. No two of these times are equal."
            ),
            Mistake("a stray point", "The first point lies in line with the next four."),
            Mistake("nothing", "Compare the slope of the first five points with that of the rest."),
            aliases={"two causes": ["2 causes", "two batches", "a mix", "a mixture", "a knee"]},
            why="Two straight pieces meet in a knee.",
        ),
    )

"""Exercises of lesson 7: probability plots."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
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

    def ranked(last: int, extra: int) -> Array:
        """The ranks if a failure at place i adds (last − rank)/(6 − i + extra)."""
        found = [0.0]
        for place in places:
            found.append(found[-1] + (last - found[-1]) / (6 - place + extra))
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
            "relay as a failure, although it may have lasted longer than the later failures.",
        ),
        Mistake(
            position(first_three),
            "It looks as if you used the ranks 1, 2 and 3. A censored relay may have failed "
            "before the next failure that we saw, so the rank must increase by more than 1.",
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
            Mistake(
                position(ranked(*counts)),
                f"One of the counts in the increase of the rank is wrong by 1. {step}",
            )
            for counts in ((7, 1), (7, 3), (6, 2), (6, 1))
        ),
        Mistake(
            position(np.diff(ranks, prepend=0)),
            "It looks as if you used the increases as ranks. Add them to get the ranks.",
        ),
        Mistake(
            position(np.cumsum(7 / (8 - places))),
            f"It looks as if you did not subtract the previous rank. {step}",
        ),
        *(
            Mistake(
                lt.plotting_positions(relays, method)["probability"].to_numpy(),
                f'Those are the `"{method}"` positions. Use the median ranks.',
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
        Mistake(
            {"y": np.log(-np.log(failed))}, f"It looks as if you used F in place of 1 − F. {height}"
        ),
        Mistake({"y": stats.norm.ppf(failed)}, f"That is the result for lognormal paper. {height}"),
        Mistake(
            {"y": stats.logistic.ppf(failed)},
            f"That is the result for log-logistic paper. {height}",
        ),
        Mistake({"x": np.log10(times)}, "Use the natural logarithm for the times too."),
        Mistake(
            {"x": times},
            "It looks as if you did not take the logarithm of the times. The horizontal axis is "
            "ln t.",
        ),
    )
    alpha, theta = work.values.values()
    intercept = (
        "That comes from the intercept, which is −α ln θ. Divide it by −α before you apply exp."
    )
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
            Mistake(
                times[1],
                "That is the median. A Weibull's θ is the time by which 63.2% have failed.",
            ),
            Mistake(
                times[1] / np.log(2),
                "The median is θ ln 2 only for α = 1. For a Weibull, the formula also contains "
                "the shape.",
            ),
            Mistake(np.log(theta), "That is μ = ln θ. Apply exp to it."),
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
            f"It looks as if you used the intercept as μ, and the slope as σ. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(intercept, 1 / slope),
            f"It looks as if you used the intercept as μ. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(-intercept, 1 / slope),
            f"It looks as if you used minus the intercept as μ. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(intercept / slope, 1 / slope),
            f"It looks as if μ has the wrong sign. {line}",
        ),
        Mistake(
            lambda intercept, slope: loglik(-intercept / slope, slope),
            f"It looks as if you used the slope as σ. {line}",
        ),
        at=[(-8.0, 2.1), (-5.0, 1.5), (-11.0, 3.0), (-3.0, 0.7)],
        hint=line,
    )


def exercise_4() -> tuple[Question, ...]:
    table = lt.compare_families(lt.datasets.generator_fans())
    aic, loglik = table["aic"], table["loglik"]
    best, highest = str(aic.idxmin()), str(loglik.idxmax())
    gain = loglik["lognormal"] - loglik[best]
    charge = "The lognormal has one parameter more, which adds 2 to its AIC."
    return (
        Choice(
            "preferred",
            best,
            Mistake(highest, "It has the highest ℓ. But AIC also adds 2 for each parameter."),
            Mistake(str(aic.idxmax()), "It has the largest AIC, and smaller is better."),
            Mistake("loglogistic", "Another family has a smaller AIC."),
            aliases={"exponential": ["exp", "expon"]},
        ),
        Number(
            "aic_gap",
            aic["lognormal"] - aic[best],
            *(Mistake(x, "That is the difference in ℓ. AIC is −2ℓ + 2k.") for x in (gain, -gain)),
            *(Mistake(2 * x, f"That is the difference in 2ℓ. {charge}") for x in (gain, -gain)),
            Mistake(2 - gain, "It looks as if you did not multiply ℓ by 2. AIC is −2ℓ + 2k."),
            Mistake(2 + 2 * gain, "It looks as if ℓ has the wrong sign. AIC is −2ℓ + 2k."),
            Mistake(
                0,
                "The lognormal does not have the smallest AIC. Subtract the smallest AIC from "
                "the lognormal's.",
            ),
            Mistake(
                aic["lognormal"], "That is the lognormal's AIC. Subtract the smallest AIC from it."
            ),
            Mistake(aic[best], "That is the smallest AIC. Subtract it from the lognormal's."),
            *(
                Mistake(
                    aic[one] - aic[other],
                    f"That is the AIC of the {one} minus that of the {other}.",
                )
                for one in aic.index
                for other in aic.index
                if one != other and {one, other} != {"lognormal", best}
            ),
            within=0.01,
            hint="AIC is −2ℓ + 2k. The exponential has one parameter, and the others have two.",
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "can_give",
        "A",
        Mistake(
            "B",
            "Far fewer than 90% of the fans were seen to fail. So the 90% point depends on the "
            "family.",
        ),
        Mistake(
            "both",
            "The families fit about equally well, but that does not make them agree beyond the "
            "data. Is the 90% point within the range of the data?",
        ),
        Mistake(
            "neither",
            "That is too cautious. One of the two is within the range of the data, where the "
            "families agree.",
        ),
        aliases={"both": ["A and B", "A, B"], "neither": ["none"]},
        why="The 10% point is within the range of the data, and the 90% point is far beyond it.",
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
            Mistake(
                positions,
                "Those are the plotting positions. Now compute their heights on Weibull paper.",
            ),
            Mistake(stats.norm.ppf(positions), "Those are the heights on lognormal paper."),
            Mistake(stats.logistic.ppf(positions), "Those are the heights on log-logistic paper."),
            Mistake(
                height(1 - positions),
                "It looks as if you used F in place of R. The height is ln(−ln(1 − F)).",
            ),
            Mistake(
                height((ranks - 0.5) / 16),
                "It looks as if you used the middles of the steps. Use the median ranks.",
            ),
            Mistake(
                height(ranks / 17),
                "It looks as if you used j/(n + 1). The median rank is (j − 0.3)/(n + 0.4).",
            ),
            within=0.01,
            hint="The first failure has the position 0.7/16.4.",
        ),
        Choice(
            "suspect",
            "two causes",
            Mistake(
                "a threshold",
                "A threshold makes the start steep. Here the start is the flatter part.",
            ),
            Mistake(
                "rounding",
                "Rounding puts points in vertical columns. No two of these times are equal.",
            ),
            Mistake("a stray point", "The first point lies on the same line as the next four."),
            Mistake("nothing", "Compare the slope of the first five points with that of the rest."),
            aliases={"two causes": ["2 causes", "two batches", "a mix", "a mixture", "a knee"]},
            why="The plot has two straight pieces with different slopes.",
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="mu sigma p")
    line = "The height is (ln t − μ)/σ. Write it as a number times ln t, plus a constant."
    return (
        ask(
            "slope",
            "1/sigma",
            Mistake(
                "sigma",
                "That is the slope of ln t against the height. We plot the height against ln t.",
            ),
            hint=line,
        ),
        ask(
            "intercept",
            "-mu/sigma",
            Mistake("mu", "That is the value of ln t at height 0. We want the height at ln t = 0."),
            Mistake("-mu", "μ is also divided by σ."),
            hint=line,
        ),
        ask(
            "weibull_height",
            "ln(-ln(1 - p))",
            Mistake("-ln(1 - p)", "That equals exp(u). Take the logarithm once more."),
            Mistake("ln(-ln(p))", "It is 1 − p, and not p, that equals exp(−exp(u))."),
            Mistake("1 - exp(-exp(p))", "That is Ψ(p). We want the inverse: solve Ψ(u) = p for u."),
            hint="Solve 1 − exp(−exp(u)) = p for u. You need two logarithms, and a minus sign "
            "between them.",
        ),
        ask(
            "logistic_height",
            "ln(p/(1 - p))",
            Mistake("p/(1 - p)", "That equals exp(u). Take its logarithm."),
            Mistake(
                "ln((1 - p)/p)", "The fraction is upside down. The height must increase with p."
            ),
            Mistake("e^p/(1 + e^p)", "That is Ψ(p). We want the inverse: solve Ψ(u) = p for u."),
            hint="Solve exp(u)/(1 + exp(u)) = p for exp(u) first.",
        ),
    )

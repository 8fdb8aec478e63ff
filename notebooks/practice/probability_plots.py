"""Probability plots, and the choice of a family."""

from random import Random
from typing import Any

import numpy as np

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Choice,
    Mistake,
    Number,
    Numbers,
    mistakes,
)


@kind("Plotting positions", lesson=7)
def median_ranks(draw: Random) -> Task:
    n = draw.randint(6, 8)
    times = sorted(draw.sample(range(5, 99), n))
    places = draw.choice([[1, 3, 4], [1, 3, 5], [2, 3, 5], [1, 4, 6], [2, 4, 5], [1, 2, 5]])
    ranks, steps = [0.0], []
    for place in places:
        last = ranks[-1]
        ranks.append(last + (n + 1 - last) / (n - place + 2))
        steps.append(
            f"The failure at {times[place - 1]} has place {place}, and the rank {last} + "
            f"({n + 1} − {last})/({n} − {place} + 2) = {ranks[-1]}."
        )

    def positions(ranks: Any, n: int = n) -> Any:
        return (np.array(ranks) - 0.3) / (n + 0.4)

    right = positions(ranks[1:])
    marked = [str(time) if i in places else f"{time}+" for i, time in enumerate(times, start=1)]
    return Task(
        f"Lifetimes in hours, with + for a censored one: {', '.join(marked)}. Give the median-rank "
        "plotting positions of the three failures, as a list.",
        [
            Numbers(
                "positions",
                right,
                Mistake(positions(places), "That uses the places as ranks, as if all had failed."),
                Mistake(
                    positions([1, 2, 3]), "After a censored unit, the rank rises by more than 1."
                ),
                mistakes.dropped_censored(positions([1, 2, 3], 3)),
                Mistake(ranks[1:], "Those are the ranks. Now turn each into a position."),
                relative=0.01,
                probability=True,
            )
        ],
        [
            *steps,
            f"(rank − 0.3)/{n + 0.4} gives **{right[0]}**, **{right[1]}** and **{right[2]}**.",
        ],
    )


@kind("Reading Weibull paper", lesson=7)
def read_weibull_paper(draw: Random) -> Task:
    theta, alpha = 100 * draw.randint(1, 7), draw.choice([0.7, 0.8, 1.5, 2, 2.5, 3])
    percents = np.array([1, 2, 5, 10, 20, 30, 50, 63.2, 80, 90, 99])
    heights = np.log(-np.log(1 - percents / 100))
    times = theta * np.exp(heights / alpha)
    tenth, median = times[3], times[6]

    def drawing(axes: Any) -> None:
        axes.semilogx(times, heights, color="black")
        ticks = np.outer(10.0 ** np.arange(5), [1, 2, 5]).ravel()
        axes.set_xticks(ticks, [f"{tick:.0f}" for tick in ticks])
        axes.set_yticks(heights, [f"{percent:g}" for percent in percents])
        axes.tick_params(axis="x", which="minor", labelbottom=False)
        axes.set(xlabel="Time (hours)", ylabel="Percent failed", xlim=(times[2], times[-1] * 1.1))
        axes.set_ylim(heights[2], heights[-1] + 0.1)

    return Task(
        "The figure shows a fitted line on Weibull paper. Read off the scale θ, and work out the "
        "shape α from two points on the line.",
        [
            Number(
                "theta",
                theta,
                Mistake(median, "That is the median. θ is where 63.2% have failed."),
                relative=0.08,
            ),
            Number(
                "alpha",
                alpha,
                mistakes.shape_for_sigma(1 / alpha),
                Mistake(alpha * np.log(10), "Use the natural logarithm for the times too."),
                relative=0.1,
                hint="The height is ln(−ln(1 − F)), and α is its slope against ln t.",
            ),
        ],
        [
            f"The height ln(−ln(1 − F)) is 0 at 63.2%. The line is there at θ = **{theta}** hours.",
            f"At 10% the height is {heights[3]}, and the time is {tenth} hours.",
            f"The slope is α = {-heights[3]}/ln({theta}/{tenth}) = **{alpha}**.",
        ],
        drawing,
        "A straight line on Weibull paper, through "
        + "; ".join(f"{percents[i]:g}% at {times[i]} hours" for i in (3, 6, 7, 9)),
    )


@kind("Choosing by AIC", lesson=7)
def choose_by_aic(draw: Random) -> Task:
    base = -draw.randint(600, 1800) / 10
    gains = [0, *draw.sample([0.2, 0.4, 0.6, 0.7, 1.4, 1.8, 2.3], 2)]
    families, sizes = ["exponential", "weibull", "lognormal"], np.array([1, 2, 2])
    logliks = np.round(base + np.array(gains), 1)
    aic = np.round(2 * sizes - 2 * logliks, 1)
    best = int(np.argmin(aic))
    fits = table({"Family": families, "Highest ℓ": list(logliks)})
    worse = "Another has a smaller AIC. It is −2ℓ + 2k, and the exponential has k = 1."
    return Task(
        f"Three families were fitted to one sample.{fits}"
        "Which does AIC prefer, and what is its AIC, to one decimal?",
        [
            Choice(
                "family",
                families[best],
                *(Mistake(x, worse) for x in families if x != families[best]),
            ),
            Number(
                "aic",
                aic[best],
                Mistake(-2 * logliks[best], "That is −2ℓ. Add 2 for each parameter."),
                Mistake(aic[best] - sizes[best], "Each parameter adds 2, not 1."),
                Mistake(2 * sizes[best] + 2 * logliks[best], "ℓ has the wrong sign in −2ℓ + 2k."),
                *(
                    Mistake(x, f"That is the {name}'s. {worse}")
                    for name, x in zip(families, aic, strict=True)
                ),
                within=0.06,
            ),
        ],
        [
            *(
                f"{name.capitalize()}: k = {k}, so AIC = 2 × {-loglik} + {2 * k} = {value}."
                for name, k, loglik, value in zip(families, sizes, logliks, aic, strict=True)
            ),
            f"The smallest AIC is best: **{families[best]}**, with **{aic[best]}**.",
        ],
    )

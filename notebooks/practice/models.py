"""Numbers from a given model."""

from random import Random

import numpy as np
from scipy import stats

from lifetime_teach.classroom.checks.practice import Task, kind
from lifetime_teach.classroom.exercises import (
    Choice,
    Mistake,
    Number,
    Working,
    mistakes,
)


@kind("Numbers from a Weibull", lesson=1)
def weibull_figures(draw: Random) -> Task:
    theta, alpha = 100 * draw.randint(6, 40), draw.choice([1.5, 2.5, 3, 4])
    t, p = round(theta * draw.uniform(0.5, 0.85), -1), draw.choice([0.05, 0.1, 0.2])

    def solve(alpha: float = alpha, p: float = p) -> dict:
        return {
            "reliability": np.exp(-((t / theta) ** alpha)),
            "quantile": theta * (-np.log(1 - p)) ** (1 / alpha),
        }

    work = Working(
        solve,
        mistakes.shape_for_sigma({"alpha": 1 / alpha}),
        Mistake({"alpha": 1}, "That is the exponential's answer. Use the shape α too."),
        Mistake({"p": 1 - p}, f"By that time {p:.0%} still work. Solve F(t) = {p}."),
    )
    reliability, quantile = work.values.values()
    exponent = (t / theta) ** alpha
    return Task(
        f"A bearing's life is Weibull with scale {theta} hours and shape {alpha}. Find the "
        f"probability that it lasts {t} hours, and the time by which {p:.0%} of such bearings have "
        "failed.",
        [
            work.ask(
                Number,
                "reliability",
                Mistake(exponent, "That is (t/θ)^α. R(t) is exp(−(t/θ)^α)."),
                Mistake(np.exp(-alpha * t / theta), "α is a power of t/θ, not a factor."),
                probability=True,
            ),
            work.ask(Number, "quantile", relative=0.01),
        ],
        [
            f"R(t) = exp(−(t/θ)^α) = exp(−({t}/{theta})^{alpha}) = exp(−{exponent}) = "
            f"**{reliability}**.",
            f"F(t) = {p} means that (t/θ)^α = −ln {1 - p} = {-np.log(1 - p)}.",
            f"So t = {theta} × {-np.log(1 - p)}^(1/{alpha}) = **{quantile}** hours.",
        ],
    )


@kind("A used unit", lesson=1)
def used_unit(draw: Random) -> Task:
    theta, sigma = draw.randint(8, 20), draw.choice([0.4, 0.5, 1.25, 2])
    age, more = draw.randint(4, 7), draw.randint(2, 3)
    before, after = ((t / theta) ** (1 / sigma) for t in (age, age + more))
    hazard, other = ("rises", "falls") if sigma < 1 else ("falls", "rises")
    by_shape = "The hazard rises if α = 1/σ is above 1, and falls if it is below."
    return Task(
        f"A pump's life is Weibull with θ = {theta} years and σ = {sigma}. One has worked for "
        f"{age} "
        f'years. Find the probability that it lasts {more} more. Say whether its hazard `"rises"`, '
        '`"falls"` or is `"constant"`.',
        [
            Number(
                "lasts",
                np.exp(before - after),
                Mistake(
                    np.exp(-after), "That is for a new pump to reach that age. Divide by R(age)."
                ),
                Mistake(
                    np.exp(-((more / theta) ** (1 / sigma))),
                    "That is for a new pump. The age matters, unless the model is exponential.",
                ),
                Mistake(
                    np.exp(-before) - np.exp(-after), "That is a difference of R. Take the ratio."
                ),
                mistakes.shape_for_sigma(
                    np.exp((age / theta) ** sigma - ((age + more) / theta) ** sigma)
                ),
                relative=0.01,
                probability=True,
            ),
            Choice("hazard", hazard, Mistake(other, by_shape), Mistake("constant", by_shape)),
        ],
        [
            f"The shape is α = 1/{sigma} = {1 / sigma}, so the hazard **{hazard}**.",
            f"R({age}) = exp(−({age}/{theta})^{1 / sigma}) = {np.exp(-before)}, and likewise "
            f"R({age + more}) = {np.exp(-after)}.",
            f"The probability is R({age + more})/R({age}) = **{np.exp(before - after)}**.",
        ],
    )


@kind("Numbers from a lognormal", lesson=1)
def lognormal_figures(draw: Random) -> Task:
    mu, sigma = draw.randint(30, 70) / 10, draw.choice([0.4, 0.5, 0.6, 0.7, 0.8, 1.2])
    p = draw.choice([0.01, 0.05, 0.1])
    w = round(stats.norm.ppf(p), 3)
    median, mean, quantile = np.exp([mu, mu + sigma**2 / 2, mu + sigma * w])
    return Task(
        f"A cable's life in days is lognormal with μ = {mu} and σ = {sigma}. Find its median, its "
        f"mean, and the time by which {p:.0%} have failed. The standard normal's quantile is {w}.",
        [
            Number("median", median, relative=0.01),
            Number(
                "mean",
                mean,
                Mistake(np.exp(mu + sigma / 2), "σ is not squared. The mean is exp(μ + σ²/2)."),
                Mistake(np.exp(mu + sigma**2), "σ² is not halved. The mean is exp(μ + σ²/2)."),
                relative=0.01,
            ),
            Number(
                "quantile",
                quantile,
                Mistake(
                    np.exp(mu - sigma * w), f"By that time {p:.0%} still work. Keep the sign of w."
                ),
                Mistake(np.exp(mu + sigma**2 * w), "That uses σ² in place of σ: ln t = μ + σw."),
                relative=0.01,
            ),
        ],
        [
            f"The median of ln T is μ, so that of T is exp({mu}) = **{median}** days.",
            f"The mean is exp(μ + σ²/2) = exp({mu} + {sigma**2 / 2}) = **{mean}** days.",
            f"ln t = μ + σw = {mu} − {sigma} × {-w} = {mu + sigma * w}, "
            f"so t = **{quantile}** days.",
        ],
    )


@kind("The weakest link", lesson=1)
def weakest_link(draw: Random) -> Task:
    links, theta, alpha = draw.randint(5, 40), 10 * draw.randint(4, 30), draw.choice([1.5, 2, 3, 4])

    def solve(power: float = -1 / alpha) -> dict:
        scale = theta * links**power
        return {"scale": scale, "median": scale * np.log(2) ** (1 / alpha)}

    work = Working(
        solve,
        Mistake(
            {"power": -1}, "Dividing the scale by the number of links is right only for α = 1."
        ),
        Mistake(
            {"power": 1 / alpha}, "A chain cannot last longer than its links. Divide by n^(1/α)."
        ),
        Mistake({"power": 0}, "That is for one link. The chain fails sooner."),
        mistakes.shape_for_sigma({"power": -alpha}),
    )
    scale, median = work.values.values()
    no_shape = Mistake(
        scale * np.log(2), "θ ln 2 is the exponential's median. Use the shape α too."
    )
    return Task(
        f"A chain has {links} independent links, each Weibull with scale {theta} months and shape "
        f"{alpha}. It fails when any link fails. Find the scale and the median of the chain's "
        "life.",
        [
            work.ask(Number, "scale", relative=0.01),
            work.ask(Number, "median", no_shape, relative=0.01),
        ],
        [
            f"All the links must survive, so R(t) = exp(−{links}(t/{theta})^{alpha}).",
            f"That is a Weibull of the same shape, with the scale {theta}/{links}^(1/{alpha}) = "
            f"**{scale}** months.",
            f"Its median is {scale} × (ln 2)^(1/{alpha}) = **{median}** months.",
        ],
    )

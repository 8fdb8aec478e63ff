"""Log-location-scale models: information, reports, profiles and the delta method."""

from random import Random
from typing import Any

import numpy as np
from scipy import stats

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Choice,
    Interval,
    Mistake,
    Number,
    Numbers,
    Working,
    mistakes,
)

_SIDES = np.array([-1.96, 1.96])


@kind("Standard errors from the information", lesson=6)
def information_matrix(draw: Random) -> Task:
    a, c = draw.sample(range(40, 130, 10), 2)
    b = draw.choice([-1, 1]) * round(draw.uniform(0.4, 0.7) * (a * c) ** 0.5)
    determinant = a * c - b**2
    right = np.sqrt(np.array([c, a]) / determinant)
    matrix = table({"": ["μ", "σ"], "μ": [a, b], "σ": [b, c]})
    return Task(
        f"A lognormal fit has this observed information matrix.{matrix}Find the standard errors of "
        "μ̂ and σ̂, as a pair, and the covariance of the two.",
        [
            Numbers(
                "errors",
                right,
                Mistake(
                    np.array([a, c]) ** -0.5,
                    "That inverts each entry alone, as if the other parameter were known. Invert "
                    "the matrix.",
                ),
                Mistake(np.sqrt([a, c]), "Those are roots of the information. Invert it first."),
                Mistake(right**2, "Those are the variances. Take their square roots."),
                Mistake(np.sqrt(np.array([c, a]) / (a * c + b**2)), "The determinant is ac − b²."),
                relative=0.01,
            ),
            Number(
                "covariance",
                -b / determinant,
                Mistake(1 / b, "That inverts one entry alone. Invert the matrix."),
                relative=0.01,
            ),
        ],
        [
            f"The covariance matrix is the inverse. The determinant is {a} × {c} − {abs(b)}² = "
            f"{determinant}.",
            f"Var(μ̂) = {c}/{determinant}, and Var(σ̂) = {a}/{determinant}. Their roots are "
            f"**{right[0]}** and **{right[1]}**.",
            f"The other entry changes sign: Cov(μ̂, σ̂) = {-b}/{determinant} = "
            f"**{-b / determinant}**.",
        ],
    )


@kind("Reading a Weibull report", lesson=6)
def read_a_report(draw: Random) -> Task:
    while True:
        r, alpha = draw.randint(8, 40), draw.randint(60, 260) / 100
        se = round(0.85 * alpha / r**0.5, 3)
        if abs(abs(np.log(alpha)) * alpha / se - 1.96) > 0.3 and abs(alpha - 1) > 0.15:
            break
    theta, spread = 10 * draw.randint(50, 900), se / alpha
    ends = alpha * np.exp(_SIDES * spread)
    inside, other = ("yes", "no") if ends[0] < 1 < ends[1] else ("no", "yes")
    report = (
        "```text\nDistribution: Weibull\n\nParameter   Estimate   Standard error\n"
        f"Shape       {alpha:8.2f}   {se:14.3f}\n"
        f"Scale       {theta:8}   {theta / alpha / r**0.5:14.0f}\n```"
    )
    return Task(
        f"A program prints this.\n\n{report}\n\nGive μ̂ (to two decimals) and σ̂, and the 95% "
        "transformed interval for the shape. By that interval, could the lifetimes be exponential, "
        '`"yes"` or `"no"`?',
        [
            Number("mu", np.log(theta), Mistake(theta, "That is θ. μ is ln θ."), within=0.01),
            Number(
                "sigma",
                1 / alpha,
                mistakes.shape_for_sigma(alpha),
                Mistake(theta, "A Weibull's Scale is θ. σ is 1 divided by the shape."),
            ),
            Interval(
                "shape_interval",
                ends,
                Mistake(
                    alpha + _SIDES * se,
                    "That is the standard interval. Make it for ln α, and take exp.",
                ),
                Mistake(alpha * np.exp(_SIDES * se), "The SE of ln α̂ is SE(α̂)/α̂, not SE(α̂)."),
                *mistakes.of_wald(np.log(alpha), spread, np.exp),
                relative=0.01,
            ),
            Choice(
                "exponential", inside, Mistake(other, "The exponential has α = 1. Is 1 inside?")
            ),
        ],
        [
            f"μ̂ = ln {theta} = **{np.log(theta)}**, and σ̂ = 1/{alpha} = **{1 / alpha}**.",
            f"ln α̂ has the SE {se}/{alpha} = {spread}.",
            f"Divide and multiply {alpha} by exp(1.96 × {spread}): **{ends[0]}** to **{ends[1]}**.",
            f"The exponential has α = 1, which lies {'inside' if inside == 'yes' else 'outside'}: "
            f"**{inside}**.",
        ],
    )


@kind("Slice or profile?", lesson=6)
def slice_or_profile(draw: Random) -> Task:
    mu, se, rho = (
        draw.randint(40, 90) / 10,
        draw.choice([0.15, 0.2, 0.3, 0.4]),
        draw.uniform(0.7, 0.85),
    )
    highest, letters = -draw.randint(400, 1500) / 10, draw.sample("AB", 2)
    widths = dict(zip(letters, [se, se * np.sqrt(1 - rho**2)], strict=True))
    profile, sliced = letters
    right = mu + _SIDES * se

    def curve(letter: str, x: Any) -> Any:
        return highest - ((x - mu) / widths[letter]) ** 2 / 2

    def drawing(axes: Any) -> None:
        x = mu + np.linspace(-3, 3, 200) * se
        for letter, style in (("A", "solid"), ("B", "dashed")):
            axes.plot(x, curve(letter, x), color="black", linestyle=style, label=letter)
        axes.set(xlabel="μ", ylabel="Log-likelihood", ylim=(highest - 4.4, highest + 0.4))
        axes.locator_params(nbins=10, steps=[1, 2, 5, 10])
        axes.minorticks_on()
        axes.legend()

    points = mu + np.arange(-2.5, 3, 0.5) * se
    return Task(
        "One curve is the profile log-likelihood of μ. The other holds σ at its estimate. Which is "
        'the profile, `"A"` or `"B"`? Read off the 95% likelihood interval for μ.',
        [
            Choice(
                "profile",
                profile,
                Mistake(sliced, "A profile takes the best σ at each μ, so no slice lies above it."),
            ),
            Interval(
                "interval",
                right,
                mistakes.slice_for_profile(mu + _SIDES * widths[sliced]),
                mistakes.cut_at_3_84(mu + _SIDES * se * 2**0.5),
                within=se / 6,
                hint="Find the maximum of ℓ, and draw a line 1.92 below it.",
            ),
        ],
        [
            f"The profile re-fits σ, so it is the upper and wider curve: **{profile}**.",
            f"The maximum is {highest}, so the cut is at {highest - 1.92:.2f}.",
            f"The profile meets it at **{right[0]:.2f}** and **{right[1]:.2f}**.",
        ],
        drawing,
        "Two curves with the same maximum. "
        + "; ".join(
            f"at μ = {x:.3f}, A is {curve('A', x):.2f} and B {curve('B', x):.2f}" for x in points
        ),
    )


@kind("An interval for a quantile", lesson=8)
def delta_method(draw: Random) -> Task:
    mu, sigma, p = draw.randint(30, 60) / 10, draw.randint(4, 9) / 10, draw.choice([0.05, 0.1, 0.2])
    of_mu, of_sigma = draw.randint(3, 6) / 100, draw.randint(15, 28) / 1000
    between, w = draw.randint(5, 14) / 1000, round(np.log(-np.log(1 - p)), 2)
    y = mu + sigma * w

    def solve(covariances: int = 2, power: float = w**2) -> dict:
        se = np.sqrt(of_mu + covariances * w * between + power * of_sigma)
        return {"se": se, "interval": np.exp(y + _SIDES * se)}

    work = Working(
        solve,
        Mistake({"covariances": 0}, "It looks as if you left out the covariance."),
        Mistake(
            {"covariances": 1},
            "It looks as if you counted the covariance once. It has the factor 2.",
        ),
        Mistake({"covariances": -2}, "The covariance term has the wrong sign. Here w is negative."),
        Mistake({"power": 1}, "The variance of σ̂ needs the factor w²."),
    )
    se, ends = work.values.values()
    standard = Mistake(
        np.exp(y) * (1 + _SIDES * se),
        "That is the standard interval. Make it for ln t, and take exp.",
    )
    return Task(
        f"A Weibull fit has μ̂ = {mu} and σ̂ = {sigma}. Their variances are {of_mu} and "
        f"{of_sigma}, "
        f"and their covariance is {between}. For p = {p}, w is {w}. Find the standard error of the "
        "log quantile ŷ = μ̂ + wσ̂, and the 95% transformed interval for the quantile itself.",
        [
            work.ask(Number, "se", relative=0.01),
            work.ask(
                Interval, "interval", standard, *mistakes.of_wald(y, se, np.exp), relative=0.015
            ),
        ],
        [
            f"ŷ = {mu} − {-w} × {sigma} = {y}.",
            f"Var(ŷ) = {of_mu} + 2 × ({w}) × {between} + {-w}² × {of_sigma} = {se**2}, so the SE "
            f"is **{se}**.",
            f"ŷ ± 1.96 SE goes from {np.log(ends[0])} to {np.log(ends[1])}.",
            f"Take exp: **{ends[0]}** to **{ends[1]}**.",
        ],
    )


@kind("An interval for a reliability", lesson=8)
def reliability_interval(draw: Random) -> Task:
    mu, sigma, se = (
        draw.randint(50, 70) / 10,
        draw.choice([0.4, 0.5, 0.8]),
        draw.randint(20, 45) / 100,
    )
    t = round(np.exp(mu + sigma * draw.uniform(-1.8, -0.7)))
    z = (np.log(t) - mu) / sigma

    def survival(z: Any) -> Any:
        return np.exp(-np.exp(z))

    ends = survival(z - _SIDES * se)
    return Task(
        f"A Weibull fit has μ̂ = {mu} and σ̂ = {sigma}. At t = {t}, the estimate of z = (ln t − "
        "μ)/σ "
        f"has the standard error {se}. Estimate R(t), and find its 95% transformed interval.",
        [
            Number(
                "reliability",
                survival(z),
                Mistake(stats.norm.sf(z), "That is the lognormal's. The Weibull has exp(−exp(z))."),
                mistakes.shape_for_sigma(survival(z * sigma**2)),
                Mistake(z, "That is z. Now find R = exp(−exp(z))."),
                within=0.004,
                probability=True,
            ),
            Interval(
                "interval",
                ends,
                Mistake(z + _SIDES * se, "That is the interval for z. Put its ends into R."),
                Mistake(
                    survival(z) + _SIDES * se,
                    "That SE is for z. Make the interval for z, and then put its ends into R.",
                ),
                *mistakes.of_wald(z, se, survival),
                within=0.005,
                probability=True,
            ),
        ],
        [
            f"z = (ln {t} − {mu})/{sigma} = {z}, so R = exp(−exp(z)) = **{survival(z)}**.",
            f"z ± 1.96 × {se} goes from {z - 1.96 * se} to {z + 1.96 * se}.",
            f"R falls as z rises, so the ends change places: **{ends[0]}** to **{ends[1]}**.",
        ],
    )

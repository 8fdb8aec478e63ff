"""Exercises of lesson 1: lifetime models."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Also,
    Choice,
    Function,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)


def exercise_1() -> tuple[Question, ...]:
    theta = 5000
    return (
        Number(
            "t_10",
            -theta * np.log(0.9),
            Mistake(
                -theta * np.log(0.1),
                "By that time 10% still work. Solve F(t) = 0.1, not R(t) = 0.1.",
            ),
            Mistake(
                0.1 * theta,
                "That is 10% of the mean. It is near, but F(t) is not a straight line: solve "
                "F(t) = 0.1.",
            ),
            Mistake(
                -np.log(0.9) / theta, "It looks as if you took 5,000 for the rate. It is the mean."
            ),
            Mistake(-np.log(0.9), "That is t/θ. Multiply it by the mean."),
            Mistake(theta * np.log(2), "That is the median, by which half have failed."),
            Mistake(theta * -np.expm1(-0.1), "That is θ(1 − exp(−0.1)). Solve F(t) = 0.1 for t."),
            hint="Solve 1 − exp(−t/5000) = 0.1.",
        ),
        Number(
            "lasts",
            np.exp(-2000 / theta),
            Mistake(
                np.exp(-5000 / theta),
                "That is the chance that a new supply lasts 5,000 hours. This one is known to "
                "have lasted 3,000, so the probability is a conditional one.",
            ),
            Mistake(-np.expm1(-1), "That is F(5000), the chance that a new supply fails by then."),
            Mistake(2000 / 3000, "That is 2000/3000, a ratio of times. We want R(5000)/R(3000)."),
            Mistake(2000 / 5000, "That is 2000/5000, the exponent. R(t) is exp(−t/θ)."),
            Mistake(
                1 - 2000 / 5000, "That is 1 − 2000/5000. R(t) is exp(−t/θ), not a straight line."
            ),
            Mistake(
                np.exp(-3000 / theta), "That is R(3000), the chance of what has already happened."
            ),
            Mistake(
                np.exp(-3000 / theta) - np.exp(-5000 / theta),
                "That is R(3000) − R(5000), a new supply's chance of failing in between. Divide.",
            ),
            Mistake(
                np.exp(-2000 / theta) / np.exp(-3000 / theta),
                "That is R(2000)/R(3000). To last 2,000 more is to reach the age of 5,000.",
            ),
            Mistake(np.exp(-8000 / theta), "That is R(5000) times R(3000). Divide by R(3000)."),
            Mistake(
                np.exp(-2000 / 3000), "It looks as if you took 3,000 for the mean. It is 5,000."
            ),
            Mistake(np.exp(-0.4) / theta, "That is the density f(2000). We want a probability."),
            probability=True,
            why="Its age makes no difference.",
            hint="It is R(5000)/R(3000).",
        ),
    )


def exercise_2() -> tuple[Question, ...]:
    theta, alpha = 800, 2.5
    mu, u = np.log(theta), 500 / theta
    return (
        Number(
            "bearing_mu",
            mu,
            Mistake(np.log10(theta), "That logarithm has base 10. Use the natural one, `np.log`."),
            Mistake(theta, "That is the scale θ. The location of ln T is μ = ln θ."),
            Mistake(np.log(alpha), "That is the logarithm of the shape. μ is that of the scale."),
            Mistake(
                stats.weibull_min.mean(alpha, scale=theta), "That is the mean of T. Here μ = ln θ."
            ),
            Mistake(
                mu - np.euler_gamma / alpha, "That is the mean of ln T. μ is its location, ln θ."
            ),
            Mistake(mu / alpha, "That is ln θ divided by the shape. μ is ln θ alone."),
            within=0.01,
        ),
        Number(
            "bearing_sigma",
            1 / alpha,
            mistakes.shape_for_sigma(alpha),
            Mistake(np.log(alpha), "That is ln α. Only the scale is logged: σ = 1/α."),
            Mistake(theta, "That is θ, the scale of T. σ is the scale of ln T, which is 1/α."),
            Mistake(1 / theta, "That is 1/θ. σ is 1 over the shape."),
            Mistake(
                stats.weibull_min.std(alpha, scale=theta), "That is the SD of T. Here σ = 1/α."
            ),
        ),
        Number(
            "r_500",
            np.exp(-(u**alpha)),
            Also(
                stats.gumbel_l.sf(np.log(500), round(mu, 2), 1 / alpha),
                "Rounding μ first has moved the third digit.",
            ),
            mistakes.shape_for_sigma(np.exp(-(u ** (1 / alpha)))),
            Mistake(np.exp(-u), "That is the exponential's R(500). Bring in the shape."),
            Mistake(np.exp(-u * alpha), "The shape is a power of t/θ alone: exp(−(t/θ)^α)."),
            Mistake(u**alpha, "That is (t/θ)^α, the exponent. R(t) is exp of minus that."),
            Mistake(1 - u**alpha, "That is 1 − (t/θ)^α. R(t) is exp(−(t/θ)^α)."),
            Mistake(np.exp(u**alpha), "The minus sign in exp(−(t/θ)^α) is missing."),
            Mistake(np.exp(-(u**-alpha)), "It looks as if you used θ/t in place of t/θ."),
            Mistake(stats.norm.sf(alpha * np.log(u)), "That is the lognormal's R(500)."),
            Mistake(1 / (1 + u**alpha), "That is the log-logistic's R(500)."),
            Mistake(stats.weibull_min.pdf(500, alpha, scale=theta), "That is the density f(500)."),
            probability=True,
            hint="R(t) = exp(−(t/θ)^α).",
        ),
    )


def exercise_3() -> Question:
    def hazard(t: float, mu: float, sigma: float, family: str = "loglogistic") -> Any:
        return lt.Distribution(family, mu, sigma).hazard(t)

    def wrong(form: Callable[..., Any], message: str) -> Mistake:
        """`form` takes the logistic's Ψ(z) and σt."""
        return Mistake(
            lambda t, mu, sigma: form(stats.logistic.cdf(np.log(t), mu, sigma), sigma * t), message
        )

    chain_rule = "The density of T also has the factor 1/(σt), from the chain rule."
    return Function(
        "hazard",
        hazard,
        wrong(
            lambda cdf, st: cdf * (1 - cdf) / st,
            "That is the density f(t). The hazard is the rate among the survivors: divide by R(t).",
        ),
        wrong(lambda cdf, st: cdf, f"That is the hazard of U, which is also F(t). {chain_rule}"),
        wrong(lambda cdf, st: cdf * (1 - cdf), f"That is ψ(z). Divide by R(t). {chain_rule}"),
        wrong(lambda cdf, st: cdf * st, "You multiplied by σt. The chain rule divides by it."),
        wrong(lambda cdf, st: (1 - cdf) / st, "That is f/F, or z has the wrong sign. We want f/R."),
        wrong(lambda cdf, st: 1 - cdf, "That is R(t). The hazard is f(t)/R(t)."),
        wrong(lambda cdf, st: cdf * (1 - cdf) ** 2 / st, "That is f times R. Divide by R."),
        wrong(lambda cdf, st: -np.log(1 - cdf), "That is −ln R(t). The hazard is its derivative."),
        Mistake(
            lambda t, mu, sigma: hazard(t, mu, sigma) * t,
            "That is the hazard of ln T. The density of T also has the factor 1/t.",
        ),
        Mistake(
            lambda t, mu, sigma: hazard(t, mu, sigma) * sigma,
            "The factor 1/σ is missing. The derivative of z with respect to t is 1/(σt).",
        ),
        Mistake(
            lambda t, mu, sigma: hazard(t, mu, sigma) * t**2,
            "You divided by σ, and multiplied by t. Put brackets round `sigma * t`.",
        ),
        Mistake(
            lambda t, mu, sigma: stats.logistic.cdf(t, mu, sigma) / (sigma * t),
            "The logarithm of t is missing: z = (ln t − μ)/σ.",
        ),
        Mistake(
            lambda t, mu, sigma: stats.logistic.cdf(t, mu, sigma) / sigma,
            "That is the logistic's hazard. For the log-logistic, z = (ln t − μ)/σ.",
        ),
        Mistake(
            lambda t, mu, sigma: stats.logistic.cdf(np.log(t) - mu / sigma) / (sigma * t),
            "Only μ was divided by σ. Put brackets round ln t − μ.",
        ),
        Mistake(
            partial(hazard, family="weibull"),
            "That is the Weibull's hazard, exp(z)/(σt). The logistic's has 1 + exp(z) below it.",
        ),
        Mistake(partial(hazard, family="lognormal"), "That is the lognormal's hazard."),
        at=[(2.0, 1.0, 0.5), (30.0, 2.5, 0.8), (0.4, 0.2, 1.5)],
        hint="The hazard is ψ(z)/(σt), divided by 1 − Ψ(z).",
    )


def exercise_4() -> tuple[Question, ...]:
    theta, alpha, metres = 60, 3, 200

    def solve(scale: float = theta * metres ** (-1 / alpha), shape: float = alpha) -> dict:
        return {"cable_theta": scale, "cable_median": scale * np.log(2) ** (1 / shape)}

    power = "Here R(t) = exp(−200(t/60)³), and 200 must go inside the power."
    work = Working(
        solve,
        Mistake(
            {"scale": theta / metres},
            f"Dividing the scale by the length is right only for α = 1. {power}",
        ),
        Mistake({"scale": theta}, "That is for one metre. A longer cable fails sooner."),
        Mistake(
            {"scale": theta * metres ** (1 / alpha)},
            "You multiplied the scale by 200^(1/3). A longer cable fails sooner: divide.",
        ),
        Mistake({"scale": theta * metres}, f"You multiplied the scale by the length. {power}"),
        Mistake(
            {"scale": theta / metres**alpha}, f"You divided by 200³, not by its cube root. {power}"
        ),
        Mistake({"scale": theta / metres**0.5}, f"You took the square root of 200. {power}"),
        Mistake({"scale": theta / metres * 3}, "`200 ** 1 / 3` is 200/3. Write `200 ** (1 / 3)`."),
        mistakes.shape_for_sigma({"shape": 1 / alpha}),
    )
    scale, same_power = work.values["cable_theta"], "R(t)²⁰⁰ has the same power of t as R(t)."
    return (
        Number(
            "cable_alpha",
            alpha,
            mistakes.shape_for_sigma(1 / alpha),
            Mistake(alpha * metres, "A power of exp(−x) multiplies x. It leaves t's power alone."),
            Mistake(alpha / metres, f"You divided the shape by the length. {same_power}"),
            hint=same_power,
        ),
        work.ask(Number, "cable_theta", hint=power),
        work.ask(
            Number,
            "cable_median",
            Mistake(scale, "That is the scale, by which 63.2% have failed. Solve R(t) = 0.5."),
            Mistake(scale * np.log(2), "θ ln 2 is the exponential's median. Bring in the shape."),
            Mistake(scale * np.log(2) / 3, "The 1/3 is a power of ln 2: write `** (1 / 3)`."),
            Mistake((scale * np.log(2)) ** (1 / 3), "The cube root is of ln 2 alone, not of θ."),
            Mistake(scale * 0.5 ** (1 / 3), "R(t) = 0.5 gives (t/θ)³ = ln 2, not 0.5."),
            Mistake(
                stats.weibull_min.mean(alpha, scale=scale), "That is the mean, not the median."
            ),
            hint="Solve exp(−(t/θ)³) = 0.5 with the cable's θ.",
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "helps",
        "no",
        Mistake(
            "yes",
            "It would help if the hazard rose with age. The question gives σ, not the shape: "
            "work out α = 1/σ, and see which way the hazard goes.",
        ),
        claim="help helps",
        why="The hazard falls, so a used board is safer than a new one.",
    )


def exercise_6() -> tuple[Question, ...]:
    median, sigma = 10, 0.25
    return (
        Number(
            "riskiest_age",
            median * (1 / sigma - 1) ** sigma,
            Mistake(
                median * ((1 - sigma) / (1 + sigma)) ** sigma,
                "That is where the density peaks. The hazard counts only the seals that are left.",
            ),
            Mistake(median, "That is the median. The hazard is still rising there."),
            Mistake(
                (1 - sigma) * (1 / sigma - 1) ** -sigma / (sigma * median),
                "That is the hazard's largest value. We want the age at which it is reached.",
            ),
            Mistake(
                100 * median * (1 / sigma - 1) ** sigma - 10,
                "That is a place in the array. Look up the age at that place.",
            ),
            Mistake(40, "That is the end of your grid. See that μ is ln 10, not 10."),
            within=0.1,
            hint="At 10 years your hazard should be 0.2, and still rising.",
        ),
        Choice(
            "fewer",
            "yes",
            Mistake(
                "no",
                "This hazard does fall in the end, but how many seals live that long? Compare the "
                "hazard at 3 years with the hazard at 10.",
            ),
            why="The hazard is far lower before 6 years than after.",
        ),
    )

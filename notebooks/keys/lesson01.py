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
    Formula,
    Function,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)

_NO_MINUS = "The minus sign is missing: R(t) = exp(−H(t))."
_NOT_INTEGRATED = "That is exp(−h(t)). Integrate the hazard first: R(t) = exp(−H(t))."
_SURVIVING_FOR_FAILED = (
    "That is the time at which the fraction p still works. We want the fraction p to have failed."
)


def exercise_1() -> tuple[Question, ...]:
    theta = 5000
    return (
        Number(
            "t_10",
            -theta * np.log(0.9),
            Mistake(
                -theta * np.log(0.1),
                "That is the time at which 10% still work. Solve F(t) = 0.1, not R(t) = 0.1.",
            ),
            Mistake(
                0.1 * theta,
                "That is 10% of the mean. It is close to the answer, but F(t) is not a straight "
                "line. Solve F(t) = 0.1.",
            ),
            Mistake(
                -np.log(0.9) / theta,
                "It looks as if you used 5,000 as the failure rate. It is the mean.",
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
                "That is the probability that a new supply lasts 5,000 hours. We know that this "
                "one has lasted 3,000 hours, so you need a conditional probability.",
            ),
            Mistake(
                -np.expm1(-1),
                "That is F(5000), the probability that a new supply fails within 5,000 hours.",
            ),
            Mistake(2000 / 3000, "That is 2000/3000, a ratio of times. We want R(5000)/R(3000)."),
            Mistake(2000 / 5000, "That is 2000/5000, which is only t/θ. R(t) is exp(−t/θ)."),
            Mistake(
                1 - 2000 / 5000, "That is 1 − 2000/5000. R(t) is exp(−t/θ), not a straight line."
            ),
            Mistake(
                np.exp(-3000 / theta),
                "That is R(3000), the probability of lasting the first 3,000 hours. We already "
                "know that the supply did that.",
            ),
            Mistake(
                np.exp(-3000 / theta) - np.exp(-5000 / theta),
                "That is R(3000) − R(5000), the probability that a new supply fails between "
                "those times. Divide R(5000) by R(3000) instead.",
            ),
            Mistake(
                np.exp(-2000 / theta) / np.exp(-3000 / theta),
                "That is R(2000)/R(3000). If the supply lasts 2,000 more hours, it reaches the "
                "age of 5,000.",
            ),
            Mistake(
                np.exp(-8000 / theta),
                "That is R(5000) times R(3000). Divide R(5000) by R(3000) instead.",
            ),
            Mistake(
                np.exp(-2000 / 3000),
                "It looks as if you used 3,000 as the mean. The mean is 5,000.",
            ),
            Mistake(np.exp(-0.4) / theta, "That is the density f(2000). We want a probability."),
            probability=True,
            why="The age of the supply makes no difference.",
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
            Mistake(np.log10(theta), "That logarithm has base 10. Use the natural logarithm, ln."),
            Mistake(theta, "That is the scale θ. The location of ln T is μ = ln θ."),
            Mistake(
                np.log(alpha),
                "That is the logarithm of the shape. μ is the logarithm of the scale.",
            ),
            Mistake(
                stats.weibull_min.mean(alpha, scale=theta), "That is the mean of T. Here μ = ln θ."
            ),
            Mistake(
                mu - np.euler_gamma / alpha, "That is the mean of ln T. μ is its location, ln θ."
            ),
            Mistake(
                mu / alpha, "That is ln θ divided by the shape. μ is ln θ, without any division."
            ),
            within=0.01,
        ),
        Number(
            "bearing_sigma",
            1 / alpha,
            mistakes.shape_for_sigma(alpha),
            Mistake(
                np.log(alpha),
                "That is ln α. We take the logarithm only of the scale. For the shape, σ = 1/α.",
            ),
            Mistake(theta, "That is θ, the scale of T. σ is the scale of ln T, which is 1/α."),
            Mistake(1 / theta, "That is 1/θ. σ is 1 divided by the shape."),
            Mistake(
                stats.weibull_min.std(alpha, scale=theta),
                "That is the standard deviation of T. Here σ = 1/α.",
            ),
        ),
        Number(
            "r_500",
            np.exp(-(u**alpha)),
            Also(
                stats.gumbel_l.sf(np.log(500), round(mu, 2), 1 / alpha),
                "The third digit differs, because you rounded μ first.",
            ),
            mistakes.shape_for_sigma(np.exp(-(u ** (1 / alpha)))),
            Mistake(
                np.exp(-u),
                "That is R(500) for an exponential. The Weibull's formula also contains the shape.",
            ),
            Mistake(
                np.exp(-u * alpha),
                "It looks as if you multiplied t/θ by the shape. The shape is the exponent of "
                "t/θ: R(t) = exp(−(t/θ)^α).",
            ),
            Mistake(u**alpha, "That is (t/θ)^α, the cumulative hazard. R(t) is exp(−(t/θ)^α)."),
            Mistake(1 - u**alpha, "That is 1 − (t/θ)^α. R(t) is exp(−(t/θ)^α)."),
            Mistake(np.exp(u**alpha), "The minus sign in exp(−(t/θ)^α) is missing."),
            Mistake(np.exp(-(u**-alpha)), "It looks as if you used θ/t in place of t/θ."),
            Mistake(
                stats.norm.sf(alpha * np.log(u)),
                "That is R(500) for a lognormal. The bearing is Weibull.",
            ),
            Mistake(
                1 / (1 + u**alpha), "That is R(500) for a log-logistic. The bearing is Weibull."
            ),
            Mistake(
                stats.weibull_min.pdf(500, alpha, scale=theta),
                "That is the density f(500). We want a probability.",
            ),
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
            "That is the density f(t). The hazard is the rate among the survivors, so divide by "
            "R(t).",
        ),
        wrong(lambda cdf, st: cdf, f"That is the hazard of U, which is also F(t). {chain_rule}"),
        wrong(lambda cdf, st: cdf * (1 - cdf), f"That is ψ(z). Divide by R(t). {chain_rule}"),
        wrong(
            lambda cdf, st: cdf * st,
            "It looks as if you multiplied by σt. The chain rule gives the factor 1/(σt).",
        ),
        wrong(lambda cdf, st: (1 - cdf) / st, "That is f/F, or z has the wrong sign. We want f/R."),
        wrong(lambda cdf, st: 1 - cdf, "That is R(t). The hazard is f(t)/R(t)."),
        wrong(
            lambda cdf, st: cdf * (1 - cdf) ** 2 / st,
            "That is f times R. The hazard is f divided by R.",
        ),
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
            "It looks as if you divided by σ and multiplied by t. Put brackets around `sigma * t`.",
        ),
        Mistake(
            lambda t, mu, sigma: stats.logistic.cdf(t, mu, sigma) / (sigma * t),
            "The logarithm of t is missing: z = (ln t − μ)/σ.",
        ),
        Mistake(
            lambda t, mu, sigma: stats.logistic.cdf(t, mu, sigma) / sigma,
            "That is the hazard of a logistic T. For the log-logistic, z = (ln t − μ)/σ.",
        ),
        Mistake(
            lambda t, mu, sigma: stats.logistic.cdf(np.log(t) - mu / sigma) / (sigma * t),
            "Only μ was divided by σ. Put brackets around ln t − μ.",
        ),
        Mistake(
            partial(hazard, family="weibull"),
            "That is the Weibull's hazard, exp(z)/(σt). For the log-logistic, the denominator "
            "also contains 1 + exp(z).",
        ),
        Mistake(
            partial(hazard, family="lognormal"),
            "That is the lognormal's hazard. We want the log-logistic's.",
        ),
        at=[(2.0, 1.0, 0.5), (30.0, 2.5, 0.8), (0.4, 0.2, 1.5)],
        hint="The hazard is ψ(z)/(σt), divided by 1 − Ψ(z).",
    )


def exercise_4() -> tuple[Question, ...]:
    theta, alpha, metres = 60, 3, 200

    def solve(scale: float = theta * metres ** (-1 / alpha), shape: float = alpha) -> dict:
        return {"cable_theta": scale, "cable_median": scale * np.log(2) ** (1 / shape)}

    power = "Here R(t) = exp(−200(t/60)³). Write 200(t/60)³ in the form (t/θ)³."
    work = Working(
        solve,
        Mistake(
            {"scale": theta / metres},
            f"Dividing the scale by the length is right only for α = 1. {power}",
        ),
        Mistake({"scale": theta}, "That is the value for one metre. A longer cable fails sooner."),
        Mistake(
            {"scale": theta * metres ** (1 / alpha)},
            "It looks as if you multiplied the scale by 200^(1/3). A longer cable fails sooner, "
            "so divide by it.",
        ),
        Mistake(
            {"scale": theta * metres},
            f"It looks as if you multiplied the scale by the length. {power}",
        ),
        Mistake(
            {"scale": theta / metres**alpha},
            f"It looks as if you divided by 200³, instead of by the cube root of 200. {power}",
        ),
        Mistake(
            {"scale": theta / metres**0.5},
            f"It looks as if you took the square root of 200. {power}",
        ),
        Mistake(
            {"scale": theta / metres * 3},
            "It looks as if you divided by 200/3. The exponent 1/3 needs brackets: `200 ** (1 / "
            "3)`.",
        ),
        mistakes.shape_for_sigma({"shape": 1 / alpha}),
    )
    scale, same_power = (
        work.values["cable_theta"],
        "In R(t)²⁰⁰, t has the same exponent as in R(t).",
    )
    return (
        Number(
            "cable_alpha",
            alpha,
            mistakes.shape_for_sigma(1 / alpha),
            Mistake(
                alpha * metres,
                "It looks as if you multiplied the shape by the length. But exp(−x)²⁰⁰ = "
                "exp(−200x), so the exponent of t does not change.",
            ),
            Mistake(
                alpha / metres, f"It looks as if you divided the shape by the length. {same_power}"
            ),
            hint=same_power,
        ),
        work.ask(Number, "cable_theta", hint=power),
        work.ask(
            Number,
            "cable_median",
            Mistake(scale, "That is the scale, by which 63.2% have failed. Solve R(t) = 0.5."),
            Mistake(
                scale * np.log(2),
                "θ ln 2 is the median of an exponential. The Weibull's formula also contains the "
                "shape.",
            ),
            Mistake(
                scale * np.log(2) / 3,
                "It looks as if you divided ln 2 by 3. The 1/3 is an exponent, and it needs "
                "brackets.",
            ),
            Mistake(
                (scale * np.log(2)) ** (1 / 3), "Take the cube root only of ln 2, and not of θ."
            ),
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
            "compute α = 1/σ, and see whether the hazard rises or falls.",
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
                "That is the age at which the density is highest. The hazard is the density "
                "divided by R(t).",
            ),
            Mistake(median, "That is the median. The hazard is still rising there."),
            Mistake(
                (1 - sigma) * (1 / sigma - 1) ** -sigma / (sigma * median),
                "That is the hazard's largest value. We want the age at which it is reached.",
            ),
            Mistake(
                100 * median * (1 / sigma - 1) ** sigma - 10,
                "That is a position in the array. Look up the age at that position.",
            ),
            Mistake(
                40,
                "That may be the largest age that you tried. Check that you used μ = ln 10, and "
                "not 10.",
            ),
            within=0.1,
            hint="At 10 years, the hazard is 0.2 and is still rising.",
        ),
        Choice(
            "fewer",
            "yes",
            Mistake(
                "no",
                "This hazard does fall at high ages, but how many seals live that long? Compare "
                "the hazard at 3 years with the hazard at 10.",
            ),
            why="The hazard is far lower before 6 years than after 6 years.",
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="t theta p")
    return (
        ask(
            "reliability",
            "exp(-t/theta)",
            Mistake("t/theta", "That is the cumulative hazard H(t). R(t) is exp(−H(t))."),
            Mistake("exp(-1/theta)", _NOT_INTEGRATED),
            Mistake("exp(t/theta)", _NO_MINUS),
            Mistake("exp(-theta t)", "It looks as if you used θ as the hazard. The hazard is 1/θ."),
            Mistake("1 - exp(-t/theta)", "That is F(t), the probability of having failed."),
            hint="Integrate the hazard from 0 to t, and use R(t) = exp(−H(t)).",
        ),
        ask(
            "pdf",
            "exp(-t/theta)/theta",
            Mistake("-exp(-t/theta)/theta", "That is R′(t). The density is −R′(t)."),
            Mistake(
                "exp(-t/theta)",
                "That is R(t). Its derivative also has a factor from the chain rule.",
            ),
            Mistake("theta exp(-t/theta)", "The chain rule gives the factor 1/θ, and not θ."),
            Mistake("1/theta", "That is the hazard. The density is h(t) times R(t)."),
            follows="-diff(reliability, t)",
            hint="The density is −R′(t).",
        ),
        ask(
            "quantile",
            "-theta ln(1 - p)",
            Mistake("-theta ln(p)", _SURVIVING_FOR_FAILED),
            Mistake("-ln(1 - p)/theta", "You need to multiply by θ, and not divide by it."),
            Mistake("-ln(1 - p)", "That is t/θ. Multiply it by θ."),
            follows="solve(1 - reliability - p, t)",
            hint="Solve 1 − R(t) = p for t.",
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="t theta alpha p")
    return (
        ask(
            "cumulative",
            "(t/theta)^alpha",
            Mistake(
                "alpha (t/theta)^alpha",
                "When you integrate, also divide by the new exponent. Then the factor α cancels.",
            ),
            Mistake(
                "alpha (alpha - 1) t^(alpha - 2)/theta^alpha",
                "That is the derivative of the hazard. We want its integral.",
            ),
            Mistake("t^alpha/theta", "θ also has the exponent α. Check your brackets."),
            Mistake("t/theta^alpha", "t also has the exponent α. Check your brackets."),
            hint="θ and α are constants in this integral.",
        ),
        ask(
            "survival",
            "exp(-(t/theta)^alpha)",
            Mistake("exp((t/theta)^alpha)", _NO_MINUS),
            Mistake("exp(-alpha t^(alpha - 1)/theta^alpha)", _NOT_INTEGRATED),
            Mistake(
                "exp(-t/theta)^alpha",
                "Only t/θ has the exponent α, so the exponent belongs inside `exp( )`.",
            ),
            Mistake("1 - exp(-(t/theta)^alpha)", "That is F(t), the probability of having failed."),
            follows="exp(-cumulative)",
            hint="R(t) is exp(−H(t)).",
        ),
        ask(
            "percentile",
            "theta (-ln(1 - p))^(1/alpha)",
            Mistake("theta (-ln(p))^(1/alpha)", _SURVIVING_FOR_FAILED),
            Mistake(
                "theta (-ln(1 - p))^alpha", "To remove the exponent α, raise both sides to 1/α."
            ),
            Mistake("(-theta ln(1 - p))^(1/alpha)", "θ must stay outside the power 1/α."),
            Mistake(
                "-theta ln(1 - p)/alpha",
                "It looks as if you divided by α. The 1/α is an exponent, and it needs brackets.",
            ),
            Mistake("-theta ln(1 - p)", "That is the exponential's quantile, for α = 1 only."),
            follows="solve(1 - survival - p, t)",
            hint="Solve R(t) = 1 − p for t. The minus sign of −ln(1 − p) belongs inside the power.",
        ),
    )


def exercise_9() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="t mu sigma p", where={"z": "(ln(t) - mu)/sigma"})
    slope = "The derivative of z with respect to t is 1/(σt)."
    return (
        ask(
            "limit",
            "(ln(t) - mu)/sigma",
            Mistake("(t - mu)/sigma", "The logarithm is missing. It is ln T that equals μ + σU."),
            Mistake("ln(t) - mu/sigma", "Only μ is divided by σ. Put brackets around ln t − μ."),
            Mistake("ln(t)/sigma - mu", "Subtract μ first, and then divide by σ."),
            hint="Solve μ + σU ≤ ln t for U.",
        ),
        ask(
            "distribution",
            "e^z/(1 + e^z)",
            Mistake("1/(1 + e^z)", "That is R(t) = 1 − Ψ(z). We want F(t)."),
            Mistake("e^t/(1 + e^t)", "That is Ψ(t). The event T ≤ t is U ≤ z, so use Ψ(z)."),
            Mistake("1 - exp(-e^z)", "That is the Weibull's F(t). Here U is logistic."),
            follows="e^limit/(1 + e^limit)",
            hint="F(t) = P(T ≤ t) = P(U ≤ z).",
        ),
        ask(
            "density",
            "e^z/((1 + e^z)^2 sigma t)",
            Mistake("e^z/(1 + e^z)^2", f"That is ψ(z), without the chain rule's factor. {slope}"),
            Mistake("e^z/((1 + e^z)^2 sigma)", f"The factor 1/t is missing. {slope}"),
            Mistake("e^z/((1 + e^z)^2 t)", f"The factor 1/σ is missing. {slope}"),
            Mistake("sigma t e^z/(1 + e^z)^2", f"It looks as if you multiplied by σt. {slope}"),
            Mistake(
                "e^z/((1 + e^z) sigma t)", "That is the hazard. In ψ(z), 1 + exp(z) is squared."
            ),
            Mistake(
                "exp((t - mu)/sigma)/(sigma (1 + exp((t - mu)/sigma))^2)",
                "That is the density if z = (t − μ)/σ. The logarithm of t is missing from z.",
            ),
            # The symbol z is the right one, so we replace its derivative by the student's.
            follows="diff(distribution, t) sigma t diff(limit, t)",
            hint="The derivative of Ψ is ψ, which is in the table. Then use the chain rule.",
        ),
        ask(
            "time",
            "exp(mu + sigma ln(p/(1 - p)))",
            Mistake("mu + sigma ln(p/(1 - p))", "That is the quantile of ln T. Apply exp to it."),
            Mistake("ln(p/(1 - p))", "That is the quantile of U. Now use ln T = μ + σU."),
            Mistake("exp(mu + sigma ln((1 - p)/p))", _SURVIVING_FOR_FAILED),
            Mistake("exp(mu + sigma p/(1 - p))", "p/(1 − p) equals exp(z). Take its logarithm."),
            follows="solve(limit - ln(p/(1 - p)), t)",
            hint="Solve Ψ(z) = p for z. Then solve z = (ln t − μ)/σ for t.",
        ),
    )

"""Exercises of lesson 1: lifetime models."""

from typing import Any

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Function, Mistake, Number, Question, mistakes


def exercise_1() -> tuple[Question, ...]:
    supply = lt.Distribution("exponential", np.log(5000))
    return (
        Number(
            "t_10",
            supply.quantile(0.1),
            Mistake(
                supply.quantile(0.9),
                "By that time 10% still work. Solve F(t) = 0.1, not R(t) = 0.1.",
            ),
            Mistake(
                0.1 * supply.mean(),
                "That is 10% of the mean. It is near, but F(t) is not a straight line: solve "
                "F(t) = 0.1.",
            ),
        ),
        Number(
            "lasts",
            supply.survival(5000) / supply.survival(3000),
            Mistake(
                supply.survival(5000),
                "That is the chance that a new supply lasts 5,000 hours. This one is known to "
                "have lasted 3,000, so the probability is a conditional one.",
            ),
            why="Its age makes no difference.",
        ),
    )


def exercise_2() -> tuple[Question, ...]:
    theta, alpha = 800, 2.5
    mu = np.log(theta)
    return (
        Number(
            "bearing_mu",
            mu,
            Mistake(np.log10(theta), "That logarithm has base 10. Use the natural one, `np.log`."),
            within=0.01,
        ),
        Number("bearing_sigma", 1 / alpha, mistakes.shape_for_sigma(alpha)),
        Number(
            "r_500",
            lt.Distribution("weibull", mu, 1 / alpha).survival(500),
            mistakes.shape_for_sigma(lt.Distribution("weibull", mu, alpha).survival(500)),
            Mistake(np.exp(-500 / theta), "That is the exponential's R(500). Bring in the shape."),
        ),
    )


def exercise_3() -> Question:
    def hazard(t: float, mu: float, sigma: float) -> Any:
        return lt.Distribution("loglogistic", mu, sigma).hazard(t)

    return Function(
        "hazard",
        hazard,
        Mistake(
            lambda t, mu, sigma: lt.Distribution("loglogistic", mu, sigma).pdf(t),
            "That is the density f(t). The hazard is the rate among the survivors: divide by R(t).",
        ),
        Mistake(
            lambda t, mu, sigma: hazard(t, mu, sigma) * sigma * t,
            "That is the hazard of U. The density of T also has the factor 1/(σt), from the chain "
            "rule.",
        ),
        Mistake(
            lambda t, mu, sigma: hazard(t, mu, sigma) * t,
            "That is the hazard of ln T. The density of T also has the factor 1/t.",
        ),
        mistakes.shape_for_sigma(lambda t, mu, sigma: hazard(t, mu, 1 / sigma)),
        at=[(2.0, 1.0, 0.5), (30.0, 2.5, 0.8), (0.4, 0.2, 1.5)],
    )


def exercise_4() -> tuple[Question, ...]:
    theta, alpha, metres = 60, 3, 200
    scale = theta * metres ** (-1 / alpha)
    cable = lt.Distribution("weibull", np.log(scale), 1 / alpha)
    no_ageing = (
        "Dividing the scale by the length is right only for α = 1. Here 200 must go inside the "
        "power α."
    )
    return (
        Number(
            "cable_alpha",
            alpha,
            mistakes.shape_for_sigma(1 / alpha),
            Mistake(alpha * metres, "A power of exp(−x) multiplies x. It leaves t's power alone."),
        ),
        Number("cable_theta", scale, Mistake(theta / metres, no_ageing)),
        Number(
            "cable_median",
            cable.quantile(0.5),
            Mistake(cable.quantile(0.5) * theta / metres / scale, no_ageing),
            Mistake(scale, "That is the scale, by which 63.2% have failed. Solve R(t) = 0.5."),
            Mistake(scale * np.log(2), "θ ln 2 is the exponential's median. Bring in the shape."),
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
        why="The hazard falls, so a used board is safer than a new one.",
    )

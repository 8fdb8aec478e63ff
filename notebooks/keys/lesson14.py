"""Exercises of lesson 14: regression."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array, Numbers
from lifetime_teach.classroom.exercises import (
    Choice,
    Interval,
    LogLikelihood,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)


def _arrhenius(celsius: Numbers) -> Numbers:
    return 1000 / (celsius + 273.15)


def _motors() -> tuple[lt.Lifetimes, Array]:
    """The motorettes, and their x counted from 190 °C."""
    groups = lt.datasets.motorettes()
    return groups.pooled(), _arrhenius(groups.labels()) - _arrhenius(190)


def exercise_1() -> tuple[Question, ...]:
    sides = np.array([-1.96, 1.96])
    step = "Halving the load changes x by ln(1/2)."
    as_it_is = "The coefficients act directly on ln T, so σ is not needed."
    return (
        Number(
            "load_factor",
            2**3.2,
            Mistake(
                2**-3.2,
                "That is the life at the full load divided by the life at half the load. "
                "We want the opposite ratio.",
            ),
            Mistake(3.2 * np.log(2), "That is the change in ln T. Take its exponential."),
            *(
                Mistake(np.exp(change), f"That changes x by 0.5, but x is ln(load). {step}")
                for change in (1.6, -1.6)
            ),
            *(Mistake(np.exp(change), f"That changes x by 1. {step}") for change in (3.2, -3.2)),
            Mistake(np.exp(3.2 * np.log10(2)), "That logarithm has base 10. Use the natural one."),
            Mistake(2 ** (3.2 / 0.6), f"You divided the slope by σ. {as_it_is}"),
            hint=f"The factor is exp(β₁ times the change in x). {step}",
        ),
        Interval(
            "steel_interval",
            np.exp(0.45 + sides * 0.18),
            Mistake(0.45 + sides * 0.18, "That is for the coefficient. Take exp of its ends."),
            Mistake(
                np.exp(0.45) + sides * 0.18,
                "The SE belongs to the coefficient. Make its interval first, and then take exp.",
            ),
            Mistake(
                np.exp(0.45) * (1 + sides * 0.18),
                "That is the standard interval for the factor. We want the transformed one: make "
                "the interval for the coefficient, and take exp of its ends.",
            ),
            Mistake(
                np.exp(-0.45 + sides * 0.18),
                "That is the old steel's life divided by the new steel's. We want the opposite "
                "ratio.",
            ),
            Mistake(np.exp((0.45 + sides * 0.18) / 0.6), f"You divided by σ. {as_it_is}"),
            *mistakes.of_wald(0.45, 0.18, np.exp),
            hint="Go 1.96 standard errors to each side of 0.45, and take exp.",
        ),
        Choice(
            "steel_better",
            "yes",
            Mistake(
                "no", "If the steel had no effect, the factor would be 1. Is 1 in your interval?"
            ),
        ),
    )


def exercise_2() -> Question:
    motors, x = _motors()
    celsius = lt.datasets.motorettes().labels()

    def model(beta0: float, beta1: float, sigma: float) -> Any:
        return lt.Distribution("lognormal", beta0 + beta1 * x, sigma)

    def loglik(x: Numbers = x, keep: Any = True) -> Callable[..., float]:
        def total(beta0: float, beta1: float, sigma: float) -> float:
            z = (np.log(motors.time) - beta0 - beta1 * x) / sigma
            log_f = stats.norm.logpdf(z) - np.log(sigma * motors.time)
            return np.where(motors.failed, log_f, stats.norm.logsf(z)).sum(where=keep)

        return total

    return LogLikelihood(
        "motors_loglik",
        motors,
        model,
        Mistake(loglik(-x), "The slope has the wrong sign. Check the brackets in z."),
        Mistake(loglik(0), "Every unit has the same μ. Give each its own, β₀ + β₁x."),
        Mistake(loglik(_arrhenius(celsius)), "Use the `x` of this cell, which is 0 at 190 °C."),
        Mistake(
            loglik(keep=celsius > 150), "The ten motors at 150 °C are missing. Each adds ln R."
        ),
        at=[(7.5, 10.0, 0.6), (7.2, 8.0, 0.9), (8.0, 12.0, 0.5), (7.0, 5.0, 1.4)],
        hint="A failure adds ln φ(z) − ln(σt), and a censored unit ln(1 − Φ(z)).",
    )


def exercise_3() -> tuple[Question, ...]:
    motors, x = _motors()
    free = -145.198

    def solve(data: lt.Lifetimes = motors, x: Array = x, family: str = "lognormal") -> dict:
        line = lt.regress(data, {"x": x}, family)
        statistic = 2 * (free - line.loglik)
        return {"slope_interval": line.parameter("x").interval(), "line_statistic": statistic}

    work = Working(
        solve,
        Mistake({"family": "weibull"}, "That is for the Weibull. We want the lognormal."),
        mistakes.censored_as_failures({"data": mistakes.all_failed(motors)}),
        mistakes.dropped_censored({"data": motors[motors.failed], "x": x[motors.failed]}),
    )
    line = lt.regress(motors, {"x": x}, "lognormal")
    statistic = work.values["line_statistic"]
    slope = line.parameter("x")
    sliced = [
        optimize.brentq(
            lambda beta1: line.loglik_at(x=beta1) - line.loglik + 1.92, slope.value, far
        )
        for far in (0, 20)
    ]
    count = "Four locations and σ make 5 parameters. How many does the line have?"
    return (
        work.ask(
            Interval,
            "slope_interval",
            *(one for one in mistakes.of_interval(slope) if "transformed" not in one.message),
            mistakes.slice_for_profile(sliced),
            Mistake(line.parameter("intercept").interval(), "That is for β₀. We want β₁."),
        ),
        work.ask(
            Number,
            "line_statistic",
            mistakes.half_w(statistic / 2),
            Mistake(stats.chi2.sf(statistic, 2), "That is the p-value. We want the statistic W."),
            Mistake(
                slope.test(0).statistic,
                "That tests β₁ = 0. Test the line against four separate locations.",
            ),
            hint="W is twice the difference between −145.198 and your maximum.",
        ),
        Number(
            "line_df",
            2,
            Mistake(1, f"Each temperature has a μ, 150 °C too, and both models have σ. {count}"),
            Mistake(
                3,
                "The line has 3 parameters. The degrees of freedom are the difference between the "
                "two models' numbers of parameters.",
            ),
            Mistake(5, f"That is for the fluid, or it counts one model alone. {count}"),
            within=0,
            hint=count,
        ),
        Choice(
            "line_passes",
            "no",
            Mistake(
                "yes", "Compare W with the 95% point of χ². If W is larger, we reject the line."
            ),
            aliases={"no": ["rejected", "fails"], "yes": ["not rejected"]},
            claim="pass passes",
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    cooling = _arrhenius(130) - _arrhenius(190)

    def solve(step: float = cooling) -> dict:
        hours = 20_000 / np.exp(np.array([9.72, 8.34]) * step)
        return dict(zip(["matching_hours", "safe_hours"], hours, strict=True))

    work = Working(
        solve,
        Mistake({"step": -cooling}, "Heat shortens life, so divide by the factor."),
        Mistake({"step": 1000 / 130 - 1000 / 190}, "Arrhenius' law needs kelvin: add 273.15."),
        Mistake({"step": cooling / 1000}, "The slope is for x = 1000/kelvin, not 1/kelvin."),
        Mistake({"step": np.log(190 / 130)}, "That has x = ln °C. Use x = 1000/kelvin."),
    )
    factor = "That is the acceleration factor. Divide 20,000 hours by it."
    hint = "The factor is exp(slope times the change in 1000/kelvin)."
    # x to three digits, 2.48 − 2.16, moves the hours by 1.3%.
    return (
        work.ask(
            Number,
            "matching_hours",
            Mistake(np.exp(9.72 * cooling), factor),
            relative=0.015,
            hint=hint,
        ),
        work.ask(
            Number,
            "safe_hours",
            Mistake(np.exp(8.34 * cooling), factor),
            Mistake(
                20_000 / np.exp(11.32 * cooling),
                "That is long enough only if the steepest slope is true. A safe test is longer.",
            ),
            bound="upper",
            relative=0.015,
            hint=hint,
        ),
    )

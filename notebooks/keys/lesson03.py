"""Exercises of lesson 3: the 1.92 interval."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)


def _theta(r: int, s: float) -> lt.Estimate:
    """θ̂ from r failures and a total time on test s, which is all that ℓ depends on."""
    return lt.fit(lt.Lifetimes.right_censored([s / r], count=r), "exponential").parameter("theta")


def exercise_1() -> tuple[Question, ...]:
    n, r, s = 20, 9, 13_500
    theta, sides = _theta(r, s), np.array([-1.96, 1.96])

    def solve(mean: float = s / r, divisor: float = np.sqrt(r)) -> dict:
        return {
            "valve_standard": mean * (1 + sides / divisor),
            "valve_transformed": mean * np.exp(sides / divisor),
        }

    work = Working(
        solve,
        mistakes.n_for_r({"divisor": np.sqrt(n)}),
        mistakes.n_for_r({"mean": s / n}),
        mistakes.n_for_r({"mean": s / n, "divisor": np.sqrt(n)}),
        Mistake({"divisor": r}, "It looks as if you divided by r, not by √r."),
        Mistake({"divisor": 1}, "It looks as if you left out √r. The standard error is θ̂/√r."),
        Mistake({"divisor": np.sqrt(n - r)}, "You used the 11 censored valves. The SE is θ̂/√r."),
        Mistake({"mean": 4.6, "divisor": np.sqrt(5)}, "That is for the lesson's seven components."),
    )
    of_log = "The exponent is ±1.96 times the standard error of ln θ̂, which is 1/√r."
    return (
        work.ask(
            Interval,
            "valve_standard",
            *mistakes.of_interval(theta, "standard"),
            hint="θ̂ is 1,500, and its standard error is θ̂/√r.",
        ),
        work.ask(
            Interval,
            "valve_transformed",
            *mistakes.of_interval(theta, "transformed"),
            Mistake([0, np.inf], f"It looks as if the exponent has the SE of θ̂ itself. {of_log}"),
            Mistake(np.exp(sides / 3), "Those are the two factors. Multiply θ̂ by them."),
            Mistake(theta.value + np.sign(sides) * np.exp(1.96 / 3), "Multiply θ̂ by the factor."),
            Mistake(theta.value * np.exp(sides * 3), f"You multiplied by √r. {of_log}"),
            hint=of_log,
        ),
    )


def exercise_2() -> Question:
    def loglik(theta: float, r: int, s: float) -> float:
        return -r * np.log(theta) - s / theta

    def statistic(theta0: float, r: int, s: float) -> float:
        return 2 * (loglik(s / r, r, s) - loglik(theta0, r, s))

    def changed(change: Callable[[float], Any]) -> Callable[..., Any]:
        return lambda theta0, r, s: change(statistic(theta0, r, s))

    def with_top(top: Callable[..., float], message: str) -> Mistake:
        return Mistake(lambda theta0, r, s: 2 * (top(r, s) - loglik(theta0, r, s)), message)

    seven = "It looks as if you used the lesson's {}, which belongs to the seven components."
    return Function(
        "lr_statistic",
        statistic,
        mistakes.half_w(changed(lambda w: w / 2)),
        Mistake(
            changed(np.negative), "The sign is wrong. W is twice ℓ(θ̂) − ℓ(θ₀), never negative."
        ),
        Mistake(changed(lambda w: -w / 2), "That is ℓ(θ₀) − ℓ(θ̂). W is −2 times that."),
        Mistake(
            changed(lambda w: np.exp(-w / 2)), "That is the ratio L(θ₀)/L(θ̂). W is −2 ln of it."
        ),
        Mistake(changed(lambda w: np.exp(w / 2)), "That is the ratio L(θ̂)/L(θ₀). W is 2 ln of it."),
        Mistake(changed(lambda w: stats.chi2.sf(w, 1)), "That is the p-value. Return W itself."),
        Mistake(
            lambda theta0, r, s: r * (1 - theta0 * r / s) ** 2,
            "That is Wald's statistic, from the parabola. W uses the log-likelihood itself.",
        ),
        Mistake(
            lambda theta0, r, s: r**0.5 * (1 - theta0 * r / s),
            "That is Wald's Z, from the parabola. W uses the log-likelihood itself.",
        ),
        Mistake(
            lambda theta0, r, s: 2 * loglik(s / r, r, s) - loglik(theta0, r, s),
            "Only ℓ(θ̂) is doubled. Put brackets round the difference.",
        ),
        *(
            Mistake(
                lambda theta0, r, s, power=power: (
                    2 * (loglik(s / r, r, s) / loglik(theta0, r, s)) ** power
                ),
                "That divides one log-likelihood by the other. The logarithm of a ratio is a "
                "difference.",
            )
            for power in (1, -1)
        ),
        Mistake(
            lambda theta0, r, s: 2 * r * np.log(theta0 * r / s),
            "The terms −s/θ are missing. They differ between θ̂ and θ₀, so they do not cancel.",
        ),
        with_top(lambda r, s: -r * np.log(s / r), "ℓ(θ̂) lacks its term −s/θ̂, which equals −r."),
        with_top(lambda r, s: loglik(r / s, r, s), "It looks as if you took θ̂ = r/s. It is s/r."),
        with_top(lambda r, s: loglik(4.6, r, s), seven.format("θ̂ = 4.6")),
        with_top(lambda r, s: loglik(4.6, 5, 23), seven.format("maximum")),
        Mistake(lambda theta0, r, s: statistic(theta0, 5, 23), seven.format("`loglik`")),
        Mistake(
            lambda theta0, r, s: 2 * (loglik(s / r, 5, 23) - loglik(theta0, 5, 23)),
            seven.format("`loglik`") + " It has their r and s, whatever your arguments are.",
        ),
        at=[(10.0, 5, 23.0), (900.0, 9, 13_500.0), (2.5, 40, 61.0)],
        hint="W is 2(ℓ(θ̂) − ℓ(θ₀)), with ℓ(θ) = −r ln θ − s/θ and θ̂ = s/r.",
    )


def exercise_3() -> tuple[Question, ...]:
    fans = lt.datasets.generator_fans()
    theta = lt.fit(fans, "exponential").parameter("theta")

    def solve(data: lt.Lifetimes = fans, ends: Any = None) -> dict:
        if ends is None:
            ends = lt.fit(data, "exponential").parameter("theta").interval()
        return {"fan_mean": ends, "fan_reliability": np.exp(-8000 / np.array(ends))}

    work = Working(
        solve,
        *mistakes.of_data(fans),
        Mistake({"data": lt.datasets.seven_components()}, "That is for the seven components."),
        *(Mistake({"ends": one.answer}, one.message) for one in mistakes.of_interval(theta)),
    )
    reliability = lt.fit(fans, "exponential").survival(8000)
    return (
        work.ask(Interval, "fan_mean", hint="Find where ℓ is 1.92 below its top, at θ̂ = 28,703."),
        work.ask(
            Interval,
            "fan_reliability",
            Mistake(
                1 - np.array(reliability.interval())[::-1],
                "That is the interval for F(8000), the chance of failing within the warranty.",
            ),
            Mistake(
                1 - np.array(reliability.interval()),
                "Those are values of F(8000), the chance of failing within the warranty.",
            ),
            Mistake(
                reliability.interval("standard"),
                "That is the standard Wald interval. Put the likelihood interval's ends into R.",
            ),
            within=0.001,
            probability=True,
            hint="Put each end of the interval for θ into exp(−8000/θ).",
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    fans, median = lt.datasets.generator_fans(), 40_000
    theta, claim = lt.fit(fans, "exponential").parameter("theta"), median / np.log(2)

    def solve(data: lt.Lifetimes = fans, theta0: float = claim, test: str = "test") -> dict:
        result = getattr(lt.fit(data, "exponential").parameter("theta"), test)(theta0)
        return {"claim_w": result.statistic, "claim_p": result.p_value}

    work = Working(
        solve,
        Mistake(
            {"theta0": median},
            "It looks as if you tested θ = 40,000. The claim is about the median, θ ln 2.",
        ),
        Mistake(
            {"theta0": median * np.log(2)},
            "It looks as if you multiplied by ln 2. The median is θ ln 2, so θ₀ = 40,000/ln 2.",
        ),
        Mistake(
            {"theta0": 2 * median}, "It looks as if you tested θ = 80,000. The median is θ ln 2."
        ),
        Mistake(
            {"test": "wald_test"},
            "That is Wald's statistic, from the parabola. W compares the heights of the "
            "log-likelihood itself.",
        ),
        Mistake({"data": lt.datasets.seven_components()}, "That is for the seven components."),
        *mistakes.of_data(fans),
    )
    w = work.values["claim_w"]
    return (
        work.ask(
            Number,
            "claim_w",
            *mistakes.of_statistic(theta, claim),
            relative=0.01,
            hint="The claim says that θ ln 2 = 40,000.",
        ),
        work.ask(
            Number,
            "claim_p",
            *mistakes.of_p_value(w),
            within=0.001,
            probability=True,
            hint="It is the area to the right of W, under χ² with 1 degree of freedom.",
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "refuted",
        "no",
        Mistake(
            "yes",
            "With three failures, how often does the standard interval lie wholly below the true "
            "θ? Compute W(2000) before you decide.",
        ),
        claim="refute refuted",
        why="The data do not confirm the promise either: three failures decide very little.",
    )


def exercise_6() -> tuple[Question, ...]:
    r = 3
    reach = 1 + stats.norm.ppf(0.975) / np.sqrt(r)  # the upper end, over the estimate
    total = stats.gamma(r)  # s, when the true rate is 1
    too_low = total.sf(r * reach)
    return (
        Number(
            "too_low",
            too_low,
            Mistake(
                total.cdf(r / reach),
                "That is how often the interval for θ lies too low. Estimate the rate, r/s.",
            ),
            Mistake(
                1 - too_low,
                "That is the share that holds the truth. Count the upper ends below it.",
            ),
            Mistake(
                0,
                "No interval lies wholly above the true rate. Count those whose upper end is "
                "below it.",
            ),
            Mistake(
                total.sf(r * (1 + stats.norm.ppf(0.975) / r)),
                "It looks as if you divided by r, not by √r.",
            ),
            Mistake(
                total.sf(r),
                "That is how often the estimate lies too low. We want the whole interval below.",
            ),
            Mistake(0.025, "That is what the interval promises. Count what it does."),
            within=3 * np.sqrt(too_low * (1 - too_low) / 100_000) + 0.0005,  # chance, and rounding
            probability=True,
            hint="With a true rate of 1, the estimates 3/s should average about 1.5.",
        ),
        Choice(
            "covers_better",
            "yes",
            Mistake(
                "no",
                "It is the same recipe, but on another scale. Add up its misses on both sides, "
                "and compare them with the explorer's at r = 3.",
            ),
            why="It covers 95% of the time, against 83%.",
        ),
    )

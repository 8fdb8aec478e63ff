"""Exercises of lesson 3: the 1.92 interval."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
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
        Mistake({"divisor": r}, "It looks as if you divided by r instead of by √r."),
        Mistake({"divisor": 1}, "It looks as if you left out √r. The standard error is θ̂/√r."),
        Mistake(
            {"divisor": np.sqrt(n - r)},
            "It looks as if you used the 11 censored valves as r. The number of failures is 9.",
        ),
        Mistake(
            {"mean": 4.6, "divisor": np.sqrt(5)}, "That is the interval for the seven components."
        ),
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
            Mistake(
                [0, np.inf],
                f"It looks as if you put the standard error of θ̂ itself in the exponent. {of_log}",
            ),
            Mistake(np.exp(sides / 3), "Those are the two factors. Multiply θ̂ by them."),
            Mistake(
                theta.value + np.sign(sides) * np.exp(1.96 / 3),
                "It looks as if you added and subtracted the factor. Multiply and divide θ̂ by it.",
            ),
            Mistake(
                theta.value * np.exp(sides * 3), f"It looks as if you multiplied by √r. {of_log}"
            ),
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

    def with_maximum(maximum: Callable[..., float], message: str) -> Mistake:
        return Mistake(lambda theta0, r, s: 2 * (maximum(r, s) - loglik(theta0, r, s)), message)

    seven = "It looks as if you used the lesson's {}, which belongs to the seven components."
    return Function(
        "lr_statistic",
        statistic,
        mistakes.half_w(changed(lambda w: w / 2)),
        Mistake(
            changed(np.negative),
            "The sign is wrong. W is 2(ℓ(θ̂) − ℓ(θ₀)), which is never negative.",
        ),
        Mistake(changed(lambda w: -w / 2), "That is ℓ(θ₀) − ℓ(θ̂). W is −2 times that."),
        Mistake(
            changed(lambda w: np.exp(-w / 2)),
            "That is the ratio L(θ₀)/L(θ̂). W is −2 times its logarithm.",
        ),
        Mistake(
            changed(lambda w: np.exp(w / 2)),
            "That is the ratio L(θ̂)/L(θ₀). W is 2 times its logarithm.",
        ),
        Mistake(changed(lambda w: stats.chi2.sf(w, 1)), "That is the p-value. Return W itself."),
        Mistake(
            lambda theta0, r, s: r * (1 - theta0 * r / s) ** 2,
            "That is the Wald statistic, which uses the parabola. W uses the log-likelihood "
            "itself.",
        ),
        Mistake(
            lambda theta0, r, s: r**0.5 * (1 - theta0 * r / s),
            "That is the Wald statistic Z, which uses the parabola. W uses the log-likelihood "
            "itself.",
        ),
        Mistake(
            lambda theta0, r, s: 2 * loglik(s / r, r, s) - loglik(theta0, r, s),
            "Only ℓ(θ̂) is doubled. Put brackets around the difference.",
        ),
        *(
            Mistake(
                lambda theta0, r, s, power=power: (
                    2 * (loglik(s / r, r, s) / loglik(theta0, r, s)) ** power
                ),
                "It looks as if you divided one log-likelihood by the other. The logarithm of a "
                "ratio is a difference.",
            )
            for power in (1, -1)
        ),
        Mistake(
            lambda theta0, r, s: 2 * r * np.log(theta0 * r / s),
            "The terms −s/θ are missing. They differ between θ̂ and θ₀, so they do not cancel.",
        ),
        with_maximum(
            lambda r, s: -r * np.log(s / r), "The term −s/θ̂, which equals −r, is missing from ℓ(θ̂)."
        ),
        with_maximum(
            lambda r, s: loglik(r / s, r, s), "It looks as if you used θ̂ = r/s. It is s/r."
        ),
        with_maximum(lambda r, s: loglik(4.6, r, s), seven.format("θ̂ = 4.6")),
        with_maximum(lambda r, s: loglik(4.6, 5, 23), seven.format("maximum")),
        Mistake(lambda theta0, r, s: statistic(theta0, 5, 23), seven.format("`loglik`")),
        Mistake(
            lambda theta0, r, s: 2 * (loglik(s / r, 5, 23) - loglik(theta0, 5, 23)),
            seven.format("`loglik`") + " It always uses their r and s, and ignores your arguments.",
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
        Mistake(
            {"data": lt.datasets.seven_components()},
            "That is the result for the seven components. Use the fans.",
        ),
        *(Mistake({"ends": one.answer}, one.message) for one in mistakes.of_interval(theta)),
    )
    reliability = lt.fit(fans, "exponential").survival(8000)
    return (
        work.ask(
            Interval,
            "fan_mean",
            hint="The maximum is at θ̂ = 28,703. Find where ℓ is 1.92 below it.",
        ),
        work.ask(
            Interval,
            "fan_reliability",
            Mistake(
                1 - np.array(reliability.interval())[::-1],
                "That is the interval for F(8000), the probability of failing within the warranty.",
            ),
            Mistake(
                1 - np.array(reliability.interval()),
                "Those are values of F(8000), the probability of failing within the warranty.",
            ),
            Mistake(
                reliability.interval("standard"),
                "That is the standard Wald interval. Put the ends of the likelihood interval "
                "into R.",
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
            "That comes from the Wald test, which uses the parabola. W compares two values of "
            "the log-likelihood itself.",
        ),
        Mistake(
            {"data": lt.datasets.seven_components()},
            "That is the result for the seven components. Use the fans.",
        ),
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
            "With three failures, how often is the whole standard interval below the true θ? "
            "Compute W(2000) before you decide.",
        ),
        claim="refute refuted",
        why="The data do not confirm the promise either. Three failures give little information.",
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
                "That is how often the interval for θ is too low. Estimate the rate, r/s.",
            ),
            Mistake(
                1 - too_low,
                "That is the fraction of the intervals that contain the true rate. Count the "
                "upper ends that are below it.",
            ),
            Mistake(
                0,
                "No interval is completely above the true rate. Count the intervals whose upper "
                "end is below it.",
            ),
            Mistake(
                total.sf(r * (1 + stats.norm.ppf(0.975) / r)),
                "It looks as if you divided by r instead of by √r.",
            ),
            Mistake(
                total.sf(r),
                "That is how often the estimate is too low. We want to know how often the whole "
                "interval is below the true rate.",
            ),
            Mistake(
                0.025,
                "That is the fraction that the method promises. Count how often it really happens.",
            ),
            within=3 * np.sqrt(too_low * (1 - too_low) / 100_000) + 0.0005,  # simulation, rounding
            probability=True,
            hint="With a true rate of 1, the estimates 3/s should average about 1.5.",
        ),
        Choice(
            "covers_better",
            "yes",
            Mistake(
                "no",
                "It is the same method, but for another parameter. Add its misses on both sides, "
                "and compare the result with the explorer at r = 3.",
            ),
            why="Its coverage is 95%, compared with 83% for θ.",
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta_hat se", where={"se": (0.1, 0.5)})
    upper = "That is the lower end. We want the upper end."
    own_error = "It looks as if you used the standard error of θ̂. Use that of ln θ̂."
    return (
        ask(
            "log_variance",
            "se^2/theta_hat^2",
            Mistake(
                "se/theta_hat", "That is the standard error of ln θ̂. The variance is its square."
            ),
            Mistake("se^2", "That is the variance of θ̂. Now use the slope of the tangent of ln θ."),
            Mistake("se^2/theta_hat", "The factor 1/θ̂ must be squared in a variance."),
            Mistake("se/theta_hat^2", "The variance of θ̂ is SE², and not SE."),
            Mistake("se^2 theta_hat^2", "The derivative of ln θ is 1/θ, so divide by θ̂²."),
            *(
                Mistake(
                    wrong,
                    "The variance of a logarithm is not the logarithm of the variance. Use the "
                    "tangent.",
                )
                for wrong in ("ln(se^2)", "ln(se)", "ln(se)^2")
            ),
            hint="The tangent of ln θ has the slope 1/θ, and a constant factor is squared in a "
            "variance.",
        ),
        ask(
            "log_upper",
            "ln(theta_hat) + 1.96 se/theta_hat",
            Mistake("ln(theta_hat) - 1.96 se/theta_hat", upper),
            Mistake("ln(theta_hat) + 1.96 se", own_error),
            Mistake(
                "ln(theta_hat) + 1.96 se^2/theta_hat^2",
                "It looks as if you used the variance. The interval needs its square root.",
            ),
            Mistake(
                "theta_hat + 1.96 se/theta_hat", "The centre of this interval is ln θ̂, and not θ̂."
            ),
            Mistake(
                "ln(theta_hat + 1.96 se)",
                "That is the logarithm of the standard interval's end. Start from ln θ̂, and add "
                "1.96 of its standard errors.",
            ),
            follows="ln(theta_hat) + 1.96 sqrt(log_variance)",
            hint="It is the estimate of ln θ, plus 1.96 times its standard error.",
        ),
        ask(
            "theta_upper",
            "theta_hat exp(1.96 se/theta_hat)",
            Mistake("theta_hat exp(-1.96 se/theta_hat)", upper),
            Mistake("theta_hat exp(1.96 se)", own_error),
            Mistake(
                "theta_hat + exp(1.96 se/theta_hat)",
                "exp(a + b) is the product of exp(a) and exp(b), and not their sum.",
            ),
            Mistake("theta_hat + 1.96 se", "That is the end of the standard interval for θ."),
            follows="exp(log_upper)",
            hint="Apply exp to the upper end for ln θ.",
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta r s", where={"theta_hat": "s/r"})
    right = "2 r (theta_hat/theta - 1 - ln(theta_hat/theta))"
    at_maximum, at_theta = "(-r ln(theta_hat) - r)", "(-r ln(theta) - s/theta)"
    return (
        ask(
            "maximum",
            "-r ln(theta_hat) - r",
            Mistake("-r ln(theta_hat)", "The term −s/θ̂ is missing. Use s = rθ̂ to simplify it."),
            Mistake("-r ln(theta_hat) - 1", "s/θ̂ equals r, and not 1, because s = rθ̂."),
            Mistake("-r ln(theta) - r", "That is right except for the hat. Use `theta_hat`."),
            Mistake(at_theta, "That is ℓ(θ) for any θ. Now replace θ by `theta_hat`."),
            hint="In ℓ(θ), replace θ by θ̂, and s by rθ̂.",
        ),
        ask(
            "statistic",
            right,
            mistakes.half_w(f"{at_maximum} - {at_theta}"),
            Mistake(
                f"-({right})",
                "The sign is wrong. Subtract ℓ(θ) from ℓ(θ̂), so that W is never negative.",
            ),
            Mistake(
                f"2 {at_maximum} - {at_theta}",
                "Only ℓ(θ̂) is doubled. Put brackets around the difference.",
            ),
            Mistake(
                f"2 ({at_maximum} + r ln(theta) - s/theta)",
                "When you subtract ℓ(θ), both of its terms change sign. Check the term s/θ.",
            ),
            Mistake(
                "2 r ln(theta/theta_hat)",
                "The terms −s/θ are missing. They differ between θ̂ and θ, so they do not cancel.",
            ),
            Mistake(
                "2 r (theta_hat/theta - 1 + ln(theta_hat/theta))",
                "The logarithm has the wrong sign: ln θ − ln θ̂ is −ln(θ̂/θ).",
            ),
            Mistake(
                "2 r (theta/theta_hat - 1 - ln(theta/theta_hat))",
                "It looks as if you swapped θ and θ̂. The term s/θ becomes rθ̂/θ.",
            ),
            Mistake(
                "r (1 - theta/theta_hat)^2",
                "That is the Wald statistic, which uses the parabola. W uses the log-likelihood "
                "itself.",
            ),
            follows=f"2 (maximum - {at_theta})",
            hint="Subtract ℓ(θ) from your `maximum`, with s = rθ̂, and multiply by 2.",
        ),
    )

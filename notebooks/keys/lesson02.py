"""Exercises of lesson 2: the exponential likelihood."""

from functools import partial

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
    Interval,
    LogLikelihood,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)

_SD = (
    "That is the standard deviation of one lifetime. "
    "An estimate from several failures has a smaller standard error."
)
_ROOT = "It looks as if you divided by r instead of by √r."
_SEVEN = lt.datasets.seven_components()


def _pumps() -> lt.Lifetimes:
    return lt.Lifetimes.right_censored([300, 850, 1400, 1500, 2050, 2700], [1, 1, 1, 0, 1, 0])


def exercise_1() -> tuple[Question, ...]:
    pumps = _pumps()
    total, failures = pumps.time.sum(), pumps.time[pumps.failed]

    def solve(s: float = total, r: int = 4) -> dict:
        return {"pump_mean": s / r, "pump_se": s / r / np.sqrt(r)}

    work = Working(
        solve,
        mistakes.n_for_r({"r": 6}),
        mistakes.dropped_censored({"s": failures.sum()}),
        *(
            Mistake(
                {"s": total - hours},
                f"It looks as if the pump with {hours:,.0f} hours is left out of the total time.",
            )
            for hours in pumps.time[~pumps.failed]
        ),
        Mistake(
            {"r": 2}, "It looks as if you divided by the two censored pumps. Four have failed."
        ),
        Mistake(
            {"s": failures.sum(), "r": 6},
            "It looks as if you divided the hours of the failed pumps by six. Divide the hours "
            "of all six pumps by the four failures.",
        ),
    )
    sample = (
        "It looks as if you used the sample's standard deviation. "
        "In the exponential model, the standard error is θ̂/√r."
    )
    return (
        work.ask(
            Number,
            "pump_mean",
            Mistake(total, "That is the total time on test. Divide it by the number of failures."),
            Mistake(total / 4 * np.log(2), "That is the median, θ̂ ln 2. The mean is θ̂ itself."),
            hint="The six pumps ran for 8,800 hours in total.",
        ),
        work.ask(
            Number,
            "pump_se",
            mistakes.n_for_r(total / 4 / np.sqrt(6)),
            mistakes.n_for_r(total / 6 / np.sqrt(4)),
            Mistake(total / 4, _SD),
            Mistake(total / 4 / 4, _ROOT),
            Mistake(np.sqrt(total / 4 / 4), "That is √(θ̂/r). Only r is under the square root."),
            Mistake(total / 4 / 6, "It looks as if you divided by n. Divide by √r."),
            Mistake(
                total / 4 / np.sqrt(3), "It looks as if you divided by √(r − 1). Divide by √r."
            ),
            Mistake(4 / (total / 4) ** 2, "That is the information I. The standard error is 1/√I."),
            *(
                Mistake(np.std(times, ddof=ddof) / np.sqrt(count), sample)
                for times in (pumps.time, failures)
                for count in (1, len(times))
                for ddof in (0, 1)
            ),
            why="With four failures the standard error is half the estimate.",
            hint="The standard error is θ̂/√r.",
        ),
    )


def exercise_2() -> Question:
    pumps, time = _pumps(), 2100
    return Number(
        "pump_reliability",
        lt.kaplan_meier(pumps).survival(time),
        mistakes.censored_as_failures(lt.kaplan_meier(mistakes.all_failed(pumps)).survival(time)),
        mistakes.dropped_censored(lt.kaplan_meier(pumps[pumps.failed]).survival(time)),
        Mistake(
            1 / 2,
            "A factor is missing. The probability of surviving the first three failure times is "
            "1/2, and so is the probability of then surviving the fourth. Multiply the two.",
        ),
        Mistake(
            1 - pumps.failures / pumps.units,
            "It looks as if you kept the pump that was censored at 1,500 hours at risk after "
            "that time. It was no longer observed, so it is no longer at risk.",
        ),
        Mistake(
            1 / 5,
            "It looks as if you left out the pump that was censored at 1,500 hours. It was at "
            "risk at the first three failures, so count it at those times.",
        ),
        Mistake(
            4 / 6,
            "That is the fraction of the pumps that failed. For R, multiply one factor for each "
            "failure time.",
        ),
        Mistake(
            (5 / 6) ** 4,
            "It looks as if you counted six pumps at risk each time. The number at risk decreases.",
        ),
        Mistake(
            1 / 2 * 3 / 4,
            "It looks as if you counted four pumps at risk at 2,050 hours. Only two pumps were "
            "still observed then.",
        ),
        Mistake(
            1 / 240,
            "That is the product of the probabilities of failing. Each factor must be 1 − "
            "1/(number at risk).",
        ),
        Mistake(
            lt.fit(pumps, "exponential").survival(time).value,
            "That is R(2100) of the fitted exponential. Kaplan–Meier uses no model.",
        ),
        probability=True,
        hint="At the four failures, 6, 5, 4 and 2 pumps were at risk.",
    )


def exercise_3() -> Question:
    seven = lt.datasets.seven_components()
    samples = [(4.0, seven), (900.0, _pumps()), (3000.0, _pumps()), (2.5, seven[seven.failed])]
    return LogLikelihood(
        "log_likelihood",
        lambda theta, y, delta: lt.Lifetimes.right_censored(y, delta),
        lambda theta, y, delta: lt.Distribution("exponential", np.log(theta)),
        Mistake(
            lambda theta, y, delta: -seven.failures * np.log(theta) - seven.time.sum() / theta,
            "That is right for the seven components only. Compute r and s inside your function, "
            "from its own `y` and `delta`.",
        ),
        Mistake(
            lambda theta, y, delta: -delta.sum() * np.log(theta) - y.sum() * theta,
            "The total time is multiplied by θ. θ is the mean, so R(t) = exp(−t/θ).",
        ),
        Mistake(
            lambda theta, y, delta: -delta.sum() * np.log(theta) + y.sum() / theta,
            "The term s/θ has the wrong sign: ln exp(−y/θ) is −y/θ.",
        ),
        Mistake(
            lambda theta, y, delta: -delta.sum() * np.log(theta) - y.mean() / theta,
            "It looks as if you used the mean of the times. s is their sum.",
        ),
        Mistake(
            lambda theta, y, delta: -len(y) * np.log(theta) - y @ delta / theta,
            "`delta` multiplies the wrong term. Only failures add −ln θ, but every unit adds −y/θ.",
        ),
        at=[(theta, data.time, data.failed.astype(int)) for theta, data in samples],
    )


def exercise_4() -> tuple[Question, ...]:
    data = lt.datasets.seven_components()

    def solve(r: int = data.failures, s: float = data.time.sum()) -> dict:
        return {"rate": r / s, "rate_se": np.sqrt(r) / s}

    work = Working(
        solve,
        mistakes.n_for_r({"r": data.units}),
        mistakes.dropped_censored({"s": data.time[data.failed].sum()}),
        Mistake({"r": 2}, "It looks as if you counted the two censored units. Five have failed."),
        Mistake(
            {"r": 4, "s": 8800},
            "That is the value for the six pumps. We want the seven components.",
        ),
    )
    rate, se = work.values["rate"], work.values["rate_se"]
    return (
        work.ask(
            Number,
            "rate",
            Mistake(1 / rate, "That is θ̂. The rate is 1/θ̂."),
            hint="ℓ(λ) = r ln λ − λs, with r = 5 and s = 23.",
        ),
        work.ask(
            Number,
            "rate_se",
            mistakes.n_for_r(rate / np.sqrt(data.units)),
            Mistake(
                rate**2 / se,
                "That is 1/SE(θ̂). It is true that λ̂ = 1/θ̂, but the same rule does not apply to "
                "standard errors. Differentiate ℓ twice with respect to λ.",
            ),
            Mistake(se / rate**2, "That is the standard error of θ̂. We want that of λ̂."),
            Mistake(se**-2, "That is the information I. The standard error is 1/√I."),
            Mistake(
                1 / se,
                "That is √I, the square root of the information. The standard error is 1/√I.",
            ),
            Mistake(se**2, "That is the variance. Take its square root."),
            Mistake(rate / 5, _ROOT),
            Mistake(se / rate, "That is 1/√r, the standard error divided by λ̂. Multiply it by λ̂."),
            Mistake(
                np.sqrt(rate / 5), "It looks as if you used r/λ as the information. It is r/λ²."
            ),
            hint="The observed information is I = −ℓ″(λ̂), and the variance is 1/I.",
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    fans = lt.datasets.generator_fans()

    def solve(data: lt.Lifetimes = fans, family: str = "exponential", p: float = 0.1) -> dict:
        fit = lt.fit(data, family)
        tenth, share = fit.quantile(p), 1 - fit.survival(8000).value
        return {"tenth": tenth.value, "tenth_se": tenth.se, "share_failed": share}

    work = Working(
        solve,
        *mistakes.of_data(fans),
        *mistakes.of_family("exponential"),
        Mistake(
            {"p": 0.9},
            "That belongs to the time at which 10% still work. We want 10% to have failed, so p "
            "= 0.1.",
        ),
        Mistake(
            {"p": 1 - np.exp(-0.1)},
            "It looks as if you used 10% of the mean. The correct factor is −ln(1 − 0.1).",
        ),
    )
    theta, tenth = lt.fit(fans, "exponential").parameter("theta"), work.values["tenth"]
    return (
        work.ask(
            Number,
            "tenth",
            Mistake(theta.value, "That is the mean θ̂. Use it to solve F(t) = 0.1."),
            Mistake(
                np.quantile(fans.time, 0.1),
                "That is a percentile of the recorded times, which include the censored ones. "
                "Use the fitted model.",
            ),
            hint="θ̂ is about 28,700 hours.",
        ),
        work.ask(
            Number,
            "tenth_se",
            mistakes.n_for_r(tenth / np.sqrt(fans.units)),
            Mistake(tenth / fans.failures, _ROOT),
            Mistake(
                theta.se,
                "That is the standard error of θ̂. The percentile is θ̂ times a constant, and its "
                "standard error is multiplied by the same constant.",
            ),
            Mistake(
                theta.se * np.log(0.9) ** 2,
                "The variance is multiplied by the square of the constant. The standard error is "
                "multiplied by the constant itself.",
            ),
            hint="The percentile is θ̂ times a constant, and SE(θ̂) is θ̂/√r.",
        ),
        work.ask(
            Number,
            "share_failed",
            Mistake(
                np.mean(fans.failed & (fans.time <= 8000)),
                "That is the fraction of the 70 fans that were seen to fail by then. Most fans "
                "were censored earlier, and some of those would also have failed. Use the fitted "
                "model.",
            ),
            Mistake(
                np.mean(fans.failed),
                "That is 12/70, the fraction that was seen to fail. Use the fitted model.",
            ),
            Mistake(
                np.mean(fans.time <= 8000),
                "That also counts the censored times as failures. Use the fitted model.",
            ),
            Mistake(
                1 - lt.kaplan_meier(fans).survival(8000),
                "That is the Kaplan–Meier estimate. Use the fitted model.",
            ),
            Mistake(8000 / theta.value, "That is 8000/θ̂. The fraction is 1 − exp(−8000/θ̂)."),
            Mistake(
                -np.expm1(-8000 / tenth), "It looks as if you put the percentile in place of θ̂."
            ),
            probability=True,
            hint="It is F(8000) = 1 − exp(−8000/θ̂).",
        ),
    )


def exercise_6() -> Question:
    return Choice(
        "verdict",
        "too high",
        Mistake(
            "too low",
            "Note that 34% is the fraction that has died, while R is the fraction that is alive. "
            "How many of the rats had died by day 100?",
        ),
        Mistake(
            "about right",
            "A standard error assumes that the model is correct. How many of the rats had died "
            "by day 100?",
        ),
        aliases={
            "too high": ["high", "higher", "too large", "too big", "overestimate", "way too high"],
            "too low": ["low", "lower", "too small", "underestimate"],
            "about right": ["right", "ok"],
        },
        why="No rat died before day 143. The exponential is the wrong model for these data.",
    )


def exercise_7() -> tuple[Question, ...]:
    disks = lt.Lifetimes.right_censored([4, 11, 19, 26, 30, 36, 36, 36], [1, 0, 1, 1, 0, 0, 0, 0])

    def solve(data: lt.Lifetimes = disks) -> dict:
        theta = lt.fit(data, "exponential").parameter("theta")
        return {"disk_mean": theta.value, "disk_interval": theta.interval()}

    work = Working(
        solve,
        *mistakes.of_data(disks),
        Mistake(
            {"data": lt.datasets.seven_components()},
            "That is the value for the seven components. Use the data of the eight disks.",
        ),
    )
    fit = lt.fit(disks, "exponential")
    theta = fit.parameter("theta")
    return (
        work.ask(
            Number,
            "disk_mean",
            Mistake(
                fit.loglik, "That is the maximum value of ℓ. We want the θ at which it is reached."
            ),
            hint="The maximum is at s/r.",
        ),
        work.ask(
            Interval,
            "disk_interval",
            *mistakes.of_interval(theta),
            Mistake(
                (theta.value - 1.92, theta.value + 1.92),
                "That is θ̂ ± 1.92. It is ℓ, and not θ, that must change by 1.92.",
            ),
            hint="At both ends, ℓ is 1.92 below its maximum.",
        ),
        Choice(
            "plausible",
            "yes",
            Mistake(
                "no",
                "250 is far from θ̂, but the curve is not symmetric. How far is ℓ(250) below the "
                "maximum?",
            ),
            claim="inside plausible",
            why="ℓ decreases slowly to the right of θ̂.",
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta r s")
    rate = "It looks as if you used θ as the failure rate. θ is the mean, so R(y) = exp(−y/θ)."
    return (
        ask(
            "likelihood",
            "theta^(-r) exp(-s/theta)",
            Mistake("theta^r exp(-s theta)", rate),
            Mistake(
                "exp(-s/theta)/theta",
                "Your formula has the factor 1/θ only once. Each of the r failures contributes "
                "it, and a product of r equal factors is a power.",
            ),
            Mistake("theta^r exp(-s/theta)", "Each failure contributes 1/θ, and not θ."),
            *(
                Mistake(
                    f"theta^(-r) exp(-{count} s/theta)",
                    "s is already the sum of all the times. Do not multiply it by a count.",
                )
                for count in "rn"
            ),
            up_to_factor="theta",
            hint="Every unit contributes exp(−y/θ). Only a failure also contributes 1/θ.",
        ),
        ask(
            "loglik",
            "-r ln(theta) - s/theta",
            Mistake("r ln(theta) - s theta", rate),
            Mistake("-r ln(theta) - s theta", "The logarithm of exp(−s/θ) is −s/θ, and not −sθ."),
            Mistake(
                "r ln(theta) s/theta",
                "It looks as if you multiplied the two logarithms. The logarithm of a product is "
                "a sum.",
            ),
            up_to_constant="theta",
            follows="ln(likelihood)",
            data={"y": _SEVEN.time, "delta": _SEVEN.failed},
            slider=("theta", 1, 20),
            hint="The logarithm of a product is the sum of the logarithms.",
        ),
        ask(
            "score",
            "-r/theta + s/theta^2",
            Mistake("-r/theta - s/theta^2", "The derivative of 1/θ is −1/θ², so −s/θ gives +s/θ²."),
            Mistake("-r/theta - s ln(theta)", "That integrates 1/θ. Its derivative is −1/θ²."),
            follows="diff(loglik, theta)",
            hint="Differentiate each term of ℓ with respect to θ.",
        ),
        ask(
            "estimate",
            "s/r",
            Mistake("r/s", "That is the estimate of the failure rate 1/θ. We want the mean θ."),
            follows="solve(score, theta)",
            hint="Set the score to zero, multiply by θ², and solve for θ.",
        ),
    )


def exercise_9() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta r s", where={"theta_hat": "s/r"})
    no_hat = "That is right except for the hat. Use the estimate, `theta_hat`, in place of `theta`."
    return (
        ask(
            "second",
            "r/theta^2 - 2s/theta^3",
            Mistake(
                "-r/theta^2 + 2s/theta^3", "That is −ℓ″(θ). Change the sign only in the next step."
            ),
            Mistake("r/theta^2 - s/theta^3", "The derivative of 1/θ² is −2/θ³. The 2 is missing."),
            Mistake("r/theta^2 - 2s/theta", "The derivative of 1/θ² is −2/θ³. Check the exponent."),
            Mistake("r/theta^2 + 2s/theta^3", "The derivative of 1/θ² is −2/θ³. Check its sign."),
            Mistake("-r/theta^2 - 2s/theta^3", "The derivative of −r/θ is +r/θ². Check its sign."),
            hint="Differentiate each term of the score with respect to θ.",
        ),
        ask(
            "information",
            "r/theta_hat^2",
            Mistake("r/theta^2", no_hat),
            Mistake(
                "-r/theta_hat^2", "That is ℓ″(θ̂). The information is −ℓ″(θ̂), which is positive."
            ),
            Mistake(
                "-r/theta^2 + 2s/theta^3",
                "That is −ℓ″(θ) for any θ. Now replace θ by `theta_hat`, and s by r times "
                "`theta_hat`.",
            ),
            follows="-subs(second, theta, theta_hat)",
            hint="In −ℓ″(θ), replace θ by θ̂, and s by rθ̂.",
        ),
        ask(
            "error",
            "theta_hat/sqrt(r)",
            Mistake("theta/sqrt(r)", no_hat),
            Mistake("theta_hat^2/r", "That is the variance, 1/I. Take its square root."),
            Mistake("sqrt(r)/theta_hat", "That is √I. The standard error is 1/√I."),
            Mistake("theta_hat/r", _ROOT),
            follows="1/sqrt(information)",
            hint="The standard error is 1/√I.",
        ),
    )


def exercise_10() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta_hat r p")
    return (
        ask(
            "percentile",
            "-ln(1 - p) theta_hat",
            Mistake(
                "-ln(p) theta_hat",
                "That is the time at which the fraction p still works. We want the fraction p to "
                "have failed.",
            ),
            Mistake("-ln(1 - p)/theta_hat", "You need to multiply by θ̂, and not divide by it."),
            Mistake("p theta_hat", "F(t) is not a straight line. Solve 1 − exp(−t/θ) = p for t."),
            hint="Solve 1 − exp(−t/θ) = p for t.",
        ),
        ask(
            "percentile_se",
            "-ln(1 - p) theta_hat/sqrt(r)",
            Mistake(
                "theta_hat/sqrt(r)",
                "That is the standard error of θ̂. The constant that multiplies θ̂ also multiplies "
                "its standard error.",
            ),
            Mistake(
                "ln(1 - p)^2 theta_hat/sqrt(r)",
                "The variance is multiplied by the square of the constant. The standard error is "
                "multiplied by the constant itself.",
            ),
            Mistake(
                "ln(1 - p) theta_hat/sqrt(r)",
                "That is negative, because ln(1 − p) is negative. A standard error is positive.",
            ),
            Mistake("-ln(1 - p) theta_hat/r", _ROOT),
            follows="percentile/sqrt(r)",
            hint="The estimate is θ̂ times a positive constant.",
        ),
    )

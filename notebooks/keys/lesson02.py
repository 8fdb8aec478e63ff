"""Exercises of lesson 2: the exponential likelihood."""

import numpy as np

import lifetime_teach as lt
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

_SD = (
    "That is the standard deviation of one lifetime. An estimate from several failures varies less."
)
_ROOT = "It looks as if you divided by r, not by √r."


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
            "It looks as if you divided the failures' hours by all six pumps. It is the other way "
            "round: all six pumps' hours, divided by the four failures.",
        ),
    )
    sample = "That is from the sample's standard deviation. Under the model the SE is θ̂/√r."
    return (
        work.ask(
            Number,
            "pump_mean",
            Mistake(total, "That is the total time on test. Divide it by the number of failures."),
            Mistake(total / 4 * np.log(2), "That is the median, θ̂ ln 2. The mean is θ̂ itself."),
            hint="The six pumps ran for 8,800 hours in all.",
        ),
        work.ask(
            Number,
            "pump_se",
            mistakes.n_for_r(total / 4 / np.sqrt(6)),
            mistakes.n_for_r(total / 6 / np.sqrt(4)),
            Mistake(total / 4, _SD),
            Mistake(total / 4 / 4, _ROOT),
            Mistake(np.sqrt(total / 4 / 4), "That is √(θ̂/r). Only r stands under the root."),
            Mistake(total / 4 / 6, "It looks as if you divided by n. Divide by √r."),
            Mistake(
                total / 4 / np.sqrt(3), "It looks as if you divided by √(r − 1). Divide by √r."
            ),
            Mistake(4 / (total / 4) ** 2, "That is the information. The SE is 1 over its root."),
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
            "That is one step short: either the chance of getting past the first three failures, "
            "or that of getting past the last alone. Multiply the two.",
        ),
        Mistake(
            1 - pumps.failures / pumps.units,
            "It looks as if you kept the pump that was censored at 1,500 hours at risk after that "
            "time. Nobody was watching it any longer, so it leaves the count.",
        ),
        Mistake(
            1 / 5,
            "It looks as if you left out the pump that was censored at 1,500 hours. It was at "
            "risk at the first three failures, and counts there.",
        ),
        Mistake(4 / 6, "That is the share of the pumps seen to fail. We want R, step by step."),
        Mistake((5 / 6) ** 4, "It looks as if six were at risk each time. The count falls."),
        Mistake(
            1 / 2 * 3 / 4,
            "It looks as if four were at risk at 2,050 hours, or three at a later step. Only two "
            "pumps were still running then.",
        ),
        Mistake(1 / 240, "That multiplies the chances of failing. Each factor is 1 − 1/(at risk)."),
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
            "The flags are on the wrong term. Only failures add −ln θ, but every unit adds −y/θ.",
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
        Mistake({"r": 4, "s": 8800}, "That is for the six pumps. We want the seven components."),
    )
    rate, se = work.values["rate"], work.values["rate_se"]
    return (
        work.ask(
            Number,
            "rate",
            Mistake(1 / rate, "That is θ̂. The rate is its reciprocal."),
            hint="ℓ(λ) = r ln λ − λs, with r = 5 and s = 23.",
        ),
        work.ask(
            Number,
            "rate_se",
            mistakes.n_for_r(rate / np.sqrt(data.units)),
            Mistake(
                rate**2 / se,
                "That is 1/SE(θ̂). An estimate carries over to the reciprocal, but its standard "
                "error does not. Differentiate ℓ twice with respect to λ.",
            ),
            Mistake(se / rate**2, "That is the standard error of θ̂. We want that of λ̂."),
            Mistake(se**-2, "That is the information. The standard error is 1 over its root."),
            Mistake(
                1 / se, "That is the root of the information. The standard error is 1 over it."
            ),
            Mistake(se**2, "That is the variance. Take its square root."),
            Mistake(rate / 5, _ROOT),
            Mistake(se / rate, "That is 1/√r, the standard error relative to λ̂. Multiply by λ̂."),
            Mistake(
                np.sqrt(rate / 5), "It looks as if you took the information as r/λ. It is r/λ²."
            ),
            hint="The observed information is −ℓ″(λ̂), and the variance is 1 over it.",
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
            "That is for the time at which 10% still work. We want 10% to have failed: p = 0.1.",
        ),
        Mistake({"p": 1 - np.exp(-0.1)}, "That uses 10% of the mean. The factor is −ln(1 − 0.1)."),
    )
    theta, tenth = lt.fit(fans, "exponential").parameter("theta"), work.values["tenth"]
    return (
        work.ask(
            Number,
            "tenth",
            Mistake(theta.value, "That is the mean θ̂. Solve F(t) = 0.1 with it."),
            Mistake(
                np.quantile(fans.time, 0.1), "That is a percentile of the times, censored or not."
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
                theta.se * np.log(0.9) ** 2, "The variance gets the constant squared, the SE once."
            ),
            hint="The percentile is θ̂ times a constant, and SE(θ̂) is θ̂/√r.",
        ),
        work.ask(
            Number,
            "share_failed",
            Mistake(
                np.mean(fans.failed & (fans.time <= 8000)),
                "That is the share of the 70 fans seen to fail by then. Most were censored "
                "earlier, and some of those will fail in time. Use the fitted model.",
            ),
            Mistake(
                np.mean(fans.failed), "That is 12/70, the share seen to fail. Use the fitted model."
            ),
            Mistake(
                np.mean(fans.time <= 8000), "That counts the censored times too. Use the model."
            ),
            Mistake(
                1 - lt.kaplan_meier(fans).survival(8000), "That is Kaplan–Meier's. Use the model."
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
            "The plot shows R, the share alive, and 34% is the share dead. How many of the rats "
            "had died by day 100?",
        ),
        Mistake(
            "about right",
            "A standard error takes the model on trust. Compare the fitted curve with "
            "Kaplan–Meier at day 100.",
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
            "That is for the seven components. Give your function `months` and `died`.",
        ),
    )
    fit = lt.fit(disks, "exponential")
    theta = fit.parameter("theta")
    return (
        work.ask(
            Number,
            "disk_mean",
            Mistake(fit.loglik, "That is the height of the top. We want the θ at which it lies."),
            hint="The top must lie at s/r, which checks the computer's answer.",
        ),
        work.ask(
            Interval,
            "disk_interval",
            *mistakes.of_interval(theta),
            Mistake(
                (theta.value - 1.92, theta.value + 1.92),
                "That steps 1.92 along the θ axis. It is the height ℓ that falls by 1.92.",
            ),
            hint="At both ends, ℓ is 1.92 below its top.",
        ),
        Choice(
            "plausible",
            "yes",
            Mistake(
                "no", "It is far from θ̂, but the curve is lopsided. How far has ℓ fallen there?"
            ),
            claim="inside plausible",
            why="ℓ falls slowly on the right.",
        ),
    )

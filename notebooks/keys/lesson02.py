"""Exercises of lesson 2: the exponential likelihood."""

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Function, Mistake, Number, Question, mistakes


def _pumps() -> lt.Lifetimes:
    return lt.Lifetimes.right_censored([300, 850, 1400, 1500, 2050, 2700], [1, 1, 1, 0, 1, 0])


def _theta(data: lt.Lifetimes) -> lt.Estimate:
    return lt.fit(data, "exponential").parameter("theta")


def exercise_1() -> tuple[Question, ...]:
    pumps = _pumps()
    right, all_failed, dropped = map(
        _theta, (pumps, mistakes.all_failed(pumps), pumps[pumps.failed])
    )
    return (
        Number(
            "pump_mean",
            right.value,
            mistakes.n_for_r(all_failed.value),
            mistakes.dropped_censored(dropped.value),
        ),
        Number(
            "pump_se",
            right.se,
            mistakes.n_for_r(right.value / np.sqrt(pumps.units)),
            mistakes.censored_as_failures(all_failed.se),
            mistakes.dropped_censored(dropped.se),
            Mistake(
                right.value,
                "That is the standard deviation of one lifetime. An estimate from several "
                "failures varies less.",
            ),
            Mistake(right.value / pumps.failures, "It looks as if you divided by r, not by √r."),
            why="With four failures the standard error is half the estimate.",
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
            1 - 1 / np.sum(pumps.time >= 2050),
            "That is the chance of getting past the last failure alone. Multiply it by the "
            "chances of getting past the earlier ones.",
        ),
        Mistake(
            1 - pumps.failures / pumps.units,
            "It looks as if you kept the pump that was censored at 1,500 hours at risk after that "
            "time. Nobody was watching it any longer, so it leaves the count.",
        ),
        Mistake(
            lt.fit(pumps, "exponential").survival(time).value,
            "That is R(2100) of the fitted exponential. Kaplan–Meier uses no model.",
        ),
    )


def exercise_3() -> Question:
    seven = lt.datasets.seven_components()
    samples = [(4.0, seven), (900.0, _pumps()), (3000.0, _pumps())]
    return Function(
        "log_likelihood",
        lambda theta, y, delta: -delta.sum() * np.log(theta) - y.sum() / theta,
        mistakes.censored_as_failures(
            lambda theta, y, delta: -len(y) * np.log(theta) - y.sum() / theta
        ),
        mistakes.dropped_censored(
            lambda theta, y, delta: -delta.sum() * np.log(theta) - y @ delta / theta
        ),
        Mistake(
            lambda theta, y, delta: delta.sum() * np.log(theta) - y.sum() * theta,
            "It looks as if you took θ for the rate. Here θ is the mean, so R(t) = exp(−t/θ).",
        ),
        Mistake(
            lambda theta, y, delta: np.sum(
                np.where(delta, -np.log(theta) - y / theta, np.log(-np.expm1(-y / theta)))
            ),
            "It looks as if a censored unit contributes F(y) in your function. It was still "
            "working at y, so it contributes R(y) = 1 − F(y).",
        ),
        Mistake(
            lambda theta, y, delta: -seven.failures * np.log(theta) - seven.time.sum() / theta,
            "That is right for the seven components only. Compute r and s inside your function, "
            "from its own `y` and `delta`.",
        ),
        at=[(theta, data.time, data.failed.astype(int)) for theta, data in samples],
    )


def exercise_4() -> tuple[Question, ...]:
    data = lt.datasets.seven_components()
    theta, r, n = _theta(data), data.failures, data.units
    rate = 1 / theta.value
    return (
        Number("rate", rate, mistakes.n_for_r(n / data.time.sum())),
        Number(
            "rate_se",
            rate / np.sqrt(r),
            mistakes.n_for_r(rate / np.sqrt(n)),
            Mistake(
                1 / theta.se,
                "That is 1/SE(θ̂). An estimate carries over to the reciprocal, but its standard "
                "error does not. Differentiate ℓ twice with respect to λ.",
            ),
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    fans = lt.datasets.generator_fans()
    right, all_failed, dropped = (
        lt.fit(data, "exponential") for data in (fans, mistakes.all_failed(fans), fans[fans.failed])
    )
    return (
        Number(
            "tenth",
            right.quantile(0.1).value,
            mistakes.censored_as_failures(all_failed.quantile(0.1).value),
            mistakes.dropped_censored(dropped.quantile(0.1).value),
            Mistake(
                right.quantile(0.9).value,
                "That is the time at which 10% still work. We want 10% to have failed: p = 0.1.",
            ),
        ),
        Number(
            "tenth_se",
            right.quantile(0.1).se,
            mistakes.n_for_r(right.quantile(0.1).value / np.sqrt(fans.units)),
            Mistake(
                right.parameter("theta").se,
                "That is the standard error of θ̂. The percentile is θ̂ times a constant, and its "
                "standard error is multiplied by the same constant.",
            ),
        ),
        Number(
            "share_failed",
            1 - right.survival(8000).value,
            mistakes.censored_as_failures(1 - all_failed.survival(8000).value),
            Mistake(
                np.mean(fans.failed & (fans.time <= 8000)),
                "That is the share of the 70 fans seen to fail by then. Most were censored "
                "earlier, and some of those will fail in time. Use the fitted model.",
            ),
        ),
    )


def exercise_6() -> Question:
    return Choice(
        "verdict",
        "too high",
        Mistake("too low", "Look at day 100 in the plot. How many of the rats had died by then?"),
        Mistake(
            "about right",
            "A standard error takes the model on trust. Compare the fitted curve with "
            "Kaplan–Meier at day 100.",
        ),
        why="No rat died before day 143. The exponential is the wrong model for these data.",
    )

"""Exercises of lesson 9: the threshold Weibull."""

from functools import partial

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Question,
    mistakes,
)


def exercise_1() -> tuple[Question, ...]:
    right = lt.Distribution("weibull", np.log(2000), 1 / 2, threshold=500)
    unshifted = lt.Distribution("weibull", np.log(2000), 1 / 2)
    swapped = lt.Distribution("weibull", np.log(2000), 2, threshold=500)
    return (
        Number(
            "reliability",
            right.survival(1500),
            Mistake(unshifted.survival(1500), "It looks as if you did not subtract γ from t."),
            Mistake(unshifted.survival(2000), "It looks as if you added γ to t. Subtract it."),
            mistakes.shape_for_sigma(swapped.survival(1500)),
        ),
        Number(
            "t_10",
            right.quantile(0.1),
            Mistake(unshifted.quantile(0.1), "That is counted from the threshold. Add γ back."),
            Mistake(right.quantile(0.9), "By that time 90% have failed. Solve R(t) = 0.9."),
            mistakes.shape_for_sigma(swapped.quantile(0.1)),
        ),
    )


def exercise_2() -> Question:
    data = lt.datasets.seven_components()

    def loglik(rows: lt.Lifetimes, theta: float, alpha: float, gamma: float) -> float:
        return float(lt.Likelihood(rows, "weibull", gamma).loglik(np.log(theta), 1 / alpha))

    def unshifted_logs(theta: float, alpha: float, gamma: float) -> float:
        failures = data.time[data.failed]
        extra = (alpha - 1) * np.log(failures / (failures - gamma)).sum()
        return loglik(data, theta, alpha, gamma) + extra

    def early_unit_counts(theta: float, alpha: float, gamma: float) -> float:
        early = np.maximum(gamma - data.time, 0)
        return loglik(data, theta, alpha, gamma) - np.sum((early / theta) ** alpha)

    return Function(
        "seven_loglik",
        partial(loglik, data),
        mistakes.dropped_censored(partial(loglik, data[data.failed])),
        Mistake(unshifted_logs, "It looks as if γ is missing from the sum of ln(y − γ)."),
        Mistake(
            early_unit_counts,
            "The unit censored at 0.6 still counts when γ is above 0.6. It was then certain to "
            "survive, so it should add nothing.",
        ),
        at=[(4.0, 1.5, 0.0), (5.0, 2.5, 0.4), (3.0, 1.2, 0.7), (2.0, 0.8, 0.78)],
    )


def exercise_3() -> tuple[Question, ...]:
    shocks = lt.datasets.shock_absorbers()
    beyond = shocks.time - shocks.time[shocks.failed].min()
    r, n, s = shocks.failures, shocks.units, beyond.sum()
    from_zero = "It looks as if you counted from 0. Count from γ, the first failure."
    return (
        Number(
            "theta_boundary",
            s / r,
            mistakes.n_for_r(s / n),
            mistakes.dropped_censored(beyond[shocks.failed].mean()),
            Mistake(shocks.time.sum() / r, from_zero),
        ),
        Number(
            "loglik_boundary",
            -r * np.log(s / r) - r,
            mistakes.n_for_r(-n * np.log(s / n) - n),
            Mistake(-r * np.log(shocks.time.sum() / r) - r, from_zero),
            Mistake(-r * np.log(s / r), "The term −s/θ is missing. At θ = s/r it equals −r."),
            within=0.01,
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    controls = lt.datasets.locomotive_controls()
    gamma = lt.fit(controls, "weibull", threshold="estimate").parameter("gamma")
    return (
        Number(
            "threshold",
            gamma.value,
            Mistake(
                controls.time[controls.failed].min(),
                "That is the first failure, as in the boundary solution. The profile has a hill "
                "that is higher.",
            ),
        ),
        Interval(
            "threshold_interval",
            gamma.interval("likelihood"),
            Mistake(
                gamma.interval("standard"),
                "That is the standard interval, and it runs past the first failure. Ask for the "
                "likelihood interval.",
            ),
            Mistake(
                (0, gamma.interval("likelihood").upper),
                "Cutting the interval at 0 makes sense for a guarantee time. Here, give the end "
                "at which the profile itself has dropped by 1.92.",
            ),
            mistakes.cut_at_3_84(gamma.interval(level=mistakes.LEVEL_OF_3_84)),
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake(
            "yes",
            "The estimate is above 15, but look at its interval. Can the data rule out γ = 0?",
        ),
        why="The data fit γ = 0 about as well, and then early failures are rare but possible.",
    )

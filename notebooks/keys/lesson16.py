"""Lesson 16: a new model, from its hazard to its tests."""

from functools import partial

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Formula, Mistake, Number, mistakes

CONTROLS = lt.datasets.locomotive_controls()
N, R, STOP = CONTROLS.units, CONTROLS.failures, 135
Q = float(CONTROLS.count @ CONTROLS.time**2)
CLAIM = 165
_SUM_OF_SQUARES = {"q": "sum(y^2)"}


def exercise_1():
    ask = partial(Formula, symbols="t theta")
    return (
        ask(
            "hazard",
            "2t/theta^2",
            Mistake("2t/theta", "At t = θ that hazard is 2. It should be 2/θ."),
            Mistake("2/theta", "That hazard is constant. It should grow in proportion to t."),
        ),
        ask(
            "cumulative",
            "t^2/theta^2",
            Mistake("2/theta^2", "That is the derivative of h. H is its integral."),
            Mistake("2t^2/theta^2", "The integral of 2t is t², without the factor 2."),
            follows="integral(hazard, t, 0, t)",
        ),
        ask(
            "reliability",
            "exp(-t^2/theta^2)",
            Mistake("1 - exp(-t^2/theta^2)", "That is F(t). R(t) is 1 − F(t)."),
            Mistake("exp(-2t/theta^2)", "That is exp(−h). Use the cumulative hazard H."),
            Mistake("exp(t^2/theta^2)", "R(t) must fall as t grows. It is exp(−H)."),
            follows="exp(-cumulative)",
        ),
        ask("density", "2t/theta^2 * exp(-t^2/theta^2)", follows="hazard * reliability"),
    )


def exercise_2():
    ask = partial(Formula, symbols="theta r y", where=_SUM_OF_SQUARES)
    return (
        ask(
            "loglik",
            "-2r ln(theta) - q/theta^2",
            Mistake("-r ln(theta) - q/theta^2", "The hazard has θ², so a failure adds −2 ln θ."),
            up_to_constant="theta",
            hint="Each failure adds ln h, and every unit adds −H.",
            data={"y": CONTROLS.time, "delta": CONTROLS.failed},
            slider=("theta", 140, 290),
        ),
        ask("score", "-2r/theta + 2q/theta^3", follows="diff(loglik, theta)"),
        ask(
            "estimate",
            "sqrt(q/r)",
            Mistake("q/r", "That is θ̂². Take the square root."),
            follows="solve(score, theta)",
        ),
    )


def exercise_3():
    ask = partial(Formula, symbols="theta q m", where={"r": (3, 9)})
    return (
        ask(
            "observed",
            "6q/theta^4 - 2r/theta^2",
            Mistake("4r/theta^2", "That is I at the estimate only. Keep q in the formula."),
            hint="Differentiate the score, and change the sign.",
        ),
        ask(
            "mean_of_q",
            "m theta^2",
            Mistake("r theta^2", "r is random, so the mean of q has its mean m in its place."),
            hint="Put the means of r and q into the score, and set it to zero.",
        ),
        ask(
            "expected",
            "4m/theta^2",
            Mistake(
                "4r/theta^2", "An expected value has no data in it. Write m for the mean of r."
            ),
            follows="subs(subs(observed, q, mean_of_q), r, m)",
        ),
    )


def exercise_4():
    theta = np.sqrt(Q / R)
    slope = -2 * R / CLAIM + 2 * Q / CLAIM**3
    expected = 4 * N * (1 - np.exp(-((STOP / CLAIM) ** 2))) / CLAIM**2
    observed = 6 * Q / CLAIM**4 - 2 * R / CLAIM**2
    drop = 2 * R * np.log(CLAIM / theta) + Q / CLAIM**2 - R
    wald = (theta - CLAIM) ** 2 * 4 * R / theta**2
    return (
        Number(
            "wald",
            wald,
            Mistake(np.sqrt(wald), "That is Z. The statistic that is compared with 3.84 is Z²."),
            Mistake((theta - CLAIM) ** 2 * observed, "Wald's test uses the information at θ̂."),
            within=0.02,
        ),
        Number(
            "score_test",
            slope**2 / expected,
            Mistake(
                slope**2 / observed, "That uses the observed information. Use the expected one."
            ),
            Mistake(slope / np.sqrt(expected), "That is the square root of the statistic."),
            Mistake(slope**2 * theta**2 / (4 * R), "The score test uses the information at θ₀."),
            within=0.02,
        ),
        Number(
            "ratio_test",
            2 * drop,
            mistakes.half_w(drop),
            within=0.02,
            if_close="W is a small difference of large numbers, so keep three decimals in ℓ.",
        ),
        Choice(
            "rejected",
            "yes" if 2 * drop > 3.84 else "no",
            Mistake("no" if 2 * drop > 3.84 else "yes", "Compare W with 3.84."),
            follows="ratio_test > 3.84",
        ),
    )


def exercise_5():
    ask = partial(Formula, symbols="theta gamma n s")
    return (
        ask(
            "edge_loglik",
            "-n ln(theta) - (s - n gamma)/theta",
            Mistake("-n ln(theta) - (s - gamma)/theta", "Subtract γ from each of the n times."),
            Mistake("-n ln(theta) - s/theta", "The hazard starts at γ, so H(t) = (t − γ)/θ."),
            up_to_constant="theta gamma",
            hint="Each unit adds ln h − H, where H(t) = (t − γ)/θ.",
        ),
        ask(
            "slope",
            "n/theta",
            Mistake("1/theta", "That is for one unit. All n of them have γ in their term."),
            follows="diff(edge_loglik, gamma)",
        ),
        Choice(
            "best",
            "first",
            Mistake("zero", "The slope is positive, so ℓ is smallest at γ = 0."),
            Mistake("mean", "No failure can come before γ. Beyond the first failure, L is 0."),
        ),
    )

"""A known shape, one-sided bounds, and tests with no failure."""

from random import Random

import numpy as np

from lifetime_teach.classroom.checks.practice import Task, kind
from lifetime_teach.classroom.exercises import (
    Mistake,
    Number,
    Working,
    mistakes,
)


@kind("A known shape", lesson=4, optional=True)
def known_shape(draw: Random) -> Task:
    alpha, r = draw.choice([2, 3]), draw.randint(2, 4)
    *failures, stop = sorted(draw.sample(range(2, 13), r + 1))
    working = draw.randint(2, 6)
    failed, survived = sum(t**alpha for t in failures), working * stop**alpha
    total = failed + survived
    theta = (total / r) ** (1 / alpha)
    return Task(
        f"Springs have Weibull lifetimes with the known shape {alpha}. A test saw failures after "
        f"{', '.join(map(str, failures))} weeks, and {working} springs still worked when it "
        f"ended after {stop} weeks. Estimate the scale θ.",
        [
            Number(
                "theta",
                theta,
                mistakes.n_for_r((total / (r + working)) ** (1 / alpha)),
                mistakes.dropped_censored((failed / r) ** (1 / alpha)),
                Mistake(total / r, "That is θ̂^α. Take the root."),
                Mistake(
                    (sum(failures) + working * stop) / r,
                    "That is the exponential's s/r. Raise each time to the power α first.",
                ),
                hint="T^α is exponential, with the mean θ^α.",
            )
        ],
        [
            f"T^{alpha} is exponential with the mean θ^{alpha}, "
            "so work with the times to that power.",
            f"Their total is {failed} + {working} × {stop**alpha} = {total}, and r = {r}.",
            f"θ̂ = ({total}/{r})^(1/{alpha}) = **{theta}** weeks.",
        ],
    )


@kind("A test with no failure", lesson=4, optional=True)
def no_failure(draw: Random) -> Task:
    n, stop, alpha = draw.randint(5, 20), 100 * draw.randint(5, 20), draw.choice([1.5, 2, 3])
    t, level = round(stop * draw.uniform(0.6, 0.9), -1), draw.choice([0.9, 0.95])

    def solve(alpha: float = alpha, risk: float = 1 - level, n: int = n) -> dict:
        theta = stop * (n / -np.log(risk)) ** (1 / alpha)
        return {"theta": theta, "reliability": np.exp(-((t / theta) ** alpha))}

    work = Working(
        solve,
        Mistake({"alpha": 1}, "That is the exponential's bound. Use the shape α too."),
        mistakes.shape_for_sigma({"alpha": 1 / alpha}),
        Mistake(
            {"risk": level}, "The probability of no failure should be 1 − level, not the level."
        ),
        Mistake(
            {"risk": (1 - level) / 2}, "That is one end of a two-sided interval. Use one side."
        ),
        Mistake({"n": 1}, "That is for one unit. Use all of them."),
    )
    theta, reliability = work.values.values()
    return Task(
        f"{n} units each ran for {stop} hours, and none failed. Their lifetimes are Weibull with "
        "the "
        f"known shape {alpha}. Find the {level:.0%} lower bounds for the scale θ and for R({t}).",
        [
            work.ask(Number, "theta", relative=0.01, bound="lower"),
            work.ask(Number, "reliability", probability=True, bound="lower"),
        ],
        [
            f"The probability of no failure is exp(−{n}({stop}/θ)^{alpha}). The bound is the θ at "
            "which "
            f"it is only {1 - level}.",
            f"So ({stop}/θ)^{alpha} = −ln({1 - level})/{n} = {-np.log(1 - level) / n}, and θ = "
            f"**{theta}** hours.",
            f"R({t}) is at least exp(−({t}/{theta})^{alpha}) = **{reliability}**.",
        ],
    )


@kind("Planning a test with no failure", lesson=4, optional=True)
def plan_a_test(draw: Random) -> Task:
    def needed(reliability: float, level: float, stretch: float) -> float:
        return np.log(1 - level) / np.log(reliability) / stretch

    while True:
        reliability, level = draw.choice([0.8, 0.9, 0.95]), draw.choice([0.9, 0.95])
        alpha, times = draw.choice([1.5, 2, 2.5, 3]), draw.choice([1.2, 1.5, 2])
        exact = needed(reliability, level, times**alpha)
        if 0.2 < exact % 1 < 0.8 and exact > 3:  # Rounding along the way cannot change the count.
            break
    t, n = 100 * draw.randint(2, 20), int(np.ceil(exact))
    return Task(
        f"You must show with {level:.0%} confidence that R({t}) is at least {reliability}. "
        "Lifetimes "
        f"are Weibull with the known shape {alpha}. Each unit will run for {round(times * t)} "
        "hours, and none may fail. How many units do you need?",
        [
            Number(
                "units",
                n,
                Mistake(n - 1, "That is rounded down, and so is too few. Round up."),
                Mistake(exact, "The number of units is a whole number. Round up."),
                Mistake(
                    np.ceil(needed(reliability, level, 1)),
                    "That is for a test that ends at t. A longer test needs fewer units.",
                ),
                Mistake(
                    np.ceil(needed(reliability, level, times)),
                    "That is for the exponential. The ratio of the times has the power α.",
                ),
                within=0,
            )
        ],
        [
            f"If R({t}) were only {reliability}, a unit would pass with the probability "
            f"{reliability}^({times}^{alpha}) = {reliability**times**alpha}.",
            f"All n must pass with a probability of at most {1 - level}, so n ≥ ln {1 - level}/ln "
            f"{reliability**times**alpha} = {exact}.",
            f"Round up: **{n}** units.",
        ],
    )

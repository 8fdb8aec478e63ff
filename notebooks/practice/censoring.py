"""Inspection data, and the four kinds of row."""

from random import Random

import numpy as np

from lifetime_teach.classroom.checks.practice import Task, kind
from lifetime_teach.classroom.exercises import (
    Mistake,
    Number,
    Working,
    mistakes,
)


@kind("Four kinds of row", lesson=5)
def four_kinds(draw: Random) -> Task:
    theta = draw.choice([8, 10, 20, 25])
    first, exact, second = sorted(draw.sample(range(2, 16), 3))
    early, between, working = draw.sample(range(2, 7), 3)
    r_first, r_second = np.exp(-first / theta), np.exp(-second / theta)
    right = {
        "left": np.log(1 - r_first),
        "interval": np.log(r_first - r_second),
        "density": -np.log(theta) - exact / theta,
        "survivor": -second / theta,
    }

    def solve(counts: tuple[int, ...] = (early, between, 1, working), **changed: float) -> dict:
        return {"loglik": np.dot(counts, list((right | changed).values()))}

    work = Working(
        solve,
        Mistake(
            {"counts": (1, 1, 1, 1)},
            "Each row is counted once. Multiply its term by its number of seals.",
        ),
        mistakes.dropped_censored({"survivor": 0}),
        mistakes.censored_as_failures({"survivor": -np.log(theta) - second / theta}),
        Mistake({"left": -first / theta}, "The first seals had failed by then: use F, not R."),
        Mistake(
            {"interval": np.log(1 - r_second)}, "An interval has F(end) − F(start), not F(end)."
        ),
        Mistake(
            {"density": -exact / theta},
            "The seal that burst contributes a density, which has the factor 1/θ.",
        ),
    )
    return Task(
        f"Seals were inspected after {first} and {second} months. {early} had failed by the first "
        f"inspection, and {between} more by the second. Another one burst at exactly {exact} "
        f"months, and {working} still worked at the end of the test. Find the exponential "
        "log-likelihood at θ = "
        f"{theta} months, to one decimal.",
        [work.ask(Number, "loglik", within=0.1)],
        [
            f"R({first}) = {r_first}, and R({second}) = {r_second}.",
            f"Left-censored: {early} × ln(1 − {r_first}) = {early * right['left']}.",
            f"Interval-censored: {between} × ln({r_first} − {r_second}) = "
            f"{between * right['interval']}.",
            f"Exact: −ln {theta} − {exact}/{theta} = {right['density']}.",
            f"Right-censored: {working} × (−{second}/{theta}) = {working * right['survivor']}.",
            f"The sum is **{work.values['loglik']}**.",
        ],
    )


@kind("One inspection", lesson=5)
def one_inspection(draw: Random) -> Task:
    n, t = draw.choice([20, 25, 40, 50]), draw.randint(3, 24)
    failed = round(n * draw.choice([0.56, 0.6, 0.68, 0.72, 0.8]))
    share = failed / n
    theta = -t / np.log(1 - share)
    return Task(
        f"{n} batteries were inspected once, after {t} months, and {failed} had failed. Write down "
        "the exponential likelihood, and find the maximum-likelihood estimate of the mean.",
        [
            Number(
                "theta",
                theta,
                Mistake(
                    n * t / failed,
                    "It looks as if the failures came at the inspection. They came before it.",
                ),
                Mistake(
                    (n - failed / 2) * t / failed,
                    "That puts the failures at the midpoint. Use the probability F(t) for each.",
                ),
                Mistake(
                    -t / np.log(share),
                    "The numbers of failed and of working batteries are exchanged.",
                ),
                relative=0.01,
                hint="L is binomial in F(t), and is greatest when F(t) is the failed fraction.",
            )
        ],
        [
            f"L(θ) = F({t})^{failed} × R({t})^{n - failed}.",
            f"That is binomial, and is greatest when F({t}) = {failed}/{n} = {share}.",
            f"So exp(−{t}/θ) = {1 - share}, and θ̂ = −{t}/ln {1 - share} = **{theta}** months.",
        ],
    )

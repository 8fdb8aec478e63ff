"""Comparing groups."""

from random import Random
from typing import Any

import numpy as np
from scipy import stats

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Also,
    Choice,
    Interval,
    Mistake,
    Number,
    Working,
    mistakes,
)

_SIDES = np.array([-1.96, 1.96])


@kind("Two suppliers", lesson=12)
def two_groups(draw: Random) -> Task:
    while True:
        second, difference = draw.randint(50, 80) / 10, draw.randint(3, 12) / 10
        errors = np.array(draw.sample(range(12, 36), 2)) / 100
        right = np.hypot(*errors)
        if abs(difference / right - 1.96) > 0.15:
            break

    def solve(se: float = right) -> dict:
        return {"z": difference / se, "ratio": np.exp(difference + _SIDES * se)}

    work = Working(
        solve,
        Mistake({"se": errors.sum()}, "You added the standard errors. Add the variances."),
        Mistake({"se": right**2}, "It looks as if you used the variance for the standard error."),
    )
    z, ratio = work.values.values()
    differ, other = ("yes", "no") if z > 1.96 else ("no", "yes")
    return Task(
        f"Separate lognormal fits give μ̂₁ = {second + difference} with the standard error "
        f"{errors[0]}, and μ̂₂ = {second} with {errors[1]}. Find Wald's Z for equal medians, and "
        "the 95% Wald interval for the ratio of the first median to the second. Do they differ at "
        "the 5% level, "
        '`"yes"` or `"no"`?',
        [
            work.ask(Number, "z", Also(-z, "Either sign is right."), relative=0.01),
            work.ask(
                Interval, "ratio", *mistakes.of_wald(difference, right, np.exp), relative=0.01
            ),
            Choice("differ", differ, Mistake(other, "Compare Z with 1.96.")),
        ],
        [
            f"The difference {difference} has the SE √({errors[0]}² + {errors[1]}²) = {right}, so "
            f"Z = **{z}**.",
            f"The ratio of the medians is exp(μ₁ − μ₂). exp({difference} ± 1.96 × {right}) goes "
            f"from **{ratio[0]}** to **{ratio[1]}**.",
            f"Z is {'above' if z > 1.96 else 'below'} 1.96, so the answer is **{differ}**.",
        ],
    )


@kind("Counting degrees of freedom", lesson=12)
def nested_groups(draw: Random) -> Task:
    m, large = draw.randint(3, 6), draw.randint(0, 1)
    small = draw.randint(large + 1, 2)
    models = ["Own μ, own σ", "Own μ, one σ", "One μ, one σ"]
    claims = {(0, 1): "equal σ", (1, 2): "equal μ, given one σ", (0, 2): "one distribution for all"}
    sizes = [2 * m, m + 1, 2]
    falls = [0, draw.randint(8, 70) / 10, draw.randint(15, 90) / 10]
    logliks = np.round(-draw.randint(900, 2500) / 10 - np.cumsum(falls), 1)
    w, df = round(2 * (logliks[large] - logliks[small]), 1), sizes[large] - sizes[small]
    limit = stats.chi2.ppf(0.95, df)
    reject, other = ("yes", "no") if w > limit else ("no", "yes")
    dfs = range(1, 2 * m)
    limits: dict[str, Any] = {
        "Degrees of freedom": dfs,
        "95% point of χ²": [f"{x:.2f}" for x in stats.chi2.ppf(0.95, dfs)],
    }
    count = "Count the parameters of both models, and take the difference."
    return Task(
        f"Three Weibull models were fitted to {m} groups."
        f"{table({'Model': models, 'Highest ℓ': list(logliks)})}"
        f"Test the hypothesis of {claims[large, small]}. Give W and its degrees of freedom. Is it "
        f'rejected at the 5% level, `"yes"` or `"no"`?{table(limits)}',
        [
            Number(
                "w",
                w,
                mistakes.half_w(w / 2),
                *(
                    Mistake(2 * (logliks[a] - logliks[b]), f"That tests {claim}.")
                    for (a, b), claim in claims.items()
                ),
                within=0.06,
            ),
            Number(
                "df",
                df,
                Mistake(1, f"The hypothesis removes more than one parameter. {count}"),
                Mistake(m, f"That is the number of groups. {count}"),
                Mistake(
                    sizes[large], f"That is the number of parameters in the larger model. {count}"
                ),
                within=0,
                hint=count,
            ),
            Choice(
                "rejected",
                reject,
                Mistake(other, "Compare W with the χ² point for your degrees of freedom."),
            ),
        ],
        [
            f'Compare "{models[large]}", with {sizes[large]} parameters, and "{models[small]}", '
            "with "
            f"{sizes[small]}. The difference gives **{df}** degrees of freedom.",
            f"W = 2 × ({logliks[large]} + {-logliks[small]}) = **{w}**.",
            f"The χ² point is {limit:.2f}, so the answer is **{reject}**.",
        ],
    )

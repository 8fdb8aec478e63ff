"""Units that could not have been seen."""

from random import Random
from typing import Any

import numpy as np

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Choice,
    Mistake,
    Number,
    Working,
    mistakes,
)


@kind("Late entry", lesson=11)
def late_entry(draw: Random) -> Task:
    n, r = draw.choice([(5, 3), (6, 4), (7, 5), (7, 3)])
    entries, watched = (
        [draw.randint(1, 6) for _ in range(n)],
        [draw.randint(2, 9) for _ in range(n)],
    )
    ages, failed = np.add(entries, watched), np.array(draw.sample(range(n), n)) < r

    def solve(s: float = sum(watched), r: int = r) -> dict:
        return {"theta": s / r, "se": s / r**1.5}

    work = Working(
        solve,
        mistakes.forgot_truncation({"s": ages.sum()}),
        mistakes.n_for_r({"r": n}),
        mistakes.dropped_censored({"s": np.dot(watched, failed)}),
    )
    theta, se = work.values.values()
    rows: dict[str, Any] = {
        "Motor": "ABCDEFG"[:n],
        "Age when bought": entries,
        "Age when last seen": ages,
        "Failed then?": np.where(failed, "yes", "no"),
    }
    return Task(
        f"A plant bought used motors, all in working order. Ages are in years.{table(rows)}"
        "Estimate the exponential's mean, and its standard error.",
        [
            work.ask(Number, "theta"),
            work.ask(Number, "se", mistakes.n_for_r(theta / n**0.5), relative=0.01),
        ],
        [
            "Each factor is divided by R(age when bought), "
            "which subtracts that age from the motor's time.",
            f"The time at risk is {' + '.join(map(str, watched))} = {sum(watched)}, and r = {r}.",
            f"θ̂ = {sum(watched)}/{r} = **{theta}** years, and SE = θ̂/√{r} = **{se}**.",
        ],
    )


@kind("Censored or truncated?", lesson=11)
def censored_or_truncated(draw: Random) -> Task:
    limit, theta = draw.choice([12, 18, 24]), draw.choice([10, 15, 20, 30])
    t, scheme = draw.randint(2, limit - 3), draw.choice(["censored", "truncated"])
    log_f, log_seen = -np.log(theta) - t / theta, np.log(1 - np.exp(-limit / theta))
    known = "A censored unit is in the data. A unit that truncation hides is not in the data."
    if scheme == "truncated":
        story, other = "Nobody knows how many were sold, or what happens to the others.", "censored"
        term, slip = log_f - log_seen, mistakes.forgot_truncation(log_f)
        step = f"It is seen with the probability F({limit}), so subtract ln F = {log_seen}."
    else:
        story, other = "The shop knows how many were sold, and so how many still work.", "truncated"
        term, slip = (
            log_f,
            Mistake(log_f - log_seen, "Every unit is counted, so nothing is divided."),
        )
        step = "Every unit is in the data, so there is nothing to divide by."
    return Task(
        f"Kettles that fail within {limit} months are returned under warranty. {story} Are the "
        f'data `"censored"` or `"truncated"`? One kettle was returned after {t} months. Give its '
        f"term in the exponential log-likelihood at θ = {theta}, to two decimals.",
        [
            Choice(
                "scheme",
                scheme,
                Mistake(other, known),
                aliases={scheme: [f"right {scheme}"], other: [f"right {other}"]},
            ),
            Number(
                "term",
                term,
                slip,
                Mistake(log_f + log_seen, "That multiplies by F(limit). Truncation divides by it."),
                Mistake(log_f + limit / theta, "That divides by R(limit), as for late entry."),
                Mistake(np.exp(term), "That is the factor in L. The term in ℓ is its logarithm."),
                within=0.02,
            ),
        ],
        [
            f"{known} These data are **{scheme}**.",
            f"ln f({t}) = −ln {theta} − {t}/{theta} = {log_f}.",
            f"{step} The term is **{term}**.",
        ],
    )

"""Thresholds, and where their likelihood fails."""

from random import Random

import numpy as np

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Choice,
    Mistake,
    Number,
    mistakes,
)


@kind("The boundary solution", lesson=9)
def boundary_solution(draw: Random) -> Task:
    r = draw.randint(3, 5)
    early, *later = sorted(draw.sample(range(20, 100), r + 3))
    first, *rest = later
    draw.shuffle(rest)
    failures, censored = sorted([first, *rest[: r - 1]]), sorted([early, *rest[r - 1 :]])
    beyond = [t - first for t in later]
    s = sum(beyond)
    return Task(
        f"Failures came after {', '.join(map(str, failures))} days. Other units were censored "
        f"after {', '.join(map(str, censored))} days. Find the threshold Weibull's boundary "
        "solution, which has α = 1: give γ and θ.",
        [
            Number(
                "gamma",
                first,
                Mistake(early, "That unit was censored. Only the first failure limits γ."),
                within=0.01,
            ),
            Number(
                "theta",
                s / r,
                Mistake(
                    (s + early - first) / r, "A unit censored before γ adds 0, not a negative time."
                ),
                Mistake(
                    (sum(later) + early) / r, "It looks as if you counted from 0. Count from γ."
                ),
                mistakes.n_for_r(s / (r + 3)),
                mistakes.dropped_censored(np.mean(failures) - first),
            ),
        ],
        [
            f"With α = 1, ℓ rises with γ up to the first failure, so γ = **{first}**.",
            f"The unit censored at {early} was certain to survive, and adds nothing. The others "
            f"add {' + '.join(map(str, beyond))} = {s}.",
            f"θ = {s}/{r} = **{s / r}** days.",
        ],
    )


@kind("Is a threshold needed?", lesson=9)
def threshold_table(draw: Random) -> Task:
    step, best = draw.choice([10, 20, 25, 50]), draw.randint(2, 4)
    fall, highest = (
        draw.choice([0.6, 0.9, 1.2, 1.5, 2.3, 2.8, 3.4]),
        -draw.randint(6000, 14000) / 100,
    )
    gammas = step * np.arange(6)
    below = (1 - np.arange(6) / best) ** 2 * np.where(np.arange(6) > best, 1.5, 1)
    profile = np.round(highest - fall * below, 2)
    needed, other = ("yes", "no") if fall > 1.92 else ("no", "yes")
    rows = {"γ (hours)": list(gammas), "Profile ℓ": [f"{value:.2f}" for value in profile]}
    return Task(
        "The table has the profile log-likelihood of a Weibull's threshold. It includes the "
        f"maximum.{table(rows)}Give γ̂, and the statistic W for the hypothesis of no threshold. Is "
        "that "
        "hypothesis rejected "
        'at the 5% level, `"yes"` or `"no"`?',
        [
            Number(
                "gamma",
                gammas[best],
                Mistake(
                    gammas[np.argmin(profile)],
                    "ℓ is lowest there. Note that all its values are negative.",
                ),
                within=0.01,
            ),
            Number("w", 2 * fall, mistakes.half_w(fall), within=0.02),
            Choice(
                "rejected",
                needed,
                Mistake(other, "Compare W with 3.84, or the drop in ℓ with 1.92."),
            ),
        ],
        [
            f"The profile is highest, {highest:.2f}, at γ̂ = **{gammas[best]}** hours.",
            f"No threshold means γ = 0, where it is {fall} lower. So W = **{2 * fall}**.",
            f"That is {'above' if fall > 1.92 else 'below'} 3.84, so the answer is **{needed}**.",
        ],
    )


@kind("Close to the first failure", lesson=10)
def near_the_first_failure(draw: Random) -> Task:
    alpha, tenfolds = draw.choice([0.3, 0.4, 0.7, 0.8, 1.3, 1.6, 2.5]), draw.randint(2, 6)
    change = -tenfolds * np.log(10)
    bounded, other = ("yes", "no") if alpha > 1 else ("no", "yes")
    return Task(
        f"A threshold Weibull has α = {alpha}, and θ is fixed too. γ lies just below the first "
        f"failure, and the distance d between them is now divided by {10**tenfolds}. By how much "
        "does the density log-likelihood change? Does it stay bounded above as d goes to 0, "
        '`"yes"` or `"no"`?',
        [
            Number(
                "change",
                (alpha - 1) * change,
                Mistake(alpha * change, "The density has d to the power α − 1, not α."),
                mistakes.shape_for_sigma((1 / alpha - 1) * change),
                relative=0.01,
            ),
            Choice(
                "bounded", bounded, Mistake(other, "Look at the sign of α − 1, as ln d goes to −∞.")
            ),
        ],
        [
            "Only the first failure's term (α − 1) ln d changes by much.",
            f"ln d changes by −ln {10**tenfolds} = {change}, so ℓ changes by {alpha - 1} × "
            f"({change}) = **{(alpha - 1) * change}**.",
            f"Each further step does the same, so ℓ {'falls' if alpha > 1 else 'rises'} without "
            f"limit. Bounded above: **{bounded}**.",
        ],
    )

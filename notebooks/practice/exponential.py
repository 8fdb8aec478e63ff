"""The exponential: its estimate, intervals and tests."""

from random import Random
from typing import Any

import numpy as np
from scipy import optimize, stats

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Choice,
    Interval,
    Mistake,
    Number,
    Working,
    mistakes,
)

_SIDES = np.array([-1.96, 1.96])


@kind("Fitting an exponential", lesson=2)
def exponential_fit(draw: Random) -> Task:
    r, n = draw.choice([(3, 5), (5, 7), (5, 8), (6, 8), (3, 7)])
    times = draw.sample(range(20, 500, 10), n)
    failures, censored, t = sorted(times[:r]), sorted(times[r:]), draw.choice([50, 100, 150, 200])

    def solve(s: float = sum(times), r: int = r) -> dict:
        return {"theta": s / r, "se": s / r**1.5, "reliability": np.exp(-t * r / s)}

    work = Working(
        solve, mistakes.n_for_r({"r": n}), mistakes.dropped_censored({"s": sum(failures)})
    )
    theta, se, reliability = work.values.values()
    return Task(
        f"Some pumps failed after {', '.join(map(str, failures))} hours. The others were still "
        f"running after {', '.join(map(str, censored))} hours. Estimate the exponential's mean θ, "
        f"its standard error, and R({t}).",
        [
            work.ask(Number, "theta"),
            work.ask(
                Number,
                "se",
                mistakes.n_for_r(theta / n**0.5),
                Mistake(theta / r, "It looks as if you divided by r, not by √r."),
                relative=0.01,
            ),
            work.ask(Number, "reliability", relative=0.01, probability=True),
        ],
        [
            f"The total time includes every pump: s = {sum(failures)} + {sum(censored)} = "
            f"{sum(times)}. "
            f"Only r = {r} have failed.",
            f"θ̂ = s/r = **{theta}** hours.",
            f"SE = θ̂/√r = {theta}/√{r} = **{se}** hours.",
            f"R({t}) = exp(−{t}/{theta}) = **{reliability}**.",
        ],
    )


@kind("Kaplan–Meier by hand", lesson=2)
def kaplan_meier(draw: Random) -> Task:
    n = draw.randint(7, 9)
    times = sorted(draw.sample(range(4, 80, 2), n))
    # One unit is censored between failures that count, and another is censored later.
    censored = {draw.randint(1, 2), draw.randint(n - 3, n - 1)}
    last = draw.randint(3, n - 3)
    t, places = times[last] + 1, [i for i in range(last + 1) if i not in censored]
    right = np.prod([1 - 1 / (n - i) for i in places])
    marked = [f"{time}+" if i in censored else str(time) for i, time in enumerate(times)]
    return Task(
        f"Lifetimes in weeks, with + for a censored one: {', '.join(marked)}. Find the "
        f"Kaplan–Meier estimate of R({t}).",
        [
            Number(
                "reliability",
                right,
                mistakes.censored_as_failures(1 - (last + 1) / n),
                mistakes.dropped_censored(1 - len(places) / (n - 2)),
                Mistake(
                    1 - len(places) / n,
                    "It looks as if you kept a censored unit at risk after it was censored.",
                ),
                Mistake(
                    1 - 1 / (n - places[-1]), "That is only the last factor. Multiply them all."
                ),
                probability=True,
            )
        ],
        [
            *(f"At the failure in week {times[i]}, {n - i} are at risk." for i in places),
            f"R({t}) = {' × '.join(f'{n - i - 1}/{n - i}' for i in places)} = **{right}**.",
        ],
    )


@kind("Two Wald intervals", lesson=3)
def wald_intervals(draw: Random) -> Task:
    r = draw.randint(7, 25)
    n, theta = r + draw.randint(4, 20), 10 * draw.randint(20, 55)

    def solve(mean: float = theta, root: float = r**0.5) -> dict:
        return {"standard": mean * (1 + _SIDES / root), "transformed": mean * np.exp(_SIDES / root)}

    work = Working(
        solve,
        mistakes.n_for_r({"root": n**0.5}),
        mistakes.n_for_r({"mean": theta * r / n, "root": n**0.5}),
        Mistake({"root": r}, "It looks as if you divided by r, not by √r."),
    )
    standard, transformed = work.values.values()
    se = theta / r**0.5
    return Task(
        f"{n} valves ran for {r * theta} hours in all, and {r} of them failed. Find the 95% "
        "standard and transformed intervals for the exponential's mean.",
        [
            work.ask(Interval, "standard", *mistakes.of_wald(theta, se), within=theta / 150),
            work.ask(
                Interval,
                "transformed",
                *mistakes.of_wald(np.log(theta), r**-0.5, np.exp),
                relative=0.01,
            ),
        ],
        [
            f"θ̂ = {r * theta}/{r} = {theta}, and SE = θ̂/√{r} = {se}.",
            f"Standard: {theta} ± 1.96 × {se}, from **{standard[0]}** to **{standard[1]}**.",
            f"Transformed: ln θ̂ has the SE 1/√{r}, so divide and multiply θ̂ by exp(1.96/√{r}) = "
            f"{np.exp(1.96 / r**0.5)}. That gives **{transformed[0]}** to **{transformed[1]}**.",
        ],
    )


@kind("Testing a claimed mean", lesson=3)
def likelihood_ratio(draw: Random) -> Task:
    while True:
        r, theta, claim = draw.randint(4, 15), 100 * draw.randint(4, 20), 100 * draw.randint(3, 40)
        w = 2 * r * (theta / claim - 1 - np.log(theta / claim))
        wald, cancelled = r * (1 - claim / theta) ** 2, 2 * r * np.log(claim / theta)
        if (1 < w < 3.4 or 4.3 < w < 10) and abs(wald - cancelled) > 0.3:
            break
    highest, claimed = -r * np.log(theta) - r, -r * np.log(claim) - r * theta / claim
    reject, other = ("yes", "no") if w > 3.84 else ("no", "yes")
    return Task(
        f"A test saw {r} failures in a total time of {r * theta} hours. The manufacturer claims an "
        f"exponential mean of {claim} hours. Find the likelihood-ratio statistic W, to one "
        "decimal. "
        'Is the claim rejected at the 5% level, `"yes"` or `"no"`?',
        [
            Number(
                "w",
                w,
                mistakes.half_w(w / 2),
                Mistake(wald, "That is Wald's statistic. Use ℓ itself."),
                Mistake(cancelled, "The terms −s/θ do not cancel. Keep them."),
                within=0.1,
                if_close="W is a small difference of large numbers, so keep two decimals in ℓ.",
            ),
            Choice("rejected", reject, Mistake(other, "A claim is rejected when W exceeds 3.84.")),
        ],
        [
            f"ℓ(θ) = −{r} ln θ − {r * theta}/θ, which is highest at θ̂ = {theta}.",
            f"ℓ({theta}) = {highest:.3f}, and ℓ({claim}) = {claimed:.3f}.",
            f"W is twice the difference, **{w}**.",
            f"That is {'above' if w > 3.84 else 'below'} 3.84, so the answer is **{reject}**.",
        ],
    )


@kind("An interval from a curve", lesson=3)
def read_a_curve(draw: Random) -> Task:
    r, theta = draw.randint(6, 14), draw.randint(20, 60)

    def loglik(x: Any) -> Any:
        return -r * np.log(x) - r * theta / x

    def ends(fall: float) -> list[float]:
        cut = loglik(theta) - fall
        return [optimize.brentq(lambda x: loglik(x) - cut, theta, far) for far in (1, 1000)]

    span, right, highest = ends(4.3), ends(1.92), loglik(theta)

    def drawing(axes: Any) -> None:
        thetas = np.linspace(*span, 300)
        axes.plot(thetas, loglik(thetas), color="black")
        axes.set(xlabel="θ (days)", ylabel="Log-likelihood ℓ(θ)")
        axes.locator_params(nbins=10, steps=[1, 2, 5, 10])
        axes.minorticks_on()

    points = np.geomspace(*span, 21).round(1)
    return Task(
        f"The figure shows the log-likelihood of an exponential mean θ, from {r} failures. Read "
        "off the estimate, and the 95% likelihood interval.",
        [
            Number(
                "theta",
                theta,
                Mistake(highest, "That is the greatest ℓ. Give the θ at which ℓ has it."),
                relative=0.08,
            ),
            Interval(
                "interval",
                right,
                mistakes.cut_at_3_84(ends(3.84)),
                Mistake(ends(0.96), "Those ends are 0.96 below the maximum. Go 1.92 below it."),
                within=(span[1] - span[0]) / 35,
                hint="Find the maximum of ℓ, and draw a line 1.92 below it.",
            ),
        ],
        [
            f"The maximum is at θ̂ = **{theta}** days, at the height {highest:.2f}.",
            f"Draw a horizontal line 1.92 lower, at {highest - 1.92:.2f}.",
            f"It meets the curve at **{right[0]:.1f}** and **{right[1]:.1f}** days. The interval "
            "reaches further to the right, as the curve does.",
        ],
        drawing,
        "A curve with one maximum, which falls more slowly to the right. It passes through "
        + "; ".join(f"θ = {x}, ℓ = {loglik(x):.2f}" for x in points),
    )


@kind("The exact interval", lesson=4)
def exact_interval(draw: Random) -> Task:
    r = draw.randint(3, 5)
    n, times = r + draw.randint(2, 8), sorted(draw.sample(range(5, 100), r))
    total, dfs = sum(times) + (n - r) * times[-1], [r, 2 * r, 2 * r + 2, 2 * n]
    points = {df: stats.chi2.ppf([0.975, 0.025], df).round(3) for df in dfs}

    def solve(s: float = total, df: int = 2 * r) -> dict:
        return {"total_time": s, "interval": 2 * s / points[df]}

    work = Working(
        solve,
        mistakes.dropped_censored({"s": sum(times)}),
        Mistake(
            {"s": n * times[-1]},
            "That counts every unit to the end. A unit adds no time after it has failed.",
        ),
        Mistake({"df": r}, "It looks as if you used r degrees of freedom. The pivot has 2r."),
        Mistake({"df": 2 * r + 2}, "That has 2r + 2 degrees of freedom. Type II censoring has 2r."),
        mistakes.n_for_r({"df": 2 * n}),
    )
    ends, (high, low) = work.values["interval"], points[2 * r]
    rows = {
        "Degrees of freedom": dfs,
        "Lower point of χ²": [points[df][1] for df in dfs],
        "Upper point of χ²": [points[df][0] for df in dfs],
    }
    for_mean = Mistake(ends / r, "It looks as if the numerator is 2θ̂. It is 2rθ̂, which is 2s.")
    return Task(
        f"{n} relays are tested until failure number {r}. The failures come after "
        f"{', '.join(map(str, times))} hours. Find the total time on test, and the exact 95% "
        f"interval for the exponential's mean. Each point below cuts off 2.5%.{table(rows)}",
        [work.ask(Number, "total_time", within=0.5), work.ask(Interval, "interval", for_mean)],
        [
            f"s = {sum(times)} + {n - r} × {times[-1]} = **{total}** hours.",
            f"2s/θ is χ² with 2r = {2 * r} degrees of freedom, "
            f"so it lies between {low} and {high}.",
            f"Hence θ lies between {2 * total}/{high} = **{ends[0]}** and {2 * total}/{low} = "
            f"**{ends[1]}** hours.",
        ],
    )

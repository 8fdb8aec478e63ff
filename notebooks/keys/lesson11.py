"""Exercises of lesson 11: truncation."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
    Interval,
    LogLikelihood,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)


def _pumps() -> lt.Lifetimes:
    return lt.Lifetimes.right_censored(
        time=[4, 9, 7, 8, 11, 12], failed=[1, 0, 1, 1, 1, 0], truncated_below=[1, 1, 2, 3, 5, 6]
    )


def _from_entry(data: lt.Lifetimes) -> lt.Lifetimes:
    return lt.Lifetimes.right_censored(data.time - data.truncated_below, data.failed)


def exercise_1() -> tuple[Question, ...]:
    pumps = _pumps()
    ages, entries, watched = pumps.time, pumps.truncated_below, _from_entry(pumps).time

    def solve(s: float = watched.sum(), r: int = 4) -> dict:
        return {"theta_hat": s / r, "se": s / r / np.sqrt(r)}

    each = "Each pump adds the time from its purchase until it was last seen."
    work = Working(
        solve,
        mistakes.forgot_truncation({"s": ages.sum()}),
        mistakes.n_for_r({"r": 6}),
        mistakes.dropped_censored({"s": watched[pumps.failed].sum()}),
        Mistake(
            {"r": 2}, "It looks as if you divided by the two censored pumps. Four have failed."
        ),
        Mistake({"s": ages.sum(), "r": 6}, f"That comes from the plain mean of the ages. {each}"),
        Mistake(
            {"s": ages[pumps.failed].sum()}, f"That comes from the mean age at failure. {each}"
        ),
        Mistake({"s": ages.sum() + entries.sum()}, f"You added the ages at purchase. {each}"),
        Mistake(
            {"s": ages.sum() - entries[pumps.failed].sum()},
            f"It looks as if only the failed pumps are truncated. {each}",
        ),
    )
    theta = work.values["theta_hat"]
    return (
        work.ask(
            Number,
            "theta_hat",
            Mistake(watched.sum(), "That is the total time at risk. Divide by the failures."),
            hint=each,
        ),
        work.ask(
            Number,
            "se",
            mistakes.n_for_r(theta / 6**0.5),
            mistakes.n_for_r(watched.mean() / 2),
            Mistake(theta / 4, "It looks as if you divided by r, not by √r."),
            Mistake(theta, "That is the SD of one lifetime. Divide it by √r."),
            hint="It is θ̂/√r, as without truncation.",
        ),
    )


def exercise_2() -> Question:
    pumps = _pumps()
    at_risk = "A pump is at risk from its purchase until it is last seen, its own failure included."
    return Number(
        "reliability",
        lt.kaplan_meier(pumps).survival(7.5),
        Mistake(
            lt.kaplan_meier(mistakes.untruncated(pumps)).survival(7.5),
            "It looks as if you forgot the truncation. A pump is at risk only after it is bought.",
        ),
        mistakes.dropped_censored(lt.kaplan_meier(pumps[pumps.failed]).survival(7.5)),
        Mistake(
            lt.kaplan_meier(_from_entry(pumps)).survival(7.5),
            "That counts time from the purchase. The estimate is at an age, so keep the ages.",
        ),
        Mistake(3 / 4, "That is the step at age 4 alone. There is another failure by 7.5."),
        Mistake(4 / 5, "That is the step at age 7 alone. Multiply it by that at age 4."),
        Mistake(3 / 4 * 4 / 5 * 3 / 4, "That includes the failure at age 8, which is after 7.5."),
        Mistake(
            3 / 4 * 2 / 3, f"That has three at risk at age 7, or one too few at both. {at_risk}"
        ),
        Mistake(3 / 4 * 5 / 6, f"That has six at risk at age 7, when pump A had failed. {at_risk}"),
        Mistake(3 / 4 * 3 / 4, f"That has four at risk at age 7. {at_risk}"),
        Mistake(4 / 5 * 4 / 5, f"That has five at risk at age 4. {at_risk}"),
        Mistake(2 / 3 * 4 / 5, f"That has three at risk at age 4. {at_risk}"),
        Mistake(
            1 / 20, "That multiplies the probabilities of failing. Each factor is 1 − 1/(at risk)."
        ),
        Mistake(np.exp(-7.5 / 8.25), "That is the fitted exponential. Kaplan–Meier uses no model."),
        probability=True,
        hint=f"Two pumps fail by 7.5. {at_risk}",
    )


def exercise_3() -> Question:
    children = lt.datasets.aids_transfusion("child")

    def loglik(rows: lt.Lifetimes, theta: float, alpha: float) -> float:
        return float(lt.Likelihood(rows, "weibull").loglik(np.log(theta), 1 / alpha))

    def with_seen(seen: Callable[..., Any], message: str) -> Mistake:
        """ℓ with another probability of being seen, as a function of the limits, θ and α."""
        naive, limits = mistakes.untruncated(children), children.truncated_above
        return Mistake(
            lambda theta, alpha: (
                loglik(naive, theta, alpha) - np.log(seen(limits, theta, alpha)).sum()
            ),
            message,
        )

    return LogLikelihood(
        "children_loglik",
        children,
        lambda theta, alpha: lt.Distribution("weibull", np.log(theta), 1 / alpha),
        with_seen(
            lambda tau, theta, alpha: np.exp(-((tau / theta) ** alpha)),
            "It looks as if you divided by R(τ), as for left truncation. A child is seen if T ≤ τ.",
        ),
        with_seen(
            lambda tau, theta, alpha: stats.expon.cdf(tau, scale=theta),
            "The truncation term is the exponential's. F(τ) needs the power α too.",
        ),
        with_seen(
            lambda tau, theta, alpha: stats.weibull_min.cdf(
                0 * tau + tau.max(), alpha, scale=theta
            ),
            "It looks as if every child has the largest limit. Each has its own τ.",
        ),
        Mistake(
            lambda theta, alpha: loglik(children, theta, alpha) + 37 * (alpha - 1) * np.log(theta),
            "The density has α/θ^α in front of t^(α − 1). Yours has α/θ.",
        ),
        at=[(2.0, 1.3), (4.0, 1.8), (9.0, 0.8), (3.0, 1.1)],
        hint="Each child adds ln f(t) − ln F(τ).",
    )


def exercise_4() -> tuple[Question, ...]:
    men = lt.datasets.channing_house("male")

    def solve(data: lt.Lifetimes = men, family: str = "weibull") -> dict:
        model = lt.fit(data, family).model
        lives = model.survival(1020) / model.survival(900)
        return {"median": model.quantile(0.5), "ten_more_years": lives}

    work = Working(
        solve,
        *mistakes.of_data(men),
        *mistakes.of_family("weibull"),
        Mistake({"data": lt.datasets.channing_house("female")}, "That is for the lesson's women."),
        Mistake({"data": lt.datasets.channing_house()}, "That is for men and women together."),
        Mistake(
            {"data": _from_entry(men)},
            "That is for the time from entry. Subtracting the entry age works only for the "
            "exponential, which does not age. Keep the ages and their limits.",
        ),
    )
    model, ratio = lt.fit(men, "weibull").model, "It is R(1020)/R(900)."
    early, late = model.survival(900), model.survival(1020)
    return (
        work.ask(
            Number,
            "median",
            Mistake(model.quantile(0.5) / 12, "That is in years. Give it in months."),
            Mistake(np.exp(model.mu), "That is the scale θ, by which 63.2% have died."),
            Mistake(np.exp(model.mu) * np.log(2), "θ ln 2 is the exponential's median."),
            Mistake(model.mean(), "That is the mean. We want the median."),
            Mistake(np.median(men.time), "That is the median of the recorded ages. Use the fit."),
            Mistake(
                np.median(men.time[men.failed]),
                "That is the median of the deaths seen. Use the fit.",
            ),
        ),
        work.ask(
            Number,
            "ten_more_years",
            Mistake(
                late,
                "That is R(1020), counted from birth. This man has already reached 900 months.",
            ),
            Mistake(
                early, f"That is R(900), the probability of what has already happened. {ratio}"
            ),
            Mistake(1 - late, f"That is F(1020), counted from birth. {ratio}"),
            Mistake(
                early - late,
                f"That is R(900) − R(1020), the probability of dying between the two ages. {ratio}",
            ),
            Mistake(early * late, f"That is R(1020) times R(900). {ratio}"),
            Mistake(late / (1 - early), f"That divides by F(900). {ratio}"),
            Mistake(model.survival(120), f"That is R(120), as if he did not age. {ratio}"),
            probability=True,
            hint=ratio,
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake("yes", "Look at the likelihood interval for the median. Where is its upper end?"),
        claim="support supported",
        why="The likelihood interval for the median has no upper end.",
    )


def exercise_6() -> tuple[Question, ...]:
    def study(name: str, side: str, kind: str, which: str, count: str) -> Choice:
        """`which` says on what side the unknown lives are, and `count` whether they have rows."""
        other_side = "right" if side == "left" else "left"
        other_kind = "censored" if kind == "truncated" else "truncated"
        return Choice(
            name,
            f"{side}-{kind}",
            Mistake(f"{side}-{other_kind}", f"The side is right. But {count}."),
            Mistake(f"{other_side}-{kind}", f"They are {kind}, but {which}."),
            Mistake(f"{other_side}-{other_kind}", f"Both parts are wrong: {count}, and {which}."),
            aliases={
                f"{one}-{adjective}": [f"{one} {noun}", f"{adjective} on the {one}"]
                for one in ("left", "right")
                for adjective, noun in (("censored", "censoring"), ("truncated", "truncation"))
            },
        )

    short, long = (
        f"it is the {lives} lifetimes that we do not know" for lives in ("short", "long")
    )
    return (
        study("cables", "left", "truncated", short, "nobody counts the cables that failed earlier"),
        study(
            "seals", "left", "censored", short, "we know that there are 6, so they are in the data"
        ),
        study("phones", "right", "truncated", long, "the shop cannot count the phones that lasted"),
        study(
            "drives", "right", "censored", long, "we know that 860 lasted, so they are in the data"
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    children = lt.datasets.aids_transfusion("child")

    def solve(data: lt.Lifetimes = children, name: str = "alpha") -> dict:
        estimate = lt.fit(data, "weibull").parameter(name)
        return {"shape": estimate.value, "shape_interval": estimate.interval()}

    work = Working(
        solve,
        mistakes.forgot_truncation({"data": mistakes.untruncated(children)}),
        mistakes.shape_for_sigma({"name": "sigma"}),
        Mistake({"name": "theta"}, "That is for the scale θ. We want the shape α."),
    )
    fit = lt.fit(children, "weibull")
    sliced = 1 / np.flip(mistakes.slice_interval(fit, "sigma"))
    return (
        work.ask(Number, "shape"),
        work.ask(
            Interval,
            "shape_interval",
            *mistakes.of_interval(fit.parameter("alpha")),
            mistakes.slice_for_profile(sliced),
            within=0.002,
            hint="The ends are where the profile of α is 1.92 below its maximum.",
        ),
        Choice(
            "could_be_constant",
            "yes",
            Mistake("no", "A constant hazard is α = 1. Does the likelihood interval contain it?"),
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta r s n", where={"tau": (0.1, 0.4)})
    made = np.random.default_rng(1).exponential(2000, size=200)
    sold = made[made > 1000]
    return (
        ask(
            "log_seen",
            "-tau/theta",
            Mistake("ln(1 - exp(-tau/theta))", "That is ln F(τ). A unit is seen if it survives τ."),
            Mistake("exp(-tau/theta)", "That is the probability. Take its logarithm."),
            Mistake("-n tau/theta", "That is the sum for all n units. Give it for one unit."),
            hint="A unit is seen with the probability R(τ).",
        ),
        ask(
            "loglik",
            "-r ln(theta) - s/theta + n tau/theta",
            Mistake("-r ln(theta) - s/theta", "That is the naive ℓ. Add the truncation term."),
            Mistake(
                "-r ln(theta) - s/theta + r tau/theta",
                "The censored units are truncated too, so the term comes n times.",
            ),
            Mistake(
                "-r ln(theta) - s/theta + tau/theta",
                "Each of the n units has its own truncation term.",
            ),
            up_to_constant="theta",
            follows="-r ln(theta) - s/theta - n log_seen",
            data={"y": sold, "delta": np.ones(len(sold)), "tau": 1000},
            slider=("theta", 1500, 3300),
        ),
        ask(
            "estimate",
            "(s - n tau)/r",
            Mistake("s/r", "That is the naive estimate, which ignores the truncation."),
            Mistake("s - n tau/r", "Put brackets round the whole numerator."),
            follows="solve(diff(loglik, theta), theta)",
        ),
    )


def exercise_9() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta tau s n")
    return (
        ask(
            "right_loglik",
            "-n ln(theta) - s/theta - n ln(1 - exp(-tau/theta))",
            Mistake("-n ln(theta) - s/theta", "That is the naive ℓ. Add the truncation term."),
            Mistake(
                "-n ln(theta) - s/theta + n tau/theta",
                "That divides by R(τ), as for left truncation. Here a unit is seen if T ≤ τ.",
            ),
            Mistake(
                "-n ln(theta) - s/theta - ln(1 - exp(-tau/theta))",
                "Each of the n units has its own truncation term.",
            ),
            up_to_constant="theta",
            hint="Each failure adds ln f(t) − ln F(τ).",
        ),
        ask(
            "right_score",
            "-n/theta + s/theta^2 + n tau/(theta^2 (exp(tau/theta) - 1))",
            follows="diff(right_loglik, theta)",
        ),
    )

"""Exercises of lesson 12: comparing groups."""

from functools import partial
from typing import Any

import numpy as np

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Numbers,
    Question,
    mistakes,
)

_WALD = "That is from the Wald interval. We want the likelihood interval."
_SEPARATE = "That is from the separate fits. This case assumes one σ for the two groups."


def exercise_1() -> tuple[Question, ...]:
    difference, errors, sides = 8.4 - 7.7, np.array([0.20, 0.21]), np.array([-1.96, 1.96])
    se = np.hypot(*errors)
    slips = {
        errors.sum(): "It looks as if you added the standard errors. It is the variances that add.",
        errors.mean(): "That uses one group's standard error. Both estimates are uncertain.",
    }
    return (
        Number(
            "relay_z",
            difference / se,
            *(Mistake(difference / wrong, message) for wrong, message in slips.items()),
        ),
        Interval(
            "relay_ratio",
            np.exp(difference + sides * se),
            *(Mistake(np.exp(difference + sides * wrong), text) for wrong, text in slips.items()),
            Mistake(
                difference + sides * se,
                "That is the interval for μ₁ − μ₂. Take `np.exp` of its ends to get the ratio.",
            ),
        ),
        Choice(
            "relays_differ",
            "yes",
            Mistake("no", "Overlapping intervals do not settle it. Compare your Z with 1.96."),
        ),
    )


def exercise_2() -> Question:
    def loglik(d: float, mu2: float, sigma: float, t: Array, failed: Array, first: Array) -> float:
        return sum(
            lt.Likelihood(lt.Lifetimes.right_censored(np.log(t[rows]), failed[rows]), "sev").loglik(
                mu, sigma
            )
            for rows, mu in ((first, mu2 + d), (~first, mu2))
        )

    def slip(change: str, *given: Any) -> float:
        d, mu2, sigma, t, failed, first = given
        right = partial(loglik, d, mu2, sigma)
        return {
            "all failed": lambda: right(t, failed | True, first),
            "dropped": lambda: right(t[failed], failed[failed], first[failed]),
            "swapped": lambda: right(t, failed, ~first),
            "every σ": lambda: right(t, failed, first) - np.sum(~failed) * np.log(sigma),
            "time scale": lambda: right(t, failed, first) - np.log(t[failed]).sum(),
        }[change]()

    t = np.array([3.0, 7.5, 12.0, 12.0, 1.2, 2.6, 4.1, 6.0])
    units = t, np.array([1, 1, 1, 0, 1, 0, 1, 0], dtype=bool), np.arange(8) < 4
    return Function(
        "parallel_loglik",
        loglik,
        mistakes.censored_as_failures(partial(slip, "all failed")),
        mistakes.dropped_censored(partial(slip, "dropped")),
        Mistake(partial(slip, "swapped"), "It looks as if you added d to group 2, not to group 1."),
        Mistake(
            partial(slip, "every σ"),
            "It looks as if every unit adds −ln σ. That term is part of the density, so only "
            "failures have it.",
        ),
        Mistake(
            partial(slip, "time scale"),
            "That is right on the time scale. For the log times, leave out the terms −ln t.",
        ),
        at=[(0.7, 1.6, 0.6, *units), (-0.4, 2.0, 1.5, *units), (1.5, 1.0, 0.8, *units)],
    )


def exercise_3() -> tuple[Question, ...]:
    residents = {sex: lt.datasets.channing_house(sex) for sex in ("female", "male")}
    untruncated = {sex: mistakes.untruncated(data) for sex, data in residents.items()}
    right, naive = lt.compare(residents, "weibull"), lt.compare(untruncated, "weibull")
    ratio, naive_ratio = (
        one.quantile_ratio("female", "male", common_scale=True) for one in (right, naive)
    )
    return (
        Number(
            "scale_statistic",
            right.equal_scales().statistic,
            mistakes.forgot_truncation(naive.equal_scales().statistic),
            Mistake(right.equal_locations().statistic, "That is the test of equal locations."),
        ),
        Interval(
            "age_ratio",
            ratio.interval(),
            mistakes.forgot_truncation(naive_ratio.interval()),
            mistakes.cut_at_3_84(ratio.interval(level=mistakes.LEVEL_OF_3_84)),
            Mistake(ratio.interval("transformed"), _WALD),
            within=0.001,
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()
    both = [lt.compare(fluid, family) for family in ("loglogistic", "lognormal")]

    def statistics(test: str) -> list[float]:
        return [getattr(one, test)().statistic for one in both]

    def upper(contrast: str, method: str = "likelihood", **options: bool) -> list[float]:
        return [
            getattr(one, contrast)("26", "28", **options).interval(method).upper for one in both
        ]

    def upper_ends(name: str, contrast: str, *others: Mistake) -> Numbers:
        return Numbers(
            name, upper(contrast), Mistake(upper(contrast, "transformed"), _WALD), *others
        )

    return (
        Numbers(
            "case_1",
            statistics("equal_scales"),
            Mistake(statistics("equal_locations"), "Those test equal locations, which is case 3."),
        ),
        Numbers(
            "case_3",
            statistics("equal_locations"),
            Mistake(
                statistics("equal_distributions"),
                "Those compare one sample with seven separate fits. Case 3 starts from a common σ.",
            ),
        ),
        upper_ends("case_2", "scale_ratio"),
        upper_ends(
            "case_4",
            "location_difference",
            Mistake(upper("location_difference", common_scale=False), _SEPARATE),
        ),
        upper_ends("case_5", "quantile_difference"),
    )


def exercise_5() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()
    fits = {name: lt.compare(fluid, name) for name in ("weibull", "loglogistic", "lognormal")}
    separate = {name: 4 * len(fluid) - 2 * one.loglik for name, one in fits.items()}
    common = {
        name: 2 * (len(fluid) + 1) - 2 * one.common_scale_loglik for name, one in fits.items()
    }
    best, *others = sorted(fits, key=lambda name: min(separate[name], common[name]))
    lowest = min(separate[best], common[best])
    return (
        Number(
            "lowest_aic",
            lowest,
            Mistake(
                min(separate.values()), "That is the best with seven scales. Try one scale too."
            ),
            Mistake(
                lowest - 2 * np.log(fluid.pooled().time).sum(),
                "That is the AIC for the log times. The library's ℓ is on the time scale.",
            ),
            Mistake(lowest - 2, "It looks as if you did not count the common σ as a parameter."),
            within=0.1,
        ),
        Choice(
            "best_family",
            best,
            *(
                Mistake(name, f"Another family beats the {name}. Did you try each with one scale?")
                for name in others
            ),
        ),
    )

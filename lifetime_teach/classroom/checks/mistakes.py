"""The usual mistakes, in the same words wherever they occur, and ways to compute them.

A function that is named after a mistake takes the answer that it leads to, and gives a `Mistake`.
Those whose names begin with `of_` compute several mistakes themselves.

>>> n_for_r(23 / 7).message
'It looks as if you used n, the number of units, in place of r, ...'
>>> [mistake.answer for mistake in of_family("weibull")]
[{'family': 'exponential'}, {'family': 'lognormal'}, {'family': 'loglogistic'}]
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import special

from ...data.lifetimes import Lifetimes
from ...inference import fitting
from .question import Mistake

_CHI_SQUARE = float(special.chdtri(1, 0.05))

# `interval(level=LEVEL_OF_3_84)` cuts the log-likelihood 3.84 below its maximum.
LEVEL_OF_3_84 = float(special.chdtr(1, 2 * _CHI_SQUARE))

_METHODS = {
    "standard": "standard Wald interval, the estimate ± z standard errors",
    "transformed": "transformed Wald interval, which a fit's report shows",
    "likelihood": "likelihood interval, which `interval()` gives unless told otherwise",
    "exact": "exact χ² interval",
}


def n_for_r(answer: Any) -> Mistake:
    """The number of units was used in place of the number of failures."""
    return Mistake(
        answer,
        "It looks as if you used n, the number of units, in place of r, the number of failures. "
        "A censored unit adds time on test, but no failure.",
    )


def censored_as_failures(answer: Any) -> Mistake:
    """Censored units were treated as failures."""
    return Mistake(
        answer,
        "It looks as if you treated the censored units as failures. They were still working when "
        "last seen, so we know only that they lasted longer.",
    )


def dropped_censored(answer: Any) -> Mistake:
    """Censored units were left out."""
    return Mistake(
        answer,
        "It looks as if you left out the censored units. The time that they survived is "
        "information too, and without it the lifetimes seem too short.",
    )


def cut_at_3_84(answer: Any) -> Mistake:
    """The log-likelihood was cut 3.84 below its maximum, in place of 1.92."""
    return Mistake(
        answer,
        "It looks as if you used 3.84 in place of 1.92. The limit 3.84 is for W, which is twice "
        "the drop in the log-likelihood, so the log-likelihood itself may drop by only 1.92.",
    )


def slice_for_profile(answer: Any) -> Mistake:
    """The nuisance parameter was held at its estimate."""
    return Mistake(
        answer,
        "It looks as if you took a slice for the profile: you held the other parameter at its "
        "estimate. A profile estimates the other parameter again at each value, so it falls "
        "more slowly.",
    )


def shape_for_sigma(answer: Any) -> Mistake:
    """The Weibull's shape α and σ = 1/α were confused."""
    return Mistake(
        answer,
        "It looks as if you confused the shape α with σ. Each is the other's reciprocal: α = 1/σ.",
    )


def forgot_truncation(answer: Any) -> Mistake:
    """The truncation term was left out."""
    return Mistake(
        answer,
        "It looks as if you forgot the truncation term. Each unit's contribution must be divided "
        "by the probability that the unit could be seen at all.",
    )


def of_data(data: Lifetimes) -> Iterator[Mistake]:
    """Misreadings of the data, as slips for a `Working` whose `solve` takes `data`."""
    if not data.failed.all():
        yield censored_as_failures({"data": all_failed(data)})
        yield dropped_censored({"data": data[data.failed]})
        if data.is_right_censored:
            yield Mistake(
                {"data": data.replace(end=np.where(data.failed, np.inf, data.start))},
                "It looks as if you took the censored units for the failures, and the reverse.",
            )
    if data.is_truncated:
        yield forgot_truncation({"data": untruncated(data)})


def of_family(right: str) -> Iterator[Mistake]:
    """The other families, as slips for a `Working` whose `solve` takes `family`."""
    for family in ("exponential", "weibull", "lognormal", "loglogistic"):
        if family != right:
            yield Mistake({"family": family}, f'That is for `"{family}"`. We want `"{right}"`.')


def of_interval(
    estimate: Any, method: str = "likelihood", level: float = 0.95
) -> Iterator[Mistake]:
    """The estimate's other intervals: by another method, at another level, or wrongly cut."""
    for other, name in _METHODS.items():
        with suppress(ValueError):  # Not every estimate has every method.
            if other != method:
                ends = estimate.interval(other, level)
                yield Mistake(ends, f'That is the {name}. We want the `"{method}"` one.')
    for wrong in _of_level(level, method):
        yield Mistake(estimate.interval(method, wrong.answer), wrong.message)
    if method == "likelihood":
        yield Mistake(
            estimate.value + np.array([-1.92, 1.92]) * estimate.se,
            "That goes 1.92 standard errors to each side. But 1.92 is the fall in ℓ.",
        )


def of_wald(
    value: float, se: float, back: Callable[..., Any] = np.array, level: float = 0.95
) -> Iterator[Mistake]:
    """The slips in `back(value ± z·se)`, where `back` undoes a transformation."""
    sides = np.array([-1, 1])
    for wrong in _of_level(level, "standard"):
        z = special.ndtri((1 + wrong.answer) / 2)
        yield Mistake(np.sort(back(value + sides * z * se)), wrong.message)
    variance = np.sort(back(value + sides * special.ndtri((1 + level) / 2) * se**2))
    yield Mistake(variance, "It looks as if you used the variance in place of the standard error.")


def _of_level(level: float, method: str) -> Iterator[Mistake]:
    """The levels at which an interval is really made, when its critical value is wrong."""
    for other in sorted({0.9, 0.95, 0.99, round(2 * level - 1, 6)} - {level}):
        tails = f"We want {level:.0%}, which leaves {100 * (1 - level) / 2:.3g}% on each side."
        yield Mistake(other, f"That is the {other:.0%} interval. {tails}")
    both = "1.92 is the fall in ℓ, and 1.96 is the number of standard errors in a Wald interval."
    statistics = {}
    if method == "likelihood" and level == 0.95:
        yield cut_at_3_84(LEVEL_OF_3_84)
        statistics = {
            2 * 1.96: f"It looks as if you cut ℓ 1.96 below its maximum. {both}",
            2 * 2.0: "It looks as if you cut ℓ 2 below its maximum. For 95% the fall is 1.92.",
            1.92: "It looks as if you let W reach 1.92. That is the limit for the fall in ℓ. W is "
            "twice the fall, and may reach 3.84.",
        }
    elif method in ("standard", "transformed") and level == 0.95:
        statistics = {
            1.92**2: f"It looks as if you used 1.92 in place of 1.96. {both}",
            2.0**2: "It looks as if you used 2 standard errors. That is a rule of thumb: use 1.96.",
            1.0: "That is one standard error on each side. A 95% interval needs 1.96 of them.",
            3.84**2: "It looks as if you used 3.84 standard errors, where 1.96 is right.",
        }
    for statistic, message in statistics.items():
        yield Mistake(float(special.chdtr(1, statistic)), message)


def half_w(answer: Any) -> Mistake:
    """The fall in ℓ was given in place of W, which is twice the fall."""
    return Mistake(
        answer, "That is the fall in ℓ, which we compare with 1.92. W is twice the fall."
    )


def of_statistic(estimate: Any, claim: float) -> Iterator[Mistake]:
    """What is given in place of the likelihood-ratio statistic W."""
    test, wald = estimate.test(claim), estimate.wald_test(claim)
    instead = "W compares the heights of the log-likelihood itself."
    yield half_w(test.statistic / 2)
    yield Mistake(
        -test.statistic / 2,
        "That is ℓ at the claimed value minus the maximum of ℓ. Multiply it by −2.",
    )
    yield Mistake(test.p_value, "That is the p-value. We want the statistic W.")
    yield Mistake(wald.statistic, f"That is Wald's statistic, from the parabola. {instead}")
    for sign in (1, -1):
        yield Mistake(sign * np.sqrt(wald.statistic), f"That is Wald's Z. {instead}")


def of_p_value(w: float, df: int = 1) -> Iterator[Mistake]:
    """What is given in place of the area to the right of W, under χ² with `df`."""
    p = special.chdtrc(df, w)
    yield Mistake(1 - p, "That is the area to the left of W. The p-value is the area to its right.")
    yield Mistake(w, "That is W itself. The p-value is the area to its right, under χ².")
    yield Mistake(
        special.chdtrc(df, w / 2),
        "It looks as if you used the fall in ℓ. Use W, twice the fall, which is χ².",
    )
    density = (w / 2) ** (df / 2 - 1) * np.exp(-w / 2) / (2 * special.gamma(df / 2))
    yield Mistake(density, "That is the χ² density at W. The p-value is the area to its right.")
    for factor, change in ((2, "doubled"), (1 / 2, "halved")):
        yield Mistake(factor * p, f"That is {change}. The area beyond W already covers both sides.")
    yield Mistake(
        special.chdtrc(df + 1, w),
        f"That is for {df + 1} degrees of freedom. Count the parameters that the claim fixes.",
    )


def all_failed(data: Lifetimes) -> Lifetimes:
    """The data as they look to someone who takes each right-censored time for a failure."""
    return data.replace(end=np.where(data.failed, data.end, data.start))


def untruncated(data: Lifetimes) -> Lifetimes:
    """The data as they look to someone who overlooks the truncation."""
    return data.replace(truncated_below=None, truncated_above=None)


def slice_interval(fit: Any, parameter: str) -> tuple[float, float]:
    """The 1.92 interval for "mu" or "sigma" with the other one held at its estimate."""
    other = "sigma" if parameter == "mu" else "mu"
    held = {other: fit.parameter(other).value}
    sliced = fitting.fit(fit.data, fit.family, threshold=fit.threshold or None, fixed=held)
    return sliced.parameter(parameter).interval()

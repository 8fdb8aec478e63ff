"""The usual mistakes, in the same words wherever they occur, and ways to compute them."""

from typing import Any

import numpy as np
from scipy import optimize, stats

from ..data.lifetimes import Lifetimes
from .question import Mistake

_CHI_SQUARE = float(stats.chi2.ppf(0.95, 1))

# `interval(level=LEVEL_OF_3_84)` cuts the log-likelihood 3.84 below its maximum.
LEVEL_OF_3_84 = float(stats.chi2.cdf(2 * _CHI_SQUARE, 1))


def n_for_r(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you used n, the number of units, in place of r, the number of failures. "
        "A censored unit adds time on test, but no failure.",
    )


def censored_as_failures(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you treated the censored units as failures. They were still working when "
        "last seen, so each contributes R(t), not f(t).",
    )


def dropped_censored(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you left out the censored units. That they lasted so long is information "
        "too, and without it lifetimes seem too short.",
    )


def cut_at_3_84(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you used 3.84 in place of 1.92. The limit 3.84 is for W, which is twice "
        "the drop in the log-likelihood, so the log-likelihood itself may drop by only 1.92.",
    )


def slice_for_profile(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you took a slice for the profile: you held the other parameter at its "
        "estimate. A profile fits the other parameter afresh at each value, so it falls more "
        "slowly.",
    )


def shape_for_sigma(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you confused the shape α with σ. Each is the other's reciprocal: α = 1/σ.",
    )


def forgot_truncation(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you forgot the truncation term. Each unit's contribution must be divided "
        "by the probability that the unit could be seen at all.",
    )


def all_failed(data: Lifetimes) -> Lifetimes:
    """The data as they look to someone who takes each right-censored time for a failure."""
    return data.replace(end=np.where(data.failed, data.end, data.start))


def untruncated(data: Lifetimes) -> Lifetimes:
    """The data as they look to someone who overlooks the truncation."""
    return data.replace(truncated_below=None, truncated_above=None)


def slice_interval(fit: Any, parameter: str) -> tuple[float, float]:
    """The 1.92 interval for "mu" or "sigma" with the other one held at its estimate."""
    best = {name: fit.parameter(name).value for name in ("mu", "sigma")}
    logged = parameter == "sigma"  # Stepping in ln σ keeps σ positive.

    def moved(step: float) -> float:
        return best["sigma"] * np.exp(step) if logged else best["mu"] + step * best["sigma"]

    def above_cut(step: float) -> float:
        loglik = fit.likelihood.loglik(**best | {parameter: moved(step)})
        return loglik - fit.loglik + _CHI_SQUARE / 2

    lower, upper = (moved(optimize.brentq(above_cut, 0, far)) for far in (-4, 4))
    return lower, upper

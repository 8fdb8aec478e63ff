"""A log-likelihood that a student wrote, and the right one that it is held against."""

import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from numbers import Real
from typing import Any

import numpy as np

from ...arrays import Array, Numbers
from ...errors import check_choice
from ...inference import Fit
from ...models import Likelihood

_UNANSWERED = "Write your function in place of the three dots. Then run its cell, and this one."
_SAME = 1e-3  # two log-likelihoods this near are equal: one may itself be a numerical maximum
_COMPARED = 50  # they are compared down to this far below the top; farther down one may underflow


class Written:
    """A function of single numbers, made silent and safe. Where it fails it is NaN.

    `problem` says what went wrong at the last such point.
    """

    def __init__(self, function: Any) -> None:
        self._function, self.problem = function, ""

    def __call__(self, **point: Numbers) -> Numbers:
        """ℓ at one point, or at each point of arrays."""
        with warnings.catch_warnings(action="ignore"), redirect_stdout(None):
            points = np.broadcast(*point.values())
            values = [self._at(dict(zip(point, each, strict=True))) for each in points]
        return np.reshape(values, points.shape)[()]

    def _at(self, point: dict[str, float]) -> float:
        try:
            value = self._function(**point)
        except Exception as error:
            value = error
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        if isinstance(value, Real) and np.isfinite(float(value)):
            return float(value)
        self.problem = _describe(value, point)
        return np.nan


def _describe(value: Any, point: dict[str, float]) -> str:
    call = ", ".join(f"{name}={number:.4g}" for name, number in point.items())
    if value is ... or (isinstance(value, Exception) and "ellipsis" in str(value)):
        return _UNANSWERED
    if isinstance(value, Exception):
        return f"Called with {call}, your function stops. {type(value).__name__}: {value}"
    if value is None:
        return "Your function returns nothing. Does it end with return?"
    if isinstance(value, Real | complex):
        return (
            f"Your function has no finite value in these ranges: with {call} it gives {value}. "
            "Look for the logarithm of 0 or of a negative number."
        )
    if hasattr(value, "__len__") and not isinstance(value, str):
        return "Your function returns several numbers. Add up the units' terms with np.sum."
    return f"Your function returns a {type(value).__name__}, where ℓ should be one number."


def loglik_of(fitted: Fit, names: list[str]) -> Callable[..., Numbers]:
    """A fit's ℓ as a function of these parameters; for just one, its profile."""
    for name in names:
        check_choice("parameter of a fit", name, ["theta", "alpha", "mu", "sigma", "gamma"])

    def loglik(**point: float) -> float:
        if len(point) == 1:
            return fitted.parameter(names[0]).profile(point[names[0]])
        mu = np.log(point["theta"]) if "theta" in point else point.get("mu", fitted.model.mu)
        sigma = 1 / point["alpha"] if "alpha" in point else point.get("sigma", fitted.model.sigma)
        gamma = point.get("gamma", fitted.model.threshold)
        return Likelihood(fitted.data, fitted.family, gamma).loglik(mu, sigma)

    return loglik


def verdict(yours: Array, right: Array) -> str:
    """How two log-likelihoods compare, given their values at the same points."""
    gaps = (yours - right)[right > np.fmax.reduce(right) - _COMPARED]
    if not (gaps.size and np.ptp(gaps) < _SAME):
        return "Your ℓ differs from the right one. Has every kind of unit got its term?"
    if abs(gaps[0]) < _SAME:
        return "Your ℓ agrees with the right one."
    return f"Your ℓ differs from the right one by a constant, {gaps[0]:.5g}. No estimate changes."

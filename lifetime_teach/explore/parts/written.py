"""A log-likelihood that a student wrote, and the right one that it is held against."""

import inspect
import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from numbers import Real
from typing import Any

import numpy as np

from ...arrays import Array, Numbers
from ...errors import check_choice
from ...inference import Estimate, Fit, fit_likelihood
from ...models import Likelihood
from ..engine import NoAnswer
from .profiles import DEPTH

_UNANSWERED = "Write your function in place of the three dots. Then run its cell, and this one."
_SAME = 1e-3  # two log-likelihoods this near are equal: one may itself be a numerical maximum
_COMPARED = 50  # they are compared down to this far below the top; farther down one may underflow
# A climb to a smooth top takes fewer calls. One that ends on an edge can take 20,000.
_CALLS_FOR_A_CLIMB = 400
# An interval with two ends takes fewer. The search for an end that is missing can take minutes.
_CLIMBS_FOR_AN_INTERVAL = 8


class Written:
    """A function of single numbers, made silent and safe. Where it fails it is NaN."""

    def __init__(self, function: Any) -> None:
        self._function, self._calls_left = function, math.inf
        self._failure: tuple[Any, dict[str, float]] = None, {}

    def __call__(self, **point: Numbers) -> Numbers:
        """ℓ at one point, or at each point of arrays."""
        with self.silent():
            points = np.broadcast(*point.values())
            values = [self._at(**dict(zip(point, each, strict=True))) for each in points]
        return np.reshape(values, points.shape)[()]

    @contextmanager
    def silent(self, climbs: float = math.inf) -> Iterator[None]:
        """Hide what the function prints or warns, and give up after the work of so many climbs."""
        self._calls_left = climbs * _CALLS_FOR_A_CLIMB
        try:
            with warnings.catch_warnings(action="ignore"), redirect_stdout(None):
                yield
        finally:
            self._calls_left = math.inf

    def fit(self, points: dict[str, Array], heights: Array) -> Any:
        """The fit that starts from the highest of these points, or the reason why there is none."""
        start = {name: values[np.nanargmax(heights)] for name, values in points.items()}
        try:
            with self.silent():
                return fit_likelihood(self._at, **start)
        except ValueError as reason:  # NoMaximumError is one
            return str(reason)

    def profile(self, estimate: Estimate, grid: Array) -> Array:
        """Outwards from the top, until the curve leaves the picture or a climb does not settle."""
        heights, top = np.full(len(grid), np.nan), int(np.searchsorted(grid, estimate.value))
        for side in (range(top, len(grid)), reversed(range(top))):
            for i in side:
                with suppress(NoAnswer), self.silent(climbs=1):
                    heights[i] = estimate.profile(grid[i])
                if not heights[i] > estimate.max_loglik - DEPTH:
                    break
        return heights

    def interval(self, estimate: Estimate) -> Array:
        """The ends of the likelihood interval; NaN where the search for them gave up."""
        with suppress(NoAnswer), self.silent(_CLIMBS_FOR_AN_INTERVAL):
            return np.array(estimate.interval("likelihood"))
        return np.full(2, np.nan)

    def _at(self, **point: float) -> float:
        self._calls_left -= 1
        if self._calls_left < 0:
            raise NoAnswer("With this value held, the other parameters find no smooth maximum.")
        try:
            value = self._function(**point)
        except Exception as error:
            value = error
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        if isinstance(value, Real) and math.isfinite(value):
            return float(value)
        self._failure = value, point
        return np.nan

    @property
    def problem(self) -> str:
        """What went wrong at the last point where the function failed."""
        value, point = self._failure
        call = ", ".join(f"{name}={number:.4g}" for name, number in point.items())
        if self._function is ... or value is ...:
            return _UNANSWERED
        if not callable(self._function):
            return "Give the function itself, without calling it: its name, and no brackets."
        if isinstance(value, Exception):
            return _mismatch(self._function, point) or _stops(value, call)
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


def _mismatch(function: Callable[..., Any], point: dict[str, float]) -> str:
    try:
        inspect.signature(function).bind(**point)
    except (TypeError, ValueError):
        return f"Your function must take just the sliders' parameters, by name: {', '.join(point)}."
    return ""


def _stops(error: Exception, call: str) -> str:
    if "ellipsis" in str(error):
        return _UNANSWERED
    return f"Called with {call}, your function stops. {type(error).__name__}: {error}"


def loglik_of(fitted: Fit, names: list[str]) -> Callable[..., Numbers]:
    """A fit's ℓ as a function of these parameters; for just one, its profile."""
    for name in names:
        check_choice("parameter of a fit", name, ["theta", "alpha", "mu", "sigma", "gamma"])
    first = fitted.parameter(names[0])

    def loglik(**point: Numbers) -> float:
        if len(point) == 1:
            return first.profile(point[names[0]])
        model = fitted.model
        at = {"mu": model.mu, "sigma": model.sigma, "gamma": model.threshold} | point
        mu = np.log(at["theta"]) if "theta" in at else at["mu"]
        sigma = 1 / at["alpha"] if "alpha" in at else at["sigma"]
        return Likelihood(fitted.data, fitted.family, at["gamma"]).loglik(mu, sigma)

    return loglik


def verdict(yours: Array, right: Array) -> str:
    """How two log-likelihoods compare, given their values at the same points."""
    gaps = (yours - right)[right > np.fmax.reduce(right) - _COMPARED]
    if not gaps.size:
        return "The right ℓ has no value in these ranges, so it is not drawn."
    if np.ptp(yours + right) < _SAME:
        return "Yours is minus the right ℓ."
    if not np.ptp(gaps) < _SAME:
        return "Your ℓ differs from the right one. Has every kind of unit got its term?"
    if abs(gaps[0]) < _SAME:
        return "Your ℓ agrees with the right one."
    return f"Your ℓ differs from the right one by a constant, {gaps[0]:.5g}. No estimate changes."

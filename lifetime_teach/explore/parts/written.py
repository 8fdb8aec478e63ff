"""What `your_likelihood` works out about a student's likelihood, and about the right one."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from ...arrays import Array, Numbers
from ...errors import check_choice
from ...inference import Estimate, Fit
from ...inference.own import OwnFit
from ...inference.own.fitting import fit_written
from ...inference.own.reading import Known, as_function, unfilled_arguments, why_no_value
from ...models import Likelihood
from ...models.written import OutOfCalls, StoppedError, WrittenFunction
from .profiles import DEPTH

# Two log-likelihoods this near are equal: one may itself be a numerical maximum.
_SAME = 1e-3
# They are compared down to this far below the maximum. Farther down, one may underflow.
_COMPARED = 50
# The calls of the function that are allowed for one point of a profile, and for an interval.
# They are enough for a smooth maximum or an edge. The search for a missing end can take minutes.
CALLS_FOR_A_POINT = 1200
_CALLS_FOR_AN_INTERVAL = 14_000
# A function is checked at this many points, to see whether it has been changed by this share.
_WITNESSES = 3
_CHANGED = 1e-9


class Written:
    """A function or a formula, tried at the points of `survey` and maximised from the best of them.

    `fit` is None if it has no maximum, and `problem` then says why.
    """

    def __init__(self, given: Any, survey: Mapping[str, Array], known: Known) -> None:
        self._survey = survey
        self.fit: Fit | OwnFit | None = None
        self.problem = ""
        self.function = WrittenFunction(lambda **point: np.nan)
        self.heights = np.full(len(next(iter(survey.values()))), np.nan)
        try:
            self.function = WrittenFunction(_as_function(given, list(survey), known), silent=True)
            with self.stopping():
                self.heights = self(**survey)
                self.fit = given if isinstance(given, Fit) else self._maximised()
        except (ValueError, TypeError) as reason:  # NoMaximumError is a ValueError
            if isinstance(given, Fit):
                raise
            self.problem = str(reason)

    def __call__(self, **point: Numbers) -> Numbers:
        """ℓ at one point, or at each point of arrays; NaN where it has no finite value."""
        values = self.function.at(**point)
        return np.where(np.isfinite(values), values, np.nan)[()]

    @property
    def is_drawable(self) -> bool:
        return not np.isnan(self.heights).all()

    @contextmanager
    def stopping(self) -> Iterator[None]:
        """If the function has to be stopped inside this block, it can no longer be drawn."""
        try:
            yield
        except StoppedError as reason:
            self.heights = np.full_like(self.heights, np.nan)
            self.problem = str(reason)

    def has_changed(self) -> bool:
        """A function can call another, or read a variable, that has been defined again since."""
        usable = np.flatnonzero(np.isfinite(self.heights) | (not self.is_drawable))
        chosen = usable[np.linspace(0, len(usable) - 1, _WITNESSES).astype(int)]
        now = self(**{name: values[chosen] for name, values in self._survey.items()})
        return not np.allclose(now, self.heights[chosen], _CHANGED, _CHANGED, equal_nan=True)

    def curves(self, grids: Mapping[str, Array]) -> dict[str, Array]:
        """The profile of each parameter. With just one, that is ℓ, which needs no maximum."""
        if len(grids) == 1:
            return {name: self(**grids) for name in grids}
        if self.fit is None:
            return {}
        if isinstance(self.fit, Fit):
            return {name: self.fit.parameter(name).profile(grid) for name, grid in grids.items()}
        return {name: self._profile(self.fit.parameter(name), grid) for name, grid in grids.items()}

    def ends(self, estimate: Estimate) -> Array:
        """The ends of the likelihood interval; NaN where the search for one gave up."""
        with self.function.limited_to(_CALLS_FOR_AN_INTERVAL):
            return np.array(self.function.searching(estimate.interval))

    def _maximised(self) -> OwnFit:
        best = np.nanargmax(self.heights) if self.is_drawable else len(self.heights) // 2
        start = {name: values[best] for name, values in self._survey.items()}
        if not self.is_drawable:
            raise ValueError(why_no_value(self.function, start))
        return fit_written(self.function, start)

    def _profile(self, estimate: Estimate, grid: Array) -> Array:
        """Outwards from the maximum, until the curve leaves the picture or cannot be found."""
        heights = np.full(len(grid), np.nan)
        middle = int(np.searchsorted(grid, estimate.value))
        for side in (range(middle, len(grid)), reversed(range(middle))):
            for index in side:
                with self.function.limited_to(CALLS_FOR_A_POINT), suppress(OutOfCalls):
                    heights[index] = estimate.profile(grid[index])
                if not heights[index] > estimate.max_loglik - DEPTH:
                    break
        return heights


def verdict(yours: Written, right: Written) -> str:
    """How two log-likelihoods compare at the points of their survey."""
    if not right.is_drawable:
        return "The right ℓ has no value in these ranges, so it is not drawn."
    compared = right.heights > np.nanmax(right.heights) - _COMPARED
    gaps = (yours.heights - right.heights)[compared]
    if np.ptp(yours.heights + right.heights) < _SAME:
        return "Yours is minus the right ℓ."
    if not np.ptp(gaps) < _SAME:
        return "Your ℓ differs from the right one. Has every kind of unit got its term?"
    if abs(gaps[0]) < _SAME:
        return "Your ℓ agrees with the right one."
    return f"Your ℓ differs from the right one by a constant, {gaps[0]:.5g}. No estimate changes."


def _as_function(given: Any, names: list[str], known: Known) -> Callable[..., Any]:
    if isinstance(given, Fit):
        return _loglik_of(given, names)
    function = as_function(given, names, known)
    if unfilled_arguments(function, names) is not None:
        raise ValueError(
            f"Your function must take just the sliders' parameters, by name: {', '.join(names)}. "
            "Give the values of any other arguments in known={...}."
        )
    return function


def _loglik_of(fitted: Fit, names: list[str]) -> Callable[..., Numbers]:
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

"""The function that is to be estimated: its values, and the delta method where that applies."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Array, Numbers
from ...models.written import WrittenFunction, as_number
from ..maximum import Maximum
from ..numerics import links

# The function is tried on models this many standard errors away, to see how it behaves.
_PROBES = np.array([0.1, 1, 3, 10, 30])
# Values that differ by less than this fraction differ only by rounding errors.
_ROUNDING = 1e-11
# The slope is measured over these two steps, in standard errors.
_STEPS = np.array([1e-4, 1e-3])
# The delta method applies if the two slopes agree within this fraction. A jump fails the test.
_SAME_SLOPE = 0.01
# The slopes to the left and to the right must agree too. A corner or a flat point fails that.
_SAME_ON_BOTH_SIDES = 0.2


class Target:
    """A user's `function` of the parameter vector. Call it with a batch of vectors."""

    def __init__(self, function: Callable[[Array], Any], maximum: Maximum, name: str) -> None:
        self.maximum = maximum
        self.name = name
        self.written = WrittenFunction(function)
        result = self.written(maximum.vector)
        self.value = as_number(result)
        if np.isnan(self.value) or np.ndim(result):
            raise ValueError(f"The function must return one number, but it gave {result!r}.")

        variances, directions = np.linalg.eigh(maximum.covariance)
        self._axes = self._as_moves((directions * np.sqrt(abs(variances))).T)
        probes = self._probes()
        seen = self.written.at_rows(probes)
        # Most functions take a whole batch of models at once, which is a hundred times quicker.
        at_once = self._at_once(probes)
        self._takes_batches = at_once is not None and np.allclose(
            at_once, seen, rtol=_ROUNDING, atol=0, equal_nan=True
        )
        seen = seen[~np.isnan(seen)]
        self.wald_scale = _wald_scale(self.value, seen)
        self.is_constant = self.equals(seen)
        self.se = 0.0 if self.is_constant else self._delta_method()

    def __call__(self, vectors: Array) -> Array:
        """The value at each vector; NaN where there is none."""
        wanted = np.isfinite(vectors).all(-1)
        found = self._at_once(vectors[wanted]) if self._takes_batches else None
        if found is None:
            return self.written.at_rows(vectors)
        values = np.full(wanted.shape, np.nan)
        values[wanted] = found
        return values

    def bound(self, side: int) -> float:
        """Where the function's range seems to end on this side: at 0, 1 or ∓∞."""
        return float(self.wald_scale.back(side * np.inf))

    def equals(self, values: Numbers) -> bool:
        """Whether all these values are the estimate, but for rounding errors."""
        return np.allclose(values, self.value, rtol=_ROUNDING, atol=0)

    def check_unchanged(self) -> None:
        """A function can read a variable, or call a function, that has been changed since."""
        now = self.written.at_rows(self.maximum.vector)
        if not self.equals(now):
            raise ValueError(
                f"The function for {self.name} gave {self.value:.6g} at the estimate, and now "
                f"gives {now:.6g}. Something that it uses has changed. Call quantity again."
            )

    def _at_once(self, vectors: Array) -> Array | None:
        result = self.written.outcome(vectors)
        if not isinstance(result, np.ndarray) or result.shape != vectors.shape[:-1]:
            return None
        return result if result.dtype.kind in "fiu" else None

    def _as_moves(self, in_free: Array) -> Array:
        moves = np.zeros((len(in_free), len(self.maximum.vector)))
        moves[:, self.maximum.likelihood.free] = in_free
        return moves

    def _probes(self) -> Array:
        moves = np.vstack([self._axes, self._as_moves(np.eye(len(self._axes)))])
        distances = np.concatenate([_PROBES, -_PROBES])
        probes = np.vstack(self.maximum.vector + np.multiply.outer(distances, moves))
        if self.maximum.has_edges and self.maximum.bounds is not None:
            probes = probes.clip(*self.maximum.bounds)
        return probes

    def _delta_method(self) -> float:
        """The standard error; NaN if the function is not close to linear near the estimate."""
        moves = np.multiply.outer(_STEPS, self._axes)
        beside = self(self.maximum.vector + np.stack([moves, -moves]))
        rises = beside - self.value
        if self.value > 0 and self.wald_scale is not links.IDENTITY:
            # A far tail changes by large factors, but its logarithm is still close to linear.
            rises = self.value * np.log(beside / self.value)
        forward = rises[0] / _STEPS[:, None]
        backward = -rises[1] / _STEPS[:, None]
        short, long = (forward + backward) / 2
        se = math.hypot(*short)
        is_steady = math.hypot(*long - short) < _SAME_SLOPE * se
        is_smooth = math.hypot(*forward[0] - backward[0]) < _SAME_ON_BOTH_SIDES * se
        return se if is_steady and is_smooth else np.nan


def _wald_scale(value: float, seen: Array) -> links.Link:
    """The scale of the transformed interval, to suit the range in which the values lie."""
    if value < 0 or (seen < 0).any():
        return links.IDENTITY
    if value <= 1 and (seen <= 1).all():
        return links.LOGIT
    return links.LOG

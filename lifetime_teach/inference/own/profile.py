"""The maximum of a student's likelihood, and profiles that can cope with its edges and corners."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...arrays import Array, Numbers
from ...models.differences import STEP, differences
from ...models.loglikelihood import Point
from ...models.written import OutOfCalls
from ..maximum import Maximum, Quantity
from ..numerics.newton import Bounds, Optimum, choose
from ..numerics.search import Scan, steps_along
from ..numerics.simplex import maximise_by_simplex
from ..profile import MAX_ITERATIONS, Profile
from .likelihood import WrittenLikelihood
from .shape import SMOOTH, Shape

# The step with which the covariance is measured again, in standard errors.
_STEP_IN_ERRORS = 0.002
# Other starts are this many units away, along each nuisance parameter.
_SCAN = np.array([-10.0, -3, -1, 1, 3, 10])
# This is multiplied by the square of the number of parameters. An end that exists takes far fewer.
_CALLS_FOR_AN_END = 2500
# A limit is looked across by this many units, with each other parameter moved by `_SCAN`.
_JUST_BEYOND = 1e-6
# ℓ is unbounded at a model, as at a threshold, if so short a step lowers it by this much.
_SPIKE = 0.01
# ℓ at the estimate must stay the same within this share.
_SAME = 1e-9


@dataclass(frozen=True, eq=False)
class WrittenMaximum(Maximum[WrittenLikelihood]):
    """A maximum at the origin of its likelihood."""

    shapes: list[Shape]
    # The vectors of the other local maxima that are known.
    others: Array

    @property
    def has_edges(self) -> bool:
        return True

    @cached_property
    def is_smooth(self) -> Array:
        """For each parameter, whether it is neither on an edge nor at a corner."""
        return np.array([shape.kind == SMOOTH for shape in self.shapes])

    @cached_property
    def bounds(self) -> Bounds:
        """The limits beyond which ℓ has no value, whatever the other parameters are."""
        likelihood = self.likelihood
        stated = likelihood.place_of(
            np.where(likelihood.logged, likelihood.ranges.clip(0), likelihood.ranges)
        )
        bounds = (stated - likelihood.origin) / likelihood.unit
        for index, shape in enumerate(self.shapes):
            for side in (0, 1):
                if limit := shape.limit(side):
                    bound = (limit[0] - likelihood.origin[index]) / likelihood.unit[index]
                    bounds[side, index] = self._inside(index, side, bound, bounds[side, index])
        return bounds[0], bounds[1]

    @cached_property
    def covariance(self) -> Array:
        """A parameter on an edge or at a corner counts as known, so its entries are 0."""
        smooth = np.flatnonzero(self.is_smooth)
        covariance = np.zeros((len(self.vector), len(self.vector)))
        if not smooth.size:
            return covariance
        rough = np.linalg.inv(-self.likelihood.derivatives(self.vector, smooth).hessian)
        # Correlation magnifies the errors of differences, so measure again along its own axes.
        axes = np.zeros((len(self.vector), len(smooth)))
        axes[smooth] = np.linalg.cholesky(rough) * _STEP_IN_ERRORS / STEP
        _, _, hessian = differences(
            lambda moves: self.likelihood.loglik(self.vector + moves @ axes.T),
            np.zeros(len(smooth)),
            np.arange(len(smooth)),
        )
        return axes @ np.linalg.inv(-hessian) @ axes.T

    @property
    def spread(self) -> Array:
        """The covariance, with one unit as the standard error of a parameter that has none."""
        return self.covariance + np.diag(~self.is_smooth)

    def objective(self, vector: Array, free: Array) -> Point:
        """Along a parameter on an edge or at a corner, the Hessian is not to be trusted."""
        point = super().objective(vector, free)
        if self.is_smooth[free].all():
            return point
        return point._replace(hessian=np.full_like(point.hessian, np.nan))

    def scans(self, vector: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        maxima = np.vstack([self.vector, self.others])
        maxima = maxima.reshape(len(maxima), *[1] * (vector.ndim - 1), -1) + np.zeros_like(vector)
        scans = [steps_along(vector, index, _SCAN) for index in range(len(self.vector))]
        return [(index, np.concatenate([maxima, starts])) for index, starts in scans]

    def check_unchanged(self) -> None:
        now = self.likelihood.height
        if not abs(now - self.loglik) <= _SAME * (1 + abs(self.loglik)):
            raise ValueError(
                f"Your ℓ was {self.loglik:.6g} at the estimate, and is now {now:.6g}. "
                "The function, or something that it uses, has changed. Call fit_likelihood again."
            )

    def _inside(self, index: int, side: int, bound: float, otherwise: float) -> float:
        """`bound`, if it holds for other values of the other parameters too."""
        sign = 2 * side - 1
        axis = np.eye(len(self.vector))[index]
        beyond = (bound + sign * _JUST_BEYOND * max(1, abs(bound))) * axis
        moves = np.multiply.outer(_SCAN, np.delete(np.eye(len(axis)), index, axis=0))
        if np.isfinite(self.likelihood.loglik(beyond + moves)).any():
            return otherwise
        # The change of scale may have rounded it to the wrong side.
        for share in _ROUNDING_ERRORS:
            if np.isfinite(self.likelihood.loglik(bound * (1 - share) * axis)):
                return bound * (1 - share)
        return otherwise


# The relative moves that bring a bound back inside the range, after a change of scale rounded it.
_ROUNDING_ERRORS = (0, 1e-15, 1e-13, 1e-11)


class WrittenProfile(Profile):
    """The profile of one parameter. Where Newton's method fails, a simplex takes over."""

    maximum: WrittenMaximum

    def __init__(self, maximum: WrittenMaximum, quantity: Quantity) -> None:
        super().__init__(maximum, quantity)
        self.index = quantity.index or 0
        self._written = maximum.likelihood.written
        self._nuisance = self.free[self.free != self.index]
        self._uses_newton = self._nuisance.size > 0 and maximum.is_smooth[self._nuisance].all()
        self._multimodal = self._uses_newton  # nothing is known about a student's likelihood
        if not maximum.is_smooth[self.index]:
            self.se = np.array(np.nan)

    def check_unchanged(self) -> None:
        self.maximum.check_unchanged()

    def best(self, w: Array) -> Optimum:
        self.check_unchanged()
        return self._written.searching(partial(super().best, w))

    def ends(self, z: float, sides: Array) -> tuple[Array, Array]:
        """An end is given up in good time: along a narrow, curved ridge it can take minutes."""
        self.check_unchanged()
        ends = np.full(2, np.nan)
        exist = np.zeros(2, dtype=bool)
        calls = _CALLS_FOR_AN_END * len(self.free) ** 2
        for side in (0, 1):
            with suppress(OutOfCalls), self._written.limited_to(calls):
                ends[side], exist[side] = self._written.searching(
                    partial(self._end, z, sides, side)
                )
        return ends, exist

    def _end(self, z: float, sides: Array, side: int) -> tuple[float, bool]:
        bound = self.maximum.bounds[side][self.index]
        if abs(bound) < _JUST_BEYOND:  # the maximum is on this edge
            return bound, True
        (end,), (exists,) = super().ends(z, sides[[side]])
        if sides[side] * (end - bound) > -_JUST_BEYOND * abs(bound) and np.isfinite(bound):
            return bound, bool(exists and sides[side] * (end - bound) < 0)
        return end, exists

    def _local_maximum(
        self,
        w: Array,
        start: Array,
        free: Array | None = None,
        max_iterations: int = MAX_ITERATIONS,
    ) -> Optimum:
        if self._uses_newton or not self._nuisance.size:
            return super()._local_maximum(w, start, free, max_iterations)
        return self._by_simplex(w, start + 0 * w[..., None], np.isfinite(w))

    def _search(
        self, w: Array, start: Array, found: Optimum, where: Array, floor: Numbers
    ) -> Optimum:
        """A global search takes thousands of calls, so it is kept for the ends of an interval."""
        if not self.maximum.likelihood.is_unimodal:
            return self._search_at_ends(w, start, found, where, floor)
        return self._repaired(w, start, found, where, found)

    def _search_at_ends(
        self, w: Array, start: Array, found: Optimum, where: Array, floor: Numbers
    ) -> Optimum:
        searched = super()._search(w, start, found, where, floor) if self._uses_newton else found
        return self._repaired(w, start, searched, where, found)

    def _repaired(
        self, w: Array, start: Array, found: Optimum, where: Array, otherwise: Optimum
    ) -> Optimum:
        """A simplex goes on where Newton's method failed. `otherwise` stands in for a spike."""
        where = where & np.isfinite(w) & self._uses_newton
        if not where.any():
            return found
        failed = where & ~found.stopped
        start = np.where(np.isfinite(found.loglik)[..., None], found.vector, start)
        found = choose(failed, self._by_simplex(w, start, failed), found)
        axes = _JUST_BEYOND * np.eye(len(self.free))[self._nuisance]
        beside = self.maximum.likelihood.loglik(
            found.vector[..., None, :] + np.vstack([axes, -axes])
        )
        is_spike = np.isfinite(beside) & (beside < found.loglik[..., None] - _SPIKE)
        return choose(is_spike.any(-1), otherwise, found)

    def _by_simplex(self, w: Array, start: Array, where: Array) -> Optimum:
        """The best model for each w that is chosen by `where`."""
        maximum = self.maximum
        low, high = np.array(maximum.bounds)[:, self.index]
        vectors = np.full(start.shape, np.nan)
        loglik = np.full(w.shape, -np.inf)
        for member in map(tuple, np.argwhere(where & (w >= low) & (w <= high))):
            given = np.stack([start[member], maximum.vector])
            scanned = [steps_along(given[0], index, _SCAN)[1] for index in self._nuisance]
            tries = np.vstack([given, maximum.others, *scanned]).clip(*maximum.bounds)
            tries[:, self.index] = w[member]
            best = tries[maximum.likelihood.loglik(tries).argmax()]
            vectors[member], loglik[member] = maximise_by_simplex(
                maximum.likelihood.loglik, best, self._nuisance, maximum.bounds
            )
        return Optimum(vectors, loglik, np.isfinite(loglik), np.isfinite(loglik))

"""The likelihood interval of any function, and its profile log-likelihood.

The region at each level z gives the range of f there. So the profile at a value lies between
the levels whose ranges do and do not reach it, and their extreme models show where to look.
"""

import warnings
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...arrays import Array
from ...errors import LifetimeWarning
from ..maximum import Quantity
from ..numerics import constraint, links
from ..numerics.newton import Optimum, choose, maximise
from ..numerics.search import highest, search
from ..profile import Profile
from .charts import Region
from .extremes import Extreme, Extremes
from .target import Target

# The levels z that are tried first, until the range of f reaches the values that are asked for.
_FIRST_LEVELS = (2.0, 3.5, 8.0, 32.0, 250.0, 2000.0)
# Where Newton's method fails, at most so many more levels narrow the profile down, to this in z.
_MORE_LEVELS = 16
_NARROW = 1e-4
# The starts beyond a pole, as multiples of the way to it.
_BEYOND_A_POLE = np.array([0.1, 1.0, 5.0])
_BISECTIONS = 45
_MAX_ITERATIONS = 30
# A model has a value if it misses it by less than this share of its size, and of its distance
# from the estimate. It keeps a steep slope across a jump from passing for the value itself.
_MISS = 1e-4


class FunctionProfile:
    """Answers an `Estimate`'s questions about a function, as `Profile` does for a `Quantity`."""

    def __init__(self, target: Target, profiles: Sequence[Profile]) -> None:
        self.maximum = target.maximum
        self.vector = target.maximum.vector
        self.centre = np.array(target.value)
        self.se = np.array(target.se)
        scale = target.wald_scale if target.se > 0 else links.IDENTITY
        self.quantity = Quantity(target.name, links.IDENTITY, target, transform=scale)
        self._target = target
        self._profiles = profiles
        # For each side, the extreme at each level that has been traced.
        at_estimate = Extreme(target.value, self.vector)
        self._traced = {side: {0.0: at_estimate} for side in (-1, 1)}

    def ends(self, z: float, sides: Array) -> tuple[Array, Array]:
        """The least and the greatest value where ℓ is within z²/2 of its maximum."""
        self._check_unchanged()
        extremes = self._trace(z, sides.tolist())
        for side, extreme in zip(("lower", "upper"), extremes, strict=True):
            if extreme.is_beside_nan and extreme.exists:
                warnings.warn(
                    f"The function for {self._target.name} has no value for some models that fit "
                    f"the data well. They were left out, so the {side} end may be wrong. Look for "
                    "0/0, or for the logarithm or the root of a negative number.",
                    LifetimeWarning,
                    stacklevel=4,
                )
        values = np.array([extreme.value for extreme in extremes])
        exist = np.array([extreme.exists for extreme in extremes])
        # Where a threshold's likelihood rises again, without bound, the interval has no end.
        escapes = self.maximum.escapes(np.array([extreme.vector for extreme in extremes]))
        bounds = [self._target.bound(side) for side in sides]
        return np.where(escapes, bounds, values), exist & np.logical_not(escapes)

    def best(self, values: Array) -> Optimum:
        """The best model at which f reaches each value. Its ℓ is −∞ if there is none."""
        self._check_unchanged()
        vector = np.full((*values.shape, len(self.vector)), np.nan)
        loglik = np.full(values.shape, -np.inf)
        for side in (-1, 1):
            chosen = side * values > side * self.centre
            if chosen.any() and self._profiles:
                work = partial(self._best_on_side, side, values[chosen])
                vector[chosen], loglik[chosen] = self._target.written.searching(work)
        return Optimum(vector, loglik, np.isfinite(loglik), np.isfinite(loglik))

    def _check_unchanged(self) -> None:
        self._target.check_unchanged()
        for profile in self._profiles[:1]:
            profile.check_unchanged()

    def _trace(self, z: float, sides: Sequence[int]) -> list[Extreme]:
        missing = [side for side in sides if z not in self._traced[side]]
        if missing:
            extremes = Extremes(Region(self.maximum, z, self._profiles), self._target)
            found = self._target.written.searching(partial(extremes.find, missing))
            for side, extreme in zip(missing, found, strict=True):
                is_rounding = self._target.is_constant and self._target.equals(extreme.value)
                self._traced[side][z] = self._traced[side][0] if is_rounding else extreme
        return [self._traced[side][z] for side in sides]

    def _best_on_side(self, side: int, values: Array) -> tuple[Array, Array]:
        # Levels of its own, so that an answer does not depend on what was asked before.
        levels = [0.0]
        for z in _FIRST_LEVELS:
            levels.append(z)
            if side * self._trace(z, [side])[0].value >= (side * values).max():
                break
        found, z_short = self._between_levels(side, values, levels, polish=True)

        for count in range(_MORE_LEVELS):
            z_found = np.sqrt(2 * np.maximum(self.maximum.loglik - found.loglik, 0))
            gaps = np.where(found.converged | np.isinf(z_found), 0, z_found - z_short)
            widest = gaps.argmax()
            if gaps[widest] < _NARROW:
                break
            # What was found is often the best already, and then a level just inside it shows that.
            back = gaps[widest] / 2 if count % 2 else _NARROW / 2
            levels.append(float(z_found[widest] - back))
            again, z_short = self._between_levels(side, values, sorted(levels), polish=False)
            found = choose(again.loglik > found.loglik, again, found)
        return found.vector, found.loglik

    def _between_levels(
        self, side: int, values: Array, levels: list[float], polish: bool
    ) -> tuple[Optimum, Array]:
        """The best model found for each value, and the last level that falls short of it."""
        extremes = [self._trace(z, [side])[0] for z in levels]
        reached = np.fmax.accumulate([side * extreme.value for extreme in extremes])
        first = np.searchsorted(reached, side * values)
        vectors = np.array([*(extreme.vector for extreme in extremes), np.nan * self.vector])
        inner, outer = vectors[first - 1], vectors[first]

        before, after = self._crossing(side, values, inner, outer)
        candidates = np.stack([after, outer])
        loglik = Region(self.maximum, 0, self._profiles).loglik(candidates)
        no = np.zeros(loglik.shape, dtype=bool)
        found = highest(Optimum(candidates, loglik, no, no))
        if polish:
            jump = abs(self._target(after) - self._target(before))
            distances = abs(values - self.centre)
            miss = _MISS * np.fmin(distances, np.where(values == 0, 1, abs(values)))
            is_continuous = (jump < _MISS * miss) & (self._target(outer) != values)
            # A ratio passes from −∞ to ∞ at a pole, and has the value somewhere beyond it.
            is_pole = jump > distances / _MISS**2
            beyond = after + np.multiply.outer(_BEYOND_A_POLE, after - inner)
            starts = np.where(is_pole[:, None], beyond, [after, inner, outer])
            starts = np.where((is_continuous | is_pole)[:, None], starts, np.nan)
            polished = self._newton(values, starts, miss)
            is_better = is_pole | (polished.loglik > found.loglik - _NARROW)
            found = choose(polished.converged & is_better, polished, found)
        return found, np.array(levels)[first - 1]

    def _crossing(
        self, side: int, values: Array, before: Array, after: Array
    ) -> tuple[Array, Array]:
        """Two models very close together: one that is short of each value, and one that is not."""
        for _ in range(_BISECTIONS):
            middle = (before + after) / 2
            reaches = (side * self._target(middle) >= side * values)[:, None]
            before = np.where(reaches, before, middle)
            after = np.where(reaches, middle, after)
        return before, after

    def _newton(self, values: Array, starts: Array, miss: Array) -> Optimum:
        """Maximise ℓ with f held at each value. A plateau counts as a maximum here."""
        maximum = self.maximum
        along = partial(
            constraint.along, maximum.objective, self._target, values, miss, maximum.bounds
        )
        local_maximum = partial(
            maximise, along, bounds=maximum.bounds, max_iterations=_MAX_ITERATIONS
        )
        free = maximum.likelihood.free
        found = highest(local_maximum(starts, free))
        if not maximum.likelihood.is_unimodal and found.stopped.any():
            scans = maximum.scans(found.vector, self.quantity, found.loglik[found.stopped].min())
            searched = search(local_maximum, [one for one in scans if one[0] in free], free, found)
            found = choose(found.stopped & searched.stopped, searched, found)
        return found._replace(converged=found.stopped)

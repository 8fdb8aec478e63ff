"""The profile log-likelihood: the best ℓ with a quantity held at w, and the 1.92 cut through it."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Numbers
from ..models.differences import differences
from .maximum import Maximum, Quantity
from .numerics import constraint
from .numerics.newton import TOLERANCE, Objective, Optimum, choose, maximise
from .numerics.roots import first_root
from .numerics.search import search

# How far from its estimate a profile is followed in ln σ.
LOG_SIGMA_SPAN = 12
# Under truncation, the window's probability has no digits left beyond these distances: in ln σ,
# and in multiples of σ.
TRUNCATED_LOG_SIGMA_SPAN = 9
TRUNCATED_SPAN = 1e4

# An end is found when √(2 · drop) is this near to its target; a last secant then improves on it.
_AT_THE_CUT = 1e-6
# The search has failed if ℓ at an end is farther than this from the cut.
_MISSED = 1e-4
# The search goes on from an end where some model is this far above the cut.
_ABOVE_THE_CUT = 1e-6
# An end this near to a known jump, in the quantity's units, is that jump.
_BESIDE_A_JUMP = 1e-6
# A short step that gains less than this is taken without a check. The error in ℓ is its power 3/2.
_LAST_GAIN = 1e-6
# The first step towards an end is Wald's, but no more than this many of the quantity's units.
_LONGEST_FIRST_STEP = 5
_MOST_RESTARTS = 8
MAX_ITERATIONS = 40
# From an estimate on the bound of its range, the search starts after one of these moves inwards.
_STEPS_FROM_A_BOUND = (0, 2, 2, 2)


class _Crossing(NamedTuple):
    """Where a profile crosses the cut."""

    distance: Array
    # The last model that was tried, and the last one that was above the cut.
    last: Optimum
    inside: Optimum


class Profile:
    """The profile log-likelihood of `quantity`, whose estimate is `centre` with the error `se`."""

    def __init__(self, maximum: Maximum, quantity: Quantity) -> None:
        self.maximum = maximum
        self.quantity = quantity
        self.free = maximum.likelihood.free
        batch = np.shape(quantity.measure(maximum.vector))
        self.vector = maximum.vector + np.zeros((*batch, 1))
        self.centre, self.gradient, _ = differences(quantity.measure, self.vector, self.free)
        # The delta method.
        covariances = np.vecdot(maximum.covariance, self.gradient[..., None, :])
        variance = np.vecdot(self.gradient, covariances)
        self.se = np.where(np.isfinite(self.centre), np.sqrt(variance), 0.0)
        self.is_held = np.isfinite(self.centre) & ~self.gradient.any(-1)
        # How the best parameters move with w, near the estimate.
        self._tangent = np.zeros(self.vector.shape)
        self._tangent[..., self.free] = covariances / variance[..., None]
        self._multimodal = not (maximum.likelihood.is_unimodal and quantity.stays_unimodal)

    def check_unchanged(self) -> None:
        """Raise an error if ℓ is no longer the function that was maximised. Ours never change."""

    def best(self, w: Array) -> Optimum:
        """The best model for each w. The search is global if there can be several local maxima."""
        start = _towards(self.vector, self._tangent * (w - self.centre)[..., None])
        found = self._local_maximum(w, start)
        return self._search(w, start, found, ~found.stopped | self._multimodal, found.loglik)

    def ends(self, z: float, sides: Array) -> tuple[Array, Array]:
        """The 1.92 interval: follow the profile on each side until it has dropped by z²/2.

        Returns the ends, and whether each exists.
        An end is ∓∞ if the profile never drops that far, and NaN if the search for it failed.
        """
        quantity = self.quantity
        cut = self.maximum.loglik - z * z / 2
        lowest, highest = self._reach()
        w, inside = self._starting_points(np.clip(self.centre, lowest, highest), sides, cut)
        active = inside.loglik > cut
        ends = np.full(w.shape, self.centre)
        if quantity.pole is not None:
            side, loglik_at_pole = quantity.pole
            infinite = (sides == side) & (loglik_at_pole() > cut)
            active = active & ~infinite
            ends = np.where(infinite, side * np.inf, ends)
        wald_step = np.minimum(z * self.se, _LONGEST_FIRST_STEP * quantity.unit)
        first_step = np.where(self.se > 0, wald_step, quantity.unit)
        on_edge = np.zeros(w.shape, dtype=bool)
        slack = z

        for _ in range(_MOST_RESTARTS):
            room = np.where(sides < 0, w - lowest, highest - w)
            reach = np.where(active, room, 0.0)
            distance, last, inside = self._follow(
                z, w, sides, inside, first_step + 0 * w, reach, slack
            )
            ends = np.where(active, w + sides * distance, ends)
            # That followed one local maximum. The end is true only if no other model does better.
            missed = (abs(last.loglik - cut) > _MISSED) | ~last.stopped
            doubtful = active & np.isfinite(ends) & (missed | self._multimodal)
            if not doubtful.any():
                break

            # Where the profile is known to jump, look just beyond the jump.
            beside = _BESIDE_A_JUMP * quantity.unit
            at_jump = abs(ends - quantity.jumps_at) < beside
            w = np.where(doubtful, ends + at_jump * sides * 2 * beside, np.nan)
            nearest = self._local_maximum(w, inside.vector)
            best = self._search_at_ends(w, inside.vector, nearest, doubtful, cut)
            ends = np.where(doubtful & self.maximum.escapes(best.vector), sides * np.inf, ends)
            # Elsewhere ℓ jumps only where a parameter's range ends. Otherwise the search failed.
            jumps = doubtful & ~at_jump & np.isfinite(ends) & (best.loglik < cut - _MISSED)
            on_edge |= jumps & self.maximum.has_edges & np.isinf(best.loglik)
            ends = np.where(jumps & ~on_edge, np.nan, ends)
            active = doubtful & np.isfinite(ends) & (best.loglik > cut + _ABOVE_THE_CUT)
            if not active.any():
                break

            # A model below the cut led to a lower local maximum, so now follow only those above it.
            inside = choose(active, best, inside)
            first_step = first_step / 2
            slack = _AT_THE_CUT
        else:
            ends = np.where(active & (best.loglik > cut + _MISSED), np.nan, ends)
        return ends, np.isfinite(ends) & ~on_edge

    def _starting_points(self, w: Array, sides: Array, cut: Numbers) -> tuple[Array, Optimum]:
        """Where each side starts, and the best model there. It is NaN if there is nowhere to go."""
        outwards = np.isinf(self.centre) & (sides * self.centre > 0)
        w = np.where(self.is_held | outwards | np.isinf(w), np.nan, w)
        vector = self.vector + np.zeros((*w.shape, 1))
        model = Optimum(vector, self.maximum.loglik + 0 * w, np.isfinite(w), np.isfinite(w))
        # An estimate on the bound of its range, such as R(t) = 1 or an infinite mean, is followed
        # from just inside it; or from farther in, if ℓ has too few digits there.
        unknown = np.isinf(self.centre) & np.isfinite(w)
        for inwards in _STEPS_FROM_A_BOUND:
            if not unknown.any():
                break
            w = np.where(unknown, w + sides * inwards, w)
            model = choose(unknown, self.best(np.where(unknown, w, np.nan)), model)
            unknown &= ~model.stopped & (model.loglik <= cut)
        return w, model

    def _follow(
        self,
        z: float,
        origin: Array,
        sides: Array,
        inside: Optimum,
        first_step: Array,
        reach: Array,
        slack: float,
    ) -> _Crossing:
        """Follow the profile from `origin`, where the best model is `inside`, to the cut.

        Each maximisation starts from the last model that was above the cut or within `slack` of
        it, moved on in the direction in which the models were going.
        """
        greatest = self.maximum.loglik
        last = inside
        vector = inside.vector
        w_before = origin
        tangent = self._tangent

        def excess(loglik: Array) -> Array:
            # √(2 · drop) is nearly straight in w, so secants find its root in a few steps.
            # It keeps its sign: beside a local maximum the profile can rise, and that is not flat.
            drop = greatest - loglik
            return np.sign(drop) * np.sqrt(2 * abs(drop)) - z

        def excess_at(distance: Array) -> Array:
            nonlocal inside, last, vector, w_before, tangent
            w = origin + sides * distance
            step = (w - w_before)[..., None]
            found = self._local_maximum(w, _towards(vector, tangent * step))
            failed = ~found.stopped & (found.loglik < greatest - z * z / 2)
            found = self._search(w, vector, found, failed, greatest - z * z)
            value = excess(found.loglik)

            near = value < slack
            tangent = np.where(near[..., None], (found.vector - vector) / step, tangent)
            vector = np.where(near[..., None], found.vector, vector)
            w_before = np.where(near, w, w_before)
            last = choose(np.isfinite(w), found, last)
            inside = choose(value < _AT_THE_CUT, found, inside)
            return value

        # Where this is NaN there is nothing to follow, and a positive number says so.
        at_origin = np.fmin(excess(inside.loglik), 1.0)
        # From an infinite estimate or from a corner, a profile can start flat and fall later.
        may_level_off = np.isfinite(self.centre + self.se)
        distance = first_root(excess_at, at_origin, first_step, reach, _AT_THE_CUT, may_level_off)
        return _Crossing(distance, last, inside)

    def _local_maximum(
        self,
        w: Array,
        start: Array,
        free: Array | None = None,
        max_iterations: int = MAX_ITERATIONS,
    ) -> Optimum:
        """The local maximum nearest to `start`, among the models whose quantity is w."""
        maximum = self.maximum
        quantity = self.quantity
        free = self.free if free is None else free
        start = start + 0 * w[..., None]
        if maximum.bounds is not None:
            start = start.clip(*maximum.bounds)
        objective: Objective = maximum.objective
        if quantity.index is not None:  # hold the parameter itself, and free the nuisance ones
            slope = self.gradient[..., np.searchsorted(self.free, quantity.index)]
            move = (w - self.centre) / slope
            start[..., quantity.index] = self.vector[..., quantity.index] + move
            start = quantity.start(start)
            free = free[free != quantity.index]
        elif free.size:
            g, target = quantity.restated(w) if quantity.restated else (quantity.measure, w)
            objective = partial(constraint.along, objective, g, target, np.inf, maximum.bounds)
        else:  # nothing is left that could give the quantity this value
            start = start + np.nan
        return maximise(
            objective, start, free, maximum.bounds, _LAST_GAIN, TOLERANCE, max_iterations
        )

    def _search(
        self, w: Array, start: Array, found: Optimum, where: Array, floor: Numbers
    ) -> Optimum:
        """Improve on `found` by a global search, for the members of the batch that need one."""
        where = where & np.isfinite(w) & ~self.is_held
        if not np.count_nonzero(where):
            return found
        start = np.where(np.isfinite(found.loglik)[..., None], found.vector, start)
        scans = self.maximum.scans(start, self.quantity, np.where(where, floor, np.inf).min())
        scans = [scan for scan in scans if scan[0] in self.free and scan[0] != self.quantity.index]
        local_maximum = partial(self._local_maximum, np.where(where, w, np.nan))
        return search(local_maximum, scans, self.free, found)

    # It is the same search, unless a subclass has to save time elsewhere.
    _search_at_ends = _search

    def _reach(self) -> tuple[Numbers, Numbers]:
        """The least and the greatest w to which the profile is followed."""
        span = self.quantity.span * self.quantity.unit
        low, high = self.quantity.limits
        # An estimate beyond its limits, or close to them, is still followed for a short way.
        lowest = np.maximum(self.centre - span, np.minimum(low, self.centre - 1))
        highest = np.minimum(self.centre + span, np.maximum(high, self.centre + 1))
        finite = np.isfinite(self.centre)
        return np.where(finite, lowest, low), np.where(finite, highest, high)


def _towards(vector: Array, move: Array) -> Array:
    """`vector` plus `move`, which is only trusted as far as one large change."""
    move = np.where(np.isfinite(move), move, 0.0)
    return vector + move / np.maximum(abs(move).max(-1, keepdims=True), 1)

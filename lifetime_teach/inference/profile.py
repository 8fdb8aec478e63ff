"""The one profile: the best ℓ with a quantity held at w, and the 1.92 cut through it."""

from functools import partial

import numpy as np

from ..arrays import Array, Numbers
from ..models.differences import differences
from .maximum import Maximum, Quantity
from .numerics import constraint
from .numerics.newton import TOLERANCE, Objective, Optimum, choose, maximise
from .numerics.roots import first_root
from .numerics.search import search

# An end is found when √(2 · drop) is this near to its target; a last secant then improves on it.
_AT_THE_CUT = 1e-6
# The search has failed if ℓ at an end is farther than this from the cut.
_MISSED = 1e-4
# An end this near to a known jump, in the quantity's units, is that jump.
_BESIDE_A_JUMP = 1e-6
# A short step that gains less than this is taken on trust. The error in ℓ is its power 3/2.
_LAST_GAIN = 1e-6
_MOST_RESTARTS = 8
_MAX_ITERATIONS = 40
_STEPS_FROM_A_BOUND = (0, 2, 2, 2)


class Profile:
    """The profile log-likelihood of `quantity`, whose estimate is `centre` with the error `se`."""

    def __init__(self, maximum: Maximum, quantity: Quantity) -> None:
        self.maximum, self.quantity, self.free = maximum, quantity, maximum.likelihood.free
        self.vector = maximum.vector + np.zeros((*np.shape(quantity.measure(maximum.vector)), 1))
        self.centre, self.gradient, _ = differences(quantity.measure, self.vector, self.free)
        # The delta method.
        covariances = np.vecdot(maximum.covariance, self.gradient[..., None, :])
        variance = np.vecdot(self.gradient, covariances)
        self.se = np.where(np.isfinite(self.centre), np.sqrt(variance), 0.0)
        self.is_held = np.isfinite(self.centre) & ~self.gradient.any(-1)
        # How the best parameters move with w, near the estimate.
        self._tangent = np.zeros(self.vector.shape)
        self._tangent[..., self.free] = covariances / variance[..., None]
        self._unimodal = maximum.likelihood.is_unimodal and quantity.stays_unimodal

    def best(self, w: Array) -> Optimum:
        """The best model for each w, searched for everywhere if there can be several tops."""
        start = _towards(self.vector, self._tangent * (w - self.centre)[..., None])
        found = self._local_maximum(w, start)
        return self._search(w, start, found, ~found.stopped | (not self._unimodal), found.loglik)

    def ends(self, z: float, sides: Array) -> tuple[Array, Array]:
        """The 1.92 interval: walk out on each side until the profile has dropped by z²/2.

        Returns the ends, and whether each exists.
        An end is ∓∞ if the profile never drops that far, and NaN if the search for it failed.
        """
        cut, centre, quantity = self.maximum.loglik - z * z / 2, self.centre, self.quantity
        lowest, highest = self._reach()
        w, inside = self._setting_out(np.clip(centre, lowest, highest), sides, cut)
        walking, ends = inside.loglik > cut, np.full(w.shape, centre)
        if quantity.pole is not None:
            side, loglik_there = quantity.pole
            endless = (sides == side) & (loglik_there() > cut)
            walking, ends = walking & ~endless, np.where(endless, side * np.inf, ends)
        first = np.where(self.se > 0, np.minimum(z * self.se, 5 * quantity.unit), quantity.unit)
        on_edge, slack = np.zeros(w.shape, dtype=bool), z
        for _ in range(_MOST_RESTARTS):
            reach = np.where(walking, np.where(sides < 0, w - lowest, highest - w), 0.0)
            distance, last, inside = self._walk(z, w, sides, inside, first + 0 * w, reach, slack)
            ends = np.where(walking, w + sides * distance, ends)
            # A walk follows one top. Its end is true only if no other model does better there.
            doubt = (
                walking
                & np.isfinite(ends)
                & ((abs(last.loglik - cut) > _MISSED) | ~last.stopped | (not self._unimodal))
            )
            if not doubt.any():
                break
            # Where the profile is known to jump, look just beyond the jump.
            at_jump = abs(ends - quantity.jumps_at) < _BESIDE_A_JUMP * quantity.unit
            w = np.where(doubt, ends + at_jump * sides * 2 * _BESIDE_A_JUMP * quantity.unit, np.nan)
            best = self._search(w, inside.vector, self._local_maximum(w, inside.vector), doubt, cut)
            ends = np.where(doubt & self.maximum.escapes(best.vector), sides * np.inf, ends)
            # Elsewhere ℓ jumps only where a parameter's range ends. Otherwise the search failed.
            jumps = doubt & ~at_jump & np.isfinite(ends) & (best.loglik < cut - _MISSED)
            on_edge |= jumps & self.maximum.has_edges & np.isinf(best.loglik)
            ends = np.where(jumps & ~on_edge, np.nan, ends)
            walking = doubt & np.isfinite(ends) & (best.loglik > cut + _MISSED / 100)
            if not walking.any():
                break
            # A model beyond the cut led the walk to a lower top, so follow only those inside now.
            inside, first, slack = choose(walking, best, inside), first / 2, _AT_THE_CUT
        else:
            ends = np.where(walking & (best.loglik > cut + _MISSED), np.nan, ends)
        return ends, np.isfinite(ends) & ~on_edge

    def _setting_out(self, w: Array, sides: Array, cut: Numbers) -> tuple[Array, Optimum]:
        """Where each walk starts, and the best model there. It is NaN if there is nowhere to go."""
        outwards = np.isinf(self.centre) & (sides * self.centre > 0)
        w = np.where(self.is_held | outwards | np.isinf(w), np.nan, w)
        vector = self.vector + np.zeros((*w.shape, 1))
        model = Optimum(vector, self.maximum.loglik + 0 * w, np.isfinite(w), np.isfinite(w))
        # An estimate on the bound of its range, such as R(t) = 1 or an infinite mean, is walked
        # from just inside it; or from farther in, if the climb runs out of digits there.
        unknown = np.isinf(self.centre) & np.isfinite(w)
        for inwards in _STEPS_FROM_A_BOUND:
            if not unknown.any():
                break
            w = np.where(unknown, w + sides * inwards, w)
            model = choose(unknown, self.best(np.where(unknown, w, np.nan)), model)
            unknown &= ~model.stopped & (model.loglik <= cut)
        return w, model

    def _walk(
        self,
        z: float,
        origin: Array,
        sides: Array,
        inside: Optimum,
        first: Array,
        reach: Array,
        slack: float,
    ) -> tuple[Array, Optimum, Optimum]:
        """The distance from `origin` to the cut, the last model tried, and the last one inside.

        Each climb starts from the last that was within `slack` of the cut, or inside it, carried
        on in the direction that it was going.
        """
        top, at_origin = self.maximum.loglik, inside
        last, vector, w_before, tangent = inside, inside.vector, origin, self._tangent

        def excess(loglik: Array) -> Array:
            # √(2 · drop) is nearly straight in w, so secants find its root in a few steps.
            # It keeps its sign: beside a local maximum the profile can rise, and that is not flat.
            return np.sign(top - loglik) * np.sqrt(2 * abs(top - loglik)) - z

        def excess_at(distance: Array) -> Array:
            nonlocal inside, last, vector, w_before, tangent
            w = origin + sides * distance
            start = _towards(vector, tangent * (w - w_before)[..., None])
            found = self._local_maximum(w, start)
            stuck = ~found.stopped & (found.loglik < top - z * z / 2)
            found = self._search(w, vector, found, stuck, top - z * z)
            value = excess(found.loglik)
            near, direction = value < slack, (found.vector - vector) / (w - w_before)[..., None]
            tangent = np.where(near[..., None], direction, tangent)
            vector = np.where(near[..., None], found.vector, vector)
            w_before = np.where(near, w, w_before)
            last = choose(np.isfinite(w), found, last)
            inside = choose(value < _AT_THE_CUT, found, inside)
            return value

        start = np.fmin(excess(at_origin.loglik), 1.0)  # where it is NaN, there is no walk
        distance = first_root(excess_at, start, first, reach, _AT_THE_CUT, np.isfinite(self.centre))
        return distance, last, inside

    def _local_maximum(
        self,
        w: Array,
        start: Array,
        free: Array | None = None,
        max_iterations: int = _MAX_ITERATIONS,
    ) -> Optimum:
        """The top nearest to `start`, among the models whose quantity is w."""
        maximum, quantity, free = self.maximum, self.quantity, self.free if free is None else free
        start = start + 0 * w[..., None]
        if maximum.bounds is not None:
            start = start.clip(*maximum.bounds)
        objective: Objective = maximum.objective
        if quantity.index is not None:  # hold the parameter itself
            slope = self.gradient[..., np.searchsorted(self.free, quantity.index)]
            start[..., quantity.index] = (
                self.vector[..., quantity.index] + (w - self.centre) / slope
            )
            start, free = quantity.start(start), free[free != quantity.index]
        elif free.size:
            g, target = quantity.restated(w) if quantity.restated else (quantity.measure, w)
            objective = partial(
                constraint.along, objective, g, target, quantity.miss, maximum.bounds
            )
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
        return search(
            partial(self._local_maximum, np.where(where, w, np.nan)), scans, self.free, found
        )

    def _reach(self) -> tuple[Numbers, Numbers]:
        centre, span, (low, high) = (
            self.centre,
            self.quantity.span * self.quantity.unit,
            self.quantity.limits,
        )
        finite = np.isfinite(centre)
        return (
            np.where(finite, np.maximum(centre - span, np.minimum(low, centre - 1)), low),
            np.where(finite, np.minimum(centre + span, np.maximum(high, centre + 1)), high),
        )


def _towards(vector: Array, move: Array) -> Array:
    """`vector` plus `move`, which is only trusted as far as one large change."""
    move = np.where(np.isfinite(move), move, 0.0)
    return vector + move / np.maximum(abs(move).max(-1, keepdims=True), 1)

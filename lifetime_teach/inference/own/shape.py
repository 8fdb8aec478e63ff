"""What ℓ looks like along one parameter, from the origin: smooth, a corner, or an edge."""

from functools import cached_property

import numpy as np

from ...arrays import Array
from .likelihood import WrittenLikelihood

SMOOTH, CORNER, EDGE, NO_MAXIMUM = "smooth", "corner", "edge", "no maximum"

# The steps start at this share of the parameter's size, and grow by this factor so many times.
_FIRST_STEP = 1e-13
_GROWTH = 4.0
_MOST_STEPS = 36
_LONGEST_LOG_STEP = 60.0
# A side is followed until ℓ has changed by this much.
_FAR = 50.0
# The width is the step over which ℓ changes by this much: about one standard error.
_WIDTH_DROP = 0.5
# ℓ has an edge here if it has no value within this share of the width.
_BESIDE = 1e-4
# A change in ℓ below this, plus this share of ℓ itself, may be a rounding error.
_NOISE = 1e-7
_RELATIVE_NOISE = 1e-13
# The curvature is first measured where ℓ has fallen by this many such errors. It holds if it
# changes by less than this factor over each of the next two steps.
_MEASURABLE = 100
_SAME_CURVATURE = 1.5
# Away from a corner, ℓ must fall by at least this on both sides. Otherwise it only levels off.
_FALLS = 1e-3
# Towards an edge where ℓ is unbounded, each step gains nearly as much as the one before.
_UNBOUNDED = 1.3
_BISECTIONS = 64
# The number at an edge is rounded to so many digits, so that 0.9999999999999999 shows as 1.
_DIGITS = 8


class Shape:
    """ℓ to the left and to the right of the origin, at steps that grow geometrically."""

    def __init__(self, likelihood: WrittenLikelihood, index: int) -> None:
        self._likelihood = likelihood
        self._index = index
        self._origin = likelihood.origin.copy()
        self._height = likelihood.height
        self._noise = _NOISE + _RELATIVE_NOISE * abs(self._height)
        logged = likelihood.logged[index]
        self._size = max(abs(self._origin[index]), 1.0 if logged else likelihood.typical[index])
        steps = _FIRST_STEP * self._size * _GROWTH ** np.arange(_MOST_STEPS)
        self._steps = steps[steps < _LONGEST_LOG_STEP] if logged else steps

        # For each side and step: the fall in ℓ; ∞ where ℓ has no value; NaN if it was not tried.
        self._drops = np.full((2, len(self._steps)), np.nan)
        signs = np.array([-1.0, 1.0])
        for count, step in enumerate(self._steps):
            heights = self._at(signs * step)
            drops = np.where(np.isfinite(heights), self._height - heights, np.inf)
            self._drops[:, count] = np.where(np.isnan(signs), np.nan, drops)
            signs = np.where(abs(drops) < _FAR, signs, np.nan)
            if np.isnan(signs).all():
                break

    @cached_property
    def width(self) -> float:
        """About one standard error, with the other parameters held."""
        changes = np.where(np.isfinite(self._drops), abs(self._drops), 0).max(axis=0)
        if changes.max() <= self._noise:
            return self._size / 10
        # A jump says nothing about the width, so ℓ is measured from just beyond the first step.
        changes = np.maximum(changes - changes[0], 0)
        return float(self._steps[np.argmax(changes >= min(_WIDTH_DROP, 0.9 * changes.max()))])

    @cached_property
    def edge_sides(self) -> list[int]:
        """The sides, 0 for the left and 1 for the right, on which ℓ has no value."""
        beside = self._drops[:, self._steps <= _BESIDE * self.width]
        return np.flatnonzero(np.isinf(beside).any(axis=1)).tolist()

    @cached_property
    def kind(self) -> str:
        nearby = self._drops[:, self._steps <= self.width / _GROWTH**2]
        if (nearby < -_MEASURABLE * self._noise).any() and not self.edge_sides:
            return NO_MAXIMUM if self._curvature_holds() or not self._falls_twice() else CORNER
        if self.edge_sides:
            return EDGE if all(map(self._is_true_edge, self.edge_sides)) else NO_MAXIMUM
        if self._curvature_holds():
            return SMOOTH
        return CORNER if self._falls_twice() else NO_MAXIMUM

    def limit(self, side: int) -> tuple[float, float] | None:
        """The last place with a value on this side and the first without, if there is one."""
        undefined = np.flatnonzero(np.isinf(self._drops[side]))
        if not undefined.size:
            return None
        sign = 2 * side - 1
        inside = sign * self._steps[undefined[0] - 1] if undefined[0] else 0.0
        outside = sign * self._steps[undefined[0]]
        here = self._origin[self._index]
        for _ in range(_BISECTIONS):
            middle = (inside + outside) / 2
            if abs(outside - inside) <= np.spacing(max(abs(here + middle), self.width)):
                break
            if np.isfinite(self._at(np.array(middle))):
                inside = middle
            else:
                outside = middle
        return here + inside, here + outside

    def rounded(self, place: float) -> float:
        """The round number that an edge at this place stands for, or else the place itself."""
        size = max(abs(place), self.width)
        short = round(float(place), _DIGITS - int(np.ceil(np.log10(size)))) + 0.0
        return short if abs(short - place) < _FIRST_STEP * size else place

    def _at(self, moves: Array) -> Array:
        axis = np.eye(len(self._origin))[self._index]
        return self._likelihood.at_places(self._origin + np.multiply.outer(moves, axis))

    def _curvature_holds(self) -> bool:
        """At a corner the second difference falls in step with the step, not with its square."""
        sums = self._drops.sum(axis=0)
        measurable = np.flatnonzero(np.isfinite(sums) & (abs(sums) > _MEASURABLE * self._noise))
        if not measurable.size:
            return False
        compared = sums[measurable[0] :][:3]
        compared = compared[np.isfinite(compared)]
        ratios = compared[1:] / compared[:-1] / _GROWTH**2
        holds = (ratios < _SAME_CURVATURE) & (ratios > 1 / _SAME_CURVATURE)
        return bool(measurable[0] > 0 and 0 < compared[0] < _WIDTH_DROP and holds.all())

    def _falls_twice(self) -> bool:
        """Whether ℓ falls on both sides."""
        return bool((np.isfinite(self._drops) & (self._drops > _FALLS)).any(axis=1).all())

    def _is_true_edge(self, side: int) -> bool:
        """Whether ℓ rises to a finite value at this edge, and the edge is not an overflow."""
        place = self._origin.copy()
        place[self._index] = (self.limit(side) or (np.nan, np.nan))[1]
        likelihood = self._likelihood
        values = likelihood.values_of(place)
        if not np.isfinite(values).all() or likelihood.at_values(values) == np.inf:
            return False
        with np.errstate(all="ignore", over="raise"):
            outcome = likelihood.written.outcome(**dict(zip(likelihood.names, values, strict=True)))
        if isinstance(outcome, FloatingPointError | OverflowError):
            return False
        if len(self.edge_sides) == 2:  # the tip of a region with sloping sides
            return True
        inwards = self._drops[1 - side]
        first, second = np.diff(inwards[:3])
        is_unbounded = inwards[0] > self._noise and not second > _UNBOUNDED * first
        # A function such as exp(−1/θ) only levels off towards 0. It has no slope there at all.
        has_slope = np.nanmax(inwards[self._steps <= self.width / _GROWTH**4]) > self._noise
        return bool(has_slope and not is_unbounded)

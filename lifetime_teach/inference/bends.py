"""The profile over the threshold, for the three-parameter families and GETS.

A threshold is a bend of the time axis (see `BentAxis`), and for each bend the likelihood is an
ordinary two-parameter one. The bend is searched as q = ln((t_last − γ)/(t_first − γ)): 0 is
γ = −∞, q → ∞ is γ → the first failure, and q < 0 puts γ above the data, which only GETS allows.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Numbers
from ..models.axes import BentAxis
from ..models.families import Family
from ..models.surface import BendingSurface, Rows, Surface
from .climbing import summit
from .search import first_root

# The scan goes as near to the first or last time as exp(−_NEAREST) of the gap to its neighbour.
_NEAREST = 20.0
_NUMBERS_AT_A_TIME = 200_000


@dataclass(frozen=True, eq=False)
class Bends:
    rows: Rows
    family: Family

    @cached_property
    def first(self) -> float:
        """The first time by which a unit is known to have failed: γ lies below it."""
        return float(self.rows.inside_window()[1].min())

    @cached_property
    def last(self) -> float:
        """The last time at which a unit is known to have worked."""
        return float(self.rows.inside_window()[0].max())

    @cached_property
    def times(self) -> Array:
        """All the finite times and limits in the data, in order."""
        times = np.concatenate([self.rows.start, self.rows.end, *(self.rows.window or ())])
        return np.unique(times[np.isfinite(times)])

    @property
    def width(self) -> float:
        return self.last - self.first if self.last > self.first else abs(self.first)

    def axis(self, q: Numbers) -> BentAxis:
        return BentAxis(self.first, self.width, np.expm1(q))

    def q(self, threshold: Numbers) -> Numbers:
        return np.log1p(self.width / (self.first - threshold))

    def surface(self, q: Numbers) -> Surface:
        return Surface(self.rows, self.family, self.axis(q))

    def heights(self, q: Array) -> Array:
        """The profile log-likelihood."""
        return self.in_parts(lambda part: summit(self.surface(part)).value, q)

    def heights_and_slopes(self, q: Array) -> Array:
        """The profile and its derivative in q, which is ∂ℓ/∂q at the best location and scale."""

        def both(part: Array) -> Array:
            peak = summit(self.surface(part))
            surface = BendingSurface(self.rows, self.family, self.axis(part))
            score = surface.sums_with_bend(peak.point)[1]
            slope = score[..., 2]
            if self.family.fixed_sigma is not None:  # then b is tied to the bend
                slope = slope + score[..., 1] * peak.point[..., 1] / surface.axis.bend
            return np.stack([peak.value, slope * np.exp(part)], axis=-1)

        return self.in_parts(both, q).T

    def grid(self) -> Array:
        """Values of q from one end of its range to the other."""
        step = 0.125 if len(self.rows.start) < 2000 and self.rows.window is None else 0.5
        grid = np.arange(0, self._farthest(self.first), step)
        if self.family.kind == "gets":
            return np.r_[-np.arange(step, self._farthest(self.last), step)[::-1], grid]
        return grid

    def local_maxima(self, grid: Array, slopes: Array) -> Array:
        """The q at which the profile turns from rising to falling, smoothly or at a corner."""
        turns = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
        left, step = grid[turns], np.diff(grid)[turns]
        distance = first_root(
            lambda distance: -self.heights_and_slopes(left + distance)[1],
            -slopes[turns],
            step,
            reach=step,
            tolerance=1e-10,
        )
        return left + np.minimum(distance, step)

    def in_parts(self, function: Callable[[Array], Array], q: Array) -> Array:
        """`function` of q, a part at a time, since every q needs its own copy of the data."""
        if q.ndim == 0:
            return function(q)
        parts = min(len(q), 1 + q.size * len(self.rows.start) // _NUMBERS_AT_A_TIME)
        return np.concatenate([function(part) for part in np.array_split(q, parts)])

    def _farthest(self, time: float) -> float:
        gaps = abs(self.times - time)
        gap = gaps[gaps > 0].min(initial=self.width)
        nearest = max(gap * np.exp(-_NEAREST), 1e-13 * abs(time))
        farthest = float(np.log1p(self.width / nearest))
        # Near the last time, 1 + κ is what has to keep its digits.
        return farthest if time == self.first else min(farthest, 28.0)

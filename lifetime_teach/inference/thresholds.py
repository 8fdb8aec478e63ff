"""Estimate a threshold: the highest interior local maximum of its profile."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..arrays import Array, Numbers, quiet
from ..errors import NoMaximumError
from ..models.axes import Axis, BentAxis, LogAxis
from ..models.distribution import Model
from ..models.families import Family
from ..models.surface import BendingSurface, Rows, Surface
from . import links
from .bends import Bends
from .climbing import summit
from .constrained import best_with
from .estimate import Estimate
from .existence import check_pattern, check_settled
from .explanations import explain_profile
from .quantities import Quantity
from .search import highest
from .solution import NUDGE, Solution

# The fractions of the way from the estimate to each end of the hill at which a search starts.
_OUTWARD = np.geomspace(1e-3, 1, 12)
_SMALLEST_BEND = 1e-9


@dataclass(frozen=True, eq=False)
class BentSolution(Solution):
    """The top of a likelihood whose axis is estimated too."""

    bends: Bends
    q: float
    # The range of q that belongs to this maximum: out to the lowest point on each side.
    hill: tuple[float, float]
    # Those ends of the hill beyond which the profile climbs again.
    rims: list[float]
    # The threshold, if the maximum is a corner of the profile and so has no curvature.
    corner: float | None
    # Whether the profile's limit as γ → −∞ is higher than this maximum.
    beaten_far_away: bool

    @cached_property
    def covariance(self) -> Array:
        surface, point = self.surface, self.peak.point
        bending = BendingSurface(surface.rows, surface.family, surface.axis)
        _, _, hessian = bending.sums_with_bend(point)
        jacobian = np.eye(3)
        jacobian[:2, :2] = surface.jacobian(point)
        if surface.family.fixed_sigma is not None:  # the scale is σ/κ
            tied = -self.model.scale / surface.axis.bend
            jacobian = jacobian @ [[1, 0], [0, tied], [0, 1]]
        information = -jacobian.T @ hessian @ jacobian
        covariance = np.zeros_like(information)
        free = slice(None) if self.corner is None else slice(-1)
        covariance[free, free] = np.linalg.inv(information[free, free])
        return covariance

    def nudges(self) -> list[tuple[Numbers, Model, Model]]:
        model, bend = self.model, self.model.axis.bend
        step = NUDGE * (bend if model.family.logged else 1 + bend)

        def bent(by: float) -> Model:
            axis = BentAxis(self.bends.first, self.bends.width, bend + by)
            fixed = model.family.fixed_sigma
            return replace(model, axis=axis, scale=fixed / axis.bend if fixed else model.scale)

        return [*super().nudges(), (step, bent(-step), bent(step))]

    def profile_loglik(self, quantity: Quantity, w: Array) -> Array:
        return self._best_bend(quantity, w)[1]

    @quiet
    def shallowest_dip(self) -> float:
        """How far the profile falls before it climbs again; ∞ if it never does."""
        if not self.rims:
            return np.inf
        return float(self.peak.value - self.bends.heights(np.array(self.rims)).max())

    def threshold_quantity(self) -> Quantity:
        first, width = self.bends.first, self.bends.width
        limits = np.log([_SMALLEST_BEND / width, np.expm1(self.hill[1]) / width])
        return Quantity(
            "γ", links.below(first), lambda m: np.log(m.axis.bend / width), limits=tuple(limits)
        )

    def threshold_estimate(self) -> Estimate:
        quantity = self.threshold_quantity()
        profile = self.profile(quantity)._replace(
            loglik=lambda w: self.bends.heights(np.log1p(self.bends.width * np.exp(w))),
            reach=quantity.limits,
            escapes=None,
        )
        if self.corner is not None:
            profile = profile._replace(se=np.nan)
        return Estimate("γ", profile, quantity.link, links.IDENTITY)

    def _has_exact_interval(self) -> bool:
        return False

    def _best_bend(self, quantity: Quantity, w: Array) -> tuple[Array, Array]:
        def heights(q: Array, thorough: bool = False) -> Array:
            surface = self.bends.surface(q)
            return best_with(surface, quantity, w, surface.guess_scale(), thorough)

        left, right = (self.q + (end - self.q) * _OUTWARD for end in self.hill)
        grid = np.unique(np.r_[left, self.q, right, np.clip(0, *self.hill)])
        grids = [np.add.outer(grid, np.zeros_like(w))]
        if quantity.bend_near is not None:
            around = 2 ** ((np.arange(len(grid)) - len(grid) // 2) / len(grid) * 2)
            bends = np.multiply.outer(around, quantity.bend_near(w, self.model))
            grids.append(np.clip(np.log1p(bends), *self.hill))
        q, loglik = highest(partial(self.bends.in_parts, heights), np.stack(grids, axis=1))
        q = np.take_along_axis(q, loglik.argmax(0)[None], 0)[0]
        return q, heights(q, thorough=True)

    def _escapes(self, quantity: Quantity, w: Array) -> Numbers:
        """Also whether the best fit with this w runs off the hill, to an unbounded likelihood."""
        escapes = super()._escapes(quantity, w)
        if self.rims:
            q = self._best_bend(quantity, w)[0]
            escapes = escapes | np.isclose(q[..., None], self.rims).any(-1)
        return escapes


def estimate_threshold(rows: Rows, family: Family) -> BentSolution:
    # What rules out a maximum on the plain or the log axis rules it out for every threshold.
    two_parameters = Surface(rows, family, LogAxis() if family.logged else Axis())
    check_pattern(two_parameters, on_any_axis=True)
    bends = Bends(rows, family)
    grid = bends.grid()
    heights, slopes = bends.heights_and_slopes(grid)
    for q in _true_maxima(bends, bends.local_maxima(grid, slopes)):
        corner = _corner(bends, q)
        if corner is not None:  # land on the corner's gentle side, whatever the rounding
            q = bends.q(corner) * (1 + 1e-14)
        surface = bends.surface(q)
        peak = summit(surface)
        if not peak.settled:
            continue
        left, right = (_lowest(grid[side], heights[side], q) for side in (grid < q, grid > q))
        gets = family.kind == "gets"
        return BentSolution(
            surface,
            peak,
            bends,
            q,
            hill=(left, right),
            rims=[left] * bool(gets and left > grid[0]) + [right] * bool(right < grid[-1]),
            corner=corner,
            beaten_far_away=not gets and heights[0] > peak.value,
        )
    check_settled(two_parameters, summit(two_parameters))
    raise NoMaximumError(explain_profile(bends, heights))


def _true_maxima(bends: Bends, q: Array) -> Array:
    """Those turning points that stand above both sides, and are no noise on a ridge; best first."""
    if not q.size:
        return q
    before, at, after = bends.heights(np.add.outer([-0.02, 0, 0.02], q))
    clear = at - np.maximum(before, after) > 1e-12 * (100 + abs(at))
    return q[clear][np.argsort(-at[clear])]


def _corner(bends: Bends, q: float) -> float | None:
    """The time in the data that γ sits on, if it does: there the profile has a corner."""
    outside = bends.times[(bends.times < bends.first) | (bends.times > bends.last)]
    on = outside[abs(bends.q(outside) - q) < 1e-9]
    return float(on[0]) if on.size else None


def _lowest(grid: Array, heights: Array, fallback: float) -> float:
    """The lowest point of the profile; the farthest one, if it has levelled off."""
    if not grid.size:
        return fallback
    lowest = grid[heights <= np.min(heights) + 1e-7]
    return float(lowest[abs(lowest - fallback).argmax()])

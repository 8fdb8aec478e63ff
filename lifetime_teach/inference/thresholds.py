"""Estimate a threshold: the highest interior local maximum of its profile."""

import warnings
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..arrays import Array, Numbers
from ..data.rows import Rows
from ..errors import LifetimeWarning, NoMaximumError
from ..models.axes import Axis, LogAxis
from ..models.families import Family
from ..models.loglikelihood import LogLikelihood
from ..models.three_parameter import Q, ThresholdLikelihood
from .estimate import Estimate
from .existence import check_pattern, fit_or_explain
from .explanations import explain_profile
from .maximum import Maximum, Quantity
from .numerics import links
from .numerics.newton import Bounds, Optimum, maximise
from .numerics.search import Scan, find_maximum, highest
from .profile import Profile

# The scan goes as near to the first or last time as exp(−_NEAREST) of the gap to its neighbour,
# and the other way until γ is this many widths of the data away, which is as good as −∞.
_NEAREST, _FARTHEST = 20.0, 1e9
# A maximum must stand above the profile this far to each side, or it is noise on a ridge.
_BESIDE = 0.02
_MOST_CORNERS, _POINTS_IN_A_SCAN = 40, 20
# The scan's step in q. It is coarser where each fit is slow: for many rows, or under truncation.
_FINE_STEP, _COARSE_STEP, _MANY_ROWS = 0.125, 0.5, 2000
# GETS's scan ends at this −q. Nearer to the last time, 1 + κ would lose its digits.
_NEAREST_TO_THE_LAST = 28
# Relative differences between times: two times are the same; γ is too near a time to have digits;
# γ̂ is on a corner; γ is nearer to the first failure than any float.
_SAME_TIME = 1e-12
_LAST_DIGITS = 1e-13
_ON_A_CORNER = 1e-9
_BELOW_A_FLOAT = 1e-17
# Differences in q: a point is on a corner; a start is inside its bound.
_SAME_Q = 1e-8
_INSIDE_THE_BOUND = 1e-6
# Differences in ℓ: the profile rises or falls; it has levelled off; a corner is as good as the
# maximum beside it; the rounding error, relative to the size of ℓ.
_RISE = 1e-9
_LEVEL = 1e-7
_AS_GOOD = 1e-6
_ROUNDING = 1e-12
# A maximum with this many times the curvature of the smooth profile owes it to a corner.
_SHARP = 3
# Only a direction with no curvature at all is left out of a pseudo-inverse.
_SINGULAR = 1e-30
# Intervals narrower than this fraction of the data's span put rounding errors into the profile.
_NARROWEST = 1e-9

# The parameters, ℓ, and the time in the data if the maximum is a corner there.
LocalMaximum = tuple[Array, float, float | None]


@dataclass(frozen=True, eq=False)
class ThresholdMaximum(Maximum[ThresholdLikelihood]):
    """A local maximum of a `ThresholdLikelihood`."""

    # The best fits along this maximum's branch of the profile, to its lowest point on each side.
    branch: Optimum
    # The q of each end of the branch beyond which the profile rises again.
    minima: Array
    # The time in the data at which the maximum is a corner, and so has no curvature.
    corner: float | None

    @cached_property
    def bounds(self) -> Bounds:
        lower, upper = self.branch.vector[[0, -1], Q]
        return np.array([-np.inf, -np.inf, lower]), np.array([np.inf, np.inf, upper])

    @cached_property
    def covariance(self) -> Array:
        hessian = self.likelihood.derivatives(self.vector, self.likelihood.free).hessian
        covariance = np.zeros_like(hessian)
        smooth = slice(None) if self.corner is None else slice(-1)  # all but q, on a corner
        covariance[smooth, smooth] = np.linalg.inv(-hessian[smooth, smooth])
        return covariance

    @property
    def threshold(self) -> float:
        """γ̂. On a corner it is that very time, without the rounding errors of q."""
        width = self.likelihood.width
        gamma = self.likelihood.first - width / self.likelihood.bend(self.vector[Q])
        if self.corner is not None and abs(gamma - self.corner) < _ON_A_CORNER * width:
            return self.corner
        return gamma

    @property
    def smallest_drop(self) -> float:
        """How far the profile falls before it rises again; ∞ if it never does."""
        at_minima = self.branch.loglik[np.isin(self.branch.vector[:, Q], self.minima)]
        return float(self.loglik - at_minima.max(initial=-np.inf))

    def scans(self, vector: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        # Holding a quantity can only lower ℓ, so skip the values of γ where ℓ is under the floor.
        floor = min(floor, self.loglik - 1, self.branch.loglik.max())
        with_neighbours = np.convolve(self.branch.loglik >= floor, [1, 1, 1])[1:-1] > 0
        points = self.branch.vector[with_neighbours]
        on_corner = np.isin(points[:, Q], _corners(self.likelihood)[0])
        on_corner[_evenly(len(points), _POINTS_IN_A_SCAN)] = True
        starts = points[on_corner].reshape(-1, *[1] * (vector.ndim - 1), 3) + np.zeros_like(vector)
        if self.likelihood.family.logged:
            # Off its bound, q can follow a large μ, whose maximum lies at a far γ.
            starts[..., Q] = np.maximum(starts[..., Q], self.bounds[0][Q] + _INSIDE_THE_BOUND)
        truncated = self.likelihood.rows.window is not None or quantity.index == Q
        return [(Q, starts), *(super().scans(vector, quantity, floor) if truncated else [])]

    def escapes(self, vector: Array) -> Numbers:
        return np.isclose(vector[..., Q, None], self.minima).any(-1)

    def gamma(self) -> Estimate:
        likelihood = self.likelihood
        first, width = likelihood.first, likelihood.width

        def threshold(q: Numbers) -> Numbers:
            return np.where(q == self.vector[Q], self.threshold, first - width * np.exp(-q))

        link = links.Link(likelihood.q_of_threshold, threshold, lambda q: width * np.exp(-q))
        limits = self.bounds[0][Q], self.bounds[1][Q]
        quantity = Quantity(
            "γ",
            link,
            lambda vector: vector[..., Q],
            limits=limits,
            index=Q,
            transform=links.IDENTITY,
        )
        profile = Profile(self, quantity)
        if self.corner is not None:
            profile.se = np.array(np.nan)
        return Estimate("γ", profile)


def best_fits(likelihood: ThresholdLikelihood, q: Array) -> Optimum:
    """The profile of the threshold: the best fit at each q."""
    return find_maximum(likelihood, partial(likelihood.start_at, q), likelihood.free[:-1])


def estimate_threshold(
    rows: Rows, family: Family, mu: float | None = None, sigma: float | None = None
) -> ThresholdMaximum:
    # What rules out a maximum on the plain axis rules it out for every threshold.
    check_pattern(LogLikelihood(rows, family, Axis(), sigma=sigma), on_any_axis=True)
    likelihood = ThresholdLikelihood(rows, family, mu, sigma)
    widths = (likelihood.upper - likelihood.lower)[~likelihood.exact]
    if widths.min(initial=np.inf) < _NARROWEST * likelihood.width:
        warnings.warn(
            f"An interval is only {widths.min():.2g} wide, so rounding errors may hide the "
            "threshold's maximum. Give such failures as exact times, or in wider intervals.",
            LifetimeWarning,
            stacklevel=4,
        )
    grid = _grid(likelihood)
    scan = best_fits(likelihood, grid)
    if found := _highest_local_maximum(likelihood, scan):
        vector, loglik, corner = found
        left = _lowest(scan.loglik, grid < vector[Q])
        right = _lowest(scan.loglik, grid > vector[Q])
        # A threshold's likelihood stays bounded as γ → −∞, so all of that side is in the branch.
        left = 0 if family.logged else left
        branch = Optimum(*(field[left : right + 1] for field in scan))
        minima = np.array([grid[i] for i in (left, right) if 0 < i < len(grid) - 1])
        return ThresholdMaximum(likelihood, vector, loglik, branch, minima, corner)
    # If there is no maximum even with a known threshold, that is the better explanation.
    known = 0.0 if likelihood.first > 0 else likelihood.first - likelihood.width
    axis = LogAxis(known) if family.logged else Axis()
    fit_or_explain(LogLikelihood(rows, family, axis, None, mu, sigma), on_any_axis=True)
    smooth = ~np.isin(grid, _corners(likelihood)[0])
    raise NoMaximumError(explain_profile(likelihood, scan.loglik[smooth]))


def on_the_boundary(
    rows: Rows, family: Family, mu: float | None
) -> tuple[Maximum[LogLikelihood], ThresholdMaximum]:
    """The best Weibull with α ≥ 1 on the edge of that range: α = 1 and γ = the first failure.

    Returns the fit that takes both as known, and the one in which γ may fall.
    """
    if not family.has_theta:
        raise ValueError("Only 'weibull' and 'exponential' have a boundary solution, α = 1.")
    check_pattern(LogLikelihood(rows, family, Axis(), sigma=1.0))
    likelihood = ThresholdLikelihood(rows, family, mu, 1.0)
    first = likelihood.first
    if not ((rows.start == first) & (rows.end == first)).any():
        raise ValueError(
            "The boundary solution puts γ at the first failure, which must be an exact time. "
            "For these data use threshold='estimate'."
        )
    if likelihood.last <= first:
        raise NoMaximumError(
            f"The likelihood has no maximum: no unit lasted beyond {first:g}, so with γ "
            "there it rises without end as θ shrinks to 0. Fit 'exponential' without a threshold."
        )
    # The last number before the failure keeps ln(t − γ) finite, and changes no digit.
    axis = LogAxis(just_below(first, likelihood.width))
    known = fit_or_explain(LogLikelihood(rows, family, axis, mu=mu, sigma=1.0))
    branch = best_fits(likelihood, np.log([1 / _FARTHEST, 1 / _LAST_DIGITS]))
    return known, ThresholdMaximum(
        likelihood, branch.vector[-1], known.loglik, branch, np.zeros(0), first
    )


def just_below(time: float, width: float) -> float:
    return min(np.nextafter(time, -np.inf), time - _BELOW_A_FLOAT * width)


def _grid(likelihood: ThresholdLikelihood) -> Array:
    """Values of q from one end of its range to the other, with a point on each corner."""
    rows, times, width = likelihood.rows, likelihood.rows.times, likelihood.width
    step = _FINE_STEP if len(rows.start) < _MANY_ROWS and rows.window is None else _COARSE_STEP

    def steps_towards(time: float, most: float) -> Array:
        gap = abs(times - time)[times != time].min(initial=width)
        nearest = max(gap * np.exp(-_NEAREST), _LAST_DIGITS * abs(time))
        return np.arange(step, min(np.log1p(width / nearest), most), step)

    bends = np.r_[1 / _FARTHEST, np.expm1(steps_towards(likelihood.first, np.inf))]
    if not likelihood.family.logged:
        bends = np.r_[bends, np.expm1(-steps_towards(likelihood.last, _NEAREST_TO_THE_LAST))]
    if likelihood.mu_is_held:  # a narrow maximum lies where γ + exp(μ) is among the data
        distances = np.exp(likelihood.origin[0]) / width - np.linspace(-0.5, 1.5, 9)
        bends = np.r_[bends, 1 / distances[(distances > 1) & (distances < _FARTHEST)]]
    corners = _corners(likelihood)[0]
    return np.union1d(likelihood.q(bends), corners[_evenly(len(corners), _MOST_CORNERS)])


def _corners(likelihood: ThresholdLikelihood) -> tuple[Array, Array]:
    """The times that γ can pass, where the profile may have a corner, each with its q."""
    times = likelihood.rows.times
    # One interval's end can differ from the next one's start by a rounding error alone.
    same = _SAME_TIME * (abs(times) + likelihood.width)
    above = times - same > max(likelihood.last, likelihood.first)
    times = times[(times + same < likelihood.first) | (above & (not likelihood.family.logged))]
    return likelihood.q_of_threshold(times), times


def _highest_local_maximum(likelihood: ThresholdLikelihood, scan: Optimum) -> LocalMaximum | None:
    free, q = likelihood.free, scan.vector[:, Q]
    cells = _cells_with_a_maximum(likelihood, scan)
    if not cells.size:
        return None
    ends = np.stack([cells, cells + 1])
    bounds = np.full((2, len(cells), 3), np.inf) * np.reshape([-1, 1], (2, 1, 1))
    bounds[..., Q] = q[ends]
    starts = scan.vector[ends]
    maxima = highest(
        maximise(likelihood.derivatives, starts, free, tuple(bounds), max_iterations=60)
    )
    bend = likelihood.bend(maxima.vector[:, Q])
    beside = np.expm1(np.log1p(bend) + np.reshape([-_BESIDE, 0, _BESIDE], (3, 1)))
    places = likelihood.q(beside.clip(likelihood.bend(q[0])))
    places[1] = maxima.vector[:, Q]
    around = best_fits(likelihood, places)
    before, at, after = around.loglik
    rounding = _ROUNDING * (100 + abs(at))
    if likelihood.on_log_axis:  # ln(t − γ) loses digits as γ recedes
        rounding *= 1 + 1 / bend
    is_maximum = around.converged[1] & (at - np.maximum(before, after) > rounding)
    if not is_maximum.any():
        return None
    best = np.where(is_maximum, at, -np.inf).argmax()
    return _with_corner(likelihood, around.vector[1, best], at[best])


def _cells_with_a_maximum(likelihood: ThresholdLikelihood, scan: Optimum) -> Array:
    """Each i for which the profile may have a maximum between the scan's points i and i + 1."""
    slopes = likelihood.derivatives(scan.vector, likelihood.free).score[:, -1]
    rise = np.diff(scan.loglik)
    goes_up = (slopes[:-1] > 0) | (rise > _RISE)
    comes_down = (slopes[1:] <= 0) | (rise < -_RISE)
    # There can also be one if a third of the cell, at the slope of its end, would outdo the rise.
    third = np.diff(scan.vector[:, Q]) / 3
    starts_steeply = slopes[:-1] * third > np.maximum(rise, _LEVEL)
    ends_steeply = slopes[1:] * third < np.minimum(rise, -_LEVEL)
    cells = np.flatnonzero((goes_up & comes_down) | starts_steeply | ends_steeply)
    return cells[scan.converged[cells] | scan.converged[cells + 1]]


def _with_corner(likelihood: ThresholdLikelihood, vector: Array, loglik: float) -> LocalMaximum:
    """A maximum is a corner if it is on one, or owes most of its curvature to one beside it."""
    places, times = _corners(likelihood)
    if not places.size or abs(places - vector[Q]).min() > _BESIDE:
        return vector, loglik, None
    nearest = abs(places - vector[Q]).argmin()
    on = best_fits(likelihood, places[nearest])
    hessians = likelihood.derivatives(np.stack([vector, on.vector]), likelihood.free).hessian
    at_maximum, gentle = 1 / np.linalg.pinv(-hessians, _SINGULAR)[:, -1, -1]
    if abs(places[nearest] - vector[Q]) > _SAME_Q and 0 < at_maximum < _SHARP * gentle:
        return vector, loglik, None
    if on.loglik > loglik - _AS_GOOD:
        vector, loglik = on.vector, float(on.loglik)
    return vector, loglik, float(times[nearest])


def _lowest(heights: Array, side: Array) -> int:
    """Where the profile is lowest on one side; the farthest such point, if it has levelled off."""
    lowest = np.flatnonzero(side & (heights <= heights[side].min() + _LEVEL))
    return int(lowest[0] if side[0] else lowest[-1])


def _evenly(count: int, most: int) -> Array:
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)

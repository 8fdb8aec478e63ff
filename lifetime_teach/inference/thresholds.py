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
# A top must stand above the profile this far to each side, or it is noise on a ridge.
_BESIDE = 0.02
_MOST_CORNERS, _POINTS_IN_A_SCAN = 40, 20
_SAME_TIME = 1e-12  # relative
# Intervals narrower than this fraction of the data's span put rounding errors into the profile.
_NARROWEST = 1e-9

# The parameters, ℓ, and the time in the data if the maximum is a corner there.
Top = tuple[Array, float, float | None]


@dataclass(frozen=True, eq=False)
class ThresholdMaximum(Maximum):
    """A top of a `ThresholdLikelihood`."""

    # The best fits along the hill: the range of q out to the lowest point on each side.
    hill: Optimum
    # Those ends of the hill beyond which the profile climbs again.
    dips: Array
    # The time in the data at which the maximum is a corner, and so has no curvature.
    corner: float | None

    @cached_property
    def bounds(self) -> Bounds:
        lower, upper = self.hill.vector[[0, -1], Q]
        return np.array([-np.inf, -np.inf, lower]), np.array([np.inf, np.inf, upper])

    @cached_property
    def covariance(self) -> Array:
        hessian = self.likelihood.derivatives(self.vector, self.likelihood.free).hessian
        covariance, smooth = np.zeros_like(hessian), slice(None if self.corner is None else -1)
        covariance[smooth, smooth] = np.linalg.inv(-hessian[smooth, smooth])
        return covariance

    @property
    def threshold(self) -> float:
        """γ̂. On a corner it is that very time, without the rounding errors of q."""
        gamma = self.likelihood.first - self.likelihood.width / self.likelihood.bend(self.vector[Q])
        if self.corner is not None and abs(gamma - self.corner) < 1e-9 * self.likelihood.width:
            return self.corner
        return gamma

    @property
    def shallowest_dip(self) -> float:
        """How far the profile falls before it climbs again; ∞ if it never does."""
        at_dips = self.hill.loglik[np.isin(self.hill.vector[:, Q], self.dips)]
        return float(self.loglik - at_dips.max(initial=-np.inf))

    def scans(self, vector: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        # Holding a quantity can only lower ℓ, so skip the values of γ where ℓ is under the floor.
        floor = min(floor, self.loglik - 1, self.hill.loglik.max())
        hopeful = np.convolve(self.hill.loglik >= floor, [1, 1, 1])[1:-1]
        points = self.hill.vector[hopeful > 0]
        on_corner = np.isin(points[:, Q], _corners(self.likelihood)[0])
        on_corner[_evenly(len(points), _POINTS_IN_A_SCAN)] = True
        starts = points[on_corner].reshape(-1, *[1] * (vector.ndim - 1), 3) + np.zeros_like(vector)
        if self.likelihood.family.logged:
            # Off its bound, q can follow a large μ, whose top lies at a far γ.
            starts[..., Q] = np.maximum(starts[..., Q], self.bounds[0][Q] + 1e-6)
        truncated = self.likelihood.rows.window is not None or quantity.index == Q
        return [(Q, starts), *(super().scans(vector, quantity, floor) if truncated else [])]

    def escapes(self, vector: Array) -> Numbers:
        return np.isclose(vector[..., Q, None], self.dips).any(-1)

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
    if top := _highest_local_maximum(likelihood, scan):
        vector, loglik, corner = top
        left, right = (_lowest(scan.loglik, side) for side in (grid < vector[Q], grid > vector[Q]))
        # A threshold's likelihood stays bounded as γ → −∞, so all of that side belongs to the hill.
        left = 0 if family.logged else left
        hill = Optimum(*(field[left : right + 1] for field in scan))
        dips = np.array([grid[i] for i in (left, right) if 0 < i < len(grid) - 1])
        return ThresholdMaximum(likelihood, vector, loglik, hill, dips, corner)
    known = min(0.0, likelihood.first - likelihood.width * (likelihood.first <= 0))
    fit_or_explain(
        LogLikelihood(rows, family, LogAxis(known) if family.logged else Axis(), None, mu, sigma),
        on_any_axis=True,
    )
    raise NoMaximumError(
        explain_profile(likelihood, scan.loglik[~np.isin(grid, _corners(likelihood)[0])])
    )


def on_the_boundary(
    rows: Rows, family: Family, mu: float | None
) -> tuple[Maximum, ThresholdMaximum]:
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
    hill = best_fits(likelihood, np.log([1 / _FARTHEST, 1e13]))
    return known, ThresholdMaximum(
        likelihood, hill.vector[-1], known.loglik, hill, np.zeros(0), first
    )


def just_below(time: float, width: float) -> float:
    return min(np.nextafter(time, -np.inf), time - 1e-17 * width)


def _grid(likelihood: ThresholdLikelihood) -> Array:
    """Values of q from one end of its range to the other, with a point on each corner."""
    rows, times, width = likelihood.rows, likelihood.rows.times, likelihood.width
    step = 0.125 if len(rows.start) < 2000 and rows.window is None else 0.5

    def steps_towards(time: float, most: float) -> Array:
        gap = abs(times - time)[times != time].min(initial=width)
        nearest = max(gap * np.exp(-_NEAREST), 1e-13 * abs(time))
        return np.arange(step, min(np.log1p(width / nearest), most), step)

    bends = np.r_[1 / _FARTHEST, np.expm1(steps_towards(likelihood.first, np.inf))]
    if not likelihood.family.logged:  # near the last time, 1 + κ has to keep its digits
        bends = np.r_[bends, np.expm1(-steps_towards(likelihood.last, 28))]
    if likelihood.mu_is_held:  # a narrow top lies where γ + exp(μ) is among the data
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


def _highest_local_maximum(likelihood: ThresholdLikelihood, scan: Optimum) -> Top | None:
    free, q, heights = likelihood.free, scan.vector[:, Q], scan.loglik
    slopes, rise = likelihood.derivatives(scan.vector, free).score[:, -1], np.diff(heights)
    turns = ((slopes[:-1] > 0) | (rise > 1e-9)) & ((slopes[1:] <= 0) | (rise < -1e-9))
    # Between two corners, a top can hide behind slopes that promise far more than the rise.
    up, down = slopes[:-1] * np.diff(q) / 3, slopes[1:] * np.diff(q) / 3
    hidden = (up > np.maximum(rise, 1e-7)) | (down < np.minimum(rise, -1e-7))
    cells = np.flatnonzero(turns | hidden)
    cells = cells[scan.converged[cells] | scan.converged[cells + 1]]
    if not cells.size:
        return None
    ends = np.stack([cells, cells + 1])
    bounds = np.full((2, len(cells), 3), np.inf) * np.reshape([-1, 1], (2, 1, 1))
    bounds[..., Q] = q[ends]
    tops = highest(
        maximise(likelihood.derivatives, scan.vector[ends], free, tuple(bounds), max_iterations=60)
    )
    bend = likelihood.bend(tops.vector[:, Q])
    beside = np.expm1(np.log1p(bend) + np.reshape([-_BESIDE, 0, _BESIDE], (3, 1)))
    places = likelihood.q(beside.clip(likelihood.bend(q[0])))
    places[1] = tops.vector[:, Q]
    around = best_fits(likelihood, places)
    before, at, after = around.loglik
    rounding = 1e-12 * (100 + abs(at))
    if likelihood.on_log_axis:  # ln(t − γ) loses digits as γ recedes
        rounding *= 1 + 1 / bend
    true = around.converged[1] & (at - np.maximum(before, after) > rounding)
    best = np.where(true, at, -np.inf).argmax()
    return _with_corner(likelihood, around.vector[1, best], at[best]) if true.any() else None


def _with_corner(likelihood: ThresholdLikelihood, vector: Array, loglik: float) -> Top:
    """A top is a corner if it is on one, or owes most of its curvature to one just beside it."""
    places, times = _corners(likelihood)
    if not places.size or abs(places - vector[Q]).min() > _BESIDE:
        return vector, loglik, None
    nearest = abs(places - vector[Q]).argmin()
    on = best_fits(likelihood, places[nearest])
    hessians = likelihood.derivatives(np.stack([vector, on.vector]), likelihood.free).hessian
    at_maximum, gentle = 1 / np.linalg.pinv(-hessians, 1e-30)[:, -1, -1]
    if abs(places[nearest] - vector[Q]) > 1e-8 and 0 < at_maximum < 3 * gentle:
        return vector, loglik, None
    if on.loglik > loglik - 1e-6:
        vector, loglik = on.vector, float(on.loglik)
    return vector, loglik, float(times[nearest])


def _lowest(heights: Array, side: Array) -> int:
    """Where the profile is lowest on one side; the farthest such point, if it has levelled off."""
    lowest = np.flatnonzero(side & (heights <= heights[side].min() + 1e-7))
    return int(lowest[0] if side[0] else lowest[-1])


def _evenly(count: int, most: int) -> Array:
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)

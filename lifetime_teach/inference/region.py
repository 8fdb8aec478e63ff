"""The joint likelihood region for (μ, σ)."""

import numpy as np

from ..arrays import Array
from .search import first_root
from .solution import Solution

_DIRECTIONS = 240


def region_outline(solution: Solution, level: float) -> tuple[Array, Array]:
    """Walk out from the top in each direction of (a, b), where the region is convex."""
    surface, peak = solution.surface, solution.peak
    radius = np.sqrt(-2 * np.log1p(-level))  # the root of the χ²₂ quantile
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS + 1)
    unit_circle = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    directions = unit_circle @ np.linalg.cholesky(np.linalg.inv(-peak.hessian)).T

    def point(distance: Array) -> Array:
        return peak.point + distance[:, None] * directions

    def excess(distance: Array) -> Array:
        return np.sqrt(2 * np.maximum(peak.value - surface.loglik(point(distance)), 0)) - radius

    # At b = 0, σ is infinite.
    to_zero = np.where(directions[:, 1] < 0, -peak.point[1] / directions[:, 1], np.inf)
    reach = np.minimum(to_zero * (1 - 1e-6), 1e3)
    distance = first_root(excess, -radius, np.full(len(angles), radius), reach, 1e-8)
    return surface.location_and_scale(point(np.where(np.isinf(distance), np.nan, distance)))

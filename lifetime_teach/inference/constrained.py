"""The best fit with one quantity held fixed: a point of its profile.

Holding the quantity leaves a path through (location, scale), and the profile is the path's highest
point. Without truncation most paths are simple hills, which Newton's method climbs in a few steps.
The others can be steep or have two tops, so they are searched on a grid that zooms in.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, Numbers
from ..models.distribution import Model
from ..models.surface import Surface
from ..models.terms import Sums
from .newton import maximise
from .quantities import Quantity
from .search import highest

# A path gives a location and a scale for each value of a coordinate u, which is 0 near the top.
Path = Callable[[Array], tuple[Numbers, Numbers]]

_LOG_SCALES = np.sinh(np.linspace(-3.2, 3.2, 45))
_SHIFTS = np.sinh(np.linspace(-13, 13, 53))
_STENCIL = np.array([-1e-3, 0, 1e-3])
# With a shape this small, a spread fixes the scale and leaves the location free.
_NO_SHAPE = 1e-7


def best_with(
    surface: Surface, quantity: Quantity, w: Array, scale: Numbers, thorough: bool = True
) -> Array:
    """The greatest ℓ on `surface` among models whose quantity is w, searching from `scale`.

    Unless `thorough`, the answer may be too low where it lies far below the maximum.
    """
    family, axis = surface.family, surface.axis
    location_for, scale_for = quantity.location_for, quantity.scale_for
    zeros = np.zeros(np.broadcast(w, surface.centre).shape)

    def over_scales(u: Array) -> tuple[Numbers, Numbers]:
        assert location_for is not None
        new_scale = scale * np.exp(u)
        return location_for(w, Model(family, axis, 0.0, new_scale)) + 0 * u, new_scale

    if family.fixed_sigma is not None:
        return _heights(surface, over_scales, zeros)
    if scale_for is None:
        if quantity.pole < np.inf:
            return _search(surface, over_scales, np.add.outer(_LOG_SCALES, zeros))[1]
        return _top(surface, over_scales, zeros, _LOG_SCALES, thorough)[1]

    location = surface.guess_location(scale) if quantity.is_spread else 0.0
    held_scale = scale_for(w, Model(family, axis, location, scale)) + zeros
    location, at_held_scale = best_location(surface, held_scale, thorough)
    if location_for is None or np.all(axis.bend == 0):
        return at_held_scale
    # A spread's path can cross the data in a narrow place, near the point just found.
    held_scale = scale_for(w, Model(family, axis, location, held_scale))
    shape = abs(axis.bend * held_scale)
    crossing = np.nan_to_num(np.log(held_scale / scale), posinf=0, neginf=0)
    narrow = crossing + np.multiply.outer(_LOG_SCALES, np.minimum(shape, 0.3))
    grids = np.stack([np.add.outer(_LOG_SCALES, zeros), narrow], axis=1)
    best = _search(surface, over_scales, grids)[1].max(0)
    return np.where(shape < _NO_SHAPE, np.maximum(best, at_held_scale), best)


def best_location(surface: Surface, scale: Array, thorough: bool = True) -> tuple[Array, Array]:
    """The best location at each scale, and ℓ there."""
    start = surface.guess_location(scale)
    u, loglik = _top(
        surface, lambda u: (start + scale * u, scale), np.zeros(start.shape), _SHIFTS, thorough
    )
    return start + scale * u, loglik


def _heights(surface: Surface, path: Path, u: Array) -> Array:
    return surface.loglik(surface.coordinates(*path(u)))


def _search(surface: Surface, path: Path, grid: Array) -> tuple[Array, Array]:
    return highest(lambda u: _heights(surface, path, u), grid)


def _search_twice(surface: Surface, path: Path, grid: Array, start: Array) -> tuple[Array, Array]:
    """Search round the best grid point, and round the top nearest to the start.

    Truncation gives a path a high plateau far out, which can beat a coarse view of its real top.
    """
    whole = np.add.outer(grid, start)
    heights = _heights(surface, path, whole)
    is_top = (heights[1:-1] > heights[:-2]) & (heights[1:-1] >= heights[2:])
    nearest = 1 + np.where(is_top, abs(whole[1:-1]), np.inf).argmin(0)
    around = np.add.outer([-1, 0, 1], np.stack([heights.argmax(0), nearest]))
    u, loglik = _search(surface, path, grid[around.clip(0, len(grid) - 1)] + start)
    return np.where(loglik[1] > loglik[0], u[1], u[0]), loglik.max(0)


def _top(
    surface: Surface, path: Path, start: Array, grid: Array, thorough: bool
) -> tuple[Array, Array]:
    """The u at the top of a path and ℓ there: by Newton's method if that will do, else a search."""
    if surface.rows.window is not None:
        return _search_twice(surface, path, grid, start)
    stencil = _STENCIL.reshape((3,) + (1,) * start.ndim)

    def objective(u: Array) -> Sums:
        # The path is cheap and smooth, so differences give its direction and its curvature.
        before, here, after = surface.coordinates(*path(u[..., 0] + stencil))
        value, score, hessian = surface.sums(here)
        direction = (after - before) / (2 * _STENCIL[2])
        turn = (after - 2 * here + before) / _STENCIL[2] ** 2
        curvature = np.vecdot(np.vecdot(hessian, direction[..., None, :]), direction)
        slope = np.vecdot(score, direction)
        return value, slope[..., None], (curvature + np.vecdot(score, turn))[..., None, None]

    peak = maximise(objective, start[..., None], most_steps=40 if thorough else 12)
    u = np.where(np.isfinite(peak.value), peak.point[..., 0], 0.0)
    if peak.settled.all() or not thorough:
        return u, peak.value
    # The grid reaches only so far, so it is laid round wherever the climb has got to.
    return _search(surface, path, np.add.outer(grid, u))

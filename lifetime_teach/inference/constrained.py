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


def best_with(surface: Surface, quantity: Quantity, w: Array, scale: Numbers) -> Array:
    """The greatest ℓ on `surface` among models whose quantity is w, searching from `scale`."""
    family, axis = surface.family, surface.axis
    location_for, scale_for = quantity.location_for, quantity.scale_for
    zeros = np.zeros(np.broadcast(w, surface.centre).shape)
    truncated = surface.rows.window is not None

    def over_scales(u: Array) -> tuple[Numbers, Numbers]:
        assert location_for is not None
        new_scale = scale * np.exp(u)
        return location_for(w, Model(family, axis, 0.0, new_scale)) + 0 * u, new_scale

    if family.fixed_sigma is not None:
        return _heights(surface, over_scales, zeros)
    if scale_for is None:
        if truncated or quantity.pole < np.inf:
            return _search(surface, over_scales, np.add.outer(_LOG_SCALES, zeros))
        return _climb(surface, over_scales, zeros, _LOG_SCALES)

    location = surface.guess_location(scale) if quantity.is_spread else 0.0
    held_scale = scale_for(w, Model(family, axis, location, scale)) + zeros
    start = surface.guess_location(held_scale)

    def over_locations(u: Array) -> tuple[Numbers, Numbers]:
        return start + held_scale * u, held_scale

    def best_location() -> Array:
        if truncated:
            return _search(surface, over_locations, np.add.outer(_SHIFTS, zeros))
        return _climb(surface, over_locations, zeros, _SHIFTS)

    if location_for is None or np.all(axis.bend == 0):
        return best_location()
    shape = abs(axis.bend * held_scale)
    # A spread's path can cross the data in a narrow place, near the scale just found. Look there too.
    crossing = np.nan_to_num(np.log(held_scale / scale), posinf=0, neginf=0)
    narrow = crossing + np.multiply.outer(_LOG_SCALES, np.minimum(shape, 0.3))
    grids = np.stack([np.add.outer(_LOG_SCALES, zeros), narrow], axis=1)
    best, straight = _search(surface, over_scales, grids).max(0), shape < _NO_SHAPE
    return np.where(straight, np.maximum(best, best_location()), best) if straight.any() else best


def _heights(surface: Surface, path: Path, u: Array) -> Array:
    return surface.loglik(surface.coordinates(*path(u)))


def _search(surface: Surface, path: Path, grid: Array) -> Array:
    return highest(lambda u: _heights(surface, path, u), grid)[1]


def _climb(surface: Surface, path: Path, start: Array, fallback: Array) -> Array:
    """Newton's method along the path; where that does not settle, a search from `fallback`."""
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

    peak = maximise(objective, start[..., None], tolerance=1e-10, most_steps=15)
    if peak.settled.all():
        return peak.value
    # The search reaches only so far, so it starts from wherever the climb has got to.
    reached = np.where(np.isfinite(peak.value), peak.point[..., 0], 0.0)
    return np.maximum(peak.value, _search(surface, path, np.add.outer(fallback, reached)))

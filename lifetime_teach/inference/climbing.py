"""Find the top of a likelihood surface."""

import numpy as np

from ..arrays import Array, Numbers
from ..models.surface import Surface
from ..models.terms import Sums
from .newton import Peak, best_of, maximise, newton_step

# Truncation can give several hills. These are the starts, as (change in a, factor on the scale).
_STARTS = np.array([(0, 1), (0, 0.3), (-2, 3), (2, 1.5), (-6, 10)])
# Beyond these |a| and |ln b| a truncated likelihood equals its limit, to the digits that we have.
_EDGE = np.array([300.0, 14.0])


def summit(surface: Surface) -> Peak:
    """The highest point in (a, b)."""
    scale = surface.guess_scale()
    start = surface.coordinates(surface.guess_location(scale), scale)
    if surface.family.fixed_sigma is not None:
        return _summit_at_fixed_scale(surface, start)
    if surface.rows.window is None:
        return maximise(surface.sums, start)
    return _truncated_summit(surface, scale)


def _summit_at_fixed_scale(surface: Surface, start: Array) -> Peak:
    def with_scale(a: Array) -> Array:
        return np.concatenate([a, start[..., 1:]], axis=-1)

    def objective(a: Array) -> Sums:
        value, score, hessian = surface.sums(with_scale(a))
        return value, score[..., :1], hessian[..., :1, :1]

    peak = maximise(objective, start[..., :1])
    return peak._replace(point=with_scale(peak.point))


def _truncated_summit(surface: Surface, scale: Numbers) -> Peak:
    """Climb in (a, ln b), where the ridges that truncation makes are nearly straight."""

    def from_logs(point: Array) -> Array:
        return np.stack([point[..., 0], np.exp(point[..., 1])], axis=-1)

    def objective(logged: Array) -> Sums:
        point = from_logs(logged)
        value, score, hessian = surface.sums(point)
        stretch = np.stack([np.ones_like(value), point[..., 1]], axis=-1)
        score, hessian = score * stretch, hessian * stretch[..., None] * stretch[..., None, :]
        hessian[..., 1, 1] += score[..., 1]
        return value, score, hessian

    scales = np.multiply.outer(_STARTS[:, 1], scale)
    starts = surface.coordinates(surface.guess_location(scales), scales)
    starts[..., 0] += _STARTS[:, 0].reshape((-1,) + (1,) * np.ndim(scale))
    starts[..., 1] = np.log(starts[..., 1])
    peaks = maximise(objective, starts, 1e-16, _EDGE)
    # Just beside a flat but curved ridge, ℓ seems to curve along it, about as much as it slopes.
    _, score, hessian = objective(peaks.point)
    curved = newton_step(score, hessian)[1] > 1e3 * abs(score).max(-1) + 1e-9
    inside = (abs(peaks.point) < _EDGE).all(-1)
    peak = best_of(peaks._replace(settled=peaks.settled & curved & inside))
    return peak._replace(point=from_logs(peak.point))

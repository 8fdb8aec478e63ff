"""Newton's method with step halving, for a whole batch of problems at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Numbers
from ..models.terms import Sums

_SHORT, _SHORTEST_STEP = 1e-4, 1e-9


class Peak(NamedTuple):
    point: Array
    value: Array
    # False where the climb ended on a slope or a flat ridge, which is no maximum.
    settled: Array


def maximise(
    objective: Callable[[Array], Sums],
    start: Array,
    tolerance: float = 1e-9,
    bounds: Array | None = None,
    most_steps: int = 200,
) -> Peak:
    """Climb from `start` until a short step gains under `tolerance`, or |point| passes `bounds`.

    The last dimension holds the coordinates, in units where a change of 1 is a large one.
    """
    point, (value, score, hessian) = start, objective(start)
    usable = _finite(value, hessian)
    if np.count_nonzero(~usable):
        value = np.where(np.isfinite(value), value, -np.inf)
        score = np.where(usable[..., None], score, 0.0)
        hessian = np.where(usable[..., None, None], hessian, 0.0)
    length: Numbers = np.float64(1)
    slope: Numbers = np.inf
    for _ in range(most_steps):
        step, curvature = newton_step(score, hessian)
        slope, last_slope = np.vecdot(step, score), slope
        size = (abs(step) / (3 + abs(point))).max(-1)
        # A short step is the last if it gains next to nothing, or if only rounding is left of it.
        unfinished = (slope > 2 * tolerance) & ((slope < last_slope / 4) | (slope > 1e-5))
        climbing = (unfinished | (size > _SHORT)) & (slope > 1e-16)
        climbing &= length * (1 + size) > _SHORTEST_STEP
        if bounds is not None:
            climbing &= (abs(point) < bounds).all(-1)
        if not np.count_nonzero(climbing):
            break
        # Where ℓ is nearly straight the step is absurdly long, so limit it.
        taken = length / (1 + length * size * (length * size > 1))
        trial = point + (taken * climbing)[..., None] * step
        new_value, new_score, new_hessian = objective(trial)
        better = _finite(new_value, new_hessian) & (new_value >= value - 1e-13 * (1 + abs(value)))
        # Down the side of exp(z), Newton's steps are all of length 1: lengthen them.
        steep = (slope > 20) & (np.vecdot(step, new_score) > 0.3 * slope * (length <= 1))
        onward = 1 + steep * taken
        if not np.count_nonzero(~better):
            point, value, score, hessian, length = trial, new_value, new_score, new_hessian, onward
        else:
            length = np.where(better, onward, taken / 3)
            point = np.where(better[..., None], trial, point)
            value = np.where(better, new_value, value)
            score = np.where(better[..., None], new_score, score)
            hessian = np.where(better[..., None, None], new_hessian, hessian)
    settled = usable & ~climbing & (size <= _SHORT) & (curvature > 1e-9)
    # The last step is short enough to take on trust.
    last = np.where(settled[..., None], step, 0.0)
    return Peak(point + last, value + np.vecdot(last, score) / 2, settled)


def best_of(peaks: Peak) -> Peak:
    """The highest along the first dimension, which holds different starts. Ties go to a maximum."""
    best = (peaks.value + 1e-7 * peaks.settled).argmax(0)
    index = (best, *np.indices(best.shape, sparse=True))
    return Peak(*(field[index] for field in peaks))


def newton_step(score: Array, hessian: Array) -> tuple[Array, Array]:
    """The step, turned uphill where ℓ curves upwards, and the least downward curvature."""
    if score.shape[-1] == 1:
        return score / (abs(hessian[..., 0]) + 1e-100), -hessian[..., 0, 0]
    if score.shape[-1] == 2:
        return _newton_step_in_the_plane(score, hessian)
    curvatures, directions = np.linalg.eigh(hessian)
    along = np.vecdot(directions.mT, score[..., None, :]) / (abs(curvatures) + 1e-100)
    return np.vecdot(directions, along[..., None, :]), -curvatures[..., -1]


def _newton_step_in_the_plane(score: Array, hessian: Array) -> tuple[Array, Array]:
    """The same, several times quicker: a 2 × 2 matrix has |H| ∝ H² + |det H| · I."""
    (p, q), (_, r) = hessian.T
    x, y = score.T
    det = abs(p * r - q * q)
    first, mixed, second = p * p + q * q + det, q * (p + r), r * r + q * q + det
    divisor = det * (first + second) ** 0.5 + 1e-200
    step = np.array([second * x - mixed * y, first * y - mixed * x]) / divisor
    return step.T, (-(p + r) - ((p - r) ** 2 + 4 * q * q) ** 0.5).T / 2


def _finite(value: Array, hessian: Array) -> Array:
    return np.isfinite(value + hessian.sum((-2, -1)))

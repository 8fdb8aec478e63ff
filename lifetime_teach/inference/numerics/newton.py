"""The one maximiser: Newton's method with step halving, for a whole batch of problems at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Array, Numbers
from ...models.loglikelihood import Point

Objective = Callable[[Array, Array], Point]
# The least and the greatest value of each parameter.
Bounds = tuple[Array, Array]

# A step that gains less than this in ℓ changes no printed digit, if it is also `_SHORT`.
TOLERANCE = 1e-9
_SHORT = 1e-4
# Under this gain, a climb that has stopped speeding up is only following rounding errors.
_NOISE = 1e-5
_SHORTEST_STEP = 1e-9
# With less downward curvature than this in some direction, a top is a flat ridge.
FLAT = 1e-9


class Optimum(NamedTuple):
    """Where a climb ended."""

    vector: Array
    loglik: Array
    # Whether ℓ had stopped rising; and whether that was at a true top, not on a ridge or a plateau.
    stopped: Array
    converged: Array


def maximise(
    objective: Objective,
    start: Array,
    free: Array,
    bounds: Bounds | None = None,
    tolerance: float = TOLERANCE,
    least_gain: float = 1e-16,
    max_iterations: int = 200,
) -> Optimum:
    """Climb from `start` in the parameters whose indices are `free`; the others are held.

    Parameters come last in `start`. Members of the batch that have finished are passed as NaN.
    """
    here = objective(start, free)
    usable = _is_finite(here)
    if not _all(usable):
        here = here._replace(loglik=np.where(usable, here.loglik, -np.inf)[()])
    if not free.size:
        return Optimum(here.vector, here.loglik, usable, usable)
    length: Numbers = np.float64(1)
    gain: Numbers = np.inf
    for _ in range(max_iterations):
        step, curvature = _step_within(here, free, bounds)
        gain, last_gain = np.vecdot(step, here.score) / 2, gain
        size = (abs(step) / (3 + abs(here.vector.take(free, -1)))).max(-1)
        unfinished = (gain > tolerance) & ((gain < last_gain / 4) | (gain > _NOISE))
        climbing = usable & (unfinished | (size > _SHORT)) & (gain > least_gain)
        climbing &= length * (1 + size) > _SHORTEST_STEP
        if _all(~climbing):
            break
        # Where ℓ is nearly straight the step is absurdly long, so limit it.
        taken = length / (1 + length * size * (length * size > 1))
        if not _all(climbing):
            taken = np.where(climbing, taken, np.nan)
        trial = objective(_moved(here.vector, taken[..., None] * step, free, bounds), free)
        rounding = 1e-13 * (1 + abs(here.loglik))
        better = _is_finite(trial) & (trial.loglik >= here.loglik - rounding)
        # Down the side of exp(z), Newton's steps are all of length 1: lengthen them.
        steep = (gain > 10) & (np.vecdot(step, trial.score) > 0.6 * gain * (length <= 1))
        length = better * (1 + steep * taken) + ~better * taken / 3
        here = choose(better, trial, here)
    stopped = usable & ~climbing & (gain <= _NOISE)
    converged = stopped & (size <= _SHORT) & (curvature > FLAT)
    # The last step is short enough to take on trust.
    top = Optimum(_moved(here.vector, step, free, bounds), here.loglik + gain, stopped, converged)
    return choose(converged, top, Optimum(here.vector, here.loglik, stopped, converged))


def choose(first_is_better: Array, first: Numbers, second: Numbers) -> Numbers:
    """For each member of a batch, the fields of one of two named tuples."""
    if _all(first_is_better):
        return first
    where = (first_is_better[(..., *[None] * (np.ndim(x) - first_is_better.ndim))] for x in first)
    return type(first)(*map(np.where, where, first, second))


def newton_step(score: Array, hessian: Array) -> tuple[Array, Array]:
    """The step, turned uphill where ℓ curves upwards, and the least downward curvature."""
    if score.shape[-1] == 1:
        return score / (abs(hessian[..., 0]) + 1e-100), -hessian[..., 0, 0]
    if score.shape[-1] == 2:  # several times quicker: a 2 × 2 matrix has |H| ∝ H² + |det H| · I
        h, x, y = hessian.T, score.T[0], score.T[1]
        p, q, r = h[0, 0], h[0, 1], h[1, 1]
        det = abs(p * r - q * q)
        first, mixed, second = p * p + q * q + det, q * (p + r), r * r + q * q + det
        divisor = det * (first + second) ** 0.5 + 1e-200
        step = np.array([second * x - mixed * y, first * y - mixed * x]) / divisor
        return step.T, (-(p + r) - ((p - r) ** 2 + 4 * q * q) ** 0.5).T / 2
    curvatures, directions = np.linalg.eigh(np.where(np.isfinite(hessian), hessian, 0.0))
    along = np.vecdot(directions.mT, score[..., None, :]) / (abs(curvatures) + 1e-100)
    return np.vecdot(directions, along[..., None, :]), -curvatures[..., -1]


def _step_within(point: Point, free: Array, bounds: Bounds | None) -> tuple[Array, Array]:
    """Newton's step, with a parameter held while its score presses it against a bound."""
    vector, _, score, hessian = point
    if bounds is not None:
        lower, upper = (vector <= bounds[0])[..., free], (vector >= bounds[1])[..., free]
        if np.count_nonzero(held := np.where(score < 0, lower, upper)):
            score = np.where(held, 0.0, score)
            hessian = np.where(held[..., None] | held[..., None, :], -np.eye(len(free)), hessian)
    return newton_step(score, hessian)


def _moved(vector: Array, step: Array, free: Array, bounds: Bounds | None) -> Array:
    if len(free) == vector.shape[-1]:
        return vector + step if bounds is None else (vector + step).clip(*bounds)
    moved = vector.copy()
    moved[..., free] += step
    if bounds is not None:
        moved[..., free] = moved.clip(*bounds)[..., free]
    return moved


def _all(truths: Array) -> bool:
    """Several times quicker than numpy's `all`, on the few values that it gets here."""
    return np.count_nonzero(truths) == truths.size if truths.ndim else bool(truths)


def _is_finite(point: Point) -> Array:
    return np.isfinite(point.loglik + point.hessian.sum((-2, -1)))

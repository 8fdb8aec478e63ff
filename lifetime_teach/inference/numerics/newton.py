"""Newton's method with backtracking: the one maximiser, for a whole batch of problems at once.

`textbook.maximise` is the same idea for one problem. Here each array has the batch in its first
dimensions and the parameters in its last, so an `if` becomes `np.where`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Array, Numbers
from ...models.loglikelihood import Point

# Takes the parameters and the indices of the free ones. Gives ℓ, the score and the Hessian.
Objective = Callable[[Array, Array], Point]
# The least and the greatest value of each parameter.
Bounds = tuple[Array, Array]

# A short step that gains less than this in ℓ changes no printed digit.
TOLERANCE = 1e-9
# With less downward curvature than this in some direction, ℓ has a flat ridge and no maximum.
FLAT = 1e-9
# The size of a step is relative to the parameter, plus this much for a parameter near 0.
_TYPICAL_PARAMETER = 3
_SHORT_STEP = 1e-4
# Near a maximum, each gain is less than this share of the one before. If the gains stop shrinking
# and are below `_NOISE`, the iteration is only following rounding errors.
_SHRINKING = 1 / 4
_NOISE = 1e-5
# A gain below this cannot be seen in a float.
NO_GAIN = 1e-16
# The relative rounding error of ℓ. A step that loses less than this is accepted.
_ROUNDING = 1e-13
# A step that fails is divided by this, until it is too short to be worth trying.
_BACKTRACK = 3
_SHORTEST_STEP = 1e-9
# ℓ is steep if a step promises this gain, and this share of its slope is still left at its end.
_STEEP_GAIN = 10
_STEEP_SHARE = 0.3
# Added to a curvature, so that a straight ℓ gives a very long step and no division by 0.
_NOT_ZERO = 1e-100


class Optimum(NamedTuple):
    """Where the iteration ended."""

    vector: Array
    loglik: Array
    # Whether ℓ had stopped rising.
    stopped: Array
    # Whether that was at a true maximum, and not on a ridge or a plateau.
    converged: Array


def maximise(
    objective: Objective,
    start: Array,
    free: Array,
    bounds: Bounds | None = None,
    tolerance: float = TOLERANCE,
    least_gain: float = NO_GAIN,
    max_iterations: int = 200,
) -> Optimum:
    """The local maximum near `start`, in the parameters whose indices are `free`.

    The other parameters are held. The iteration ends when a short step gains less than
    `tolerance`, or any step less than `least_gain`. Members of the batch that have finished are
    passed to `objective` as NaN.
    """
    here = objective(start, free)
    usable = _is_finite(here)
    if not _all(usable):
        here = here._replace(loglik=np.where(usable, here.loglik, -np.inf)[()])
    if not free.size:
        return Optimum(here.vector, here.loglik, usable, usable)

    length: Numbers = np.float64(1)  # the multiple of Newton's step to try next
    gain: Numbers = np.inf  # the rise in ℓ that Newton's step promises
    for _ in range(max_iterations):
        # 1. Find Newton's step, and see which members of the batch still need one.
        step, least_curvature = _step_within(here, free, bounds)
        last_gain = gain
        gain = np.vecdot(step, here.score) / 2
        size = _relative_size(step, here.vector.take(free, -1))
        active = usable & _is_unfinished(gain, last_gain, size, tolerance)
        active &= (gain > least_gain) & (length * (1 + size) > _SHORTEST_STEP)
        if _all(~active):
            break

        # 2. Try the step. It is accepted if ℓ does not fall.
        taken = _limited(length, size)
        if not _all(active):
            taken = np.where(active, taken, np.nan)
        trial = objective(_moved(here.vector, taken[..., None] * step, free, bounds), free)
        rounding = _ROUNDING * (1 + abs(here.loglik))
        better = _is_finite(trial) & (trial.loglik >= here.loglik - rounding)
        here = choose(better, trial, here)

        # 3. After a failure try a shorter step, and on a steep slope a longer one.
        steep = _is_steep(gain, np.vecdot(step, trial.score), length)
        longer = _where(steep, 1 + taken, np.float64(1))
        length = _where(better, longer, taken / _BACKTRACK)

    stopped = usable & ~active & (gain <= _NOISE)
    converged = stopped & (size <= _SHORT_STEP) & (least_curvature > FLAT)
    # At a maximum the last step is so short that it can be taken without evaluating ℓ again.
    last_vector = _moved(here.vector, step, free, bounds)
    after_step = Optimum(last_vector, here.loglik + gain, stopped, converged)
    before_step = Optimum(here.vector, here.loglik, stopped, converged)
    return choose(converged, after_step, before_step)


def choose(first_is_better: Array, first: Numbers, second: Numbers) -> Numbers:
    """For each member of a batch, the fields of one of two named tuples."""
    if _all(first_is_better):
        return first
    fields = []
    for one, other in zip(first, second, strict=True):
        further_axes = [None] * (np.ndim(one) - first_is_better.ndim)
        fields.append(np.where(first_is_better[(..., *further_axes)], one, other))
    return type(first)(*fields)


def newton_step(score: Array, hessian: Array) -> tuple[Array, Array]:
    """Newton's step, and the least downward curvature of ℓ in any direction.

    The step is |H|⁻¹ · score, where |H| is the Hessian with its eigenvalues made positive. That
    is the usual step where ℓ is concave, and it still goes uphill where ℓ is not.
    """
    if score.shape[-1] == 1:
        return score / (abs(hessian[..., 0]) + _NOT_ZERO), -hessian[..., 0, 0]
    if score.shape[-1] == 2:
        return _step_in_two_parameters(score, hessian)
    eigenvalues, eigenvectors = np.linalg.eigh(np.where(np.isfinite(hessian), hessian, 0.0))
    slopes = np.vecdot(eigenvectors.mT, score[..., None, :])
    distances = slopes / (abs(eigenvalues) + _NOT_ZERO)
    step = np.vecdot(eigenvectors, distances[..., None, :])
    return step, -eigenvalues[..., -1]


def _step_in_two_parameters(score: Array, hessian: Array) -> tuple[Array, Array]:
    """`newton_step` by a formula, which is several times quicker than finding the eigenvectors.

    For a 2 × 2 matrix, |H| = M / √(trace M), where M = H² + |det H| · I.
    """
    score_1, score_2 = score.T[0], score.T[1]
    h = hessian.T
    h_11, h_12, h_22 = h[0, 0], h[0, 1], h[1, 1]
    determinant = abs(h_11 * h_22 - h_12 * h_12)
    m_11 = h_11 * h_11 + h_12 * h_12 + determinant
    m_12 = h_12 * (h_11 + h_22)
    m_22 = h_22 * h_22 + h_12 * h_12 + determinant
    divisor = determinant * (m_11 + m_22) ** 0.5 + _NOT_ZERO**2
    step_1 = m_22 * score_1 - m_12 * score_2
    step_2 = m_11 * score_2 - m_12 * score_1
    step = np.array([step_1, step_2]) / divisor
    eigenvalue_gap = ((h_11 - h_22) ** 2 + 4 * h_12 * h_12) ** 0.5
    largest_eigenvalue = (h_11 + h_22 + eigenvalue_gap) / 2
    return step.T, -largest_eigenvalue.T


def _step_within(point: Point, free: Array, bounds: Bounds | None) -> tuple[Array, Array]:
    """`newton_step`, with a parameter held if it is on a bound and its score points outwards."""
    vector, _, score, hessian = point
    if bounds is not None:
        on_lower = (vector <= bounds[0])[..., free]
        on_upper = (vector >= bounds[1])[..., free]
        held = np.where(score < 0, on_lower, on_upper)
        if np.count_nonzero(held):
            in_row_or_column = held[..., None] | held[..., None, :]
            score = np.where(held, 0.0, score)
            hessian = np.where(in_row_or_column, -np.eye(len(free)), hessian)
    return newton_step(score, hessian)


def _relative_size(step: Array, parameters: Array) -> Array:
    return (abs(step) / (_TYPICAL_PARAMETER + abs(parameters))).max(-1)


def _is_unfinished(gain: Array, last_gain: Numbers, size: Array, tolerance: float) -> Array:
    """Whether the next step is long, or promises a gain that is more than a rounding error."""
    is_real = (gain < _SHRINKING * last_gain) | (gain > _NOISE)
    return (size > _SHORT_STEP) | ((gain > tolerance) & is_real)


def _limited(length: Numbers, size: Array) -> Array:
    """`length`, but shortened if the step would be large, as it is where ℓ is nearly straight."""
    relative_size = length * size
    return _where(relative_size > 1, length / (1 + relative_size), length)


def _is_steep(gain: Array, end_slope: Array, length: Numbers) -> Array:
    """Whether ℓ still rises steeply at the end of the step, so that the next should be longer.

    Far from the maximum ℓ is like −exp(z), and each of Newton's steps changes z by only 1.
    """
    start_slope = 2 * gain
    # Once the steps have been made longer, they keep growing for as long as ℓ rises.
    least_slope = _where(length <= 1, _STEEP_SHARE * start_slope, 0.0)
    return (gain > _STEEP_GAIN) & (end_slope > least_slope)


def _moved(vector: Array, step: Array, free: Array, bounds: Bounds | None) -> Array:
    """`vector` after a step in its free parameters, kept within the bounds."""
    if len(free) == vector.shape[-1]:
        moved = vector + step
        return moved if bounds is None else moved.clip(*bounds)
    moved = vector.copy()
    moved[..., free] += step
    if bounds is not None:
        moved[..., free] = moved.clip(*bounds)[..., free]
    return moved


def _is_finite(point: Point) -> Array:
    return np.isfinite(point.loglik + point.hessian.sum((-2, -1)))


def _all(truths: Array) -> bool:
    """`np.all`, but several times quicker on the few values that it gets here."""
    if truths.ndim == 0:
        return bool(truths)
    return np.count_nonzero(truths) == truths.size


def _where(condition: Array, if_true: Numbers, if_false: Numbers) -> Numbers:
    """`np.where`, but several times quicker for a single problem."""
    if condition.ndim == 0:
        return if_true if condition else if_false
    return np.where(condition, if_true, if_false)

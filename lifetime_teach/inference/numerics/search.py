"""The global search, for likelihoods that can have several tops.

Truncation can give a high plateau far out, a threshold a second narrow top or a corner, and a
curved constraint two ways of being met. One climb would find only the nearest.
"""

from collections.abc import Callable, Iterable

import numpy as np

from ...arrays import Array, Numbers
from ...models.loglikelihood import LogLikelihood
from .newton import FLAT, Optimum, maximise, newton_step

# A parameter's index, and starts that step along it. They run along the first dimension.
Scan = tuple[int, Array]

# The steps of a scan along ln σ, and along μ/σ: fine nearby, and far enough to meet any plateau.
LOG_SCALES = np.sinh(np.linspace(-3.2, 3.2, 45))
SHIFTS = np.sinh(np.linspace(-13, 13, 53))
# A scan only has to rank its points, so their climbs are cut short.
_STEPS_IN_A_SCAN = 6
_TOPS = 3
# The starts of a truncated fit, as (change in μ/σ, factor on σ).
_STARTS = np.array([(0, 1), (0, 0.3), (-2, 3), (2, 1.5), (-6, 10)])
# Beyond these |β/σ| and |ln σ| a truncated likelihood equals its limit, to the digits that we have.
_EDGE_OF_SHIFT, _EDGE_OF_SCALE = 300.0, 14.0


def find_maximum(
    likelihood: LogLikelihood,
    start: Callable[[Numbers], Array] | None = None,
    free: Array | None = None,
) -> Optimum:
    """The highest point. `start` gives a starting point with σ widened by a factor."""
    start, free = start or likelihood.start, likelihood.free if free is None else free
    if likelihood.rows.window is None or not free.size:
        return maximise(likelihood.derivatives, start(1.0), free)
    starts = np.stack([start(factor) for factor in _STARTS[:, 1]])
    if 0 in free:
        starts[..., 0] += _STARTS[:, 0].reshape(-1, *[1] * (starts.ndim - 2))
    edge = np.full(starts.shape[-1], np.inf)
    edge[free] = np.where(free == likelihood.sigma_index, _EDGE_OF_SCALE, _EDGE_OF_SHIFT)

    def up_to_the_edge(vector: Array, free: Array) -> Numbers:
        point = likelihood.derivatives(vector, free)
        beyond = (abs(vector) >= edge).any(-1, keepdims=True)
        return point._replace(score=np.where(beyond, 0.0, point.score))

    tops = maximise(up_to_the_edge, starts, free, tolerance=1e-16)
    # Just beside a flat but curved ridge, ℓ seems to curve along it, about as much as it slopes.
    _, _, score, hessian = likelihood.derivatives(tops.vector, free)
    curved = newton_step(score, hessian)[1] > 1e3 * abs(score).max(-1) + FLAT
    inside = (abs(tops.vector) < edge).all(-1)
    return highest(tops._replace(converged=tops.converged & curved & inside))


def search(
    climb: Callable[..., Optimum], scans: Iterable[Scan], free: Array, found: Optimum
) -> Optimum:
    """Improve on `found`: scan one parameter at a time, then let it go from the scan's best tops.

    `climb(start, free)` is a local climb. A corner is found where a scan has a point on it.
    """
    candidates, starts = [Optimum(*(field[None] for field in found))], []
    for index, grid in scans:
        if len(free) == 1:  # nothing to scan with, but a quantity can have a value twice
            starts.append(grid)
            continue
        # Some of the scan's own starts too, since a narrow top can lie between its points.
        starts.append(grid[np.linspace(0, len(grid) - 1, 4).round().astype(int)])
        others = free[free != index]
        scanned = climb(grid, others, max_iterations=_STEPS_IN_A_SCAN)
        tops = np.take_along_axis(scanned.vector, _tops(scanned.loglik)[..., None], 0)
        candidates.append(climb(tops, others))
        starts.append(candidates[-1].vector)
    if starts:
        candidates.append(climb(np.concatenate(starts), free))
    return highest(Optimum(*map(np.concatenate, zip(*candidates, strict=True))))


def highest(optima: Optimum) -> Optimum:
    """The best along the first dimension, which holds different starts. Ties go to a true top."""
    best = (optima.loglik + 1e-7 * optima.converged).argmax(0)
    index = (best, *np.indices(best.shape, sparse=True))
    return Optimum(*(field[index] for field in optima))


def steps_along(vector: Array, index: int, steps: Array) -> Scan:
    moves = np.multiply.outer(steps, np.eye(vector.shape[-1])[index])
    return index, vector + moves.reshape(len(steps), *[1] * (vector.ndim - 1), -1)


def _tops(heights: Array) -> Array:
    """The places of a scan's highest local tops, and of the two beside the very highest."""
    edge = np.full_like(heights[:1], -np.inf)
    is_top = (heights > np.concatenate([edge, heights[:-1]])) & (
        heights >= np.concatenate([heights[1:], edge])
    )
    tops = np.argsort(np.where(is_top, -heights, np.inf), axis=0)[:_TOPS]
    # With fewer tops than that, the highest stands in for the missing ones.
    tops = np.where(np.take_along_axis(is_top, tops, 0), tops, tops[0])
    return np.concatenate([tops, tops[:1] - 1, tops[:1] + 1]).clip(0, len(heights) - 1)

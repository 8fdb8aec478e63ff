"""The global search, for likelihoods that can have several local maxima.

Truncation can give a high plateau far out, a threshold a second narrow maximum or a corner, and a
curved constraint two ways of being met. Newton's method alone would find only the nearest.
"""

from collections.abc import Callable, Iterable

import numpy as np

from ...arrays import Array, Numbers
from ...models.loglikelihood import LogLikelihood, Point
from .newton import FLAT, NO_GAIN, Optimum, maximise, newton_step

# A parameter's index, and starts that step along it. They run along the first dimension.
Scan = tuple[int, Array]

# The steps of a scan along ln σ, and along μ/σ: fine nearby, and far enough to meet any plateau.
LOG_SCALES = np.sinh(np.linspace(-3.2, 3.2, 45))
SHIFTS = np.sinh(np.linspace(-13, 13, 53))
# A scan only has to rank its points, so a few iterations at each are enough.
_ITERATIONS_IN_A_SCAN = 6
# How many of a scan's local maxima are followed up, and how many evenly spaced points beside them.
_MAXIMA_OF_A_SCAN = 3
_EVEN_STARTS = 4
# The starts of a truncated fit, as changes in μ/σ and factors on σ.
_START_SHIFTS = np.array([0, 0, -2, 2, -6])
_START_FACTORS = np.array([1, 0.3, 3, 1.5, 10])
# A truncated regression on few rows can be higher far away, in any direction of its coefficients.
# It gets further starts, in seeded directions at these distances in β/σ.
_FEW_ROWS = 200
_DISTANCES = np.repeat([2.0, 6.0, 20.0], 20)
# Beyond these |β/σ| and |ln σ| a truncated likelihood equals its limit, to the digits that we have.
_EDGE_OF_SHIFT = 300.0
_EDGE_OF_SCALE = 14.0
# Just beside a flat but curved ridge, ℓ seems to curve along it about as much as it slopes. At a
# true maximum the curvature is at least this many times the slope.
_CURVATURE_PER_SLOPE = 1e3
# Two values of ℓ that differ by less than this are tied.
_TIED = 1e-7


def find_maximum(
    likelihood: LogLikelihood,
    start: Callable[[Numbers], Array] | None = None,
    free: Array | None = None,
) -> Optimum:
    """The global maximum. `start` gives a starting point with σ widened by a factor."""
    start = start or likelihood.start
    free = likelihood.free if free is None else free
    if likelihood.rows.window is None or not free.size:
        return maximise(likelihood.derivatives, start(1.0), free)

    starts = np.stack([start(factor) for factor in _START_FACTORS])
    if 0 in free:
        starts[..., 0] += _START_SHIFTS.reshape(-1, *[1] * (starts.ndim - 2))
    if likelihood.X is not None and len(likelihood.rows.start) <= _FEW_ROWS:
        starts = np.concatenate([starts, _scattered(starts[0], free, likelihood.sigma_index)])
    edge = np.full(starts.shape[-1], np.inf)
    edge[free] = np.where(free == likelihood.sigma_index, _EDGE_OF_SCALE, _EDGE_OF_SHIFT)

    def up_to_the_edge(vector: Array, free: Array) -> Point:
        point = likelihood.derivatives(vector, free)
        beyond = (abs(vector) >= edge).any(-1, keepdims=True)
        return point._replace(score=np.where(beyond, 0.0, point.score))

    # On a plateau every gain is tiny, so the iteration goes on until there is none at all.
    optima = maximise(up_to_the_edge, starts, free, tolerance=NO_GAIN)
    _, _, score, hessian = likelihood.derivatives(optima.vector, free)
    _, curvature = newton_step(score, hessian)
    curved = curvature > _CURVATURE_PER_SLOPE * abs(score).max(-1) + FLAT
    inside = (abs(optima.vector) < edge).all(-1)
    return highest(optima._replace(converged=optima.converged & curved & inside))


def search(
    local_maximum: Callable[..., Optimum], scans: Iterable[Scan], free: Array, found: Optimum
) -> Optimum:
    """Improve on `found`: scan one parameter at a time, then free it at the scan's best points.

    `local_maximum(start, free)` is Newton's method. A corner is found if a scan has a point on it.
    """
    candidates = [Optimum(*(field[None] for field in found))]
    starts = []
    for index, grid in scans:
        if len(free) == 1:  # There is no nuisance parameter, but a quantity can have a value twice.
            starts.append(grid)
            continue
        # A narrow maximum can lie between the scan's points, so start from some of them too.
        starts.append(grid[np.linspace(0, len(grid) - 1, _EVEN_STARTS).round().astype(int)])
        others = free[free != index]
        scanned = local_maximum(grid, others, max_iterations=_ITERATIONS_IN_A_SCAN)
        best_points = np.take_along_axis(scanned.vector, _best_places(scanned.loglik)[..., None], 0)
        candidates.append(local_maximum(best_points, others))
        starts.append(candidates[-1].vector)
    if starts:
        candidates.append(local_maximum(np.concatenate(starts), free))
    fields = (np.concatenate(values) for values in zip(*candidates, strict=True))
    return highest(Optimum(*fields))


def highest(optima: Optimum) -> Optimum:
    """The best along the first dimension, which holds the starts. A true maximum wins a tie."""
    best = (optima.loglik + _TIED * optima.converged).argmax(0)
    index = (best, *np.indices(best.shape, sparse=True))
    return Optimum(*(field[index] for field in optima))


def steps_along(vector: Array, index: int, steps: Array) -> Scan:
    """The scan that adds each of `steps` to one parameter of `vector`."""
    moves = np.multiply.outer(steps, np.eye(vector.shape[-1])[index])
    return index, vector + moves.reshape(len(steps), *[1] * (vector.ndim - 1), -1)


def _scattered(start: Array, free: Array, sigma_index: int) -> Array:
    """Starts round `start`, in which only the free coefficients differ."""
    coefficients = free[free != sigma_index]
    directions = np.random.default_rng(0).normal(size=(len(_DISTANCES), len(coefficients)))
    starts = np.tile(start, (len(_DISTANCES), 1))
    starts[:, coefficients] += _DISTANCES[:, None] * directions
    return starts


def _best_places(heights: Array) -> Array:
    """The places of a scan's highest local maxima, and of the two beside the very highest."""
    edge = np.full_like(heights[:1], -np.inf)
    before = np.concatenate([edge, heights[:-1]])
    after = np.concatenate([heights[1:], edge])
    is_maximum = (heights > before) & (heights >= after)
    places = np.argsort(np.where(is_maximum, -heights, np.inf), axis=0)[:_MAXIMA_OF_A_SCAN]
    # If there are fewer maxima than that, the highest is repeated.
    places = np.where(np.take_along_axis(is_maximum, places, 0), places, places[0])
    return np.concatenate([places, places[:1] - 1, places[:1] + 1]).clip(0, len(heights) - 1)

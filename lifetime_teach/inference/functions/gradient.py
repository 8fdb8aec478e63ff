"""Follow the gradient of f along the boundary of the region. It suits many parameters.

Near a model, the region is close to an ellipsoid and f is close to linear. Each iteration moves
towards the best point of that ellipsoid, and then back onto the true boundary.
"""

import numpy as np

from ...arrays import Array
from .charts import Region
from .target import Target

_MAX_ITERATIONS = 30
# The shares of the move that are tried. A short one is needed where f or the region is curved.
_SHARES = np.array([1.0, 0.5, 0.2, 0.05])
# A search has converged when a move promises less than this share of the interval's half-width.
_TOLERANCE = 1e-7
# The step of the differences, in standard errors.
_STEP = 1e-4


def follow_gradient(
    region: Region, target: Target, starts: Array, sides: Array
) -> tuple[Array, Array]:
    """From each start, a model with a locally greatest `side` · f; and whether it converged."""
    vectors = starts.copy()
    scores = sides * target(vectors)
    converged = scores == np.inf
    active = np.flatnonzero(np.isfinite(scores))
    for _ in range(_MAX_ITERATIONS):
        if not active.size:
            break
        centres, moves, gains = _best_of_ellipsoid(region, target, vectors[active], sides[active])
        converged[active] = gains < _TOLERANCE
        going = gains >= _TOLERANCE
        active, centres, moves = active[going], centres[going], moves[going]
        if not active.size:
            break

        origins = np.where(region.contains(centres)[:, None], centres, region.maximum.vector)
        trials = to_boundary(region, origins, vectors[active] + _SHARES[:, None, None] * moves)
        trial_scores = np.nan_to_num(sides[active] * target(trials), nan=-np.inf, posinf=np.inf)
        best = trial_scores.argmax(axis=0), np.arange(len(active))
        better = trial_scores[best] > scores[active]
        active = active[better]
        vectors[active] = trials[best][better]
        scores[active] = trial_scores[best][better]
        converged[active] = scores[active] == np.inf
        active = active[~converged[active]]
    return vectors, converged


def to_boundary(region: Region, origins: Array, through: Array) -> Array:
    """Where the rays from `origins` through these points leave the region; NaN if they do not."""
    directions = through - origins
    distances, is_endless = region.distances(origins, directions, guess=1.0)
    return region.along(origins, directions, np.where(is_endless, np.nan, distances))


def _best_of_ellipsoid(
    region: Region, target: Target, vectors: Array, sides: Array
) -> tuple[Array, Array, Array]:
    """The ellipsoid's centre, the move to its best point, and the gain that this promises."""
    _, loglik, score, hessian = region.maximum.objective(vectors, region.free)
    axes = region.axes(hessian, region.free)
    # Measured along these axes, the ellipsoid is a ball.
    to_centre = np.vecdot(axes[..., region.free], score[:, None])
    radius = np.sqrt(np.vecdot(to_centre, to_centre) + 2 * (loglik - region.cut))
    rises = target(vectors[:, None] + _STEP * axes) - target(vectors[:, None] - _STEP * axes)
    rises /= abs(rises).max(axis=-1, keepdims=True)
    uphill = sides[:, None] * rises / np.linalg.norm(rises, axis=-1, keepdims=True)
    to_best = to_centre + radius[:, None] * uphill
    centres = vectors + np.vecdot(axes.mT, to_centre[:, None])
    moves = np.vecdot(axes.mT, to_best[:, None])
    return centres, moves, np.vecdot(uphill, to_best) / radius

"""ℓ along the surface where a function g(vector) keeps one value.

A point is first moved onto the surface. Its score and Hessian are then those of Lagrange's
ℓ − λg, within the surface, so Newton's method steps along it. No quantity needs an inverse formula.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, Numbers
from ...models.differences import differences
from ...models.loglikelihood import Point
from .newton import Bounds

Function = Callable[[Array], Array]

# A move onto the surface is right to third order, so one this short is the last.
_LAST_MOVE = 1e-4
_MOST_MOVES = 14
# With less bending than this over a move, g is taken to be a straight line.
_STRAIGHT = 1e-9
# An exponential never reaches its asymptote, so a move aims at most this share of the way there.
_TOWARDS_THE_ASYMPTOTE = 0.99


def along(
    objective: Callable[[Array, Array], Point],
    g: Function,
    target: Numbers,
    miss: Numbers,
    bounds: Bounds | None,
    vector: Array,
    free: Array,
) -> Point:
    """`objective` at a point near `vector` where g equals `target`; NaN if none is found.

    The last move onto the surface is trusted only if g is within `miss` of the target before it.
    """
    vector, direction, normal, bending = _onto_surface(g, target, miss, vector, free, bounds)
    if len(free) == 1:  # the surface is a single point
        loglik = objective(vector, free[:0]).loglik
        return Point(vector, loglik, np.zeros_like(normal), np.full_like(bending, -1))
    _, loglik, score, hessian = objective(vector, free)
    multiplier = np.vecdot(score, direction)[..., None]
    hessian = hessian - multiplier[..., None] * bending
    # Across the surface there is no slope and plenty of curvature, so no step leaves it.
    across = normal / np.sqrt(np.vecdot(normal, normal))[..., None]
    stiffness = abs(hessian).max((-2, -1), keepdims=True)
    within = np.eye(len(free)) - direction[..., :, None] * normal[..., None, :]
    hessian = within.mT @ hessian @ within
    hessian -= stiffness * across[..., :, None] * across[..., None, :]
    return Point(vector, loglik, score - multiplier * normal, hessian)


def _onto_surface(
    g: Function, target: Numbers, miss: Numbers, vector: Array, free: Array, bounds: Bounds | None
) -> tuple[Array, Array, Array, Array]:
    """Follow g's gradient to the target, leaving alone any parameter that is on a bound.

    Returns the point, the direction taken, and g's gradient and Hessian per unit of its slope.
    """
    base = vector
    move = np.full(vector.shape, np.nan)
    for _ in range(_MOST_MOVES):
        value, gradient, hessian = differences(g, vector, free)
        direction = gradient
        if bounds is not None:
            off_the_bounds = (vector > bounds[0]) & (vector < bounds[1])
            direction = gradient * off_the_bounds[..., free]
        slope = np.sqrt(np.vecdot(direction, direction))[..., None]
        direction = direction / slope
        normal = gradient / slope
        bending = hessian / slope[..., None]
        turn = np.vecdot(bending, direction[..., None, :])
        # Along the way g is taken to be an exponential, as most quantities are in some parameter.
        straight = (target - value)[..., None] / slope
        rate = np.vecdot(turn, direction)[..., None]
        curved = np.log1p(np.maximum(rate * straight, -_TOWARDS_THE_ASYMPTOTE)) / rate
        distance = np.where(abs(rate * straight) < _STRAIGHT, straight, curved)
        forward = np.zeros(vector.shape)
        forward[..., free] = distance * direction
        # After a move out of g's range, go half of the way back.
        inside = np.isfinite(distance)
        base = np.where(inside, vector, base)
        move = np.where(inside, forward, move / 2)
        vector = base + move
        if bounds is not None:
            vector[..., free] = vector.clip(*bounds)[..., free]
        # Where g turns, the curved move is short without getting anywhere.
        short = np.maximum(abs(distance), abs(straight)) < _LAST_MOVE
        arrived = short & (abs(target - value) < miss)[..., None]
        lost = np.isnan(move[..., :1] + move[..., free[:1]])
        if not np.count_nonzero(~arrived & ~lost):
            break
    normal = normal + distance * turn
    normal /= np.vecdot(normal, direction)[..., None]
    return np.where(arrived, vector, np.nan), direction, normal, bending

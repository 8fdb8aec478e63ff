"""Find a maximum of a student's likelihood, and look for others."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import NoMaximumError
from ...models.loglikelihood import Point
from ..numerics.newton import maximise
from ..numerics.simplex import maximise_by_simplex
from .likelihood import WrittenLikelihood
from .messages import LOOKS_LIKE_L, only_local, why_no_maximum
from .shape import EDGE, NO_MAXIMUM, SMOOTH, Shape

# The scale of the parameters is not known in advance, so it is found again after each round of
# Newton's method. The last round moves less than `_SHORT_MOVE` units.
_ROUNDS = 5
_ITERATIONS = 50
_SHORT_MOVE = 0.1
_TOLERANCE = 1e-12
# With less curvature than this share of ℓ, a maximum is a ridge: differences resolve no less.
_FLAT = 1e-7
# Values of ℓ that differ by less than this are equal.
_EQUAL = 1e-6
_SIMPLEX_ROUNDS = 5
# A positive parameter is at 0 if it is below this share of the value that changes ℓ by 0.5. If the
# function has no value at 0, then the next share stands in for 0.
_AT_ZERO = 1e-4
_NEARLY_ZERO = 1e-8
# After a failure, so many starts at other orders of magnitude are tried.
_OTHER_STARTS = 3

# Other maxima are looked for at these distances along each axis, in widths, and at random points.
_SCAN = np.sinh(np.linspace(-4.5, 4.5, 36))
_DRAWS_PER_PARAMETER = 30
_SPREADS = np.array([1.5, 3.0, 8.0])  # in standard errors
_LOG_SPREAD = 1.5
_MOST_BEYOND_A_VALLEY = 3
_MOST_ELSEWHERE = 6
_SHORT_RUN = 20  # iterations
# Two maxima are the same one if they are within this many standard errors of each other.
_SAME_PLACE = 0.3
# A maximum that is more than this below the first changes no interval up to the level 99.5%.
_MATTERS = 4.0
_MOST_OTHERS = 3


class Found(NamedTuple):
    """A local maximum, which is at the origin of `likelihood`."""

    likelihood: WrittenLikelihood
    height: float
    shapes: list[Shape]

    @property
    def is_smooth(self) -> Array:
        """For each parameter, whether it is neither on an edge nor at a corner."""
        return np.array([shape.kind == SMOOTH for shape in self.shapes])


def first_maximum(start: WrittenLikelihood) -> tuple[Found, list[str]]:
    """The maximum that is reached from the start, or else from another scale; and any cautions."""
    likelihood = start.moved_to(start.values)
    converged = _newton(likelihood)
    height = likelihood.height
    if height > 0 and (converged or height < 1) and likelihood.dies_away():
        raise ValueError(LOOKS_LIKE_L)
    after_newton = likelihood.moved_to(likelihood.values)
    if found := _finish(likelihood, converged):
        return found, []

    for values in start.other_sizes(combined=True)[:_OTHER_STARTS]:
        found = _local_maximum(start.moved_to(values))
        if found and found.height > likelihood.height - _EQUAL:
            return found, []
        if found and found.is_smooth.all():
            return found, [only_local(after_newton, start)]
    raise NoMaximumError(why_no_maximum(after_newton, start))


def other_maxima(found: Found, covariance: Array) -> list[Found]:
    """Other local maxima that are high enough to matter, the highest first.

    `covariance` gives the distances. The search can miss one: it only tries some starts.
    """
    likelihood = found.likelihood
    information = np.linalg.inv(covariance)

    def is_near(vectors: Array, centre: Array | float) -> Array:
        apart = vectors - centre
        return np.vecdot(apart, apart @ information) < _SAME_PLACE**2

    def until_back(vectors: Array, free: Array) -> Point:
        point = likelihood.derivatives(vectors, free)
        return point._replace(score=np.where(is_near(vectors, 0)[..., None], 0.0, point.score))

    beyond_a_valley, elsewhere = _starts(found, covariance)
    vectors, heights = beyond_a_valley, likelihood.loglik(beyond_a_valley)
    promising = np.ones(len(vectors), dtype=bool)
    if found.is_smooth.all() and len(beyond_a_valley) + len(elsewhere):
        starts = np.vstack([beyond_a_valley, elsewhere])
        vectors, heights, _, promising = maximise(
            until_back, starts, likelihood.free, max_iterations=_SHORT_RUN
        )
        promising[heights.argmax()] |= heights.max() > found.height
        promising &= heights > found.height - _MATTERS

    others: list[Found] = []
    seen = [np.zeros(len(covariance))]
    for index in np.argsort(-heights):
        if not promising[index] or is_near(np.array(seen), vectors[index]).any():
            continue
        values = likelihood.values_of(likelihood.origin + likelihood.unit * vectors[index])
        other = _local_maximum(likelihood.moved_to(values))
        if other and other.height > found.height - _MATTERS:
            vector = (
                likelihood.place_of(other.likelihood.values) - likelihood.origin
            ) / likelihood.unit
            if not is_near(np.array(seen), vector).any():
                others.append(other)
                seen.append(vector)
        seen.append(vectors[index])
        if len(others) == _MOST_OTHERS:
            break
    return sorted(others, key=lambda other: -other.height)


def _local_maximum(likelihood: WrittenLikelihood) -> Found | None:
    return _finish(likelihood, _newton(likelihood, may_jump=False))


def _newton(likelihood: WrittenLikelihood, may_jump: bool = True) -> bool:
    """Move the origin uphill by Newton's method. Returns whether that converged."""
    for count in range(_ROUNDS):
        before = likelihood.height
        likelihood.rescale()
        move, converged = _newton_round(likelihood, likelihood.free)
        if converged and move < _SHORT_MOVE:
            break
        if count == 0 and may_jump and not converged:
            likelihood.try_other_sizes()
        if not converged and not likelihood.height > before + _EQUAL:
            break
    return converged


def _newton_round(likelihood: WrittenLikelihood, free: Array) -> tuple[float, bool]:
    start = np.zeros(len(likelihood.names))
    optimum = maximise(
        likelihood.derivatives, start, free, tolerance=_TOLERANCE, max_iterations=_ITERATIONS
    )
    likelihood.origin = likelihood.origin + likelihood.unit * optimum.vector
    return abs(optimum.vector).max(), bool(optimum.converged)


def _finish(likelihood: WrittenLikelihood, converged: bool) -> Found | None:
    """The maximum where Newton's method ended, or else near there on an edge or at a corner."""
    if converged and (found := _checked(likelihood)) and found.is_smooth.all():
        return found
    _simplex(likelihood)
    shapes = _shapes(likelihood)
    if any(shape.kind == NO_MAXIMUM for shape in shapes):
        return None
    smooth = np.flatnonzero([shape.kind == SMOOTH for shape in shapes])
    if len(smooth) == len(shapes):
        return _checked(likelihood) if _newton(likelihood, may_jump=False) else None

    for index, shape in enumerate(shapes):
        if shape.kind == EDGE and len(shape.edge_sides) == 1:
            _move_onto_edge(likelihood, index)
    _use_widths(likelihood)
    if smooth.size and not _newton_round(likelihood, smooth)[1]:
        return None
    return _checked(likelihood)


def _checked(likelihood: WrittenLikelihood) -> Found | None:
    """The origin as a maximum, if ℓ falls in every direction from it."""
    found = Found(likelihood, likelihood.height, _shapes(likelihood))
    if any(shape.kind == NO_MAXIMUM for shape in found.shapes):
        return None
    smooth = np.flatnonzero(found.is_smooth)
    if not smooth.size:
        return found
    hessian = likelihood.derivatives(np.zeros(len(found.shapes)), smooth).hessian
    least = _FLAT * (1 + abs(found.height))
    return found if np.isfinite(hessian).all() and np.linalg.eigvalsh(-hessian)[0] > least else None


def _shapes(likelihood: WrittenLikelihood) -> list[Shape]:
    return [Shape(likelihood, index) for index in range(len(likelihood.names))]


def _use_widths(likelihood: WrittenLikelihood) -> None:
    """Units that also suit an edge or a corner, where ℓ has no curvature to go by."""
    widths = np.array([shape.width for shape in _shapes(likelihood)])
    likelihood.unit = np.where(likelihood.logged, np.minimum(widths, 1.0), widths)


def _simplex(likelihood: WrittenLikelihood) -> None:
    for _ in range(_SIMPLEX_ROUNDS):
        before = likelihood.height
        for index in np.flatnonzero(likelihood.logged).tolist():
            _let_reach_zero(likelihood, index)
        _use_widths(likelihood)
        vector = np.zeros(len(likelihood.names))
        # All parameters together, and then each alone, which gets right up to an edge.
        for free in [likelihood.free, *likelihood.free[:, None]]:
            vector, height = maximise_by_simplex(likelihood.loglik, vector, free)
        likelihood.origin = likelihood.origin + likelihood.unit * vector
        if not height > before + _EQUAL:
            break


def _let_reach_zero(likelihood: WrittenLikelihood, index: int) -> None:
    """On the log scale an edge at 0 is infinitely far away, so leave that scale near it."""
    value = max(likelihood.values[index], np.finfo(float).tiny)
    largest = max(value, likelihood.typical[index]) / _AT_ZERO
    if not np.isfinite(largest):
        return
    tries = np.tile(likelihood.values, (2 * len(_SCAN), 1))
    tries[:, index] = np.geomspace(value, largest, len(tries))
    changed = ~(abs(likelihood.at_values(tries) - likelihood.height) < 0.5)
    width = tries[changed.argmax(), index]
    if value < _AT_ZERO * width:
        likelihood.stop_logging(index)
        likelihood.typical = np.where(likelihood.free == index, width, likelihood.typical)
        tries[0, index] = 0.0
        if not np.isfinite(likelihood.at_values(tries[0])):
            inner = likelihood.inner_ranges
            inner[0, index] = max(inner[0, index], _NEARLY_ZERO * width)


def _move_onto_edge(likelihood: WrittenLikelihood, index: int) -> None:
    likelihood.stop_logging(index)
    shape = Shape(likelihood, index)
    for side in shape.edge_sides:
        inside, _ = shape.limit(side) or (likelihood.origin[index], None)
        values = likelihood.values
        values[index] = shape.rounded(inside)
        if not np.isfinite(likelihood.at_values(values)):
            likelihood.inner_ranges[side, index] = inside
            likelihood.ranges[side, index] = values[index]
        likelihood.origin[index] = values[index]


def _starts(found: Found, covariance: Array) -> tuple[Array, Array]:
    """Vectors from which another maximum may be reached: those beyond a valley, and others."""
    likelihood = found.likelihood
    count = len(likelihood.names)
    widths = np.array([shape.width for shape in found.shapes]) / likelihood.unit
    tries = [np.multiply.outer(_SCAN, np.diag(widths)).reshape(-1, count)]
    if count > 1:
        normal = np.random.default_rng(0).standard_normal((_DRAWS_PER_PARAMETER * count, count))
        spreads = np.resize(_SPREADS, len(normal))[:, None] * np.sqrt(np.diag(covariance))
        is_wide = likelihood.logged & (np.arange(len(normal)) % 2 == 0)[:, None]
        tries.append(normal * np.where(is_wide, _LOG_SPREAD / likelihood.unit, spreads))
        tries.append((_swapped(likelihood) - likelihood.origin) / likelihood.unit)
    vectors = np.vstack(tries)
    heights = likelihood.loglik(vectors)
    order = np.argsort(-heights)[: np.count_nonzero(np.isfinite(heights))]
    vectors, heights = vectors[order], heights[order]

    on_the_way = likelihood.loglik(np.multiply.outer([0.5, 0.8], vectors)).min(axis=0)
    is_beyond = (on_the_way < heights - _EQUAL) | (heights > found.height + _EQUAL)
    # These are spread over the better half, since the very best are all near the known maximum.
    is_drawn = ~is_beyond & (order >= len(tries[0]))
    spread = np.linspace(0, is_drawn.sum() / 2, min(2 * count, _MOST_ELSEWHERE), endpoint=False)
    elsewhere = vectors[is_drawn][np.unique(spread.astype(int))[: is_drawn.sum()]]
    return vectors[is_beyond][:_MOST_BEYOND_A_VALLEY], elsewhere


def _swapped(likelihood: WrittenLikelihood) -> Array:
    """The places where two parameters have changed roles, as a mixture's two parts can."""
    tries = []
    for first, second in combinations(likelihood.free, 2):
        values = likelihood.values
        values[[first, second]] = values[[second, first]]
        is_share = (values > 0) & (values < 1) & ~np.isin(likelihood.free, [first, second])
        tries += [values, np.where(is_share, 1 - values, values)]
    return likelihood.place_of(np.unique(tries, axis=0))

"""Groups that share one σ. Their log-likelihoods add, and stay concave in (a₁, ..., aₘ, b)."""

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array
from ..errors import NoMaximumError
from ..models.surface import Surface
from ..models.terms import Sums
from .estimate import Profile
from .newton import Peak, maximise
from .solution import Solution


def common_scale_peak(solutions: Sequence[Solution]) -> Peak:
    """The best fit with one σ and a μ for each group, in (a₁, ..., aₘ, b) with b = widest σ̂/σ."""
    start = [s.surface.coordinates(s.model.location, _widest(solutions))[0] for s in solutions]
    peak = maximise(_with_one_scale(solutions), np.r_[start, 1.0])
    if not peak.settled:
        raise NoMaximumError(
            "With one σ for these groups the likelihood has no maximum: a truncated group's μ runs "
            "off without end. Compare the separate fits, with common_scale=False."
        )
    return peak


def location_difference(first: Solution, second: Solution) -> Profile:
    """The profile of μ₁ − μ₂ when σ₁ = σ₂."""
    surfaces, widest = [first.surface, second.surface], _widest([first, second])
    peak, offset = common_scale_peak([first, second]), surfaces[0].centre - surfaces[1].centre
    a1, a2, b = peak.point
    sigma = widest / b
    centre = offset + (a1 - a2) * sigma
    gradient = sigma * np.array([1, -1, (a2 - a1) / b])

    def loglik(difference: Array) -> Array:
        # With the difference held, a₁ follows from the mean of the two a and from b.
        half = (difference - offset) / (2 * widest)
        maps = np.zeros((2, *difference.shape, 2, 2))
        for j, sign in enumerate((1, -1)):
            maps[j, ..., 0, 0], maps[j, ..., 0, 1] = 1, sign * half
            maps[j, ..., 1, 1] = surfaces[j].spread / widest
        # Far from the estimate only a wide σ can span both groups.
        start_b = b / np.maximum(1, abs(difference - centre) / (4 * sigma))
        start = np.stack([np.full_like(start_b, (a1 + a2) / 2), start_b], axis=-1)
        return maximise(_sum_of(surfaces, maps), start).value

    _, _, hessian = _with_one_scale([first, second])(peak.point)
    se = np.sqrt(gradient @ np.linalg.solve(-hessian, gradient))
    return Profile(
        loglik, peak.value, centre, se, sigma, (centre - 1e7 * sigma, centre + 1e7 * sigma)
    )


def _widest(solutions: Sequence[Solution]) -> float:
    return max(solution.model.scale for solution in solutions)


def _with_one_scale(solutions: Sequence[Solution]) -> Callable[[Array], Sums]:
    maps = np.zeros((len(solutions), 2, len(solutions) + 1))
    for j, solution in enumerate(solutions):
        maps[j, 0, j], maps[j, 1, -1] = 1, solution.surface.spread / _widest(solutions)
    return _sum_of([solution.surface for solution in solutions], maps)


def _sum_of(surfaces: Sequence[Surface], maps: Array) -> Callable[[Array], Sums]:
    """The sum of the groups' ℓ, where a group's (a, b) is its matrix in `maps` times the point."""

    def objective(point: Array) -> Sums:
        parts = []
        for surface, matrix in zip(surfaces, maps, strict=True):
            value, score, hessian = surface.sums(np.vecdot(matrix, point[..., None, :]))
            score = np.vecdot(matrix.mT, score[..., None, :])
            parts.append((value, score, matrix.mT @ hessian @ matrix))
        value, score, hessian = (np.sum(part, axis=0) for part in zip(*parts, strict=True))
        return value, score, hessian

    return objective

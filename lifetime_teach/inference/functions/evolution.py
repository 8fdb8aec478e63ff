"""Maximise functions on a chart's cylinder, without derivatives: the cross-entropy method.

Each generation draws places from a normal distribution, and the best of them give the next its
mean and covariance. Only the order of the values matters, so a function may jump, be flat or be
infinite. The draws are seeded, so a result is the same every time.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ...arrays import Array

# The survey that finds the starts has this many slices, and these radii in each.
_SURVEYED_SLICES = 25
_SURVEYED_RADII = np.array([0.35, 0.7, 1.0])
_SURVEYED_DIRECTIONS = 12
# A search starts from each of the survey's best places that has no better one this near.
_BEST_SURVEYED = 60
_NEIGHBOURHOOD = 0.55
_MOST_STARTS = 3
# The first standard deviations, along the cylinder and across it.
_FIRST_SPREAD = (0.06, 0.25)
# For each dimension: the draws in a generation, and the most generations.
_DRAWS = 12
_GENERATIONS = 20
_BEST_SHARE = 0.2
# So many draws take a new direction. At an end of the cylinder all directions meet in one point.
_TURNED = 3
# Every direction keeps this share of the variance, so that the search does not flatten too soon.
_LEAST_VARIANCE = 1e-4
# A search has converged when its best values agree within this fraction, so many times in a row.
_AGREEMENT = 1e-6
_AGREEMENTS = 2


class Search:
    """One search for the greatest `side` · f. `estimate` is f at the maximum of the likelihood."""

    def __init__(self, side: int, place: Array, value: float, estimate: float) -> None:
        self.side = side
        self.place = place
        self.value = value
        # Whether f had no value at some place in the last generation.
        self.met_nan = False
        self._estimate = estimate
        self._mean = place
        spreads = np.full(len(place), _FIRST_SPREAD[1])
        spreads[0] = _FIRST_SPREAD[0]
        self._covariance = np.diag(spreads**2)
        self._agreements = 0

    @property
    def converged(self) -> bool:
        return self._agreements >= _AGREEMENTS or self.side * self.value == np.inf

    def draw(self, random: np.random.Generator) -> Array:
        size = len(self.place)
        variances, directions = np.linalg.eigh(self._covariance)
        spreads = np.sqrt(abs(variances) + _LEAST_VARIANCE * variances.sum())
        steps = random.standard_normal((_DRAWS * size // 2, size)) * spreads @ directions.T
        places = self._mean + np.vstack([steps, -steps])
        places[:_TURNED, 1:] = _directions(random, _TURNED, size - 1)
        places[:, 0] = places[:, 0].clip(-1, 1)
        places[:, 1:] /= np.maximum(np.linalg.norm(places[:, 1:], axis=-1, keepdims=True), 1)
        return places

    def learn(self, places: Array, values: Array, met_nan: bool) -> None:
        self.met_nan = met_nan
        places = np.vstack([self.place, places])
        scores = self.side * np.append(self.value, values)
        order = np.argsort(-scores, kind="stable")[: np.count_nonzero(~np.isnan(scores))]
        self.place = places[order[0]]
        self.value = self.side * scores[order[0]]
        # Where f is flat, all the places that tie for the best are kept, to find their middle.
        tied = np.count_nonzero(scores == scores[order[0]])
        best = order[: max(int(_BEST_SHARE * len(scores)), tied)]
        steps = places[best] - self._mean
        rate = min(1.0, len(best) / len(self.place) ** 2)
        self._covariance += rate * (steps.T @ steps / len(best) - self._covariance)
        self._mean = places[best].mean(axis=0)

        scale = min(abs(self.value), abs(self.value - self._estimate))
        agree = scores[best[0]] - scores[best[-1]] <= _AGREEMENT * scale
        self._agreements = self._agreements + 1 if agree else 0


def survey(size: int) -> Array:
    """Places spread over the whole cylinder, in `size` dimensions."""
    if size == 1:
        return np.linspace(-1, 1, 4 * _SURVEYED_SLICES + 1)[:, None]
    if size == 2:
        directions = np.array([[-1.0], [1.0]])
    elif size == 3:
        angles = np.linspace(0, 2 * np.pi, _SURVEYED_DIRECTIONS, endpoint=False)
        directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    else:
        drawn = _directions(np.random.default_rng(0), _SURVEYED_DIRECTIONS, size - 1)
        directions = np.vstack([np.eye(size - 1), -np.eye(size - 1), drawn])
    across = np.vstack([np.zeros(size - 1), *np.multiply.outer(_SURVEYED_RADII, directions)])
    along = np.linspace(-1, 1, _SURVEYED_SLICES)
    return np.column_stack([np.repeat(along, len(across)), np.tile(across, (len(along), 1))])


def start_searches(side: int, places: Array, values: Array, estimate: float) -> list[Search]:
    """A search from each of the best local maxima of `side` · f among the surveyed places."""
    order = np.argsort(-side * values, kind="stable")[:_BEST_SURVEYED]
    order = order[~np.isnan(values[order])]
    distances = np.linalg.norm(places[order, None] - places[order], axis=-1)
    has_better_neighbour = np.tril(distances < _NEIGHBOURHOOD, -1).any(axis=1)
    starts = order[~has_better_neighbour][:_MOST_STARTS]
    if starts.size and side * values[starts[0]] == np.inf:
        starts = starts[:1]
    return [Search(side, places[start], values[start], estimate) for start in starts]


def evolve(searches: Sequence[Search], function: Callable[[Array], tuple[Array, Array]]) -> None:
    """Run the searches, all in one batch.

    `function` gives the values at some places, and marks those where f itself has no value.
    """
    random = np.random.default_rng(0)
    for _ in range(_GENERATIONS * len(searches[0].place)):
        running = [search for search in searches if not search.converged]
        if not running:
            break
        places = np.stack([search.draw(random) for search in running])
        for search, drawn, values, has_none in zip(running, places, *function(places), strict=True):
            search.learn(drawn, values, bool(has_none[_TURNED:].any()))


def _directions(random: np.random.Generator, count: int, size: int) -> Array:
    drawn = random.standard_normal((count, size))
    return drawn / np.linalg.norm(drawn, axis=-1, keepdims=True)

"""The least and the greatest value of a function over the likelihood region."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .charts import Ellipsoid, Region, Slices
from .evolution import Search, evolve, start_searches, survey
from .gradient import follow_gradient, to_boundary
from .target import Target

# Up to this many parameters, a search without derivatives is quick and exact enough by itself.
_FEW_PARAMETERS = 3
# Beyond this many rows × parameters, slices would take minutes. With so many rows the region is
# also very close to an ellipsoid.
_MOST_WORK = 50_000
# Up to this many rows, a truncated likelihood can have a high plateau in any direction.
_FEW_ROWS = 200
# A value that stays the same over a step of this relative size has lost its digits.
_TINY_STEP = 1e-9
# Where the region is cut off, f is looked at on the way there, at these shares of the coordinate.
_APPROACH = np.array([0.7, 0.8, 0.9, 1.0])
_AT_THE_END = 0.99
# f grows without bound if none of its rises on the way is less than this share of the one before.
_NOT_SLOWING = 0.9
# f tends to a bound of its range, such as 0, if it is within this many of its last rises.
_RISES_TO_THE_BOUND = 3
# A rise of less than this share of f is a rounding error.
_ROUNDING = 1e-9
# A pole is looked for on a line, by a grid that is refined so many times. f is then looked at
# from these distances, as shares of the way to the estimate.
_GRID_POINTS = 17
_REFINEMENTS = 13
_NEAR_A_POLE = np.array([1e-3, 1e-5, 1e-7, 1e-9])
# f is heading for 0 if it is below these shares of its estimate: in the search, and on the line.
_NEARLY_ZERO = np.array([1e-3, 1e-6])


class Extreme(NamedTuple):
    """One end of the range of f, and a model in the region that reaches it or tends to it."""

    value: float
    vector: Array
    # False if the value is only a limit.
    exists: bool = True
    # Whether f has no value for some models that are very near to this one.
    is_beside_nan: bool = False


class Extremes:
    """Finds the extremes of the function `target` over `region`."""

    def __init__(self, region: Region, target: Target) -> None:
        self.region = region
        self.target = target
        self._size = len(region.free)
        # A likelihood that a student wrote has no rows.
        self._rows = getattr(region.maximum.likelihood, "rows", None)

    def find(self, sides: Sequence[int]) -> list[Extreme]:
        """The least value for the side −1, and the greatest for +1."""
        maximum = self.region.maximum
        found = {side: [Extreme(self.target.value, maximum.vector)] for side in sides}
        unfinished = list(sides) if self._size else []
        if self._size > _FEW_PARAMETERS:
            for side in sides:
                extreme, converged = self._by_gradient(side, self._starts_on_boundary(side))
                found[side].append(extreme)
                if converged and maximum.likelihood.is_unimodal:
                    unfinished.remove(side)
        if unfinished:
            search = self._on_ellipsoid if self._has_many_rows else self._on_slices
            for side, extreme in search(unfinished):
                found[side].append(extreme)
                if self._size > _FEW_PARAMETERS and np.isfinite(extreme.value):
                    found[side].append(self._by_gradient(side, extreme.vector[None])[0])
        return [_most_extreme(side, found[side]) for side in sides]

    @property
    def _has_many_rows(self) -> bool:
        work = 0 if self._rows is None else len(self._rows.start) * self._size
        return self._size > _FEW_PARAMETERS and work > _MOST_WORK

    @cached_property
    def _slicings(self) -> list[Slices]:
        """The region, cut into slices along its last parameter, or along each in turn.

        Without truncation the library's slices are convex, and so they nearly are with many rows.
        Other slices may be curved themselves, or in several pieces.
        """
        rows = self._rows
        convex = rows is not None and (rows.window is None or len(rows.start) > _FEW_ROWS)
        profiles = self.region.profiles
        if convex or self._size < _FEW_PARAMETERS:
            profiles = profiles[-1:]
        charts = [Slices(self.region, profile) for profile in profiles]
        return [chart for chart in charts if not chart.is_lost.any()] or charts

    def _starts_on_boundary(self, side: int) -> Array:
        """The best point of the ellipsoid, and the opposite one in case f has two maxima."""
        estimate = self.region.maximum.vector
        vectors = Ellipsoid(self.region)(survey(self._size))
        vectors = vectors[(vectors != estimate).any(-1)]
        best = vectors[np.argsort(-side * self.target(vectors))[0]]
        return to_boundary(self.region, estimate, np.stack([best, 2 * estimate - best]))

    def _by_gradient(self, side: int, starts: Array) -> tuple[Extreme, bool]:
        sides = np.full(len(starts), side)
        vectors, converged = follow_gradient(self.region, self.target, starts, sides)
        values = self.target(vectors)
        best = np.argsort(-side * values)[0]
        value = np.fmax(side * values[best], -np.inf) * side
        # An extreme on the boundary that is no better than the estimate is only a local one.
        is_trusted = converged[best] and side * value > side * self.target.value
        return Extreme(value, vectors[best], np.isfinite(value)), bool(is_trusted)

    def _on_ellipsoid(self, sides: Sequence[int]) -> Iterator[tuple[int, Extreme]]:
        chart = Ellipsoid(self.region)
        estimate = self.region.maximum.vector
        for search in self._searches(chart, sides):
            inner = chart(search.place)
            vectors = np.stack([inner, to_boundary(self.region, estimate, inner)])
            values = np.where(self.region.contains(vectors), self.target(vectors), np.nan)
            for value, vector in zip(values, vectors, strict=True):
                if not np.isnan(value):
                    yield search.side, self._at_pole_or_zero(search, Extreme(value, vector))

    def _on_slices(self, sides: Sequence[int]) -> Iterator[tuple[int, Extreme]]:
        for chart in self._slicings:
            searches = self._searches(chart, sides)
            if not searches:
                continue
            vectors, is_endless = chart.rays(np.stack([search.place for search in searches]))
            for search, vector, endless in zip(searches, vectors, is_endless, strict=True):
                extreme = Extreme(search.value, vector, np.isfinite(search.value), search.met_nan)
                if endless or chart.is_open.any():
                    extreme = self._at_limit(chart, search, extreme, endless)
                yield search.side, self._at_pole_or_zero(search, extreme)

    def _searches(self, chart: Ellipsoid | Slices, sides: Sequence[int]) -> list[Search]:
        places = survey(self._size)
        vectors = chart(places)
        values = self.target(vectors)
        # On its way to 0/0, a ratio of tiny probabilities passes through values that mean nothing.
        may_lose_digits = _has_no_value(vectors, values).any() and self._is_smooth
        if may_lose_digits:
            values = self._with_digits(vectors, values)

        def evaluate(places: Array) -> tuple[Array, Array]:
            vectors = chart(places)
            values = self.target(vectors)
            if may_lose_digits:
                values = self._with_digits(vectors, values)
            return values, _has_no_value(vectors, values)

        searches = []
        for side in sides:
            searches += start_searches(side, places, values, self.target.value)
        if searches:
            evolve(searches, evaluate)
        return searches

    @property
    def _is_smooth(self) -> bool:
        """Whether f has all its digits at the estimate, as a rounded function has not."""
        at_estimate = self._with_digits(self.region.maximum.vector, np.array(self.target.value))
        return bool(np.isfinite(at_estimate))

    def _with_digits(self, vectors: Array, values: Array) -> Array:
        step = _TINY_STEP * (1 + abs(vectors)) * np.sqrt(np.arange(vectors.shape[-1]) + 1)
        beside = self.target(np.stack([vectors - step, vectors + step]))
        has_digits = (beside != values).all(axis=0) | np.isinf(values)
        return np.where(has_digits, values, np.nan)

    def _at_limit(
        self, chart: Slices, search: Search, extreme: Extreme, is_endless: bool
    ) -> Extreme:
        """Where the region goes on beyond the chart, f may go on too."""
        side, place = search.side, search.place
        bound = self.target.bound(side)
        at_bound = Extreme(bound, extreme.vector, exists=False)
        if extreme.value == bound or np.isinf(extreme.value):
            return extreme._replace(exists=False)

        end = int(place[0] > 0)
        is_first = np.arange(self._size) == 0
        coordinates = []
        if abs(place[0]) > _AT_THE_END and chart.is_open[end]:
            if chart.is_lost[end]:
                return Extreme(np.nan, extreme.vector, exists=False)
            if self.region.maximum.escapes(extreme.vector):
                return extreme
            coordinates.append(is_first)
        if is_endless and np.linalg.norm(place[1:]) > _AT_THE_END:
            coordinates.append(~is_first)

        for scaled in coordinates:
            approach = np.where(scaled, np.multiply.outer(_APPROACH, place), place)
            rises = side * np.diff(self.target(chart.rays(approach)[0]))
            if 0 <= side * (bound - extreme.value) <= _RISES_TO_THE_BOUND * rises[-1]:
                return at_bound
            if _keeps_rising(rises, extreme.value):
                beyond = side * (extreme.value - bound) > 0
                return at_bound._replace(value=side * np.inf) if beyond else at_bound
        return extreme

    def _at_pole_or_zero(self, search: Search, extreme: Extreme) -> Extreme:
        """A search cannot converge to a model where f is 0 or infinite, since it never hits it."""
        maximum = self.region.maximum
        is_in_doubt = not search.converged or search.met_nan
        if not extreme.exists or not (is_in_doubt or maximum.has_edges):
            return extreme
        inwards = maximum.vector - extreme.vector
        vector = extreme.vector
        if is_in_doubt:
            vector = self._best_on_line(search.side, vector, inwards)
        near = self.target(vector + np.multiply.outer(_NEAR_A_POLE, inwards))
        value = float(self.target(vector))
        rises = np.diff(near) * np.sign(near[-1] - near[0])
        is_beyond = abs(value - near[0]) >= abs(near[-1] - near[0])
        if is_beyond and search.side * (value - near[0]) > 0 and _keeps_rising(rises, near[-1]):
            return Extreme(search.side * np.inf, vector, exists=False)
        shares = np.abs([extreme.value, value]) / abs(self.target.value)
        if not search.converged and (shares < _NEARLY_ZERO).all():
            return extreme._replace(value=0.0)
        return extreme

    def _best_on_line(self, side: int, vector: Array, direction: Array) -> Array:
        grid = np.linspace(-1, 1, _GRID_POINTS)
        for _ in range(_REFINEMENTS):
            direction = direction * (grid[1] - grid[0])
            vectors = vector + np.multiply.outer(grid, direction)
            order = np.argsort(-side * self.target(vectors))
            inside = (index for index in order if self.region.contains(vectors[index]))
            vector = vectors[next(inside, _GRID_POINTS // 2)]
        return vector


def _keeps_rising(rises: Array, value: float) -> bool:
    is_rising = rises[0] > 0 and rises[-1] > _ROUNDING * abs(value)
    return bool(is_rising and (rises[1:] >= _NOT_SLOWING * rises[:-1]).all())


def _has_no_value(vectors: Array, values: Array) -> Array:
    return np.isnan(values) & ~np.isnan(vectors).any(-1)


def _most_extreme(side: int, extremes: list[Extreme]) -> Extreme:
    """An end that was lost is unknown, unless another search has reached infinity."""
    known = [extreme for extreme in extremes if not np.isnan(extreme.value)]
    best = max(known, key=lambda extreme: (side * extreme.value, not extreme.exists))
    if len(known) < len(extremes) and best.exists:
        return best._replace(value=np.nan, exists=False)
    return best._replace(exists=best.exists and bool(np.isfinite(best.value)))

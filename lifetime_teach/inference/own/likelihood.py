"""A student's log-likelihood as a function of a vector, on a scale that is found by trying."""

import copy
from collections.abc import Mapping
from itertools import product

import numpy as np

from ...arrays import Array, Numbers
from ...models.differences import differences
from ...models.loglikelihood import Point
from ...models.written import WrittenFunction

# A start is tried at these other orders of magnitude.
_FACTORS = 10.0 ** np.array([1, -1, 2, -2, 3, -3, 5, -5, 4, -4, 6, -6, 9, -9])
# Up to `_FEW` parameters, the first so many factors can also be tried in every combination.
_FEW = 3
_COMBINED = 8
# A unit is changed by this factor at a time, at most so many times.
_RESCALING = 4.0
_MOST_RESCALINGS = 30
# The greatest unit of a parameter that is not logged, relative to its size.
_GREATEST_UNIT = 1e6
# ℓ has a limit at 0 if it changes by less than `_LEVEL` between these shares of a parameter.
_NEAR_ZERO = np.array([1e-6, 1e-7])
_LEVEL = 1e-3
# L has died away where it is below this share of its maximum. It is tried at these distances.
_DIED_AWAY = 1e-3
_DISTANCES = np.geomspace(1e-12, 1e3, 180)


class WrittenLikelihood:
    """A vector counts `unit`s from the `origin`; for a `logged` parameter, units of its logarithm.

    `origin + unit · vector` is called a place. The search for the maximum moves the origin.
    """

    # It is set to False when a second local maximum has been found.
    is_unimodal = True

    def __init__(self, written: WrittenFunction, start: Mapping[str, float], ranges: Array) -> None:
        self.written = written
        self.names = tuple(start)
        self.free = np.arange(len(start))
        # The least and the greatest value of each parameter.
        self.ranges = ranges
        # The function is called only within these. They differ from the ranges at an edge such as
        # p = 1, which a function that asks for p < 1 has not got a value at.
        self.inner_ranges = ranges.copy()
        self.origin = np.array(list(start.values()), dtype=float)
        self.unit = np.ones(len(start))
        self.logged = np.zeros(len(start), dtype=bool)
        if not np.isfinite(self.height):
            self.try_other_sizes()
        # The size that each parameter is expected to have.
        self.typical = np.where(self.origin == 0, 1.0, abs(self.origin))
        mirrored = self.origin * (1 - 2 * np.eye(len(start)))
        self.logged = (self.origin > 0) & ~np.isfinite(self.at_values(mirrored))
        self.origin = self.place_of(self.origin)

    @property
    def values(self) -> Array:
        """The parameters at the origin."""
        return self.values_of(self.origin)

    @property
    def point(self) -> dict[str, float]:
        """The parameters at the origin, by name."""
        return dict(zip(self.names, self.values.tolist(), strict=True))

    @property
    def height(self) -> float:
        """ℓ at the origin."""
        return float(self.at_places(self.origin))

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        values = self.values_of(self.origin + self.unit * vector)
        return dict(zip(self.names, np.moveaxis(values, -1, 0), strict=True))

    def loglik(self, vector: Array) -> Array:
        return _finite_or_lowest(self.at_places(self.origin + self.unit * vector))

    def derivatives(self, vector: Array, free: Array) -> Point:
        return Point(vector, *differences(self.loglik, vector, free))

    def values_of(self, places: Array) -> Array:
        return np.where(self.logged, np.exp(places), places)

    def place_of(self, values: Array) -> Array:
        return np.where(self.logged, np.log(values), values)

    def at_places(self, places: Array) -> Array:
        return self.at_values(self.values_of(places))

    def at_values(self, values: Array) -> Array:
        """What the function gives; NaN outside the parameters' ranges."""
        inside = (values >= self.ranges[0]) & (values <= self.ranges[1])
        values = np.where(inside, values.clip(*self.inner_ranges), np.nan)
        return self.written.at_rows(values, self.names)

    def moved_to(self, values: Array) -> "WrittenLikelihood":
        """A copy whose origin is at these values of the parameters."""
        moved = copy.copy(self)
        for name in ("ranges", "inner_ranges", "unit", "logged"):
            setattr(moved, name, getattr(self, name).copy())
        moved.origin = self.place_of(values)
        return moved

    def stop_logging(self, index: int) -> None:
        """Measure a positive parameter on its own scale, so that it can reach 0."""
        if self.logged[index]:
            self.origin[index] = self.values[index]
            self.unit[index] *= self.origin[index]
            self.logged[index] = False
            for ranges in (self.ranges, self.inner_ranges):
                ranges[0, index] = max(ranges[0, index], 0.0)

    def stop_short_of_zero(self) -> None:
        """Where ℓ has a limit as a positive parameter nears 0, keep a little way from 0.

        A term such as (exp(bt) − 1)/b loses all its digits there.
        """
        for index in np.flatnonzero(self.logged):
            tries = np.tile(self.values, (2, 1))
            tries[:, index] *= _NEAR_ZERO
            if np.ptp(self.at_values(tries)) < _LEVEL:
                self.inner_ranges[0, index] = max(self.inner_ranges[0, index], tries[1, index])

    def rescale(self) -> None:
        """Make each unit a large change: the step over which ℓ bends by about its own size."""
        height = self.height
        for index, axis in enumerate(np.eye(len(self.names))):
            greatest = 1.0 if self.logged[index] else _GREATEST_UNIT * (1 + abs(self.origin[index]))
            step = min(self.unit[index], greatest)
            shrinking = None
            for _ in range(_MOST_RESCALINGS):
                beside = self.at_places(self.origin + np.outer([-step, step], axis))
                too_long = not abs(beside.sum() - 2 * height) < 1 + abs(height)
                shrinking = too_long if shrinking is None else shrinking
                following = step / _RESCALING if shrinking else step * _RESCALING
                if too_long != shrinking or following > greatest:
                    break
                step = following
            self.unit[index] = step

    def other_sizes(self, combined: bool = False) -> Array:
        """The parameters at other orders of magnitude, where ℓ has a value; the best first.

        One parameter is changed, or all by one factor. If `combined`, each gets its own factor.
        """
        count = len(self.names)
        if combined and count <= _FEW:
            factors = np.array(list(product([1, *_FACTORS[:_COMBINED]], repeat=count)))[1:]
        else:
            chosen = np.vstack([np.eye(count), np.ones(count)]) > 0
            factors = np.where(chosen, _FACTORS[:, None, None], 1.0).reshape(-1, count)
        tries = factors * np.where((self.values == 0) & (factors != 1), 1.0, self.values)
        heights = _finite_or_lowest(self.at_values(tries))
        return tries[np.argsort(-heights, kind="stable")[: np.isfinite(heights).sum()]]

    def try_other_sizes(self) -> None:
        """Move the origin, if another order of magnitude is better."""
        for values in self.other_sizes()[:1]:
            if not self.at_values(values) <= self.height < np.inf:
                self.origin = self.place_of(values)

    def dies_away(self) -> bool:
        """Whether the function falls to 0 and stays there, as L does. ℓ would pass through 0."""
        steps = np.multiply.outer(_DISTANCES, np.diag(self.unit))
        near_zero = abs(self.at_places(self.origin + steps)) < _DIED_AWAY * self.height
        return bool((near_zero[1:] & near_zero[:-1]).any())


def _finite_or_lowest(values: Array) -> Array:
    """−∞ in place of whatever is not a finite number."""
    return np.where(np.isfinite(values), values, -np.inf)

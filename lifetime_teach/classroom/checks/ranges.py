"""Which numbers stand for a value: those near it, and its roundings. They make a table's rows."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

_NOISE = 1e-9  # relative: what floating-point arithmetic may add to a typed number
_HUGE = 1e308  # JSON has no infinity
_SAME = 0.02  # of the tolerance: values nearer than this differ by a solver's error only


@dataclass(frozen=True)
class Near:
    """The numbers from `low` to `high`, and the `roundings` of `value`, which may lie outside."""

    value: float
    low: float
    high: float
    roundings: frozenset[float] = frozenset()

    def ranges(self) -> list[list[Any]]:
        if math.isinf(self.value):
            return [[_HUGE, None] if self.value > 0 else [None, -_HUGE]]
        outside = sorted(x for x in self.roundings if not self.low <= x <= self.high)
        return [widened(self.low, self.high), *(widened(x, x) for x in outside)]

    def distance(self, other: "Near") -> float:
        """How far off the other value is, in tolerances."""
        if self.value == other.value:
            return 0.0
        if math.isinf(self.value):
            return math.inf
        tolerance = max((self.high - self.low) / 2, _NOISE * abs(self.value), _NOISE**2)
        return abs(self.value - other.value) / tolerance

    def short_of(self, other: "Near", share: float) -> "Near":
        """Only what lies within that share of the way to the other, and is no rounding of it."""
        limit = self.value + share * (other.value - self.value)
        own = self.roundings - other.roundings
        if other.value > self.value:
            return replace(self, high=min(self.high, limit), roundings=own)
        return replace(self, low=max(self.low, limit), roundings=own)


Box = list[Near]  # one for each number of an answer


def telling(box: Box, other: Box) -> int | None:
    """The place at which two answers differ most, or None if they are the same answer."""
    distances = [own.distance(theirs) for own, theirs in zip(box, other, strict=True)]
    return distances.index(max(distances)) if max(distances) > _SAME else None


def apart(box: Box, others: list[Box], share: float) -> Box:
    """The box, cut back so that it takes in none of the others."""
    cut = list(box)
    for other in others:
        if (place := telling(box, other)) is None:
            continue
        # Two answers whose tolerances overlap everywhere must be told apart by all their numbers.
        overlap = box[place].distance(other[place]) < 2
        for i in range(len(box)) if overlap else [place]:
            if box[i].distance(other[i]) > _SAME:
                cut[i] = cut[i].short_of(other[i], share)
    return cut


def nearest(box: Box, others: list[Box]) -> Box:
    """The part of the box that is nearer to its own answer than to any other, leaving no gaps."""
    cut = list(box)
    for other in others:
        if (place := telling(box, other)) is not None:
            cut[place] = cut[place].short_of(other[place], 1 / 2)
    return cut


def roundings(value: float, digits: range, ties: bool = True) -> frozenset[float]:
    """The value to so many significant digits. A tie goes both ways, or with `ties` off neither."""
    found: set[float] = set()
    for count in digits:
        both = {float(f"{value * (1 + nudge):.{count}g}") for nudge in (-_NOISE, _NOISE)}
        if ties or len(both) == 1:
            found |= both
    return frozenset(found)


def one_sided(value: float, digits: range, bound: str) -> frozenset[float]:
    """A "lower" bound rounded down, or an "upper" one rounded up, to so many digits."""
    if not math.isfinite(value):
        return frozenset()
    direction = ROUND_FLOOR if bound == "lower" else ROUND_CEILING
    exact = f"{value:.12g}"  # without the noise of floating-point arithmetic
    return frozenset(float(Context(count, direction).create_decimal(exact)) for count in digits)


def written_digits(value: float) -> int:
    """2 for 0.038 and for 2700."""
    return len(f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0"))


def widened(low: float, high: float) -> list[Any]:
    return [max(low - _NOISE * abs(low), -_HUGE), min(high + _NOISE * abs(high), _HUGE)]

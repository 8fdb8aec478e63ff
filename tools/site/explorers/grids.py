"""Chooses the slider positions to record, when there is not time for all of them.

A grid holds one list of values for each slider, and stands for all their combinations. There is
one coarse grid over all sliders. Through each position that matters (the start, the maximum, one
that a lesson names) there is also a fine grid along each single slider.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

Grid = list[list[float]]
Position = Sequence[float]

_SHARE_FOR_LINES = 0.4  # of the frames: the rest go to the coarse grid
_COARSER = 0.95  # The grid is thinned in steps this small, so that it nearly fills its budget.
_LEAST_FINENESS = 0.1  # Below this, little more than the ends and the named positions is left.
_CLEARANCE = 0.45  # in strides: a regular stop gives way to a named one that is closer than this
_SAME_END = 0.1  # in steps: an end stays, unless a named stop is only another rounding of it


@dataclass(frozen=True)
class Track:
    """A slider's range. For a logarithmic one, `low`, `high` and `step` are powers of ten."""

    low: float
    high: float
    step: float
    start: float
    log: bool
    whole: bool

    @classmethod
    def of(cls, widget: Any) -> "Track":
        log, whole = hasattr(widget, "base"), isinstance(widget.value, int)
        return cls(widget.min, widget.max, widget.step, widget.value, log, whole)

    @cached_property
    def values(self) -> list[float]:
        """Every value of the slider in Jupyter, rounded to the digits that tell them apart."""
        count = round((self.high - self.low) / self.step)
        places = [min(self.low + k * self.step, self.high) for k in range(count + 1)]
        if self.whole:
            return [round(place) for place in places]
        if not self.log:
            return [round(place, 6 - math.floor(math.log10(self.step))) for place in places]
        digits = max(3, math.ceil(0.5 - math.log10(self.step)))
        rounded = [float(f"{10**place:.{digits}g}") for place in places]
        return [min(max(value, 10**self.low), 10**self.high) for value in rounded]

    def fraction(self, value: float) -> float:
        """How far along the track a value lies."""
        place = math.log10(value) if self.log else value
        return (place - self.low) / (self.high - self.low)

    def holds(self, value: float) -> bool:
        return self.values[0] <= value <= self.values[-1]

    def stops(self, count: float, named: Iterable[float]) -> list[float]:
        """About `count` evenly spaced values, with the ends, the start and the named ones."""
        steps = len(self.values) - 1
        stride = math.ceil(steps / max(count - 1, 1e-9))
        kept = {self.start, *named}

        def is_clear(value: float, strides: float) -> bool:
            gaps = (abs(self.fraction(value) - self.fraction(other)) for other in kept)
            return min(gaps) * steps > strides * _CLEARANCE

        kept |= {end for end in (self.values[0], self.values[-1]) if is_clear(end, _SAME_END)}
        through_start = self.values[round(self.fraction(self.start) * steps) % stride :: stride]
        return sorted(kept | {value for value in through_start if is_clear(value, stride)})


def choose(
    tracks: Sequence[Track],
    anchors: Sequence[Position],
    elsewhere: Sequence[Position],
    frames: float,
) -> list[Grid]:
    """Grids of about so many frames in all. The first is the coarse one, and holds the anchors.

    It also takes the values that are named `elsewhere`, under other menu entries, if it has room.
    """

    def coarse(fineness: float) -> Grid:
        grid = []
        for k, track in enumerate(tracks):
            # A long slider gets more stops than a short one, but not in proportion.
            count = fineness * math.sqrt(len(track.values))
            others = {place[k] for place in elsewhere if track.holds(place[k])}
            room = count > len(others)
            grid.append(track.stops(count, [*(a[k] for a in anchors), *(others if room else ())]))
        return grid

    fineness = math.sqrt(max((len(track.values) for track in tracks), default=1))
    if size(full := coarse(fineness)) <= frames:
        return [full]
    lines = _lines(tracks, anchors, frames * _SHARE_FOR_LINES) if len(tracks) > 1 else []
    left = frames - sum(map(size, lines))
    while size(grid := coarse(fineness)) > left and fineness > _LEAST_FINENESS:
        fineness *= _COARSER
    finer = [
        line for line in lines if any(len(a) > len(b) for a, b in zip(line, grid, strict=True))
    ]
    return [grid, *finer]


def size(grid: Grid) -> int:
    return math.prod(map(len, grid))


def _lines(tracks: Sequence[Track], anchors: Sequence[Position], frames: float) -> list[Grid]:
    lines: list[Grid] = []
    for anchor in anchors:
        for k, track in enumerate(tracks):
            line = [[value] for value in anchor]
            line[k] = track.stops(frames / len(anchors) / len(tracks), (a[k] for a in anchors))
            if line not in lines:
                lines.append(line)
    return lines

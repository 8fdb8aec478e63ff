"""The parts of a figure that move. Each is a matplotlib artist with a method `move`."""

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text
from numpy.typing import ArrayLike

from ...arrays import Array


class _MovingLine(Line2D):
    _last: bytes | None = None

    def _place(self, x: ArrayLike, y: ArrayLike) -> None:
        """A line that stays where it is is left untouched, so that it need not be drawn again."""
        points = np.array([x, y], dtype=float)
        if (now := points.tobytes()) != self._last:
            self.set_data(*points)
            self._last = now


class Line(_MovingLine):
    def move(self, x: ArrayLike, y: ArrayLike) -> None:
        """A curve, or points. NaN leaves a gap, and empty lists leave nothing."""
        self._place(*_columns(x, y))


class VerticalLine(_MovingLine):
    def move(self, x: float) -> None:
        self._place([x, x], [0, 1])


class HorizontalLine(_MovingLine):
    def move(self, y: float) -> None:
        self._place([0, 1], [y, y])


class Segments(_MovingLine):
    def move(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> None:
        """Separate straight lines, each from (x0, y0) to (x1, y1)."""
        x, y = (np.column_stack(ends).ravel() for ends in _pairs(x0, y0, x1, y1))
        self._place(x, y)


class Area(Polygon):
    def move(self, x: ArrayLike, low: ArrayLike, high: ArrayLike) -> None:
        """The area between two curves, as `fill_between` draws it."""
        x, low, high = _columns(x, low, high)
        self._outline(np.concatenate([x, x[::-1]]), np.concatenate([high, low[::-1]]))

    def _outline(self, x: Array, y: Array) -> None:
        corners = np.column_stack([x, y])
        corners = corners[np.isfinite(corners).all(axis=1)]
        self.set_xy(corners if len(corners) else np.full((1, 2), np.nan))


class Bars(Area):
    def move(self, left: ArrayLike, right: ArrayLike, height: ArrayLike) -> None:
        """Bars that stand on zero. For a histogram: `move(edges[:-1], edges[1:], heights)`."""
        left, right, height = _columns(left, right, height)
        ground = np.zeros_like(height)
        x = np.column_stack([left, left, right, right])
        self._outline(x.ravel(), np.column_stack([ground, height, height, ground]).ravel())


class Label(Text):
    def move(self, x: float, y: float, text: str | None = None) -> None:
        self.set_position((x, y))
        if text is not None:
            self.set_text(text)


def _columns(*values: ArrayLike) -> tuple[Array, ...]:
    return tuple(np.broadcast_arrays(*(np.atleast_1d(np.asarray(v, dtype=float)) for v in values)))


def _pairs(*ends: ArrayLike) -> tuple[tuple[Array, ...], tuple[Array, ...]]:
    x0, y0, x1, y1, gap = _columns(*ends, np.nan)
    return (x0, x1, gap), (y0, y1, gap)

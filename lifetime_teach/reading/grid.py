"""The cells of a file, row by row, before anything is known of their meaning."""

from array import array
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..arrays import Array
from .limits import LIMITS, check_size


class Grid:
    """Rows of any length, each with its line number in the file.

    A cell is a float, or text with no spaces around it. The cells lie in one flat array, so that
    one very long row costs only its own length.
    """

    def __init__(self, rows: Iterable[tuple[int, Iterable[Any]]], place: str) -> None:
        cells: list[Any] = []
        lines, ends, most = array("q"), array("q"), LIMITS["cells"]
        for line, row in rows:
            cells.extend(row)
            lines.append(line)
            ends.append(len(cells))
            if len(cells) > most:
                check_size("cells", len(cells))
        cells.append("")  # what a short row holds in the columns it lacks
        self.cells = np.array(cells, dtype=object)
        self.lines, self.widths = np.asarray(lines), np.diff(ends, prepend=0).astype(int)
        self.offsets = np.cumsum(self.widths) - self.widths
        self.place = place  # what the user's program calls a row: 'line' or 'row'
        self.separator = ""
        self.row_names_marked = False  # by quotes or by indenting the header, as R does
        self.notes: list[str] = []

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> list[Any]:
        """One row, without the empty cells at its end."""
        first = self.offsets[index]
        cells = self.cells[first : first + self.widths[index]].tolist()
        while cells and cells[-1] == "":
            cells.pop()
        return cells

    def column(self, position: int, rows: Array) -> Array:
        return self.cells[np.where(self.widths[rows] > position, self.offsets[rows] + position, -1)]

    def reach(self) -> Array:
        """For each row, how many cells it has up to the last that is not empty."""
        filled = np.flatnonzero(self.cells != "")
        last = np.append(-1, filled)[np.searchsorted(filled, self.offsets + self.widths)]
        return np.maximum(last + 1 - self.offsets, 0)

"""Find the table in a grid: the title, the header, a row of units, the data and the footer."""

import re
from itertools import takewhile
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import DataError
from .columns import stacked, with_columns
from .doubt import as_text, counted, listed, quoted
from .grid import Grid
from .limits import check_size
from .options import Options
from .table import Table, is_missing
from .vocabulary import is_unit, is_value, role_of

_TOP_ROWS = 100


def grid_table(grid: Grid, options: Options) -> Table:
    header = options.header
    reach = grid.reach()
    check_size("columns", int(reach.max(initial=0)))
    asked = np.isin(grid.lines, options.skip or [])
    rows = np.flatnonzero((reach > 0) & ~asked)
    if not rows.size:
        raise DataError("The table is empty. Give at least one lifetime.")
    top = _find_header(grid, rows) if header is None else _given_header(grid, rows, header)
    notes, names, units, title = list(grid.notes), [], [], ""
    if top is not None:
        names = [as_text(cell).lstrip("# ") for cell in grid.row(rows[top])]
        title = " / ".join(" ".join(map(as_text, grid.row(row))).strip() for row in rows[:top])
        above = f"; above it, not read as data: {quoted(title)}" if top else ""
        notes.append(f"The header is {grid.place} {grid.lines[rows[top]]}{above}.")
        rows = rows[top + 1 :]
        if rows.size and _is_units(grid.row(rows[0])):
            units = [as_text(cell).strip("()[]{}") for cell in grid.row(rows[0])]
            notes.append(f"{grid.place.capitalize()} {grid.lines[rows[0]]} gives the units.")
            rows = rows[1:]
    listing = top is None and (reach > 0).sum() == 1 and _is_list(grid.row(rows[0]))
    if top is None and not (listing or options.stack):
        notes.append("There is no header, so the columns are called C1, C2 and so on.")
    if not rows.size:
        raise DataError(
            f"There are no rows of data under the header ({listed([*map(quoted, names)])}). "
            "Give at least one lifetime."
        )

    remarks = _remarks(grid, rows, reach, len(names))
    empty = np.flatnonzero(reach == 0)
    table = Table([], grid.lines[rows[~remarks]], grid.place, notes, title, grid.separator)
    for why, lines in {
        "as asked": grid.lines[asked],
        "as empty": grid.lines[empty[(empty > rows[0]) & (empty < rows[-1])]],
        "as comment": grid.lines[rows[remarks]],
    }.items():
        if lines.size:
            notes.append(f"Left out {counted(lines.size, 'row')} {why}: {table.name_lines(lines)}.")
    if listing or options.stack:
        return stacked(table, grid, rows[~remarks], names)
    return with_columns(table, grid, rows[~remarks], reach[rows[~remarks]], names, units)


def _given_header(grid: Grid, rows: Array, header: int | bool) -> int | None:
    if header is False:
        return None
    found = np.flatnonzero(grid.lines[rows] == (grid.lines[rows[0]] if header is True else header))
    if not found.size:
        raise DataError(
            f"header={header!r}, but that {grid.place} holds nothing. Count from 1, as an editor "
            "does, or give header=False if there is no header."
        )
    return int(found[0])


def _find_header(grid: Grid, rows: Array) -> int | None:
    """Of the rows of words above the data, the one that names the most known columns."""
    top = [[cell for cell in grid.row(row) if cell != ""] for row in rows[:_TOP_ROWS]]
    width = float(np.median([len(cells) for cells in top]))

    def roles(cells: list[Any]) -> list[str]:
        return [role for cell in cells if isinstance(cell, str) and (role := role_of(cell))]

    def is_names(cells: list[Any]) -> bool:
        if {"time", "likely time", "start"} & {*roles(cells)}:
            return len(roles(cells)) > 1 or not any(map(is_value, cells))
        return not any(
            is_value(cell) or is_missing(cell) or re.match(r"=|#[A-Z/0]{3}|\w+ \d+[.,]?\d*$", cell)
            for cell in cells
        )

    def is_data(cells: list[Any]) -> bool:
        is_number = is_value(cells[0]) and not re.search(r" [^\W\d]{3}", as_text(cells[0]))
        return is_number and len(cells) >= min(width, 2) and not is_names(cells)

    above = list(takewhile(lambda cells: not is_data(cells), top))
    last_data = max((i for i, cells in enumerate(top) if not is_names(cells)), default=len(top))
    wordy = [i for i, cells in enumerate(above[:last_data]) if is_names(cells)]

    def rank(i: int) -> tuple[bool, bool, int, int, int]:
        named = not (i and _is_units(top[i]) and roles(top[i - 1]))
        return named, len(top[i]) >= min(width - 1, 2), len(roles(top[i])), len(top[i]), i

    return max(wordy, key=rank, default=None)


def _is_units(cells: list[Any]) -> bool:
    numbers = [cell for cell in cells if is_value(cell) and cell not in ("1/0", "0/1")]
    return not numbers and (any(map(is_unit, cells)) or set(cells) <= {"-", "–", ""})


def _is_list(cells: list[Any]) -> bool:
    """Whether a lone row is too long to be a time, a flag and a count."""
    return all(map(is_value, cells)) and len(cells) > (3 if {0, 1, "0", "1"} & {*cells} else 2)


def _remarks(grid: Grid, rows: Array, reach: Array, width: int) -> Array:
    """Lines that begin with '# ', and text set apart below the table. Neither holds a value."""
    remarks = np.zeros(len(rows), dtype=bool)
    for i in np.flatnonzero([str(cell)[:2] == "# " for cell in grid.column(0, rows)]):
        remarks[i] = grid.separator == " " or not any(map(is_value, grid.row(rows[i])))
    gaps = np.flatnonzero(reach[rows[1:] - 1] == 0) + 1
    if width > 1 and gaps.size and len(rows) - gaps[-1] <= 10:
        footer = [grid.row(row) for row in rows[gaps[-1] :]]
        if not any(
            is_value(cell) or is_missing(cell) for row in footer for cell in row if cell != ""
        ):
            remarks[gaps[-1] :] = True
    return remarks & ~remarks.all()

"""Line up the cells of the data rows under the header's names."""

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..errors import DataError
from .doubt import STACK, counted, listed, quoted
from .grid import Grid
from .limits import check_size
from .table import Column, Table, is_missing
from .vocabulary import role_of


def with_columns(
    table: Table, grid: Grid, rows: Array, reach: Array, names: list[str], units: list[str]
) -> Table:
    """`table` has its lines and notes, but no columns yet. `names` is empty without a header."""
    width = max(int(reach.max()), len(names))
    check_size("cells", width * len(rows))
    if width == len(names) + 1 and _has_row_names(grid, rows, names):
        names, units = ["", *names], ["", *units]
    padded = names + [""] * (width - len(names))
    columns = [Column.of(name, grid.column(j, rows)) for j, name in enumerate(padded)]
    for column, unit in zip(columns, units, strict=False):
        column.unit = column.unit or ("" if is_missing(unit) else unit)
    if grid.separator in (",", " "):
        _check_long_rows(table, grid, rows, reach, names)
        _check_short_rows(table, grid, rows, reach, columns)

    if len(names) > 1 and not names[0] and _all_differ(columns[0]):
        columns[0].role = "label"  # R's row names, or pandas' index
    strays = [column for column in columns[len(names) :] if names and column.is_numeric]
    for column in strays if len(strays) > 1 else []:
        column.role = "stray"
    blank = [column for column in columns if not column.name and (column.values == "").all()]
    table = replace(table, columns=columns)  # which names the nameless by their position
    table.columns = [column for column in columns if column not in blank]
    return table


def stacked(table: Table, grid: Grid, rows: Array, names: list[str]) -> Table:
    """Every cell as a row of its own."""
    cells = [[cell for cell in grid.row(row) if cell != ""] for row in rows]
    lines = np.repeat(table.lines, [*map(len, cells)])
    check_size("rows", len(lines))
    flat = np.array([cell for row in cells for cell in row], dtype=object)
    column = Column.of(names[0] if len(names) == 1 else "time", flat)
    notes = [*table.notes, "Every cell was read as a lifetime of its own."]
    return replace(table, columns=[column], lines=lines, notes=notes)


def _check_long_rows(table: Table, grid: Grid, rows: Array, reach: Array, names: list[str]) -> None:
    """A comma or a space inside a cell shifts the cells after it."""
    if names:  # a header that ends in commas has columns without names
        above = grid.widths[: rows[0]]
        width = max(len(names), int(above[np.flatnonzero(above)[-1]]))
    else:
        width = int(np.median(grid.widths[rows]))
    inside = "a comma, such as a decimal comma" if grid.separator == "," else "a space"
    table.refuse(
        reach > width,
        lambda i: (
            f"there are {reach[i]} cells for {counted(width, 'column')}. Give every column a name, "
            f"and put quotes around a cell that holds {inside}."
        ),
        STACK if len(names) < 2 and reach.max() > 2 else None,
    )


def _check_short_rows(
    table: Table, grid: Grid, rows: Array, reach: Array, columns: list[Column]
) -> None:
    if grid.separator == ",":
        if (short := grid.widths[rows] < len(columns)).any():
            lines = table.name_lines(table.lines[short])
            table.notes.append(f"The cells missing at the end of {lines} were read as empty.")
        return
    if reach.max() < len(columns):
        raise DataError(
            f"The header has {len(columns)} names ({listed(columns)}), but no row has as many "
            "cells. Put quotes around a name of several words, or write * in an empty cell."
        )
    # A missing word at the end is harmless: had a number been missing, the word would show it.
    last_number = max((j for j, column in enumerate(columns) if column.is_numeric), default=0)
    table.refuse(
        reach <= last_number,
        lambda i: (
            f"there are fewer cells than columns, in {quoted(' '.join(grid.row(rows[i])))}, and "
            "spaces do not show which is missing. Write * in an empty cell."
        ),
        None if any(column.name for column in columns) else STACK,
    )


def _all_differ(column: Column) -> bool:
    return len(column.values) == len(column.codes)


def _has_row_names(grid: Grid, rows: Array, names: list[str]) -> bool:
    """R's write.table and print give the column of row names no place in the header."""
    if not grid.separator or not names or not names[0] or (grid.widths[rows] <= len(names)).any():
        return False
    first = Column.of("", grid.column(0, rows))
    # '1,5', '2,3' and '3,8' may be decimals, so it takes more rows to convince.
    counts = first.is_running_number and len(rows) > (4 if grid.separator == "," else 1)
    words = not first.is_numeric and role_of(names[0]) != "label"
    return _all_differ(first) and (grid.row_names_marked or counts or words)

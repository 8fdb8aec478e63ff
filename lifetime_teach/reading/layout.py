"""Find the table among the cells: the title, the header, a row of units, the data, the footer."""

import re
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError
from .comments import leading_comments, record_comments
from .delimited import split
from .doubt import STACK, as_text, check_size, listed, quoted
from .options import Options
from .source import decode
from .table import Column, Table, frame_table
from .vocabulary import is_missing, is_unit, is_value, role_of
from .workbook import sheet_cells

_TOP_ROWS = 100  # among which the header is sought
_LONGEST_FOOTER = 10  # rows
_SPOILT_NUMBER = re.compile(r"=|\?+$|#[A-Z/0]{3}|(ca|about|approx)\.? \d")


def find_table(content: bytes | str | pd.DataFrame, options: Options) -> Table:
    """The named columns, before any is given a meaning."""
    if isinstance(content, pd.DataFrame):
        return frame_table(content, options.skip or [])
    grid, table = _grid(content, options)
    filled = grid != ""
    asked = table.rows_on(options.skip or [])
    empty = ~filled.any(axis=1)
    rows = np.flatnonzero(~empty & ~asked)
    if not rows.size:
        raise DataError("The table is empty. Give at least one lifetime.")
    reach = filled.shape[1] - filled[:, ::-1].argmax(axis=1)  # up to a row's last cell
    check_size("columns", reach[rows].max())
    names, units, rows = _take_header(table, grid, rows, options.header)
    remarks = _remarks(table, grid, rows, empty, len(names))
    table.leave_out(asked, "as asked")
    table.leave_out(rows[0] + np.flatnonzero(empty[rows[0] : rows[-1]]), "as empty")
    table.leave_out(rows[remarks], "as comment")
    table.title += "".join(f" {cell}" for cell in grid[rows[remarks][:_TOP_ROWS]].flat)
    rows = rows[~remarks]
    table.lines = table.lines[rows]
    if options.stack or (not names and (~empty).sum() == 1 and _is_list(_row(grid, rows[0]))):
        table.lines = np.repeat(table.lines, filled[rows].sum(axis=1))
        check_size("rows", len(table))
        cells = grid[rows][filled[rows]]
        table.set_columns([Column(names[0] if len(names) == 1 else "time", cells)])
        table.notes.append("Every cell was read as a lifetime of its own.")
    else:
        _set_columns(table, grid, rows, names, units, reach[rows])
    return table


def _grid(content: bytes | str, options: Options) -> tuple[Array, Table]:
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        grid, table = sheet_cells(content, options.sheet)
        comments = leading_comments(("\t".join(map(as_text, row)) for row in grid), options)
        record_comments(table, comments)
        grid[table.rows_on(list(comments))] = ""
    else:
        text, notes = decode(content, options.encoding) if type(content) is bytes else (content, [])
        grid, table = split(str(text), options)
        table.notes += notes
    # A spreadsheet that expects semicolons puts each whole line of a CSV file in one cell.
    only_column = list(grid[:_TOP_ROWS, 0]) if grid.shape[1] == 1 else []
    first = next((as_text(cell) for cell in only_column if cell != ""), "")
    if len(_roles(re.split("[,;\t]", first))) < 2 or options.separator == "none" or role_of(first):
        return grid, table
    grid, inner = split("\n".join(map(as_text, grid[:, 0])), options)
    inner.place = table.place
    inner.notes = table.notes + inner.notes
    inner.title = table.title + inner.title
    return grid, inner


def _row(grid: Array, index: int) -> list[Any]:
    """One row, without the empty cells at its end."""
    cells = grid[index]
    return cells[: np.flatnonzero(cells != "")[-1] + 1].tolist()


def _take_header(
    table: Table, grid: Array, rows: Array, header: int | None
) -> tuple[list[str], list[str], Array]:
    """The names and units of the columns, and the rows below them."""
    top = [_row(grid, row) for row in rows[:_TOP_ROWS]]
    found, data_above = _find_header(top)
    if isinstance(header, bool):
        found = 0 if header else None
    elif header is not None:
        if header not in table.lines[rows]:
            raise DataError(f"header={header!r}, but that {table.place} holds nothing.")
        found = int(np.searchsorted(table.lines[rows], header))
    elif data_above:
        lines = table.name_lines(rows[data_above])
        table.assume(f"the numbers above the header, in {lines}, are not data.", warn=True)
    if found is None:
        table.notes.append("There is no header, so the columns are called C1, C2 and so on.")
        return [], [], rows
    title = " / ".join(" ".join(map(as_text, cells)).strip() for cells in top[:found])
    table.title = f"{table.title} / {title}"
    above = f"; above it, not read as data: {quoted(title)}" if found else ""
    table.notes.append(f"The header is {table.name_lines(rows[[found]])}{above}.")
    names = [as_text(cell).lstrip("# ") for cell in _row(grid, rows[found])]
    units: list[str] = []
    rows = rows[found + 1 :]
    if rows.size and _is_units(_row(grid, rows[0])):
        table.notes.append(f"The units are in {table.name_lines(rows[:1])}.")
        units = [as_text(cell).strip("()[]{}") for cell in _row(grid, rows[0])]
        rows = rows[1:]
    if not rows.size:
        raise DataError(f"There are no rows of data under {listed([*map(quoted, names)])}.")
    return names, units, rows


def _find_header(top: list[list[Any]]) -> tuple[int | None, list[int]]:
    """The header's index, and the rows above it that look like data.

    A header has words where the rows below it have numbers. Its other words prove little, since
    'left', 'failed' and 'y' are names of columns and cells as well.
    """
    body = [cells for cells in top if any(map(is_value, cells))]
    below = list(zip_longest(*body[len(body) // 2 :], fillvalue=""))
    numeric = [sum(map(is_value, cells)) > sum(map(_is_word, cells)) for cells in below]
    in_units = any(is_value(c) and str(c)[-1].isalpha() for cells in below for c in cells)
    data: list[int] = []
    ranks = {}
    for i, cells in enumerate(top):
        filled = [cell for cell in cells if cell != ""]
        over = [cell for cell, yes in zip(cells, numeric, strict=False) if yes and cell != ""]
        # '100 hours' is a name above plain numbers, but a cell among others of its kind.
        names = [c for c in over if not (is_value(c) and in_units)]
        names_time = bool({"time", "likely time", "start"} & {*_roles(names)})
        all_names = all(_is_word(c) and not _SPOILT_NUMBER.match(c) for c in over or filled)
        if (names_time and len(_roles(cells)) > 1) or (all_names and not data):
            is_units = i > 0 and _is_units(cells) and bool(_roles(top[i - 1]))
            is_wide = len(filled) >= min(len(below) - 1, 2)
            recurs = any(c != "" and c in column for c, column in zip(cells, below, strict=False))
            # The first merit in which two rows differ decides between them.
            merits = not is_units, is_wide, names_time, not data, not recurs, cells not in body
            ranks[i] = (*merits, len(_roles(cells)), len(filled), i)
        elif over and not any(map(_is_word, over)) and len(cells) >= min(2, len(body[-1])):
            is_detail = _is_word(filled[0]) and not any(map(_is_word, body[-1]))  # as in 'Rig, 3'
            data += [] if is_detail else [i]
    best = max(ranks, key=ranks.__getitem__, default=None)
    return best, [i for i in data if i < (best or 0)]


def _roles(cells: list[Any]) -> list[str]:
    return [role for cell in cells if (role := role_of(as_text(cell)))]


def _is_word(cell: Any) -> bool:
    """Text that stands for no number. '3 pumps' is such text, but '3 days' is not."""
    counts_things = re.search(r"\d [^\W\d]{3}", str(cell)) and not is_unit(cell.split(" ", 1)[-1])
    return not is_missing(cell) and (bool(counts_things) or not is_value(cell))


def _is_units(cells: list[Any]) -> bool:
    numbers = [cell for cell in cells if is_value(cell) and cell not in ("1/0", "0/1")]
    return not numbers and (any(map(is_unit, cells)) or set(cells) <= {"-", "–", ""})


def _is_list(cells: list[Any]) -> bool:
    """Whether a lone row is too long to be a time, a flag and a count."""
    return all(map(is_value, cells)) and len(cells) > (3 if {0, 1, "0", "1"} & {*cells} else 2)


def _remarks(table: Table, grid: Array, rows: Array, empty: Array, width: int) -> Array:
    """Lines that begin with '# ', and text set apart below the table. Neither holds a value."""
    remarks = Column("", grid[:, 0]).map(lambda cell: str(cell).startswith("# "))[rows]
    if table.separator != " ":
        remarks[remarks] = [not any(map(is_value, _row(grid, row))) for row in rows[remarks]]
    gaps = np.flatnonzero(empty[rows[1:] - 1]) + 1
    if width > 1 and gaps.size and len(rows) - gaps[-1] <= _LONGEST_FOOTER:
        footer = [cell for row in rows[gaps[-1] :] for cell in _row(grid, row) if cell != ""]
        remarks[gaps[-1] :] |= not any(is_value(cell) or is_missing(cell) for cell in footer)
    return remarks & ~remarks.all()


def _set_columns(
    table: Table, grid: Array, rows: Array, names: list[str], units: list[str], reach: Array
) -> None:
    """Line up the cells under the header's names. `names` is empty without a header."""
    width = max(int(reach.max()), len(names))
    check_size("cells", width * len(rows))
    # A slice shares the grid's memory, where a list of rows would copy it.
    cells = grid[rows[0] : rows[-1] + 1] if np.ptp(rows) < len(rows) else grid[rows]
    if width == len(names) + 1 and _has_row_names(table, rows, Column("", cells[:, 0]), names):
        names, units = ["", *names], ["", *units]
    columns = [Column(names[j] if j < len(names) else "", cells[:, j]) for j in range(width)]
    for column, unit in zip(columns, units, strict=False):
        column.unit = column.unit or ("" if is_missing(unit) else unit)
    if len(names) > 1 and not names[0] and columns[0].all_differ:
        columns[0].role = "label"  # R's row names, or pandas' index
    strays = [column for column in columns[len(names) :] if names and column.is_numeric]
    for column in strays if len(strays) > 1 else []:
        column.role = "stray"
    table.set_columns(columns)
    _check_widths(table, rows, names, columns, reach)


def _check_widths(
    table: Table, rows: Array, names: list[str], columns: list[Column], reach: Array
) -> None:
    """A comma or a space inside a cell, or a missing cell, shifts the cells after it."""
    if table.widths is None or table.separator not in (",", " "):
        return
    width = len(columns)
    widths = table.widths[rows]
    usual = max(len(names), table.widths[rows[0] - 1]) if names else int(np.median(widths))
    problem = f"there are more than {usual} cells. Give every column a name, and put quotes "
    problem += "around a cell that holds a space or a comma, such as a decimal comma."
    as_list = STACK if len(names) < 2 else None
    table.refuse(reach > usual, None, problem, as_list, skip=True)
    if table.separator == " ":
        # A missing word at the end is harmless: had a number been missing, the word would show it.
        needed = max((j + 1 for j, column in enumerate(columns) if column.is_numeric), default=1)
        problem = "there are fewer cells than columns, and spaces do not show which is missing. "
        problem += "Write * in an empty cell, and put quotes around a name of several words."
        table.refuse((reach < needed) | (reach.max() < width), None, problem, as_list)
    elif (widths < width).any():
        table.assume(f"the last cells of {table.name_lines(widths < width)} are empty.")


def _has_row_names(table: Table, rows: Array, first: Column, names: list[str]) -> bool:
    """R's write.table and print give the column of row names no place in the header."""
    if table.widths is None or not names or not names[0]:
        return False
    # '1,5', '2,3' and '3,8' may be decimals, so it takes more rows to convince.
    counts = first.is_running_number and len(rows) > (4 if table.separator == "," else 1)
    words = not first.is_numeric and role_of(names[0]) != "label"
    all_longer = bool((table.widths[rows] > len(names)).all())
    return all_longer and first.all_differ and (table.row_names_marked or counts or words)

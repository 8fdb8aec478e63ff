"""The two halves of reading: find the table, then interpret it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from .assemble import Assembly
from .delimited import split
from .doubt import Doubt, as_text
from .grid import Grid
from .layout import grid_table
from .options import Options
from .source import decode
from .table import Table, frame_table
from .vocabulary import role_of
from .workbook import is_workbook, sheet_cells


def find_table(content: bytes | str | pd.DataFrame, options: Options) -> Table:
    """The named columns, before any is given a meaning."""
    with _keeping_earlier_answers(options):
        return _find_table(content, options)


def interpret(table: Table, name: str, options: Options) -> Lifetimes | Groups:
    with _keeping_earlier_answers(options):
        return Assembly(table, options).result(name)


@contextmanager
def _keeping_earlier_answers(options: Options) -> Iterator[None]:
    """A choice replaces an argument, so it must hold what was already left out."""
    try:
        yield
    except Doubt as doubt:
        for arguments in doubt.choices.values():
            for listing in arguments.keys() & {"skip", "ignore"}:
                arguments[listing] = [*(getattr(options, listing) or []), *arguments[listing]]
        raise


def _find_table(content: bytes | str | pd.DataFrame, options: Options) -> Table:
    if isinstance(content, pd.DataFrame):
        return frame_table(content, options.skip or [])
    if isinstance(content, bytes) and is_workbook(content):
        grid = sheet_cells(content, options.sheet)
    else:
        text, notes = (
            (content, []) if isinstance(content, str) else decode(content, options.encoding)
        )
        grid = split(text, options.separator, options.decimal)
        grid.notes += notes
    return grid_table(_unpacked(grid, options), options)


def _unpacked(grid: Grid, options: Options) -> Grid:
    """A spreadsheet that expects semicolons puts each whole line of a CSV file in one cell."""
    first = re.split("[,;\t]", as_text(grid.cells[0]))
    if not len(grid) or grid.widths.max() > 1 or sum(bool(role_of(name)) for name in first) < 2:
        return grid
    if options.separator == "none" or role_of(as_text(grid.cells[0])):
        return grid
    lines = (as_text(cell) for row in range(len(grid)) for cell in grid.row(row) or [""])
    inner = split("\n".join(lines), options.separator, options.decimal)
    inner.place, inner.notes = grid.place, grid.notes + inner.notes
    return inner

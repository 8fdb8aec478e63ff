"""Get the cells of one sheet of an Excel workbook. pandas reads it; we choose and guard."""

import io
import re
import warnings
import zipfile

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError
from .doubt import LIMITS, Doubt, check_name, check_size, listed, quoted
from .source import SAVE_AS
from .table import Table, plain_cell
from .vocabulary import is_value

_EXCEL_ROWS = 1_048_576
# A formula followed by its value, or one that gave text. Only spreadsheets work them out.
_SAVED_VALUE = re.compile(rb'f>\s*<(\w+:)?v>[^<]|t="str"[^<]*<(\w+:)?f')
_ROW = re.compile(rb'row r="(\d+)"')
_FILLED_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^<>/]*>')


def sheet_cells(content: bytes, sheet: str | None) -> tuple[Array, Table]:
    """The cells by row and column, and a table that has its row numbers and notes."""
    try:
        # openpyxl warns of styles and extensions that it drops; values are not affected.
        with warnings.catch_warnings(action="ignore"):
            # Where no values were saved, show the formulas, so that they cannot pass for empty.
            settings = {"data_only": _check_archive(content)}
            book = pd.ExcelFile(io.BytesIO(content), engine="openpyxl", engine_kwargs=settings)
            name = _choose(book, sheet)
            cells = _cells(book, name)
    except (DataError, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, XML or openpyxl
        raise DataError(f"The workbook is damaged or incomplete. {SAVE_AS}") from error
    others = [quoted(other) for other in book.sheet_names if other != name]
    note = f"Sheet {quoted(name)}" + (f"; not read: {listed(others)}." if others else ".")
    table = Table(np.arange(1, len(cells) + 1), "row", notes=[note])
    return np.frompyfunc(plain_cell, 1, 1)(cells.to_numpy()), table


def _cells(book: pd.ExcelFile, name: str, rows: int | None = None) -> pd.DataFrame:
    cells = pd.read_excel(book, name, header=None, dtype=object, na_filter=False, nrows=rows)
    return cells.mask(cells.isna(), "#N/A")  # pandas gives NaN for each of Excel's errors


def _check_archive(content: bytes) -> bool:
    """Refuse what would unpack past the limits. Return whether formulas have saved values."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that a member declares.
        size, parts = sum(part.file_size for part in archive.infolist()), archive.namelist()
        check_size("bytes", size, "Unpacked, the file")
        if not any(re.search(r"book\w*\.xml$", part) for part in parts):
            raise DataError(f"The file is an archive or a document, but not .xlsx. {SAVE_AS}")
        sheets = [archive.read(part) for part in parts if "worksheets/" in part]
    for xml in sheets:
        _check_span(xml)
    return any(_SAVED_VALUE.search(xml) for xml in sheets)


def _check_span(xml: bytes) -> None:
    """pandas fills the gaps, so a few cells far apart could span billions of empty ones."""
    from openpyxl.utils import column_index_from_string  # slow to import, and seldom needed

    rows = columns = 0
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        columns = max(columns, column_index_from_string(cell[1].decode()))
    last_row = max((int(row[1]) for row in _ROW.finditer(xml)), default=0)
    if last_row > _EXCEL_ROWS or rows * columns > LIMITS["cells"]:
        raise DataError(
            f"A sheet spans more than {_EXCEL_ROWS:,} rows or {LIMITS['cells']:,} cells, which is "
            "the limit. Copy the table itself to a new workbook, or save it as .csv."
        )


def _choose(book: pd.ExcelFile, wanted: str | None) -> str:
    names = [str(name) for name in book.sheet_names]
    if wanted is not None:
        same = [name for name in names if name.casefold().strip() == str(wanted).casefold().strip()]
        return same[0] if same else check_name("sheet", wanted, names)
    shown = [name for name in names if book.book[name].sheet_state == "visible"] or names
    if len(shown) > 1:
        shown = [n for n in shown if _cells(book, n, 200).map(is_value).any(axis=None)] or shown
    if len(shown) > 1:
        raise Doubt(
            f"The sheets {listed([*map(quoted, shown)], most=30)} could each hold the data.",
            {f"read the sheet {quoted(name)}": {"sheet": name} for name in shown},
        )
    return shown[0]

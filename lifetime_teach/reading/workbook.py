"""Get the cells of one sheet of an Excel workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..errors import DataError, check_choice
from .doubt import Doubt, listed, quoted
from .grid import Grid
from .limits import LIMITS, check_size
from .source import SAVE_AS
from .vocabulary import is_value

_EXCEL_ROWS = 1_048_576
# The end of a formula with no value after it. Programs other than spreadsheets save them so.
_NO_VALUE = re.compile(rb"(?:f>|<(?:\w+:)?f [^<>]*/>)\s*(?:<(?:\w+:)?v\s*(?:/>|></)|</(?:\w+:)?c>)")


def is_workbook(content: bytes | str) -> bool:
    return isinstance(content, bytes) and content.startswith(b"PK\x03\x04")


def sheet_cells(content: bytes, sheet: str | None) -> Grid:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; values are not affected.
            warnings.simplefilter("ignore")
            return _sheet_cells(content, sheet)
    except (DataError, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, XML or openpyxl
        raise DataError(f"The workbook is damaged or incomplete. {SAVE_AS}") from error


def _sheet_cells(content: bytes, wanted: str | None) -> Grid:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that a member declares.
        check_size(
            "bytes", sum(part.file_size for part in archive.infolist()), "Unpacked, the file"
        )
        parts = archive.namelist()
        if "[Content_Types].xml" not in parts or not any(
            re.search(r"book\w*\.xml$", p) for p in parts
        ):
            raise DataError(f"The file is an archive or a document, but not .xlsx. {SAVE_AS}")
        unsaved = any(_lacks_values(archive.read(p)) for p in parts if "worksheets/" in p)
    sheets = _sheets(content, values=True)
    name = _choose(sheets, wanted)
    if unsaved:
        rows = _with_formulas(sheets[name], _sheets(content, values=False)[name])
    else:
        rows = sheets[name].iter_rows(values_only=True)
    grid = Grid(_numbered(rows), "row")
    others = [quoted(other) for other in sheets if other != name]
    grid.notes.append(
        f"Sheet {quoted(name)}" + (f"; not read: {listed(others)}." if others else ".")
    )
    return grid


def _lacks_values(xml: bytes) -> bool:
    return (b"<f" in xml or b":f" in xml) and bool(_NO_VALUE.search(xml))


def _sheets(content: bytes, values: bool) -> dict[str, Any]:
    import openpyxl  # slow to import, and seldom needed

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    return {sheet.title: sheet for sheet in book.worksheets}


def _choose(sheets: dict[str, Any], wanted: str | None) -> str:
    if wanted is not None:
        same = [
            name for name in sheets if name.casefold().strip() == str(wanted).casefold().strip()
        ]
        try:
            return same[0] if same else check_choice("sheet", wanted, sheets)
        except ValueError as error:
            raise DataError(str(error)) from None
    shown = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"] or [*sheets]
    if len(shown) > 1:
        shown = [name for name in shown if _has_numbers(sheets[name])] or shown
    if len(shown) > 1:
        raise Doubt(
            f"The workbook has {len(shown)} sheets that could hold the data.",
            {f"read the sheet {quoted(name)}": {"sheet": name} for name in shown},
        )
    return shown[0]


def _has_numbers(sheet: Any) -> bool:
    top = islice(sheet.iter_rows(values_only=True), 200)
    return any(cell is not None and is_value(cell) for row in top for cell in row)


def _with_formulas(values: Any, formulas: Any) -> Iterator[tuple[Any, ...]]:
    """Put a formula's text where its value was not saved, so that it cannot pass for empty."""
    for cells, written in zip(
        values.iter_rows(), formulas.iter_rows(values_only=True), strict=True
    ):
        yield tuple(
            f"={str(formula).lstrip('=')}"
            if formula is not None and cell.value is None and cell.data_type != "str"
            else cell.value
            for cell, formula in zip(cells, written, strict=True)
        )


def _numbered(rows: Iterator[tuple[Any, ...]]) -> Iterator[tuple[int, list[Any]]]:
    widest, spanned = LIMITS["columns"], 0
    for number, row in enumerate(rows, start=1):
        # openpyxl fills the gaps, so a few cells far apart can span billions of empty ones.
        spanned += len(row)
        if number > _EXCEL_ROWS or spanned > 2 * LIMITS["cells"]:
            raise DataError(
                f"The sheet spans more than {_EXCEL_ROWS:,} rows or {2 * LIMITS['cells']:,} cells, "
                "which is the limit. Copy the table itself to a new workbook, or save it as .csv."
            )
        if len(row) > widest:
            if row[widest:].count(None) < len(row) - widest:
                check_size("columns", len(row), "The sheet")
            row = row[:widest]
        cells = [plain_cell(cell) for cell in row]
        while cells and cells[-1] == "":
            cells.pop()
        yield number, cells


def plain_cell(cell: Any) -> Any:
    """A number as a float, and anything else as the text that a CSV file would hold."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, int | float):
        return float(cell)
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(abs(cell.total_seconds()), 60)
        sign = "-" * (cell.total_seconds() < 0)
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(
            ".000000"
        )
    return "" if cell is None else str(cell).removesuffix(" 00:00:00")

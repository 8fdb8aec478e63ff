"""Reading and writing tables of text, in which 007 is not 7."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ...reading.saving import as_safe_text
from ...reading.source import SAVE_AS, decode, load
from ..files import write_whole

Rows = list[tuple[int, list[str]]]  # each with its number in the file

_NUMBERS = re.compile(r"-[\d.]+(e[-+]\d+)?(, -?[\d.]+(e[-+]\d+)?)*")


def read_table(path: Path) -> tuple[Rows, list[str]]:
    """The rows of a text, CSV or xlsx file that are not empty, all of one length, and notes."""
    content, _ = load(path)
    assert isinstance(content, bytes)
    notes = []
    if content.startswith(b"PK\x03\x04"):
        table = _workbook_rows(path)
    else:
        text, assumed = decode(content, None)
        table = _text_rows(path, text.removeprefix("\ufeff"))
        if assumed:
            notes.append("The list is not UTF-8. If letters look wrong, save it as CSV UTF-8.")
    width = max(map(len, table), default=0)
    padded = ([cell.strip() for cell in row] + [""] * (width - len(row)) for row in table)
    return [(number, row) for number, row in enumerate(padded, start=1) if any(row)], notes


def write_table(path: Path, rows: Iterable[Sequence[str]], *, quoted: bool = False) -> None:
    """Write a CSV file that Excel reads as UTF-8, and in which it finds no formula."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL)
    writer.writerows(map(as_text, row) for row in rows)
    write_whole(path, text.getvalue().encode("utf-8-sig", errors="replace"))


def as_text(cell: str) -> str:
    """The cell with an apostrophe wherever a spreadsheet would see the start of a formula."""
    if _NUMBERS.fullmatch(cell):
        return cell
    # Where Excel separates by semicolons, each of those starts a cell too.
    return ";".join(map(as_safe_text, cell.split(";")))


def _text_rows(path: Path, text: str) -> list[list[str]]:
    if "\0" in text or text.lstrip().startswith(("%PDF", "<", "{")):
        raise ValueError(f"{path} is not a table of text. {SAVE_AS}")
    text = re.sub(r"\Asep=.", "", text)  # A first line that only Excel reads.
    # The separator is on the most lines. Names like "Berg, Ola" put commas in any list.
    separator = max("\t;,", key=lambda mark: sum(mark in line for line in text.splitlines()))
    try:
        lines = io.StringIO(text, newline=None)
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise ValueError(f"{path} cannot be read as CSV ({error}). Check its quotes.") from None


def _workbook_rows(path: Path) -> list[list[str]]:
    import openpyxl

    try:
        with path.open("rb") as file:
            sheet = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets[0]
            return [[_as_shown(cell) for cell in row] for row in sheet.iter_rows()]
    except (zipfile.BadZipFile, KeyError, OSError):
        raise ValueError(f"{path} is not a text or xlsx file. Save the list as CSV.") from None


def _as_shown(cell: Any) -> str:
    """A whole number keeps the leading zeros that a format like 000000 gives it."""
    if isinstance(cell.value, int | float) and cell.value == int(cell.value):
        width = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
        return str(int(cell.value)).zfill(width)
    return "" if cell.value is None else str(cell.value)

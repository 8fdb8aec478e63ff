"""Reading the students' IDs from a class list. An ID is text: 007 is not 7."""

import csv
import io
import re
import zipfile
from pathlib import Path
from typing import Any

from ...reading.source import decode, load
from .students import folder_name, simplified

# Headings of an ID column, without spaces or punctuation: IDs, or else e-mails, or else names.
_HEADINGS = (
    r"(student|sis)?(user|login)?(id|identifier|idnumber|idno)|(user|login)(name)?|brukernavn"
    r"|(student|candidate|kandidat|roll|registration|reg|matriculation|matric)(number|nummer|no|nr)"
    r"|roll|matrikelnummer",
    r"e?mail(address)?|epost(adresse)?",
    r"students?|(student|full)?names?|navn",
)
_ROWS_SEARCHED = 20  # for the headings, which may stand under a title

Rows = list[tuple[int, list[str]]]


def read_class_list(path: Path, column: str | None = None) -> tuple[list[str], list[str]]:
    """The IDs in a text, CSV or xlsx file, and notes on how it was understood.

    `column` is a heading, or a number from 1. It is needed only where there is doubt.
    """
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
    numbered = ((n, [cell.strip() for cell in row]) for n, row in enumerate(table, start=1))
    rows = [(number, row) for number, row in numbered if any(row)]
    index, heading, rows = _id_column(path, rows, column)
    if heading and rows:
        notes.append(f"The IDs are taken from the column {heading!r}, from row {rows[0][0]} on.")
    seen: dict[str, tuple[int, str]] = {}
    for number, row in rows:
        student = row[index] if index < len(row) else ""
        if not student:
            notes.append(f"Row {number} has no ID, and is left out.")
            continue
        try:
            first_row, first = seen.setdefault(_checked(student), (number, student))
        except ValueError as error:
            raise ValueError(f"{path}, row {number}: {error}") from None
        if _punctuation(first) != _punctuation(student):
            raise ValueError(
                f"{path}: {first!r} in row {first_row} and {student!r} in row {number} would "
                "share a folder and data. Change one of them."
            )
        if first_row != number:
            notes.append(f"Row {number} repeats the ID {first!r} of row {first_row}: one student.")
    if not seen:
        raise ValueError(f"{path} has no IDs. Give one student to a row.")
    return [student for _, student in seen.values()], notes


def _checked(student: str) -> str:
    if re.fullmatch(r"\d[.,]\d+E\+\d+", student, re.IGNORECASE):
        raise ValueError(
            f"a spreadsheet has rounded the ID to {student}. Export the list again, as text."
        )
    return folder_name(student)


def _punctuation(student: str) -> list[str]:
    return re.findall(r"[ -/:-@\[-`{-~]", student)


def _id_column(path: Path, rows: Rows, column: str | None) -> tuple[int, str, Rows]:
    """The column's index, its heading if it has one, and the rows under that."""
    used = sorted({i for _, row in rows for i, cell in enumerate(row) if cell}) or [0]
    number = int(column) if column and column.isdecimal() else None
    if number is not None and number - 1 not in used:
        raise ValueError(f"{path} has nothing in column {number}. Columns count from 1.")
    for pattern in [re.escape(_bare(column))] if column and number is None else _HEADINGS:
        for position, (_, row) in enumerate(rows[:_ROWS_SEARCHED]):
            found = [i for i, cell in enumerate(row) if re.fullmatch(pattern, _bare(cell))]
            if found and number is not None:
                found = [min(number, len(row)) - 1]
            if len(found) > 1:
                names = " or ".join(repr(row[i]) for i in found)
                raise ValueError(f"{path}: the IDs could be in {names}. Choose with --column.")
            if found:
                return found[0], row[found[0]], rows[position + 1 :]
    if number is not None or (len(used) == 1 and not column):
        return used[0] if number is None else number - 1, "", rows
    first = ", ".join(rows[0][1]) if rows else ""
    raise ValueError(
        f"{path}: no column is headed {column or 'ID'!r}. Give its heading with --column, or its "
        f"number if there are no headings. The first row is: {first}"
    )


def _bare(heading: str) -> str:
    return re.sub(r"[_.@-]", "", simplified(heading))


def _text_rows(path: Path, text: str) -> list[list[str]]:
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

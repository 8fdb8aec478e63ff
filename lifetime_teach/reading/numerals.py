"""Read columns of numbers, however decimals and thousands are marked."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from .dates import is_date
from .doubt import Doubt, as_text, quoted
from .table import Column, Table, is_missing
from .vocabulary import UNITS

_DECIMAL_NAMES = {".": "point", ",": "comma"}
_SPACES = " \xa0\u202f\u2009'’"
# A sign of censoring, the digits, then a unit or another sign of censoring.
_CELL = re.compile(
    r"([<>≤≥]=?)? ?([-+]?[\d.,][\d.," + _SPACES + r"]*?(?:[eE][-+]?\d+)?)\s?([^\W\d]*) ?([+*]?)"
)
_SPELLINGS = {
    point: re.compile(
        rf"[-+]?(?=[{point}]?\d)(\d*|[1-9]\d{{0,2}}([{other}{_SPACES}])\d{{3}}(\2\d{{3}})*)"
        rf"([{point}]\d*)?([eE][-+]?\d+)?"
    )
    for point, other in (".,", ",.")
}
_TO_PYTHON = {
    point: str.maketrans({point: "."} | dict.fromkeys(other + _SPACES))
    for point, other in (".,", ",.")
}
_INFINITE = {"inf": np.inf, "infinity": np.inf, "∞": np.inf, "-inf": -np.inf, "-∞": -np.inf}


@dataclass
class Numerals:
    """A column's different cells, read with a decimal point and with a decimal comma."""

    column: Column
    readings: dict[str, Array]  # NaN where a cell is missing, or cannot be read that way
    missing: Array
    marks: Array  # '+' for right-censored, '<' for left-censored, '*' or ''
    units: set[str]

    @classmethod
    def of(cls, column: Column) -> "Numerals":
        size = len(column.values)
        readings = {mark: np.full(size, np.nan) for mark in ".,"}
        numerals = cls(column, readings, np.zeros(size, dtype=bool), np.full(size, ""), set())
        is_text = np.array([isinstance(cell, str) for cell in column.values])
        for numbers in readings.values():
            numbers[~is_text] = column.values[~is_text]
        rest = np.flatnonzero(is_text)
        for mark in ".,":
            rest = numerals._read_plain(rest, mark)
        for i in rest:
            readings["."][i], readings[","][i], numerals.marks[i], unit = _parse(column.values[i])
            numerals.missing[i] = is_missing(column.values[i])
            numerals.units |= {unit} - {""}
        return numerals

    def _read_plain(self, cells: Array, mark: str) -> Array:
        """Read at once, as `_parse` would, the cells like 12, 12.5 and 12.5+. Return the rest."""
        text = self.column.values[cells].astype("T")
        bare = np.strings.rstrip(text, "+")
        length = np.strings.str_len(bare)
        pluses = np.strings.str_len(text) - length
        plain = np.strings.isdecimal(np.strings.replace(bare, mark, "", 1)) & (pluses < 2)
        done, bare, length = cells[plain], bare[plain], length[plain]
        numbers = np.strings.replace(bare, mark, ".").astype(float)
        position = np.strings.find(bare, mark)
        thousands = (
            (length - position == 4) & (length <= 7) & (numbers >= 10.0 ** (length.clip(5, 7) - 5))
        )
        self.readings[mark][done] = numbers
        self.readings["," if mark == "." else "."][done] = np.select(
            [position < 0, thousands], [numbers, np.round(1000 * numbers.clip(0, 1000))], np.nan
        )
        self.marks[done[pluses[plain] == 1]] = "+"
        return cells[~plain]

    def only(self, decimal: str) -> Array:
        """The cells that are numbers with this decimal mark and not with the other."""
        other = self.readings["," if decimal == "." else "."]
        return ~np.isnan(self.readings[decimal]) & np.isnan(other)

    def two_ways(self) -> Array:
        point, comma = self.readings.values()
        return (point != comma) & ~np.isnan(point) & ~np.isnan(comma)

    def values(self, table: Table, decimal: str) -> Array:
        """A number for each row, NaN where it is missing. '' takes each cell's only reading."""
        numbers = self.readings[decimal] if decimal else np.fmax(*self.readings.values())
        column = self.column
        table.refuse(
            (np.isnan(numbers) & ~self.missing)[column.codes],
            lambda i: f"{column.at(i)}, {_cure(column.cell(i), decimal)}",
        )
        return numbers[column.codes]


def _parse(cell: str) -> tuple[float, float, str, str]:
    cell = cell.replace("−", "-")
    if (infinite := _INFINITE.get(cell.casefold().lstrip("+"))) is not None:
        return infinite, infinite, "", ""
    match = _CELL.fullmatch(cell) if len(cell) < 100 else None
    if not match or (match[3] and match[3] not in UNITS) or (match[1] and match[4]):
        return np.nan, np.nan, "", ""
    before, digits, unit, after = match.groups("")
    point, comma = (
        float(digits.translate(_TO_PYTHON[mark])) if spelling.fullmatch(digits) else np.nan
        for mark, spelling in _SPELLINGS.items()
    )
    return point, comma, after or {"": "", ">": "+", "≥": "+"}.get(before[:1], "<"), unit


def _cure(cell: Any, decimal: str) -> str:
    if cell.startswith("="):
        return "a formula with no saved value. Open the file in a spreadsheet and save it again."
    if cell.startswith("#"):
        return "an error from a spreadsheet. Mend the formula, or type the number."
    if is_date(cell):
        return (
            "a date or a time of day among numbers. A spreadsheet may have made it from a number "
            "such as 1.5: type the number again."
        )
    if decimal and not np.isnan(_parse(cell)[:2]).all():
        return f"which is not a number with a decimal {_DECIMAL_NAMES[decimal]}. Correct it."
    return "which is not a number. Write the number alone, such as 1.5."


def find_decimal(table: Table, columns: list[Numerals]) -> tuple[str, list[str]]:
    """The decimal mark that the cells themselves prove, or '' if no cell needs it; and notes."""
    proven = [mark for mark in ".," if any(numerals.only(mark).any() for numerals in columns)]
    unclear = [numerals for numerals in columns if numerals.two_ways().any()]
    if not unclear:
        names = " and ".join(f"a {_DECIMAL_NAMES[mark]}" for mark in proven)
        return "", [f"Decimals are marked by {names}."] if "," in proven else []

    cells = [cell for numerals in unclear for cell in numerals.column.values[numerals.two_ways()]]
    if proven == ["."] and not any("," in cell for cell in cells):
        return ".", []
    if not proven and all(_points_are_decimal(numerals, table.separator) for numerals in unclear):
        proven = ["."]
    column = unclear[0].column
    row = int(unclear[0].two_ways()[column.codes].argmax())
    says = {
        mark: f"{quoted(column.cell(row))} is {as_text(numbers[column.codes[row]])}"
        for mark, numbers in unclear[0].readings.items()
    }
    if len(proven) == 1:
        mark = proven[0]
        return mark, [f"Decimals are marked by a {_DECIMAL_NAMES[mark]}: {says[mark]}."]
    raise Doubt(
        f"{table.locate(row)}: {column.at(row)}. The mark could be a decimal mark or stand "
        "between thousands.",
        {words: {"decimal": mark} for mark, words in says.items()},
        row,
    )


def _points_are_decimal(numerals: Numerals, separator: str) -> bool:
    """Whether cells like 1.234 have no sign of being thousands.

    Software writes decimals with no trailing zeros, or with the same number of digits in every
    cell. So 950 beside 1.200 suggests thousands, as does 6.700 in every row, or semicolons.
    """
    cells = [cell.rstrip("+*") for cell in numerals.column.values[numerals.two_ways()]]
    if separator == ";" or any("," in cell for cell in cells):
        return False
    point, comma = numerals.readings.values()
    whole, smallest = point[point == comma], point[numerals.two_ways()].min()
    zeros = [cell.endswith("0") for cell in cells]
    # A file parted by commas comes from where the decimal mark is a point.
    far_larger = separator != "," and whole.max(initial=0) > 10 * smallest
    return not (far_larger or (whole.any() and any(zeros)) or (all(zeros) and len(zeros) > 2))

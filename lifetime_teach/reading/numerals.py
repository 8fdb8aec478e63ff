"""Read columns of numbers, however decimals and thousands are marked."""

import re
from typing import Any

import numpy as np

from ..arrays import Array
from .dates import is_date
from .doubt import as_text, quoted
from .table import TOP, Column, Table
from .vocabulary import UNITS, is_missing

_DECIMAL_NAMES = {".": "point", ",": "comma"}
_SPACES = " \xa0\u202f\u2009'’"
_PLAIN_DECIMAL = re.compile(r"\d+([.,])(?:\d\d?|\d{4,})")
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


class Numerals:
    """A column read with a decimal point and with a decimal comma: NaN where it cannot be.

    `marks` holds b'+' for right-censored, b'<' for left-censored, b'*', or b'?' for missing.
    """

    def __init__(self, column: Column) -> None:
        self.column = column
        self.units: set[str] = set()
        read = column.map(self._parse, [(".", float), (",", float), ("mark", "S1")])
        self.readings = {mark: read[mark] for mark in ".,"}
        self.marks = read["mark"].copy()
        point, comma = ~np.isnan(read["."]), ~np.isnan(read[","])
        self.proves = {".": (point & ~comma).any(), ",": (comma & ~point).any()}
        self.two_ways = np.flatnonzero(point & comma & (read["."] != read[","]))[:TOP]

    def _parse(self, cell: Any) -> tuple[float, float, str]:
        if not isinstance(cell, str) or cell.isdecimal():
            return float(cell), float(cell), ""
        if plain := _PLAIN_DECIMAL.fullmatch(cell):  # most cells, so worth a shortcut
            number = float(cell.replace(",", "."))
            return (number, np.nan, "") if plain[1] == "." else (np.nan, number, "")
        cell = cell.replace("−", "-")
        if (infinite := _INFINITE.get(cell.casefold().lstrip("+"))) is not None:
            return infinite, infinite, ""
        match = _CELL.fullmatch(cell) if len(cell) < 100 else None
        if not match or (match[3] and match[3] not in UNITS) or (match[1] and match[4]):
            return np.nan, np.nan, "?" if is_missing(cell) else ""
        before, digits, unit, after = match.groups("")
        self.units |= {unit} - {""}
        point, comma = (
            float(digits.translate(_TO_PYTHON[mark])) if spelling.fullmatch(digits) else np.nan
            for mark, spelling in _SPELLINGS.items()
        )
        sign = after or {"": "", ">": "+", "≥": "+"}.get(before[:1], "<")
        return point, comma, "?" if is_missing(cell) else sign

    def values(self, table: Table, decimal: str) -> Array:
        """A number for each row, NaN where it is missing. '' takes each cell's only reading."""
        numbers = self.readings[decimal].copy() if decimal else np.fmax(*self.readings.values())
        if (faulty := np.isnan(numbers) & (self.marks != b"?")).any():
            table.refuse(faulty, self.column, self._advice(faulty.argmax(), decimal), skip=True)
        return numbers

    def _advice(self, row: Any, decimal: str) -> str:
        cell = self.column.cells[row]
        if cell.startswith("="):
            return "The formula has no saved value. Open the file in a spreadsheet, and save it."
        if cell.startswith("#"):
            return "That is an error from a spreadsheet. Correct the formula, or type the number."
        if is_date(cell):
            return "A spreadsheet may have turned a number such as 1.5 into this date. Correct it."
        if re.fullmatch(r"[\d.,]+ ?[-–] ?[\d.,]+", cell):
            return "That is not a number. Write an interval in two columns, called start and end."
        if not np.isnan([numbers[row] for numbers in self.readings.values()]).all():
            return f"That is not a number with a decimal {_DECIMAL_NAMES[decimal]}. Correct it."
        return "That is not a number. Write the number alone, such as 1.5."

    def points_are_decimal(self, separator: str) -> bool:
        """Whether cells like 1.234 have no sign of being thousands.

        Software writes decimals with no trailing zeros, or with the same number of digits in every
        cell. So 950 beside 1.200 suggests thousands, as does 6.700 in every row, or semicolons.
        """
        cells = [cell.rstrip("+*") for cell in self.column.cells[self.two_ways]]
        if separator == ";" or any("," in cell for cell in cells):
            return False
        point, comma = self.readings.values()
        whole = point[point == comma]
        zeros = [cell.endswith("0") for cell in cells]
        # A file parted by commas comes from where the decimal mark is a point.
        far_larger = separator != "," and whole.max(initial=0) > 10 * point[self.two_ways].min()
        return not (
            far_larger or (whole.any() and any(zeros)) or (all(zeros) and len(set(cells)) > 2)
        )


def find_decimal(table: Table, columns: list[Numerals]) -> str:
    """The decimal mark that the cells themselves prove, or '' if no cell needs it."""
    proven = [mark for mark in ".," if any(numerals.proves[mark] for numerals in columns)]
    unclear = [numerals for numerals in columns if numerals.two_ways.size]
    names = " and ".join(f"a {_DECIMAL_NAMES[mark]}" for mark in proven)
    if not unclear:
        if "," in proven:
            table.notes.append(f"Decimals are marked by {names}.")
        return ""
    column, row = unclear[0].column, int(unclear[0].two_ways[0])
    says = {
        mark: f"{quoted(column.cells[row])} is {as_text(numbers[row])}"
        for mark, numbers in unclear[0].readings.items()
    }
    if len(proven) == 1:
        table.notes.append(f"Decimals are marked by {names}: {says[proven[0]]}.")
        return proven[0]
    if not proven and all(numerals.points_are_decimal(table.separator) for numerals in unclear):
        table.assume(f"a point marks decimals, not thousands: {says['.']}.")
        return "."
    choices = {words: {"decimal": mark} for mark, words in says.items()}
    problem = "The mark could be a decimal mark, or it could separate the thousands."
    table.refuse(np.arange(len(table)) == row, column, problem, choices)
    return ""

"""Turn two columns of dates, or one of time spans, into durations. pandas parses them."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from .doubt import Doubt, quoted
from .table import BLOCK, Column, Table
from .vocabulary import UNITS

_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_SECONDS |= {"months": 2_629_800, "years": 31_557_600}  # a year of 365.25 days
_MONTH = r"(jan|feb|mar|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cs])[a-z]*\.?"
_NORWEGIAN = {"mai": "may", r"okt\w*": "oct", r"des\w*": "dec", r"(jan|feb|mar|jun|jul)\w+": r"\1"}
# pandas would make up a missing day, year or century, so it is only given dates that are whole.
_YEAR_FIRST = r"\d{4}([-/.])\d\d?[-/.]\d\d?([ T]\d.+)?"
_YEAR_LAST = r"(\d\d?)([-/.])(\d\d?)[-/.]\d{4}( \d\d?:.+)?"
_NAMED = rf"(\d\d?[-. ]+{_MONTH}|{_MONTH} \d\d?,?)[- ]\d{{4}}"
_PARTIAL = rf"\d+:\d\d|\d\d?[-/.]\d\d?[-/.]\d\d|\d\d?[-. ]+{_MONTH}([- ]\d\d)?|{_MONTH}[- ]?\d+"
_SPAN = r"(\d+ days?,? )?\d+:[0-5]\d:[0-5]\d(\.\d+)?"
_ANY = re.compile("|".join([_YEAR_FIRST, _YEAR_LAST, _NAMED, _PARTIAL, _SPAN]), re.IGNORECASE)


def is_date(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_ANY.fullmatch(cell))


def holds_dates(column: Column) -> bool:
    return sum(map(is_date, column.sample)) > len(column.sample) / 2 and not holds_spans(column)


def holds_spans(column: Column) -> bool:
    return sum(bool(re.fullmatch(_SPAN, str(c))) for c in column.sample) > len(column.sample) / 2


def spans(table: Table, column: Column, unit: str | None) -> Array:
    """Cells such as 36:30:00, in `unit`."""
    if unit is None:
        raise Doubt(
            f"{column} holds cells such as {quoted(column.sample[0])}. If they are times of day, "
            "put the durations in a column of their own. If they are durations, choose a unit.",
            {f"durations, in {name}": {"unit": name} for name in ("minutes", "hours", "days")},
        )
    others = column.map(lambda cell: not re.fullmatch(_SPAN, str(cell)))
    table.refuse(others, column, "Write it as hours:minutes:seconds.")
    return column.map(lambda cell: pd.Timedelta(cell).total_seconds(), float) / _length(unit)


def elapsed(table: Table, since: Column, until: Column, unit: str, day_first: bool | None) -> Array:
    """The time from each date in `since` to that in `until`, in `unit`."""
    if day_first is None:
        day_first = _is_day_first([*since.values, *until.values])
    moments = []
    for column in (since, until):
        blocks = np.array_split(column.cells, len(table) // BLOCK + 1)
        moments.append(np.concatenate([_seconds(block, day_first) for block in blocks]))
        advice = "That is not a full date. Write it as 2024-03-31."
        table.refuse(np.isnan(moments[-1]), column, advice, skip=True)
    return (moments[1] - moments[0]) / _length(unit)


def _seconds(cells: Array, day_first: bool) -> Array:
    """Seconds since 1970, or NaN. A date with no time zone is taken at face value."""
    text = pd.Series(cells.astype(object)).astype(str)
    # With the year in front, pandas cannot change the order of day and month from row to row.
    order = r"\3-\2-\1" if day_first else r"\3-\1-\2"
    text = text.str.replace(r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4})\b", order, regex=True)
    iso, named = text.str.fullmatch(_YEAR_FIRST), text.str.fullmatch(_NAMED, case=False)
    text[named] = text[named].str.lower().replace(_NORWEGIAN, regex=True)
    moments = pd.to_datetime(text.where(iso | named), format="mixed", errors="coerce", utc=True)
    return (moments - pd.Timestamp(0, tz="UTC")).dt.total_seconds().to_numpy()


def _length(unit: str) -> int:
    if UNITS.get(unit.casefold()) not in _SECONDS:
        raise Doubt(f"Dates cannot be turned into {unit!r}. Choose from {', '.join(_SECONDS)}.")
    return _SECONDS[UNITS[unit.casefold()]]


def _is_day_first(cells: list[Any]) -> bool:
    dates = [date for cell in cells if (date := re.fullmatch(_YEAR_LAST, str(cell)))]
    if all(date[2] == "." for date in dates) or any(int(date[1]) > 12 for date in dates):
        return True
    if any(int(date[3]) > 12 for date in dates):
        return False
    raise Doubt(
        f"In a date such as {quoted(dates[0][0])}, the day or the month could come first.",
        {"the day comes first": {"day_first": True}, "the month comes first": {"day_first": False}},
    )

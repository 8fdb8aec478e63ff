"""Turn two columns of dates, or one of time spans, into durations."""

import datetime
import re
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import DataError
from .doubt import Doubt, quoted
from .table import Column, Table
from .vocabulary import UNITS

_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_SECONDS |= {"months": 2_629_800, "years": 31_557_600}  # a year of 365.25 days
_ISO = re.compile(r"\d{4}([-/.])\d\d?\1\d\d?(?:[ T].+)?")
_LOCAL = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?: (\d\d?:\d\d(?::\d\d)?))?")
_SPAN = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_MONTHS = "jan feb mar apr ma[iy] jun jul aug sep o[ck]t nov de[cs]"
_MONTH = rf"(?:{_MONTHS.replace(' ', '|')})[a-z]*\.?"
_NAMED = re.compile(rf"(?:(\d\d?)[-. ]+({_MONTH})|({_MONTH}) (\d\d?),?)[- ](\d{{4}})", re.I)
_PARTIAL = re.compile(rf"\d+:\d\d|\d\d?[-. ]+{_MONTH}([- ]\d\d)?|{_MONTH}[- ]?\d+", re.I)


def is_date(cell: Any) -> bool:
    patterns = (_ISO, _LOCAL, _NAMED, _SPAN, _PARTIAL)
    return isinstance(cell, str) and any(pattern.fullmatch(cell) for pattern in patterns)


def holds_dates(column: Column) -> bool:
    return sum(map(is_date, column.sample)) > len(column.sample) / 2 and not holds_spans(column)


def holds_spans(column: Column) -> bool:
    spans = [cell for cell in column.sample if isinstance(cell, str) and _SPAN.fullmatch(cell)]
    return len(spans) > len(column.sample) / 2


def spans(table: Table, column: Column, unit: str | None) -> Array:
    """Cells such as 36:30:00, in `unit`."""
    if unit is None:
        raise Doubt(
            f"{column} holds cells such as {quoted(column.sample[0])}. If they are times of day, "
            "put the durations in a column of their own. If they are durations, choose a unit.",
            {f"durations, in {name}": {"unit": name} for name in ("minutes", "hours", "days")},
        )

    def seconds(cell: Any) -> float:
        match = _SPAN.fullmatch(str(cell))
        return np.dot([*map(float, match.groups("0"))], [86_400, 3600, 60, 1]) if match else np.nan

    values = np.array([seconds(cell) for cell in column.values])[column.codes]
    table.refuse(
        np.isnan(values),
        lambda i: f"{column.at(i)}. Write it as hours:minutes:seconds.",
    )
    return values / _length(unit)


def elapsed(table: Table, since: Column, until: Column, unit: str, day_first: bool | None) -> Array:
    """The time from each date in `since` to that in `until`, in `unit`."""
    if day_first is None:
        day_first = _find_order([since, until])
    return (_moments(table, until, day_first) - _moments(table, since, day_first)) / _length(unit)


def _moments(table: Table, column: Column, day_first: bool) -> Array:
    seconds = np.array([_moment(str(cell), day_first) for cell in column.values])[column.codes]
    table.refuse(
        np.isnan(seconds),
        lambda i: (
            f"{column.at(i)}, which is not a full date. Write it as 2024-03-31. For a unit that "
            "still works, give the date when it was last seen."
        ),
    )
    return seconds


def _length(unit: str) -> int:
    if UNITS.get(unit.casefold()) not in _SECONDS:
        raise DataError(
            f"Dates cannot be turned into {unit!r}. Choose unit= from {', '.join(_SECONDS)}."
        )
    return _SECONDS[UNITS[unit.casefold()]]


def _find_order(columns: list[Column]) -> bool:
    dates = [
        m for column in columns for cell in column.values if (m := _LOCAL.fullmatch(str(cell)))
    ]
    if all(date[2] == "." for date in dates) or any(int(date[1]) > 12 for date in dates):
        return True
    if any(int(date[3]) > 12 for date in dates):
        return False
    raise Doubt(
        f"In a date such as {quoted(dates[0][0])}, the day or the month could come first.",
        {"the day comes first": {"day_first": True}, "the month comes first": {"day_first": False}},
    )


def _moment(cell: str, day_first: bool) -> float:
    """Seconds since 1970, or NaN. A date with no time zone is taken at face value."""
    try:
        if local := _LOCAL.fullmatch(cell):
            day, month = (local[1], local[3]) if day_first else (local[3], local[1])
            if len(local[4]) < 4:  # the century is unknown
                return np.nan
            cell = f"{local[4]}-{month:0>2}-{day:0>2} {local[5] or '00:00':0>5}"
        elif named := _NAMED.fullmatch(cell):
            name = (named[2] or named[3]).casefold()
            number = next(n for n, short in enumerate(_MONTHS.split(), 1) if re.match(short, name))
            cell = f"{named[5]}-{number:02}-{named[1] or named[4]:0>2}"
        elif not _ISO.fullmatch(cell):
            return np.nan
        moment = datetime.datetime.fromisoformat(re.sub(r"[/.]", "-", cell[:10]) + cell[10:])
    except ValueError:
        return np.nan
    return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()

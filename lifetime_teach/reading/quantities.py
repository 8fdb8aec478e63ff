"""The numbers in the chosen columns, with their unit and their marks of censoring."""

import numpy as np

from ..arrays import Array
from ..errors import DataError
from . import dates
from .doubt import Doubt, listed, quoted
from .numerals import Numerals, find_decimal
from .roles import Roles, elapsed_choice, unused_choice
from .totals import check_last_row
from .vocabulary import UNITS

_MAY_BE_OPEN = ("start", "end", "truncated_below", "truncated_above")
_DURATIONS = ("time", "since", *_MAY_BE_OPEN)


class Quantities:
    """`values` maps each role to a number for each row, with NaN for an open end."""

    def __init__(self, roles: Roles) -> None:
        self.table, self.options = roles.table, roles.options
        self.columns = {role: c for role, c in roles.used.items() if role not in ("by", "flag")}
        self.unit = self.options.unit or ""
        self.marks = np.full(len(self.table), "")  # on the times: '+', '*' or '<'
        self.notes: list[str] = []
        self.values = self._from_dates()
        self._from_numerals()
        if "since" in self.values:
            self.values["time"] -= self.values.pop("since")
            time, since = self.columns["time"], self.columns["since"]
            self.table.refuse(
                self.values["time"] < 0, lambda _: f"{time} is before {since}. Correct one of them."
            )
        elif "time" in self.values and self.options.skip is None:
            check_last_row(self.table, self.columns["time"], self.values["time"])

    def _from_dates(self) -> dict[str, Array]:
        table, time, since = self.table, self.columns.get("time"), self.columns.get("since")
        if since and not time:
            raise DataError("since goes with time, not with start and end.")
        if time and since and (dates.holds_dates(time) or dates.holds_dates(since)):
            self.unit = self.unit or "days"
            elapsed = dates.elapsed(table, since, time, self.unit, self.options.day_first)
            first = f"From {quoted(since.cell(0))} to {quoted(time.cell(0))}"
            self.notes.append(f"{first} is {elapsed[0]:g} {self.unit}.")
            return {"time": elapsed, "since": np.zeros(len(table))}
        if time and dates.holds_dates(time):
            others = [c for c in table.columns if c is not time and dates.holds_dates(c)]
            raise Doubt(
                f"{table.locate(0)}: {time} holds dates or times of day, such as "
                f"{quoted(time.sample[0])}, but lifetimes are durations. Name a column of "
                "durations with time=, or the dates when the units were new with since=.",
                {words: way for c in others for words, way in elapsed_choice(c, time).items()},
            )
        return {
            role: dates.spans(table, column, self.options.unit)
            for role, column in self.columns.items()
            if role in _DURATIONS and dates.holds_spans(column)
        }

    def _from_numerals(self) -> None:
        parsed = {r: Numerals.of(c) for r, c in self.columns.items() if r not in self.values}
        decimal = self.options.decimal
        if decimal is None:
            decimal, notes = find_decimal(self.table, list(parsed.values()))
            self.notes += notes
        for role, numerals in parsed.items():
            self.values[role] = numerals.values(self.table, decimal)
            self._check_cells(role, numerals)
        self._find_unit([numerals for role, numerals in parsed.items() if role in _DURATIONS])

    def _check_cells(self, role: str, numerals: Numerals) -> None:
        column, marks = numerals.column, numerals.marks[numerals.column.codes]
        if role == "time":
            self.marks = marks
        else:
            self.table.refuse(marks != "", lambda i: f"{column.at(i)}. Write the number alone.")
        if role not in _MAY_BE_OPEN:
            cure = "when the unit failed or was last seen working" if role == "time" else "a number"
            needless = role == "count" and self.options.count is None and not column.sample
            self.table.refuse(
                ~np.isfinite(self.values[role]),
                lambda i: f"{column.at(i)}. Fill in {cure}.",
                unused_choice([column]) if needless else None,
            )

    def _find_unit(self, columns: list[Numerals]) -> None:
        units = [unit for n in columns for unit in (n.column.unit, *sorted(n.units)) if unit]
        kinds = {UNITS[unit.casefold()]: unit for unit in units if unit.casefold() in UNITS}
        if len(kinds) > 1:
            raise DataError(
                f"The times in {listed([n.column for n in columns])} are in different units: "
                f"{listed([*map(quoted, kinds.values())])}. Convert them to one."
            )
        if kinds and UNITS.get(self.unit.casefold(), *kinds) not in kinds:
            raise DataError(
                f"The table gives its times in {quoted(*kinds.values())}, and unit={self.unit!r} "
                "would only rename them. Leave unit out, or convert the numbers."
            )
        self.unit = self.unit or next(iter(units), "")

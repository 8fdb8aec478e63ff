"""Build the lifetimes from a table, and say how it was done."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..errors import DataError
from .doubt import Doubt, counted, listed, quoted
from .flag_columns import find_flags
from .flags import read_flags
from .grouping import grouped
from .options import Options
from .quantities import Quantities
from .roles import Roles, check_strays, find_counts_and_limits, unused_choice
from .table import Table
from .time_columns import find_times
from .totals import check_labelled_totals

_LIMITS = ("truncated_below", "truncated_above")
_DESCRIPTIONS = {
    "time": "Times",
    "since": "Measured since",
    "start": "Start",
    "end": "End",
    "count": "Counts",
    "failed": "Numbers failed",
    "censored": "Numbers censored",
    "truncated_below": "Truncated below",
    "truncated_above": "Truncated above",
    "by": "Groups",
}


class Assembly:
    """One reading of a table. `notes` grows with each decision."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        totals = check_labelled_totals(table, options.skip)
        self.roles = Roles(table, options)
        for step in (check_strays, find_times, find_counts_and_limits, find_flags):
            step(self.roles)
        self.used, self.quantities = self.roles.used, Quantities(self.roles)
        self.layout_notes = [f"Read {counted(len(table), 'row')}.", *table.notes, *totals]
        self.notes = [
            f"{words}: {self.used[r]}." for r, words in _DESCRIPTIONS.items() if r in self.used
        ]
        self.notes += self.quantities.notes

    def result(self, name: str) -> Lifetimes | Groups:
        table, values = self.table, self.quantities.values
        start, end = self._intervals() if "start" in self.used else self._times()
        rows, count = np.arange(len(table)), values.get("count")
        if "failed" in self.used:
            # Each of the table's rows becomes two: its failures, and its censored units.
            if count is not None or "start" in self.used:
                raise DataError("Counts in failed and censored go with time, and no other count.")
            count = np.column_stack([values["failed"], values["censored"]]).ravel()
            end = np.column_stack([end, np.full(len(table), np.inf)]).ravel()[count != 0]
            rows, count = np.repeat(rows, 2)[count != 0], count[count != 0]
            start = start[rows]
        limits = [values[r][rows] if r in values else getattr(self.options, r) for r in _LIMITS]
        notes = [
            " ".join(self.layout_notes),
            " ".join(self.notes),
            *self._warnings(start, end, rows),
        ]
        try:
            data = Lifetimes(
                start, end, count, *limits, unit=self.quantities.unit, name=name, notes=notes
            )
        except DataError as error:
            if error.row is not None:
                self._refuse_row(rows[error.row], error.problem)
            raise
        return grouped(data, table, self.used["by"], rows) if "by" in self.used else data

    def _refuse_row(self, row: int, problem: str) -> None:
        """Repeat what `Lifetimes` found, with the file's own line."""
        found = [r for r in ("count", *_LIMITS) if r in self.used and not getattr(self.options, r)]
        blamed = [self.used[role] for role in found if role in problem]
        choices = unused_choice(blamed) if blamed else None
        self.table.refuse(np.arange(len(self.table)) == row, lambda _: problem, choices)

    def _flags(self) -> Array | None:
        if "flag" in self.used:
            failed, note = read_flags(
                self.table, self.used["flag"], self.roles.flag_sense, self.options
            )
            self.notes.append(note)
            return failed
        if (all_failed := self.options.all_failed) is None:
            return None
        self.notes.append(f"Every unit {'failed' if all_failed else 'is censored'}, as asked.")
        return np.full(len(self.table), all_failed)

    def _times(self) -> tuple[Array, Array]:
        column, time = self.used["time"], self.quantities.values["time"]
        marks = self.quantities.marks
        right, left = (marks == "+") | (marks == "*"), marks == "<"
        if (failed := self._flags()) is not None:
            self.table.refuse(
                ((marks == "+") & failed) | (left & ~failed),
                lambda i: (
                    f"the time {quoted(column.cell(i))} says one thing of censoring, and the flag "
                    "another. Correct one of them."
                ),
            )
            right = ~failed
        elif "failed" not in self.used:
            self._check_without_flags(marks)
        for rows, kind in ((right & (marks != ""), "right"), (left, "left")):
            if rows.any():
                example = quoted(column.cell(int(rows.argmax())))
                self.notes.append(f"A time such as {example} is {kind}-censored.")
        return np.where(left, -np.inf, time), np.where(right, np.inf, time)

    def _check_without_flags(self, marks: Array) -> None:
        options, row = self.options, int((marks == "*").argmax())
        if marks[row] == "*" and options.censored_value != "*":
            raise Doubt(
                f"{self.table.locate(row)}: the star in {quoted(self.used['time'].cell(row))} "
                "could mark a censored unit or a footnote.",
                {"a star means censored": {"censored_value": "*"}}
                | {"every unit failed": {"failed": True}},
                row,
            )
        if options.has_codes and options.censored_value not in ("*", "+"):
            raise DataError("Name the column that holds failed_value or censored_value: failed=.")
        if (marks == "").all():
            self.notes.append("Nothing marks any unit as censored, so every time is a failure.")

    def _intervals(self) -> tuple[Array, Array]:
        start, end = self.quantities.values["start"], self.quantities.values["end"]
        self.notes.append(
            "Each lifetime lies between start and end. With no end it is right-censored, with no "
            "start left-censored."
        )
        if (failed := self._flags()) is None:
            return start, end
        # Some programs repeat a censoring time as the end.
        end = np.where(~failed & (start == end), np.inf, end)
        found = "flag" in self.used and (self.options.failed, self.options.censored) == (None, None)
        self.table.refuse(
            failed != np.isfinite(end),
            lambda i: (
                f"the unit is {'failed, but has no' if failed[i] else 'censored, but has an'} end. "
                "Give a failure an end, and leave it empty for a unit that still worked."
            ),
            unused_choice([self.used["flag"]]) if found else None,
        )
        return start, end

    def _warnings(self, start: Array, end: Array, rows: Array) -> Iterator[str]:
        table = self.table
        if unused := [column for column in table.columns if column not in self.used.values()]:
            yield f"Columns not used: {listed(unused, most=20)}."
        if (low := (end <= 0) | (np.isfinite(start) & (start < 0))).any():
            lines = table.name_lines(table.lines[rows[low]])
            yield (
                f"There are negative times, or failures at zero, in {lines}. Only the normal, "
                "logistic and smallest-extreme-value families can be fitted to those."
            )

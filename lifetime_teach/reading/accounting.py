"""Account for each column that was not used: could it change the answer?

The evidence is its name, and how its values lie beside the times. Strong evidence raises a
question. Weaker evidence gives a warning, since the reading may well be right.
"""

import re

import numpy as np
import pandas as pd

from ..arrays import Array
from ..data.covariates import LEFT_UNUSED
from .codes import code_choices, if_clear, tells_of_failure
from .dates import holds_dates
from .doubt import MOST_CHOICES, Choices, listed
from .options import MEANINGS
from .questions import (
    EVERY_UNIT_FAILED,
    SHORT_TABLE,
    ask,
    ask_or_warn,
    could_be_count,
    other_candidates,
    possible_flags,
)
from .roles import Roles, offer, offer_elapsed, offer_interval
from .table import TOP, Column
from .vocabulary import FLAG_ROLES, SURVIVORS, UNITS, Kind

_NEARLY_ALL = 0.95  # of the rows: real tables have a few that are wrong
_NARROW = 4  # other columns of numbers; in a wider table they are covariates
_FEW = 10  # units: some row of a table of counts has no more
_SEVERAL = 3  # units tied at the largest time, which is too many to be put down to rounding


class Accounting:
    """Looks at the free columns, given the start and end that each row of the table has got."""

    def __init__(self, roles: Roles, start: Array, end: Array) -> None:
        self.roles = roles
        self.table = roles.table
        self.used = roles.used
        self.all_failed = bool(np.isfinite(end).all())
        self.start = start[:TOP]
        self.end = end[:TOP]
        self.censored = ~np.isfinite(self.end)
        self.time = np.where(self.censored, self.start, self.end)
        self.numeric = roles.numeric

    def check(self, counted: bool, told: bool) -> None:
        """`counted`: the numbers of units are known. `told`: so is which of them failed."""
        if self.all_failed and not told:
            self._check_all_failed()
        for column in self.roles.free:
            if not counted and column.is_numeric and not holds_dates(column):
                self._check_counts(column)
            if column in self.numeric and column.levels != ["0"]:
                self._check_times(column)
            self._check_kinds(column)
            if len({UNITS.get(code) for code in column.levels} - {None}) > 1:
                self.table.assume(
                    f"{column} does not give the units of the times. If it does, convert them to "
                    f"one unit. If not, ignore={column.name!r} ends this warning.",
                    warn=True,
                )
            if column.is_called("^(id|subject|patient)$") and not column.all_differ:
                self.table.assume(f"each row is a unit of its own, though {column} repeats.")
        self._check_wording()
        if unknown := [column for column in self.roles.free if column.role != "label"]:
            # With no sign of censoring, any column that is not understood may hold one.
            unsure = self.all_failed and not told and "time" in self.used
            advice = " If every unit failed, failed=True ends this warning." if unsure else ""
            clause = f"{listed(unknown)}{LEFT_UNUSED} would not change the answer.{advice}"
            self.table.assume(clause, warn=unsure, choices=EVERY_UNIT_FAILED)

    def _check_counts(self, column: Column) -> None:
        """A column of whole numbers may say how many units each row stands for."""
        unlikely = column.is_running_number or (column.hints("label") and not column.hints("count"))
        if (unlikely and column.role != "count") or (column.numbers <= 1).all():
            return
        counts = np.nan_to_num(column.numbers, nan=1)  # a count of one may be left out
        covariates = [c for c in self.roles.covariates.values() if c.is_numeric]
        narrow = len(self.numeric) + len(covariates) <= _NARROW and not column.unit
        short = len(self.table) <= SHORT_TABLE
        # Counts come from merging equal rows, so the other columns must tell the rows apart.
        labels = [c for c in self._other_columns() if c.levels and c is not column]
        merged = narrow and column.is_whole and self._rows_differ(labels)

        # Units fail one or two at a time, and the survivors leave together.
        failures, survivors = counts[~self.censored], counts[self.censored]
        singly = 1 in failures and np.median(failures) <= 3
        crowded = narrow and singly and survivors.max(initial=0) >= max(8, 3 * failures.max())
        # A table of intervals has a row for each, and calls its counts anything.
        in_intervals = (self.start < self.end)[~self.censored].any()
        tabulated = in_intervals and short and self._rows_differ([])
        named = column.hints("count") and (narrow or column.is_whole)
        named = named or (merged and column.hints("likely count"))
        strong = named or (crowded and merged) or (tabulated and column.role in ("", "failed"))

        # With nothing else to go by, judge by the values alone.
        if short:
            runs = len(counts) > 2 and (np.diff(counts) == 1).all()
            positive = counts.min() > 0 or (merged and not column.looks_like_codes)
            likely = could_be_count(column) and positive and not runs
            likely = likely and self._rows_differ(self._other_columns())
        else:
            varied = bool(np.mean(counts == 1) > 2 / 3) or not column.looks_like_codes
            likely = merged and varied and bool(in_intervals or 0 < counts.min() <= _FEW)
        if column.role == "label":  # 'No.' or 'Pump' may say how many, but seldom does
            strong = likely = False
        if strong or likely or crowded:
            self._doubt(column, "count", bool(strong and column.is_whole))

    def _other_columns(self) -> list[Column]:
        """The columns that have no part in a row's start and end."""
        groups = [self.used["by"]] if "by" in self.used else []
        return [*self.roles.free, *self.roles.covariates.values(), *groups]

    def _rows_differ(self, columns: list[Column]) -> bool:
        """Whether no two rows have the same start, the same end and the same cells in `columns`."""
        cells = [column.cells[:TOP].astype(object) for column in columns]
        rows = pd.DataFrame(dict(enumerate([self.start, self.end, *cells])))
        return not rows.duplicated().any()

    def _check_times(self, column: Column) -> None:
        """A second time may be an age at entry, a limit of observation, or an interval's end."""
        seen = np.isfinite(column.numbers)
        numbers = column.numbers[seen]
        times = self.time[seen]
        if (numbers == times).all():
            return
        # In how many rows would it exceed the time, if the two were unrelated? If in several, and
        # in several not, then lying always on one side is hardly a coincidence.
        by_chance = np.searchsorted(np.sort(times), numbers).mean()
        overlaps = min(by_chance, len(times) - by_chance) >= min(3, len(times) / 8)
        overlaps = overlaps and not (column.looks_like_codes or column.is_running_number)
        if self.roles.is_open("truncated_below"):
            fraction_below = float(np.mean(numbers <= times))
            self._check_earlier(column, fraction_below, bool(overlaps and seen.all()))
        if self.roles.is_open("truncated_above") and np.mean(numbers >= times) >= _NEARLY_ALL:
            self._check_later(column, overlaps)

    def _check_earlier(self, column: Column, fraction_below: float, overlaps: bool) -> None:
        time = self.used.get("time")
        below = bool(fraction_below >= _NEARLY_ALL)
        both_ages = time and time.is_called(r"\bage") and column.is_called(r"\bage")
        named = column.hints("truncated_below") or both_ages or (time and column.role == "start")
        same_unit = time and time.unit and column.unit == time.unit
        if named and below:
            others = offer_elapsed(column, time) | offer_interval(column, time) if time else {}
            self._doubt(column, "truncated_below", True, others)
        elif fraction_below == 1 and time and column.is_called("inspect|previous|prior|last"):
            what = "the last time at which each failed unit was seen working"
            ask_or_warn(self.roles, column, what, offer_interval(column, time), strong=False)
        elif fraction_below == 1 and (overlaps or same_unit):
            self._doubt(column, "truncated_below", False)
        elif column.is_called("entry"):
            # It cannot be used as it is, so there is no call to suggest.
            ask_or_warn(self.roles, column, MEANINGS["truncated_below"], {}, strong=False)

    def _check_later(self, column: Column, overlaps: bool) -> None:
        time = self.used.get("time")
        named_limit = column.hints("truncated_above")
        if time and (column.role == "end" or column.hints("end")):
            choices = offer_interval(time, column) | offer("truncated_above", column)
            strong = named_limit or (column.role == "end" and self.roles.options.time is None)
            ask_or_warn(self.roles, column, MEANINGS["end"], choices, strong)
        elif named_limit or (overlaps and self.all_failed):
            self._doubt(column, "truncated_above", named_limit)

    def _doubt(self, column: Column, role: str, strong: bool, more: Choices | None = None) -> None:
        choices = offer(role, column) | (more or {})
        ask_or_warn(self.roles, column, MEANINGS[role], choices, strong)

    def _check_kinds(self, column: Column) -> None:
        """Another column may know of a kind of censoring that the reading has missed."""
        exact = self.start == self.end
        what = "each row's kind of censoring"
        if not column.levels or column.role == "label":
            return
        finest = max(if_clear(column, column.role).values(), default=Kind.RIGHT)
        if finest > Kind.FAILED and (exact | self.censored).all():
            ask_or_warn(
                self.roles, column, what, {f"go by {column}": {"failed": column.name}}, True
            )
        if len(column.levels) == 1:
            return
        is_marker = column.is_called("cens|exact") or "<" in column.levels
        if "start" in self.used and not self.used.keys() & {"flag", "failed"}:
            # Equal ends are an exact failure, unless a code says otherwise.
            varies = len(set(column.cells[:TOP][exact])) > 1
            named = column.role in FLAG_ROLES or (varies and tells_of_failure(column))
            coded = column.looks_like_codes or all(len(code) < 3 for code in column.levels)
            if (named and (self.all_failed or varies)) or (self.all_failed and varies and coded):
                choices = code_choices(column, self.table.title)
                ask_or_warn(self.roles, column, what, choices, named and self.all_failed)
        elif "flag" in self.used and not column.role and is_marker:
            ask_or_warn(self.roles, column, what, {}, strong=column.is_called("left|interval"))

    def _check_wording(self) -> None:
        """The words around the numbers may say more than the table does."""
        time = self.used.get("time")
        table = self.table
        tested = re.search(r"\b(\d{1,6}) (?!\w*(?:hour|day|cycle))[a-z]{3,}s\b", table.title)
        told = tested if tested and int(tested[1]) > len(table) else SURVIVORS.search(table.title)
        if self.all_failed and told:
            table.assume(f"no survivors are missing, though the file says {told[0]!r}.", warn=True)
        if time and time.is_called(r"\b(log|ln)(10|e)?\b"):
            table.assume(f"{time} holds the lifetimes themselves, not logarithms.", warn=True)
        if time and time.is_called("inspect") and (self.start == self.end).any():
            advice = "If they came earlier, give their code as left_value=."
            table.assume(f"the failures came at {time} exactly. {advice}", warn=True)

    def _check_all_failed(self) -> None:
        """Before every unit is taken as failed, ask about any column that could say otherwise."""
        if "time" in self.used and (suspects := possible_flags(self.roles)):
            columns = other_candidates(self.roles)
            names = listed(suspects, most=MOST_CHOICES)
            problem = f"No column clearly says which units failed, but {names} might."
            if others := columns[len(suspects) :]:
                problem += f" Numbers of units or ages at entry could be in {listed(others)}."
            problem += " Name the flags with failed=, or give failed=True if every unit failed."
            ask(self.roles, problem, {}, columns, EVERY_UNIT_FAILED)
        self.table.assume("every unit failed. Nothing marks any unit as censored.")


def check_run_outs(roles: Roles, start: Array, end: Array, count: Array | None) -> None:
    """With no flags, units that are tied at the largest time may have outlasted the test."""
    largest = end.max()
    at_largest = start == largest
    if largest == np.inf or not at_largest.any():
        return
    units = np.ones(len(start)) if count is None else count
    tied = units[at_largest].sum()
    is_only_tie = units[~at_largest].sum() == len(np.unique(end[~at_largest]))
    if tied >= _SEVERAL or (tied == 2 and is_only_tie):
        roles.table.assume(
            f"the {tied:,.0f} units that are tied at the largest time, {largest:.15g}, failed at "
            "that time. They may be run-outs: units that still worked when the test stopped. If "
            f"so, write {largest:.15g}+ in the table, or give it a column 'failed' of 1s and 0s. "
            "If they did fail, failed=True ends this warning.",
            warn=True,
            choices=EVERY_UNIT_FAILED,
        )

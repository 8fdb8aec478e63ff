"""Account for each column that was not used: could it change the answer?

The evidence is its name, and how its values lie beside the times. Strong evidence raises a
question. Weaker evidence gives a warning, since the reading may well be right.
"""

import re

import numpy as np
import pandas as pd

from ..arrays import Array
from .dates import holds_dates
from .doubt import Doubt, listed
from .flags import code_choices, if_clear, possible_flags, tells_of_failure
from .options import MEANINGS
from .roles import Roles, offer, offer_elapsed, offer_interval, offer_unused
from .table import TOP, Column
from .vocabulary import FLAG_ROLES, SURVIVORS, UNITS, Kind

_NEARLY_ALL = 0.95  # of the rows: real tables have a few that are wrong
_NARROW = 4  # unused columns of numbers; in a wider table they are covariates
_FEW = 10  # units: some row of a table of counts has no more
_SHORT = 100  # rows of a table that has one for each interval


class Accounting:
    """Looks at the free columns, given the start and end that each row of the table has got."""

    def __init__(self, roles: Roles, start: Array, end: Array) -> None:
        self.roles, self.table, self.used = roles, roles.table, roles.used
        self.all_failed = bool(np.isfinite(end).all())
        self.start, self.end = start[:TOP], end[:TOP]
        self.censored = ~np.isfinite(self.end)
        self.time = np.where(self.censored, self.start, self.end)
        self.numeric = roles.numeric

    def check(self, counted: bool, told: bool) -> None:
        """`counted`: the numbers of units are known. `told`: so is which of them failed."""
        for column in self.roles.free:
            if not counted and column.is_numeric and not holds_dates(column):
                self._check_counts(column)
            if column in self.numeric and column.levels != ["0"]:
                self._check_times(column)
            self._check_kinds(column)
            if len({UNITS.get(code) for code in column.levels} - {None}) > 1:
                cure = "If it does, convert them to one unit. If not, name it in ignore=."
                self.table.assume(f"{column} does not give the times' units. {cure}", warn=True)
            if column.is_called("^(id|subject|patient)$") and not column.all_differ:
                self.table.assume(f"each row is a unit of its own, though {column} repeats.")
        if self.all_failed and not told:
            self._check_all_failed()
        self._check_wording()
        if unknown := [column for column in self.roles.free if column.role != "label"]:
            # With no sign of censoring, any column that is not understood may hold one.
            unsure = self.all_failed and not told and "time" in self.used
            cure = " If every unit failed, failed=True ends this warning." if unsure else ""
            clause = f"{listed(unknown)}, left unused, would not change the answer.{cure}"
            self.table.assume(clause, warn=unsure)

    def _check_counts(self, column: Column) -> None:
        unlikely = column.is_running_number or (column.hints("label") and not column.hints("count"))
        if (unlikely and column.role != "count") or (column.numbers <= 1).all():
            return
        counts = np.nan_to_num(column.numbers, nan=1)  # a count of one may go without saying
        groups = [c for c in self.table.columns if c in self.roles.free or c is self.used.get("by")]
        labels = [c.cells[:TOP].astype(object) for c in groups if c.levels and c is not column]
        # Counts come from merging equal rows, so no two rows may be alike.
        rows = pd.DataFrame(dict(enumerate([self.start, self.end, *labels])))
        narrow = len(self.numeric) <= _NARROW and not column.unit
        possible = narrow and column.is_whole and not rows.duplicated().any()
        # Units fail one or two at a time, and the survivors leave together.
        failures, survivors = counts[~self.censored], counts[self.censored]
        singly = 1 in failures and np.median(failures) <= 3
        crowded = narrow and singly and survivors.max(initial=0) >= max(8, 3 * failures.max())
        # A table of intervals has a row for each, and calls its counts anything.
        in_intervals, short = (self.start < self.end)[~self.censored].any(), len(counts) <= _SHORT
        tabulated = in_intervals and short and not rows.duplicated([0, 1]).any()
        named = column.hints("count") and (narrow or column.is_whole)
        named = named or (possible and column.hints("likely count"))
        strong = named or (crowded and possible) or (tabulated and column.role in ("", "failed"))
        varied = np.mean(counts == 1) > 2 / 3 or not column.looks_like_codes
        likely = possible and varied and (short or in_intervals or 0 < counts.min() <= _FEW)
        if column.role == "label":  # 'No.' or 'Pump' may say how many, but seldom does
            strong = likely = False
        if strong or likely or crowded:
            choices = offer("count", column) | ({} if crowded else offer_unused(column))
            self.roles.doubt(column, MEANINGS["count"], choices, strong and column.is_whole)

    def _check_times(self, column: Column) -> None:
        """A second time may be an age at entry, a limit of observation, or an interval's end."""
        seen, options = np.isfinite(column.numbers), self.roles.options
        numbers, times, time = column.numbers[seen], self.time[seen], self.used.get("time")
        if (numbers == times).all():
            return
        # In how many rows would it exceed the time, if the two were unrelated? If in several, and
        # in several not, then lying always on one side is hardly a coincidence.
        by_chance = np.searchsorted(np.sort(times), numbers).mean()
        overlaps = min(by_chance, len(times) - by_chance) >= min(3, len(times) / 8)
        overlaps = overlaps and not (column.looks_like_codes or column.is_running_number)
        below = np.mean(numbers <= times) >= _NEARLY_ALL
        above = np.mean(numbers >= times) >= _NEARLY_ALL
        if "truncated_below" not in self.used and options.truncated_below is None:
            both_ages = time and time.is_called(r"\bage") and column.is_called(r"\bage")
            named = column.hints("truncated_below") or both_ages
            named = named or (time and column.role == "start")
            choices = offer("truncated_below", column) if below else {}
            if time and below:
                if not (column.numbers < self.time)[self.censored].any():
                    interval = offer_interval(column, time)  # likelier, if survivors bear it out
                    choices = interval | choices if self.censored.any() else choices | interval
                choices |= offer_elapsed(column, time) | offer_unused(column)
            same_unit = time and time.unit and column.unit == time.unit
            earlier = same_unit or column.is_called("inspect|previous|prior|last")
            unnamed = ((overlaps and seen.all()) or earlier) and (numbers <= times).all()
            if (named and below) or unnamed or column.is_called("entry"):
                self.roles.doubt(column, MEANINGS["truncated_below"], choices, named and below)
        if above and "truncated_above" not in self.used and options.truncated_above is None:
            is_end = column.role == "end" or column.hints("end")
            choices = offer_interval(time, column) if time and is_end else {}
            choices |= offer("truncated_above", column) | offer_unused(column)
            named_end = time and column.role == "end" and options.time is None
            strong = column.hints("truncated_above") or named_end
            if strong or (time and is_end) or (overlaps and self.all_failed):
                self.roles.doubt(column, "an upper limit for each lifetime", choices, strong)

    def _check_kinds(self, column: Column) -> None:
        """Another column may know of a kind of censoring that the reading has missed."""
        exact, what = self.start == self.end, "each row's kind of censoring"
        if not column.levels or column.role == "label":
            return
        finest = max(if_clear(column, column.role).values(), default=Kind.RIGHT)
        if finest > Kind.FAILED and (exact | self.censored).all():
            self.roles.doubt(column, what, {f"go by {column}": {"failed": column.name}})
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
                self.roles.doubt(column, what, choices, named and self.all_failed)
        elif "flag" in self.used and not column.role and is_marker:
            self.roles.doubt(column, what, {}, strong=column.is_called("left|interval"))

    def _check_wording(self) -> None:
        """The words around the numbers may say more than the table does."""
        time, table = self.used.get("time"), self.table
        tested = re.search(r"\b(\d{1,6}) (?!\w*(?:hour|day|cycle))[a-z]{3,}s\b", table.title)
        told = tested if tested and int(tested[1]) > len(table) else SURVIVORS.search(table.title)
        if self.all_failed and told:
            table.assume(f"no survivors are missing, though the file says {told[0]!r}.", warn=True)
        if time and time.is_called(r"\b(log|ln)(10|e)?\b"):
            table.assume(f"{time} holds the lifetimes themselves, not logarithms.", warn=True)
        if time and time.is_called("inspect") and (self.start == self.end).any():
            cure = "If they came earlier, give their code as left_value=."
            table.assume(f"the failures came at {time} exactly. {cure}", warn=True)

    def _check_all_failed(self) -> None:
        """Before every unit is taken as failed, ask about any column that could say otherwise."""
        if "time" in self.used and (suspects := possible_flags(self.roles)):
            ways = [code_choices(column, self.table.title) for column in suspects[:3]]
            choices = dict([way for each in ways for way in each.items()][:5])
            telling = tells_of_failure(suspects[0]) or "right" in suspects[0].levels
            if not (telling and (ways[0] or suspects[0].is_called("cum|percent|share|fraction"))):
                choices["every unit failed"] = {"failed": True}
            raise Doubt(
                f"No column clearly says which units failed, but {listed(suspects, most=4)} might. "
                "Name the one that does with failed=, or give failed=True if every unit failed.",
                choices,
            )
        self.table.assume("every unit failed. Nothing marks any unit as censored.")

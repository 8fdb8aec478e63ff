"""Which column holds what: first as the user says, then by the names; otherwise ask."""

import re

from ..errors import DataError
from .dates import holds_dates
from .doubt import Choices, Doubt, listed
from .options import COLUMN_ROLES, Options
from .table import Column, Table, level
from .vocabulary import name_and_unit

MEANINGS = {
    "time": "the lifetimes",
    "start": "the start of each interval",
    "end": "the end of each interval",
    "count": "the number of units in each row",
    "truncated_below": "the age at which observation began (left truncation)",
    "truncated_above": "the longest lifetime that could be seen (right truncation)",
}
# An unused column with such a name may change the answer, so it is not passed over.
_SUSPECTS = {
    "count": r"^(n|num|number|units|weights?|vekt)$|\b(counts?|freq\w*|antall|number of|no of)\b",
    "truncated_below": r"trun[ck]|\b(entry|enter|entered|tl|burn in)\b",
    "truncated_above": r"trun[ck]|^tr$",
}


class Roles:
    """`used` maps each role to its column; `free` holds the columns that are left."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.used: dict[str, Column] = {}
        self.flag_sense = ""  # what a 1 in used['flag'] means, as far as is known
        ignored = [table.named(name) for name in options.ignore]
        self.free = [column for column in table.columns if column not in ignored]
        for role in COLUMN_ROLES:
            if (name := options.column_name(role)) is not None:
                self.take(role, table.named(name))

    def take(self, role: str, column: Column) -> None:
        for other, taken in self.used.items():
            if taken is column and "by" not in (role, other):
                raise DataError(f"{column} is given as both {other} and {role}. Choose one.")
        self.used[role] = column
        self.free = [other for other in self.free if other is not column]

    def take_one(self, role: str, columns: list[Column]) -> None:
        if len(columns) > 1:
            raise Doubt(
                f"{listed(columns)} could each hold {MEANINGS[role]}.", role_choices(role, columns)
            )
        if columns:
            self.take(role, columns[0])

    def called(self, *roles: str) -> list[Column]:
        """The free columns whose names suggest one of these roles; '' for an unknown name."""
        return [column for column in self.free if column.role in roles]


def find_counts_and_limits(roles: Roles) -> None:
    wanted = [role for role in _SUSPECTS if getattr(roles.options, role) is None]
    for role in wanted:
        columns = [c for c in roles.called(role) if not holds_dates(c)]
        roles.take_one(role, [column for column in columns if not _may_number_the_rows(column)])
    for column in roles.free:
        if not column.is_numeric or holds_dates(column):
            continue
        if suspected := [r for r in wanted if r not in roles.used and _may_be(r, column, roles)]:
            choices = {f"it holds {MEANINGS[role]}": {role: column.name} for role in suspected}
            if column.role == "start" and "time" in roles.used:
                choices |= elapsed_choice(column, roles.used["time"])
            if column.role == "end" and "time" in roles.used:  # as R's Surv(time, time2)
                choices |= interval_choice(roles.used["time"], column)
            raise Doubt(
                f"{column} may hold {MEANINGS[suspected[0]]}, which would change the answer.",
                choices | unused_choice([column]),
            )


def check_strays(roles: Roles) -> None:
    if strays := roles.called("stray"):
        raise Doubt(
            f"There are numbers to the right of the header, in {listed(strays)}. If the table is "
            "printed as blocks side by side, move them under one another.",
            unused_choice(strays),
        )


def _may_number_the_rows(column: Column) -> bool:
    """Whether a column called n counts up, as row numbers do, or down, as the units at risk do."""
    if column.name.casefold() != "n" or len(column.codes) < 2 or not column.is_whole:
        return False
    numbers = [float(level(cell)) for cell in column.sample]
    falls = len(column.values) == len(column.codes) > 3 and numbers == sorted(numbers, reverse=True)
    return falls or column.is_running_number


def _is_binary(column: Column) -> bool:
    return bool(column.levels) and set(column.levels) <= {"0", "1"}


def _may_be(role: str, column: Column, roles: Roles) -> bool:
    named = bool(re.search(_SUSPECTS[role], name_and_unit(column.name)[0]))
    if role != "count":
        side = {"truncated_below": "start", "truncated_above": "end"}[role]
        return named or (
            column.role == side
            and "time" in roles.used
            and (side == "start" or roles.options.time is None)
        )
    if not column.is_whole or set(column.levels) == {"1"}:
        return False
    if "start" in roles.used and not _is_binary(column) and len(roles.table) <= 100:
        # An inspection table has a row for each interval, and calls its counts anything.
        ends = zip(roles.used["start"].codes, roles.used["end"].codes, strict=True)
        distinct = len(set(ends)) == len(roles.table)
        named |= column.role == "failed" or (distinct and column.role == "")
    return _may_number_the_rows(column) or (named and not column.is_running_number)


def role_choices(role: str, columns: list[Column]) -> Choices:
    return {f"{column} holds {MEANINGS[role]}": {role: column.name} for column in columns[:12]}


def elapsed_choice(since: Column, until: Column) -> Choices:
    return {f"the lifetime is {until} minus {since}": {"time": until.name, "since": since.name}}


def interval_choice(start: Column, end: Column) -> Choices:
    return {f"each lifetime lies between {start} and {end}": {"start": start.name, "end": end.name}}


def unused_choice(columns: list[Column]) -> Choices:
    return {f"leave {listed(columns)} unused": {"ignore": [column.name for column in columns]}}

"""Which column holds the times: first as the user says, then by the names; otherwise ask."""

from typing import NoReturn

import numpy as np

from .dates import holds_dates
from .doubt import STACK, Choices, Doubt, listed
from .options import MEANINGS, Options
from .table import Column, Table
from .vocabulary import FLAG_ROLES

_OPTIONAL = ("count", "truncated_below", "truncated_above")


class Roles:
    """`used` maps each role to its column, and `covariates` each name. `free` has the others."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.used: dict[str, Column] = {}
        ignored = [table.named(name) for name in options.ignore]
        self.covariates = {str(name): table.named(name) for name in options.covariates}
        known = [*ignored, *self.covariates.values()]
        self.free = [column for column in table.columns if column not in known]
        for role in MEANINGS:
            if (name := options.column_name(role)) is not None:
                self.take(role, [table.named(name)])

    def take(self, role: str, columns: list[Column]) -> None:
        """Give the role to the column, if there is one; ask if there are several."""
        if len(columns) > 1:
            problem = f"{listed(columns)} could each hold {MEANINGS[role]}."
            plain = offer_unused(*columns) if role in _OPTIONAL else {}
            raise Doubt(problem, offer(role, *columns) | plain)
        for column in columns:
            for other, taken in self.used.items():
                if taken is column and other != role and "by" not in (role, other):
                    raise Doubt(f"{column} is given as both {other} and {role}. Choose one.")
            self.used[role] = column
            self.free = [other for other in self.free if other is not column]

    def is_open(self, role: str) -> bool:
        """Whether the role has no column yet, and no value in the call."""
        return role not in self.used and getattr(self.options, role) is None

    def called(self, *roles: str) -> list[Column]:
        """The free columns whose names suggest one of these roles; '' for an unknown name."""
        return [column for column in self.free if column.role in roles]

    @property
    def numeric(self) -> list[Column]:
        """The free columns of numbers, but for those known to be labels."""
        return [c for c in self.free if c.is_numeric and c.role != "label" and not holds_dates(c)]


def offer(role: str, *columns: Column) -> Choices:
    return {f"{column} holds {MEANINGS[role]}": {role: column.name} for column in columns}


def offer_unused(*columns: Column) -> Choices:
    return {f"leave {listed(columns)} unused": {"ignore": [column.name for column in columns]}}


def offer_elapsed(since: Column, until: Column) -> Choices:
    return {f"the lifetime is {until} minus {since}": {"time": until.name, "since": since.name}}


def offer_interval(start: Column, end: Column) -> Choices:
    return {f"each lifetime lies between {start} and {end}": {"start": start.name, "end": end.name}}


def find_named(roles: Roles, wanted: tuple[str, ...]) -> None:
    for role in wanted:
        if getattr(roles.options, role) is None:
            columns = [column for column in roles.called(role) if not holds_dates(column)]
            roles.take(role, [column for column in columns if not _numbers_the_rows(column)])


def _numbers_the_rows(column: Column) -> bool:
    """An n that counts up may number the rows, and one that counts down may be those at risk."""
    rows = len(column.cells)
    falls = all(np.diff(column.numbers) < 0)
    return column.name in "nN" and ((rows > 3 and falls) or (rows > 1 and column.is_running_number))


def are_ordered(low: Column, high: Column) -> bool:
    return low.is_numeric and high.is_numeric and not (low.numbers > high.numbers).any()


def find_times(roles: Roles) -> None:
    if strays := roles.called("stray"):
        raise Doubt(
            f"The header has no names for {listed(strays)}. If the table is printed as blocks side "
            "by side, move the blocks under one another.",
            offer_unused(*strays),
        )
    _take_textbook_names(roles)
    if "time" in roles.used:
        return
    times = roles.called("time") or roles.called("likely time")
    starts, ends = roles.called("start"), roles.called("end")
    if not times and not (starts and ends):  # longer names, such as 'Hours Lower'
        lows, highs = ([c for c in roles.numeric if c.hints(side)] for side in ("start", "end"))
        if lows and highs and are_ordered(lows[0], highs[0]):
            starts, ends = lows, highs
    paired = starts and ends and "since" not in roles.used
    if "start" in roles.used or "end" in roles.used or (paired and not times):
        for role, columns in (("start", starts), ("end", ends)):
            roles.take(role, [] if role in roles.used else columns)
            if role not in roles.used:
                raise Doubt(f"Intervals need both start and end. Name the other with {role}=.")
        if any(map(holds_dates, pair := (roles.used["start"], roles.used["end"]))):
            raise Doubt(f"{listed(pair)} hold dates, not durations.", offer_elapsed(*pair))
    elif paired and not all(map(holds_dates, starts + ends)):
        problem = f"The lifetimes could be in {times[0]}, or between {starts[0]} and {ends[0]}."
        raise Doubt(problem, offer_interval(starts[0], ends[0]) | offer("time", *times))
    else:
        durations = [column for column in roles.called("time") if not holds_dates(column)]
        roles.take("time", durations or roles.called("likely time") or times or [_only_one(roles)])


def _take_textbook_names(roles: Roles) -> None:
    """Single letters prove nothing alone, but the lectures have A and B, and lifelines T and E."""
    named = {column.name: column for column in roles.table.columns}
    if list(named)[:2] == ["A", "B"] and "*" in named["A"].values + named["B"].values:
        named["A"].role, named["B"].role = "start", "end"
    time = named.get("T", named.get("t"))
    if time and "E" in named and named["E"].levels in (["0", "1"], ["false", "true"]):
        time.role = time.role if roles.called("time", "likely time") else "time"
        named["E"].role = "" if roles.called(*FLAG_ROLES) else "status"


def _only_one(roles: Roles) -> Column:
    """With no telling name, the only column of numbers that could be lifetimes."""
    table = roles.table
    unknown = roles.called("", "start", "end")
    # A column called 'failure' holds times, if all its numbers are too large for codes.
    unknown += [c for c in roles.called("failed") if np.nanmin(c.numbers, initial=99) > 9]
    numeric = [column for column in unknown if column.is_numeric or holds_dates(column)]
    likely = [column for column in numeric if not column.looks_like_codes] or numeric
    if any(column.unit for column in likely):
        likely = [c for c in likely if c.unit or not c.is_called("^(number|no|n) |inspected")]
    if len(likely) == 1:
        only = likely[0]
        several = len(table.columns) > 1
        numbers_rows = only.is_running_number and len(table) > 3 and several and not only.unit
        if not (numbers_rows or only.role == "start" or only.is_called(r"dat[eo]\b")):
            if several and not only.hints("time"):
                table.assume(f"{only} holds the lifetimes, since no other column could.")
            return only
    _ask_for_the_times(roles, likely)


def _ask_for_the_times(roles: Roles, likely: list[Column]) -> NoReturn:
    table = roles.table
    dates = [column for column in likely if holds_dates(column)]
    choices = offer_elapsed(*dates[:2]) if len(dates) > 1 else {}
    pair = likely if len(likely) == 2 else roles.numeric
    if len(pair) == 2 and not dates and are_ordered(*pair) and not roles.called(*FLAG_ROLES):
        choices |= offer_interval(*pair)
    if len(likely) == len(table.columns) > 1 and table.columns[0].name == "C1":
        choices |= STACK
    candidates = sorted(roles.numeric, key=lambda c: (c not in likely, *_unlikeness(c, table)))
    candidates = [c for c in candidates if c in likely or not c.is_binary]
    named = [column for column in candidates[:4] if column.unit or column.hints("time")]
    choices = offer("time", *named) | choices | offer("time", *candidates)
    advice = "Name it with time=." if choices else "Add a column of durations, called 'time'."
    raise Doubt(f"It is not clear which column holds the lifetimes. {advice}", choices)


def _unlikeness(column: Column, table: Table) -> tuple[bool, ...]:
    """Times have a name to match, are positive, and tend to stand beside their flags."""
    position = table.columns.index(column)
    beside = table.columns[max(position - 1, 0) : position + 2]
    return (
        (column.is_running_number and not column.unit) or column.is_called(r"id\b|dat[eo]\b"),
        any(map(column.hints, ("censored", "inspected", "count"))),
        not (column.unit or column.hints("time")),
        not np.all(column.numbers >= 0),
        not any(other.hints("flag") for other in beside),
        not any(other.levels == ["0", "1"] for other in beside),
    )

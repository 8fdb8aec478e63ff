"""Find the column of times, or the two columns of start and end."""

import re

from ..errors import DataError
from .dates import holds_dates
from .doubt import STACK, Choices, Doubt, listed
from .roles import Roles, elapsed_choice, interval_choice, role_choices
from .table import Column, is_missing
from .vocabulary import FLAG_ROLES, plain


def find_times(roles: Roles) -> None:
    if "time" in roles.used:
        return
    times = roles.called("time") or roles.called("likely time")
    starts, ends = roles.called("start"), roles.called("end")
    first_two = roles.free[:2]
    if [c.name for c in first_two] == ["A", "B"] and any("*" in c.values for c in first_two):
        starts, ends = first_two[:1], first_two[1:]  # as the lectures name them
    given = "start" in roles.used or "end" in roles.used
    paired = starts and ends and "since" not in roles.used
    if given or (paired and not times):
        for role, columns in (("start", starts), ("end", ends)):
            roles.take_one(role, [] if role in roles.used else columns)
            if role not in roles.used:
                raise DataError(f"Intervals need both start and end. Name {role}= too.")
        _check_intervals(roles, given)
    elif paired and not all(map(holds_dates, starts + ends)):
        raise Doubt(
            f"The lifetimes could be in {times[0]}, or between {starts[0]} and {ends[0]}.",
            interval_choice(starts[0], ends[0]) | role_choices("time", times),
        )
    else:
        durations = [c for c in roles.called("time") if not holds_dates(c)]
        roles.take_one(
            "time", durations or roles.called("likely time") or times or [_only_one(roles)]
        )


def _only_one(roles: Roles) -> Column:
    """With no telling name, the only column of numbers that could be lifetimes."""
    numeric = [
        column
        for column in roles.called("", "start", "end")
        if column.is_numeric or holds_dates(column)
    ]
    likely = [column for column in numeric if not column.looks_like_codes] or numeric
    if len(likely) == 1 and not _is_unlike_lifetimes(likely[0], len(roles.table.columns)):
        return likely[0]
    choices = role_choices("time", [c for c in roles.free if c.is_numeric and not holds_dates(c)])
    dates = [column for column in likely if holds_dates(column)]
    if len(dates) > 1:
        choices = elapsed_choice(dates[0], dates[1]) | elapsed_choice(dates[1], dates[0]) | choices
    elif len(likely) > 1:
        choices |= interval_choice(likely[0], likely[1])
        if len(likely) == len(roles.table.columns) and roles.table.index is None:
            choices |= STACK
    reason = f" {listed(dates)}: dates are not durations." if dates else ""
    cure = "" if choices else " Add a column of durations, called 'time'."
    raise Doubt(
        "It is not clear which column holds the lifetimes. "
        f"The table has {listed(roles.table.columns)}.{reason}{cure}",
        choices,
    )


def _is_unlike_lifetimes(column: Column, columns: int) -> bool:
    numbers_rows = column.is_running_number and len(column.codes) > 3 and columns > 1
    return (
        numbers_rows or column.role == "start" or bool(re.search(r"dat[eo]\b", plain(column.name)))
    )


def _check_intervals(roles: Roles, given: bool) -> None:
    start, end = roles.used["start"], roles.used["end"]
    if holds_dates(start) or holds_dates(end):
        raise Doubt(
            f"{start} and {end} hold dates, but lifetimes are durations.",
            _not_intervals(elapsed_choice(start, end), given),
        )
    # With a flag and no open end, this may be R's (start, stop, event): delayed entry.
    flags = [roles.used[role] for role in ("failed", "censored") if role in roles.used]
    flags += roles.called(*FLAG_ROLES) or [c for c in roles.called("") if c.levels == ["0", "1"]]
    if flags and not given and not (_has_open_end(start) or _has_open_end(end)):
        entry = {"time": end.name, "truncated_below": start.name}
        raise Doubt(
            f"With {flags[0]} beside them, {start} and {end} can be read in three ways.",
            {f"each unit was watched from the age {start} to the age {end}": entry}
            | elapsed_choice(start, end)
            | interval_choice(start, end),
        )


def _not_intervals(choices: Choices, given: bool) -> Choices:
    undone = {"start": None, "end": None} if given else {}
    return {words: arguments | undone for words, arguments in choices.items()}


def _has_open_end(column: Column) -> bool:
    return any(is_missing(cell) or "inf" in str(cell).casefold() for cell in column.values)

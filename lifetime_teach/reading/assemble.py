"""Build the lifetimes from a table, and say how it was done."""

import re
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..data.origin import Origin
from ..errors import DataError
from .accounting import Accounting, check_run_outs
from .doubt import Choices, Doubt, as_text, check_size, listed, quoted
from .flags import find_flags, read_flags
from .options import MEANINGS, Options
from .quantities import read_quantities
from .roles import Roles, are_ordered, find_named, find_times, offer_elapsed, offer_interval
from .table import Column, Table
from .tallies import find_tallies, is_tally, two_rows_for_each
from .vocabulary import FLAG_ROLES, KINDS, TOTAL, Kind, is_missing, level

_LIMITS = ("truncated_below", "truncated_above")
_ROUNDING = 1e-9  # the relative error of a sum that a spreadsheet has saved
_KEEP: Choices = {"every row is data": {"skip": []}}


def interpret(table: Table, name: str, options: Options) -> Lifetimes | Groups:
    """The lifetimes that the table holds, with notes on how it was understood."""
    layout = " ".join([f"Rows read: {len(table):,}.", *table.notes])
    table.notes = []
    _check_totals(table, options)

    roles = Roles(table, options)
    used = roles.used
    find_times(roles)
    find_tallies(roles)
    in_pairs = is_tally(roles)
    sense = "" if in_pairs else find_flags(roles)
    find_named(roles, _LIMITS if in_pairs else ("count", *_LIMITS))

    kinds = read_flags(roles, sense) if "flag" in used else None
    if kinds is None and options.all_failed is not None:
        kinds = np.full(len(table), Kind.FAILED if options.all_failed else Kind.RIGHT)
    has_no_end = used["end"].map(is_missing) if "end" in used else False
    table.survivors = np.full(len(table), in_pairs) | has_no_end | (kinds == Kind.RIGHT)
    if "time" in used and "censored_times" not in used:
        _check_times_are_there(table, used["time"], skip="flag" in used)
    values, marks, unit, covariates = read_quantities(roles)

    # The table's row for each row of the data.
    rows = np.arange(len(table))
    count = values.get("count")
    if in_pairs:
        start, end, count = two_rows_for_each(roles, values)
        times = values.get("time", start[1::2])
        Accounting(roles, times, end[1::2]).check(counted=True, told=True)
        has_units = count != 0
        rows, start, end, count = (v[has_units] for v in (rows.repeat(2), start, end, count))
        covariates = {name: covariate[rows] for name, covariate in covariates.items()}
    else:
        if "start" in used:
            start, end = _from_intervals(roles, values["start"], values["end"], kinds)
        else:
            start, end = _from_times(roles, values["time"], marks, kinds)
        Accounting(roles, start, end).check(counted="count" in used, told=kinds is not None)
        if kinds is None:
            check_run_outs(roles, start, end, count)

    notes = [layout, *_notes_on_columns(roles), *table.assumptions]
    limits = [values.pop(r)[rows] if r in values else getattr(options, r) for r in _LIMITS]
    try:
        data = Lifetimes(start, end, count, *limits, unit=unit, name=name, notes=notes)
    except DataError as error:
        if error.row is not None:  # repeat it with the file's own line
            found = [used[r] for r in ("count", *_LIMITS) if r in used and r in error.problem]
            advice = f" If {found[0]} is something else, name it in ignore=." if found else ""
            faulty = np.arange(len(table)) == rows[error.row]
            table.refuse(faulty, None, error.problem + advice, skip=True)
        raise
    data._attach(_origin(table, rows), covariates or None)
    return _grouped(data, table, used["by"], rows) if "by" in used else data


def _notes_on_columns(roles: Roles) -> list[str]:
    table, used = roles.table, roles.used
    held = [f"{used[role]} holds {words}." for role, words in MEANINGS.items() if role in used]
    notes = [" ".join(held + table.notes)]
    read = [*used.values(), *roles.covariates.values()]
    if unused := [column for column in table.columns if column not in read]:
        notes.append(f"Columns not used: {listed(unused, most=20)}.")
    return notes


def _origin(table: Table, rows: Array) -> Origin:
    index: pd.Index
    if table.index is None:
        index, positions, lines = pd.RangeIndex(len(table)), rows, table.lines
    else:
        index, positions, lines = table.index, table.lines[rows] - 1, None
    is_whole_table = np.array_equal(positions, np.arange(len(index)))
    return Origin(index, None if is_whole_table else positions, lines, table.place)


def _check_totals(table: Table, options: Options) -> None:
    """Refuse rows labelled 'Total' or 'Mean', unless `skip` shows that the user has looked."""
    for column in table.columns:
        if column.cells.dtype == float:
            continue  # a DataFrame's column of numbers has no labels
        found = column.map(lambda cell: type(cell) is str and cell >= "A" and TOTAL.fullmatch(cell))
        if 0 < found.sum() <= max(1, len(table) // 4):  # more often, it is the name of a group
            if options.skip is None:
                table.refuse(
                    found, column, "This looks like a summary of other rows.", _KEEP, skip=True
                )
            table.assume(f"what is labelled as a summary is data: {table.name_lines(found)}.")


def _check_times_are_there(table: Table, time: Column, skip: bool) -> None:
    """Rows with no time are often the survivors. `skip`: the flags would show it."""
    lacking = time.map(lambda c: is_missing(c) or KINDS.get(str(c).casefold()) == Kind.RIGHT)
    advice = (
        "Fill in when the unit failed or was last seen working. If survivors are left out, the "
        "estimated lifetimes are too short. Use skip= only for a unit of which nothing is known."
    )
    table.refuse(lacking, time, advice, skip=skip)


def _from_times(
    roles: Roles, time: Array, marks: Array, kinds: Array | None
) -> tuple[Array, Array]:
    table, column, options = roles.table, roles.used["time"], roles.options
    # A last time that is the sum of the others is a total, unless it may well be a coincidence.
    with np.errstate(over="ignore"):
        is_sum = np.isclose(time[-1], time[:-1].sum(), rtol=_ROUNDING, atol=0)
    is_sum = is_sum and (time[:-1] < time[-1]).all()
    unnamed = any(c.cells[-1] == "" and "" not in c.cells[:-1] for c in table.columns)
    if is_sum and options.skip is None and len(time) > (2 if unnamed else 5):
        last = np.arange(len(table)) == len(table) - 1
        table.refuse(last, column, "That is the sum of the rows above it.", _KEEP, skip=True)
    if kinds is None:
        kinds = np.where((marks == b"+") | (marks == b"*"), Kind.RIGHT, Kind.FAILED)
        if options.censored_value != "*":
            ways: Choices = {"a star means censored": {"censored_value": "*"}}
            ways["every unit failed"] = {"failed": True}
            table.refuse(marks == b"*", column, "A star may mean censored, or a footnote.", ways)
    right = kinds == Kind.RIGHT
    left = (kinds == Kind.LEFT) | (marks == b"<")
    clash = ((marks == b"+") & ~right) | (left & right)
    table.refuse(clash, column, "The flag says something else about censoring. Correct one.")
    if (kinds == Kind.INTERVAL).any():
        pairs = [pair for pair in pairwise(table.columns) if column in pair]
        ways = {w: way for p in pairs if are_ordered(*p) for w, way in offer_interval(*p).items()}
        table.refuse(kinds == Kind.INTERVAL, None, "an interval needs a start and an end.", ways)
    if marks.any():
        table.notes.append("216+ means right-censored at 216, and <5 left-censored at 5.")
    return np.where(left, -np.inf, time), np.where(right, np.inf, time)


def _from_intervals(
    roles: Roles, start: Array, end: Array, kinds: Array | None
) -> tuple[Array, Array]:
    table, low, high = roles.table, roles.used["start"], roles.used["end"]
    table.notes.append("A row with no end is right-censored, and one with no start left-censored.")
    flags = [roles.used["flag"]] if "flag" in roles.used else roles.called(*FLAG_ROLES)
    flags += [column for column in roles.called("") if column.is_binary]
    said = np.full(len(table), Kind.FAILED) if kinds is None else kinds
    right = said == Kind.RIGHT
    finer = (said > Kind.FAILED).any()
    is_open = ~np.isfinite(start) | ~np.isfinite(end)
    # With a flag and no open end, this may be R's (start, stop, event): delayed entry.
    is_plain = finer or is_open.any() or (right.any() and (start == end)[right].all())
    if flags and not (is_plain or roles.options.start or roles.options.end):
        entry = {"time": high.name, "truncated_below": low.name}
        ways = {f"each unit was watched from the age {low} to the age {high}": entry}
        ways |= offer_elapsed(low, high) | ({} if right.any() else offer_interval(low, high))
        raise Doubt(f"Beside {flags[0]}, {low} and {high} can be read in several ways.", ways)
    if kinds is None:
        return start, end
    # Where a column gives the kind, a single time may stand in either column, or in both.
    single = is_open | (start == end)
    time = np.where(np.isfinite(start), start, end)
    left = (kinds == Kind.LEFT) & (single | (start == 0))
    exact = (kinds == Kind.FAILED) & single & finer
    start = np.select([left, (right & single) | exact], [-np.inf, time], start)
    end = np.select([right & single, (left & ~np.isfinite(end)) | exact], [np.inf, time], end)
    table.refuse(right & np.isfinite(end), high, "A censored unit has no end. Leave it empty.")
    no_end = ~right & (~np.isfinite(end) | ((kinds == Kind.INTERVAL) & (start == end)))
    table.refuse(no_end, high, "The unit has failed, so give the end of its interval.")
    return start, end


def _grouped(data: Lifetimes, table: Table, column: Column, rows: Array) -> Groups:
    """`rows` gives the table's row for each row of `data`."""
    table.refuse(column.cells == "", column, "Fill in the group.", skip=True)
    labels = pd.Series(column.map(as_text, object)[rows])
    check_size("groups", labels.nunique(), f"The column {column}")
    members: dict[Any, Any] = labels.groupby(labels).indices
    groups, notes = {}, list(data.notes)
    for label in sorted(members, key=_natural_order):
        if not data.count[members[label]].any():
            raise Doubt(f"Every count in the group {quoted(label)} is 0. Remove its rows.")
        own = data[members[label]]
        groups[label] = own.replace(name=f"{column.name} {label}", notes=table.assumptions)
    if len(set(map(level, groups))) < len(groups):
        notes.append("Some groups differ only in spelling or letter case. They are kept apart.")
    return Groups(groups, notes=notes)


def _natural_order(label: str) -> tuple[float, str]:
    """Numbers by size, so that 9 kV comes before 10 kV; then words."""
    number = re.match(r"-?\d+([.,]\d+)?", label)
    return (float(number[0].replace(",", ".")) if number else np.inf), label.casefold()

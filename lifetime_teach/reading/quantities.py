"""The numbers in the chosen columns, with their unit and their marks of censoring."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from . import dates
from .covariates import covariate_numerals, read_covariates
from .doubt import Doubt, listed, quoted
from .numerals import Numerals, find_decimal
from .roles import Roles, offer_elapsed, offer_unused
from .vocabulary import UNITS

_MAY_BE_OPEN = ("start", "end", "truncated_below", "truncated_above", "censored_times")
_DURATIONS = ("time", "since", *_MAY_BE_OPEN)


class Quantities(NamedTuple):
    values: dict[str, Array]  # each role's numbers, with NaN for an open end
    marks: Array  # on the times, such as the + of 216+
    unit: str
    covariates: dict[str, Any]


def read_quantities(roles: Roles) -> Quantities:
    table, options = roles.table, roles.options
    values, unit = _from_dates(roles)
    columns = {r: c for r, c in roles.used.items() if r not in ("by", "flag", *values)}
    parsed = {role: Numerals(column) for role, column in columns.items()}
    numeric_covariates = covariate_numerals(roles)
    decimal = options.decimal or find_decimal(
        table, [*parsed.values(), *numeric_covariates.values()]
    )
    unit = _find_unit([parsed[role] for role in parsed if role in _DURATIONS], unit)
    marks = parsed["time"].marks if "time" in parsed else np.full(len(table), b"")
    for role, column in columns.items():
        numerals = parsed.pop(role)  # to free its memory
        values[role] = numerals.values(table, decimal)
        marked = (numerals.marks != b"") & (numerals.marks != b"?")
        if role not in ("time", "censored_times"):
            table.refuse(marked, column, "Write the number alone.")
        if role not in _MAY_BE_OPEN and "censored_times" not in columns:
            unused = offer_unused(column) if not column.sample and options.count is None else None
            table.refuse(~np.isfinite(values[role]), column, "Fill in a number.", unused)
    if "since" in values:
        values["time"] -= values.pop("since")
        problem = f"That is before {roles.used['since']}. Correct one of them."
        table.refuse(values["time"] < 0, roles.used["time"], problem, skip=True)
    return Quantities(values, marks, unit, read_covariates(roles, numeric_covariates, decimal))


def _from_dates(roles: Roles) -> tuple[dict[str, Array], str]:
    table, unit = roles.table, roles.options.unit
    time, since = roles.used.get("time"), roles.used.get("since")
    if time and since and (dates.holds_dates(time) or dates.holds_dates(since)):
        unit = unit or "days"
        elapsed = dates.elapsed(table, since, time, unit, roles.options.day_first)
        first = f"From {quoted(since.cells[0])} to {quoted(time.cells[0])}"
        table.notes.append(f"{first} is {elapsed[0]:g} {unit}.")
        return {"time": elapsed, "since": np.zeros(len(table))}, unit
    if time and dates.holds_dates(time):
        others = [c for c in table.columns if c is not time and dates.holds_dates(c)]
        raise Doubt(
            f"{time} holds dates or times of day, but lifetimes are durations. Name a column of "
            "durations with time=, or name the dates when the units were new with since=.",
            {words: way for c in others for words, way in offer_elapsed(c, time).items()},
        )
    spans = {r: c for r, c in roles.used.items() if r in _DURATIONS and dates.holds_spans(c)}
    return {role: dates.spans(table, column, unit) for role, column in spans.items()}, unit or ""


def _find_unit(columns: list[Numerals], given: str) -> str:
    units = [unit for n in columns for unit in (n.column.unit, *sorted(n.units)) if unit]
    kinds = {UNITS[unit.casefold()]: unit for unit in units if unit.casefold() in UNITS}
    if len(kinds) > 1:
        raise Doubt(
            f"The times in {listed([n.column for n in columns])} are in different units: "
            f"{listed([*map(quoted, kinds.values())])}. Convert them to one."
        )
    if kinds and UNITS.get(given.casefold(), *kinds) not in kinds:
        raise Doubt(
            f"The table gives its times in {quoted(*kinds.values())}, and unit={given!r} "
            "would only rename them. Leave unit out, or convert the numbers."
        )
    return given or next(iter(units), "")

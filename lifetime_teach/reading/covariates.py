"""Read the columns that were named in `covariates=`, each as numbers or as labels."""

from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..data.covariates import means_no_value
from .doubt import as_text
from .numerals import Numerals
from .roles import Roles
from .table import Column
from .vocabulary import FLAG_ROLES

# A column with one of these usual names changes the lifetimes, unless it is called a covariate.
_ROLES_THAT_MATTER = {
    "count": "count",
    "truncated_below": "truncated_below",
    "truncated_above": "truncated_above",
} | dict.fromkeys(FLAG_ROLES, "failed")


def covariate_numerals(roles: Roles) -> dict[str, Numerals]:
    """The covariates whose text holds numbers. They help to show the table's decimal mark."""
    found = {}
    for name, column in roles.covariates.items():
        if column.typed is not None or not column.is_numeric:
            continue
        numerals, missing = Numerals(column), _missing(column)
        is_number = ~np.isnan(np.fmax(*numerals.readings.values())) & (numerals.marks == b"")
        strays = ~is_number & ~missing
        if not strays.any() and len(numerals.units) < 2:
            numerals.marks[missing] = b"?"
            found[name] = numerals
        elif is_number.sum() > strays.sum():
            why = "they are in different units"
            if strays.any():
                why = f"there is no number in {roles.table.name_lines(strays)}"
            roles.table.assume(f"{column} holds labels and not numbers, since {why}.", warn=True)
    return found


def read_covariates(roles: Roles, numerals: dict[str, Numerals], decimal: str) -> dict[str, Any]:
    """Each covariate's values, one for each row of the table. Empties `numerals`."""
    table, covariates = roles.table, {}
    for name, column in roles.covariates.items():
        values: Any
        if column.typed is not None:
            values = column.typed
        elif name in numerals:
            values = numerals.pop(name).values(table, decimal)
        else:
            values = _labels(column)
        covariates[name] = values

        kind = "numbers" if values.dtype.kind in "biuf" else "labels"
        table.notes.append(f"The covariate {column} holds {kind}.")
        if (missing := np.asarray(pd.isna(values))).any():
            table.notes.append(f"It has no value in {table.name_lines(missing)}.")
        _check_name(roles, column)
    return covariates


def _missing(column: Column) -> Array:
    return column.map(lambda cell: means_no_value(cell, column.values))


def _labels(column: Column) -> Array:
    labels = column.map(as_text, object)
    labels[_missing(column)] = None
    return labels


def _check_name(roles: Roles, column: Column) -> None:
    """Warn if the column would have had another role, which no other column has taken."""
    role = _ROLES_THAT_MATTER.get(column.role)
    if role is None or not roles.is_open(role):
        return
    if role != "failed" or not roles.used.keys() & {"flag", "start"}:
        roles.table.assume(
            f"{column} is only a covariate, although its name suggests more. "
            f"If it is more, add {role}={column.name!r}.",
            warn=True,
        )

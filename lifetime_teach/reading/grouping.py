"""Split lifetimes into groups by a column."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..errors import DataError
from .doubt import as_text, quoted
from .limits import LIMITS
from .table import Column, Table, level


def grouped(data: Lifetimes, table: Table, column: Column, rows: Array) -> Groups:
    """`rows` gives the table's row for each row of `data`."""
    if len(column.values) > LIMITS["groups"]:
        raise DataError(
            f"{column} has more than {LIMITS['groups']:,} different values, which is the limit "
            "for groups. Group by a column whose values repeat."
        )
    table.refuse(column.where(lambda c: c == ""), lambda i: f"{column.at(i)}. Fill in the group.")
    codes, labels = pd.factorize(np.array([*map(as_text, column.values)], dtype=object))
    members: dict[Any, Any] = pd.Series(rows).groupby(codes[column.codes[rows]]).indices
    groups = {}
    for code in sorted(members, key=lambda code: _natural_order(labels[code])):
        label, own = labels[code], members[code]
        if not data.count[own].any():
            raise DataError(f"Every count in the group {quoted(label)} is 0. Remove its rows.")
        groups[label] = data[own].replace(name=f"{column.name} {label}", notes=())
    notes = list(data.notes)
    if len(set(map(level, labels))) < len(labels):
        notes.append("Some groups differ only in spelling, such as letter case; they stay apart.")
    return Groups(groups, notes=notes)


def _natural_order(label: str) -> tuple[float, str]:
    """Numbers by size, so that 9 kV comes before 10 kV; then words."""
    number = re.match(r"-?\d+([.,]\d+)?", label)
    return (float(number[0].replace(",", ".")) if number else np.inf), label.casefold()

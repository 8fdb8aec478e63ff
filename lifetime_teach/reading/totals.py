"""Notice a row of totals, which would pass for one very long lifetime."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from .doubt import Choices, quoted
from .table import Column, Table
from .vocabulary import TOTAL

_KEEP: Choices = {"every row is data": {"skip": []}}


def check_labelled_totals(table: Table, skip: Sequence[int] | None) -> list[str]:
    """Refuse rows labelled 'Total' or 'Mean'; only note them once `skip` has been given."""
    labels = np.full(len(table), "", dtype=object)
    for column in table.columns:
        found = column.where(
            lambda cell: type(cell) is str and cell >= "A" and TOTAL.fullmatch(cell)
        )
        if found.sum() <= max(1, len(table) // 4):  # more often, it is the name of a group
            labels[found] = column.values[column.codes[found]]
    totals = labels != ""
    if skip is None:
        table.refuse(
            totals, lambda i: f"{quoted(labels[i])} suggests a summary, not a unit.", _KEEP
        )
    if totals.any():
        return [
            f"Read as data, though labelled as a summary: {table.name_lines(table.lines[totals])}."
        ]
    return []


def check_last_row(table: Table, column: Column, time: Array) -> None:
    """Refuse a last time that is the sum of the others, unless that may well be a coincidence."""
    unnamed = any(c.cell(-1) == "" and (c.codes == c.codes[-1]).sum() == 1 for c in table.columns)
    if len(time) <= (2 if unnamed else 5) or time[-1] <= time[:-1].max():
        return
    with np.errstate(over="ignore"):
        total = time[:-1].sum()
    if np.isclose(time[-1], total, rtol=1e-9, atol=0):
        table.refuse(
            np.arange(len(table)) == len(table) - 1,
            lambda i: f"{column} is {quoted(column.cell(i))}, the sum of all the rows above it.",
            _KEEP,
        )

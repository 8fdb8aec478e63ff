"""Read lifetimes from a file, a DataFrame or pasted text, and never guess what matters.

`source` gets the content. `delimited` or `workbook` cuts it into cells, without the `comments`,
and `layout` finds the `table` among them. `roles`, `tallies` and `flags` choose its columns.
`quantities` and `covariates` read their values, `accounting` checks the columns that are left, and
`assemble` makes the result. Any step may raise a `doubt`; `questions` builds those about columns.
The words that are understood are in `vocabulary`, and the flags in `codes`.
"""

import re
import warnings
from collections.abc import Sequence
from typing import Any

from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..errors import DataError, LifetimeWarning
from .assemble import interpret
from .doubt import MAKE_SMALLER, Doubt
from .layout import find_table
from .options import Options
from .source import load
from .table import Table

__all__ = ["read", "read_text"]


def read(
    source: Any,
    *,
    time: str | None = None,
    failed: str | bool | None = None,
    censored: str | None = None,
    start: str | None = None,
    end: str | None = None,
    count: str | None = None,
    truncated_below: str | float | None = None,
    truncated_above: str | float | None = None,
    by: str | None = None,
    covariates: Sequence[str] | None = None,
    **settings: Any,
) -> Lifetimes | Groups:
    """Read lifetimes from a path, an open file or a DataFrame: CSV, TSV, spaced text or xlsx.

    Returns a `Lifetimes`, whose `notes` say how the table was understood. Columns with the usual
    names need no argument. If the table could be read in several ways, a `DataError` lists the
    arguments for each. An unused column that might matter gives a `LifetimeWarning`.
    The limits are 5 million rows, 25 million cells and 250 MB.

    Columns, by name (C1, C2, ... if there is no header):
        time: when each unit failed or was last seen working. '216+' is right-censored.
        failed: 1, true or yes for a failure, or each row's kind: Failed, Right, Left, Interval.
            `failed=True` says that every unit failed.
        censored: the opposite. Name both if they hold numbers of units, and add `inspected=True`
            if the failures were found at inspections.
        start, end: instead of time, the interval that holds each lifetime.
        count: how many units a row stands for.
        inspected: how many were inspected at the time, of which `failed` were found failed.
        at_risk: how many of one batch were left at the time, of which `failed` then failed.
        censored_times: a second list of times, those of the units that had not failed.
        truncated_below, truncated_above: a column, or one number for all rows.
        by: the groups. The result is then a `Groups`.
        covariates: a list of columns that stay with their rows, for `lt.regress`.

    Settings, for when a message asks for them:
        failed_value, censored_value, left_value: the code, or list of codes, with that meaning.
        since: a column of dates or numbers to subtract from time.
        ignore: columns to leave unused.
        skip: lines to leave out, counted from 1.
        unit: the unit of the times. Dates are converted to it; numbers are not.
        decimal: '.' or ','.
        day_first: whether 01/02/2024 is in February.
        separator: ',', ';', '|', a tab, a space, or 'none' for one column.
        header: the line that names the columns, or False.
        stack: True if every cell is a lifetime, as in a list printed over several lines.
        sheet, encoding: by name.

    >>> import pandas as pd
    >>> read(pd.DataFrame({"Y": [0.6, 0.8, 2.1], "D": [0, 1, 1]})).failures
    2
    >>> table = pd.DataFrame({"hours": [90, 40], "failed": [0, 1], "maker": ["Alder", "Birch"]})
    >>> read(table, covariates=["maker"]).covariates["maker"].tolist()
    ['Alder', 'Birch']
    """
    columns = {"time": time, "failed": failed, "censored": censored, "start": start, "end": end}
    limits = {"truncated_below": truncated_below, "truncated_above": truncated_above}
    others = {"count": count, "by": by, "covariates": covariates}
    options = Options(columns | limits | others | settings)
    return read_table(*load(source), options)[0]


def read_text(text: str, **arguments: Any) -> Lifetimes | Groups:
    """Read a table pasted between triple quotes. The arguments and the result are as for `read`.

    >>> data = read_text('''
    ...     Levetid (timer); Sensurert
    ...     1 250,5; nei
    ...     2 000; ja
    ... ''')
    >>> data.time.tolist(), data.failed.tolist(), data.unit
    ([1250.5, 2000.0], [True, False], 'timer')
    """
    if not isinstance(text, str):
        raise TypeError("lt.read_text takes the table itself, as text. For a file, use lt.read.")
    if re.fullmatch(r".*\.(csv|tsv|txt|xlsx?)", text[:1000], re.IGNORECASE):
        raise DataError("This is the name of a file, not a table. Read it with lt.read.")
    return read_table(text, "", Options(arguments))[0]


def read_table(
    content: Any, name: str, options: Options, warn: bool = True
) -> tuple[Lifetimes | Groups, Table]:
    """The data, and the table that they were made from. A refusal shows what its columns hold."""
    table = None
    try:
        table = find_table(content, options)
        data = interpret(table, name, options)
    except MemoryError:
        raise DataError(f"There is not enough memory for this table. {MAKE_SMALLER}") from None
    except Doubt as doubt:
        doubt.columns = {} if table is None else {c.name: c.glimpse for c in table.columns}
        doubt.choices = {words: options.completed(way) for words, way in doubt.choices.items()}
        raise
    if warn and table.warnings:
        warnings.warn("\n".join(table.warnings), LifetimeWarning, stacklevel=3)
    table.choices = {words: options.completed(way) for words, way in table.choices.items()}
    return data, table

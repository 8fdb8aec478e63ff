"""Read lifetimes from a file, a DataFrame or pasted text, and never guess what matters.

`source` gets the content. `delimited` or `workbook` cuts it into a `grid`, in which `layout` finds
the `table`. `roles` picks its columns, `quantities` and `flags` read them, and `assemble` makes the
result. Any step may raise a `doubt`. The words that are understood are in `vocabulary`.
"""

import re
from typing import Any

from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..errors import DataError
from .options import Options
from .source import load
from .steps import find_table, interpret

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
    **settings: Any,
) -> Lifetimes | Groups:
    """Read lifetimes from a path, an open file or a DataFrame: CSV, TSV, spaced text or xlsx.

    Columns with the usual names are found by themselves, and the result's `notes` say how the
    table was understood. If it could be read in two ways, a `DataError` lists the arguments that
    settle it. The limits are 5 million rows, 25 million cells and 250 MB.

    Columns, by name (C1, C2, ... if there is no header):
        time: when each unit failed or was last seen working. '216+' is right-censored.
        failed: 1, true or yes for a failure. `failed=True` says that every unit failed.
        censored: the opposite. Name both if they hold numbers of units.
        start, end: instead of time, the interval that holds each lifetime.
        count: how many units a row stands for.
        truncated_below, truncated_above: a column, or one number for all rows.
        by: the groups. The result is then a `Groups`.

    Settings, for when a message asks for them:
        failed_value, censored_value: the code, or list of codes, with that meaning.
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
    """
    options = Options.of(
        {"time": time, "failed": failed, "censored": censored, "start": start, "end": end}
        | {"count": count, "truncated_below": truncated_below, "truncated_above": truncated_above}
        | {"by": by, **settings}
    )
    content, name = load(source)
    return interpret(find_table(content, options), name, options)


def read_text(text: str, **arguments: Any) -> Lifetimes | Groups:
    """Read a table pasted between triple quotes. The arguments are those of `read`.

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
    options = Options.of(arguments)
    return interpret(find_table(text, options), "", options)

"""Save a table so that a spreadsheet cannot take its text for a formula."""

import csv
import os
import re
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import check_choice


def save_table(table: pd.DataFrame | pd.Series, path: str | os.PathLike[str]) -> None:
    """Write a table to an .xlsx or .csv file, in which a name such as '=2+3' stays text.

    `table` is a DataFrame or a Series, and the ending of `path` chooses the format. A workbook
    keeps such text as it is. A CSV file has no types, so there it gets an apostrophe in front.

    >>> import tempfile
    >>> table = pd.DataFrame({"estimate": [4.6]}, index=["=2+3"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_table(table, Path(folder, "estimates.csv"))
    ...     print(Path(folder, "estimates.csv").read_text(encoding="utf-8-sig"), end="")
    "","estimate"
    "'=2+3",4.6
    """
    if not isinstance(table, pd.DataFrame | pd.Series):
        raise TypeError("Give a table, such as fit.estimates() or data.to_frame(), then the path.")
    if check_choice("file ending", Path(path).suffix.lower(), [".csv", ".xlsx"]) == ".csv":
        safe = pd.DataFrame(table).map(as_safe_text)
        safe = safe.rename(index=as_safe_text, columns=as_safe_text)
        safe = safe.rename_axis(index=as_safe_text, columns=as_safe_text)
        # Quotes keep a semicolon from starting a new cell; the mark tells Excel that it is UTF-8.
        safe.to_csv(path, quoting=csv.QUOTE_NONNUMERIC, encoding="utf-8-sig")
        return
    with pd.ExcelWriter(Path(path), engine="openpyxl") as writer:
        table.to_excel(writer)
        for row in writer.book.active.iter_rows():
            for cell in row:
                if isinstance(cell.value, str):
                    cell.data_type = "s"


def as_safe_text(cell: Any) -> Any:
    """A cell for a CSV file: text that could open as a formula gets an apostrophe in front."""
    is_formula = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
    return f"'{cell}" if is_formula and not re.fullmatch(r"[-+]\d*\.?\d*", cell) else cell

"""A table of named columns that remembers where in the file each row came from."""

import numbers
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError, check_choice
from .doubt import Choices, Doubt, as_text, counted, listed, quoted
from .limits import check_size
from .vocabulary import MISSING, is_value, name_and_unit, role_of
from .workbook import plain_cell

_FEW = 12
_MOST_TO_SKIP = 20


@dataclass(eq=False)
class Column:
    """Each different cell is held once, in `values`, so that it is interpreted only once."""

    name: str
    values: Array
    codes: Array
    role: str = ""  # what the name suggests
    unit: str = ""

    @classmethod
    def of(cls, heading: str, cells: Array) -> "Column":
        codes, values = pd.factorize(cells)
        return cls(heading, values, codes, role_of(heading), name_and_unit(heading)[1])

    def __str__(self) -> str:
        return quoted(self.name)

    def cell(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def at(self, row: int) -> str:
        """A cell as a message names it: "'time' is 'n/a'"."""
        return f"{self} is {'empty' if self.cell(row) == '' else quoted(self.cell(row))}"

    def where(self, test: Callable[[Any], Any]) -> Array:
        return np.array([bool(test(value)) for value in self.values], dtype=bool)[self.codes]

    @cached_property
    def sample(self) -> list[Any]:
        """The first different cells that are not missing."""
        return [value for value in self.values[:200] if not is_missing(value)]

    @property
    def is_numeric(self) -> bool:
        return sum(map(is_value, self.sample)) > len(self.sample) / 2

    @property
    def is_whole(self) -> bool:
        return bool(self.sample) and all(level(cell).isdecimal() for cell in self.sample)

    @property
    def looks_like_codes(self) -> bool:
        """Whether it holds a few small whole numbers, as flags and failure modes do."""
        codes = {code for code in self.levels if not is_missing(code)}
        if not codes or not all(re.fullmatch(r"-1|\d|-?99?9?", code) for code in codes):
            return False
        return codes <= {"-1", "0", "1", "2"} or len(codes) < len(self.codes) / (
            1 if "0" in codes else 2
        )

    @cached_property
    def levels(self) -> list[str]:
        """The different cells as `level` spells them, if there are few; otherwise []."""
        levels = sorted(set(map(level, self.values[: 20 * _FEW])))
        return levels if len(levels) <= _FEW and len(self.values) <= 20 * _FEW else []

    @property
    def is_running_number(self) -> bool:
        """Whether it counts 1, 2, 3, ... or 0, 1, 2, ... down the rows."""
        top = [level(self.cell(row)) for row in range(min(len(self.codes), 200))]
        return any(top == [str(first + row) for row in range(len(top))] for first in (0, 1))


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def level(cell: Any) -> str:
    """One spelling for each code: 1, '1.0' and '1,00' are '1', and 'Failed' is 'failed'."""
    text = as_text(cell).strip().casefold()
    try:
        return as_text(float(text.replace(",", ".")) + 0.0)
    except ValueError:
        return text.rstrip(".") or text


@dataclass
class Table:
    columns: list[Column]
    lines: Array  # each row's number in the file
    place: str  # 'line' or 'row'
    notes: list[str] = field(default_factory=list)
    title: str = ""  # what stands above the header
    separator: str = ""
    index: pd.Index | None = None  # of a DataFrame

    def __post_init__(self) -> None:
        seen: Counter[str] = Counter()
        for position, column in enumerate(self.columns, start=1):
            name = " ".join(column.name.split()) or f"C{position}"  # as Minitab names them
            seen[name] += 1
            column.name = name if seen[name] == 1 else f"{name} #{seen[name]}"

    def __len__(self) -> int:
        return len(self.lines)

    def named(self, name: Any) -> Column:
        """The column of this name, in any letter case, with or without its unit."""
        spellings: list[Callable[[str], str]] = [str, str.casefold, lambda n: name_and_unit(n)[0]]
        for spell in spellings:
            found = [c for c in self.columns if spell(c.name) == spell(str(name).strip())]
            if len(found) == 1:
                return found[0]
        try:
            check_choice("column", name, [column.name for column in self.columns])
        except ValueError as error:
            raise DataError(str(error)) from None
        raise DataError(f"Several columns are called {name!r}. Give them different names.")

    def locate(self, row: int) -> str:
        line = self.lines[row]
        label = "" if self.index is None else f" (index {self.index[line - 1]})"
        return f"{self.place.capitalize()} {line}{label}"

    def name_lines(self, lines: Sequence[int] | Array) -> str:
        return f"{self.place}{'s' * (len(lines) > 1)} {listed(lines)}"

    def refuse(
        self, faulty: Array, problem: Callable[[int], str], choices: Choices | None = None
    ) -> None:
        """Raise for the first faulty row, if there is one, and offer to leave out a few."""
        rows = np.flatnonzero(faulty)
        if not rows.size:
            return
        lines, offered = self.lines[rows], {}
        more = f" The same goes for {self.name_lines(lines[1:])}." if rows.size > 1 else ""
        if rows.size <= _MOST_TO_SKIP and rows.size < len(self):
            offered[f"leave out {self.name_lines(lines)}"] = {"skip": lines.tolist()}
        row = int(rows[0])
        raise Doubt(f"{self.locate(row)}: {problem(row)}{more}", offered | (choices or {}), row)

    def without(self, rows: Array, why: str) -> "Table":
        """Leave rows out, and say so."""
        if not rows.any():
            return self
        if rows.all():
            raise DataError(f"Every row was left out {why}. Give at least one lifetime.")
        columns = []
        for column in self.columns:
            codes, kept = pd.factorize(column.codes[~rows])
            columns.append(replace(column, values=column.values[kept], codes=codes))
        note = f"Left out {counted(rows.sum(), 'row')} {why}: {self.name_lines(self.lines[rows])}."
        return replace(self, columns=columns, lines=self.lines[~rows], notes=[*self.notes, note])


def frame_table(frame: pd.DataFrame, skip: Sequence[int]) -> Table:
    check_size("rows", len(frame))
    check_size("columns", frame.shape[1])
    check_size("cells", frame.size)
    if frame.empty:
        raise DataError("The DataFrame is empty. Give at least one lifetime.")
    index = frame.index
    if any(name is not None and name not in frame.columns for name in index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = []
    for label, series in frame.items():
        name = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
        if series.dtype == object:  # may hold lists, which cannot be compared, or True beside 1
            series = series.map(_frame_cell, na_action="ignore")
        codes, values = pd.factorize(series, use_na_sentinel=False)
        cells = np.array([_frame_cell(value) for value in values.tolist()], dtype=object)
        columns.append(Column(name, cells, codes, role_of(name), name_and_unit(name)[1]))
    table = Table(columns, np.arange(1, len(frame) + 1), "row", index=index)
    table = table.without(np.isin(table.lines, skip), "as asked")
    empty = np.logical_and.reduce([(c.values == "")[c.codes] for c in table.columns])
    return table.without(empty, "as empty")


def _frame_cell(cell: Any) -> Any:
    if type(cell) is float and cell == cell:
        return cell
    if cell is pd.NA or cell is pd.NaT or (isinstance(cell, float) and cell != cell):
        return ""
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool):
        return float(cell)
    return plain_cell(cell)

"""A table of named columns that remembers where in the file each row came from."""

import datetime
import numbers
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError
from .doubt import Choices, Doubt, as_text, check_name, check_size, listed, quoted
from .vocabulary import HINTS, SURVIVORS, is_missing, is_value, level, name_and_unit, role_of

BLOCK = 200_000  # cells that are Python objects at any one time, which bounds the memory
TOP = 5000  # rows from which the meaning of a column is judged
_FEW_LEVELS = 12  # different cells. With more, a column is not one of codes
_MANY_VALUES = 1000  # different cells that are remembered of a column
_SAMPLE = 200  # cells that are enough to show what kind of column it is
_MOST_TO_SKIP = 20  # faulty rows. With more, the fault is hardly in the rows


class Column:
    """A cell is a float, or text with no spaces around it. `role` is what the name suggests."""

    def __init__(self, name: str, cells: Array, typed: Any = None) -> None:
        self.name = name
        self.cells = cells
        # The values of a DataFrame's column, if its type says that they are numbers or categories.
        self.typed = typed
        self.role = role_of(name)
        self.unit = name_and_unit(name)[1]

    def __str__(self) -> str:
        return quoted(self.name)

    def map(self, function: Callable[[Any], Any], dtype: Any = bool) -> Array:
        """The function's value for each cell. Equal cells of a block share one call."""
        parts = map(pd.factorize, self._blocks())
        return np.concatenate([np.fromiter(map(function, v), dtype)[codes] for codes, v in parts])

    def _blocks(self) -> Iterator[Array]:
        for first in range(0, len(self.cells), BLOCK):
            yield self.cells[first : first + BLOCK].astype(object)

    def is_called(self, pattern: str) -> bool:
        return bool(re.search(pattern, name_and_unit(self.name)[0]))

    def hints(self, meaning: str) -> bool:
        return self.is_called(HINTS[meaning])

    @cached_property
    def values(self) -> list[Any]:
        """The different cells; if there are many, the first of them."""
        found = np.array([], dtype=object)
        for block in self._blocks():
            if len(found := pd.unique(np.concatenate([found, block]))) > _MANY_VALUES:
                break
        return found[:_MANY_VALUES].tolist()

    @property
    def glimpse(self) -> str:
        cells = [quoted(cell)[1:-1] or "(empty)" for cell in self.values[:5]]
        return " | ".join(cells if len(cells) < 5 else [*cells[:4], "…"])

    @cached_property
    def sample(self) -> list[Any]:
        """The first different cells that are not missing."""
        return [value for value in self.values[:_SAMPLE] if not is_missing(value)]

    @cached_property
    def levels(self) -> list[str]:
        """The different cells as `level` spells them, if there are few; otherwise []."""
        levels = sorted(set(map(level, self.values)))
        return levels if len(levels) <= _FEW_LEVELS else []

    @cached_property
    def numbers(self) -> Array:
        """The top rows, roughly read, with NaN for text. They are evidence, and never data."""
        cells = ["".join(as_text(cell).split()) for cell in self.cells[:TOP]]
        for mark in ",." if self.cells.dtype != float else "":
            marked = [cell for cell in cells if mark in cell]
            thousands = all(re.match(rf"[1-9]\d?\d?([{mark}]\d{{3}})+\b", cell) for cell in marked)
            if thousands and (mark == "," or len(marked) < len(cells)):
                cells = [cell.replace(mark, "") for cell in cells]
        return np.array(pd.to_numeric([*map(level, cells)], errors="coerce"), dtype=float)

    @property
    def is_numeric(self) -> bool:
        return sum(map(is_value, self.sample)) > len(self.sample) / 2

    @property
    def is_whole(self) -> bool:
        known = self.numbers[np.isfinite(self.numbers)]
        return self.is_numeric and known.size > 0 and bool((known == abs(known.round())).all())

    @property
    def is_binary(self) -> bool:
        """Whether it holds 0s and 1s, or true and false, and nothing else."""
        codes = {code for code in self.levels if not is_missing(code)}
        return codes in ({"0", "1"}, {"false", "true"})

    @property
    def looks_like_codes(self) -> bool:
        """Whether it holds a few small whole numbers, as flags and failure modes do."""
        codes = {code for code in self.levels if not is_missing(code)}
        if not codes or not all(re.fullmatch(r"-1|\d|-?99?9?", code) for code in codes):
            return False
        rows_for_each = 1 if "0" in codes else 2
        return codes <= {"-1", "0", "1", "2"} or rows_for_each * len(codes) < len(self.cells)

    @property
    def all_differ(self) -> bool:
        return len(self.values) == min(len(self.cells), _MANY_VALUES)

    @property
    def is_running_number(self) -> bool:
        """Whether it counts 1, 2, 3, ... or 0, 1, 2, ... down the rows."""
        return self.numbers[0] in (0, 1) and bool((np.diff(self.numbers[:_SAMPLE]) == 1).all())


@dataclass
class Table:
    lines: Array  # each row's number in the file
    place: str  # what the user's program calls a row: 'line' or 'row'
    columns: list[Column] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # the assumptions that are in some doubt
    choices: Choices = field(default_factory=dict)  # the readings that those warnings suggest
    title: str = ""  # what stands above the header, and the comments below it
    separator: str = ""
    index: pd.Index | None = None  # of a DataFrame
    survivors: Array | None = None  # the rows that hold any, once that is known
    widths: Array | None = None  # how many cells each line of a text had, empty ones too
    row_names_marked: bool = False  # by quotes or by indenting the header, as R does

    def __len__(self) -> int:
        return len(self.lines)

    def assume(self, clause: str, warn: bool = False, choices: Choices | None = None) -> None:
        """Record something that would change the answer if it were false."""
        self.assumptions.append(f"Assumed: {clause}")
        if warn:
            self.warnings.append(self.assumptions[-1])
            self.choices |= choices or {}

    def set_columns(self, columns: list[Column]) -> None:
        """Give each a name of its own, and drop those with neither name nor content."""
        seen: Counter[str] = Counter()
        self.columns = [column for column in columns if column.name or column.values != [""]]
        for position, column in enumerate(columns, start=1):
            name = " ".join(column.name.split()) or f"C{position}"  # as Minitab names them
            seen[name] += 1
            column.name = name if seen[name] == 1 else f"{name} #{seen[name]}"

    def named(self, name: Any) -> Column:
        """The column of this name, in any letter case, with or without its unit."""
        spellings: list[Callable[[str], str]] = [str, str.casefold, lambda n: name_and_unit(n)[0]]
        for spell in spellings:
            found = [c for c in self.columns if spell(c.name) == spell(str(name).strip())]
            if len(found) == 1:
                return found[0]
        check_name("column", name, [column.name for column in self.columns])
        raise Doubt(f"Several columns are called {name!r}. Give them different names.")

    def rows_on(self, lines: Sequence[int]) -> Array:
        return np.isin(self.lines, lines)

    def name_lines(self, rows: Array) -> str:
        lines = self.lines[rows]
        return f"{self.place if len(lines) == 1 else self.place + 's'} {listed(lines)}"

    def leave_out(self, rows: Array, why: str) -> None:
        """Say which rows are left out. The caller drops them."""
        if self.lines[rows].size:
            self.notes.append(f"Left out {why}: {self.name_lines(rows)}.")

    def refuse(
        self,
        faulty: Array,
        column: Column | None,
        problem: str,
        choices: Choices | None = None,
        skip: bool = False,
    ) -> None:
        """Raise for the first faulty row, and show its cell. `skip` offers to drop a few."""
        rows = np.flatnonzero(faulty)
        choices = dict(choices or {})
        if not rows.size:
            return
        row = int(rows[0])
        line = self.lines[row]
        label = "" if self.index is None else f" (index {self.index[line - 1]})"
        if column:
            cell = column.cells[row]
            problem = f"{column} is {'empty' if cell == '' else quoted(cell)}. {problem}"
        if rows.size > 1:
            problem += f" The same goes for {self.name_lines(rows[1:])}."
        if skip and rows.size <= min(_MOST_TO_SKIP, len(self) / 2) and not self._survived(rows):
            choices[f"leave out {self.name_lines(rows)}"] = {"skip": self.lines[rows].tolist()}
        raise Doubt(f"{self.place.capitalize()} {line}{label}: {problem}", choices, row)

    def _survived(self, rows: Array) -> bool:
        """Whether these rows hold survivors, or tell of them, as '17 still running' does."""
        cells = [str(cell) for column in self.columns for cell in column.cells[rows]]
        told = any(SURVIVORS.search(cell) and re.search(r"\d", cell) for cell in cells)
        return told or (self.survivors is not None and bool(self.survivors[rows].any()))


def frame_table(frame: pd.DataFrame, skip: Sequence[int]) -> Table:
    for what, size in {"rows": len(frame), "columns": frame.shape[1], "cells": frame.size}.items():
        check_size(what, size)
    table = Table(np.arange(1, len(frame) + 1), "row", index=frame.index)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = []
    for label, series in frame.items():
        if series.dtype.kind in "iuf" and not series.hasnans:
            cells = series.to_numpy(dtype=float)
        else:
            cells = np.fromiter(map(plain_cell, series), object)
        name = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
        typed = None
        if isinstance(series.dtype, pd.CategoricalDtype):
            typed = series.array
        elif series.dtype.kind in "biuf":
            typed = series.to_numpy(dtype=float, na_value=np.nan)
        columns.append(Column(name, cells, typed))
    asked = table.rows_on(skip)
    empty = ~asked & np.logical_and.reduce([column.cells == "" for column in columns])
    table.leave_out(asked, "as asked")
    table.leave_out(empty, "as empty")
    if not (kept := ~asked & ~empty).any():
        raise DataError("The DataFrame is empty, or all left out. Give at least one lifetime.")
    if not kept.all():
        table.lines = table.lines[kept]
        for column in columns:
            column.cells = column.cells[kept]
            column.typed = None if column.typed is None else column.typed[kept]
    table.set_columns(columns)
    return table


def plain_cell(cell: Any) -> Any:
    """A number as a float, and anything else as the text that a CSV file would hold."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, datetime.timedelta):
        return str(pd.Timedelta(cell))
    if isinstance(cell, float | numbers.Real) and not isinstance(cell, bool):
        return float(cell) if cell == cell else ""
    if cell is None or cell is pd.NA or cell is pd.NaT:
        return ""
    return str(cell).removesuffix(" 00:00:00")

"""Covariates: the table that travels with the rows, and the columns that a regression makes of it.

A covariate holds numbers or labels. Numbers are used as they are. Labels become indicators: one
column for each level but the first, with which the others are compared.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, read_only
from ..errors import DataError, check_choice, check_numbers
from . import validation
from .origin import SAFE_CALL, Origin

# One covariate: floats with NaN for a missing value, or labels.
Values = Array | pd.Categorical

# These words follow the names of the columns that the reader did not use, in its note on them.
LEFT_UNUSED = ", left unused,"
_LISTED_NAME = re.compile(r"""'[^']*'|"[^"]*"|[\d,]+ more""")

_RESERVED = ("intercept", "sigma", "alpha", "value", "loglik")
# Nobody calls a level by these. 'none' is not among them, since it is often a treatment.
_NO_VALUE = re.compile(r"|\?+|#(n/a|[a-z/0]+[!?])", re.IGNORECASE)
_USUALLY_NO_VALUE = re.compile(r"[*.–—-]|n/?a|nan|<na>|null", re.IGNORECASE)
_NUMBER = re.compile(r"[-+−]?(\d[\d.,\s'’]*|[.,]\d+)([eE][-+]?\d+)?")
# Text that holds more different numbers than this is a measurement, and not a set of codes.
_MOST_NUMERIC_LEVELS = 2
# Each level takes a column of X, so a column of serial numbers could use up the memory.
_MOST_LEVELS = 1000


def covariate_table(x: Any, rows: int, origin: Origin | None) -> dict[str, Values]:
    """A copy of each column of `x`, a DataFrame or a dict. `origin` is that of the lifetimes."""
    if not isinstance(x, Mapping | pd.DataFrame):
        raise TypeError(
            "Give the covariates by name: a DataFrame, or a dict such as {'load': loads}."
        )
    given = {str(name): values for name, values in x.items()}
    if len(given) < len(x.keys()):
        raise DataError("Two columns have the same name. Rename or remove one of them.")
    if isinstance(x, Mapping):
        validation.check_same_order(given)
    for name, values in given.items():
        if np.shape(values) != (rows,):
            raise DataError(
                f"{name} has the shape {np.shape(values)}, but the data have {rows} rows. "
                f"Give one value for each row, in the same order. {SAFE_CALL}"
            )
    if origin is not None:
        origin.check_order(given)
    return {name: _numbers_or_labels(name, values) for name, values in given.items()}


def means_no_value(cell: Any, among: Sequence[Any] = ()) -> bool:
    """Whether text is a mark for a missing value. `among` has the column's other cells."""
    if not isinstance(cell, str) or (cell == "-" and "+" in among):
        return False
    text = cell.strip()
    return bool(_NO_VALUE.fullmatch(text) or _USUALLY_NO_VALUE.fullmatch(text))


def _numbers_or_labels(name: str, values: Any) -> Values:
    if isinstance(getattr(values, "dtype", None), pd.CategoricalDtype):
        labels = pd.Categorical(values).copy()
        marks = [level for level in labels.categories if _NO_VALUE.fullmatch(str(level).strip())]
        return labels.remove_categories(pd.Index(marks)) if marks else labels
    if np.asarray(values).dtype.kind not in "OUS":
        return read_only(validation.column(name, values))
    cells = pd.Series(np.array(values, dtype=object), dtype=object)
    different = list(cells.dropna().unique())
    marks = [cell for cell in different if means_no_value(cell, different)]
    cells[cells.isna() | cells.isin(marks)] = None
    if any(isinstance(cell, str) and cell not in marks for cell in different):
        return read_only(cells.to_numpy())
    return read_only(validation.column(name, cells))


def concatenated(parts: Sequence[Values]) -> Values:
    """One covariate of several groups, one after another."""
    joined = pd.concat([pd.Series(part, dtype=part.dtype) for part in parts], ignore_index=True)
    if all(isinstance(part, pd.Categorical) for part in parts):
        return pd.Categorical(joined)
    return read_only(joined.to_numpy(dtype=float if joined.dtype == float else object))


def chosen(table: Mapping[str, Values], names: list[str]) -> dict[str, Values]:
    """The covariates with these names."""
    if names and not table:
        raise DataError(
            f"The data have no covariates. Read them too, with lt.read(source, covariates={names})."
        )
    if len(set(names)) < len(names):
        raise DataError("A covariate is named twice. Name each one once.")
    for name in names:
        try:
            check_choice("covariate", name, table)
        except ValueError as error:
            raise DataError(f"{error} To read others, name them in covariates=.") from None
    return {name: table[name] for name in names}


def incomplete_rows(
    table: Mapping[str, Values], seen: Array, origin: Origin | None, refuse: bool
) -> Array:
    """True for each row that is `seen` and lacks a value. With `refuse`, such rows are an error."""
    incomplete = np.zeros(len(seen), dtype=bool)
    sentences = []
    for name, values in table.items():
        rows = np.flatnonzero(is_missing(values) & seen)
        if rows.size:
            incomplete[rows] = True
            plural = "s" if rows.size > 1 else ""
            sentences.append(f"{name} has no value in row{plural} {validation.listed(rows + 1)}.")
            sentences.append("" if origin is None else origin.locate(rows))
    if not sentences:
        return incomplete
    problem = " ".join(filter(None, sentences))
    if np.array_equal(incomplete, seen):
        raise DataError(f"{problem} No row has all its values. Use fewer covariates.")
    if refuse:
        advice = "Fill in the values, or leave these rows out with lt.regress(..., missing='drop')."
        raise DataError(f"{problem} {advice}", int(incomplete.argmax()))
    return incomplete


def without_used(notes: Sequence[str], used: Collection[str]) -> list[str]:
    """The notes of the reader, less its claim that columns which are `used` were left unused."""
    corrected = []
    for note in notes:
        names, found, rest = note.partition(LEFT_UNUSED)
        unused = [name for name in _LISTED_NAME.findall(names) if name[1:-1] not in used]
        if not found:
            corrected.append(note)
        elif unused:
            corrected.append(f"Assumed: {validation.listed(unused, len(unused))}{found}{rest}")
    return corrected


def is_missing(values: Values) -> Array:
    if isinstance(values, np.ndarray) and values.dtype == float:
        return ~np.isfinite(values)
    return np.asarray(pd.isna(values))


class Design:
    """The `columns` of a regression by name, made from a `table` of covariates without gaps."""

    def __init__(self, table: Mapping[str, Values]) -> None:
        self.table = table
        self.columns: dict[str, Array] = {}
        self.levels: dict[str, list[Any]] = {}
        for name, values in table.items():
            if name in _RESERVED:
                raise DataError(f"The results have their own {name!r}. Rename that column.")
            if isinstance(values, np.ndarray) and values.dtype == float:
                self.columns[name] = values
            else:
                self._add_indicators(name, pd.Categorical(values).remove_unused_categories())

    def names_of(self, name: str) -> list[str]:
        """The names of a covariate's columns."""
        if name not in self.levels:
            return [name]
        return [f"{name}[{level}]" for level in self.levels[name][1:]]

    def at(self, values: Mapping[str, Any]) -> Array:
        """The value of each column, for one unit or for several. The columns come last."""
        for name in values:
            check_choice("column", name, self.table)
        if missing := [name for name in self.table if name not in values]:
            raise ValueError(f"Give a value for every column. Missing: {', '.join(missing)}.")
        columns = []
        for name in self.table:
            if name in self.levels:
                numbers = self._level_numbers(name, values[name])
                columns += [1.0 * (numbers == j) for j in range(1, len(self.levels[name]))]
            else:
                columns.append(check_numbers(name, values[name]))
        if not columns:
            return np.zeros(0)
        try:
            return np.stack(np.broadcast_arrays(*columns), axis=-1)
        except ValueError:
            sizes = [f"{name} has {np.size(given)}" for name, given in values.items()]
            raise ValueError(
                "Give each column one value, or as many values as the others. "
                f"Here {validation.listed(sizes)}."
            ) from None

    def _add_indicators(self, name: str, labels: pd.Categorical) -> None:
        levels = self.levels[name] = list(labels.categories)
        if len(levels) < 2:
            raise DataError(
                f"{name} is {levels[0]!r} in every row, so it explains nothing. Leave it out."
            )
        if len(levels) > _MOST_LEVELS:
            raise DataError(
                f"{name} has {len(levels):,} levels, and the limit is {_MOST_LEVELS:,}. "
                "Merge levels, or leave the column out."
            )
        spellings = pd.Series([str(level).strip(" .").casefold() for level in levels])
        if alike := [repr(levels[j]) for j in np.flatnonzero(spellings.duplicated(keep=False))]:
            validation.warn(
                f"In {name}, {validation.listed(alike)} are fitted as different levels. If some of "
                "them mean the same, spell them in the same way."
            )
        for number, column in enumerate(self.names_of(name), start=1):
            self.columns[column] = labels.codes == number

    def _level_numbers(self, name: str, given: Any) -> Array:
        """The place of each given level in the list of levels. 170, 170.0 and '170' are one."""
        texts = [str(level) for level in self.levels[name]]
        numbers = [_as_number(text) for text in texts]

        def place(level: Any) -> int:
            number = _as_number(str(level))
            if str(level) not in texts and number is not None and numbers.count(number) == 1:
                return numbers.index(number)
            return texts.index(check_choice(f"level of {name}", str(level), texts))

        return np.vectorize(place, otypes=[int])(np.array(given, dtype=object))


def _as_number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def check_not_numbers(name: str, values: Values, seen: Array, origin: Origin | None) -> None:
    """Refuse text that is meant as numbers, since each number would become a level of its own."""
    if isinstance(values, pd.Categorical) or values.dtype == float:
        return
    different = [cell for cell in pd.unique(values[seen]) if not pd.isna(cell)]
    numbers = [cell for cell in different if _NUMBER.fullmatch(str(cell).strip())]
    commas = [cell for cell in numbers if "," in str(cell)]
    if len(numbers) <= _MOST_NUMERIC_LEVELS and not commas:
        return
    as_labels = "If the values are labels, say so with pd.Categorical."
    strays = np.flatnonzero(seen & ~is_missing(values) & ~pd.Series(values).isin(numbers))
    if strays.size:
        where = f" {origin.locate(strays)}".rstrip() if origin is not None else ""
        raise DataError(
            f"{name} is {values[strays[0]]!r}, but in other rows it is a number.{where} "
            f"Correct it, or leave it empty if the value is missing. {as_labels}",
            int(strays[0]),
        )
    if commas:
        raise DataError(
            f"{name} holds text such as {commas[0]!r}, which looks like a number with a comma. "
            f"lt.read(source, covariates=[{name!r}]) reads such numbers. {as_labels}"
        )
    text = next(cell for cell in numbers if isinstance(cell, str))
    raise DataError(
        f"{name} has numbers, but some or all are text, such as {text!r}. "
        f"Convert them with pd.to_numeric. {as_labels}"
    )

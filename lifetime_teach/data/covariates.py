"""The columns of a regression: numbers as they are, text as indicators against a first level."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError, check_choice, check_numbers
from . import validation

_RESERVED = ("intercept", "sigma", "alpha", "value", "loglik")


class Covariates:
    """The `columns` of X by name, from a DataFrame or a dict with one value for each row.

    `seen` marks the rows that stand for any units. Only their levels count.
    """

    def __init__(self, x: Any, seen: Array) -> None:
        if not isinstance(x, Mapping | pd.DataFrame):
            raise TypeError(
                "Give the covariates by name: a DataFrame, or a dict such as {'load': loads}."
            )
        self.given = {str(name): values for name, values in x.items()}
        if len(self.given) < len(x.keys()):
            raise DataError("Two columns have the same name. Rename or remove one of them.")
        if isinstance(x, Mapping):
            validation.check_same_order(self.given)
        self.columns: dict[str, Array] = {}
        self.levels: dict[str, list[Any]] = {}
        for name, values in self.given.items():
            if name in _RESERVED:
                raise DataError(f"The results have their own {name!r}. Rename that column.")
            if np.shape(values) != seen.shape:
                raise DataError(
                    f"{name} has the shape {np.shape(values)}, but the data have {len(seen)} rows. "
                    "Give one value for each row, in the same order."
                )
            if _is_text(values):
                self._add_indicators(name, pd.Categorical(values), seen)
            else:
                self.columns[name] = validation.column(name, values)
                _refuse_missing(name, ~np.isfinite(self.columns[name]) & seen)
        # The caller may go on to change what was passed.
        self.given = {
            name: self.columns.get(name, v.copy() if hasattr(v, "copy") else v)
            for name, v in self.given.items()
        }

    def line(self, values: Mapping[str, Any]) -> Array:
        """The columns' values, last, for a unit or for several."""
        for name in values:
            check_choice("column", name, self.given)
        if missing := [name for name in self.given if name not in values]:
            raise ValueError(f"Give a value for every column. Missing: {', '.join(missing)}.")
        line = []
        for name in self.given:
            if name in self.levels:
                texts = [str(level) for level in self.levels[name]]
                level = check_choice(f"level of {name}", str(values[name]), texts)
                line += [np.array(float(level == text)) for text in texts[1:]]
            else:
                line.append(check_numbers(name, values[name]))
        return np.stack(np.broadcast_arrays(*line), axis=-1) if line else np.zeros(0)

    def _add_indicators(self, name: str, values: pd.Categorical, seen: Array) -> None:
        _refuse_missing(name, values.isna() & seen)
        self.levels[name] = levels = list(values[seen].remove_unused_categories().categories)
        if len(levels) < 2:
            raise DataError(
                f"{name} is {levels[0]!r} in every row, so it explains nothing. Drop it."
            )
        for level in levels[1:]:
            self.columns[f"{name}[{level}]"] = np.asarray(values == level, dtype=float)


def _is_text(values: Any) -> bool:
    if isinstance(getattr(values, "dtype", None), pd.CategoricalDtype):
        return True
    cells = np.asarray(values)
    if cells.dtype.kind not in "OUS":
        return False
    texts = [cell for cell in np.asarray(values, dtype=object) if isinstance(cell, str)]
    numeric = pd.to_numeric(pd.Series(values, dtype=object), errors="coerce").dropna()
    if texts and numeric.nunique() > 2:
        raise DataError(
            f"A column has numbers, but some or all are text, such as {texts[0]!r}. Convert it "
            "with pd.to_numeric; or, if they are labels, with pd.Categorical."
        )
    return bool(texts)


def _refuse_missing(name: str, missing: Array) -> None:
    validation.refuse(missing, lambda i: f"{name} has no value. Fill it in, or remove the row.")

"""Where the rows came from, so that a column that is passed apart is not paired with wrong rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError
from .validation import listed, warn

SAFE_CALL = (
    "The safe way is to read the covariates with the lifetimes: "
    "data = lt.read(source, covariates=[names]), and then lt.regress(data, [names], family)."
)


@dataclass(frozen=True, eq=False)
class Origin:
    """Says for each row of some lifetimes which row of a table it was made from."""

    # The table's pandas index. The rows of a file are labelled 0, 1, 2, ..., as pandas would.
    index: pd.Index
    # The position in the table of each of our rows, or None if they are the table's own rows.
    positions: Array | None = None
    # For a file, the line of each of the table's rows.
    lines: Array | None = None
    place: str = "line"  # what the file's program calls a line
    # If pooling groups has changed the order of the rows: the number of each row's group.
    groups: Array | None = None

    def __len__(self) -> int:
        return len(self.index if self.positions is None else self.positions)

    def __getitem__(self, rows: Array) -> "Origin":
        """The origin of the rows with these numbers."""
        positions = rows if self.positions is None else self.positions[rows]
        groups = None if self.groups is None else self.groups[rows]
        return replace(self, positions=positions, groups=groups)

    @property
    def labels(self) -> pd.Index:
        """Each row's label in the table's index."""
        return self.index if self.positions is None else self.index[self.positions]

    def locate(self, rows: Array) -> str:
        """A sentence that says where in the table to find these rows, if their numbers do not."""
        positions = np.unique(self._positions[rows])
        if self.lines is not None:
            plural = "s" if len(positions) > 1 else ""
            return f"In the file, see {self.place}{plural} {listed(self.lines[positions])}."
        if np.array_equal(self.index[positions], rows):
            return ""
        return f"In the table, see the index {listed(self.index[positions])}."

    @property
    def _positions(self) -> Array:
        return np.arange(len(self.index)) if self.positions is None else self.positions

    @staticmethod
    def pooled(origins: Sequence["Origin | None"]) -> "Origin | None":
        """The origin of the groups' rows, one group after another. None unless it is one table."""
        known = [origin for origin in origins if origin is not None]
        if len(known) < len(origins):
            return None
        if all(one.index is known[0].index and one.positions is not None for one in known):
            table = known[0]
            positions = np.concatenate([origin._positions for origin in known])
        else:
            # Parts of one table, as from DataFrame.groupby, share no label.
            labels = known[0].labels.append([origin.labels for origin in known[1:]])
            if not (labels.is_unique and pd.api.types.is_integer_dtype(labels)):
                return None
            table = Origin(labels.sort_values())
            positions = table.index.get_indexer(labels)
        groups = np.repeat(np.arange(len(known)), [len(origin) for origin in known])
        is_regrouped = (np.diff(positions) < 0).any()
        return replace(table, positions=positions, groups=groups if is_regrouped else None)

    def check_order(self, columns: Mapping[str, Any]) -> None:
        """Refuse columns whose rows are in another order than ours. Warn of those that may be."""
        labels = self.labels
        unsure: dict[str, list[str]] = {}
        for name, values in columns.items():
            if reason := self._doubt(name, values, labels):
                unsure.setdefault(reason, []).append(repr(name))
        for reason, names in unsure.items():
            message = f"The values of {listed(names)} are paired with the rows by position, but "
            warn(f"{message}{reason}. {SAFE_CALL}")

    def _doubt(self, name: str, values: Any, labels: pd.Index) -> str:
        """Why the column may be in the wrong order, or '' if there is no reason to think so."""
        index = values.index if isinstance(values, pd.Series) else None
        if index is not None and index.equals(labels):
            return ""
        if index is not None and self.lines is not None and index.name is not None:
            index = None  # a column of the file was made the index, so it is not the order
        only_counts_rows = index is None or index.equals(pd.RangeIndex(len(labels)))
        if self.groups is not None and only_counts_rows:
            # A column made from the groups' labels has one value in each group.
            per_group = pd.Series(np.asarray(values)).groupby(self.groups).nunique(dropna=False)
            if per_group.max() == 1:
                return ""
            return (
                "the rows were regrouped after they were read, so they are no longer in the "
                "table's order. If these values are in the table's order, the results are wrong"
            )
        if index is None:
            return ""
        if index.isin(labels).all() and labels.isin(index).all():
            raise DataError(
                f"The index of {name!r} is in another order than the rows of the lifetimes, so its "
                f"values would be paired with the wrong rows. {SAFE_CALL} If you are sure that the "
                "order is the same, pass the column's .to_numpy()."
            )
        both_rise = all(one.is_monotonic_increasing and one.is_unique for one in (index, labels))
        return "" if both_rise else "their index is not that of the lifetimes"


def origin_of(*columns: Any) -> Origin | None:
    """The origin that the first pandas Series among the columns shows, if there is one."""
    for column in columns:
        if isinstance(column, pd.Series):
            return Origin(column.index)
    return None

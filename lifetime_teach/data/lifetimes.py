"""The one kind of data: rows that each say where a lifetime lies."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, read_only
from ..display import Reportable, Section
from ..errors import DataError, LifetimeWarning
from . import validation
from .covariates import Values, covariate_table
from .origin import Origin, origin_of

_COLUMNS = ("start", "end", "count", "truncated_below", "truncated_above")
_LABELS = ("unit", "name", "source", "notes")
_ROWS_SHOWN = 10


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Lifetimes(Reportable):
    """A sample of lifetimes. Each lies in `(start, end]`, or equals `start` if the two are equal.

    For times and failure flags, use `Lifetimes.right_censored`. For a file, use `lt.read`.

    Arguments:
        start, end: one value for each row. None or NaN is an open end, and is stored as ∓∞.
            Values may be negative, for the families that do not take logarithms.
        count: how many units each row stands for.
        truncated_below, truncated_above: a unit could only be seen if its lifetime lay between
            these. Like `count`, each is one number, or one for each row.
        covariates: a DataFrame or a dict of columns, for `lt.regress`. They stay with their rows.
        unit, name, source, notes: text for reports and figures.

    The data cannot be changed. `data[rows]` and `data.replace(...)` give new data.

    >>> data = Lifetimes(start=[1.7, 2.0, None, 1.0], end=[1.7, None, 0.5, 1.5])
    >>> data.kind.tolist()
    ['exact', 'right-censored', 'left-censored', 'interval-censored']
    >>> data.units, data.failures
    (4, 3)
    """

    start: Array
    end: Array
    count: Array
    truncated_below: Array
    truncated_above: Array
    unit: str
    name: str
    source: str
    notes: tuple[str, ...]
    is_truncated: bool
    _covariates: dict[str, Values]
    _origin: Origin | None

    def __init__(
        self,
        start: Any,
        end: Any,
        count: Any = None,
        truncated_below: Any = None,
        truncated_above: Any = None,
        *,
        covariates: Any = None,
        unit: str = "",
        name: str = "",
        source: str = "",
        notes: Sequence[str] = (),
    ) -> None:
        given = (start, end, count, truncated_below, truncated_above)
        validation.check_same_order(dict(zip(_COLUMNS, given, strict=True)))
        end_is_boolean = getattr(end, "dtype", None) == np.dtype(bool)
        start = _limit("start", start, None, -np.inf)
        rows = len(start)
        if rows == 0:
            raise DataError("There are no rows. Give at least one lifetime.")
        end = _limit("end", end, rows, np.inf)
        below = _limit("truncated_below", truncated_below, rows, -np.inf)
        above = _limit("truncated_above", truncated_above, rows, np.inf)
        validation.check_intervals(start, end, end_is_boolean)
        truncated = truncated_below is not None or truncated_above is not None
        truncated = truncated and bool((below > -np.inf).any() or (above < np.inf).any())
        if truncated:
            validation.check_windows(start, end, below, above)
        if count is None:
            count = np.ones(rows)
        else:
            count = validation.column("count", count, rows)
            validation.check_counts(count)
        columns = map(read_only, (start, end, count, below, above))
        notes = (notes,) if isinstance(notes, str) else tuple(notes)
        vars(self).update(zip(_COLUMNS, columns, strict=True))
        vars(self).update(unit=unit, name=name, source=source, notes=notes, is_truncated=truncated)
        self._attach(origin_of(*given), covariates)

    @classmethod
    def right_censored(
        cls,
        time: Any,
        failed: Any = True,
        count: Any = None,
        truncated_below: Any = None,
        truncated_above: Any = None,
        **labels: Any,
    ) -> "Lifetimes":
        """Lifetimes from the lectures' (y, δ): a time and a flag for each row.

        `failed` is 1 for a failure, and 0 for a unit that still worked at its `time`. `labels` are
        `covariates`, `unit`, `name`, `source` and `notes`. See `Lifetimes` for the other arguments.

        >>> Lifetimes.right_censored(time=[0.6, 0.8, 2.1], failed=[0, 1, 1]).failures
        2
        """
        limits = {"truncated_below": truncated_below, "truncated_above": truncated_above}
        validation.check_same_order({"time": time, "failed": failed, "count": count} | limits)
        origin = origin_of(time, failed, count, truncated_below, truncated_above)
        covariates = labels.pop("covariates", None)
        time = validation.column("time", time)
        failed = validation.column("failed", failed, len(time))
        validation.check_times_and_flags(time, failed)
        end = np.where(failed == 1, time, np.inf)
        data = cls(time, end, count, truncated_below, truncated_above, **labels)
        return data._attach(origin, covariates)

    def __len__(self) -> int:
        """The number of rows; `units` also counts the repeats."""
        return len(self.start)

    def __getitem__(self, rows: Any) -> "Lifetimes":
        """Some of the rows, chosen as in numpy: `data[:5]`, `data[data.failed]`."""
        chosen = np.asarray(rows)
        if (
            chosen.dtype.kind in "iu"
            and chosen.shape == (len(self),)
            and set(chosen) <= {0, 1}
            and len(set(chosen)) < len(self)
        ):
            warnings.warn(
                "These 0s and 1s are taken as row numbers, so rows 0 and 1 are repeated. To keep "
                "the rows marked 1, write data[np.array(marks) == 1].",
                LifetimeWarning,
                stacklevel=2,
            )
        columns = [getattr(self, name)[rows] for name in _COLUMNS]
        data = Lifetimes(*columns, **{name: getattr(self, name) for name in _LABELS})
        if self._origin is None and not self._covariates:
            return data
        numbers = np.atleast_1d(np.arange(len(self))[rows])
        origin = None if self._origin is None else self._origin[numbers]
        covariates = {name: values[numbers] for name, values in self._covariates.items()}
        return data._carry(origin, covariates)

    @property
    def covariates(self) -> pd.DataFrame:
        """A copy of the covariates, with one row for each row of the data.

        If the data came from a table, the index says from which of its rows.

        >>> data = Lifetimes.right_censored([5, 7, 9], [1, 0, 1], covariates={"load": [3, 2, 1]})
        >>> data[data.failed].covariates["load"].tolist()
        [3.0, 1.0]
        """
        index = pd.RangeIndex(len(self)) if self._origin is None else self._origin.labels
        return pd.DataFrame(self._covariates, index=index, copy=True)

    @property
    def units(self) -> int:
        """The lectures' n."""
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        """The lectures' r: the units known to have failed, at an exact time or not."""
        return int(self.count[self.failed].sum())

    @property
    def failed(self) -> Array:
        """The lectures' δ: False for a right-censored row, True for every other."""
        return self.end < np.inf

    @property
    def exact(self) -> Array:
        """True for a row whose lifetime is known exactly."""
        return self.start == self.end

    @property
    def time(self) -> Array:
        """The lectures' y: the time of failure or of right censoring."""
        validation.refuse(
            self.failed & ~self.exact,
            lambda i: (
                "the failure is only known to lie in an interval, so the row has no single "
                "time. Use start and end."
            ),
        )
        return self.start

    @property
    def kind(self) -> Array:
        """For each row: 'exact', 'right-censored', 'left-censored' or 'interval-censored'."""
        kinds = self._kinds()
        return np.select(list(kinds.values()), list(kinds), default="")

    @property
    def is_right_censored(self) -> bool:
        """Whether every row is exact or right-censored, so that `time` exists."""
        return bool((self.exact | ~self.failed).all())

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The notes that say what was assumed in reading the data. Every report repeats them."""
        return tuple(note for note in self.notes if note.startswith("Assumed: "))

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is made as any other, so that its columns are read-only too."""
        labels = {name: getattr(self, name) for name in _LABELS}
        columns = tuple(getattr(self, name) for name in _COLUMNS)
        carried = {"_covariates": self._covariates, "_origin": self._origin}
        return partial(Lifetimes, **labels), columns, carried

    def replace(self, **changes: Any) -> "Lifetimes":
        """A copy in which some arguments of `Lifetimes` are changed.

        >>> Lifetimes.right_censored([5, 7], unit="km").replace(count=[2, 3]).units
        5
        """
        keeps_covariates = "covariates" not in changes
        covariates = changes.pop("covariates", self._covariates)
        data = Lifetimes(**{name: getattr(self, name) for name in _COLUMNS + _LABELS} | changes)
        if len(data) != len(self):
            return data._attach(data._origin, covariates)
        if keeps_covariates:
            return data._carry(self._origin, covariates)
        return data._attach(self._origin, covariates)

    def rounded(self, width: float) -> "Lifetimes":
        """Each exact t becomes (t − width/2, t + width/2]: the data of the correct likelihood.

        >>> rounded = Lifetimes.right_censored([143, 216], [1, 0]).rounded(1.0)
        >>> rounded.start.tolist(), rounded.end.tolist()
        ([142.5, 216.0], [143.5, inf])
        """
        if not 0 < width < np.inf:
            raise ValueError(
                f"width must be positive, not {width!r}. For times in whole days, use 1."
            )
        half = self.exact * (width / 2)
        return self.replace(start=self.start - half, end=self.end + half)

    def counts(self) -> pd.DataFrame:
        """How many units there are of each kind that occurs, and how many are truncated."""
        rows = self._kinds() | {
            "all": np.ones(len(self), dtype=bool),
            "of them left-truncated": self.truncated_below > -np.inf,
            "of them right-truncated": self.truncated_above < np.inf,
        }
        units = {kind: int(self.count[mask].sum()) for kind, mask in rows.items() if mask.any()}
        return pd.DataFrame({"units": units})

    def to_frame(self) -> pd.DataFrame:
        """The rows as a table, with NaN for an open end.

        Counts, truncation limits and covariates appear if the data have any.
        """
        frame = pd.DataFrame({name: getattr(self, name) for name in _COLUMNS})
        frame = frame.where(np.isfinite(frame)).astype({"count": "int64"})
        unused = [name for name in _COLUMNS[3:] if frame[name].isna().all()]
        if (self.count == 1).all():
            unused.append("count")
        frame = frame.drop(columns=unused)
        for name, values in self._covariates.items():
            frame[f"{name} (covariate)" if name in (*_COLUMNS, "kind") else name] = values.copy()
        return frame

    def _attach(self, origin: Origin | None, covariates: Any) -> "Lifetimes":
        """Finish new data with covariates as a user gives them, which must be checked."""
        if covariates is None:
            return self._carry(origin, {})
        table = covariate_table(covariates, len(self), origin)
        if origin is None:
            origin = origin_of(*(values for _, values in covariates.items()))
        return self._carry(origin, table)

    def _carry(self, origin: Origin | None, covariates: dict[str, Values]) -> "Lifetimes":
        """Finish new data with covariates that are known to match the rows."""
        vars(self).update(_origin=origin, _covariates=covariates)
        return self

    def _kinds(self) -> dict[str, Array]:
        left = self.start == -np.inf
        return {
            "exact": self.exact,
            "right-censored": ~self.failed,
            "left-censored": left,
            "interval-censored": self.failed & ~self.exact & ~left,
        }

    def _report(self) -> tuple[str, list[Section], list[str]]:
        title = f"{self.name or 'Lifetimes'}: {self.units} unit{'' if self.units == 1 else 's'}"
        title += f", in {self.unit}" if self.unit else ""
        first = self.to_frame().head(_ROWS_SHOWN)
        first[["start", "end"]] = first[["start", "end"]].map(lambda t: "*" if np.isnan(t) else t)
        first["kind"] = self.kind[:_ROWS_SHOWN]
        heading = f"First {_ROWS_SHOWN} of {len(self)} rows" if len(self) > _ROWS_SHOWN else "Rows"
        notes = [*self.notes, *([f"Source: {self.source}"] if self.source else [])]
        return title, [("Censoring", self.counts()), (heading, first)], notes


def check_lifetimes(data: object) -> Lifetimes:
    """Return `data` if it is a `Lifetimes`; otherwise say how to make one."""
    if isinstance(data, Lifetimes):
        return data
    if hasattr(data, "pooled") or isinstance(data, dict):
        raise TypeError(
            "These data are in groups. Pick one with data['name'], or use lt.compare(data, family)."
        )
    raise TypeError(
        f"Expected a Lifetimes, not a {type(data).__name__}. Make one with "
        "lt.Lifetimes.right_censored(time, failed), or with lt.read for a file or a DataFrame."
    )


def _limit(name: str, given: Any, rows: int | None, open_end: float) -> Array:
    if given is None and rows is not None:
        return np.broadcast_to(open_end, rows)
    values = validation.column(name, given, rows)
    values[np.isnan(values)] = open_end
    return values

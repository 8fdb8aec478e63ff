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

_COLUMNS = ("start", "end", "count", "truncated_below", "truncated_above")
_LABELS = ("unit", "name", "source", "notes")
_ROWS_SHOWN = 10


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Lifetimes(Reportable):
    """Lifetimes that lie in `(start, end]`, or equal `start` where the two are equal.

    None or NaN is an open end, stored as ∓∞. A row stands for `count` units, and could only have
    been seen inside `(truncated_below, truncated_above]`; each of these three is one number or one
    for each row. Values may be negative, for the families that do not take logarithms.

    >>> data = Lifetimes(start=[1.7, 2.0, None, 1.0], end=[1.7, None, 0.5, 1.5])
    >>> data.kind.tolist()
    ['exact', 'right-censored', 'left-censored', 'interval-censored']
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

    def __init__(
        self,
        start: Any,
        end: Any,
        count: Any = None,
        truncated_below: Any = None,
        truncated_above: Any = None,
        *,
        unit: str = "",
        name: str = "",
        source: str = "",
        notes: Sequence[str] = (),
    ) -> None:
        validation.check_same_order(
            dict(zip(_COLUMNS, (start, end, count, truncated_below, truncated_above), strict=True))
        )
        flags = getattr(end, "dtype", None) == np.dtype(bool)
        start = _limit("start", start, None, -np.inf)
        rows = len(start)
        if rows == 0:
            raise DataError("There are no rows. Give at least one lifetime.")
        end = _limit("end", end, rows, np.inf)
        below = _limit("truncated_below", truncated_below, rows, -np.inf)
        above = _limit("truncated_above", truncated_above, rows, np.inf)
        validation.check_intervals(start, end, flags)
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
        """The lectures' (y, δ): `failed` is 1 for a failure, 0 for a unit that still worked.

        `labels` are `unit`, `name`, `source` and `notes`.

        >>> Lifetimes.right_censored(time=[0.6, 0.8, 2.1], failed=[0, 1, 1]).failures
        2
        """
        limits = {"truncated_below": truncated_below, "truncated_above": truncated_above}
        validation.check_same_order({"time": time, "failed": failed, "count": count} | limits)
        time = validation.column("time", time)
        failed = validation.column("failed", failed, len(time))
        validation.check_times_and_flags(time, failed)
        end = np.where(failed == 1, time, np.inf)
        return cls(time, end, count, truncated_below, truncated_above, **labels)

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
        return self.replace(**{name: getattr(self, name)[rows] for name in _COLUMNS})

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
        return partial(Lifetimes, **labels), tuple(getattr(self, name) for name in _COLUMNS)

    def replace(self, **changes: Any) -> "Lifetimes":
        """A copy with some arguments changed: `data.replace(truncated_below=None)`."""
        return Lifetimes(**{name: getattr(self, name) for name in _COLUMNS + _LABELS} | changes)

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
        """The rows, with NaN for an open end. Counts and limits appear if the data have any."""
        frame = pd.DataFrame({name: getattr(self, name) for name in _COLUMNS})
        frame = frame.where(np.isfinite(frame)).astype({"count": "int64"})
        unused = [name for name in _COLUMNS[3:] if frame[name].isna().all()]
        if (self.count == 1).all():
            unused.append("count")
        return frame.drop(columns=unused)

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

"""Turn what a user passes into columns of floats, and refuse rows that cannot be lifetimes."""

import inspect
import traceback
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError, LifetimeWarning

_UNSEEN = "unit could not have been seen. Correct the time or the limit, or remove the row."


def column(name: str, given: Any, rows: int | None = None) -> Array:
    """A fresh array of floats with NaN for None. Given `rows`, one value may stand for all."""
    try:
        raw = np.asarray(given)
    except ValueError:
        raise DataError(f"{name} must be one flat list of numbers, not lists in a list.") from None
    if raw.dtype.kind in "mM":
        raise DataError(
            f"{name} holds dates or time spans. Convert them to durations in one unit, "
            "for example (stop - start) / pd.Timedelta(days=1)."
        )
    if raw.ndim > 1:
        raise DataError(f"{name} must be one column of numbers, but it has the shape {raw.shape}.")
    if raw.dtype.kind in "biuf":
        values = raw.astype(float)
    else:
        cells = np.asarray(given, dtype=object).ravel()
        values = np.array([_number(name, cell, row) for row, cell in enumerate(cells)])
    if isinstance(given, np.ma.MaskedArray):
        values[np.ma.getmaskarray(given)] = np.nan
    if raw.ndim == 0:
        return np.full(1 if rows is None else rows, values.item())
    if rows is not None and len(values) != rows:
        raise DataError(
            f"The lengths differ: {name} has {len(values)} values, but there are {rows} rows. "
            "Give one value for each row."
        )
    return values


def _number(name: str, cell: Any, row: int) -> float:
    if cell is None or cell is pd.NA:
        return np.nan
    try:
        return float(cell)
    except (TypeError, ValueError):
        advice = (
            "Write 1 or True for a failure, 0 or False for a censored unit."
            if name == "failed"
            else "Write it as a number, such as 1.5; lt.read understands files with text in them."
        )
        raise DataError(f"{name} is {cell!r}, which is not a number. {advice}", row) from None


def refuse(faulty: Array, problem: Callable[[int], str]) -> None:
    """Raise for the first faulty row, if there is one, and say how many more there are."""
    if np.count_nonzero(faulty):
        row = int(faulty.argmax())
        others = int(faulty.sum()) - 1
        more = f" The same goes for {others} more row{'s' if others > 1 else ''}." if others else ""
        raise DataError(problem(row) + more, row)


def warn(message: str) -> None:
    """Warn at the user's own line, however many of our functions lie between."""
    level = 1
    for frame, _ in traceback.walk_stack(inspect.currentframe()):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("lifetime_teach", "numpy"):  # numpy's errstate wraps some of ours
            break
        level += 1
    warnings.warn(message, LifetimeWarning, stacklevel=level)


def listed(items: Any, most: int = 8) -> str:
    """'a, b and c', or the first few and how many more."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def check_times_and_flags(time: Array, failed: Array) -> None:
    refuse(
        ~np.isfinite(time),
        lambda i: (
            f"the time is {time[i]:g}. Fill in when the unit failed or was last seen "
            "working, or remove the row."
        ),
    )
    refuse(
        (failed != 0) & (failed != 1),
        lambda i: (
            f"failed is {failed[i]:g}, which means neither failed nor censored. "
            "Write 1 or True for a failure, 0 or False for a censored unit."
        ),
    )


def check_same_order(columns: Mapping[str, Any]) -> None:
    """Rows are paired by position, so pandas Series must not disagree about which row is which."""
    series = [(name, one.index) for name, one in columns.items() if isinstance(one, pd.Series)]
    for name, index in series[1:]:
        first, expected = series[0]
        if len(index) != len(expected) or index.equals(expected):
            continue
        advice = (
            f"To pair them by label, pass {name}.reindex({first}.index). "
            f"To pair them by position, pass {name}.to_numpy()."
        )
        if index.isin(expected).all() and expected.isin(index).all():
            raise DataError(f"{first} and {name} have their indexes in different orders. {advice}")
        warn(f"{first} and {name} have different indexes, and are paired by position. {advice}")


def check_intervals(start: Array, end: Array, end_is_boolean: bool) -> None:
    if end_is_boolean or (np.count_nonzero(start > end) and np.isin(end, (0, 1)).all()):
        raise DataError(
            "The second column is the end of an interval, but it looks like flags for failure. "
            "For times and flags, use lt.Lifetimes.right_censored(time, failed)."
        )
    refuse(
        start > end,
        lambda i: (
            f"start {start[i]:g} is after end {end[i]:g}. Swap them, or correct the one "
            "that is wrong."
        ),
    )
    refuse(
        np.isinf(start) & np.isinf(end),
        lambda i: (
            "neither start nor end is a finite time, so the row says nothing. "
            "Fill in one of them, or remove the row."
        ),
    )


def check_counts(count: Array) -> None:
    refuse(
        ~np.isfinite(count) | (count < 0) | (count != np.floor(count)),
        lambda i: (
            f"count is {count[i]:g}. Give the number of units in the row, a whole number "
            "that is not negative."
        ),
    )
    if not count.any():
        raise DataError("Every count is 0, so there are no units. Give at least one.")


def check_windows(start: Array, end: Array, below: Array, above: Array) -> None:
    refuse(
        below >= above,
        lambda i: (
            f"truncated_below {below[i]:g} is not less than truncated_above {above[i]:g}, "
            "so nothing could have been seen. Swap or correct the limits."
        ),
    )
    exit_ = np.where(end == np.inf, start, end)
    refuse(
        (end <= below) | (exit_ < below),
        lambda i: (
            f"the time {exit_[i]:g} is not after truncated_below {below[i]:g}, so the {_UNSEEN}"
        ),
    )
    refuse(
        np.where(start == end, start > above, start >= above),
        lambda i: (
            f"the lifetime ({start[i]:g}{'' if start[i] == end[i] else ' or more'}) is "
            f"beyond truncated_above {above[i]:g}, so the {_UNSEEN}"
        ),
    )

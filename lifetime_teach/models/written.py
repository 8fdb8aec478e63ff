"""The one wrapper for a function that a student wrote."""

import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout
from typing import Any

import numpy as np

from ..arrays import Array, Numbers
from .time_limit import Result, StoppedError, is_watched, timed, watched


class OutOfCalls(Exception):
    """The function has been called as often as `WrittenFunction.limited_to` allowed."""


class WrittenFunction:
    """A function that a student wrote. Every call that we make to one goes through this class.

    A call that does not return in time, or that calls sys.exit(), raises `StoppedError`. So does
    every later call, at once, so that nobody waits twice. If it is `silent`, what the function
    prints during a search is hidden.
    """

    def __init__(self, function: Callable[..., Any], silent: bool = False) -> None:
        self.function = function
        self.stopped: StoppedError | None = None
        self._silent = silent
        self._calls = 0
        self._most_calls = math.inf

    def __call__(self, /, *arguments: Any, **named: Any) -> Any:
        """What the function returns. Its own errors and warnings pass through."""
        return self._watched(lambda: timed(self.function, *arguments, **named))

    def outcome(self, /, *arguments: Any, **named: Any) -> Any:
        """What the function returns, or else the error that it raises. It gives no warnings."""
        return self.searching(lambda: self._outcome(*arguments, **named))

    def at(self, /, **point: Numbers) -> Numbers:
        """The value at each point of these arrays, which are passed by name, a number at a time.

        It is NaN where the function raises an error or gives anything but one real number.
        """
        rows = np.stack(np.broadcast_arrays(*point.values()), axis=-1, dtype=float)
        return self.at_rows(rows, list(point))[()]

    def at_rows(self, rows: Array, names: Sequence[str] | None = None) -> Array:
        """As `at`. The entries of a row are passed by these names, or else as one vector."""

        def value(row: Array) -> float:
            if names is None:
                return as_number(self._outcome(row))
            return as_number(self._outcome(**dict(zip(names, row, strict=True))))

        values = np.full(rows.shape[:-1], np.nan)
        wanted = np.isfinite(rows).all(-1)
        values[wanted] = self.searching(lambda: [value(row) for row in rows[wanted]])
        return values

    def searching(self, search: Callable[[], Result]) -> Result:
        """Run a `search` that calls the function many times. No warning is shown meanwhile.

        The other methods also work outside a search, but then each of them starts a thread.
        """
        if is_watched() and self.stopped is None:
            return search()
        printing = redirect_stdout(None) if self._silent else nullcontext()
        with printing, warnings.catch_warnings(action="ignore"):
            return self._watched(search)

    @contextmanager
    def limited_to(self, calls: float) -> Iterator[None]:
        """Inside this block, raise `OutOfCalls` rather than make more than so many calls."""
        before = self._most_calls
        self._most_calls = min(before, self._calls + calls)
        try:
            yield
        finally:
            self._most_calls = before

    def _outcome(self, /, *arguments: Any, **named: Any) -> Any:
        if self._calls >= self._most_calls:
            raise OutOfCalls
        self._calls += 1
        try:
            return timed(self.function, *arguments, **named)
        except Exception as error:
            return error

    def _watched(self, work: Callable[[], Result]) -> Result:
        if self.stopped is None:
            try:
                return watched(work)
            except StoppedError as error:
                self.stopped = error
        raise self.stopped from None


def as_number(result: Any) -> float:
    """A function's result as a float; NaN unless it is one real number."""
    if isinstance(result, float):
        return result
    try:
        array = np.asarray(result)
        return float(array.item()) if array.dtype.kind in "fiuO" else math.nan
    except (TypeError, ValueError, OverflowError):
        return math.nan

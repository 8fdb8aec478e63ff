"""The library's errors and warnings, and the checks of arguments that all its parts share."""

import difflib
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, Numbers


class DataError(ValueError):
    """The data cannot be used as they are. The message says which value is wrong, and why.

    `row` is the row's index, counted from 0, or None when no single row is at fault.

    >>> import lifetime_teach as lt
    >>> try:
    ...     lt.Lifetimes(start=[1, 5], end=[2, 3])
    ... except lt.DataError as error:
    ...     print(error.row)
    1
    """

    def __init__(self, problem: str, row: int | None = None) -> None:
        super().__init__(problem if row is None else f"Row {row + 1} (index {row}): {problem}")
        self.problem = problem
        self.row = row


class NoMaximumError(ValueError):
    """The likelihood has no maximum. The message says which way it rises, and what to do.

    >>> import lifetime_teach as lt
    >>> survivors = lt.Lifetimes.right_censored([100, 200], failed=[0, 0])
    >>> try:
    ...     lt.fit(survivors, "exponential")
    ... except lt.NoMaximumError:
    ...     print("No unit has failed.")
    No unit has failed.
    """


class LifetimeWarning(UserWarning):
    """A result is right, but easy to misread, or a call is allowed but probably not meant.

    To make these warnings stop your program:

    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=LifetimeWarning):
    ...     import lifetime_teach as lt
    ...     lt.Distribution("weibull", mu=1000)
    Traceback (most recent call last):
    lifetime_teach.errors.LifetimeWarning: μ is a logarithm, ...
    """


def check_choice(what: str, given: object, valid: Iterable[str]) -> str:
    """Return `given` if it is among `valid`; otherwise raise, naming the nearest and all others."""
    names = list(valid)
    if isinstance(given, str) and given in names:
        return given
    nearest = difflib.get_close_matches(str(given).lower(), names, n=1)
    guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise ValueError(f"Unknown {what} {given!r}.{guess} Choose from {', '.join(map(repr, names))}.")


def check_numbers(what: str, given: ArrayLike) -> Array:
    """Return `given` as floats, refusing NaN and whatever is not a number."""
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    if np.count_nonzero(np.isnan(values)):
        raise ValueError(f"{what} must be a number or a list of numbers, not {given!r}.")
    return values


def check_positive(what: str, given: ArrayLike) -> Numbers:
    """Return `given` as floats above 0."""
    values = check_numbers(what, given)
    if np.count_nonzero(values <= 0):
        raise ValueError(f"{what} must be positive, not {values.min():g}.")
    return values[()]


def check_level(level: float) -> float:
    checked = check_probability("level", level)
    if checked.ndim:
        raise ValueError(f"level must be one number, such as 0.95, not {level!r}.")
    return float(checked)


def check_probability(what: str, given: ArrayLike) -> Array:
    """Return `given` as floats strictly between 0 and 1, with a hint if it looks like a percent."""
    values = check_numbers(what, given)
    outside = values[(values <= 0) | (values >= 1)]
    if outside.size:
        first = outside[0]
        hint = f" For {first:g}%, write {first / 100:g}." if 1 <= first < 100 else ""
        raise ValueError(f"{what} must lie strictly between 0 and 1, not {first:g}.{hint}")
    return values

"""The arguments of `read`, checked once."""

import numbers
from typing import Any

import numpy as np

from ..errors import check_choice

# The arguments that name a column, and what the notes and questions say that it holds.
MEANINGS = {
    "time": "the times",
    "since": "when each unit was new",
    "failed": "the numbers failed",
    "censored": "the numbers censored",
    "start": "the start of each interval",
    "end": "the end of each interval",
    "count": "the number of units in each row",
    "inspected": "the numbers inspected",
    "at_risk": "the numbers at risk",
    "censored_times": "the times of other units, which had not failed",
    "truncated_below": "the age at which observation began (left truncation)",
    "truncated_above": "the longest lifetime that could be seen (right truncation)",
    "by": "the groups",
}
_CODES = ("failed_value", "censored_value", "left_value")
_LAYOUT = ("separator", "header", "stack", "skip", "sheet", "encoding")
_ARGUMENTS = (*MEANINGS, *_CODES, *_LAYOUT, "ignore", "unit", "decimal", "day_first")
# The arguments that a new choice of column makes void.
_EXCLUDES = {
    "time": ("start", "end"),
    "start": ("time", "since", "censored_times"),
    "end": ("time", "since", "censored_times"),
    "failed": ("censored", *_CODES),
    "censored": ("failed", *_CODES),
}


class Options:
    """Has an attribute for each argument, which is None if it was not given."""

    def __init__(self, given: dict[str, Any]) -> None:
        self._given = {check_choice("argument", name, _ARGUMENTS): given[name] for name in given}
        for role in MEANINGS:
            if not isinstance(getattr(self, role), str | numbers.Real | None):
                raise TypeError(f"{role} must be the name of one column, such as {role}='{role}'.")
        one_time = (self.time, self.since, self.censored_times) != (None, None, None)
        if one_time and (self.start, self.end) != (None, None):
            raise ValueError(
                "Give either time, or start and end. since and censored_times go with time. For "
                "the age at which a unit came under observation, use truncated_below."
            )
        if self.decimal is not None:
            check_choice("decimal mark", self.decimal, ".,")
        self.ignore = as_list(given.get("ignore"))
        self.skip = None if given.get("skip") is None else as_list(given["skip"])
        if not all(isinstance(line, int | np.integer) and line > 0 for line in self.skip or []):
            raise ValueError("skip must list line numbers, counted from 1, such as skip=[12].")
        self.has_codes = any(given.get(name) is not None for name in _CODES)

    def __getattr__(self, name: str) -> Any:
        if name not in _ARGUMENTS:
            raise AttributeError(name)
        return self._given.get(name)

    def completed(self, way: dict[str, Any]) -> dict[str, Any]:
        """An offered choice, with what it must repeat or undo of the arguments already given."""
        kept = {n: (getattr(self, n) or []) + way[n] for n in ("skip", "ignore") if n in way}
        void = [n for name in way for n in _EXCLUDES.get(name, ()) if getattr(self, n) is not None]
        return way | kept | {name: None for name in void if name not in way}

    def column_name(self, role: str) -> Any:
        """The name given for a role. failed=True and a number for a limit name no column."""
        given = getattr(self, role)
        if isinstance(given, bool) and role in ("failed", "censored", "inspected"):
            return None
        return None if role.startswith("truncated") and not isinstance(given, str) else given

    @property
    def all_failed(self) -> bool | None:
        """What failed=True or the like says of every row; None if nothing."""
        if isinstance(self.failed, bool):
            return self.failed
        return not self.censored if isinstance(self.censored, bool) else None


def as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if np.iterable(given) and not isinstance(given, str) else [given]

"""The arguments of `read`, checked once."""

import numbers
from collections.abc import Mapping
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
_OTHERS = ("covariates", "ignore", "unit", "decimal", "day_first")
ARGUMENTS = (*MEANINGS, *_CODES, *_LAYOUT, *_OTHERS)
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
        self._given = {check_choice("argument", name, ARGUMENTS): given[name] for name in given}
        for role in MEANINGS:
            if not isinstance(getattr(self, role), str | numbers.Real | None):
                raise TypeError(f"{role} must be the name of one column, such as {role}='{role}'.")
        one_time = (self.time, self.since, self.censored_times) != (None, None, None)
        if one_time and (self.start, self.end) != (None, None):
            raise ValueError(
                "Give either time, or start and end. The arguments since and censored_times go "
                "with time. For the age at which observation began, use truncated_below."
            )
        if self.decimal is not None:
            check_choice("decimal mark", self.decimal, ".,")
        self.ignore = as_list(given.get("ignore"))
        self.covariates = as_list(given.get("covariates"))
        is_table = isinstance(given.get("covariates"), Mapping) or np.ndim(self.covariates) > 1
        if is_table or not all(
            isinstance(name, str | numbers.Integral) for name in self.covariates
        ):
            raise TypeError("covariates must list names of columns, such as covariates=['load'].")
        self.skip = None if given.get("skip") is None else as_list(given["skip"])
        if not all(isinstance(line, int | np.integer) and line > 0 for line in self.skip or []):
            raise ValueError("skip must list line numbers, counted from 1, such as skip=[12].")
        self.has_codes = any(given.get(name) is not None for name in _CODES)

    def __getattr__(self, name: str) -> Any:
        if name not in ARGUMENTS:
            raise AttributeError(name)
        return self._given.get(name)

    def completed(self, way: dict[str, Any]) -> dict[str, Any]:
        """An offered choice, with what it must repeat or undo of the arguments already given."""
        lists = [name for name in ("skip", "ignore") if name in way]
        extended = {name: (getattr(self, name) or []) + way[name] for name in lists}
        void = [other for name in way for other in _EXCLUDES.get(name, ())]
        # A column that gets a new role loses its old one.
        roles = [role for role in MEANINGS if role != "by"]  # any column can also give the groups
        columns = [way[role] for role in roles if isinstance(way.get(role), str)]
        columns += way.get("ignore", [])
        void += [role for role in roles if getattr(self, role) in columns]
        undone = [name for name in void if name not in way and getattr(self, name) is not None]
        return way | extended | dict.fromkeys(undone)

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

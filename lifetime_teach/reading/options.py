"""The arguments of `read`, checked once."""

import numbers
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..errors import check_choice

COLUMN_ROLES = (
    "time",
    "since",
    "failed",
    "censored",
    "start",
    "end",
    "count",
    "truncated_below",
    "truncated_above",
    "by",
)


@dataclass
class Options:
    time: Any = None
    failed: Any = None
    censored: Any = None
    start: Any = None
    end: Any = None
    count: Any = None
    truncated_below: Any = None
    truncated_above: Any = None
    by: Any = None
    since: Any = None
    failed_value: Any = None
    censored_value: Any = None
    ignore: Any = None
    skip: Any = None
    unit: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    separator: str | None = None
    header: int | bool | None = None
    stack: bool = False
    sheet: str | None = None
    encoding: str | None = None

    @classmethod
    def of(cls, given: dict[str, Any]) -> "Options":
        for name in given:
            check_choice("argument", name, [field.name for field in fields(cls)])
        return cls(**given)

    def __post_init__(self) -> None:
        for role in COLUMN_ROLES:
            if not isinstance(getattr(self, role), str | numbers.Real | None):
                raise TypeError(f"{role} must be the name of one column, such as {role}='{role}'.")
        if self.time is not None and (self.start is not None or self.end is not None):
            raise ValueError(
                "Give either time, or start and end. For the age at which a unit came under "
                "observation use truncated_below; for the date when it was new, since."
            )
        if self.decimal is not None:
            check_choice("decimal mark", self.decimal, ".,")
        self.ignore = _as_list(self.ignore)
        if self.skip is not None:
            self.skip = _as_list(self.skip)
            if not all(isinstance(line, int | np.integer) and line > 0 for line in self.skip):
                raise ValueError("skip must list line numbers, counted from 1, such as skip=[12].")

    def column_name(self, role: str) -> Any:
        """The name given for a role. failed=True and a number for a limit name no column."""
        given = getattr(self, role)
        if isinstance(given, bool) and role in ("failed", "censored"):
            return None
        return None if role.startswith("truncated") and not isinstance(given, str) else given

    @property
    def has_codes(self) -> bool:
        return self.failed_value is not None or self.censored_value is not None

    @property
    def all_failed(self) -> bool | None:
        """What failed=True or the like says of every row; None if nothing."""
        if isinstance(self.failed, bool):
            return self.failed
        return not self.censored if isinstance(self.censored, bool) else None


def _as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return [given] if np.isscalar(given) else list(given)

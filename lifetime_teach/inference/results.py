"""What an estimate returns: intervals and tests."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Numbers, plain
from ..display import number


class _Ends(NamedTuple):
    lower: Numbers
    upper: Numbers


class Interval(_Ends):
    """The named pair (lower, upper).

    If the likelihood never falls far enough on one side, that end is the bound of the quantity's
    range, and `lower_exists` or `upper_exists` is False.

    >>> interval = Interval(2.14, 12.83)
    >>> interval.lower, 10 in interval
    (2.14, True)
    """

    lower_exists: Numbers = True
    upper_exists: Numbers = True

    def __new__(
        cls,
        lower: Numbers,
        upper: Numbers,
        lower_exists: Numbers = True,
        upper_exists: Numbers = True,
    ) -> "Interval":
        interval = super().__new__(cls, plain(lower), plain(upper))
        flags = (lower_exists, upper_exists)
        for side, end, exists in zip(cls._fields, interval, flags, strict=True):
            exists = exists & ~np.isnan(end)
            vars(interval)[f"{side}_exists"] = exists if np.ndim(exists) else bool(exists)
        return interval

    def __contains__(self, value: object) -> bool:
        """`220 in interval` asks whether the value lies between the ends."""
        if np.ndim(self.lower) or np.ndim(value):  # type: ignore[arg-type]
            raise ValueError("For several values, write (lower <= values) & (values <= upper).")
        return self.lower <= float(value) <= self.upper  # type: ignore[arg-type]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("An Interval cannot be changed.")

    def __repr__(self) -> str:
        if np.ndim(self.lower):
            return f"Interval(lower={self.lower!r}, upper={self.upper!r})"
        if np.isnan(self).all():
            return "No interval by this method: there is no standard error. Try 'likelihood'."
        text = f"Interval(lower={number(self.lower)}, upper={number(self.upper)})"
        missing = [side for side in self._fields if not getattr(self, f"{side}_exists")]
        if np.isnan(self).any():
            text += ": the search for the other end failed"
        elif missing:
            ends = "neither end exists" if missing[1:] else f"the {missing[0]} end does not exist"
            text += f": {ends}, since the likelihood never falls far enough"
        return text


@dataclass(frozen=True)
class Test:
    """A statistic that is approximately χ² with `df` degrees of freedom if the hypothesis holds.

    >>> round(Test(statistic=3.84, df=1).p_value, 3)
    0.05
    """

    __test__ = False  # not a class of tests, should pytest meet it

    statistic: Numbers
    df: int

    @classmethod
    def from_drop(cls, drop: Numbers, df: int) -> "Test":
        """The likelihood-ratio test, from how far ℓ falls under the hypothesis."""
        return cls(plain(2 * np.maximum(drop, 0)), df)

    @property
    def p_value(self) -> Numbers:
        """The probability of a statistic at least this large, if the hypothesis holds."""
        return plain(special.chdtrc(self.df, self.statistic))

    def __repr__(self) -> str:
        if np.ndim(self.statistic) == 0 and np.isnan(self.statistic):
            return "No test by this method: it needs a standard error. Try the likelihood ratio."
        statistic = number(self.statistic)
        p_value = number(self.p_value)
        return f"Test(statistic={statistic}, df={self.df}, p_value={p_value})"

"""The result of every nonparametric method: a reliability function that falls in steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers, plain, read_only
from ..data.lifetimes import Lifetimes
from ..display import Reportable, Section
from ..errors import check_numbers

_ROWS_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class StepEstimate(Reportable):
    """An estimate of R(t) that assumes no family, given that the lifetime lies in `window`.

    The window is (−∞, ∞) unless the data are truncated.

    `lt.kaplan_meier` and `lt.turnbull` give one. `table` lists its steps.

    >>> import lifetime_teach as lt
    >>> estimate = lt.kaplan_meier(lt.Lifetimes.right_censored([1, 2, 3, 4], [1, 0, 1, 1]))
    >>> estimate.table["survival"].round(3).tolist()
    [0.75, 0.375, 0.0]
    """

    data: Lifetimes
    method: str
    window: tuple[float, float]
    notes: tuple[str, ...]
    _columns: Mapping[str, Array]

    def __post_init__(self) -> None:
        columns = {name: read_only(values) for name, values in self._columns.items()}
        vars(self).update(_columns=MappingProxyType(columns))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.data, self.method, self.window, self.notes, dict(self._columns))

    @property
    def table(self) -> pd.DataFrame:
        """One row for each step, with R just after it as `survival`.

        Kaplan–Meier: time, at_risk, failed, survival, se, lower, upper.
        Turnbull: start, end, probability, survival.
        """
        method = "95% log-log" if "lower" in self._columns else None
        return pd.DataFrame(dict(self._columns), copy=True).rename_axis(columns=method)

    def survival(self, t: ArrayLike) -> Numbers:
        """R(t), at one time or many.

        The data do not say how R falls inside one of Turnbull's intervals, or after a last time
        that is censored. There the value from just before is returned: the highest possible.
        """
        ends = self._columns["time" if "time" in self._columns else "end"]
        heights = np.append(1.0, self._columns["survival"])
        return plain(heights[np.searchsorted(ends, check_numbers("t", t), side="right")])

    def _report(self) -> tuple[str, list[Section], list[str]]:
        title = f"{self.method} estimate of {reliability_symbol(self.window)}"
        title += f": {self.data.name}" if self.data.name else ""
        title += f", in {self.data.unit}" if self.data.unit else ""
        table, notes = self.table, list(self.notes)
        if len(table) > _ROWS_SHOWN:
            notes.insert(0, f"The first {_ROWS_SHOWN} of {len(table)} steps; .table has them all.")
        table.index += 1
        return title, [("Step", table.head(_ROWS_SHOWN))] if len(table) else [], notes


def condition(window: tuple[float, float]) -> str:
    """The window as an inequality; empty if it leaves nothing out.

    >>> condition((816, np.inf)), condition((1, 8)), condition((-np.inf, np.inf))
    ('T > 816', '1 < T ≤ 8', '')
    """
    low, high = window
    if high < np.inf:
        return f"{low:g} < T ≤ {high:g}" if low > -np.inf else f"T ≤ {high:g}"
    return f"T > {low:g}" if low > -np.inf else ""


def reliability_symbol(window: tuple[float, float]) -> str:
    return f"R(t | {condition(window)})" if condition(window) else "R(t)"


def window_notes(window: tuple[float, float]) -> list[str]:
    if not condition(window):
        return []
    return [
        f"The estimate is conditional on {condition(window)}. "
        "Without a model, it cannot tell how many lifetimes lie outside that range."
    ]

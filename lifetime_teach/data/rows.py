"""The bare columns that a likelihood is computed from."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .lifetimes import Lifetimes


class Rows(NamedTuple):
    """The columns of `Lifetimes`, or of a batch of samples. `window` is None if not truncated."""

    start: Array
    end: Array
    weight: Array
    window: tuple[Array, Array] | None

    @classmethod
    def of(cls, data: Lifetimes) -> "Rows":
        """The rows that stand for at least one unit."""
        if np.count_nonzero(data.count == 0):
            data = data[data.count > 0]
        window = (data.truncated_below, data.truncated_above) if data.is_truncated else None
        return cls(data.start, data.end, data.count, window)

    def inside_window(self) -> tuple[Array, Array]:
        """The ends of interval ∩ window."""
        if self.window is None:
            return self.start, self.end
        return np.maximum(self.start, self.window[0]), np.minimum(self.end, self.window[1])

    @property
    def first_failure(self) -> float:
        """The first time by which a unit is known to have failed. A threshold lies below it.

        A censored unit counts too if it is right-truncated: it was seen, so it fails by its limit.
        """
        return float(self.inside_window()[1].min())

    @property
    def last_survival(self) -> float:
        """The last time at which a unit is known to have worked."""
        return float(self.inside_window()[0].max())

    @property
    def times(self) -> Array:
        """All the finite times and limits, in order."""
        times = np.concatenate([self.start, self.end, *(self.window or ())])
        return np.unique(times[np.isfinite(times)])

"""Ranges for sliders and axes, chosen from the data."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..data.lifetimes import Lifetimes


def recorded_times(data: Lifetimes) -> Array:
    """Every positive, finite start and end, in order."""
    times = np.concatenate([data.start, data.end[~data.exact]])
    times = np.sort(times[(times > 0) & (times < np.inf)])
    return times if times.size else np.ones(1)


def reach(loglik: Callable[[float], float], peak: float, limit: float, drop: float) -> float:
    """Where, going from `peak` towards `limit`, the curve has fallen by `drop`; else `limit`."""
    floor = loglik(peak) - drop
    if loglik(limit) >= floor:
        return limit
    inside, outside = peak, limit
    # Plain halving, because far out the curve may be −∞ or NaN.
    while abs(outside - inside) > 0.01 * abs(inside - peak) and not np.isclose(
        inside, outside, rtol=1e-14, atol=0
    ):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if loglik(middle) >= floor else (inside, middle)
    return outside


def round_between(low: float, high: float) -> float:
    """A number with as few digits as possible between two others: a good place to start a slider.

    >>> round_between(7.3, 11.9), round_between(0.0431, 0.0448)
    (10.0, 0.044)
    """
    middle = (low + high) / 2
    candidates = (float(f"{middle:.{digits}e}") for digits in range(16))
    return next((value for value in candidates if low <= value <= high), middle)

"""Ranges for sliders and axes, chosen from the data."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array
from ...data.lifetimes import Lifetimes
from ...inference.estimate import Estimate


def recorded_times(data: Lifetimes) -> Array:
    """Every positive, finite start and end, in order."""
    times = np.concatenate([data.start, data.end[~data.exact]])
    times = np.sort(times[(times > 0) & (times < np.inf)])
    return times if times.size else np.ones(1)


def plausible(estimate: Estimate, positive: bool) -> tuple[float, float]:
    """A 99.9% likelihood interval, cut short where an end is far off or does not exist."""
    value, far = estimate.value, 10 * estimate.se
    low, high = np.clip(estimate.interval("likelihood", 0.999), value - far, value + far)
    return max(low, value / 20) if positive else low, high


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

"""Ranges for sliders and axes, chosen from the data."""

import numpy as np
from scipy.special import chdtr

from ...arrays import Array
from ...data import Lifetimes
from ...inference import Estimate
from ..engine import Scene


def recorded_times(data: Lifetimes) -> Array:
    """Every positive, finite start and end, in order."""
    times = np.concatenate([data.start, data.end[~data.exact]])
    times = np.sort(times[(times > 0) & (times < np.inf)])
    return times if times.size else np.ones(1)


def slide_over(
    scene: Scene, name: str, estimate: Estimate, start: tuple[float, float], keep: bool = True
) -> Array:
    """Give a slider the 99.9% likelihood interval, cut short where an end is far off or missing.

    It starts between these two shares of the way from the estimate to the upper end. Returns a
    grid over the range.
    """
    value, far = estimate.value, 10 * estimate.se
    low, high = np.clip(estimate.interval("likelihood", 0.999), value - far, value + far)
    if name == "sigma":
        low = max(low, value / 20)
    scene.range(name, low, high, round_between(*value + np.array(start) * (high - value)), keep)
    return np.geomspace(low, high, 64) if name == "sigma" else np.linspace(low, high, 64)


def fallen_by(estimate: Estimate, drop: float, factor: float) -> Array:
    """The two values where the profile has fallen by `drop`, within a `factor` of the estimate."""
    ends = estimate.interval("likelihood", chdtr(1, 2 * drop))
    return np.clip(ends, estimate.value / factor, estimate.value * factor)


def spans_decades(low: float, high: float) -> bool:
    """Whether a range is better served by a logarithmic slider and axis."""
    return bool(0 < 50 * low <= high)


def round_between(low: float, high: float) -> float:
    """A number with as few digits as possible between two others: a good place to start a slider.

    >>> round_between(7.3, 11.9), round_between(0.0431, 0.0448)
    (10.0, 0.044)
    """
    middle = (low + high) / 2
    candidates = (float(f"{middle:.{digits}e}") for digits in range(16))
    return next((value for value in candidates if low <= value <= high), middle)

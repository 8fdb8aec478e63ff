"""Axes for time and for percent, with ticks that can be read at any magnitude."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import Locator, MaxNLocator, NullLocator

from ..arrays import Array
from ..data import Lifetimes
from ..errors import check_numbers
from ..models import Family

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Where labels would collide, the earlier in this list is kept.
_PERCENTS = [50, 10, 90, 1, 99, 0.1, 99.9, *10.0 ** -np.arange(2, 14), 99.99, 99.999, 99.9999]
_PERCENTS += [5, 20, 30, 70, 95, 80, 2, 40, 60, 98, 3, 0.5, 0.2, 0.05, 0.02, 0.005, 0.002]


def tick_text(value: float, _: object = None) -> str:
    """A number in full, unless a power of ten is much shorter.

    >>> [tick_text(x) for x in (0, 26.05, 20_000, -0.001, 2.5e9, 1e-6)]
    ['0', '26.05', '20,000', '−0.001', '2.5×10⁹', '10⁻⁶']
    """
    mantissa, exponent = f"{abs(value):.9e}".split("e")
    mantissa, power = mantissa.rstrip("0").rstrip("."), int(exponent)
    if -5 < power < 6 or (power > 0 and len(mantissa) > power - 1):
        text = f"{abs(value):,.10g}" if power > 3 else f"{abs(value):.10g}"
    else:
        text = power_of_ten(power) if mantissa == "1" else f"{mantissa}×{power_of_ten(power)}"
    return f"−{text}" if value < 0 else text


def power_of_ten(exponent: int) -> str:
    """Ten to this power, as text with a superscript.

    >>> power_of_ten(-12)
    '10⁻¹²'
    """
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


class _RoundTicks(Locator):
    """As many round values as there is room for, on a linear or a logarithmic x-axis."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax

    def __call__(self) -> list[float]:
        low, high = sorted(self._ax.get_xlim())
        inches = self._ax.bbox.width / self._ax.figure.dpi
        ticks = np.array([])
        for candidate in self._candidates(low, high):
            inside = candidate[(candidate >= low) & (candidate <= high)]
            if len(inside) < 2:
                continue
            ticks = inside
            place = (
                np.log(ticks / low) / np.log(high / low) if self._logged else ticks / (high - low)
            )
            widest = max(len(tick_text(tick)) for tick in ticks)
            if np.diff(place).min() * inches > 0.11 * widest + 0.22:
                break
        return ticks.tolist()

    @property
    def _logged(self) -> bool:
        return self._ax.get_xscale() == "log"

    def _candidates(self, low: float, high: float) -> Iterable[Array]:
        if self._logged and high > 3 * low:
            powers = np.arange(np.floor(np.log10(low)), np.log10(high) + 1)
            for steps in ([1, 1.5, 2, 3, 5, 7], [1, 2, 3, 5], [1, 2, 5], [1, 3]):
                yield np.outer(10**powers, steps).ravel()
            for stride in (1, 2, 3, 5, 10, 20, 50, 100):
                yield 10 ** powers[powers % stride == 0]
        else:
            for bins in range(9, 1, -1):
                yield np.asarray(MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(low, high))


def number_axis(ax: Axes, low: float, high: float, *, log: bool = False) -> None:
    """Make the x-axis run from `low` to `high`, with plain labels that do not collide."""
    ax.set_xscale("log" if log else "linear")
    ax.set_xlim(low, high)
    ax.xaxis.set_major_locator(_RoundTicks(ax))
    ax.xaxis.set_major_formatter(tick_text)
    ax.xaxis.set_minor_locator(NullLocator())


def log_y(ax: Axes) -> None:
    """Make the y-axis logarithmic, with a few plain labels."""
    ax.set_yscale("log")
    ax.yaxis.set(major_formatter=tick_text, minor_locator=NullLocator())
    ax.locator_params(axis="y", numticks=7)


def percent_axis(ax: Axes, family: Family, low: float, high: float, *, room: int = 13) -> None:
    """Probability paper: y is z = Ψ⁻¹(F) from `low` to `high`, labelled in percent.

    At most `room` labels are drawn.
    """
    ticks: dict[float, str] = {}
    ends = 100 * family.standard.cdf(np.array([low, high]))
    for percent in [*_PERCENTS, *MaxNLocator(5).tick_values(*ends)]:
        z = float(family.standard.quantile(percent / 100)) if 0 < percent < 100 else np.nan
        if low <= z <= high and all(abs(z - other) > (high - low) / room for other in ticks):
            ticks[z] = tick_text(percent)
    ax.set_yticks(sorted(ticks), [ticks[z] for z in sorted(ticks)])
    ax.set(ylim=(low, high), ylabel="Percent failed")


def recorded_range(samples: Iterable[Lifetimes]) -> tuple[float, float]:
    """The least and the greatest finite start or end."""
    times = np.concatenate([c[data.count > 0] for data in samples for c in (data.start, data.end)])
    times = times[np.isfinite(times)]
    return float(times.min()), float(times.max())


def padded(low: float, high: float, share: float = 0.05, log: bool = False) -> tuple[float, float]:
    """The range with a margin on each side, on a linear or a logarithmic axis."""
    if log:
        factor = (high / low) ** share if high > low else 2
        return low / factor, high * factor
    margin = share * ((high - low) or abs(high) or 1)
    return low - margin, high + margin


def time_range(low: float, high: float) -> tuple[float, float]:
    """A linear axis for times between these two: from 0, unless that would be mostly empty."""
    start, end = padded(low, high)
    return (0, 1.04 * high) if 0 <= low < 0.5 * high else (start, end)


def check_until(until: float, low: float) -> float:
    if not low < check_numbers("until", until) < np.inf:
        raise ValueError(f"until must be a finite time after {low:g}, not {until!r}.")
    return float(until)

"""What the threshold explorers share: the first failure, and the hill of the profile before it."""

import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from ...arrays import Array
from ...data.lifetimes import Lifetimes
from ...errors import DataError, LifetimeWarning, NoMaximumError
from ...inference.fitted import Fit
from ...inference.fitting import fit, threshold_profile
from ...models.distribution import Distribution
from ...plots import scales, style


def first_and_spread(data: Lifetimes) -> tuple[float, float]:
    """The first failure time, and the distance from it to the last."""
    times = data.end[data.failed & (data.count > 0)]
    if len(np.unique(times)) < 2:
        raise DataError("A threshold needs failures at two different times, at least.")
    return float(times.min()), float(np.ptp(times))


def from_first_failure(data: Lifetimes) -> Lifetimes:
    """The data with time counted from the first failure, where a tiny distance keeps its digits."""
    first, _ = first_and_spread(data)
    if not (data.exact & (data.end == first) & (data.count > 0)).any():
        raise DataError(
            "The first failure is only known to lie in an interval, so this likelihood is bounded "
            "already. Use lt.explore.threshold_weibull(data) to see its profile."
        )
    columns = ("start", "end", "truncated_below", "truncated_above")
    return data.replace(**{name: getattr(data, name) - first for name in columns})


def local_maximum(data: Lifetimes, family: str) -> Fit | str:
    """The fit with an estimated threshold, or the reason why there is none."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LifetimeWarning)  # the picture shows what they describe
        try:
            return fit(data, family, threshold="estimate")
        except NoMaximumError as reason:
            return str(reason)


def best_at(data: Lifetimes, family: str, gamma: float) -> tuple[Distribution, dict[str, float]]:
    """The best model with this threshold, and its row of the profile table."""
    table = threshold_profile(data, family, gamma)
    row = dict(zip(table.columns, table.to_numpy()[0].tolist(), strict=True))
    if np.isnan(row["loglik"]):
        raise NoMaximumError("With this γ, the likelihood has no maximum in the other parameters.")
    return Distribution(family, row["mu"], row["sigma"], gamma), row


def thinned(rows: Array, most: int = 120) -> Array:
    """An even selection of the rows, few enough to draw at every step."""
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(int)]


def draw_rug(ax: Axes, data: Lifetimes, height: float) -> None:
    """The recorded times as marks beneath a density that is `height` tall."""
    tick: dict[str, Any] = style.DATA.points | {"marker": "|"}
    for times, look in (
        (data.end[data.failed], tick),
        (data.start[~data.failed], style.CENSORED.points),
    ):
        shown = thinned(np.unique(times))
        ax.plot(shown, np.full(len(shown), -height / 25), **look)
    ax.set(ylim=(-height / 12, 1.2 * height), yticks=[], xlabel=style.time_label(data.unit))


def distance_axis(ax: Axes, nearest: float, farthest: float, unit: str) -> None:
    """A logarithmic x-axis on which γ nears the first failure from left to right."""
    low, high = np.log10([nearest, farthest]).round().astype(int)
    stride = 3 * int(np.ceil((high - low) / 18))
    ax.set_xscale("log")
    ax.set_xticks([10.0**power for power in range(low, high + 1) if power % stride == 0])
    ax.xaxis.set_major_formatter(scales.tick_text)
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set_xlim(2 * farthest, nearest / 2)
    ax.set_xlabel(style.time_label(unit, "Distance from γ to the first failure"))

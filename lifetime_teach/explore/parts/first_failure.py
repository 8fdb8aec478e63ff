"""What the threshold explorers share: the first failure, the density, and the axis towards γ."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from ...arrays import Array
from ...data import Lifetimes
from ...data.rows import Rows
from ...errors import DataError, NoMaximumError
from ...inference import threshold_profile
from ...models import Distribution
from ...nonparametric.steps import condition
from ...plots import layers, scales, style
from ..engine import Scene


def first_and_spread(data: Lifetimes) -> tuple[float, float]:
    """The first failure time, and the distance from it to the last."""
    times = data.end[data.failed & (data.count > 0)]
    if len(np.unique(times)) < 2:
        raise DataError("A threshold needs failures at two different times or more.")
    first = Rows.of(data).first_failure
    return first, float(times.max()) - first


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


def best_at(data: Lifetimes, family: str, gamma: float) -> tuple[Distribution, dict[str, float]]:
    """The best model with this threshold, and its row of the profile table."""
    table = threshold_profile(data, family, gamma)
    row = dict(zip(table.columns, table.to_numpy()[0].tolist(), strict=True))
    if np.isnan(row["loglik"]):
        raise NoMaximumError("With this γ, the likelihood has no maximum in the other parameters.")
    return Distribution(family, row["mu"], row["sigma"], gamma), row


def draw_density(
    scene: Scene, ax: Axes, data: Lifetimes, limits: tuple[float, float], models: list[Distribution]
) -> Callable[[Distribution, float], None]:
    """The recorded times, beneath room for these models' densities, given the truncation window.

    Returns a function that takes a model and its bound γ.
    """
    window = data.truncated_below.min(), data.truncated_above.max()

    def density(model: Distribution, times: Array) -> Array:
        # Far out in a tail, one of the two differences has lost all its digits.
        seen = max(np.ptp(model.cdf(window)), np.ptp(model.survival(window)))
        return np.where((times < window[0]) | (times > window[1]), 0, model.pdf(times) / seen)

    peaks = np.array([density(model, np.linspace(*limits, 120)).max() for model in models])
    peaks = peaks[np.isfinite(peaks)]
    height = min(peaks.max(), 3 * np.median(peaks))  # or one spike would flatten all the rest
    if given := condition(window):
        ax.set_ylabel(f"Given {given}")
    failures, censored = (
        layers.thinned(np.unique(times), 120)
        for times in (data.end[data.failed], data.start[~data.failed])
    )
    ax.plot(failures, np.full_like(failures, -height / 25), "|", color=style.INK, ms=7, mew=1.4)
    ax.plot(censored, np.full_like(censored, -height / 25), **style.CENSORED.points)
    ax.set(ylim=(-height / 12, 1.2 * height), yticks=[], xlabel=style.time_label(data.unit))
    scales.number_axis(ax, *limits)
    curve = scene.line(ax, **style.CURRENT.line)
    rule = scene.vline(ax, **style.POINTER.line | {"linestyle": "--"})
    label = scene.text(ax, color=style.CURRENT.colour, fontsize=style.TITLE_SIZE)
    width, middle = limits[1] - limits[0], sum(limits) / 2
    # Densest beside the bound, where a density may be steep.
    offsets = width * np.sinh(np.linspace(-2, 2, 200)) / np.sinh(2)

    def move(model: Distribution, bound: float) -> None:
        place = np.clip(bound, *limits)
        times = np.unique(np.clip(np.nan_to_num(place, nan=middle) + offsets, *limits))
        curve.move(times, np.minimum(density(model, times), 2 * height))
        rule.move(bound)
        text = "γ" if np.isfinite(bound) else ""
        if bound < limits[0]:
            text = "← γ"
        elif bound > limits[1]:
            text = "γ →"
        inwards = 1 if place < middle else -1
        label.set_horizontalalignment("left" if inwards > 0 else "right")
        label.move(place + inwards * width / 40, 1.1 * height, text)

    return move


def draw_closing_in(scene: Scene, ax: Axes, profile: pd.Series, unit: str, **look: object) -> None:
    """A profile, indexed by γ − the first failure, on a logarithmic axis of that distance."""
    distances = -profile.index.to_numpy()
    ax.semilogx(distances, profile, **look)
    low, high = np.log10(distances[[-1, 0]]).round().astype(int)
    stride = 1 if high - low < 5 else 3 * int(np.ceil((high - low) / 18))
    ax.set_xticks([10.0**power for power in range(low, high + 1) if power % stride == 0])
    ax.xaxis.set_major_formatter(scales.tick_text)
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set(xlim=(2 * distances[0], distances[-1] / 2), ylabel="Profile log-likelihood")
    ax.set_xlabel(style.time_label(unit, "Distance from γ to the first failure"))
    ax.set_title("The profile near the first failure")
    if profile.iloc[-1] < profile.iloc[-2]:
        scene.say("For these data, the density profile starts to rise beyond the end of this axis.")

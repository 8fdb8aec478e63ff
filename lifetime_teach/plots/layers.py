"""The pieces that still plots and explorers share. Each draws on given axes and sets no limits."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from ..arrays import Array
from ..models import Family
from ..nonparametric.steps import StepEstimate
from . import scales, style

_MAX_STEPS = 2000  # more than a figure has pixels for
_MAX_MARKS = 60


def draw_steps(
    ax: Axes,
    estimate: StepEstimate,
    look: style.Look = style.DATA,
    *,
    limits: bool = True,
    label: str | None = None,
    start: float = 0.0,
) -> Line2D:
    """The estimate from `start` to the last recorded time, with its limits and censoring marks.

    Where Turnbull's estimate is not determined, a pale box shows all that it could be.
    """
    table, data = estimate.table, estimate.data
    first, last = scales.recorded_range([data])
    start = estimate.window[0] if estimate.window[0] > -np.inf else min(start, first)
    before, after = np.append(1, table["survival"])[:-1], table["survival"]
    if "time" not in table:
        left, right = table["start"].clip(lower=start), table["end"]
        boxes = np.transpose([[left, right, right, left], [before, before, after, after]])
        drawn = (left < right) & (right < np.inf)
        ax.add_collection(PolyCollection(list(boxes[drawn]), **look.fill), autolim=False)
        table = table[table["end"] < np.inf].rename(columns={"end": "time"})
    if len(table) > _MAX_STEPS:
        table = table[_changes(table["time"], table["survival"])]
    last = max([last, *table["time"].tail(1)])
    times = np.concatenate([[start], table["time"], [last]])

    def steps(column: str) -> Array:
        values = np.append(1, table[column])
        return np.append(values, values[-1])

    solid = replace(look, dashes="-", width=style.DATA.width)
    label = estimate.method if label is None else label
    (line,) = ax.plot(times, steps("survival"), drawstyle="steps-post", label=label, **solid.line)
    if limits and "lower" in table:
        for column in ("lower", "upper"):
            ax.plot(times, steps(column), ":", drawstyle="steps-post", color=look.colour, lw=1.2)
    censored = np.unique(data.start[~data.failed & (data.count > 0) & (data.start >= start)])
    if data.is_right_censored and 0 < len(censored) <= _MAX_MARKS:
        ax.plot(censored, estimate.survival(censored), "|", color=look.colour, ms=9, mew=1.2)
    return line


def draw_positions(
    ax: Axes,
    times: ArrayLike,
    probability: ArrayLike,
    family: Family,
    look: style.Look = style.DATA,
    label: str | None = None,
) -> Line2D:
    """Points (t, Ψ⁻¹(F)) for the paper of `scales.percent_axis`. F = 0 or 1 lies off the paper."""
    times, probability = np.asarray(times), np.asarray(probability)
    on_paper = (probability > 0) & (probability < 1)
    times, z = times[on_paper], family.standard.quantile(probability[on_paper])
    size = 7 if len(times) <= 40 else 5 if len(times) <= 200 else 3
    if len(times) > _MAX_STEPS:
        kept = _changes(times, z)
        times, z = times[kept], z[kept]
    (points,) = ax.plot(times, z, **look.points, label=label, zorder=3)
    points.set_markersize(size)
    return points


def thinned(rows: Array, most: int = 60) -> Array:
    """An even selection of the rows, where each is costly to work out or to draw."""
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(int)]


def _changes(*columns: ArrayLike) -> Array:
    """Which points of a rising or falling sequence differ visibly from the next."""
    points = np.array(columns)
    spans = np.ptp(points, axis=1, keepdims=True)
    pixels = np.round(points / np.where(spans > 0, spans, 1) * _MAX_STEPS / 2)
    kept = np.append(np.diff(pixels).any(axis=0), True)
    kept[0] = True
    return kept

"""The event plot: one line for each row of the data."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array, Numbers
from ..data import Lifetimes, check_lifetimes
from . import canvas, layers, scales, style

_MAX_ROWS = 50
_LIMIT = style.Look(style.CENSORED.colour, marker="|")


def events(data: Lifetimes, *, sort: bool = True, ax: Axes | None = None) -> Axes:
    """Each row as a line through time, ending in what is known of its failure.

    Rows are sorted by time unless `sort` is false. Of more than 50, an even selection is drawn.

    It takes a `Lifetimes`. It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> ax = lt.plots.events(lt.datasets.four_kinds())
    """
    order = np.flatnonzero(check_lifetimes(data).count)
    if sort:
        order = order[np.lexsort((data.end[order], _last_time(data)[order]))]
    total = len(order)
    order = layers.thinned(order, _MAX_ROWS)
    rows, y = data[order], np.arange(1.0, len(order) + 1)
    limits = np.concatenate([rows.truncated_below, rows.truncated_above])
    span = [*scales.recorded_range([rows]), *limits[np.isfinite(limits)]]
    low, high = scales.time_range(min(span), max(span))
    if min(span) > 0 and not data.is_truncated and min(span) < 0.95 * max(span):
        low = 0
    high += (0.1 if (rows.count > 1).any() else 0.05) * (high - low)

    ax = canvas.axes(ax, (8, float(np.clip(2.2 + 0.13 * len(y), 3.2, 6.5))))
    _draw_rows(ax, rows, y, low, high)
    scales.number_axis(ax, low, high)
    ax.set(ylim=(len(y) + 0.7, 0.3), xlabel=style.time_label(data.unit))
    ax.set_ylabel("Rows, in order of time" if sort else "Row")
    numbered = not sort and len(y) <= 20
    ax.set_yticks(y if numbered else [], order + 1 if numbered else [])
    ax.grid(False, axis="y")
    style.legend(ax, **style.BESIDE, handlelength=1.5)
    name = style.plain_text(data.name) or "The data"
    kinds = ", ".join(f"{n} {kind}" for kind, n in data.counts()["units"].drop("all").items())
    return canvas.finish(
        ax,
        f"{name} ({len(y)} of {total:,} rows)" if total > len(y) else name,
        f"{name}: one horizontal line through time for each row. Units: {kinds}.",
    )


def _last_time(data: Lifetimes) -> Array:
    return np.where(data.failed, data.end, data.start)


def _draw_rows(ax: Axes, rows: Lifetimes, y: Array, low: float, high: float) -> None:
    below, above = rows.truncated_below, rows.truncated_above
    entry = np.maximum(below, low)
    start = np.maximum(rows.start, entry)
    size = 7 if len(y) <= 30 else 5.5

    def lines(chosen: Array, left: Numbers, right: Numbers, label: str, **look: Any) -> None:
        if chosen.any():
            left, right = (np.broadcast_to(end, y.shape)[chosen] for end in (left, right))
            ax.hlines(y[chosen], left, right, label=label, **look)

    def marks(chosen: Array, times: Array, label: str, **look: Any) -> None:
        if chosen.any():
            look.update(markersize=size, label=label, clip_on=False)
            ax.plot(times[chosen], y[chosen], **look)

    lines(start > entry, entry, start, "Working", color=style.CENSORED.colour, linewidth=1.2)
    marks(rows.exact, rows.start, "Failed", **style.DATA.points)
    marks(~rows.failed, rows.start, "Censored", **style.CENSORED.points)
    bar = {"color": style.DATA.colour, "linewidth": 0.7 * size}
    lines(rows.failed & ~rows.exact, start, np.minimum(rows.end, above), "Failed in\nhere", **bar)
    unseen = "Could not\nbe seen"
    lines(below > low, low, below, unseen, **style.UNSEEN.line)
    lines(above < high, above, high, "_" if (below > low).any() else unseen, **style.UNSEEN.line)
    for limit in (below, above):
        marks(np.isfinite(limit), limit, "_limit", **_LIMIT.points, zorder=1.5)
    text_size = style.TICK_SIZE - (1 if len(y) <= 30 else 4)
    for row in np.flatnonzero(rows.count > 1):
        place = min(_last_time(rows)[row], above[row])
        ax.text(
            place, y[row], f"  ×{rows.count[row]:,.0f}", va="center", size=text_size, c=style.INK
        )

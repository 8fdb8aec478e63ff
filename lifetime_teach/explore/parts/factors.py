"""A panel with a lane for each unit, which shows its factor in the exponential likelihood."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from ...arrays import Array, Numbers
from ...data import Lifetimes
from ...models import Likelihood
from ...plots import scales, style
from ..engine import Scene, shown
from .ranges import recorded_times

_LANES = 7
_SYMBOLS = {"exact": "f", "right-censored": "R", "left-censored": "F", "interval-censored": "ΔF"}


def draw_factors(scene: Scene, ax: Axes, data: Lifetimes, usual: float) -> Callable[[float], None]:
    """Draw the lanes, to a scale that suits θ = `usual`. Returns a function that moves θ."""
    rows = data[_some_rows(data)]
    likelihood = Likelihood(rows, "exponential")
    right = 1.25 * recorded_times(rows)[-1]
    ground = np.arange(len(rows))[::-1, None]
    below, above = np.maximum(rows.truncated_below, 0)[:, None], rows.truncated_above[:, None]

    def grid(start: Array, end: Array) -> Array:
        first = np.maximum(start, below)
        last = np.minimum(np.minimum(end, above), right)
        return first + (last - first) * np.linspace(0, 1, 32) ** 1.5

    def density(t: Numbers, theta: Numbers) -> Array:
        """The density of a unit that is known to lie in its truncation window."""
        return np.exp((below - t) / theta) / (theta * -np.expm1((below - above) / theta))

    # Each lane is scaled to leave room above its curve, at the right end, for its label.
    # Where the label begins, the curve is highest when θ is the distance from the lane's start.
    distance = 0.65 * (right - below)
    under_label = np.maximum(
        density(right, usual) / 0.3, density(below + distance, distance) / 0.45
    )
    scale = 1 / np.maximum(density(below, usual) / 0.7, under_label)

    def lane(t: Array, theta: float) -> Array:
        return ground + scale * density(t, theta)

    whole, own = grid(below, above), grid(rows.start[:, None], rows.end[:, None])
    exact, gaps = rows.exact, np.full_like(below, np.nan)
    ax.hlines(ground, 0, right, color=style.GUIDE.colour, linewidth=0.8)
    ax.set(ylim=(-0.15, len(rows) + 0.2), yticks=[], xlabel=style.time_label(data.unit))
    scales.number_axis(ax, below.min(), right)
    if rows.is_truncated:
        ax.set_xlabel(f"{ax.get_xlabel()}\nP: probability of the truncation window")
    ax.grid(False)
    some = f" ({len(rows)} of {len(data):,} rows)" if len(rows) < len(data) else ": height or area"
    style.title(ax, f"Each unit's factor{some}")

    areas = [scene.area(ax, **style.CURRENT.fill | {"alpha": 0.35}) for _ in own[~exact]]
    curves = scene.line(ax, color=style.CURRENT.colour, linewidth=1.5)
    heights = scene.segments(ax, **style.DATA.line | {"linewidth": 2.6})
    tops = scene.line(ax, **style.DATA.points | {"markersize": 4})
    labels = [scene.text(ax, ha="right", va="center") for _ in ground]
    symbols = [_SYMBOLS[kind] + ("/P" if rows.is_truncated else "") for kind in rows.kind]
    repeats = [f" ({count:,.0f} units)" if count > 1 else "" for count in rows.count]

    def move(theta: float) -> None:
        curves.move(np.hstack([whole, gaps]).ravel(), np.hstack([lane(whole, theta), gaps]).ravel())
        y = lane(own, theta)
        heights.move(own[exact, 0], ground[exact, 0], own[exact, 0], y[exact, 0])
        tops.move(own[exact, 0], y[exact, 0])
        for area, row in zip(areas, np.flatnonzero(~exact).tolist(), strict=True):
            area.move(own[row], ground[row], y[row])
        for row, factor in enumerate(np.exp(likelihood.contributions(np.log(theta)))):
            text = f"{symbols[row]} = {shown(factor, '#.3g')}{repeats[row]}"
            labels[row].move(right, ground[row, 0] + 0.62, text)

    return move


def _some_rows(data: Lifetimes) -> Array:
    """All rows if they fit, else some of every kind, spread over time; in order of time."""
    time = np.where(data.failed, data.end, data.start)
    order = np.argsort(time, kind="stable")
    if len(data) <= _LANES:
        return order
    kinds = data.kind[order]
    of_kind = [np.flatnonzero(kinds == kind) for kind in np.unique(kinds)]
    spread = np.linspace(0, len(data) - 1, _LANES + 2).astype(int)[1:-1]
    wanted = dict.fromkeys([*(rows[len(rows) // 2] for rows in of_kind), *spread[::-2], *spread])
    return order[sorted(list(wanted)[:_LANES])]

"""Panels that show a log-likelihood: its contours, a profile with a slice, a profile cut at 1.92.

Each `draw_` function draws what is still, and returns the function that moves the rest.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...arrays import Array
from ...plots import layers, scales, style
from ..engine import Scene, shown
from .conventions import CUT
from .ranges import spans_decades

DEPTH = 7  # how far below its top ℓ is drawn
_CUT_DEPTH = 4.2  # the same, where only the neighbourhood of the cut matters
_FAR_BELOW = 70  # a curve ends here, since −∞ cannot be drawn


def draw_pointer(scene: Scene, ax: Axes) -> Callable[[float, float], None]:
    """The slider's place on a curve. Below the axes, it is an arrow on their lower edge."""
    rule = scene.vline(ax, **style.POINTER.line)
    dot = scene.line(ax, **style.CURRENT.points, clip_on=False)

    def move(x: float, y: float) -> None:
        bottom, top = ax.get_ylim()
        rule.move(x)
        dot.set_marker("v" if y < bottom else "^" if y > top else style.CURRENT.marker)
        dot.move(x, np.clip(y, bottom, top) if ax.viewLim.containsx(x) else np.nan)

    return move


def draw_surface(
    scene: Scene, ax: Axes, x: Array, y: Array, heights: Array, peak: Sequence[float] = ()
) -> Callable[[float, float], None]:
    """Contours of `heights`, which has a row for each y. `peak` is the maximum's x, y and ℓ."""
    # Where there is a maximum, these pale contours only continue the joint regions outwards.
    drops = 10 * 2.0 ** np.arange(0 if peak else -4, 5)
    scales.number_axis(ax, x[0], x[-1], log=spans_decades(x[0], x[-1]))
    if spans_decades(y[0], y[-1]):
        scales.log_y(ax)
    top = peak[2] if peak else np.nanmax(heights)
    ax.contour(
        x, y, top - heights, drops, colors=style.LIKELIHOOD.colour, linewidths=0.7, alpha=0.4
    )
    if peak:
        layers.draw_contours(ax, x, y, heights, top, (0.5, 0.95, 0.99))
        ax.plot(*peak[:2], **style.FITTED.points, label="Maximum")
    ax.set_ylim(y[0], y[-1])
    ax.grid(False)
    level, move_point = scene.hline(ax, **style.POINTER.line), draw_pointer(scene, ax)

    def move(x: float, y: float) -> None:
        level.move(y)
        move_point(x, y)

    return move


def draw_profile(ax: Axes, grid: Array, profile: Array | None, top: float, symbol: str) -> None:
    """Axes for the neighbourhood of the height `top`, with the profile if there is one."""
    if profile is not None:
        ax.plot(
            grid,
            np.maximum(profile, top - _FAR_BELOW),
            **style.LIKELIHOOD.line,
            dashes=(3, 1.5),
            label="Profile",
        )
    ax.set(ylim=(top - DEPTH, top + 0.7), xlabel=symbol, ylabel="ℓ")
    scales.number_axis(ax, grid[0], grid[-1], log=spans_decades(grid[0], grid[-1]))
    ax.locator_params(axis="y", nbins=3)


def draw_slices(
    scene: Scene, axes: Sequence[Axes], grids: Mapping[str, Array], loglik: Callable
) -> Callable[[dict[str, float]], float]:
    """For each named grid, the slice of ℓ through the sliders' point. The mover returns ℓ there.

    `loglik` takes every parameter by name, one of them as an array.
    """
    curves = [scene.line(ax, **style.CURRENT.line, label="Slice") for ax in axes]
    pointers = [draw_pointer(scene, ax) for ax in axes]
    drawn_at: dict[str, dict[str, float]] = {}

    def move(point: dict[str, float]) -> float:
        height = float(loglik(**point))
        for ax, curve, pointer, name in zip(axes, curves, pointers, grids, strict=True):
            others = {other: value for other, value in point.items() if other != name}
            if others and drawn_at.get(name) != others:  # a slice stays while its own slider moves
                heights = loglik(**others, **{name: grids[name]})
                curve.move(grids[name], np.maximum(heights, ax.get_ylim()[0] - _FAR_BELOW))
                drawn_at[name] = others
            pointer(point[name], height)
        return height

    return move


def draw_cut(scene: Scene, ax: Axes, low: float, high: float) -> Callable[..., None]:
    """A profile and Wald's parabola, both measured from their top, and the line 1.92 below it.

    The mover takes the profile over its grid; the places of the likelihood and the transformed
    interval; and the numbers to write at the ends of the first.
    """
    scales.number_axis(ax, low, high)
    ax.set_ylim(-_CUT_DEPTH, 0.4)
    ax.set_yticks([-CUT, 0], ["−1.92", "0"])
    ax.axhline(-CUT, **style.GUIDE.line)
    look, x = style.METHODS["likelihood"], np.linspace(low, high, 80)
    curve = scene.line(ax, **look.line | {"linewidth": 3.6}, label="Likelihood")
    parabola = scene.line(ax, **style.METHODS["transformed"].line, label="Wald")
    crossings = scene.line(ax, **look.points)
    labels = [scene.text(ax, ha=side, va="bottom", weight="bold") for side in ("right", "left")]
    gap, room = (high - low) / 50, (high - low) / 5.5  # beside a number, and for it

    def move(grid: ArrayLike, profile: ArrayLike, places: Array, numbers: Sequence[float]) -> None:
        curve.move(grid, np.maximum(profile, -_FAR_BELOW))
        # Wald's parabola falls to the cut at the ends of Wald's interval.
        parabola.move(x, -CUT * (2 * (x - places[1].mean()) / np.ptp(places[1])) ** 2)
        crossings.move(places[0], -CUT)
        beside = np.clip(places[0] + [-gap, gap], low + room, high - room)
        for label, place, number in zip(labels, beside, numbers, strict=True):
            label.move(place, 0.1 - CUT, "" if np.isnan(place) else shown(number, ".3g"))

    return move

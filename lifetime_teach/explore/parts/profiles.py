"""Panels that show a log-likelihood: its contours, a profile with a slice, a profile cut at 1.92.

Each `draw_` function draws what is still, and returns the function that moves the rest.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy.special import chdtri

from ...arrays import Array
from ...inference import Estimate
from ...plots import scales, style
from ..engine import NoAnswer, Scene, shown
from .conventions import CUT

DEPTH, HEADROOM = 7, 0.7  # how far below and above its maximum ℓ is drawn
_CUT_DEPTH = 4.2  # the same, where only the neighbourhood of the cut matters
_FAR_BELOW = 70  # a curve ends here, since −∞ cannot be drawn
# A joint region is where ℓ is within χ²₂/2 of its maximum.
_REGIONS = {chdtri(2, 1 - level) / 2: f"{level:.0%}" for level in (0.5, 0.95, 0.99)}
_FAR_OUTSIDE = 1e6  # the drop where ℓ is −∞ or has no value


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
    highest = peak[2] if peak else np.nanmax(heights)
    colour = style.LIKELIHOOD.colour
    ax.contour(x, y, highest - heights, drops, colors=colour, linewidths=0.7, alpha=0.4)
    if peak:
        drop = np.nan_to_num(highest - heights, nan=_FAR_OUTSIDE).clip(max=_FAR_OUTSIDE)
        for edge in _REGIONS:
            ax.contourf(x, y, drop, [-1, edge], colors=colour, alpha=0.06)
        lines = ax.contour(x, y, drop, list(_REGIONS), colors=colour, linewidths=1.3)
        ax.clabel(lines, fmt=_REGIONS, fontsize=style.TICK_SIZE - 1)
        ax.plot(*peak[:2], **style.FITTED.points, label="Maximum")
    scales.number_axis(ax, x[0], x[-1], log=ax.get_xscale() == "log")
    ax.set_ylim(y[0], y[-1])
    ax.grid(False)
    level, move_point = scene.hline(ax, **style.POINTER.line), draw_pointer(scene, ax)

    def move(x: float, y: float) -> None:
        level.move(y)
        move_point(x, y)

    return move


def draw_profile(
    ax: Axes, grid: Array, profile: Array | None, peak: float, symbol: str, dashed: bool = True
) -> None:
    """Axes for the neighbourhood of the height `peak`, with the profile if there is one."""
    if profile is not None:
        look = style.LIKELIHOOD.line
        look |= {"dashes": (3, 1.5), "label": "Profile"} if dashed else {"label": "Your ℓ"}
        ax.plot(grid, np.maximum(profile, peak - _FAR_BELOW), **look)
    ax.set(ylim=(peak - DEPTH, peak + HEADROOM), xlabel=symbol, ylabel="ℓ")
    scales.number_axis(ax, grid[0], grid[-1], log=ax.get_xscale() == "log")
    ax.locator_params(axis="y", nbins=3)


def mark_interval(ax: Axes, estimate: Estimate, ends: Any, name: str) -> dict[str, float]:
    """Mark a profile's maximum, the cut, and the interval `ends`. Returns their numbers."""
    peak = estimate.max_loglik
    ax.plot(estimate.value, peak, **style.FITTED.points)
    ax.axhline(peak - CUT, **style.GUIDE.line)
    ax.plot(np.clip(ends, *ax.get_xlim()), [peak - CUT] * 2, **style.METHODS["likelihood"].line)
    ax.plot(ends, [peak - CUT] * 2, **style.METHODS["likelihood"].points)
    return {f"{name}_hat": estimate.value, f"{name}_lower": ends[0], f"{name}_upper": ends[1]}


def refit(scene: Scene, fitted: Any, point: dict[str, float]) -> dict[str, float]:
    """Fix the parameter that was moved last, and maximise the likelihood over the others."""
    held = scene.last_moved(point)
    row = fitted.parameter(held).profile_table([point[held]]).iloc[0]
    if not np.isfinite(row["loglik"]):
        raise NoAnswer(
            "With this value fixed, the likelihood has no maximum in the other parameters."
        )
    others = {name: row[name] for name in point if name != held}
    scene.set(**others)
    return point | others


def draw_slices(
    scene: Scene,
    axes: Sequence[Axes],
    grids: Mapping[str, Array],
    loglik: Callable,
    label: str = "Slice",
) -> Callable[[dict[str, float]], float]:
    """For each named grid, the slice of ℓ through the sliders' point.

    `loglik` takes every parameter by name, one of them as an array. Returns a function that moves
    the slices to a point, and gives ℓ there.
    """
    curves = [scene.line(ax, **style.CURRENT.line, label=label) for ax in axes]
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
    """A profile and Wald's parabola, measured from their maximum, and the line 1.92 below it.

    Returns a function that takes the profile over its grid; the places of the likelihood and the
    transformed interval; and the numbers to write at the ends of the likelihood interval.
    """
    scales.number_axis(ax, low, high)
    ax.set_ylim(-_CUT_DEPTH, 0.4)
    ax.set_yticks([-CUT, 0], ["−1.92", "0"])
    ax.axhline(-CUT, **style.GUIDE.line)
    look, x = style.METHODS["likelihood"], np.linspace(low, high, 80)
    curve = scene.line(ax, **look.line | {"linewidth": 3.6}, label="Likelihood")
    parabola = scene.line(ax, **style.METHODS["transformed"].line, label="Wald")
    crossings = scene.line(ax, **look.points)
    edges = scales.padded(low, high, -0.02)
    backing = {"facecolor": style.BACKGROUND, "edgecolor": "none", "pad": 1, "alpha": 0.8}
    labels = [scene.text(ax, ha=ha, weight="bold", bbox=backing) for ha in ("left", "right")]

    def move(grid: ArrayLike, profile: ArrayLike, places: Array, numbers: Sequence[float]) -> None:
        curve.move(grid, np.maximum(profile, -_FAR_BELOW))
        # Wald's parabola falls to the cut at the ends of Wald's interval.
        parabola.move(x, -CUT * (2 * (x - places[1].mean()) / np.ptp(places[1])) ** 2)
        crossings.move(places[0], -CUT)
        for label, edge, number in zip(labels, edges, numbers, strict=True):
            label.move(edge, 0.25 - CUT, "…" if np.isnan(number) else shown(number, ".4g"))

    return move

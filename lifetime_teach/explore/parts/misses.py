"""The panel of the coverage explorers: how often each interval misses, and on which side."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes

from ...plots import style
from ..engine import Scene

_NOMINAL = 0.025  # on each side
_LONGEST = 0.3  # a bar stops here; its number does not
_GAP = 0.008  # between a bar and its number


def draw_misses(
    scene: Scene, ax: Axes, methods: Sequence[str], limits: tuple[float, float]
) -> Callable[[int, float, float], None]:
    """Draw a row for each method.

    Returns a function that takes a row and its two shares of misses. NaN empties the row.
    """
    ax.set(xlim=limits, ylim=(len(methods) - 0.4, -0.6))
    # The two labels are anchored at the middle, so that they cannot meet on a narrow figure.
    ax.set_xticks([-_GAP, _GAP], ["← too low", "too high →"])
    for tick, side in zip(ax.get_xticklabels(), ("right", "left"), strict=True):
        tick.set(horizontalalignment=side)
    ax.set_yticks(range(len(methods)), methods)
    ax.set_xlabel(f"Misses (dashed: {_NOMINAL:.1%} on each side)")
    ax.tick_params(length=0)
    ax.grid(False)
    bars = [scene.area(ax, facecolor=style.METHODS[method].colour, lw=0) for method in methods]
    scene.vline(ax, color=style.INK, linewidth=1.2).move(0)
    scene.segments(ax, **style.GUIDE.line).move(
        [-_NOMINAL, _NOMINAL], -1, [-_NOMINAL, _NOMINAL], len(methods)
    )
    labels = [[scene.text(ax, ha=ha, va="center") for ha in ("right", "left")] for _ in methods]

    def move(row: int, too_low: float, too_high: float) -> None:
        lengths = np.minimum([too_low, too_high], _LONGEST)
        bars[row].move(lengths * [-1, 1], row - 0.32, row + 0.32)
        places = (np.maximum(lengths, _NOMINAL) + _GAP) * [-1, 1]
        for label, place, share in zip(labels[row], places, (too_low, too_high), strict=True):
            label.move(place, row, "" if np.isnan(share) else f"{share:.1%}")

    return move

"""The result of the coverage lab, as bars."""

import numpy as np
from matplotlib.axes import Axes

from ..simulation.coverage_lab import Coverage
from . import canvas, scales, style


def coverage(result: Coverage, *, ax: Axes | None = None) -> Axes:
    """How often each method's interval misses: too low (left) or too high (right).

    Dashed lines show what the level promises, and whiskers two Monte Carlo standard errors.

    It takes a `Coverage`. It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> truth = lt.Distribution("exponential", mu=0)
    >>> result = lt.coverage(truth, 10, lambda fit: fit.mean(), seed=1, samples=100)
    >>> ax = lt.plots.coverage(result)
    """
    if not isinstance(result, Coverage):
        raise TypeError(f"Give the result of lt.coverage, not a {type(result).__name__}.")
    table, promised = result.table, 50 * (1 - result.level)
    y = np.arange(len(table))
    colours = [style.METHODS[method].colour for method in table.index]

    ax = canvas.axes(ax, (8, 2.2 + 0.75 * len(table)))
    reach = 2.0 * promised
    for column, side in (("too_low", -1), ("too_high", 1)):
        share = table[column].to_numpy()
        percent, error = 100 * share, 200 * np.sqrt(share * (1 - share) / result.samples)
        ax.barh(y, side * percent, 0.55, xerr=error, color=colours, ecolor=style.INK)
        for row, (value, end) in enumerate(zip(percent, percent + error, strict=True)):
            place, align = side * max(end, promised), "right" if side < 0 else "left"
            ax.text(place, row, f" {value:.1f}% ", ha=align, va="center", **style.TEXT)
        label = f"Promised: {promised:g}% on each side" if side > 0 else None
        ax.axvline(side * promised, **style.GUIDE.line, label=label)
        reach = max(reach, 1.3 * (percent + error).max())
    ax.axvline(0, color=style.INK, linewidth=1)
    scales.number_axis(ax, -reach, reach)
    ax.xaxis.set_major_formatter(lambda x, _: f"{abs(x):g}%")
    held = [f"{method}\ncovers {share:.1%}" for method, share in table["covered"].items()]
    ax.set_yticks(y, held)
    ax.grid(False, axis="y")
    lost = table["no_maximum"].max()
    ax.set_ylim(len(y) - 0.4, -1.1)
    remark = f"\n{lost:.1%} of the samples gave no interval" if lost else ""
    ax.set_xlabel("← interval too low          interval too high →" + remark)
    style.legend(ax, loc="upper center", borderaxespad=0.1, framealpha=1)
    name = style.plain_text(result.name)
    return canvas.finish(
        ax,
        f"Misses of {100 * result.level:g}% intervals for {name}, {result.samples:,} simulations",
        f"Bars of how often intervals for {name} miss the true value on each side. "
        + "; ".join(text.replace("\n", " ") for text in held).capitalize()
        + ".",
    )

"""Every pair of groups, compared in one figure."""

import numpy as np
from matplotlib.axes import Axes

from ..inference import Comparison
from ..models import family_named
from . import canvas, scales, style

_NAMES = {
    "scale_ratio": "Ratio of σ",
    "location_difference": "Difference in μ",
    "quantile_difference": "Difference of {p:g} quantiles",
    "quantile_ratio": "Ratio of {p:g} quantiles",
}


def pairwise(
    comparison: Comparison,
    contrast: str,
    *,
    method: str = "transformed",
    level: float = 0.95,
    p: float = 0.5,
    ax: Axes | None = None,
) -> Axes:
    """The estimates and intervals of `comparison.pairs(contrast, ...)`, one pair to a line.

    A filled marker shows an interval that leaves out "no difference". The intervals are not
    adjusted for their number.

    It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> comparison = lt.compare(lt.datasets.insulating_fluid(), "weibull")
    >>> ax = lt.plots.pairwise(comparison, "scale_ratio")
    """
    if not isinstance(comparison, Comparison):
        raise TypeError(
            "Give the result of lt.compare, as in lt.plots.pairwise(comparison, 'scale_ratio')."
        )
    table = comparison.pairs(contrast, method=method, level=level, p=p)
    ratio = contrast.endswith("ratio")
    equal = float(ratio)
    values = np.append(table[["estimate", "lower", "upper"]], equal)
    values = values[np.isfinite(values)]
    log = bool(ratio and values.min() > 0)
    low, high = scales.padded(values.min(), values.max(), log=log)

    ax = canvas.axes(ax, (8, min(2.2 + 0.23 * len(table), 30)))
    y = np.arange(len(table))
    apart = ((table["lower"] > equal) | (table["upper"] < equal)).to_numpy()
    look = style.FITTED
    ax.axvline(equal, **style.GUIDE.line)
    ax.hlines(y, table["lower"].clip(lower=low), table["upper"].clip(upper=high), color=look.colour)
    for chosen, hollow, verb in ((apart, False, "leaves out"), (~apart, True, "holds")):
        if chosen.any():
            points = style.Look(look.colour, hollow=hollow).points
            ax.plot(
                table["estimate"][chosen], y[chosen], **points, label=f"Interval {verb} {equal:g}"
            )
    scales.number_axis(ax, low, high, log=log)
    sign = "/" if ratio else "−"
    ax.set_yticks(y, [style.plain_text(f"{a} {sign} {b}") for a, b in table.index])
    name = _NAMES[contrast].format(p=p)
    if contrast == "quantile_difference" and family_named(comparison.family).logged:
        name += " of log times"
    ax.set(ylim=(len(table) - 0.4, -0.6), xlabel=name, ylabel="Groups")
    style.legend(ax, **style.BESIDE, handlelength=1)
    return canvas.finish(
        ax,
        f"Pairs of groups, with {100 * level:g}% {method} intervals",
        f"{name} for each of {len(table)} pairs of groups, with intervals. "
        f"{apart.sum()} of them leave out {equal:g}.",
    )

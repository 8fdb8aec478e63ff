"""The overview: four views of one fit, beside its main numbers."""

from collections.abc import Callable, Sequence
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..inference import Fit
from . import canvas, style, subjects
from .curves import density, hazard, survival
from .paper import probability


def overview(fit: Fit, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Density, probability plot, reliability and hazard, with a table of the main numbers.

    Given four `axes`, the panels are drawn there, without the table. Returns the Figure.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> figure = lt.plots.overview(fit)
    """
    if not isinstance(fit, Fit):
        raise TypeError(f"The overview needs the result of lt.fit, not a {type(fit).__name__}.")
    if axes is None:
        figure = canvas.new_picture((10, 6.8))
        grid = figure.add_gridspec(2, 3, width_ratios=[1, 1, 0.7])
        panels = [figure.add_subplot(grid[row, column]) for row in (0, 1) for column in (0, 1)]
        _draw_table(figure.add_subplot(grid[:, 2]), fit)
        title = subjects.heading(subjects.series_of(fit), f"{fit.title} fit")
        figure.suptitle(title, fontsize=style.TITLE_SIZE + 1, color=style.INK)
    else:
        panels = list(np.ravel(np.array(axes, dtype=object)))
        if len(panels) != 4:
            raise ValueError(f"The overview needs four axes, not {len(panels)}.")
    plots: dict[str, Callable[..., Axes]] = {
        "Density": density,
        "Probability plot": probability,
        "Reliability": survival,
        "Hazard": hazard,
    }
    for ax, (title, plot) in zip(panels, plots.items(), strict=True):
        plot(fit, ax=ax)
        subjects.keep_only_left_out(ax)
        ax.set_ylabel(ax.get_ylabel().removeprefix(f"{title} ").replace(", given", ",\ngiven"))
        canvas.finish(
            ax, title, f"Overview of the {fit.title} fit in four panels: {', '.join(plots)}."
        )
    return cast(Figure, panels[0].get_figure(root=True))


def _draw_table(ax: Axes, fit: Fit) -> None:
    estimates = fit.estimates()["estimate"]
    rows = {style.SYMBOLS.get(str(name), str(name)): value for name, value in estimates.items()}
    model = fit.model
    rows |= {"Mean": model.mean(), "SD": model.sd(), "Median": model.quantile(0.5)}
    rows |= {"IQR": model.iqr(), "Failed": fit.data.failures}
    rows |= {"Censored": fit.data.units - fit.data.failures, "AD": fit.anderson_darling()}
    ax.set_axis_off()
    for row, (name, value) in enumerate(rows.items()):
        ax.text(0.03, 1 - row / 17, name, va="top", in_layout=False, **style.TEXT)
        ax.text(1, 1 - row / 17, _text(value), va="top", ha="right", in_layout=False, **style.TEXT)


def _text(value: float) -> str:
    """Eleven characters at most, so that a value never reaches its name."""
    if isinstance(value, int) and value < 1e9:
        return f"{value:,}"
    if not np.isfinite(value):
        return "none" if np.isnan(value) else "∞"
    return f"{value:.{6 if 1e-3 < abs(value) < 1e6 else 4}g}"

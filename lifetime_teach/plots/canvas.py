"""Where a plot is drawn, and how it reaches a notebook: once, with a description."""

import io
import sys
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from . import style

_DPI = 180
_SHOWN_DPI = 90  # half of it, so that the picture is sharp on a high-density screen

# The figures drawn in the running cell and not yet shown.
_waiting: list["Picture"] = []


class Picture(Figure):
    """A figure that shows itself in a notebook, without pyplot."""

    description = ""

    def _ipython_display_(self) -> None:
        from IPython.display import Image, display

        if self in _waiting:
            _waiting.remove(self)
        file = io.BytesIO()
        self.savefig(file, format="png", dpi=_DPI)
        bundle, _ = Image(file.getvalue())._repr_mimebundle_()
        metadata = {"width": round(self.get_figwidth() * _SHOWN_DPI), "alt": self.description}
        display(bundle | {"text/plain": "<Figure>"}, metadata={"image/png": metadata}, raw=True)


class Panel(Axes):
    """Axes that show their figure, not their address, when they end a cell."""

    def _ipython_display_(self) -> None:
        figure: Any = self.figure
        figure._ipython_display_()


def new_picture(size: tuple[float, float]) -> Picture:
    layout = ConstrainedLayoutEngine(w_pad=0.09, h_pad=0.07)
    return Picture(figsize=size, facecolor=style.BACKGROUND, layout=layout)


def axes(ax: Axes | None, size: tuple[float, float] = style.FIGURE_SIZE) -> Axes:
    """The caller's axes, or new ones, in the workbook's style."""
    if ax is None:
        ax = new_picture(size).add_subplot(axes_class=Panel)
    elif not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}.")
    return style.style_axes(ax)


def finish(ax: Axes, title: str, description: str) -> Axes:
    """Give the plot its title, and show it when the cell ends if the figure is one of ours."""
    style.title(ax, title)
    figure = ax.figure
    if isinstance(figure, Picture):
        figure.description = description.replace(r"\$", "$")
        _show_after_cell(figure)
    return ax


def _show_after_cell(figure: Picture) -> None:
    # Not at once, so that later lines of the cell can still add to the figure.
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None or not hasattr(shell, "kernel") or figure in _waiting:
        return
    _waiting.append(figure)
    if _show_waiting not in shell.events.callbacks["post_execute"]:
        shell.events.register("post_execute", _show_waiting)


def _show_waiting() -> None:
    while _waiting:
        _waiting[0]._ipython_display_()

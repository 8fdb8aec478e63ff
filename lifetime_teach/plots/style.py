"""How every figure looks. A colour is named by its meaning, and is never the only cue.

The colours are from the colour-blind safe palettes of Okabe and Ito, and of Paul Tol. Nothing here
uses pyplot or changes matplotlib's global settings.

>>> ax = new_axes()
>>> curve = ax.plot([0, 1], [1, 0], **FITTED.line, label="Fitted")
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from ..models import families

BACKGROUND = "#ffffff"  # opaque, so that a figure can be read in a dark theme
INK = "#1a1a1a"
GRID = "#e4e4e4"

# In points, for a figure 8 to 9 inches wide that fills a notebook or a screen.
TITLE_SIZE = 14
LABEL_SIZE = 13
TICK_SIZE = 12
LEGEND_SIZE = 12
FIGURE_SIZE = (8.0, 4.6)
SYMBOLS = {"mu": "μ", "sigma": "σ", "gamma": "γ", "theta": "θ", "alpha": "α"}
TEXT: dict[str, Any] = {"fontsize": TICK_SIZE, "color": INK}
# Options of `legend`: for a small panel; in a row above the axes; in a column beside them.
BARE = {"frameon": False, "borderpad": 0, "handlelength": 1.5, "columnspacing": 1}
ABOVE = BARE | {"loc": "lower center", "bbox_to_anchor": (0.45, 1), "ncols": 3}
BESIDE = {"frameon": False, "loc": "upper left", "bbox_to_anchor": (1, 1)}


@dataclass(frozen=True)
class Look:
    """A colour with its dashes and marker. Unpack `line`, `points` or `fill` into a drawing."""

    colour: str
    dashes: Any = "-"
    marker: str = "o"
    width: float = 2.4
    hollow: bool = False

    @property
    def line(self) -> dict[str, Any]:
        """For `plot`, `axvline` and `axhline`."""
        return {"color": self.colour, "linestyle": self.dashes, "linewidth": self.width}

    @property
    def points(self) -> dict[str, Any]:
        """For `plot`: markers with no line between them."""
        return {
            "color": self.colour,
            "linestyle": "none",
            "marker": self.marker,
            "markersize": 11 if self.marker == "*" else 7,
            "markerfacecolor": BACKGROUND if self.hollow else self.colour,
            "markeredgewidth": 1.4,
        }

    @property
    def fill(self) -> dict[str, Any]:
        """For `fill_between` and `axvspan`: a pale band."""
        return {"facecolor": self.colour, "alpha": 0.16, "linewidth": 0}


_BLUE, _VERMILION, _GREEN = "#0072b2", "#d55e00", "#009e73"
_PINK, _AMBER, _SKY = "#cc79a7", "#e69f00", "#56b4e9"
_INDIGO, _WINE, _GREY = "#332288", "#882255", "#767676"
_DASH_DOT_DOT = (0, (5, 1.5, 1, 1.5, 1, 1.5))
_LONG_DASH = (0, (8, 2))

DATA = Look(INK, width=1.8)  # failures, and the nonparametric estimate made of them
CENSORED = Look(_GREY, marker=">", width=1.8, hollow=True)
UNSEEN = Look("#b0b0b0", ":", "x", width=1.6)  # units that truncation hides
FITTED = Look(_BLUE, marker="*")  # the fitted model, and the maximum of a likelihood
CURRENT = Look(_VERMILION, marker="D")  # where the slider stands
POINTER = Look(_VERMILION, width=1.2)  # a rule through that place
LIKELIHOOD = Look(_INDIGO)  # a likelihood, a profile, or contours of one
TRUTH = Look(INK, _LONG_DASH, "P", width=1.8)  # what a simulation was drawn from
NAIVE = Look(_WINE, _DASH_DOT_DOT, "X")  # the wrong analysis
GUIDE = Look(_GREY, "--", width=1.2)  # a cutoff, a zero line, a limit

METHODS = {
    "likelihood": Look(_GREEN, "-", "o"),
    "transformed": Look(_PINK, "--", "s"),
    "standard": Look(_AMBER, ":", "^"),
    "exact": Look(_SKY, "-.", "v"),
}

_GROUP_COLOURS = (_BLUE, _AMBER, _GREEN, _PINK, _INDIGO, _SKY, _WINE, _GREY)
_GROUP_DASHES = ("-", "--", "-.", ":", _LONG_DASH, _DASH_DOT_DOT, (0, (2, 1)))
_GROUP_MARKERS = "os^vPXD<h"


def group(index: int) -> Look:
    """The look of the group at this position. The three cycles differ in length."""
    cycles = (_GROUP_COLOURS, _GROUP_DASHES, _GROUP_MARKERS)
    colour, dashes, marker = (cycle[index % len(cycle)] for cycle in cycles)
    return Look(str(colour), dashes, str(marker))


# For figures that set families side by side; a single fit is FITTED, whatever its family. Those
# most often compared come first, since the first looks differ most.
_OFTEN = ("weibull", "lognormal", "loglogistic", "exponential", "sev-gets", "normal-gets")
FAMILIES = {name: group(i) for i, name in enumerate(dict.fromkeys([*_OFTEN, *families.FAMILIES]))}


def new_figure(size: tuple[float, float] = FIGURE_SIZE, **options: Any) -> Figure:
    """An empty figure, `size` inches large, that pyplot knows nothing about."""
    options = {"facecolor": BACKGROUND, "layout": "constrained"} | options
    figure = Figure(figsize=size, **options)
    FigureCanvasAgg(figure)
    return figure


def new_axes(size: tuple[float, float] = FIGURE_SIZE) -> Axes:
    """Styled axes in a figure of their own."""
    return style_axes(new_figure(size).add_subplot())


def style_axes(ax: Axes) -> Axes:
    """Give any axes the workbook's background, grid and type sizes."""
    ax.set_facecolor(BACKGROUND)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(_GREY)
    ax.tick_params(which="both", labelsize=TICK_SIZE, color=_GREY, labelcolor=INK)
    ax.grid(True, color=GRID, linewidth=0.8)
    ax.set_axisbelow(True)
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set(fontsize=LABEL_SIZE, color=INK)
        axis.get_offset_text().set(fontsize=TICK_SIZE, color=INK)
    return ax


def title(ax: Axes, text: str) -> None:
    ax.set_title(text, fontsize=TITLE_SIZE, color=INK)


def legend(ax: Axes, **options: Any) -> Legend:
    """`ax.legend` in the workbook's style."""
    defaults = {
        "fontsize": LEGEND_SIZE,
        "labelcolor": INK,
        "facecolor": BACKGROUND,
        "edgecolor": GRID,
        "framealpha": 0.9,
        "handlelength": 2.4,
        "labelspacing": 0.3,
    }
    return ax.legend(**defaults | options)


def time_label(unit: str, what: str = "Time") -> str:
    """An axis label with the data's unit, if they have one.

    >>> time_label("km"), time_label(""), time_label("hours", "θ")
    ('Time (km)', 'Time', 'θ (hours)')
    """
    return f"{what} ({plain_text(unit)})" if unit else what


def plain_text(label: object) -> str:
    r"""A user's label, made safe to draw: no formulas, no hidden legend entry, no missing glyph.

    A character that the chosen fonts lack is written as its code point.

    >>> print(plain_text("$5 to $10"))
    \$5 to \$10
    """
    known = _characters(
        tuple(
            font_manager.findfont(font_manager.FontProperties(family=[family]))
            for family in matplotlib.rcParams["font.family"]
        )
    )
    words = " ".join(str(label).split())
    text = "".join(c if ord(c) in known else f"[U+{ord(c):04X}]" for c in words)
    # A legend skips a label that starts with an underscore.
    return (f" {text}" if text.startswith("_") else text).replace("$", r"\$")


@cache
def _characters(fonts: tuple[str, ...]) -> frozenset[int]:
    return frozenset().union(*(font_manager.get_font(font).get_charmap() for font in fonts))

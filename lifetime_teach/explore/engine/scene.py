"""One figure of an explorer: its panels, the parts that move, and its messages."""

import dataclasses
import io
import textwrap
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from ...errors import check_choice
from ...plots import scales, style
from . import artists, svg
from .controls import Control, Slider

Readout: TypeAlias = Mapping[str, Any]
# Long work yields (the share of its work that is done, the readout so far).
Steps: TypeAlias = Iterator[tuple[float, Readout]]
Update: TypeAlias = Callable[..., Readout | Steps]
AnyArtist = TypeVar("AnyArtist", bound=Artist)

WIDTH = 9.0  # inches
DPI = 200  # sharp on a high-density screen and on a full-HD projector
_CHARACTERS_IN_A_LINE = 96


class NoAnswer(Exception):
    """Raise this in `draw` or `update` where the controls' position has no answer.

    It takes one sentence, which the figure shows in place of its moving parts.

    >>> raise NoAnswer("Choose two different groups.")
    Traceback (most recent call last):
    lifetime_teach.explore.engine.scene.NoAnswer: Choose two different groups.
    """


class Scene:
    """The figure that an explorer's `draw` function draws on. The `Explorer` creates it.

    `panels` gives matplotlib axes for the parts that do not move. `line`, `area` and the others
    each give a part with a method `move`, and take matplotlib's keywords for its look. Set
    `maximum` to the sliders' values at the maximum, to a function that returns them, or to a
    sentence that says why there is none.

    >>> scene = Scene({}, height=4)
    >>> left, right = scene.panels(1, 2)
    >>> curve = scene.line(left, color="black")
    >>> curve.move([0, 1], [2, 3])
    >>> curve.get_ydata().tolist()
    [2.0, 3.0]
    """

    def __init__(self, controls: Mapping[str, Control], height: float) -> None:
        margins = ConstrainedLayoutEngine(w_pad=0.09, h_pad=0.06)
        self.figure = style.new_figure((WIDTH, height), dpi=DPI, layout=margins)
        self.maximum: Mapping[str, float] | Callable[..., Mapping[str, float]] | str | None = None
        self.ranges: dict[str, tuple[Slider, bool]] = {}
        self.wishes: dict[str, Any] = {}
        self.standing_note = ""
        self.note = ""
        self._controls = controls
        self._latest_first: Sequence[str] = ()
        self._moving: list[Artist] = []
        self._hidden: list[Artist] = []
        self._drawings: dict[Artist, str] = {}
        self._limits: list[tuple[float, ...]] | None = None
        box = {"boxstyle": "round,pad=0.8", "facecolor": style.BACKGROUND, "edgecolor": style.INK}
        self._sentence = self.figure.text(
            0.5, 0.5, "", ha="center", va="center", bbox=box, in_layout=False, parse_math=False
        )
        self._sentence.set(fontsize=style.TITLE_SIZE, color=style.INK)

    def panels(self, rows: int | str = 1, columns: int = 1, **options: Any) -> list[Axes]:
        """Styled axes, row by row; or, for a mosaic such as "AB;AC", in alphabetical order."""
        if isinstance(rows, str):
            panels = [ax for _, ax in sorted(self.figure.subplot_mosaic(rows, **options).items())]
        else:
            panels = list(self.figure.subplots(rows, columns, squeeze=False, **options).flat)
        for ax in panels:
            style.style_axes(ax).yaxis.set_major_formatter(scales.tick_text)
        return panels

    def line(self, ax: Axes, **look: Any) -> artists.Line:
        """A curve or points. Move it with `move(x, y)`."""
        return self._add(ax, artists.Line([], [], **look))

    def vline(self, ax: Axes, **look: Any) -> artists.VerticalLine:
        """A vertical line across the panel. Move it with `move(x)`."""
        across = ax.get_xaxis_transform()
        return self._add(ax, artists.VerticalLine([], [], transform=across, **look))

    def hline(self, ax: Axes, **look: Any) -> artists.HorizontalLine:
        """A horizontal line across the panel. Move it with `move(y)`."""
        across = ax.get_yaxis_transform()
        return self._add(ax, artists.HorizontalLine([], [], transform=across, **look))

    def segments(self, ax: Axes, **look: Any) -> artists.Segments:
        """Separate straight lines. Move them with `move(x0, y0, x1, y1)`."""
        look = {"solid_capstyle": "butt", **look}
        return self._add(ax, artists.Segments([], [], **look))

    def area(self, ax: Axes, **look: Any) -> artists.Area:
        """The area between two curves. Move it with `move(x, low, high)`."""
        return self._add(ax, artists.Area([[np.nan, np.nan]], **look))

    def bars(self, ax: Axes, **look: Any) -> artists.Bars:
        """Bars that stand on zero. Move them with `move(left, right, height)`."""
        return self._add(ax, artists.Bars([[np.nan, np.nan]], **look))

    def text(self, ax: Axes, text: str = "", **look: Any) -> artists.Label:
        """A label. Move it with `move(x, y)`, or `move(x, y, text)` to change its words."""
        look = {"fontsize": style.LEGEND_SIZE, "color": style.INK, "clip_on": False, **look}
        return self._add(ax, artists.Label(np.nan, np.nan, text, **look))

    def moving(self, artist: AnyArtist) -> AnyArtist:
        """Declare that an artist already in the figure moves. It is drawn over the still parts."""
        artist.set(in_layout=False, zorder=artist.get_zorder() + 10)
        self._moving.append(artist)
        return artist

    def range(
        self, name: str, low: float, high: float, start: float | None = None, keep: bool = True
    ) -> None:
        """Set a slider's range for this scene. With `keep`, a value inside the range stays."""
        slider = self._controls[check_choice("control", name, self._controls)]
        if not isinstance(slider, Slider):
            raise TypeError(f"{name} is not a slider, so it has no range.")
        self.ranges[name] = dataclasses.replace(slider, low=low, high=high, start=start), keep

    def set(self, **values: Any) -> None:
        """From `update`: move other controls, without causing another update."""
        self.wishes |= values

    def last_moved(self, names: Collection[str]) -> str:
        """From `update`: which of these controls the user moved last, or else the first of them."""
        return next(name for name in [*self._latest_first, *names] if name in names)

    def say(self, sentence: str) -> None:
        """Put a sentence under the panels. From `draw` it stays, and from `update` for one step."""
        if self._limits is None and sentence:
            self.standing_note = sentence
            text = textwrap.fill(sentence, _CHARACTERS_IN_A_LINE)
            self.figure.supxlabel(text, size=style.LEGEND_SIZE, color=style.INK, parse_math=False)
        else:
            self.note = sentence

    # The rest is for the engine.

    def freeze(self) -> None:
        """Fix the layout and the axes' limits, so that the two layers stay aligned."""
        self._moving.sort(key=Artist.get_zorder)
        for ax in self.figure.axes:
            style.title(ax, ax.get_title())
        if self.figure.axes and (layout := self.figure.get_layout_engine()):
            layout.execute(self.figure)
        self.figure.set_layout_engine(None)
        for ax in self.figure.axes:
            ax.apply_aspect()
            ax.set_autoscale_on(False)
        self._limits = self._present_limits()

    def begin_step(self, latest_first: Sequence[str] = ()) -> None:
        self._latest_first = latest_first
        self.wishes, self.note = {}, ""
        self._sentence.set_text("")
        while self._hidden:
            self._hidden.pop().set_visible(True)

    def check_limits(self) -> None:
        if self._present_limits() != self._limits:
            raise RuntimeError("An update changed the axes' limits. Only `draw` may set them.")

    def show_only(self, sentence: str) -> None:
        """Replace all that moves by a sentence."""
        self._hidden += _hide(self._moving)
        self._sentence.set_text(textwrap.fill(sentence, 64))

    @cached_property
    def still_layer(self) -> bytes:
        """All that does not move, as a PNG."""
        hidden = _hide([*self._moving, self._sentence])
        try:
            file = io.BytesIO()
            FigureCanvasAgg(self.figure).print_png(file, pil_kwargs={"compress_level": 3})
            return file.getvalue()
        finally:
            FigureCanvasAgg(self.figure)  # lets go of the old canvas's megabytes of pixels
            for artist in hidden:
                artist.set_visible(True)

    def moving_layer(self) -> str:
        """All that moves, as SVG."""
        return svg.draw([*self._moving, self._sentence], self.figure, self._drawings)

    def export(self, file: Any, format: str, caption: list[str], dpi: float = DPI) -> None:
        """Write the whole figure, with the caption's phrases in lines beneath it."""
        lines = _fill(caption)
        width, height = self.figure.get_size_inches()
        text = self.figure.text(0.5, -0.02, "\n".join(lines), ha="center", va="top")
        text.set(fontsize=style.LEGEND_SIZE, color=style.INK, linespacing=1.4, parse_math=False)
        page = Bbox.from_extents(0, -0.15 - 0.25 * len(lines), width, height)
        try:
            self.figure.savefig(file, format=format, dpi=dpi, bbox_inches=page)
        finally:
            text.remove()
            FigureCanvasAgg(self.figure)

    def _add(self, ax: Axes, artist: AnyArtist) -> AnyArtist:
        ax.add_artist(artist)
        return self.moving(artist)

    def _present_limits(self) -> list[tuple[float, ...]]:
        return [tuple(ax.viewLim.extents) for ax in self.figure.axes]


def _hide(parts: list[Artist]) -> list[Artist]:
    """Hide the parts, and return those that were visible."""
    visible = [part for part in parts if part.get_visible()]
    for part in visible:
        part.set_visible(False)
    return visible


def _fill(phrases: list[str]) -> list[str]:
    """Lines of whole phrases; only a phrase longer than a line is broken."""
    lines: list[str] = []
    for phrase in phrases:
        if lines and len(lines[-1]) + len(phrase) + 5 <= _CHARACTERS_IN_A_LINE - 8:
            lines[-1] += "     " + phrase
        else:
            lines += textwrap.wrap(phrase, _CHARACTERS_IN_A_LINE)
    return lines

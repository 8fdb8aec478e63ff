"""A small matplotlib renderer for the moving layer.

matplotlib's own SVG renderer writes a whole document, with a style sheet, ids and the outline of
every letter. This one writes a fragment that can sit in a web page beside others like it.
"""

import html
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Transform

_COMMANDS = {int(Path.MOVETO): "M", int(Path.LINETO): "L", int(Path.CURVE3): "Q"}
_COMMANDS[int(Path.CURVE4)] = "C"
# Digits are equally wide, so a label whose number changes is measured only once.
_DIGITS_TO_ZERO = str.maketrans("123456789", "0" * 9)
_FAR = 1e6  # browsers drop a shape with a corner much farther off than this


def draw(artists: Iterable[Artist], figure: Figure, kept: dict[Artist, str] | None = None) -> str:
    """An <svg> element of the figure's shape that holds only these artists.

    `kept` remembers each artist's drawing from call to call, until that artist changes.
    """
    renderer, fragments = _Renderer(figure), []
    drawings = {} if kept is None else kept

    def forget(artist: Artist, stale: bool) -> None:
        drawings.pop(artist, None)

    for artist in artists:
        if artist not in drawings:
            renderer.parts = []
            artist.draw(renderer)
            drawings[artist] = "".join(renderer.parts)
            if kept is not None:
                artist.stale_callback = forget  # matplotlib calls this from every setter
        fragments.append(drawings[artist])
    return (
        f'<svg class="lt-moving" viewBox="0 0 {renderer.width:g} {renderer.height:g}" '
        f'aria-hidden="true">{"".join(fragments)}</svg>'
    )


class _Renderer(RendererBase):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self.width, self.height = figure.bbox.size
        self.dpi = figure.dpi
        self.parts: list[str] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * self.dpi / 72

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        # Cutting and thinning would spoil the outline of a filled shape.
        page: Any = None if rgbFace is not None else (0, 0, self.width, self.height)
        thin = page is not None and path.should_simplify
        path = path.cleaned(transform, remove_nans=True, clip=page, simplify=thin, curves=True)
        if outline := _outline(path, self.height):
            self._add(gc, f'<path d="{outline}" {self._paint(gc, rgbFace)}/>')

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        outline = _outline(marker_path.cleaned(marker_trans, curves=True), 0)
        places = trans.transform(path.vertices)
        marks = "".join(
            f'<path transform="translate({x:.1f} {self.height - y:.1f})" d="{outline}"/>'
            for x, y in places[(np.abs(places) < _FAR).all(axis=1)].tolist()
        )
        self._add(gc, f"<g {self._paint(gc, rgbFace)}>{marks}</g>")

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        # The browser may lack the font, so it is told how wide the text must come out.
        width = self.get_text_width_height_descent(s, prop, False)[0]
        # SVG drops ordinary spaces at the ends of a text, and joins those in a row.
        words = html.escape(s).replace(" ", "\N{NO-BREAK SPACE}")
        self._add(
            gc,
            f'<text transform="translate({x:.1f} {self.height - y:.1f}) rotate({-angle:g})" '
            f'font-size="{self.points_to_pixels(prop.get_size_in_points()):.1f}" '
            f'font-weight="{prop.get_weight()}" font-style="{prop.get_style()}" '
            f'textLength="{width:.1f}" lengthAdjust="spacingAndGlyphs" '
            f'fill="{_colour(gc.get_rgb())}">{words}</text>',
        )

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        sizes = _measure(s if ismath else s.translate(_DIGITS_TO_ZERO), prop.copy(), ismath)
        return tuple(map(self.points_to_pixels, sizes))

    def _paint(self, gc: GraphicsContextBase, face: Any) -> str:
        if face is not None and gc.get_forced_alpha():
            face = (*face[:3], gc.get_alpha())
        paint = f'fill="{"none" if face is None else _colour(face)}"'
        if not gc.get_linewidth():
            return paint
        cap = gc.get_capstyle().replace("projecting", "square")
        paint += (
            f' stroke="{_colour(gc.get_rgb())}" stroke-linecap="{cap}"'
            f' stroke-width="{self.points_to_pixels(gc.get_linewidth()):.2f}"'
            f' stroke-linejoin="{gc.get_joinstyle()}"'
        )
        if (dashes := gc.get_dashes()[1]) is not None:
            lengths = " ".join(f"{self.points_to_pixels(dash):.1f}" for dash in np.asarray(dashes))
            paint += f' stroke-dasharray="{lengths}"'
        return paint

    def _add(self, gc: GraphicsContextBase, element: str) -> None:
        if (clip := gc.get_clip_rectangle()) is not None:
            # A nested <svg> clips what it holds, and needs no id as a <clipPath> would.
            (left, bottom), (right, top) = clip.get_points().tolist()
            box = [f"{n:.1f}" for n in (left, self.height - top, right - left, top - bottom)]
            frame = 'x="{}" y="{}" width="{}" height="{}"'.format(*box)
            element = f'<svg {frame} viewBox="{" ".join(box)}">{element}</svg>'
        self.parts.append(element)


@lru_cache(maxsize=512)
def _measure(text: str, font: FontProperties, ismath: Any) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, font, ismath)


def _outline(path: Path, height: float) -> str:
    """A path in SVG's notation, with y measured down from `height`."""
    points = np.clip(path.vertices, -_FAR, _FAR).tolist()
    words, previous = [], None
    for code, (x, y) in zip(np.asarray(path.codes).tolist(), points, strict=True):
        if code in _COMMANDS:
            command = " " if code == previous and _COMMANDS[code] != "M" else _COMMANDS[code]
            words.append(f"{command}{x:.1f} {height - y:.1f}")
        elif code and words:
            words.append("Z")
        previous = code
    return "".join(words)


def _colour(rgba: Any) -> str:
    return "#" + "".join(f"{round(255 * part):02x}" for part in rgba)

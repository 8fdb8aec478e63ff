"""An explorer's two layers, in the form in which a page loads them."""

import io
import itertools
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from lifetime_teach.explore.engine import Scene

from .grids import Track

GAP = "\0"
# What changes from frame to frame: an outline, a row of markers, and a label's place and words.
_CHANGING = re.compile(
    r'((?<=<path d=")[^"]+|<path transform=.*?(?=</g>)|(?<=<text transform=")[^"]+'
    r'|(?<=textLength=")[^"]+|(?<=">)[^<]+(?=</text>))'
)
_STRAIGHT_RUN = re.compile(r"M([-\d. ]+L[-\d. ]+)(?=[MZ]|$)")
_WIDEST_PART = 0.8  # of the figure: a cut that leaves more on one side does not help a phone
_SAMPLES_ALONG_AN_AXIS = 41


def split(drawing: str) -> tuple[str, list[str]]:
    """The SVG with a GAP for each piece that may change, and those pieces."""
    parts = _CHANGING.split(drawing)
    return GAP.join(parts[::2]), parts[1::2]


def shortened(piece: str) -> str:
    """An outline in whole pixels, each point as a step from the last. Other pieces are kept."""
    return _STRAIGHT_RUN.sub(_in_steps, piece) if re.fullmatch(r"M[-\d. MLZ]+", piece) else piece


def _in_steps(run: re.Match[str]) -> str:
    points = np.array(run[1].replace("L", " ").split(), dtype=float).reshape(-1, 2)
    points = points.round().astype(int)
    steps = " ".join(map(str, np.diff(points, axis=0).ravel().tolist())).replace(" -", "-")
    return f"M{points[0, 0]} {points[0, 1]}l{steps}"


def still(scene: Scene) -> tuple[bytes, dict[str, Any]]:
    """The still layer in 256 colours, its size, and where a narrow screen may cut it in two.

    The sentence under the panels is cropped off, since the page gives it as text.
    """
    image = Image.open(io.BytesIO(scene.still_layer)).convert("RGB")
    figure = scene.figure
    for text in figure.texts:
        if scene.standing_note and text.get_text().split() == scene.standing_note.split():
            top = text.get_window_extent().y1
            image = image.crop((0, 0, image.width, image.height - int(top) - 2))
    file = io.BytesIO()
    image.quantize(256, dither=Image.Dither.NONE).save(file, "PNG")
    shape = {"width": image.width, "height": image.height, "cut": _cut(image, figure.axes)}
    return file.getvalue(), shape


def _cut(image: Image.Image, panels: list[Axes]) -> int:
    """A blank column between two panels, as near the middle as there is one, or else the width."""
    blank = (np.asarray(image.convert("L")) == 255).all(axis=0)
    spans = sorted((int(ax.bbox.x0), int(ax.bbox.x1)) for ax in panels if ax.get_visible())
    cuts = []
    for k, (left, _) in enumerate(spans[1:], 1):
        right = max(end for _, end in spans[:k])
        # Between the two lie the labels of either panel. The widest blank stretch parts them.
        runs = [
            list(run)
            for is_blank, run in itertools.groupby(range(right, left), blank.item)
            if is_blank
        ]
        if runs:
            widest = max(runs, key=len)
            cuts.append(widest[len(widest) * 3 // 4])
    useful = [cut for cut in cuts if max(cut, image.width - cut) <= _WIDEST_PART * image.width]
    return min(useful, key=lambda cut: abs(2 * cut - image.width), default=image.width)


def handles(
    marks: set[tuple[Axes, int, str]], tracks: Mapping[str, Track], scene: Scene
) -> list[dict[str, Any]]:
    """The panels on which a slider can be dragged, in pixels from the top left.

    For "x" or "y" each gives the slider, and its place on its track at even steps across.
    """
    found = []
    for ax in scene.figure.axes:
        box = ax.bbox
        diagonal = np.linspace((box.x0, box.y1), (box.x1, box.y0), _SAMPLES_ALONG_AN_AXIS)
        across = ax.transData.inverted().transform(diagonal)
        directions = {}
        for slider, (name, track) in enumerate(tracks.items()):
            for direction, letter in enumerate("xy"):
                if (ax, direction, name) in marks:
                    # An axis may start at zero, where a logarithmic slider cannot go.
                    least = track.values[0] / 2 if track.log else -np.inf
                    places = [track.fraction(max(value, least)) for value in across[:, direction]]
                    directions[letter] = {"slider": slider, "places": np.round(places, 4).tolist()}
        if directions:
            top = scene.figure.bbox.height - box.y1
            found.append(
                {"box": np.round([box.x0, top, box.width, box.height], 1).tolist(), **directions}
            )
    return found

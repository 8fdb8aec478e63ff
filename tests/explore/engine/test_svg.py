"""The moving layer must land where matplotlib's own renderer would put it."""

from unittest import mock
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from lifetime_teach.explore.engine import artists, svg


@pytest.fixture
def ax():
    """Data coordinates are pixels from the bottom left, in a figure 100 high."""
    ax = Figure((2, 1), dpi=100).add_axes((0.1, 0.2, 0.8, 0.7))
    ax.set(xlim=(20, 180), ylim=(20, 90))
    return ax


def drawn(artist):
    return ElementTree.fromstring(svg.draw([artist], artist.figure))


def test_a_line_has_its_gaps_and_look_and_is_clipped_to_its_axes(ax):
    x, y = [30, 40, np.nan, 60, 70], [30, 50, 0, 60, 80]
    root = drawn(ax.plot(x, y, color="#ff0000", alpha=0.2, linewidth=7.2, dashes=(2, 1))[0])
    assert root.find("svg").get("viewBox") == "20.0 10.0 160.0 70.0"
    path = root.find("svg/path")
    assert path.get("d") == "M30.0 70.0L40.0 50.0M60.0 40.0L70.0 20.0"
    look = [path.get(name) for name in ("fill", "stroke", "stroke-width", "stroke-dasharray")]
    assert look == ["none", "#ff000033", "10.00", "20.0 10.0"]


def test_markers_skip_what_is_missing_or_infinite(ax):
    root = drawn(ax.plot([30, 40, 50, 60], [30, np.nan, -np.inf, 80], "s")[0])
    places = [mark.get("transform") for mark in root.iter("path")]
    assert places == ["translate(30.0 70.0)", "translate(60.0 20.0)"]


def test_text_stays_text_and_is_placed_as_matplotlib_places_it(ax):
    label = ax.text(150, 40, "<b> & θ", ha="right", va="baseline")
    text = drawn(label).find("text")
    x, y = map(float, text.get("transform").split(")")[0].removeprefix("translate(").split())
    assert text.text.split() == ["<b>", "&", "θ"]
    assert (x + float(text.get("textLength")), y) == pytest.approx((150, 60), abs=0.2)


def test_spaces_are_of_a_kind_that_a_browser_keeps(ax):
    """SVG 1.1, section 10.15: ordinary spaces are stripped at the ends and joined within."""
    padded, bare = (drawn(ax.text(50, 40, words)).find("text") for words in (" a  b ", "a  b"))
    assert padded.text == "_a__b_".replace("_", "\N{NO-BREAK SPACE}")
    assert float(padded.get("textLength")) > float(bare.get("textLength"))


def test_a_part_is_drawn_again_only_after_it_has_changed(ax):
    line, kept = ax.add_artist(artists.Line([], [])), {}

    def redrawn_after(change, *arguments):
        change(*arguments)
        with mock.patch.object(line, "draw", wraps=line.draw) as draw:
            picture = svg.draw([line], ax.figure, kept)
        fresh = artists.Line(*line.get_data(), color=line.get_color(), visible=line.get_visible())
        assert picture == svg.draw([ax.add_artist(fresh)], ax.figure)
        return draw.called

    assert redrawn_after(line.move, [30, 40, np.nan], 50)
    assert not redrawn_after(line.move, [30, 40, np.nan], 50)
    assert redrawn_after(line.move, [30, 41, np.nan], 50)
    assert redrawn_after(line.set_color, "red")
    assert redrawn_after(line.set_visible, False)

"""What a build wrote, read without a browser."""

import json
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import lifetime_teach as lt
from lifetime_teach.classroom.checks.checking import exercises_of, questions_of
from lifetime_teach.classroom.checks.function import Function
from tools import stored
from tools.site import ROOT
from tools.site.explorers.cells import explorer_cells
from tools.site.packing import read_packed

pytestmark = pytest.mark.slow
POSITION = re.compile(r"\b(?:to|at|from) (-?\d+(?:,\d{3})*(?:\.\d+)?)(%?)")
FOR_JUPYTER = re.compile(
    r".*(\b[Rr]un (it|them|both|the \w* ?cells?|this cell)\b|the \.\.\.|Shift\+Enter|new cell).*"
)
each_lesson = pytest.mark.parametrize(
    "lesson", sorted(ROOT.glob("notebooks/[0-9]*.ipynb")), ids=lambda path: path.stem[:2]
)


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def page_of(lesson, site):
    return parsed(site / "notebooks" / f"{lesson.stem}.html")


def table_at(place, figure, site):
    file = json.loads(figure.script.string)["settings"][place["setting"]]["file"]
    return read_packed(site / "notebooks" / figure["data-folder"] / file)


def test_every_link_leads_to_a_file_and_a_heading_and_nothing_is_loaded_from_outside(site):
    for path in site.rglob("*.html"):
        for tag in parsed(path).select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag["src"])
            if not (link.scheme and tag.name == "a"):
                assert not link.scheme and not link.netloc and not link.path.startswith("/")
                target = (path.parent / unquote(link.path)).resolve() if link.path else path
                assert target.is_file() and target.is_relative_to(site), (path.name, tag)
                anchor = unquote(link.fragment)
                assert not anchor or parsed(target).find(id=anchor), (path.name, tag)


def test_the_manual_is_there_and_the_keys_are_not(site):
    assert {p.stem for p in ROOT.glob("docs/*.md")} <= {p.stem for p in site.glob("docs/*.html")}
    assert not [*site.rglob("*.py"), *site.glob("notebooks/*/*.ipynb")]


def test_every_explorer_of_the_library_is_recorded(site):
    assert {path.name.rpartition("-")[0] for path in site.glob("explorers/*")} == set(
        lt.explore.__all__
    )


@each_lesson
def test_a_lesson_has_all_its_explorers_folds_and_boxes_and_offers_its_notebook(lesson, site):
    page, cells = page_of(lesson, site), stored.read(lesson).cells
    cells = [cell for cell in cells if "jupyter" not in cell.metadata.get("tags", [])]
    cells = [cell for cell in cells if cell.source != "problem.solution"]
    tags = [tag for cell in cells for tag in cell.metadata.get("tags", [])]
    assert len(page.select(".explorer")) >= tags.count("explorer") + tags.count("yours")
    assert len(page.select(".prediction")) == len(page.select(".reveal")) == tags.count("predict")
    text = "".join(cell.source for cell in cells)
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    text += "".join(data.get("text/markdown", "") for data in shown)
    assert len(page.select("details:not(.call)")) == text.count("<details>")
    assert not page.select("details[open]")
    answerable = {
        exercise
        for exercise in exercises_of(int(lesson.stem[:2]))
        if not all(isinstance(question, Function) for question in questions_of(exercise))
    }
    assert {form["data-key"] for form in page.select(".answer")} == answerable
    assert all(picture["alt"] for picture in page.select(".picture img"))
    download = site / "notebooks" / page.select_one("a[download]")["href"]
    assert download.read_bytes() == lesson.read_bytes()
    assert not re.search(
        r"\$|\*\*", "".join(p.get_text() for p in page.select("main > p:not(:has(code))"))
    )


@each_lesson
def test_no_instruction_on_a_page_asks_for_what_only_jupyter_can_do(lesson, site):
    """If this fails, wrap the words in <span class="jupyter">, or tag the cell `jupyter`."""
    page = page_of(lesson, site)
    prose = [tag.get_text() for tag in page.select("main > :is(p, ul, ol):not(.notice)")]
    assert not page.select(".jupyter")
    assert [found[0] for text in prose if (found := FOR_JUPYTER.search(text))] == []


@each_lesson
def test_every_position_that_a_lesson_names_is_a_stop_of_the_sliders(lesson, site):
    figures = page_of(lesson, site).select(".explorer")
    for cell, figure in zip(explorer_cells(lesson), figures, strict=True):
        data = json.loads(figure.script.string)
        sliders = [slider["name"] for slider in figure.select("[type=range]")]
        buttons = [button.string for button in figure.select(".places button")]
        assert sorted(buttons) == sorted(cell.stops)
        for place, button in zip(data["places"][1:], buttons, strict=True):
            wanted = cell.stops[button]
            table = table_at(place, figure, site)
            for k, name in enumerate(sliders):
                if name in wanted:
                    value = table["frames"][place["frame"]][0][k]
                    assert value == pytest.approx(wanted[name])
                    assert any(value in grid["axes"][k] for grid in table["grids"])


@each_lesson
def test_every_value_that_a_move_speaks_of_is_a_stop_of_a_slider(lesson, site):
    """If this fails, add the position to `stops` in the metadata of the explorer's cell."""
    cells, figures = stored.read(lesson).cells, page_of(lesson, site).select(".explorer")
    for cell, figure in zip(explorer_cells(lesson), figures, strict=True):
        data = json.loads(figure.script.string)
        stops = {
            value
            for place in data["places"]
            for grid in table_at(place, figure, site)["grids"]
            for axis in grid["axes"]
            for value in axis
        }
        move = cells[cell.number - 1].source.partition("**Move.**")[2].replace("−", "-")
        for number, percent in POSITION.findall(move):
            wanted = float(number.replace(",", "")) / (100 if percent else 1)
            assert pytest.approx(wanted) in list(stops), (cell.name, number)

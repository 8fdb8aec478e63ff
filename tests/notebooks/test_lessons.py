"""The lessons, the docs and figures/ as they are stored. nbval, not this file, runs the lessons."""

import ast
import base64
from pathlib import Path

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.workbook import lessons
from tools import figures, hygiene, links, stored

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("figures/*.md")])


def test_the_lessons_are_numbered_from_00_without_a_gap():
    numbers = [int(lesson.name[:2]) for lesson in lessons()]
    assert numbers == list(range(max(len(numbers), 1)))


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_a_lesson_keeps_the_rules(lesson):
    assert hygiene.faults(lesson) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_a_pages_links_lead_somewhere(page):
    assert list(links.faults(page)) == []


def test_every_explorer_is_used_in_a_lesson():
    used = {hygiene.explorer_name(cell) for path in lessons() for cell in stored.read(path).cells}
    assert set(lt.explore.__all__) - used == set()


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_the_positions_that_a_lesson_names_can_be_reached(lesson):
    cells = stored.read(lesson).cells
    names = {}
    for cell in cells:
        if "setup" in hygiene.tags(cell):
            exec(cell.source, names)
        if "explorer" in hygiene.tags(cell) and (stops := cell.metadata.get("stops")):
            *before, call = ast.parse(cell.source).body
            exec(ast.unparse(before), names)
            explorer = eval(ast.unparse(call), names)
            for stop, position in stops.items():
                explorer.reset()
                for control, value in position.items():
                    explorer.controls[control].value = value
                reached = {control: explorer.controls[control].value for control in position}
                assert reached == pytest.approx(position), stop
                assert explorer.readout or explorer.message, stop
            explorer.close()


@pytest.mark.skip(reason="figures/ is rebuilt once the lessons have their new form")
def test_figures_are_those_of_the_stored_lessons():
    wanted = {
        name: base64.b64decode(picture.data["image/png"])
        for lesson in lessons()
        for name, picture in figures.named_pictures(lesson.name[:2], stored.read(lesson))
    }
    found = {path.name: path.read_bytes() for path in figures.FOLDER.glob("[0-9][0-9]_*.png")}
    stale = sorted(name for name in wanted | found if wanted.get(name) != found.get(name))
    assert stale == [], "run: python -m tools.refresh --figures"

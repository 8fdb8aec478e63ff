"""The lessons, the docs and figures/ as they are stored. nbval, not this file, runs the lessons."""

import base64
from pathlib import Path

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.workbook import lessons
from tools import figures, hygiene, links, stored

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("figures/*.md")])


def test_the_lessons_are_numbered_from_00_without_a_gap():
    assert [int(lesson.name[:2]) for lesson in lessons()] == list(range(max(len(lessons()), 1)))


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_a_lesson_keeps_the_rules(lesson):
    assert hygiene.faults(lesson) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_a_pages_links_lead_somewhere(page):
    assert list(links.faults(page)) == []


def test_every_explorer_is_used_in_a_lesson():
    used = {hygiene.explorer_name(cell) for path in lessons() for cell in stored.read(path).cells}
    assert set(lt.explore.__all__) - used == set()


def test_figures_are_those_of_the_stored_lessons():
    wanted = {
        name: base64.b64decode(picture.data["image/png"])
        for lesson in lessons()
        for name, picture in figures.named_pictures(lesson.name[:2], stored.read(lesson))
    }
    found = {path.name: path.read_bytes() for path in figures.FOLDER.glob("[0-9][0-9]_*.png")}
    stale = sorted(name for name in wanted | found if wanted.get(name) != found.get(name))
    assert stale == [], "run: python -m tools.refresh --figures"

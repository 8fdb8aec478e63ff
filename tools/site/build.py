"""Puts the site together."""

import contextlib
import importlib.util
import json
import math
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markupsafe import Markup

from lifetime_teach.classroom.sheets.reference import formula_sheet
from lifetime_teach.classroom.workbook.course import HOMEWORK_PAGE, Course
from lifetime_teach.classroom.workbook.shipped import visible_files
from lifetime_teach.models.formulas.language import LANGUAGE

from . import ROOT, download, front, markup, practice, review, search, working_copy
from .explorers.cells import explorer_cells
from .explorers.store import recordings
from .folder import Folder
from .lessons import NOTEBOOKS, lesson_page
from .packing import packed
from .pages import Page, manual_pages, redirect_links, render

_STATIC = Path(__file__).with_name("static")
_LANGUAGE = "formula-language.js"  # the spellings that Python and the page both read
# Only these parts of MathJax: its whole bundle would be most of what a lesson loads.
_MATHJAX = (
    "es5/startup.js",
    "es5/core.js",
    "es5/input/tex.js",
    "es5/input/tex/extensions/*.js",
    "es5/output/chtml.js",
    "es5/output/chtml/fonts/tex.js",
    "es5/output/chtml/fonts/woff-v2/*.woff",
    "es5/a11y/assistive-mml.js",
    "LICENSE",
)


@dataclass(frozen=True)
class Built:
    folder: Path
    pages: int
    explorers: int
    recorded: list[str]

    def __str__(self) -> str:
        size = sum(file.stat().st_size for file in self.folder.rglob("*") if file.is_file())
        return (
            f"Wrote {self.pages} pages, {size / 1e6:.0f} MB. Of {self.explorers} explorers, "
            f"{len(self.recorded)} had to be recorded.\n"
            f"Open {(self.folder / 'index.html').as_uri()}"
        )


def build(path: Path, course: Course, seconds: float, workers: int) -> Built:
    """`seconds` is the processor time for the frames of one explorer."""
    folder = Folder(path)
    kinds = practice.write_problems(course, folder)
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch).resolve()
        working_copy.write(course, copy)
        cells = [
            cell
            for lesson in course.lessons
            for cell in explorer_cells(copy / lesson.name, lesson.is_own)
        ]
        recorded, anew = recordings(cells, folder.path / "explorers", seconds, workers)
        titles = {lesson.name: lesson.title for lesson in course.lessons}
        if course.has_homework_page:
            titles[HOMEWORK_PAGE] = "Homework"
        with contextlib.chdir(copy):  # `lt.check` finds a lecturer's keys from there.
            notebooks = [
                lesson_page(copy / name, title, recorded, folder, has_practice=bool(kinds))
                for name, title in titles.items()
            ]
    lessons = notebooks[: len(course.lessons)]
    manual = manual_pages()
    texts = [*notebooks, _formulas_page(course), *manual]
    questions = [review.questions_page(lesson) for lesson in lessons]
    _publish_linked_files([*texts, *questions], course, folder)

    review.write_questions(lessons, questions, folder)
    folder.write("outline.js", review.outline(lessons, kinds))
    folder.write("search.js", packed(search.index(texts)))
    archive = download.archive(course)
    folder.write(f"{download.NAME}.zip", archive)

    values = {"course": course, "lessons": lessons, "kinds": kinds}
    pages = [
        *texts,
        _page("index", **values, **front.values(lessons, recorded)),
        _page("review", **values),
        _page("jupyter", name=download.NAME, megabytes=math.ceil(len(archive) / 1e6)),
        _page("search"),
        *(_page(name, **values) for name in ("practice", "exam") if kinds),
    ]
    for page in pages:
        folder.write(page.address, framed(page, course, lessons, manual, bool(kinds)))
    _write_static_files(folder)
    folder.finish()
    return Built(folder.path, len(pages), len(recorded), anew)


def framed(
    page: Page, course: Course, lessons: Sequence[Page], manual: list[Page], has_practice: bool
) -> str:
    """The page's whole file, with the menus, the styles and the scripts."""
    own_script = f"pages/{'lesson' if page in lessons else page.address.removesuffix('.html')}.js"
    scripts = [
        "page.js",
        _LANGUAGE,
        *sorted(file.name for file in _STATIC.glob("*.js") if file.name != "page.js"),
        *sorted(f"progress/{file.name}" for file in _STATIC.glob("progress/*.js")),
        *([own_script] if (_STATIC / own_script).is_file() else []),
    ]
    styles = sorted(file.name for file in _STATIC.glob("*.css") if file.name != "page.css")
    return render(
        "page",
        page=page,
        content=Markup(page.content),
        top=page.top,
        name="Lifetime inference" if course.is_whole else course.title,
        lessons=lessons,
        manual=manual,
        has_practice=has_practice,
        scripts=scripts,
        styles=["page.css", "code.css", *styles],
    )


def _page(name: str, /, **values: Any) -> Page:
    content = markup.finished(render(name, **values), markup.github_anchor)
    return Page(f"{name}.html", content)


def _publish_linked_files(pages: list[Page], course: Course, folder: Folder) -> None:
    """Write the files that students get and those that the pages link to, and adjust the links."""
    handouts = {
        NOTEBOOKS / name: content
        for name, content in course.files().items()
        if not name.startswith("keys/")
    }
    sources = {page.source for page in pages}
    linked = {file for page in pages for file in redirect_links(page, sources, set(handouts))}
    for file, content in (handouts | {file: file.read_bytes() for file in linked}).items():
        folder.write(file.relative_to(ROOT).as_posix(), content)


def _formulas_page(course: Course) -> Page:
    """The formula sheet, cut to the course's lessons. Its links start from the lessons' folder."""
    page = _page("formulas", tables=formula_sheet(course))
    page.source = NOTEBOOKS / "formulas"
    return page


def _write_static_files(folder: Folder) -> None:
    for file in visible_files(_STATIC):
        folder.write(f"static/{file.relative_to(_STATIC).as_posix()}", file.read_bytes())
    folder.write(
        f"static/{_LANGUAGE}", f'"use strict";\nconst LANGUAGE = {json.dumps(LANGUAGE)};\n'
    )
    folder.write("static/code.css", "\n".join(markup.CODE_STYLE))
    package = importlib.util.find_spec("mathjax")
    assert package is not None and package.submodule_search_locations
    mathjax = Path(package.submodule_search_locations[0], "static", "mathjax")
    for file in (file for pattern in _MATHJAX for file in mathjax.glob(pattern)):
        folder.write(f"static/mathjax/{file.relative_to(mathjax).as_posix()}", file.read_bytes())
    folder.write(".nojekyll", "")

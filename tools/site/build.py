"""Puts the site together."""

import importlib.util
import os
from dataclasses import dataclass
from pathlib import Path

from bs4 import Tag
from markupsafe import Markup

from . import ROOT, markup, search
from .explorers.cells import explorer_cells
from .explorers.store import Recorded, recordings
from .folder import Folder
from .lessons import explorer, lesson_page
from .packing import packed
from .pages import Page, manual_pages, mend_links, render
from .practice import practice_page

NOTEBOOKS = ROOT / "notebooks"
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


def build(path: Path, seconds: float, workers: int) -> Built:
    """`seconds` is the processor time for the frames of one explorer."""
    folder = Folder(path)
    notebooks = sorted(NOTEBOOKS.glob("*.ipynb"))
    cells = [cell for notebook in notebooks for cell in explorer_cells(notebook)]
    recorded, anew = recordings(cells, folder.path / "explorers", seconds, workers)

    workbook = [lesson_page(notebook, recorded, folder) for notebook in notebooks]
    lessons = [page for page in workbook if Path(page.address).name[0].isdigit()]
    manual = manual_pages()
    texts = [*workbook, *manual]
    files = {*notebooks, *(file for file in NOTEBOOKS.glob("data/*") if file.is_file())}
    for page in texts:
        files |= mend_links(page, {page.source for page in texts})
    for file in files:
        folder.write(file.relative_to(ROOT).as_posix(), file.read_bytes())

    finder = Page("search.html", markup.finished(render("search"), markup.github_anchor))
    pages = [_front_page(lessons, recorded), *texts, practice_page(folder), finder]
    for page in pages:
        values = {"page": page, "lessons": lessons, "manual": manual, "top": page.top}
        folder.write(page.address, render("page", content=Markup(page.content), **values))
    folder.write("search.js", packed(search.index(texts)))
    _write_static_files(folder)
    folder.finish()
    return Built(folder.path, len(pages), len(cells), anew)


def _front_page(lessons: list[Page], recorded: Recorded) -> Page:
    first = recorded[min(recorded)]
    cards = [(lesson, _question(lesson, lessons[0])) for lesson in lessons]
    content = render("front", explorer=explorer(first, ""), cards=cards)
    return Page("index.html", markup.finished(content, markup.github_anchor))


def _question(lesson: Page, first: Page) -> Markup:
    """What the first lesson's map of the course says beside this lesson."""
    link = first.content.select_one(
        f'td:first-child > a[href="{os.path.basename(lesson.address)}"]'
    )
    beside = link and link.parent and link.parent.find_next_sibling("td")
    return Markup(beside.decode_contents() if isinstance(beside, Tag) else "")


def _write_static_files(folder: Folder) -> None:
    for file in Path(__file__).with_name("static").iterdir():
        folder.write(f"static/{file.name}", file.read_bytes())
    folder.write("static/code.css", "\n".join(markup.CODE_STYLE))
    package = importlib.util.find_spec("mathjax")
    assert package is not None and package.submodule_search_locations
    mathjax = Path(package.submodule_search_locations[0], "static", "mathjax")
    for file in (file for pattern in _MATHJAX for file in mathjax.glob(pattern)):
        folder.write(f"static/mathjax/{file.relative_to(mathjax).as_posix()}", file.read_bytes())
    folder.write(".nojekyll", "")

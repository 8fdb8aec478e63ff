"""Finds the links of notebooks and Markdown pages that lead nowhere, and undescribed pictures."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from . import stored


def faults(path: Path) -> Iterator[str]:
    page = _as_html(path)
    for picture in page.find_all("img"):
        if not picture.get("alt"):
            yield f"the picture {picture['src']} has no description"
    for tag in page.select("a[href], img[src]"):
        link = str(tag.get("href") or tag.get("src"))
        parts = urlsplit(link)
        if parts.scheme:
            continue
        target = (path.parent / unquote(parts.path)).resolve() if parts.path else path.resolve()
        if not target.exists():
            yield f"the link {link} leads to no file"
        elif path.suffix == ".ipynb" and not _is_handed_out(target, path.resolve().parent):
            yield f"the link {link} leads nowhere in a student's copy of the lessons"
        elif parts.fragment and unquote(parts.fragment) not in _anchors(target):
            yield f"the link {link} leads to no heading"


def _is_handed_out(target: Path, folder: Path) -> bool:
    is_lesson = target.parent == folder and target.suffix == ".ipynb"
    return is_lesson or target.is_relative_to(folder / "data")


def _as_html(path: Path) -> BeautifulSoup:
    if path.suffix == ".ipynb":
        texts = [cell.source for cell in stored.read(path).cells if cell.cell_type == "markdown"]
    else:
        texts = [path.read_text(encoding="utf-8")]
    markdown = MarkdownWithMath(renderer=IPythonRenderer(escape=False, exclude_anchor_links=True))
    return BeautifulSoup("".join(map(markdown.render, texts)), "html.parser")


def _anchors(path: Path) -> set[str]:
    """Jupyter keeps a heading's case and punctuation in its anchor; GitHub drops them."""
    headings = [tag.get_text() for tag in _as_html(path).find_all(re.compile(r"^h[1-6]$"))]
    if path.suffix != ".ipynb":
        headings = [re.sub(r"[^\w\- ]", "", heading.lower()) for heading in headings]
    return {heading.replace(" ", "-") for heading in headings}

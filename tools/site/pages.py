"""A page of the site, the manual's pages, and the links between pages."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from . import ROOT, markup

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {"markdown": markup.markdown, "phrase": markup.phrase, "code": markup.code}
# Linked files that a reader can use. Source code and the homework's keys stay in the repository.
_PUBLISHED = {".csv", ".gif", ".jpg", ".pdf", ".png", ".svg", ".txt", ".yaml", ".yml"}


@dataclass
class Page:
    """`address` is from the top of the site. `source` is the file that the links start from."""

    address: str
    content: BeautifulSoup
    source: Path | None = None

    @property
    def title(self) -> str:
        heading = self.content.h1
        return markup.without_tex(heading.get_text()) if heading else Path(self.address).stem

    @property
    def sections(self) -> list[tuple[str, str]]:
        headings = self.content.select("h2[id]")
        return [(str(tag["id"]), markup.without_tex(tag.get_text())) for tag in headings]

    @property
    def top(self) -> str:
        """The way from this page up to the top of the site."""
        return "../" * self.address.count("/")


def render(template: str, **values: Any) -> Markup:
    return Markup(_TEMPLATES.get_template(f"{template}.html").render(values))


def address_of(source: Path) -> str:
    """Pages lie as their sources do, so that a link needs only another ending."""
    return source.relative_to(ROOT).with_suffix(".html").as_posix()


def manual_pages() -> list[Page]:
    """The README, the pages that it leads to in the order of its links, and any other docs."""
    sources = [ROOT / "README.md"]
    pages: list[Page] = []
    while len(pages) < len(sources):
        source = sources[len(pages)]
        text = markup.markdown(source.read_text(encoding="utf-8"))
        pages.append(Page(address_of(source), markup.finished(text, markup.github_anchor), source))
        linked = [file for *_, file in _links(pages[-1]) if file.suffix == ".md"]
        for file in [*linked, *sorted(ROOT.glob("docs/*.md"))]:
            if file.is_file() and file.is_relative_to(ROOT) and file not in sources:
                sources.append(file)
    return pages


def redirect_links(page: Page, sources: set[Path | None], handouts: set[Path]) -> set[Path]:
    """Point the links at pages in place of their sources, and make those that lead nowhere plain.

    `handouts` are the files that the course gives its students. Returns the other linked files,
    which must be published with the page.
    """
    files = set()
    for tag, attribute, file in list(_links(page)):
        is_published = file.is_file() and file.is_relative_to(ROOT) and file.suffix in _PUBLISHED
        if file in sources:
            address = address_of(file)
        elif file in handouts or is_published:
            address = file.relative_to(ROOT).as_posix()
            files |= {file} - handouts
        else:
            tag.unwrap()
            continue
        link = posixpath.relpath(f"/{address}", posixpath.dirname(f"/{page.address}"))
        fragment = urlsplit(tag[attribute]).fragment
        tag[attribute] = quote(link) + (f"#{fragment}" if fragment else "")
        if tag.name == "img":
            tag["loading"] = "lazy"
    return files


def _links(page: Page) -> Iterator[tuple[Any, str, Path]]:
    """The links that the author wrote to other files. The builder's own are marked `data-built`."""
    for tag in page.content.select("a[href]:not([data-built]), img[src]:not([data-built])"):
        attribute = "href" if tag.name == "a" else "src"
        link = urlsplit(str(tag[attribute]))
        if page.source and link.path and not (link.scheme or link.netloc):
            yield tag, attribute, (page.source.parent / unquote(link.path)).resolve()

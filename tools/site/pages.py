"""A page of the site, the manual's pages, and the links between pages."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass, field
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
    exercises: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        heading = self.content.h1
        return heading.get_text() if heading else Path(self.address).stem

    @property
    def sections(self) -> list[tuple[str, str]]:
        return [(str(tag["id"]), tag.get_text()) for tag in self.content.select("h2[id]")]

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


def mend_links(page: Page, sources: set[Path | None]) -> set[Path]:
    """Point the links at pages in place of their sources. Returns the files that go with them."""
    files = set()
    for tag, attribute, file in list(_links(page)):
        if file in sources:
            link = posixpath.relpath(address_of(file), posixpath.dirname(page.address) or ".")
            fragment = urlsplit(tag[attribute]).fragment
            tag[attribute] = quote(link) + (f"#{fragment}" if fragment else "")
        elif file.is_file() and file.is_relative_to(ROOT) and file.suffix in _PUBLISHED:
            files.add(file)
            if tag.name == "img":
                tag["loading"] = "lazy"
        else:
            tag.unwrap()
    return files


def _links(page: Page) -> Iterator[tuple[Any, str, Path]]:
    """The links that the author wrote to other files. The builder's own are marked `data-built`."""
    for tag in page.content.select("a[href]:not([data-built]), img[src]:not([data-built])"):
        attribute = "href" if tag.name == "a" else "src"
        link = urlsplit(str(tag[attribute]))
        if page.source and link.path and not link.scheme:
            yield tag, attribute, (page.source.parent / unquote(link.path)).resolve()

"""The index that the search page looks through: every section of every page, as plain text."""

from collections.abc import Iterator

from bs4 import NavigableString, Tag

from .markup import HEADING, without_tex
from .pages import Page

# Folded answers are left out, so that a search gives none away.
_SKIPPED = {"script", "svg", "form", "figure", "aside", "details", "nav"}


def index(pages: list[Page]) -> list[dict[str, str]]:
    sections: list[dict[str, str]] = []
    for page in pages:
        for part in _parts(page.content):
            if isinstance(part, Tag) and part.name != "pre":
                anchor = "" if part.name == "h1" else f"#{part['id']}"
                heading = without_tex(part.get_text())
                place = {"address": page.address + anchor, "page": page.title, "heading": heading}
                sections.append(place | {"text": "", "code": ""})
            elif sections and isinstance(part, Tag):
                sections[-1]["code"] += " " + part.get_text()
            elif sections:
                sections[-1]["text"] += str(part)
    for section in sections:  # code comes last, so that an excerpt is prose where it can be
        section["text"] = without_tex(section["text"] + section.pop("code"))
    return sections


def _parts(parent: Tag) -> Iterator[Tag | str]:
    """The headings and the blocks of code, and the text between them."""
    for child in parent.children:
        if isinstance(child, Tag) and (HEADING.match(child.name) or child.name == "pre"):
            yield child
        elif isinstance(child, Tag) and child.name not in _SKIPPED:
            yield from [" … "] if "formula" in child.get_attribute_list("class") else _parts(child)
            yield " " if child.name in ("td", "th", "p") else ""
        elif type(child) is NavigableString:
            yield str(child)

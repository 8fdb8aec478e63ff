"""The index that the search page looks through: every section of every page, as plain text."""

import re
import unicodedata
from collections.abc import Iterator

from bs4 import NavigableString, Tag

from .markup import HEADING
from .pages import Page

# Folded answers are left out, so that a search gives none away.
_SKIPPED = {"script", "svg", "form", "figure", "aside", "details"}


def index(pages: list[Page]) -> list[dict[str, str]]:
    sections: list[dict[str, str]] = []
    for page in pages:
        for part in _parts(page.content):
            if isinstance(part, Tag) and part.name == "pre":
                sections[-1]["code"] += " " + part.get_text()
            elif isinstance(part, Tag):
                anchor = "" if part.name == "h1" else f"#{part['id']}"
                heading = _plain(part.get_text())
                place = {"address": page.address + anchor, "page": page.title, "heading": heading}
                sections.append(place | {"text": "", "code": ""})
            elif sections:
                sections[-1]["text"] += part
    for section in sections:  # code comes last, so that an excerpt is prose where it can be
        section["text"] = _plain(section["text"] + section.pop("code"))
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


def _plain(text: str) -> str:
    """Formulas lose their TeX, and Greek letters become themselves."""

    def letter(command: re.Match[str]) -> str:
        name = command[1].removeprefix("var")
        case = "CAPITAL" if name[:1].isupper() else "SMALL"
        try:
            return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('MBD', 'MD')}")
        except KeyError:
            signs = {"ell": "ℓ", "ln": "ln ", "exp": "exp", "le": "≤", "ge": "≥", "infty": "∞"}
            return (signs | {"approx": "≈", "to": "→", "pm": "±", "sqrt": "√"}).get(name, "")

    def formula(found: re.Match[str]) -> str:
        return re.sub(r"\\.|[{}]", "", re.sub(r"\\([a-zA-Z]+)", letter, found[1]))

    return " ".join(re.sub(r"\\\((.*?)\\\)", formula, text, flags=re.DOTALL).split())

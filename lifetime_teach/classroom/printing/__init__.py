"""Markdown with TeX formulas as one HTML file, which works offline and prints well."""

import base64
import re
from functools import cache, lru_cache
from pathlib import Path

import mistune
from markupsafe import Markup

from .mathml import CACHED, formula

__all__ = ["document", "figure", "formula", "markdown", "phrase"]

_PAGE = Markup("""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>{title}</title>
<style>
{style}
</style>
</head>
<body>
<main>
{body}
</main>
</body>
</html>
""")
# A letter with a hat, such as θ̂, counts too: many text fonts hide the hat inside the letter.
_FORMULA = r"\$\$[^$]+\$\$|\$(?:[^$\\]|\\.)+\$|\w\u0302"
_PUNCTUATION = tuple(".,;:?)")


def document(title: str, body: str, style: str = "") -> str:
    """The whole file. `body` is escaped unless it is `Markup`, and `style` is further CSS."""
    base = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    return str(_PAGE.format(title=title, style=Markup(base + style), body=body))


@lru_cache(CACHED)
def markdown(text: str, trusted: bool = False) -> Markup:
    """Markdown with tables and formulas as HTML. HTML in it is escaped, unless it is `trusted`."""
    return Markup(_reader(trusted)(text))


def phrase(text: str) -> Markup:
    """One line of Markdown, without a paragraph around it."""
    return Markup(str(markdown(text)).strip().removeprefix("<p>").removesuffix("</p>"))


def figure(svg: str, alt: str) -> Markup:
    """An image that holds its own picture."""
    encoded = base64.b64encode(svg.encode()).decode()
    return Markup('<img alt="{}" src="data:image/svg+xml;base64,{}">').format(alt, encoded)


@cache
def _reader(trusted: bool) -> mistune.Markdown:
    reader = mistune.create_markdown(escape=not trusted, plugins=["table"])
    reader.inline.register("formula", _FORMULA, _read_formula, before="link")
    assert reader.renderer is not None
    reader.renderer.register("formula", lambda _, html: html)
    return reader


def _read_formula(_: object, match: re.Match[str], state: mistune.InlineState) -> int:
    text = match[0]
    tex = text.strip("$").strip() if text.startswith("$") else rf"\hat{{{text[0]}}}"
    is_displayed = text.startswith("$$")
    html = formula(tex, is_displayed)
    end = match.end()
    # A browser would otherwise start a line with the full stop that follows a formula.
    if not is_displayed and state.src.startswith(_PUNCTUATION, end):
        html = Markup('<span class="unbroken">{}{}</span>').format(html, state.src[end])
        end += 1
    state.append_token({"type": "formula", "raw": str(html)})
    return end

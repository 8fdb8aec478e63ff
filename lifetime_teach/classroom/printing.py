"""Markdown with TeX formulas as one HTML file, which works offline and prints well.

Formulas become MathML, which every current browser sets without a script.
"""

import base64
import re
from functools import cache, lru_cache
from pathlib import Path
from xml.etree import ElementTree

import mistune
from latex2mathml.converter import convert_to_element
from markupsafe import Markup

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
_FORMULA = r"\$\$[^$]+\$\$|\$(?:[^$\\]|\\.)+\$"
_CACHED = 4096  # texts: each student's page repeats most of them


def document(title: str, body: str, style: str = "") -> str:
    """The whole file. `body` is escaped unless it is `Markup`, and `style` is further CSS."""
    base = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    return str(_PAGE.format(title=title, style=Markup(base + style), body=body))


@lru_cache(_CACHED)
def markdown(text: str, trusted: bool = False) -> Markup:
    """Markdown with tables and formulas as HTML. HTML in it is escaped, unless it is `trusted`."""
    return Markup(_reader(trusted)(text))


def phrase(text: str) -> Markup:
    """One line of Markdown, without a paragraph around it."""
    return Markup(str(markdown(text)).strip().removeprefix("<p>").removesuffix("</p>"))


@lru_cache(_CACHED)
def formula(tex: str, displayed: bool = False) -> Markup:
    """TeX as MathML. TeX that cannot be converted is shown as it was written."""
    try:
        math = convert_to_element(tex, display="block" if displayed else "inline")
    except Exception:  # The errors of latex2mathml have no common class.
        return Markup("<code>{}</code>").format(tex)
    return Markup(ElementTree.tostring(math, encoding="unicode").replace("&amp;#x", "&#x"))


def figure(svg: str, alt: str) -> Markup:
    """An image that holds its own picture."""
    encoded = base64.b64encode(svg.encode()).decode()
    return Markup('<img alt="{}" src="data:image/svg+xml;base64,{}">').format(alt, encoded)


@cache
def _reader(trusted: bool) -> mistune.Markdown:
    reader = mistune.create_markdown(escape=not trusted, plugins=["table"])

    def read_formula(_: object, match: re.Match[str], state: mistune.InlineState) -> int:
        is_displayed = match[0].startswith("$$")
        html = formula(match[0].strip("$").strip(), is_displayed)
        state.append_token({"type": "formula", "raw": str(html)})
        return match.end()

    reader.inline.register("formula", _FORMULA, read_formula, before="link")
    assert reader.renderer is not None
    reader.renderer.register("formula", lambda _, html: html)
    return reader

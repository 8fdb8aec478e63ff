"""Markdown and code as HTML, and the anchors and tables of a finished page."""

import html
import re
import unicodedata
from collections.abc import Callable

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from . import formulas

HEADING = re.compile(r"^h[1-6]$")
CODE_STYLE = HtmlFormatter(style="xcode").get_token_style_defs(".code")
_ONLY_FORMULAS = re.compile(r"(\\\(.*?\\\)|\W)+")
_BREAK_IN_A_NAME = re.compile(r"(?<=[a-zA-Z]{4}[._(/])(?=\w)")


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return formulas.inline(body)

    def block_math(self, body: str) -> str:
        return formulas.displayed(body)

    def latex_environment(self, name: str, body: str) -> str:
        return formulas.displayed(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def block_code(self, source: str, info: str | None = None) -> str:
        return str(code(source, (info or "").strip() or "text"))


def markdown(text: str) -> Markup:
    """As Jupyter reads it, formulas included."""
    renderer = _Renderer(escape=False, exclude_anchor_links=True)
    return Markup(MarkdownWithMath(renderer=renderer).render(text))


def phrase(text: str) -> Markup:
    """One line of Markdown, without a paragraph around it."""
    return Markup(str(markdown(text)).strip().removeprefix("<p>").removesuffix("</p>"))


def code(source: str, language: str = "python") -> Markup:
    try:
        coloured = highlight(source, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    except ClassNotFound:
        coloured = html.escape(source)
    if language in ("text", "pycon"):  # printed columns must not wrap
        return Markup(f'<pre class="code scrolls"><code>{coloured.rstrip()}</code></pre>')
    # On a phone, the rest of a long line hangs further in than its start.
    hangs = [len(line) - len(line.lstrip()) + 2 for line in source.strip("\n").split("\n")]
    lines = "".join(
        f'<span class="line" style="--hang: {hang}ch">{line}\n</span>'
        for hang, line in zip(hangs, coloured.strip("\n").split("\n"), strict=False)
    )
    return Markup(f'<pre class="code scrolls wraps"><code>{lines}</code></pre>')


def without_tex(text: str) -> str:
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


def jupyter_anchor(heading: str) -> str:
    return heading.replace(" ", "-")


def github_anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def finished(content: str, anchor: Callable[[str], str]) -> BeautifulSoup:
    """With an anchor for each heading, and tables that scroll by themselves and can be read out."""
    page = BeautifulSoup(content, "html.parser")
    taken: list[str] = []
    for heading in page.find_all(HEADING):
        name = anchor(heading.get_text())
        heading["id"] = f"{name}-{taken.count(name)}" if name in taken else name
        taken.append(name)
    for style in page.find_all("style"):  # pandas sends one with each table
        style.decompose()
    for table in page.find_all("table"):
        table.attrs = {}
        table.wrap(page.new_tag("div", attrs={"class": "table scrolls"}))
        for cell in table.find_all("th"):
            if not cell.get_text().strip():
                cell.name = "td"
            elif _ONLY_FORMULAS.fullmatch(cell.get_text()):  # not every screen reader speaks them
                cell.insert(0, page.new_tag("span", attrs={"class": "unseen"}, string="Formula "))
        for call in table.select("td code"):  # a long name would squeeze the other columns
            first, *others = _BREAK_IN_A_NAME.split(call.get_text())
            call.string = first
            call.extend([part for other in others for part in (page.new_tag("wbr"), other)])
        if table.thead and not table.thead.get_text().strip():
            table.thead.decompose()
    return page

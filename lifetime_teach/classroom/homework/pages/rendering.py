"""Filling in the templates. Whatever a student wrote is escaped, and stays text."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from ... import printing
from ..results import in_figures

_FOLDER = Path(__file__).parent
# In a notebook these would start a formula or Markdown, and a blank line would end the HTML.
_ACTIVE = re.compile(r"[$`\\\n\r*_\[]")
_HYPHEN_AS_MINUS = re.compile(r"(?<![\w`])-(?=\d)")


def web_page(template: str, title: str, **values: Any) -> bytes:
    """The template as one HTML file, which needs no network."""
    body = Markup(_environment(for_notebook=False).get_template(template).render(**values))
    style = (_FOLDER / "pages.css").read_text(encoding="utf-8")
    return printing.document(title, body, style).encode(errors="replace")


def notebook_text(template: str, **values: Any) -> str:
    """The template as the text of a Markdown cell, whose formulas Jupyter sets."""
    return _environment(for_notebook=True).get_template(template).render(**values)


@cache
def _environment(for_notebook: bool) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=_Unindented(_FOLDER),
        autoescape=True,
        trim_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"text": _text, "sentence": _sentence, "mark": in_figures}
    environment.filters["minus"] = lambda text: _HYPHEN_AS_MINUS.sub("−", text)
    if for_notebook:
        environment.filters["markdown"] = lambda text: Markup(f"\n\n{text}\n\n")
        environment.filters["phrase"] = Markup
        environment.filters["formula"] = lambda tex: Markup("${}$").format(tex)
    else:
        environment.filters["markdown"] = lambda text: printing.markdown(text, trusted=True)
        environment.filters["phrase"] = printing.phrase
        environment.filters["formula"] = printing.formula
    return environment


class _Unindented(jinja2.FileSystemLoader):
    """Markdown would take indented HTML for code."""

    def get_source(self, environment: jinja2.Environment, template: str) -> Any:
        source, *rest = super().get_source(environment, template)
        return re.sub(r"(?m)^\s+", "", source), *rest


def _text(text: str) -> Markup:
    return Markup(_ACTIVE.sub(lambda sign: f"&#{ord(sign[0])};", str(escape(text))))


def _sentence(text: str) -> Markup:
    """Plain text in which backticks mark code, as in the messages of the checks."""
    pieces = re.split(r"`([^`]+)`", str(text))
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(_text(p)) if i % 2 else _text(p) for i, p in enumerate(pieces))

"""A sheet and its solutions, as HTML."""

import re
from dataclasses import dataclass
from pathlib import Path

import jinja2
from markupsafe import Markup

from .. import printing
from ..checks.practice import Problem
from ..workbook.course import Course
from .choosing import marks_of
from .reference import formula_sheet, tables_for

SIGNATURE = "<!-- written by lifetime-teach sheet -->"

_FOLDER = Path(__file__).parent
_PART = re.compile(r"<p>(?=<strong>\([a-z]\)</strong>)")
_OPTION = re.compile(r'`"([^"`]+)"`')  # as a student types it in Python
_SHORT_EQUATION = re.compile(r"(?<= \w) = ")  # such as θ = 20, which should stay on one line
# Formulas and code are matched first, to leave them as they are.
_POWER = re.compile(
    r"(?s)<math.*?</math>|<code.*?</code>"
    r"|\^(?:\((?P<group>(?:[^()<]|\([^()<]*\))*)\)|(?P<single>\d+(?:\.\d+)?|\w\b))"
)


@dataclass(frozen=True)
class Sheet:
    course: Course
    title: str
    seed: int
    problems: list[Problem]
    minutes: int | None  # the time allowed, if it is an exam

    @property
    def marks(self) -> int:
        return sum(sum(marks_of(problem)) for problem in self.problems)

    def questions_page(self) -> str:
        return self._page("questions.html", self.title)

    def solutions_page(self) -> str:
        return self._page("solutions.html", f"{self.title}: solutions")

    def _page(self, template: str, title: str) -> str:
        environment = jinja2.Environment(
            loader=jinja2.FileSystemLoader(_FOLDER), autoescape=True, trim_blocks=True
        )
        environment.filters |= {
            "markdown": _on_paper,
            "statement": _statement,
            "marks": marks_of,
            "in_words": _in_words,
        }
        body = environment.get_template(template).render(
            sheet=self,
            title=title,
            tables=tables_for(self.problems),
            formulas=formula_sheet(self.course),
        )
        style = (_FOLDER / "sheet.css").read_text(encoding="utf-8")
        return printing.document(f"{self.course.title}: {title}", Markup(SIGNATURE + body), style)


def _statement(problem: Problem) -> Markup:
    """The problem's text and figure, with the marks beside each lettered part."""
    html = str(_on_paper(problem.text))
    marks = marks_of(problem)
    if len(_PART.findall(html)) == len(marks):
        labels = (f'<p class="part"><span class="marks">[{mark}]</span>' for mark in marks)
        html = _PART.sub(lambda _: next(labels), html)
    svg = problem.figure
    return Markup(html) + (printing.figure(svg, problem.alt) if svg else "")


def _on_paper(text: str) -> Markup:
    """Markdown as HTML, with options in italics and with t^α as a real power."""

    def raised(power: re.Match[str]) -> str:
        exponent = power["group"] or power["single"]
        return f"<sup>{_POWER.sub(raised, exponent)}</sup>" if exponent else power[0]

    html = str(printing.markdown(_OPTION.sub(r"*\1*", text)))
    html = _SHORT_EQUATION.sub("\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}", html)
    return Markup(_POWER.sub(raised, html))


def _in_words(marks: int) -> str:
    return "1 mark" if marks == 1 else f"{marks} marks"

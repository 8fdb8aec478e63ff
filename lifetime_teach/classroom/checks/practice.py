"""`lt.practice`: exam-style problems with fresh numbers.

Each file in `notebooks/practice` is a topic, and each of its functions under `@kind` makes one kind
of problem from a random number generator.
"""

import io
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

import numpy as np

from ...errors import check_choice
from ..workbook.course import Course
from ..workbook.folder import shipped_folder
from .checking import definitions, judge
from .feedback import Feedback
from .question import Question, together

_SEEDS = 100_000  # few enough to read out in a class


@dataclass(frozen=True)
class Task:
    """What a kind makes: Markdown, the questions, and the steps of the solution.

    Computed numbers may be written as they are. `drawing` fills the axes of a figure.
    """

    text: str
    questions: Sequence[Question]
    steps: Sequence[str]
    drawing: Callable[[Any], None] | None = None
    alt: str = ""
    marks: Sequence[int] = ()
    tables: Sequence[str] = ()


@dataclass(frozen=True)
class Kind:
    title: str
    lesson: int
    make: Callable[[Random], Task]
    needs: Sequence[int] = ()
    optional: bool = False
    long: bool = False
    on_paper: bool = True


def kind(title: str, lesson: int, **traits: Any) -> Callable[[Callable[[Random], Task]], Kind]:
    """Decorator: the function makes a kind of problem, which takes the function's name."""
    return partial(Kind, title, lesson, **traits)


class Solution(str):
    """Markdown that a notebook shows folded, so that running all cells gives nothing away."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return f"<details><summary>Worked solution</summary>\n\n{self}\n\n</details>"


class Problem:
    """A practice problem. `check` judges your answers, and `solution` works it through."""

    def __init__(self, kind: str, seed: int) -> None:
        self.kind, self.seed = kind, seed
        self.topic, maker = _catalogue()[kind]
        self.title, self.lesson = maker.title, maker.lesson
        task = maker.make(Random(f"{kind} {seed}"))
        self.text, self.alt = _tidy(task.text), _tidy(task.alt)
        self.questions = together(tuple(task.questions))
        steps = (f"{place}. {_tidy(step)}" for place, step in enumerate(task.steps, start=1))
        self.solution = Solution("\n".join(steps))
        self._drawing = task.drawing
        self._call = f"problem.check({', '.join(one.name for one in self.questions)})"
        self._shown_in: int | None = None

    def check(self, *answers: Any) -> Feedback:
        """Check the answers, in the order asked. Write `...` for one that you have not got yet."""
        return judge(self.title, self.questions, answers, self._call)

    @property
    def figure(self) -> str:
        """The problem's figure as SVG, or "" if it has none."""
        return self._drawn("svg").decode() if self._drawing else ""

    def __repr__(self) -> str:
        return "\n\n".join(part for part in (self._statement(), self.alt, self._footer()) if part)

    def _ipython_display_(self) -> None:
        from IPython import display, get_ipython

        # `lt.practice()` as a cell's last line has shown the problem already.
        if self._shown_in == (cell := get_ipython().execution_count):
            return
        self._shown_in = cell
        display.display(display.Markdown(self._statement()))
        if self._drawing:
            display.display(display.Image(self._drawn("png"), alt=self.alt, retina=True))
        display.display(display.Markdown(self._footer()))

    def _statement(self) -> str:
        return f"**{self.title}** (lesson {self.lesson})\n\n{self.text}"

    def _footer(self) -> str:
        again = f'lt.practice("{self.kind}", seed={self.seed})'
        answer = f"Keep four digits as you work, and answer with `{self._call}`."
        return f"{answer} To see this problem again: `{again}`."

    def _drawn(self, kind: str) -> bytes:
        from matplotlib.figure import Figure

        figure, file = Figure((6.4, 3.8), dpi=200, layout="constrained"), io.BytesIO()
        axes = figure.subplots()
        if self._drawing:
            self._drawing(axes)
        axes.grid(which="major", color="0.7")
        axes.grid(which="minor", color="0.9")
        figure.savefig(file, format=kind, metadata={"Date": None} if kind == "svg" else {})
        return file.getvalue()


def practice(topic: str | int | None = None, seed: int | None = None) -> Problem:
    """Show an exam-style problem with fresh numbers. Answer it with `problem.check(...)`.

    `topic` is a lesson's number, a topic such as "truncation", or one kind of problem; None is any.
    The same topic and `seed` give the same problem.
    """
    names: dict[str, list[str]] = {}
    for name, (its_topic, maker) in _catalogue().items():
        for word in (its_topic, str(maker.lesson), name):
            names.setdefault(word, []).append(name)
    if topic is None:
        fitting = list(kinds())
    else:
        fitting = names[check_choice("topic", str(topic).lower(), sorted(names))]
    seed = Random().randrange(_SEEDS) if seed is None else seed
    if not isinstance(seed, int | np.integer):
        raise ValueError(f"The seed must be a whole number, such as 7, not {seed!r}.")
    problem = Problem(Random(int(seed)).choice(fitting), int(seed))
    if "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
        problem._ipython_display_()
    else:
        print(problem)
    return problem


def kinds(course: Course | None = None) -> dict[str, str]:
    """Every kind of problem with its topic, in the order of the course."""
    return {
        name: topic
        for name, (topic, maker) in _catalogue().items()
        if course is None
        or (
            course.numbers.issuperset([maker.lesson, *maker.needs])
            and (course.optional or not maker.optional)
            and name not in course.skip_practice
        )
    }


def table(rows: dict[str, Sequence[Any]]) -> str:
    """A Markdown table that has one labelled row for each entry, the first as its head."""
    lines = [f"| {' | '.join(map(str, [label, *values]))} |" for label, values in rows.items()]
    rule = "|" + " --- |" * (lines[0].count("|") - 1)
    return "\n".join(["\n", lines[0], rule, *lines[1:], "\n"])


def _catalogue() -> dict[str, tuple[str, Kind]]:
    found = [
        (name, (path.stem, value))
        for path in sorted(shipped_folder().glob("practice/*.py"))
        for name, value in definitions(path).items()
        if isinstance(value, Kind)
    ]
    return dict(sorted(found, key=lambda entry: entry[1][1].lesson))


def _tidy(text: str) -> str:
    """Computed numbers to four digits, whole ones without ".0", and real minus signs."""

    def short(match: re.Match[str]) -> str:
        value = float(match[0])
        return f"{value:.0f}" if value >= 1000 else f"{value:.4g}"

    text = re.sub(r"\d+\.\d{7,}(e-\d+)?", short, text)
    text = re.sub(r"(?<=\d)\.0\b", "", text)
    return re.sub(r"(?<![\w-])-(?=\d)", "−", text)

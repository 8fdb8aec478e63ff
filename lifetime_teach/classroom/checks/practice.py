"""`lt.practice`: exam-style problems with fresh numbers.

Each file in `notebooks/practice` is a topic, and each of its functions under `@kind` makes one kind
of problem from a random number generator.
"""

import difflib
import io
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from ..workbook.course import Course
from ..workbook.folder import course_of
from ..workbook.shipped import shipped_folder
from .checking import definitions, judge
from .feedback import Feedback
from .formula import Formula
from .question import Question, together

SEEDS = 100_000  # few enough to read out in a class
_MOST_DRAWS = 50  # Far fewer are needed, unless the kind itself is at fault.


@dataclass(frozen=True)
class Task:
    """What a kind makes: Markdown, the questions, and the steps of the solution.

    Computed numbers may be written as they are. `drawing` fills the axes of a figure, and `alt`
    describes it. On a printed sheet, `marks` has one entry for each question, or for each part if
    the text has paragraphs that start with **(a)**, **(b)** and so on. `tables` names the printed
    tables that the problem needs: "normal" for Φ(z), and "chi2".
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
    """A kind of problem, and what it asks of a course."""

    title: str
    lesson: int
    make: Callable[[Random], Task]
    needs: Sequence[int] = ()  # other lessons that the course must have
    optional: bool = False  # It is taught in an optional section.
    long: bool = False  # It has several parts, as in an exam.
    on_paper: bool = True  # It can be worked without a computer.

    def is_taught_in(self, course: Course) -> bool:
        known = course.numbers.union(course.assumed)
        has_lessons = self.lesson in course.numbers and known.issuperset(self.needs)
        return has_lessons and (course.optional or not self.optional)


def kind(title: str, lesson: int, **traits: Any) -> Callable[[Callable[[Random], Task]], Kind]:
    """Decorator: the function makes a kind of problem, which takes the function's name.

    `traits` are the other fields of `Kind`, such as `long=True`.
    """
    return partial(Kind, title, lesson, **traits)


class Solution(str):
    """Markdown that a notebook shows folded, so that running all cells gives nothing away."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return f"<details><summary>Worked solution</summary>\n\n{self}\n\n</details>"


class Problem:
    """A practice problem, as `lt.practice` gives it. The same kind and seed give the same problem.

    `check` judges your answers, and `solution` is the worked solution.

    >>> problem = Problem("exponential_fit", seed=1)
    >>> problem.title, problem.lesson
    ('Fitting an exponential', 2)
    """

    def __init__(self, kind: str, seed: int) -> None:
        self.kind = kind
        self.seed = seed
        self.topic, maker = catalogue()[kind]
        self.title = maker.title
        self.lesson = maker.lesson
        task = _unambiguous(maker, Random(f"{kind} {seed}"))
        self.text = _tidy(task.text)
        self.alt = _tidy(task.alt)
        self.questions = together(tuple(task.questions))
        self.solution = Solution(_numbered([_tidy(step) for step in task.steps]))
        self.marks = tuple(task.marks)
        self.tables = tuple(task.tables)
        self._drawing = task.drawing
        self._call = f"problem.check({', '.join(one.name for one in self.questions)})"
        self._shown_in: int | None = None

    def check(self, *answers: Any) -> Feedback:
        """Check the answers, in the order asked. Write `...` for one that you do not have yet."""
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
        again = f'problem = lt.practice("{self.kind}", seed={self.seed})'
        answer = f"Keep four significant digits as you work, and answer with `{self._call}`."
        if any(isinstance(question, Formula) for question in self.questions):
            answer = (
                "Keep four significant digits as you work. Write each formula in quotes. You can "
                "spell a symbol, such as `lambda1` for λ₁, and write Σδᵢyᵢ as `sum(delta y)`. "
                "Write `...` for an answer that you do not have yet. "
                f"Answer with:\n\n`{self._call}`"
            )
        return f"{answer}\n\nTo see this problem again: `{again}`."

    def _drawn(self, kind: str) -> bytes:
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        figure = Figure((6.4, 3.8), dpi=200, layout="constrained")
        axes = figure.subplots()
        if self._drawing:
            self._drawing(axes)
        axes.grid(which="major", color="0.7")
        axes.grid(which="minor", color="0.9")
        file = io.BytesIO()
        # Without a date and with fixed IDs, the same problem always gives the same file.
        with rc_context({"svg.hashsalt": self.kind}):
            figure.savefig(file, format=kind, metadata={"Date": None} if kind == "svg" else {})
        return file.getvalue()


def practice(topic: str | int | None = None, seed: int | None = None) -> Problem:
    """Show an exam-style problem with fresh numbers. Answer it with `problem.check(...)`.

    `topic` is a lesson's number, a topic such as "truncation", or one kind of problem. Without it,
    the problem comes from any lesson of your course. The same topic and `seed` give the same
    problem. The result is a `Problem`, and `problem.solution` is its worked solution.

    >>> problem = practice(2, seed=1)
    **Fitting an exponential** (lesson 2)
    ...
    >>> problem.check(...).verdict
    'unanswered'
    """
    if not isinstance(seed, int | np.integer | None):
        raise ValueError(f"The seed must be a whole number, such as 7, not {seed!r}.")
    course = course_of(Path.cwd())
    taught = kinds(course)
    asked = list(taught) if topic is None else kinds_on(topic, course)
    if not asked:
        raise ValueError(
            "The lessons of your course have no practice problems. To practise another lesson, "
            "give its number, as in lt.practice(2)."
        )
    fitting = [name for name in asked if name in taught]
    if not fitting:
        print("Your course does not cover this problem.")
        fitting = asked
    if seed is None:
        seed = Random().randrange(SEEDS)
    else:
        # Long problems were added later, and a seed that someone has noted must keep its problem.
        known = catalogue()
        fitting = [name for name in fitting if not known[name][1].long] or fitting
    problem = Problem(Random(int(seed)).choice(fitting), int(seed))
    if "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
        problem._ipython_display_()
    else:
        print(problem)
    return problem


def kinds(course: Course | None = None) -> dict[str, str]:
    """The kinds of problem with their topics, by lesson: all of them, or those of a course."""
    if course is None or course.is_whole:
        return {name: topic for name, (topic, _) in catalogue().items()}
    return {
        name: topic
        for name, (topic, maker) in catalogue().items()
        if maker.is_taught_in(course) and name not in course.skip_practice
    }


def kinds_on(topic: str | int, course: Course) -> list[str]:
    """The kinds that a lesson's number or name, a topic or a kind's name stands for.

    They need not be in the course, which only decides what an error suggests.
    """
    known = catalogue()
    word = re.sub(r"[\s-]+", "_", str(topic).strip().lower())
    if word in known:
        return [word]
    lesson = re.fullmatch(r"(?:lesson_?)?(\d+)(?:\.0|_.*)?", word)
    if lesson:
        found = [name for name, (_, maker) in known.items() if maker.lesson == int(lesson[1])]
        trouble = f"There are no practice problems for lesson {int(lesson[1])}."
    else:
        found = [name for name, (its_topic, _) in known.items() if its_topic == word]
        nearest = difflib.get_close_matches(word, [*kinds().values(), *known], n=1)
        guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
        trouble = f"There is no topic {topic!r}.{guess}"
    if found:
        return found
    offered = kinds(course) or kinds()
    numbers = ", ".join(dict.fromkeys(str(known[name][1].lesson) for name in offered))
    topics = ", ".join(dict.fromkeys(map(repr, offered.values())))
    raise ValueError(f"{trouble} Give a lesson's number ({numbers}), or a topic ({topics}).")


def table(rows: dict[str, Sequence[Any]]) -> str:
    """A Markdown table that has one labelled row for each entry, the first as its head."""
    lines = [f"| {' | '.join(map(str, [label, *values]))} |" for label, values in rows.items()]
    rule = "|" + " --- |" * (lines[0].count("|") - 1)
    return "\n".join(["\n", lines[0], rule, *lines[1:], "\n"])


def catalogue() -> dict[str, tuple[str, Kind]]:
    """Every kind by its name, with its topic, in the order of the lessons."""
    found = [
        (name, (path.stem, value))
        for path in sorted(shipped_folder().glob("practice/*.py"))
        for name, value in definitions(path).items()
        if isinstance(value, Kind)
    ]
    return dict(sorted(found, key=lambda entry: entry[1][1].lesson))


def _unambiguous(maker: Kind, draw: Random) -> Task:
    """The first problem drawn in which no usual mistake would pass for the right answer."""
    for _ in range(_MOST_DRAWS):
        task = maker.make(draw)
        if not any(question.is_ambiguous for question in task.questions):
            return task
    raise ValueError(f"In {maker.title!r}, a known mistake always passes. Tighten its tolerance.")


def _numbered(steps: list[str]) -> str:
    """The steps as a Markdown list, or as paragraphs if they are lettered as (a), (b) and so on."""
    if steps and steps[0].startswith("(a) "):
        return "\n\n".join(steps)
    items = []
    for place, step in enumerate(steps, start=1):
        label = f"{place}. "
        # Further lines are indented, to keep them in their item.
        items.append(label + step.replace("\n", "\n" + " " * len(label)))
    return "\n".join(items)


def _tidy(text: str) -> str:
    """Computed numbers to four digits, whole ones without ".0", and real minus signs."""

    def short(match: re.Match[str]) -> str:
        value = float(match[0])
        return f"{value:.0f}" if value >= 1000 else f"{value:.4g}"

    text = re.sub(r"\d+\.\d{7,}(e-\d+)?", short, text)
    text = re.sub(r"(?<=\d)\.0\b", "", text)
    return re.sub(r"(?<![\w-])-(?=\d)", "−", text)

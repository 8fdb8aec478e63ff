"""`Homework`: what a homework notebook calls, on a student's machine and under nbgrader."""

import io
import os
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from dataclasses import asdict
from types import FunctionType
from typing import Any

import numpy as np

from ..checks.feedback import Feedback, Remark
from ..checks.question import Question
from .draws import Draws
from .forms import Form, on_form
from .literals import literal
from .marking import BY_PARTS, TestCell, current_marking
from .parts import PARTS_TYPE, Judge, Part
from .students import folder_name

_ATTEMPTS = 1000  # draws that a recipe may refuse


class NoMarksError(AssertionError):
    """Makes nbgrader give a cell no marks. The student reads the message, with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [textwrap.fill(line, 90, subsequent_indent="  ") for line in str(self).splitlines()]


class NotOwnCopyError(NoMarksError):
    """The copy was made for someone other than the student who handed it in."""


class Homework:
    """One student's copy of a homework set. Every set makes one, and calls it `homework`.

    `name` is the set's file name without ".ipynb", `student` is the ID that decides the data, and
    `variables` are the notebook's `globals()`. When the copy is graded, the student is the one who
    handed it in, whatever the copy says.

    >>> from lifetime_teach.classroom.exercises import Number
    >>> homework = Homework("lamps", "012345", globals())
    >>> @homework.data
    ... def hours(draw):
    ...     return draw.integer(500, 2000)
    >>> days = hours / 24
    >>> homework.expect(days="number")
    ● Answer: Ready to hand in. Whether it is right is decided when it is graded.
    >>> @homework.grade
    ... def question_1():
    ...     return Number("days", hours / 24)
    ✓ Answer: Right.
    """

    def __init__(self, name: str, student: str, variables: dict[str, Any]) -> None:
        self.name = name
        self.dealt: dict[str, Any] = {}
        self._variables = variables
        self._untouched = dict(variables)
        self._is_grading = "NBGRADER_EXECUTION" in os.environ
        self._marking = current_marking(name)
        claimed = str(student).strip() and folder_name(str(student))
        self.student = self._marking.student if self._marking else claimed or "example"
        self._foreign = f"was made for {claimed}" if claimed not in ("", self.student) else ""
        self._judge = Judge()
        self._begin_cell(None)
        if self._marking:
            from IPython import get_ipython

            get_ipython().events.register("pre_run_cell", self._begin_cell)

    def data(self, recipe: Callable[[Draws], Any]) -> Any:
        """Decorator: replaces a recipe by this student's data.

        The recipe takes a source of random numbers. If it returns None, it is called again.
        """
        name = recipe.__name__
        draws = Draws(self.name, self.student, name)
        attempts = (recipe(draws) for _ in range(_ATTEMPTS))
        own = next((data for data in attempts if data is not None), None)
        if own is None:
            raise ValueError(f"The recipe {name} refused {_ATTEMPTS} draws. Loosen its conditions.")
        # A student's copy has its data written out above, in a cell that nbgrader leaves alone.
        if self._marking and literal(self._variables.get(name, own)) != literal(own):
            self._foreign = self._foreign or f"holds other data in `{name}`"
        self.dealt[name] = own
        self._untouched = self._variables | self.dealt
        return own.copy() if isinstance(own, np.ndarray) else own  # which a student may sort

    def expect(self, **forms: Form) -> None:
        """Show whether each variable has its form. This says nothing of whether it is right.

        A form is "number", "interval", "function", "formula in" followed by the symbols, or a
        list of the words to choose from.
        """
        from IPython.display import display

        remarks = tuple(on_form(name, self._variables.get(name), forms[name]) for name in forms)
        faults = [remark for remark in remarks if remark.verdict != "ready"]
        if not self._is_grading:
            display(Feedback("Answer", remarks))
        elif self._tests_left > 0:  # The hidden test must still judge the other parts.
            self._form_faults += faults
        elif faults:
            raise NoMarksError(repr(Feedback("Answer", tuple(faults))))

    def grade(self, test: FunctionType) -> None:
        """Decorator: judges the student's variables by the questions that `test` returns."""
        if self._foreign:
            raise NotOwnCopyError(
                f"This copy {self._foreign}, but was handed in by {self.student}. "
                "Only your own copy, with your own data, earns marks."
            )
        self._tests_left -= 1
        with _without_warnings():
            questions = self.questions(test)
            parts = self._judge.parts(questions, self._variables, self._form_faults)
        if self._marking:
            self._award(parts)
        elif all(part.verdict == "right" for part in parts):
            print("✓ Answer: Right.")
        else:
            raise NoMarksError("\n".join(map(str, parts)))

    def _award(self, parts: list[Part]) -> None:
        """Leave in the cell's outputs the verdicts, and what nbgrader reads as its marks."""
        from IPython import get_ipython
        from IPython.display import Pretty, display

        assert self._marking
        self._parts += parts
        if self._tests_left <= 0:
            judged = {part.name for part in self._parts}
            unjudged = [fault for fault in self._form_faults if fault.name not in judged]
            self._parts += [Part(fault.name, "wrong", message=fault.message) for fault in unjudged]
            parts = self._parts[-len(parts) - len(unjudged) :]
        said = "\n".join(map(str, parts))
        display({PARTS_TYPE: [asdict(part) for part in parts], "text/plain": said}, raw=True)
        if self._marking.rule != BY_PARTS or not self._cell.is_divisible:
            if any(part.verdict != "right" for part in parts):
                raise NoMarksError("The question earns its marks only if every part is right.")
        elif self._tests_left == 0:
            share = sum(part.is_earned for part in self._parts) / len(self._parts)
            if share == 0:
                raise NoMarksError("No part of the question earns marks.")
            # nbgrader takes a cell's result for its marks. As text, it is safe from %precision.
            if share < 1:
                get_ipython().displayhook(Pretty(f"{share * self._cell.points:.2f}"))

    def _begin_cell(self, running: Any) -> None:
        marking = self._marking
        self._cell = marking.cell(running.raw_cell) if marking and running else TestCell()
        self._tests_left = self._cell.tests
        self._form_faults: list[Remark] = []
        self._parts: list[Part] = []

    def questions(self, test: FunctionType) -> tuple[Question, ...]:
        """Run a hidden test among the names as they were before the student's first cell.

        A student may well have reused `pumps`, `stats` or `sum` for something else.
        """
        names = dict(self._untouched)
        for name, helper in self._untouched.items():
            if isinstance(helper, FunctionType) and helper.__globals__ is self._variables:
                names[name] = _among(names, helper)
        questions = _among(names, test)()
        if not questions:
            raise ValueError(f"The hidden test {test.__name__} returns no question.")
        return (questions,) if isinstance(questions, Question) else tuple(questions)


def _among(names: dict[str, Any], function: FunctionType) -> FunctionType:
    moved = FunctionType(
        function.__code__, names, None, function.__defaults__, function.__closure__
    )
    moved.__kwdefaults__ = function.__kwdefaults__
    return moved


@contextmanager
def _without_warnings() -> Iterator[None]:
    """nbgrader gives no marks to a cell that writes to stderr, as a harmless warning does."""
    with (
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
        redirect_stderr(io.StringIO()),
    ):
        yield

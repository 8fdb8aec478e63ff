"""`Homework`: what a homework notebook calls, on a student's machine and under nbgrader."""

import io
import os
import textwrap
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr
from pathlib import Path
from types import FunctionType
from typing import Any

import numpy as np

from ...errors import check_choice
from ..checks.choice import plain_word
from ..checks.feedback import Feedback, Remark
from ..checks.function import is_unwritten
from ..checks.numeric import as_numbers
from ..checks.question import Question, is_blank
from .draws import Draws
from .literals import literal
from .students import folder_name

_ATTEMPTS = 1000
_PROMPT = "Put your answer in place of the `...` above, then run that cell and this one."
_FORMS = {"number": (1, "one number"), "interval": (2, "two numbers, `(lower, upper)`")}


class NoMarksError(AssertionError):
    """Makes nbgrader give a cell no marks. The student reads the message, with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [textwrap.fill(line, 90, subsequent_indent="  ") for line in str(self).splitlines()]


class NotOwnCopyError(NoMarksError):
    """The copy was made for someone other than the student who handed it in."""


class Homework:
    """One student's copy of the set `name`. `variables` are the notebook's `globals()`.

    Under `nbgrader autograde` the student is the one who handed the copy in, whatever it says.
    """

    def __init__(self, name: str, student: str, variables: dict[str, Any]) -> None:
        self.name = name
        self.dealt: dict[str, Any] = {}
        self._variables = variables
        self._untouched = dict(variables)
        self._is_grading = "NBGRADER_EXECUTION" in os.environ
        claimed = str(student).strip() and folder_name(str(student))
        self.student = _handed_in_by() or claimed or "example"
        self._foreign = f"was made for {claimed}" if claimed not in ("", self.student) else ""

    def data(self, recipe: Callable[[Draws], Any]) -> Any:
        """Decorator: turns a recipe into this student's data. On None it is drawn again."""
        name = recipe.__name__
        draws = Draws(self.name, self.student, name)
        attempts = (recipe(draws) for _ in range(_ATTEMPTS))
        own = next((data for data in attempts if data is not None), None)
        if own is None:
            raise ValueError(f"The recipe {name} refused {_ATTEMPTS} draws. Loosen its conditions.")
        # A student's copy has its data written out above, in a cell that nbgrader leaves alone.
        if _handed_in_by() and literal(self._variables.get(name, own)) != literal(own):
            self._foreign = self._foreign or f"holds other data in `{name}`"
        self.dealt[name] = own
        self._untouched = self._variables | self.dealt
        return own.copy() if isinstance(own, np.ndarray) else own  # which a student may sort

    def expect(self, **forms: str | Sequence[str]) -> None:
        """Show whether each variable has its form: "number", "interval", "function" or a list of
        the words to choose from. This says nothing of whether it is right."""
        from IPython.display import display

        remarks = tuple(_on_form(name, self._variables.get(name), forms[name]) for name in forms)
        feedback = Feedback("Answer", remarks)
        if not self._is_grading:
            display(feedback)
        elif any(remark.verdict != "ready" for remark in remarks):
            raise NoMarksError(repr(feedback))

    def grade(self, test: FunctionType) -> None:
        """Decorator: judges the student's variables by the questions that `test` returns."""
        if self._foreign:
            raise NotOwnCopyError(
                f"This copy {self._foreign}, but was handed in by {self.student}. "
                "Only your own copy, with your own data, earns marks."
            )
        # nbgrader gives no marks to a cell that writes to stderr, as a harmless warning does.
        with warnings.catch_warnings(), np.errstate(all="ignore"), redirect_stderr(io.StringIO()):
            warnings.simplefilter("ignore")
            feedback = Feedback("Answer", judged(self.questions(test), self._variables))
        if not feedback:
            raise NoMarksError(repr(feedback))
        print(feedback)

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


def judged(questions: Sequence[Question], variables: dict[str, Any]) -> tuple[Remark, ...]:
    """The verdicts that decide marks."""
    return tuple(ask.judge(variables.get(ask.name), strict=True) for ask in questions)


def _handed_in_by() -> str:
    """nbgrader starts the kernel in autograded/STUDENT/SET, and tells it nothing else."""
    if os.environ.get("NBGRADER_EXECUTION") != "autograde":
        return ""
    from IPython import get_ipython

    return folder_name(Path(getattr(get_ipython(), "starting_dir", Path.cwd())).parent.name)


def _on_form(name: str, answer: Any, form: str | Sequence[str]) -> Remark:
    if is_blank(answer):
        return Remark(name, "unanswered", _PROMPT)
    if not isinstance(form, str):
        fits = plain_word(answer) in map(plain_word, form)
        wanted = "one of " + ", ".join(f'`"{word}"`' for word in form)
    elif check_choice("form", form, [*_FORMS, "function"]) == "function":
        if is_unwritten(answer):
            return Remark(name, "unanswered", _PROMPT)
        fits, wanted = callable(answer), "a function"
    else:
        size, wanted = _FORMS[form]
        values = as_numbers(answer)
        fits = values is not None and values.size == size and not np.isnan(values).any()
    if fits:
        return Remark(name, "ready", "Whether it is right is decided when it is graded.")
    hint = " An Estimate has `.value` and `.interval()`." if hasattr(answer, "interval") else ""
    return Remark(name, "wrong", f"`{name}` should be {wanted}.{hint}")

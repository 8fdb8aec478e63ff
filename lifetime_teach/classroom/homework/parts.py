"""The verdict on one part of a question, in a form that outlasts the copy's process."""

import inspect
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, combinations
from typing import Any

import numpy as np

from ..checks.feedback import Remark
from ..checks.formula import Formula
from ..checks.function import Function
from ..checks.numeric import Number, as_numbers
from ..checks.question import Question, together

PARTS_TYPE = "application/vnd.lifetime-teach.parts+json"  # of an output of a graded test cell

# Answers and messages go back to the student. They must not carry off a file that the copy read.
_LONGEST_ANSWER = 120  # characters
_LONGEST_FUNCTION = 800
_LONGEST_MESSAGE = 500
_MOST_NUMBERS = 8
_MOST_REPLACED = 2  # earlier answers at a time, which keeps the combinations few
_SIGNS = {"right": "✓", "follows": "→", "blank": "○"}


@dataclass(frozen=True)
class Part:
    """One variable that a question asks for. All its texts are plain, and none is to be trusted."""

    name: str
    verdict: str  # "right", "follows", "wrong", "unread" or "blank"
    is_earned: bool = False  # under the rule that each part earns its share
    answer: str = ""
    right: str = ""
    message: str = ""
    mistake: str = ""  # the sentence of the named mistake, which is the same for all students
    follows: list[str] = field(default_factory=list)  # the student's own answers that lead to it
    solution: str = ""
    is_function: bool = False
    answer_tex: str = ""
    right_tex: str = ""

    def __str__(self) -> str:
        said = f"It follows from {', '.join(self.follows)}." if self.follows else self.message
        return f"{_SIGNS.get(self.verdict, '✗')} {self.name}: {self.verdict}. {said}".strip()


class Judge:
    """Judges a copy's questions in order, and remembers each answer as it stood at its test."""

    def __init__(self) -> None:
        self._asked: dict[str, Question] = {}
        self._answers: dict[str, Any] = {}
        self._verdicts: dict[str, Part] = {}

    def parts(
        self, questions: Sequence[Question], variables: dict[str, Any], faults: Sequence[Remark]
    ) -> list[Part]:
        """The verdicts on the variables. `faults` are those that have the wrong form."""
        for question in questions:
            self._asked.pop(question.name, None)
        may_follow = any(question.follows for question in questions)
        together((*self._asked.values(), *questions) if may_follow else tuple(questions))
        parts = []
        for question in questions:
            answer: Any = variables.get(question.name)
            remark = self._remark(question, answer)
            if remark.earned and not isinstance(question, Formula):  # which has read the text
                remark = next((fault for fault in faults if fault.name == question.name), remark)
            part = _part(question, answer, remark)
            if question.name not in variables:
                part = replace(part, message=f"`{question.name}` was never given a value.")
            parts.append(part)
            self._asked[question.name] = question
            self._verdicts[question.name] = part
            # The student may change a list or an array in place, further down.
            is_mutable = isinstance(answer, list | np.ndarray)
            self._answers[question.name] = answer.copy() if is_mutable else answer
        return parts

    def _remark(self, question: Question, answer: Any) -> Remark:
        try:
            remark = question.judge(answer, strict=True, earlier=self._answers)
            if remark.verdict != "wrong":
                return remark
            others = (question.judge(answer, True, one) for one in self._other_ways(question))
            earning = next(filter(self._earns_by_following, chain([remark], others)), None)
            return replace(remark if earning is None else earning, credited=earning is not None)
        except KeyboardInterrupt:  # That is how a time limit arrives.
            return Remark(question.name, "wrong", "It ran out of time.")
        except (Exception, SystemExit) as error:
            return Remark(question.name, "wrong", f"It stops with {type(error).__name__}.")

    def _earns_by_following(self, remark: Remark) -> bool:
        """An earlier answer that follows in its turn is as good as the one that it follows."""
        sources = [self._verdicts[name] for name in remark.follows]
        if any(source.follows and not source.is_earned for source in sources):
            return False
        return bool(sources) and (remark.earned or all(source.is_earned for source in sources))

    def _other_ways(self, question: Question) -> Iterator[dict[str, Any]]:
        """The earlier answers, with the right value in place of some that are not right.

        A student may have used one wrong answer, and worked out the other ingredients afresh.
        """
        missed = [name for name in question.sources if self._verdicts[name].verdict != "right"]
        for count in range(1, min(len(missed), _MOST_REPLACED + 1)):
            for names in combinations(missed, count):
                yield self._answers | {name: self._asked[name].right for name in names}


def parts_in(outputs: Sequence[Any]) -> list[Part]:
    """The verdicts among the outputs of a graded test cell."""
    parts = []
    for output in outputs:
        with suppress(TypeError):  # The student's code can display anything.
            parts += [Part(**part) for part in output.get("data", {}).get(PARTS_TYPE, [])]
    return parts


def _right_answer(question: Question) -> str:
    """The right answer as text. A function has none."""
    if isinstance(question, Function):
        return ""
    return _shown(question.right) if isinstance(question, Number) else str(question.right)


def _part(question: Question, answer: Any, remark: Remark) -> Part:
    verdict = {"unanswered": "blank"}.get(remark.verdict, remark.verdict)
    is_blank = verdict == "blank"
    message = remark.message.removesuffix(question.why).strip()
    part = Part(
        name=question.name,
        verdict="follows" if remark.follows else verdict,
        is_earned=remark.earned,
        answer="" if is_blank else _shown(answer),
        right=_right_answer(question),
        message="" if is_blank else message[:_LONGEST_MESSAGE],
        mistake=remark.mistake[:_LONGEST_MESSAGE],
        follows=list(remark.follows),
        solution=question.why,
        is_function=isinstance(question, Function),
    )
    if isinstance(question, Formula):
        part = replace(part, right_tex=question.right.tex)
        with suppress(ValueError):
            part = replace(part, answer_tex="" if is_blank else question.read(answer).tex)
    return part


def _shown(answer: Any) -> str:
    """An answer as its author would know it again."""
    if inspect.isfunction(answer):
        with suppress(Exception):
            return _cut(textwrap.dedent(inspect.getsource(answer)).strip(), _LONGEST_FUNCTION)
    if isinstance(answer, str):
        return _cut(answer, _LONGEST_ANSWER)
    if isinstance(answer, bool | np.bool_):
        return str(answer)
    with suppress(Exception):
        values = as_numbers(answer)
        if values is not None and values.size <= _MOST_NUMBERS:
            listed = ", ".join(f"{value:.6g}" for value in values.flat)
            return listed if values.size == 1 else f"({listed})"
        if isinstance(answer, tuple | list | np.ndarray):
            return _cut(repr(answer), _LONGEST_ANSWER)
    return _cut(f"a value of type {type(answer).__name__}", _LONGEST_ANSWER)


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}…"

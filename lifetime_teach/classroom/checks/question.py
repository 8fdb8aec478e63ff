"""What all kinds of question share: a right answer, known mistakes, and a way to judge."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...errors import NoMaximumError
from .feedback import Remark

PROMPT = "Put your answer in place of the `...` and run the cell again."
_NONE = "That is `None`. If it came from a function of yours, give that a `return`."


@dataclass(frozen=True)
class Mistake:
    """The answer that a usual mistake leads to, and the sentence that names the mistake."""

    answer: Any
    message: str


@dataclass(frozen=True)
class Also:
    """Another answer that is right, and a remark on it."""

    answer: Any
    message: str = ""


class Question:
    """Asks for the variable `name`.

    `why` is said after a right answer, and `hint` after a wrong one that nothing explains.
    """

    def __init__(
        self, name: str, right: Any, *mistakes: Mistake | Also, why: str = "", hint: str = ""
    ) -> None:
        self.name = name
        self.right = right
        self.mistakes = tuple(one for one in mistakes if not isinstance(one, Also))
        self.also = tuple(one for one in mistakes if isinstance(one, Also))
        self.why = why
        self.hint = hint
        self.neighbours: tuple[Question, ...] = ()  # the exercise's other questions

    def judge(self, answer: Any, strict: bool = False) -> Remark:
        """The verdict on whatever a student may have written. It never raises.

        `strict`, for marks, takes a bare number or option only: no percentage, Estimate or reason.
        """
        if answer is None:
            return Remark(self.name, "unanswered" if strict else "wrong", _NONE)
        return self._unanswered() if is_blank(answer) else self._judge(answer, strict)

    def table(self) -> dict[str, Any] | None:
        """All verdicts on typed text, for `tables.look_up`. None if the answer is code."""
        return None

    def _judge(self, answer: Any, strict: bool) -> Remark:
        raise NotImplementedError

    def _right(self, remark: str = "") -> Remark:
        return Remark(self.name, "right", sentences(remark, self.why))

    def _wrong(self, message: str) -> Remark:
        return Remark(self.name, "wrong", message)

    def _unanswered(self) -> Remark:
        return Remark(self.name, "unanswered", PROMPT)


class Working:
    """A calculation that is written once. `solve` returns the answers by name.

    The answer of each of the `slips` is a dict of changed arguments for `solve`. A slip is then
    recognised in every answer that it reaches.
    """

    def __init__(self, solve: Callable[..., dict[str, Any]], *slips: Mistake) -> None:
        self.values = solve()
        self._slips = []
        for slip in slips:
            # Whoever gets an error from a slip has no answer to bring.
            with suppress(NoMaximumError), warnings.catch_warnings(action="ignore"):
                self._slips.append((solve(**slip.answer), slip.message))

    def ask(
        self, kind: type[Question], name: str, *mistakes: Mistake | Also, **options: Any
    ) -> Question:
        """The question for one of the answers, with further mistakes of its own."""
        carried = [Mistake(values[name], message) for values, message in self._slips]
        return kind(name, self.values[name], *mistakes, *carried, **options)


def together(asked: Question | tuple[Question, ...]) -> tuple[Question, ...]:
    """An exercise's questions, each of which then recognises the answer to another."""
    questions = (asked,) if isinstance(asked, Question) else tuple(asked)
    for question in questions:
        question.neighbours = tuple(other for other in questions if other is not question)
    return questions


def sentences(*parts: str) -> str:
    return " ".join(part for part in parts if part)


def is_blank(answer: Any) -> bool:
    """Whether the answer is still `...` or None, or has a `...` left in it."""
    if isinstance(answer, str):
        return answer.strip() in ("", "...")
    if isinstance(answer, tuple | list):
        return any(part is ... for part in answer) or all(part is None for part in answer)
    return answer is ... or answer is None

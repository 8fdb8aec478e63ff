"""What all kinds of question share: a right answer, known mistakes, and a way to judge."""

from dataclasses import dataclass
from typing import Any

from .feedback import Remark

PROMPT = "Put your answer in place of the `...` and run the cell again."


@dataclass(frozen=True)
class Mistake:
    """The answer that a usual mistake leads to, and the sentence that names the mistake."""

    answer: Any
    message: str


class Question:
    """Asks for the variable `name`. `why` is said after a right answer."""

    def __init__(self, name: str, right: Any, *mistakes: Mistake, why: str = "") -> None:
        self.name = name
        self.right = right
        self.mistakes = mistakes
        self.why = why

    def judge(self, answer: Any) -> Remark:
        """The verdict on whatever a student may have written. It never raises."""
        return self._unanswered() if is_blank(answer) else self._judge(answer)

    def _judge(self, answer: Any) -> Remark:
        raise NotImplementedError

    def _right(self) -> Remark:
        return Remark(self.name, "right", self.why)

    def _wrong(self, message: str) -> Remark:
        return Remark(self.name, "wrong", message)

    def _unanswered(self) -> Remark:
        return Remark(self.name, "unanswered", PROMPT)


def is_blank(answer: Any) -> bool:
    """Whether the answer is still `...` or None, or has a `...` left in it."""
    if isinstance(answer, str):
        return answer.strip() in ("", "...")
    if isinstance(answer, tuple | list):
        return any(part is ... for part in answer) or all(part is None for part in answer)
    return answer is ... or answer is None

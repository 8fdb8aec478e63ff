"""What all kinds of question share: a right answer, known mistakes, and a way to judge."""

import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import NoMaximumError
from .feedback import Remark
from .following import Follows, Rule, rule_for

PROMPT = "Put your answer in place of the `...` and run the cell again."
_NONE = "That is `None`. If it came from a function of yours, end the function with `return`."


@dataclass(frozen=True)
class Mistake:
    """The answer that a usual mistake leads to, and the sentence that names the mistake.

    >>> from lifetime_teach.classroom.exercises import Number
    >>> Number("mean", 4.6, Mistake(23, "That is the total time.")).judge(23).message
    'That is the total time.'
    """

    answer: Any
    message: str


@dataclass(frozen=True)
class Also:
    """Another answer that is right, and a remark on it.

    >>> from lifetime_teach.classroom.exercises import Number
    >>> Number("z", 2.41, Also(-2.41, "Either sign is right.")).judge(-2.41).verdict
    'right'
    """

    answer: Any
    message: str = ""


class Question:
    """Asks for the variable `name`, whose right value is `right`. Each kind of question extends it.

    `why` is said after a right answer, and `hint` after a wrong one that nothing explains.
    `follows` is the rule that gives this answer from earlier ones, such as "mean / sqrt(5)".

    >>> from lifetime_teach.classroom.exercises import Number
    >>> mean, se = together((Number("mean", 4.6), Number("se", 2.057, follows="mean / sqrt(5)")))
    >>> se.judge(1.469, earlier={"mean": 3.286}).message
    'That follows correctly from your `mean`. Mend `mean` first.'
    """

    def __init__(
        self,
        name: str,
        right: Any,
        *mistakes: Mistake | Also,
        follows: Follows = None,
        why: str = "",
        hint: str = "",
    ) -> None:
        self.name = name
        self.right = right
        self.mistakes = tuple(one for one in mistakes if not isinstance(one, Also))
        self.also = tuple(one for one in mistakes if isinstance(one, Also))
        self.follows = follows
        self.why = why
        self.hint = hint
        self.neighbours: tuple[Question, ...] = ()  # the exercise's other questions
        self._earlier: tuple[Question, ...] = ()
        self._rule: Rule | None = None
        self._slips_of_working: list[Mistake] = []

    @property
    def sources(self) -> tuple[str, ...]:
        """The names of the earlier questions from whose answers this one may follow."""
        by_rule = self._rule.sources if self._rule else ()
        return tuple(one.name for one in self._earlier if one in by_rule or self._shares_slips(one))

    @property
    def is_ambiguous(self) -> bool:
        """Whether a known mistake, rounded as usual, would pass for the right answer."""
        return False

    def judge(
        self, answer: Any, strict: bool = False, earlier: Mapping[str, Any] | None = None
    ) -> Remark:
        """The verdict on whatever a student may have written. It never raises.

        `strict`, for marks, takes a bare number or option only: no percentage, Estimate or reason.
        `earlier` holds the student's answers to earlier questions, by name.
        """
        if answer is None:
            return Remark(self.name, "unanswered" if strict else "wrong", _NONE)
        remark = self._unanswered() if is_blank(answer) else self._judge(answer, strict)
        if remark.verdict != "wrong" or not earlier:
            return remark
        given = {name: value for name, value in earlier.items() if not is_blank(value)}
        return (
            self._by_rule(answer, remark, strict, given)
            or self._by_same_slip(answer, remark, strict, given)
            or remark
        )

    def table(self) -> dict[str, Any] | None:
        """All verdicts on typed text, for `tables.look_up`. None if the answer is code."""
        return None

    def _judge(self, answer: Any, strict: bool) -> Remark:
        raise NotImplementedError

    def _taken(self, answer: Any, strict: bool) -> Any:
        """The value that the answer stands for, or None if nothing can follow from it."""
        return None

    def _equals(self, answer: Any, value: Any, strict: bool) -> bool:
        """Whether the answer would pass if `value` were the right one."""
        return False

    def _is_attempt(self, value: Any, remark: Remark) -> bool:
        """Whether a wrong value looks worked out. One that is made up must not earn later marks."""
        return bool(remark.mistake)

    def _link(self, earlier: tuple["Question", ...], later: tuple["Question", ...]) -> None:
        self.neighbours = (*earlier, *later)
        self._earlier = earlier
        self._rule = rule_for(self, earlier)

    def _rule_table(self) -> dict[str, Any] | None:
        return self._rule.table() if self._rule else None

    def _by_rule(
        self, answer: Any, remark: Remark, strict: bool, given: Mapping[str, Any]
    ) -> Remark | None:
        """The remark on an answer that the rule gives from the student's own earlier answers."""
        if not self._rule or any(one.name not in given for one in self._rule.sources):
            return None
        own = {one.name: one._taken(given[one.name], strict) for one in self._rule.sources}
        if any(value is None for value in own.values()):
            return None
        if not self._rule.gives(answer, own, strict):
            return None
        remarks = {one: one.judge(given[one.name], strict, given) for one in self._rule.sources}
        wrong = [one for one in remarks if remarks[one].verdict != "right"]
        can_be_rounded = any(isinstance(one.right, np.ndarray) for one in remarks)
        if not wrong and (remark.mistake or not can_be_rounded):
            return None
        credited = all(
            remarks[one].earned
            if remarks[one].follows
            else one._is_attempt(own[one.name], remarks[one])
            for one in wrong
        )
        names = tuple(one.name for one in wrong)
        message = self._rule.message(names)
        follows = names or tuple(own)
        return replace(remark, message=message, mistake="", follows=follows, credited=credited)

    def _by_same_slip(
        self, answer: Any, remark: Remark, strict: bool, given: Mapping[str, Any]
    ) -> Remark | None:
        """The remark on an answer that repeats the slip of an earlier one in the same `Working`."""
        for other in self._earlier:
            if other.name not in given or not self._shares_slips(other):
                continue
            theirs = given[other.name]
            is_repeated = any(
                self._equals(answer, slip.answer[self.name], strict)
                and other._equals(theirs, slip.answer[other.name], strict)
                for slip in self._slips_of_working
            )
            if is_repeated and other.judge(theirs, strict).verdict == "wrong":
                return replace(remark, mistake="", follows=(other.name,), credited=True)
        return None

    def _shares_slips(self, other: "Question") -> bool:
        return bool(self._slips_of_working) and other._slips_of_working is self._slips_of_working

    def _right(self, remark: str = "") -> Remark:
        return Remark(self.name, "right", sentences(remark, self.why))

    def _wrong(self, message: str, mistake: str = "") -> Remark:
        return Remark(self.name, "wrong", message, mistake)

    def _unanswered(self) -> Remark:
        return Remark(self.name, "unanswered", PROMPT)


class Working:
    """A calculation that is written once. `solve` returns the answers by name.

    The answer of each of the `slips` is a dict of changed arguments for `solve`. A slip is then
    recognised in every answer that it changes, and costs marks only once.

    >>> from lifetime_teach.classroom.exercises import Number
    >>> def solve(r=5):
    ...     return {"mean": 23 / r, "se": 23 / r**1.5}
    >>> work = Working(solve, Mistake({"r": 7}, "You divided by n."))
    >>> work.ask(Number, "se").judge(1.242).message
    'You divided by n.'
    """

    def __init__(self, solve: Callable[..., dict[str, Any]], *slips: Mistake) -> None:
        self.values = solve()
        self._slips: list[Mistake] = []  # each with all the answers that it leads to
        for slip in slips:
            # Whoever gets an error from a slip has no answer to bring.
            with suppress(NoMaximumError), warnings.catch_warnings(action="ignore"):
                self._slips.append(Mistake(solve(**slip.answer), slip.message))

    def ask(
        self, kind: type[Question], name: str, *mistakes: Mistake | Also, **options: Any
    ) -> Question:
        """The question for one of the answers, with further mistakes of its own."""
        carried = [Mistake(slip.answer[name], slip.message) for slip in self._slips]
        question = kind(name, self.values[name], *mistakes, *carried, **options)
        question._slips_of_working = self._slips
        return question


def together(asked: Question | tuple[Question, ...]) -> tuple[Question, ...]:
    """An exercise's questions. Each then knows the others' answers, and those that it follows."""
    questions = (asked,) if isinstance(asked, Question) else tuple(asked)
    for place, question in enumerate(questions):
        question._link(questions[:place], questions[place + 1 :])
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

"""`lt.check`: finds an exercise and judges the answers to it."""

import importlib
import pkgutil
import re
from collections.abc import Callable
from functools import cache
from typing import Any

from .feedback import Feedback, Remark
from .question import Question

_PACKAGE = f"{__package__}.exercises"


def check(exercise: str, *answers: Any) -> Feedback:
    """Check the answers to a lesson's exercise, such as "2.1". Make it the last line of a cell.

    It says that an answer is right, or names the mistake if it is a usual one. An answer that is
    still `...` only gets a reminder.
    """
    questions = questions_of(str(exercise))
    title = f"Exercise {exercise}"
    if len(questions) == 1 and len(answers) > 1:
        answers = (answers,)  # The two ends of an interval, say, given one by one.
    if len(answers) != len(questions):
        call = ", ".join([f'"{exercise}"', *(question.name for question in questions)])
        return Feedback(title, (Remark("", "wrong", f"Check it with `lt.check({call})`."),))
    pairs = zip(questions, answers, strict=True)
    return Feedback(title, tuple(question.judge(answer) for question, answer in pairs))


@cache
def questions_of(exercise: str) -> tuple[Question, ...]:
    """An exercise's questions. Their answers are computed from the data when first needed."""
    lesson = exercise.partition(".")[0]
    known = exercises_of(int(lesson)) if lesson.isdecimal() else {}
    if exercise not in known:
        cure = f"Lesson {lesson} has {', '.join(known)}." if known else 'Name one like "2.1".'
        raise ValueError(f"There is no exercise {exercise!r}. {cure}")
    questions = known[exercise]()
    return (questions,) if isinstance(questions, Question) else tuple(questions)


def exercises_of(lesson: int) -> dict[str, Callable[[], Any]]:
    """A lesson's exercises in order: "2.1" is the function `exercise_1` in `lesson02.py`."""
    if lesson not in lessons():
        return {}
    names = vars(importlib.import_module(f"{_PACKAGE}.lesson{lesson:02}"))
    numbers = sorted(int(name[9:]) for name in names if re.fullmatch(r"exercise_\d+", name))
    return {f"{lesson}.{number}": names[f"exercise_{number}"] for number in numbers}


def lessons() -> list[int]:
    """The lessons that have exercises."""
    modules = pkgutil.iter_modules(importlib.import_module(_PACKAGE).__path__)
    return sorted(int(name[6:]) for _, name, _ in modules if re.fullmatch(r"lesson\d\d", name))

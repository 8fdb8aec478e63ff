"""`lt.check`: finds an exercise's key and judges the answers to it.

Exercise "2.1" is the function `exercise_1` in `keys/lesson02.py`, and "pumps.1" is the one in
`keys/pumps.py`. The folder `keys` lies beside the running notebook, or beside the original lessons.
"""

import importlib.util
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from ..workbook.shipped import shipped_folder
from .feedback import Feedback, Remark, Verdict
from .numeric import Interval, Numbers
from .question import Question, is_blank, sentences, together


def check(exercise: str, *answers: Any) -> Feedback:
    """Check the answers to a lesson's exercise. Make this the last line of a cell.

    `exercise` is the number that the answer cell gives, such as "2.1", and `answers` come in the
    order that the cell shows. The feedback says that each is right, or names the mistake if it is
    a usual one. An answer that is still `...` only gets a reminder.

    >>> check("2.1", 2200, ...).verdict
    'unanswered'
    >>> check("2.1", 2200, 1100).verdict
    'right'
    """
    questions = questions_of(str(exercise))
    call = ", ".join([f'"{exercise}"', *(question.name for question in questions)])
    feedback = judge(f"Exercise {exercise}", questions, answers, f"lt.check({call})")
    return replace(feedback, is_titled=False)


def judge(title: str, questions: tuple[Question, ...], answers: tuple, call: str) -> Feedback:
    """The feedback on one answer for each question. `call` shows how to give them."""
    if len(questions) == 1 and len(answers) > 1:
        answers = (answers,)  # The two ends of an interval, say, given one by one.
    if len(questions) > 1 and len(answers) == 1 and isinstance(answers[0], tuple | list):
        answers = tuple(answers[0])
    if len(answers) != len(questions):
        verdict: Verdict = "unanswered" if all(map(is_blank, answers)) else "wrong"
        brackets = _on_brackets(questions) if len(answers) > len(questions) else ""
        message = sentences(brackets, f"Give each answer, as in `{call}`.")
        return Feedback(title, (Remark("", verdict, message),))
    pairs = list(zip(questions, answers, strict=True))
    given = {question.name: answer for question, answer in pairs}
    return Feedback(title, tuple(one.judge(answer, earlier=given) for one, answer in pairs))


def _on_brackets(questions: tuple[Question, ...]) -> str:
    """For one who gives too many answers: some numbers belong together."""
    said = []
    for question in questions:
        if isinstance(question, Interval):
            said.append(f"Put the two ends of `{question.name}` in brackets: `(lower, upper)`.")
        elif isinstance(question, Numbers):
            said.append(f"Put the numbers of `{question.name}` in brackets: `[first, second]`.")
    return sentences(*said)


def questions_of(exercise: str) -> tuple[Question, ...]:
    """An exercise's questions. Their answers are computed from the data when first needed."""
    lesson = exercise.partition(".")[0]
    known = exercises_of(lesson)
    if exercise not in known:
        advice = f"Lesson {lesson} has {', '.join(known)}."
        if re.fullmatch(r"(exercise )?\d+[. ]?[a-z]", exercise.lower()):
            advice = (
                "A letter only labels an exercise's heading. Use the number that stands in the "
                'last line of its answer cell, as in lt.check("2.1", ...).'
            )
        elif not known:
            advice = 'Name one like "2.1", or put its key in a folder `keys` beside the notebook.'
        raise ValueError(f"There is no exercise {exercise!r}. {advice}")
    return _asked_by(known[exercise])


def exercises_of(lesson: int | str) -> dict[str, Callable[[], Any]]:
    """A lesson's exercises in order. A key beside the notebook comes before one of ours."""
    name = f"lesson{int(lesson):02}" if str(lesson).isdecimal() else str(lesson)
    found = {}
    for folder in (shipped_folder(), Path.cwd()):
        path = folder / "keys" / f"{name}.py"
        if re.fullmatch(r"[\w-]+", name) and path.is_file():
            for variable, value in definitions(path).items():
                if match := re.fullmatch(r"exercise_(\d+)", variable):
                    found[int(match[1])] = value
    return {f"{lesson}.{number}": found[number] for number in sorted(found)}


def definitions(path: Path) -> dict[str, Any]:
    """What a file of course content defines. It is run again when its author has changed it."""
    return _run(path, importlib.util.decode_source(path.read_bytes()))


@cache
def _run(path: Path, source: str) -> dict[str, Any]:
    names = {"__name__": path.stem, "__file__": str(path)}
    exec(compile(source, path, "exec"), names)
    return names


@cache
def _asked_by(key: Callable[[], Any]) -> tuple[Question, ...]:
    return together(key())

"""`lt.check`: finds an exercise's key and judges the answers to it.

Exercise "2.1" is the function `exercise_1` in `keys/lesson02.py`, and "pumps.1" is the one in
`keys/pumps.py`. The folder `keys` lies beside the running notebook, or beside the original lessons.
"""

import importlib.util
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from ..workbook.folder import shipped_folder
from .feedback import Feedback, Remark, Verdict
from .question import Question, is_blank, together


def check(exercise: str, *answers: Any) -> Feedback:
    """Check the answers to a lesson's exercise, such as "2.1". Make it the last line of a cell.

    It says that an answer is right, or names the mistake if it is a usual one. An answer that is
    still `...` only gets a reminder.
    """
    questions = questions_of(str(exercise))
    call = ", ".join([f'"{exercise}"', *(question.name for question in questions)])
    return judge(f"Exercise {exercise}", questions, answers, f"lt.check({call})")


def judge(title: str, questions: tuple[Question, ...], answers: tuple, call: str) -> Feedback:
    """The feedback on one answer for each question. `call` shows how to give them."""
    if len(questions) == 1 and len(answers) > 1:
        answers = (answers,)  # The two ends of an interval, say, given one by one.
    if len(questions) > 1 and len(answers) == 1 and isinstance(answers[0], tuple | list):
        answers = tuple(answers[0])
    if len(answers) != len(questions):
        verdict: Verdict = "unanswered" if all(map(is_blank, answers)) else "wrong"
        return Feedback(title, (Remark("", verdict, f"Give each answer, as in `{call}`."),))
    pairs = list(zip(questions, answers, strict=True))
    given = {question.name: answer for question, answer in pairs}
    return Feedback(title, tuple(one.judge(answer, earlier=given) for one, answer in pairs))


def questions_of(exercise: str) -> tuple[Question, ...]:
    """An exercise's questions. Their answers are computed from the data when first needed."""
    lesson = exercise.partition(".")[0]
    known = exercises_of(lesson)
    if exercise not in known:
        cure = f"Lesson {lesson} has {', '.join(known)}."
        if not known:
            cure = 'Name one like "2.1", or put its key in a folder `keys` beside the notebook.'
        raise ValueError(f"There is no exercise {exercise!r}. {cure}")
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

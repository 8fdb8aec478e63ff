"""Writing the students' copies, or the answer key."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import nbformat
import numpy as np

from ..function import Function
from ..numeric import Number
from ..question import Question
from .copies import solved_copy, student_copy
from .course import write_new, write_table
from .sets import HomeworkSet
from .students import folder_name


def write_copies(sets: Sequence[HomeworkSet], places: dict[str, Path], *, solved: bool) -> int:
    """Write each student's copies to their place, and return how many were not there already."""
    derive = solved_copy if solved else student_copy
    missing = []
    for student, place in places.items():
        for source in sets:
            path = place / f"{source.name}.ipynb"
            if path.exists():
                _refuse_anothers(path, student)
            else:
                data = source.deal(student).data
                missing.append((path, derive(source.notebook, source.name, student, data)))
    # Written only now, so that a set that fails for one student goes out to none.
    return sum(write_new(path, f"{nbformat.writes(copy)}\n".encode()) for path, copy in missing)


def write_answers(sets: Sequence[HomeworkSet], students: Sequence[str], path: Path) -> None:
    """Write a table of every student's right answers."""
    heading = ["student", "set", "question", "variable", "answer"]
    write_table(path, [heading, *_answers(sets, students)])


def _answers(sets: Sequence[HomeworkSet], students: Sequence[str]) -> Iterator[list[str]]:
    for student in students:
        for source in sets:
            for cell, questions in source.deal(student).questions.items():
                for question in questions:
                    yield [student, source.name, cell, question.name, _shown(question)]


def _shown(question: Question) -> str:
    if isinstance(question, Function):
        return "a function: see the solved copy"
    if isinstance(question, Number):
        return ", ".join(f"{value:.7g}" for value in np.ravel(question.right))
    return str(question.right)


def _refuse_anothers(path: Path, student: str) -> None:
    owner = re.search(r"\"STUDENT = '([^'\\]+)'", path.read_text("utf-8", errors="replace"))
    if owner and folder_name(owner[1]) != folder_name(student):
        raise ValueError(
            f"{path} is the copy of {owner[1]}, not of {student}. Choose another folder, or "
            "move that file away if the ID was mistyped."
        )

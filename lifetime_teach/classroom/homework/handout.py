"""Writing the students' copies, or the answer key."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import nbformat
import numpy as np

from ..checks.function import Function
from ..checks.numeric import Number
from ..checks.question import Question
from ..files import write_new
from ..workbook.shipped import shipped_folder
from .cells import read_cells
from .copies import solved_copy, student_copy
from .proofing import proof
from .sets import HomeworkSet, student_in
from .students import folder_name
from .tables import write_table


def write_copies(sets: Sequence[HomeworkSet], places: dict[str, Path], *, solved: bool) -> int:
    """Write each student's copies to their place, and return how many were not there already."""
    derive = solved_copy if solved else student_copy
    copies, data_files = {}, {}
    for source in sets:
        paths = {student: place / source.path.name for student, place in places.items()}
        variants = {
            student: source.variant(student) for student in paths if not paths[student].exists()
        }
        if source.path.parent != (shipped_folder() / "homework").resolve():  # Tests proof ours.
            proof(source, variants)
        for student, path in paths.items():
            if student not in variants:
                _refuse_anothers(path, student)
                continue
            copies[path] = derive(source.notebook, source.name, student, variants[student].data)
            for file in source.data_files(copies[path].cells):
                data_files[path.parent / file] = source.path.parent / file
    # Written only now, so that a set that fails for one student goes out to none.
    for path, original in data_files.items():
        write_new(path, original.read_bytes())
    return sum(write_new(path, f"{nbformat.writes(c)}\n".encode()) for path, c in copies.items())


def state_old_rule(homework: HomeworkSet) -> None:
    """Make the set's text promise no share for each part, which its course would not give."""
    for cell in homework.notebook.cells:
        if "marking-rule" in cell.metadata.get("tags", []):
            cell.source = (
                "**How it is marked.** A question earns its marks if all its parts are right."
            )


def write_answers(sets: Sequence[HomeworkSet], students: Sequence[str], path: Path) -> None:
    """Write a table of every student's right answers."""
    heading = ["student", "set", "question", "variable", "answer"]
    write_table(path, [heading, *_answers(sets, students)])


def _answers(sets: Sequence[HomeworkSet], students: Sequence[str]) -> Iterator[list[str]]:
    for student in students:
        for source in sets:
            for cell, questions in source.variant(student).questions.items():
                for question in questions:
                    yield [student, source.name, cell, question.name, _shown(question)]


def _shown(question: Question) -> str:
    if isinstance(question, Function):
        return "a function: see the solved copy"
    if isinstance(question, Number):
        return ", ".join(f"{value:.7g}" for value in np.ravel(question.right))
    return str(question.right)


def _refuse_anothers(path: Path, student: str) -> None:
    owner = student_in("\n".join(cell.source for cell in read_cells(path.read_bytes())))
    if owner and owner != folder_name(student):
        raise ValueError(
            f"{path} is the copy of {owner}, not of {student}, and has other data.\n"
            f"If {student} is the right ID:\n"
            f"1. Give the folder {path.parent} another name. In Jupyter, right-click it in\n"
            "   the list of files on the left, and choose Rename.\n"
            "2. Run this again, to get new copies.\n"
            "3. Copy the code of your answers from the old notebooks to the new ones."
        )

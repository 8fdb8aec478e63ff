"""The table of marks, from nbgrader's gradebook."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory

from .course import roster
from .grading import LOG, opening_error, settings
from .students import folder_name

_WORTH_A_LOOK = {
    "NotOwnCopyError": "not the student's own copy",
    "CellTimeoutError": "a cell ran out of time",
    "MemoryError": "a cell ran out of memory",
}


def marks(course: Path) -> list[list[Any]]:
    """Headings, then a row for each student: the ID, the marks for each set, and notes.

    A copy that is missing or could not be graded has no mark, rather than 0.
    """
    students = roster(course)
    folders = [path.name for path in sorted(course.glob("submitted/*")) if path.is_dir()]
    spelling = {folder: students.get(folder_name(folder), folder) for folder in folders}
    absent = students.keys() - set(map(folder_name, folders))
    spelling |= {folder: students[folder] for folder in absent}
    directory = CourseDirectory(config=settings(course))
    with Gradebook(directory.db_url, directory.course_id) as gradebook:
        sets = sorted(gradebook.assignments, key=lambda assignment: assignment.name)
        rows = [["student", *(f"{s.name} (of {s.max_score:g})" for s in sets), "notes"]]
        for folder in sorted(spelling):
            results = {s.name: _result(course, gradebook, folder, s.name) for s in sets}
            notes = [f"{name}: {note}" for name, (_, said) in results.items() for note in said]
            if students and folder_name(folder) not in students:
                notes.append("not on the class list")
            scores = [score for score, _ in results.values()]
            rows.append([spelling[folder], *scores, "; ".join(notes)])
    return rows


def _result(course: Path, gradebook: Gradebook, student: str, name: str) -> tuple[str, list[str]]:
    place = Path(student, name, f"{name}.ipynb")
    if not any((course / "submitted" / place.parent).glob("*")):
        return "", ["not handed in"]
    if not (course / "submitted" / place).exists():
        return "", [f"the notebook must be called {place.name}"]
    if not (course / "autograded" / place).exists():
        return "", [f"not graded, see {LOG}"]
    if error := opening_error(course / "autograded" / place):
        return "", [f"not graded, the opening cells fail: {error}"]
    submission = gradebook.find_submission(name, student)
    notes = sorted(set(_troubles(course / "autograded" / place)))
    if submission.needs_manual_grade:
        notes.append("a question needs grading by hand, or its test was deleted")
    return f"{max(0, submission.score - submission.late_submission_penalty):g}", notes


def _troubles(path: Path) -> Iterator[str]:
    for cell in nbformat.read(path, as_version=4).cells:
        for output in cell.get("outputs", []):
            if output.get("ename") in _WORTH_A_LOOK:
                yield _WORTH_A_LOOK[output.ename]

"""by_hand.csv: the table in which a person marks written answers, or changes any other mark.

The gradebook holds the marks. The table is read into it before grading, and written afresh after.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nbgrader.api import Gradebook, MissingEntry

from ..files import digest
from .course_folder import CourseFolder
from .gradebook import open_gradebook, submitted_notebook
from .results import in_figures, results_of
from .sets import HomeworkSet
from .students import folder_name
from .tables import read_table, write_table

FILE = "by_hand.csv"

_HEADINGS = ["student", "set", "question", "answer", "out of", "mark", "comment", "key"]
_NEEDED = ("student", "set", "question", "mark")
_LONGEST_CELL = 30_000  # characters; Excel holds 32,767


@dataclass(frozen=True)
class _Entry:
    student: str
    name: str
    question: str
    mark: float | None
    comment: str


def read_by_hand(course: CourseFolder, sets: Sequence[HomeworkSet]) -> set[str]:
    """Put what is new in the table into the gradebook, and give the names of those sets.

    If any row is faulty, nothing is put there.
    """
    path = course.folder / FILE
    rows = read_table(path)[0] if path.exists() else []
    entered: set[str] = set()
    if not rows:
        return entered
    headings = [heading.lower() for heading in rows[0][1]]
    if lacking := [heading for heading in _NEEDED if heading not in headings]:
        raise ValueError(f"{path} has no column {lacking[0]!r}. Put that heading back.")
    by_name = {homework.name: homework for homework in sets}
    known = {
        _identity(student, name, question.id, result.copy): (student, name, question.id)
        for name in by_name
        for student, result in results_of(course, name).items()
        for question in result.questions
    }
    with open_gradebook(course) as gradebook:
        for number, cells in rows[1:]:
            try:
                if entry := _entry(dict(zip(headings, cells, strict=True)), known, by_name):
                    _enter(gradebook, entry, by_name[entry.name])
                    entered.add(entry.name)
            except ValueError as error:
                gradebook.db.rollback()
                raise ValueError(f"{path}, row {number}: {error} Nothing was changed.") from None
        gradebook.db.commit()
    return entered


def table_as_saved(course: CourseFolder) -> bytes:
    path = course.folder / FILE
    return path.read_bytes() if path.exists() else b""


def write_by_hand(course: CourseFolder, sets: Sequence[HomeworkSet]) -> None:
    """Write a row for each written answer, and for each other question that a person has marked."""
    with open_gradebook(course) as gradebook:
        rows = [row for homework in sets for row in _rows(course, gradebook, homework)]
    rows.sort(key=lambda row: (row[1], row[2]))  # One question's answers are marked together.
    write_table(course.folder / FILE, [_HEADINGS, *rows])


def _rows(course: CourseFolder, gradebook: Gradebook, homework: HomeworkSet) -> Iterator[list[str]]:
    name = homework.name
    for student, result in results_of(course, name).items():
        if (notebook := submitted_notebook(gradebook, student, name)) is None:
            continue
        # The gradebook is ahead of the result until the set is graded again.
        marks = {grade.name: grade.manual_score for grade in notebook.grades}
        comments = {comment.name: comment.manual_comment for comment in notebook.comments}
        answers = {question.id: question for question in result.questions}
        for question in (one for one in homework.questions if one.id in answers):
            mark, answer = marks.get(question.id), answers[question.id]
            comment = "".join(comments.get(cell) or "" for cell in question.answer_ids[-1:])
            if answer.automatic is None or mark is not None or comment:
                yield [
                    course.students.get(student, student),
                    name,
                    question.id,
                    answer.written[:_LONGEST_CELL],
                    in_figures(question.points),
                    "" if mark is None else in_figures(mark),
                    comment,
                    f"{_identity(student, name, question.id, result.copy)}-{_state(mark, comment)}",
                ]


def _identity(student: str, name: str, question: str, copy: str) -> str:
    """Names one version of one answer. It survives a spreadsheet, which drops an ID's zeros."""
    return "k" + digest(repr([student, name, question, copy]).encode())


def _state(mark: float | None, comment: str) -> str:
    """Tells whether a row was edited. One that was not must not undo a mark entered in nbgrader."""
    return digest(repr([None if mark is None else in_figures(mark), comment.split()]).encode())[:6]


def _entry(
    row: dict[str, str], known: dict[str, tuple[str, str, str]], sets: dict[str, HomeworkSet]
) -> _Entry | None:
    """What the row enters, or None if it has nothing new."""
    mark = _mark(row["mark"])
    comment = re.sub(r"(^|;)'(?=\s*[=+\-@])", r"\1", row.get("comment", ""))
    identity, _, state = row.get("key", "").partition("-")
    if state == _state(mark, comment) or (mark is None and not comment):
        return None
    if identity and identity not in known:
        raise ValueError(
            "the copy has been replaced since this row was written, or its key was changed. "
            "Delete the row, and grade again to get a new one."
        )
    if identity:
        return _Entry(*known[identity], mark, comment)
    names = [name for name in sets if row["set"] == name or name.startswith(f"hw{row['set']}_")]
    if not names:
        raise ValueError(f"there is no set {row['set']!r}. Give one of {', '.join(sets)}.")
    numbered = re.fullmatch(r"(?:question )?(\d+)", row["question"], re.IGNORECASE)
    question = f"question_{numbered[1]}" if numbered else row["question"]
    return _Entry(folder_name(row["student"].removeprefix("'")), names[0], question, mark, comment)


def _mark(text: str) -> float | None:
    try:
        mark = float(text.replace(",", ".")) if text else None
    except ValueError:
        mark = math.nan
    if mark is not None and not math.isfinite(mark):
        raise ValueError(f"the mark {text!r} is not a number.")
    return mark


def _enter(gradebook: Gradebook, entry: _Entry, homework: HomeworkSet) -> None:
    asked = {question.id: question for question in homework.questions}
    if entry.question not in asked:
        raise ValueError(f"{entry.name} has no {entry.question!r}. It has {', '.join(asked)}.")
    question, where = asked[entry.question], (entry.name, entry.name, entry.student)
    try:
        grade = gradebook.find_grade(question.id, *where)
    except MissingEntry:
        raise ValueError(
            f"{entry.student} has no graded copy of {entry.name}. If the ID begins with a zero, "
            "type an apostrophe before it, so that the spreadsheet keeps the zero."
        ) from None
    if entry.mark is not None:
        if not 0 <= entry.mark <= question.points:
            raise ValueError(f"the mark {entry.mark:g} is not between 0 and {question.points:g}.")
        grade.manual_score, grade.needs_manual_grade = entry.mark, False
    if entry.comment and not question.answer_ids:
        raise ValueError(f"{question.id} has no answer cell, to which a comment would belong.")
    if entry.comment:
        gradebook.find_comment(question.answer_ids[-1], *where).manual_comment = entry.comment

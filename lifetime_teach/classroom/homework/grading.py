"""Grading a course's copies: each is restored, run by itself, and recorded in nbgrader."""

import importlib.util
import logging
import shutil
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook, MissingEntry, SubmittedNotebook
from nbgrader.utils import rmtree

from ...version import __version__
from ..files import digest, write_new, write_whole
from .cells import read_cells
from .copies import is_locked, role
from .course_folder import CourseFolder
from .gradebook import (
    CONFIG_FILE,
    RESTORED,
    entered_by_hand,
    open_gradebook,
    record_run,
    register_set,
    submitted_notebook,
    time_limits,
)
from .marking import BY_PARTS, Marking, points_of
from .methods import forbidden_calls
from .notes import copied_from_key, missing_packages, opening_error, own_errors, troubles
from .pages.feedback import write_feedback
from .parts import parts_in
from .proofing import faulty_tests
from .questions import SetQuestion
from .restoring import restore
from .results import Answered, Result, read_result, write_result
from .runners import Cell, Job, Outputs, run_all
from .sets import HomeworkSet
from .students import folder_name

LOG = "grading.log"
_ROUNDING = 0.006  # A question's mark is rounded to two decimals.


@dataclass(frozen=True)
class Progress:
    """One more copy is done, the `number`-th of `total`."""

    student: str
    name: str
    is_graded: bool
    number: int
    total: int


@dataclass(frozen=True)
class _Copy:
    """A handed-in copy, and the notebook that is run for it."""

    student: str
    homework: HomeworkSet
    content: bytes
    notebook: NotebookNode
    repairs: list[str]


def grade(course: CourseFolder, sets: Sequence[HomeworkSet]) -> Iterator[Progress]:
    """Grade what is new or changed in submitted/, on all cores."""
    log = logging.Logger("nbgrader", logging.INFO)
    handler = logging.FileHandler(course.folder / LOG, encoding="utf-8")
    log.addHandler(handler)
    with closing(handler):
        waiting = [(s, homework) for homework in sets for s in _waiting(course, homework, log)]
        copies = (_restored(course, student, homework) for student, homework in waiting)
        with closing(run_all((copy, _job(course, copy)) for copy in copies)) as runs:
            for number, (copy, outputs) in enumerate(runs, start=1):
                with _uninterrupted():
                    is_graded = _record(course, copy, outputs, log)
                yield Progress(copy.student, copy.homework.name, is_graded, number, len(waiting))


def _waiting(course: CourseFolder, homework: HomeworkSet, log: logging.Logger) -> list[str]:
    """Make the set known to nbgrader. Gives the students whose copies need grading."""
    name = homework.name
    copies = sorted(course.folder.glob(f"submitted/*/{name}/{name}.ipynb"))
    if not copies and not any(name in file.sets for file in course.hand_ins):
        return []
    with _uninterrupted(), open_gradebook(course) as gradebook:
        source = _install(course, homework)
        if not register_set(course, name, log):
            raise ValueError(f"nbgrader refuses {source}. See {course.folder / LOG}.")
        students = [copy.parts[-3] for copy in copies]
        return [student for student in students if not _is_graded(course, gradebook, student, name)]


def _install(course: CourseFolder, homework: HomeworkSet) -> Path:
    folder = course.folder / "source" / homework.name
    for file in [homework.path.name, *homework.data_files(homework.notebook.cells)]:
        original, installed = homework.path.parent / file, folder / file
        content = original.read_bytes()
        if not write_new(installed, content) and installed.read_bytes() != content:
            raise ValueError(
                f"{original} differs from {installed}. Delete that to use the new one."
            )
    return folder / homework.path.name


def _is_graded(course: CourseFolder, gradebook: Gradebook, student: str, name: str) -> bool:
    result, page = (
        read_result(course, student, name),
        course.path("feedback", student, name, ".html"),
    )
    if result is None or not page.exists():
        return False
    return (
        result.inputs == _inputs(course, gradebook, student, name)
        and result.page == digest(page.read_bytes())  # nbgrader's own page may have replaced it.
        and not any(map(importlib.util.find_spec, result.missing))
    )


def _inputs(course: CourseFolder, gradebook: Gradebook, student: str, name: str) -> str:
    """A digest of all that the mark and the feedback depend on. File times play no part."""
    folders = [course.folder / "source" / name, course.folder / "submitted" / student / name]
    files = [course.folder / CONFIG_FILE, *(path for one in folders for path in _files_in(one))]
    contents = [(path.name, digest(path.read_bytes())) for path in files]
    by_hand = entered_by_hand(gradebook, student, name)
    return digest(repr([__version__, course.rule(name), contents, by_hand]).encode())


def _files_in(folder: Path) -> list[Path]:
    paths = sorted(folder.rglob("*"))
    return [path for path in paths if path.is_file() and ".ipynb_checkpoints" not in path.parts]


def _restored(course: CourseFolder, student: str, homework: HomeworkSet) -> _Copy:
    content = course.path("submitted", student, homework.name).read_bytes()
    cells = read_cells(content)
    notebook, repairs = restore(cells, homework) if cells else (nbformat.v4.new_notebook(), [])
    return _Copy(student, homework, content, notebook, repairs)


def _job(course: CourseFolder, copy: _Copy) -> Job:
    """The copy's code with the set's own recipes and tests, and the only files that it gets."""
    name, originals = copy.homework.name, copy.homework.notebook.cells
    locked = {role(cell)["grade_id"]: cell for cell in originals if is_locked(cell)}
    code = [cell for cell in copy.notebook.cells if cell.cell_type == "code"]
    as_run = [locked.get(role(cell).get("grade_id", ""), cell) for cell in code]
    cells = [
        Cell(cell.id, run.source, limit, is_students=not is_locked(cell))
        for cell, run, limit in zip(code, as_run, time_limits(course, as_run), strict=True)
    ]
    files: dict[str, bytes] = {}
    submitted = course.path("submitted", copy.student, name).parent
    for folder in (submitted, course.folder / "source" / name):
        beside = [path for path in _files_in(folder) if path.suffix != ".ipynb"]
        files |= {str(path.relative_to(folder)): path.read_bytes() for path in beside}
    return Job(
        cells, files, Marking(folder_name(copy.student), course.rule(name), points_of(originals))
    )


def _record(course: CourseFolder, copy: _Copy, outputs: Outputs, log: logging.Logger) -> bool:
    """Replace the copy's last result by that of this run. Returns whether it has a mark."""
    student, name = copy.student, copy.homework.name
    notes = _forget(course, student, name, digest(copy.content))
    if fault := _why_not_run(copy, outputs):
        log.error("%s %s", course.path("submitted", student, name), fault)
        return False
    restored = course.path(RESTORED, student, name)
    try:
        submitted = course.path("submitted", student, name)
        shutil.copytree(submitted.parent, restored.parent, dirs_exist_ok=True)
        restored.chmod(0o644)  # nbgrader's own collecting leaves files read-only.
        write_whole(restored, nbformat.writes(copy.notebook).encode(errors="replace"))
        if not record_run(course, student, name, outputs, log):
            return False
    finally:
        rmtree(str(course.folder / RESTORED))
    graded = read_cells(course.path("autograded", student, name).read_bytes())
    if opening_error(graded):
        return False
    with open_gradebook(course) as gradebook:
        notebook = submitted_notebook(gradebook, student, name)
        assert notebook is not None
        questions = list(_answered(copy.homework.questions, graded, notebook, course.rule(name)))
        penalty = notebook.late_submission_penalty or 0
        by_hand = ", ".join(entered_by_hand(gradebook, student, name) or [])
        inputs = _inputs(course, gradebook, student, name)
    notes += _notes(copy, graded, questions)
    missing = missing_packages(graded)
    result = Result(digest(copy.content), inputs, missing, notes, course.rule(name), by_hand)
    result = replace(result, questions=questions)
    page = write_feedback(course, student, copy.homework, result, penalty)
    write_result(course, student, name, replace(result, page=digest(page.read_bytes())))
    return True


def _why_not_run(copy: _Copy, outputs: Outputs) -> str:
    if not copy.notebook.cells:
        return "is damaged, or is not a notebook."
    for cell in copy.notebook.cells:
        if cell.cell_type == "code" and cell.id not in outputs:
            return f"ended its process, or could not be interrupted, in this cell:\n{cell.source}"
    return ""


def _answered(
    questions: Sequence[SetQuestion],
    graded: list[NotebookNode],
    notebook: SubmittedNotebook,
    rule: str,
) -> Iterator[Answered]:
    """Each question's marks from the gradebook, with the verdicts from the graded cells."""
    grades = {grade.name: grade for grade in notebook.grades}
    comments = {comment.name: comment.manual_comment for comment in notebook.comments}
    positions = {role(cell).get("grade_id"): place for place, cell in enumerate(graded)}
    for question in questions:
        grade, position = grades[question.id], positions.get(question.id)
        cells = [] if position is None else graded[: position + 1]
        tests = [place for place, cell in enumerate(cells[:-1]) if role(cell).get("grade")]
        own = cells[max(tests, default=-1) + 1 :]
        parts = parts_in(own[-1].get("outputs", [])) if own else []
        shared = question.points * sum(part.is_earned for part in parts) / max(len(parts), 1)
        by_hand = grade.manual_score is not None or grade.extra_credit
        # nbgrader gives an automatic mark only to a written answer that still has its placeholder.
        is_answer = grade.auto_score is None and own and role(own[-1]).get("solution")
        yield Answered(
            id=question.id,
            points=question.points,
            # A written answer whose cell was deleted is blank.
            automatic=0 if position is None else grade.auto_score,
            by_hand=grade.score if by_hand else None,
            parts=parts,
            is_shared=rule == BY_PARTS and abs(shared - (grade.auto_score or 0)) < _ROUNDING,
            errors=own_errors(own),
            written=own[-1].source if is_answer else "",
            comment=" ".join(filter(None, map(comments.get, question.answer_ids))),
        )


def _notes(copy: _Copy, graded: list[NotebookNode], questions: list[Answered]) -> list[str]:
    homework = copy.homework
    notes = []
    written = {question.id for question in homework.questions if question.is_written}
    changed = [q for q in questions if q.by_hand is not None and q.id not in written]
    if entries := ", ".join(f"{question.id}: {question.by_hand}" for question in changed):
        notes.append(f"includes what was entered by hand ({entries})")
    notes += troubles(graded, copy.repairs)
    notes += copied_from_key(read_cells(copy.content), homework)
    notes += forbidden_calls(copy.notebook.cells, homework.questions)
    parts = [part for question in questions if question.is_shared for part in question.parts]
    if any(part.follows and not part.is_earned for part in parts):
        notes.append("a part earns nothing, because it follows from an answer that looks made up")
    return notes + [f"the set is faulty: {fault}" for fault in faulty_tests(homework)]


def _forget(course: CourseFolder, student: str, name: str, copy: str) -> list[str]:
    """Remove all of the last grading, but for what was entered by hand for this very copy."""
    result = read_result(course, student, name)
    for step in ("feedback", "autograded"):
        if (folder := course.path(step, student, name).parent).exists():
            rmtree(str(folder))
    with open_gradebook(course) as gradebook, suppress(MissingEntry):
        by_hand = ", ".join(entered_by_hand(gradebook, student, name) or [])
        if by_hand and (result is None or result.copy == copy):
            return []
        gradebook.remove_submission(name, student)
        if by_hand:
            return [f"what was entered by hand for an earlier version is dropped ({by_hand})"]
    return []


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl+C until the block is done, so that nothing is left half recorded."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    arrived = []
    before = signal.signal(signal.SIGINT, lambda *_: arrived.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if arrived:
        signal.raise_signal(signal.SIGINT)

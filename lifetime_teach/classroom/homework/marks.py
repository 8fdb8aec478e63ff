"""The table of marks: the scores in nbgrader's gradebook, and all that there is to say of them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from nbgrader.api import Gradebook, MissingEntry

from ..files import digest
from .cells import read_cells
from .course_folder import CourseFolder
from .gradebook import open_gradebook
from .grading import LOG
from .notes import opening_error, troubles
from .results import Result, in_figures, read_result
from .students import folder_name

_FILES_NAMED = 5  # in one student's notes on one set
_FAILED = f"not graded, see {LOG}"
_NOT_REACHED = "not graded yet: grade this set again"


@dataclass
class Row:
    """A student's marks by set. A copy that is missing or not graded has no mark, rather than 0."""

    student: str  # as the class list spells it; empty on a row about a file that is nobody's
    folder: str = ""
    marks: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    results: dict[str, Result] = field(default_factory=dict)  # of the sets that have a mark


def marks(course: CourseFolder, was_stopped: bool = False) -> tuple[dict[str, float], list[Row]]:
    """Each set's full marks, and the rows. `was_stopped` says that Ctrl+C ended the grading."""
    folders = {path.name for path in course.folder.glob("submitted/*") if path.is_dir()}
    folders |= course.students.keys() - set(map(folder_name, folders))
    rows = [Row(course.students.get(folder_name(f), f), f) for f in sorted(folders)]
    with open_gradebook(course) as gradebook:
        full = dict(sorted((s.name, s.max_score) for s in gradebook.assignments))
        for row in rows:
            for name in full:
                _add_set(course, gradebook, row, name)
            if was_stopped:  # Nothing need be wrong with a copy that was not reached.
                row.notes = [note.replace(_FAILED, _NOT_REACHED) for note in row.notes]
            if course.students and folder_name(row.folder) not in course.students:
                row.notes.append("not on the class list")
    strays = [file for file in course.hand_ins if not file.students and not file.label.is_receipt]
    return full, rows + [Row("", notes=[f"not filed: {f.path} {f.problem}"]) for f in strays]


def _add_set(course: CourseFolder, gradebook: Gradebook, row: Row, name: str) -> None:
    result = read_result(course, row.folder, name)
    mark, notes = _mark(course, gradebook, row.folder, name, result)
    if mark is not None:
        row.marks[name] = round(mark, 2)
        row.results |= {name: result} if result else {}
    elif given := course.given.get(name, {}).get(row.folder):
        notes.append(f"the mark was {in_figures(given.mark)} before")
    notes += _on_hand_ins(course, row.folder, name)
    row.notes += [f"{name}: {note}" for note in dict.fromkeys(notes)]


def _mark(
    course: CourseFolder, gradebook: Gradebook, student: str, name: str, result: Result | None
) -> tuple[float | None, list[str]]:
    submitted, graded = (course.path(step, student, name) for step in ("submitted", "autograded"))
    if not submitted.exists():
        if any(submitted.parent.glob("*")):
            return None, [f"the notebook must be called {submitted.name}"]
        return None, [
            "no notebook to grade" if course.handed_in(student, name) else "not handed in"
        ]
    if not graded.exists():
        return None, [_FAILED]
    if result is None:
        cells = read_cells(graded.read_bytes())
        if error := opening_error(cells):
            return None, [f"not graded, the opening cells fail: {error}"]
        notes = [*troubles(cells, []), "not checked against the copy: grade this set again"]
    elif result.copy != digest(submitted.read_bytes()):
        return None, ["not graded since the copy changed: grade this set again"]
    else:
        notes = list(result.notes)
    try:
        submission = gradebook.find_submission(name, student)
    except MissingEntry:
        return None, ["not in the gradebook: grade this set again"]
    grades = [grade for notebook in submission.notebooks for grade in notebook.grades]
    unmarked = [g.name for g in grades if g.auto_score is None and g.manual_score is None]
    if result and result.questions:  # nbgrader would wait for a written answer that was deleted.
        unmarked = [q.id for q in result.questions if q.id in unmarked and q.automatic is None]
    if unmarked:
        notes.append(f"needs grading by hand: {', '.join(unmarked)}")
    if penalty := submission.late_submission_penalty:
        notes.append(f"late, which cost {penalty:g}")
    return max(0, submission.score - penalty), notes


def _on_hand_ins(course: CourseFolder, student: str, name: str) -> Iterator[str]:
    """Which version was graded, whether it was late, and what else came."""
    files, counting = course.handed_in(student, name), course.counting(student, name)
    submitted = course.path("submitted", student, name)
    if counting and submitted.exists():
        yield from counting.notes
        graded = digest(submitted.read_bytes())
        kept = sorted(course.path("versions", student, name).parent.glob("*.ipynb"))
        if others := [p.relative_to(course.folder).as_posix() for p in kept if p.stem != graded]:
            which = counting.path if graded == counting.digest else "the copy as changed by hand"
            kept_as = " and ".join(others)
            yield f"{len(others) + 1} versions: graded {which}, and kept {kept_as}"
    for file in [] if submitted.exists() else course.hand_ins:
        if not file.problem and file.made_for == student and name in file.sets:
            yield f"this student's copy came as {file.path}, and is filed under {file.students[0]}"
    unfiled = [f for f in files if f.problem and not (f.label.is_receipt and submitted.exists())]
    for file in unfiled[:_FILES_NAMED]:
        problem = "is a receipt or typed text" if file.label.is_receipt else file.problem
        yield f"not filed: {file.path} {problem}"
        yield from [] if counting else file.notes
    if len(unfiled) > _FILES_NAMED:
        yield f"{len(unfiled) - _FILES_NAMED} more files were not filed"
    keys = {file.label.key for file in ([counting] if counting else files)}
    yield from _on_moodle(course, keys)


def _on_moodle(course: CourseFolder, keys: set[str]) -> list[str]:
    """Moodle tells of a late hand-in or a draft in its worksheet, and not in the file's name."""
    statuses = (
        row.get(sheet.layout.status, "")
        for sheet in course.lists
        for row in sheet.rows.values()
        if sheet.platform == "moodle" and sheet.layout.key_of(row) in keys
    )
    # In any language a delay has a number, and a draft has brackets: "Draft (not submitted)".
    status = next(statuses, "")
    return [f"Moodle says: {status}"] if re.search(r"[\d(]", status) else []

"""The table of marks: the scores in nbgrader's gradebook, and all that there is to say of them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from nbgrader.api import Gradebook, MissingEntry

from .cells import read_cells
from .course import Course, digest
from .grading import LOG, open_gradebook, stored_result
from .notes import opening_error, troubles
from .students import folder_name

_FILES_NAMED = 5  # in one student's notes on one set


@dataclass
class Row:
    """A student's marks by set. A copy that is missing or not graded has no mark, rather than 0."""

    student: str  # as the class list spells it; empty on a row about a file that is nobody's
    folder: str = ""
    marks: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def marks(course: Course) -> tuple[dict[str, float], list[Row]]:
    """Each set's full marks, and the rows."""
    folders = {path.name for path in course.folder.glob("submitted/*") if path.is_dir()}
    folders |= course.students.keys() - set(map(folder_name, folders))
    rows = [Row(course.students.get(folder_name(f), f), f) for f in sorted(folders)]
    with open_gradebook(course) as gradebook:
        full = dict(sorted((s.name, s.max_score) for s in gradebook.assignments))
        for row in rows:
            for name in full:
                mark, notes = _result(course, gradebook, row.folder, name)
                if mark is not None:
                    row.marks[name] = mark
                notes += _on_hand_ins(course, row.folder, name)
                row.notes += [f"{name}: {note}" for note in dict.fromkeys(notes)]
            if course.students and folder_name(row.folder) not in course.students:
                row.notes.append("not on the class list")
    strays = [file for file in course.hand_ins if not file.students and not file.label.is_receipt]
    return full, rows + [Row("", notes=[f"not filed: {f.path} {f.problem}"]) for f in strays]


def _result(
    course: Course, gradebook: Gradebook, student: str, name: str
) -> tuple[float | None, list[str]]:
    submitted, graded = (course.path(step, student, name) for step in ("submitted", "autograded"))
    if not submitted.exists():
        if any(submitted.parent.glob("*")):
            return None, [f"the notebook must be called {submitted.name}"]
        return None, [
            "no notebook to grade" if course.handed_in(student, name) else "not handed in"
        ]
    if not graded.exists():
        return None, [f"not graded, see {LOG}"]
    if not (result := stored_result(course, student, name)):
        cells = read_cells(graded.read_bytes())
        if error := opening_error(cells):
            return None, [f"not graded, the opening cells fail: {error}"]
        notes = [*troubles(cells, []), "not checked against the copy: grade this set again"]
    elif result["copy"] != digest(submitted.read_bytes()):
        return None, ["not graded since the copy changed: grade this set again"]
    else:
        notes = result["notes"]
    try:
        submission = gradebook.find_submission(name, student)
    except MissingEntry:
        return None, ["not in the gradebook: grade this set again"]
    grades = [grade for notebook in submission.notebooks for grade in notebook.grades]
    if unmarked := [g.name for g in grades if g.auto_score is None and g.manual_score is None]:
        notes.append(f"needs grading by hand: {', '.join(unmarked)}")
    if penalty := submission.late_submission_penalty:
        notes.append(f"late, which cost {penalty:g}")
    return max(0, submission.score - penalty), notes


def _on_hand_ins(course: Course, student: str, name: str) -> Iterator[str]:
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
    # Moodle says it in its worksheet, and not in the file's name.
    keys = {file.label.key for file in ([counting] if counting else files)}
    rows = (row for sheet in course.lists for row in sheet.rows.values())
    status = next((row.get("Status", "") for row in rows if row.get("Identifier") in keys), "")
    if status.startswith("Draft") or " late" in status:
        yield f"Moodle says: {status}"

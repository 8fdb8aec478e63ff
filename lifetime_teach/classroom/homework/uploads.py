"""The files in upload/, which take copies, marks and feedback back to a learning platform."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from .class_list import ClassList, bare
from .course import Course, write_table, write_whole
from .platforms import KEY_COLUMN, Label, label_of
from .students import folder_name

# What follows an assignment's title in the heading of its column.
_AFTER_TITLE = {"canvas": r" \(\d+\)$", "blackboard": r" ?(\[.*\])? ?\|\s*\d+$"}
_WHO = {
    "canvas": ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"],
    "blackboard": ["Last Name", "First Name", "Username", "Student ID"],
    "moodle": ["Identifier", "Full name", "Email address"],
}

Cells = dict[str, str]


def pack_copies(course: Course, class_list: ClassList, names: Sequence[str]) -> Iterator[str]:
    """Of the three, only Moodle takes a file for a student who has handed in nothing."""
    if class_list.platform == "moodle":
        files = {}
        for student, row in class_list.rows.items():
            folder = course.folder / "students" / folder_name(student)
            for path in sorted(folder.rglob("*")):
                if path.is_file() and (path.suffix != ".ipynb" or path.stem in names):
                    files[_for_moodle(row, path.name)] = path
        target = course.folder / "upload" / "moodle_copies.zip"
        _write_zip(target, files)
        yield f"For Moodle, the copies are packed in {target}"


def write_uploads(course: Course, name: str, full: float, marks: dict[str, float]) -> Iterator[str]:
    """Write one set's marks and feedback for each platform in use, and say what was written.

    Students with no mark are left out, since an empty cell would erase a mark on the platform.
    """
    counting = {student: course.counting(student, name) for student in marks}
    labels = {student: file.label for student, file in counting.items() if file}
    for platform in _WHO:
        for ending in ("marks.csv", "feedback.zip"):
            (course.folder / "upload" / f"{name}_{platform}_{ending}").unlink(missing_ok=True)
        rows = {s: _row(course, platform, s, labels.get(s, Label())) for s in marks}
        if not (rows := {student: row for student, row in rows.items() if row}):
            continue
        titles = {bare(label.name) for label in labels.values() if label.platform == "blackboard"}
        column, points = _column(course, platform, name, titles, max(rows.values(), key=len))
        who = _WHO[platform]
        table = [[*who, column]]
        if platform == "canvas":
            table.append(["Points Possible", "", "", "", "", f"{points or full:g}"])
        for student, row in rows.items():
            mark = marks[student] * (points / full if points and full else 1)
            table.append([*(row.get(heading, "") for heading in who), f"{round(mark, 2):g}"])
        if platform == "moodle":  # It refuses a worksheet without this column.
            dates = [row.get("Last modified (grade)", "") for row in rows.values()]
            for line, date in zip(table, ["Last modified (grade)", *dates], strict=True):
                line.append(date)
        target = course.folder / "upload" / f"{name}_{platform}_marks.csv"
        write_table(target, table, quoted=platform == "blackboard")
        scale = f"out of {full:g}" if points in (0, full) else f"scaled from {full:g} to {points:g}"
        yield f"For {platform.title()}, {target} has {len(rows)} marks in {column!r}, {scale}."
        if not points:
            yield f"  The list gives no points for this assignment: see that it has {full:g}."
        target = target.with_name(f"{name}_{platform}_feedback.zip")
        if files := dict(_feedback(course, platform, name, rows)):
            _write_zip(target, files)
            yield f"  The feedback is packed in {target}"


def _row(course: Course, platform: str, student: str, label: Label) -> Cells:
    """The student's newest row from this platform, if there is one."""
    id_ = course.students.get(student, "")
    lists = [class_list for class_list in course.lists if id_ in class_list.rows]
    rows = [class_list.rows[id_] for class_list in lists if class_list.platform == platform]
    if platform == label.platform == "moodle":  # Its numbers belong to one assignment.
        rows = [row for row in rows if row["Identifier"] == label.key]
        email = next(filter(None, (one.rows[id_].get("Email address") for one in lists)), "")
        rows.append({"Identifier": label.key, "Full name": label.name, "Email address": email})
    return next((row for row in rows if row[KEY_COLUMN[platform]]), {})


def _column(
    course: Course, platform: str, name: str, titles: set[str], row: Cells
) -> tuple[str, float]:
    """The heading of the set's column, and its full marks, or 0 where they are not known."""
    if platform == "moodle":
        return "Grade", _number(next((row[h] for h in row if bare(h) == "maximumgrade"), ""))
    number = re.match(r"hw(\d+)_", name)
    meant = re.escape(bare(name)) + (rf"|(homework|hw)0?{number[1]}(?!\d)" if number else "")
    columns = {
        h: bare(h[: end.start()]) for h in row if (end := re.search(_AFTER_TITLE[platform], h))
    }
    found = [heading for heading, title in columns.items() if title in titles]
    found = found or [heading for heading, title in columns.items() if re.search(meant, title)]
    if len(found) != 1:
        return name, 0  # The platform then offers a new column.
    if platform == "blackboard":
        return found[0], _number(found[0].partition("[Total Pts:")[2].partition("]")[0])
    points = (one.points[found[0]] for one in course.lists if found[0] in one.points)
    return found[0], _number(next(points, ""))


def _number(text: str) -> float:
    found = re.search(r"\d+([.,]\d\d?\b)?", re.sub(r"[.,](?=\d{3}\b)", "", text))
    return float(found[0].replace(",", ".")) if found else 0


def _feedback(
    course: Course, platform: str, name: str, rows: dict[str, Cells]
) -> Iterator[tuple[str, Path]]:
    for student, row in rows.items():
        page, file = course.path("feedback", student, name, ".html"), course.counting(student, name)
        if platform == "moodle" and page.exists():
            yield _for_moodle(row, f"{name}_feedback.html"), page
        # Canvas gives a returned file the name of the handed-in one, so it must be a notebook too.
        if platform == "canvas" and file and file.label.platform == "canvas":
            handed_in = next(p for p in file.path.split("/") if label_of(p) == file.label)
            if handed_in.lower().endswith(".ipynb"):
                yield handed_in, course.path("autograded", student, name)


def _for_moodle(row: Cells, file_name: str) -> str:
    """Moodle splits this at its underscores, and goes by the number."""
    name = re.sub(r"[\W_]+", " ", row.get("Full name", "")).strip() or "Participant"
    return f"{name}_{row['Identifier'].split()[-1]}_assignsubmission_file_{file_name}"


def _write_zip(target: Path, files: dict[str, Path]) -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, path in files.items():
            archive.write(path, name)
    write_whole(target, packed.getvalue())

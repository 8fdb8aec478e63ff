"""The files in upload/, which take copies, marks and feedback back to a learning platform."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..files import write_whole
from .class_list import ClassList, bare
from .course_folder import CourseFolder
from .platforms import AFTER_TITLE, Cells, Label, Layout, label_of
from .students import folder_name
from .tables import write_table

# What to export from each platform, as the class list.
_LISTS = {
    "canvas": "the file from Grades, Export",
    "moodle": "the assignment's grading worksheet",
    "blackboard": "the file from Work Offline, Download, with a column of marks in it",
}
# Where Moodle's list of participants has these headings, its worksheet has the English ones too.
_ENGLISH_HEADINGS = {"First name", "Full name", "Email address"}
_ENGLISH_WORKSHEET = Layout(
    "moodle",
    key="Identifier",
    who=("Identifier", "Full name", "Email address"),
    names=("Full name",),
    grade="Grade",
    modified="Last modified (grade)",
)


@dataclass(frozen=True)
class _Sheet:
    """The rows that an upload repeats, by student, and what their columns mean."""

    layout: Layout
    rows: dict[str, Cells]


def pack_copies(course: CourseFolder, class_list: ClassList, names: Sequence[str]) -> Iterator[str]:
    """Of the three, only Moodle takes a file for a student who has handed in nothing."""
    if class_list.platform != "moodle":
        return
    files = {}
    for student, row in class_list.rows.items():
        label = Label("moodle", class_list.layout.key_of(row), class_list.name(student))
        for path in sorted((course.folder / "students" / folder_name(student)).rglob("*")):
            if path.is_file() and (path.suffix != ".ipynb" or path.stem in names):
                files[_for_moodle(label, path.name)] = path
    target = course.folder / "upload" / "moodle_copies.zip"
    _write_zip(target, files)
    yield f"For Moodle, the copies are packed in {target}"


def write_uploads(
    course: CourseFolder, name: str, full: float, marks: dict[str, float]
) -> Iterator[str]:
    """Write one set's marks and feedback for each platform in use, and say what was written.

    Students with no mark are left out, since an empty cell would erase a mark on the platform.
    """
    counting = {student: course.counting(student, name) for student in marks}
    labels = {student: file.label if file else Label() for student, file in counting.items()}
    in_use = {class_list.platform for class_list in course.lists}
    in_use = (in_use | {label.platform for label in labels.values()}) - {""}
    for platform in _LISTS:
        marks_file = course.folder / "upload" / f"{name}_{platform}_marks.csv"
        feedback_file = marks_file.with_name(f"{name}_{platform}_feedback.zip")
        marks_file.unlink(missing_ok=True)
        feedback_file.unlink(missing_ok=True)
        if platform not in in_use or not marks:
            continue
        sheet = _moodle_sheet(course, labels) if platform == "moodle" else _sheet(course, platform)
        sheet = _Sheet(sheet.layout, {s: sheet.rows[s] for s in marks if s in sheet.rows})
        if not sheet.rows:
            yield (
                f"No upload file of marks was written for {name} on {platform.title()}. "
                f"Give --class-list with {_LISTS[platform]}, and grade again."
            )
        elif platform == "moodle" and not sheet.layout.grade:
            yield (
                f"No upload file of marks was written for {name} on Moodle: its worksheet has no "
                "maximum grade. Let the assignment be graded in points, and not on a scale."
            )
        else:
            column, points = _column(course, sheet, name, list(labels.values()))
            yield from _write_marks(marks_file, sheet, column, points, full, marks)
        if files := dict(_feedback(course, name, sheet, labels, platform)):
            _write_zip(feedback_file, files)
            yield f"  The feedback is packed in {feedback_file}"
    if marks and not in_use:
        yield (
            f"No upload file was written for {name}: the class list was not recognised as "
            "Canvas's, Moodle's or Blackboard's."
        )


def _write_marks(
    path: Path, sheet: _Sheet, column: str, points: float, full: float, marks: dict[str, float]
) -> Iterator[str]:
    """Write the marks, scaled from `full` to the platform's `points` if those are known."""
    platform = sheet.layout.platform
    factor = points / full if points and full else 1
    scaled = {student: marks[student] * factor for student in sheet.rows}
    write_table(
        path, _table(sheet, column, points or full, scaled), quoted=platform == "blackboard"
    )
    scale = f"out of {full:g}" if factor == 1 else f"scaled from {full:g} to {points:g}"
    count = f"{len(scaled)} marks" if len(scaled) > 1 else "1 mark"
    yield f"For {platform.title()}, {path} has {count} in {column!r}, {scale}."
    if not points:
        yield f"  The list gives no points for this assignment: see that it has {full:g}."
    if left_out := sorted(marks.keys() - scaled.keys()):
        yield f"  It leaves out those who are not on that platform's list: {', '.join(left_out)}."


def _sheet(course: CourseFolder, platform: str) -> _Sheet:
    """Each student's newest row from this platform, under the headings of the newest list."""
    lists = [class_list for class_list in course.lists if class_list.platform == platform]
    layout = lists[0].layout if lists else Layout()
    rows: dict[str, Cells] = {}
    for class_list in reversed(lists):
        for student, row in class_list.rows.items():
            if row.get(layout.key):
                rows[folder_name(student)] = row
    return _Sheet(layout, rows)


def _moodle_sheet(course: CourseFolder, labels: dict[str, Label]) -> _Sheet:
    """Moodle's numbers belong to one assignment, so a handed-in file's own number comes first."""
    newest = _sheet(course, "moodle")
    cells = [row for class_list in course.lists for row in class_list.rows.values()]
    is_english = any(_ENGLISH_HEADINGS & row.keys() for row in cells)
    if not (newest.rows or is_english):
        return newest
    layout = newest.layout if newest.rows else _ENGLISH_WORKSHEET
    by_key = {layout.key_of(row): row for row in reversed(cells) if layout.key in row}
    participant = next((row[layout.key] for row in newest.rows.values()), "Participant ")
    rows = dict(newest.rows)
    for student, label in labels.items():
        if label.platform != "moodle":
            continue
        listed = [one.rows.get(course.students.get(student, ""), {}) for one in course.lists]
        known = {h: row[h] for row in reversed(listed) for h in layout.who if row.get(h)}
        known |= dict.fromkeys(layout.names, label.name)
        known[layout.key] = participant.rstrip("0123456789") + label.key.split()[-1]
        rows[student] = by_key.get(label.key, known)
    return _Sheet(layout, rows)


def _column(
    course: CourseFolder, sheet: _Sheet, name: str, labels: list[Label]
) -> tuple[str, float]:
    """The heading of the set's column, and its full marks, or 0 where they are not known."""
    platform, row = sheet.layout.platform, max(sheet.rows.values(), key=len)
    if platform == "moodle":
        return sheet.layout.grade, _decimal(row.get(sheet.layout.maximum, ""))
    titles = {
        h: bare(h[: end.start()]) for h in row if (end := re.search(AFTER_TITLE[platform], h))
    }
    in_file_names = {bare(label.name) for label in labels if label.platform == "blackboard"}
    number = re.match(r"hw(\d+)_", name)
    meant = re.escape(bare(name)) + (rf"|(homework|hw)0?{number[1]}(?!\d)" if number else "")
    found = [heading for heading, title in titles.items() if title in in_file_names]
    found = found or [heading for heading, title in titles.items() if re.search(meant, title)]
    if len(found) != 1:
        return name, 0  # The platform then offers a new column.
    column = found[0]
    if platform == "blackboard":  # "Week 4 [Total Pts: 1,000 Score] |92", in any language
        points = re.search(r"\[[^\[\d]*(\d[\d.,]*)[^\[]*$", column)
        return column, _decimal(re.sub(r"[.,](?=\d{3}\b)", "", points[1])) if points else 0
    stated = (one.points[column] for one in course.lists if column in one.points)
    return column, _decimal(next(stated, ""))


def _decimal(text: str) -> float:
    """Moodle never groups thousands, and Canvas always has decimals: the last mark is the point."""
    *whole, last = re.split("[.,]", re.sub(r"[^\d.,]", "", text))
    return float(f"0{''.join(whole)}.{last}" if whole else f"0{last}")


def _table(sheet: _Sheet, column: str, points: float, marks: dict[str, float]) -> list[list[str]]:
    layout = sheet.layout
    # Moodle refuses a worksheet that lacks the time of the last change.
    last = [layout.modified] if layout.platform == "moodle" and layout.modified else []
    table = [[*layout.who, column, *last]]
    if layout.platform == "canvas":
        table.append(["Points Possible", *[""] * (len(layout.who) - 1), f"{points:g}"])
    # Canvas reads either decimal mark. The others get the one that they wrote.
    cells = (cell for row in sheet.rows.values() for cell in row.values())
    has_commas = layout.platform != "canvas" and any(re.fullmatch(r"\d+,\d+", c) for c in cells)
    for student, row in sheet.rows.items():
        mark = f"{round(marks[student], 2):g}".replace(".", "," if has_commas else ".")
        who = [row.get(heading, "") for heading in layout.who]
        table.append([*who, mark, *(row.get(heading, "") for heading in last)])
    return table


def _feedback(
    course: CourseFolder, name: str, sheet: _Sheet, labels: dict[str, Label], platform: str
) -> Iterator[tuple[str, Path]]:
    """Each feedback file, under the name by which the platform gives it to the right student."""
    for student, label in labels.items():
        page = course.path("feedback", student, name, ".html")
        if platform == "moodle" and label.platform != "moodle" and student in sheet.rows:
            label = Label("moodle", sheet.layout.key_of(sheet.rows[student]))
        if platform == label.platform == "moodle" and page.exists():
            yield _for_moodle(label, f"{name}_feedback.html"), page
        # Canvas gives a returned file the name of the handed-in one, so it must be a notebook too.
        notebook, file = page.with_suffix(".ipynb"), course.counting(student, name)
        if platform == label.platform == "canvas" and file and notebook.exists():
            handed_in = next((part for part in file.path.split("/") if label_of(part) == label), "")
            if handed_in.lower().endswith(".ipynb"):
                yield handed_in, notebook


def _for_moodle(label: Label, file_name: str) -> str:
    """Moodle splits this at its underscores, and goes by the number."""
    name = re.sub(r"[\W_]+", " ", label.name).strip() or "Participant"
    return f"{name}_{label.key.split()[-1]}_assignsubmission_file_{file_name}"


def _write_zip(target: Path, files: dict[str, Path]) -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, path in files.items():
            archive.write(path, name)
    write_whole(target, packed.getvalue())

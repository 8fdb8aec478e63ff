"""No mark changes in silence: each is compared with the one that was given before."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from .course_folder import CourseFolder, Given
from .marks import Row
from .results import in_figures
from .tables import read_table, write_table

FILE = "changed_marks.csv"

_HEADINGS = ["time", "student", "set", "before", "after", "why"]


@dataclass(frozen=True)
class Change:
    student: str
    name: str
    before: float
    after: float
    why: str

    def __str__(self) -> str:
        marks = f"from {in_figures(self.before)} to {in_figures(self.after)}"
        return f"{self.student}, {self.name}: {marks}, because {self.why}"


def record_marks(course: CourseFolder, rows: Sequence[Row]) -> list[Change]:
    """Remember these marks as given. Those that differ from the last are also added to the log."""
    changes = []
    for row in rows:
        for name, now in _given(row):
            before = course.given.get(name, {}).get(row.folder)
            if before and before.mark != now.mark:
                changes.append(Change(row.student, name, before.mark, now.mark, _why(before, now)))
    if changes:  # First, so that no change is forgotten if the log cannot be written.
        _add_to_log(course, changes)
    for row in rows:
        for name, now in _given(row):
            course.given.setdefault(name, {})[row.folder] = now
    course.save()
    return changes


def _given(row: Row) -> Iterator[tuple[str, Given]]:
    for name, mark in row.marks.items():
        if result := row.results.get(name):
            yield name, Given(mark, result.copy, result.rule, result.by_hand)
        else:
            yield name, Given(mark)


def _why(before: Given, now: Given) -> str:
    if not now.copy:
        return "nbgrader's own command graded it"
    reasons = {
        "the copy changed": before.copy not in ("", now.copy),
        "the marking rule changed": before.rule != now.rule,
        "a mark was entered by hand": before.by_hand != now.by_hand and bool(now.by_hand),
    }
    found = [reason for reason, holds in reasons.items() if holds]
    return " and ".join(found) or "it was run again, or changed in nbgrader"


def _add_to_log(course: CourseFolder, changes: list[Change]) -> None:
    path, time = course.folder / FILE, f"{datetime.now():%Y-%m-%d %H:%M}"
    rows = [cells for _, cells in read_table(path)[0]] if path.exists() else [_HEADINGS]
    for one in changes:
        marks = [in_figures(one.before), in_figures(one.after)]
        rows.append([time, one.student, one.name, *marks, one.why])
    write_table(path, rows)

"""A course's folder: its students, what they handed in, and writing to it without loss."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ...reading.saving import as_safe_text
from .class_list import ClassList
from .platforms import Label
from .students import folder_name

_STORE = ".lifetime-homework.json"
_STORE_VERSION = 1


@dataclass
class HandIn:
    """A file that came in an inbox, and what became of it."""

    inbox: str
    path: str  # within the inbox, through any zip files
    digest: str
    label: Label
    students: list[str]  # whose it is; if it was not filed, whose it may be
    made_for: str  # the ID inside it
    sets: list[str] = field(default_factory=list)
    problem: str = ""  # why it was not filed
    notes: list[str] = field(default_factory=list)
    counts: bool = False  # whether it is the version to be graded


class Course:
    """What is remembered about the course in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        path = folder / _STORE
        try:
            stored = json.loads(path.read_bytes()) if path.exists() else {"version": 1}
            is_newer = stored["version"] > _STORE_VERSION
            if not is_newer:
                self._load(stored)
        except (ValueError, KeyError, TypeError):
            cure = "Delete it, and give the class list again."
            raise ValueError(f"{path} is damaged. {cure}") from None
        if is_newer:
            raise ValueError(f"{folder} was made by a newer lifetime-teach. Upgrade to go on.")

    def _load(self, stored: dict[str, Any]) -> None:
        # Each folder name, with the ID as the class list spelt it.
        self.students = {folder_name(student): student for student in stored.get("students", [])}
        self.lists = [ClassList(**entry) for entry in stored.get("lists", [])]  # the newest first
        self.hand_ins = [
            HandIn(**entry | {"label": Label(**entry["label"])})
            for entry in stored.get("hand_ins", [])
        ]

    def enrol(self, class_list: ClassList) -> None:
        """Add students to the course. Those already in it stay."""
        # One spelling of an ID stands in all the lists.
        rows = class_list.rows.items()
        class_list.rows = {
            self.students.setdefault(folder_name(id_), id_): row for id_, row in rows
        }
        self.lists = [class_list, *(other for other in self.lists if other != class_list)]
        self.save()

    def save(self) -> None:
        stored = {
            "version": _STORE_VERSION,
            "students": list(self.students.values()),
            "lists": [asdict(class_list) for class_list in self.lists],
            "hand_ins": [asdict(hand_in) for hand_in in self.hand_ins],
        }
        write_whole(self.folder / _STORE, json.dumps(stored, indent=1).encode())

    def path(self, step: str, student: str, name: str, suffix: str = ".ipynb") -> Path:
        """A student's copy of a set at one of nbgrader's steps, such as "submitted"."""
        return self.folder / step / student / name / f"{name}{suffix}"

    def handed_in(self, student: str, name: str) -> list[HandIn]:
        """The files that are, or may be, this student's for this set."""
        return [file for file in self.hand_ins if student in file.students and name in file.sets]

    def counting(self, student: str, name: str) -> HandIn | None:
        return next((file for file in self.handed_in(student, name) if file.counts), None)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def write_new(path: Path, content: bytes) -> bool:
    """Write the file unless there is one. Returns whether it was written."""
    if path.exists() or path.is_symlink():
        return False
    write_whole(path, content)
    return True


def write_table(path: Path, rows: Iterable[Sequence[str]], *, quoted: bool = False) -> None:
    """Write a CSV file that Excel reads as UTF-8, and in which it finds no formula."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL)
    writer.writerows(map(_as_text, row) for row in rows)
    write_whole(path, text.getvalue().encode("utf-8-sig", errors="replace"))


def _as_text(cell: str) -> str:
    if re.fullmatch(r"-[\d.]+(e[-+]\d+)?(, -?[\d.]+(e[-+]\d+)?)*", cell):  # an answer's numbers
        return cell
    # Where Excel separates by semicolons, each of those starts a cell too.
    return ";".join(map(as_safe_text, cell.split(";")))


def write_whole(path: Path, content: bytes) -> None:
    # A half-written file would pass for a student's work, and never be replaced.
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    try:
        partial.replace(path)
    except PermissionError:  # Windows locks a file that is open in Excel.
        partial.unlink()
        raise ValueError(f"{path} cannot be replaced. Close it, and run this again.") from None

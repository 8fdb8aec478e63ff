"""A course's folder: its list of students, and writing to it without overwriting."""

import csv
import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from .students import folder_name

_ROSTER = ".lifetime-homework.json"
_ROSTER_VERSION = 1


def roster(course: Path) -> dict[str, str]:
    """The enrolled students: each folder name, with the ID as the class list spelt it."""
    path = course / _ROSTER
    if not path.exists():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] <= _ROSTER_VERSION:
            return {folder_name(student): student for student in stored["students"]}
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is damaged. Delete it, and give the class list again.") from None
    raise ValueError(f"{course} was made by a newer lifetime-teach. Upgrade to go on with it.")


def enrol(course: Path, students: Iterable[str]) -> None:
    """Add students to the course. Those already in it stay."""
    everyone = roster(course) | {folder_name(student): student for student in students}
    stored = {"version": _ROSTER_VERSION, "students": list(everyone.values())}
    _write_whole(course / _ROSTER, json.dumps(stored, indent=1).encode())


def write_new(path: Path, content: bytes) -> bool:
    """Write the file unless there is one. Returns whether it was written."""
    if path.exists() or path.is_symlink():
        return False
    _write_whole(path, content)
    return True


def write_table(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Write a CSV file, with the mark that makes Excel read it as UTF-8."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)


def _write_whole(path: Path, content: bytes) -> None:
    # A half-written file would pass for a student's work, and never be replaced.
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)

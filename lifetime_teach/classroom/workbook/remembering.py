"""How a working folder remembers its course, also on a computer that lacks the course file."""

import os
import shutil
from dataclasses import replace
from pathlib import Path
from typing import Any

from . import shipped
from .course import Course, HomeworkEntry, Lesson
from .course_file import read_course, ready_courses

Record = dict[str, Any]

ORIGINALS = ".course"  # in a working folder: untouched copies of the lecturer's files


def remember(course: Course, folder: Path, linked: bool) -> Record:
    """Store the lecturer's files in the folder, and give the record for its manifest."""
    for name, path in course.originals.items():
        stored = folder / ORIGINALS / name
        if path not in (stored, folder / name):
            stored.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, stored)
    return {
        "source": _source(course, folder, linked),
        "title": course.title,
        "lessons": [
            {"name": lesson.name, "own": lesson.is_own, "skipped": list(lesson.skipped)}
            for lesson in course.lessons
        ],
        # A private set holds its solutions, so it never goes to a student's folder.
        "homework": [entry.name for entry in course.homework if not entry.is_own],
        "optional": course.optional,
        "solutions": course.solutions,
        "assumed": list(course.assumed),
        "skip_practice": list(course.skip_practice),
        "files": sorted(course.own_files),
    }


def recall(record: Record, folder: Path) -> Course:
    """The course as it was when it was last copied to the folder."""

    def original(name: str) -> Path:
        # There is no stored copy if the lecturer wrote the file in this very folder.
        stored = folder / ORIGINALS / name
        return stored if stored.is_file() else folder / name

    ours = shipped.shipped_folder()
    lessons = [
        Lesson(original(one["name"]) if one["own"] else ours / one["name"], tuple(one["skipped"]))
        for one in record["lessons"]
    ]
    sets = [HomeworkEntry(ours / "homework" / f"{name}.ipynb") for name in record["homework"]]
    return Course(
        title=record["title"],
        lessons=tuple(lesson for lesson in lessons if lesson.path.is_file()),
        homework=tuple(sets),
        optional=record["optional"],
        solutions=record["solutions"],
        assumed=tuple(record["assumed"]),
        skip_practice=tuple(record["skip_practice"]),
        own_files={name: original(name) for name in record["files"] if original(name).is_file()},
    )


def latest(record: Record, folder: Path) -> tuple[Course, str]:
    """The course as its file now has it. Failing that, the remembered course, and any error."""
    source = record["source"]
    if source is None:
        return recall(record, folder), ""
    path = ready_courses().get(source) or Path(os.path.normpath(folder / source))
    trouble = ""
    if path.is_file():
        try:
            return read_course(path), ""
        except ValueError as error:
            trouble = str(error)
    return replace(recall(record, folder), source=path), trouble


def same_course(first: Record | None, second: Record | None) -> bool:
    """Whether two records say the same, wherever their files are. None is the whole workbook."""
    if first is None or second is None:
        return first is second
    return {**first, "source": None} == {**second, "source": None}


def _source(course: Course, folder: Path, linked: bool) -> str | None:
    """The name of a course that we ship, or the path from the folder to the course file."""
    if course.source in ready_courses().values():
        return course.source.stem if course.source else None
    if course.source is None or not linked:
        return None
    try:
        return "./" + Path(os.path.relpath(course.source, folder)).as_posix()
    except ValueError:  # On Windows there is no path from one drive to another.
        return str(course.source)

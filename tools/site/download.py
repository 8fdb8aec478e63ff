"""The course as one zip file, in which `python3 start.py` opens it in Jupyter."""

import io
import tempfile
import zipfile
from pathlib import Path

from lifetime_teach.classroom.workbook.course import Course
from lifetime_teach.classroom.workbook.folder import FOLDER_NAME, copy_workbook
from lifetime_teach.classroom.workbook.shipped import homework_sets, visible_files

from . import ROOT

NAME = "lifetime-course"
_FILES = ("start.py", "pyproject.toml", "README.md", "LICENSE")
_FOLDERS = ("lifetime_teach", "notebooks", "docs")
_READABLE_FILE = 0o100644 << 16  # a file's mode, as a zip file stores it


def archive(course: Course) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as packed:
        for name, data in sorted((_program(course) | _working_folder(course)).items()):
            entry = zipfile.ZipInfo(f"{NAME}/{name}")  # Its fixed date makes builds repeatable.
            entry.external_attr = _READABLE_FILE
            packed.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _program(course: Course) -> dict[str, bytes]:
    """What start.py installs. Homework sets that the course does not offer are left out."""
    paths = {ROOT / name for name in _FILES}
    paths |= {path for name in _FOLDERS for path in visible_files(ROOT / name)}
    paths -= set(homework_sets()) - {entry.path for entry in course.homework}
    return {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}


def _working_folder(course: Course) -> dict[str, bytes]:
    """The folder that start.py opens. It makes that of the whole workbook by itself."""
    if course.is_whole:
        return {}
    with tempfile.TemporaryDirectory() as scratch:
        copy_workbook(Path(scratch, FOLDER_NAME), course=course, linked=False)
        paths = [path for path in Path(scratch).rglob("*") if path.is_file()]
        return {path.relative_to(scratch).as_posix(): path.read_bytes() for path in paths}

"""Driving nbgrader over a course's folder, one copy at a time, so that none can stop the rest."""

import importlib.util
import json
import logging
import shutil
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any
from unittest import mock

import nbformat
from alembic.script import ScriptDirectory
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.dbutil import ALEMBIC_DIR
from nbgrader.utils import rmtree
from traitlets.config import Config, PyFileConfigLoader

from ...version import __version__
from ..workbook.kernel import own_kernel
from .cells import read_cells
from .course import Course, digest, write_new, write_whole
from .notes import copied_from_key, missing_packages, opening_error, troubles
from .proofing import faulty_tests
from .restoring import restore
from .sets import HomeworkSet

LOG = "grading.log"
_RESTORED = ".restored"  # nbgrader reads each copy from here, so that submitted/ stays as it came
_CONFIG_FILE = "nbgrader_config.py"
_CONFIG = b"""c = get_config()  # noqa: F821

c.Execute.timeout = 30  # seconds that one cell may run
"""
# nbgrader's page runs a table's columns together, and cuts off long lines.
_STYLE = b"""<style>
td, th {padding: 0.2em 0.8em !important} pre {white-space: pre-wrap} .anchor-link {display: none}
</style>"""

# A loop that fills the memory then meets a MemoryError. The system's own cure hits any process.
_LIMIT_MEMORY = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
"""
_KERNEL_OPTIONS = [f"--IPKernelApp.code_to_run={_LIMIT_MEMORY}", "--log-level=ERROR"]


def grade(course: Course, sets: Sequence[HomeworkSet]) -> Iterator[tuple[str, str, bool]]:
    """Grade what is new or changed in submitted/. Yields student, set and whether it worked."""
    write_new(course.folder / _CONFIG_FILE, _CONFIG)
    open_gradebook(course).close()  # makes one, if there is none
    log = logging.Logger("nbgrader", logging.INFO)
    handler = logging.FileHandler(course.folder / LOG, encoding="utf-8")
    with own_kernel(), closing(handler):
        log.addHandler(handler)
        for homework in sets:
            name = homework.name
            copies = sorted(course.folder.glob(f"submitted/*/{name}/{name}.ipynb"))
            if not copies and not any(name in file.sets for file in course.hand_ins):
                continue
            source = _install(course, homework)
            if not _convert(GenerateAssignment, course, name, "*", log):
                raise ValueError(f"nbgrader refuses {source}. See {course.folder / LOG}.")
            for student in (copy.parts[-3] for copy in copies):
                if not _is_graded(course, student, name):
                    yield student, name, _grade_one(course, student, homework, log)


def stored_result(course: Course, student: str, name: str) -> dict[str, Any]:
    """What a copy was last graded from, and the notes on it. nbgrader's own commands delete it."""
    path = course.path("autograded", student, name, ".json")
    return json.loads(path.read_bytes()) if path.exists() else {}


def open_gradebook(course: Course) -> Gradebook:
    directory = CourseDirectory(config=_settings(course))
    # For a new gradebook nbgrader runs the program `alembic`, which need not be on the PATH.
    version = ScriptDirectory(ALEMBIC_DIR).get_current_head
    with mock.patch("nbgrader.api.get_alembic_version", version):
        return Gradebook(directory.db_url, directory.course_id)


def _install(course: Course, homework: HomeworkSet) -> Path:
    folder = course.folder / "source" / homework.name
    for file in [homework.path.name, *homework.data_files(homework.notebook.cells)]:
        original, installed = homework.path.parent / file, folder / file
        content = original.read_bytes()
        if not write_new(installed, content) and installed.read_bytes() != content:
            cure = "Delete that to use the new one."
            raise ValueError(f"{original} differs from {installed}. {cure}")
    return folder / homework.path.name


def _is_graded(course: Course, student: str, name: str) -> bool:
    result = stored_result(course, student, name)
    return (
        result.get("inputs") == _inputs(course, student, name)
        and course.path("feedback", student, name, ".html").exists()
        and not any(map(importlib.util.find_spec, result["missing"]))
    )


def _inputs(course: Course, student: str, name: str) -> str:
    """A digest of all that the mark and the feedback depend on. File times play no part."""
    files = [course.folder / _CONFIG_FILE]
    for folder in (Path("source", name), Path("submitted", student, name)):
        files += sorted((course.folder / folder).rglob("*"))
    files = [path for path in files if path.is_file() and ".ipynb_checkpoints" not in path.parts]
    contents = [(path.name, digest(path.read_bytes())) for path in files]
    with open_gradebook(course) as gradebook:
        return digest(repr([__version__, contents, _by_hand(gradebook, student, name)]).encode())


def _by_hand(gradebook: Gradebook, student: str, name: str) -> list[str] | None:
    """The marks and comments that someone has entered in nbgrader. None if it lacks the copy."""
    try:
        notebook = gradebook.find_submission_notebook(name, name, student)
    except MissingEntry:
        return None
    entries = [(grade.name, grade.manual_score) for grade in notebook.grades]
    entries += [(f"{grade.name} extra", grade.extra_credit) for grade in notebook.grades]
    entries += [(comment.name, comment.manual_comment) for comment in notebook.comments]
    return sorted(f"{cell}: {entry}" for cell, entry in entries if entry is not None)


def _grade_one(course: Course, student: str, homework: HomeworkSet, log: logging.Logger) -> bool:
    name = homework.name
    submitted = course.path("submitted", student, name)
    content = submitted.read_bytes()
    notes = _forget(course, student, name, digest(content))
    if not (cells := read_cells(content)):
        log.error("%s is damaged, or is not a notebook.", submitted)
        return False
    notebook, repairs = restore(cells, homework)
    restored = course.path(_RESTORED, student, name)
    try:
        shutil.copytree(submitted.parent, restored.parent, dirs_exist_ok=True)
        restored.chmod(0o644)  # nbgrader's own collecting leaves files read-only.
        write_whole(restored, nbformat.writes(notebook).encode(errors="replace"))
        if not _convert(Autograde, course, name, student, log):
            return False
    finally:
        rmtree(str(course.folder / _RESTORED))
    graded = read_cells(course.path("autograded", student, name).read_bytes())
    if opening_error(graded) or not _convert(GenerateFeedback, course, name, student, log):
        return False
    page = course.path("feedback", student, name, ".html")
    write_whole(page, page.read_bytes().replace(b"</head>", _STYLE + b"</head>", 1))
    notes += troubles(graded, repairs) + copied_from_key(cells, homework)
    result = {
        "copy": digest(content),
        "inputs": _inputs(course, student, name),
        "missing": missing_packages(graded),
        "notes": notes + [f"the set is faulty: {fault}" for fault in faulty_tests(homework)],
    }
    write_whole(course.path("autograded", student, name, ".json"), json.dumps(result).encode())
    return True


def _forget(course: Course, student: str, name: str, copy: str) -> list[str]:
    """Remove all of the last grading, but for what was entered by hand for this very copy."""
    is_same_copy = stored_result(course, student, name).get("copy", copy) == copy
    for step in ("feedback", "autograded"):
        if (folder := course.path(step, student, name).parent).exists():
            rmtree(str(folder))
    with open_gradebook(course) as gradebook, _quietly(), suppress(MissingEntry):
        by_hand = ", ".join(_by_hand(gradebook, student, name) or [])
        if by_hand and is_same_copy:
            return [f"includes what was entered by hand ({by_hand})"]
        gradebook.remove_submission(name, student)
        if by_hand:
            return [f"what was entered by hand for an earlier version is dropped ({by_hand})"]
    return []


def _convert(step: Any, course: Course, name: str, student: str, log: logging.Logger) -> bool:
    config = _settings(course)
    config.CourseDirectory.update(
        assignment_id=name, student_id=student, submitted_directory=_RESTORED
    )
    config.Execute.setdefault("extra_arguments", []).extend(_KERNEL_OPTIONS)
    config.Execute.setdefault("kernel_name", "python3")  # not the kernel of the set's author
    converter = step(coursedir=CourseDirectory(config=config), config=config, log=log, force=True)
    try:
        with _quietly():
            converter.start()
    except NbGraderException:
        return False
    return True


def _quietly() -> warnings.catch_warnings:
    """nbgrader's own use of SQLAlchemy 2 warns on every copy, to no effect."""
    return warnings.catch_warnings(action="ignore")


def _settings(course: Course) -> Config:
    """The course's nbgrader_config.py, as nbgrader's own commands would read it."""
    config = PyFileConfigLoader(_CONFIG_FILE, path=str(course.folder)).load_config()
    config.CourseDirectory.root = str(course.folder.resolve())
    return config

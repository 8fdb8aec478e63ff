"""Driving nbgrader over a course's folder, one copy at a time, so that none can stop the rest."""

import logging
import secrets
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.utils import rmtree
from traitlets.config import Config, PyFileConfigLoader

from ..kernel import own_kernel
from .copies import role
from .course import write_new
from .sets import HomeworkSet

LOG = "grading.log"

_CONFIG = b"""c = get_config()  # noqa: F821

c.Execute.timeout = 30  # seconds that one cell may run
"""

# A loop that fills the memory then meets a MemoryError. The system's own cure hits any process.
_LIMIT_MEMORY = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
"""
_KERNEL_OPTIONS = [f"--IPKernelApp.code_to_run={_LIMIT_MEMORY}", "--log-level=ERROR"]


def grade(course: Path, sets: Sequence[HomeworkSet]) -> Iterator[tuple[str, str, bool]]:
    """Grade what is new or changed in submitted/. Yields student, set and whether it worked."""
    course = course.resolve()
    write_new(course / "nbgrader_config.py", _CONFIG)
    log = logging.Logger("nbgrader", logging.INFO)
    with own_kernel(), closing(logging.FileHandler(course / LOG, encoding="utf-8")) as handler:
        log.addHandler(handler)
        for homework in sets:
            copies = sorted(course.glob(f"submitted/*/{homework.name}/{homework.name}.ipynb"))
            if not copies:
                continue
            source = _install(course, homework)
            if not _convert(GenerateAssignment, course, homework.name, "*", log):
                raise ValueError(f"nbgrader refuses {source}. The reason is in {course / LOG}.")
            for copy in copies:
                student = copy.parts[-3]
                if not _is_graded(course, student, homework.name, [copy, source]):
                    yield student, homework.name, _grade_one(course, student, homework.name, log)


def _install(course: Path, homework: HomeworkSet) -> Path:
    source = course / "source" / homework.name / homework.path.name
    content = homework.path.read_bytes()
    if not write_new(source, content) and source.read_bytes() != content:
        raise ValueError(f"{homework.path} differs from {source}. Delete that to use the new one.")
    return source


def _is_graded(course: Path, student: str, name: str, inputs: list[Path]) -> bool:
    feedback = course / "feedback" / student / name / f"{name}.html"  # It is written last.
    return feedback.exists() and all(p.stat().st_mtime <= feedback.stat().st_mtime for p in inputs)


def _grade_one(course: Path, student: str, name: str, log: logging.Logger) -> bool:
    if (earlier := course / "feedback" / student / name).exists():
        rmtree(str(earlier))
    return (
        _convert(Autograde, course, name, student, log)
        and not opening_error(course / "autograded" / student / name / f"{name}.ipynb")
        and _convert(GenerateFeedback, course, name, student, log)
    )


def opening_error(graded: Path) -> str:
    """The first error in a read-only cell that is no test. It may well be this machine's fault."""
    for cell in nbformat.read(graded, as_version=4).cells:
        if role(cell).get("locked") and not role(cell).get("grade"):
            for output in cell.get("outputs", []):
                if output.output_type == "error":
                    return f"{output.ename} {output.evalue}".strip()
    return ""


def _convert(step: Any, course: Path, name: str, student: str, log: logging.Logger) -> bool:
    config = settings(course)
    config.CourseDirectory.update(assignment_id=name, student_id=student)
    config.Execute.setdefault("extra_arguments", []).extend(_KERNEL_OPTIONS)
    # A test that is skipped raises no error, and so would earn full marks.
    config.Execute.skip_cells_with_tag = secrets.token_hex()
    converter = step(coursedir=CourseDirectory(config=config), config=config, log=log, force=True)
    try:
        with warnings.catch_warnings():
            # nbgrader's own use of SQLAlchemy 2 warns on every copy, to no effect.
            warnings.filterwarnings("ignore", "Object of type .* not in session")
            converter.start()
    except NbGraderException:
        return False
    return True


def settings(course: Path) -> Config:
    """The course's nbgrader_config.py, as nbgrader's own commands would read it."""
    config = PyFileConfigLoader("nbgrader_config.py", path=str(course)).load_config()
    config.CourseDirectory.root = str(course.resolve())
    return config

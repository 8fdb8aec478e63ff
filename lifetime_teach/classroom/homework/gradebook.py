"""nbgrader's side of a course: its settings, its gradebook, and its steps."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from nbformat import NotebookNode, from_dict
from nbgrader.api import Gradebook, MissingEntry, SubmittedNotebook
from nbgrader.converters import Autograde, GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.dbutil import ALEMBIC_DIR
from nbgrader.preprocessors import Execute
from traitlets.config import Config, PyFileConfigLoader

from ..files import write_new
from .course_folder import CourseFolder
from .runners import Outputs

CONFIG_FILE = "nbgrader_config.py"
RESTORED = ".restored"  # nbgrader reads each copy from here, so that submitted/ stays as it came

_CONFIG = b"""c = get_config()  # noqa: F821

c.Execute.timeout = 30  # seconds that one cell may run
"""


@contextmanager
def open_gradebook(course: CourseFolder) -> Iterator[Gradebook]:
    """The course's gradebook. If there is none, one is made."""
    directory = CourseDirectory(config=settings(course))
    _stamp_if_new(directory.db_url)
    with _quietly(), Gradebook(directory.db_url, directory.course_id) as gradebook:
        yield gradebook


def submitted_notebook(gradebook: Gradebook, student: str, name: str) -> SubmittedNotebook | None:
    try:
        return gradebook.find_submission_notebook(name, name, student)
    except MissingEntry:
        return None


def entered_by_hand(gradebook: Gradebook, student: str, name: str) -> list[str] | None:
    """The marks and comments that a person has entered. None if the gradebook lacks the copy."""
    if (notebook := submitted_notebook(gradebook, student, name)) is None:
        return None
    entries = [(grade.name, grade.manual_score) for grade in notebook.grades]
    entries += [(f"{grade.name} extra", grade.extra_credit) for grade in notebook.grades]
    entries += [(comment.name, comment.manual_comment) for comment in notebook.comments]
    return sorted(f"{cell}: {entry}" for cell, entry in entries if entry is not None)


def settings(course: CourseFolder) -> Config:
    """The course's nbgrader_config.py, as nbgrader's own commands would read it."""
    write_new(course.folder / CONFIG_FILE, _CONFIG)
    config = PyFileConfigLoader(CONFIG_FILE, path=str(course.folder)).load_config()
    config.CourseDirectory.root = str(course.folder.resolve())
    return config


def time_limits(course: CourseFolder, cells: list[NotebookNode]) -> list[float | None]:
    """The seconds that each cell may run, or None for no limit."""
    execute = Execute(config=settings(course))
    limits = [execute.timeout_func(c) if execute.timeout_func else execute.timeout for c in cells]
    return [limit if limit and limit > 0 else None for limit in limits]


def register_set(course: CourseFolder, name: str, log: logging.Logger) -> bool:
    """nbgrader's `generate_assignment`. Returns whether it worked."""
    return _succeeds(_converter(GenerateAssignment, course, name, "*", log))


def record_run(
    course: CourseFolder, student: str, name: str, outputs: Outputs, log: logging.Logger
) -> bool:
    """nbgrader's `autograde`, for a copy that has been run already. Returns whether it worked."""

    def put_outputs(notebook: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        for cell in notebook.cells:
            if cell.id in outputs:
                cell.outputs = [from_dict(output) for output in outputs[cell.id]]
        return notebook, resources

    autograde = _converter(Autograde, course, name, student, log)
    autograde.autograde_preprocessors = [
        put_outputs if isinstance(step, type) and issubclass(step, Execute) else step
        for step in autograde.autograde_preprocessors
    ]
    return _succeeds(autograde)


def _converter(
    step: Any, course: CourseFolder, name: str, student: str, log: logging.Logger
) -> Any:
    config = settings(course)
    config.CourseDirectory.update(
        assignment_id=name, student_id=student, submitted_directory=RESTORED
    )
    return step(coursedir=CourseDirectory(config=config), config=config, log=log, force=True)


def _succeeds(converter: Any) -> bool:
    try:
        with _quietly():
            converter.start()
    except NbGraderException:
        return False
    return True


def _stamp_if_new(address: str) -> None:
    """Write the schema's version into an empty database.

    nbgrader would get that by running the program `alembic`, which need not be on the PATH.
    """
    engine = sqlalchemy.create_engine(address)
    with engine.begin() as connection:
        if not sqlalchemy.inspect(connection).get_table_names():
            MigrationContext.configure(connection).stamp(ScriptDirectory(ALEMBIC_DIR), "head")
    engine.dispose()


def _quietly() -> warnings.catch_warnings:
    """nbgrader's own use of SQLAlchemy 2 warns on every copy, to no effect."""
    return warnings.catch_warnings(action="ignore")

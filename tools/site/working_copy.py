"""The course as a student gets it, in a temporary folder from which the pages are made."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from lifetime_teach.classroom.workbook.course import Course
from lifetime_teach.classroom.workbook.folder import copy_workbook
from lifetime_teach.classroom.workbook.kernel import own_kernel

from .explorers.cells import scratch_copy

_LONGEST_CELL = 600  # seconds


def write(course: Course, folder: Path) -> None:
    """Copy the course, and run each notebook of the lecturer's that has cells not yet run."""
    copy_workbook(folder, course=course, linked=False)
    for lesson in course.lessons:
        if lesson.is_own:
            _store_outputs(folder / lesson.name)


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def _store_outputs(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    if not all(cell.get("execution_count") or cell.get("outputs") for cell in code):
        print(f"Running {path.name} to get its outputs.", file=sys.stderr)
        try:
            _run(notebook, path.parent)
        except (CellTimeoutError, DeadKernelError):
            warn(f"{path.name} did not run to its end. Run it in Jupyter, and save its outputs.")
        path.write_text(nbformat.writes(notebook), encoding="utf-8")
    for cell in code:
        for output in cell.get("outputs", []):
            if output.output_type == "error":
                start = cell.source.strip().splitlines()[0]
                warn(
                    f"In {path.name}, the cell that starts with `{start}` raises {output.ename}: "
                    f"{output.evalue}. The page shows this error."
                )


def _run(notebook: nbformat.NotebookNode, folder: Path) -> None:
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=_LONGEST_CELL,
        allow_errors=True,
        coalesce_streams=True,
        store_widget_state=False,
        extra_arguments=["--InlineBackend.figure_formats=retina", "--log-level=ERROR"],
    )
    with own_kernel(), scratch_copy(folder) as scratch:
        client.execute(cwd=str(scratch))

"""A student's working folder and a lecturer's course folder, packed into one small archive."""

import contextlib
import tarfile
import tempfile
from pathlib import Path

import nbformat

from lifetime_teach.cli import main

STUDENTS = ["012345", "kari@example.org"]


def record(archive: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        _working_folder()
        _course_folder()
        with tarfile.open(archive, "w:xz") as packed:
            for name in ("workbook", "course", "inbox"):
                packed.add(name)


def unpack(archive: Path, folder: Path) -> None:
    with tarfile.open(archive) as packed:
        packed.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4 on
        packed.extractall(folder)


def _run(*words: str) -> None:
    if main(words):
        raise RuntimeError(f"lifetime-teach {' '.join(words)} failed.")


def _working_folder() -> None:
    """As after "Clear Outputs of All Cells": the pictures are nine tenths of the size."""
    _run("copy", "workbook")
    for path in Path("workbook").glob("*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.update(outputs=[], execution_count=None)
        nbformat.write(notebook, path)


def _course_folder() -> None:
    """The second student's first set is graded. The first student's four sets wait in inbox/."""
    Path("class.csv").write_text("\n".join(["ID", *STUDENTS]), encoding="utf-8")
    _run("homework", "course", "--class-list", "class.csv")
    _run("homework", "course", "--key")
    for copy in Path("course/students", STUDENTS[0]).glob("*.ipynb"):
        _hand_in(copy, Path("inbox"))
    _hand_in(min(Path("course/students", STUDENTS[1]).glob("*.ipynb")), Path("earlier"))
    _run("homework", "course", "--grade", "earlier")
    Path("course/grading.log").unlink()  # It names this machine's folders.
    for page in Path("course/feedback").rglob("*.html"):
        page.write_text("Feedback")  # The real page is mostly nbgrader's style sheets.


def _hand_in(copy: Path, inbox: Path) -> None:
    """The student's own copy, with the key's answers typed into it."""
    student = copy.parent.name
    key = nbformat.read(Path("course/key", student, copy.name), as_version=4)
    answers = {cell.id: cell.source for cell in key.cells}
    notebook = nbformat.read(copy, as_version=4)
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = answers[cell.id]
    (inbox / student).mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, inbox / student / copy.name)

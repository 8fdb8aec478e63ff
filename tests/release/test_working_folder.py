"""A released working folder opens with all that the student put in it, and gets what is new."""

import nbformat
import pytest

from lifetime_teach.classroom.workbook.folder import MANIFEST, default_folder
from lifetime_teach.classroom.workbook.shipped import lessons
from lifetime_teach.cli import main

EDITED = "02_exponential_likelihood.ipynb"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def sources(path):
    return [cell.source for cell in nbformat.read(path, as_version=4).cells]


@pytest.fixture
def folder(stored):
    """With an answer in one lesson, a changed data file, and a file of the student's own."""
    folder = stored / "workbook"
    notebook = nbformat.read(folder / EDITED, as_version=4)
    answer = next(cell for cell in notebook.cells if "answer" in cell.metadata.get("tags", []))
    answer.source = answer.source.replace("...", "2200")
    nbformat.write(notebook, folder / EDITED)
    with (folder / "data" / "simulated_pumps.csv").open("a") as data:
        data.write("a row of mine\n")
    (folder / "notes.txt").write_text("mine")
    return folder


def test_it_is_recognised_and_no_file_in_it_changes(folder, capsys):
    before = contents(folder)
    assert default_folder(folder / "data") == folder
    assert main(["copy", str(folder)]) == 0
    after = contents(folder)
    assert before.items() <= after.items()
    assert {lesson.name for lesson in lessons()} | {"homework.ipynb"} <= set(after)
    said = capsys.readouterr().out
    assert "different from ours" not in said, "The record of what was handed out was not read."
    assert len(said.splitlines()) <= 5


def test_an_update_gives_todays_lessons_and_keeps_the_students_work(folder):
    before = contents(folder)
    assert main(["copy", str(folder), "--update"]) == 0
    after = contents(folder)
    for name in ("notes.txt", "data/simulated_pumps.csv", EDITED):
        assert before[name] in after.values(), name
    assert {name for name in after if "_mine" in name} <= {EDITED.replace(".", "_mine.")}
    for lesson in lessons():
        if lesson.name != EDITED:
            assert sources(folder / lesson.name) == sources(lesson)

"""Homework that went out with a release has the same data, and keeps its marks and its rule."""

import csv
import re
import sqlite3
from contextlib import closing

import nbformat
import pytest

from lifetime_teach.cli import main
from tools.release.folders import STUDENTS

SETS = [
    "hw1_exponential",
    "hw2_log_location_scale",
    "hw3_thresholds_truncation",
    "hw4_comparing_groups",
]
WAITING, GRADED = STUDENTS
FULL_MARKS = 20
PATIENT = "c.Execute.timeout = 600\n"  # A busy machine must not cost marks.


def homework(*words):
    assert main(["homework", *map(str, words)]) == 0


def code_cells(path):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]


def marks(course):
    with (course / "marks.csv").open(encoding="utf-8-sig") as file:
        heading, *rows = csv.reader(file)
    columns = {i: name for i, text in enumerate(heading) for name in SETS if text.startswith(name)}
    return {row[0]: {name: float(row[i]) for i, name in columns.items() if row[i]} for row in rows}


@pytest.mark.parametrize("name", SETS)
def test_a_solved_copy_runs_and_is_ready_to_hand_in(name, stored, run_cell, capsys):
    for cell in code_cells(stored / "inbox" / WAITING / f"{name}.ipynb"):
        run_cell(cell.source)
        if cell.metadata.get("nbgrader", {}).get("grade"):
            assert "Ready to hand in" in capsys.readouterr().out, cell.source


def test_a_student_gets_the_same_data_again(stored):
    def data(folder, name):
        cells = code_cells(folder / f"{name}.ipynb")
        return next(cell.source for cell in cells if "student" in cell.metadata.get("tags", []))

    homework(stored / "again", "--student", WAITING, *(f"--set={name}" for name in SETS))
    for name in SETS:
        assert data(stored / "again", name) == data(stored / "course/students" / WAITING, name)


@pytest.mark.slow
def test_the_course_folder_grades_on_and_keeps_its_marks(stored):
    course = stored / "course"
    (course / "nbgrader_config.py").write_text(PATIENT)
    handed_out = {path: path.read_bytes() for path in course.glob("students/*/*.ipynb")}
    homework(course, "--student", "late", "--set", "1")
    homework(course, "--grade", stored / "inbox")
    assert not (course / "changed_marks.csv").exists()
    assert marks(course) == {
        WAITING: dict.fromkeys(SETS, FULL_MARKS),
        GRADED: {SETS[0]: FULL_MARKS},
        "late": {},
    }
    assert {path: path.read_bytes() for path in handed_out} == handed_out


@pytest.mark.slow
def test_a_private_set_written_for_the_release_goes_out_and_is_graded(stored):
    """The release's own first set, under another name, uses all that a private set can import."""
    released = stored / "course" / "source" / SETS[0] / f"{SETS[0]}.ipynb"
    private, course = stored / "private.ipynb", stored / "new course"
    private.write_bytes(released.read_bytes().replace(SETS[0].encode(), b"private"))
    (stored / "class.csv").write_text(f"ID\n{WAITING}\n")
    homework(course, "--class-list", stored / "class.csv", "--set", private)
    homework(course, "--key", "--set", private)
    (course / "nbgrader_config.py").write_text(PATIENT)
    (course / "key").rename(stored / "solved")
    (stored / "solved" / "answers.csv").unlink()
    homework(course, "--grade", stored / "solved", "--set", private)
    with (course / "marks.csv").open(encoding="utf-8-sig") as file:
        _, (student, mark, *_) = csv.reader(file)
    assert (student, float(mark)) == (WAITING, FULL_MARKS)


def edit_answers(path, edits):
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        for old, new in edits.items():
            cell.source = cell.source.replace(old, new)
    nbformat.write(notebook, path)


@pytest.mark.slow
def test_the_course_keeps_its_rule_until_asked_and_then_says_whose_marks_change(stored, capsys):
    """Set 1 is the release's own, in source/. Set 2 was handed out, but is new to the gradebook."""
    course, inbox = stored / "course", stored / "inbox" / WAITING
    (course / "nbgrader_config.py").write_text(PATIENT)
    edit_answers(inbox / f"{SETS[0]}.ipynb", {"theta_hat = s / r": "theta_hat = s / pumps.units"})
    edit_answers(inbox / f"{SETS[1]}.ipynb", {'report = "c"': "report = ..."})
    for name in SETS[2:]:
        (inbox / f"{name}.ipynb").unlink()
    homework(course, "--grade", inbox.parent)
    said = capsys.readouterr().out
    assert marks(course)[WAITING] == {SETS[0]: 18, SETS[1]: 17}  # as release 0.2.0 gives
    assert "--marking parts" in said
    assert "changed" not in said

    homework(course, "--marking", "parts", "--set", "2")
    assert marks(course)[WAITING] == {SETS[0]: 18, SETS[1]: 19}
    homework(course, "--grade", "--marking", "parts")
    assert marks(course) == {WAITING: {SETS[0]: 19, SETS[1]: 19}, GRADED: {SETS[0]: FULL_MARKS}}
    assert re.findall(r"(?m)^  (.*), because (.*)", capsys.readouterr().out) == [
        (f"{WAITING}, {SETS[1]}: from 17 to 19", "the marking rule changed"),
        (f"{WAITING}, {SETS[0]}: from 18 to 19", "the marking rule changed"),
    ]


@pytest.mark.slow
def test_a_mark_of_the_release_that_grading_again_changes_is_reported(stored, capsys):
    course = stored / "course"
    (course / "nbgrader_config.py").write_text(PATIENT)
    with closing(sqlite3.connect(course / "gradebook.db")) as gradebook, gradebook:
        # As if the questions of 2 marks had run out of time.
        gradebook.execute("UPDATE grade SET auto_score = 0 WHERE auto_score = 2")
    homework(course, "--grade")
    assert (
        f"{GRADED}, {SETS[0]}: from 12 to 20, because it was run again" in capsys.readouterr().out
    )

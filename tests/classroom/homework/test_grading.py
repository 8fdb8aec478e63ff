"""Simulated classes, graded by the real nbgrader in real kernels."""

import csv
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from lifetime_teach.classroom.homework.sets import find_sets
from lifetime_teach.classroom.workbook.kernel import own_kernel

Gradebook = pytest.importorskip("nbgrader.api", reason="nbgrader is not installed").Gradebook

pytestmark = pytest.mark.slow

KEY = "8 of the 8 answers are word for word those of the public key"
BLANK = "no code was added: was the copy saved?"
HW1 = "hw1_exponential"
CLASS = ["007", "Åse/1", "mistaken", "untidy", "borrower", "renamer", "copier", "broken", "absent"]
# Only an endless cell is cut short, however slow the machine.
CONFIG = "c.Execute.timeout_func = lambda cell: 2 if 'while True' in cell.source else 300\n"


def start_course(homework, folder, students, *options):
    course = folder / "course"
    (folder / "class.csv").write_text("\n".join(students), encoding="utf-8")
    assert homework(course, "--class-list", folder / "class.csv", *options) == 0
    assert homework(course, "--key", *options) == 0
    (course / "nbgrader_config.py").write_text(CONFIG)
    return course


def hand_in(path, student, edit=lambda cell: None):
    """Hands in the notebook, with the solution markers taken out."""
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = re.sub(r".*(BEGIN|END) SOLUTION.*\n?", "", cell.source)
        edit(cell)
    target = path.parents[3] / "inbox" / student / path.name
    target.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, target)
    return target


def replacing(old, new):
    return lambda cell: cell.update(source=cell.source.replace(old, new))


def read_marks(course):
    with (course / "marks.csv").open(encoding="utf-8-sig") as file:
        return {student: rest for student, *rest in list(csv.reader(file))[1:]}


def feedback(course, student):
    page = course / "feedback" / student / HW1 / f"{HW1}.html"
    return " ".join(page.read_text(encoding="utf-8").split())


@pytest.fixture(scope="module")
def course(homework, tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    course = start_course(homework, folder, CLASS, "--set", "1")
    key = {path.parent.name: path for path in course.glob("key/*/*.ipynb")}
    neighbours = find_sets(course, ["1"])[0].deal("007").questions

    def untidy(cell):
        """Right answers, among warnings, reused names and a change of folder, and no metadata."""
        cell.metadata = {}
        if cell.id == "imports":
            cell.source += "\nfrom numpy import *"
        cell.source = cell.source.replace("np.sqrt", "sqrt")
        if cell.id == "answer_8":
            cell.source += (
                "\nimport os, sys\nos.chdir('..')\nstats = sum = relays = Function = None\n"
                "quiet = valve_loglik\n"
                "def valve_loglik(theta):\n"
                "    print(np.log(0), file=sys.stderr)\n"
                "    return quiet(theta)"
            )

    def copier(cell):
        """Types a neighbour's numbers into their own copy."""
        if cell.id.startswith("answer"):
            questions = neighbours[cell.id.replace("answer", "question")]
            typed = {q.name: q.right for q in questions if not callable(q.right)}
            cell.source = "\n".join(["from numpy import array", f"globals().update({typed})"])

    hand_in(key["007"], "007")
    hand_in(course / "students" / "åse_1" / f"{HW1}.ipynb", "Åse_1")
    hand_in(key["mistaken"], "mistaken", replacing("hat = s / r", "hat = s / pumps.units"))
    hand_in(key["untidy"], "untidy", untidy)
    hand_in(key["007"], "borrower")
    hand_in(key["007"], "renamer", replacing("STUDENT = '007'", "STUDENT = 'renamer'"))
    hand_in(key["copier"], "copier", copier)
    cut_short = hand_in(key["broken"], "broken")
    cut_short.write_bytes(cut_short.read_bytes()[:5000])
    assert homework(course, "--grade", folder / "inbox") == 1
    return course


def test_right_answers_get_full_marks_and_an_empty_copy_none(course):
    marks = read_marks(course)
    assert marks["007"] == ["20", f"{HW1}: {KEY}"]
    assert marks["untidy"][0] == "20"
    assert marks["Åse/1"] == ["0", f"{HW1}: {BLANK}"]


def test_a_known_mistake_loses_just_its_marks_and_is_named(course):
    assert read_marks(course)["mistaken"][0] == "18"
    assert "in place of r, the number of failures" in feedback(course, "mistaken")
    assert "in place of r, the number of failures" not in feedback(course, "007")


def test_anothers_copy_data_or_answers_do_not_pass(course):
    marks = read_marks(course)
    notes = f"{HW1}: not the student's own copy; {HW1}: {KEY}"
    assert marks["borrower"] == marks["renamer"] == ["0", notes]
    assert "was made for 007, but was handed in by borrower" in feedback(course, "borrower")
    assert "holds other data" in feedback(course, "renamer")
    assert marks["copier"] == ["0", ""]


def test_a_broken_or_missing_copy_gets_a_note_and_no_mark(course):
    marks = read_marks(course)
    assert marks["broken"] == ["", f"{HW1}: not graded, see grading.log"]
    assert marks["absent"] == ["", f"{HW1}: not handed in"]


def test_a_second_run_grades_only_what_is_left(homework, course, capsys):
    before = read_marks(course)
    assert homework(course, "--grade") == 1
    said = capsys.readouterr().out
    assert "Graded" not in said
    assert f"Could not grade {HW1} of broken" in said
    assert "not the student's own copy (borrower, renamer)" in said
    assert read_marks(course) == before


def test_the_other_sets_give_full_marks_and_none(homework, tmp_path):
    sets = ["--set", "2", "--set", "3", "--set", "4"]
    course = start_course(homework, tmp_path, ["solved", "empty"], *sets)
    for path in [*course.glob("key/solved/*"), *course.glob("students/empty/*")]:
        hand_in(path, path.parent.name)
    assert homework(course, "--grade", tmp_path / "inbox") == 0
    marks = read_marks(course)
    assert (marks["solved"][:3], marks["empty"][:3]) == (["20", "20", "20"], ["0", "0", "0"])
    assert marks["empty"][3].count(BLANK) == 3


def test_a_private_set_and_copies_that_never_end(homework, private_set, tmp_path):
    students = ["endless", "killed", "nameless", "skipper", "solved"]
    course = start_course(homework, tmp_path, students, "--set", private_set)
    key = {student: course / "key" / student / "lamps.ipynb" for student in students}
    hand_in(key["endless"], "endless", replacing("theta_hat = ", "while True: pass\ntheta_hat = "))
    hand_in(key["killed"], "killed", replacing("theta_hat = ", "import os; os._exit(1)  # "))
    hand_in(
        course / "students" / "skipper" / "lamps.ipynb",
        "skipper",
        lambda cell: cell.metadata.update(tags=["skip-execution"]),
    )
    hand_in(key["nameless"], "nameless", replacing("STUDENT = ", "ME = "))
    hand_in(key["solved"], "solved")
    assert homework(course, "--grade", tmp_path / "inbox", "--set", private_set) == 1
    assert read_marks(course) == {
        "endless": ["0", "lamps: a cell ran out of time"],
        "killed": ["", "lamps: not graded, see grading.log"],
        "nameless": [
            "",
            "lamps: not graded, the opening cells fail: NameError name 'STUDENT' is not defined",
        ],
        "skipper": ["0", f"lamps: {BLANK}"],
        "solved": ["5", ""],
    }


def test_regrading_goes_by_content_and_starts_clean(
    homework, set_with_files, tmp_path, capsys, monkeypatch
):
    monkeypatch.setenv("PATH", str(tmp_path))  # No console script is needed.
    course = start_course(homework, tmp_path, ["ola"], "--set", set_with_files)
    submitted = course / "submitted/ola/lamps/lamps.ipynb"

    def grade(*words):
        capsys.readouterr()
        homework(course, "--grade", *words)
        return "Graded" in capsys.readouterr().out, *read_marks(course)["ola"]

    hand_in(
        course / "key/ola/lamps.ipynb", "ola", replacing("theta_hat = ", "import aid; theta_hat = ")
    )
    _, mark, note = grade(tmp_path / "inbox", "--set", set_with_files)
    assert (mark, "missing package aid" in note) == ("0", True)
    os.utime(submitted)
    assert grade() == (False, mark, note)

    (tmp_path / "aid.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert grade() == (True, "5", "")
    (course / "gradebook.db").unlink()
    assert grade() == (True, "5", "")

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        gradebook.find_grade("question_1", "lamps", "lamps", "ola").manual_score = 4
        gradebook.db.commit()
    assert grade() == (True, "4", "lamps: includes what was entered by hand (question_1: 4.0)")
    (course / "nbgrader_config.py").write_text(CONFIG + "c.Execute.timeout = 60\n")
    assert grade()[:2] == (True, "4")

    blank = hand_in(course / "students/ola/lamps.ipynb", "ola", lambda c: c.update(metadata={}))
    shutil.copy(blank, submitted)
    os.utime(submitted, (0, 0))
    assert grade("--set", "1")[1] == ""  # A run for another set leaves no stale mark standing.
    _, mark, note = grade()
    assert (mark, "for an earlier version is dropped (question_1: 4.0)" in note) == ("0", True)


def test_a_faulty_set_that_is_out_already_is_noted(homework, private_set, tmp_path):
    course = start_course(homework, tmp_path, ["ola"], "--set", private_set)
    private_set.write_text(private_set.read_text().replace("@homework.grade", ""))
    hand_in(course / "key/ola/lamps.ipynb", "ola")
    homework(course, "--grade", tmp_path / "inbox", "--set", private_set)
    assert "the set is faulty: question_1 never runs" in read_marks(course)["ola"][1]


def test_nbgraders_own_commands_need_nothing_of_ours(homework, tmp_path):
    (tmp_path / "source" / HW1).mkdir(parents=True)
    shutil.copy(find_sets(tmp_path, ["1"])[0].path, tmp_path / "source" / HW1)
    homework(tmp_path, "--student", "Ola", "--set", "1", "--key")
    for student in ("Ola", "kari"):
        (tmp_path / "submitted" / student / HW1).mkdir(parents=True)
        shutil.copy(tmp_path / "key" / f"{HW1}.ipynb", tmp_path / "submitted" / student / HW1)
    with own_kernel():
        for words in (["generate_assignment"], ["autograde", "--Execute.timeout=300"]):
            subprocess.run(
                [sys.executable, "-m", "nbgrader", *words, HW1], cwd=tmp_path, check=True
            )
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as gradebook:
        assert [gradebook.find_submission(HW1, name).score for name in ("Ola", "kari")] == [20, 0]

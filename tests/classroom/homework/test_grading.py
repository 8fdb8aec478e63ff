"""Simulated classes, graded from their inboxes into a real nbgrader gradebook."""

import csv
import html
import os
import re
import shutil
import signal
import subprocess
import sys

import nbformat
import psutil
import pytest
from nbformat.v4 import new_markdown_cell

from lifetime_teach.classroom.homework import runners
from lifetime_teach.classroom.homework.sets import find_sets
from lifetime_teach.classroom.workbook.kernel import own_kernel

Gradebook = pytest.importorskip("nbgrader.api", reason="nbgrader is not installed").Gradebook

pytestmark = pytest.mark.slow

KEY = "8 of the 8 answers are word for word those of the public key"
BLANK = "no code was added: was the copy saved?"
HW1 = "hw1_exponential"
CLASS = ["007", "Åse/1", "mistaken", "untidy", "borrower", "renamer", "copier", "broken", "absent"]
CLASS += ["partial", "snoop"]
HTML = "<script>alert(1)</script> $x$ <b>"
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


def answering(**answers):
    return lambda cell: cell.update(source=answers.get(cell.id, cell.source))


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def text_of(page):
    """What a reader sees of a web page."""
    body = page.read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", "", body)).split())


def feedback(course, student, name=HW1):
    return text_of(course / "feedback" / student / name / f"{name}.html")


def run_nbgrader(course, *words):
    with own_kernel():
        subprocess.run([sys.executable, "-m", "nbgrader", *words], cwd=course, check=True)


@pytest.fixture(scope="module")
def course(homework, tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    course = start_course(homework, folder, CLASS, "--set", "1")
    key = {path.parent.name: path for path in course.glob("key/*/*.ipynb")}
    neighbours = find_sets(course, ["1"])[0].variant("007").questions

    def key_answer(student, variable):
        rows = read_rows(course / "key" / "answers.csv")
        return next(
            r["answer"] for r in rows if (r["student"], r["variable"]) == (student, variable)
        )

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

    partial = answering(
        answer_1="fit = lt.fit(pumps, 'exponential')\ntheta_hat, se = fit.mean().value, ...",
        answer_5="%precision 0\nw = 1 +\np_value = nowhere\n"
        f"reject = {key_answer('partial', 'reject')!r}",
        answer_7=f"exact = {HTML!r}",
    )
    snoop = answering(
        answer_1="import glob, os, lifetime_teach\n"
        "print('PRINTED' + 'TEXT')\n"
        "lifetime_teach.fit = None  # The copies after this one must not notice.\n"
        "open('left.txt', 'w').close()\n"
        "theta_hat = len(glob.glob('../../../**/*.*', recursive=True))\n"
        "se = open('../../../key/answers.csv').read()"
    )
    hand_in(key["007"], "007")
    hand_in(course / "students" / "åse_1" / f"{HW1}.ipynb", "Åse_1")
    hand_in(key["mistaken"], "mistaken", replacing("hat = s / r", "hat = s / pumps.units"))
    hand_in(key["untidy"], "untidy", untidy)
    hand_in(key["007"], "borrower")
    hand_in(key["007"], "renamer", replacing("STUDENT = '007'", "STUDENT = 'renamer'"))
    hand_in(key["copier"], "copier", copier)
    hand_in(key["partial"], "partial", partial)
    hand_in(key["snoop"], "snoop", snoop)
    cut_short = hand_in(key["broken"], "broken")
    cut_short.write_bytes(cut_short.read_bytes()[:5000])
    assert homework(course, "--grade", folder / "inbox") == 1
    return course


def test_right_answers_get_full_marks_and_an_empty_copy_none(course):
    marks = read_marks(course)
    assert marks["007"] == ["20", f"{HW1}: {KEY}"]
    assert marks["untidy"][0] == "20"
    assert marks["Åse/1"] == ["0", f"{HW1}: {BLANK}"]


def test_a_known_mistake_costs_once_and_is_named(course):
    assert read_marks(course)["mistaken"][0] == "19"
    assert "follows correctly from your own theta_hat, so it earns" in feedback(course, "mistaken")
    assert "in place of r, the number of failures" in feedback(course, "mistaken")
    assert "in place of r, the number of failures" not in feedback(course, "007")


def test_anothers_copy_data_or_answers_do_not_pass(course):
    marks = read_marks(course)
    notes = f"{HW1}: not the student's own copy; {HW1}: {KEY}"
    assert marks["borrower"] == marks["renamer"] == ["0", notes]
    assert "was made for 007, but was handed in by borrower" in feedback(course, "borrower")
    assert "holds other data" in feedback(course, "renamer")
    copied = [r for r in read_rows(course / "marks_by_part.csv") if r["student"] == "copier"]
    right = {row["part"] for row in copied if row["verdict"] == "right"}
    assert right <= {"reject", "fewer_failures"}


def test_a_blank_or_failing_part_leaves_the_others_their_marks(course):
    mark, notes = read_marks(course)["partial"]
    assert mark == "15"  # lost: se (1), w and p_value (2), exact (2)
    assert "question_1 is to be done without lt.fit" in notes
    page = feedback(course, "partial")
    assert "The code stopped with NameError: name 'nowhere' is not defined" in page
    assert "se ○ No answer: 0 of 1" in page


def test_the_marks_by_part_add_up(course):
    totals = {student: float(mark) for student, (mark, _) in read_marks(course).items() if mark}
    rows = read_rows(course / "marks_by_part.csv")
    for student, total in totals.items():
        assert sum(float(row["mark"]) for row in rows if row["student"] == student) == total


def test_the_feedback_has_the_students_numbers_and_nothing_of_the_tests(course):
    pumps = find_sets(course, ["1"])[0].variant("partial").data["pumps"]
    page = feedback(course, "partial")
    assert f"s = {pumps.time.sum():.0f} hours, and r = {pumps.failures} pumps failed" in page
    assert f"Your answer: {HTML}" in page
    for path in course.glob("feedback/partial/*/*"):  # the page, and Canvas's notebook
        text = path.read_text(encoding="utf-8")
        assert not re.search(r"<script|\$x\$|<b>|src=|href=", text)
        assert not re.search(r"homework\.|Mistake|draw|HIDDEN|Not yet|run that cell", text)


def test_a_copy_sees_only_its_own_files_and_gets_none_of_its_output_back(course):
    page = feedback(course, "snoop")
    assert "theta_hat ✗ Wrong: 0 of 1 Your answer: 1 " in page  # the one file that it made
    assert "FileNotFoundError" in page
    for path in course.glob("feedback/snoop/*/*"):
        assert "PRINTEDTEXT" not in path.read_text(encoding="utf-8")
    assert not list(course.rglob("left.txt"))


def test_the_report_counts_mistakes_and_names_the_copies_to_look_at(course):
    report = text_of(course / "report.html")
    assert "Graded: 9. Not handed in: 1." in report
    mistake = r"1 Question 1, theta_hat It looks as if you used n, [^:]* Lesson 2: The exponential"
    assert re.search(mistake, report)
    assert f"partial: {HTML}, where (" in report
    assert "not the student's own copy borrower, renamer" in report
    assert "<script" not in (course / "report.html").read_text(encoding="utf-8")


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
    sets = ["--set", "2", "--set", "3", "--set", "4", "--set", "5"]
    course = start_course(homework, tmp_path, ["solved", "empty"], *sets)
    for path in [*course.glob("key/solved/*"), *course.glob("students/empty/*")]:
        hand_in(path, path.parent.name)
    assert homework(course, "--grade", tmp_path / "inbox") == 0
    marks = read_marks(course)
    assert (marks["solved"][:4], marks["empty"][:4]) == (["20"] * 4, ["0"] * 4)
    assert marks["empty"][4].count(BLANK) == 4


def test_a_private_set_and_copies_that_never_end(homework, private_set, tmp_path, monkeypatch):
    monkeypatch.setattr(runners, "_GRACE", 0)
    students = ["deaf", "endless", "killed", "nameless", "skipper", "solved"]
    course = start_course(homework, tmp_path, students, "--set", private_set)
    key = {student: course / "key" / student / "lamps.ipynb" for student in students}
    ignoring = "import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"
    hand_in(
        key["deaf"], "deaf", replacing("theta_hat = ", f"{ignoring}while True: time.sleep(1) #")
    )
    hand_in(key["endless"], "endless", replacing("theta_hat = ", "while True: pass  # "))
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
        "deaf": ["", "lamps: not graded, see grading.log"],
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
        course / "key/ola/lamps.ipynb",
        "ola",
        replacing("theta_hat = ", "theta_hat = __import__('aid') and "),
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
    changes = [(r["before"], r["after"], r["why"]) for r in read_rows(course / "changed_marks.csv")]
    assert changes == [
        ("0", "5", "it was run again, or changed in nbgrader"),
        ("5", "4", "a mark was entered by hand"),
        ("4", "0", "the copy changed"),
    ]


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
    run_nbgrader(tmp_path, "generate_assignment", HW1)
    run_nbgrader(tmp_path, "autograde", "--Execute.timeout=300", HW1)
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as gradebook:
        assert [gradebook.find_submission(HW1, name).score for name in ("Ola", "kari")] == [20, 0]


def test_nbgraders_own_commands_give_the_same_marks_in_our_course(homework, course, tmp_path):
    course = shutil.copytree(course, tmp_path / "course")
    before = read_marks(course)
    run_nbgrader(course, "autograde", HW1, "--student", "mistaken", "--force")
    run_nbgrader(course, "generate_feedback", HW1, "--student", "007", "--force")
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        assert gradebook.find_submission(HW1, "mistaken").score == 19
    homework(course, "--grade")
    assert read_marks(course) == before
    assert "@homework.grade" not in feedback(course, "007")  # Ours has replaced nbgrader's page.


def test_where_there_is_no_fork_each_copy_gets_a_new_process(
    homework, private_set, tmp_path, monkeypatch
):
    monkeypatch.setattr(runners, "CAN_FORK", False)
    monkeypatch.setattr(runners, "_cores", lambda: 1)
    course = start_course(homework, tmp_path, ["a", "b"], "--set", private_set)
    hand_in(course / "key/a/lamps.ipynb", "a", replacing("theta_hat = ", "lt.Lifetimes = "))
    hand_in(course / "key/b/lamps.ipynb", "b")
    assert homework(course, "--grade", tmp_path / "inbox", "--set", private_set) == 0
    assert [mark for mark, _ in read_marks(course).values()] == ["0", "5"]


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C is sent as on POSIX")
def test_ctrl_c_keeps_what_is_graded_and_leaves_nothing_running(homework, private_set, tmp_path):
    course = start_course(homework, tmp_path, ["a", "b"], "--set", private_set)
    gate = tmp_path / "gate"
    waiting = f"import os, time\nwhile not os.path.exists({str(gate)!r}): time.sleep(0.1)\n"
    hand_in(course / "key/a/lamps.ipynb", "a")
    hand_in(course / "key/b/lamps.ipynb", "b", replacing("theta_hat = ", f"{waiting}theta_hat = "))
    words = [course, "--grade", tmp_path / "inbox", "--set", private_set]
    with subprocess.Popen(
        [sys.executable, "-m", "lifetime_teach", "homework", *words],
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == "Graded lamps of a (1 of 2)\n"
        started = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        assert process.stdout.readlines()[-1].startswith("Stopped.")
    assert process.returncode == 130
    assert not [one for one in started if one.is_running() and one.status() != "zombie"]
    assert [mark for mark, _ in read_marks(course).values()] == ["5", ""]
    assert "not graded yet" in read_marks(course)["b"][1]
    gate.touch()
    assert homework(*words) == 0
    assert [mark for mark, _ in read_marks(course).values()] == ["5", "5"]


def test_a_test_with_an_assertion_of_its_own_stays_one_part(homework, private_set, tmp_path):
    notebook = nbformat.read(private_set, as_version=4)
    notebook.cells[2].source = notebook.cells[2].source.replace("### END", "r = 1\n### END")
    test = notebook.cells[3]
    test.source = test.source.replace("### END", "assert r == 1\n### END")
    test.source = test.source.replace("return ", 'return Number("r", 1), ')
    nbformat.write(notebook, private_set)
    course = start_course(homework, tmp_path, ["ola"], "--set", private_set)
    hand_in(course / "key/ola/lamps.ipynb", "ola", replacing("r = 1", "r = 2"))
    homework(course, "--grade", tmp_path / "inbox", "--set", private_set)
    assert read_marks(course)["ola"][0] == "0"


def test_written_answers_and_appeals_are_marked_in_a_table(homework, private_set, tmp_path, capsys):
    role = {"grade_id": "why", "grade": True, "solution": True, "points": 3}
    notebook = nbformat.read(private_set, as_version=4)
    notebook.cells += [
        new_markdown_cell("### Question 2: why? (3 marks)\n\nWhy divide by $r$?"),
        new_markdown_cell(
            "Only failures inform.",
            metadata={"nbgrader": role | {"schema_version": 3, "locked": False}},
        ),
    ]
    nbformat.write(notebook, private_set)
    course = start_course(homework, tmp_path, ["007", "7", "mute"], "--set", private_set)
    for student in ("007", "7"):
        hand_in(course / f"key/{student}/lamps.ipynb", student, replacing("Only failures", "=<b>"))
    hand_in(course / "students/mute/lamps.ipynb", "mute")
    homework(course, "--grade", tmp_path / "inbox", "--set", private_set)
    assert "2 of its written answers have no mark" in capsys.readouterr().out
    assert read_marks(course)["007"] == ["5", "lamps: needs grading by hand: why"]
    assert "This total is not final" in feedback(course, "007", "lamps")
    assert "These marks are not complete" in (course / "report.html").read_text(encoding="utf-8")
    assert "YOUR ANSWER HERE" not in feedback(course, "mute", "lamps")
    rows = read_rows(course / "by_hand.csv")
    assert [(row["student"], row["answer"]) for row in rows] == [
        (student, "'=<b> inform.") for student in ("007", "7")
    ]

    def save_and_grade():
        """As a spreadsheet in Germany saves it."""
        with (course / "by_hand.csv").open("w", encoding="cp1252", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), delimiter=";")
            writer.writeheader()
            writer.writerows(rows)
        return homework(course, "--grade")

    rows[0] |= {"student": "7", "mark": "2,5", "comment": "Schön, <b>aber</b> kurz."}
    rows[1] |= {"mark": "4"}
    assert save_and_grade() == 1
    assert "row 3: the mark 4 is not between 0 and 3" in capsys.readouterr().err
    assert read_marks(course)["007"][0] == "5"

    rows[1] |= {"mark": "0"}
    rows.append({"student": "mute", "set": "lamps", "question": "Question 1", "mark": "1"})
    assert save_and_grade() == 0
    assert (
        "007, lamps: from 5 to 7.5, because a mark was entered by hand" in capsys.readouterr().out
    )
    marks = read_marks(course)
    assert (marks["007"], marks["7"], marks["mute"][0]) == (["7.5", ""], ["5", ""], "1")
    page = feedback(course, "007", "lamps")
    assert "(2.5 of 3 marks)" in page
    assert "not final" not in page
    assert "=<b> inform. The marker's comment. Schön, <b>aber</b> kurz." in page
    assert "Only failures inform." in page

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        gradebook.find_grade("why", "lamps", "lamps", "007").manual_score = 3
        gradebook.db.commit()
    homework(course, "--grade")  # The table's 2.5 was not edited, and does not undo that.
    assert read_marks(course)["007"][0] == "8"
    assert [row["mark"] for row in read_rows(course / "by_hand.csv")] == ["1", "3", "0"]


def test_guesses_get_one_note_and_do_not_count_as_following(homework, tmp_path):
    course = start_course(homework, tmp_path, ["ola"], "--set", "1")
    guesses = answering(
        answer_1="theta_hat = 1\nse = 1 / np.sqrt(pumps.failures)", answer_6="p_old = 0"
    )
    hand_in(course / f"students/ola/{HW1}.ipynb", "ola", guesses)
    homework(course, "--grade", tmp_path / "inbox")
    mark, notes = read_marks(course)["ola"]
    assert (mark, notes.count("made up")) == ("0", 1)
    right_follows_wrong_blank = "0 0 1 0"
    assert f"se 0.00 of 1 {right_follows_wrong_blank}" in text_of(course / "report.html")

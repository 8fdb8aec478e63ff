"""`lifetime-teach homework` for one student, a class and the key."""

import contextlib
import csv
import json
import os
import re
import subprocess
import sys

import nbformat
import pytest

from lifetime_teach.cli import main


def run_cells(path):
    variables = {}
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code":
            exec(cell.source, variables)
    return variables


def edit_set(path, old, new):
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = cell.source.replace(old, new)
    nbformat.write(notebook, path)


def test_one_student_gets_every_set_and_loses_no_work(homework, tmp_path, capsys):
    assert homework(tmp_path, "--student", "Ola") == 0
    first, second, *others = sorted(tmp_path.iterdir())
    assert len(others) >= 2
    first.write_text("my work")
    fresh = second.read_bytes()
    second.unlink()
    assert homework(tmp_path, "--student", "Ola") == 0
    assert (first.read_text(), second.read_bytes()) == ("my work", fresh)
    assert "Wrote 1 notebook for Ola" in capsys.readouterr().out


def test_another_students_folder_is_refused(homework, tmp_path, capsys):
    homework(tmp_path, "--student", "ola", "--set", "1")
    assert homework(tmp_path, "--student", "kari") == 1
    said = capsys.readouterr().err
    assert "is the copy of ola, not of kari" in said
    assert "choose Rename" in said
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.slow
def test_a_class_gets_a_folder_each_and_a_latecomer_joins(homework, private_set, tmp_path):
    (tmp_path / "class.csv").write_text("id\n007\n7\n../Åse\n", encoding="utf-8")
    course = tmp_path / "course"
    assert homework(course, "--student", tmp_path / "class.csv", "--set", private_set) == 0
    assert homework(course, "--student", "late", "--set", private_set) == 0
    copies = {path.parent.name: path for path in course.rglob("*.ipynb")}
    assert set(copies) == {"007", "7", "åse", "late"}
    assert len({tuple(run_cells(path)["lamps"].time) for path in copies.values()}) == 4

    assert homework(tmp_path / "alone", "--student", "ÅSE", "--set", private_set) == 0
    alone = run_cells(tmp_path / "alone" / "lamps.ipynb")["lamps"]
    assert alone.time.tolist() == run_cells(copies["åse"])["lamps"].time.tolist()


def test_a_set_in_the_courses_source_is_found_by_name(homework, private_set, tmp_path):
    (tmp_path / "course/source/lamps").mkdir(parents=True)
    private_set.rename(tmp_path / "course/source/lamps/lamps.ipynb")
    assert homework(tmp_path / "course", "--student", "ola", "--set", "lamps") == 0
    assert run_cells(tmp_path / "course/lamps.ipynb")["theta_hat"] is ...


def test_the_key_holds_what_the_solved_copy_computes(homework, private_set, tmp_path):
    assert homework(tmp_path, "--student", "007", "--set", private_set, "--key") == 0
    with (tmp_path / "key" / "answers.csv").open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    solved = run_cells(tmp_path / "key" / "lamps.ipynb")
    assert (row["student"], row["variable"]) == ("007", "theta_hat")
    assert float(row["answer"]) == pytest.approx(solved["theta_hat"], rel=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("### END HIDDEN TESTS", "", "would give away its hidden tests"),
        ("### END SOLUTION", "", "would give away its solution"),
        ('"solution": true', '"solution": false', "would give away its solution"),
        ("3 <= sum", "30 <= sum", "refused 1000 draws"),
        ("s / lamps.failures,", "1e999,", "theta_hat does not exist"),
        ('Homework(\\"lamps', 'Homework(\\"bulbs', "file's name"),
        ('"student"', '"pupil"', 'tagged "student"'),
        ('"cells"', "cells", "not a notebook"),
        ("@homework.grade", "", "never runs question_1"),
        ("def question_1():", "def question_1(:", "SyntaxError"),
        (" HIDDEN TESTS", " HIDDEN TEST", "would give away its test"),
        ('"grade": true', '"grade": false', "holds a test, but gives no marks"),
        ('"grade_id": "answer_1"', '"grade_id": "question_1"', "2 cells have the ID 'question_1'"),
        ('"points": 5,', "", "does not have points"),
        ("sum() / lamps.failures", "sum() / lamps.units", "question_1 stops with NoMarksError"),
        ("### END HIDDEN", "assert theta_hat < 0\\n### END HIDDEN", "stops with AssertionError"),
        ('unit=\\"hours\\"', "name=__import__('uuid').uuid4().hex", "other data each time"),
        ("lamps.time.sum() /", "Number and lamps.time.sum() /", "answer_1 stops with NameError"),
        ('=\\"number', '=\\"interval', "should be two numbers"),
        ("expect(theta_hat=", 'expect(lamps=[\\"a\\"], theta_hat=', "should be one of"),
        (
            "### END SOLUTION",
            "### END SOLUTION\\ntheta_hat = sum(lamps.time) / lamps.failures",
            "away",
        ),
    ],
)
def test_a_faulty_set_goes_out_to_nobody(homework, private_set, tmp_path, capsys, old, new, words):
    private_set.write_text(private_set.read_text().replace(old, new))
    assert homework(tmp_path / "out", "--student", "ola", "--set", "1", "--set", private_set) == 1
    assert words in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_test_must_judge_every_answer_that_it_expects(homework, private_set, tmp_path, capsys):
    text = private_set.read_text()
    private_set.write_text(text.replace("theta_hat = ", "se = theta_hat = "))
    edit_set(private_set, "expect(", 'expect(se="number", ')
    assert homework(tmp_path / "out", "--student", "ola", "--set", private_set) == 1
    assert "expects se, but has no question on it" in capsys.readouterr().err


@pytest.mark.parametrize(("test", "status"), [("", 1), ("assert theta_hat > 0", 0)])
def test_a_test_needs_a_question_or_an_assertion(homework, private_set, tmp_path, test, status):
    notebook = nbformat.read(private_set, as_version=4)
    notebook.cells[-1].source = f'homework.expect(theta_hat="number")\n{test}'
    nbformat.write(notebook, private_set)
    assert homework(tmp_path / "out", "--student", "ola", "--set", private_set) == status


def test_a_data_file_goes_only_to_students_whose_cells_name_it(homework, set_with_files, tmp_path):
    assert homework(tmp_path / "out", "--student", "ola", "--set", set_with_files) == 0
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"lamps.ipynb", "factor.txt"}
    with contextlib.chdir(tmp_path / "out"):
        assert set(run_cells("lamps.ipynb")["lamps"].time) <= set(range(100, 1000, 100))


def test_rows_drawn_from_a_file_do_not_take_the_file_along(homework, private_set, tmp_path):
    (private_set.parent / "seals.csv").write_text("hours,failed\n100,1\n250,0\n400,1\n700,1")
    made = 'lt.Lifetimes.right_censored(life.clip(max=900), life < 900, unit="hours")'
    edit_set(private_set, made, 'lt.read("seals.csv")[[0, 1, draw.integer(2, 3)]]')
    assert homework(tmp_path / "out", "--student", "ola", "--set", private_set) == 0
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["lamps.ipynb"]


def test_a_data_file_that_grading_would_lack_is_refused(homework, set_with_files, tmp_path, capsys):
    edit_set(set_with_files, '"data/lives.csv"', '"data/lives" + ".csv"')
    assert homework(tmp_path / "out", "--student", "ola", "--set", set_with_files) == 1
    assert "lives.csv" in capsys.readouterr().err


@pytest.mark.slow
def test_any_name_is_handed_out_and_stays_text(private_set, tmp_path):
    (tmp_path / "class.csv").write_text('name\nŁukasz\n=2+3\n"@x;=1"\n', encoding="utf-8")
    command = [sys.executable, "-X", "warn_default_encoding", "-m", "lifetime_teach", "homework"]
    command += [tmp_path / "course", "--student", tmp_path / "class.csv", "--set", private_set]
    old_console = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONUTF8": "0"}
    done = subprocess.run([*command, "--key"], env=old_console, capture_output=True, check=True)
    assert b"classroom" not in done.stderr  # as a warning of a default encoding would have
    with (tmp_path / "course/key/answers.csv").open(encoding="utf-8-sig") as file:
        assert [row["student"] for row in csv.DictReader(file)] == ["Łukasz", "'=2+3", "'@x;'=1"]
    assert run_cells(tmp_path / "course/key/łukasz/lamps.ipynb")["STUDENT"] == "Łukasz"


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ([], "--student ID or --class-list FILE"),
        (["--student", " "], "no letter or digit"),
        (["--student", "ola", "--set", "9"], "hw1_exponential"),
        (["--class-list", "missing.csv"], "missing.csv"),
    ],
)
def test_a_wrong_command_gets_advice(homework, tmp_path, capsys, words, advice):
    assert homework(tmp_path, *words) == 1
    assert advice in capsys.readouterr().err


def test_a_newer_course_is_left_alone(homework, tmp_path, capsys):
    (tmp_path / ".lifetime-homework.json").write_text(json.dumps({"version": 3}))
    assert homework(tmp_path, "--student", "ola") == 1
    assert "newer" in capsys.readouterr().err


def run_homework_page(folder, **settings):
    """Runs the cells of a working folder's homework.ipynb, with other values typed into them."""
    variables = {}
    with contextlib.chdir(folder):
        for cell in nbformat.read("homework.ipynb", as_version=4).cells:
            if cell.cell_type == "code":
                for name, value in settings.items():
                    cell.source = re.sub(f"(?m)^{name} = .*", f"{name} = {value}", cell.source)
                exec(cell.source, variables)
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.glob("my_homework/**/*.ipynb")
    )


@pytest.fixture
def course_file(tmp_path, private_set):
    path = tmp_path / "course.toml"
    path.write_text('title = "Pumps"\nlessons = ["00", "02"]\nhomework = [1, "lamps.ipynb"]\n')
    return path


@pytest.mark.parametrize("offered", [True, False])
def test_a_students_folder_offers_the_courses_sets_and_solutions(
    homework, course_file, tmp_path, capsys, offered
):
    course_file.write_text(course_file.read_text() + f"solutions = {str(offered).lower()}\n")
    folder = tmp_path / "work"
    assert main(["copy", str(folder), "--course", str(course_file)]) == 0
    written = run_homework_page(folder, STUDENT=512345, FINISHED=True)  # no quotation marks
    keys = ["my_homework/key/hw1_exponential.ipynb"] if offered else []
    assert written == ["my_homework/hw1_exponential.ipynb", *keys]
    assert "STUDENT = '512345'" in (folder / written[0]).read_text(encoding="utf-8")
    with contextlib.chdir(folder):  # as the cell of an earlier release's homework.ipynb would
        assert homework("my_homework", "--student", "512345", "--key") == (0 if offered else 1)
        assert ("does not offer the solutions" in capsys.readouterr().err) != offered
        assert homework("my_homework", "--student", "512345", "--set", "2") == 1


@pytest.mark.slow
def test_a_class_gets_the_courses_sets_and_its_folder_remembers_them(
    homework, course_file, tmp_path
):
    (tmp_path / "class.csv").write_text("ID\nola\n")
    course = tmp_path / "course"
    assert homework(course, "--class-list", tmp_path / "class.csv", "--course", course_file) == 0
    assert homework(course, "--key") == 0
    for place in ("students", "key"):
        names = {path.stem for path in (course / place / "ola").iterdir()}
        assert names == {"hw1_exponential", "lamps"}


def test_the_homework_page_names_a_set_that_the_course_has(tmp_path):
    path = tmp_path / "course.toml"
    path.write_text('title = "New models"\nlessons = ["16"]\nhomework = [5]\n')
    assert main(["copy", str(tmp_path / "work"), "--course", str(path)]) == 0
    page = (tmp_path / "work/homework.ipynb").read_text(encoding="utf-8")
    assert "my_homework/hw5_new_model.ipynb" in page
    assert "hw1_" not in page


def test_a_remembered_course_warns_only_once_and_may_be_gone(
    homework, course_file, tmp_path, capsys
):
    (tmp_path / "class.csv").write_text("ID\nola\n")
    course, one_set = tmp_path / "course", ("--set", "1")
    homework(course, "--class-list", tmp_path / "class.csv", "--course", course_file, *one_set)
    assert "Warning" in capsys.readouterr().err
    assert homework(course, *one_set) == 0
    assert "Warning" not in capsys.readouterr().err
    course_file.unlink()
    assert homework(course) == 1
    assert "Give --course FILE" in capsys.readouterr().err
    pytest.importorskip("nbgrader")
    homework(course, "--grade")
    assert "has nothing to grade" in capsys.readouterr().err  # So it got past the course file.


def test_a_copy_states_the_rule_that_it_will_be_marked_by(homework, tmp_path):
    homework(tmp_path, "--student", "ola", "--set", "1")
    homework(tmp_path, "--student", "ola", "--set", "2", "--marking", "questions")
    first, second = (path.read_text(encoding="utf-8") for path in sorted(tmp_path.glob("hw*")))
    assert "share its marks" in first
    assert "share its marks" not in second
    assert "if all its parts are right" in second

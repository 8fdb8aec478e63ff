"""A working folder keeps to its course, and loses no work when the course changes."""

import shutil

import nbformat
import pytest

from lifetime_teach.classroom.workbook.course_file import read_course
from lifetime_teach.classroom.workbook.folder import MANIFEST, copy_workbook, course_of
from lifetime_teach.classroom.workbook.shipped import homework_sets, lessons
from lifetime_teach.cli import main


@pytest.fixture
def mine(course_file, tmp_path):
    folder = tmp_path / "mine"
    path = course_file("00 02 03 own/pumps.ipynb", "homework = []")
    assert main(["copy", str(folder), "--course", str(path)]) == 0
    return folder


def present(folder):
    return " ".join(sorted(path.stem.partition("_")[0] for path in folder.glob("*.ipynb")))


def work_in(path):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("my_answer = 42"))
    nbformat.write(notebook, path)
    return path.read_bytes()


@pytest.mark.parametrize("update", [False, True])
def test_a_later_copy_keeps_to_the_course(mine, update):
    work = work_in(mine / "pumps.ipynb")
    assert "Nothing in it was changed" in str(copy_workbook(mine, update))
    assert present(mine) == "00 02 03 pumps"
    assert (mine / "pumps.ipynb").read_bytes() == work


def test_a_folder_that_was_sent_elsewhere_still_restores_an_own_lesson(mine, tmp_path):
    sent = shutil.move(mine, tmp_path / "far" / "away")
    original = (sent / "pumps.ipynb").read_bytes()
    (sent / "pumps.ipynb").unlink()
    assert copy_workbook(sent, update=True).added == ["pumps.ipynb"]
    assert (sent / "pumps.ipynb").read_bytes() == original
    assert course_of(sent / "data").title == "Reliability, spring"


def test_a_folder_that_lost_its_hidden_originals_keeps_the_lesson_and_the_work(mine, tmp_path):
    sent = shutil.move(mine, tmp_path / "far" / "away")
    shutil.rmtree(sent / ".course")
    work = work_in(sent / "pumps.ipynb")
    copy_workbook(sent, update=True)
    assert main(["copy", str(sent), "--course", "short"]) == 0
    assert (sent / "pumps.ipynb").read_bytes() == work


def test_a_changed_file_changes_what_was_not_edited(mine, course_file):
    work = work_in(next(mine.glob("02_*")))
    course_file("00 04 own/pumps.ipynb", "homework = []")
    said = str(copy_workbook(mine))
    assert present(mine) == "00 02 04 pumps"
    assert next(mine.glob("02_*")).read_bytes() == work
    assert "Removed 03_" in said
    assert "your work stays" in said
    start = (mine / "00_start.ipynb").read_text(encoding="utf-8")
    assert "(04_" in start and "(03_" not in start


def test_a_newer_own_lesson_comes_with_update_and_the_work_is_kept(mine, desk):
    work = work_in(mine / "pumps.ipynb")
    original = desk / "own" / "pumps.ipynb"
    original.write_text(original.read_text().replace("How long", "For how long"))
    assert copy_workbook(mine).newer_and_edited == ["pumps.ipynb"]
    copy_workbook(mine, update=True)
    assert (mine / "pumps_mine.ipynb").read_bytes() == work
    assert "For how long" in (mine / "pumps.ipynb").read_text()


def test_a_mistake_in_the_file_does_not_lock_the_student_out(mine, course_file):
    course_file("99")
    assert "line 2, key lessons" in str(copy_workbook(mine))
    assert present(mine) == "00 02 03 pumps"
    course_file("00", "homework = []")
    copy_workbook(mine)
    assert present(mine) == "00"


def test_from_the_whole_workbook_to_the_short_course_and_back(tmp_path):
    copy_workbook(tmp_path)
    work = work_in(tmp_path / "00_start.ipynb"), work_in(next(tmp_path.glob("04_*")))
    main(["copy", str(tmp_path), "--course", "short"])
    copy_workbook(tmp_path)
    assert present(tmp_path) == "00 02 03 04 06 09 11"
    main(["copy", str(tmp_path), "--course", "all"])
    assert course_of(tmp_path).is_whole
    found = {path.name: path.read_bytes() for path in tmp_path.glob("[0-9]*.ipynb")}
    assert (found.pop("00_start.ipynb"), found.pop(lessons()[4].name)) == work
    assert found == {path.name: path.read_bytes() for path in lessons() if path.name in found}
    assert len(found) == len(lessons()) - 2


def test_a_folder_for_others_holds_no_private_set_and_no_path(desk, course_file, tmp_path):
    (desk / "secret.ipynb").write_bytes(homework_sets()[0].read_bytes())
    course = read_course(course_file("02", 'homework = ["secret.ipynb"]\nfiles = ["."]'))
    folder = copy_workbook(tmp_path / "mine", course=course, linked=False).folder
    assert not list(folder.rglob("secret*"))
    assert "desk" not in (folder / MANIFEST).read_text()


def test_a_lesson_written_in_the_working_folder_is_never_changed_or_removed(desk, course_file):
    folder = desk / "own"
    original = (folder / "pumps.ipynb").read_bytes()
    copy_workbook(folder, update=True, course=read_course(course_file(more="homework = []")))
    assert present(folder) == "00 02 03 06 pumps"
    copy_workbook(folder, update=True, course=read_course("short"))
    assert (folder / "pumps.ipynb").read_bytes() == original


def test_a_student_takes_a_changed_course_from_the_folder_that_was_handed_out(mine, course_file):
    student = shutil.copytree(mine, mine.parent / "far" / "student")
    work = work_in(student / "pumps.ipynb")
    course_file("00 02 03 own/pumps.ipynb 06", "homework = []")
    copy_workbook(mine)
    assert main(["copy", str(student), "--update", "--course", str(mine)]) == 0
    assert present(student) == "00 02 03 06 pumps pumps"
    assert (student / "pumps_mine.ipynb").read_bytes() == work

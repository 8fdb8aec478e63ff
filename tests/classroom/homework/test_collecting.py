"""Whose each handed-in file is, which version counts, and what marks.csv says. No kernel runs."""

import csv
import io
import json
import os
import zipfile

import pytest

from lifetime_teach.classroom.homework.class_list import ClassList
from lifetime_teach.classroom.homework.course_folder import CourseFolder
from lifetime_teach.classroom.homework.tables import write_table

grading = pytest.importorskip("lifetime_teach.classroom.homework.grading", reason="no nbgrader")

IDS = ["Ola", "ola.berg", "007", "7", "2", "2024/CS/14", "88101", "=2+3"]


def copy(student="", answer="1", name="lamps"):
    sources = [f"STUDENT = {student!r}", f'Homework("{name}", STUDENT)', f"theta_hat = {answer}"]
    return json.dumps({"cells": [{"cell_type": "code", "source": text} for text in sources]})


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


@pytest.fixture
def hand_in(homework, private_set, tmp_path, monkeypatch, capsys):
    """Collects the files. Returns what is in submitted/, and the notes, both by student."""
    course = tmp_path / "course"
    CourseFolder(course).enrol(ClassList({student: {} for student in IDS}))

    def only_register(course, sets):
        with grading.open_gradebook(course) as gradebook:
            gradebook.update_or_create_assignment("lamps")
        return []

    monkeypatch.setattr(grading, "grade", only_register)

    def hand_in(files, inbox="inbox", *options):
        for name, content in files.items():
            path = tmp_path / inbox / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
            os.utime(path, (1e9, 1e9))  # File times must play no part.
        homework(course, "--grade", tmp_path / inbox, "--set", private_set, *options)
        with (course / "marks.csv").open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        notes = {row["student"]: row["notes"] for row in rows}
        for line in capsys.readouterr().out.splitlines():
            if line.startswith("  "):
                assert any(line.strip().rpartition(" (")[0] in row["notes"] for row in rows)
        filed = course.glob("submitted/*/lamps/lamps.ipynb")
        return {path.parts[-3]: path.read_text(encoding="utf-8") for path in filed}, notes

    return hand_in


@pytest.mark.parametrize(
    ("name", "student"),
    [
        ("OLA/lamps (7).ipynb", "ola"),
        ("ola/007.ipynb", "ola"),
        ("2/lamps.ipynb", "2"),
        ("week 2/ola lamps (2).ipynb", "ola"),
        ("Homework 1_ola.berg_attempt_2026-02-07_lamps.ipynb", "ola.berg"),
        ("Homework_2_007_attempt_2026-02-07-10-00-00_ola.ipynb", "007"),
        ("bergola_007_99812_final_2.ipynb", "007"),
        ("Kari Lie_7_assignsubmission_file/Untitled.ipynb", "7"),
        ("2024_CS_14.ipynb.txt", "2024_cs_14"),
    ],
)
def test_the_student_is_found_in_the_path(hand_in, name, student):
    files = {name: copy(student), "ola/.ipynb_checkpoints/lamps-checkpoint.ipynb": "old"}
    assert hand_in(files)[0] == {student: copy(student)}


@pytest.mark.parametrize(
    "name",
    [
        "Name_55555_assignsubmission_file/lamps (2).ipynb",
        "Name_55555_assignsubmission_file/2.ipynb",
        "Name_88101_assignsubmission_file/lamps.ipynb",  # Moodle's number is no student number.
        "name_55555_123_lamps-2.ipynb",
        "Homework 2_name_attempt_2026-02-07-10-00-00_lamps.ipynb",
        "kari_final_2.ipynb",
        "olav.ipynb",
    ],
)
def test_a_number_in_a_name_files_nothing_under_a_stranger(hand_in, name):
    filed, notes = hand_in({name: copy("ola")})
    assert not filed
    assert f"not filed: {name} may be from" in notes["Ola"]
    assert "not handed in" not in notes["Ola"]


def test_a_borrowed_copy_goes_to_the_borrower(hand_in):
    filed, notes = hand_in({"berg_007_lamps.ipynb": copy("ola")})
    assert filed == {"007": copy("ola")}
    assert "came as berg_007_lamps.ipynb, and is filed under 007" in notes["Ola"]


def test_a_copy_filed_under_a_friend_is_not_just_missing(hand_in):
    filed, notes = hand_in({"007.ipynb": copy("007"), "with_007.ipynb": copy("ola")})
    assert filed == {"007": copy("007")}
    assert "came as with_007.ipynb, and is filed under 007" in notes["Ola"]


def test_the_id_inside_settles_a_doubt_and_says_so(hand_in):
    filed, notes = hand_in({"ola_007.ipynb": copy("007")})
    assert list(filed) == ["007"]
    assert "filed by the ID inside it" in notes["007"]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("ola.pdf", "", "is not a notebook"),
        ("ola/lamps.py", "STUDENT = 'ola'", "is not a notebook"),
        ("ola/lamps.ipynb.html", "<html>", "is not a notebook"),
        ("ola.zip", b"PK cut short", "is not a notebook"),
        ("ola.zip", zipped({"lamps.py": ""}), "is not a notebook"),
        ("ola.ipynb", copy("ola", name="bulbs"), "none of the sets"),
        ("Set 1_ola_attempt_2026-02-07-10-00-00.txt", "Name: Ola", "receipt"),
    ],
)
def test_any_other_file_is_not_the_same_as_none(hand_in, name, content, words):
    filed, notes = hand_in({name: content})
    assert not filed
    assert name in notes["Ola"]
    assert words in notes["Ola"]
    assert "not handed in" not in notes["Ola"]
    assert notes["007"] == "lamps: not handed in"
    assert hand_in({"007.ipynb": copy("007")}, "later")[1]["Ola"] == notes["Ola"]


def test_a_file_that_is_nobodys_has_a_row_until_it_is_placed(hand_in, tmp_path):
    assert "kari.ipynb names no student" in hand_in({"kari.ipynb": copy()})[1][""]
    (tmp_path / "inbox/kari.ipynb").unlink()
    filed, notes = hand_in({"007/kari.ipynb": copy()})
    assert list(filed) == ["007"]
    assert "" not in notes
    assert "'=2+3" in notes


def test_zips_are_opened_and_nothing_is_unpacked(hand_in, tmp_path):
    own = zipped({"../../work/lamps.ipynb": copy("ola"), "__MACOSX/._lamps.ipynb": "x"})
    filed, _ = hand_in({"download_2026_10_all.zip": zipped({"berg_007_99_work.zip": own})})
    assert filed == {"007": copy("ola")}
    assert not list(tmp_path.rglob("work"))


def test_a_later_version_counts_and_the_earlier_is_kept(hand_in, tmp_path):
    first, second = copy("ola", "1"), copy("ola", "2")
    assert "versions" not in hand_in({"ola.ipynb": first})[1]["Ola"]
    filed, notes = hand_in({"ola/new.ipynb": second}, "later")
    assert filed == {"ola": second}
    assert "2 versions: graded ola/new.ipynb, and kept versions/ola/lamps/" in notes["Ola"]
    assert (tmp_path / "course" / notes["Ola"].split()[-1]).read_text() == first
    assert hand_in({}) == (filed, notes)  # The first inbox again undoes nothing.
    assert hand_in({"ola/a.ipynb": first, "ola/b.ipynb": second}, "both")[0] == filed
    assert hand_in({"ola/new.ipynb": first}, "later")[0] == {"ola": first}


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("berg_007_99_lamps.ipynb", "berg_LATE_007_100_lamps-1.ipynb"),
        (
            "Set_007_attempt_2026-02-07-09-00-00_z.ipynb",
            "Set_007_attempt_2026-02-07-10-00-00_a.ipynb",
        ),
        *(
            (
                f"Week 2_007_{word}_2026-02-07-09-00-00_z.ipynb",
                f"Week 2_007_{word}_2026-02-07-10-00-00_a.ipynb",
            )
            for word in ("poging", "forsøk", "尝试", "lần thử")
        ),
    ],
)
def test_the_platforms_order_beats_that_of_the_inboxes(hand_in, earlier, later):
    newest = {"007": copy("007", "2")}
    assert hand_in({later: copy("007", "2")})[0] == newest
    assert hand_in({earlier: copy("007", "1")}, "old")[0] == newest
    assert hand_in({earlier: copy("007", "3"), later: copy("007", "2")}, "both")[0] == newest


def test_attempts_that_an_earlier_release_could_not_order_are_ordered_now(hand_in, monkeypatch):
    files = {
        "Set_007_poging_2026-02-07-09-00-00_a.ipynb": copy("007", "1"),
        "Set_007_poging_2026-02-07-10-00-00_b.ipynb": copy("007", "2"),
    }
    with monkeypatch.context() as earlier:
        earlier.setattr("lifetime_teach.classroom.homework.platforms._BLACKBOARD", ())
        assert hand_in(files)[0] == {"007": copy("007", "1")}
    assert hand_in({})[0] == {"007": copy("007", "2")}


def test_a_time_in_a_students_own_file_name_is_not_blackboards(hand_in):
    name = "berg_LATE_007_99_final_2026-02-07-10-00-00.ipynb"
    assert hand_in({name: copy("007")})[1]["007"].endswith("lamps: late")


def test_of_two_at_once_the_answered_one_counts(hand_in):
    files = {
        "ola/a.ipynb": copy("ola", "..."),
        "ola/b.ipynb": copy("ola"),
        "ola/c.ipynb": copy("7"),
    }
    filed, notes = hand_in(files)
    assert filed == {"ola": copy("ola")}
    assert "3 versions: graded ola/b.ipynb" in notes["Ola"]


def test_a_repair_by_hand_outlasts_the_same_download(hand_in, tmp_path):
    hand_in({"ola_lamps.ipynb": "{ cut short"})
    (tmp_path / "course/submitted/ola/lamps/lamps.ipynb").write_text(copy("ola"))
    filed, notes = hand_in({"ola_lamps.ipynb": "{ cut short"}, "again")
    assert filed == {"ola": copy("ola")}
    assert "graded the copy as changed by hand" in notes["Ola"]


def test_a_deleted_copy_is_filed_again(hand_in, tmp_path):
    before = hand_in({"ola.ipynb": copy("ola")})
    (tmp_path / "course/submitted/ola/lamps/lamps.ipynb").unlink()
    assert hand_in({}) == before


def test_a_copy_that_was_filed_without_a_record_is_kept_too(hand_in, tmp_path):
    old = tmp_path / "course/submitted/ola/lamps/lamps.ipynb"
    old.parent.mkdir(parents=True)
    old.write_text(copy("ola"))
    notes = hand_in({"ola.ipynb": copy("ola", "2")})[1]
    assert (tmp_path / "course" / notes["Ola"].split()[-1]).read_text() == copy("ola")


def test_late_hand_ins_are_noted(hand_in):
    files = {
        "berg_LATE_007_99_lamps.ipynb": copy("007"),
        "Set_ola_attempt_2026-02-08-00-00-01_lamps.ipynb": copy("ola"),
        "Set_ola_attempt_2026-02-08-00-00-01.txt": "Name: Ola",
        "Set_7_attempt_2026-02-07-23-59-30_lamps.ipynb": copy("7"),
    }
    hand_in(files)
    notes = hand_in({}, "inbox", "--due", "2026-02-07 23:59")[1]
    assert notes["007"].endswith("lamps: late")
    assert notes["Ola"].endswith("lamps: late, handed in 2026-02-08 00:00:01")
    assert "late" not in notes["7"]
    assert hand_in({})[1] == notes


def test_a_deadline_that_cannot_be_checked_is_refused(hand_in, homework, tmp_path, capsys):
    hand_in({"ola.ipynb": copy("ola")})
    assert homework(tmp_path / "course", "--grade", tmp_path / "inbox", "--due", "2026-02-07") == 1
    assert "leave out --due" in capsys.readouterr().err


def test_a_file_that_excel_holds_open_is_named(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError

    monkeypatch.setattr("pathlib.Path.replace", locked)
    with pytest.raises(ValueError, match=r"marks\.csv cannot be replaced\. Close it"):
        write_table(tmp_path / "marks.csv", [["student"]])
    assert not list(tmp_path.iterdir())

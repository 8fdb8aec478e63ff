import pytest

from lifetime_teach.classroom.homework.collecting import collect
from lifetime_teach.classroom.homework.course import enrol

NOTEBOOK = r'"homework = Homework(\"lamps\", STUDENT, globals())"'


@pytest.fixture
def hand_in(tmp_path):
    """Collects the files, and returns who has handed in, and the problems."""
    enrol(tmp_path / "course", ["Ola", "ola.berg", "007", "7", "2024/CS/14"])

    def hand_in(files):
        for name, text in files.items():
            path = tmp_path / "inbox" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        problems = collect(tmp_path / "inbox", tmp_path / "course", ["lamps"])
        filed = tmp_path.glob("course/submitted/*/lamps/lamps.ipynb")
        return {path.parts[-3]: path.read_text() for path in filed}, " ".join(problems)

    return hand_in


@pytest.mark.parametrize(
    ("name", "student"),
    [
        ("OLA/lamps (7).ipynb", "ola"),
        ("Homework 1_ola.berg_attempt_2026-02-07_lamps.ipynb", "ola.berg"),
        ("bergola_007_99812_final.ipynb", "007"),
        ("Kari Lie_7_assignsubmission_file/Untitled.ipynb", "7"),
        ("2024_CS_14.ipynb.txt", "2024_cs_14"),
    ],
)
def test_the_student_is_found_in_the_path(hand_in, name, student):
    files = {name: NOTEBOOK, "ola/.ipynb_checkpoints/lamps-checkpoint.ipynb": "old"}
    assert hand_in(files) == ({student: NOTEBOOK}, "")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"olav.ipynb": NOTEBOOK}, "names no student"),
        ({"ola_007.ipynb": NOTEBOOK}, "could be from ola or 007"),
        ({"ola.ipynb": "{}"}, "none of the sets"),
        ({"ola.pdf": ""}, "not a notebook"),
        ({"ola/a.ipynb": NOTEBOOK, "ola/b.ipynb": NOTEBOOK + " "}, "Keep the one that counts"),
    ],
)
def test_what_cannot_be_filed_is_named(hand_in, files, words):
    filed, problems = hand_in(files)
    assert not filed
    assert words in problems


def test_a_second_version_does_not_overwrite_the_first(hand_in):
    assert hand_in({"ola.ipynb": NOTEBOOK}) == hand_in({}) == ({"ola": NOTEBOOK}, "")
    filed, problems = hand_in({"ola.ipynb": NOTEBOOK + " "})
    assert filed == {"ola": NOTEBOOK}
    assert "Delete that to grade the new one" in problems

"""What the students of a course get."""

import json
import re
from contextlib import chdir

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import lifetime_teach as lt
from lifetime_teach.classroom.checks.practice import Problem, kinds
from lifetime_teach.classroom.workbook.cells import headings, text_of
from lifetime_teach.classroom.workbook.course import Lesson, whole_workbook
from lifetime_teach.classroom.workbook.course_file import read_course
from lifetime_teach.classroom.workbook.folder import copy_workbook
from lifetime_teach.classroom.workbook.shipped import lessons, shipped_folder
from tools import length, links


def text(course, name):
    return text_of(course.notebook(course.find(name))["cells"])


def test_without_a_file_everything_is_handed_out_as_it_ships():
    files = whole_workbook().files()
    assert {path.name for path in lessons()} | {"homework.ipynb"} < set(files)
    for name, content in files.items():
        assert content == (shipped_folder() / name).read_bytes()


def test_an_own_lesson_brings_its_keys_and_data_but_nothing_private(course_file, tmp_path):
    folder = copy_workbook(tmp_path / "mine", course=read_course(course_file())).folder
    for name in ("pumps.ipynb", "pumps.csv", "data/more.csv", "pictures/a pump.png"):
        assert (folder / name).is_file()
    assert not [p for p in folder.rglob("*") if p.is_file() and p.read_bytes() == b"private"]
    with chdir(folder):
        assert lt.check("pumps.1", 3).verdict == "right"


@pytest.mark.parametrize(
    ("chosen", "more"),
    [
        ("00 02 03 own/pumps.ipynb 06", "optional = false"),
        pytest.param("15 12 08 05 04 02", "homework = []", marks=pytest.mark.slow),
        pytest.param("00 01 07 09 10 11 13 14", "homework = [3]", marks=pytest.mark.slow),
    ],
)
def test_no_link_is_dead_and_every_notebook_is_valid(chosen, more, course_file, tmp_path):
    folder = copy_workbook(tmp_path / "mine", course=read_course(course_file(chosen, more))).folder
    for path in folder.glob("*.ipynb"):
        nbformat.validate(json.loads(path.read_bytes()))
        faults = [fault for fault in links.faults(path) if "pump.png" not in fault]
        assert faults == [], path.name


def test_a_link_to_a_lesson_left_out_keeps_its_words(course_file):
    assert "See lesson 4, [lesson 2](02_" in text(read_course(course_file()), "pumps")


def test_links_between_own_lessons_lead_within_the_students_folder(desk, course_file):
    web = "[web](https://example.org/a.ipynb)"
    cell = new_markdown_cell(f"[pumps](own/pumps.ipynb#Our-pumps), [draft](draft.ipynb), {web}")
    nbformat.write(new_notebook(cells=[cell]), desk / "mine.ipynb")
    course = read_course(course_file("own/pumps.ipynb mine.ipynb"))
    assert text(course, "mine") == f"[pumps](pumps.ipynb#Our-pumps), draft, {web}"


def test_the_map_and_the_way_on_follow_the_order_of_the_course(course_file):
    course = read_course(course_file("00 03 own/pumps.ipynb 02"))
    start = text(course, "00")
    assert "Reliability, spring" in start
    assert "--course short" not in start
    assert re.findall(r"(?m)^\| \[.*?\]\((\w+?)[_.]", start) == ["03", "pumps", "02"]
    assert "| [Our pumps](pumps.ipynb) | How long do our pumps last? |" in start
    for name, following in {"00": "03_", "03": "pumps", "pumps": "02_"}.items():
        (way_on,) = re.findall(r"(?m)^Next: .*", text(course, name))
        assert f"]({following}" in way_on
    assert "last lesson of your course" in text(course, "02")


def test_optional_sections_go_with_their_time_and_their_problems(course_file):
    course = read_course(course_file("00 02 03 04", "optional = false"))
    original = headings(course.find("04").cells)
    kept = [heading for heading in original if not heading.startswith("Optional")]
    assert headings(course.notebook(course.find("04"))["cells"]) == kept != original
    assert "Optional parts" not in text(course, "04")
    assert "Notation" in text(course, "00")
    assert "exact_interval" in kinds(course)
    assert "no_failure" not in kinds(course)


def test_a_section_may_start_and_end_inside_a_cell(desk, course_file):
    cells = [
        new_markdown_cell(
            "# Mine\n\n## One\n\n```python\n## Two\n```\n\nfirst\n\n## Two\n\nsecond"
        ),
        new_code_cell("x = 2"),
        new_markdown_cell("### Part\n\nmore\n\n## Three\n\n[see](#Part), `a[0](#Part)`, [1](#One)"),
    ]
    nbformat.write(new_notebook(cells=cells), desk / "mine.ipynb")
    course = read_course(course_file("mine.ipynb", '[skip_sections]\n"mine.ipynb" = ["Two"]'))
    assert [cell["source"] for cell in course.notebook(course.lessons[0])["cells"]] == [
        "# Mine\n\n## One\n\n```python\n## Two\n```\n\nfirst",
        "## Three\n\nsee, `a[0](#Part)`, [1](#One)",
    ]


def test_the_lecturer_is_told_what_a_lesson_builds_on(course_file):
    assert read_course(course_file("01 02 03")).warnings() == []
    (left_out,) = read_course(course_file("02 03")).warnings()
    assert re.fullmatch(r"lesson 02 .* builds on lesson 01 .*left out\.", left_out)
    assert read_course(course_file("02 03", 'assumed = ["01"]')).warnings() == []
    (too_late,) = read_course(course_file("01 03 02")).warnings()
    assert re.fullmatch(r"lesson 03 .* builds on lesson 02 .*after it\.", too_late)
    assert all(Lesson(path).builds_on for path in lessons()[1:15])


def test_homework_follows_the_lessons_and_hides_its_solutions(course_file):
    def page(course):
        cells = json.loads(course.files()["homework.ipynb"])["cells"]
        return "\n".join(cell["source"] for cell in cells)

    course = read_course(course_file("00 01 02 03 04 05 06"))
    assert [entry.number for entry in course.homework] == [1]
    assert re.findall(r"(?m)^\| (\d) \|", page(course)) == ["1"]
    assert "[homework set 1](homework.ipynb)" in text(course, "05")
    assert "FINISHED" not in page(course)
    assert "FINISHED" in page(read_course(course_file("02", "homework = [1]\nsolutions = true")))
    assert "needs lesson 11" in " ".join(
        read_course(course_file("02", "homework = [3]")).warnings()
    )
    assert "homework.ipynb" not in read_course(course_file("02", "homework = []")).files()


def test_practice_keeps_to_the_course_of_the_folder(course_file, tmp_path, capsys):
    course = read_course(course_file("02 11", 'skip_practice = ["kaplan_meier"]'))
    folder = copy_workbook(tmp_path / "mine", course=course).folder
    with chdir(folder / "data"):
        drawn = {lt.practice(seed=seed).kind for seed in range(20)}
        assert drawn == {"exponential_fit", "late_entry", "censored_or_truncated"}
        assert {lt.practice(2, seed).kind for seed in range(5)} == {"exponential_fit"}
        assert "does not cover" not in capsys.readouterr().out
        assert lt.practice(4).lesson == 4
        assert "Your course does not cover this problem" in capsys.readouterr().out


def test_the_short_course_has_the_five_topics_in_about_six_hours():
    course = read_course("short")
    assert course.numbers == {0, 2, 3, 6, 9, 11}
    assert course.warnings() == []
    assert {Problem(kind, 0).lesson for kind in kinds(course)} == {2, 3, 6, 9, 11}
    notebooks = [nbformat.from_dict(course.notebook(lesson)) for lesson in course.lessons]
    measured = sum(length.of_parts(notebook)[0].minutes for notebook in notebooks)
    assert course.minutes == pytest.approx(measured, abs=20)
    assert 5.5 <= measured / 60 <= 6.5


@pytest.mark.slow
def test_the_lessons_of_the_short_course_run_without_the_skipped_sections(tmp_path):
    course = read_course("short")
    folder = copy_workbook(tmp_path, course=course).folder
    for lesson in course.lessons:
        assert list(links.faults(folder / lesson.name)) == []
        if lesson.skipped:
            notebook = nbformat.read(folder / lesson.name, as_version=4)
            NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()

"""Writing and reading a course file."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lifetime_teach.classroom.workbook.course_file import read_course
from lifetime_teach.classroom.workbook.shipped import homework_sets, lessons
from lifetime_teach.cli import main

START = '# lessons = ["99"]\ntitle = "T"\n'
GOOD = START + 'lessons = ["02"]\n'


def test_the_file_to_start_from_is_the_whole_workbook_and_is_never_overwritten(desk, capsys):
    assert main(["course"]) == 0
    path = desk / "course.toml"
    course = read_course(path)
    assert sorted(lesson.path for lesson in course.lessons) == lessons()
    assert [lesson.number for lesson in course.lessons] == [*range(15), 16, 15, 17]
    assert course.warnings() == []
    edited = re.sub(r'    "01".*\n', "", path.read_text(encoding="utf-8"))
    path.write_text(edited, encoding="utf-8")
    assert main(["course"]) == 0
    assert path.read_text(encoding="utf-8") == edited
    said = capsys.readouterr()
    assert "2. The exponential likelihood" in said.out
    assert "builds on lesson 01" in said.err


def test_each_example_in_the_file_to_start_from_works(desk):
    main(["course"])
    path = desk / "course.toml"
    text = re.sub(r'(?m)^# (\w+ = |\[|")', r"\1", path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    (desk / "notes.pdf").touch()
    (desk / "my_set.ipynb").write_bytes(homework_sets()[0].read_bytes())
    course = read_course(path)
    assert course.find("02").skipped and course.assumed and course.skip_practice
    assert [entry.is_own for entry in course.homework] == [False, True]
    assert "notes.pdf" in course.files()
    assert "my_set.ipynb" not in course.files()


def test_a_file_from_windows_with_plain_numbers_is_read_from_any_folder(desk, monkeypatch):
    text = 'title = "Pålitelighet"\r\nlessons = [2, "3", "own/pumps.ipynb"]\r\n'
    (desk / "course.toml").write_bytes(text.encode("utf-8-sig"))
    monkeypatch.chdir(desk.parent)
    course = read_course("desk/course.toml")
    assert course.title == "Pålitelighet"
    assert [lesson.number for lesson in course.lessons] == [2, 3, None]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (START + "lessons = [02]", 'line 3: .*as in "02"'),
        (START + 'lessons = ["02",\n"03"\n', r"line 4: .*a \] at its end"),
        (START + 'lessons = ["own\\pumps.ipynb"]', "line 3: .*write / for"),
        (GOOD + "optional = False", "line 4: .*small letters"),
        (GOOD + 'title = "U"', "line 4: .*only once"),
        (START + 'lesson = ["02"]', "line 3, key lesson: .*Did you mean 'lessons'"),
        (START, "key lessons: It is missing"),
        ('lessons = ["02"]', "key title: It is missing"),
        (START + "lessons = []", "line 3, key lessons: .*empty"),
        (START + 'lessons = "02"', "line 3, key lessons: .*wrong form"),
        (START + "lessons = [2.5]", "line 3, key lessons: 2.5 is not a name"),
        (START + 'lessons = [\n"02",\n"99",\n]', "line 5, key lessons: There is no lesson '99'"),
        (START + 'lessons = ["02", 2]', "line 3, key lessons: .*comes twice"),
        (START + 'lessons = ["pumps.ipynb"]', "line 3, key lessons: There is no file .*pumps"),
        (START + 'lessons = ["own/pumps"]', 'whole name, "own/pumps.ipynb"'),
        (START + 'lessons = ["own/pumps.csv"]', "line 3, key lessons: .*not a notebook"),
        (GOOD + 'solutions = "no"', "line 4, key solutions: .*solutions = false"),
        (GOOD + "homework = [9]", "line 4, key homework: There is no set '9'"),
        (GOOD + 'files = ["notes.pdf"]', "line 4, key files: There is no file"),
        (GOOD + 'skip_practice = ["kaplan"]', "line 4, key skip_practice: .*mean 'kaplan_meier'"),
        (GOOD + '[skip_sections]\n"02" = ["Sumary"]', "line 5, .*Did you mean 'Summary'"),
        (GOOD + '[skip_sections]\n"03" = []', "line 5, .*no lesson '03' in this course"),
        (GOOD + "[skip_sections]\noptional = false", "line 5, key optional: Move this line"),
    ],
)
def test_a_mistake_is_named_with_its_line_or_key_and_nothing_is_written(text, said, desk, capsys):
    (desk / "course.toml").write_text(text)
    assert main(["copy", "mine", "--course", "course.toml"]) == 1
    assert re.search(f"(?s)course.toml.*{said}", capsys.readouterr().err)
    assert not (desk / "mine").exists()


def test_a_homework_set_is_not_handed_out_as_a_lesson(desk, course_file):
    (desk / "set.ipynb").write_bytes(homework_sets()[0].read_bytes())
    with pytest.raises(ValueError, match="would get its solutions"):
        read_course(course_file("set.ipynb"))


@pytest.mark.parametrize(
    ("later", "is_refused"),
    [
        (new_code_cell("print(x)"), True),  # It would print the wrong x, without any error.
        (new_code_cell("x += 1"), True),
        (new_code_cell("def f():\n    return x"), True),
        (new_markdown_cell("```python\nanswer = x\n```"), True),
        (new_code_cell("x = 3\nprint(x, os)"), False),
        (new_code_cell("print([x for x in 'ab'], lambda x: x)"), False),
    ],
)
def test_a_section_cannot_be_skipped_if_a_later_one_needs_it(later, is_refused, desk, course_file):
    cells = [
        new_code_cell("import os\nx = 1"),
        new_markdown_cell("## Two"),
        new_code_cell("import os\nx = 2"),
        new_markdown_cell("## Three"),
        later,
    ]
    nbformat.write(new_notebook(cells=cells), desk / "mine.ipynb")
    path = course_file("mine.ipynb", '[skip_sections]\nmine = ["Two"]')
    if is_refused:
        with pytest.raises(
            ValueError, match="'Three' uses the variable `x` from the section 'Two'"
        ):
            read_course(path)
    else:
        assert read_course(path).lessons[0].skipped == ("Two",)

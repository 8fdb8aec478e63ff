"""Which cells the lecture hall shows, and on which screen."""

import itertools

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from lifetime_teach.classroom.present import server
from lifetime_teach.classroom.present.screens import for_the_hall, read_notebook, select
from lifetime_teach.classroom.workbook.shipped import lessons
from lifetime_teach.cli import main

SOLUTION = """<details><summary>Hint</summary>

1. A hint is no step.

</details>
<details><summary>Solution</summary>

1. Take logarithms:
   $$\\ell = -r \\ln θ - s/θ$$

1. Differentiate,
and solve.

   This belongs to the second step.
1. So θ̂ = s/r.

```python
theta_hat = "s/r"
```

</details>"""


def cell(source, *tags, slide=""):
    make = new_code_cell if {"explorer", "setup"} & set(tags) else new_markdown_cell
    return make(source, metadata={"tags": list(tags), "slideshow": {"slide_type": slide}})


def screens(*cells):
    """The sources of each screen's cells, with the screens in the order of showing."""
    shown = [part for part in select(list(cells)).cells if part.metadata.screen]
    shown.sort(key=lambda part: part.metadata.screen)
    groups = itertools.groupby(shown, lambda part: part.metadata.screen)
    return [[part.source for part in parts] for _, parts in groups]


QUESTION, PICTURE, ANSWER = cell("Q", "predict"), cell("P", "explorer"), cell("A", "reveal")


def test_cells_between_a_question_its_explorer_and_its_answer_do_not_part_them():
    cells = [QUESTION, cell("prose"), cell("data", "setup"), PICTURE, new_code_cell("1"), ANSWER]
    assert screens(*cells) == [["Q", "P", "A"]]
    assert select(cells).left_out == 2
    slide = cell("S", slide="slide")
    assert screens(QUESTION, slide, PICTURE, slide, ANSWER) == [["S"], ["Q", "P", "A"], ["S"]]


def test_a_question_an_explorer_and_an_answer_each_do_without_the_others():
    shown = screens(QUESTION, ANSWER, PICTURE, QUESTION, QUESTION, PICTURE, PICTURE, ANSWER, ANSWER)
    assert shown == [["Q", "A"], ["P"], ["Q"], ["Q", "P"], ["P", "A"], ["A"]]


def test_the_same_explorer_twice_is_not_taken_for_a_second_run_of_one_cell():
    notebook = for_the_hall(nbformat.from_dict({"cells": [PICTURE] * 5}))
    assert len({part.source for part in notebook.cells if part.metadata.role == "explorer"}) == 5


def test_slide_types():
    assert screens(
        cell("fragment with no slide", slide="fragment"),
        cell("one", slide="slide"),
        cell("follows it"),
        cell("notes", slide="notes"),
        cell("fragment", slide="fragment"),
        cell("two", slide="subslide"),
        cell("## The lesson goes on"),
        cell("and on"),
        cell("joins two", slide="-"),
        cell("skipped", "explorer", slide="skip"),
    ) == [["fragment with no slide"], ["one", "follows it", "fragment"], ["two", "joins two"]]


def test_a_derivation_shows_its_problem_and_then_the_steps_of_its_solution():
    task = cell("### Derive\n\nFind θ̂ from\n\n$$L$$\n\nType it below.", "exercise", "derivation")
    assert screens(task, new_code_cell("..."), cell(SOLUTION, "solution")) == [
        [
            "### Derive\n\nFind θ̂ from\n\n$$L$$",
            "1. Take logarithms:\n   $$\\ell = -r \\ln θ - s/θ$$",
            "2. Differentiate,\nand solve.\n\n   This belongs to the second step.",
            "3. So θ̂ = s/r.",
        ]
    ]


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_every_derivation_of_a_lesson_has_steps(lesson):
    cells = read_notebook(lesson).cells
    parts = select(cells).cells
    with_steps = {part.metadata.screen for part in parts if part.metadata.role == "fragment"}
    assert len(with_steps) == sum("derivation" in c.metadata.get("tags", []) for c in cells)


def test_present_follows_the_course(tmp_path, monkeypatch, capsys):
    served = []
    monkeypatch.setattr(server, "serve", lambda path, read, options: served.append((path, read())))
    monkeypatch.chdir(tmp_path)
    own = read_notebook(lessons()[0])
    own.cells = [cell("# Pumps", slide="slide"), new_code_cell("1 + 1")]
    (tmp_path / "mine").mkdir()
    nbformat.write(own, tmp_path / "mine" / "pumps.ipynb")
    (tmp_path / "course.toml").write_text('title = "T"\nlessons = ["02", "mine/pumps.ipynb"]')

    assert main(["present", "pumps", "--course", "course.toml"]) == 0
    assert served[0][0] == (tmp_path / "mine" / "pumps.ipynb").resolve()
    assert "leaves out 1 of" in capsys.readouterr().out
    assert main(["copy", "work", "--course", "course.toml"]) == 0
    monkeypatch.chdir(tmp_path / "work")
    assert main(["present", "03"]) == 1
    assert "no lesson '03' in this course" in capsys.readouterr().err
    assert main(["present", "2"]) == 0
    assert any("Five pumps" in part.source for part in served[1][1].cells)

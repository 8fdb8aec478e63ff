"""A student's copy of the lessons of 0.1.0 still runs, and its solutions still check as right."""

import ast
import re

import nbformat
import pytest

LESSONS = [
    pytest.param(f"{number:02}", marks=[] if number in (0, 2, 6) else [pytest.mark.slow])
    for number in range(14)
]


@pytest.mark.filterwarnings("ignore::lifetime_teach.LifetimeWarning")
@pytest.mark.parametrize("number", LESSONS)
def test_the_lesson_runs_and_its_solutions_are_right(number, stored, run_cell, monkeypatch):
    monkeypatch.chdir(stored / "workbook")
    (lesson,) = stored.glob(f"workbook/{number}_*.ipynb")
    solved = 0
    for cell in nbformat.read(lesson, as_version=4).cells:
        tags = cell.metadata.get("tags", [])
        if "answer" in tags:
            assert run_cell(cell.source).verdict == "unanswered", cell.source
            check = ast.unparse(ast.parse(cell.source).body[-1])
        elif "solution" in tags:
            run_cell(re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1])
            feedback = run_cell(check)
            assert feedback.verdict == "right", feedback
            solved += 1
        elif "raises-exception" in tags:
            with pytest.raises(ValueError):
                run_cell(cell.source)
        elif cell.cell_type == "code":
            run_cell(cell.source)
    assert solved

"""A student's copy of the released lessons still runs, and its solutions still check as right."""

import ast
import re

import nbformat
import pytest

LAST_LESSON = {"0.1.0": 13, "0.2.0": 14}  # with exercises
QUICK = [("0.2.0", 0), ("0.2.0", 2), ("0.2.0", 6)]
LESSONS = [
    pytest.param(release, number, marks=[] if (release, number) in QUICK else [pytest.mark.slow])
    for release, last in LAST_LESSON.items()
    for number in range(last + 1)
]


@pytest.mark.filterwarnings("ignore::lifetime_teach.LifetimeWarning")
@pytest.mark.parametrize(("release", "number"), LESSONS)
def test_the_lesson_runs_and_its_solutions_are_right(number, stored, run_cell, monkeypatch):
    monkeypatch.chdir(stored / "workbook")
    (lesson,) = stored.glob(f"workbook/{number:02}_*.ipynb")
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

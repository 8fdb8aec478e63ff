import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

KEY = """
import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Number

def exercise_1():
    return Number("failures", len(open("pumps.csv").read().split()) - 1)
"""


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A lecturer's folder, with a lesson of their own and some files that must stay private."""
    folder = tmp_path / "desk"
    cells = [
        new_markdown_cell(
            "# Our pumps\n\nHow long do our pumps last? See [lesson 4](04_exact_interval.ipynb), "
            "[lesson 2](02_exponential_likelihood.ipynb) and ![a pump](pictures/a%20pump.png)."
        ),
        new_code_cell('%precision 3\nimport lifetime_teach as lt\nlt.check("pumps.1", ...)'),
    ]
    files = {
        "keys/pumps.py": KEY,
        "pumps.csv": "time\n1\n2\n3\n",
        "data/more.csv": "time\n4\n",
        "pictures/a pump.png": "picture",
        "keys/exam.py": "private",
        "marks.csv": "private",
    }
    for name, text in files.items():
        (folder / "own" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "own" / name).write_text(text)
    nbformat.write(new_notebook(cells=cells), folder / "own" / "pumps.ipynb")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def course_file(desk):
    """Writes course.toml with these lessons and further lines."""

    def write(lessons="00 02 03 own/pumps.ipynb 06", more=""):
        path = desk / "course.toml"
        text = f'title = "Reliability, spring"\nlessons = {lessons.split()}\n{more}'
        path.write_text(text, encoding="utf-8")
        return path

    return write

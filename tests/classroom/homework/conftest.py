import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from lifetime_teach.cli import main

RECIPES = """
import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Number, mistakes
from lifetime_teach.classroom.homework import Homework

homework = Homework("lamps", STUDENT, globals())

@homework.data
def lamps(draw):
    life = draw.lifetimes("weibull", 12, draw.uniform(500, 2000)).round() + 1
    if 3 <= sum(life < 900) <= 9:
        return lt.Lifetimes.right_censored(life.clip(max=900), life < 900, unit="hours")
"""
ANSWER = """
### BEGIN SOLUTION: theta_hat
theta_hat = lamps.time.sum() / lamps.failures
### END SOLUTION
"""
TEST = """
homework.expect(theta_hat="number")
### BEGIN HIDDEN TESTS
@homework.grade
def question_1():
    s = sum(lamps.time)
    return Number("theta_hat", s / lamps.failures, mistakes.n_for_r(s / lamps.units))
### END HIDDEN TESTS
"""


def graded_cell(source, grade_id, **flags):
    role = {"schema_version": 3, "grade": False, "solution": False, "locked": False}
    return new_code_cell(source, metadata={"nbgrader": role | flags | {"grade_id": grade_id}})


@pytest.fixture
def private_set(tmp_path):
    """A lecturer's own set, of one question."""
    cells = [
        new_code_cell('STUDENT = ""', metadata={"tags": ["student"]}),
        graded_cell(RECIPES, "recipes", locked=True),
        graded_cell(ANSWER, "answer_1", solution=True),
        graded_cell(TEST, "question_1", grade=True, locked=True, points=5),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path = tmp_path / "lamps.ipynb"
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    return path


@pytest.fixture
def set_with_files(private_set):
    """The same set, drawn from the lecturer's own file, and with another file for the students."""
    folder = private_set.parent
    (folder / "data").mkdir()
    (folder / "data/lives.csv").write_text("hours\n" + "\n".join(map(str, range(100, 1300, 100))))
    (folder / "factor.txt").write_text("1")
    notebook = nbformat.read(private_set, as_version=4)
    notebook.cells[1].source = RECIPES.replace(
        'draw.lifetimes("weibull", 12, draw.uniform(500, 2000)).round() + 1',
        'lt.read("data/lives.csv").time[[draw.integer(0, 11) for _ in range(12)]]',
    )
    notebook.cells[2].source = ANSWER.replace("theta_hat = ", "theta_hat = factor * ")
    notebook.cells.insert(2, new_code_cell('factor = np.loadtxt("factor.txt")'))
    nbformat.write(notebook, private_set)
    return private_set


@pytest.fixture(scope="session")
def homework():
    """Runs `lifetime-teach homework ...`, and returns its exit status."""
    return lambda *words: main(["homework", *map(str, words)])

"""Lesson 17's solutions are the functions of `textbook.py`, and the lesson runs on them."""

import ast
import re
from pathlib import Path

import pytest

from lifetime_teach import textbook
from lifetime_teach.classroom.workbook.shipped import find_lesson
from tools import attempts, hygiene, stored

CELLS = stored.read(find_lesson("17")).cells


def functions(source):
    """Each function's code, without its docstring and its type annotations."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            node.annotation = None
        if isinstance(node, ast.FunctionDef):
            node.returns = None
            node.body = node.body[1:] if ast.get_docstring(node) else node.body
    return {node.name: ast.unparse(node) for node in tree.body if isinstance(node, ast.FunctionDef)}


def solution(cell):
    return re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1]


def test_the_solutions_are_all_the_functions_of_the_file():
    solutions = "\n".join(solution(cell) for cell in CELLS if "solution" in hygiene.tags(cell))
    assert functions(solutions) == functions(Path(textbook.__file__).read_text(encoding="utf-8"))


@pytest.mark.slow
def test_a_student_who_solves_it_gets_the_stored_numbers_from_their_own_code(capsys):
    names = {}
    for cell in CELLS:
        tags = hygiene.tags(cell)
        if "solution" in tags:
            attempts.run(solution(cell), names)
        elif cell.cell_type == "code" and not {"answer", "explorer"} & set(tags):
            attempts.run(cell.source, names)
            with_ours = "".join(output.get("text", "") for output in cell.outputs)
            assert capsys.readouterr().out == re.sub(r"We go on with .*\n", "", with_ours)
    assert names["maximise"] is not textbook.maximise

"""Checking a private set in full, before any copy of it goes out."""

import ast
import importlib.util
import io
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from ..files import write_whole
from .cells import expected_names, parsed, statements
from .copies import is_recipes_cell, is_student_cell, role, solved_copy, student_copy
from .literals import literal
from .session import Homework
from .sets import HomeworkSet, Variant, hidden_tests


def proof(homework: HomeworkSet, variants: dict[str, Variant]) -> None:
    """Raise unless each student's solved copy earns full marks, and a blank one none."""
    faults = [*_faulty_cells(homework), *faulty_tests(homework)]
    for position, (student, variant) in enumerate(variants.items()):
        solved = solved_copy(homework.notebook, homework.name, student, variant.data).cells
        # nbgrader puts the recipes and the hidden tests back.
        pairs = zip(solved, homework.notebook.cells, strict=True)
        graded = [own if is_student_cell(own) else original for own, original in pairs]
        faults = faults or list(_faulty_run(homework, graded, student, variant))
        if position == 0:  # A student's machine has neither, nor the files that only they name.
            faults = faults or list(_faulty_run(homework, solved, student, variant))
            faults = faults or list(_given_away(homework, student, variant))
    if faults:
        raise ValueError("\n  ".join([f"{homework.path} cannot go out:", *faults]))


def faulty_tests(homework: HomeworkSet) -> Iterator[str]:
    """The tests that would give their marks to a wrong answer."""
    for cell in homework.notebook.cells:
        if not role(cell).get("grade") or role(cell).get("solution") or cell.cell_type != "code":
            continue
        name, code = role(cell).get("grade_id"), statements(cell)
        graded = [test.name for test in hidden_tests(cell.source)]
        run = "\n".join(ast.unparse(s) for s in code if not isinstance(s, ast.FunctionDef))
        idle = [s.name for s in code if isinstance(s, ast.FunctionDef) and s.name not in graded]
        if idle := [function for function in idle if cell.source.count(function) == 1]:
            yield f"{name} never runs {idle[0]}. Put @homework.grade above it."
        elif not graded and not re.search("assert|raise", run):
            yield f"{name} gives marks to any answer. It needs a function under @homework.grade."


def _faulty_cells(homework: HomeworkSet) -> Iterator[str]:
    cells = homework.notebook.cells
    ids = Counter(role(cell).get("grade_id") for cell in cells)
    for name in (name for name, count in ids.items() if name and count > 1):
        yield f"{ids[name]} cells have the ID {name!r}, as pasted cells do. Give each its own."
    shown = student_copy(homework.notebook, homework.name, "", {}).cells
    for number, (cell, copy) in enumerate(zip(cells, shown, strict=True), start=1):
        is_test = role(cell).get("grade") and not role(cell).get("solution")
        if cell.cell_type == "code" and re.search(r"^[^#\n]*homework\.grade", copy.source, re.M):
            yield (
                f"Cell {number} would give away its test. Put that between "
                "### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS."
            )
        elif not is_test and re.search(r"BEGIN HIDDEN TESTS|^@homework\.grade", cell.source, re.M):
            yield f"Cell {number} holds a test, but gives no marks. Make it an autograder test."
    if importlib.util.find_spec("nbgrader"):
        from nbgrader.nbgraderformat import MetadataValidator, ValidationError
        from nbgrader.nbgraderformat.common import SchemaMismatchError

        for number, cell in enumerate(cells, start=1):
            try:
                MetadataValidator().validate_cell(cell)
            except (ValidationError, SchemaMismatchError) as error:
                yield f"nbgrader would refuse cell {number}: {str(error).splitlines()[0]}"


def _faulty_run(
    homework: HomeworkSet, cells: list[NotebookNode], student: str, variant: Variant
) -> Iterator[str]:
    for cell, variables, error in _run(homework, cells):
        name = role(cell).get("grade_id", "a cell")
        if error:
            yield f"In the solved copy of {student}, {name} stops with {error}"
            return
        for data, own in variables["homework"].dealt.items() if is_recipes_cell(cell) else ():
            if literal(own) != literal(variant.data[data]):
                yield f"The recipe {data} gives other data each time. Take all chance from `draw`."
        asked = [question.name for question in variant.questions.get(name, ())]
        if unjudged := [n for n in expected_names(statements(cell)) if asked and n not in asked]:
            yield f"{name} expects {unjudged[0]}, but has no question on it."


def _given_away(homework: HomeworkSet, student: str, variant: Variant) -> Iterator[str]:
    copy = student_copy(homework.notebook, homework.name, student, variant.data)
    questions = [question for asked in variant.questions.values() for question in asked]
    for cell, variables, _ in _run(homework, copy.cells):
        remarks = (ask.judge(variables.get(ask.name), strict=True) for ask in questions)
        if right := [remark.name for remark in remarks if remark.verdict == "right"]:
            yield (
                f"Cell {copy.cells.index(cell) + 1} would give away {right[0]}. Put that in an "
                "answer cell, between ### BEGIN SOLUTION and ### END SOLUTION."
            )
            return


def _run(
    homework: HomeworkSet, cells: list[NotebookNode]
) -> Iterator[tuple[NotebookNode, dict[str, Any], str]]:
    """Run cells without a kernel, among just the files that they name.

    After each cell, yields it, the variables and any error.
    """
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")  # so that no plot opens on the screen
    variables: dict[str, Any] = {"display": print}
    with tempfile.TemporaryDirectory() as folder:
        for file in homework.data_files(cells):
            write_whole(Path(folder, file), (homework.path.parent / file).read_bytes())
        for cell in (cell for cell in cells if cell.cell_type == "code"):
            problem = ""
            with chdir(folder), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                try:
                    exec(compile(parsed(cell.source), homework.name, "exec"), variables)
                except Exception as error:
                    problem = f"{type(error).__name__}: {error}"
            plt.close("all")
            if isinstance(variables.get("homework"), Homework):
                variables["homework"]._is_grading = True  # so that a wrong form raises
            yield cell, variables, problem

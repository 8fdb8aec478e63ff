"""Checking a private set in full, before any copy of it goes out."""

import ast
import importlib.util
import io
import re
import shutil
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from .cells import expected_names, parsed, statements
from .copies import role, solved_copy, student_copy
from .session import Homework, judged
from .sets import Deal, HomeworkSet, hidden_tests


def proof(homework: HomeworkSet, deals: dict[str, Deal]) -> None:
    """Raise unless each student's solved copy earns full marks, and a blank one none."""
    faults = [*_faulty_cells(homework), *faulty_tests(homework)]
    for position, (student, deal) in enumerate(deals.items()):
        if not faults:
            faults += _faulty_solutions(homework, student, deal)
        if not faults and position == 0:
            faults += _given_away(homework, student, deal)
            with _among_files(homework, homework.notebook):
                homework.deal(student, Path.cwd())  # as under nbgrader, with only the files named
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


def _faulty_solutions(homework: HomeworkSet, student: str, deal: Deal) -> Iterator[str]:
    copy = solved_copy(homework.notebook, homework.name, student, deal.data)
    for cell, variables, error in _run(homework, copy):
        name = role(cell).get("grade_id", "")
        if error:
            yield f"In the solved copy of {student}, {name or 'a cell'} stops with {error}"
            return
        questions = deal.questions.get(name, ())
        for remark in judged(questions, variables):
            if remark.verdict != "right":
                yield f"{name} refuses the solution's {remark.name} for {student}: {remark.message}"
        asked = [question.name for question in questions]
        if unjudged := [n for n in expected_names(statements(cell)) if asked and n not in asked]:
            yield f"{name} expects {unjudged[0]}, but has no question on it."


def _given_away(homework: HomeworkSet, student: str, deal: Deal) -> Iterator[str]:
    copy = student_copy(homework.notebook, homework.name, student, deal.data)
    questions = [question for asked in deal.questions.values() for question in asked]
    for cell, variables, _ in _run(homework, copy):
        if right := [r.name for r in judged(questions, variables) if r.verdict == "right"]:
            yield (
                f"Cell {copy.cells.index(cell) + 1} would give away {right[0]}. Put that in an "
                "answer cell, between ### BEGIN SOLUTION and ### END SOLUTION."
            )
            return


def _run(homework: HomeworkSet, copy: NotebookNode) -> Iterator[tuple[Any, dict[str, Any], str]]:
    """Run a copy without a kernel. After each cell, yields it, the variables and any error."""
    variables: dict[str, Any] = {"display": print}
    with _among_files(homework, copy):
        for cell in (cell for cell in copy.cells if cell.cell_type == "code"):
            problem = ""
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                try:
                    exec(compile(parsed(cell.source), homework.name, "exec"), variables)
                except Exception as error:
                    problem = f"{type(error).__name__}: {error}"
            if isinstance(variables.get("homework"), Homework):
                variables["homework"]._is_grading = True  # so that a wrong form raises
            yield cell, variables, problem


@contextmanager
def _among_files(homework: HomeworkSet, notebook: NotebookNode) -> Iterator[None]:
    """Work in a folder that has just the notebook's data files, and open no plot on the screen."""
    import matplotlib.pyplot as plt

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for file in homework.data_files(notebook):
            Path(folder, file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(homework.path.parent / file, Path(folder, file))
        plt.switch_backend("agg")
        with chdir(folder):
            yield
        plt.close("all")

"""The student's and the solved copy, both derived from a set's source notebook.

nbgrader derives one copy for the whole class. These follow its markers, and add the student's data.
"""

import copy
import re
from typing import Any

from nbformat import NotebookNode

from .literals import literal

_SOLUTION = re.compile(r"^([ \t]*)[^\n]*BEGIN SOLUTION([^\n]*).*?END SOLUTION[^\n]*", re.M | re.S)
_HIDDEN = re.compile(r"\s*^[^\n]*BEGIN HIDDEN TESTS.*?END HIDDEN TESTS[^\n]*", re.M | re.S)
_MARK_SCHEME = re.compile(r"\s*^[^\n]*BEGIN MARK SCHEME.*?END MARK SCHEME[^\n]*", re.M | re.S)
_MARKER = re.compile(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)")
_DATA_NEED = ("import numpy as np", "import lifetime_teach as lt")


def role(cell: NotebookNode) -> dict[str, Any]:
    """What nbgrader knows about a cell."""
    found = cell.metadata.get("nbgrader")
    return found if isinstance(found, dict) else {}


def is_locked(cell: NotebookNode) -> bool:
    """Whether nbgrader puts the cell back as the set has it, before it grades."""
    part = role(cell)
    return not part.get("solution") and any(map(part.get, ("locked", "grade", "task")))


def is_student_cell(cell: NotebookNode) -> bool:
    return "student" in cell.metadata.get("tags", [])


def is_recipes_cell(cell: NotebookNode) -> bool:
    return role(cell).get("grade_id") == "recipes"


def solved_copy(source: NotebookNode, name: str, student: str, data: dict[str, Any]) -> Any:
    """The student's own notebook, with the solutions filled in."""
    notebook = copy.deepcopy(source)
    notebook.metadata.pop("widgets", None)
    for position, cell in enumerate(notebook.cells):
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
        if is_student_cell(cell):
            assignments = [f"{variable} = {literal(value)}" for variable, value in data.items()]
            above = "\n".join(c.source for c in notebook.cells[:position] if c.cell_type == "code")
            imports = [line for line in _DATA_NEED if line not in above]
            cell.source = "\n\n".join([*imports, f"STUDENT = {student!r}", *assignments])
        elif is_recipes_cell(cell):  # nbgrader puts the recipes back when it grades.
            cell.source = (
                "from lifetime_teach.classroom.homework import Homework\n\n"
                f'homework = Homework("{name}", STUDENT, globals())'
            )
        cell.source = _MARK_SCHEME.sub("", _HIDDEN.sub("", cell.source))
        if role(cell) or is_student_cell(cell):
            cell.metadata.update(deletable=False, editable=bool(role(cell).get("solution")))
    return notebook


def student_copy(source: NotebookNode, name: str, student: str, data: dict[str, Any]) -> Any:
    """The student's own notebook, with `...` for each answer."""
    notebook = solved_copy(source, name, student, data)
    for number, cell in enumerate(notebook.cells, start=1):
        if role(cell).get("solution"):
            cell.source = _blanked(cell)
        if marker := _MARKER.search(cell.source):
            raise ValueError(
                f"Cell {number} of {name} would give away its {marker[2].lower()}. Give each "
                "BEGIN its END, and keep solutions in cells that nbgrader knows as answers."
            )
    return notebook


def _blanked(cell: NotebookNode) -> str:
    is_code = cell.cell_type == "code"
    # nbgrader knows an unanswered text by these words.
    stub = "# YOUR CODE HERE" if is_code else "YOUR ANSWER HERE"
    if "BEGIN SOLUTION" not in cell.source:
        return stub
    return _SOLUTION.sub(_blank if is_code else stub, cell.source)


def _blank(region: re.Match[str]) -> str:
    """`### BEGIN SOLUTION: a, b` leaves `a = ...` and `b = ...`; in a function, `...`.

    A name in quotation marks, as for a formula, leaves its `...` in quotation marks too.
    """
    indent, names = region[1], re.findall(r'("?)(\w+)\1', region[2])
    lines = [f"{name} = {quote}...{quote}" for quote, name in names] or (["..."] if indent else [])
    return "\n".join(indent + line for line in ["# YOUR CODE HERE", *lines])

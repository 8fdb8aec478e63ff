"""What a copy that is being graded must know: whose it is, the marking rule, and each test's marks.

Our own grading tells it. Under `nbgrader autograde` it finds out from the course's folder.
"""

import ast
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .students import folder_name

STORE = ".lifetime-homework.json"  # in a course's folder
BY_PARTS = "parts"  # Each part earns its share, also if it follows from an earlier slip.
BY_QUESTIONS = "questions"  # A question earns its marks only if all its parts are right.


@dataclass(frozen=True)
class TestCell:
    """A cell that gives marks. `tests` counts its functions under `@homework.grade`."""

    points: float = 0
    tests: int = 0
    is_divisible: bool = False  # whether those functions alone decide its marks


@dataclass(frozen=True)
class Marking:
    """How one copy is marked. `points` has the marks of each test cell, by the cell's code."""

    student: str
    rule: str
    points: dict[str, float]

    def cell(self, source: str) -> TestCell:
        """The test cell that has this code."""
        if source not in self.points:
            return TestCell()
        tests = len(re.findall(r"^@homework\.grade\b", source, re.MULTILINE))
        return TestCell(self.points[source], tests, tests > 0 and _only_asks(source))


def current_marking(name: str) -> Marking | None:
    """How the running copy of the set `name` is marked. None if it is not being graded."""
    if os.environ.get("NBGRADER_EXECUTION") != "autograde":
        return None
    from IPython import get_ipython

    shell = get_ipython()
    if marking := getattr(shell, "homework_marking", None):
        return marking
    # nbgrader starts the kernel in COURSE/autograded/STUDENT/SET, and tells it nothing else.
    folder = Path(getattr(shell, "starting_dir", Path.cwd()))
    stored = _json_in(folder.parent.parent.parent / STORE)
    cells = _json_in(folder / f"{name}.ipynb").get("cells", [])
    return Marking(folder_name(folder.parent.name), rule_in(stored, name), points_of(cells))


def rule_in(stored: dict[str, Any], name: str) -> str:
    """The set's rule, by a course's record. The records of releases before 0.3.0 name none."""
    return stored.get("marking_of", {}).get(name, stored.get("marking", BY_QUESTIONS))


def points_of(cells: list[Any]) -> dict[str, float]:
    """The marks of each cell that gives any, by the cell's code."""
    roles = {"".join(cell["source"]): cell["metadata"].get("nbgrader", {}) for cell in cells}
    return {source: float(role["points"]) for source, role in roles.items() if role.get("grade")}


def _only_asks(source: str) -> bool:
    """Whether a cell has no assertion or other check of its own, which would have no share."""
    try:
        body = ast.parse(source).body
    except SyntaxError:
        return False
    harmless = ast.FunctionDef | ast.Import | ast.ImportFrom | ast.Assign
    others = [statement for statement in body if not isinstance(statement, harmless)]
    return all(ast.unparse(statement).startswith("homework.expect(") for statement in others)


def _json_in(path: Path) -> dict[str, Any]:
    return json.loads(path.read_bytes()) if path.exists() else {}

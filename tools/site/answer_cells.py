"""Reads a cell that calls `lt.check`: its exercises, and the code that is left beside the boxes."""

import ast
import re

from lifetime_teach.classroom.workbook.cells import statements

_CHECKS = ("lt.check", "lifetime_teach.check", "check")


def exercises_in(source: str) -> list[str]:
    """The numbers of the exercises that the cell checks, such as "2.3"."""
    numbers = [number for statement in statements(source) for number in _checked(statement)]
    return list(dict.fromkeys(numbers))


def given_data(source: str, answers: set[str]) -> str:
    """The lines of the cell that a reader without Python needs: those that write out data.

    `answers` are the names of the variables that the boxes stand for.
    """
    lines = source.split("\n")
    kept = [
        "\n".join(lines[statement.lineno - 1 : statement.end_lineno])
        for statement in statements(source)
        if isinstance(statement, ast.Assign)
        and not _checked(statement)
        and not _names(statement) & (answers | _checked_names(source))
        and _has_data(statement)
    ]
    return "\n".join(dict.fromkeys(kept))


def _calls(statement: ast.stmt) -> list[ast.Call]:
    calls = [node for node in ast.walk(statement) if isinstance(node, ast.Call)]
    return [call for call in calls if ast.unparse(call.func) in _CHECKS and call.args]


def _checked(statement: ast.stmt) -> list[str]:
    first_arguments = [call.args[0] for call in _calls(statement)]
    texts = [str(first.value) for first in first_arguments if isinstance(first, ast.Constant)]
    return [text for text in texts if re.fullmatch(r"[\w-]+\.\d+", text)]


def _checked_names(source: str) -> set[str]:
    """The variables that are given to `lt.check`. A lecturer may have left the answers in them."""
    calls = [call for statement in statements(source) for call in _calls(statement)]
    return {one.id for call in calls for one in call.args if isinstance(one, ast.Name)}


def _names(assignment: ast.Assign) -> set[str]:
    nodes = [node for target in assignment.targets for node in ast.walk(target)]
    return {node.id for node in nodes if isinstance(node, ast.Name)}


def _has_data(assignment: ast.Assign) -> bool:
    """Whether it holds numbers or a table of text, and does not just load a data set."""
    values = [node.value for node in ast.walk(assignment) if isinstance(node, ast.Constant)]
    if ... in values:
        return False
    return any(isinstance(value, int | float) or "\n" in str(value) for value in values)

"""Noting an answer that uses a function of the library where its question says not to.

The code is only read. An answer counts with all the code that it depends on, in any cell.
"""

import ast
import re
from collections.abc import Iterator, Sequence

from nbformat import NotebookNode

from .cells import bound_names, expected_names, statements
from .copies import role
from .questions import SetQuestion

_PACKAGE = "lifetime_teach"
_FORBIDDEN = re.compile(r"(?:[Ww]ithout|\bnot(?: use)?)\s+`lt\.(\w+)`")
_NUMPY_ALONE = re.compile(r"numpy\s+alone")
_MODELS = ("fit", "Likelihood", "Distribution", "compare", "regress", "threshold_profile")


def forbidden_calls(cells: list[NotebookNode], questions: Sequence[SetQuestion]) -> Iterator[str]:
    """A note for each question whose answer in these cells calls what the task rules out."""
    positions = {role(cell).get("grade_id"): place for place, cell in enumerate(cells)}
    for question in questions:
        forbidden = set(_FORBIDDEN.findall(question.task))
        if _NUMPY_ALONE.search(question.task):
            forbidden |= set(_MODELS)
        if not forbidden or question.id not in positions:
            continue
        test = cells[positions[question.id]]
        own = [cell for cell in cells[: positions[question.id]] if not role(cell).get("locked")]
        code = [statement for cell in own for statement in statements(cell)]
        used = _needed_for(set(expected_names(statements(test))), code)
        for cell in own:
            if role(cell).get("grade_id") in question.answer_ids:
                used += statements(cell)
        for name in sorted(forbidden & _library_names(used, code)):
            yield f"{question.id} is to be done without lt.{name}, but the answer calls it"


def _needed_for(names: set[str], code: list[ast.stmt]) -> list[ast.stmt]:
    """The statements that the last values of these variables depend on."""
    needed = []
    for statement in reversed(code):
        if names & (bound := set(bound_names([statement]))):
            needed.append(statement)
            # An `if` or a loop may leave the earlier value standing.
            if isinstance(statement, ast.Assign | ast.FunctionDef):
                names -= bound
            names |= _free_names(statement)
    return needed


def _free_names(statement: ast.stmt) -> set[str]:
    """The notebook's variables that a statement reads."""
    nodes = list(ast.walk(statement))
    read = {node.id for node in nodes if isinstance(node, ast.Name) and type(node.ctx) is ast.Load}
    read -= {node.arg for node in nodes if isinstance(node, ast.arg)}
    if isinstance(statement, ast.FunctionDef):
        read -= set(bound_names(statement.body))
    return read


def _library_names(used: list[ast.stmt], code: list[ast.stmt]) -> set[str]:
    """The library's names in the `used` statements, however the `code` has imported them."""
    modules = {"lt", _PACKAGE}
    imported: dict[str, str] = {}
    for node in (node for statement in code for node in ast.walk(statement)):
        if isinstance(node, ast.Import):
            modules |= {one.asname for one in node.names if one.name == _PACKAGE and one.asname}
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith(_PACKAGE):
            imported |= {one.asname or one.name: one.name for one in node.names}
    if "*" in imported:
        imported |= {name: name for name in _MODELS}
    found = set()
    for node in (node for statement in used for node in ast.walk(statement)):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) in modules:
            found.add(node.attr)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in imported:
            found.add(imported[ast.unparse(node.func)])
    return found

"""The cells of a notebook that show an explorer, each with the code that it needs."""

import ast
import contextlib
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from lifetime_teach.explore.engine import Explorer

from ... import stored

_CALL = re.compile(r"\bexplore\.(\w+)\(")
_PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class ExplorerCell:
    """`name` is the function of `lt.explore`, and `code` ends with the call of it."""

    notebook: Path
    number: int
    name: str
    code: str
    stops: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def subject(self) -> tuple[str, ...]:
        """The explorer and its data or function. Only cells with the same can share frames."""
        call = ast.parse(self.code).body[-1]
        assert isinstance(call, ast.Expr) and isinstance(call.value, ast.Call)
        return self.name, *map(ast.unparse, call.value.args)

    def open(self) -> Explorer:
        *before, last = ast.parse(self.code).body
        assert isinstance(last, ast.Expr)
        namespace: dict[str, Any] = {}
        with (
            stored.scratch_folder(self.notebook) as folder,
            contextlib.chdir(folder),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            exec(compile(ast.Module(before, []), self.notebook.name, "exec"), namespace)
            return eval(compile(ast.Expression(last.value), self.notebook.name, "eval"), namespace)


def explorer_cells(notebook: Path) -> Iterator[ExplorerCell]:
    """A student's function is taken from the exercise's solution."""
    earlier: list[ast.stmt] = []
    for number, cell in enumerate(stored.read(notebook).cells):
        statements = _statements(cell)
        earlier += statements
        if cell.cell_type == "code" and statements and isinstance(statements[-1], ast.Expr):
            call = _CALL.match(ast.unparse(statements[-1]).removeprefix("lt."))
            if call and _is_whole_call(statements[-1]):
                code = "\n".join(map(ast.unparse, _needed(earlier)))
                yield ExplorerCell(notebook, number, call[1], code, cell.metadata.get("stops", {}))


def _is_whole_call(statement: ast.Expr) -> bool:
    """`explore.f(...)` shows an explorer, where `explore.f(...).readout` does not."""
    call = statement.value
    return isinstance(call, ast.Call) and "(" not in ast.unparse(call.func)


def _statements(cell: NotebookNode) -> list[ast.stmt]:
    if cell.cell_type == "code":
        return ast.parse(re.sub(r"(?m)^[%!].*", "", cell.source)).body
    if "solution" in cell.metadata.get("tags", []):
        return ast.parse("".join(_PYTHON_BLOCK.findall(cell.source))).body
    return []


def _needed(statements: list[ast.stmt]) -> list[ast.stmt]:
    """The last statement, after those before it that give a value to a name that it rests on."""
    *before, last = statements
    needed, wanted = [last], _names(last, ast.Load)
    for statement in reversed(before):
        if _defined(statement) & wanted:
            needed.insert(0, statement)
            wanted |= _names(statement, ast.Load)
    return needed


def _defined(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name.partition(".")[0] for alias in statement.names}
    changed = [
        node.value
        for node in ast.walk(statement)
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store)
    ]
    return _names(statement, ast.Store).union(*(_names(node, ast.Load) for node in changed))


def _names(tree: ast.AST, use: type[ast.expr_context]) -> set[str]:
    """The global names that the code reads or sets."""
    if isinstance(tree, ast.Name):
        return {tree.id} if isinstance(tree.ctx, use) else set()
    if not isinstance(tree, ast.FunctionDef | ast.Lambda):
        return set().union(*(_names(child, use) for child in ast.iter_child_nodes(tree)))
    if use is ast.Store:
        return set()
    body = tree.body if isinstance(tree.body, list) else [tree.body]
    local = {node.arg for node in ast.walk(tree.args) if isinstance(node, ast.arg)}
    local = local.union(*(_names(part, ast.Store) for part in body))
    return _names(tree.args, use) | (set().union(*(_names(part, use) for part in body)) - local)

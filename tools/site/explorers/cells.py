"""The cells of a notebook that show an explorer, each with the code that it needs."""

import ast
import contextlib
import io
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from lifetime_teach.classroom.workbook.cells import statements
from lifetime_teach.classroom.workbook.shipped import visible_files
from lifetime_teach.explore.engine import Explorer

from ... import stored

_EXPLORER = re.compile(r"(?:\w+\.)?explore\.(\w+)")
_PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class ExplorerCell:
    """`name` is the function of `lt.explore`, and `code` ends with the call of it.

    `is_own` says that the notebook is a lecturer's.
    """

    notebook: Path
    number: int
    name: str
    code: str
    stops: dict[str, dict[str, Any]] = field(default_factory=dict)
    is_own: bool = False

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
        allowed_errors = [Exception] if self.is_own else []  # such as an exercise's blanks raise
        with (
            scratch_copy(self.notebook.parent) as folder,
            contextlib.chdir(folder),
            _importing_from(folder),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            for statement in before:
                with contextlib.suppress(*allowed_errors):
                    exec(
                        compile(ast.Module([statement], []), self.notebook.name, "exec"), namespace
                    )
            return eval(compile(ast.Expression(last.value), self.notebook.name, "eval"), namespace)


def explorer_cells(notebook: Path, is_own: bool = False) -> Iterator[ExplorerCell]:
    """A student's function is taken from the exercise's solution.

    In our lessons, only the statements that an explorer needs are run before it. A lecturer's
    code may change its data in any way, so there all of it is run.
    """
    earlier: list[ast.stmt] = []
    for number, cell in enumerate(stored.read(notebook).cells):
        code = _statements(cell)
        name = _explorer_in(code[-1]) if cell.cell_type == "code" and code else None
        if name and "jupyter" not in cell.metadata.get("tags", []):
            needed = [*earlier, *code] if is_own else _needed([*earlier, *code])
            source = "\n".join(map(ast.unparse, needed))
            yield ExplorerCell(
                notebook, number, name, source, cell.metadata.get("stops", {}), is_own
            )
        earlier += code[:-1] if name else code


@contextlib.contextmanager
def scratch_copy(folder: Path) -> Iterator[Path]:
    """A place to run a notebook of this folder, so that the files that it saves are not shipped."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for file in data_files(folder):
            copy = Path(scratch, file.relative_to(folder))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
        yield Path(scratch)


def data_files(folder: Path) -> list[Path]:
    """The files of a working folder that its notebooks may read."""
    return [file for file in visible_files(folder) if file.suffix != ".ipynb"]


@contextlib.contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    sys.path.append(str(folder))
    try:
        yield
    finally:
        sys.path.remove(str(folder))


def _explorer_in(statement: ast.stmt) -> str | None:
    """`explore.f(...)` shows the explorer f, where `explore.f(...).readout` shows none."""
    if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Call):
        called = _EXPLORER.fullmatch(ast.unparse(statement.value.func))
        return called[1] if called else None
    return None


def _statements(cell: NotebookNode) -> list[ast.stmt]:
    if cell.cell_type == "code":
        return statements(cell.source)
    if "solution" in cell.metadata.get("tags", []):
        return statements("".join(_PYTHON_BLOCK.findall(cell.source)))
    return []


def _needed(code: list[ast.stmt]) -> list[ast.stmt]:
    """The last statement, after those before it that give a value to a name that it rests on."""
    *before, last = code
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

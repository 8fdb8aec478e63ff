"""Reading notebooks that any editor may have saved, and the code in their cells."""

import ast
import json
import re
import warnings
from collections.abc import Iterable, Iterator

from nbformat import NotebookNode, from_dict


def read_cells(content: bytes) -> list[NotebookNode]:
    """A notebook's cells, whatever else is wrong with it. If it is no notebook, there are none."""
    try:
        text = content.decode(json.detect_encoding(content), errors="replace")
        cells = [from_dict(cell) for cell in json.loads(text)["cells"]]
        for cell in cells:
            cell.update(source="".join(cell.get("source") or ""), cell_type=str(cell.cell_type))
            cell.metadata = from_dict(dict(cell.get("metadata") or {}))
        return cells
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return []


def parsed(source: str) -> ast.Module:
    """A cell's code, without its magics and shell commands, which need a kernel."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # such as for a backslash in a plot's label
        try:
            return ast.parse(source)
        except SyntaxError:
            return ast.parse(re.sub(r"^([ \t]*)[%!].*", r"\1pass", source, flags=re.MULTILINE))


def statements(cell: NotebookNode) -> list[ast.stmt]:
    """The statements of a cell. Text, and code that cannot be parsed, have none."""
    try:
        return parsed(cell.source).body if cell.cell_type == "code" else []
    except (SyntaxError, ValueError, RecursionError):
        return []


def plain_code(cells: Iterable[NotebookNode]) -> set[str]:
    """The cells' statements, in a form that comments and layout do not change."""
    return {ast.unparse(statement) for cell in cells for statement in statements(cell)}


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The notebook's variables that the statements set."""
    for node in nodes:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif not isinstance(node, ast.comprehension):
            yield from bound_names(ast.iter_child_nodes(node))


def expected_names(nodes: Iterable[ast.stmt]) -> list[str]:
    """The answers whose form the statements check with `homework.expect`."""
    calls = [node.value for node in nodes if isinstance(node, ast.Expr)]
    return [
        keyword.arg
        for call in calls
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "homework.expect"
        for keyword in call.keywords
        if keyword.arg
    ]

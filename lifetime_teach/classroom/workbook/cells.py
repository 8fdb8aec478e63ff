"""A notebook's cells, read as plain JSON because nbformat is slow to import."""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Cell = dict[str, Any]
Notebook = dict[str, Any]

# A block of code is matched first, so that a comment in it is not taken for a heading.
_CODE_OR_SECTION = re.compile(r"(?ms)^```.*?^```|^## +([^\n]+)")
_PYTHON_BLOCK = re.compile(r"(?ms)^```python\n(.*?)^```")
_INNER_SCOPES = (
    ast.FunctionDef,
    ast.ClassDef,
    ast.Lambda,
    ast.ListComp,
    ast.SetComp,
    ast.DictComp,
    ast.GeneratorExp,
)


def read_notebook(path: Path) -> Notebook:
    """The notebook, with the source of each cell as one string."""
    try:
        notebook = json.loads(path.read_bytes())
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"])
            cell.setdefault("metadata", {})
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is not a notebook. Open it in Jupyter and save it.") from None
    return notebook


def has_tag(cell: Cell, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", [])


def text_of(cells: list[Cell]) -> str:
    """All the Markdown of the cells."""
    return "\n\n".join(cell["source"] for cell in cells if cell["cell_type"] == "markdown")


def pieces(cells: list[Cell]) -> Iterator[tuple[int, str, str]]:
    """The cells, cut at each `## ` heading: the cell's index, the section's heading, the text."""
    heading = ""
    for index, cell in enumerate(cells):
        source, start = cell["source"], 0
        matches = _CODE_OR_SECTION.finditer(source) if cell["cell_type"] == "markdown" else ()
        for match in matches:
            if match[1]:
                if match.start() > start:
                    yield index, heading, source[start : match.start()]
                heading, start = match[1].strip(), match.start()
        yield index, heading, source[start:]


def headings(cells: list[Cell]) -> list[str]:
    """The headings of the sections, in order."""
    return list(dict.fromkeys(heading for _, heading, _ in pieces(cells) if heading))


def without_sections(cells: list[Cell], dropped: set[str]) -> list[Cell]:
    """The cells outside the sections with these headings. A cell may lose a part of its text."""
    kept: dict[int, str] = {}
    for index, heading, text in pieces(cells):
        if heading not in dropped:
            kept[index] = kept.get(index, "") + text
    return [
        cells[index] if text == cells[index]["source"] else {**cells[index], "source": text.strip()}
        for index, text in kept.items()
    ]


def lost_variables(cells: list[Cell], dropped: set[str]) -> Iterator[tuple[str, str, str]]:
    """Each variable that a dropped section sets and a kept one then uses, with both headings."""
    set_in: dict[str, str] = {}
    for index, heading, text in pieces(cells):
        is_code = cells[index]["cell_type"] == "code"
        # The code of a folded solution must run too, when a student copies it.
        code = text if is_code else "\n".join(_PYTHON_BLOCK.findall(text))
        for statement in statements(code):
            assigned = set(_assigned(statement))
            if isinstance(statement, ast.Import | ast.ImportFrom):
                assigned = {name for name in assigned if set_in.get(name) in (None, *dropped)}
            for name in sorted(_used(statement)):
                if heading not in dropped and set_in.get(name) in dropped:
                    yield name, set_in[name], heading
            set_in.update(dict.fromkeys(assigned, heading))


def statements(code: str) -> list[ast.stmt]:
    """The statements of a cell, without IPython's % and ! lines. Faulty code has none."""
    try:
        return ast.parse(re.sub(r"(?m)^[%!].*", "", code)).body
    except (SyntaxError, ValueError):
        return []


def _assigned(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name
    elif isinstance(node, ast.alias):
        yield (node.asname or node.name).partition(".")[0]
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, _INNER_SCOPES):
        for child in ast.iter_child_nodes(node):
            yield from _assigned(child)


def _used(node: ast.AST) -> set[str]:
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    used = set().union(*map(_used, ast.iter_child_nodes(node)))
    if isinstance(node, ast.AugAssign):
        used.update(_assigned(node.target))
    if isinstance(node, (*_INNER_SCOPES, ast.For, ast.With)):
        for inner in ast.walk(node):
            if isinstance(inner, ast.arg):
                used.discard(inner.arg)
            elif isinstance(inner, ast.Name) and isinstance(inner.ctx, ast.Store):
                used.discard(inner.id)
    return used

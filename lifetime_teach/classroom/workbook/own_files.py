"""Finds the files that a lecturer's own notebook needs: its keys, its data and its pictures."""

import ast
import os
import re
from collections.abc import Iterator
from pathlib import Path

from .adapting import linked_files
from .cells import read_notebook, statements, text_of
from .shipped import visible_files


def files_beside(notebook: Path) -> dict[str, Path]:
    """The folder data/, and each file that the notebook or its keys name, by relative name.

    Other files beside it are left alone, since they may be private.
    """
    folder = notebook.parent
    found = {path.relative_to(folder).as_posix(): path for path in visible_files(folder / "data")}
    cells = read_notebook(notebook)["cells"]
    text = text_of(cells)
    waiting = [f"keys/{notebook.stem}.py", *linked_files(text)]
    waiting += re.findall(r"""<img [^>]*src=["']([^"']+)""", text)
    for cell in cells:
        if cell["cell_type"] == "code":
            waiting += _named_in(cell["source"])
    while waiting:
        name = Path(os.path.normpath(waiting.pop()))
        is_wanted = not name.is_absolute() and name.suffix not in (".ipynb", ".toml")
        # Unlike Path.is_file, os.path.isfile accepts text that is too long to be a file's name.
        if is_wanted and name.as_posix() not in found and os.path.isfile(folder / name):
            found[name.as_posix()] = folder / name
            if name.suffix == ".py":
                waiting += _named_in((folder / name).read_text("utf-8", errors="replace"))
    return found


def _named_in(code: str) -> Iterator[str]:
    """Every name that may be a file: strings, the keys of exercises, and imported modules."""
    for statement in statements(code):
        for node in ast.walk(statement):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value
                if exercise := re.fullmatch(r"([\w-]+)\.\d+", node.value):
                    lesson = exercise[1]
                    yield (
                        f"keys/lesson{lesson:0>2}.py" if lesson.isdecimal() else f"keys/{lesson}.py"
                    )
            elif isinstance(node, ast.Import):
                yield from (f"{alias.name}.py" for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield f"{node.module}.py"

"""Picks from a notebook, by its cell tags, what the lecture hall sees."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode


def read_notebook(path: Path) -> NotebookNode:
    """The notebook at `path`, if it has something to present."""
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a Jupyter notebook. Give an .ipynb file.") from error
    if not any(_is(cell, "code", "explorer") for cell in notebook.cells):
        raise ValueError(
            f"{path.name} has no code cell tagged 'explorer', so there is nothing to present. "
            "In JupyterLab, add the tag in the right sidebar, under Common Tools."
        )
    return notebook


def for_the_hall(notebook: NotebookNode) -> NotebookNode:
    """The setup cells, and each explorer with the question before it and the answer after it.

    Each cell's metadata says its role; the template starts a new screen at each question.
    """
    cells, kept = notebook.cells, []
    for index, cell in enumerate(cells):
        if _is(cell, "code", "explorer"):
            question = _text(cells[index - 1 : index], "predict")
            answer = _text(cells[index + 1 : index + 2], "reveal")
            kept += [question, _code(cell, "explorer"), answer]
        elif _is(cell, "code", "setup"):
            kept.append(_code(cell, "setup"))
    title = next(
        (c.source for c in cells if c.cell_type == "markdown" and c.source[:2] == "# "), ""
    )
    metadata = {
        "title": title.partition("\n")[0][2:],
        "kernelspec": {"name": "python3", "language": "python", "display_name": "Python 3"},
    }
    return nbformat.v4.new_notebook(cells=kept, metadata=metadata)


def _is(cell: NotebookNode, kind: str, tag: str) -> bool:
    return cell.cell_type == kind and tag in cell.metadata.get("tags", [])


def _code(cell: NotebookNode, role: str) -> NotebookNode:
    return nbformat.v4.new_code_cell(cell.source, metadata={"role": role})


def _text(neighbours: list[NotebookNode], role: str) -> NotebookNode:
    source = "".join(cell.source for cell in neighbours if _is(cell, "markdown", role))
    return nbformat.v4.new_markdown_cell(source, metadata={"role": role})

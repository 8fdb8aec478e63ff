"""The questions that only the hall sees. They are in notebooks/hall/, one file for a lesson."""

import tomllib
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..workbook.shipped import shipped_folder
from .screens import kind_of


def read_second_questions(lesson: str) -> list[dict[str, Any]]:
    """The questions for the lesson with this file name. Most lessons have none."""
    path = (shipped_folder() / "hall" / lesson).with_suffix(".toml")
    if not path.is_file():
        return []
    return tomllib.loads(path.read_text(encoding="utf-8"))["question"]


def with_second_questions(cells: list[NotebookNode], lesson: str) -> list[NotebookNode]:
    """The cells, with each second question after the answer of the explorer that it names."""
    waiting = read_second_questions(lesson)
    result, due = [], []
    for cell in cells:
        result.append(cell)
        if kind_of(cell) == "explorer":
            due += [question for question in waiting if question["after"] in cell.source]
            waiting = [question for question in waiting if question not in due]
        elif kind_of(cell) == "reveal":
            result += [new for question in due for new in _cells(question)]
            due = []
    return result + [new for question in due for new in _cells(question)]


def _cells(question: dict[str, Any]) -> list[NotebookNode]:
    code = "import lifetime_teach as lt\n\n" + question["explorer"]
    return [
        new_markdown_cell(question["predict"], metadata={"tags": ["predict"]}),
        new_code_cell(code, metadata={"tags": ["explorer"], "moves": question["moves"]}),
        new_markdown_cell(question["reveal"], metadata={"tags": ["reveal"]}),
    ]

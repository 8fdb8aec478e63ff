"""How long the main path of a lesson and its optional parts are."""

from dataclasses import dataclass

from nbformat import NotebookNode

from lifetime_teach.classroom.workbook.length import OPTIONAL, STATED, minutes


@dataclass(frozen=True)
class Length:
    words: int
    cells: int
    minutes: float

    def __str__(self) -> str:
        return f"{self.words} words, {self.cells} cells, {self.minutes:.0f} minutes"


def of_parts(notebook: NotebookNode) -> tuple[Length, Length]:
    """The main path, and the optional parts that follow it."""
    cells = notebook.cells
    starts = (index for index, cell in enumerate(cells) if cell.source.startswith(OPTIONAL))
    end = next(starts, len(cells))
    return _measure(cells[:end]), _measure(cells[end:])


def stated_minutes(notebook: NotebookNode) -> tuple[int, int] | None:
    """What the lesson says of its main path and of its optional parts."""
    stated = STATED.search("\n".join(cell.source for cell in notebook.cells))
    return (int(stated[1]), int(stated[2] or 0)) if stated else None


def _measure(cells: list[NotebookNode]) -> Length:
    words = sum(len(cell.source.split()) for cell in cells if cell.cell_type == "markdown")
    return Length(words, len(cells), minutes(cells))

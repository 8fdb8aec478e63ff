"""How long a lesson is, and how long it should take. The rates are assumptions, not timings."""

import re
from dataclasses import dataclass

from nbformat import NotebookNode

WORDS_A_MINUTE = 110  # prose with formulas, read to be understood
MINUTES_FOR_CODE = 1
MINUTES_FOR_TAG = {"explorer": 4, "yours": 4, "answer": 6}
OPTIONAL = "## Optional: "
STATED = re.compile(
    r"^\*Main path: about (\d+) minutes, with its exercises\.(?: Optional parts: (\d+) more\.)?",
    re.MULTILINE,
)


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
    working = sum(_minutes(cell) for cell in cells if cell.cell_type == "code")
    return Length(words, len(cells), words / WORDS_A_MINUTE + working)


def _minutes(code: NotebookNode) -> float:
    tags = code.metadata.get("tags", [])
    return max((MINUTES_FOR_TAG[t] for t in tags if t in MINUTES_FOR_TAG), default=MINUTES_FOR_CODE)

"""How long a lesson should take. The rates are assumptions, not timings."""

import re
from collections.abc import Sequence

from .cells import Cell, has_tag

WORDS_A_MINUTE = 110  # prose with formulas, read to be understood
MINUTES_FOR_CODE = 1
MINUTES_FOR_TAG = {"explorer": 4, "yours": 4, "answer": 6}
OPTIONAL = "## Optional: "
STATED = re.compile(
    r"^\*Main path: about (\d+) minutes, with its exercises\.(?: Optional parts: (\d+) more\.)?",
    re.MULTILINE,
)


def minutes(cells: Sequence[Cell]) -> float:
    """The time to read the text of these cells and to work through their code."""
    return sum(map(_minutes_for, cells))


def _minutes_for(cell: Cell) -> float:
    if cell["cell_type"] != "code":
        return len(cell["source"].split()) / WORDS_A_MINUTE
    tagged = [time for tag, time in MINUTES_FOR_TAG.items() if has_tag(cell, tag)]
    return max(tagged, default=MINUTES_FOR_CODE)

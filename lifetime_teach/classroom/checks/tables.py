"""Judging typed text by a question's table, so that a web page can do the same without Python.

A table is plain JSON, and its patterns mean the same in JavaScript. The text is tidied by the
table's replacements, and the first row that matches gives the verdict.
"""

import re
from collections.abc import Sequence
from typing import Any

Row = dict[str, Any]
Table = dict[str, Any]

_DIGITS = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_UNITS = "hours?|hrs?|h|days?|months?|years?|minutes?|min|km|cycles|failures|units"
_COMMAS_SEPARATE = [",", " "]

NUMBERS_IN_TEXT: Table = {
    "replace": [
        ["^[^=≈0-9]*[=≈]", ""],  # as in "θ = 4.6"
        [r"(\d)[–—]", "$1 "],
        ["[−–—]", "-"],
        [r"(\d)-(\d)", "$1 $2"],
        ["∞|infinity", "inf"],
        [r" *(%|per ?cent)", "%"],
        [" */ *", "/"],
        [rf"(\d|\b)(?:{_UNITS}|about|to|and)\b", "$1 "],
        ["[;()\\[\\]≈\t\n\u00a0]", " "],
    ],
    # A comma may stand between numbers, between thousands, or for the decimal point.
    "readings": [
        [_COMMAS_SEPARATE],
        [[r"(^|[ -])([1-9]\d{0,2}),(\d{3})\b", "$1$2$3"], _COMMAS_SEPARATE],
        [[r"(\d),(\d)", "$1.$2"], _COMMAS_SEPARATE],
    ],
    "number": rf"^([+-]?(?:{_DIGITS}|inf))(?:/([1-9]\d*\.?\d*))?(%)?$",
}


def look_up(table: Table, text: str) -> tuple[str, str]:
    """The verdict on the text, and the message."""
    if text.strip() in ("", "..."):
        return "unanswered", table["blank"]
    text = replaced(text.lower(), table["replace"])
    if table["kind"] == "choice":
        row = next(row for row in table["rows"] if re.search(row["pattern"], text, re.ASCII))
    elif numbers := _numbers_in(text, table):
        row = first_row(table["rows"], numbers)
    else:
        return "wrong", table["unread"]
    return row["verdict"], row["message"]


def first_row(rows: Sequence[Row], numbers: Sequence[float]) -> Row:
    """The first row in which each number lies in one of its ranges. None is no bound."""

    def inside(number: float, ranges: list) -> bool:
        return any(
            (low is None or low <= number) and (high is None or number <= high)
            for low, high in ranges
        )

    return next(row for row in rows if all(map(inside, numbers, row["ranges"])))


def replaced(text: str, replacements: Sequence[Sequence[str]]) -> str:
    for pattern, replacement in replacements:
        text = re.sub(pattern, replacement.replace("$", "\\"), text, flags=re.ASCII)
    return text


def _numbers_in(text: str, table: Table) -> list[float]:
    for reading in table["readings"]:
        words = [word for word in replaced(text, reading).split(" ") if word]
        matches = [match for word in words if (match := re.match(table["number"], word, re.ASCII))]
        numbers = [
            float(top) / float(bottom or 1) / (100 if percent else 1)
            for top, bottom, percent in (match.groups() for match in matches)
        ]
        if len(words) == len(numbers) == table["size"]:
            return numbers
    return []

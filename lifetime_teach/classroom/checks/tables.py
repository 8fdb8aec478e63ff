"""Judging typed text by a question's table, so that a web page can do the same without Python.

A table is plain JSON, and its patterns mean the same in JavaScript. The text is tidied by the
table's replacements, and the first row that matches gives the verdict. Text that is not a number
may be a calculation, which the formula reader works out.
"""

import math
import re
from collections.abc import Sequence
from typing import Any

from ...models.formulas.language import MESSAGES, MOST_CHARACTERS, FormulaError, replaced
from ...models.formulas.parser import read_steps
from ...models.formulas.printing import written_number
from ...models.formulas.trees import OVER_UNITS, branches, evaluated
from .formula_judge import FormulaJudge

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
        [[r"(^|[^\d.,])([1-9]\d{0,2}),(\d{3})\b", "$1$2$3"], _COMMAS_SEPARATE],
        [[r"(\d),(\d)", "$1.$2"], _COMMAS_SEPARATE],
    ],
    # What a calculation may hold besides a formula: units, percent signs and ±.
    "calculation": [
        [rf"([\d)]) *(?:{_UNITS})\b", "$1"],
        [r"([\d.]+) *%", "($1/100)"],
        [r"([\d)]) ?[xX] ?([\d(])", "$1*$2"],
        [r"\+/-", "±"],
        ["^([^±=]+)±([^±=]+)$", "$1 - $2, $1 + $2"],
    ],
    "number": rf"^([+-]?(?:{_DIGITS}|inf))(?:/([1-9]\d*\.?\d*))?(%)?$",
}


def look_up(table: Table, text: str) -> tuple[str, str]:
    """The verdict on the text, and the message."""
    if text.strip() in ("", "..."):
        return "unanswered", table["blank"]
    if table["kind"] == "formula":
        row = FormulaJudge(table).row(text)
    elif table["kind"] == "choice":
        row = chosen_row(table, text)
    else:
        row = number_row(table, text)
    return row["verdict"], row["message"]


def chosen_row(table: Table, text: str) -> Row:
    text = replaced(text.lower(), table["replace"])
    return next(row for row in table["rows"] if re.search(row["pattern"], text, re.ASCII))


def number_row(table: Table, text: str) -> Row:
    numbers, note = numbers_in(text, table)
    if not numbers:
        return {"verdict": "unread", "message": note or table["unread"]}
    row = first_row(table["rows"], numbers)
    return row | {"message": f"{note} {row['message']}".strip()}


def first_row(rows: Sequence[Row], numbers: Sequence[float]) -> Row:
    """The first row in which each number lies in one of its ranges. None is no bound."""

    def inside(number: float, ranges: list) -> bool:
        return any(
            (low is None or low <= number) and (high is None or number <= high)
            for low, high in ranges
        )

    return next(row for row in rows if all(map(inside, numbers, row["ranges"])))


def numbers_in(text: str, table: Table) -> tuple[list[float], str]:
    """The numbers that the text stands for, if any, and a note on how it was read."""
    if len(text) > MOST_CHARACTERS:
        return [], MESSAGES["long"]
    if numbers := _plain_numbers(replaced(text.lower(), table["replace"]), table):
        return numbers, ""
    problems = []
    for reading in table["readings"]:
        try:
            numbers = _calculated(replaced(text, [*reading[:-1], *table["calculation"]]))
        except FormulaError as error:
            problems.append("" if error.unknown else str(error))
            continue
        if len(numbers) == table["size"] and all(map(math.isfinite, numbers)):
            shown = ", ".join(written_number(number, 6) for number in numbers).replace("-", "−")
            return numbers, f"That comes to {shown}."
    is_calculation = len(problems) == len(table["readings"]) and re.search("[0-9]", text)
    return [], problems[0] if is_calculation else ""


def _plain_numbers(text: str, table: Table) -> list[float]:
    for reading in table["readings"]:
        words = [word for word in replaced(text, reading).split(" ") if word]
        matches = [match for word in words if (match := re.match(table["number"], word, re.ASCII))]
        numbers = [
            float(numerator) / float(denominator or 1) / (100 if percent else 1)
            for numerator, denominator, percent in (match.groups() for match in matches)
        ]
        if len(words) == len(numbers) == table["size"]:
            return numbers
    return []


def _calculated(text: str) -> list[float]:
    """The values of calculations with commas between them. Brackets may enclose them all."""
    parts = _between_commas(text)
    if len(parts) == 1 and (enclosed := re.fullmatch(r" *[(\[](.*)[)\]] *", text)):
        inner = _between_commas(enclosed[1])
        parts = inner if len(inner) > 1 else parts
    trees = [read_steps(part, []).steps[-1] for part in parts]
    if any(node[0] in OVER_UNITS for tree in trees for node in branches(tree)):
        return []
    return [float(evaluated(tree, {})) for tree in trees]


def _between_commas(text: str) -> list[str]:
    parts, level = [""], 0
    for character in text:
        level += (character in "([{") - (character in ")]}")
        if character in ",;" and level == 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts

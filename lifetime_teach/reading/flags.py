"""Read which units failed and which were censored."""

import re
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import DataError
from .doubt import Arguments, Choices, Doubt, listed, quoted
from .options import Options
from .table import Column, Table, is_missing, level
from .vocabulary import CENSORED_WORDS, FAILED_WORDS, NO, YES, plain

_LEGEND = re.compile(r"\b(\d)\s*(?:=|:|is|if|for|means|er|betyr)\s*(\w+)", re.IGNORECASE)
_OTHER_KIND = re.compile(r"(left|venstre|intervall?)[- _]?[cs]ens")
_LEGEND_REVERSED = re.compile(r"(\w+)\s*=\s*(\d)\b(?!\s*=)")


def meanings(column: Column, role: str, title: str = "") -> dict[str, bool]:
    """For each code in the column whose meaning is beyond doubt, whether it means failed.

    `role` is what the column's name, or the user, says of it.
    """
    levels = {level(cell) for cell in column.values[:1000]}
    words = {code: plain(code) in FAILED_WORDS for code in levels if _is_word(code)}
    # F is 'failed' beside S or C, but 'false' beside T.
    letters = {"f": True, "s": False, "c": False}
    if len(levels & {"s", "c"}) == 1 and not levels & (YES | NO) - {"f"}:
        if "f" not in levels and not all(words.values()):
            return words  # S beside 'ok' may be the Norwegian 'svikt'
        return words | {code: letters[code] for code in levels & letters.keys()}
    if "f" in levels and not levels & YES:
        return words | ({"f": True} if role != "failed" else {})
    answers = {code: code in YES for code in levels & (YES | NO)}
    if role == "status":
        answers = {
            code: yes for code, yes in answers.items() if code in {"1", "0", "true", "false"}
        }
    elif role == "censored":
        answers = {code: not yes for code, yes in answers.items()}
    elif role != "failed":
        answers = {}
    return words | ({} if _legend_disagrees(column, title, answers) else answers)


def _is_word(code: str) -> bool:
    return plain(code) in FAILED_WORDS | CENSORED_WORDS


def _legend_disagrees(column: Column, title: str, answers: dict[str, bool]) -> bool:
    """Whether the heading or the title says otherwise, as in 'status (1 = censored)'."""
    text = f"{column.name[:200]} / {title[-2000:]}"
    legend = _LEGEND.findall(text) + [pair[::-1] for pair in _LEGEND_REVERSED.findall(text)]
    return any(
        answers[code] != (plain(word) in FAILED_WORDS)
        for code, word in legend
        if code in answers and _is_word(word)
    ) or bool(re.search(r"0\s*=\s*(yes|ja)\b|1\s*=\s*(no|nei)\b", column.name, re.IGNORECASE))


def if_clear(column: Column, role: str, title: str = "") -> Array | None:
    """Whether each row failed, or None unless every cell is beyond doubt."""
    known = meanings(column, role, title)
    if not column.levels or not known.keys() >= set(column.levels):
        return None
    return column.where(lambda cell: known[level(cell)])


def read_flags(table: Table, column: Column, role: str, options: Options) -> tuple[Array, str]:
    """Whether each row failed, and a note of which codes meant what."""
    levels = {level(cell) for cell in column.values}
    if options.has_codes:
        known = _given_meanings(column, levels, options)
    else:
        known = meanings(column, role, table.title)
    if odd := levels - known.keys():
        _refuse(table, column, known, odd, options)
    parts = [
        f"{listed(codes)} {'means' if len(codes) == 1 else 'mean'} {word}"
        for word, failed in (("failed", True), ("censored", False))
        if (codes := [_shown(code) for code in sorted(known) if known[code] == failed])
    ]
    return column.where(lambda cell: known[level(cell)]), f"In {column}, {'; '.join(parts)}."


def _refuse(
    table: Table, column: Column, known: dict[str, bool], odd: set[str], options: Options
) -> None:
    faulty = column.where(lambda cell: level(cell) in odd)
    argument = "failed" if options.column_name("censored") is None else "censored"
    table.refuse(
        column.where(lambda cell: level(cell) in odd and _OTHER_KIND.match(level(cell))),
        lambda i: f"{column.at(i)}. Give such data as start and end, with * for an open end.",
    )
    if options.has_codes or (known and not any(code.lstrip("-").isdecimal() for code in odd)):
        # A few stray cells among codes that are understood.
        choices = {
            f"{listed([*map(_shown, sorted(odd))])} means {word}": {argument: column.name}
            | _as_arguments(known | dict.fromkeys(odd, word == "failed"))
            for word in ("censored", "failed")
        }
        table.refuse(
            faulty,
            lambda i: f"{column.at(i)}, which means neither failed nor censored. Correct it.",
            choices if column.levels else None,
        )
    row, choices = int(faulty.argmax()), code_choices(column, table.title, argument)
    if options.column_name(argument) is None:
        if column.role == "failed" and column.is_whole and options.count is None:
            choices[f"{column} counts the failures at each time"] = {"count": column.name}
        choices[f"{column} says nothing of failure"] = {"ignore": [column.name]}
    if column.levels == [""]:
        raise Doubt(f"{column} is empty in every row. Fill in which units failed.", choices)
    codes = listed([*map(_shown, column.levels)]) or "many different values"
    raise Doubt(
        f"{column} holds {codes}, and it is not clear which units failed (see "
        f"{table.locate(row).lower()}, with {_shown(column.cell(row))}).",
        choices,
        row,
    )


def code_choices(column: Column, title: str, argument: str = "failed") -> Choices:
    """The usual ways in which a column's codes could tell failures from censored units."""
    codes = column.levels
    if all(if_clear(column, sense, title) is not None for sense in ("failed", "censored")):
        yes = _shown(next((code for code in codes if code in YES), "1"))
        return {f"in {column}, {yes} means {s}": {s: column.name} for s in ("failed", "censored")}
    choices: Choices = {}
    for word, rest in [("censored", "failed"), ("failed", "censored")][
        : 1 if len(codes) == 2 else 2
    ]:
        for code in codes:
            arguments = {f"{word}_value": _literals([code])}
            if any(is_missing(other) for other in codes if other != code):
                arguments = _as_arguments({c: (c == code) == (word == "failed") for c in codes})
            others = (
                f"{_shown(codes[code == codes[0]])} {rest}"
                if len(codes) == 2
                else f"the rest {rest}"
            )
            words = f"in {column}, {_shown(code)} means {word}" + f", {others}" * (len(codes) > 1)
            choices[words] = {argument: column.name} | arguments
    return choices


def _given_meanings(column: Column, levels: set[str], options: Options) -> dict[str, bool]:
    failures, survivors = _given_codes(options.failed_value), _given_codes(options.censored_value)
    if failures & survivors:
        raise ValueError("failed_value and censored_value must not share a value.")
    known = dict.fromkeys(levels & failures, True) | dict.fromkeys(levels & survivors, False)
    if not known and len(levels) > 1:
        raise DataError(
            f"{column} never holds {listed([*map(_shown, sorted(failures | survivors))])}. Choose "
            f"failed_value or censored_value from {listed([*map(_shown, sorted(levels))])}."
        )
    if failures and survivors:
        return known
    # The rest mean the opposite; but a missing flag means nothing until it is named.
    return known | {code: not failures for code in levels - known.keys() if not is_missing(code)}


def _as_arguments(known: dict[str, bool]) -> Arguments:
    failures = sorted(code for code, failed in known.items() if failed)
    both = {"failed_value": failures, "censored_value": sorted(known.keys() - failures)}
    return {argument: _literals(codes) for argument, codes in both.items() if codes}


def _given_codes(given: Any) -> set[str]:
    if given is None:
        return set()
    return set(map(level, [given] if np.ndim(given) == 0 and not isinstance(given, set) else given))


def _literals(codes: list[str]) -> Any:
    """Codes as one would type them in a call."""
    values = [int(code) if code.removeprefix("-").isdecimal() else code for code in codes]
    return values[0] if len(values) == 1 else values


def _shown(code: Any) -> str:
    text = quoted(code)
    return (
        "an empty cell" if code == "" else text.strip("'") if text.strip("'-").isdecimal() else text
    )

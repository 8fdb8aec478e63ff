"""What the codes in a column of flags mean: failed, or censored in one of three ways."""

import re
from typing import Any

import numpy as np

from ..arrays import Array
from .doubt import Arguments, Choices, listed, quoted
from .table import Column
from .vocabulary import FLAG_ROLES, KINDS, NO, SIDES, YES, Kind, is_missing, level, plain

Meanings = dict[str, Kind]
RIGHT, FAILED, LEFT, INTERVAL = Kind
KIND_WORDS = {
    FAILED: "failed",
    RIGHT: "censored",
    LEFT: "left-censored",
    INTERVAL: "interval-censored",
}
CODE_ARGUMENTS = {FAILED: "failed_value", RIGHT: "censored_value", LEFT: "left_value"}
_LETTERS = {"f": FAILED, "s": RIGHT, "c": RIGHT, "r": RIGHT, "l": LEFT, "i": INTERVAL}
_MORE_LETTERS = _LETTERS | {"e": FAILED, "rc": RIGHT, "lc": LEFT, "ic": INTERVAL}
_SIGNS = {"=": FAILED, ">": RIGHT, "<": LEFT}
_CODINGS = {"0123": (0, 2, "R's intervals"), "-101": (1, -1, "SurPyval")}
_MOST_FAILURE_CODES = 4  # that are each offered as the only kind of failure
_LEGEND = re.compile(r"\b(\d)\s*(?:=|:|is|if|for|means|er|betyr)\s*(\w+)", re.IGNORECASE)
_LEGEND_REVERSED = re.compile(r"(\w+)\s*=\s*(\d)\b(?!\s*=)")
_SPOILT = re.compile(r"#.*|.*\?.*|-9+|99+|n\.a|unknown|unk|missing|tbd|err(or)?|ukjent")


def meanings(column: Column, role: str, title: str = "") -> Meanings:
    """The kind of each code that is beyond doubt. `role` is what the name, or the user, says."""
    levels = {level(cell) for cell in column.values}
    role = role if role in FLAG_ROLES else ""
    known = {code: KINDS[plain(code)] for code in levels if plain(code) in KINDS}
    # Beside 'dead' and 'alive', 'left' is one who left the study.
    technical = any(re.match("fail|susp|exact|interval", code) for code in levels)
    if technical or column.is_called("cens") or ("right" in levels and (role or known)):
        known |= {code: SIDES[code] for code in levels & SIDES.keys()}
    if role and levels <= _SIGNS.keys():
        return {code: _SIGNS[code] for code in levels}
    if "right" in levels and column.is_called("cens") and "none" in levels:
        known["none"] = FAILED
    # L and R alone may be sides, but with E, F or I they are kinds.
    abbreviated = "rc" in levels or (len(levels) > 2 and "r" in levels and levels & set("efi"))
    named = role or column.role in FLAG_ROLES or column.is_called("type|kind|cens|stat")
    if abbreviated and named and levels <= _MORE_LETTERS.keys():
        return {code: _MORE_LETTERS[code] for code in levels}
    # F is 'failed' beside S or C, but 'false' beside T. S beside 'ok' may be the Norwegian 'svikt'.
    letters = {code: _LETTERS[code] for code in levels & set("fscrli" if role else "fsc")}
    if "f" in levels and not levels & (YES | NO) - {"f"} and (len(letters) > 1 or role != "failed"):
        return known | letters
    if letters.keys() in ({"s"}, {"c"}) and RIGHT not in known.values() and not levels & (YES | NO):
        return known | letters
    if "f" in levels and not levels & YES:
        return known
    clear = {"status": {"1", "0", "true", "false"}, "failed": YES | NO, "censored": YES | NO}
    answers = levels & clear.get(role, set())
    said = {code: FAILED if (code in YES) != (role == "censored") else RIGHT for code in answers}
    return known | ({} if _legend_disagrees(column, title, said) else said)


def _legend_disagrees(column: Column, title: str, said: Meanings) -> bool:
    """Whether the heading or the title says otherwise, as in 'status (1 = censored)'."""
    text = f"{column.name[:200]} / {title[-2000:]}"
    legend = _LEGEND.findall(text) + [pair[::-1] for pair in _LEGEND_REVERSED.findall(text)]
    told = {code: (KINDS | SIDES).get(plain(word)) for code, word in legend}
    upside_down = re.search(r"0\s*=\s*(yes|ja)\b|1\s*=\s*(no|nei)\b", column.name, re.IGNORECASE)
    return bool(upside_down) or any(told.get(code) not in (None, said[code]) for code in said)


def if_clear(column: Column, role: str, title: str = "") -> Meanings:
    """The column's meanings if every cell is beyond doubt, and otherwise none."""
    known = meanings(column, role, title) if column.levels else {}
    return known if known.keys() >= set(column.levels) else {}


def kinds_of(column: Column, known: Meanings) -> Array:
    return column.map(lambda cell: known[level(cell)], np.int8)


def tells_of_failure(column: Column) -> bool:
    text = "" if column.is_numeric else " / ".join(f" {plain(str(v))} " for v in column.values)
    return column.hints("flag") or any(f" {word} " in text for word in KINDS)


def is_no_answer(code: str, column: Column) -> bool:
    """A missing or spoilt flag means nothing until it is named. A cause may well be unknown."""
    if code == "unknown" and column.is_called("mode|cause"):
        return False
    is_stray_text = column.is_numeric and not re.search(r"\d", code)
    return is_missing(code) or is_stray_text or bool(_SPOILT.fullmatch(code))


def code_choices(column: Column, title: str) -> Choices:
    """The usual ways in which a column's codes could tell failures from censored units."""
    name = {"failed": column.name}
    words = meanings(column, "")
    if LEFT in if_clear(column, "failed").values():
        return {f"{column} gives the kind of censoring": name}
    codes = [code for code in column.levels if not _SPOILT.fullmatch(code)]
    if if_clear(column, "failed", title) and if_clear(column, "censored", title) and not words:
        yes = shown_codes(next((code for code in codes if code in YES), "1"))
        return {f"in {column}, {yes} means {s}": {s: column.name} for s in ("failed", "censored")}
    choices: Choices = {}
    are_codes = not column.is_numeric or column.looks_like_codes or len(codes) < 3
    if are_codes and codes != [""]:
        for kind, code in _likely_meanings(codes, words):
            choices |= _one_code_against_the_rest(column, codes, code, kind)
    if coding := _CODINGS.get("".join(codes)):
        right, left, source = coding
        label = f"in {column}, {right} means right- and {left} left-censored, as in {source}"
        choices = {label: name | {"censored_value": right, "left_value": left}} | choices
    return choices


def _likely_meanings(codes: list[str], words: Meanings) -> list[tuple[Kind, str]]:
    """Which code could stand for censored, and which for failed. The likeliest come first."""
    evident = [code for code in codes if words.get(code) == RIGHT]
    censored = evident or sorted(codes, key=lambda code: not (is_missing(code) or code == "0"))
    likely = [(RIGHT, code) for code in censored[: 2 if len(codes) < 4 else 1]]
    if len(codes) != 2:  # with two codes, these would be the same readings again
        failed = [code for code in codes if code not in [*evident, "0"]]
        likely += [(FAILED, code) for code in failed[:_MOST_FAILURE_CODES]]
    return likely


def _one_code_against_the_rest(column: Column, codes: list[str], code: str, kind: Kind) -> Choices:
    opposite = FAILED if kind == RIGHT else RIGHT
    rest = [other for other in codes if other != code]
    label = f"in {column}, {shown_codes(code)} means {KIND_WORDS[kind]}"
    if rest:
        label += f", {shown_codes(*rest) if len(rest) == 1 else 'the rest'} {KIND_WORDS[opposite]}"
    # An empty cell has no meaning until it is named, so then all the codes are named.
    known = dict.fromkeys(rest, opposite) if any(map(is_missing, rest)) else {}
    return {label: {"failed": column.name} | as_arguments(known | {code: kind})}


def as_arguments(known: Meanings) -> Arguments:
    """Codes as one would type them in a call."""
    arguments = {}
    for kind, argument in CODE_ARGUMENTS.items():
        if codes := [_literal(code) for code in sorted(known) if known[code] == kind]:
            arguments[argument] = codes[0] if len(codes) == 1 else codes
    return arguments


def _literal(code: str) -> Any:
    return int(code) if code.removeprefix("-").isdecimal() else code


def shown_codes(*codes: str) -> str:
    shown = [code if _literal(code) != code else quoted(code) for code in codes]
    return listed(shown).replace("''", "an empty cell")

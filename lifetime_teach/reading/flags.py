"""Find and read the column that gives each row's kind: failed, or censored in one of three ways."""

import re
from typing import Any

import numpy as np

from ..arrays import Array
from .doubt import Arguments, Choices, Doubt, listed, quoted
from .options import Options, as_list
from .roles import Roles, offer_unused
from .table import Column, Table
from .vocabulary import FLAG_ROLES, KINDS, NO, SIDES, YES, Kind, is_missing, level, plain

Meanings = dict[str, Kind]
RIGHT, FAILED, LEFT, INTERVAL = Kind
_WORDS = {FAILED: "failed", RIGHT: "censored", LEFT: "left-censored", INTERVAL: "interval-censored"}
_ARGUMENTS = {FAILED: "failed_value", RIGHT: "censored_value", LEFT: "left_value"}
_LETTERS = {"f": FAILED, "s": RIGHT, "c": RIGHT, "r": RIGHT, "l": LEFT, "i": INTERVAL}
_MORE_LETTERS = _LETTERS | {"e": FAILED, "rc": RIGHT, "lc": LEFT, "ic": INTERVAL}
_SIGNS = {"=": FAILED, ">": RIGHT, "<": LEFT}
_CODINGS = {"0123": (0, 2, "R's intervals"), "-101": (1, -1, "SurPyval")}
_LEGEND = re.compile(r"\b(\d)\s*(?:=|:|is|if|for|means|er|betyr)\s*(\w+)", re.IGNORECASE)
_LEGEND_REVERSED = re.compile(r"(\w+)\s*=\s*(\d)\b(?!\s*=)")
_SPOILT = re.compile(r"#.*|.*\?.*|-9+|99+|n\.a|unknown|unk|missing|tbd|err(or)?|ukjent")


def meanings(column: Column, role: str, title: str = "") -> Meanings:
    """The kind of each code that is beyond doubt. `role` is what the name, or the user, says."""
    levels, role = {level(cell) for cell in column.values}, role if role in FLAG_ROLES else ""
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


def find_flags(roles: Roles) -> str:
    """Take a column as 'flag', if one clearly is. Return what a 1 in it is said to mean."""
    for sense in roles.used.keys() & {"failed", "censored"}:
        roles.used["flag"] = roles.used.pop(sense)
        return sense
    if roles.options.all_failed is not None:
        return ""
    # Words such as failed and censored need no heading, and the finest kinds come first.
    most = {c: max(if_clear(c, "").values(), default=RIGHT) for c in roles.called("")}
    called = roles.called(*FLAG_ROLES) or [
        c for c in most if most[c] == FAILED and c.levels != ["f"]
    ]
    called = [column for column in most if most[column] > FAILED] + called
    clear = {c: known for c in called if (known := if_clear(c, c.role, roles.table.title))}
    if len(called) > 1 and "start" not in roles.used:
        failures = {(kinds_of(c, known) != RIGHT).tobytes() for c, known in clear.items()}
        if len(failures) != 1 or any(c.is_numeric and c not in clear for c in called):
            senses = {c: "censored" if c.role == "censored" else "failed" for c in called}
            choices = {f"go by {column}": {senses[column]: column.name} for column in called}
            raise Doubt(f"{listed(called)} could each say which units failed.", choices)
    if "start" in roles.used and not roles.options.has_codes:
        # The ends may say it all. But if none is open, the kinds are needed, stray cells or not.
        needed = np.isfinite(roles.used["end"].numbers).all()
        called = [
            c for c in called if c in clear or (needed and INTERVAL in meanings(c, "").values())
        ]
    called = list(clear) or called
    if not called and roles.options.has_codes and roles.options.censored_value not in ("*", "+"):
        called = possible_flags(roles)
        if len(called) != 1:
            raise Doubt("Name the column that holds failed_value or censored_value: failed=.")
    roles.take("flag", called[:1])
    return called[0].role if called else ""


def possible_flags(roles: Roles) -> list[Column]:
    """The free columns that might tell failures from survivors, the likeliest first."""
    columns = [column for column in roles.called("", "start", "end") if column.values != [""]]
    few = min(3, max(2, len(roles.table) - 1))
    ranks = {}
    for column in columns:
        telling, has_few_words = tells_of_failure(column), 1 < len(column.levels) <= few
        if telling or column.looks_like_codes or (has_few_words and not column.is_numeric):
            position = roles.table.columns.index
            distance = abs(position(column) - position(roles.used.get("time", column)))
            ranks[column] = not column.levels, not telling, distance
    return sorted(ranks, key=ranks.__getitem__)


def tells_of_failure(column: Column) -> bool:
    text = "" if column.is_numeric else " / ".join(f" {plain(str(v))} " for v in column.values)
    return column.hints("flag") or any(f" {word} " in text for word in KINDS)


def read_flags(table: Table, column: Column, sense: str, options: Options) -> Array:
    """The kind of each row."""
    levels = set(column.map(level, object))
    known = meanings(column, sense, table.title)
    if options.has_codes:
        known = _given_meanings(table, column, levels, known, options)
    elif sense == "status" and levels & (YES | NO) - {"f"}:
        table.assume(f"in {column}, 1 or true means failed, as in R.")
    if odd := levels - known.keys():
        _refuse(table, column, known, odd, options)
    if known.get("left") == LEFT and not column.is_called("cens"):
        table.assume(f"in {column}, 'left' means that the unit had failed before its time.")
    parts = [f"{_shown(code)} means {_WORDS[known[code]]}" for code in sorted(known)]
    table.notes.append(f"In {column}, {listed(parts)}.")
    return kinds_of(column, known)


def _given_meanings(
    table: Table, column: Column, levels: set[str], own: Meanings, options: Options
) -> Meanings:
    """The codes that the user named. The rest mean the opposite, unless they say otherwise."""
    given: Meanings = {}
    for kind, argument in _ARGUMENTS.items():
        for code in map(level, as_list(getattr(options, argument))):
            if given.setdefault(code, kind) != kind:
                raise ValueError(f"The code {code!r} is given two meanings. Choose one.")
    known = {code: given[code] for code in levels & given.keys()}
    if not known and len(levels) > 1:
        raise Doubt(f"{column} never holds {_shown(*sorted(given))}. Choose one of its own codes.")
    known |= {c: kind for c, kind in own.items() if kind > FAILED and given.get(c) != RIGHT}
    named = {*given.values()} & {FAILED, RIGHT}
    if len(named) != 1:
        return known if named else own | known
    kind = RIGHT if FAILED in named else FAILED
    rest = [code for code in sorted(levels - known.keys()) if not _is_no_answer(code, column)]
    survivors = [
        code for code in rest if len(code) > 3 and own.get(code) == RIGHT and code not in YES | NO
    ]
    if len(rest) - len(survivors) > 1:
        table.assume(f"in {column}, every code that was not named means {_WORDS[kind]}.")
    return known | dict.fromkeys(rest, kind) | dict.fromkeys(survivors, RIGHT)


def _is_no_answer(code: str, column: Column) -> bool:
    """A missing or spoilt flag means nothing until it is named. A cause may well be unknown."""
    if code == "unknown" and column.is_called("mode|cause"):
        return False
    is_stray_text = column.is_numeric and not re.search(r"\d", code)
    return is_missing(code) or is_stray_text or bool(_SPOILT.fullmatch(code))


def _refuse(table: Table, column: Column, known: Meanings, odd: set[str], options: Options) -> None:
    choices: Choices = {}
    faulty = column.map(lambda cell: level(cell) in odd)
    if options.has_codes or (known and not any(code.lstrip("-").isdecimal() for code in odd)):
        # A few stray cells among codes that are understood. An error is never offered as a failure.
        spoilt = any(code and _is_no_answer(code, column) for code in odd)
        for kind in [RIGHT] if spoilt else [RIGHT, FAILED]:
            way = {"failed": column.name} | _as_arguments(known | dict.fromkeys(odd, kind))
            choices[f"{_shown(*sorted(odd))} means {_WORDS[kind]}"] = way
        problem = "That means neither failed nor censored. Correct it."
        skip = spoilt or RIGHT in known.values()
        table.refuse(faulty, column, problem, choices if column.levels else None, skip)
    if column.role == "failed" and column.is_whole and not (options.count or options.failed):
        choices[f"{column} counts the failures, and no unit survived"] = {"count": column.name}
    if len(column.name) == 1 and column.name not in (options.failed, options.censored):
        choices |= offer_unused(column)  # d may be a diameter
    codes = _shown(*column.levels) or "many different values"
    if faulty.mean() < 0.5:
        codes += f" (see {table.name_lines(faulty)})"
    raise Doubt(
        f"{column} holds {codes}, and it is not clear which units failed. Name the codes with "
        "failed_value= or censored_value=, or give failed=True if every unit failed.",
        dict(list(code_choices(column, table.title).items())[: 6 - len(choices)]) | choices,
    )


def code_choices(column: Column, title: str) -> Choices:
    """The usual ways in which a column's codes could tell failures from censored units."""
    name, words = {"failed": column.name}, meanings(column, "")
    if LEFT in if_clear(column, "failed").values():
        return {f"{column} gives the kind of censoring": name}
    codes = [code for code in column.levels if not _SPOILT.fullmatch(code)]
    if if_clear(column, "failed", title) and if_clear(column, "censored", title) and not words:
        yes = _shown(next((code for code in codes if code in YES), "1"))
        return {f"in {column}, {yes} means {s}": {s: column.name} for s in ("failed", "censored")}
    evident = [code for code in codes if words.get(code) == RIGHT]
    likely = evident or sorted(codes, key=lambda code: not (is_missing(code) or code == "0"))
    readings = [(RIGHT, code) for code in likely[: 2 if len(codes) < 4 else 1]]
    if len(codes) != 2:
        readings += [(FAILED, code) for code in codes if code not in [*evident, "0"]][:4]
    choices: Choices = {}
    are_codes = codes != [""] and (
        not column.is_numeric or column.looks_like_codes or len(codes) < 3
    )
    for kind, code in readings if are_codes else []:
        other = FAILED if kind == RIGHT else RIGHT
        unnamed = [c for c in codes if c != code]
        known = dict.fromkeys(unnamed if any(map(is_missing, unnamed)) else [], other)
        rest = f", {_shown(*unnamed) if len(unnamed) == 1 else 'the rest'} {_WORDS[other]}"
        label = f"in {column}, {_shown(code)} means {_WORDS[kind]}{rest if unnamed else ''}"
        choices[label] = name | _as_arguments(known | {code: kind})
    if coding := _CODINGS.get("".join(codes)):
        right, left, source = coding
        label = f"in {column}, {right} means right- and {left} left-censored, as in {source}"
        choices = {label: name | {"censored_value": right, "left_value": left}} | choices
    return choices


def _as_arguments(known: Meanings) -> Arguments:
    """Codes as one would type them in a call."""
    arguments = {}
    for kind, argument in _ARGUMENTS.items():
        if codes := [_literal(code) for code in sorted(known) if known[code] == kind]:
            arguments[argument] = codes[0] if len(codes) == 1 else codes
    return arguments


def _literal(code: str) -> Any:
    return int(code) if code.removeprefix("-").isdecimal() else code


def _shown(*codes: str) -> str:
    shown = [code if _literal(code) != code else quoted(code) for code in codes]
    return listed(shown).replace("''", "an empty cell")

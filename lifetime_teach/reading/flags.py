"""Find the column of flags, and read each row's kind from it."""

from typing import NoReturn

import numpy as np

from ..arrays import Array
from .codes import (
    CODE_ARGUMENTS,
    FAILED,
    INTERVAL,
    KIND_WORDS,
    LEFT,
    RIGHT,
    Meanings,
    as_arguments,
    code_choices,
    if_clear,
    is_no_answer,
    kinds_of,
    meanings,
    shown_codes,
    tells_of_failure,
)
from .doubt import Choices, Doubt, listed
from .options import Options, as_list
from .questions import EVERY_UNIT_FAILED, ask, possible_flags
from .roles import Roles, offer_unused
from .table import Column, Table
from .vocabulary import FLAG_ROLES, NO, YES, level


def find_flags(roles: Roles) -> str:
    """Take a column as 'flag', if one clearly is. Return what a 1 in it is said to mean."""
    for sense in roles.used.keys() & {"failed", "censored"}:
        roles.used["flag"] = roles.used.pop(sense)
        return sense
    if roles.options.all_failed is not None:
        return ""
    # Words such as failed and censored need no heading, and the finest kinds come first.
    most = {c: max(if_clear(c, "").values(), default=RIGHT) for c in roles.called("")}
    in_words = [column for column in most if most[column] == FAILED and column.levels != ["f"]]
    called = roles.called(*FLAG_ROLES) or in_words
    called = [column for column in most if most[column] > FAILED] + called
    clear = {c: known for c in called if (known := if_clear(c, c.role, roles.table.title))}
    if len(called) > 1 and "start" not in roles.used:
        failures = {(kinds_of(c, known) != RIGHT).tobytes() for c, known in clear.items()}
        if len(failures) != 1 or any(c.is_numeric and c not in clear for c in called):
            senses = {c: "censored" if c.role == "censored" else "failed" for c in called}
            choices = {f"go by {column}": {senses[column]: column.name} for column in called}
            problem = f"{listed(called)} could each say which units failed."
            others = [column for column in _rivals(roles) if column not in called]
            ask(roles, problem, choices, others, EVERY_UNIT_FAILED)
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
            raise Doubt(
                "It is not clear which column holds these codes. Name it with failed=.",
                {f"go by {column}": {"failed": column.name} for column in called},
            )
    roles.take("flag", called[:1])
    return called[0].role if called else ""


def _rivals(roles: Roles) -> list[Column]:
    """The columns that could be the flags, even though another column has the name for it."""
    return [c for c in possible_flags(roles) if c.is_binary or tells_of_failure(c)]


def read_flags(roles: Roles, sense: str) -> Array:
    """The kind of each row. `sense` is what a 1 is said to mean."""
    table, options, column = roles.table, roles.options, roles.used["flag"]
    levels = set(column.map(level, object))
    known = meanings(column, sense, table.title)
    if options.has_codes:
        known = _given_meanings(table, column, levels, known, options)
    elif sense == "status" and levels & (YES | NO) - {"f"}:
        table.assume(f"in {column}, 1 or true means failed, as in R.")
    if odd := levels - known.keys():
        _refuse(roles, column, known, odd)
    if known.get("left") == LEFT and not column.is_called("cens"):
        table.assume(f"in {column}, 'left' means that the unit had failed before its time.")
    parts = [f"{shown_codes(code)} means {KIND_WORDS[known[code]]}" for code in sorted(known)]
    table.notes.append(f"In {column}, {listed(parts)}.")
    return kinds_of(column, known)


def _given_meanings(
    table: Table, column: Column, levels: set[str], own: Meanings, options: Options
) -> Meanings:
    """The codes that the user named. The rest mean the opposite, unless they say otherwise."""
    given: Meanings = {}
    for kind, argument in CODE_ARGUMENTS.items():
        for code in map(level, as_list(getattr(options, argument))):
            if given.setdefault(code, kind) != kind:
                raise ValueError(f"The code {code!r} is given two meanings. Choose one.")
    known = {code: given[code] for code in levels & given.keys()}
    if not known and len(levels) > 1:
        raise Doubt(
            f"{column} never holds {shown_codes(*sorted(given))}. Choose one of its own codes."
        )
    known |= {c: kind for c, kind in own.items() if kind > FAILED and given.get(c) != RIGHT}
    named = {*given.values()} & {FAILED, RIGHT}
    if len(named) != 1:
        return known if named else own | known
    kind = RIGHT if FAILED in named else FAILED
    rest = [code for code in sorted(levels - known.keys()) if not is_no_answer(code, column)]
    survivors = [
        code for code in rest if len(code) > 3 and own.get(code) == RIGHT and code not in YES | NO
    ]
    if len(rest) - len(survivors) > 1:
        table.assume(f"in {column}, every code that was not named means {KIND_WORDS[kind]}.")
    return known | dict.fromkeys(rest, kind) | dict.fromkeys(survivors, RIGHT)


def _refuse(roles: Roles, column: Column, known: Meanings, odd: set[str]) -> NoReturn:
    """Ask what the `odd` codes mean."""
    table, options = roles.table, roles.options
    choices: Choices = {}
    faulty = column.map(lambda cell: level(cell) in odd)
    if options.has_codes or (known and not any(code.lstrip("-").isdecimal() for code in odd)):
        # A few stray cells among codes that are understood. An error is never offered as a failure.
        spoilt = any(code and is_no_answer(code, column) for code in odd)
        for kind in [RIGHT] if spoilt else [RIGHT, FAILED]:
            way = {"failed": column.name} | as_arguments(known | dict.fromkeys(odd, kind))
            choices[f"{shown_codes(*sorted(odd))} means {KIND_WORDS[kind]}"] = way
        problem = "That means neither failed nor censored. Correct it."
        skip = spoilt or RIGHT in known.values()
        table.refuse(faulty, column, problem, choices if column.levels else None, skip)
    codes = shown_codes(*column.levels) or "many different values"
    if faulty.mean() < 0.5:
        codes += f" (see {table.name_lines(faulty)})"
    problem = (
        f"{column} holds {codes}, and it is not clear which units failed. Name the codes with "
        "failed_value= or censored_value=, or give failed=True if every unit failed."
    )
    own_choices = code_choices(column, table.title)
    if RIGHT in known.values() and FAILED in known.values() and faulty.mean() < 0.5:
        raise Doubt(problem, own_choices)  # these are clearly the flags, with a few other codes
    # The column may be no flag at all: 'd' may be a diameter, and 'failures' a count.
    del roles.used["flag"]
    plain = offer_unused(column) | EVERY_UNIT_FAILED
    ask(roles, problem, own_choices, [column, *_rivals(roles)], plain)

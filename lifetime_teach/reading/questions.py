"""Ask about a column that may change the answer, or warn of it.

Every question is built in the same way. It offers the likeliest readings first. Then it takes each
column that could be meant, those of 0s and 1s first, in each role that the column could have. It
ends with the plain reading, in which none of these columns matters.
"""

from typing import NoReturn

import numpy as np

from .codes import code_choices, tells_of_failure
from .doubt import MOST_CHOICES, Choices, Doubt, as_code
from .roles import Roles, are_ordered, offer, offer_unused
from .table import Column

EVERY_UNIT_FAILED: Choices = {"every unit failed": {"failed": True}}
SHORT_TABLE = 100  # rows. A table of counts, with one row for each time, is seldom longer
_FEW_WORDS = 3  # different words in a column of flags


def ask(
    roles: Roles, problem: str, likeliest: Choices, columns: list[Column], plain: Choices
) -> NoReturn:
    """Raise the question."""
    columns = sorted(columns, key=lambda column: not column.is_binary)
    readings = [list(_readings(roles, column).items()) for column in columns]
    # If there are too many, each column gives up its least likely readings. It keeps two, since
    # a 1 can mean failed or censored.
    room = MOST_CHOICES - len(plain)
    depth = max(map(len, readings), default=0)
    while depth > 2 and len(likeliest) + sum(len(each[:depth]) for each in readings) > room:
        depth -= 1
    choices = dict(likeliest)
    for each in readings:
        choices |= {words: way for words, way in each[:depth] if way not in choices.values()}
    raise Doubt(problem, dict(list(choices.items())[:room]) | plain)


def ask_or_warn(roles: Roles, column: Column, what: str, choices: Choices, strong: bool) -> None:
    """`column` may hold `what`. Ask if the evidence is strong, and otherwise only warn.

    The first of the `choices` must be the reading in which it does hold that.
    """
    if strong:
        problem = f"{column} may hold {what}, which would change the answer."
        ask(roles, problem, choices, [column], offer_unused(column))
    first = dict(list(choices.items())[:1])
    advice = "".join(f" If it does, add {as_code(way)}." for way in first.values())
    advice += f" If not, ignore={column.name!r} or covariates=[{column.name!r}] ends this warning."
    roles.table.assume(f"{column} does not hold {what}.{advice}", warn=True, choices=first)


def possible_flags(roles: Roles) -> list[Column]:
    """The free columns that might tell failures from survivors, the likeliest first."""
    position = roles.table.columns.index

    def unlikeliness(column: Column) -> tuple[bool, bool, bool, int]:
        distance = abs(position(column) - position(roles.used.get("time", column)))
        return not column.is_binary, not column.levels, not tells_of_failure(column), distance

    return sorted((c for c in roles.free if _could_be_flag(roles, c)), key=unlikeliness)


def other_candidates(roles: Roles) -> list[Column]:
    """The possible flags, and then the free columns that could be counts or ages at entry."""
    flags = possible_flags(roles)
    is_short = len(roles.table) <= SHORT_TABLE
    return flags + [
        column
        for column in roles.numeric
        if column not in flags
        and not column.is_running_number
        and ((is_short and could_be_count(column)) or _could_be_entry(roles, column))
    ]


def could_be_count(column: Column) -> bool:
    """Whether it holds whole numbers, some of them above 1, and is not known to be a time."""
    is_time = bool(column.unit) or column.role in ("time", "likely time", "start", "end")
    return column.is_whole and not is_time and bool((column.numbers > 1).any())


def _could_be_flag(roles: Roles, column: Column) -> bool:
    if column.role not in ("", "start", "end") or column.values == [""]:
        return column.is_binary and column.role != "label"  # as a column called 'y' may be
    few = min(_FEW_WORDS, max(2, len(roles.table) - 1))
    has_few_words = 1 < len(column.levels) <= few and not column.is_numeric
    return column.looks_like_codes or has_few_words or tells_of_failure(column)


def _could_be_entry(roles: Roles, column: Column) -> bool:
    time = roles.used.get("time")
    if time is None or not are_ordered(column, time) or (column.numbers < 0).any():
        return False
    # Flags lie below almost any times, so for them the name has to suggest an age too.
    is_named = column.role == "start" or column.hints("truncated_below")
    return is_named or not (column.is_binary or column.hints("flag"))


def _readings(roles: Roles, column: Column) -> Choices:
    """Each role that the column could have, and that no other column has."""
    choices: Choices = {}
    if roles.options.all_failed is None and not roles.used.keys() & {"flag", "failed"}:
        choices |= code_choices(column, roles.table.title)
    others: Choices = {}
    if roles.is_open("count") and could_be_count(column) and np.isfinite(column.numbers).all():
        others |= offer("count", column)
    if roles.is_open("truncated_below") and _could_be_entry(roles, column):
        others |= offer("truncated_below", column)
    is_named_otherwise = column.hints("count") or column.hints("truncated_below")
    return others | choices if is_named_otherwise and not column.is_binary else choices | others

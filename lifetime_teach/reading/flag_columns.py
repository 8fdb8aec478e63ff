"""Find the column that says which units failed, or make sure that there is none."""

import re

from .doubt import Choices, Doubt, listed, quoted
from .flags import code_choices, if_clear
from .roles import Roles, unused_choice
from .table import Column
from .vocabulary import CENSORED_WORDS, FAILED_WORDS, FLAG_ROLES, plain

_ABOUT_FAILURE = r"fail|cens|event|stat|mode|cause|dea[dt]|surviv|susp|feil|svikt|sensur|årsak"


def find_flags(roles: Roles) -> None:
    """Take a column as 'flag'. If both failed and censored are named, they are counts."""
    given = [role for role in ("failed", "censored") if role in roles.used]
    if len(given) == 1:
        roles.flag_sense, roles.used["flag"] = given[0], roles.used.pop(given[0])
    if given or roles.options.all_failed is not None:
        return
    called = roles.called(*FLAG_ROLES) or [c for c in roles.called("") if _speaks_for_itself(c)]
    readings = {column: if_clear(column, column.role, roles.table.title) for column in called}
    clear = {column: failed for column, failed in readings.items() if failed is not None}
    unclear_numbers = [column for column in called if column.is_numeric and column not in clear]
    if "start" in roles.used:
        # The intervals say it all, so a flag is only checked against them.
        if counts := [column for column in unclear_numbers if column.role == "censored"]:
            raise Doubt(
                f"{counts[0]} may count censored units. Give those rows of their own, with no end.",
                unused_choice(counts[:1]),
            )
        called = list(clear)
    elif len(called) > 1:
        if unclear_numbers or len({failed.tobytes() for failed in clear.values()}) != 1:
            raise Doubt(f"{listed(called)} could each say which units failed.", _one_of(called))
        called = list(clear)
    if called:
        roles.flag_sense = called[0].role
        roles.take("flag", called[0])
    elif "time" in roles.used:
        _check_no_flags(roles)


def _check_no_flags(roles: Roles) -> None:
    """Before every unit is taken as failed, ask about any column that could say otherwise."""
    suspects = [column for column in roles.called("", "start", "end") if _may_be_flags(column)]
    if not suspects or any(str(cell).endswith(("+", "*")) for cell in roles.used["time"].values):
        return
    if len(suspects) == 1 and roles.options.has_codes:
        roles.take("flag", suspects[0])
        return
    choices: Choices = {}
    for column in suspects[:4]:
        choices |= code_choices(column, roles.table.title)
    raise Doubt(
        f"No column clearly says which units failed, but {suspects[0]} might: it holds "
        f"{listed([quoted(cell) for cell in suspects[0].values[:8]])}.",
        choices | {"every unit failed": {"failed": True}},
    )


def _one_of(columns: list[Column]) -> Choices:
    senses = {column: "censored" if column.role == "censored" else "failed" for column in columns}
    choices: Choices = {f"go by {column}": {senses[column]: column.name} for column in columns}
    if sorted(senses.values()) == ["censored", "failed"] and all(c.is_whole for c in columns):
        both = {sense: column.name for column, sense in senses.items()}
        choices["they count the units that failed and were censored at each time"] = both
    return choices


def _speaks_for_itself(column: Column) -> bool:
    """Words such as failed and censored, or F and S, need no heading."""
    words = {plain(code) for code in column.levels}
    return words == {"f", "s"} or bool(
        words & FAILED_WORDS and words <= FAILED_WORDS | CENSORED_WORDS
    )


def _may_be_flags(column: Column) -> bool:
    if (column.values == "").all():
        return False
    if re.search(_ABOUT_FAILURE, column.name.casefold()) or column.looks_like_codes:
        return True
    if column.is_numeric:
        return False
    texts = " / ".join(f" {plain(str(cell))} " for cell in column.values[:1000])
    telling = any(f" {word} " in texts for word in FAILED_WORDS | CENSORED_WORDS)
    return telling or 1 < len(column.levels) <= min(3, max(2, len(column.codes) - 1))

"""Refusals: a doubt carries the arguments that answer it, and a limit says how to meet it."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..data.validation import listed as listed
from ..errors import DataError, check_choice

Arguments = dict[str, Any]
Choices = dict[str, Arguments]

STACK: Choices = {"every number is a lifetime of its own": {"stack": True}}
MOST_CHOICES = 30  # enough for two readings of each column in a wide table
LIMITS = {
    "bytes": 250_000_000,
    "rows": 5_000_000,
    "cells": 25_000_000,
    "columns": 1000,
    "groups": 1000,
}
MAKE_SMALLER = (
    "Keep only the columns and rows that you need, or merge equal rows into one with a count. "
    "You can also pass arrays to lt.Lifetimes, which has no limit."
)


class Doubt(DataError):
    """The table can be read in more than one way, or only by leaving something out.

    `choices` maps the likeliest readings, in words, to the arguments of `read` that ask for them.
    `columns` maps each column's name to a few of its values.
    """

    def __init__(self, problem: str, choices: Choices | None = None, row: int | None = None):
        super().__init__(problem)
        self.choices = dict(list((choices or {}).items())[:MOST_CHOICES])
        self.columns: dict[str, str] = {}
        self.row = row

    def _render_traceback_(self) -> list[str]:
        """What IPython shows: the steps that led here would only bury the question."""
        return [f"DataError: {self}"]

    def __str__(self) -> str:
        lines = [self.problem]
        if self.columns:
            lines.append("The columns hold:")
            lines += [f"  {quoted(name)}  {values}" for name, values in self.columns.items()]
        if self.choices:
            lines.append("To answer, add one of these to the call:")
            lines += [f"  {as_code(way)}: {words}" for words, way in self.choices.items()]
        return "\n".join(lines)


def check_size(what: str, size: int, subject: str = "The table") -> None:
    """Each limit is checked before the work that it guards."""
    if size > LIMITS[what]:
        limit = f"{LIMITS[what] / 1e6:g} MB" if what == "bytes" else f"{LIMITS[what]:,} {what}"
        raise DataError(f"{subject} holds more than {limit}, which is the limit. {MAKE_SMALLER}")


def check_name(what: str, given: object, names: Iterable[str]) -> str:
    """As `check_choice`, where it is the file that lacks the name."""
    try:
        return check_choice(what, given, names)
    except ValueError as error:
        raise Doubt(str(error)) from None


def as_code(arguments: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def quoted(cell: object) -> str:
    """A cell or a name as a message shows it: in quotes, and cut short if it is long."""
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def as_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)

"""A refusal that carries the arguments which would settle it."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..arrays import Array
from ..errors import DataError

Arguments = dict[str, Any]
Choices = dict[str, Arguments]


STACK: Choices = {"every number is a lifetime of its own": {"stack": True}}


class Doubt(DataError):
    """The table can be read in more than one way, or only by leaving something out.

    `choices` maps each reading, in words, to the arguments of `read` that ask for it.
    """

    def __init__(self, problem: str, choices: Choices | None = None, row: int | None = None):
        super().__init__(problem)
        self.choices = choices or {}
        self.row = row

    def _render_traceback_(self) -> list[str]:
        """What IPython shows: the steps that led here would only bury the question."""
        return [f"DataError: {self}"]

    def __str__(self) -> str:
        ways = [f"\n  {as_code(arguments)}: {words}" for words, arguments in self.choices.items()]
        return self.problem + ("\nTo settle it, add to the call:" + "".join(ways) if ways else "")


def as_code(arguments: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def quoted(cell: object) -> str:
    """A cell or a name as a message shows it: in quotes, and cut short if it is long."""
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def as_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def listed(items: Sequence[Any] | Array, most: int = 8) -> str:
    """'a, b and c', or the first few and how many more."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * int(number != 1)}"

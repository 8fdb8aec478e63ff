"""A student's table as it is being read: its content, the answers given so far, and the result."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from ...data.groups import Groups
from ...data.lifetimes import Lifetimes
from ...errors import DataError
from ...reading import read_table
from ...reading.doubt import Choices, Doubt, as_code
from ...reading.options import ARGUMENTS, Options

_LONGEST_TEXT_IN_CODE = 3000
# A sentence runs to a full stop that is followed by a space. Full stops in quotes do not count.
_SENTENCE = re.compile(r"""(?:(?<!\w)'[^']*'|"[^"]*"|[^.]|\.(?=\S))+\.?""")
_CODE = re.compile(rf"\b({'|'.join([*ARGUMENTS, 'fixed', 'threshold'])})=|\blt\.\w")


def split_advice(message: str) -> tuple[str, str]:
    """The sentences of a message that suit a form, and those that give advice for code."""
    sentences = [sentence.strip() for sentence in _SENTENCE.findall(message)]
    for_code = [sentence for sentence in sentences[1:] if _CODE.search(sentence)]
    return " ".join(one for one in sentences if one not in for_code), " ".join(for_code)


class OwnTable:
    """Holds either `data` or a `problem`. `choices` are the readings that the reader offers."""

    def __init__(self, content: Any, name: str, arguments: dict[str, Any]) -> None:
        self.content = content
        self.name = name
        self.arguments = {key: value for key, value in arguments.items() if value is not None}
        self.data: Lifetimes | Groups | None = None
        self.problem = ""
        self.choices: Choices = {}
        self.columns: dict[str, str] = {}  # each name, and with a problem a few of its values
        if isinstance(content, Lifetimes | Groups):
            self.data = content
            return
        try:
            options = Options(self.arguments)
            self.data, table = read_table(content, name, options, warn=False)
            self.columns = {column.name: "" for column in table.columns}
            self.choices = table.choices
        except DataError as error:
            self.problem = error.problem
            if isinstance(error, Doubt):
                self.choices, self.columns = error.choices, error.columns

    def with_arguments(self, arguments: dict[str, Any]) -> "OwnTable":
        return OwnTable(self.content, self.name, self.arguments | arguments)

    def sample(self, group: str | None) -> Lifetimes | None:
        """The lifetimes to fit: all of them, or one group, which by default is the first."""
        if isinstance(self.data, Groups):
            return self.data[group or next(iter(self.data))]
        return self.data

    def describe(self, group: str | None) -> str:
        """The name of the file and of the group, as far as there are any."""
        parts = [Path(self.name).name]
        if isinstance(self.data, Groups):
            group = group or next(iter(self.data))
            parts.append(self.data[group].name or f"group {group}")
        return ", ".join(filter(None, parts))

    @property
    def code(self) -> str:
        """The call that reads the same table in the same way."""
        arguments = f", {as_code(self.arguments)}" if self.arguments else ""
        if isinstance(self.content, Lifetimes | Groups):
            return ""
        if isinstance(self.content, pd.DataFrame):
            return f"data = lt.read(frame{arguments})"
        if self.name:
            return f"data = lt.read({self.name!r}{arguments})"
        text = self.content
        if not isinstance(text, str) or len(text) > _LONGEST_TEXT_IN_CODE:
            return f'data = lt.read_text("""paste the table here"""{arguments})'
        if '"' in text or "\\" in text:
            return f"data = lt.read_text({text!r}{arguments})"
        return f'data = lt.read_text("""{text}"""{arguments})'

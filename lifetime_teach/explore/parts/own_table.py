"""A student's table as it is being read: its content, the answers given so far, and the result."""

from typing import Any

import pandas as pd

from ...data.groups import Groups
from ...data.lifetimes import Lifetimes
from ...errors import DataError
from ...reading.doubt import Choices, Doubt, as_code
from ...reading.options import Options
from ...reading.steps import find_table, interpret

_LONGEST_TEXT_IN_CODE = 3000


class OwnTable:
    """Holds either `data`, or a `problem` with the `choices` that settle it."""

    def __init__(self, content: Any, name: str, arguments: dict[str, Any]) -> None:
        self.content, self.name = content, name
        self.arguments = {key: value for key, value in arguments.items() if value is not None}
        self.data: Lifetimes | Groups | None = None
        self.problem = ""
        self.choices: Choices = {}
        self.columns: list[str] = []
        if isinstance(content, Lifetimes | Groups):
            self.data = content
            return
        try:
            table = find_table(content, options := Options.of(self.arguments))
            self.columns = [column.name for column in table.columns]
            self.data = interpret(table, name, options)
        except DataError as error:
            self.problem = error.problem
            self.choices = error.choices if isinstance(error, Doubt) else {}

    def with_arguments(self, arguments: dict[str, Any]) -> "OwnTable":
        return OwnTable(self.content, self.name, self.arguments | arguments)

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

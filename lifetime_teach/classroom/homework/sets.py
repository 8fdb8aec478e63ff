"""The homework sets: finding a source notebook, and running its recipes for one student."""

import ast
import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from ..checks.numeric import Number
from ..checks.question import Question
from ..files import digest, write_whole
from ..workbook.shipped import shipped_folder
from .cells import parsed, statements
from .copies import is_recipes_cell, is_student_cell, role
from .questions import SetQuestion, questions_in
from .students import folder_name

_FILE_NAME = re.compile(r"(\./)?(\w[^/\\:]*/)*\w[^/\\:]*(?<!\.ipynb)")  # within the set's folder
# The digests of our sets as releases 0.1.0 and 0.2.0 had them, without follow-through.
_RELEASED = {"039f40611104", "23385945edc9", "dc27710f1018", "ca8f88c0c4e2"}


@dataclass(frozen=True)
class Variant:
    """One student's data by variable, and the questions on them by graded cell."""

    data: dict[str, Any]
    questions: dict[str, tuple[Question, ...]]


class HomeworkSet:
    """A source notebook. Its name is the file's, without ".ipynb"."""

    def __init__(self, path: Path) -> None:
        self.path, self.name = path.resolve(), path.stem
        try:
            self.notebook = nbformat.read(path, as_version=4)
        except (ValueError, AttributeError, nbformat.ValidationError):
            raise ValueError(f"{path} is not a notebook.") from None
        code = [cell for cell in self.notebook.cells if cell.cell_type == "code"]
        special = [cell for cell in code if is_student_cell(cell) or is_recipes_cell(cell)]
        if [bool(role(cell).get("locked")) for cell in special] != [False, True]:
            raise ValueError(
                f'{path} needs a plain cell tagged "student", and then a read-only cell with the '
                'ID "recipes". Start from a copy of one of our sets.'
            )
        if not re.fullmatch(r"[\w-]+", self.name) or name_in(special[1].source) != self.name:
            raise ValueError(
                f'The recipes of {path} must call Homework("{self.name}", ...), with the '
                "file's name. A name may have letters, digits, _ and -."
            )
        self._opening = [cell for cell in code[: code.index(special[1]) + 1] if cell != special[0]]
        self._graded = [cell for cell in code if role(cell).get("grade")]

    @property
    def is_public(self) -> bool:
        """Whether it has the name of a set that ships, with its solutions, in the package."""
        return (shipped_folder() / "homework" / self.path.name).exists()

    @cached_property
    def questions(self) -> list[SetQuestion]:
        return questions_in(self.notebook, self.name)

    @property
    def title(self) -> str:
        """Its first heading, or else its name."""
        texts = [cell.source for cell in self.notebook.cells if cell.cell_type == "markdown"]
        heading = re.search(r"^# +(.+)", "\n".join(texts), re.MULTILINE)
        return heading[1].strip() if heading else self.name

    def data_files(self, cells: list[nbformat.NotebookNode]) -> list[str]:
        """The files beside the set that the cells' code names, such as "lamps.csv"."""
        # Data read from a file bear its name, but the student's cell holds them in full.
        code = ast.Module([s for c in cells if not is_student_cell(c) for s in statements(c)], [])
        texts = {node.value for node in ast.walk(code) if isinstance(node, ast.Constant)}
        names = [text for text in texts if isinstance(text, str) and _FILE_NAME.fullmatch(text)]
        return sorted(name for name in names if os.path.isfile(self.path.parent / name))

    def variant(self, student: str) -> Variant:
        """Run the recipes and the hidden tests, which shows that every answer exists."""
        variables: dict[str, Any] = {"STUDENT": student}
        try:
            with redirect_stdout(io.StringIO()), chdir(self.path.parent):
                for cell in self._opening:
                    exec(compile(parsed(cell.source), self.name, "exec"), variables)
                questions = dict(self._questions(variables))
        except Exception as error:
            raise ValueError(
                f"{self.name} fails for the student {student}: {type(error).__name__}: {error}"
            ) from error
        return Variant(variables["homework"].dealt, questions)

    def _questions(self, variables: dict[str, Any]) -> Iterator[tuple[str, tuple[Question, ...]]]:
        for cell in self._graded:
            questions: tuple[Question, ...] = ()
            for test in hidden_tests(cell.source):
                exec(compile(ast.Module([test], []), self.name, "exec"), variables)
                questions += variables["homework"].questions(variables[test.name])
            for question in questions:
                if isinstance(question, Number) and not np.isfinite(question.right).all():
                    raise ValueError(f"{question.name} does not exist. Tighten the recipe.")
            yield role(cell)["grade_id"], questions


def name_in(text: str) -> str | None:
    """The set that a cell, or the raw text of a notebook, says it belongs to."""
    found = re.search(r"""Homework\(\\?["']([\w-]+)""", text)
    return found[1] if found else None


def student_in(text: str) -> str:
    """The student whom a copy's code says it was made for, as a folder name, or ""."""
    found = re.search(r"""^STUDENT *= *["'](.*?[^\W_].*?)["'] *(#.*)?\r?$""", text, re.MULTILINE)
    try:
        return folder_name(found[1]) if found else ""
    except ValueError:
        return ""


def find_sets(
    folder: Path, wanted: Sequence[str] = (), offered: Sequence[Path] | None = None
) -> list[HomeworkSet]:
    """The wanted sets, each a number, a name or a notebook's path; with none wanted, all.

    All means the `offered` ones, by default ours, and those in the folder's source/. There, one
    with the name of one of ours replaces it.
    """
    ours = shipped_folder() / "homework"
    known = {path.stem: path for path in (ours.glob("*.ipynb") if offered is None else offered)}
    for path in folder.glob("source/*/*.ipynb"):
        if path.stem not in known or known[path.stem].parent == ours:
            known[path.stem] = path
    if not (known or wanted):
        raise ValueError("This course has no homework sets.")
    chosen = [_find(word, known) for word in wanted] or known.values()
    by_name = {path.stem: path for path in chosen}
    return [HomeworkSet(by_name[name]) for name in sorted(by_name)]


def renew_set(folder: Path, name: str) -> bool:
    """Replace an earlier release's set in the folder's source/, unless it has been edited.

    The new one has the same data, questions and marks. Returns whether it was replaced.
    """
    path = folder / "source" / name / f"{name}.ipynb"
    if not path.exists() or digest(path.read_bytes().replace(b"\r\n", b"\n")) not in _RELEASED:
        return False
    write_whole(path, (shipped_folder() / "homework" / path.name).read_bytes())
    return True


def _find(word: str, known: dict[str, Path]) -> Path:
    if word.endswith(".ipynb") and Path(word).is_file():
        return Path(word)
    for name, path in known.items():
        if word in (name, path.name) or name.startswith((f"hw{word}_", f"{word}_")):
            return path
    others = f", or one of {', '.join(sorted(known))}" if known else ""
    raise ValueError(f"This course has no set {word!r}. Give a notebook's path{others}.")


def hidden_tests(source: str) -> Iterator[ast.FunctionDef]:
    """The functions under `@homework.grade`, without it, so that defining them judges nothing."""
    for node in parsed(source).body:
        if isinstance(node, ast.FunctionDef):
            decorators, node.decorator_list = node.decorator_list, []
            if "homework.grade" in map(ast.unparse, decorators):
                yield node

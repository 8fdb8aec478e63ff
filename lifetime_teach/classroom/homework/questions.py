"""A set's questions as its notebook words them: title, task, solution and lessons."""

import re
from dataclasses import dataclass

from nbformat import NotebookNode

from .copies import is_recipes_cell, role, solved_copy

_HEADING = re.compile(r"^#+ +(.+)$", re.MULTILINE)
_MARKS = re.compile(r" *\([\d.]+ (marks?|points?)\)")
_MARKER_LINE = re.compile(r"^.*(BEGIN|END) SOLUTION.*\n?", re.MULTILINE)
_LESSONS = re.compile(r"[Ss]ee lessons? (\d+(?:(?:,| and) \d+)*)")


@dataclass(frozen=True)
class SetQuestion:
    """A cell that gives marks, with the cells that lead up to it."""

    id: str  # nbgrader's
    points: float
    title: str
    task: str  # Markdown
    answer_ids: tuple[str, ...]  # the cells that the student fills in
    solution: str
    is_text: bool  # The answer and its solution are Markdown, and not code.
    is_written: bool  # A person marks it.

    @property
    def lessons(self) -> list[int]:
        """The lessons that the task names in a sentence such as "See lessons 2 and 3"."""
        named = " ".join(_LESSONS.findall(self.task))
        return [int(number) for number in re.findall(r"\d+", named)]


def questions_in(notebook: NotebookNode, name: str) -> list[SetQuestion]:
    """The questions of a source notebook, in order. They hold no hidden test or mark scheme."""
    questions: list[SetQuestion] = []
    leading: list[NotebookNode] = []
    for cell in solved_copy(notebook, name, "", {}).cells:
        leading = [] if is_recipes_cell(cell) else [*leading, cell]
        if role(cell).get("grade") or role(cell).get("task"):
            questions.append(_question(leading))
            leading = []
    return questions


def _question(cells: list[NotebookNode]) -> SetQuestion:
    graded = role(cells[-1])
    answers = [cell for cell in cells if role(cell).get("solution")]
    texts = [cell.source for cell in cells if cell.cell_type == "markdown" and cell not in answers]
    task, title = "\n\n".join(texts), graded["grade_id"]
    if headings := list(_HEADING.finditer(task)):
        task, title = task[headings[-1].end() :], _MARKS.sub("", headings[-1][1])
    solutions = [_MARKER_LINE.sub("", cell.source).strip("\n") for cell in answers]
    is_task = bool(graded.get("task"))
    return SetQuestion(
        id=graded["grade_id"],
        points=float(graded.get("points", 0)),
        title=title,
        task=task.strip(),
        answer_ids=tuple(role(cell)["grade_id"] for cell in (cells[-1:] if is_task else answers)),
        solution="\n\n".join(solutions),
        is_text=any(cell.cell_type == "markdown" for cell in answers),
        is_written=is_task or bool(graded.get("solution")),
    )

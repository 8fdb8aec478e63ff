"""A notebook as a page: its text and stored outputs, with live explorers and questions."""

import re
from dataclasses import dataclass, field
from html import unescape
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbformat import NotebookNode

from lifetime_teach.classroom.checks.checking import questions_of

from .. import predictions, stored
from . import ROOT, markup, outputs
from .answer_cells import exercises_in, given_data
from .explorers.store import Recorded
from .folder import Folder
from .pages import Page, address_of, render
from .storage_keys import prediction_key
from .working_copy import warn

NOTEBOOKS = ROOT / "notebooks"
_TOP = "../"
_FOR_THE_SITE = re.compile(r"<!-- *site: *(.*?) *-->", re.DOTALL)
_EXERCISE_HEADING = re.compile(r"(?m)^#+ +(Exercise (\w+(?:\.\w+)?).*)")
_HEADING = re.compile(r"(?m)^#+ +(.*)")
_ABOUT_A_PROBLEM = re.compile(r"\s*problem\.(check\(.*\)|solution)\s*", re.DOTALL)


@dataclass
class Item:
    """An exercise or a prediction. `html` shows it by itself, on the review page."""

    key: str
    label: str
    title: str
    html: str
    right_letter: str = ""  # of a prediction
    needs_jupyter: bool = False


@dataclass
class LessonPage(Page):
    items: list[Item] = field(default_factory=list)


def lesson_page(
    path: Path, title: str, recorded: Recorded, folder: Folder, has_practice: bool
) -> LessonPage:
    """The page of the notebook at `path`. It gets the `title` if it has no heading of its own."""
    lesson = _Lesson(path, recorded, folder, has_practice)
    content = finished("".join(lesson.parts))
    if not content.h1:
        content.insert(0, finished(Markup("<h1>{}</h1>").format(title)))
    assert content.h1
    is_live = bool(content.select_one("form, .explorer"))
    content.h1.insert_after(finished(render("lesson_start", notebook=path.name, is_live=is_live)))
    source = NOTEBOOKS / path.name  # Its links lead to the manual as those of our lessons do.
    return LessonPage(address_of(source), content, source, items=lesson.items)


def finished(html: str) -> BeautifulSoup:
    """A part of a lesson, without the text that is meant only for Jupyter."""
    content = markup.finished(html, markup.jupyter_anchor)
    for instruction in content.select(".jupyter"):
        around = instruction.parent
        instruction.extract()
        if around and around.name in ("p", "li") and not around.get_text().strip():
            around.extract()
    return content


def explorer(recording: dict[str, Any], top: str, example: str = "") -> Markup:
    """`top` leads from the page to the top of the site."""
    data = {key: recording[key] for key in ("settings", "places")}
    start = recording["settings"][recording["places"][0]["setting"]]
    address = top + recording["folder"]
    return render("explorer", e=recording, data=data, start=start, folder=address, example=example)


def boxes(questions: Any) -> list[dict[str, Any]]:
    """The questions that can be answered without Python, each with the table that judges it."""
    return [{"name": q.name, "table": table} for q in questions if (table := q.table())]


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


class _Lesson:
    """`parts` holds the HTML of each cell, and `items` the questions in reading order."""

    def __init__(self, path: Path, recorded: Recorded, folder: Folder, has_practice: bool) -> None:
        self._path = path
        self._recorded = recorded
        self._folder = folder
        self._has_practice = has_practice
        self._cells = stored.read(path).cells
        for cell in self._cells:
            if cell.cell_type == "markdown":
                cell.source = _FOR_THE_SITE.sub(r"\1", outputs.with_attachments(cell))
        self.parts = [self._part(number, cell) for number, cell in enumerate(self._cells)]
        self.items: list[Item] = []
        for number, cell in enumerate(self._cells):
            if "jupyter" in _tags(cell):
                continue
            if "predict" in _tags(cell):
                self._add_prediction(number)
            elif cell.cell_type == "code" and exercises_in(cell.source):
                self._add_exercises(number)

    def _part(self, number: int, cell: NotebookNode) -> Markup:
        if cell.cell_type == "code" and "lt.practice(" in cell.source:
            return render("to_practice") if self._has_practice else Markup()
        if "jupyter" in _tags(cell) or cell.cell_type == "raw" or not cell.source.strip():
            return Markup()
        if cell.cell_type == "markdown":
            return markup.markdown(cell.source)
        if recording := self._recorded.get((self._path, number)):
            example = "data" if "own" in recording["name"] else ""
            figure = explorer(recording, _TOP, "solution" if "yours" in _tags(cell) else example)
            return figure + render("call", source=cell.source, label="In Python")
        if "setup" in _tags(cell) and not cell.outputs:
            return render("call", source=cell.source, label="In Python: the set-up")
        if _ABOUT_A_PROBLEM.fullmatch(cell.source):
            return Markup()
        shown = [outputs.shown(output, cell, self._folder) for output in cell.outputs]
        return render("cell", source=cell.source, outputs=shown)

    def _add_prediction(self, number: int) -> None:
        later = range(number + 1, len(self._cells))
        reveal = next((k for k in later if "reveal" in _tags(self._cells[k])), number)
        try:
            prediction = predictions.read(self._cells[number].source, self._cells[reveal].source)
        except ValueError as error:
            where = f"In {self._path.name}, cell {number + 1}"
            warn(f"{where} is shown as plain text, without options to click, because {error}.")
            return
        key = prediction_key(prediction.question, [option.text for option in prediction.options])
        self.parts[number] = render("predict", p=prediction, key=key)
        self.parts[reveal] = render("reveal", p=prediction, key=key)
        right = next(option.letter for option in prediction.options if option.right)
        heading = _HEADING.search(prediction.before)
        title = f"Prediction: {_plain(heading[1])}" if heading else "Prediction"
        alone = render("predict_again", p=prediction, key=key)
        self.items.append(Item(key, "", title, alone, right_letter=right))

    def _add_exercises(self, number: int) -> None:
        cell, start = self._cells[number], self._start_of_task(number)
        try:
            questions = {name: questions_of(name) for name in exercises_in(cell.source)}
        except Exception as error:  # A lecturer's key may raise anything.
            where = f"In {self._path.name}, cell {number + 1}"
            warn(f"{where} gets no answer box. Its key gives {type(error).__name__}: {error}")
            return
        every_question = [question for asked in questions.values() for question in asked]
        for k in range(start, number):
            self.parts[k] = with_plain_options(self.parts[k], boxes(every_question))
        task = "".join(self.parts[start:number])
        data = given_data(cell.source, {question.name for question in every_question})
        is_needed = data and boxes(every_question)
        self.parts[number] = render("cell", source=data, outputs=[]) if is_needed else Markup()
        task += str(self.parts[number])
        for exercise, asked in questions.items():
            label, title = self._label_and_title(exercise, start, alone=len(questions) == 1)
            answerable = boxes(asked)
            asks_for_code = len(answerable) < len(asked)
            needs_jupyter = asks_for_code or "needs-jupyter" in _tags(cell)
            form = render(
                "exercise",
                key=exercise,
                title=f"exercise {label}",
                boxes=answerable,
                needs_jupyter=needs_jupyter,
                asks_for_code=asks_for_code,
                # An untagged cell may hold more than the blanks that the boxes stand for.
                source=cell.source if asks_for_code or "answer" not in _tags(cell) else "",
            )
            self.parts[number] += form
            if all(item.key != exercise for item in self.items):
                self.parts[start] = render("anchor", key=exercise) + self.parts[start]
                alone = task + str(form) + self._solution_after(number) if answerable else ""
                self.items.append(Item(exercise, label, title, alone, needs_jupyter=needs_jupyter))

    def _start_of_task(self, answer: int) -> int:
        """The cell tagged `exercise`, or else the text just before the answer, or the answer."""
        for number in reversed(range(answer)):
            cell = self._cells[number]
            if "exercise" in _tags(cell):
                return number
            if cell.cell_type == "code" and exercises_in(cell.source):
                break
        follows_text = answer > 0 and self._cells[answer - 1].cell_type == "markdown"
        return answer - 1 if follows_text else answer

    def _label_and_title(self, exercise: str, start: int, alone: bool) -> tuple[str, str]:
        """Such as "2A" and "Exercise 2A: the fans". Without a heading, the number is used."""
        headings = _EXERCISE_HEADING.findall(self._cells[start].source)
        if headings and alone:
            title, label = headings[-1]
            return label, _plain(title)
        return exercise, f"Exercise {exercise}"

    def _solution_after(self, answer: int) -> str:
        for number, cell in enumerate(self._cells[answer + 1 :], start=answer + 1):
            is_fold = number == answer + 1 and cell.source.startswith("<details")
            if is_fold or "solution" in _tags(cell):
                return str(self.parts[number])
            if "exercise" in _tags(cell) or exercises_in(cell.source):
                break
        return ""


def with_plain_options(html: str, asked: list[dict[str, Any]]) -> Markup:
    """In Jupyter an option is typed in quotes, as `"yes"`. Here it is clicked."""
    options = {option for box in asked for option in box["table"].get("options", [])}

    def plain(found: re.Match[str]) -> str:
        return f"<em>{found[1]}</em>" if unescape(found[1]) in options else found[0]

    return Markup(re.sub(r'<code>(?:"|&quot;)(.*?)(?:"|&quot;)</code>', plain, str(html)))


def _plain(markdown: str) -> str:
    return markup.without_tex(markup.phrase(markdown).striptags())

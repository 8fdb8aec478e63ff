"""A notebook as a page: its text and stored outputs, with live explorers and questions."""

import base64
import hashlib
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from markupsafe import Markup
from nbformat import NotebookNode
from PIL import Image

from lifetime_teach.classroom.checks.checking import questions_of

from .. import predictions, stored
from . import markup
from .explorers.store import Recorded
from .folder import Folder
from .pages import Page, address_of, render

_CHECK = re.compile(r"""lt\.check\(\s*["']([^"']+)["']""")
# The lines of an answer cell that the boxes stand for.
_BLANKS_AND_CHECK = re.compile(
    r"(?ms)^(\w+, )*\w+ = [(\[]?(\.\.\.(, )?)+[)\]]?( +#[^\n]*)?$|^lt\.check\(.*"
)
_TOP = "../"


def lesson_page(path: Path, recorded: Recorded, folder: Folder) -> Page:
    lesson = _Lesson(path, recorded, folder)
    content = markup.finished("".join(lesson.parts()), markup.jupyter_anchor)
    notice = markup.finished(render("in_jupyter", notebook=path.name), markup.jupyter_anchor)
    (content.h1 or content.contents[0]).insert_after(notice)
    return Page(address_of(path), content, path, lesson.exercises)


def explorer(recording: dict[str, Any], top: str, example: str = "") -> Markup:
    """`top` leads from the page to the top of the site."""
    data = {key: recording[key] for key in ("settings", "places")}
    start = recording["settings"][recording["places"][0]["setting"]]
    address = top + recording["folder"]
    return render("explorer", e=recording, data=data, start=start, folder=address, example=example)


def boxes(questions: Any) -> list[dict[str, Any]]:
    """The questions that can be answered without Python, each with the table that judges it."""
    return [{"name": q.name, "table": table} for q in questions if (table := q.table())]


class _Lesson:
    def __init__(self, path: Path, recorded: Recorded, folder: Folder) -> None:
        self._path, self._recorded, self._folder = path, recorded, folder
        self._cells = stored.read(path).cells
        self.exercises: list[str] = []

    def parts(self) -> Iterator[str]:
        for number, cell in enumerate(self._cells):
            tags = cell.metadata.get("tags", [])
            if "jupyter" in tags or cell.cell_type == "raw":
                continue
            if cell.cell_type == "code":
                yield self._code(number, cell)
            elif "predict" in tags or "reveal" in tags:
                yield self._prediction(
                    number if "predict" in tags else number - 2, "reveal" in tags
                )
            else:
                yield markup.markdown(cell.source)

    def _prediction(self, number: int, reveal: bool) -> str:
        prediction = predictions.read(self._cells[number].source, self._cells[number + 2].source)
        # A changed question forgets the reader's choice; a moved one keeps it.
        asked = repr([prediction.question, *(option.text for option in prediction.options)])
        key = "prediction-" + hashlib.sha256(asked.encode()).hexdigest()[:8]
        return render("reveal" if reveal else "predict", p=prediction, key=key)

    def _code(self, number: int, cell: NotebookNode) -> str:
        tags = cell.metadata.get("tags", [])
        if recording := self._recorded.get((self._path, number)):
            own = "function" if "yours" in tags else "data" if "own" in recording["name"] else ""
            call = render("call", source=cell.source, label="In Python")
            return explorer(recording, _TOP, own) + call
        if "answer" in tags and (exercise := _CHECK.search(cell.source)):
            return self._answer(exercise[1], cell.source)
        if "setup" in tags and not cell.outputs:
            return render("call", source=cell.source, label="In Python: the set-up")
        outputs = [self._output(output, cell) for output in cell.outputs]
        practice = "lt.practice(" in cell.source
        return render("cell", source=cell.source, outputs=outputs, practice=practice)

    def _answer(self, exercise: str, source: str) -> str:
        questions = questions_of(exercise)
        asked = boxes(questions)
        if asked:
            self.exercises.append(exercise)
        if whole := len(asked) == len(questions):
            source = _BLANKS_AND_CHECK.sub("", source).strip()
        values = {"exercise": exercise, "boxes": asked, "whole": whole, "notebook": self._path.name}
        return render("answer", source=source, **values)

    def _output(self, output: NotebookNode, cell: NotebookNode) -> Markup:
        data = output.get("data", {})
        if "image/png" in data:
            content = base64.b64decode(data["image/png"])
            address = f"pictures/{hashlib.sha256(content).hexdigest()[:12]}.png"
            self._folder.write(address, content)
            width, height = Image.open(io.BytesIO(content)).size
            shown = output.metadata.get("image/png", {}).get("width", width)
            size = {"width": shown, "height": round(height * shown / width)}
            alt = stored.description(output) or cell.metadata.get("alt", "")
            return render("picture", address=_TOP + address, alt=alt, **size)
        if "text/html" in data:
            return Markup(data["text/html"])
        if "text/markdown" in data:
            return markup.markdown(data["text/markdown"])
        text = output.get("text") or data.get("text/plain") or output.get("evalue", "")
        return Markup('<pre class="scrolls">{}</pre>').format(text.rstrip())

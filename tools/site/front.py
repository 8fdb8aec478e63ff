"""What the front page shows: the opening explorer, and a card for each lesson."""

import re
from pathlib import Path
from typing import Any

from lifetime_teach.classroom.workbook.cells import read_notebook, text_of
from lifetime_teach.classroom.workbook.shipped import find_lesson

from . import markup
from .explorers.store import Recorded
from .lessons import LessonPage, explorer
from .pages import Page

_ABOUT_LESSON_0 = "How a lesson works, the map of the course, and its notation"


def values(lessons: list[LessonPage], recorded: Recorded) -> dict[str, Any]:
    """The values for the template, whose text introduces the first explorer of lesson 0."""
    start = find_lesson("0").name
    first = next((recorded[place] for place in sorted(recorded) if place[0].name == start), None)
    is_ours = first is not None and first["name"] == "exponential_likelihood"
    cards = []
    for lesson in lessons:
        numbered = re.fullmatch(r"(\d+)\. (.*)", lesson.title)
        number, name = numbered.groups() if numbered else ("", lesson.title)
        is_start = lesson.source is not None and lesson.source.name == start
        about = _ABOUT_LESSON_0 if is_start else _question(lesson)
        cards.append({"address": lesson.address, "number": number, "name": name, "about": about})
    return {"explorer": explorer(first, "") if first and is_ours else "", "cards": cards}


def _question(lesson: Page) -> str:
    """What the workbook's map says beside this lesson, or else the lesson's opening question."""
    name = re.escape(f"{Path(lesson.address).stem}.ipynb")
    start = text_of(read_notebook(find_lesson("0"))["cells"])
    if row := re.search(rf"(?m)^\| \[[^|]*\]\({name}\) \| ([^|]*) \|", start):
        return markup.phrase(row[1])
    opening = lesson.content.find("p", recursive=False)
    question = re.match(r"[^.?]+\?", opening.get_text()) if opening else None
    return markup.without_tex(question[0]) if question else ""

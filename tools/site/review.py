"""What the pages need to show a reader's progress, and to ask a lesson's questions again."""

import json
from dataclasses import asdict
from typing import Any

from markupsafe import Markup

from .folder import Folder
from .lessons import Item, LessonPage, finished
from .packing import packed
from .pages import Page
from .practice import Kind
from .storage_keys import RELEASED

_REVIEW = "review.html"


def questions_page(lesson: LessonPage) -> Page:
    """The lesson's questions as a page at the review page's address, for adjusting their links."""
    sections = (f"<section>{item.html}</section>" for item in lesson.items)
    content = finished(Markup("".join(sections)))
    for tag in content.select("[data-built]"):  # These links were made for the lesson's folder.
        attribute = "href" if tag.name == "a" else "src"
        tag[attribute] = str(tag[attribute]).removeprefix("../")
    return Page(_REVIEW, content, lesson.source)


def write_questions(lessons: list[LessonPage], questions: list[Page], folder: Folder) -> None:
    """Write one file for each lesson, which the review page loads when it needs it."""
    for place, (lesson, page) in enumerate(zip(lessons, questions, strict=True)):
        sections = page.content.find_all("section", recursive=False)
        html = {
            item.key: section.decode_contents()
            for item, section in zip(lesson.items, sections, strict=False)
        }
        folder.write(f"review/{place}.js", packed(html))


def outline(lessons: list[LessonPage], kinds: list[Kind]) -> str:
    """The script that tells every page which lessons, questions and problems the course has."""
    content = {
        "lessons": [
            {"address": page.address, "title": page.title, "items": list(map(_entry, page.items))}
            for page in lessons
        ],
        "kinds": [asdict(kind) for kind in kinds],
        "releasedPredictions": RELEASED["predictions"],
    }
    return f"const OUTLINE = {json.dumps(content, ensure_ascii=False)};\n"


def _entry(item: Item) -> dict[str, Any]:
    return {
        "key": item.key,
        "label": item.label,
        "title": item.title,
        "rightLetter": item.right_letter,
        "needsJupyter": item.needs_jupyter,
        "hasBox": bool(item.html),
    }

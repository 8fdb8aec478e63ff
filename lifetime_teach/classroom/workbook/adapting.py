"""Makes a notebook's map, tables, links and stated time agree with a course."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote, urlsplit

from .cells import Cell, Notebook, has_tag, text_of, without_sections
from .length import OPTIONAL, STATED, minutes

if TYPE_CHECKING:
    from .course import Course, Lesson

# Code is matched first, so that a[0](x) in it is not taken for a link.
_CODE_OR_LINK = re.compile(
    r"(?s:```.*?```)|`[^`\n]*`"
    r"|\[(?P<words>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
    r"""\((?P<target><[^>\n]*>|(?:[^()\s]|\([^()\s]*\))*)(?: +"[^"]*")?\)"""
)
_TABLE = re.compile(r"(?m)^(?:\|.*(?:\n|$))+")
_MAP = re.compile(r"(?m)^(## The map of the course\n)(?:(?!\|).*\n)*((?:\|.*(?:\n|$))+)")
_NEXT = re.compile(r"(?m)^Next: .*\]\(.*")
_SKIPPED = "The aims and the summary may mention these sections, which your course leaves out:"
_EXAMPLE_SET = "hw1_exponential"  # which homework.ipynb names as a file to hand in
_ROUND_TO = 5  # minutes


def linked_files(text: str) -> list[str]:
    """The files that the Markdown links to or shows, without web addresses."""
    targets = [match["target"] for match in _CODE_OR_LINK.finditer(text) if match["target"]]
    addresses = [urlsplit(target.strip("<>")) for target in targets]
    return [
        unquote(address.path).removeprefix("./")
        for address in addresses
        if address.path and not address.scheme
    ]


def adapt_lesson(notebook: Notebook, kept: list[Cell], lesson: "Lesson", course: "Course") -> None:
    """Change the notebook in place. `kept` are its cells outside the dropped sections."""
    cells = [cell for cell in kept if not has_tag(cell, "whole-workbook")]
    notebook["cells"] = cells
    way_on = _way_on(lesson, course)
    has_way_on = bool(_NEXT.search(text_of(cells)))
    if course.dropped_sections(lesson):
        _rewrite(cells, lambda text: STATED.sub(lambda old: _time(old, lesson, course), text))
    if lesson.skipped and not lesson.is_own:
        skipped = "; ".join(f"*{heading}*" for heading in lesson.skipped)
        cells[0]["source"] += f"\n\n{_SKIPPED} {skipped}"
    _rewrite(cells, lambda text: _NEXT.sub(lambda _: way_on, text))
    if lesson.number is not None:
        _rewrite(cells, lambda text: without_other_lessons(text, course))
        _rewrite(cells, lambda text: _MAP.sub(lambda old: _map(old, lesson, course), text))
    if not has_way_on and lesson != course.lessons[-1]:
        cell: Cell = {"cell_type": "markdown", "metadata": {}, "source": way_on}
        if notebook.get("nbformat_minor", 0) >= 5:  # Older notebooks may not have IDs.
            cell["id"] = "next-in-the-course"
        cells.append(cell)
    _rewrite(cells, lambda text: _without_dead_links(text, lesson.name, course))


def adapt_homework_page(notebook: Notebook, course: "Course") -> None:
    """Change homework.ipynb in place, to list the course's sets and offer only what it offers."""
    numbers = {str(entry.number) for entry in course.homework}
    dropped = ["whole-workbook"] if course.solutions else ["whole-workbook", "solutions"]
    cells = [cell for cell in notebook["cells"] if not any(has_tag(cell, tag) for tag in dropped)]
    notebook["cells"] = cells
    _rewrite(cells, lambda text: _keep_rows(text, "Set", lambda entry: entry in numbers))
    first = next((entry.name for entry in course.homework if not entry.is_own), _EXAMPLE_SET)
    _rewrite(cells, lambda text: text.replace(_EXAMPLE_SET, first))
    _rewrite(cells, lambda text: _without_dead_links(text, "", course))


def without_other_lessons(text: str, course: "Course") -> str:
    """The Markdown without the rows whose column "Lesson" names only lessons outside the course."""
    names = {lesson.name for lesson in course.lessons}

    def is_in_course(entry: str) -> bool:
        if linked := linked_files(entry):
            return bool(names.intersection(linked))
        numbers = {int(number) for number in re.findall(r"\d+", entry)}
        return not numbers or bool(numbers & course.background)

    return _keep_rows(text, "Lesson", is_in_course)


def _rewrite(cells: list[Cell], change: Callable[[str], str]) -> None:
    for cell in cells:
        if cell["cell_type"] == "markdown":
            cell["source"] = change(cell["source"])


def _entries(row: str) -> list[str]:
    return [entry.strip() for entry in row.strip().removeprefix("|").removesuffix("|").split("|")]


def _keep_rows(text: str, column: str, is_kept: Callable[[str], bool]) -> str:
    """Filter the rows of each table that has this column, by their entries in it."""

    def filtered(table: re.Match[str]) -> str:
        rows = table[0].splitlines(keepends=True)
        head = _entries(rows[0])
        if column not in head:
            return table[0]
        # A formula may hold a |, so the last column is counted from the right.
        place = -1 if head[-1] == column else head.index(column)
        return "".join([*rows[:2], *(row for row in rows[2:] if is_kept(_entries(row)[place]))])

    return _TABLE.sub(filtered, text)


def _link(lesson: "Lesson") -> str:
    words = re.sub(r"[\[\]|]", r"\\\g<0>", lesson.title)
    return f"[{words}]({quote(lesson.name)})"


def _map(old: re.Match[str], start: "Lesson", course: "Course") -> str:
    head, rule, *rows = old[2].splitlines()
    by_lesson = {name: row for row in rows for name in linked_files(_entries(row)[0])}
    lines = [head, rule]
    for lesson in course.lessons:
        if lesson.name in by_lesson:
            lines.append(by_lesson[lesson.name])
        elif lesson != start:
            blanks = " |" * (len(_entries(head)) - 2)
            lines.append(f"| {_link(lesson)} | {_opening_question(lesson)} |{blanks}")
    prose = (
        f"Your course is **{course.title}**. Take its lessons in the order of this table. "
        "They keep their numbers from the whole workbook, so some numbers may be missing. "
        "They sometimes mention lessons that are not part of your course."
    )
    if course.has_homework_page:
        prose += " The course also has [homework](homework.ipynb)."
    return f"{old[1]}\n{prose}\n\n" + "\n".join(lines) + "\n"


def _opening_question(lesson: "Lesson") -> str:
    """The lesson's first sentence, if that is a question."""
    prose = re.sub(r"(?m)^#.*", "", text_of(lesson.cells)).strip()
    question = re.match(r"[^.?|\n]+\?", prose)
    return question[0] if question else ""


def _way_on(lesson: "Lesson", course: "Course") -> str:
    """The paragraph that leads to the homework that can now be done, and to the next lesson."""
    place = course.lessons.index(lesson)
    later = course.lessons[place + 1 :]
    steps = [
        f"[homework set {entry.number}](homework.ipynb)"
        for entry in course.homework
        if entry.number is not None
        and lesson.number in entry.lessons
        and not any(other.number in entry.lessons for other in later)
    ]
    if later:
        return f"Next: {', and then '.join([*steps, _link(later[0])])}."
    last = "This is the last lesson of your course."
    return f"{last} Next: {', and then '.join(steps)}." if steps else last


def _time(stated: re.Match[str], lesson: "Lesson", course: "Course") -> str:
    """The stated times, less the time of the sections that are dropped."""
    main, optional = float(stated[1]), float(stated[2] or 0)
    for heading in course.dropped_sections(lesson):
        saved = minutes(lesson.cells) - minutes(without_sections(lesson.cells, {heading}))
        if f"## {heading}".startswith(OPTIONAL):
            optional -= saved
        else:
            main -= saved
    sentence = f"*Main path: about {_rounded(main)} minutes, with its exercises."
    kept = without_sections(lesson.cells, course.dropped_sections(lesson))
    if OPTIONAL in text_of(kept):
        sentence += f" Optional parts: {_rounded(optional)} more."
    return sentence


def _rounded(time: float) -> int:
    return max(1, round(time / _ROUND_TO)) * _ROUND_TO


def _without_dead_links(text: str, here: str, course: "Course") -> str:
    """Links to notebooks and sections that are left out become plain text."""
    lessons = {lesson.name: lesson for lesson in course.lessons}
    others = {*course.own_files, *(["homework.ipynb"] if course.has_homework_page else [])}

    def checked(link: re.Match[str]) -> str:
        if not link["target"]:
            return link[0]
        address = urlsplit(link["target"].strip("<>"))
        path = PurePosixPath(unquote(address.path) or here)
        if address.scheme or path.suffix != ".ipynb" or str(path) in others:
            return link[0]
        if path.name not in lessons:
            return link["words"]
        if address.fragment:
            lesson = lessons[path.name]
            kept = without_sections(lesson.cells, course.dropped_sections(lesson))
            if unquote(address.fragment) in _anchors(lesson.cells) - _anchors(kept):
                return link["words"]
        if len(path.parts) == 1:
            return link[0]
        # In a working folder, all the lessons lie side by side.
        return f"[{link['words']}]({address._replace(path=quote(path.name)).geturl()})"

    return _CODE_OR_LINK.sub(checked, text)


def _anchors(cells: list[Cell]) -> set[str]:
    """Jupyter's names for the headings of every level."""
    found = re.findall(r"(?m)^#+ +(.+)", text_of(cells))
    return {heading.strip().replace(" ", "-") for heading in found}

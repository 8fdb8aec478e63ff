"""A course: which lessons, sections and homework sets its students get."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from . import adapting, shipped
from .cells import Cell, Notebook, headings, read_notebook, text_of, without_sections
from .length import OPTIONAL, STATED

WORKBOOK_TITLE = "Parametric lifetime inference"
HOMEWORK_PAGE = "homework.ipynb"

_BUILDS_ON = re.compile(r"Builds on (.*?)\.(?:\s|\*|$)")


@dataclass(frozen=True)
class Lesson:
    """A notebook of a course, and the headings of the sections that the course skips."""

    path: Path
    skipped: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def is_own(self) -> bool:
        """Whether the lecturer wrote it."""
        return self.path.parent != shipped.shipped_folder()

    @cached_property
    def number(self) -> int | None:
        """Our number for it. A lecturer's edited copy of one of our lessons has that number too."""
        is_ours = any(self.name == lesson.name for lesson in shipped.lessons())
        return int(self.name[:2]) if is_ours else None

    @cached_property
    def cells(self) -> list[Cell]:
        """The cells as their author wrote them."""
        return read_notebook(self.path)["cells"]

    @property
    def title(self) -> str:
        heading = re.search(r"(?m)^# +(.+)", text_of(self.cells))
        return heading[1].strip() if heading else self.path.stem.replace("_", " ")

    @property
    def builds_on(self) -> list[str]:
        """The files that its sentence "Builds on ..." links to."""
        sentence = _BUILDS_ON.search(text_of(self.cells))
        return adapting.linked_files(sentence[1]) if sentence else []


@dataclass(frozen=True)
class HomeworkEntry:
    """A homework set of a course."""

    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def is_own(self) -> bool:
        return self.path.parent != shipped.shipped_folder() / "homework"

    @property
    def number(self) -> int | None:
        """Our number for it, as in hw2_log_location_scale."""
        numbered = re.match(r"hw(\d+)_", self.name)
        return int(numbered[1]) if numbered and not self.is_own else None

    @cached_property
    def lessons(self) -> tuple[int, ...]:
        """The lessons that it needs, as its notebook's metadata lists them."""
        metadata = read_notebook(self.path).get("metadata", {})
        return tuple(metadata.get("lifetime_teach", {}).get("lessons", ()))


@dataclass(frozen=True)
class Course:
    """What a course file says. `read_course` makes one, and so does `whole_workbook`."""

    title: str
    lessons: tuple[Lesson, ...]
    homework: tuple[HomeworkEntry, ...] = ()
    optional: bool = True
    solutions: bool = False
    assumed: tuple[int, ...] = ()  # lessons that the students know from elsewhere
    skip_practice: tuple[str, ...] = ()
    own_files: dict[str, Path] = field(default_factory=dict)  # by their names in a working folder
    source: Path | None = None  # the course file
    is_whole: bool = False

    @property
    def numbers(self) -> set[int]:
        """The numbers of those of our lessons that it has."""
        return {lesson.number for lesson in self.lessons if lesson.number is not None}

    @cached_property
    def background(self) -> set[int]:
        """The lessons whose notation and formulas it needs: its own, and those they build on."""
        needed = {name for lesson in self.lessons for name in lesson.builds_on}
        earlier = {int(path.name[:2]) for path in shipped.lessons() if path.name in needed}
        return self.numbers | earlier | set(self.assumed)

    @property
    def originals(self) -> dict[str, Path]:
        """The lecturer's own lessons and files, by their names in a working folder."""
        own_lessons = {lesson.name: lesson.path for lesson in self.lessons if lesson.is_own}
        return self.own_files | own_lessons

    @property
    def minutes(self) -> int:
        """The sum of the times that the lessons state for their main paths."""
        return sum(map(self.minutes_for, self.lessons))

    def minutes_for(self, lesson: Lesson) -> int:
        """The time that the lesson states for its main path in this course, or 0."""
        stated = STATED.search(text_of(self.notebook(lesson)["cells"]))
        return int(stated[1]) if stated else 0

    def find(self, name: str) -> Lesson:
        """The lesson called "3", "03", "pumps" or "pumps.ipynb"."""
        for lesson in self.lessons:
            is_its_number = name.isdecimal() and int(name) == lesson.number
            if is_its_number or name in (lesson.path.stem, lesson.name):
                return lesson
        known = "".join(f"\n  {lesson.path.stem}" for lesson in self.lessons)
        place = "" if self.is_whole else " in this course"
        raise ValueError(
            f"There is no lesson {name!r}{place}. Give the number or name of one of these:{known}"
        )

    def dropped_sections(self, lesson: Lesson) -> set[str]:
        """The headings of the lesson's sections that students do not get."""
        dropped = set(lesson.skipped)
        # The optional sections of lesson 0 are for looking things up.
        if not self.optional and lesson.number != 0:
            sections = headings(lesson.cells)
            dropped |= {name for name in sections if f"## {name}".startswith(OPTIONAL)}
        return dropped

    def notebook(self, lesson: Lesson) -> Notebook:
        """The lesson as this course's students get it."""
        notebook = read_notebook(lesson.path)
        if not self.is_whole:
            kept = without_sections(notebook["cells"], self.dropped_sections(lesson))
            adapting.adapt_lesson(notebook, kept, lesson, self)
        return notebook

    def files(self) -> dict[str, bytes]:
        """All that a student gets, by its name in the working folder."""
        source = shipped.shipped_folder()
        # Of our folders only data/ is handed out. The others hold the solutions.
        data = shipped.visible_files(source / "data")
        paths = {path.relative_to(source).as_posix(): path for path in data} | self.own_files
        paths |= {lesson.name: lesson.path for lesson in self.lessons}
        if self.has_homework_page:
            paths[HOMEWORK_PAGE] = source / HOMEWORK_PAGE
        files = {name: paths[name].read_bytes() for name in sorted(paths)}
        if not self.is_whole:
            for name, notebook in self._adapted():
                files[name] = json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"
        return files

    @property
    def has_homework_page(self) -> bool:
        """Whether students get homework.ipynb, which writes their copies of our sets."""
        is_wanted = self.is_whole or any(not entry.is_own for entry in self.homework)
        return is_wanted and (shipped.shipped_folder() / HOMEWORK_PAGE).is_file()

    def warnings(self) -> list[str]:
        """What the lecturer should know: each lesson or set that needs something left out."""
        return [*self._lesson_warnings(), *self._homework_warnings()]

    def _adapted(self) -> Iterator[tuple[str, Notebook]]:
        for lesson in self.lessons:
            yield lesson.name, self.notebook(lesson)
        if self.has_homework_page:
            page = read_notebook(shipped.shipped_folder() / HOMEWORK_PAGE)
            adapting.adapt_homework_page(page, self)
            yield HOMEWORK_PAGE, page

    def _lesson_warnings(self) -> Iterator[str]:
        ours = {path.name: Lesson(path) for path in shipped.lessons()}
        order = [lesson.name for lesson in self.lessons]
        for place, lesson in enumerate(self.lessons):
            for name in lesson.builds_on:
                needed = ours.get(name)
                if name in order[place + 1 :]:
                    later = self.lessons[order.index(name)]
                    yield f"{_named(lesson)} builds on {_named(later)}, which comes after it."
                elif needed and name not in order and needed.number not in (0, *self.assumed):
                    yield f"{_named(lesson)} builds on {_named(needed)}, which is left out."

    def _homework_warnings(self) -> Iterator[str]:
        for entry in self.homework:
            for number in sorted(set(entry.lessons) - self.numbers - set(self.assumed)):
                yield f"homework {entry.name} needs lesson {number:02}, which is left out."


def whole_workbook() -> Course:
    """The course when there is no course file: everything, exactly as it ships."""
    return Course(
        WORKBOOK_TITLE,
        tuple(map(Lesson, shipped.lessons())),
        tuple(map(HomeworkEntry, shipped.homework_sets())),
        solutions=True,
        is_whole=True,
    )


def _named(lesson: Lesson) -> str:
    if lesson.number is None:
        return lesson.name
    return f"lesson {lesson.number:02} ({lesson.title.removeprefix(f'{lesson.number}. ')})"

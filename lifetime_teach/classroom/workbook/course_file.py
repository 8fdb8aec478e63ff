"""Reads a course file, and says on which line a mistake is."""

import difflib
import os
import re
import tomllib
from pathlib import Path

from . import shipped
from .cells import headings, lost_variables, read_notebook
from .course import Course, HomeworkEntry, Lesson, whole_workbook
from .own_files import files_beside

WHOLE = "all"

# For each key, the type of its value and an example.
_KEYS: dict[str, tuple[type, str]] = {
    "title": (str, 'title = "Reliability, spring term"'),
    "lessons": (list, 'lessons = ["00", "02", "pumps.ipynb"]'),
    "optional": (bool, "optional = false"),
    "homework": (list, 'homework = [1, "my_set.ipynb"]'),
    "solutions": (bool, "solutions = false"),
    "assumed": (list, 'assumed = ["01"]'),
    "files": (list, 'files = ["notes.pdf"]'),
    "skip_practice": (list, 'skip_practice = ["kaplan_meier"]'),
    "skip_sections": (dict, '[skip_sections], and below it "02" = ["Percentiles"]'),
}


def ready_courses() -> dict[str, Path]:
    """The course files that ship with the package, by name."""
    return {path.stem: path for path in sorted(shipped.shipped_folder().glob("courses/*.toml"))}


def read_course(name: str | Path) -> Course:
    """The course in a file. "short" is the short course that we ship, and "all" is everything."""
    path = Path(name).expanduser()
    if not path.is_file():
        if str(name) == WHOLE:
            return whole_workbook()
        if str(name) in ready_courses():
            path = ready_courses()[str(name)]
        elif (path / "course.toml").is_file():
            path = path / "course.toml"
        else:
            ready = " or ".join([*ready_courses(), WHOLE])
            raise ValueError(
                f"There is no course file {name}. Give the path of one, or the word {ready}. "
                "To write a file to start from, run: lifetime-teach course course.toml"
            )
    return _Reader(path).course()


class _Reader:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._folder = path.resolve().parent
        try:
            self._text = path.read_text(encoding="utf-8-sig")
            self._settings = tomllib.loads(self._text)
        except UnicodeDecodeError:
            raise ValueError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from None
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_error(str(error)) from None

    def course(self) -> Course:
        self._check_keys()
        lessons = self._with_skipped_sections(self._lessons())
        assumed = [int(self._ours("assumed", entry).name[:2]) for entry in self._list("assumed")]
        taught = {*assumed, *(lesson.number for lesson in lessons)}
        homework = self._homework(taught)
        # A set holds its solutions, so students never get it, even if it lies among their files.
        private = {entry.path for entry in homework}
        own_files = self._own_files(lessons)
        return Course(
            title=" ".join(self._settings["title"].split()),
            lessons=tuple(lessons),
            homework=tuple(homework),
            optional=self._settings.get("optional", True),
            solutions=self._settings.get("solutions", False),
            assumed=tuple(assumed),
            skip_practice=tuple(self._skipped_practice()),
            own_files={name: path for name, path in own_files.items() if path not in private},
            source=self._path.resolve(),
        )

    def _check_keys(self) -> None:
        for key, value in self._settings.items():
            if key not in _KEYS:
                advice = f"{_suggestion(key, list(_KEYS))}The keys are {', '.join(_KEYS)}."
                raise self._error(key, f"There is no such key. {advice}")
            kind, example = _KEYS[key]
            if not isinstance(value, kind):
                raise self._error(key, f"This value has the wrong form. Write it like: {example}")
        for key in self._settings.get("skip_sections", {}):
            if key in _KEYS:
                raise self._error(key, "Move this line above the line [skip_sections].")
        for key in ("title", "lessons"):
            if not self._settings.get(key):
                raise self._error(key, f"It is missing or empty. Write it like: {_KEYS[key][1]}")

    def _list(self, key: str) -> list[str]:
        entries = self._settings.get(key, [])
        for entry in entries:
            if type(entry) not in (str, int):
                raise self._error(key, f"{entry!r} is not a name. Write it like: {_KEYS[key][1]}")
        return [str(entry) for entry in entries]

    def _lessons(self) -> list[Lesson]:
        lessons: dict[str, Lesson] = {}
        for entry in self._list("lessons"):
            path = self._own_notebook("lessons", entry) or self._ours("lessons", entry)
            name = path.name.casefold()  # Windows and macOS ignore the case of a file's name.
            if name in lessons:
                advice = "List each lesson once, and give each notebook a name of its own."
                raise self._error("lessons", f"{path.name} comes twice. {advice}", entry)
            if name == "homework.ipynb":
                raise self._error("lessons", "The name homework.ipynb is taken. Rename it.", entry)
            if any("### BEGIN SOLUTION" in cell["source"] for cell in read_notebook(path)["cells"]):
                advice = "Students would get its solutions. List it under homework."
                raise self._error("lessons", f"{entry} is a homework set. {advice}", entry)
            lessons[name] = Lesson(path)
        return list(lessons.values())

    def _own_notebook(self, key: str, entry: str) -> Path | None:
        """The notebook that the entry leads to, or None if the entry may name one of ours."""
        path = self._folder / os.path.expanduser(entry)
        if not os.path.isfile(path):
            ours = [*shipped.lessons(), *shipped.homework_sets()]
            if entry.endswith(".ipynb") and entry not in (one.name for one in ours):
                advice = "A path starts from the folder of the course file."
                raise self._error(key, f"There is no file {path}. {advice}", entry)
            if os.path.isfile(f"{path}.ipynb"):
                raise self._error(key, f'Write the whole name, "{entry}.ipynb".', entry)
            return None
        if path.suffix != ".ipynb":
            advice = "List other files under the key files."
            raise self._error(key, f"{entry} is not a notebook (.ipynb). {advice}", entry)
        try:
            read_notebook(path)
        except ValueError as error:
            raise self._error(key, str(error), entry) from None
        return path.parent.resolve() / path.name

    def _ours(self, key: str, entry: str) -> Path:
        try:
            return shipped.find_lesson(entry)
        except ValueError as error:
            raise self._error(key, str(error), entry) from None

    def _with_skipped_sections(self, lessons: list[Lesson]) -> list[Lesson]:
        key = "skip_sections"
        course = Course("", tuple(lessons), optional=self._settings.get("optional", True))
        for name, skipped in self._settings.get(key, {}).items():
            try:
                lesson = course.find(Path(name).name)
            except ValueError as error:
                raise self._error(key, str(error), name) from None
            if not isinstance(skipped, list) or not all(isinstance(one, str) for one in skipped):
                raise self._error(key, f"Write a list of headings, like: {_KEYS[key][1]}", name)
            known = headings(lesson.cells)
            for heading in skipped:
                if heading not in known:
                    listed = "".join(f"\n  {one}" for one in known)
                    advice = f"{_suggestion(heading, known)}Its sections are:{listed}"
                    message = f"{lesson.name} has no section {heading!r}. {advice}"
                    raise self._error(key, message, heading)
            shorter = Lesson(lesson.path, tuple(skipped))
            lost = lost_variables(lesson.cells, course.dropped_sections(shorter))
            for variable, setter, user in lost:
                message = (
                    f"In {lesson.name}, the section {user!r} uses the variable `{variable}` from "
                    f"the section {setter!r}. Skip both sections, or neither."
                )
                raise self._error(key, message, setter)
            lessons[course.lessons.index(lesson)] = shorter
        return lessons

    def _homework(self, taught: set[int | None]) -> list[HomeworkEntry]:
        ours = [HomeworkEntry(path) for path in shipped.homework_sets()]
        if "homework" not in self._settings:
            return [entry for entry in ours if taught.issuperset(entry.lessons)]
        chosen = {}
        for name in self._list("homework"):
            path = self._own_notebook("homework", name)
            named = [one for one in ours if name in (str(one.number), one.name, one.path.name)]
            if not (path or named):
                known = ", ".join(f"{one.number} ({one.name})" for one in ours)
                advice = f"Give the path of your own notebook, or one of {known}."
                raise self._error("homework", f"There is no set {name!r}. {advice}", name)
            entry = HomeworkEntry(path) if path else named[0]
            if entry.name in chosen:
                raise self._error("homework", f"{entry.name} comes twice. List it once.", name)
            chosen[entry.name] = entry
        return list(chosen.values())

    def _skipped_practice(self) -> list[str]:
        names = self._list("skip_practice")
        if names:
            # Imported here because practice itself looks up the course.
            from ..checks.practice import kinds

            known = list(kinds())
            for name in names:
                if name not in known:
                    advice = f"{_suggestion(name, known)}The kinds are {', '.join(known)}."
                    message = f"There is no kind of problem {name!r}. {advice}"
                    raise self._error("skip_practice", message, name)
        return names

    def _own_files(self, lessons: list[Lesson]) -> dict[str, Path]:
        """Each notebook moves to the top of the working folder, and takes its files along."""
        wanted = [
            ("lessons", lesson.name, name, path)
            for lesson in lessons
            if lesson.is_own
            for name, path in files_beside(lesson.path).items()
        ]
        for entry in self._list("files"):
            path = Path(os.path.normpath(self._folder / entry))
            if not os.path.exists(path):
                raise self._error("files", f"There is no file or folder {path}.", entry)
            for file in shipped.visible_files(path) if path.is_dir() else [path]:
                name = Path(os.path.relpath(file, self._folder)).as_posix()
                wanted.append(("files", entry, name, file))
        files: dict[str, Path] = {}
        for key, entry, name, path in wanted:
            if name.startswith("../"):
                advice = "Put it in the same folder, or below it, so that students can get it."
                message = f"{entry} leads to {name}, which is in an outer folder. {advice}"
                raise self._error(key, message, entry)
            if name in files and files[name].read_bytes() != path.read_bytes():
                message = f"{files[name]} and {path} would both be {name} in a student's folder."
                raise self._error(key, f"{message} Rename one of them.", entry)
            files[name] = path
        return files

    def _error(self, key: str, message: str, entry: str = "") -> ValueError:
        """An error that names the key, and the line of the entry, or else that of the key."""
        lines = ["" if line.lstrip().startswith("#") else line for line in self._text.split("\n")]
        sets_key = re.compile(rf"""\s*\[*\s*["']?{re.escape(key)}["']?\s*[=\].]""")
        start = next((place for place, line in enumerate(lines) if sets_key.match(line)), None)
        if start is None:
            return ValueError(f"{self._path}, key {key}: {message}")
        has_entry = re.compile(rf"(?<![\w.]){re.escape(entry)}(?![\w.])")
        places = (place for place in range(start, len(lines)) if has_entry.search(lines[place]))
        place = next(places, start) if entry else start
        return ValueError(f"{self._path}, line {place + 1}, key {key}: {message}")

    def _syntax_error(self, message: str) -> ValueError:
        lines = self._text.rstrip().split("\n")
        reason, _, where = message.rpartition(" (at ")
        found = re.match(r"line (\d+)", where)
        number = min(int(found[1]), len(lines)) if found else len(lines)
        if "overwrite" in reason or "twice" in reason:
            advice = "Each key may appear only once."
        elif "\\" in lines[number - 1]:
            advice = "In a path, write / for \\."
        else:
            advice = (
                'Put text and lesson numbers in straight quotes, as in "02", with commas between '
                "the entries of a list and a ] at its end. Write true and false in small letters. "
                "The mistake may also be on the line before."
            )
        shown = lines[number - 1].strip()
        return ValueError(f"{self._path}, line {number}: {reason}.\n  {shown}\n{advice}")


def _suggestion(word: str, known: list[str]) -> str:
    close = difflib.get_close_matches(word, known, n=1)
    return f"Did you mean {close[0]!r}? " if close else ""

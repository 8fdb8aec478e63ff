"""Sorting what students handed in into nbgrader's submitted/ folder.

Every file gets a record, from which marks.csv says what became of it.
"""

import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ..files import digest, write_new, write_whole
from .cells import read_cells
from .course_folder import CourseFolder, HandIn
from .owners import Owners
from .sets import name_in, student_in

_LARGEST = 200 * 2**20  # bytes read of one file in a zip
_DEEPEST = 3  # zip files within zip files: an archive of the platform's, holding a student's
_CLUTTER = re.compile(r"\.(?!\.?$).*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)
_UTF8_FLAG = 0x800


@dataclass
class _File:
    parts: tuple[str, ...]
    content: bytes
    changed: tuple[int, ...]  # year, month, day, hour, minute, second


def collect(inbox: Path, course: CourseFolder, sets: Collection[str], due: datetime | None) -> int:
    """File the notebooks of a folder, zip or single file. Returns how many files were not filed."""
    if not inbox.exists():
        raise ValueError(f"There is no {inbox}. Give the folder or zip file that was handed in.")
    if course.folder.resolve().is_relative_to(inbox.resolve()):
        raise ValueError(f"{inbox} holds the course itself. Give the folder of handed-in files.")
    if inbox.suffix.lower() == ".zip" and inbox.is_file() and not zipfile.is_zipfile(inbox):
        raise ValueError(f"{inbox} is damaged, or is no zip file. Download it again.")
    if not course.students:
        raise ValueError(f"{course.folder} has no students yet. Give it --class-list first.")
    owners, place = Owners(course), str(inbox.resolve())
    arrived = [(_record(place, file, owners, course, sets, due), file) for file in _files(inbox)]
    if due and all(record.label.platform != "blackboard" for record, _ in arrived):
        raise ValueError(
            "Only Blackboard's file names tell the time, so leave out --due. Canvas's say LATE "
            "themselves. For Moodle, give a fresh grading worksheet with --class-list."
        )
    # A file that names none of the sets is taken to be for the same sets as the others.
    usual = sorted({name for record, _ in arrived if not record.problem for name in record.sets})
    usual = usual or [name for name in sets if any(course.folder.glob(f"submitted/*/{name}"))]
    before = {record.path: record for record in course.hand_ins if record.inbox == place}
    versions, unfiled = defaultdict(list), []
    for record, file in arrived:
        record.sets = record.sets or usual or list(sets)
        if record.problem:
            unfiled.append(record)
        elif (old := before.get(record.path)) and _is_filed(course, old, record):
            old.notes = record.notes if due else old.notes
        else:
            versions[record.students[0], record.sets[0]].append((record, file))
    for (student, name), new in versions.items():
        _file_newest(course, student, name, new)
    # What is said of a file that was not filed holds until the same file comes again.
    again = {(r.digest, r.path) for r, _ in arrived}
    filed = {r.digest for r, _ in arrived if not r.problem}
    course.hand_ins = unfiled + [
        r
        for r in course.hand_ins
        if not r.problem
        or not ((r.digest, r.path) in again or r.digest in filed or _is_stray(r, place))
    ]
    course.save()
    return sum(not record.label.is_receipt for record in unfiled)


def _is_filed(course: CourseFolder, old: HandIn, new: HandIn) -> bool:
    if old.problem or (old.digest, old.students) != (new.digest, new.students):
        return False
    if old.label.order != new.label.order:  # An earlier release could not read the name.
        return False
    return course.path("submitted", new.students[0], new.sets[0]).exists()


def _is_stray(record: HandIn, inbox: str) -> bool:
    return record.inbox == inbox and not record.students


def _record(
    inbox: str,
    file: _File,
    owners: Owners,
    course: CourseFolder,
    sets: Collection[str],
    due: datetime | None,
) -> HandIn:
    """Whose the file is, which set it is for, and what stands in the way of filing it."""
    path, cells = "/".join(file.parts), read_cells(file.content)
    text = "\n".join(cell.source for cell in cells) or file.content.decode(errors="replace")
    name = name_in(text) or max((s for s in sets if s in path), key=len, default="")
    owner, inside = owners.find(file.parts, name), student_in(text)
    record = HandIn(inbox, path, digest(file.content), owner.label, sorted(owner.students), inside)
    record.sets = [name] if name in sets else []
    if not owner.sure and inside in owner.students:
        record.students = [inside]
        record.notes.append(f"filed by the ID inside it, since the name {path} leaves doubt")
    elif not owner.sure:
        record.students = sorted(owner.students | ({inside} & course.students.keys()))
        whose = " or ".join(record.students)
        record.problem = f"may be from {whose}" if whose else "names no student on the class list"
        record.problem += " (put it in a folder named by the student's ID)"
    if not (cells or path.lower().endswith(".ipynb")):
        record.problem = record.problem or "is not a notebook"
    elif name not in sets:
        record.problem = record.problem or f"is none of the sets being graded ({', '.join(sets)})"
    label = owner.label
    if label.late:
        record.notes.append("late")
    if due and label.platform == "blackboard":
        time = datetime(*map(int, label.order.split("-")))  # type: ignore[arg-type]
        record.notes += [f"late, handed in {time}"] if time > due else []
    return record


def _file_newest(
    course: CourseFolder, student: str, name: str, new: list[tuple[HandIn, _File]]
) -> None:
    """Keep every version, and put the one that counts in submitted/."""
    target, current = course.path("submitted", student, name), course.counting(student, name)
    if current and not target.exists():  # It was deleted, to make way.
        current.counts, current = False, None
    seen = {record.digest for record in course.handed_in(student, name) if not record.problem}

    def rank(version: tuple[HandIn, _File]) -> tuple[object, ...]:
        record, file = version
        code = "\n".join(cell.source for cell in read_cells(file.content))
        is_news = record.digest not in seen
        is_current = bool(current and record.digest == current.digest)
        is_own = student_in(code) == student
        blanks = len(re.findall(r'\.\.\."?$', code, re.MULTILINE))
        return record.label.order, is_own, is_news, is_current, -blanks, file.changed

    best, file = max(new, key=rank)
    contents = [file.content for _, file in new] + (
        [target.read_bytes()] if target.exists() else []
    )
    for content in contents:
        kept = course.path("versions", student, name).with_stem(digest(content))
        write_new(kept, content)
    course.hand_ins += [record for record, _ in new]
    if current and best.label.order and best.label.order < current.label.order:
        return  # An older download has come after a newer one.
    # The same file in another download must not undo a repair by hand.
    if not (current and current.digest == best.digest):
        write_whole(target, file.content)
    if current:
        current.counts = False
    best.counts = True


def _files(inbox: Path) -> Iterator[_File]:
    top = inbox if inbox.is_dir() else inbox.parent
    for path in sorted(inbox.rglob("*")) if inbox.is_dir() else [inbox]:
        parts = path.relative_to(top).parts
        if path.is_file() and not any(map(_CLUTTER.fullmatch, parts)):
            changed = datetime.fromtimestamp(path.stat().st_mtime).timetuple()[:6]
            yield from _unpacked(_File(parts, path.read_bytes(), changed), _DEEPEST)


def _unpacked(file: _File, depth: int) -> Iterator[_File]:
    """The files in a zip. Anything else, and a zip that is empty or damaged, stands for itself."""
    is_whole = False
    if depth and file.parts[-1].lower().endswith(".zip"):
        with suppress(*_ZIP_ERRORS), zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            members = [(member, _parts(member)) for member in archive.infolist()]
            members = [(m, p) for m, p in members if p[-1] and not any(map(_CLUTTER.fullmatch, p))]
            for member, parts in members:
                content = b""
                if member.file_size <= _LARGEST:
                    with suppress(*_ZIP_ERRORS):  # One damaged file must not hide the rest.
                        content = archive.read(member)
                inner = _File(file.parts + parts, content, member.date_time)
                yield from _unpacked(inner, depth - 1)
            is_whole = bool(members)
    if not is_whole:
        yield file


def _parts(member: zipfile.ZipInfo) -> tuple[str, ...]:
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:  # Many programs write UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return tuple(re.split(r"[/\\]", name))

"""A student's working folder: a copy of a course, which remembers that course."""

import argparse
import hashlib
import json
import os
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files import write_whole
from . import remembering
from .course import Course, whole_workbook
from .course_file import WHOLE, read_course, ready_courses
from .shipped import PACKAGE, shipped_folder

FOLDER_NAME = "lifetime-workbook"
MANIFEST = ".lifetime-teach.json"  # the course, and a fingerprint of each file as it was handed out
# Only a folder with a course has version 2. Older releases refuse it, and would not keep to it.
MANIFEST_VERSION = 2

_MOST_NAMED = 3  # More files than this are only counted, to keep the message short.


def default_folder(start: Path) -> Path:
    """Where the work goes: the copy that `start` lies in, else a folder in `start`.

    Anywhere in a checkout it is the same folder, at the top, which git ignores.
    """
    for folder in (start, *start.parents):
        if (folder / MANIFEST).is_file():
            return folder
        if folder == shipped_folder().parent != PACKAGE:
            return folder / FOLDER_NAME
    return start / FOLDER_NAME


def course_of(start: Path) -> Course:
    """The course of the working folder that `start` lies in, or else the whole workbook."""
    start = start.resolve()
    for folder in (start, *start.parents):
        if (folder / MANIFEST).is_file():
            record = _read_manifest(folder).get("course")
            return remembering.recall(record, folder) if record else whole_workbook()
    return whole_workbook()


def add_course_option(parser: argparse.ArgumentParser) -> None:
    """Give a command the option that `chosen_course` reads."""
    parser.add_argument(
        "--course",
        metavar="FILE",
        help="a course file, or a working folder that has a course; or the word short, for "
        "the course of six hours; or the word all, for every lesson",
    )


def chosen_course(option: str | Path | None, warn: bool = True) -> Course:
    """The course that --course names, or else that of the current folder.

    With `warn`, it prints the course file's warnings.
    """
    if option is None:
        return course_of(Path.cwd())
    folder = Path(option).expanduser()
    is_a_folder = folder.is_dir() and option not in (WHOLE, *ready_courses())
    if is_a_folder and "course" in _read_manifest(folder):
        return course_of(folder)
    course = read_course(option)
    if warn:
        for warning in course.warnings():
            print(f"Warning: {warning}", file=sys.stderr)
    return course


@dataclass
class Copy:
    """What copying did, as lists of file names. Printed, it tells the student."""

    folder: Path
    course: Course
    trouble: str = ""  # why the course file could not be read again
    added: list[str] = field(default_factory=list)
    kept_as: list[str] = field(default_factory=list)  # the student's own, renamed by an update
    newer: list[str] = field(default_factory=list)  # ours changed; the student's did not
    newer_and_edited: list[str] = field(default_factory=list)  # both changed
    foreign: list[str] = field(default_factory=list)  # differs, with no record of handing it out
    removed: list[str] = field(default_factory=list)  # no longer in the course, and not edited
    left_over: list[str] = field(default_factory=list)  # no longer in the course, but edited

    def __str__(self) -> str:
        lines = [f"Your workbook is in {self.folder}"]
        if not self.course.is_whole:
            lines.append(f"Its course is: {self.course.title}")
        if self.trouble:
            lines.append("The course stays as it was, because its file has a mistake.")
            lines.append(self.trouble)
        if self.added:
            lines.append(f"Copied {_some(self.added)} to it.")
        if self.removed:
            lines.append(
                f"Removed {_some(self.removed)}, which the course leaves out. No work was lost."
            )
        if not (self.added or self.removed):
            lines.append("Nothing in it was changed.")
        if self.left_over:
            lines.append(f"The course leaves out {_some(self.left_over)}, but your work stays.")
        if self.kept_as:
            lines.append(f"Your own work is kept in {', '.join(self.kept_as)}.")
        if self.newer or self.newer_and_edited:
            lines.append(
                f"There is a newer version of {_some(self.newer + self.newer_and_edited)}."
            )
        if self.newer_and_edited:
            lines.append(f"You have work of your own in {_some(self.newer_and_edited)}.")
        if self.foreign:
            lines.append(f"Found {_some(self.foreign)} there already, and different from ours.")
        if self.newer or self.newer_and_edited or self.foreign:
            lines.append("To get ours, add --update. What you edited is kept, as NAME_mine.")
        return "\n".join(lines)


def _some(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} files"


def copy_workbook(
    folder: Path, update: bool = False, course: Course | None = None, linked: bool = True
) -> Copy:
    """Copy a course to `folder`, by default the one that it remembers. No work is overwritten.

    With `update`, newer files take the place of older ones, and an edited one is first renamed.
    When the course itself has changed, the files that nobody has edited follow it at once.
    A `linked` folder reads the course file again at each later copy, while that file exists.
    """
    folder = folder.expanduser().resolve()
    _check_destination(folder)
    manifest = _read_manifest(folder)
    old_record, handed_out = manifest.get("course"), manifest["files"]
    trouble = ""
    if course is None and old_record:
        course, trouble = remembering.latest(old_record, folder)
    course = course or whole_workbook()
    files = course.files()
    folder.mkdir(parents=True, exist_ok=True)
    record = None if course.is_whole else remembering.remember(course, folder, linked)
    is_new_course = not remembering.same_course(record, old_record)

    result = Copy(folder, course, trouble)
    for name, content in files.items():
        # A lecturer may write their lesson in this very folder. It is then not ours to change.
        if course.originals.get(name) != folder / name:
            _hand_out(name, content, handed_out, result, update, is_new_course)
    if is_new_course:
        for name in sorted(set(handed_out) - set(files)):
            _take_back(name, handed_out, result)
    manifest = {"version": 1, "files": handed_out}
    if record:
        manifest |= {"version": MANIFEST_VERSION, "course": record}
    write_whole(folder / MANIFEST, json.dumps(manifest, indent=1).encode())
    return result


def _check_destination(folder: Path) -> None:
    if folder.is_relative_to(shipped_folder()):
        raise ValueError(
            f"{shipped_folder()} holds the original lessons. Choose a folder outside it."
        )
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give the name of a folder.")


def _hand_out(
    name: str,
    content: bytes,
    handed_out: dict[str, str],
    result: Copy,
    update: bool,
    is_new_course: bool,
) -> None:
    """Write one file if that is safe or wanted, and note what happened in `result`."""
    target = result.folder / name
    ours = _fingerprint(name, content)
    given = handed_out.get(name)
    theirs = _fingerprint_at(target)
    is_edited = theirs not in (None, given)
    is_outdated = ours not in (theirs, given)
    may_replace = update or (is_new_course and not is_edited)
    if theirs is None or (is_outdated and may_replace):
        if is_edited:
            result.kept_as.append(_set_aside(target).relative_to(result.folder).as_posix())
        write_whole(target, content)
        result.added.append(name)
        theirs = ours
    if theirs == ours:
        handed_out[name] = ours
    elif given is None:
        result.foreign.append(name)
    elif is_outdated:
        (result.newer_and_edited if is_edited else result.newer).append(name)


def _take_back(name: str, handed_out: dict[str, str], result: Copy) -> None:
    """Remove a lesson that has left the course, unless it holds work."""
    # Data and keys stay, because an edited lesson or the student's own code may read them.
    if Path(name).name != name or not name.endswith(".ipynb"):
        return
    target = result.folder / name
    theirs = _fingerprint_at(target)
    if theirs == handed_out[name]:
        target.unlink()
        result.removed.append(name)
    elif theirs is not None:
        result.left_over.append(name)


def _set_aside(path: Path) -> Path:
    """Rename the file to NAME_mine, or to NAME_mine_2 and so on if that is taken."""
    kept, number = path.with_stem(f"{path.stem}_mine"), 1
    while os.path.lexists(kept):
        number += 1
        kept = path.with_stem(f"{path.stem}_mine_{number}")
    return path.rename(kept)


def _fingerprint_at(path: Path) -> str | None:
    if not os.path.lexists(path):
        return None
    return _fingerprint(path.name, path.read_bytes() if path.is_file() else b"")


def _fingerprint(name: str, content: bytes) -> str:
    """A hash of what was written in a file. Running a notebook does not change it."""
    if name.endswith(".ipynb"):
        try:
            sources = ["".join(cell["source"]) for cell in json.loads(content)["cells"]]
            content = json.dumps([source for source in sources if source]).encode()
        except (ValueError, KeyError, TypeError):
            pass  # A damaged notebook counts as edited.
    return hashlib.sha256(content).hexdigest()


def _read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["version"] <= MANIFEST_VERSION:
            return {**manifest, "files": dict(manifest["files"])}
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {"files": {}}  # Without a record, the files are only compared with ours.
    raise ValueError(
        f"{folder} was made by a newer lifetime-teach. Upgrade, or choose another folder."
    )

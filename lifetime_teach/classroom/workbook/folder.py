"""The lessons that ship with the package, and a student's own copy of them."""

import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path

FOLDER_NAME = "lifetime-workbook"
MANIFEST = ".lifetime-teach.json"  # in a copy: the fingerprint of each file as it was handed out
MANIFEST_VERSION = 1

_PACKAGE = Path(__file__).resolve().parents[2]
_MOST_NAMED = 3  # More files than this are only counted, to keep the message short.


def shipped_folder() -> Path:
    """The folder of the original lessons: inside the package, or beside it in a checkout."""
    packaged = _PACKAGE / "notebooks"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "notebooks"


def lessons() -> list[Path]:
    """The original lessons, in the order of the course."""
    return sorted(shipped_folder().glob("[0-9][0-9]_*.ipynb"))


def find_lesson(name: str) -> Path:
    """The lesson called "3", "03", "03_the_1_92_interval" or "03_the_1_92_interval.ipynb"."""
    for lesson in lessons():
        number = lesson.name[:2]
        if name in (number, number.removeprefix("0"), lesson.stem, lesson.name):
            return lesson
    known = "".join(f"\n  {lesson.stem}" for lesson in lessons())
    raise ValueError(f"There is no lesson {name!r}. Give the number of one of these:{known}")


def default_folder(start: Path) -> Path:
    """Where the work goes: the copy that `start` lies in, else a folder in `start`.

    Anywhere in a checkout it is the same folder, at the top, which git ignores.
    """
    for folder in (start, *start.parents):
        if (folder / MANIFEST).is_file():
            return folder
        if folder == shipped_folder().parent != _PACKAGE:
            return folder / FOLDER_NAME
    return start / FOLDER_NAME


@dataclass
class Copy:
    """What copying did, as lists of file names. Printed, it tells the student."""

    folder: Path
    added: list[str] = field(default_factory=list)
    kept_as: list[str] = field(default_factory=list)  # the student's own, renamed by an update
    newer: list[str] = field(default_factory=list)  # ours changed; the student's did not
    newer_and_edited: list[str] = field(default_factory=list)  # both changed
    foreign: list[str] = field(default_factory=list)  # differs, with no record of handing it out

    def __str__(self) -> str:
        change = (
            f"Copied {_some(self.added)} to it." if self.added else "Nothing in it was changed."
        )
        lines = [f"Your workbook is in {self.folder}", change]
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


def copy_workbook(folder: Path, update: bool = False) -> Copy:
    """Copy the lessons and their data files to `folder`. No file that is there is overwritten.

    With `update`, ours take the place of older ones, and an edited one is first renamed.
    """
    folder, source = folder.expanduser().resolve(), shipped_folder()
    if folder.is_relative_to(source):
        raise ValueError(f"{source} holds the original lessons. Choose a folder outside it.")
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give the name of a folder.")
    handed_out = _read_manifest(folder / MANIFEST)
    folder.mkdir(parents=True, exist_ok=True)
    result = Copy(folder)
    for original in _files_for_students():
        name = original.relative_to(source).as_posix()
        target, ours, given = folder / name, _fingerprint(original), handed_out.get(name)
        theirs = _fingerprint(target) if os.path.lexists(target) else None
        if theirs is None or (update and ours not in (theirs, given)):
            if theirs not in (None, given):
                result.kept_as.append(_set_aside(target).relative_to(folder).as_posix())
            target.parent.mkdir(parents=True, exist_ok=True)
            _write_whole(target, original.read_bytes())
            result.added.append(name)
            theirs = ours
        if theirs == ours:
            handed_out[name] = ours
        elif given is None:
            result.foreign.append(name)
        elif given != ours:
            (result.newer if theirs == given else result.newer_and_edited).append(name)
    manifest = json.dumps({"version": MANIFEST_VERSION, "files": handed_out}, indent=1)
    _write_whole(folder / MANIFEST, manifest.encode())
    return result


def _set_aside(path: Path) -> Path:
    """Rename the file to NAME_mine, or to NAME_mine_2 and so on if that is taken."""
    kept, number = path.with_stem(f"{path.stem}_mine"), 1
    while os.path.lexists(kept):
        number += 1
        kept = path.with_stem(f"{path.stem}_mine_{number}")
    return path.rename(kept)


def _files_for_students() -> list[Path]:
    # No folder but data/: the others hold the solutions.
    source = shipped_folder()
    data = (path.relative_to(source) for path in source.glob("data/**/*") if path.is_file())
    visible = [source / path for path in data if "/." not in path.as_posix()]
    return sorted([*lessons(), *source.glob("homework.ipynb"), *visible])


def _fingerprint(path: Path) -> str:
    """A hash of what was written in a file. Running a notebook does not change it."""
    content = path.read_bytes() if path.is_file() else b""
    if path.suffix == ".ipynb":
        try:
            sources = ["".join(cell["source"]) for cell in json.loads(content)["cells"]]
            content = json.dumps([source for source in sources if source]).encode()
        except (ValueError, KeyError, TypeError):
            pass  # A damaged notebook counts as edited.
    return hashlib.sha256(content).hexdigest()


def _read_manifest(path: Path) -> dict[str, str]:
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["version"] <= MANIFEST_VERSION:
            return dict(manifest["files"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {}  # Without a record, the files are only compared with ours.
    raise ValueError(
        f"{path.parent} was made by a newer lifetime-teach. Upgrade, or choose another folder."
    )


def _write_whole(path: Path, content: bytes) -> None:
    # A half-written lesson would pass for the student's work, and never be replaced.
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)

"""The lessons that ship with the package, and a student's own copy of them."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

FOLDER_NAME = "lifetime-workbook"
MANIFEST = ".lifetime-teach.json"  # in a copy: the fingerprint of each file as it was handed out
MANIFEST_VERSION = 1

_PACKAGE = Path(__file__).resolve().parents[1]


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
    newer: list[str] = field(default_factory=list)  # ours changed; the student's did not
    newer_and_edited: list[str] = field(default_factory=list)  # both changed
    foreign: list[str] = field(default_factory=list)  # differs, with no record of handing it out

    def __str__(self) -> str:
        count = len(self.added)
        lines = [
            f"Copied {count} file{'s' * (count != 1)} to {self.folder}"
            if count
            else f"Your workbook is in {self.folder}. Nothing in it was changed."
        ]
        for names, news in (
            (self.newer, "These have a newer version. You have not edited yours"),
            (self.newer_and_edited, "These have a newer version, and yours hold your own work"),
            (self.foreign, "These were there already, and differ from ours"),
        ):
            if names:
                lines += ["", f"{news}:", *(f"  {name}" for name in names)]
        if len(lines) > 1:
            lines += ["", "To get our version of a file, rename yours and run this command again."]
        return "\n".join(lines)


def copy_workbook(folder: Path) -> Copy:
    """Copy the lessons and their data files to `folder`. No file that is there is overwritten."""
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
        target, ours = folder / name, _fingerprint(original)
        if not (target.exists() or target.is_symlink()):
            target.parent.mkdir(parents=True, exist_ok=True)
            _write_whole(target, original.read_bytes())
            result.added.append(name)
        theirs = _fingerprint(target)
        if theirs == ours:
            handed_out[name] = ours
        elif name not in handed_out:
            result.foreign.append(name)
        elif handed_out[name] != ours:
            (result.newer if theirs == handed_out[name] else result.newer_and_edited).append(name)
    manifest = json.dumps({"version": MANIFEST_VERSION, "files": handed_out}, indent=1)
    _write_whole(folder / MANIFEST, manifest.encode())
    return result


def _files_for_students() -> list[Path]:
    # Not homework/: its sources hold the solutions.
    data = shipped_folder() / "data"
    visible = (
        path for path in data.rglob("*") if "/." not in f"/{path.relative_to(data).as_posix()}"
    )
    return lessons() + sorted(path for path in visible if path.is_file())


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

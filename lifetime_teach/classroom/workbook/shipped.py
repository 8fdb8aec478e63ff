"""The lessons that ship with the package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2]


def shipped_folder() -> Path:
    """The folder of the original lessons: inside the package, or beside it in a checkout."""
    packaged = PACKAGE / "notebooks"
    return packaged if packaged.is_dir() else PACKAGE.parent / "notebooks"


def lessons() -> list[Path]:
    """The original lessons, in the order of the whole workbook."""
    return sorted(shipped_folder().glob("[0-9][0-9]_*.ipynb"))


def find_lesson(name: str) -> Path:
    """The lesson called "3", "03", "03_the_1_92_interval" or "03_the_1_92_interval.ipynb"."""
    for lesson in lessons():
        number = lesson.name[:2]
        if name in (number, number.removeprefix("0"), lesson.stem, lesson.name):
            return lesson
    known = "".join(f"\n  {lesson.stem}" for lesson in lessons())
    raise ValueError(f"There is no lesson {name!r}. Give the number of one of these:{known}")


def homework_sets() -> list[Path]:
    """The original homework sets, with their solutions."""
    return sorted(shipped_folder().glob("homework/*.ipynb"))


def visible_files(folder: Path) -> list[Path]:
    """The files in a folder and below it, except hidden files and Python's caches."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts
        )
    ]

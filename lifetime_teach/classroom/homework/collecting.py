"""Sorting the notebooks that students handed in into nbgrader's submitted/ folder."""

import re
from collections import defaultdict
from collections.abc import Collection
from pathlib import Path

from .course import roster, write_new
from .sets import name_in
from .students import simplified


def collect(inbox: Path, course: Path, sets: Collection[str]) -> list[str]:
    """File each notebook under the student whose ID is in its path. Returns what was not filed.

    The ID inside a notebook is not asked: a borrowed copy would then be filed under its owner.
    """
    if not inbox.is_dir():
        raise ValueError(f"{inbox} is not a folder. Unpack the handed-in notebooks into one.")
    if course.resolve().is_relative_to(inbox.resolve()):
        raise ValueError(f"{inbox} holds the course itself. Give the folder of handed-in files.")
    students = roster(course)
    if not students:
        raise ValueError(f"{course} has no students yet. Give it --class-list first.")
    problems, found = [], defaultdict(list)
    for path in sorted(inbox.rglob("*")):
        relative = path.relative_to(inbox)
        if not path.is_file() or any(part.startswith((".", "__MACOSX")) for part in relative.parts):
            continue
        if ".ipynb" not in path.name.lower():
            problems.append(f"{path} is not a notebook.")
            continue
        name = name_in(path.read_text("utf-8", errors="replace"))
        name = name or next((known for known in sets if known in path.name), "")
        owners = _owners(relative, students, name)
        if name not in sets:
            problems.append(f"{path} is none of the sets being graded ({', '.join(sets)}).")
        elif len(owners) != 1:
            whose = f"could be from {' or '.join(owners)}" if owners else "names no student"
            problems.append(f"{path} {whose}. Put it in a folder named by the student's ID.")
        else:
            found[course / "submitted" / owners[0] / name / f"{name}.ipynb"].append(path)
    for target, paths in found.items():
        contents = {path.read_bytes() for path in paths}
        if len(contents) > 1:
            problems.append(f"{' and '.join(map(str, paths))} differ. Keep the one that counts.")
        elif not write_new(target, *contents) and target.read_bytes() not in contents:
            problems.append(f"{paths[0]} differs from {target}. Delete that to grade the new one.")
    return problems


def _owners(path: Path, students: Collection[str], set_name: str) -> list[str]:
    """The students whose ID is a folder of the path, or else stands as a word in it."""
    parts = [simplified(part) for part in path.with_suffix("").parts]
    if exact := [student for student in students if student in parts]:
        return exact
    text = "_".join(parts).replace(simplified(set_name), "")
    word = r"(?<![^\W_]){}(?![^\W_])"
    named = [s for s in students if s in text and re.search(word.format(re.escape(s)), text)]
    # "ola" is also a word in "ola.berg", who is then the one meant.
    return [
        student
        for student in named
        if not any(
            student != other and re.search(word.format(re.escape(student)), other)
            for other in named
        )
    ]

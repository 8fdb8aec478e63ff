"""How Canvas, Moodle and Blackboard head their class lists and name what students hand in.

The forms are those of Canvas's content_zipper.rb and gradebook_importer.rb, of Moodle's
mod/assign, and of Blackboard's manual on working offline.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

# The column of the class list that the platform itself knows a student by.
KEY_COLUMN = {"canvas": "ID", "moodle": "Identifier", "blackboard": "Username"}

_MOODLE = re.compile(r"(.*?)_(\d+)_assignsubmission_([a-z]+)")
_BLACKBOARD = re.compile(r"(.+?)_attempt_(\d{4}(?:-\d\d){2,5})(\.txt$)?")
_CANVAS = re.compile(r"(\d*[^\d_].*?)(_LATE|_late)?_(\d+)_(?:(\d+)_|(?:text|link)\.html$)")


@dataclass(frozen=True)
class Label:
    """What a platform has put in front of the name that the student gave a file."""

    platform: str = ""
    key: str = ""  # Blackboard's has the assignment's title in front, and either may hold a "_".
    name: str = ""
    order: str = ""  # A later hand-in's sorts later.
    late: bool = False
    is_receipt: bool = False


def label_of(file_name: str) -> Label:
    """The label on a file or folder; an empty one if no platform would have named it so."""
    if found := _MOODLE.match(file_name):
        return Label("moodle", f"Participant {found[2]}", found[1], is_receipt=found[3] != "file")
    if found := _BLACKBOARD.match(file_name):
        return Label("blackboard", found[1], order=found[2], is_receipt=bool(found[3]))
    if found := _CANVAS.match(file_name):
        name, late, user, upload = found.groups(default="")
        return Label("canvas", user, name, upload.zfill(20), late=bool(late))
    return Label()


def platform_of(headings: Sequence[str]) -> str:
    """The platform that exports a class list with these headings, or ""."""
    if {"ID", "Section"} <= set(headings) and headings[0] in ("Student", "LastName"):
        return "canvas"
    if {"Identifier", "Status"} <= set(headings):
        return "moodle"
    return "blackboard" if list(headings[:3]) == ["Last Name", "First Name", "Username"] else ""

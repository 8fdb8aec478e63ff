"""How Canvas, Moodle and Blackboard lay out their class lists, and name what students hand in.

Moodle and Blackboard translate their words, so their files are recognised by structure. The forms
are those of Canvas's gradebook_exporter.rb and content_zipper.rb, of Moodle's gradingtable.php and
importgradeslib.php, and of Blackboard's manual on working offline.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

Cells = Mapping[str, str]  # one row of a class list, by heading

# What follows an assignment's title in the heading of its column.
AFTER_TITLE = {"canvas": r" \(\d+\)$", "blackboard": r" ?(\[[^\[]*\])? ?\|\s*\d+$"}

_MOODLE = re.compile(r"(.*?)_(\d+)_assignsubmission_([a-z]+)")
_CANVAS = re.compile(r"(\d*[^\d_].*?)(_LATE|_late)?_(\d+)_(?:(\d+)_|(?:text|link)\.html$)")
# TITLE_USER_attempt_TIME_FILE. In another language, the word before the time is another.
_BLACKBOARD = (
    re.compile(r"(.+?_.+?)_[^\d_]+_(\d{4}(?:-\d\d){5})(?:_|$|(\.txt$))"),
    re.compile(r"(.+?)_attempt_(\d{4}(?:-\d\d){2,5})(\.txt$)?"),
)

_PARTICIPANT = re.compile(r"(\D{2,})(\d+)")  # "Participant 4711", "Teilnehmer/in4711"
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_TIME_OR_NONE = re.compile(r"-?|.*\d{4}.*\d[:.h]\d\d.*|.*\d[:.h]\d\d.*\d{4}.*")
_STATUS = ("Status", "Statut", "Estado", "Estat", "Stato")


@dataclass(frozen=True)
class Label:
    """What a platform has put in front of the name that the student gave a file."""

    platform: str = ""
    key: str = ""  # Blackboard's has the assignment's title in front, and either may hold a "_".
    name: str = ""
    order: str = ""  # A later hand-in's sorts later.
    late: bool = False
    is_receipt: bool = False


@dataclass(frozen=True)
class Layout:
    """The headings of the columns that have a meaning on a platform. Absent ones are empty."""

    platform: str = ""
    key: str = ""  # what the platform itself knows a student by
    who: tuple[str, ...] = ()  # the columns that an upload repeats to say whose mark it is
    names: tuple[str, ...] = ()
    # These four are only in Moodle's grading worksheet.
    status: str = ""
    grade: str = ""
    maximum: str = ""
    modified: str = ""  # when the grade was last changed

    def key_of(self, row: Cells) -> str:
        """The student's key, as a `Label` spells it."""
        key = row.get(self.key, "")
        found = _PARTICIPANT.fullmatch(key) if self.platform == "moodle" else None
        return _participant(found[2]) if found else key


def label_of(file_name: str) -> Label:
    """The label on a file or folder; an empty one if no platform would have named it so."""
    if found := _MOODLE.match(file_name):
        return Label("moodle", _participant(found[2]), found[1], is_receipt=found[3] != "file")
    for pattern in _BLACKBOARD:
        if found := pattern.match(file_name):
            return Label("blackboard", found[1], order=found[2], is_receipt=bool(found[3]))
    if found := _CANVAS.match(file_name):
        name, late, user, upload = found.groups(default="")
        return Label("canvas", user, name, upload.zfill(20), late=bool(late))
    return Label()


def layout_of(rows: Sequence[Cells]) -> Layout:
    """The layout of a class list with these rows. It is empty if no platform exports it so."""
    headings = list(rows[0]) if rows else []
    if len(headings) < 2:
        return Layout()
    if {"ID", "Section"} <= set(headings) and headings[0] in ("Student", "LastName"):
        who = tuple(headings[: headings.index("Section") + 1])
        return Layout("canvas", "ID", who, names=who[: headings.index("ID")])
    has_marks = any(re.search(AFTER_TITLE["blackboard"], heading) for heading in headings[3:])
    if has_marks or headings[:3] == ["Last Name", "First Name", "Username"]:
        who = tuple(h for h in headings[:4] if not re.search(AFTER_TITLE["blackboard"], h))
        return Layout("blackboard", headings[2], who, names=who[:2])
    return _moodle_layout({heading: [row[heading] for row in rows] for heading in headings})


def is_test_student(row: Cells) -> bool:
    """Whether a row of Canvas's is the made-up student whom its Student View logs in as."""
    name = row.get("Student") or f"{row.get('LastName')}, {row.get('FirstName')}"
    # The name is translated, but the log-in is always a SHA-1 digest.
    has_digest = re.fullmatch("[0-9a-f]{40}", row.get("SIS Login ID", ""))
    return not row.get("SIS User ID") and bool(has_digest or name == "Student, Test")


def _participant(number: str) -> str:
    return f"Participant {number}"


def _moodle_layout(columns: dict[str, list[str]]) -> Layout:
    """A worksheet has: participant, name, ..., status, grade, maximum, ..., last modified, ..."""
    headings = list(columns)
    participants = [_PARTICIPANT.fullmatch(cell) for cell in columns[headings[0]]]
    words = {found[1] if found else None for found in participants}
    is_numbered = len(words) == 1 and None not in words

    times = [h for h in headings[3:] if all(map(_TIME_OR_NONE.fullmatch, columns[h]))]
    bracketed = [heading for heading in times if re.search("[(（]", heading)]
    modified = (bracketed or [heading for heading in times if all(columns[heading])] or [""])[-1]

    grade = maximum = ""
    for place in range(3, headings.index(modified) if modified else len(headings)):
        grades, maxima = columns[headings[place - 1]], set(columns[headings[place]])
        is_one_number = len(maxima) == 1 and _NUMBER.fullmatch(maxima.pop())
        if is_one_number and all(_NUMBER.fullmatch(cell) for cell in grades if cell):
            grade, maximum = headings[place - 1], headings[place]

    is_worksheet = is_numbered and modified and (maximum or len(bracketed) > 1)
    if not (is_worksheet or {"Identifier", "Status"} <= set(headings)):
        return Layout()
    key = "Identifier" if "Identifier" in headings else headings[0]
    before_grade = headings[headings.index(grade) - 1] if grade else ""
    status = next((heading for heading in headings if heading in _STATUS), before_grade)
    names = () if headings[1] in (status, key) else (headings[1],)  # Anonymous marking has none.
    emails = [h for h in headings if any(columns[h]) and all("@" in c for c in columns[h] if c)]
    who = tuple(dict.fromkeys([key, *names, *emails[:1]]))
    return Layout("moodle", key, who, names, status, grade, maximum, modified)

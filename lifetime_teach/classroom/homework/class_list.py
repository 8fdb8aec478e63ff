"""Reading a class list: each student's ID, and what else they are known by.

An ID is text: 007 is not 7.
"""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from .platforms import Layout, is_test_student, layout_of
from .students import folder_name, simplified
from .tables import Rows, read_table

# Headings, without spaces or punctuation. The ID column has IDs, or else e-mails, or else names.
_ID = (
    r"(student|sis)?(user|login)?(id|identifier|idnumber|idno)|(user|login)(name)?|brukernavn"
    r"|(student|candidate|kandidat|roll|registration|reg|matriculation|matric)(number|nummer|no|nr)"
    r"|roll|matrikelnummer"
)
_EMAIL = r"e?mail(address)?|epost(adresse)?"
_NAME = r"students?|(student|full)?names?|navn"
_PART_OF_NAME = r"(first|given|last|family|sur|vor|nach)name|(for|etter)navn"
_OTHER_ID = r".*(id|number|nummer|login|username)"
_ROWS_SEARCHED = 20  # for the headings, which may stand under a title
# On a platform's list, the first of these that is filled in has the IDs; failing that, its key.
_PLATFORM_IDS = (
    "sisloginid",
    "sisuserid",
    "username|anmeldename|gebruikersnaam|brukernavn|nomdutilisateur|nombredeusuario",
    "idnumber|idnummer|numerodidentification|numerodeid|numeroid|numerid",
)


@dataclass
class ClassList:
    """Each student's row, by ID and then by heading. `points` is Canvas's row of full marks."""

    rows: dict[str, dict[str, str]]
    points: dict[str, str] = field(default_factory=dict)

    @cached_property
    def layout(self) -> Layout:
        return layout_of(list(self.rows.values()))

    @property
    def platform(self) -> str:
        return self.layout.platform

    def identifiers(self) -> dict[tuple[str, str], str]:
        """The student for each heading and value, in the columns that tell students apart."""
        found: dict[tuple[str, str], str] = {}
        for heading in next(iter(self.rows.values())):
            filled = [(row[heading], id_) for id_, row in self.rows.items() if row[heading]]
            is_email = all("@" in value for value, _ in filled)
            is_id = is_email or re.fullmatch(f"{_ID}|{_OTHER_ID}", bare(heading))
            if is_id and len(dict(filled)) > len(filled) / 2:  # A section's number is shared.
                kind = "email" if is_email else bare(heading)
                values = [value for value, _ in filled]
                found |= {(kind, simplified(v)): id_ for v, id_ in filled if values.count(v) == 1}
        return found

    def name(self, student: str) -> str:
        """The student's name, or "" if the list has none."""
        row = self.rows[student]
        if self.platform:
            return " ".join(row[heading] for heading in self.layout.names).strip()
        parts = [row[heading] for heading in row if re.fullmatch(_PART_OF_NAME, bare(heading))]
        whole = [row[heading] for heading in row if re.fullmatch(_NAME, bare(heading))]
        return " ".join(parts if len(parts) > 1 else whole[:1] + parts)


def read_class_list(
    path: Path,
    column: str | None = None,
    enrolled: Collection[str] = (),
    earlier: Sequence[ClassList] = (),
) -> tuple[ClassList, list[str]]:
    """The students in a text, CSV or xlsx file, and notes on how it was understood.

    `column` is a heading, or a number from 1. It is needed only where there is doubt. Students who
    are `enrolled` already, perhaps by `earlier` lists, keep their IDs: their data depend on those.
    """
    rows, notes = read_table(path)
    index, headings, rows = _id_column(path, rows, column, enrolled)
    class_list, layout = ClassList({}), _layout(headings, rows)
    is_canvas = layout.platform == "canvas"
    if headings and rows:
        notes.append(
            f"The IDs are taken from the column {headings[index]!r}, from row {rows[0][0]} on."
        )
    if layout.platform == "moodle" and headings[index] == layout.key and not enrolled:
        notes.append(
            "Students do not know these numbers of Moodle's, so they cannot type them into "
            "homework.ipynb. Hand out the copies, or start a new folder with another --column."
        )
    spare = [i for i, text in enumerate(headings) if re.fullmatch(f"{_ID}|{_EMAIL}", bare(text))]
    taken = {"", *(row[index] for _, row in rows)}
    seen: dict[str, tuple[int, str]] = {}
    for number, row in rows:
        cells = dict(zip(headings or map(str, range(len(row))), row, strict=True))
        if is_canvas and row[0] in ("", "Points Possible") and not cells["ID"]:
            class_list.points = cells if row[0] else class_list.points
            continue
        if is_canvas and is_test_student(cells):
            notes.append(f"Row {number} is Canvas's Test Student, and is left out.")
            continue
        student = row[index] or next((row[i] for i in spare if row[i] not in taken), "")
        if not student:
            notes.append(f"Row {number} has no ID, and is left out.")
            continue
        if not row[index]:
            notes.append(f"Row {number} has no ID, so {student!r} serves as one.")
        try:
            first_row, first = seen.setdefault(_checked(student), (number, student))
        except ValueError as error:
            raise ValueError(f"{path}, row {number}: {error}") from None
        if _punctuation(first) != _punctuation(student):
            raise ValueError(
                f"{path}: {first!r} in row {first_row} and {student!r} in row {number} would "
                "share a folder and data. Change one of them."
            )
        if first_row != number:
            notes.append(f"Row {number} repeats the ID {first!r} of row {first_row}: one student.")
        class_list.rows.setdefault(first, cells)
    if not seen:
        raise ValueError(f"{path} has no IDs. Give one student to a row.")
    if kept := _earlier_ids(class_list, enrolled, earlier):
        class_list.rows = {kept.get(id_, id_): cells for id_, cells in class_list.rows.items()}
        notes.append(f"{len(kept)} of them are enrolled under other IDs, and keep those.")
    return class_list, notes


def _earlier_ids(
    class_list: ClassList, enrolled: Collection[str], earlier: Sequence[ClassList]
) -> dict[str, str]:
    """The old ID for each new one. Moodle numbers its participants afresh for each assignment."""
    known = {key: id_ for old in reversed(earlier) for key, id_ in old.identifiers().items()}
    known |= {("email", id_): id_ for id_ in enrolled}
    pairs = [(known[key], id_) for key, id_ in class_list.identifiers().items() if key in known]
    for old in earlier:  # Names serve where there is nothing better, and no namesake.
        before, now = (_by_unique_name(students) for students in (old, class_list))
        if old.platform == class_list.platform == "moodle":
            pairs += [(before[name], now[name]) for name in before if name in now]
    taken, kept = set(map(folder_name, class_list.rows)), {}
    for old_id, id_ in pairs:
        if (
            folder_name(id_) not in enrolled
            and id_ not in kept
            and folder_name(old_id) not in taken
        ):
            kept[id_] = old_id
            taken.add(folder_name(old_id))
    return kept


def _by_unique_name(class_list: ClassList) -> dict[str, str]:
    names = [class_list.name(student) for student in class_list.rows]
    return {n: id_ for n, id_ in zip(names, class_list.rows, strict=True) if names.count(n) == 1}


def _checked(student: str) -> str:
    if re.fullmatch(r"\d[.,]\d+E\+\d+", student, re.IGNORECASE):
        raise ValueError(
            f"a spreadsheet has rounded the ID to {student}. Export the list again, as text."
        )
    return folder_name(student)


def _punctuation(student: str) -> list[str]:
    return re.findall(r"[ -/:-@\[-`{-~]", student)


def _id_column(
    path: Path, rows: Rows, column: str | None, enrolled: Collection[str]
) -> tuple[int, list[str], Rows]:
    """The column's index, the headings if there are any, and the rows under those."""
    used = sorted({i for _, row in rows for i, cell in enumerate(row) if cell}) or [0]
    number = int(column) if column and column.isdecimal() else None
    if number is not None and number - 1 not in used:
        raise ValueError(f"{path} has nothing in column {number}. Columns count from 1.")
    if rows and not column and _layout(rows[0][1], rows[1:]).platform:
        (_, headings), *below = rows
        return _platform_column(headings, below, enrolled), headings, below
    for pattern in [re.escape(bare(column))] if column and number is None else (_ID, _EMAIL, _NAME):
        for position, (_, row) in enumerate(rows[:_ROWS_SEARCHED]):
            found = [i for i, cell in enumerate(row) if re.fullmatch(pattern, bare(cell))]
            below = rows[position + 1 :]
            if found and column:
                return found[0] if number is None else number - 1, row, below
            if found := [i for i in found if any(cells[i] for _, cells in below) or not below]:
                return _best_column(path, found, row, below, enrolled), row, below
    if number is not None or (len(used) == 1 and not column):
        return used[0] if number is None else number - 1, [], rows
    first = ", ".join(rows[0][1]) if rows else ""
    raise ValueError(
        f"{path}: no column is headed {column or 'ID'!r}. Give its heading with --column, or its "
        f"number if there are no headings. The first row is: {first}"
    )


def _layout(headings: list[str], rows: Rows) -> Layout:
    return layout_of([dict(zip(headings, row, strict=False)) for _, row in rows])


def _platform_column(headings: list[str], rows: Rows, enrolled: Collection[str]) -> int:
    """The column that has the enrolled students' IDs, or else the platform's usual one."""
    found = [
        place
        for pattern in _PLATFORM_IDS
        for place, heading in enumerate(headings)
        if re.fullmatch(pattern, _letters(heading))
    ]
    found.append(headings.index(_layout(headings, rows).key))
    filled = [i for i in found if any(row[i] for _, row in rows)] or found
    known = _enrolled_column(filled, rows, enrolled)
    return filled[0] if known is None else known


def _letters(heading: str) -> str:
    """Only its letters, in lower case and without accents."""
    return re.sub("[^a-z]", "", unicodedata.normalize("NFKD", heading).lower())


def _best_column(
    path: Path, found: list[int], headings: list[str], rows: Rows, enrolled: Collection[str]
) -> int:
    """The column that has the enrolled students' IDs, or else the only one that can be meant."""
    if (known := _enrolled_column(found, rows, enrolled)) is not None:
        return known
    if len(found) == 1:
        return found[0]
    names = " or ".join(repr(headings[i]) for i in found)
    raise ValueError(f"{path}: the IDs could be in {names}. Choose with --column.")


def _enrolled_column(preferred: list[int], rows: Rows, enrolled: Collection[str]) -> int | None:
    """The column in which most cells are the IDs of enrolled students, if there is one."""
    columns = zip(*(row for _, row in rows), strict=True)
    known = [sum(simplified(cell) in enrolled for cell in column) for column in columns]
    if max(known, default=0) <= len(rows) / 2:
        return None
    return max([*preferred, *range(len(known))], key=known.__getitem__)


def bare(text: str) -> str:
    """In lower case, and without spaces or punctuation."""
    return re.sub(r"[_.@-]", "", simplified(text))

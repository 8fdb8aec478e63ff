"""A course's folder: its students, what they handed in, and the marks that they were given."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ..files import write_whole
from .class_list import ClassList
from .marking import BY_PARTS, BY_QUESTIONS, STORE, rule_in
from .platforms import Label
from .students import folder_name

# Version 2 added the marking rules, the marks given and the course file.
_STORE_VERSION = 2


@dataclass
class HandIn:
    """A file that came in an inbox, and what became of it."""

    inbox: str
    path: str  # within the inbox, through any zip files
    digest: str
    label: Label
    students: list[str]  # whose it is; if it was not filed, whose it may be
    made_for: str  # the ID inside it
    sets: list[str] = field(default_factory=list)
    problem: str = ""  # why it was not filed
    notes: list[str] = field(default_factory=list)
    counts: bool = False  # whether it is the version to be graded


@dataclass(frozen=True)
class Given:
    """A mark, and what it rested on. An earlier release did not record all of that."""

    mark: float
    copy: str = ""  # the copy's digest
    rule: str = BY_QUESTIONS
    by_hand: str = ""


class CourseFolder:
    """What is remembered about the course in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        path = folder / STORE
        fresh: dict[str, Any] = {"version": _STORE_VERSION}
        if not (folder / "gradebook.db").exists():  # Marks that are there keep their rule.
            fresh["marking"] = BY_PARTS
        try:
            stored = json.loads(path.read_bytes()) if path.exists() else fresh
            is_newer = stored["version"] > _STORE_VERSION
            if not is_newer:
                self._load(stored)
        except (ValueError, KeyError, TypeError, AttributeError):
            advice = "Restore it from a backup, or delete it and give the class list again."
            raise ValueError(f"{path} is damaged. {advice}") from None
        if is_newer:
            raise ValueError(f"{folder} was made by a newer lifetime-teach. Upgrade to go on.")

    def _load(self, stored: dict[str, Any]) -> None:
        # Each folder name, with the ID as the class list spelt it.
        self.students = {folder_name(student): student for student in stored.get("students", [])}
        # The newest comes first.
        self.lists = [ClassList(one["rows"], one["points"]) for one in stored.get("lists", [])]
        self.hand_ins = [
            HandIn(**entry | {"label": Label(**entry["label"])})
            for entry in stored.get("hand_ins", [])
        ]
        rules = [key for key in stored if key in ("marking", "marking_of")]
        self._rules: dict[str, Any] = {key: stored[key] for key in rules}
        self.given = {  # by set, and then by student
            name: {student: Given(**entry) for student, entry in marks.items()}
            for name, marks in stored.get("given", {}).items()
        }
        self.course_file: str | None = stored.get("course_file")

    def rule(self, name: str) -> str:
        """How the set is marked: `BY_PARTS` or `BY_QUESTIONS`."""
        return rule_in(self._rules, name)

    def is_rule_chosen(self, name: str) -> bool:
        """Whether the set's rule is other than one that an earlier release left behind."""
        return "marking" in self._rules or name in self._rules.get("marking_of", {})

    def choose_rule(self, rule: str, names: list[str] | None) -> None:
        """Mark these sets by the rule from now on. None stands for all sets, later ones too."""
        if names is None:
            self._rules = {"marking": rule}
        else:
            self._rules.setdefault("marking_of", {}).update(dict.fromkeys(names, rule))
        self.save()

    def name_of(self, student: str) -> str:
        """The name of the student with this folder, or "" if no class list gives one."""
        id_ = self.students.get(folder_name(student), "")
        names = (one.name(id_) for one in self.lists if id_ in one.rows)
        return next(filter(None, names), "")

    def enrol(self, class_list: ClassList) -> None:
        """Add students to the course. Those already in it stay."""
        # One spelling of an ID stands in all the lists.
        rows = class_list.rows.items()
        class_list.rows = {
            self.students.setdefault(folder_name(id_), id_): row for id_, row in rows
        }
        self.lists = [class_list, *(other for other in self.lists if other != class_list)]
        self.save()

    def save(self) -> None:
        stored = {
            "version": _STORE_VERSION,
            "students": list(self.students.values()),
            "lists": [asdict(class_list) for class_list in self.lists],
            "hand_ins": [asdict(hand_in) for hand_in in self.hand_ins],
            "given": {
                name: {student: asdict(given) for student, given in marks.items()}
                for name, marks in self.given.items()
            },
            "course_file": self.course_file,
            **self._rules,
        }
        write_whole(self.folder / STORE, json.dumps(stored, indent=1).encode())

    def path(self, step: str, student: str, name: str, suffix: str = ".ipynb") -> Path:
        """A student's copy of a set at one of nbgrader's steps, such as "submitted"."""
        return self.folder / step / student / name / f"{name}{suffix}"

    def handed_in(self, student: str, name: str) -> list[HandIn]:
        """The files that are, or may be, this student's for this set."""
        return [file for file in self.hand_ins if student in file.students and name in file.sets]

    def counting(self, student: str, name: str) -> HandIn | None:
        return next((file for file in self.handed_in(student, name) if file.counts), None)

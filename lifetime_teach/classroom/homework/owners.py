"""Whose a handed-in file is, going by its path and the class lists.

The ID inside a notebook only settles a doubt, or a borrowed copy would be filed under its owner.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from .class_list import bare
from .course_folder import CourseFolder
from .platforms import Label, label_of
from .students import folder_name, simplified

_SHORT_NUMBER = re.compile(r"[1-9]\d{0,2}|\d\d")  # may as well count sets, weeks or versions
_COPY_NUMBER = re.compile(r"\(\d+\)")


@dataclass(frozen=True)
class Owner:
    """Whose a file may be. Unless it is `sure`, the path alone does not settle it."""

    students: set[str]
    sure: bool
    label: Label


class Owners:
    """Finds students by everything that a course's lists know them by."""

    def __init__(self, course: CourseFolder) -> None:
        self._by_id: dict[str, set[str]] = defaultdict(set)
        self._by_name: dict[str, set[str]] = defaultdict(set)
        self._by_key: dict[tuple[str, str], str] = {}
        for class_list in reversed(course.lists):
            for (kind, value), student in class_list.identifiers().items():
                self._by_id[value].add(folder_name(student))
                if kind == "email":
                    self._by_id[value.partition("@")[0]].add(folder_name(student))
            for student, row in class_list.rows.items():
                if key := class_list.layout.key_of(row):
                    self._by_key[class_list.platform, simplified(key)] = folder_name(student)
                for spelling in _spellings(class_list.name(student)):
                    self._by_name[spelling].add(folder_name(student))
        self._by_id |= {student: {student} for student in course.students}
        self._have_names = set().union(*self._by_name.values())

    def find(self, parts: Sequence[str], set_name: str) -> Owner:
        """Reads from the outside in, since students choose only the innermost names."""
        found: set[str] = set()
        unknown = Label()
        for part in parts:
            if (label := label_of(part)).platform:
                students, label = self._on_platform(label)
                if students:
                    return Owner(students, len(students) == 1, label)
                unknown = label
            elif not unknown.platform:
                for text in map(simplified, (part, PurePath(part).stem)):
                    if named := self._by_id.get(text) or self._by_name.get(bare(text)):
                        found |= named
                        if not _SHORT_NUMBER.fullmatch(text):
                            return Owner(found, len(found) == 1, label_of(parts[-1]))
                        break
        if found:
            return Owner(found, len(found) == 1 and not unknown.platform, unknown)
        words = self._words(parts, set_name)
        found = set().union(*(self._by_id.get(word) or self._by_name[word] for word in words))
        is_plain = not unknown.platform and not all(map(_SHORT_NUMBER.fullmatch, words))
        return Owner(found, len(found) == 1 and is_plain, unknown)

    def _on_platform(self, label: Label) -> tuple[set[str], Label]:
        """Whom a label names, and the label with Blackboard's title and user name parted."""
        if label.platform == "blackboard":
            for cut in re.finditer("_", label.key):
                title, key = label.key[: cut.start()], simplified(label.key[cut.end() :])
                known = self._by_key.get((label.platform, key))
                if students := {known} if known else self._by_id.get(key):
                    return students, replace(label, key=key, name=title)
            return set(), label
        key = simplified(label.key)
        if known := self._by_key.get((label.platform, key)):
            return {known}, label
        # A platform's own number can equal someone else's student number by chance.
        by_number = self._by_id.get(key, set()) - self._have_names
        return self._by_name.get(bare(label.name), by_number), label

    def _words(self, parts: Sequence[str], set_name: str) -> list[str]:
        """The IDs and names that stand as words in the path."""
        text = simplified(_COPY_NUMBER.sub("", "/".join(parts))).replace(simplified(set_name), "")
        text = text.removesuffix(".ipynb")
        known = [word for word in [*self._by_id, *self._by_name] if _has_word(text, word)]
        # "ola" is also a word in "ola.berg", who is then the one meant.
        return [a for a in known if not any(a != b and _has_word(b, a) for b in known)]


def _spellings(name: str) -> set[str]:
    """With the family name first or last, and with or without spaces."""
    words = [bare(word) for word in re.split(r"[\s,]+", name) if bare(word)]
    orders = [words[i:] + words[:i] for i in range(len(words))]
    return {space.join(order) for order in orders for space in ("", "_")}


def _has_word(text: str, word: str) -> bool:
    return word in text and bool(re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", text))

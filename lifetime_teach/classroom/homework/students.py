"""A student's ID, in the one form that names a folder and decides the student's data."""

import re
import unicodedata

_LONGEST = 64
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def folder_name(student: str) -> str:
    """The ID as a safe folder name. IDs with the same folder name are the same student.

    Released homework depends on this rule, so it must never change.

    >>> folder_name(" 007 "), folder_name("Åse.Ø"), folder_name("2024/CS/014")
    ('007', 'åse.ø', '2024_cs_014')
    """
    name = simplified(student).strip("._-")
    if not name:
        raise ValueError(f"The ID {student!r} has no letter or digit.")
    if len(name) > _LONGEST:
        raise ValueError(f"The ID {student!r} is longer than {_LONGEST} characters.")
    return f"_{name}" if _RESERVED_ON_WINDOWS.fullmatch(name) else name


def simplified(text: str) -> str:
    """Lower case, one spelling of each accent, and "_" for all but letters, digits and "@.-"."""
    text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    return "".join(c if unicodedata.category(c)[0] in "LMN" or c in "@.-" else "_" for c in text)

"""Get the content of a path or an open file, and turn bytes into text."""

import codecs
import difflib
import os
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import DataError
from .limits import LIMITS, check_size

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one locked with a password",
    b"\x1f\x8b": "compressed, so unpack it first",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text (.rtf)",
}
SAVE_AS = "Open it in the program that made it, and save the table as .xlsx or .csv."


def load(source: Any) -> tuple[bytes | str | pd.DataFrame, str]:
    """The content of whatever `read` is given, and the file's name if it has one."""
    content: bytes | str
    if isinstance(source, pd.DataFrame | pd.Series):
        return pd.DataFrame(source), ""
    if isinstance(source, str | os.PathLike):
        path = _existing(os.fsdecode(source))
        check_size("bytes", path.stat().st_size, "The file")
        with path.open("rb") as file:
            return load(file)
    if isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source)
    elif hasattr(source, "read"):
        content = _read_all(source)
    else:
        raise TypeError(
            f"lt.read takes a path, an open file or a DataFrame, not a {type(source).__name__}. "
            "For lists of numbers, use lt.Lifetimes.right_censored(time, failed)."
        )
    check_size("bytes", len(content), "The file")
    name = getattr(source, "name", "")
    return content, Path(name).name if isinstance(name, str) else ""


def _existing(given: str) -> Path:
    if "\n" in given:
        raise DataError("This is a table, not the name of a file. Read it with lt.read_text.")
    if "://" in given:
        raise DataError("This is a web address. Download the file, and give its path.")
    path = Path(given).expanduser()
    if path.is_dir():
        raise IsADirectoryError(f"{given!r} is a folder. Give the path of a file in it.")
    if not path.exists():
        names = os.listdir(path.parent) if path.parent.is_dir() else []
        nearest = difflib.get_close_matches(path.name, names, n=1)
        guess = f" Did you mean {str(path.with_name(nearest[0]))!r}?" if nearest else ""
        start = "" if path.is_absolute() else f" Paths start from the folder {Path.cwd()}."
        raise FileNotFoundError(f"There is no file {given!r}.{guess}{start}")
    return path


def _read_all(file: Any) -> bytes | str:
    """Read in pieces, so that an endless stream stops at the limit."""
    try:
        pieces = [file.read(1 << 20)]
        size = len(pieces[0])
        while pieces[-1] and size <= LIMITS["bytes"]:
            pieces.append(file.read(1 << 20))
            size += len(pieces[-1])
    except UnicodeError:
        raise DataError(
            "The file is not text in the encoding that it was opened with. Give its path instead, "
            "or open it with open(path, 'rb')."
        ) from None
    if not size and getattr(file, "seekable", bool)() and file.tell():
        raise DataError("The file has already been read to its end. Call its seek(0) first.")
    return pieces[0][:0].join(pieces)


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if the encoding had to be assumed."""
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise DataError(f"The file is {kind}. {SAVE_AS}")
    encoding = encoding or _marked_encoding(content)
    try:
        return content.decode(encoding or "utf-8"), []
    except LookupError:
        raise ValueError(f"Unknown encoding {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError:
        if encoding:
            raise DataError(
                f"The file is not valid {encoding}. Name its encoding, such as encoding='cp1252', "
                "or save it again as CSV UTF-8."
            ) from None
    # Code pages agree on digits and separators, so a wrong one can only garble names.
    note = (
        "The file is not UTF-8, and was read as Windows-1252. If letters look wrong, name the "
        "code page, such as encoding='cp1250'."
    )
    return content.decode("cp1252", errors="backslashreplace"), [note]


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    head = content[:2000]
    for first, encoding in enumerate(["utf-16-be", "utf-16-le"]):
        if head[first::2].count(0) > len(head) / 4 and 0 not in head[1 - first :: 2]:
            return encoding
    return None

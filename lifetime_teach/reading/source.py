"""Get the content of a path or an open file, and turn bytes into text."""

import difflib
import io
import json
import os
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import DataError
from .doubt import check_size

_PIECE = 1 << 20
SAVE_AS = "Open it in the program that made it, and save the table as .xlsx or .csv."


def load(source: Any) -> tuple[bytes | str | pd.DataFrame, str]:
    """The content of whatever `read` is given, and the file's name if it has one."""
    if isinstance(source, pd.DataFrame | pd.Series):
        return pd.DataFrame(source), ""
    if isinstance(source, str | os.PathLike):
        path = _existing(os.fsdecode(source))
        check_size("bytes", path.stat().st_size, "The file")
        with path.open("rb") as file:
            return load(file)
    if isinstance(source, bytes | bytearray | memoryview):
        source = io.BytesIO(source)
    if not hasattr(source, "read"):
        raise TypeError(
            f"lt.read takes a path, an open file or a DataFrame, not a {type(source).__name__}. "
            "For lists of numbers, use lt.Lifetimes.right_censored(time, failed)."
        )
    name = getattr(source, "name", "")
    return _read_all(source), Path(name).name if isinstance(name, str) else ""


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
        pieces = [file.read(_PIECE)]
        while pieces[-1]:
            check_size("bytes", sum(map(len, pieces)), "The file")
            pieces.append(file.read(_PIECE))
    except UnicodeError:
        problem = "The file is not text in the encoding that it was opened with."
        raise DataError(f"{problem} Give its path, or open it with open(path, 'rb').") from None
    if not pieces[0] and getattr(file, "seekable", bool)() and file.tell():
        raise DataError("The file has already been read to its end. Call its seek(0) first.")
    return pieces[0][:0].join(pieces)


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if the encoding had to be assumed."""
    # JSON's rule finds UTF-16 and UTF-32 by their mark, or by the zeros in their first bytes.
    if not encoding and (found := json.detect_encoding(content)) != "utf-8":
        encoding = found
    try:
        return content.decode(encoding or "utf-8"), []
    except LookupError:
        raise ValueError(f"Unknown encoding {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError:
        if encoding:
            raise DataError(
                f"The file is not valid {encoding}. Save it again as CSV UTF-8. You can also name "
                "its encoding, such as encoding='cp1252'."
            ) from None
    # Code pages agree on digits and separators, so a wrong one can only garble names.
    note = (
        "The file is not UTF-8, and was read as Windows-1252. If letters look wrong, name its "
        "encoding, such as encoding='cp1250'."
    )
    return content.decode("cp1252", errors="backslashreplace"), [note]

"""Split text into cells, at the separator that it turns out to use."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator

from ..errors import DataError, check_choice
from .grid import Grid
from .limits import check_size
from .separators import BETWEEN_SPACES, find_separator, heading_and_body, quote_names
from .source import SAVE_AS
from .vocabulary import is_value

SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    " ": "spaces",
    "none": "nothing",
}
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a\ud800-\udfff]")
_FULL_WIDTH = re.compile("[\uff01-\uff5e]+")
# Markdown's code fences, and rules such as |---|---|.
_DECORATION = re.compile(r"^(?: *```\w* *|[ |:+]*[-=]{3}[-= |:+]*)$", re.MULTILINE)
_NEEDS_CARE = re.compile(r'["(\[#<>\t]| \+')


def split(text: str, separator: str | None, decimal: str | None) -> Grid:
    check_size("bytes", len(text), "The text")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_size("rows", text.count("\n") - 100)  # a title and a header do not count
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise DataError(f"The file is not a table of text: line {line} holds a NUL. {SAVE_AS}")
    if re.match(r'\s*(<(\?xml|!doctype|html|table)|\{\s*"|\[\s*\{)', text[:200], re.IGNORECASE):
        raise DataError(f"The file is HTML, XML or JSON, not a plain table. {SAVE_AS}")
    if not text.isascii() or "\x1a" in text:
        # A Mac writes å as two characters; some keyboards write digits and points full-width.
        text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
        text = _FULL_WIDTH.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    if "```" in text or "---" in text or "===" in text:
        text = _DECORATION.sub("", text)
    if declared := re.match(r'"?sep=([,;|\t])"?[,; \t]*(?=\n)', text, re.IGNORECASE):
        separator, text = separator or declared[1], text[declared.end() :]

    heading, body = heading_and_body(text)
    separator = separator or find_separator(heading, body, decimal)
    if check_choice("separator", separator, SEPARATORS) != " ":
        check_size("cells", text.count(separator))
    if heading and body and (fixed := quote_names(heading, body, separator)) != heading:
        text = re.sub(f"(?m)^{re.escape(heading)} *$", lambda _: fixed, text, count=1)
    grid = Grid(_at_spaces(text) if separator == " " else _at_mark(text, separator), "line")
    grid.separator = separator
    grid.row_names_marked = all(line.startswith('"') for line in body) or (
        separator == " " and heading.startswith(" ") and not all(line[0] == " " for line in body)
    )
    if separator != "none":
        grid.notes.append(f"Columns are separated by {SEPARATORS[separator]}.")
    return grid


def _at_spaces(text: str) -> Iterator[tuple[int, Iterable[str]]]:
    # Not str.split(), which also splits at the no-break space between thousands.
    for number, line in enumerate(io.StringIO(text), start=1):
        line = line.rstrip("\n")
        if _NEEDS_CARE.search(line):
            yield number, [cell.strip('"').strip() for cell in BETWEEN_SPACES.findall(line)]
        else:
            yield number, filter(None, map(str.strip, line.split(" ")))


def _at_mark(text: str, separator: str) -> Iterator[tuple[int, Iterable[str]]]:
    mark = "\x1f" if separator == "none" else separator
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _swallows_rows(row, mark):
                raise csv.Error
            yield line, map(str.strip, row)
            line = reader.line_num + 1
    except csv.Error:
        raise DataError(
            f'Line {line}: a cell runs on and on, as when a quotation mark (") is opened and '
            "not closed. Remove the mark, or close it."
        ) from None


def _swallows_rows(row: list[str], mark: str) -> bool:
    """Whether a cell of several lines is really rows of data after a stray quotation mark."""
    inner = [line.split(mark) for cell in row for line in cell.split("\n")[1:]]
    return any(len(cells) >= len(row) and any(map(is_value, cells)) for cells in inner)

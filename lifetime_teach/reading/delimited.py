"""Cut text into cells. pandas splits it; we tidy it first, and keep the line numbers."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import islice

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import DataError, check_choice
from .comments import leading_comments, record_comments
from .doubt import Arguments, check_size
from .options import Options
from .separators import cells_between_spaces, find_separator, heading_and_body, quote_names
from .source import SAVE_AS
from .table import BLOCK, Table
from .vocabulary import is_value

_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces", "none": ""}
_OWN_MARK = "\x1f"  # ASCII's unit separator stands in for spaces, and for no separator at all
_EXCEL_COLUMNS = 16_384  # a spreadsheet may save that many, nearly all of them empty
_LINES_ABOVE = 100  # a title and a header, which do not count towards the limits
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a\ud800-\udfff]")
_FULL_WIDTH = re.compile("[\uff01-\uff5e]+")
# Markdown's code fences, and rules such as |---|---|.
_DECORATION = re.compile(r"^(?: *```\w* *|[ |:+]*[-=]{3}[-= |:+]*)$", re.MULTILINE)
_OTHER_FORMAT = re.compile(r'\s*(<(\?xml|!doctype|html|table)|\{\s*"|\[\s*\{|%PDF|\{.rtf)', re.I)
_AS_WRITTEN: Arguments = {"dtype": object, "na_filter": False, "skip_blank_lines": False}
_AS_WRITTEN["skipinitialspace"] = True  # or a quotation mark after ', ' would be kept


def split(text: str, options: Options) -> tuple[Array, Table]:
    """The cells by row and column, and a table that has their line numbers, but no columns."""
    text = _tidied(text)
    separator = options.separator
    if declared := re.match(r'"?sep=([,;|\t])"?[,; \t]*(?=\n)', text, re.IGNORECASE):
        separator, text = separator or declared[1], text[declared.end() :]
    comments = leading_comments((line[0] for line in re.finditer("(?m)^.*", text)), options)
    text = _emptied(text, comments)
    heading, body = heading_and_body(text)
    separator = separator or find_separator(heading, body, options.decimal)
    check_choice("separator", separator, _NAMES)
    names, width = quote_names(heading, body, separator)
    if names != heading:
        text = re.sub(f"(?m)^{re.escape(heading)} *$", lambda _: names, text, count=1)
    sizes = np.fromiter((row[1:] for row in _rows(text, separator, width)), (int, 2))
    widths, lines = sizes.T
    check_size("columns", widths.max() if widths.max() > _EXCEL_COLUMNS else 0)
    check_size("cells", widths.max() * (len(widths) - _LINES_ABOVE))
    # A short cell takes 16 bytes as a numpy string, and about 60 as one of Python's.
    cells = np.zeros((len(widths), widths.max()), dtype="T")
    rows = _rows(text, separator, width)
    step = BLOCK // widths.max() + 1
    for first in range(0, len(cells), step):
        cells[first : first + step] = _parse(islice(rows, step), separator, widths.max())
    table = Table(lines, "line", widths=widths)
    table.separator = separator
    record_comments(table, comments)
    if separator != "none":
        table.notes.append(f"Columns are separated by {_NAMES[separator]}.")
    table.row_names_marked = all(line.startswith('"') for line in body) or (
        separator == " " and heading.startswith(" ") and not all(line[0] == " " for line in body)
    )
    return cells, table


def _emptied(text: str, lines: Collection[int]) -> str:
    """The text with nothing on these lines, so that the others keep their numbers."""
    if not lines:
        return text
    parts = text.split("\n", max(lines))
    return "\n".join("" if number in lines else part for number, part in enumerate(parts, start=1))


def _tidied(text: str) -> str:
    check_size("bytes", len(text), "The text")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_size("rows", text.count("\n") - _LINES_ABOVE)
    if "\0" in text or _OTHER_FORMAT.match(text[:200]):
        raise DataError(
            "The file is not a table of text. It may be an old Excel workbook (.xls), a workbook "
            f"with a password, an archive, PDF, HTML or JSON, or hold a NUL character. {SAVE_AS}"
        )
    if not text.isascii() or "\x1a" in text:
        # A Mac writes å as two characters; some keyboards write digits and points full-width.
        text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
        text = _FULL_WIDTH.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return _DECORATION.sub("", text) if "```" in text or "---" in text or "===" in text else text


def _rows(text: str, separator: str, columns: int) -> Iterator[tuple[str, int, int]]:
    """Each row, its number of cells, and its line. A cell in quotes may hold line breaks."""
    mark, line = _mark(separator), 1
    opening = rf'(?<![^\n{mark}]) *"'
    in_quotes = re.compile(rf'{opening}(?:[^"]++|"")*+"')
    pattern = ".*" if separator == " " else rf'(?:{in_quotes.pattern}|[^\n" ]++|[" ])*+'
    for match in re.finditer(rf"(?m)^{pattern}", text):
        bare = row = match[0]
        if separator == " ":  # pandas would also cut inside 'time (h)' and '216 +'
            bare = row = mark.join(cells_between_spaces(row, columns))
        elif '"' in row:
            bare = in_quotes.sub("0", row)
            # After a stray mark, a cell of several lines is really rows of data.
            inner = [s.split(mark) for cell in in_quotes.findall(row) for s in cell.split("\n")[1:]]
            swallowed = (len(c) > bare.count(mark) and any(map(is_value, c)) for c in inner)
            if re.search(opening, bare) or any(swallowed):
                problem = 'a cell has no end, probably since a quotation mark (") is not closed.'
                raise DataError(f"Line {line}: {problem} Remove the mark, or close it.")
        yield row, bare.count(mark) + 1, line
        line += row.count("\n") + 1


def _mark(separator: str) -> str:
    return _OWN_MARK if separator in (" ", "none") else separator


def _parse(rows: Iterator[tuple[str, int, int]], separator: str, width: int) -> Array:
    # Short rows are filled up first: on those, pandas' quick parser can overrun its buffer.
    mark = _mark(separator)
    quotes: Arguments = {"quoting": csv.QUOTE_NONE} if separator == " " else {}
    text = io.StringIO("".join(f"{row}{mark * (width - size)}\n" for row, size, _ in rows))
    cells = pd.read_csv(text, sep=mark, names=range(width), **quotes, **_AS_WRITTEN)
    return np.strings.strip(np.asarray(cells).astype("T"))

"""Find the comments at the top of a file: the lines that begin with #, ! or %."""

import re
from collections.abc import Iterable

from .options import Options
from .separators import could_be_header, heading_and_body, known_names
from .table import Table
from .vocabulary import is_missing, is_unit

# A spreadsheet's errors, such as #N/A and #REF!, are cells and not comments.
_MARKED = re.compile(r'[ \t"]*(?!#N/A|#[A-Z/0]+[!?])[#!%]')
_LINES_BELOW = 200  # enough to show what the table under the comments looks like


def leading_comments(lines: Iterable[str], options: Options) -> dict[int, str]:
    """Each comment under its line number. A marked line that is the only header is not one."""
    skipped = options.skip or []
    marked: dict[int, str] = {}
    below: list[str] = []
    for number, line in enumerate(lines, start=1):
        if not below and _MARKED.match(line):
            marked[number] = line
        elif line.strip(" \t,;") and number not in skipped:
            below.append(line)
        if len(below) == _LINES_BELOW or (below and not marked):
            break
    heading, body = heading_and_body("\n".join(below))
    if not marked or not body:
        return {}  # if every row is marked, the mark is part of the data, as in #1, #2, #3

    header = options.header
    if header is None or header is True:
        candidates = {number: line for number, line in marked.items() if number not in skipped}
        header = None if _has_names(heading) else _header_among(candidates, body, options)
    return {number: line for number, line in marked.items() if number != header}


def record_comments(table: Table, comments: dict[int, str]) -> None:
    """Note the comments, and keep their text: it may explain the codes, or tell of survivors."""
    table.title += " / ".join(line.strip(' \t"#!%') for line in comments.values())
    table.leave_out(table.rows_on(list(comments)), "as comment")


def _has_names(heading: str) -> bool:
    """Whether a line of words is more than a row of units."""
    cells = re.split(r"[\t;|, ]+", heading)
    return not all(is_unit(cell) or is_missing(cell) for cell in cells)


def _header_among(marked: dict[int, str], body: list[str], options: Options) -> int | None:
    """The last marked line with any words, or an earlier one that has usual names of columns."""
    worded = [number for number, line in marked.items() if re.search(r"[^\W_]", line)]
    for number in reversed(worded):
        line = marked[number].strip()
        is_candidate = number == worded[-1] or known_names(line) > 1
        if is_candidate and could_be_header(line, body, options.separator, options.decimal):
            return number
    return None

"""Work out from the first lines of a text what separates its columns."""

import re
from itertools import islice, takewhile

from .doubt import STACK, Choices, Doubt, quoted
from .vocabulary import UNITS, is_value, name_and_unit, role_of

# A cell between spaces. These belong to their neighbour: 'time (h)', '216 +', '> 5', '# time'.
BETWEEN_SPACES = re.compile(
    r'(?:^ *[#!%]+ +|[#<>] +)?(?:"[^"]*"|[^ \t]+)(?: +[(\[][^()\[\]]*[)\]]| \+(?!\S))?'
)
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_ONE_NUMBER = {
    ",": re.compile(r"[<>]?-?\d+(,\d+|(,\d{3})+(\.\d+)?|([ .\xa0\u202f]\d{3})+(,\d+)?)?( ?[+*])?"),
    " ": re.compile(r"[<>]?-?\d{1,3}( \d{3})+([.,]\d+)?( ?[+*])?"),
}
_LINES = 500  # that are looked at
_TOP_LINES = 100  # among which the header is sought
_LINE_LENGTH = 5000  # characters of a line that are looked at


def heading_and_body(text: str) -> tuple[str, list[str]]:
    """The line most like a header, or '', and the first lines with numbers below it."""
    lines = (line[0][:_LINE_LENGTH].rstrip(" ") for line in re.finditer(r".+", text))
    sample = list(islice((line for line in lines if line.strip(" \t,;")), _LINES))
    top = sample[:-1][:_TOP_LINES] or sample
    above = len(list(takewhile(lambda line: not is_value(line.lstrip(' \t;|,"*')), top)))
    headers = [
        (known, index)
        for index, line in enumerate(top)
        if not _has_numbers(line) and ((known := known_names(line)) > 1 or index < above)
    ]
    best = max(headers)[1] if headers else -1
    return sample[best] if headers else "", [*filter(_has_numbers, sample[best + 1 :])]


def could_be_header(line: str, body: list[str], separator: str | None, decimal: str | None) -> bool:
    """Whether a line has usual names of columns, or as many words as the `body` has columns."""
    if known_names(line) > 1:
        return True
    if _has_numbers(line):
        return False
    separator = separator or find_separator(line, body, decimal)
    names, width = quote_names(line, body, separator)
    if separator == "none":
        name, unit = name_and_unit(line)
        return bool(role_of(line) or unit or " " not in name)

    def cells(text: str) -> int:
        if separator == " ":
            return len(cells_between_spaces(text, width))
        return re.sub(r'"[^"]*"', "", text).rstrip(separator).count(separator) + 1

    return cells(names) in map(cells, body)


def _has_numbers(line: str) -> bool:
    return any(map(is_value, re.split(r'[\t;|, "]+', _without_units(line))))


def known_names(line: str) -> int:
    names = re.split(r"[\t;|,]", line)
    if len(names) == 1 and not role_of(line):
        names = BETWEEN_SPACES.findall(line)
        if not all(map(role_of, names)):  # a sentence may hold several such words
            return int(any(map(role_of, names)))
    return sum(map(bool, map(role_of, names)))


def _without_units(line: str) -> str:
    line = re.sub(r"[(\[][^()\[\]]*[)\]]", "", line)
    name, _, last = line.rpartition(", ")
    return name if last.casefold() in UNITS and role_of(name) == "time" else line


def find_separator(heading: str, body: list[str], decimal: str | None) -> str:
    heading = _without_units(heading).strip()
    outside_quotes = re.sub(r'"[^"]*"', "", heading)
    body = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in body] or [heading]
    known = known_names(heading) > 1
    spaced = all(re.search(r"\s", line) for line in body)
    if known and spaced and not re.search(r"[\t;|,]", heading):
        return " "
    # A mark that the header uses too comes first: the others may stand in notes and numbers.
    for mark in [*sorted("\t;|,", key=lambda mark: mark not in outside_quotes), " "]:
        titled = mark in outside_quotes
        having = [line for line in body if mark in (line if titled else line.strip())]
        if titled and known and mark != " ":
            return mark
        if not having or (len(having) < len(body) / 2 and not titled):
            continue
        if mark in _ONE_NUMBER and all(map(_ONE_NUMBER[mark].fullmatch, having)):
            return _split_or_whole(mark, heading, having, decimal)
        if mark == "," and not titled and _commas_are_decimal(having):
            continue
        if mark != " " or any(map(_has_two_cells, having)):
            return mark
    return "none"


def _commas_are_decimal(lines: list[str]) -> bool:
    """As in '1,5 1': spaces part the cells, and every comma stands inside a number."""
    commas = [cell for line in lines for cell in line.split(" ") if "," in cell]
    return all(" " in line for line in lines) and all(map(_ONE_NUMBER[","].fullmatch, commas))


def _has_two_cells(line: str) -> bool:
    cells = BETWEEN_SPACES.findall(line)
    return len(cells) > 2 or (len(cells) == 2 and cells[1].rstrip("+*") not in UNITS)


def _split_or_whole(mark: str, heading: str, lines: list[str], decimal: str | None) -> str:
    """Every line, such as '12,1' or '1 250', is one number or several. The header may tell."""
    if mark == "," and "," in heading:
        return mark
    one_name = role_of(heading) not in ("", "label") or re.fullmatch(r"(?i)\w*(time|tid)", heading)
    may_be_list = mark == " " and all(line.find(" ") == 3 for line in lines)  # '143 164 188'
    if decimal == mark or (one_name and not may_be_list):
        return "none"
    choices: Choices = {"each line is one number": {"separator": "none"}}
    if not one_name:
        choices["the numbers are in columns"] = {"separator": mark}
    if may_be_list:
        choices |= {words: way | {"separator": mark} for words, way in STACK.items()}
    raise Doubt(f"A line such as {quoted(lines[0])} could be one number or several.", choices)


def cells_between_spaces(line: str, width: int) -> list[str]:
    """A line's cells. Words belong together if that leaves as many cells as there are columns."""
    cells = BETWEEN_SPACES.findall(line)
    if len(cells) > width > 1 and len(aligned := _WIDE_GAP.split(line.strip())) == width:
        cells = aligned
    return [cell.strip('"').strip() for cell in cells]


def quote_names(heading: str, body: list[str], separator: str) -> tuple[str, int]:
    """Put quotes around names that hold the separator. For spaces, also count the columns."""
    if separator == "," and '"' not in heading:  # as in 'time (1,000 miles)'
        return re.sub(r"(?<![^,])[^,(]*\([^()]*,[^()]*\)[^,]*", r'"\g<0>"', heading), 0
    if separator != " " or not heading or not body:
        return heading, 0
    words, width = BETWEEN_SPACES.findall(heading), len(_WIDE_GAP.split(heading.strip()))
    if all(len(cells_between_spaces(line, width)) == width for line in body) and width > 1:
        return heading, width
    width = max(len(BETWEEN_SPACES.findall(line)) for line in body)
    known: list[str] = []
    while len(words) > width - len(known) and words:
        size = next((n for n in (3, 2) if role_of(" ".join(words[:n]))), 1)
        known, words = [*known, " ".join(words[:size])], words[size:]
    if known and len(known + words) == width:
        return " ".join(f'"{name}"' for name in known + words), width
    return heading, width

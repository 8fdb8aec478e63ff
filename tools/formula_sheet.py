"""Set the table of formulas in the revision lesson on one page: python -m tools.formula_sheet"""

import hashlib
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifetime_teach.classroom.workbook.shipped import find_lesson, shipped_folder

from . import stored

SHEET = shipped_folder() / "data" / "formula_sheet.pdf"
_PAGE = (8.27, 11.0)  # inches: what A4 and US Letter have in common
_LEFT, _RIGHT, _TOP, _BOTTOM = 0.06, 0.95, 0.9, 0.05  # as shares of the page
_COLUMNS = (_LEFT, 0.14, 0.33)
_FONTS = {"font.family": "STIXGeneral", "mathtext.fontset": "stix", "font.size": 11.5}


def rows() -> list[list[str]]:
    """The lesson's table, its head first."""
    cells = stored.read(find_lesson("15")).cells
    text = next(cell.source for cell in cells if cell.source.startswith("## The formulas"))
    head, _, *body = (line for line in text.splitlines() if line.startswith("|"))
    return [line.strip("| ").split(" | ") for line in (head, *body)]


def fingerprint() -> str:
    """It goes in the file, so that a test can tell when the lesson has moved on."""
    return hashlib.sha256(repr(rows()).encode()).hexdigest()


def write(path: Path = SHEET) -> None:
    with matplotlib.rc_context(_FONTS):  # type: ignore[arg-type]
        page, table = Figure(_PAGE), rows()
        page.text(_LEFT, 0.945, "Parametric lifetime inference: the formulas", size=17)
        page.text(_LEFT, 0.92, "Intervals and tests are at 95% and 5%.")
        height = (_TOP - _BOTTOM) / len(table)
        for place, row in enumerate(table):
            y = _TOP - (place + 1) * height
            page.add_artist(Line2D([_LEFT, _RIGHT], [y, y], color="0.8", linewidth=0.5))
            for x, end, words in zip(_COLUMNS, (*_COLUMNS[1:], _RIGHT), row, strict=True):
                spaced = words.replace("$, $", "$,    $")
                text = page.text(x, y + height / 3, spaced, weight="normal" if place else "bold")
                if text.get_window_extent().x1 > end * page.bbox.width:
                    raise ValueError(f"This is too long for the sheet: {words}")
        page.savefig(path, metadata={"CreationDate": None, "Keywords": fingerprint()})


if __name__ == "__main__":
    write()

"""What is printed behind the problems: the statistical tables and the formula sheet."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from ..checks.practice import Problem
from ..workbook.adapting import without_other_lessons
from ..workbook.cells import pieces, read_notebook
from ..workbook.course import Course
from ..workbook.shipped import find_lesson

_NORMAL_LEVELS = (0.8, 0.9, 0.95, 0.975, 0.99, 0.995)
_CHI2_LEVELS = (0.025, 0.05, 0.9, 0.95, 0.975, 0.99)
_FEW_DEGREES = (range(1, 6), range(6, 11))  # of freedom: enough for a likelihood-ratio test
_MANY_DEGREES = (range(1, 21), range(22, 61, 2))  # An exact interval has an even number.
# A table is also printed if the worked solution takes a value from it.
_USED_IF = {
    "normal quantiles": re.compile(r"\b(1\.96|1\.645)\b"),
    "normal": re.compile(r"Φ|\\Phi"),
    "short chi2": re.compile(r"\b(3\.84|1\.92)\b"),
    "chi2": re.compile(r"χ|\\chi"),
}


@dataclass(frozen=True)
class Table:
    """A heading, a sentence on how to read the table, and its halves as Markdown."""

    heading: str
    caption: str
    halves: Sequence[str]


def tables_for(problems: Sequence[Problem]) -> list[Table]:
    needed = {name for problem in problems for name in problem.tables}
    for problem in problems:
        needed |= {name for name, sign in _USED_IF.items() if sign.search(problem.solution)}
    if "chi2" in needed:
        needed.discard("short chi2")
    makers: dict[str, Callable[[], Table]] = {
        "normal quantiles": _normal_quantiles,
        "normal": _normal,
        "short chi2": lambda: _chi2(_FEW_DEGREES),
        "chi2": lambda: _chi2(_MANY_DEGREES),
    }
    if unknown := needed - set(makers):
        raise ValueError(f"There is no table {unknown.pop()!r}. The tables are {list(makers)}.")
    return [make() for name, make in makers.items() if name in needed]


def formula_sheet(course: Course) -> str:
    """The tables of formulas in the revision lesson as Markdown, cut to the course."""
    cells = read_notebook(find_lesson("15"))["cells"]
    section = "\n\n".join(text for _, heading, text in pieces(cells) if heading == "The formulas")
    text = without_other_lessons(section, course)
    tables = re.findall(r"(?m)^(?:\|.*\n?){3,}", text)  # A table may have lost all its rows.
    return "\n\n".join(tables)


def _normal_quantiles() -> Table:
    quantiles = [f"{z:.3f}" for z in stats.norm.ppf(_NORMAL_LEVELS)]
    return Table(
        "Quantiles of the standard normal distribution",
        "A standard normal variable is below $z$ with the probability $p$.",
        [_markdown(["$p$", *map(str, _NORMAL_LEVELS)], [["$z$", *quantiles]])],
    )


def _normal() -> Table:
    hundredths = np.arange(10) / 100
    rows = [
        [f"{z:.1f}", *(f"{p:.4f}" for p in stats.norm.cdf(z + hundredths))]
        for z in np.arange(35) / 10
    ]
    return Table(
        "The standard normal distribution function",
        r"The table gives $\Phi(z)$. Add the row and the column to get $z$. "
        r"For a negative value, use $\Phi(-z) = 1 - \Phi(z)$.",
        [_markdown(["$z$", *(f"{step:.2f}" for step in hundredths)], rows)],
    )


def _chi2(halves: Sequence[range]) -> Table:
    def row(degrees: int) -> list[str]:
        quantiles = stats.chi2.ppf(_CHI2_LEVELS, degrees)
        return [str(degrees), *(f"{x:.3f}" if x < 10 else f"{x:.2f}" for x in quantiles)]

    head = ["$k$", *map(str, _CHI2_LEVELS)]
    return Table(
        "Quantiles of the χ² distribution",
        "With $k$ degrees of freedom, a χ² variable is below the value in the table with the "
        "probability that heads the column.",
        [_markdown(head, [row(k) for k in degrees]) for degrees in halves],
    )


def _markdown(head: list[str], rows: list[list[str]]) -> str:
    rule = ["--:"] * len(head)
    return "\n".join(f"| {' | '.join(line)} |" for line in (head, rule, *rows))

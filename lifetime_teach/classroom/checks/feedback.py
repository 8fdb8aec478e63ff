"""What a check says to the student."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from ...display import escape
from ...models.formulas import TypedFormula

Verdict = Literal["right", "wrong", "unread", "unanswered", "ready"]

# A sign and a word carry the verdict; the colour only repeats it. Text keeps the theme's colour.
_STYLES = {
    "right": ("✓", "Right.", "#009e73"),
    "wrong": ("✗", "Not yet.", "#d55e00"),
    "unread": ("?", "Could not be read.", "#e69f00"),
    "unanswered": ("○", "Not answered yet.", "#8c8c8c"),
    "ready": ("●", "Ready to hand in.", "#0072b2"),  # Homework is not judged before it is graded.
}

EITHER = "More than one mistake gives this answer. Either: "


@dataclass(frozen=True)
class Remark:
    """The verdict on one answer, and what there is to say about it.

    `mistake` is the sentence of the known mistake that explains a wrong answer, if one does.
    `follows` names the student's earlier answers from which a wrong answer follows correctly, and
    `credited` says whether those were real attempts. `formula` is a typed answer as it was read.
    """

    name: str
    verdict: Verdict
    message: str = ""
    mistake: str = field(default="", compare=False, repr=False)
    follows: tuple[str, ...] = field(default=(), repr=False)
    credited: bool = field(default=False, repr=False)
    formula: TypedFormula | None = field(default=None, compare=False, repr=False)

    @property
    def earned(self) -> bool:
        """Whether the answer deserves its marks, so that one slip is counted only once."""
        return self.verdict == "right" or self.credited


@dataclass(frozen=True, repr=False)
class Feedback:
    """The remarks on an exercise's answers. It is true when all of them are right.

    Without `is_titled`, a notebook does not show the title: a lesson's heading has a label, such
    as 2A, and the title has the number that `lt.check` goes by.
    """

    title: str
    remarks: tuple[Remark, ...]
    is_titled: bool = field(default=True, compare=False)

    @property
    def verdict(self) -> Verdict:
        verdicts = {remark.verdict for remark in self.remarks}
        worst_first: tuple[Verdict, ...] = ("wrong", "unread", "unanswered", "ready", "right")
        return next(verdict for verdict in worst_first if verdict in verdicts)

    def __bool__(self) -> bool:
        return self.verdict == "right"

    def __repr__(self) -> str:
        lines = []
        for lead, remark in self._lines(self.title):
            read_as = f"Read as `{remark.formula}`." if remark.formula else ""
            lines.append(" ".join(filter(None, [lead, remark.message, read_as])))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        lines = self._lines(self.title if self.is_titled else "")
        rows = "".join(_row(lead, remark) for lead, remark in lines)
        return f'<div class="tex2jax_ignore mathjax_ignore" role="status">{rows}</div>'

    def _lines(self, title: str) -> list[tuple[str, Remark]]:
        """One remark with its lead, or one for each answer where they differ."""
        are_alike = len({(one.verdict, one.message, str(one.formula)) for one in self.remarks}) == 1
        lines = []
        for remark in self.remarks[:1] if are_alike else self.remarks:
            sign, word, _ = _STYLES[remark.verdict]
            label = ", ".join(filter(None, [title, "" if are_alike else f"`{remark.name}`"]))
            lines.append((f"{sign} {label}: {word}" if label else f"{sign} {word}", remark))
        return lines


def either(messages: Iterable[str]) -> str:
    """One message for all the slips that lead to the same answer. A shared ending is said once."""
    parts = [part for one in messages for part in one.removeprefix(EITHER).split(" Or: ")]
    distinct = [re.split(r"(?<=[.?]) ", part) for part in dict.fromkeys(parts)]
    if len(distinct) < 2:
        return "".join(parts[:1])
    ending: list[str] = []
    while all(len(one) > 1 and one[-1] == distinct[0][-1] for one in distinct):
        ending.insert(0, distinct[0][-1])
        distinct = [one[:-1] for one in distinct]
    return " ".join([EITHER + " Or: ".join(map(" ".join, distinct)), *ending])


def _row(lead: str, remark: Remark) -> str:
    _, _, colour = _STYLES[remark.verdict]
    printed = ""
    if remark.formula:
        printed = (
            '<div style="overflow-x:auto;padding:0.4em 0">Read as &nbsp;'
            f'<span style="font-size:1.2em">{remark.formula.mathml}</span></div>'
        )
    return (
        f'<div style="border-left:4px solid {colour};background:{colour}1f;'
        f'padding:0.4em 0.8em;max-width:50em;line-height:1.5">'
        f"<strong>{_html(lead)}</strong> {_html(remark.message)}{printed}</div>"
    )


def _html(text: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))

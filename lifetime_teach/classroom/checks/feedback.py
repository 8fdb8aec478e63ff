"""What a check says to the student."""

import re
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
    """The remarks on an exercise's answers. It is true when all of them are right."""

    title: str
    remarks: tuple[Remark, ...]

    @property
    def verdict(self) -> Verdict:
        verdicts = {remark.verdict for remark in self.remarks}
        worst_first: tuple[Verdict, ...] = ("wrong", "unread", "unanswered", "ready", "right")
        return next(verdict for verdict in worst_first if verdict in verdicts)

    def __bool__(self) -> bool:
        return self.verdict == "right"

    def __repr__(self) -> str:
        lines = []
        for lead, remark in self._lines():
            read_as = f"Read as `{remark.formula}`." if remark.formula else ""
            lines.append(" ".join(filter(None, [lead, remark.message, read_as])))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        rows = "".join(_row(lead, remark) for lead, remark in self._lines())
        return f'<div class="tex2jax_ignore mathjax_ignore" role="status">{rows}</div>'

    def _lines(self) -> list[tuple[str, Remark]]:
        """One remark with its lead, or one for each answer where they differ."""
        distinct = {(one.verdict, one.message, str(one.formula)) for one in self.remarks}
        if len(distinct) == 1:
            labelled = [(self.title, self.remarks[0])]
        else:
            labelled = [(f"{self.title}, `{remark.name}`", remark) for remark in self.remarks]
        lines = []
        for label, remark in labelled:
            sign, word, _ = _STYLES[remark.verdict]
            lines.append((f"{sign} {label}: {word}", remark))
        return lines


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

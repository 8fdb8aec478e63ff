"""What a check says to the student."""

import re
from dataclasses import dataclass
from typing import Literal

from ...display import escape

Verdict = Literal["right", "wrong", "unanswered", "ready"]

# A sign and a word carry the verdict; the colour only repeats it. Text keeps the theme's colour.
_STYLES = {
    "right": ("✓", "Right.", "#009e73"),
    "wrong": ("✗", "Not yet.", "#d55e00"),
    "unanswered": ("○", "Not answered yet.", "#8c8c8c"),
    "ready": ("●", "Ready to hand in.", "#0072b2"),  # Homework is not judged before it is graded.
}


@dataclass(frozen=True)
class Remark:
    """The verdict on one answer, and what there is to say about it."""

    name: str
    verdict: Verdict
    message: str = ""


@dataclass(frozen=True, repr=False)
class Feedback:
    """The remarks on an exercise's answers. It is true when all of them are right."""

    title: str
    remarks: tuple[Remark, ...]

    @property
    def verdict(self) -> Verdict:
        verdicts = {remark.verdict for remark in self.remarks}
        worst_first: tuple[Verdict, ...] = ("wrong", "unanswered", "ready", "right")
        return next(verdict for verdict in worst_first if verdict in verdicts)

    def __bool__(self) -> bool:
        return self.verdict == "right"

    def __repr__(self) -> str:
        lines = self._lines()
        return "\n".join(f"{lead} {message}".rstrip() for _, lead, message in lines)

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<div style="border-left:4px solid {colour};background:{colour}1f;'
            f'padding:0.4em 0.8em;max-width:50em;line-height:1.5">'
            f"<strong>{_html(lead)}</strong> {_html(message)}</div>"
            for colour, lead, message in self._lines()
        )
        return f'<div class="tex2jax_ignore mathjax_ignore" role="status">{rows}</div>'

    def _lines(self) -> list[tuple[str, str, str]]:
        """Colour, lead and message: one line, or one for each answer where they differ."""
        if len({(remark.verdict, remark.message) for remark in self.remarks}) == 1:
            labelled = [(self.title, self.remarks[0])]
        else:
            labelled = [(f"{self.title}, `{remark.name}`", remark) for remark in self.remarks]
        lines = []
        for label, remark in labelled:
            sign, word, colour = _STYLES[remark.verdict]
            lines.append((colour, f"{sign} {label}: {word}", remark.message))
        return lines


def _html(text: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))

"""Reads a prediction: the question before an explorer, and the folded answer after it."""

import re
from dataclasses import dataclass

LETTERS = "ABCD"
QUESTION = re.compile(
    r"(?P<before>#+ .*?)\n\n\*\*Predict\.\*\* (?P<question>.*?)\n\n"
    r"(?P<options>(?:- [^\n]+\n)+)\n\*\*Move\.\*\* (?P<move>.*)",
    re.DOTALL,
)
ANSWER = re.compile(
    r"<details><summary><b>What you saw</b></summary>\n\n"
    r"(?P<options>(?:- [^\n]+\n)+)\n(?P<seen>.*)</details>",
    re.DOTALL,
)
OPTION = re.compile(r"- \*\*(?P<letter>[A-Z])\.(?P<right> Right\.)?\*\* (?P<text>.+)")


@dataclass(frozen=True)
class Option:
    letter: str
    text: str
    why: str  # why it tempts, or why it is right
    right: bool


@dataclass(frozen=True)
class Prediction:
    """Each text is Markdown. `before` is the heading, and whatever introduces the picture."""

    before: str
    question: str
    options: list[Option]
    move: str
    seen: str


def read(predict: str, reveal: str) -> Prediction:
    """The prediction in the sources of two cells, tagged predict and reveal."""
    question, answer = QUESTION.fullmatch(predict.strip()), ANSWER.fullmatch(reveal.strip())
    if not question:
        raise ValueError("a prediction needs a heading, **Predict.**, a list, and **Move.**")
    if not answer:
        raise ValueError("the answer must be one fold, What you saw, that starts with a list")
    offered, explained = _lettered(question["options"]), _lettered(answer["options"])
    if len(offered) != len(explained):
        raise ValueError("the answer needs one line for each option")
    if any(line["right"] for line in offered):
        raise ValueError("the right option may be marked only inside the fold")
    options = [
        Option(offer["letter"], offer["text"], reason["text"], bool(reason["right"]))
        for offer, reason in zip(offered, explained, strict=True)
    ]
    if sum(option.right for option in options) != 1:
        raise ValueError("exactly one option must be marked, as in **B. Right.**")
    return Prediction(
        question["before"], question["question"], options, question["move"], answer["seen"].strip()
    )


def _lettered(listing: str) -> list[re.Match[str]]:
    lines = listing.splitlines()
    found = [match for line in lines if (match := OPTION.fullmatch(line))]
    letters = "".join(match["letter"] for match in found)
    if len(found) < max(len(lines), 2) or not LETTERS.startswith(letters):
        raise ValueError("a prediction needs two to four options, one a line, from - **A.** on")
    return found

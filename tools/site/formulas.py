"""TeX for MathJax, in pieces between which a narrow screen may break the line."""

import html
import re

_SHORT = 28  # characters of TeX that fit any screen
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_OPENING = {"{", "(", "[", r"\{", r"\left", r"\begin"}
_CLOSING = {"}", ")", "]", r"\}", r"\right", r"\end"}
_SPACES = {r"\quad", r"\qquad"}
_RELATIONS = {"=", r"\approx", r"\le", r"\ge", r"\to", r"\Longleftrightarrow", r"\Longrightarrow"}
_SIGNS = {"+", "-", r"\times"}


def inline(tex: str) -> str:
    return "<wbr>".join(_span(piece) for side in _sides(tex) for piece in _terms(side))


def displayed(tex: str) -> str:
    """Breaks come first between formulas, then before a relation, and last before a term."""

    def group(parts: list[str], kind: str = "run") -> str:
        return f'<span class="{kind}">{"".join(parts)}</span>'

    formulas = [re.sub(r"^\\q?quad", "", formula) for formula in _cut(tex, _SPACES)]
    rows = [
        group([group([_span(rf"\displaystyle {t}") for t in _terms(s)]) for s in _sides(formula)])
        for formula in formulas
    ]
    return group(rows, "formula scrolls")


def _sides(tex: str) -> list[str]:
    first, *others = _cut(tex, _RELATIONS) if len(tex) > _SHORT else [tex]
    return [first, *("{}" + side for side in others)]  # the braces keep the space before the sign


def _terms(tex: str) -> list[str]:
    first, *others = _cut(tex, _SIGNS) if len(tex) > 2 * _SHORT else [tex]
    return [first, *("{}" + term for term in others)]


def _cut(tex: str, marks: set[str]) -> list[str]:
    """The TeX, cut before each mark that is outside all brackets and follows an operand."""
    pieces, depth, previous = [""], 0, "="
    for token in _TOKEN.findall(tex):
        follows_operand = previous not in {*_RELATIONS, *_SIGNS, "^", "_", "<", ">", r"\not"}
        if token in marks and depth == 0 and (follows_operand or token in _SPACES):
            pieces.append("")
        pieces[-1] += token
        depth += (token in _OPENING) - (token in _CLOSING)
        previous = previous if token.isspace() else token
    return pieces if depth == 0 else [tex]


def _span(tex: str) -> str:
    return f'<span class="math">\\({html.escape(tex)}\\)</span>'

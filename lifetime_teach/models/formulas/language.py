"""The spellings, limits and messages of typed formulas.

`LANGUAGE` gathers them as plain JSON for the site, whose reader follows the same steps. So every
pattern here must mean the same in Python and in JavaScript.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

MOST_CHARACTERS = 1000  # enough for several steps of working
MOST_LEVELS = 40  # of brackets, powers and fractions inside each other
MOST_JOINED_LETTERS = 3  # `abt` is a product, but a longer run of single letters is a word

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi "
    "chi psi omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστφχψω", strict=True))
OTHER_NAMES = {"lam": "lambda", "lamda": "lambda", "lmbda": "lambda"}

# What may be typed, and the operation that it stands for.
FUNCTIONS = {
    **{name: name for name in ("ln", "exp", "sqrt", "abs", "min", "max", "sum", "prod")},
    **{
        name: name
        for name in ("Phi", "phi", "Gamma", "frac", "nthroot", "pow", "logit", "Phi_tail")
    },
    **{name: name for name in ("log10", "log1p", "expm1", "cbrt", "square", "mean", "len")},
    "log": "ln",
    "√": "sqrt",
    "∛": "cbrt",
    "∑": "sum",
    "∏": "prod",
    "φ": "phi",
    "power": "pow",
    "minimum": "min",
    "maximum": "max",
}
KEY_FUNCTIONS = {name: name for name in ("diff", "subs", "integral", "solve", "chi2_tail")}
CONSTANTS = {"e": "e", "pi": "pi", "π": "pi"}
NOT_PRODUCTS = ["sin", "cos", "tan", "nan", "var", "bar", "hat", "and", "ans"]
# The functions that do not take exactly one argument.
ARGUMENT_COUNTS = {
    **dict.fromkeys(("min", "max", "pow", "diff", "solve", "chi2_tail"), 2),
    "subs": 3,
    "integral": 4,
}
# Functions that are written with others. Each uses its argument "#0" once, to stay small in print.
SHORTHANDS = {
    "log10": ("div", ("ln", "#0"), ("ln", 10.0)),
    "log1p": ("ln", ("add", 1.0, "#0")),
    "expm1": ("add", ("exp", "#0"), ("neg", 1.0)),
    "cbrt": ("pow", "#0", ("div", 1.0, 3.0)),
    "square": ("pow", "#0", 2.0),
    "mean": ("div", ("sum", "#0"), ("sum", 1.0)),
    "len": ("sum", 1.0),
    "logit": ("neg", ("ln", ("add", ("div", 1.0, "#0"), ("neg", 1.0)))),
    "Phi_tail": ("add", 1.0, ("neg", ("Phi", "#0"))),
}
BRACKETS = {"(": ")", "[": "]", "{": "}"}

LETTER = "[A-Za-zÀ-ÖØ-öø-ɏΑ-Ωα-ω]"
NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
WORD = f"{LETTER}(?:{LETTER}|[0-9_])*|[√∛∑∏]"
INDEX = "_[ij]|i(?![a-xA-Z])"  # Pasted text may have lost its subscripts: δiyi.
_ONE_TO_N = r" *1 *(?:\.\.+|to|:|,) *n *"

# These come before Unicode's normalisation, which would turn θ² into θ2.
RAISED_AND_LOWERED = [
    [r"\^(\d)(?=[A-Za-z\\].*(?:\\|_\{))", "^{$1}"],  # In TeX, z^2v is z²v.
    ["([⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟⁿⁱᵃᵇᶜᵈᵉᵏᵐᵖʳˢᵗˣʸᶻᵅᵝᵞᵟᶿ]+)", "^($1)"],
    ["([₀₁₂₃₄₅₆₇₈₉₌₍₎ᵢⱼₐₑₖₙₚᵣₛₜ]+)", "_{$1}"],
    ["[⁄∕÷ᐟ]", "/"],
    ["(^|[^0-9])([½⅓⅔¼¾])", "$1($2)"],
    ["[ˆ˄]", "^"],
]
# These come after it, which has made plain letters of 𝜃, ϑ and ℓ.
TIDYING = [
    # In a Python string without the r in front, \theta begins with a tab, and so on.
    [r"\t(heta|imes|au|ext|frac)", " t$1"],
    [r"\x07(lpha|pprox)", " a$1"],
    [r"\x08(eta|ig|Big|ar)", " b$1"],
    [r"\x0c(rac)", " f$1"],
    [r"\r(ight|ho)", " r$1"],
    [r"\n(u)\b", " n$1"],
    # Word processors
    ["[\u200b-\u200d\u2060\u2061\ufeff]", ""],
    ["[\\s\u2062▒]+", " "],
    ["[−–—‐‒⁃˗]", "-"],
    ["[×·⋅∗∙•✕⨯‧]", "*"],
    [r"\((\d)⁄(\d)\)", "($1/$2)"],
    ["[〖【〔⟨〈⟮❨]", "("],
    ["[〗】〕⟩〉⟯❩]", ")"],
    ["[′’]", "'"],
    ["ɑ", "α"],
    ["Σ", "∑"],
    ["Π", "∏"],
    ["[Φɸ]", " Phi"],
    ["Γ", " Gamma"],
    ["^ *[\"'“‘`](.*)[\"'”`] *$", "$1"],
    # TeX
    [r"\$|\\[()\[\]]|\\[,;:! ]|\\(?:q?quad|displaystyle|limits)", " "],
    [r"(?:\\|\b)(?:left|right|[bB]igg?[lr]?) *(?=[()\[\]|]|\\[{}])", ""],
    [r"\\([{}])", "$1"],
    [r"\\(?:mathrm|mathit|operatorname|text) *\{([^{}]*)\}", " $1"],
    [r"\\cdot|(?:\\|\b)times", "*"],
    [r"\\div", "/"],
    [r"\\(sum|prod)", " $1_i"],
    [r"(sum|prod)_i *_", "$1_"],
    [r"\\(?:var)(theta|phi|epsilon)", " $1"],
    [r"\\(?=[A-Za-z])", " "],
    [r"\b[dt]frac", "frac"],
    [r"frac *(\d) *(\d)", "frac{$1}{$2}"],
    [r"sqrt *\[([^\]]*)\] *\{", "nthroot{$1}{"],
    [r"\|([^|=]+)\|", " abs($1)"],
    # Python
    [r"^ *return ", ""],
    [r"\b(?:math|special)\.gamma\b", "Gamma"],
    [r"\b(?:np|numpy|math|scipy|stats|special)\.", ""],
    [r"\bnorm\.cdf|\bndtr|\bpnorm", "Phi"],
    [r"\bnorm\.sf", "Phi_tail"],
    [r"\bnorm\.pdf|\bdnorm", "phi"],
    [r"\blambda_(?![\w{(\[])", "lambda"],
    [rf" for i in range\(n\)|(?:, *i *=| for i *(?:in|=)){_ONE_TO_N}(?=\))", ""],
    # Hats, bars and subscripts
    [rf"({LETTER}) *_ *", "$1_"],
    ["\u0302", "_hat"],
    ["[\u0304\u0305]", "_bar"],
    [rf"\b(?:wide)?(hat|bar) *[({{] *({LETTER}+)(_?\d)? *[)}}]", " $2$3_$1"],
    [rf"({LETTER})[ -]hat\b(?! +{LETTER})", "$1_hat"],
    [rf"\b(?:wide)?(hat|bar)[ _]+({LETTER}+)", " $2_$1"],
    [rf"_\{{ *((?:{LETTER}|\d)+) *\}}", "_$1 "],
    [r"(\^\{[^{}]*\})_i", "_i$1"],
    [r"_\{?\((\d)\)\}?", "_$1 "],
    [r"_hat_?(\d+)", "$1_hat"],
    [r"(\d) _hat", "$1_hat"],
    [r"_?\[[ij]\]|_?\([ij]\)", "_i "],
    [r"\blog_e", "ln"],
    [r"\blog_10 *", "log10"],
    # The index and the limits of a sum over all units
    [rf"(sum|∑|prod|∏) *_?[({{] *[ij] *={_ONE_TO_N}[)}}]", "$1_i"],
    [r"(sum|∑|prod|∏) *_ *[({]? *[ij] *= *1 *[)}]? *\^ *(?:[({] *[nN] *[)}]|[nN])", "$1_i"],
    [r"(sum|∑|prod|∏) *_ *[({] *[ij] *(?:= *1 *)?[)}](?! *\^)", "$1_i"],
    [r"(?:(?:sum|∑) *_[ij]|∑i\b)(?: *\^ *(?:[({]n[)}]|n))?", "∑ "],
    [r"(?:prod|∏) *_[ij]", "∏ "],
    # What stands between the steps of working, and after the last
    [r"^.*(?:=>|->|[⇒⟹⇔→∴]|\b(?:so|hence|implies|Rightarrow|therefore)\b)", ""],
    [rf"^.*=.*[,;] *((?:{WORD}) *=)", "$1"],
    [r"(?:[~∼]|\bsim\b).*$|[<>≤≥]=? *0 *$", ""],
    [rf"^ *((?:{WORD})) *(?:[<>≤≥]=?| [lg]eq?\b)", "$1="],
    [r":=|==|[≈∝≡]|\b(?:approx|propto)\b", "="],
    [r"([^.]) *[.,;] *$", "$1"],
]
# Text that matches is refused, with the message of that name.
REFUSALS = [
    [r"(?:sum|∑|prod|∏) *[_^]|∑ *∑", "range"],
    [r"sqrt *\[[^\]]*\] *[({]", "root"],
]
# What may stand to the left of `=` although it cannot be read: a name, or a derivative.
LABEL = "|".join(
    [
        r"^[- ]*(?:(?:ln|log) *)?[^ +*/()-]+(?:\^\(?-1\)?)?$",
        r"^[A-Za-z]{3,}(?:[ -][A-Za-z]{3,})+$",
        r"^[- (]*(?:frac *\{ *)?(?:d|∂|partial).*(?:/|\} *\{)[ (]*(?:d|∂|partial)",
    ]
)

MESSAGES = {
    "empty": "There is no formula here.",
    "long": f"That text is too long. A formula may have {MOST_CHARACTERS} characters.",
    "deep": f"That formula has more than {MOST_LEVELS} levels of brackets, powers or fractions.",
    "unknown": "`#0` is not a symbol here. The symbols are #1.",
    "no symbols": "`#0` is not a number or a known function.",
    "character": "The character `#0` cannot be used in a formula.",
    "index": "`#0` is the same for all units, so it takes no index.",
    "unit symbols": "The symbols that take one are #0.",
    "range": "Write a sum as `sum(...)`. It runs over all units, once. To add over the failures "
    "only, multiply by δ inside it.",
    "root": "Write that root as a power, such as `x^(1/4)`.",
    "unclosed": "A bracket `#0` is opened, but not closed with `#1`.",
    "unopened": "A bracket `#0` is closed, but was not opened.",
    "missing after": "Something is missing after `#0`.",
    "missing before": "Something is missing before `#0`.",
    "comma": "A comma cannot stand there. Give one formula, and write decimals with a point.",
    "no sign": "Put a sign, such as `*` or `^`, before the number `#0`.",
    "huge": "The number `#0` is too large.",
    "arguments": "`#0` takes #1 in brackets.",
    "function power": "Write a power of a function as in `(ln(x))^2`. An inverse function cannot "
    "be used.",
    "estimate of": "Write `#0` alone, without an argument in brackets after it.",
    "unclear": "That can be read in two ways, so it needs brackets. Write `#0` or `#1`.",
}

# How each part of a formula is printed. "#0" and "#1" stand for the parts inside it.
_FENCED = "<mrow><mo>(</mo>#0<mo>)</mo></mrow>"
_THIN_SPACE = '<mspace width="0.17em"></mspace>'
STYLES = {
    "text": {
        "number": "#0",
        "letter": "#0",
        "word": "#0",
        "hat": "#0\u0302",
        "bar": "#0\u0304",
        "subscript": "#0_#1",
        "brackets": "(#0)",
        "plus": "#0 + #1",
        "minus": "#0 - #1",
        "neg": "-#0",
        "times": "#0*#1",
        "dot": "#0*#1",
        "comma": "#0, #1",
        "div": "#0/#1",
        "pow": "#0^#1",
        "call": "#0(#1)",
    },
    "tex": {
        "number": "#0",
        "letter": "#0",
        "word": r"\mathrm{#0}",
        "hat": r"\hat{#0}",
        "bar": r"\bar{#0}",
        "subscript": "#0_{#1}",
        "brackets": r"\left(#0\right)",
        "plus": "#0 + #1",
        "minus": "#0 - #1",
        "neg": "-#0",
        "times": r"#0\,#1",
        "dot": r"#0 \cdot #1",
        "comma": "#0, #1",
        "div": r"\frac{#0}{#1}",
        "pow": "#0^{#1}",
        "call": r"#0\left(#1\right)",
        "sqrt": r"\sqrt{#0}",
        "abs": r"\left|#0\right|",
        "sum": r"\sum_{i} #0",
        "prod": r"\prod_{i} #0",
    },
    "mathml": {
        "number": "<mn>#0</mn>",
        "letter": "<mi>#0</mi>",
        "word": '<mi mathvariant="normal">#0</mi>',
        "hat": '<mover accent="true">#0<mo stretchy="false">^</mo></mover>',
        "bar": '<mover accent="true">#0<mo stretchy="false">¯</mo></mover>',
        "subscript": "<msub>#0#1</msub>",
        "brackets": _FENCED,
        "plus": "#0<mo>+</mo>#1",
        "minus": "#0<mo>−</mo>#1",
        "neg": '<mo form="prefix">−</mo>#0',
        "times": f"#0{_THIN_SPACE}#1",
        "dot": "#0<mo>·</mo>#1",
        "comma": "#0<mo>,</mo>#1",
        "div": "<mfrac><mrow>#0</mrow><mrow>#1</mrow></mfrac>",
        "pow": "<msup><mrow>#0</mrow><mrow>#1</mrow></msup>",
        "call": "#0" + _FENCED.replace("#0", "#1"),
        "sqrt": "<msqrt>#0</msqrt>",
        "abs": "<mrow><mo>|</mo>#0<mo>|</mo></mrow>",
        "sum": "<munder><mo>∑</mo><mi>i</mi></munder>#0",
        "prod": "<munder><mo>∏</mo><mi>i</mi></munder>#0",
    },
}
PRINTED_FUNCTIONS = {"Phi": "Φ", "phi": "φ", "Gamma": "Γ", "least": "min", "greatest": "max"}


def _tanh_sinh_rule() -> list[list[float]]:
    """Nodes and weights on (0, 1). This rule also suits a hazard that is infinite at 0."""
    steps, spacing = np.linspace(-3.75, 3.75, 46, retstep=True)
    nodes = 1 / (1 + np.exp(-np.pi * np.sinh(steps)))
    weights = spacing * np.pi * np.cosh(steps) * nodes * nodes[::-1]
    return np.column_stack([nodes, weights]).tolist()


QUADRATURE = _tanh_sinh_rule()

LANGUAGE: dict[str, Any] = {
    "mostCharacters": MOST_CHARACTERS,
    "mostLevels": MOST_LEVELS,
    "mostJoinedLetters": MOST_JOINED_LETTERS,
    "greek": GREEK,
    "otherNames": OTHER_NAMES,
    "functions": FUNCTIONS,
    "constants": CONSTANTS,
    "notProducts": NOT_PRODUCTS,
    "argumentCounts": ARGUMENT_COUNTS,
    "shorthands": SHORTHANDS,
    "brackets": BRACKETS,
    "word": WORD,
    "number": NUMBER,
    "index": INDEX,
    "raisedAndLowered": RAISED_AND_LOWERED,
    "tidying": TIDYING,
    "refusals": REFUSALS,
    "label": LABEL,
    "messages": MESSAGES,
    "styles": {name: STYLES[name] for name in ("text", "tex")},
    "printedFunctions": PRINTED_FUNCTIONS,
    "quadrature": QUADRATURE,
}


class FormulaError(ValueError):
    """Text cannot be read as a formula. The message says why, and how to write it.

    `unknown` is the name or the character that cannot be used, or "" if the fault is another.
    """

    def __init__(self, message: str, unknown: str = "") -> None:
        super().__init__(message)
        self.unknown = unknown


def refusal(reason: str, *parts: str) -> FormulaError:
    """The error with one of the `MESSAGES`."""
    return FormulaError(filled(MESSAGES[reason], *parts))


def filled(template: str, *parts: str) -> str:
    """The template with the parts in place of #0, #1 and so on."""
    return re.sub(r"#(\d)", lambda match: parts[int(match[1])], template)


def replaced(text: str, replacements: Sequence[Sequence[str]]) -> str:
    """The text after each replacement in turn. They name groups as JavaScript does: $1."""
    for pattern, replacement in replacements:
        text = re.sub(pattern, replacement.replace("$", "\\"), text, flags=re.ASCII)
    return text

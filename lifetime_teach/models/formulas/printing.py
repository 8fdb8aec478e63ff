"""A tree in print: as plain text that can be typed again, as TeX, or as MathML."""

from collections.abc import Collection
from functools import reduce

import numpy as np

from .language import GREEK, PRINTED_FUNCTIONS, STYLES, filled
from .tokens import name_parts
from .trees import Tree, operation_of

# Only a font for mathematics can stretch brackets and roots. Each system has one of these.
_MATH_FONTS = "Cambria Math,STIX Two Math,Latin Modern Math,DejaVu Math TeX Gyre,math"
_TEX_LETTERS = {ord(letter): f"\\{name} " for name, letter in GREEK.items()} | {
    ord("Φ"): r"\Phi ",
    ord("Γ"): r"\Gamma ",
}


def printed(tree: Tree, style: str = "text", units: Collection[str] = ()) -> str:
    """The tree in one of the `STYLES`. The symbols in `units` get the index i."""
    text = _Printer(style, units).show(tree)
    if style == "mathml":
        return f'<math displaystyle="true" style="font-family:{_MATH_FONTS}">{text}</math>'
    return text.translate(_TEX_LETTERS) if style == "tex" else text


def written_number(number: float, digits: int) -> str:
    """The number to so many significant digits, written as the site's JavaScript writes it."""
    rounded = float(f"{number:.{digits}g}") + 0.0
    if rounded == 0 or 1e-6 <= abs(rounded) < 1e21:
        return np.format_float_positional(rounded, trim="-")
    return np.format_float_scientific(rounded, trim="-", exp_digits=1).replace("e+", "e")


class _Printer:
    def __init__(self, style: str, units: Collection[str]) -> None:
        self.style = STYLES[style]
        self.is_plain = style == "text"
        self.units = units
        # What needs brackets as a factor, and what needs them even as the last factor.
        self.loose_at_end = ("add", "neg", "div") if self.is_plain else ("add", "neg")
        self.loose = self.loose_at_end if self.is_plain else ("add", "neg", "sum", "prod")

    def show(self, tree: Tree) -> str:
        if isinstance(tree, str):
            return self.symbol(tree)
        if not isinstance(tree, tuple):
            return self.fill("number", written_number(tree, 12))
        operation, *arguments = tree
        match operation:
            case "e" | "pi":
                return self.name(operation)
            case "add":
                return reduce(self.with_term, arguments[1:], self.show(arguments[0]))
            case "neg":
                return self.fill("neg", self.part(arguments[0], "add", "neg"))
            case "mul":
                return self.product(arguments)
            case "div":
                return self.fraction(*arguments)
            case "pow":
                return self.power(*arguments)
            case "sum" | "prod" if not self.is_plain:
                return self.fill(operation, self.part(arguments[0], "add", "neg"))
            case "sqrt" | "abs" if not self.is_plain:
                return self.fill(operation, self.show(arguments[0]))
        name = PRINTED_FUNCTIONS.get(operation) or operation
        inside = reduce(
            lambda left, right: self.fill("comma", left, right), map(self.show, arguments)
        )
        return self.fill("call", self.fill("word", name), inside)

    def with_term(self, before: str, term: Tree) -> str:
        if operation_of(term) == "neg":
            return self.fill("minus", before, self.part(term[1], "add", "neg"))
        return self.fill("plus", before, self.part(term, "add"))

    def product(self, factors: list[Tree]) -> str:
        text = self.part(factors[0], *self.loose)
        for place, factor in enumerate(factors[1:], start=2):
            loose = self.loose_at_end if place == len(factors) else self.loose
            # Without a dot, 2·3 would look like 23, and 2·½ like two and a half.
            needs_dot = _begins_with_number(factor)
            text = self.fill("dot" if needs_dot else "times", text, self.part(factor, *loose))
        return text

    def fraction(self, numerator: Tree, denominator: Tree) -> str:
        if not self.is_plain:
            return self.fill("div", self.show(numerator), self.show(denominator))
        below = self.part(denominator, "mul", *self.loose)
        return self.fill("div", self.part(numerator, *self.loose), below)

    def power(self, base: Tree, exponent: Tree) -> str:
        below, above = self.show(base), self.show(exponent)
        if operation_of(base) not in ("", "e", "pi"):
            below = self.fill("brackets", below)
        if self.is_plain and (operation_of(exponent) or exponent == 1):
            above = self.fill("brackets", above)
        return self.fill("pow", below, above)

    def symbol(self, symbol: str) -> str:
        first, *rest = name_parts(symbol) or [symbol]
        text = self.name(first)
        for accent in ("hat", "bar"):
            if accent in rest:
                rest.remove(accent)
                text = self.fill(accent, text)
        if symbol in self.units:
            rest.append("i")
        if not rest:
            return text
        return self.fill("subscript", text, self.name(("_" if self.is_plain else ",").join(rest)))

    def name(self, name: str) -> str:
        name = GREEK.get(name, name)
        return self.fill("letter" if len(name) == 1 and not name.isdigit() else "word", name)

    def part(self, tree: Tree, *bracketed: str) -> str:
        """The tree, in brackets if its operation is one of those named."""
        text = self.show(tree)
        return self.fill("brackets", text) if _outermost(tree, bracketed) else text

    def fill(self, template: str, *parts: str) -> str:
        return filled(self.style[template], *parts)


def _outermost(tree: Tree, operations: tuple[str, ...]) -> bool:
    """Whether the tree is one of the operations. A product that ends in Σ counts as a Σ."""
    if operation_of(tree) == "mul" and "sum" in operations:
        return operation_of(tree[-1]) in ("sum", "prod")
    return operation_of(tree) in operations


def _begins_with_number(tree: Tree) -> bool:
    while operation_of(tree) in ("mul", "div", "pow"):
        tree = tree[1]
    return isinstance(tree, float)

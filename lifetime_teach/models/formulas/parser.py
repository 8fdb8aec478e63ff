"""From tokens to a tree, by recursive descent. What can be read in two ways is refused."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from . import language
from .language import BRACKETS, MESSAGES, FormulaError, filled, refusal
from .printing import printed
from .tokens import Token, listed, tidied, tokens_of
from .trees import Tree, depth, substituted

_E = ("e",)
_POWER_SIGNS = ("^", "**")
_OVER_UNITS = ("sum", "prod")


class Reading(NamedTuple):
    steps: list[Tree]  # the sides of a = b = c, without the labels
    indexed: set[str]  # the symbols that were typed with an index
    has_gap: bool  # whether a side was left out because it uses other symbols


def read_steps(
    text: str,
    symbols: Sequence[str],
    units: Collection[str] | None = None,
    functions: Mapping[str, str] = language.FUNCTIONS,
    aliases: Mapping[str, str] | None = None,
) -> Reading:
    """Read `a = b = c`. Only the last side has to be written in the symbols.

    Only the symbols in `units` may have an index. If it is None, any symbol may.
    """
    sides = [side.strip(" ") for side in tidied(text).split("=")]
    steps: list[Tree] = []
    indexed: set[str] = set()
    has_gap = False
    for place, side in enumerate(sides, start=1):
        is_last = place == len(sides)
        may_be_label = not steps and not is_last
        if not side and not may_be_label:
            raise refusal("missing after", "=") if len(sides) > 1 else refusal("empty")
        try:
            tokens = tokens_of(side, symbols, functions, aliases or {})
            if may_be_label and (_is_name(tokens) or re.fullmatch(language.WORD, side)):
                continue
            steps.append(_Parser(tokens).whole())
        except FormulaError as error:
            if may_be_label and _is_label(side, error.unknown):
                continue
            if is_last or not error.unknown:
                raise
            has_gap = True
            continue
        indexed |= _indexed(tokens, units)
    return Reading(steps, indexed, has_gap)


def _is_name(tokens: list[Token]) -> bool:
    """Whether the tokens are nothing, one symbol, or a symbol with arguments such as θ(α, γ)."""
    shape = "".join("x" if token.kind == "symbol" else token.text for token in tokens)
    return re.fullmatch(r"(x(\(x(,x)*\))?)?", shape) is not None


def _is_label(side: str, unknown: str) -> bool:
    """Whether a side that cannot be read is a name such as ℓ′(θ), 1/I(θ) or dℓ/dθ."""
    is_called = any(unknown + sign in side.replace(" ", "") for sign in "(['")
    has_prime = "'" in side
    return bool(unknown and is_called) or has_prime or bool(re.search(language.LABEL, side))


def _indexed(tokens: list[Token], units: Collection[str] | None) -> set[str]:
    names = [token.value for token in tokens if token.indexed]
    for name in names:
        if units is not None and name not in units:
            others = filled(MESSAGES["unit symbols"], listed(list(units))) if units else ""
            raise FormulaError(f"{filled(MESSAGES['index'], name)} {others}".strip())
    return set(names)


class _Parser:
    """Each method reads one level of the grammar, from a whole sum down to a single number."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.position = 0
        self.level = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def after_next(self) -> Token:
        return self.tokens[self.position + 1]

    @property
    def last(self) -> Token:
        return self.tokens[self.position - 1]

    def whole(self) -> Tree:
        tree = self.terms()
        if self.at(","):
            raise refusal("comma")
        if self.at(".sum()", *_POWER_SIGNS):
            raise refusal("missing before", self.next.text)
        if self.next.kind != "end":
            raise refusal("unopened", self.next.text)
        if depth(tree) > language.MOST_LEVELS:
            raise refusal("deep")
        return tree

    def terms(self) -> Tree:
        terms = [self.term()]
        while self.at("+", "-"):
            terms.append(self.term())
        return _joined("add", terms)

    def term(self) -> Tree:
        is_negative = self.signs()
        tree = self.product()
        return ("neg", tree) if is_negative else tree

    def signs(self) -> bool:
        """Read any plus and minus signs, and say whether they come to a minus."""
        is_negative = False
        while self.at("+", "-"):
            is_negative ^= self.advance().value == "-"
        return is_negative

    def product(self) -> Tree:
        factors = [self.power()]
        while True:
            if self.take("*"):
                factors.append(self.signed_power())
            elif self.take("/"):
                factors = [self.fraction(_joined("mul", factors))]
            elif self.at_factor():
                factors.append(self.unsigned_factor())
            else:
                return _joined("mul", factors)

    def fraction(self, numerator: Tree) -> Tree:
        denominator = self.signed_power(enclosed=True)
        tree = ("div", numerator, denominator)
        if depth(tree) > language.MOST_LEVELS:
            raise refusal("deep")
        if self.at_factor():
            factor = self.unsigned_factor()
            raise _unclear(("div", numerator, ("mul", denominator, factor)), ("mul", tree, factor))
        return tree

    def unsigned_factor(self) -> Tree:
        """A factor with no sign before it. θ 2 could be a power, but θ 2^α is a product."""
        if self.next.kind == "number":
            is_base = self.last.kind != "number" and self.after_next.value in _POWER_SIGNS
            if not is_base:
                raise refusal("no sign", self.next.text)
        before = self.last
        inside = self.tokens[self.position + 1 : self.position + 3]
        has_argument = self.at("(") and not self.next.spaced and inside[0].kind == "symbol"
        if before.value.endswith("_hat") and has_argument and inside[1].value in (")", ","):
            raise refusal("estimate of", before.value)
        return self.power()

    def signed_power(self, enclosed: bool = False) -> Tree:
        is_negative = self.signs()
        tree = self.power(enclosed)
        return ("neg", tree) if is_negative else tree

    def power(self, enclosed: bool = False) -> Tree:
        """`enclosed` says that this is a denominator, an exponent or a function's argument."""
        self.level += 1
        if self.level > language.MOST_LEVELS:
            raise refusal("deep")
        tree = self.operand(enclosed)
        if self.take(".sum()"):
            tree = ("sum", tree)
        if self.take(*_POWER_SIGNS):
            tree = self.raised(tree)
        self.level -= 1
        return tree

    def raised(self, base: Tree) -> Tree:
        is_python = self.last.value == "**"
        is_signed = self.at("-")
        exponent = self.signed_power(enclosed=True)
        tree = ("pow", base, exponent)
        if self.last.kind == "sign":  # The exponent ends with a bracket.
            return tree
        if self.at_factor() and self.may_go_on_exponent(base):
            factor = self.unsigned_factor()
            raise _unclear(("pow", base, ("mul", exponent, factor)), ("mul", tree, factor))
        if self.at("*", "/") and not is_python:
            operation = "mul" if self.at("*") else "div"
            is_root = exponent in (1, ("neg", 1)) and operation == "div"
            is_plain = self.after_next.kind in ("symbol", "number")
            if is_root or (base == _E and is_signed and is_plain):
                self.advance()
                other = self.signed_power()
                raise _unclear(
                    ("pow", base, (operation, exponent, other)), (operation, tree, other)
                )
        return tree

    def may_go_on_exponent(self, base: Tree) -> bool:
        """Whether the next factor could belong to the exponent, as in e^bt and θ^2r."""
        if self.next.kind == "function" or self.next.value == "e":
            return False
        if self.at(*BRACKETS):
            return not self.next.spaced and self.last.kind != "number"
        return base == _E or not self.next.spaced

    def operand(self, enclosed: bool = False) -> Tree:
        if self.at(*BRACKETS):
            return self.bracketed(1)[0]
        if self.next.kind in ("sign", "end"):
            if self.position:
                raise refusal("missing after", self.last.text)
            raise refusal("missing before", self.next.text)
        token = self.advance()
        if token.kind == "function":
            return self.call(token, enclosed)
        if token.kind == "number":
            if math.isinf(float(token.value)):
                raise refusal("huge", token.text)
            return float(token.value)
        return token.value if token.kind == "symbol" else (token.value,)

    def bracketed(self, most: int) -> list[Tree]:
        """What stands in a pair of brackets: at most so many trees, with commas between them."""
        opening = self.advance().value
        trees = [self.terms()]
        while len(trees) < most and self.take(","):
            trees.append(self.terms())
        if self.at(","):
            raise refusal("comma")
        if not self.take(BRACKETS[opening]):
            raise refusal("unclosed", opening, BRACKETS[opening])
        return trees

    def call(self, function: Token, enclosed: bool) -> Tree:
        name = function.value
        if self.take(*_POWER_SIGNS):
            return self.power_of_function(name)
        if name == "nthroot":
            degree = self.part_of_frac()
            return ("pow", self.part_of_frac(), ("div", 1.0, degree))
        if name == "frac":
            return ("div", self.part_of_frac(), self.part_of_frac())
        if count := language.ARGUMENT_COUNTS.get(name):
            arguments = self.bracketed(count) if self.at(*BRACKETS) else []
            if name == "min" and len(arguments) == 1:
                return ("least", *arguments)
            if name == "max" and len(arguments) == 1:
                return ("greatest", *arguments)
            if len(arguments) != count:
                raise refusal("arguments", function.text, f"{count} arguments")
            return (name, *arguments)
        if name in _OVER_UNITS and (function.text in "∑∏" or not self.at(*BRACKETS)):
            return self.after_sum_sign(name, enclosed)
        if self.at(*BRACKETS):
            return self.with_brackets(name)
        return self.without_brackets(name)

    def power_of_function(self, name: str) -> Tree:
        """ln²(x) is a square, but Φ⁻¹(p) is an inverse."""
        exponent = self.operand() if self.next.kind == "number" or self.at(*BRACKETS) else None
        is_plain = name in ("ln", "exp", "Phi", "phi", "Gamma") and self.at(*BRACKETS)
        if not (is_plain and isinstance(exponent, float)):
            raise refusal("function power")
        return ("pow", (name, *self.bracketed(1)), exponent)

    def part_of_frac(self) -> Tree:
        if self.next.kind == "function":
            raise refusal("arguments", "frac", "2 arguments")
        return self.operand()

    def after_sum_sign(self, name: str, enclosed: bool) -> Tree:
        """As in print, Σ reaches to the next plus or minus: Σ(y/θ)^α is a sum of powers."""
        if not enclosed:
            return (name, self.term())
        factors = [self.power()]
        while self.at_factor():
            factors.append(self.unsigned_factor())
        body = _joined("mul", factors)
        if self.at("*", "/") and self.last.kind != "sign":
            operation = "mul" if self.advance().value == "*" else "div"
            other = self.signed_power()
            raise _unclear((name, (operation, body, other)), (operation, (name, body), other))
        return (name, body)

    def with_brackets(self, name: str) -> Tree:
        is_spaced = self.next.spaced
        argument = self.bracketed(1)[0]
        tree = _applied(name, argument)
        if name in ("ln", *_OVER_UNITS) and self.at("^"):
            # Programs read ln(t)^2 as a square, but books mean ln(t/θ)^α as the log of a power.
            self.advance()
            tree = self.raised(tree)
            exponent = tree[2]
            if is_spaced or (name == "ln" and not isinstance(exponent, float)):
                raise _unclear((name, ("pow", argument, exponent)), tree)
        return tree

    def without_brackets(self, name: str) -> Tree:
        """ln θ is clear, and so is ln a ln b. But ln 2θ and ln t/θ are not."""
        argument = self.signed_power(enclosed=True)
        tree = _applied(name, argument)
        if self.at_factor() and self.next.kind != "function":
            operation, other = "mul", self.unsigned_factor()
        elif name != "sqrt" and self.at("/") and self.after_next.kind != "function":
            self.advance()
            operation, other = "div", self.signed_power()
        else:
            return tree
        raise _unclear(_applied(name, (operation, argument, other)), (operation, tree, other))

    def at(self, *signs: str) -> bool:
        return self.next.kind == "sign" and self.next.value in signs

    def at_factor(self) -> bool:
        return self.next.kind not in ("sign", "end") or self.at(*BRACKETS)

    def take(self, *signs: str) -> bool:
        found = self.at(*signs)
        self.position += found
        return found

    def advance(self) -> Token:
        self.position += 1
        return self.last


def _joined(operation: str, trees: list[Tree]) -> Tree:
    return trees[0] if len(trees) == 1 else (operation, *trees)


def _applied(name: str, argument: Tree) -> Tree:
    if name in language.SHORTHANDS:
        return substituted(language.SHORTHANDS[name], {"#0": argument})
    return (name, argument)


def _unclear(one: Tree, other: Tree) -> FormulaError:
    return refusal("unclear", printed(one), printed(other))

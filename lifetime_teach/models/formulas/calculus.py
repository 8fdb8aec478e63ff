"""Derivatives and integrals of trees."""

from collections.abc import Callable

from .language import QUADRATURE
from .trees import Tree, folded, operation_of, substituted

# The derivative of each function of one argument, at u.
_OUTER: dict[str, Callable[[Tree], Tree]] = {
    "ln": lambda u: ("div", 1.0, u),
    "exp": lambda u: ("exp", u),
    "sqrt": lambda u: ("div", 0.5, ("sqrt", u)),
    "abs": lambda u: ("sign", u),
    "sign": lambda u: 0.0,
    "Phi": lambda u: ("phi", u),
    "phi": lambda u: ("neg", ("mul", u, ("phi", u))),
    "Gamma": lambda u: ("mul", ("Gamma", u), ("polygamma", 0.0, u)),
}


def derivative(tree: Tree, symbol: str, forgotten: Callable[[Tree], bool] | None = None) -> Tree:
    """The derivative with respect to the symbol.

    A branch for which `forgotten` is true gets the derivative 1, as when the chain rule is missed.
    """

    def branch(node: Tree, slopes: list[Tree]) -> Tree:
        if all(slope == 0 for slope in slopes):
            return 0.0
        return 1.0 if forgotten and forgotten(node) else _by_rule(node, slopes)

    return folded(tree, lambda node: float(node == symbol), branch)


def integral(tree: Tree, symbol: str, low: Tree, high: Tree) -> Tree:
    """The integral from `low` to `high`, as a weighted sum of values."""
    width = _sum(high, _negative(low))
    terms = [
        ("mul", weight, substituted(tree, {symbol: _sum(low, ("mul", node, width))}))
        for node, weight in QUADRATURE
    ]
    return ("mul", width, ("add", *terms))


def _by_rule(node: Tree, slopes: list[Tree]) -> Tree:
    operation, *arguments = node
    u, du = arguments[0], slopes[0]
    v, dv = arguments[-1], slopes[-1]
    match operation:
        case "add":
            return _sum(*slopes)
        case "neg":
            return _negative(du)
        case "mul":
            return _product_rule(arguments, slopes)
        case "div":
            from_below = _quotient(_product(u, dv), ("pow", v, 2.0))
            return _sum(_quotient(du, v), _negative(from_below))
        case "pow":
            log_of_base = 1.0 if u == ("e",) else ("ln", u)
            return _sum(_product(v, _one_power_less(u, v), du), _product(node, log_of_base, dv))
        case "sum":
            return ("sum", du)
        case "prod":
            return ("mul", node, ("sum", ("div", du, u)))
        case "min" | "max":
            # min(u, v) and max(u, v) are (u + v ∓ |u − v|)/2.
            gap = _product(("sign", _sum(u, _negative(v))), _sum(du, _negative(dv)))
            return ("div", _sum(du, dv, gap if operation == "max" else _negative(gap)), 2.0)
        case "least" | "greatest":
            is_extreme = ("add", 1.0, ("neg", ("abs", ("sign", ("add", u, ("neg", node))))))
            return ("div", ("sum", _product(is_extreme, du)), ("sum", is_extreme))
        case "polygamma":
            return _product(("polygamma", u + 1, v), dv)
    return _product(_OUTER[operation](u), du)


def _product_rule(factors: list[Tree], slopes: list[Tree]) -> Tree:
    """By halves, so that the derivative of a long product stays small."""
    if len(factors) == 1:
        return slopes[0]
    half = len(factors) // 2
    of_first = _product(_product_rule(factors[:half], slopes[:half]), *factors[half:])
    of_second = _product(*factors[:half], _product_rule(factors[half:], slopes[half:]))
    return _sum(of_first, of_second)


def _one_power_less(base: Tree, exponent: Tree) -> Tree:
    if isinstance(exponent, float) and exponent >= 2:
        return base if exponent == 2 else ("pow", base, exponent - 1)
    return ("pow", base, ("add", exponent, ("neg", 1.0)))


def _sum(*terms: Tree) -> Tree:
    kept = [term for term in terms if term != 0]
    return ("add", *kept) if len(kept) > 1 else next(iter(kept), 0.0)


def _negative(tree: Tree) -> Tree:
    if operation_of(tree) == "neg":
        return tree[1]
    return 0.0 if tree == 0 else ("neg", tree)


def _product(*factors: Tree) -> Tree:
    if any(factor == 0 for factor in factors):
        return 0.0
    kept = [factor for factor in factors if factor != 1]
    return ("mul", *kept) if len(kept) > 1 else next(iter(kept), 1.0)


def _quotient(numerator: Tree, denominator: Tree) -> Tree:
    return 0.0 if numerator == 0 else ("div", numerator, denominator)

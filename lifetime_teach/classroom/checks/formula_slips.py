"""The usual slips in a derivation, made from the right formula so that no key has to list them."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from ...models.formulas.calculus import derivative
from ...models.formulas.printing import printed
from ...models.formulas.trees import Tree, branches, operation_of, substituted, symbols_in
from . import mistakes
from .formula_judge import ANSWER
from .question import Mistake, sentences

_F_FOR_CENSORED = (
    "It looks as if you used the density f for the censored units too. A censored unit gives R(y), "
    "the probability of lasting longer than y."
)
_R_FOR_N = (
    "It looks as if you used r, the number of failures, in place of n, the number of units. The "
    "censored units count here too."
)
_SWAPPED = (
    "It looks as if you swapped the failures and the censored units. δ is 1 for a failure and 0 "
    "for a censored unit, and r counts the failures."
)
_EXPONENT = "One of the exponents is wrong."
_NO_DENOMINATOR = "A denominator is missing."
_UPSIDE_DOWN = "A fraction is upside down."
_CHAIN_RULE = "It looks as if a factor from the chain rule is missing: the derivative of `#0`."


def repairs(name: str, up_to: str) -> Iterator[Mistake]:
    """Slips that spoil a whole formula. Each one's answer is the tree that would undo it."""
    yield Mistake(("neg", ANSWER), "The sign of the whole formula is wrong.")
    if up_to == "constant":
        yield Mistake(("ln", ANSWER), "That is the likelihood L. We want its logarithm, ℓ = ln L.")
    elif up_to == "factor":
        yield Mistake(("exp", ANSWER), "That is the log-likelihood ℓ. We want the likelihood L.")
    else:
        yield Mistake(("ln", ANSWER), "The answer is the logarithm of that.")
        yield Mistake(("exp", ANSWER), "That is the logarithm of the answer.")
    if up_to != "constant":
        yield Mistake(
            ("div", 1.0, ANSWER), sentences("That is 1 divided by the answer.", _inverse(name))
        )
        yield Mistake(
            ("sqrt", ANSWER), "That is the square of the answer. Is a square root missing?"
        )
        yield Mistake(("pow", ANSWER, 2.0), "That is the square root of the answer.")
    if not up_to:
        yield Mistake(("add", 1.0, ("neg", ANSWER)), "That is 1 minus the answer.")
    if re.search("^se|_se$|error", name.lower()):
        yield Mistake(
            ("div", 1.0, ("sqrt", ANSWER)),
            "That is the information. The standard error is 1 divided by its square root.",
        )
    yield Mistake(("mul", 2.0, ANSWER), "That is half the answer. Is a factor 2 missing?")
    yield Mistake(("mul", 0.5, ANSWER), "That is twice the answer. Is there an extra factor 2?")


def of_censoring(right: Tree, is_likelihood: bool) -> Iterator[Mistake]:
    """Slips with n, r and δ, in a formula for a right-censored sample."""
    used = symbols_in(right)
    if "r" in used:
        yield from map(mistakes.n_for_r, _renamed(right, "r", "n"))
    if "n" in used:
        yield from (Mistake(tree, _R_FOR_N) for tree in _renamed(right, "n", "r"))
    for tree in _changed(right, lambda node: ["n"] if node == ("sum", "delta") else []):
        yield mistakes.n_for_r(tree)
    if "delta" in used or is_likelihood:
        yield Mistake(substituted(right, {"delta": 1.0, "r": "n"}), _F_FOR_CENSORED)
    for tree in _changed(right, lambda node: [1.0] if node == "delta" else []):
        yield Mistake(tree, "A δ is missing. That term belongs to the failures only.")
    censored = {"delta": ("add", 1.0, ("neg", "delta")), "r": ("add", "n", ("neg", "r"))}
    yield Mistake(substituted(right, censored), _SWAPPED)
    in_sums = substituted(right, {"s": ("sum", "y"), "n": ("sum", 1.0)})
    yield mistakes.dropped_censored(_over_failures(in_sums))


def of_signs(right: Tree, units: tuple[str, ...]) -> Iterator[Mistake]:
    for node in branches(right):
        for place, term in enumerate(node[1:] if node[0] == "add" else (), start=1):
            size = term[1] if operation_of(term) == "neg" else term
            flipped = (*node[:place], ("neg", term), *node[place + 1 :])
            message = f"The term with `{printed(size, units=units)}` has the wrong sign."
            yield Mistake(_with(right, node, flipped), message)


def of_chain_rule(
    function: Tree, symbol: str, is_negated: bool, names: dict[Tree, str], units: tuple[str, ...]
) -> Iterator[Mistake]:
    """Derivatives of the function that miss an inner derivative. `names` are of defined symbols."""
    inner = [
        argument
        for node in branches(function)
        if node[0] not in ("add", "neg", "mul", "sum", "prod")
        for argument in (node[2:] if node[0] == "div" else node[1:])
        if isinstance(argument, tuple) and not (node[0] == "div" and argument[0] == "pow")
    ]
    inner += [node for node in branches(function) if node in names]
    for part in dict.fromkeys(inner):
        if symbol in symbols_in(part):
            tree = derivative(function, symbol, forgotten=partial(tuple.__eq__, part))
            message = _CHAIN_RULE.replace("#0", names.get(part) or printed(part, units=units))
            yield Mistake(("neg", tree) if is_negated else tree, message)


def of_structure(right: Tree) -> Iterator[Mistake]:
    """Slips that say less, and are named only if no other explains the answer."""
    changes: list[tuple[Callable[[Tree], list[Tree]], str]] = [
        (partial(_one_less, "add"), "A term is missing."),
        (partial(_one_less, "mul"), "A factor is missing."),
        (_no_minus, "A minus sign is missing."),
        (_negative_exponent, "The sign of an exponent is wrong."),
        (_other_power, _EXPONENT),
        (_power_outside, "The power belongs inside the sum: raise each unit's term, and then add."),
        (_density_for_cdf, "That has φ, the normal density, in place of Φ. Type `Phi` for Φ."),
    ]
    for change, message in changes:
        yield from (Mistake(tree, message) for tree in _changed(right, change))
    # In an exponent such as 1/3, a student sees a wrong exponent and not a wrong fraction.
    exponents = [node[2] for node in branches(right) if node[0] == "pow" and node[1] != ("e",)]
    for node in (one for one in branches(right) if one[0] == "div"):
        is_exponent = any(node is exponent for exponent in exponents)
        upside_down = ("div", node[2], node[1])
        for tree, message in ((node[1], _NO_DENOMINATOR), (upside_down, _UPSIDE_DOWN)):
            yield Mistake(_with(right, node, tree), _EXPONENT if is_exponent else message)


def terms_of(tree: Tree) -> list[Tree]:
    """The terms of a formula without their signs, with sums and common factors multiplied out."""
    match tree:
        case ("add", *terms):
            return [part for term in terms for part in terms_of(term)]
        case ("neg", inner):
            return terms_of(inner)
        case ("sum", inner):
            return [("sum", term) for term in terms_of(inner)]
        case ("div", numerator, denominator):
            return [("div", term, denominator) for term in terms_of(numerator)]
        case ("mul", *others, last):
            return [("mul", *others, term) for term in terms_of(last)]
    return [tree]


def _inverse(name: str) -> str:
    if "info" in name.lower():
        return "It is the inverse of the information, which is the variance."
    if "var" in name.lower():
        return "It is the information, and the variance is its inverse."
    return ""


def _changed(tree: Tree, change: Callable[[Tree], list[Tree]]) -> Iterator[Tree]:
    """Each tree that differs from this one by one change in one place."""
    yield from change(tree)
    for place in range(1, len(tree)) if isinstance(tree, tuple) else ():
        for changed in _changed(tree[place], change):
            yield (*tree[:place], changed, *tree[place + 1 :])


def _with(tree: Tree, branch: Tree, other: Tree) -> Tree:
    return next(_changed(tree, lambda node: [other] if node is branch else []))


def _renamed(tree: Tree, old: str, new: str) -> list[Tree]:
    """The tree with another symbol everywhere, and in each single place."""
    singly = _changed(tree, lambda node: [new] if node == old else [])
    return [substituted(tree, {old: new}), *singly]


def _over_failures(tree: Tree) -> Tree:
    if not isinstance(tree, tuple):
        return tree
    operation, *arguments = (tree[0], *map(_over_failures, tree[1:]))
    if operation == "sum":
        return ("sum", ("mul", "delta", *arguments))
    if operation == "prod":
        return ("prod", ("pow", *arguments, "delta"))
    return (operation, *arguments)


def _one_less(operation: str, node: Tree) -> list[Tree]:
    places = range(1, len(node)) if operation_of(node) == operation else ()
    return [(*node[:place], *node[place + 1 :]) for place in places]


def _no_minus(node: Tree) -> list[Tree]:
    return [node[1]] if operation_of(node) == "neg" else []


def _negative_exponent(node: Tree) -> list[Tree]:
    is_power = operation_of(node) in ("exp", "pow") and operation_of(node[-1]) != "neg"
    return [(*node[:-1], ("neg", node[-1]))] if is_power else []


def _other_power(node: Tree) -> list[Tree]:
    if operation_of(node) != "pow" or node[1] == ("e",):
        return []
    return [("pow", node[1], ("add", node[2], change)) for change in (-1.0, 1.0)]


def _power_outside(node: Tree) -> list[Tree]:
    match node:
        case ("sum", ("pow", base, exponent)):
            return [("pow", ("sum", base), exponent)]
    return []


def _density_for_cdf(node: Tree) -> list[Tree]:
    return [("phi", node[1])] if operation_of(node) == "Phi" else []

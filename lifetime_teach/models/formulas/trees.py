"""A formula as a tree, and its values.

A tree is a number, a symbol's name, or a tuple of an operation and its arguments, such as
`("div", "s", "r")`. Derivatives share their branches, so each walk visits a branch only once.
"""

import math
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, TypeVar

import numpy as np
from scipy import special

Tree = Any
Result = TypeVar("Result")

OVER_UNITS = ("sum", "prod", "least", "greatest")

_ROUNDING = 2.0**-50  # a few times the rounding error of one step
_FAR = 1e100  # a product of three such numbers does not overflow yet

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "e": lambda: math.e,
    "pi": lambda: math.pi,
    "add": lambda *terms: reduce(np.add, terms),
    "mul": lambda *factors: reduce(np.multiply, factors),
    "neg": np.negative,
    "div": np.divide,
    "pow": np.power,
    "ln": np.log,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
    "sign": np.sign,
    "Phi": special.ndtr,
    "phi": lambda z: np.exp(-np.square(z) / 2) / math.sqrt(2 * math.pi),
    "Gamma": special.gamma,
    "polygamma": special.polygamma,
    "chi2_tail": lambda w, df: special.chdtrc(df, w),
}
# Each operation over the units, with the value that leaves it unchanged.
_REDUCTIONS: dict[str, tuple[np.ufunc, float]] = {
    "sum": (np.add, 0.0),
    "prod": (np.multiply, 1.0),
    "least": (np.minimum, np.inf),
    "greatest": (np.maximum, -np.inf),
}


def folded(
    tree: Tree, leaf: Callable[[Any], Result], branch: Callable[[Tree, list[Result]], Result]
) -> Result:
    """Work from the leaves up. `branch` gets a branch, and the results for its arguments."""
    done: dict[int, Result] = {}

    def visit(node: Tree) -> Result:
        if not isinstance(node, tuple):
            return leaf(node)
        if id(node) not in done:
            done[id(node)] = branch(node, [visit(argument) for argument in node[1:]])
        return done[id(node)]

    return visit(tree)


def evaluated(
    tree: Tree, values: Mapping[str, Any], present: Any = True, disturbed: bool = False
) -> Any:
    """The tree's values. The last axis runs over the units, and `present` marks those that count.

    With `disturbed`, each step gets a rounding error, and nothing underflows or overflows. Where
    that changes the result, floating-point arithmetic cannot be trusted with the formula.
    """

    def leaf(node: Any) -> Any:
        return values[node] if isinstance(node, str) else node

    def branch(node: Tree, arguments: list[Any]) -> Any:
        if node[0] in _REDUCTIONS:
            operation, neutral = _REDUCTIONS[node[0]]
            terms = np.where(present, arguments[0], neutral)
            result = operation.reduce(terms, axis=-1, keepdims=True)
        else:
            result = _OPERATIONS[node[0]](*arguments)
        return _disturbed(node[0], arguments, result) if disturbed else result

    with np.errstate(all="ignore"):
        return folded(tree, leaf, branch)


def _disturbed(operation: str, arguments: list[Any], result: Any) -> Any:
    if operation in ("exp", "phi", "Phi", "pow", "prod"):
        is_positive = arguments[0] > 0 if operation == "pow" else result >= 0
        result = np.where(is_positive, np.clip(result, 1 / _FAR, _FAR), result)
    return result if operation == "neg" else result * (1 - _ROUNDING)


def substituted(tree: Tree, replacements: Mapping[str, Tree]) -> Tree:
    """The tree with other trees in place of some symbols."""

    def branch(node: Tree, arguments: list[Tree]) -> Tree:
        return (node[0], *arguments)

    return folded(tree, lambda node: replacements.get(node, node), branch)


def symbols_in(tree: Tree, outside_sums: bool = False) -> set[str]:
    def branch(node: Tree, found: list[set[str]]) -> set[str]:
        return set() if outside_sums and node[0] in OVER_UNITS else set().union(*found)

    return folded(tree, lambda node: {node} if isinstance(node, str) else set(), branch)


def depth(tree: Tree) -> int:
    return folded(tree, lambda _: 0, lambda _, depths: 1 + max(depths, default=0))


def branches(tree: Tree) -> list[Tree]:
    """The tree and every branch in it, without the leaves."""
    found: list[Tree] = []
    folded(tree, lambda _: None, lambda node, _: found.append(node))
    return found


def from_json(tree: Any) -> Tree:
    """JSON has lists where a tree has tuples."""
    return tuple(map(from_json, tree)) if isinstance(tree, list) else tree


def operation_of(tree: Tree) -> str:
    """The outermost operation, or "" for a number or a symbol."""
    return tree[0] if isinstance(tree, tuple) else ""

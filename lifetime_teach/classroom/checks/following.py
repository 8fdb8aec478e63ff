"""Follow-through: the rule by which an answer follows from the student's own earlier answers.

A rule is a function of those answers, or text that the formula reader turns into trees. Only the
second kind can go into a table, and so onto the site.
"""

import inspect
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...models.formulas import FormulaError, TypedFormula
from ...models.formulas.calculus import derivative, integral
from ...models.formulas.language import FUNCTIONS, KEY_FUNCTIONS, filled
from ...models.formulas.parser import read_steps
from ...models.formulas.trees import Tree, substituted, symbols_in
from .formula_judge import ANSWER
from .symbols import Sample

Follows = str | Sequence[str] | Mapping[Any, str] | Callable[..., Any] | None

_FOLLOWS = "That follows correctly from your #0. Mend #0 first."
_ROUNDED = "That follows from your rounded #0. Keep more digits as you work."


class Rule:
    """A rule that is a function. Its arguments are named after earlier questions."""

    def __init__(self, question: Any, earlier: Sequence[Any]) -> None:
        self.question = question
        arguments = inspect.signature(question.follows).parameters
        self.sources = tuple(one for one in earlier if one.name in arguments)
        needed = {name for name, one in arguments.items() if one.default is one.empty}
        if not needed <= {one.name for one in earlier}:
            raise ValueError(
                f"Each argument of the rule `follows` of {question.name} must have the name of an "
                "earlier question."
            )
        self.template = _FOLLOWS

    def value(self, answer: Any, own: Mapping[str, Any]) -> Any:
        """The right answer to the question, if the student's `own` earlier answers were right."""
        arguments = dict(own)
        for source in self.sources:
            if _is_formula(source):
                arguments[source.name] = source.in_full(own[source.name])
        return self.question.follows(**arguments)

    def gives(self, answer: Any, own: Mapping[str, Any], strict: bool) -> bool:
        # A rule is written for sensible values, and a student's values may be anything.
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            try:
                return self.question._equals(answer, self.value(answer, own), strict)
            except Exception:
                return False

    def message(self, wrong: Sequence[str]) -> str:
        """What to say, given the names of the sources that are wrong."""
        names = wrong or [one.name for one in self.sources]
        return filled(self.template if wrong else _ROUNDED, " and ".join(f"`{x}`" for x in names))

    def table(self) -> dict[str, Any] | None:
        return None


class TextRule(Rule):
    """A rule that is text: one tree for each number of the answer, or for each option."""

    def __init__(self, question: Any, earlier: Sequence[Any]) -> None:
        self.question = question
        formulas = [one for one in (*earlier, question) if _is_formula(one)]
        group = [one for one in (question, *question.neighbours) if _is_formula(one)]
        self.data = Sample({key: x for one in group for key, x in one.data.values.items()})
        # An earlier answer takes the place of a symbol that has the same name.
        answers = {name: one for one in earlier for name in _names_of(one)}
        symbols = [symbol for one in formulas for symbol in one.symbols.names]
        self.names = [*answers, *symbols, *self.data.values]
        self.definitions = {
            symbol: tree for one in formulas for symbol, tree in self._definitions(one).items()
        }
        self.options, self.trees = self._read(question.follows)
        used = {answers.get(name) for tree in self.trees for name in symbols_in(tree)}
        self.sources = tuple(one for one in earlier if one in used)
        self.template = _FOLLOWS
        if len(self.sources) == 1:
            self.template = _template(self.trees[0], self.sources[0].name)

    def known(self, own: Mapping[str, Any]) -> dict[str, Tree]:
        """The tree for each name in the rule, given the student's own earlier answers."""
        known = dict(self.definitions)
        for source in self.sources:
            if _is_formula(source):
                known[source.name] = substituted(own[source.name].tree, self._definitions(source))
            else:
                known.update(
                    zip(_names_of(source), np.ravel(own[source.name]).tolist(), strict=True)
                )
        return known

    def value(self, answer: Any, own: Mapping[str, Any]) -> Any:
        known = self.known(own)
        taken = self.question._taken(answer, False)
        if isinstance(taken, TypedFormula):
            given = substituted(taken.tree, self._used_in_answer(known))
            return Followed(given, expanded(self.trees[0], known | {ANSWER: given}))
        values = [self.data.value(expanded(tree, known | {ANSWER: taken})) for tree in self.trees]
        if not self.options:
            return values
        if np.isnan(values).any():
            return None
        return next(option for option, x in zip(self.options, values, strict=True) if x > 0)

    def table(self) -> dict[str, Any]:
        return {
            "sources": [[one.name, _names_of(one)] for one in self.sources],
            "trees": self.trees,
            "options": [{True: "yes", False: "no"}.get(one, str(one)) for one in self.options],
            "definitions": self.definitions,
            "data": None if _is_formula(self.question) else self.data.table(),
            "message": self.template,
            "rounded": _ROUNDED,
        }

    def _definitions(self, formula: Any) -> dict[str, Tree]:
        """A formula's defined symbols. A number is computed from the data, which may give them."""
        given = () if _is_formula(self.question) else self.data.values
        return {name: x for name, x in formula.symbols.definitions.items() if name not in given}

    def _used_in_answer(self, known: Mapping[str, Tree]) -> dict[str, Tree]:
        """In the answer itself, a defined symbol such as θ̂ stands for the student's own."""
        return {name: known[name] for name in self.question.symbols.definitions}

    def _read(self, follows: Any) -> tuple[list[Any], list[Tree]]:
        if isinstance(follows, Mapping):
            return list(follows), [self._condition(text) for text in follows.values()]
        if not isinstance(follows, str):
            return [], [self._tree(text) for text in follows]
        if re.search("[<>]", follows):
            return [True, False], [self._condition(follows), 1.0]
        return [], [self._tree(follows)]

    def _condition(self, text: str) -> Tree:
        """A tree that is positive where a condition such as `low < 10 <= high` holds."""
        parts = re.split("([<>]=?)", text)
        sides = [self._tree(part) for part in parts[::2]]
        tree: Tree = 1.0
        for (left, right), sign in zip(pairwise(sides), parts[1::2], strict=True):
            smaller, larger = (left, right) if "<" in sign else (right, left)
            order = ("sign", ("add", larger, ("neg", smaller)))
            tree = ("min", tree, ("add", order, 1.0) if "=" in sign else order)
        return tree

    def _tree(self, text: str) -> Tree:
        return read_steps(text, self.names, None, FUNCTIONS | KEY_FUNCTIONS).steps[-1]


class Followed:
    """A student's formula and the one that a rule gives, both without defined symbols."""

    def __init__(self, given: Tree, wanted: Tree) -> None:
        self.given = given
        self.wanted = wanted


def rule_for(question: Any, earlier: Sequence[Any]) -> Rule | None:
    """The question's rule. It must lead from the right earlier answers to the right answer."""
    if question.follows is None:
        return None
    about = f"The rule `follows` of {question.name}"
    try:
        rule = (Rule if callable(question.follows) else TextRule)(question, earlier)
    except FormulaError as error:
        raise ValueError(f"{about} cannot be read. {error}") from None
    if not rule.sources:
        raise ValueError(f"{about} must use the name of an earlier question.")
    right = {one.name: one._taken(one.right, False) for one in rule.sources}
    try:
        value = rule.value(question.right, right)
    except KeyError as error:
        raise ValueError(f"{about} needs a value for {error}. Give it in `data`.") from None
    if not question._equals(question.right, value, False):
        raise ValueError(f"{about} does not give its right answer from the right earlier answers.")
    return rule


def expanded(tree: Tree, known: Mapping[str, Tree]) -> Tree:
    """A rule's tree, with the known trees put in and the derivatives and integrals carried out."""
    match tree:
        case ("diff", inner, str(symbol)):
            return derivative(expanded(inner, known), symbol)
        case ("subs", inner, str(symbol), value):
            return substituted(expanded(inner, known), {symbol: expanded(value, known)})
        case ("integral", inner, str(symbol), low, high):
            return integral(
                expanded(inner, known), symbol, *(expanded(x, known) for x in (low, high))
            )
        case ("solve", inner, str(symbol)):
            # One step of Newton's method from the answer leaves it unchanged only if it is a root.
            function = expanded(inner, known)
            step = ("div", function, derivative(function, symbol))
            return substituted(("add", symbol, ("neg", step)), {symbol: known[ANSWER]})
        case (operation, *arguments):
            return (operation, *(expanded(argument, known) for argument in arguments))
    return known.get(tree, tree)


def _template(tree: Tree, source: str) -> str:
    """What to say of an answer that follows by this rule from one wrong answer."""
    match tree:
        case ("diff", inner, _) if inner == source:
            return "That is the derivative of your #0. Mend #0 first."
        case ("neg", ("diff", inner, _)) if inner == source:
            return "That is minus the derivative of your #0. Mend #0 first."
        case ("integral", inner, *_) if inner == source:
            return "That is the integral of your #0. Mend #0 first."
        case ("solve", *_):
            return "That is the correct solution for your #0. Mend #0 first."
    return _FOLLOWS


def _is_formula(question: Any) -> bool:
    return isinstance(question.right, TypedFormula)


def _names_of(question: Any) -> list[str]:
    """What a rule may call the answer: its name, or `name_1`, `name_2` for several numbers."""
    if _is_formula(question):
        return [question.name]
    if not isinstance(question.right, np.ndarray):
        return []
    if question.right.size == 1:
        return [question.name]
    return [f"{question.name}_{place + 1}" for place in range(question.right.size)]

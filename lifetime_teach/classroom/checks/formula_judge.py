"""Judging a typed formula by a question's table. The site's `formula-judge.js` does the same.

Two formulas are equal if they have the same values at the table's points.
"""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...models.formulas.language import MOST_CHARACTERS, FormulaError, filled
from ...models.formulas.parser import Reading, read_steps
from ...models.formulas.printing import printed
from ...models.formulas.tokens import listed
from ...models.formulas.trees import Tree, evaluated, from_json, substituted, symbols_in
from .feedback import EITHER, either

ANSWER = "#answer"  # the symbol for the student's answer, which no name can be mistaken for

_EQUAL = 1e-6  # relative: far above rounding errors, and far below any slip
_NEARLY = 5e-3  # relative: what a constant that is rounded to three digits can do
_NEAR_ZERO = 1e-3  # of a formula's usual size: below this, errors are not measured relatively
_SAFETY = 10  # a point counts if its rounding error is so many times below the tolerance
_FEWEST_POINTS = 4  # that must count

MESSAGES = {
    "constant": "It differs from our formula by a constant, that is, by a term without #0. That "
    "changes no estimate, interval or test.",
    "factor": "It differs from our formula by a factor without #0. That changes no estimate, "
    "interval or test.",
    "link": "Step #0 of your working is the first that is false: `#1` is not equal to `#2`.",
    "only link": "The two sides are not equal: `#1` is not `#2`.",
    "equation": "That is still an equation. Solve it, and give the solution.",
    "gap": "A step of your working uses other symbols, so it was not checked.",
    "last is right": "Your last formula is right.",
    "outside": "#0 has one value for each unit, but it stands outside a sum. Put all the terms "
    "that you add over the units inside `sum(...)`.",
    "no value": "That formula cannot be computed. Look for a division by 0, or for the logarithm "
    "or the root of something negative.",
    "nearly": "That is very close, but not equal. If you rounded a constant, write it exactly, as "
    "in `ln(2)` or `1/3`.",
    "unequal": "That is not equal to the right formula.",
    "lacks": "The right formula depends on #0, and yours does not.",
    "extra": "Yours has #0 in it, and the right formula does not.",
    "either": EITHER,
}


class Values(NamedTuple):
    """A formula's values, and the same with disturbed arithmetic (see `evaluated`)."""

    plain: Array
    disturbed: Array


class FormulaJudge:
    """Reads and compares formulas as a table says."""

    def __init__(self, table: Mapping[str, Any]) -> None:
        self.table = table
        self.definitions = {name: from_json(tree) for name, tree in table["definitions"].items()}
        values = {name: np.array(x, dtype=float) for name, x in table["values"].items()}
        sizes = np.array(table["sizes"])[:, None]
        self.present = np.arange(sizes.max()) < sizes
        self.points = values
        if table["up_to"]:
            # Each point comes again with other parameters. Comparing the two removes the constant.
            self.present = np.vstack([self.present, self.present])
            self.points = {
                name: np.vstack([x, np.roll(x, 1, axis=0) if name in table["parameters"] else x])
                for name, x in values.items()
            }

    def read(self, text: str) -> Reading:
        """The answer's steps, without a `+ constant` or the `= 0` of a score equation."""
        table = self.table
        if table["constant"] and len(text) <= MOST_CHARACTERS:
            text = re.sub(table["constant"], "", text)
        reading = read_steps(text, table["symbols"], table["units"], aliases=table["aliases"])
        if len(reading.steps) > 1 and reading.steps[-1] == 0 and not table["is_zero"]:
            reading.steps.pop()
        return reading

    def row(self, text: str) -> dict[str, Any]:
        """The verdict and the message, and the mistake if one is recognised."""
        try:
            steps, _, has_gap = self.read(text)
        except FormulaError as error:
            return {"verdict": "unread", "message": str(error)}
        row = self._row_of(steps[-1])
        link = self.false_link(steps)
        if not link:
            note = MESSAGES["gap"] if has_gap else ""
            return row | {"message": f"{row['message']} {note}".strip()}
        if row["verdict"] == "right":
            link = f"{link} {MESSAGES['last is right']}"
        elif len(steps) == 2 and symbols_in(steps[0]) & set(self.table["needless"]):
            link = MESSAGES["equation"]
        return {"verdict": "wrong", "message": link}

    def false_link(self, steps: list[Tree]) -> str:
        """The sentence on the first `=` whose sides differ, or ""."""
        for place, (left, right) in enumerate(pairwise(steps), start=1):
            if not self.equal(self.in_full(right), self.in_full(left)):
                message = MESSAGES["link" if len(steps) > 2 else "only link"]
                sides = (printed(side, units=self.table["units"]) for side in (left, right))
                return filled(message, str(place), *sides)
        return ""

    def in_full(self, tree: Tree) -> Tree:
        return substituted(tree, self.definitions) if self.definitions else tree

    def equal(self, given: Tree, wanted: Tree) -> bool:
        return self.agrees(self.compared(self.values(given)), self.trusted(wanted))

    def trusted(self, tree: Tree) -> Array:
        """What is compared of a formula, with nan where rounding errors spoil it."""
        plain, disturbed = self.compared(self.values(tree))
        with np.errstate(all="ignore"):
            is_stable = _SAFETY * np.abs(plain - disturbed) <= _tolerance(plain, _EQUAL)
        return np.where(is_stable, plain, np.nan)

    def values(self, tree: Tree) -> Values:
        return Values(self.plain_values(tree), self.plain_values(tree, disturbed=True))

    def plain_values(self, tree: Tree, disturbed: bool = False) -> Array:
        """A formula for one unit is taken at the first unit of each sample."""
        result = evaluated(tree, self.points, self.present, disturbed)
        return np.broadcast_to(result, self.present.shape)[:, 0]

    def compared(self, values: Values) -> Values:
        return Values(*map(self.without_constant, values))

    def without_constant(self, values: Array) -> Array:
        if not self.table["up_to"]:
            return values
        first, second = values.reshape(2, -1)
        with np.errstate(all="ignore"):
            return first - second if self.table["up_to"] == "constant" else first / np.abs(second)

    def agrees(self, given: Values, wanted: Any, relative: float = _EQUAL) -> bool:
        """Whether the values are the wanted ones, at all the points where arithmetic can tell."""
        wanted = np.array(wanted, dtype=float)
        tolerance = _tolerance(wanted, relative)
        with np.errstate(all="ignore"):
            is_stable = _SAFETY * np.abs(given.plain - given.disturbed) <= tolerance
            has_no_value = ~np.isfinite(given.plain) & ~np.isfinite(given.disturbed)
            counts = np.isfinite(wanted) & (is_stable | has_no_value)
            is_close = np.abs(given.plain - wanted) <= tolerance
        return bool(counts.sum() >= _FEWEST_POINTS and is_close[counts].all())

    def _row_of(self, tree: Tree) -> dict[str, Any]:
        values = self.values(self.in_full(tree))
        given = self.compared(values)
        for right in self.table["right"]:
            if self.agrees(given, right["values"]):
                is_exact = not self.table["up_to"] or self.agrees(values, right["exact"])
                note = "" if is_exact else self._on_the_constant()
                return {"verdict": "right", "message": f"{note} {right['message']}".strip()}
        for slips in self.table["slips"]:
            found = [slip["message"] for slip in slips if self._explains(slip, values, given)]
            if found:
                mistake = either(found)
                return {"verdict": "wrong", "message": mistake, "mistake": mistake}
        return {"verdict": "wrong", "message": self._unexplained(tree, given)}

    def _on_the_constant(self) -> str:
        return filled(MESSAGES[self.table["up_to"]], self.table["parameters_named"])

    def _explains(self, slip: Mapping[str, Any], values: Values, given: Values) -> bool:
        """A slip has the `values` that it leads to, or the `repair` that would undo it."""
        if "values" in slip:
            return self.agrees(given, slip["values"])
        repair = from_json(slip["repair"])
        plain = evaluated(repair, {ANSWER: values.plain})
        disturbed = evaluated(repair, {ANSWER: values.disturbed}, disturbed=True)
        return self.agrees(
            self.compared(Values(plain, disturbed)), self.table["right"][0]["values"]
        )

    def _unexplained(self, tree: Tree, given: Values) -> str:
        table = self.table
        outside = [name for name in table["units"] if name in symbols_in(tree, outside_sums=True)]
        if outside and not table["for_one_unit"]:
            return filled(MESSAGES["outside"], listed(outside[:1]))
        if np.isfinite(given.plain).sum() < _FEWEST_POINTS:
            return MESSAGES["no value"]
        if self.agrees(given, table["right"][0]["values"], _NEARLY):
            return MESSAGES["nearly"]
        used = symbols_in(self.in_full(tree))
        said = [MESSAGES["unequal"]]
        if lacking := [name for name in table["needed"] if name not in used]:
            said.append(filled(MESSAGES["lacks"], listed(lacking)))
        if extra := [name for name in table["needless"] if name in symbols_in(tree)]:
            said.append(filled(MESSAGES["extra"], listed(extra)))
        return " ".join([*said, table["hint"]]).strip()


def _tolerance(wanted: Array, relative: float) -> Array:
    sizes = np.sort(np.abs(wanted[np.isfinite(wanted)]))
    usual = sizes[sizes.size // 2] if sizes.size else 0.0
    return relative * (np.abs(wanted) + _NEAR_ZERO * (usual or 1.0))

"""The question whose answer is a typed formula."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ...arrays import Array
from ...models.formulas import FormulaError, TypedFormula
from ...models.formulas.calculus import derivative
from ...models.formulas.language import GREEK, filled
from ...models.formulas.printing import printed
from ...models.formulas.trees import Tree, operation_of, substituted, symbols_in
from ...models.formulas.typed import is_parameter
from . import formula_slips as slips
from .feedback import Remark
from .following import Followed, Follows, TextRule, expanded
from .formula_judge import MESSAGES, FormulaJudge
from .question import PROMPT, Also, Mistake, Question, sentences
from .symbols import POINTS, SIZES, Sample, Symbols

_DIGITS = 9  # of the values in a table: well beyond the tolerance
_REMEMBERED = 64  # texts: more than a key and a student use
_PLAUSIBLE_FACTOR = 3  # an unexplained formula that is further off than this looks made up
_AT_ONE_VALUE = "That is its value where #0 is `#1`. We want the formula for any #0."
_ONE_ANOTHER = {"n": "r", "delta": "r", "y": "s"}  # a formula may use either
_SAMPLE = ("n", "r", "s", "y", "delta")


class Formula(Question):
    """A formula, typed as text. Any form that is equal to `right` passes.

    `symbols` are the names that it may use. `y` and `delta` have one value for each unit, and `n`,
    `r` and `s` agree with them. `where` gives a symbol a range `(low, high)`, or defines it by a
    formula. `up_to_constant` names the parameters of a log-likelihood, whose other terms may be
    left out; `up_to_factor` does the same for a likelihood. `data` holds the exercise's numbers,
    and with `slider=(parameter, low, high)` the site draws the student's curve from them.

    >>> loglik = Formula("loglik", "-r ln θ - s/θ", symbols="theta r s", up_to_constant="theta")
    >>> loglik.judge("r ln(1/θ) - sum(y)/θ").verdict
    'right'
    >>> loglik.judge("-r ln θ + s/θ").message
    'The term with `s/θ` has the wrong sign.'
    """

    def __init__(
        self,
        name: str,
        right: str,
        *mistakes: Mistake | Also,
        symbols: str | Iterable[str] = (),
        where: Mapping[str, Any] | None = None,
        up_to_constant: str | Iterable[str] | bool = False,
        up_to_factor: str | Iterable[str] | bool = False,
        follows: Follows = None,
        data: Mapping[str, Any] | None = None,
        slider: tuple[str, float, float] | None = None,
        why: str = "",
        hint: str = "",
    ) -> None:
        super().__init__(name, right, *mistakes, follows=follows, why=why, hint=hint)
        self.symbols = Symbols(symbols, where or {})
        self.data = Sample(data or {}, self.symbols.definitions)
        self.up_to = ""
        if up_to_constant or up_to_factor:
            self.up_to = "constant" if up_to_constant else "factor"
        self.parameters = self._parameters(up_to_constant or up_to_factor)
        self.slider = slider
        self._values = dict(self.symbols.values)
        # A symbol that is defined as the answer would give the answer away.
        self._allowed = [x for x in self.symbols.names if x != name or x in self._values]
        # The key's own formulas are needed again and again, and reading is the slowest step.
        self._steps_of = lru_cache(_REMEMBERED)(lambda text: tuple(self._comparer.read(text).steps))
        # Whether a final "= 0" belongs to an answer is known only once the right one is read.
        self._comparer = FormulaJudge(self._setting(is_zero=True))
        self.right = self.read(right)
        self._comparer = FormulaJudge(self._setting(self._is_zero()))
        self._check_the_key()

    def read(self, answer: Any) -> TypedFormula:
        """The answer as a formula in this question's symbols. Bad text raises a ValueError."""
        text = _as_text(answer)
        steps = self._steps_of(text)
        return TypedFormula(text, self.symbols.names, steps, frozenset(self.symbols.units), True)

    def in_full(self, formula: TypedFormula) -> TypedFormula:
        """The formula with each defined symbol written out."""
        return replace(formula, steps=(self._comparer.in_full(formula.tree),))

    def table(self) -> dict[str, Any]:
        return dict(self._judge_with_slips.table) | {
            "follows": self._rule_table(),
            "curve": self._curve(),
        }

    def _judge(self, answer: Any, strict: bool) -> Remark:
        try:
            formula = self.read(answer)
        except FormulaError as error:
            return Remark(self.name, "unread", str(error))
        row = self._judge_with_slips.row(formula.text)
        mistake = row.get("mistake", "")
        return Remark(self.name, row["verdict"], row["message"], mistake, formula=formula)

    def _taken(self, answer: Any, strict: bool) -> TypedFormula | None:
        try:
            return self.read(answer)
        except FormulaError:
            return None

    def _equals(self, answer: Any, value: Any, strict: bool) -> bool:
        formula = self._taken(answer, strict)
        if formula is None or self._comparer.false_link(list(formula.steps)):
            return False
        if isinstance(value, Followed):
            return self._comparer.equal(value.given, value.wanted)
        wanted = value if isinstance(value, TypedFormula) else self.read(value)
        return self._comparer.equal(self._full(formula), self._full(wanted))

    def _is_attempt(self, value: TypedFormula, remark: Remark) -> bool:
        given, right = self._full(value), self._full(self.right)
        values = self._comparer.without_constant(self._comparer.plain_values(given))
        if not np.isfinite(values).any() or np.allclose(values, values[0]):
            return False
        if any(one.message in remark.mistake for one in self.mistakes if one.message):
            return True
        needed = set(self.parameters) or symbols_in(right)
        used = {_ONE_ANOTHER.get(name, name) for name in symbols_in(given)}
        lacking = {_ONE_ANOTHER.get(name, name) for name in needed} - used
        if remark.mistake:
            return lacking <= set(_SAMPLE)
        if lacking:
            return False
        with np.errstate(all="ignore"):
            factors = np.abs(np.log(values / self._comparer.trusted(right)))
        is_plausible = bool((factors < np.log(_PLAUSIBLE_FACTOR)).all())
        return is_plausible or self._shares_a_term(given, right)

    def _shares_a_term(self, given: Tree, right: Tree) -> bool:
        def sizes(tree: Tree) -> list[Array]:
            terms = map(self._comparer.plain_values, slips.terms_of(tree))
            varying = [np.abs(self._comparer.without_constant(term)) for term in terms]
            return [term for term in varying if not np.allclose(term, term[0])]

        wanted = sizes(right)
        return any(np.allclose(one, other, atol=0) for one in sizes(given) for other in wanted)

    def _link(self, earlier: tuple[Question, ...], later: tuple[Question, ...]) -> None:
        # A rule brings in earlier formulas, whose symbols then need values here too.
        for other in earlier:
            if isinstance(other, Formula):
                self._values = other._values | self._values
        self._comparer = FormulaJudge(self._setting(self._comparer.table["is_zero"]))
        self.__dict__.pop("_judge_with_slips", None)
        super()._link(earlier, later)

    def _full(self, formula: TypedFormula) -> Tree:
        return self._comparer.in_full(formula.tree)

    def _parameters(self, given: str | Iterable[str] | bool) -> tuple[str, ...]:
        free = [name for name in self.symbols.values if name not in self.symbols.units]
        if isinstance(given, bool):
            names = [name for name in free if given and is_parameter(name)]
        else:
            names = given.replace(",", " ").split() if isinstance(given, str) else list(given)
        if given and not (names and set(names) <= set(free)):
            raise ValueError(f"Name the parameters of {self.name}, from these: {', '.join(free)}.")
        return tuple(names)

    def _setting(self, is_zero: bool) -> dict[str, Any]:
        """The part of the table that says how to read and compare formulas."""
        letters = [letter for letter in "cCK" if letter.lower() not in self._allowed]
        words = "|".join([r"[Cc]onst(?:ants?)?\.?", r"\\text\{ ?const(?:ant)?\.?\}", *letters])
        return {
            "symbols": self._allowed,
            "units": list(self.symbols.units),
            "aliases": self._aliases(),
            "definitions": self.symbols.definitions,
            "values": {name: x.tolist() for name, x in self._values.items()},
            "sizes": SIZES,
            "up_to": self.up_to,
            "parameters": list(self.parameters),
            "constant": rf"\+ ?(?:{words}) *(?==|$)" if self.up_to == "constant" else "",
            "is_zero": is_zero,
        }

    def _aliases(self) -> dict[str, str]:
        """Where only one of θ and θ̂ is a symbol, the other is read as that one."""
        aliases = {}
        for name in self._allowed:
            other = name.removesuffix("_hat") if name.endswith("_hat") else f"{name}_hat"
            if name not in _SAMPLE and other not in (self.name, *self.symbols.names):
                aliases[other] = name
        return aliases

    def _is_zero(self) -> bool:
        return not self._comparer.plain_values(self._full(self.right)).any()

    def _check_the_key(self) -> None:
        right = self._full(self.right)
        values = self._comparer.values(right)
        has_value = np.isfinite(values.plain) | np.isfinite(values.disturbed)
        if not has_value.all() or np.isfinite(self._comparer.trusted(right)).sum() < POINTS / 2:
            raise ValueError(
                f"The right formula of {self.name} cannot be computed at some of the points at "
                "which answers are tried. Give its symbols other ranges in `where`."
            )
        if link := self._comparer.false_link(list(self.right.steps)):
            raise ValueError(f"The right formula of {self.name} has a fault. {link}")
        for other in self.also:
            self.read(other.answer)
        # A slip of a `Working` need not reach this answer.
        self.mistakes = tuple(
            one
            for one in self.mistakes
            if not self._comparer.equal(self._full(self.read(one.answer)), right)
        )

    @cached_property
    def _judge_with_slips(self) -> FormulaJudge:
        right = self._full(self.right)
        used = symbols_in(right)
        plain = [name for name in self.symbols.values if name not in _SAMPLE]
        # A constant may hold any symbol of the data, but the general time t is none of them.
        unused = [name for name in plain if name not in used]
        rights = [Also(self.right), *self.also]
        table = dict(self._comparer.table) | {
            "kind": "formula",
            "blank": PROMPT,
            "right": [self._right_row(one) for one in rights],
            "slips": self._slip_rows(),
            "for_one_unit": bool(symbols_in(right, outside_sums=True) & set(self.symbols.units)),
            "needed": [name for name in self.parameters or plain if name in used],
            "needless": [name for name in unused if name == "t" or not self.up_to],
            "parameters_named": " or ".join(printed(name) for name in self.parameters),
            "hint": self.hint,
            "messages": MESSAGES,
        }
        return FormulaJudge(table)

    def _right_row(self, right: Also) -> dict[str, Any]:
        tree = self._full(self.read(right.answer))
        return {
            "values": _for_json(self._comparer.trusted(tree)),
            "exact": _for_json(self._comparer.plain_values(tree)),
            "message": sentences(right.message, self.why),
        }

    def _slip_rows(self) -> list[list[dict[str, Any]]]:
        """The key's mistakes, the usual slips and the vaguer ones. An earlier list goes first."""
        own = [Mistake(self.read(one.answer).tree, one.message) for one in self.mistakes]
        repairs = [
            {"repair": one.answer, "message": one.message}
            for one in slips.repairs(self.name, self.up_to)
        ]
        return [
            self._rows_of(own),
            repairs,
            self._rows_of([*self._usual_slips(), *self._of_other_parts()]),
            self._rows_of(slips.of_structure(self.right.tree)),
        ]

    def _rows_of(self, mistakes: Iterable[Mistake]) -> list[dict[str, Any]]:
        comparer = self._comparer
        right = _for_json(comparer.trusted(self._full(self.right)))
        rows: list[dict[str, Any]] = []
        for mistake in mistakes:
            try:
                values = comparer.plain_values(comparer.in_full(mistake.answer))
            except KeyError:  # It has a symbol that cannot be typed here.
                continue
            row = {
                "values": _for_json(comparer.without_constant(values)),
                "message": mistake.message,
            }
            if row not in rows and row["values"] != right:
                rows.append(row)
        return rows

    def _of_other_parts(self) -> Iterator[Mistake]:
        for other in self.neighbours:
            if isinstance(other, Formula):
                yield Mistake(other._full(other.right), f"That is the answer for `{other.name}`.")

    def _usual_slips(self) -> Iterator[Mistake]:
        right = self.right.tree
        if self.symbols.is_sample and "delta" in self._values:
            totals = {name: x for name, x in self.symbols.definitions.items() if name in _SAMPLE}
            yield from slips.of_censoring(substituted(right, totals), bool(self.up_to))
        yield from slips.of_signs(right, self.symbols.units)
        if isinstance(self._rule, TextRule):
            yield from self._slips_in_calculus(self._rule)
        for other in self._earlier:
            if isinstance(other, Formula) and isinstance(other._rule, TextRule):
                match other._rule.trees[0]:
                    case ("solve", _, symbol) if not self.up_to:
                        there = substituted(
                            self._full(self.right), {symbol: other._full(other.right)}
                        )
                        yield Mistake(there, filled(_AT_ONE_VALUE, printed(symbol), other.name))

    def _slips_in_calculus(self, rule: TextRule) -> Iterator[Mistake]:
        known = rule.known({one.name: one.right for one in rule.sources})
        tree = rule.trees[0]
        is_negated = operation_of(tree) == "neg"
        match tree[1] if is_negated else tree:
            case ("diff", inner, symbol):
                function = expanded(inner, known)
            case ("integral", inner, symbol, *_):
                slope = derivative(expanded(inner, known), symbol)
                yield Mistake(slope, "That is the derivative. We want the integral.")
                return
            case _:
                return
        units = self.symbols.units
        names = {tree: printed(name, units=units) for name, tree in rule.definitions.items()}
        yield from slips.of_chain_rule(function, symbol, is_negated, names, units)
        for other in sorted(symbols_in(function) - {symbol, *_SAMPLE, *units}):
            slope = derivative(function, other)
            said = f"That differentiates with respect to {GREEK.get(other, other)}."
            wanted = f"We want the derivative with respect to {GREEK.get(symbol, symbol)}."
            yield Mistake(("neg", slope) if is_negated else slope, f"{said} {wanted}")

    def _curve(self) -> dict[str, Any] | None:
        """What the site needs to draw the student's curve beside the right one."""
        if self.slider is None:
            return None
        group = [one for one in (*self.neighbours, self) if isinstance(one, Formula)]
        data = Sample({name: x for one in group for name, x in one.data.values.items()})
        parameter, low, high = self.slider
        defined = {
            name: x for name, x in self.symbols.definitions.items() if name not in data.values
        }
        right = substituted(self.right.tree, defined)
        if missing := symbols_in(right) - {parameter, *data.values}:
            raise ValueError(f"The slider of {self.name} needs `data` for {sorted(missing)}.")
        return {
            "parameter": parameter,
            "range": [float(low), float(high)],
            "data": data.table(),
            "definitions": defined,
            "right": right,
        }


def _as_text(answer: Any) -> str:
    if isinstance(answer, TypedFormula):
        return answer.text
    if type(answer) is int and abs(answer) < 10**_DIGITS:
        return str(answer)
    if isinstance(answer, float | np.number):
        raise FormulaError(
            "That is a number. Give the formula as text, in quotation marks, so that Python does "
            "not compute it."
        )
    if not isinstance(answer, str):
        raise FormulaError('Give the formula as text, in quotation marks, such as `"a/b"`.')
    return answer


def _for_json(values: Array) -> list[float | None]:
    finite = np.isfinite(values).tolist()
    pairs = zip(values.tolist(), finite, strict=True)
    return [float(f"{value:.{_DIGITS}g}") if is_finite else None for value, is_finite in pairs]

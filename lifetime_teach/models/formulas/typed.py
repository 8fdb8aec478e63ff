"""`lt.formula`, and the object that it returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import check_choice
from .calculus import derivative
from .language import GREEK, FormulaError
from .parser import read_steps
from .printing import printed
from .tokens import name_parts
from .trees import OVER_UNITS, Tree, branches, evaluated, symbols_in


@dataclass(frozen=True, repr=False)
class TypedFormula:
    """A formula that `lt.formula` has read. Call it with a value for each symbol that it uses.

    `text` is what was typed, `symbols` are those that were allowed, and `used` those that occur.
    `tex`, `mathml` and `str(...)` give it in print.

    >>> loglik = formula("-r ln θ - s/θ", "theta r s")
    >>> loglik.derivative("theta")(theta=4, r=5, s=23)
    0.1875
    """

    text: str
    symbols: tuple[str, ...]
    steps: tuple[Tree, ...]  # the sides of a = b = c
    units: frozenset[str] = frozenset()  # the symbols known to have one value for each unit
    units_declared: bool = False  # whether no other symbol has

    @property
    def tree(self) -> Tree:
        return self.steps[-1]

    @cached_property
    def used(self) -> tuple[str, ...]:
        found = symbols_in(self.tree)
        return tuple(symbol for symbol in self.symbols if symbol in found)

    @property
    def tex(self) -> str:
        return printed(self.tree, "tex", self.units)

    @property
    def mathml(self) -> str:
        return printed(self.tree, "mathml", self.units)

    def derivative(self, symbol: str) -> "TypedFormula":
        """The derivative with respect to one of the symbols, as another formula."""
        tree = derivative(self.tree, self._symbol_for(symbol))
        return replace(self, text=f"the derivative of {self.text}", steps=(tree,))

    def __call__(self, /, *unnamed: Any, **given: Any) -> Any:
        values = {self._symbol_for(name): _numbers(name, value) for name, value in given.items()}
        if unnamed or not set(self.used) <= set(values):
            call = ", ".join(f"{symbol}=..." for symbol in self.used).replace("lambda=", "lambda_=")
            missing = ", ".join(symbol for symbol in self.used if symbol not in values)
            lacking = f"There is no value for {missing}. " if missing else ""
            raise ValueError(f"{lacking}Give each value by name, as in `formula({call})`.")
        result = self._over_units(values) if self._sums else evaluated(self.tree, values)
        return float(result) if np.ndim(result) == 0 else np.array(result)

    def __repr__(self) -> str:
        return printed(self.tree, "text", self.units)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.tex}$"

    def _symbol_for(self, name: str) -> str:
        """The symbol that a keyword stands for: `lambda_` and `λ` both mean "lambda"."""
        if name in self.symbols:
            return name
        same = [symbol for symbol in self.symbols if name_parts(symbol) == name_parts(name)]
        return same[0] if same else check_choice("symbol", name, self.symbols)

    @cached_property
    def _sums(self) -> list[Tree]:
        return [node for node in branches(self.tree) if node[0] in OVER_UNITS]

    @cached_property
    def _outside_sums(self) -> set[str]:
        return symbols_in(self.tree, outside_sums=True)

    def _over_units(self, values: Mapping[str, Any]) -> Any:
        """The value of a formula with sums. The units get the last axis to themselves."""
        units = self.units & set(values)
        if not self.units_declared:
            arrays = {name for name in values if values[name].ndim and not is_parameter(name)}
            summed = symbols_in(("add", *self._sums))
            units |= (arrays & summed) or (arrays - set(self.used))
        present = np.ones(_count_of_units(values, units), dtype=bool)
        shaped = {name: x if name in units else x[..., None] for name, x in values.items()}
        result = evaluated(self.tree, shaped, present)
        return result if units & self._outside_sums else result[..., 0]


def formula(text: str, symbols: str | Iterable[str] = ()) -> TypedFormula:
    """Read a formula as a student would type or paste it. The text is never run as code.

    `symbols` are the names that it may use, as a list or with spaces between them. The result
    shows in print in a notebook, and is called with the symbols' values. Text that cannot be read,
    or that can be read in two ways, raises a ValueError that says how to write it.

    >>> score = formula("-r/θ + s/θ²", ["theta", "r", "s"])
    >>> score(theta=4, r=5, s=23)
    0.1875

    `sum(...)` adds over the units, whose values are given as lists or arrays. A symbol that is
    listed as `y_i` is such a list. Every other value may then be a whole grid.

    >>> formula("sum(y_i)/θ", "theta y_i")(theta=[1, 2], y=[3, 4, 5])
    array([12.,  6.])
    """
    if not isinstance(text, str):
        raise FormulaError('Give the formula as text, in quotation marks, such as "s/r".')
    names, declared = declared_symbols(symbols)
    steps, indexed, _ = read_steps(text, names, declared or None)
    return TypedFormula(text, names, tuple(steps), frozenset({*declared, *indexed}), bool(declared))


def declared_symbols(symbols: str | Iterable[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """All the names without `_i`, and those of them that had it."""
    listed = symbols.replace(",", " ").split() if isinstance(symbols, str) else list(symbols)
    for name in listed:
        if not (isinstance(name, str) and name.isidentifier() and name[0] != "_"):
            raise ValueError(f'A symbol must be a name, such as "theta" or "r1", not {name!r}.')
    names = dict.fromkeys(name.removesuffix("_i") for name in listed)
    return tuple(names), tuple(name for name in names if f"{name}_i" in listed)


def is_parameter(name: str) -> bool:
    """The course writes parameters in Greek. The only Greek letter for data is δ."""
    first = name_parts(name)[0]
    return first in GREEK and first != "delta"


def _numbers(name: str, value: Any) -> Any:
    try:
        if value is not None and not isinstance(value, str):
            return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} must be a number or a list of numbers, not {value!r}.")


def _count_of_units(values: Mapping[str, Any], units: frozenset[str]) -> int:
    shapes = {name: values[name].shape for name in sorted(units) if values[name].ndim}
    if len(set(shapes.values())) > 1 or any(len(shape) > 1 for shape in shapes.values()):
        found = ", ".join(f"{name} has the shape {shape}" for name, shape in shapes.items())
        raise ValueError(f"A sum needs lists of the same length, one value for each unit: {found}.")
    if shapes:
        return next(iter(shapes.values()))[0]
    if "n" in values and not values["n"].ndim and not units:
        return int(values["n"])
    if units:
        return 1
    raise ValueError("This formula adds over the units. Give their values as a list or an array.")

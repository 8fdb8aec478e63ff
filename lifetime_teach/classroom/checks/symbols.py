"""The symbols of a `Formula` question: what each means, and the values at which it is tried."""

import zlib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np

from ...arrays import Array
from ...models.formulas.parser import read_steps
from ...models.formulas.tokens import name_parts
from ...models.formulas.trees import Tree, evaluated, substituted, symbols_in
from ...models.formulas.typed import declared_symbols

POINTS = 16
# Each point has its own small sample. Their sizes differ, so that n is told from any constant.
SIZES = [3 + point % 5 for point in range(POINTS)]
PRESENT = np.arange(max(SIZES)) < np.array(SIZES)[:, None]

# Near 1, so that powers and exponentials stay moderate. A threshold lies below every time.
_USUAL_RANGE = (0.6, 2.4)
_RANGES = {
    "y": (0.5, 3.0),
    "mu": (-0.5, 1.0),
    "gamma": (0.05, 0.4),
    "p": (0.1, 0.9),
    "q": (0.1, 0.9),
}
# Whoever may write r may write Σδ for it, or n by mistake.
_COMPANIONS = {"r": ("n", "delta"), "delta": ("r", "n"), "s": ("y",), "y": ("n",)}


class Symbols:
    """The names that an answer may use, and their values at each of the points.

    `units` have one value for each unit. `definitions` hold the trees of those that are defined
    by others, and `values` the numbers for all the rest.
    """

    def __init__(self, symbols: str | Iterable[str], where: Mapping[str, Any]) -> None:
        listed, listed_units = declared_symbols(symbols)
        described, described_units = declared_symbols(where)
        meanings = {name.removesuffix("_i"): meaning for name, meaning in where.items()}
        names = [*listed, *described]
        for name in list(names):
            if name == "y" or isinstance(meanings.get(name, ""), str):
                names += _COMPANIONS.get(name, ())
        self.names = tuple(dict.fromkeys(names))
        self.is_sample = not {"r", "n", "delta"} & set(meanings)
        units = {*listed_units, *described_units, "y", *({"delta"} - set(meanings))}
        self.units = tuple(name for name in self.names if name in units)
        self.definitions = self._defined(meanings)
        self.values = self._drawn(meanings)

    def _defined(self, meanings: Mapping[str, Any]) -> dict[str, Tree]:
        texts = {name: text for name, text in meanings.items() if isinstance(text, str)}
        trees = {name: read_steps(text, self.names).steps[-1] for name, text in texts.items()}
        for _ in texts:  # One definition may use another.
            trees = {name: substituted(tree, trees) for name, tree in trees.items()}
        if circular := [name for name, tree in trees.items() if symbols_in(tree) & set(trees)]:
            raise ValueError(f"{circular[0]} is defined by itself in `where`.")
        return trees

    def _drawn(self, meanings: Mapping[str, Any]) -> dict[str, Array]:
        times = meanings.get("y", _RANGES["y"])
        y = _random("y", _RANGES["y"] if isinstance(times, str) else tuple(times), True)
        sample = {
            "y": y,
            "delta": _flags(),
            "n": _total(1.0),
            "r": _total(_flags()),
            "s": _total(y),
        }
        values = {}
        for name in self.names:
            meaning = meanings.get(name)
            if name in self.definitions:
                continue
            if meaning is None and name in sample:
                values[name] = sample[name]
                continue
            if meaning is None:
                meaning = _RANGES.get(name_parts(name)[0], _USUAL_RANGE)
            values[name] = _random(name, _checked(name, meaning), name in self.units)
        return values


class Sample:
    """An exercise's real data: a number, or a list with one number for each unit, by name."""

    def __init__(self, data: Mapping[str, Any], defined: Iterable[str] = ()) -> None:
        given = {name.removesuffix("_i"): np.array(x, dtype=float) for name, x in data.items()}
        sizes = {x.size for x in given.values() if x.ndim}
        if len(sizes) > 1:
            raise ValueError("The lists in `data` must have the same length.")
        self.size = max(sizes, default=1)
        totals = {"n": np.array(float(self.size))} if sizes else {}
        for total, name in (("r", "delta"), ("s", "y")):
            if name in given and given[name].ndim:
                totals[total] = np.array(given[name].sum())
        self.values = {name: x for name, x in totals.items() if name not in defined} | given

    def value(self, tree: Tree) -> float:
        present = np.ones(self.size, dtype=bool)
        return float(np.ravel(evaluated(tree, self.values, present))[0])

    def table(self) -> dict[str, Any]:
        return {"size": self.size, "values": {name: x.tolist() for name, x in self.values.items()}}


def _checked(name: str, meaning: Any) -> tuple[float, float] | range:
    if isinstance(meaning, range):
        return meaning
    ends = np.ravel(meaning).tolist()
    if len(ends) not in (1, 2) or not all(isinstance(end, int | float) for end in ends):
        raise ValueError(f"Describe {name} by (low, high), a range, a number or a formula.")
    return ends[0], ends[-1]


@cache
def _random(name: str, span: tuple[float, float] | range, for_units: bool) -> Array:
    """Seeded by the name, so that a symbol has the same values in every question."""
    generator = np.random.default_rng(zlib.crc32(name.encode()))
    shape = PRESENT.shape if for_units else (POINTS, 1)
    if isinstance(span, range):
        return generator.choice(np.array(span, dtype=float), shape)
    low, high = span
    if low == high:
        return np.full(shape, float(low))
    # One value from each of equal parts of the range, so that no part of it goes untried.
    count = shape[0] * shape[1]
    shares = (generator.permutation(count) + generator.uniform(0.1, 0.9, count)) / count
    decimals = 3 - int(np.floor(np.log10(abs(high - low))))
    return np.round(low + (high - low) * shares.reshape(shape), decimals)


@cache
def _flags() -> Array:
    """Each sample has failures and censored units. Its first unit is of each kind in turn."""
    flags = np.random.default_rng(0).random(PRESENT.shape) < 0.6
    flags[:, 0] = np.arange(POINTS) % 2
    flags[:, 1] = ~flags[:, 0]
    return flags.astype(float)


def _total(values: Any) -> Array:
    return np.where(PRESENT, values, 0.0).sum(axis=1, keepdims=True)

"""Random numbers that are the same on every machine, and in every release.

numpy may change its generators' streams, and `log` and `exp` differ between machines in the last
bit. So the stream is SHA-256, and the functions are `decimal`'s, which are correctly rounded.
Released homework depends on every line here.
"""

import hashlib
import itertools
from collections.abc import Sequence
from decimal import ROUND_HALF_EVEN, Context, Decimal, localcontext
from typing import TypeVar

import numpy as np

from ...arrays import Array
from ...errors import check_choice

T = TypeVar("T")

_ARITHMETIC = Context(prec=20, rounding=ROUND_HALF_EVEN)


class Draws:
    """The stream of random numbers that belongs to a key."""

    def __init__(self, *key: str) -> None:
        self._key = "\n".join(key)
        self._counter = itertools.count()

    def uniform(self, low: float, high: float) -> float:
        """A number between `low` and `high`."""
        return low + (high - low) * self._fraction()

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + self._bits() % (high - low + 1)

    def choice(self, options: Sequence[T]) -> T:
        """One of the options."""
        return options[self.integer(0, len(options) - 1)]

    def lifetimes(self, family: str, n: int, scale: float, sigma: float = 1.0) -> Array:
        """n lifetimes with ln T = ln(scale) + σU. For the exponential: "weibull", with σ = 1."""
        standard = {
            "weibull": self._smallest_extreme_value,
            "lognormal": self._normal,
            "loglogistic": self._logistic,
        }
        draw = standard[check_choice("family", family, standard)]
        with localcontext(_ARITHMETIC):
            logs = [Decimal(sigma) * draw() for _ in range(n)]
            return np.array([float(Decimal(scale) * log.exp()) for log in logs])

    def _bits(self) -> int:
        digest = hashlib.sha256(f"{self._key}\n{next(self._counter)}".encode()).digest()
        return int.from_bytes(digest[:6], "big")

    def _fraction(self) -> float:
        """Strictly between 0 and 1, and exact as a float."""
        return (self._bits() + 0.5) / 2**48

    def _smallest_extreme_value(self) -> Decimal:
        return (-Decimal(self._fraction()).ln()).ln()

    def _logistic(self) -> Decimal:
        u = Decimal(self._fraction())
        return (u / (1 - u)).ln()

    def _normal(self) -> Decimal:
        """Marsaglia's polar method."""
        while True:
            x, y = (2 * Decimal(self._fraction()) - 1 for _ in range(2))
            if (square := x * x + y * y) < 1:
                return x * (-2 * square.ln() / square).sqrt()

"""The axis y(t) on which a family is a location-scale family: y(T) = location + scale · U.

Every axis has dt/dy = width · exp(bend · y). The logarithm has bend 1, and time itself bend 0.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..arrays import Numbers


class Axis:
    """y = t, for values that are not logged."""

    width: Numbers = 1.0
    bend: Numbers = 0.0

    def y(self, t: Numbers) -> Numbers:
        return t

    def t(self, y: Numbers) -> Numbers:
        return y

    def log_slope(self, y: Numbers) -> Numbers:
        """ln dt/dy: what turns a density of y into a density of t."""
        return np.log(self.width) + self.bend * y

    def for_rows(self) -> "Axis":
        """The same axis or batch of axes, with room for a last dimension of rows."""
        return self


@dataclass(frozen=True, eq=False)
class LogAxis(Axis):
    """y = ln(t − γ), and −∞ up to the threshold γ."""

    threshold: Numbers = 0.0
    bend = 1.0

    def y(self, t: Numbers) -> Numbers:
        return np.log(np.maximum(t - self.threshold, 0.0))

    def t(self, y: Numbers) -> Numbers:
        return self.threshold + np.exp(y)

    def for_rows(self) -> "LogAxis":
        return LogAxis(np.asarray(self.threshold)[..., None])


class BentAxis(Axis):
    """y = ln(1 + κx)/κ with x = (t − origin)/width: the axis of an unknown threshold, and of GETS.

    It is ln(t − γ) with γ = origin − width/κ, shifted and stretched so that it becomes the straight
    axis as γ → −∞ (κ → 0). For κ < 0, γ is an upper bound.
    """

    def __init__(self, origin: Numbers, width: Numbers, bend: Numbers) -> None:
        self.origin, self.width = origin, width
        # A bend too small to show spares every formula its special case at 0.
        self.bend = np.where(np.equal(bend, 0), 1e-100, bend)[()]

    @property
    def threshold(self) -> Numbers:
        return self.origin - self.width / self.bend

    def y(self, t: Numbers) -> Numbers:
        return np.log1p(np.maximum(self.bend * (t - self.origin) / self.width, -1)) / self.bend

    def t(self, y: Numbers) -> Numbers:
        return self.origin + self.width * np.expm1(self.bend * y) / self.bend

    def for_rows(self) -> "BentAxis":
        return BentAxis(self.origin, self.width, np.asarray(self.bend)[..., None])

    def bend_derivatives(self, y: Numbers) -> tuple[Numbers, Numbers]:
        """∂y/∂κ and ∂²y/∂κ², at the fixed time whose place on the axis is y."""
        u = -self.bend * y
        third = _exp_remainder(u)
        return -y * y * (0.5 + u * third), y**3 * (8 * _exp_remainder(2 * u) - 4 * third)


def _exp_remainder(u: Numbers) -> Numbers:
    """(eᵘ − 1 − u − u²/2)/u³, by its series where the difference would lose its digits."""
    series = polyval(u, [1 / math.factorial(order) for order in range(3, 10)])
    return np.where(abs(u) < 0.05, series, (np.expm1(u) - u - u * u / 2) / (u * u * u))

"""The axis y(t) on which a family is a location-scale family: y(T) = location + scale · U.

Every axis has dt/dy = width · exp(bend · y). The logarithm has bend 1, and time itself bend 0.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Numbers

# So small that it changes no digit, and large enough for its cube to be a float.
_SMALLEST_BEND = 1e-100


class Axis:
    """y = t, for values that are not logged."""

    width: Numbers = 1.0
    bend: Numbers = 0.0
    threshold: Numbers = 0.0

    def y(self, t: Numbers) -> Numbers:
        return t

    def t(self, y: Numbers) -> Numbers:
        return y

    def log_slope(self, y: Numbers) -> Numbers:
        """ln dt/dy: what turns a density of y into a density of t."""
        return np.log(self.width) + self.bend * y


@dataclass(frozen=True, eq=False)
class LogAxis(Axis):
    """y = ln(t − γ), and −∞ up to the threshold γ."""

    threshold: Numbers = 0.0
    bend = 1.0

    def y(self, t: Numbers) -> Numbers:
        return np.log(np.maximum(t - self.threshold, 0.0))

    def t(self, y: Numbers) -> Numbers:
        return self.threshold + np.exp(y)


class BentAxis(Axis):
    """y = ln(1 + κx)/κ with x = (t − origin)/width: the axis of an unknown threshold, and of GETS.

    It is ln(t − γ) with γ = origin − width/κ, shifted and stretched so that it becomes the straight
    axis as γ → −∞ (κ → 0). For κ < 0, γ is an upper bound.
    """

    def __init__(self, origin: Numbers, width: Numbers, bend: Numbers) -> None:
        self.origin, self.width, self.bend = origin, width, not_zero(bend)
        self.threshold = origin - width / self.bend

    def y(self, t: Numbers) -> Numbers:
        return np.log1p(np.maximum(self.bend * (t - self.origin) / self.width, -1)) / self.bend

    def t(self, y: Numbers) -> Numbers:
        return self.origin + self.width * np.expm1(self.bend * y) / self.bend


def not_zero(bend: Numbers) -> Numbers:
    """A bend too small to show spares every formula its special case at 0."""
    return bend + _SMALLEST_BEND * (bend == 0)

"""Sums over rows of ln ψ(z) and of log probabilities, with their score and Hessian.

With z = b·y − a, the derivatives of z in (a, b) are the *design* (−1, y). By the chain rule a row
with the logarithm g(z) adds g′ · design to the score, and g″ · design · designᵀ to the Hessian.
Arrays have any batch dimensions first and the rows last.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Numbers
from .standard import Standard, WithDerivatives

# The log-likelihood, the score and the Hessian.
Sums = tuple[Array, Array, Array]

# The far end of an interval stops mattering long before exp(z) overflows.
_LARGEST_SEV_Z = 500


@dataclass(slots=True)
class PointTerm:
    """Rows that depend on one z: a density, a survival probability or a distribution function."""

    logarithm: WithDerivatives
    design: Array
    weight: Array

    def part(self, rows: slice) -> "PointTerm":
        return PointTerm(self.logarithm, self.design[..., rows], self.weight[..., rows])

    def values(self, a: Array, b: Array) -> Array:
        return self.logarithm(b * self.design[..., 1, :] - a)[0]

    def sums(self, a: Array, b: Array) -> Sums:
        design, weight = self.design, self.weight
        value, slope, curvature = self.logarithm(b * design[..., 1, :] - a)
        score = np.vecdot(design, (weight * slope)[..., None, :])
        return np.vecdot(weight, value), score, _outer(design, weight * curvature)


@dataclass(slots=True)
class IntervalTerm:
    """Rows with two finite ends: ln(Ψ(upper) − Ψ(lower)). The design's first axis is the end."""

    standard: Standard
    design: Array
    weight: Array

    def part(self, rows: slice) -> "IntervalTerm":
        return IntervalTerm(self.standard, self.design[..., rows], self.weight[..., rows])

    def values(self, a: Array, b: Array) -> Array:
        (lower, _, _), (upper, _, _) = self._ends(a, b)
        return _log_difference(lower, upper)

    def sums(self, a: Array, b: Array) -> Sums:
        (lower, *at_lower), (upper, *at_upper) = self._ends(a, b)
        # Each end's probability as a multiple of their difference; the two shares add to 1.
        shares = -1 / np.expm1(upper - lower), -1 / np.expm1(lower - upper)
        score: Numbers = 0
        hessian: Numbers = 0
        gradients = []
        for design, share, (slope, curvature) in zip(
            self.design, shares, (at_lower, at_upper), strict=True
        ):
            gradients.append(design * slope[..., None, :])
            score += np.vecdot(gradients[-1], (self.weight * share)[..., None, :])
            hessian += _outer(design, self.weight * share * curvature)
        hessian += _outer(gradients[0] - gradients[1], self.weight * shares[0] * shares[1])
        value = np.vecdot(self.weight, _log_difference(lower, upper))
        return value, score, hessian

    def _ends(self, a: Array, b: Array) -> list[Array]:
        """ln R at both ends in the upper tail, ln F in the lower: there the digits are kept."""
        lower, upper = (b * design[..., 1, :] - a for design in self.design)
        upper = np.minimum(upper, np.maximum(lower + 50, _LARGEST_SEV_Z))
        return [
            np.where(lower > 0, self.standard.log_survival(z), self.standard.log_cdf(z))
            for z in (lower, upper)
        ]


Term = PointTerm | IntervalTerm


def _outer(vectors: Array, weight: Array) -> Array:
    """Σ weight · vector · vectorᵀ over the rows."""
    return (vectors * weight[..., None, :]) @ vectors.mT


def _log_difference(first: Array, second: Array) -> Array:
    """ln |exp(first) − exp(second)|."""
    return np.maximum(first, second) + np.log(-np.expm1(-abs(first - second)))

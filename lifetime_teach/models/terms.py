"""Sums over rows of ln ψ(z) and of log probabilities, with their score and Hessian.

z is linear in some coefficients: z = coefficients · design. By the chain rule, a row with the
logarithm g(z) adds g′ · design to the score, and g″ · design · designᵀ to the Hessian.
Arrays have any batch dimensions first and the rows last.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Numbers
from .standard import Standard, WithDerivatives

# The log-likelihood, the score and the Hessian.
Sums = tuple[Array, Array, Array]

# The far end of an interval stops mattering long before exp(z) overflows.
_LARGEST_SEV_Z = 500
# An interval's far end adds no probability beyond this many σ from its near end.
_WIDEST_IN_Z = 50


class PointTerm(NamedTuple):
    """Rows that depend on one z: a density, a survival probability or a distribution function."""

    logarithm: WithDerivatives
    designs: list[Array]
    weight: Array

    def values(self, coefficients: Array) -> Array:
        return self.logarithm(_z(coefficients, self.designs[0]))[0]

    def sums(self, coefficients: Array) -> Sums:
        (design,), weight = self.designs, self.weight
        value, slope, curvature = self.logarithm(_z(coefficients, design))
        score = np.vecdot(design, (weight * slope)[..., None, :])
        return np.vecdot(weight, value), score, _outer(design, weight * curvature)


class IntervalTerm(NamedTuple):
    """Rows with two finite ends, and a design for each: ln(Ψ(upper) − Ψ(lower))."""

    standard: Standard
    designs: list[Array]
    weight: Array

    def values(self, coefficients: Array) -> Array:
        (lower, _, _), (upper, _, _) = self._ends(coefficients)
        return _log_difference(lower, upper)

    def sums(self, coefficients: Array) -> Sums:
        (lower, *at_lower), (upper, *at_upper) = self._ends(coefficients)
        # Each end's probability as a multiple of their difference; the two shares add to 1.
        shares = -1 / np.expm1(upper - lower), -1 / np.expm1(lower - upper)
        score: Numbers = 0
        hessian: Numbers = 0
        gradients = []
        for design, share, (slope, curvature) in zip(
            self.designs, shares, (at_lower, at_upper), strict=True
        ):
            gradients.append(design * slope[..., None, :])
            score += np.vecdot(gradients[-1], (self.weight * share)[..., None, :])
            hessian += _outer(design, self.weight * share * curvature)
        hessian += _outer(gradients[0] - gradients[1], self.weight * shares[0] * shares[1])
        return np.vecdot(self.weight, _log_difference(lower, upper)), score, hessian

    def _ends(self, coefficients: Array) -> list[Array]:
        """ln R at both ends in the upper tail, ln F in the lower: there the digits are kept."""
        lower, upper = (_z(coefficients, design) for design in self.designs)
        upper = np.minimum(upper, np.maximum(lower + _WIDEST_IN_Z, _LARGEST_SEV_Z))
        return [
            np.where(lower > 0, self.standard.log_survival(z), self.standard.log_cdf(z))
            for z in (lower, upper)
        ]


Term = PointTerm | IntervalTerm


def _z(coefficients: Array, design: Array) -> Array:
    design = design[..., : coefficients.shape[-1], :]  # any further lines are only for derivatives
    if design.ndim == 2:
        return coefficients @ design
    return (coefficients[..., None, :] @ design)[..., 0, :]


def _outer(vectors: Array, weight: Array) -> Array:
    """Σ weight · vector · vectorᵀ over the rows."""
    return (vectors * weight[..., None, :]) @ vectors.mT


def _log_difference(first: Array, second: Array) -> Array:
    """ln |exp(first) − exp(second)|."""
    return np.maximum(first, second) + np.log(-np.expm1(-abs(first - second)))

"""A rough fit by least squares, which gives y its origin and unit, and Newton's method a start."""

import numpy as np

from ..arrays import Array, Numbers
from .standard import SEV, Standard

# This weight lets the censored rows set the scale if the failures are tied or absent.
_CENSORED_WEIGHT = 1e-6
# Failures that differ by less than this fraction of their size are tied.
_ROUNDING = 1e-14
# The start keeps every z below this, so that no exp(z) is large.
_LARGEST_Z = 10


class RoughFit:
    """The least-squares coefficients `beta` of the failures' y, and the `spread` round them."""

    def __init__(self, lower: Array, upper: Array, weight: Array, X: Array | None = None) -> None:
        failed = upper < np.inf
        y = np.where(failed, upper, lower)
        unknown = ~np.isfinite(y)
        self._seen = weight * ~unknown if np.count_nonzero(unknown) else weight
        y[unknown] = 0
        weight = (failed + _CENSORED_WEIGHT) * self._seen
        self._failures = np.maximum(weight.sum(-1), _CENSORED_WEIGHT)
        if X is None:
            self.beta = (np.vecdot(weight, y) / self._failures)[..., None]
            y -= self.beta
        else:
            # One column at a time, so that no copy of X is made.
            gram = np.array([X @ (weight * column) for column in X])
            self.beta = np.linalg.lstsq(gram, X @ (weight * y))[0]
            y -= self.beta @ X
        y[unknown] = 0
        self._residual, self._highest = y, y.max(-1)
        weight *= y
        spread = np.sqrt(np.vecdot(weight, y) / self._failures)
        self.spread = np.where(spread > _ROUNDING * abs(self.beta[..., 0]), spread, 1.0)[()]

    def sigma(self, standard: Standard) -> Numbers:
        """The spread; for a Weibull, after one Newton step on its likelihood equation for σ."""
        least = self._highest / _LARGEST_Z
        sigma = np.maximum(self.spread, least)
        if standard is not SEV:
            return sigma
        # The equation says that z, weighted by exp(z), has the mean 1.
        z = self._residual / sigma[..., None]
        weight = self._seen * np.exp(z)
        total = weight.sum(-1)
        weight *= z
        mean = weight.sum(-1) / total
        variance = np.vecdot(weight, z) / total - mean * mean
        return np.maximum(sigma * np.fmax((mean + variance) / (1 + variance), 0.5), least)

    def shift(self, standard: Standard, sigma: Numbers) -> Numbers:
        """How many σ the location lies above `beta`. For a right-censored Weibull it is exact."""
        if standard is not SEV:
            return np.log(self._seen.sum(-1) / self._failures) + np.zeros_like(sigma)
        z = (self._residual - self._highest[..., None]) / np.asarray(sigma)[..., None]
        exposure = np.vecdot(self._seen, np.exp(z, out=z))
        return self._highest / sigma + np.log(exposure / self._failures)

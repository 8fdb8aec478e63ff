"""The outline of a likelihood region that may be curved or endless, as under truncation."""

import numpy as np
from scipy import special

from ..arrays import Array, quiet
from .fitted import Fit
from .search import highest

_SLICES = 121
# An endless region is cut off at this many times σ̂, and at μ̂ ± σ sinh(_FAR).
_WIDEST = 100.0
_FAR = 9.0


@quiet
def outline_by_slices(fit: Fit, drop: float) -> tuple[Array, Array]:
    """μ and σ round the region where ℓ is within `drop` of its top: each σ gives a range of μ."""
    sigma = np.full(1, fit.model.sigma)
    if "sigma" in fit.parameters:
        ends = fit.parameter("sigma").interval("likelihood", special.chdtr(1, 2 * drop))
        low, high = np.log(np.clip(ends, sigma / _WIDEST, sigma * _WIDEST))
        # Closer together near the ends, where the outline turns.
        sigma = np.exp(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, _SLICES)) ** 2)

    def mu(u: Array) -> Array:
        return fit.model.mu + sigma * np.sinh(u)

    def loglik(u: Array) -> Array:
        return np.array([fit.likelihood.loglik(row, sigma) for row in mu(u)])

    ridge, _ = highest(loglik, np.linspace(-_FAR, _FAR, 25)[:, None] + 0 * sigma)
    inside, outside = np.stack([ridge, ridge]), np.array([[-_FAR], [_FAR]]) + 0 * ridge
    for _ in range(26):
        middle = (inside + outside) / 2
        within = loglik(middle) >= fit.loglik - drop
        inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
    left, right = mu(inside)
    return np.append(left, right[::-1]), np.append(sigma, sigma[::-1])

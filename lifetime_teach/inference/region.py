"""The joint likelihood region for (μ, σ), which under truncation may be curved or endless."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Array, quiet
from .estimate import Estimate
from .numerics.roots import first_root

_SLICES = 81
# An endless region is cut off at this many times σ̂, and this many σ from its ridge.
_WIDEST = 100.0
_FARTHEST = 4000.0
# The outline is found when √(drop) is this near to its target.
_TOLERANCE = 1e-6
# A slice of no width still needs a first step above 0.
_SHORTEST_STEP = 1e-9


class Outline(NamedTuple):
    mu: Array
    sigma: Array
    # True where the region goes on, and the outline only marks where it was cut off.
    cut: Array


@quiet
def outline(scale: Estimate, drop: float) -> Outline:
    """The boundary of the region where ℓ is within `drop` of its maximum, as a closed curve.

    `scale` is the estimate of σ. Each σ in its interval gives a range of μ.
    """
    likelihood = scale._profile.maximum.likelihood
    ends = scale.interval("likelihood", special.chdtr(1, 2 * drop))
    shown = np.clip(ends, scale.value / _WIDEST, scale.value * _WIDEST)
    # The slices are closer together near the ends, where the outline turns.
    shares = np.sin(np.linspace(0, np.pi / 2, _SLICES)) ** 2
    sigma = shown[0] * (shown[1] / shown[0]) ** shares
    cut = np.zeros(_SLICES, dtype=bool)
    cut[[0, -1]] = shown != ends
    _, profile, ridge, _ = scale.profile_table(sigma).to_numpy().T
    steps = np.multiply.outer([-1, 1], sigma)
    room = np.sqrt(np.maximum(profile - (scale.max_loglik - drop), 0))

    def excess(distance: Array) -> Array:
        mu = ridge + distance * steps
        loglik = likelihood.loglik(likelihood.vector(mu[..., None], sigma))
        return np.sqrt(np.maximum(profile - loglik, 0)) - room

    guess = np.maximum(room * np.sqrt(2 / likelihood.rows.weight.sum()), _SHORTEST_STEP)
    distance = first_root(excess, -room, np.stack([guess, guess]), _FARTHEST, _TOLERANCE)
    mu = ridge + np.minimum(distance, _FARTHEST) * steps
    return Outline(_closed(*mu), _closed(sigma, sigma), _closed(*(cut | np.isinf(distance))))


def _closed(left: Array, right: Array) -> Array:
    """Up the left side, down the right one, and back to the start."""
    return np.concatenate([left, right[::-1], left[:1]])

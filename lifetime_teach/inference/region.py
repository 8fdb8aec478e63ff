"""The joint likelihood region for (μ, σ), which under truncation may be curved or endless."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Array, quiet
from .estimate import Estimate
from .numerics.roots import first_root

_SLICES = 81
# An endless region is cut off at this many times σ̂, and this many σ from its ridge.
_WIDEST, _FARTHEST = 100.0, 4000.0


class Outline(NamedTuple):
    mu: Array
    sigma: Array
    # True where the region goes on, and the outline only marks where it was cut off.
    cut: Array


@quiet
def outline(scale: Estimate, drop: float) -> Outline:
    """A walk round the region where ℓ is within `drop` of its top: each σ gives a range of μ."""
    likelihood = scale._profile.maximum.likelihood
    ends = scale.interval("likelihood", special.chdtr(1, 2 * drop))
    shown = np.clip(ends, scale.value / _WIDEST, scale.value * _WIDEST)
    # Closer together near the ends, where the outline turns.
    sigma = shown[0] * (shown[1] / shown[0]) ** np.sin(np.linspace(0, np.pi / 2, _SLICES)) ** 2
    cut = np.zeros(_SLICES, dtype=bool)
    cut[[0, -1]] = shown != ends
    _, top, ridge, _ = scale.profile_table(sigma).to_numpy().T
    steps = np.multiply.outer([-1, 1], sigma)
    room = np.sqrt(np.maximum(top - (scale.max_loglik - drop), 0))

    def excess(distance: Array) -> Array:
        loglik = likelihood.loglik(likelihood.vector((ridge + distance * steps)[..., None], sigma))
        return np.sqrt(np.maximum(top - loglik, 0)) - room

    guess = np.broadcast_to(room * np.sqrt(2 / likelihood.rows.weight.sum()), steps.shape)
    distance = first_root(excess, -room, np.maximum(guess, 1e-9), _FARTHEST, tolerance=1e-6)
    sides = ridge + np.minimum(distance, _FARTHEST) * steps, np.stack([sigma, sigma])
    return Outline(*(np.r_[x[0], x[1, ::-1], x[0, 0]] for x in (*sides, cut | np.isinf(distance))))

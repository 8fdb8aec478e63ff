"""Maximise without derivatives, for a likelihood with a corner or an edge: Nelder and Mead."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array
from .newton import Bounds

# The method stops when the simplex is this small, and its values of ℓ agree this well.
_SMALLEST = 1e-9
_AGREEMENT = 1e-10
_CALLS_PER_PARAMETER = 250
# A simplex can collapse against an edge, so it is started again for as long as that gains this.
_GAIN = 1e-8
_MOST_STARTS = 4
_FIRST_SIZE = 0.3


def maximise_by_simplex(
    loglik: Callable[[Array], Array], start: Array, free: Array, bounds: Bounds | None = None
) -> tuple[Array, float]:
    """The best vector near `start`, and its ℓ. A change of 1 should be a large one."""
    from scipy import optimize  # slow to import, and seldom needed

    def with_free(values: Array) -> Array:
        moved = start.copy()
        moved[free] = values
        return moved if bounds is None else moved.clip(*bounds)

    def cost(values: Array) -> float:
        vector = with_free(values)
        # Beyond a bound ℓ is that on the bound, less the distance. The simplex keeps its shape.
        return float(abs(values - vector[free]).sum() - loglik(vector))

    best, least = start[free], cost(start[free])
    for count in range(_MOST_STARTS if np.isfinite(least) else 0):
        corners = np.vstack([0 * best, (-1) ** count * _FIRST_SIZE * np.eye(len(free))])
        options = {
            "initial_simplex": best + corners,
            "xatol": _SMALLEST,
            "fatol": _AGREEMENT * (1 + abs(least)),
            "maxfev": _CALLS_PER_PARAMETER * len(free),
        }
        found = optimize.minimize(cost, best, method="Nelder-Mead", options=options)
        gain = least - found.fun
        best, least = found.x, found.fun
        if gain < _GAIN or (len(free) == 1 and found.success):
            break
    return with_free(best), float(loglik(with_free(best)))

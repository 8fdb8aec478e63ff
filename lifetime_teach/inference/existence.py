"""Whether a likelihood has a maximum."""

import numpy as np

from ..arrays import Array
from ..errors import NoMaximumError
from ..models.surface import Surface
from . import explanations
from .explanations import Explanation
from .newton import Peak


def faults(surface: Surface) -> dict[Explanation, Array]:
    """The ways in which the pattern of the data alone rules out a maximum, for each sample.

    Without truncation this list is complete. With it, the climb itself finds the other cases.
    """
    lower, upper = surface.informative_ends()
    last_alive, first_dead = lower.max(-1), upper.min(-1)
    found: dict[Explanation, Array] = {
        explanations.no_failures: first_dead == np.inf,
        explanations.no_survivors: last_alive == -np.inf,
    }
    if surface.family.fixed_sigma is not None:
        return found
    found[explanations.one_time] = last_alive <= first_dead
    any_exact = surface.exact.any(-1)
    if surface.rows.window is not None:
        found[explanations.one_time] &= (last_alive < first_dead) | any_exact
    elif not any_exact.all():
        found[explanations.no_ageing] = _shows_no_ageing(lower, upper, surface.rows.weight)
    return found


def faultless(surface: Surface) -> Array:
    return ~np.any(np.broadcast_arrays(*faults(surface).values()), axis=0)


def check_pattern(surface: Surface, on_any_axis: bool = False) -> None:
    for explain, present in faults(surface).items():
        # Ageing compares averages, which another threshold can turn round.
        if present and not (on_any_axis and explain is explanations.no_ageing):
            raise NoMaximumError(explain(surface))


def check_settled(surface: Surface, peak: Peak) -> None:
    if not peak.settled:
        raise NoMaximumError(explanations.explain_climb(surface, peak.point))


def _shows_no_ageing(lower: Array, upper: Array, weight: Array) -> Array:
    """With one look at each unit, σ is finite only if the failed were seen later on average."""

    def mean(y: Array) -> Array:
        counted = weight * np.isfinite(y)
        return np.vecdot(counted, np.where(counted > 0, y, 0.0)) / counted.sum(-1)

    one_look_each = (np.isinf(lower) | np.isinf(upper)).all(-1)
    return one_look_each & (mean(upper) <= mean(lower) + 1e-13 * abs(mean(lower)))

"""Whether a likelihood has a maximum."""

import numpy as np

from ..arrays import Array
from ..errors import NoMaximumError
from ..models.loglikelihood import LogLikelihood
from . import explanations
from .explanations import Explanation
from .maximum import Maximum
from .numerics.search import find_maximum

# Two means that differ by less than this fraction are equal but for rounding.
_ROUNDING = 1e-13


def faults(likelihood: LogLikelihood) -> dict[Explanation, Array]:
    """The ways in which the pattern of the data alone rules out a maximum, for each sample.

    Without truncation this list is complete. With it, Newton's method finds the other cases.
    """
    if likelihood.mu_is_held:  # then even a sample without failures can have a best σ
        return {}
    lower, upper = explanations.informative_ends(likelihood)
    last_alive, first_dead = lower.max(-1), upper.min(-1)
    found: dict[Explanation, Array] = {
        explanations.no_failures: first_dead == np.inf,
        explanations.no_survivors: last_alive == -np.inf,
    }
    if likelihood.sigma_is_held:
        return found
    found[explanations.one_time] = last_alive <= first_dead
    any_exact = likelihood.exact.any(-1)
    if likelihood.rows.window is not None:
        found[explanations.one_time] &= (last_alive < first_dead) | any_exact
    elif not any_exact.all():
        found[explanations.no_ageing] = _shows_no_ageing(lower, upper, likelihood.rows.weight)
    return found


def faultless(likelihood: LogLikelihood) -> Array:
    return ~np.any(np.broadcast_arrays(*faults(likelihood).values()), axis=0)


def check_pattern(likelihood: LogLikelihood, on_any_axis: bool = False) -> None:
    for explain, present in faults(likelihood).items():
        # Ageing compares averages, which another threshold can reverse.
        if present and not (on_any_axis and explain is explanations.no_ageing):
            raise NoMaximumError(explain(likelihood))


def fit_or_explain(likelihood: LogLikelihood, on_any_axis: bool = False) -> Maximum[LogLikelihood]:
    """The maximum, or a `NoMaximumError` that says why there is none."""
    check_pattern(likelihood, on_any_axis)
    optimum = find_maximum(likelihood)
    if not optimum.converged:
        raise NoMaximumError(explanations.explain_divergence(likelihood, optimum.vector))
    return Maximum(likelihood, optimum.vector, optimum.loglik)


def _shows_no_ageing(lower: Array, upper: Array, weight: Array) -> Array:
    """With one look at each unit, σ is finite only if the failed were seen later on average."""

    def mean(y: Array) -> Array:
        counted = weight * np.isfinite(y)
        return np.vecdot(counted, np.where(counted > 0, y, 0.0)) / counted.sum(-1)

    one_look_each = (np.isinf(lower) | np.isinf(upper)).all(-1)
    return one_look_each & (mean(upper) <= mean(lower) + _ROUNDING * abs(mean(lower)))

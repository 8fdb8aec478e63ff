"""A model given that T lies in a window: conditional survival, and a truncated sample's curve."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, Numbers, quiet
from ..models.distribution import Distribution

Window = tuple[Numbers, Numbers]
WHOLE: Window = (-np.inf, np.inf)


@quiet
def failed_within(model: Distribution, t: Numbers, window: Window) -> Numbers:
    """F(t | window), through ln R or ln F so that a window far out in a tail keeps its digits."""
    standard, z = model.family.standard, [model.z(time) for time in (window[0], t, window[1])]
    low, at, high = (standard.log_survival(value)[0] for value in z)
    from_above = np.expm1(at - low) / np.expm1(high - low)
    low, at, high = (standard.log_cdf(value)[0] for value in z)
    from_below = (np.exp(at - high) - np.exp(low - high)) / -np.expm1(low - high)
    return np.where(high < -1, from_below, from_above).clip(0, 1)


def conditional_survival(t: Array, age: Array) -> Callable[[Distribution], Numbers]:
    """R(t)/R(age), as the z at which the standard distribution has that survival."""
    if np.any(t < age):
        raise ValueError(
            "t is a total age, so it cannot be less than given. For a further time d, "
            "write survival(given + d, given=given)."
        )

    def psi(model: Distribution) -> Numbers:
        standard = model.family.standard
        log_ratio = standard.log_survival(model.z(t))[0] - standard.log_survival(model.z(age))[0]
        near_one = standard.quantile(-np.expm1(log_ratio))
        return np.where(log_ratio > -1, near_one, standard.upper_quantile(np.exp(log_ratio)))

    return psi

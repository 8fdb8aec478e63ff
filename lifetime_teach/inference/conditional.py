"""A model given that T lies in a window: the life of a used unit, and a truncated sample."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Array, Numbers, quiet
from ..errors import check_numbers
from ..models.distribution import Distribution, on_axis
from .numerics import poles

Window = tuple[Numbers, Numbers]
WHOLE: Window = (-np.inf, np.inf)

# The nodes and weights of the exp-sinh rule for an integral from 0 to ∞. Its nodes reach from
# 10⁻¹¹ to 10⁸, so it also follows a tail that is only just light enough to have a mean.
_STEP = 1 / 32
_GRID = np.arange(-3.5, 3.2, _STEP)
_NODES = np.exp(np.pi / 2 * np.sinh(_GRID))
_LOG_WEIGHTS = np.log(_STEP * np.pi / 2 * np.cosh(_GRID) * _NODES)


@quiet
def failed_within(model: Distribution, t: Numbers, window: Window) -> Numbers:
    """F(t | window), through ln R or ln F so that a window far out in a tail keeps its digits."""
    standard = model.family.standard
    z = [model.z(time) for time in (window[0], t, window[1])]
    low, at, high = (standard.log_survival(value)[0] for value in z)
    from_above = np.expm1(at - low) / np.expm1(high - low)
    low, at, high = (standard.log_cdf(value)[0] for value in z)
    from_below = (np.exp(at - high) - np.exp(low - high)) / -np.expm1(low - high)
    return np.where(high < -1, from_below, from_above).clip(0, 1)


def check_age(given: ArrayLike, fitted: Distribution) -> Array:
    """The age as an array, if a unit can reach it under the fitted model."""
    age = check_numbers("given", given)
    if not np.isfinite(age).all():
        raise ValueError("given must be a finite age. Leave it out for a new unit.")
    if np.any(fitted.log_survival(age) == -np.inf):
        raise ValueError(
            f"Under the fitted model no unit reaches the age {age.max():g}. Give a smaller age."
        )
    return age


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
        return standard.inverse_log_survival(log_ratio)

    return psi


def log_further_time(age: Array, further_hazard: Numbers, model: Distribution) -> Numbers:
    """ln(t − age), for the time t by which the cumulative hazard has grown by `further_hazard`.

    The p quantile of a unit that has reached `age` has the further hazard −ln(1 − p).
    """
    standard, axis = model.family.standard, model.axis
    log_survival = standard.log_survival(model.z(age))[0] - further_hazard
    y = model.location + model.scale * standard.inverse_log_survival(log_survival)
    further = np.maximum(axis.t(y) - age, 0)
    # Where t is too large for a float, the age no longer matters and ln t is linear in y.
    far_out = axis.log_slope(y) - np.log(axis.bend)
    return np.where(np.isinf(further), far_out, np.log(further))


def log_mean_further_time(age: Array, model: Distribution) -> Numbers:
    """ln E(T − age | T > age). It is infinite if the upper tail is too heavy to have a mean.

    The further hazard H that a unit survives is standard exponential, so the mean is the integral
    of the further time, weighted by exp(−H).
    """
    along_first_axis = (-1, *[1] * np.ndim(model.z(age)))
    hazard = _NODES.reshape(along_first_axis)
    log_weights = _LOG_WEIGHTS.reshape(along_first_axis) - hazard
    log_mean = special.logsumexp(log_further_time(age, hazard, model) + log_weights, axis=0)
    heavy_tail = np.isinf(model.family.standard.log_moment(np.maximum(model.shape, 0)))
    return np.where(heavy_tail, np.inf, log_mean)


def mean_further_time_gap(age: Array, w: Numbers, model: Distribution) -> Numbers:
    """A function that is 0 where the log of the mean further time is w.

    It stays smooth at σ = 1, where the log-logistic's mean becomes infinite: it compares the
    reciprocals, and continues beyond σ = 1 with the mirror image of the model.
    """
    side, sigma = poles.mirrored(model.shape, pole=1)
    mirrored = on_axis(model.family, model.axis, model.location, sigma / model.axis.bend)
    unit = model.log_time_scale()
    reciprocal = side * np.exp(unit - log_mean_further_time(age, mirrored))
    return np.arcsinh(reciprocal) - np.arcsinh(np.exp(unit - w))

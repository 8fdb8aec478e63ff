"""Make a quantity of a function that a user wrote, about which nothing is known."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import check_choice
from ..models.differences import OUT_OF_RANGE, differences, one_by_one
from ..models.standard import LOGISTIC
from .estimate import Estimate
from .maximum import Maximum, Quantity
from .numerics import links
from .profile import Profile

# The function is tried on models this many standard errors away, to learn its range.
_PROBES = np.array([0.1, 1, 3, 10, 30])
# A function can jump, as a ratio of probabilities does once they underflow. A steep slope there
# must not pass for having reached a value, so it has to come this near, in its own units.
_MISS = 1e-4
# Nearer to 1 than this, a probability has too few digits left to be followed.
_NEARLY_ONE = 1 - 1e-6


def any_function(maximum: Maximum, function: Callable[[Array], Any], name: str) -> Quantity:
    """`function` of the vector, on a scale that suits the range in which it is seen to lie."""
    value = function(maximum.vector)
    if np.shape(value) != () or np.asarray(value).dtype.kind not in "fiu" or np.isnan(value):
        raise ValueError(f"The function must return one number, but it gave {value!r}.")
    free, size = maximum.likelihood.free, len(maximum.vector)
    variances, directions = np.linalg.eigh(maximum.covariance)
    moves = np.zeros((4 * len(free), size))
    axes = (directions * np.sqrt(abs(variances))).T
    moves[:, free] = np.vstack([axes, -axes, np.eye(len(free)), -np.eye(len(free))])
    probes = maximum.vector + np.multiply.outer(_PROBES, moves)
    batched: Callable[[Array], Array] = partial(one_by_one, function)
    seen = batched(probes)
    # Most functions take a whole batch of models at once, which is a hundred times quicker.
    with suppress(Exception):
        if np.shape(together := function(probes)) == seen.shape:
            batched = function if np.allclose(together, seen, 1e-12, 0, True) else batched
    seen, link = seen[~np.isnan(seen)], links.IDENTITY
    if value > 0 and (seen >= 0).all():
        link = links.survival(LOGISTIC) if value < 1 and (seen <= 1).all() else links.LOG

    def measure(vector: Array) -> Array:
        try:
            return link.forward(batched(vector))
        except OUT_OF_RANGE:
            return link.forward(one_by_one(function, vector))

    unit = np.linalg.norm(differences(measure, maximum.vector, free)[1])
    span = 1e7 if link is links.IDENTITY else 30 / unit
    miss = float(_MISS * unit) or np.inf
    limits = (link.forward(_NEARLY_ONE) if link.is_probability else -np.inf, np.inf)
    link = link._replace(is_probability=False)
    return Quantity(name, link, measure, unit, span, limits, miss=miss)


def estimate_function(maximum: Maximum, function: Callable[[Array], Any], name: str) -> Estimate:
    """The estimate of any `function` of the parameter vector."""
    return Estimate(name, Profile(maximum, any_function(maximum, function, name)))


def of_parameters(
    function: Callable[..., Any], values: Callable[[Array], dict[str, Any]], vector: Array
) -> Callable[[Array], Any]:
    """`function` of the parameters that its arguments name, as a function of the vector."""
    names = list(values(vector))
    arguments = inspect.signature(function).parameters.values()
    needed = [
        one.name for one in arguments if one.default is one.empty and one.kind != one.VAR_KEYWORD
    ]
    used = [check_choice("parameter", one, names) for one in needed] or names
    return lambda vector: function(**{n: x for n, x in values(vector).items() if n in used})

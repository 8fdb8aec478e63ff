"""Links between a quantity and a scale w on which it has no bounds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from ...arrays import Numbers
from ...models.axes import Axis
from ...models.standard import Standard


class Link(NamedTuple):
    forward: Callable[[Numbers], Numbers]
    # Maps w = ∓∞ to the bounds of the quantity's range.
    back: Callable[[Numbers], Numbers]
    # |d quantity/dw|
    slope: Callable[[Numbers], Numbers]
    # −1 if the quantity falls as w rises.
    direction: int = 1
    is_probability: bool = False


IDENTITY = Link(np.positive, np.positive, np.ones_like)
LOG = Link(np.log, np.exp, np.exp)
LOGIT = Link(special.logit, special.expit, lambda w: special.expit(w) * special.expit(-w))
INVERSE_LOG = Link(lambda x: -np.log(x), lambda w: np.exp(-w), lambda w: np.exp(-w), -1)


def along(axis: Axis) -> Link:
    """A time, as its place y on the axis."""
    return Link(axis.y, axis.t, lambda y: np.exp(axis.log_slope(y)))


def survival(standard: Standard) -> Link:
    """R(t), as ψ = (ln t − μ)/σ."""
    return Link(standard.upper_quantile, standard.survival, standard.pdf, -1, True)


def log_where_positive(value: Numbers) -> Link:
    """The logarithm for those values that are positive, and no change for the others."""

    def either(if_positive: Callable, otherwise: Callable) -> Callable[[Numbers], Numbers]:
        return lambda x: np.where(value > 0, if_positive(x), otherwise(x))

    return Link(
        either(np.log, np.positive), either(np.exp, np.positive), either(np.exp, np.ones_like)
    )

"""First and second derivatives by central differences, where there is no formula for them."""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from ..arrays import Array

# It balances the formula's error, STEP², against rounding, 10⁻¹⁶/STEP².
STEP = 1e-4
# Beside the edge of a function's range, the step shrinks by these factors until it stays inside.
_NEAR_AN_EDGE = (1e-2, 1e-4)
# A second difference below this share of the value is only a rounding error.
_ROUNDING = 8 * np.finfo(float).eps


def differences(
    function: Callable[[Array], Array], vector: Array, free: Array
) -> tuple[Array, Array, Array]:
    """The value at `vector`, and the gradient and the Hessian in the parameters that are `free`."""
    moves, weights = _stencil(vector.shape[-1], tuple(free.tolist()))
    moves = moves.reshape(len(moves), *[1] * (vector.ndim - 1), -1)
    step = np.full((*vector.shape[:-1], 1), STEP)
    values = function(vector + STEP * moves)
    for factor in _NEAR_AN_EDGE:
        outside = np.isfinite(values[0]) & ~np.isfinite(values.sum(0))
        if not np.count_nonzero(outside):
            break
        step[outside] = factor * STEP
        values = function(vector + step * moves)
    value = values[0]
    count = len(free)
    sums = (values - value).transpose(*range(1, values.ndim), 0) @ weights
    second = sums[..., count:]
    second *= abs(second) > _ROUNDING * abs(value)[..., None]
    gradient = sums[..., :count] / step
    hessian = (second / step**2).reshape(*value.shape, count, count)
    return value, gradient, hessian


@cache
def _stencil(size: int, free: tuple[int, ...]) -> tuple[Array, Array]:
    """The moves 0, ±eᵢ and ±(eᵢ + eⱼ); and the weight of each in every derivative."""
    count = len(free)
    axes = np.eye(size)[list(free)]
    pairs = list(combinations(range(count), 2))
    moves = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)]).reshape(-1, size)
    first = np.eye(len(moves), count) / 2
    second = np.zeros((len(moves), count, count))
    second[range(count), range(count), range(count)] = 1
    for row, (i, j) in enumerate(pairs, count):
        second[[row, i, j], i, j] = second[[row, i, j], j, i] = 0.5, -0.5, -0.5
    flat = second.reshape(len(moves), count * count)
    weights = np.block([[np.zeros((1, count + count * count))], [first, flat], [-first, flat]])
    return np.vstack([np.zeros(size), moves, -moves]), weights

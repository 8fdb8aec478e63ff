"""Searches along one dimension, for a whole batch at once.

scipy's batched solvers cost more for each call than our likelihood does, and cannot tell a root
that is far away from one that does not exist.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, Numbers

_GROWTH = 3
_MOST_STEPS = 150
_ZOOM = np.linspace(-1, 1, 13)
_MOST_ZOOMS = 22


def first_root(
    function: Callable[[Array], Array],
    at_zero: Numbers,
    first: Array,
    reach: Numbers,
    tolerance: float,
    may_level_off: Numbers = False,
) -> Array:
    """The distance from 0 at which `function`, which is `at_zero` there, first rises to 0.

    It is ∞ if the function is still negative at `reach`, or, given `may_level_off`, if it flattens
    out well short of 0. The search starts at the distance `first` and uses secants.
    """
    below, above = np.zeros(first.shape), np.full(first.shape, np.inf)
    last, at_last, last_rise = below, at_zero, below
    here = np.minimum(first, reach)
    root = np.where(np.less(at_zero, 0) & (here > 0), np.nan, np.where(at_zero < 0, np.inf, 0.0))
    for step in range(_MOST_STEPS):
        searching = np.isnan(root)
        if not searching.any():
            break
        at_here = function(here)
        negative = at_here < 0
        below, above = np.where(negative, here, below), np.where(negative, above, here)
        rise = at_here - at_last
        secant = here - at_here * (here - last) / rise
        farthest = np.minimum(_GROWTH * here, reach)
        open_ended = above == np.inf
        # Secants can creep; after a fair start, every other step halves the bracket instead.
        trusted = (secant > below) & (secant < np.where(open_ended, farthest, above))
        trusted &= step < 8 or step % 2 == 0
        close = abs(at_here) < tolerance
        found = np.where(close, np.where(trusted, secant, here), np.nan)
        found = np.where(~close & (below > above * (1 - 1e-13)), above, found)
        if open_ended.any():
            flat = may_level_off & (abs(rise) <= last_rise) & (-at_here > 300 * abs(rise))
            found = np.where(open_ended & ~close & ((here >= reach) | flat), np.inf, found)
        root = np.where(searching, found, root)
        onward = np.where(trusted, secant, np.where(open_ended, farthest, (below + above) / 2))
        last, at_last, last_rise = here, at_here, abs(rise) * (onward > 2 * here)
        here = np.where(np.isnan(root), onward, here)
    return np.where(np.isnan(root), above, root)


def increasing_root(function: Callable[[Array], Array], start: Array) -> Array:
    """Where an increasing function, whose slope is about 1 or more, is 0."""
    at_start = function(start)
    direction = np.where(at_start < 0, 1.0, -1.0)
    distance = first_root(
        lambda distance: direction * function(start + direction * distance),
        -abs(at_start),
        np.minimum(abs(at_start), 1.0),
        reach=1e3,
        tolerance=1e-11,
    )
    return start + direction * distance


def highest(function: Callable[[Array], Array], grid: Array) -> tuple[Array, Array]:
    """Where `function` is highest, and its value there, by zooming in on the best grid point.

    The grid runs in order along the first dimension. The function may have corners.
    """
    where, height = grid[len(grid) // 2], np.full(grid.shape[1:], -np.inf)
    for _ in range(_MOST_ZOOMS):
        values = function(grid)
        around = np.clip(np.add.outer([-1, 0, 1], values.argmax(0)), 0, len(grid) - 1)
        (left, best, right), nearby = (np.take_along_axis(x, around, 0) for x in (grid, values))
        where, height = np.where(nearby[1] > height, best, where), np.maximum(nearby[1], height)
        if not (nearby[1] - nearby.min(0) > 1e-8 * np.maximum(1, 1e-3 * abs(height))).any():
            break
        best = np.where((best == left) | (best == right), (left + right) / 2, best)
        steps = _ZOOM.reshape((-1,) + (1,) * best.ndim)
        grid = best + steps * np.where(steps < 0, best - left, right - best)
    return where, height

"""The root of a function of one distance, for a whole batch at once.

scipy's batched solvers cost more for each call than our likelihood does, and cannot tell a root
that is far away from one that does not exist.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, Numbers

_GROWTH = 3
_MAX_ITERATIONS = 150
# A bracket this narrow, as a fraction of its distance from 0, has no digits left to gain.
_NARROWEST = 1e-13
# A function has levelled off if this many more of its last, shrinking, rises would not reach 0,
# and if it has already come this many of them. One that only starts slowly has not.
_LEVEL, _SLOWED = 300, 10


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
    out well short of 0. The search starts at the distance `first` and uses secants. Where a
    root has been found, the function is given NaN.
    """
    below, above = np.zeros(first.shape), np.full(first.shape, np.inf)
    last, at_last, last_rise = below, at_zero, below
    here = np.minimum(first, reach)
    root = np.where(np.less(at_zero, 0) & (here > 0), np.nan, np.where(at_zero < 0, np.inf, 0.0))
    for step in range(_MAX_ITERATIONS):
        searching = np.isnan(root)
        if not np.count_nonzero(searching):
            break
        at_here = function(np.where(searching, here, np.nan))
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
        found = np.where(~close & (below > above * (1 - _NARROWEST)), above, found)
        if np.count_nonzero(short := open_ended & ~close & searching):
            slowed = abs(rise) <= np.minimum(last_rise, abs(at_here - at_zero) / _SLOWED)
            flat = may_level_off & slowed & (-at_here > _LEVEL * abs(rise))
            found = np.where(short & ((here >= reach) | flat), np.inf, found)
        root = np.where(searching, found, root)
        onward = np.where(trusted, secant, np.where(open_ended, farthest, (below + above) / 2))
        last, at_last, last_rise = here, at_here, abs(rise) * (onward > 2 * here)
        here = np.where(np.isnan(root), onward, here)
    return np.where(np.isnan(root), above, root)

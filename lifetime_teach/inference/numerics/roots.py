"""The root of a function of one distance, for a whole batch at once.

scipy's batched solvers cost more for each call than our likelihood does, and cannot tell a root
that is far away from one that does not exist.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, Numbers

# Until the root is bracketed, the distance grows by at most this factor in an iteration.
_GROWTH = 3
_MAX_ITERATIONS = 150
# Secants can converge slowly. After this many, every other iteration is a bisection.
_PURE_SECANTS = 8
# A bracket this narrow, as a fraction of its distance from 0, has no digits left to gain.
_NARROWEST = 1e-13
# A function has levelled off if its rises shrink, and it is still this many of them short of 0.
_RISES_TO_GO = 300
# It must also have risen by this many of them already. Otherwise it may only start slowly.
_RISES_SO_FAR = 10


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
    # The root lies between `below` and `above`.
    below = np.zeros(first.shape)
    above = np.full(first.shape, np.inf)
    last, at_last, last_rise = below, at_zero, below
    here = np.minimum(first, reach)
    # The root is NaN for as long as it is searched for.
    if_negative = np.where(here > 0, np.nan, np.inf)
    root = np.where(np.less(at_zero, 0), if_negative, 0.0)
    for iteration in range(_MAX_ITERATIONS):
        searching = np.isnan(root)
        if not np.count_nonzero(searching):
            break
        at_here = function(np.where(searching, here, np.nan))
        negative = at_here < 0
        below = np.where(negative, here, below)
        above = np.where(negative, above, here)
        open_ended = above == np.inf

        # The next point is the secant's, if that lies in the bracket.
        rise = at_here - at_last
        secant = here - at_here * (here - last) / rise
        farthest = np.minimum(_GROWTH * here, reach)
        use_secant = (secant > below) & (secant < np.where(open_ended, farthest, above))
        use_secant &= iteration < _PURE_SECANTS or iteration % 2 == 0
        bisection = np.where(open_ended, farthest, (below + above) / 2)
        following = np.where(use_secant, secant, bisection)

        close = abs(at_here) < tolerance
        found = np.where(close, np.where(use_secant, secant, here), np.nan)
        narrow = below > above * (1 - _NARROWEST)
        found = np.where(narrow & ~close, above, found)
        still_negative = searching & open_ended & ~close
        if np.count_nonzero(still_negative):
            level = may_level_off & _has_levelled_off(at_zero, at_here, abs(rise), last_rise)
            found = np.where(still_negative & ((here >= reach) | level), np.inf, found)
        root = np.where(searching, found, root)

        last, at_last = here, at_here
        # The next rise can be compared with this one only if its step is at least as long.
        last_rise = np.where(following > 2 * here, abs(rise), 0.0)
        here = np.where(np.isnan(root), following, here)
    return np.where(np.isnan(root), above, root)


def _has_levelled_off(at_zero: Numbers, at_here: Array, rise: Array, last_rise: Array) -> Array:
    shrinking = rise <= last_rise
    has_risen = abs(at_here - at_zero) >= _RISES_SO_FAR * rise
    far_to_go = -at_here > _RISES_TO_GO * rise
    return shrinking & has_risen & far_to_go

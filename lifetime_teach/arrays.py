"""Small conventions for arrays that every layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
# A float or an array of them: most formulas here take one value or a whole batch.
Numbers: TypeAlias = Any


def plain(values: ArrayLike) -> Numbers:
    """A Python float for a single value, so that it prints as one; otherwise a read-only array."""
    array = np.array(values, dtype=float)
    return float(array) if array.ndim == 0 else read_only(array)


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


# Overflow and ln 0 are part of working in log space; the code that meets them handles the result.
quiet = np.errstate(all="ignore")

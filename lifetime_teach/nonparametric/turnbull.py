"""Turnbull's estimate: the distribution of highest likelihood, for any censoring and truncation."""

import numpy as np

from ..arrays import Array
from ..data.lifetimes import Lifetimes, check_lifetimes
from .cell_masses import largest_stretch, most_likely_masses
from .steps import StepEstimate, window_notes

# A probability is negligible if it is less than this share of one unit's probability.
_NEGLIGIBLE = 1e-6


def turnbull(data: Lifetimes) -> StepEstimate:
    """The nonparametric maximum likelihood estimate of R(t).

    It gives probability to a few intervals `(start, end]`, and cannot say where inside them it
    lies. For right-censored data it equals Kaplan–Meier.

    >>> data = Lifetimes(start=[1.7, 2.0, None, 1.0], end=[1.7, None, 0.5, 1.5])
    >>> turnbull(data).table.round(6)
       start  end  probability  survival
    0   -inf  0.5         0.25      0.75
    1    1.0  1.5         0.25      0.50
    2    1.7  1.7         0.25      0.25
    3    2.0  inf         0.25      0.00
    """
    rows = check_lifetimes(data)[data.count > 0]
    start, end, ranges = _cells(rows)
    masses, converged = most_likely_masses(ranges, rows.count, len(start))
    used = masses > 0
    columns = {
        "start": start[used],
        "end": end[used],
        "probability": masses[used],
        "survival": np.append(np.cumsum(masses[used][:0:-1])[::-1], 0.0).clip(max=1),
    }
    window = (float(rows.truncated_below.min()), float(rows.truncated_above.max()))
    notes = window_notes(window)
    if (start[used] < end[used]).any():
        notes.insert(0, "The data do not say where inside an interval its probability lies.")
    notes += _warnings(rows, ranges, masses, converged)
    return StepEstimate(data, "Turnbull", window, tuple(notes), columns)


def unbroken_turnbull(data: Lifetimes) -> StepEstimate:
    """The estimate from the units of the largest stretch in which the risk set never runs empty."""
    while data.is_truncated:
        data = data[data.count > 0]
        start, _, ranges = _cells(data)
        kept = largest_stretch(ranges, data.count, len(start))
        if kept.all():
            break
        data = data[kept]
    return turnbull(data)


def _cells(rows: Lifetimes) -> tuple[Array, Array, Array]:
    """The only intervals that can get probability, and which of them each row spans.

    A cell starts where a row's interval starts or a window ends, and ends at the next place where
    an interval ends or a window starts (Turnbull 1976; Frydman 1994). The four ranges are the
    first cell and one past the last, of the interval and then of the window.
    """
    below, above = rows.truncated_below, rows.truncated_above
    limits = np.stack([np.maximum(rows.start, below), np.minimum(rows.end, above), below, above])
    times, rank = np.unique(limits, return_inverse=True)
    # Cut 2k lies just before the k-th time and cut 2k + 1 just after it.
    cuts = 2 * rank.reshape(limits.shape) + 1
    cuts[0] -= rows.exact
    size = 2 * len(times)
    opens = np.bincount(cuts[[0, 3]].ravel(), minlength=size) > 0
    closes = np.bincount(cuts[[1, 2]].ravel(), minlength=size) > 0
    covered = np.cumsum(np.bincount(cuts[0], minlength=size) - np.bincount(cuts[1], minlength=size))
    marked = np.flatnonzero(opens | closes)
    left, right = marked[:-1], marked[1:]
    is_cell = opens[left] & closes[right] & (covered[left] > 0)
    left, right = left[is_cell], right[is_cell]
    return times[left // 2], times[right // 2], np.searchsorted(left, cuts)


def _warnings(rows: Lifetimes, ranges: Array, masses: Array, converged: bool) -> list[str]:
    notes = []
    total = np.append(0, np.cumsum(masses))
    impossible = total[ranges[1]] - total[ranges[0]] < _NEGLIGIBLE / rows.units
    if rows.is_truncated and impossible.any():
        notes.append(
            f"The risk set runs empty: {int(rows.count[impossible].sum())} of the units lie where "
            "the estimate has almost no probability, since the windows overlap too little to "
            "link them to the rest. Do not trust the estimate; leave out the units whose windows "
            "stand apart, or fit a family."
        )
    if not converged:
        notes.append(
            "The likelihood was still rising slowly when the search stopped, as it does when the "
            "windows overlap too little. The estimate is approximate."
        )
    return notes

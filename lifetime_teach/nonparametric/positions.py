"""Choose the nonparametric estimate that suits the data, and the points of a probability plot."""

import numpy as np
import pandas as pd

from ..arrays import Array
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import DataError, check_choice
from .product_limit import has_product_limit, kaplan_meier, risk_sets, unbroken_kaplan_meier
from .steps import StepEstimate
from .turnbull import turnbull, unbroken_turnbull

POSITIONS = ("median-rank", "kaplan-meier", "modified-kaplan-meier", "turnbull")
_MAX_POINTS = 200_000


def nonparametric(data: Lifetimes) -> StepEstimate:
    """Kaplan–Meier, forwards or backwards, where it applies; otherwise Turnbull.

    Truncation is never ignored: the estimate is then conditional on its `window`.

    >>> nonparametric(Lifetimes.right_censored([1, 2, 4], truncated_above=[3, 5, 5])).method
    'Reverse Kaplan–Meier'
    """
    return kaplan_meier(data) if has_product_limit(check_lifetimes(data)) else turnbull(data)


def benchmark(data: Lifetimes, level: float = 0.95) -> StepEstimate:
    """The estimate to set beside a model: `nonparametric`, but clear of any empty risk set."""
    if has_product_limit(data):
        return unbroken_kaplan_meier(data, level)
    return unbroken_turnbull(data)


def failures_used(estimate: StepEstimate) -> int:
    """How many failures lie in the estimate's window; `benchmark` may have left some out."""
    data, (low, high) = estimate.data, estimate.window
    return int(data.count[data.failed & (data.end > low) & (data.start <= high)].sum())


def plotting_positions(data: Lifetimes, method: str | None = None) -> pd.DataFrame:
    """The points of a probability plot: columns `time` and `probability`, an estimate of F.

    'median-rank' gives each failure (rank − 0.3)/(n + 0.4), with ranks adjusted for censoring.
    'kaplan-meier' is 1 − R̂ at each failure time, 'modified-kaplan-meier' the middle of that step,
    and 'turnbull' is 1 − R̂ at the finite right ends of Turnbull's intervals. The default is the
    first of median rank, modified Kaplan–Meier and Turnbull that suits the data. Under truncation
    F is conditional on the window in `.attrs["window"]`. Beyond 200,000 failures, the points of
    tied failures are thinned evenly.

    >>> plotting_positions(Lifetimes.right_censored([1, 2, 3, 4], [1, 0, 1, 1])).round(3)
       time  probability
    0   1.0        0.159
    1   3.0        0.462
    2   4.0        0.765
    """
    suitable = _suitable_positions(check_lifetimes(data))
    method = check_choice("method", suitable[0] if method is None else method, POSITIONS)
    if method not in suitable:
        reason = "truncation" if has_product_limit(data) else "this censoring or truncation"
        raise DataError(
            f"The method {method!r} cannot allow for {reason}. "
            f"Use {' or '.join(map(repr, suitable))}."
        )
    window, used = (-np.inf, np.inf), data.failures
    if method == "median-rank":
        times, probability = _median_ranks(data)
    else:
        estimate = unbroken_turnbull(data) if method == "turnbull" else unbroken_kaplan_meier(data)
        table, window, used = estimate.table, estimate.window, failures_used(estimate)
        times = table["end" if method == "turnbull" else "time"].to_numpy()
        probability = 1 - table["survival"].to_numpy()
        if method == "modified-kaplan-meier":
            probability = (probability + np.append(0, probability)[:-1]) / 2
    points = pd.DataFrame(
        {"time": times[times < np.inf], "probability": probability[times < np.inf]}
    )
    points.attrs = {"method": method, "window": window, "failures": used}
    return points


def adjusted_ranks(data: Lifetimes) -> tuple[Array, Array, Array, Array]:
    """The distinct failure times, the failures at each, the last one's rank, and its rise."""
    times, at_risk, failures = risk_sets(data.truncated_below, data.start, data.failed, data.count)
    # Each failure takes 1/(at risk + 1) of what is left of n + 1; among ties that is a constant.
    log_left = np.cumsum(np.log1p(-failures / (at_risk + 1)))
    ranks = -(data.units + 1) * np.expm1(log_left)
    return times, failures, ranks, np.diff(ranks, prepend=0) / failures


def median_rank(rank: Array, units: int) -> Array:
    """Benard's approximation to the median of the rank-th of `units` uniform values."""
    return (rank - 0.3) / (units + 0.4)


def _median_ranks(data: Lifetimes) -> tuple[Array, Array]:
    times, failures, ranks, rises = adjusted_ranks(data)
    points = failures
    if failures.sum() > _MAX_POINTS:
        points = np.minimum(failures, max(2, _MAX_POINTS // len(times)))
    tie = np.repeat(np.arange(len(times)), points.astype(int))
    from_last = np.cumsum(points)[tie] - 1 - np.arange(len(tie))
    stride = (failures - 1) / np.maximum(points - 1, 1)
    rank = ranks[tie] - np.round(from_last * stride[tie]) * rises[tie]
    return times[tie], median_rank(rank, data.units)


def _suitable_positions(data: Lifetimes) -> tuple[str, ...]:
    if not has_product_limit(data):
        return ("turnbull",)
    return ("modified-kaplan-meier", "kaplan-meier", "turnbull") if data.is_truncated else POSITIONS

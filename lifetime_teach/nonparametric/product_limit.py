"""Kaplan and Meier's estimate: forwards with delayed entry, backwards under right truncation."""

import numpy as np
from scipy.special import ndtri

from ..arrays import Array
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import DataError, check_numbers, check_probability
from .steps import StepEstimate, window_notes


def kaplan_meier(
    data: Lifetimes, *, after: float | None = None, before: float | None = None, level: float = 0.95
) -> StepEstimate:
    """R̂(t) = ∏ (1 − dⱼ/nⱼ), with Greenwood's standard errors and limits on the scale ln(−ln R).

    A left-truncated unit is at risk only after its entry. For right-truncated failures the same
    product, taken backwards in time, estimates F. `after` makes the estimate conditional on
    T > after; `before`, for right-truncated data, on T ≤ before.

    >>> data = Lifetimes.right_censored(time=[1, 2, 3, 4], failed=[1, 0, 1, 1])
    >>> kaplan_meier(data).survival([0.5, 1, 3]).tolist()
    [1.0, 0.75, 0.375]
    """
    if not has_product_limit(check_lifetimes(data)):
        raise DataError(
            "Kaplan–Meier needs exact and right-censored times, which may be left-truncated, or "
            "else exact times that are right-truncated. Use lt.turnbull(data) for these data."
        )
    z = ndtri((1 + float(check_probability("level", level))) / 2)
    backwards = runs_backwards(data)
    if (after if backwards else before) is not None:
        raise ValueError("Use before= with right-truncated data, and after= with all other data.")
    sign = -1 if backwards else 1
    entry, leave, failed, count = _spells(data, before if backwards else after)
    times, at_risk, failures = risk_sets(entry, leave, failed, count, closed=backwards)
    product, se, lower, upper = _greenwood(at_risk, failures, z)
    columns = {"time": sign * times, "at_risk": at_risk.astype(int), "failed": failures.astype(int)}
    if backwards:
        # The product estimates F just before a time, so R at a time comes from the step above it.
        product, se, lower, upper = (
            np.append(first, values[:-1])
            for first, values in ((1, product), (np.nan, se), (np.nan, lower), (np.nan, upper))
        )
        columns |= {"survival": 1 - product, "se": se, "lower": 1 - upper, "upper": 1 - lower}
        columns = {name: values[::-1] for name, values in columns.items()}
        window = (-np.inf, float(-entry.min()))
    else:
        columns |= {"survival": product, "se": se, "lower": lower, "upper": upper}
        window = (float(entry.min()), np.inf)
    notes = [
        f"Standard errors by Greenwood's formula, with pointwise {100 * level:g}% limits."
        if len(times)
        else "No unit failed, so the estimate stays at 1.",
        *window_notes(window),
        *_empty_risk_set_notes(entry, leave, failed, count, backwards),
    ]
    method = "Reverse Kaplan–Meier" if backwards else "Kaplan–Meier"
    return StepEstimate(data, method, window, tuple(notes), columns)


def has_product_limit(data: Lifetimes) -> bool:
    if runs_backwards(data):
        return bool(data.exact.all() and data.truncated_below.max() == -np.inf)
    return data.is_right_censored


def runs_backwards(data: Lifetimes) -> bool:
    return bool(data.truncated_above.min() < np.inf)


def unbroken_kaplan_meier(data: Lifetimes, level: float = 0.95) -> StepEstimate:
    """The estimate from the start of the stretch without an empty risk set that has most failures.

    Across an empty risk set the estimate means nothing, so this is the one to set beside a model.
    """
    if not data.is_truncated:
        return kaplan_meier(data, level=level)
    backwards = runs_backwards(data)
    starts, stops, failures = _stretches(*_spells(data, None), backwards)
    best = failures.argmax()
    if backwards:
        kept = data[-data.start <= stops[best]]
        return kaplan_meier(kept, before=-starts[best], level=level)
    return kaplan_meier(data[data.start <= stops[best]], after=starts[best], level=level)


def risk_sets(
    entry: Array, leave: Array, failed: Array, count: Array, closed: bool = False
) -> tuple[Array, Array, Array]:
    """The distinct failure times, the units at risk at each, and the failures.

    A unit is at risk in (entry, leave], or in [entry, leave] if `closed`.
    """
    times, position = np.unique(leave, return_inverse=True)
    failures = np.bincount(position, count * failed)
    leaving = np.bincount(position, count)
    first = np.searchsorted(times, entry, side="left" if closed else "right")
    entering = np.bincount(first, count, len(times) + 1)[:-1]
    at_risk = np.cumsum(entering - leaving) + leaving
    steps = failures > 0
    return times[steps], at_risk[steps], failures[steps]


def _spells(data: Lifetimes, limit: float | None) -> tuple[Array, Array, Array, Array]:
    """Entry, exit, δ and count of the rows that are ever at risk; time is negated if backwards."""
    backwards = runs_backwards(data)
    name, sign = ("before", -1) if backwards else ("after", 1)
    entry = -data.truncated_above if backwards else data.truncated_below
    leave = sign * data.start
    if limit is not None:
        entry = np.maximum(entry, sign * float(check_numbers(name, limit)))
    used = (data.count > 0) & (entry <= leave if backwards else entry < leave)
    if not used.any():
        raise DataError(
            "Every unit was censored as it entered, so none was ever at risk. Check the limits."
            if limit is None
            else f"No unit was seen {name} {limit:g}. Choose a time within the range of the data."
        )
    return entry[used], leave[used], data.failed[used], data.count[used]


def _greenwood(at_risk: Array, failures: Array, z: float) -> tuple[Array, Array, Array, Array]:
    """The product, its standard error and its limits; the last three are NaN once it is 0."""
    survivors = np.where(at_risk > failures, at_risk - failures, np.nan)
    log_product = -np.cumsum(np.log1p(failures / survivors))
    se_of_log = np.sqrt(np.cumsum(failures / at_risk / survivors))
    factor = np.exp(z * se_of_log / -log_product)
    product = np.cumprod(1 - failures / at_risk)
    return product, product * se_of_log, np.exp(log_product * factor), np.exp(log_product / factor)


def _stretches(
    entry: Array, leave: Array, failed: Array, count: Array, closed: bool
) -> tuple[Array, Array, Array]:
    """Start, stop and failures of each stretch of time in which the risk set never runs empty."""
    order = np.argsort(entry, kind="stable")
    entry, leave, failed, count = entry[order], leave[order], failed[order], count[order]
    reach = np.maximum.accumulate(leave)
    # A unit that enters as the last one leaves closes the gap, unless all at risk failed then.
    times, at_risk, failures = risk_sets(entry, leave, failed, count, closed)
    wiped_out = times[at_risk == failures]
    joins = np.isin(entry[1:], wiped_out) & (not closed)
    breaks = (entry[1:] > reach[:-1]) | (joins & (entry[1:] == reach[:-1]))
    first = np.flatnonzero(np.append(True, breaks))
    return entry[first], np.maximum.reduceat(leave, first), np.add.reduceat(count * failed, first)


def _empty_risk_set_notes(
    entry: Array, leave: Array, failed: Array, count: Array, backwards: bool
) -> list[str]:
    if entry.min() == entry.max():
        return []
    starts, stops, failures = _stretches(entry, leave, failed, count, backwards)
    if len(starts) == 1:
        return []
    sign, name, side = (-1, "before", "earlier") if backwards else (1, "after", "later")
    restart = sign * starts[1 + failures[1:].argmax()]
    return [
        f"The risk set runs empty at {sign * stops[0]:g}, although other units were seen {side}. "
        f"The data cannot link the two sides, so do not trust the estimate {name} that time. "
        f"lt.kaplan_meier(data, {name}={restart:.15g}) starts afresh beyond the gap."
    ]

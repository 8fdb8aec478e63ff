"""Whether a likelihood has a maximum, and what to tell a student when it has none."""

import numpy as np

from ..arrays import Array
from ..errors import NoMaximumError
from ..models.surface import Surface
from .newton import Peak

_ALL_AT_MOST = -np.log(0.05)  # P(no failure) = exp(−s/θ) = 0.05


def faults(surface: Surface) -> dict[str, Array]:
    """The ways in which the pattern of the data alone rules out a maximum, for each sample.

    Without truncation this list is complete. With it, the climb itself finds the other cases.
    """
    lower, upper = _informative_ends(surface)
    last_alive, first_dead = lower.max(-1), upper.min(-1)
    found = {"no failures": first_dead == np.inf, "no survivors": last_alive == -np.inf}
    if surface.family.fixed_sigma is not None:
        return found
    found["one time"] = last_alive <= first_dead
    any_exact = surface.exact.any(-1)
    if surface.rows.window is not None:
        found["one time"] &= (last_alive < first_dead) | any_exact
    elif not any_exact.all():
        found["no ageing"] = _inspections_show_no_ageing(lower, upper, surface.rows.weight)
    return found


def check_pattern(surface: Surface, on_any_axis: bool = False) -> None:
    for fault, present in faults(surface).items():
        # "No ageing" compares averages, which another threshold can turn round.
        if present and not (on_any_axis and fault == "no ageing"):
            raise NoMaximumError(_EXPLANATIONS[fault](surface))


def check_settled(surface: Surface, peak: Peak) -> None:
    if not peak.settled:
        raise NoMaximumError(_explain_climb(surface, peak))


def _informative_ends(surface: Surface) -> tuple[Array, Array]:
    """An end that lies on the truncation limit holds the distribution back no more than ±∞."""
    if surface.rows.window is None:
        return surface.lower, surface.upper
    below, above = map(surface.axis.for_rows().y, surface.rows.window)
    return (
        np.where(surface.lower <= below, -np.inf, surface.lower),
        np.where(surface.upper >= above, np.inf, surface.upper),
    )


def _inspections_show_no_ageing(lower: Array, upper: Array, weight: Array) -> Array:
    """With one look at each unit, σ is finite only if the failed were seen later on average."""

    def mean(y: Array) -> Array:
        counted = weight * np.isfinite(y)
        return np.vecdot(counted, np.where(counted > 0, y, 0.0)) / counted.sum(-1)

    one_look_each = (np.isinf(lower) | np.isinf(upper)).all(-1)
    return one_look_each & (mean(upper) <= mean(lower) + 1e-13 * abs(mean(lower)))


def _size(surface: Surface) -> str:
    return "θ" if surface.family.name in ("exponential", "weibull") else "μ"


def _no_failures(surface: Surface) -> str:
    rows = surface.rows
    if (rows.end < np.inf).any() or (surface.upper < np.inf).any():
        return (
            "The likelihood has no maximum: every lifetime may lie right at its upper truncation "
            f"limit, so the likelihood keeps rising as {_size(surface)} grows without end. The "
            "data cannot say how many units lie beyond the limit. Check the limits, or add units "
            "that were followed for longer."
        )
    message = (
        "The likelihood has no maximum: no unit failed, so it keeps rising towards 1 as "
        f"{_size(surface)} grows without end."
    )
    if surface.family.logged:
        entry = 0 if rows.window is None else np.exp(surface.axis.y(rows.window[0]))
        total = np.vecdot(rows.weight, np.exp(surface.lower) - entry)
        message += (
            f" A lower bound can still be given: the total time on test is {total:.6g}, so for an "
            f"exponential lifetime θ > {total:.6g}/{_ALL_AT_MOST:.3f} = "
            f"{total / _ALL_AT_MOST:.6g} with 95% confidence."
        )
    return message + " If some units did fail, check that they are marked with failed=1."


def _no_survivors(surface: Surface) -> str:
    return (
        "The likelihood has no maximum: every unit had failed by its first inspection, so it keeps "
        "rising as μ falls without end and the lifetimes get ever shorter. The data only say that "
        "lifetimes tend to be shorter than the inspection times. Inspect earlier."
    )


def _one_time(surface: Surface) -> str:
    lower, upper = _informative_ends(surface)
    first, last = surface.axis.t(lower.max()), surface.axis.t(upper.min())
    shrinks = "σ shrinks to 0" + " (the shape α grows without end)" * (_size(surface) == "θ")
    cure = " The data cannot tell how much lifetimes vary. Collect more failures" + (
        ", or fit 'exponential', which fixes σ = 1." if surface.family.logged else "."
    )
    if surface.exact.any():
        failures = np.vecdot(surface.rows.weight, surface.exact)
        which = "the only exact failure is" if failures == 1 else "all exact failures are tied"
        if np.unique(surface.upper[surface.exact]).size > 1:
            which = "apart from those on their truncation limit, the failures are all"
        return (
            f"The likelihood has no maximum: {which} at {first:g}, and no unit is known to have "
            f"lasted longer or failed sooner. It rises without end as {shrinks}, which puts every "
            f"lifetime at {first:g}.{cure}"
        )
    if np.unique(np.r_[lower, upper][np.isfinite(np.r_[lower, upper])]).size == 1:
        return (
            f"The likelihood has no single maximum: every unit was inspected at {first:g}, so it "
            f"is a flat ridge along which R({first:g}) stays the same. Only that fraction can be "
            f"estimated.{cure.replace('Collect more failures', 'Inspect at other times too')}"
        )
    cut = f"at {first:g}" if first == last else f"anywhere between {first:g} and {last:g}"
    return (
        f"The likelihood has no maximum: one cut {cut} separates the survivors from the failures, "
        f"so it keeps rising as {shrinks}, which puts every lifetime at the cut."
        f"{cure.replace('Collect more failures', 'Inspect more often near the cut')}"
    )


def _no_ageing(surface: Surface) -> str:
    return (
        "The likelihood has no maximum: the units found failed were, on average, inspected no "
        "later than the units found working. So it keeps rising as σ grows without end, towards a "
        "fraction failed that is the same at all times. Only that fraction can be estimated. Check "
        "that start and end are the right way round, or inspect at times further apart."
    )


_EXPLANATIONS = {
    "no failures": _no_failures,
    "no survivors": _no_survivors,
    "one time": _one_time,
    "no ageing": _no_ageing,
}


def _explain_climb(surface: Surface, peak: Peak) -> str:
    """Say which way the climb was going when it gave up."""
    a, b = peak.point
    free_sigma = surface.family.fixed_sigma is None
    ways = []
    if a > 8:
        ways.append(f"{_size(surface)} grows without end")
    elif a < -8:
        ways.append("θ shrinks to 0" if _size(surface) == "θ" else "μ falls without end")
    # The normal's σ grows only as the root of the distance that its μ has run.
    widest = 1 / 30 if surface.family.standard.name == "normal" else 1 / 300
    if free_sigma and not widest < b < 300:
        ways.append("σ grows without end" if b < 1 else "σ shrinks to 0")
    if not ways:
        return (
            "The likelihood has no single maximum: its top is a flat ridge, so the data cannot "
            "tell μ and σ apart. Add units observed at other times, or fit a family with fewer "
            "parameters."
        )
    message = f"The likelihood has no maximum: it keeps rising as {' and '.join(ways)}."
    if surface.rows.window is None:
        return f"{message} Collect more failures, or fit a family with fewer parameters."
    hidden = "beyond the upper" if a > 0 else "below the lower"
    return (
        f"{message} The truncated data look like one tail of a distribution that lies almost "
        f"wholly {hidden} truncation limit, and cannot say how much is hidden there. The "
        "distribution inside the window can still be estimated, with lt.nonparametric(data). For "
        "more, you need units with a wider window, or the number of units that went unseen."
    )

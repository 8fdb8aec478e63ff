"""What to tell a student whose likelihood has no maximum: which way it goes, and what to do."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..models.axes import LogAxis
from ..models.families import FAMILIES, Family
from ..models.loglikelihood import LogLikelihood
from ..models.standard import NORMAL, SEV
from ..models.three_parameter import ThresholdLikelihood

Explanation = Callable[[LogLikelihood], str]

_NONE = "The likelihood has no maximum:"
_NO_SINGLE = "The likelihood has no single maximum:"
# A parameter is diverging if it is this far from its start: μ in multiples of σ, and σ as a factor.
_FAR_SHIFT = 8
_FAR_SIGMA = 300
# The normal's σ grows only as the square root of the distance that its μ has moved.
_FAR_NORMAL_SIGMA = 30
# A profile rises if it gains more than this, which is more than a rounding error.
_RISE = 1e-7
# The rise towards the first failure is mentioned if it starts within this share of the scan.
_EARLY = 0.2


def informative_ends(likelihood: LogLikelihood) -> tuple[Array, Array]:
    """The y of each row's ends, but ∓∞ on a truncation limit, where an end says nothing."""
    if likelihood.rows.window is None:
        return likelihood.lower, likelihood.upper
    below, above = map(likelihood.axis.y, likelihood.rows.window)
    return (
        np.where(likelihood.lower <= below, -np.inf, likelihood.lower),
        np.where(likelihood.upper >= above, np.inf, likelihood.upper),
    )


def no_failures(likelihood: LogLikelihood) -> str:
    rows = likelihood.rows
    size = _size(likelihood.family)
    if (likelihood.upper < np.inf).any():
        return (
            f"{_NONE} every lifetime may lie right at its upper truncation limit, so it keeps "
            f"rising as {size} grows without end. The data cannot say how many units lie beyond "
            "the limit. Check the limits, or add units that were followed for longer."
        )
    message = f"{_NONE} no unit failed, so it keeps rising towards 1 as {size} grows without end."
    entry = 0 if rows.window is None else np.exp(likelihood.axis.y(rows.window[0]))
    total = np.vecdot(rows.weight, np.exp(likelihood.lower) - entry)
    if isinstance(likelihood.axis, LogAxis) and total > 0:
        limit = -np.log(0.05)  # P(no failure) = exp(−s/θ) = 0.05
        message += (
            f" A lower bound can still be given: the total time on test is {total:.6g}, so for an "
            f"exponential lifetime θ > {total:.6g}/{limit:.3f} = {total / limit:.6g} with 95% "
            "confidence. lt.demonstrate(data, alpha, level) gives it for any known shape."
        )
    return f"{message} If some units did fail, check that they are marked with failed=1."


def no_survivors(likelihood: LogLikelihood) -> str:
    return (
        f"{_NONE} every unit had failed by its first inspection, so it keeps rising as "
        f"{_falls(likelihood.family)}. The data only say that lifetimes tend to be shorter than "
        "the inspection times. Inspect earlier."
    )


def one_time(likelihood: LogLikelihood) -> str:
    lower, upper = informative_ends(likelihood)
    first = likelihood.axis.t(lower.max())
    last = likelihood.axis.t(upper.min())
    shrinks = "σ shrinks to 0"
    if likelihood.family.name == "weibull":
        shrinks += " (the shape α grows without end)"
    or_fix = ""
    if likelihood.family.logged:
        or_fix = ", or hold σ at a known value with fixed=; 'exponential' has σ = 1"
    if likelihood.exact.any():
        which = "all exact failures are tied"
        if np.vecdot(likelihood.rows.weight, likelihood.exact) == 1:
            which = "the only exact failure is"
        elif np.ptp(likelihood.upper[likelihood.exact]):
            which = "every failure is on its upper truncation limit, or"
        return (
            f"{_NONE} {which} at {first:g}, and no unit is known to have lasted longer or failed "
            f"sooner. It rises without end as {shrinks}, which puts every lifetime at {first:g}. "
            f"The data cannot tell how much lifetimes vary. Collect more failures{or_fix}."
        )
    ends = np.r_[lower, upper]
    if not np.ptp(ends[np.isfinite(ends)]):
        return (
            f"{_NO_SINGLE} every unit was inspected at {first:g}, so it is greatest along a flat "
            f"ridge, where R({first:g}) stays the same. Only that fraction can be estimated. "
            f"Inspect at other times too{or_fix}."
        )
    cut = f"at {first:g}" if first == last else f"anywhere between {first:g} and {last:g}"
    return (
        f"{_NONE} one cut {cut} separates the inspections: no unit is known to have failed before "
        f"it, or to have worked after it. So it keeps rising as {shrinks}, which puts every "
        "lifetime at the cut. The data show where lifetimes lie, but not how much they vary. "
        f"Inspect more often near the cut{or_fix}."
    )


def no_ageing(likelihood: LogLikelihood) -> str:
    return (
        f"{_NONE} the units found failed were, on average, inspected no later than the units found "
        "working. So it keeps rising as σ grows without end, towards a fraction failed that is the "
        "same at all times. Only that fraction can be estimated. Check that start and end are the "
        "right way round, or inspect at times further apart."
    )


def explain_divergence(likelihood: LogLikelihood, vector: Array) -> str:
    """Say which way Newton's method was going when it gave up at `vector`."""
    family = likelihood.family
    shift = vector[0]
    sigma = np.exp(vector[-1])
    ways = []
    if abs(shift) > _FAR_SHIFT:
        ways.append(f"{_size(family)} grows without end" if shift > 0 else _falls(family))
    far_sigma = _FAR_NORMAL_SIGMA if family.standard is NORMAL else _FAR_SIGMA
    if sigma > far_sigma or (likelihood.mu_is_held and sigma > 1):
        ways.append("σ grows without end")
    elif sigma < 1 / _FAR_SIGMA or likelihood.mu_is_held:
        ways.append("σ shrinks to 0")
    if not ways:
        return (
            f"{_NO_SINGLE} it is greatest along a flat ridge, where different values of the "
            "parameters fit equally well. Add units observed at other times, or fit a family with "
            "fewer parameters."
        )
    message = f"{_NONE} it keeps rising as {' and '.join(ways)}."
    if likelihood.rows.window is None:
        return f"{message} Collect more failures, or fit a family with fewer parameters."
    return (
        f"{message} The truncated data look like a small part of a distribution that lies almost "
        "wholly outside their window, and cannot say how much is hidden there. The distribution "
        "inside the window can still be estimated, with lt.nonparametric(data). For more, you need "
        "a wider window, or the number of units that went unseen."
    )


def explain_profile(likelihood: ThresholdLikelihood, heights: Array) -> str:
    """Say which way the profile over the threshold rises, given all its `heights`."""
    family = likelihood.family
    heights = heights[np.isfinite(heights)]
    rises_left, rises_right = heights[[0, -1]] > heights[[1, -2]] + _RISE
    exact = (likelihood.rows.start == likelihood.rows.end).any()
    # The exponential's profile rises all the way, but to a finite limit.
    rises_right |= exact and likelihood.sigma_is_held and likelihood.unit >= 1
    if not (rises_left or rises_right):
        return (
            f"{_NO_SINGLE} its profile in γ is flat at the maximum, so these data cannot tell "
            "three parameters apart. Fit a family with two, or inspect more often."
        )
    to_first = f"γ runs up to the first failure, {likelihood.first:g}"
    extra = ", threshold='estimate'" if family.logged else ""
    rounded = (
        " State how the times were rounded, and use the correct likelihood: "
        f"lt.fit(data.rounded(width), {family.name!r}{extra})."
    )
    if family.kind == "gets":
        ways = [f"a lower bound {to_first}"] if rises_right else []
        if rises_left:
            ways.append(f"an upper bound runs down to the last time, {likelihood.last:g}")
        return (
            f"The likelihood has no interior maximum: it keeps rising as {' and as '.join(ways)}."
            f"{rounded if exact else ''} A family with two parameters is the safe choice."
        )
    message = "The likelihood has no interior maximum in γ."
    if rises_left:
        message += (
            " Its profile keeps rising as γ falls towards −∞ and σ shrinks to 0: the data are "
            f"more skewed to the left than any threshold allows. {_beyond_thresholds(family)}"
        )
    # Every density likelihood rises at the very end. Say so only if it rises most of the way.
    if rises_right and heights.argmin() < _EARLY * len(heights):
        message += f" Its profile keeps rising as {to_first}.{rounded if exact else ''}"
        if exact and family.standard is SEV:
            message += (
                " Or ask for the boundary solution, α = 1 and γ = the first failure, with "
                "threshold='boundary'."
            )
    return f"{message} A fit with a known threshold, or none, is also possible."


def _beyond_thresholds(family: Family) -> str:
    kin = {f.kind: f.name for f in FAMILIES.values() if f.standard is family.standard}
    if "plain" not in kin:
        return "Fit a GETS family such as 'normal-gets'."
    if "gets" not in kin:
        return f"Fit the limit, {kin['plain']!r}, or a GETS family such as 'normal-gets'."
    return (
        f"Fit the GETS family {kin['gets']!r}, which continues through σ = 0, or the limit, "
        f"{kin['plain']!r}."
    )


def _size(family: Family) -> str:
    return "θ" if family.has_theta else "μ"


def _falls(family: Family) -> str:
    return "θ shrinks to 0" if _size(family) == "θ" else "μ falls without end"

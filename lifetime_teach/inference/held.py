"""Parameters that are known: the argument `fixed`, and a test that rests on a known shape."""

from collections.abc import Mapping
from numbers import Real

import numpy as np
from scipy import special

from ..arrays import quiet
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..data.rows import Rows
from ..data.validation import refuse
from ..errors import DataError, check_level, check_positive
from ..models.distribution import Distribution, on_axis
from ..models.families import FAMILIES, Family
from ..models.mu_and_sigma import check_support
from .quantities import check_parameter


def check_held(
    family: Family, fixed: Mapping[str, float] | None
) -> tuple[float | None, float | None]:
    """The μ and the σ that `fixed` holds, or None for one that is free."""
    if fixed is None:
        return None, None
    if not isinstance(fixed, Mapping):
        raise TypeError(f"fixed must be a dict, such as {{'sigma': 0.5}}, not {fixed!r}.")
    if fixed and family.kind == "gets":
        raise ValueError("GETS takes no fixed=. For the best fit at one σ, use its profile_table.")
    names = ["mu", "sigma", "theta", "alpha"] if family.has_theta else ["mu", "sigma"]
    held: dict[str, float] = {}
    for name, value in fixed.items():
        if name == "gamma":
            raise ValueError(f"Give a known γ as threshold={value!r}, not in fixed.")
        check_parameter(name, names)
        if not isinstance(value, Real) or not np.isfinite(float(value)):
            raise ValueError(f"The fixed {name} must be one finite number, not {value!r}.")
        number = float(value) if name == "mu" else check_positive(name, float(value))
        target = "mu" if name in ("mu", "theta") else "sigma"
        if target in held:
            raise ValueError(f"fixed holds {target} twice, since θ = exp(μ) and α = 1/σ. Drop one.")
        if name == "theta":
            number = np.log(number)
        elif name == "alpha":
            number = 1 / number
        held[target] = number
    if family.fixed_sigma is not None and held.get("sigma") not in (None, family.fixed_sigma):
        raise ValueError(f"The {family.name} has σ = {family.fixed_sigma:g}. Use 'weibull'.")
    return held.get("mu"), held.get("sigma")


@quiet
def demonstrate(data: Lifetimes, alpha: float = 1.0, level: float = 0.95) -> Distribution:
    """What a test stopped by time shows, given the Weibull shape `alpha`, even with no failure.

    It takes right-censored `data`, and gives the Weibull `Distribution` at θ's lower confidence
    bound, θ^α = 2Σt^α / χ²(2r + 2). Each quantile and survival probability of that distribution
    is a lower bound with the confidence `level`.

    >>> survivors = Lifetimes.right_censored([500], failed=0, count=8)
    >>> round(float(demonstrate(survivors, alpha=2, level=0.9).quantile(0.1)), 1)
    302.5
    """
    weibull = FAMILIES["weibull"]
    sigma = check_held(weibull, {"alpha": alpha})[1]
    check_support(check_lifetimes(data), weibull)
    refuse(
        ((data.failed & ~data.exact) | (data.truncated_above < np.inf)) & (data.count > 0),
        lambda i: (
            "the χ² bound needs exact or right-censored times, without right truncation. "
            "Use lt.fit(data, 'weibull', fixed={'alpha': ...}) and an estimate's bound."
        ),
    )
    rows = Rows.of(data)
    entry = 0 if rows.window is None else np.maximum(rows.window[0], 0)
    longest = rows.start.max()
    exposure = rows.weight @ ((rows.start / longest) ** alpha - (entry / longest) ** alpha)
    if not exposure > 0:
        raise DataError("No unit spent any time on test, so nothing is shown. Check the times.")
    chi_square = special.chdtri(2 * data.failures + 2, 1 - check_level(level))
    mu = np.log(longest) + np.log(2 * exposure / chi_square) / alpha
    return on_axis(weibull, weibull.axis(), mu, sigma)

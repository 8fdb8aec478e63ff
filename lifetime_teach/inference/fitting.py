"""From data and a family's name to a `Fit`."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import quiet
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import LifetimeWarning, NoMaximumError, check_choice, check_numbers
from ..models.axes import LogAxis
from ..models.families import family_named
from ..models.likelihood import check_support
from ..models.standard import SEV
from ..models.surface import Rows, Surface
from .bends import Bends
from .boundary import boundary_solution
from .climbing import summit
from .existence import check_pattern, check_settled, faultless
from .fitted import Fit
from .solution import Solution
from .thresholds import estimate_threshold


@quiet
def fit(data: Lifetimes, family: str, threshold: float | str | None = None) -> Fit:
    """Fit a family by maximum likelihood. No starting values are needed.

    `family` is 'exponential', 'weibull', 'lognormal' or 'loglogistic'; 'sev', 'normal' or
    'logistic' for values that are not logged; or 'sev-gets' or 'normal-gets'. For the first four,
    `threshold` is a known γ, 'estimate', or 'boundary' (α = 1 and γ = the first failure).

    Raises `NoMaximumError` if the likelihood has no maximum.

    >>> from lifetime_teach import datasets
    >>> fit(datasets.shock_absorbers(), "lognormal").parameter("sigma")
    σ = 0.530068, SE 0.112683
    """
    rows, named = Rows.of(check_lifetimes(data)), family_named(family)
    if threshold is not None and (isinstance(threshold, str) or threshold != 0):
        named.check_takes_threshold()
    if isinstance(threshold, bool):
        raise ValueError("threshold must be a number, 'estimate' or 'boundary', not True or False.")
    if isinstance(threshold, str) or named.kind == "gets":
        how = check_choice("threshold", threshold or "estimate", ["estimate", "boundary"])
        check_support(data, named)
        solve = estimate_threshold if how == "estimate" else boundary_solution
        result = Fit(data, family, solve(rows, named))
        for caution in result._cautions():
            warnings.warn(caution, LifetimeWarning, stacklevel=3)
        return result
    axis = named.axis(threshold or 0.0)
    check_support(data, named, threshold or 0.0)
    surface = Surface(rows, named, axis)
    check_pattern(surface)
    peak = summit(surface)
    check_settled(surface, peak)
    return Fit(data, family, Solution(surface, peak))


@quiet
def threshold_profile(data: Lifetimes, family: str, gammas: ArrayLike) -> pd.DataFrame:
    """For each known threshold γ, the best other parameters and the profile log-likelihood.

    A row is NaN where γ is not below the first failure, or the rest has no maximum.

    >>> from lifetime_teach import datasets
    >>> threshold_profile(datasets.pike_rats(), "weibull", [0, 122])["loglik"].round(3).tolist()
    [-88.233, -87.324]
    """
    rows, named = Rows.of(check_lifetimes(data)), family_named(family)
    named.check_takes_threshold()
    gamma = check_numbers("gammas", gammas).ravel()
    bends = Bends(rows, named)
    possible = np.isfinite(gamma) & (gamma < bends.first) & (rows.end < np.inf).any()

    def fits(part: np.ndarray) -> np.ndarray:
        surface = Surface(rows, named, LogAxis(part))
        peak = summit(surface)
        found = peak.settled & faultless(surface)
        return np.where(found, [*surface.location_and_scale(peak.point), peak.value], np.nan).T

    values = np.full((len(gamma), 3), np.nan)
    if possible.any():
        values[possible] = bends.in_parts(fits, gamma[possible])
    table = pd.DataFrame(values, pd.Index(gamma, name="gamma"), ["mu", "sigma", "loglik"])
    if named.standard is SEV:
        table.insert(2, "theta", np.exp(table["mu"]))
        table.insert(3, "alpha", 1 / table["sigma"])
    return table


def compare_families(
    data: Lifetimes,
    families: Sequence[str] = ("exponential", "weibull", "lognormal", "loglogistic"),
) -> pd.DataFrame:
    """A row for each family: ℓ̂, AIC and the adjusted Anderson–Darling statistic.

    Smaller is better for the last two. A family without a maximum keeps its row, with the reason
    in a column `note`.

    >>> from lifetime_teach import datasets
    >>> compare_families(datasets.shock_absorbers())["aic"].idxmin()
    'weibull'
    """
    rows, notes = {}, {}
    for family in [families] if isinstance(families, str) else families:
        try:
            fitted = fit(data, family)
        except NoMaximumError as error:
            free = {"gets": 3}.get(family_named(family).kind, 1 + (family != "exponential"))
            rows[family], notes[family] = (free, np.nan, np.nan, np.nan), str(error)
        else:
            statistics = fitted.loglik, fitted.aic, fitted.anderson_darling()
            rows[family], notes[family] = (len(fitted.parameters), *statistics), ""
    columns = ["parameters", "loglik", "aic", "anderson_darling"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("family")
    return table.assign(note=pd.Series(notes))

"""From data and a family's name to a `Fit`."""

import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import quiet
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..data.rows import Rows
from ..errors import LifetimeWarning, NoMaximumError, check_choice, check_numbers
from ..models.families import family_named
from ..models.loglikelihood import LogLikelihood
from ..models.mu_and_sigma import check_support
from ..models.three_parameter import ThresholdLikelihood
from .existence import fit_or_explain
from .held import check_held
from .one_sample import Fit
from .thresholds import best_fits, estimate_threshold, on_the_boundary


@quiet
def fit(
    data: Lifetimes,
    family: str,
    threshold: float | str | None = None,
    *,
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """Fit a family by maximum likelihood. No starting values are needed.

    `data` is a `Lifetimes`. `family` is 'exponential', 'weibull', 'lognormal' or 'loglogistic';
    'sev', 'normal' or 'logistic' for values that are not logged; or 'sev-gets' or 'normal-gets'.
    For the first four, `threshold` is a known γ, 'estimate', or 'boundary' (α = 1 and γ = the
    first failure). `fixed` holds 'mu', 'sigma', 'theta' or 'alpha' at a known value.

    The result is a `Fit`. It raises `NoMaximumError` if the likelihood has no maximum.

    >>> from lifetime_teach import datasets
    >>> fit(datasets.shock_absorbers(), "lognormal").parameter("sigma")
    σ = 0.530068, SE 0.112683
    >>> fit(datasets.shock_absorbers(), "weibull", fixed={"alpha": 3}).quantile(0.1)
    0.1 quantile = 13262.1, SE 1332.89
    """
    rows, named = Rows.of(check_lifetimes(data)), family_named(family)
    mu, sigma = check_held(named, fixed)
    held = tuple((name, float(value)) for name, value in dict(fixed or {}).items())
    if threshold is not None and (isinstance(threshold, str) or threshold != 0):
        named.check_takes_threshold()
    if isinstance(threshold, bool):
        raise ValueError("threshold must be a number, 'estimate' or 'boundary', not True or False.")
    if not isinstance(threshold, str) and named.kind != "gets":
        axis = named.axis(threshold or 0.0)
        check_support(data, named, threshold or 0.0)
        likelihood = LogLikelihood(rows, named, axis, mu=mu, sigma=sigma)
        return Fit(data, family, fit_or_explain(likelihood), held)
    if check_choice("threshold", threshold or "estimate", ["estimate", "boundary"]) == "boundary":
        if sigma not in (None, 1):
            raise ValueError("The boundary solution has α = 1, so it takes no other fixed shape.")
        known, falling = on_the_boundary(rows, named, mu)
        return Fit(data, family, known, held, falling)
    maximum = estimate_threshold(rows, named, mu, sigma)
    result = Fit(data, family, maximum, held, maximum)
    for caution in result._cautions():
        warnings.warn(caution, LifetimeWarning, stacklevel=3)
    return result


@quiet
def threshold_profile(data: Lifetimes, family: str, gammas: ArrayLike) -> pd.DataFrame:
    """The profile log-likelihood of the threshold γ, at each of the `gammas`.

    It gives a table, with the best values of the other parameters for each γ. A row is NaN where γ
    is not below the first failure, or where the other parameters have no maximum.

    >>> from lifetime_teach import datasets
    >>> threshold_profile(datasets.pike_rats(), "weibull", [0, 122])["loglik"].round(3).tolist()
    [-88.233, -87.324]
    """
    rows, named = Rows.of(check_lifetimes(data)), family_named(family)
    named.check_takes_threshold()
    gamma = check_numbers("gammas", gammas).ravel()
    possible = np.isfinite(gamma) & (gamma < rows.first_failure) & (rows.end < np.inf).any()
    values = np.full((len(gamma), 3), np.nan)
    if possible.any():
        likelihood = ThresholdLikelihood(rows, named)
        best = best_fits(likelihood, likelihood.q_of_threshold(gamma[possible]))
        model = likelihood.model(best.vector)
        values[possible] = np.where(best.converged, [model.mu, model.sigma, best.loglik], np.nan).T
    columns = dict(zip(["mu", "sigma"], values.T, strict=False))
    if named.has_theta:
        columns |= {"theta": np.exp(columns["mu"]), "alpha": 1 / columns["sigma"]}
    return pd.DataFrame(columns | {"loglik": values[:, 2]}, pd.Index(gamma, name="gamma"))


def compare_families(
    data: Lifetimes,
    families: Sequence[str] = ("exponential", "weibull", "lognormal", "loglogistic"),
) -> pd.DataFrame:
    """Fit each of the `families` to `data`, and give a table with a row for each.

    The columns are ℓ̂, AIC and the adjusted Anderson–Darling statistic. Smaller is better for the
    last two. A family without a maximum keeps its row, with the reason in the column `note`.

    >>> from lifetime_teach import datasets
    >>> compare_families(datasets.shock_absorbers())["aic"].idxmin()
    'weibull'
    """
    rows, notes = {}, {}
    for family in [families] if isinstance(families, str) else families:
        try:
            fitted = fit(data, family)
        except NoMaximumError as error:
            free = family_named(family).parameter_count
            rows[family], notes[family] = (free, np.nan, np.nan, np.nan), str(error)
        else:
            statistics = fitted.loglik, fitted.aic, fitted.anderson_darling()
            rows[family], notes[family] = (len(fitted.parameters), *statistics), ""
    columns = ["parameters", "loglik", "aic", "anderson_darling"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("family")
    return table.assign(note=pd.Series(notes))

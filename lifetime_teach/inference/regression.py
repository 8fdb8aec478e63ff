"""Regression: the location is linear in some columns, and σ is the same for all units."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers, plain, quiet
from ..data import covariates
from ..data.covariates import Design
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..data.rows import Rows
from ..display import Section
from ..errors import NoMaximumError, check_choice, check_numbers, check_positive
from ..models.distribution import Distribution
from ..models.families import Family, family_named
from ..models.linear import LinearLikelihood
from ..models.mu_and_sigma import check_support
from .estimate import Estimate, estimator
from .existence import check_pattern
from .functions import estimate_function, of_parameters
from .held import check_held
from .maximum import Maximum
from .numerics import links
from .numerics.search import find_maximum
from .quantities import Estimates, check_parameter
from .reports import FitResult, labelled, measures, table_of, titled
from .results import Test
from .separation import explain_regression


@quiet
def regress(
    data: Lifetimes | Groups,
    x: Any,
    family: str,
    *,
    fixed: Mapping[str, float] | None = None,
    missing: str = "raise",
) -> "Regression":
    """Fit μ = β₀ + β₁x₁ + ... with one σ, by maximum likelihood. Returns a `Regression`.

    Arguments:
        data: the lifetimes. Groups are pooled, if `x` is a list of names.
        x: a list of names from `data.covariates`; see `lt.read(..., covariates=)`. It can also be
            a DataFrame or a dict of columns, with a value for each row in the order of the data.
            Text and categorical columns become indicators, against their first level.
        family: as for `lt.fit`, but not GETS.
        fixed: known values of coefficients, or of 'sigma' or 'alpha', such as {"load": -0.25}.
        missing: 'drop' leaves out the rows in which a covariate has no value. By default they
            raise a `DataError` that names them.

    >>> data = Lifetimes.right_censored(
    ...     time=[90, 110, 40, 60], failed=[1, 1, 1, 1], covariates={"load": [1, 1, 2, 2]}
    ... )
    >>> regress(data, ["load"], "exponential").parameter("load")
    load = -0.693147, SE 1

    >>> from lifetime_teach import datasets
    >>> fluid = datasets.insulating_fluid()
    >>> regress(fluid.pooled(), {"log_kv": np.log(fluid.labels())}, "weibull").parameter("log_kv")
    log_kv = -17.7296, SE 1.60683
    """
    named = with_mu_and_sigma(family, "A regression")
    check_choice("choice for missing", missing, ["raise", "drop"])
    data, table = _data_and_covariates(data, x)
    check_support(data, named)

    seen = data.count > 0
    for name, values in table.items():
        covariates.check_not_numbers(name, values, seen, data._origin)
    incomplete = covariates.incomplete_rows(table, seen, data._origin, refuse=missing == "raise")
    used = seen & ~incomplete
    left_out = 0
    if not used.all():
        table = {name: values[used] for name, values in table.items()}
        left_out = int(data.count[incomplete].sum())
        data = data[~incomplete] if left_out else data

    design = Design(table)
    held, sigma = _held_values(named, design, fixed)
    likelihood = LinearLikelihood(Rows.of(data), named, design.columns, sigma, held)
    return Regression(data, family, fit_linear(likelihood, design), design, left_out)


def _data_and_covariates(data: Any, x: Any) -> tuple[Lifetimes, dict[str, covariates.Values]]:
    names = [x] if isinstance(x, str) else x
    by_name = isinstance(names, list | tuple | pd.Index) and all(isinstance(n, str) for n in names)
    if isinstance(data, Groups):
        if not by_name:
            raise TypeError(
                "These data are in groups. Read the covariates with them, as in lt.read(source, "
                "by=..., covariates=[names]), and give those names as x. If x depends only on the "
                "group, you can also use data.pooled(), with x made from data.labels()."
            )
        data = data.pooled()
    data = check_lifetimes(data)
    if by_name:
        return data, covariates.chosen(data._covariates, list(names))
    return data, covariates.covariate_table(x, len(data), data._origin)


def _held_values(
    family: Family, design: Design, fixed: Mapping[str, float] | None
) -> tuple[dict[str, float], float | None]:
    """The coefficients that `fixed` holds, and the σ that it holds or None."""
    if not isinstance(fixed, Mapping):
        return {}, check_held(family, fixed)[1]
    coefficients = ["intercept", *design.columns]
    held: dict[str, float] = {}
    scales = {}
    for name, value in fixed.items():
        if name in coefficients:
            if not isinstance(value, Real) or not np.isfinite(float(value)):
                raise ValueError(f"The fixed {name} must be one finite number, not {value!r}.")
            held[name] = float(value)
        elif name in ("mu", "theta"):
            raise ValueError("In a regression μ depends on x. Fix 'intercept' or a coefficient.")
        else:
            scales[check_parameter(name, coefficients + _scale_names(family))] = value
    return held, check_held(family, scales)[1]


def _scale_names(family: Family) -> list[str]:
    return ["sigma", "alpha"] if family.has_theta else ["sigma"]


def with_mu_and_sigma(family: str, what: str) -> Family:
    if family_named(family).kind == "gets":
        raise ValueError(f"{what} is in μ and σ, which GETS lacks. Choose another family.")
    return family_named(family)


def fit_linear(likelihood: LinearLikelihood, design: Design | None = None) -> Maximum:
    """The maximum, or a `NoMaximumError` that says why there is none."""
    found = find_maximum(likelihood)
    if not found.converged:
        check_pattern(likelihood, on_any_axis=True)
        raise NoMaximumError(explain_regression(likelihood, found.vector, design))
    return Maximum(likelihood, found.vector, found.loglik)


@dataclass(frozen=True, eq=False)
class Prediction(Estimates):
    """A regression at given values of its covariates. It gives `Estimate`s as a `Fit` does."""

    _maximum: Maximum
    # The unit's value of each of the user's columns, after a 1 for the intercept.
    _given_x: Array

    @property
    def model(self) -> Distribution:
        """The fitted distribution at these values."""
        return self._fitted

    @property
    def _x(self) -> Array:
        """The same unit in the likelihood's own columns."""
        return self._given_x @ self._maximum.likelihood.to_given

    def _model(self, vector: Array) -> Distribution:
        return self._maximum.likelihood.model(vector, self._x)

    @property
    def _unit(self) -> Numbers:
        """A large change in μ. It grows as the unit lies farther from the data."""
        likelihood = self._maximum.likelihood
        estimated = likelihood.free[likelihood.free != likelihood.sigma_index]
        distance = np.linalg.norm(self._x[..., estimated], axis=-1)
        return self._fitted.scale * np.where(distance > 0, distance, 1.0)

    def __repr__(self) -> str:
        return f"The regression at these values: {self.model!r}"


@dataclass(frozen=True, eq=False, repr=False)
class Regression(FitResult):
    """The result of `lt.regress`. It shows as a table of coefficients, and gives `Estimate`s.

    `parameter` gives a coefficient, `quantity` any function of the coefficients, and `at` the
    distribution of one unit's lifetime. `data` has the rows that were used.

    >>> from lifetime_teach import datasets
    >>> fluid = datasets.insulating_fluid()
    >>> line = regress(fluid.pooled(), {"log_kv": np.log(fluid.labels())}, "weibull")
    >>> line.parameters
    ('intercept', 'log_kv', 'sigma')
    >>> round(line.at(log_kv=np.log(20)).quantile(0.1))
    6879
    """

    data: Lifetimes
    family: str
    _maximum: Maximum
    _design: Design
    # The number of units that were left out for a missing value.
    _left_out: int = 0

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the estimated parameters. An indicator is called column[level]."""
        likelihood = self._likelihood
        coefficients = [name for name in likelihood.names if name not in likelihood.held]
        return tuple(coefficients if likelihood.sigma_is_held else [*coefficients, "sigma"])

    @estimator
    def parameter(self, name: str) -> Estimate:
        """The `Estimate` of 'intercept', a column's coefficient, 'sigma' or a Weibull's 'alpha'."""
        names = self._likelihood.names
        check_parameter(name, names + _scale_names(self._likelihood.family))
        # A coefficient is the μ of a unit that has 1 in that column, and 0 in all the others.
        units = np.eye(len(names))
        if name in names:
            unit = Prediction(self._maximum, units[names.index(name)])
            return unit._location(name, links.IDENTITY)
        return Prediction(self._maximum, units[0]).parameter(name)

    @estimator
    def quantity(self, function: Callable[..., Any], name: str = "quantity") -> Estimate:
        """The `Estimate` of a function of the parameters, which its arguments name.

        For a name that Python does not allow, write `lambda **p: p["maker[Birch]"]`.
        This example is the acceleration factor: how many times longer life is at 30 kV than at 34.

        >>> from lifetime_teach import datasets
        >>> fluid = datasets.insulating_fluid()
        >>> line = regress(fluid.pooled(), {"log_kv": np.log(fluid.labels())}, "weibull")
        >>> factor = line.quantity(lambda log_kv: np.exp(log_kv * np.log(30 / 34)))
        >>> round(factor, 1), [round(end, 1) for end in factor.interval("likelihood")]
        (9.2, [6.2, 13.9])
        """
        likelihood = self._likelihood

        def values(vector: Array) -> dict[str, Numbers]:
            named = likelihood.parameters(vector)
            return named | {"alpha": 1 / named["sigma"]} if likelihood.family.has_theta else named

        of_vector = of_parameters(function, values, self._maximum.vector)
        return estimate_function(self._maximum, of_vector, name)

    def estimates(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """A table of the estimated parameters, with standard errors and intervals."""
        return table_of({name: self.parameter(name) for name in self.parameters}, method, level)

    def at(self, /, **values: Any) -> Prediction:
        """The model for a unit with these covariates. Lists of numbers or levels give several.

        The result has `quantile`, `survival`, `mean` and the other estimates of a `Fit`.
        """
        x = self._design.at(values)
        return Prediction(self._maximum, np.insert(x, 0, 1.0, axis=-1))

    @quiet
    def test_dropping(self, *columns: str) -> Test:
        """The likelihood-ratio test that these columns have no effect; by default, all of them.

        Coefficients that were fixed stay as they are.
        """
        design, full = self._design, self._likelihood
        dropped: list[str] = []
        for name in columns or design.table:
            names = design.names_of(check_choice("column", name, design.table))
            estimated = [one for one in names if one not in full.held]
            if columns and not estimated:
                raise ValueError(f"The coefficient of {name!r} is fixed. To test it, fit it too.")
            dropped += estimated
        kept = {name: values for name, values in design.columns.items() if name not in dropped}
        sigma = float(full.unit) if full.sigma_is_held else None
        smaller = LinearLikelihood(full.rows, full.family, kept, sigma, full.held)
        df = len(full.free) - len(smaller.free)
        return Test.from_drop(self.loglik - fit_linear(smaller).loglik, df)

    @quiet
    def loglik_at(self, /, **parameters: ArrayLike) -> Numbers:
        """ℓ at other values of some parameters, which may be arrays. The rest stay as estimated."""
        likelihood = self._likelihood
        values = likelihood.parameters(self._maximum.vector)
        for name, value in parameters.items():
            values[check_choice("parameter", name, values)] = check_numbers(name, value)
        *coefficients, sigma = np.broadcast_arrays(*values.values())
        beta = np.stack(coefficients, axis=-1) @ np.linalg.inv(likelihood.to_given).T
        vector = likelihood.vector(beta, check_positive("sigma", sigma))
        return plain(likelihood.loglik(vector))

    @quiet
    def residuals(self) -> Lifetimes:
        """Each row's (y − Xβ̂)/σ̂, censored as the row was; for a log family, its exponential.

        If the model holds, they are a sample from the same family, with μ = 0 and σ = 1.
        """
        likelihood = self._likelihood
        data = self.data if self.data.count.all() else self.data[self.data.count > 0]
        beta, sigma = likelihood.beta_and_sigma(self._maximum.vector)
        mu = beta @ likelihood.X

        def standardised(t: Array) -> Array:
            z = (likelihood.axis.y(t) - mu) / sigma
            return np.where(np.isinf(t), t, likelihood.axis.t(z))

        limits = ("start", "end", "truncated_below", "truncated_above")
        columns = {name: standardised(getattr(data, name)) for name in limits}
        return data.replace(**columns, unit="", name="Standardised residuals", notes=())

    @property
    def _likelihood(self) -> LinearLikelihood:
        return self._maximum.likelihood

    def _report(self) -> tuple[str, list[Section], list[str]]:
        sections = [("Censoring", self.data.counts())]
        if self.parameters:
            table = labelled(self.estimates(), {"intercept": "Intercept", "sigma": "Scale σ"})
            slopes = [name for name in self.parameters if name in self._design.columns]
            p_values = {name: f"{self.parameter(name).wald_test(0).p_value:.2g}" for name in slopes}
            table["p-value"] = pd.Series(p_values, dtype=object)
            sections.append(("Parameters", table))
        sections.append(("Fit", measures({"Log-likelihood": self.loglik, "AIC": self.aic})))
        title = titled(f"{self._likelihood.family.title} regression", self.data)
        return title, sections, self._notes()

    def _notes(self) -> list[str]:
        likelihood = self._likelihood
        response = "ln T" if likelihood.family.logged else "T"
        notes = [f"The coefficients are effects on {response}. The intervals and tests are Wald's."]
        for name, levels in self._design.levels.items():
            notes.append(f"Each level of {name} is compared with {levels[0]}.")
        for name, value in likelihood.held.items():
            notes.append(f"The coefficient {name!r} is held at {value:g}.")
        if likelihood.sigma_is_held:
            notes.append(f"σ is held at {likelihood.unit:g}.")
        if self._left_out:
            units = "1 unit was" if self._left_out == 1 else f"{self._left_out:,} units were"
            notes.append(f"{units} left out, because a covariate had no value.")
        return notes + covariates.without_used(self.data.assumptions, self._design.table)

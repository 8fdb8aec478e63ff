"""Regression: the location is linear in some columns, and σ is the same for all units."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers, plain, quiet
from ..data.covariates import Covariates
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
from .explanations import explain_regression
from .held import check_held
from .maximum import Maximum
from .numerics import links
from .numerics.search import find_maximum
from .quantities import Estimates, check_parameter
from .reports import FitResult, labelled, measures, table_of, titled
from .results import Test


@quiet
def regress(
    data: Lifetimes, x: Any, family: str, *, fixed: Mapping[str, float] | None = None
) -> "Regression":
    """Fit μ = β₀ + β₁x₁ + ... with one σ. `x` is a DataFrame or a dict, with a value for each row.

    Text and categorical columns become indicators against their first level. `fixed` may hold
    'sigma' or 'alpha'.

    >>> from lifetime_teach import datasets
    >>> fluid = datasets.insulating_fluid()
    >>> regress(fluid.pooled(), {"log_kv": np.log(fluid.labels())}, "weibull").parameter("log_kv")
    log_kv = -17.7296, SE 1.60683
    """
    if hasattr(data, "pooled"):
        raise TypeError("These data are in groups. Use data.pooled(), with x from data.labels().")
    named, seen = with_mu_and_sigma(family, "A regression"), check_lifetimes(data).count > 0
    mu, sigma = check_held(named, fixed)
    if mu is not None:
        raise ValueError("In a regression μ depends on x. Only 'sigma' or 'alpha' can be fixed.")
    check_support(data, named)
    covariates = Covariates(x, seen)
    columns = {name: values[seen] for name, values in covariates.columns.items()}
    likelihood = LinearLikelihood(Rows.of(data), named, columns, sigma)
    return Regression(data, family, fit_linear(likelihood), covariates)


def with_mu_and_sigma(family: str, what: str) -> Family:
    if family_named(family).kind == "gets":
        raise ValueError(f"{what} is in μ and σ, which GETS lacks. Choose another family.")
    return family_named(family)


def fit_linear(likelihood: LinearLikelihood) -> Maximum:
    top = find_maximum(likelihood)
    if not top.converged:
        check_pattern(likelihood, on_any_axis=True)
        raise NoMaximumError(explain_regression(likelihood, top.vector))
    return Maximum(likelihood, top.vector, top.loglik)


@dataclass(frozen=True, eq=False)
class Prediction(Estimates):
    """A regression at one value of each column. It hands out `Estimate`s as a `Fit` does."""

    _maximum: Maximum
    _line: Array

    @property
    def model(self) -> Distribution:
        """The fitted distribution there."""
        return self._fitted

    def _model(self, vector: Array) -> Distribution:
        return self._maximum.likelihood.model(
            vector, self._line @ self._maximum.likelihood.to_given
        )

    @property
    def _unit(self) -> Numbers:
        line = self._line @ self._maximum.likelihood.to_given
        return self._fitted.scale * np.linalg.norm(line, axis=-1)

    def __repr__(self) -> str:
        return f"The regression there: {self.model!r}"


@dataclass(frozen=True, eq=False, repr=False)
class Regression(FitResult):
    """The result of `lt.regress`."""

    data: Lifetimes
    family: str
    _maximum: Maximum
    _covariates: Covariates

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the free parameters. An indicator is called column[level]."""
        names = [*self._likelihood.names, "sigma"]
        return tuple(names[index] for index in self._likelihood.free)

    @estimator
    def parameter(self, name: str) -> Estimate:
        """A coefficient, by its column's name or as 'intercept'; 'sigma'; the Weibull's 'alpha'."""
        names = self._likelihood.names
        scales = ["sigma", "alpha"] if self._likelihood.family.has_theta else ["sigma"]
        if check_parameter(name, names + scales) in scales:
            return Prediction(self._maximum, np.eye(len(names))[0]).parameter(name)
        # A coefficient is the μ of a unit whose line of X is 1 there and 0 elsewhere.
        return Prediction(self._maximum, np.eye(len(names))[names.index(name)])._location(
            name, links.IDENTITY
        )

    def estimates(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """The parameters, with standard errors and intervals."""
        return table_of({name: self.parameter(name) for name in self.parameters}, method, level)

    def at(self, /, **values: Any) -> Prediction:
        """The model for a unit with these values of the columns. Numbers may be arrays."""
        line = self._covariates.line(values)
        return Prediction(self._maximum, np.insert(line, 0, 1.0, axis=-1))

    def test_dropping(self, *columns: str) -> Test:
        """Likelihood-ratio test that these columns have no effect; with none named, all of them."""
        given = self._covariates.given
        dropped = [check_choice("column", name, given) for name in columns or given]
        kept = {name: values for name, values in given.items() if name not in dropped}
        held = {"sigma": float(self._likelihood.unit)} if self._likelihood.sigma_is_held else None
        smaller = regress(self.data, kept, self.family, fixed=held)
        df = len(self.parameters) - len(smaller.parameters)
        return Test.from_drop(self.loglik - smaller.loglik, df)

    @quiet
    def loglik_at(self, /, **parameters: ArrayLike) -> Numbers:
        """ℓ at other values of some parameters, which may be arrays. The rest stay as estimated."""
        likelihood = self._likelihood
        values = likelihood.parameters(self._maximum.vector)
        for name, value in parameters.items():
            values[check_choice("parameter", name, values)] = check_numbers(name, value)
        *beta, sigma = np.broadcast_arrays(*values.values())
        beta = np.stack(beta, axis=-1) @ np.linalg.inv(likelihood.to_given).T
        return plain(likelihood.loglik(likelihood.vector(beta, check_positive("sigma", sigma))))

    @quiet
    def residuals(self) -> Lifetimes:
        """Each row's (y − Xβ̂)/σ̂, censored as the row was; for a log family, its exponential.

        If the model holds, they are a sample from the same family, with μ = 0 and σ = 1.
        """
        likelihood, data = self._likelihood, self.data[self.data.count > 0]
        beta, sigma = likelihood.beta_and_sigma(self._maximum.vector)

        def standardised(t: Array) -> Array:
            z = (likelihood.axis.y(t) - beta @ likelihood.X) / sigma
            return np.where(np.isinf(t), t, likelihood.axis.t(z))

        limits = ("start", "end", "truncated_below", "truncated_above")
        columns = {name: standardised(getattr(data, name)) for name in limits}
        return data.replace(**columns, unit="", name="Standardised residuals", notes=())

    @property
    def _likelihood(self) -> LinearLikelihood:
        return self._maximum.likelihood

    def _report(self) -> tuple[str, list[Section], list[str]]:
        table = labelled(self.estimates(), {"intercept": "Intercept", "sigma": "Scale σ"})
        tests = {name: self.parameter(name).wald_test(0) for name in self._likelihood.names[1:]}
        table["p-value"] = pd.Series(
            {name: f"{test.p_value:.2g}" for name, test in tests.items()}, dtype=object
        )
        sections = [
            ("Censoring", self.data.counts()),
            ("Parameters", table),
            ("Fit", measures({"Log-likelihood": self.loglik, "AIC": self.aic})),
        ]
        response = "ln T" if self._likelihood.family.logged else "T"
        notes = [f"The coefficients are effects on {response}. The intervals and tests are Wald's."]
        for name, levels in self._covariates.levels.items():
            notes.append(f"Each level of {name} is compared with {levels[0]}.")
        if self._likelihood.sigma_is_held:
            notes.append(f"σ is held at {self._likelihood.unit:g}.")
        title = titled(f"{self._likelihood.family.title} regression", self.data)
        return title, sections, [*notes, *self.data.assumptions]

"""A fitted model, and its report."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import quiet
from ..data.lifetimes import Lifetimes
from ..display import Section
from ..errors import check_level, check_numbers, check_probability
from ..models.distribution import NEARLY_ZERO_SIGMA, Distribution, on_axis
from ..models.families import Family
from ..models.loglikelihood import LogLikelihood
from ..models.mu_and_sigma import Likelihood
from ..nonparametric import goodness
from .estimate import Estimate
from .maximum import Maximum
from .quantities import Estimates
from .region import outline
from .reports import FitResult, labelled, measures, table_of, titled
from .results import Test
from .thresholds import ThresholdMaximum

_PERCENTS = (*range(1, 10), *range(10, 100, 10), *range(91, 100))
_SYMBOLS = {"mu": "μ", "sigma": "σ", "theta": "θ", "alpha": "α"}
_LABELS = {"theta": "Scale θ", "alpha": "Shape α", "mu": "Location μ", "sigma": "Scale σ"}
_LABELS |= {"gamma": "Threshold γ", "a": "Location a", "s": "Scale s", "mean": "Mean (MTTF)"}
_LABELS |= {"sd": "Standard deviation", "iqr": "Interquartile range", "median": "Median"}
_LABELS |= {"first quartile": "First quartile", "third quartile": "Third quartile"}


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Estimates, FitResult):
    """The result of `lt.fit`. It is shown as the lectures' report.

    `parameter`, `quantile`, `survival`, `mean`, `sd`, `iqr` and `quantity` each give an `Estimate`,
    which has a standard error, intervals and tests. `estimates`, `characteristics` and
    `percentiles` give tables. `model` is the fitted `Distribution`, and `loglik` is ℓ̂.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> fit.quantile(0.1).interval()
    Interval(lower=9371.2, upper=17291.2)
    >>> round(fit.loglik, 3)
    -123.995
    """

    data: Lifetimes
    family: str
    _maximum: Maximum[LogLikelihood]
    _held: tuple[tuple[str, float], ...] = ()
    # The maximum in which γ is free. The boundary solution's other estimates take γ as known.
    _with_gamma: ThresholdMaximum | None = None

    @property
    def title(self) -> str:
        """The model's name, for a heading or a legend."""
        title, known = self._family.title, [f"{_SYMBOLS[n]} = {v:g}" for n, v in self._held]
        if self._on_boundary:
            title += ", boundary solution"
        elif "gamma" in self.parameters:
            known.insert(0, "threshold")
        elif self.threshold and self._family.logged:
            known.append(f"γ = {self.threshold:g}")
        return f"{title} with {' and '.join(known)}" if known else title

    @property
    def aic(self) -> float:
        """−2ℓ̂ + 2k, for k estimated parameters."""
        return 2 * (len(self.parameters) + self._on_boundary) - 2 * self.loglik

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters in `covariance` and `information`."""
        likelihood = self._maximum.likelihood
        names = ["a", "s", "sigma"] if self._family.kind == "gets" else ["mu", "sigma", "gamma"]
        if self._family.has_theta and likelihood.sigma_is_held:
            names[0] = "theta"
        return tuple(names[index] for index in likelihood.free)

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were held, as they were given."""
        return dict(self._held)

    @cached_property
    @quiet
    def threshold(self) -> float:
        """γ, known or estimated; 0 if there is none."""
        return float(self._with_gamma.threshold if self._with_gamma else self._fitted.threshold)

    @cached_property
    @quiet
    def model(self) -> Distribution:
        """The fitted distribution."""
        fitted, family = self._fitted, self._family
        if family.kind == "gets":
            return Distribution.gets(self.family, **fitted._parameters())
        return on_axis(family, family.axis(self.threshold), fitted.mu, fitted.sigma)

    @property
    def distribution(self) -> Any:
        """The fitted distribution, frozen in `scipy.stats`; None for GETS with σ ≤ 0."""
        return self.model.to_scipy()

    @cached_property
    def likelihood(self) -> Likelihood:
        """ℓ as a function of μ and σ, with the threshold held where it is."""
        threshold = self._fitted.threshold if self._on_boundary else self.threshold
        return Likelihood(self.data, self.family, threshold)

    @property
    def information(self) -> pd.DataFrame:
        """The observed information: minus the second derivatives of ℓ in `parameters`."""
        covariance = self.covariance
        free = covariance.index[np.diag(covariance) > 0]
        inverse = pd.DataFrame(np.linalg.inv(covariance.loc[free, free]), free, free)
        return inverse.reindex_like(covariance)

    def estimates(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """The parameters as the lectures report them, with standard errors and intervals."""
        names = ["theta", "alpha"] if self._family.has_theta else list(self._fitted._parameters())
        if self._family.fixed_sigma is not None:
            names.pop()
        if self._with_gamma and self._family.logged:
            names.append("gamma")
        return table_of({name: self.parameter(name) for name in names}, method, level)

    def characteristics(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """Mean, SD, median, quartiles and IQR. A moment that does not exist is infinite."""
        estimates = {"mean": self.mean(), "sd": self.sd(), "median": self.quantile(0.5)}
        estimates |= {"first quartile": self.quantile(0.25), "third quartile": self.quantile(0.75)}
        return table_of(estimates | {"iqr": self.iqr()}, method, level)

    def percentiles(
        self, method: str = "transformed", level: float = 0.95, percents: ArrayLike = _PERCENTS
    ) -> pd.DataFrame:
        """The table of percentiles: by default the lectures' 27 rows, from 1% to 99%."""
        p = check_probability("percents/100", check_numbers("percents", percents).ravel() / 100)
        index = pd.Index(np.ravel(percents), name="percent")
        return table_of(self.quantile(p), method, level).set_axis(index)

    def survival_band(
        self, times: ArrayLike, method: str = "likelihood", level: float = 0.95
    ) -> pd.DataFrame:
        """R(t) with an interval at each time. It is pointwise: each holds for its own t."""
        if method == "standard":
            raise ValueError("A standard band can leave [0, 1]. Use 'transformed' or 'likelihood'.")
        t = check_numbers("times", times).ravel()
        return table_of(self.survival(t), method, level).set_axis(pd.Index(t, name="time"))

    @quiet
    def region(self, level: float = 0.95) -> pd.DataFrame:
        """The outline of the joint likelihood region for (μ, σ), where ℓ has dropped by χ²₂/2.

        It is NaN where the region goes on without end, or beyond a hundred times σ̂.
        """
        self._check_two_parameters()
        mu, sigma, cut = outline(self.parameter("sigma"), -np.log1p(-check_level(level)))
        return pd.DataFrame(
            {"mu": np.where(cut, np.nan, mu), "sigma": np.where(cut, np.nan, sigma)}
        )

    def test(self, *, mu: ArrayLike, sigma: ArrayLike) -> Test:
        """Likelihood-ratio test of μ and σ together: W = 2(ℓ̂ − ℓ(μ, σ)) ~ χ²₂."""
        self._check_two_parameters()
        return Test.from_drop(self.loglik - self.likelihood.loglik(mu, sigma), df=2)

    def anderson_darling(self) -> float:
        """The adjusted Anderson–Darling statistic. It only ranks models on one data set."""
        return goodness.anderson_darling(self.data, self.model.cdf, self.model.log_survival)

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the report should know about this fit."""
        notes = self._cautions()
        if self._on_boundary:
            notes.append(
                "This is the boundary solution: α = 1 and γ = the first failure. It is not a "
                "smooth maximum, so γ has no standard error. The other estimates take α and γ as "
                "known."
            )
        elif self._with_gamma and "gamma" in self.parameters:
            if self.threshold < 0:
                notes.append(
                    "γ is negative, so it is not a guarantee time, only a part of the shape."
                )
            first = self._with_gamma.likelihood.first
            if self.parameter("gamma").interval("standard").upper > first:
                notes.append(
                    f"The standard interval for γ goes past the first failure, {first:g}, which is "
                    "impossible. Use its likelihood interval."
                )
        elif "a" in self.parameters and abs(self.model.sigma) > NEARLY_ZERO_SIGMA:
            side = "lower" if self.model.sigma > 0 else "upper"
            notes.append(
                f"The fitted lifetimes have the {side} bound a − s/σ = {self.threshold:g}."
            )
        if self._with_gamma and self._with_gamma.smallest_drop < 1.92:
            advice = " Fit data.rounded(width) to get them." if self.data.exact.any() else ""
            notes.append(
                "The threshold's profile falls by less than 1.92 before it rises again, so some "
                f"likelihood intervals have no end.{advice}"
            )
        missing = [moment.name for moment in (self.mean(), self.sd()) if not moment.exists]
        if missing:
            notes.append(
                f"The {' and the '.join(missing)} {'do' if missing[1:] else 'does'} not exist: the "
                "fitted distribution's tail is too heavy. The median and the IQR always exist."
            )
        return (*notes, *self.data.assumptions)

    @property
    def _family(self) -> Family:
        return self._maximum.likelihood.family

    @property
    def _on_boundary(self) -> bool:
        return self._with_gamma is not None and self._with_gamma is not self._maximum

    @property
    def _allows_exact(self) -> bool:
        return self._with_gamma is None

    def _gamma(self) -> Estimate:
        return self._with_gamma.gamma() if self._with_gamma else super()._gamma()

    def _cautions(self) -> list[str]:
        maximum, cautions = self._with_gamma, []
        if maximum is None or self._on_boundary:
            return []
        if maximum.corner is not None:
            cautions.append(
                f"The profile has a corner at its maximum, γ = {maximum.corner:g}, so γ has no "
                "standard error and the others take it as known. Use likelihood intervals."
            )
        if self._family.logged and maximum.branch.loglik[0] > maximum.loglik:
            cautions.append(
                "This is a local maximum: the likelihood is higher still as γ → −∞. Try GETS."
            )
        return cautions

    def _check_two_parameters(self) -> None:
        if self.parameters != ("mu", "sigma"):
            raise ValueError(
                f"This needs a fit of μ and σ alone, not of {', '.join(self.parameters)}. "
                "Use the interval or the test of one parameter, or give the threshold as a number."
            )

    def _report(self) -> tuple[str, list[Section], list[str]]:
        labels = _LABELS | ({"sigma": "Shape σ"} if "a" in self.parameters else {})
        labels |= {"theta": "Mean θ"} if self.family == "exponential" and not self.threshold else {}
        statistics = {"Log-likelihood": self.loglik, "AIC": self.aic}
        statistics["Anderson–Darling (adjusted)"] = self.anderson_darling()
        sections = [
            ("Censoring", self.data.counts()),
            ("Parameters", labelled(self.estimates(), labels)),
            ("Fit", measures(statistics)),
            ("Characteristics", labelled(self.characteristics(), labels)),
        ]
        method = "These are the transformed intervals, which Minitab prints."
        return titled(self.title, self.data), sections, [method, *self.notes]

"""A fitted model, and its report."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import quiet
from ..data.lifetimes import Lifetimes
from ..display import Reportable, Section
from ..errors import check_numbers, check_probability
from ..models.distribution import Distribution
from ..models.families import family_named
from ..models.likelihood import Likelihood
from ..models.standard import SEV
from ..nonparametric import goodness
from . import quantities
from .boundary import BoundarySolution
from .estimate import check_level
from .region import outline
from .results import Test
from .solution import Estimates, Solution
from .tables import columns_of, table_of
from .thresholds import BentSolution

_PERCENTS = (*range(1, 10), *range(10, 100, 10), *range(91, 100))
_LABELS = {"theta": "Scale θ", "alpha": "Shape α", "mu": "Location μ", "sigma": "Scale σ"}
_LABELS |= {"gamma": "Threshold γ", "a": "Location a", "s": "Scale s"}


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Reportable, Estimates):
    """The result of `lt.fit`. It shows as the lectures' report, and hands out `Estimate`s."""

    data: Lifetimes
    family: str
    _solution: Solution

    @property
    def title(self) -> str:
        """The model's name, for a heading or a legend."""
        title = family_named(self.family).title
        if isinstance(self._solution, BoundarySolution):
            return f"{title}, boundary solution"
        if "gamma" in self.parameters:
            return f"{title} with threshold"
        known = self.threshold and family_named(self.family).logged
        return f"{title} with γ = {self.threshold:g}" if known else title

    @property
    def loglik(self) -> float:
        """ℓ̂, on the time scale, as Minitab and R's survreg print it."""
        return float(self._solution.peak.value)

    @property
    def aic(self) -> float:
        """−2ℓ̂ + 2k, for k estimated parameters."""
        estimated = len(self.parameters) + isinstance(self._solution, BoundarySolution)
        return 2 * estimated - 2 * self.loglik

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters in `covariance` and `information`."""
        family = self._solution.model.family
        if family.kind == "gets":
            return ("a", "s", "sigma")
        names = ("mu", "sigma") if family.fixed_sigma is None else ("theta",)
        return (*names, "gamma") if isinstance(self._solution, BentSolution) else names

    @property
    def threshold(self) -> float:
        """γ, known or estimated; 0 if there is none."""
        solution = self._solution
        if isinstance(solution, BoundarySolution):
            return solution.first
        if isinstance(solution, BentSolution) and solution.corner is not None:
            return solution.corner
        return float(getattr(solution.surface.axis, "threshold", 0.0))

    @cached_property
    @quiet
    def model(self) -> Distribution:
        """The fitted distribution."""
        fitted = self._solution.model
        if not isinstance(self._solution, BentSolution):
            sigma = fitted.family.fixed_sigma or fitted.scale
            return Distribution(self.family, fitted.location, sigma, self.threshold)
        s, sigma = np.exp(fitted.log_time_scale()), fitted.family.fixed_sigma or fitted.shape
        if fitted.family.logged:
            return Distribution(self.family, np.log(s / sigma), sigma, self.threshold)
        return Distribution.gets(self.family, fitted.axis.t(fitted.location), s, sigma)

    @property
    def distribution(self) -> Any:
        """The fitted distribution, frozen in `scipy.stats`; None for GETS with σ ≤ 0."""
        return self.model.to_scipy()

    @cached_property
    def likelihood(self) -> Likelihood:
        """ℓ as a function of μ and σ, with the threshold held where it is."""
        on_boundary = isinstance(self._solution, BoundarySolution)
        threshold = np.nextafter(self.threshold, -np.inf) if on_boundary else self.threshold
        return Likelihood(self.data, self.family, threshold)

    @property
    @quiet
    def covariance(self) -> pd.DataFrame:
        """The estimated covariance matrix of `parameters`: the inverse of `information`."""
        solution = self._solution
        named = {name: make() for name, make in quantities.parameters(solution.model).items()}
        if isinstance(solution, BentSolution):
            named["gamma"] = solution.threshold_quantity()
        gradients = np.array(
            [
                solution.gradient(quantity) * quantity.link.slope(quantity.measure(solution.model))
                for quantity in map(named.__getitem__, self.parameters)
            ]
        )
        matrix = gradients @ solution.covariance @ gradients.T
        return pd.DataFrame((matrix + matrix.T) / 2, self.parameters, self.parameters)

    @property
    def information(self) -> pd.DataFrame:
        """The observed information: minus the second derivatives of ℓ in `parameters`."""
        covariance = self.covariance
        free = covariance.index[np.diag(covariance) > 0]
        inverse = pd.DataFrame(np.linalg.inv(covariance.loc[free, free]), free, free)
        return inverse.reindex_like(covariance)

    def estimates(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """The parameters as the lectures report them, with standard errors and intervals."""
        family, names = self._solution.model.family, list(self.parameters)
        if family.logged and family.standard is SEV:
            names = ["theta", *["alpha"] * (self.family == "weibull"), *names[-1:]]
            names = [name for name in dict.fromkeys(names) if name != "sigma"]
        if isinstance(self._solution, BoundarySolution):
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
        return pd.DataFrame(columns_of(self.quantile(p), method, level), index)

    def survival_band(
        self, times: ArrayLike, method: str = "likelihood", level: float = 0.95
    ) -> pd.DataFrame:
        """R(t) with an interval at each time. It is pointwise: each holds for its own t."""
        if method == "standard":
            raise ValueError("A standard band can leave [0, 1]. Use 'transformed' or 'likelihood'.")
        t = check_numbers("times", times).ravel()
        return pd.DataFrame(columns_of(self.survival(t), method, level), pd.Index(t, name="time"))

    @quiet
    def region(self, level: float = 0.95) -> pd.DataFrame:
        """The outline of the joint likelihood region for (μ, σ), where ℓ has dropped by χ²₂/2.

        It is NaN where the region goes on without end, or beyond a hundred times σ̂.
        """
        self._check_two_parameters()
        mu, sigma, cut = outline(self._solution, -np.log1p(-check_level(level)))
        return pd.DataFrame(
            {"mu": np.where(cut, np.nan, mu), "sigma": np.where(cut, np.nan, sigma)}
        )

    def test(self, *, mu: ArrayLike, sigma: ArrayLike) -> Test:
        """Likelihood-ratio test of μ and σ together: W = 2(ℓ̂ − ℓ(μ, σ)) ~ χ²₂."""
        self._check_two_parameters()
        return Test.from_drop(self.loglik - self.likelihood.loglik(mu, sigma), df=2)

    def anderson_darling(self) -> float:
        """The adjusted Anderson–Darling statistic. It ranks models on one data set, no more."""
        return goodness.anderson_darling(self.data, self.model.cdf, self.model.log_survival)

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the report should know about this fit."""
        notes = self._cautions()
        if isinstance(self._solution, BoundarySolution):
            notes.append(
                "This is the boundary solution: α = 1 and γ = the first failure. It is no smooth "
                "maximum, so γ has no standard error, and the others take α and γ as known."
            )
        elif "gamma" in self.parameters:
            if self.threshold < 0:
                notes.append("γ is negative, so it is no guarantee time: it only shapes the curve.")
            first = self.data.end[self.data.count > 0].min()
            if self.parameter("gamma").interval("standard").upper > first:
                notes.append(
                    f"The standard interval for γ runs past the first failure, {first:g}, which is "
                    "impossible. Use its likelihood interval."
                )
        elif "a" in self.parameters and abs(self.model.sigma) > 1e-9:
            side = "lower" if self.model.sigma > 0 else "upper"
            notes.append(
                f"The fitted lifetimes have the {side} bound a − s/σ = {self.threshold:g}."
            )
        if isinstance(self._solution, BentSolution) and self._solution.shallowest_dip() < 1.92:
            notes.append(
                "The threshold's profile dips by less than 1.92 before it climbs again, so some "
                "likelihood intervals have no end."
                + " Fit data.rounded(width) to get them."
                * bool(self.data.exact.any())
            )
        missing = [moment.name for moment in (self.mean(), self.sd()) if not moment.exists]
        if missing:
            notes.append(
                f"The {' and the '.join(missing)} {'do' if missing[1:] else 'does'} not exist: the "
                "fitted distribution's tail is too heavy. The median and the IQR always exist."
            )
        return tuple(notes)

    def _cautions(self) -> list[str]:
        solution, cautions = self._solution, []
        if isinstance(solution, BentSolution) and solution.corner is not None:
            cautions.append(
                f"The profile has a corner at its maximum, γ = {solution.corner:g}, so γ has no "
                "standard error and the others take it as known. Use likelihood intervals."
            )
        if isinstance(solution, BentSolution) and solution.beaten_far_away:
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
        name, unit = self.data.name, self.data.unit
        title = f"{self.title}, fitted by maximum likelihood" + f" to: {name}" * bool(name)
        title += f" ({unit})" * bool(unit)
        labels = _LABELS | ({"sigma": "Shape σ"} if "a" in self.parameters else {})
        labels |= {"theta": "Mean θ"} if self.family == "exponential" and not self.threshold else {}
        labels |= {"mean": "Mean (MTTF)", "sd": "Standard deviation", "iqr": "Interquartile range"}
        headings = {"se": "SE", "lower": "95% lower", "upper": "95% upper"}

        def labelled(table: pd.DataFrame) -> pd.DataFrame:
            shown = table.astype(object).mask(np.isinf(table), "does not exist")
            return shown.rename(lambda row: labels.get(row, row.capitalize())).rename(
                columns=headings
            )

        statistics = {"Log-likelihood": self.loglik, "AIC": self.aic}
        statistics["Anderson–Darling (adjusted)"] = self.anderson_darling()
        measures = {name: f"{value:.3f}" for name, value in statistics.items()}
        sections = [
            ("Censoring", self.data.counts()),
            ("Parameters", labelled(self.estimates())),
            ("Fit", pd.DataFrame({"value": measures})),
            ("Characteristics", labelled(self.characteristics())),
        ]
        method = "These are the transformed intervals, which Minitab prints."
        return title, sections, [method, *self.notes]

"""Compare groups: lecture 5's five cases."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers, quiet
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..display import Reportable, Section
from ..errors import DataError, NoMaximumError, check_choice, check_probability
from ..models.distribution import Distribution
from ..models.families import Family, family_named
from .contrasts import CommonScale, SeparateMaxima
from .estimate import Estimate, estimator
from .fitting import fit
from .maximum import Quantity
from .numerics import links
from .numerics.newton import newton_step
from .numerics.search import find_maximum
from .one_sample import Fit
from .profile import LOG_SIGMA_SPAN, TRUNCATED_SPAN, Profile
from .regression import Prediction, fit_linear, with_mu_and_sigma
from .reports import table_of
from .results import Test

# A μ that grows without bound leaves a flat ridge, which is given this much curvature.
_RIDGE_CURVATURE = 1e-6
# σ has converged if Newton's step in ln σ is shorter than this, and ℓ curves downwards.
_SHORT_STEP = 1e-4
_LEAST_CURVATURE = 1e-8


def compare(groups: Mapping[str, Lifetimes], family: str) -> "Comparison":
    """Fit one family to each of two or more groups, to test and estimate how they differ.

    `groups` is a `Groups`, or a dict from each group's name to its `Lifetimes`. The result is a
    `Comparison`. A group without a maximum of its own is listed in its `refused`. That group still
    counts in the model with one σ, and in its test.

    >>> from lifetime_teach import datasets
    >>> compare(datasets.insulating_fluid(), "weibull").equal_scales()
    Test(statistic=8.794, df=6, p_value=0.185499)
    """
    named = Groups(groups)
    with_mu_and_sigma(family, "A comparison of groups")
    if len(named) < 2:
        raise ValueError("Give at least two groups. For a single one, use lt.fit.")
    fits, refused = {}, {}
    for name, data in named.items():
        try:
            fits[name] = fit(data, family)
        except NoMaximumError as error:
            refused[name] = f"Group {name!r}: {error}"
        except DataError as error:
            raise DataError(f"Group {name!r}: {error} You can also leave the group out.") from None
    return Comparison(named, family, MappingProxyType(fits), MappingProxyType(refused))


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Reportable):
    """The result of `lt.compare`: a fit to each group, with tests and contrasts.

    A test, such as `equal_scales()`, uses all the groups and gives a `Test`. A contrast, such as
    `scale_ratio(first, second)`, uses the two named groups alone and gives an `Estimate`.

    >>> from lifetime_teach import datasets
    >>> comparison = compare(datasets.insulating_fluid(), "weibull")
    >>> comparison.equal_locations().df
    6
    >>> round(comparison.fits["34"].parameter("mu"), 3)
    2.503
    """

    groups: Groups
    family: str
    fits: Mapping[str, Fit]
    refused: Mapping[str, str] = field(default_factory=dict)

    @property
    def loglik(self) -> float:
        """ℓ̂ when every group has its own μ and σ."""
        if self._sigma_is_fixed and self.refused:
            return self.common_scale_loglik
        return sum(self._fit_of(name).loglik for name in self.groups)

    @cached_property
    @quiet
    def common_scale_loglik(self) -> float:
        """ℓ̂ when the groups share σ. If a group's μ is infinite, it is the limit of ℓ."""
        likelihood = CommonScale(self.groups, self._family)
        optimum = find_maximum(likelihood)
        _, _, score, hessian = likelihood.derivatives(optimum.vector, likelihood.free)
        # Only σ has to converge.
        is_location = likelihood.free != likelihood.sigma_index
        step, curvature = newton_step(score, hessian - _RIDGE_CURVATURE * np.diag(is_location))
        sigma_converged = abs(step[-1]) < _SHORT_STEP and curvature > _LEAST_CURVATURE
        if not (optimum.stopped and (self._sigma_is_fixed or sigma_converged)):
            raise NoMaximumError(
                "With one σ for all the groups the likelihood has no maximum, since the data "
                "cannot tell how much lifetimes vary. Collect more failures, or fit 'exponential'."
            )
        return float(optimum.loglik)

    @cached_property
    def pooled(self) -> Fit:
        """The fit when the groups share both μ and σ."""
        return fit(self.groups.pooled(), self.family)

    def equal_scales(self) -> Test:
        """Case 1: do all groups have the same σ?"""
        self._check_sigma_is_free()
        return Test.from_drop(self.loglik - self.common_scale_loglik, len(self.groups) - 1)

    def equal_locations(self) -> Test:
        """Case 3: given one σ, do all groups have the same μ?"""
        return Test.from_drop(self.common_scale_loglik - self.pooled.loglik, len(self.groups) - 1)

    def equal_distributions(self) -> Test:
        """Do all groups have the same μ and the same σ?"""
        df = (len(self.groups) - 1) * len(self.pooled.parameters)
        return Test.from_drop(self.loglik - self.pooled.loglik, df)

    @estimator
    def scale_ratio(self, first: str, second: str) -> Estimate:
        """Case 2: σ₁/σ₂."""
        self._check_sigma_is_free()
        name = f"σ({first})/σ({second})"
        return self._separate(
            first, second, name, links.LOG, lambda model: np.log(model.sigma), of_scales=True
        )

    @estimator
    def location_difference(self, first: str, second: str, common_scale: bool = True) -> Estimate:
        """Case 4: μ₁ − μ₂, with one σ for the two groups or from their separate fits."""
        name = f"μ({first}) − μ({second})"
        if _yes_or_no(common_scale):
            return self._common(first, second, name, links.IDENTITY)
        return self._separate(first, second, name, links.IDENTITY, lambda model: model.mu)

    @estimator
    def quantile_difference(self, first: str, second: str, p: ArrayLike = 0.5) -> Estimate:
        """Case 5: y₁ₚ − y₂ₚ with a σ for each group, where y = ln t in a log family."""
        name = f"y_p({first}) − y_p({second}) at p = {p!s}"
        return self._separate(first, second, name, links.IDENTITY, self._log_quantile(p))

    @estimator
    def quantile_ratio(
        self, first: str, second: str, p: ArrayLike = 0.5, common_scale: bool = False
    ) -> Estimate:
        """t₁ₚ/t₂ₚ. With a common σ it is exp(μ₁ − μ₂), the same for every p."""
        if not self._family.logged:
            raise ValueError(
                f"{self.family!r} has no ratios, since its values may be 0 or negative. "
                "Use quantile_difference."
            )
        name, log_quantile = f"t_p({first})/t_p({second}) at p = {p!s}", self._log_quantile(p)
        if _yes_or_no(common_scale):
            return self._common(first, second, name, links.LOG)
        return self._separate(first, second, name, links.LOG, log_quantile)

    def estimates(self) -> pd.DataFrame:
        """Each group's own fit: its size, μ̂ and σ̂ with their standard errors, and ℓ̂."""
        rows = {
            name: [data.units, data.failures, *[np.nan] * 5] for name, data in self.groups.items()
        }
        for name, fitted in self.fits.items():
            mu, sigma = fitted.parameter("mu"), fitted.parameter("sigma")
            rows[name][2:] = mu.value, mu.se, sigma.value, sigma.se, fitted.loglik
        columns = ["units", "failures", "mu", "se_mu", "sigma", "se_sigma", "loglik"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("group")

    def pairs(
        self, contrast: str, method: str = "transformed", level: float = 0.95, p: float = 0.5
    ) -> pd.DataFrame:
        """One contrast for every pair of groups. Each interval has the `level` on its own.

        `contrast` is 'scale_ratio', 'location_difference', 'quantile_difference' or
        'quantile_ratio'. Groups that are `refused` are left out.
        """
        names = ["scale_ratio", "location_difference", "quantile_difference", "quantile_ratio"]
        estimate = getattr(self, check_choice("contrast", contrast, names))
        extra = [p] if contrast.startswith("quantile") else []
        estimates = {pair: estimate(*pair, *extra) for pair in combinations(self.fits, 2)}
        if not estimates:
            raise NoMaximumError(" ".join(self.refused.values()))
        return table_of(estimates, method, level).rename_axis(["first", "second"])

    @property
    def _family(self) -> Family:
        return family_named(self.family)

    @property
    def _sigma_is_fixed(self) -> bool:
        return self._family.fixed_sigma is not None

    def _check_sigma_is_free(self) -> None:
        if self._sigma_is_fixed:
            held = f"The {self.family} has σ = {self._family.fixed_sigma:g} in every group."
            raise ValueError(f"{held} Use 'weibull' to free it.")

    def _fit_of(self, name: str) -> Fit:
        if name in self.refused:
            raise NoMaximumError(f"This needs each group's own fit. {self.refused[name]}")
        return self.fits[name]

    def _pair(self, first: str, second: str) -> list[str]:
        if str(first) == str(second):
            raise ValueError(f"Name two different groups, not {first!r} twice.")
        return [check_choice("group", str(name), self.groups) for name in (first, second)]

    def _log_quantile(self, p: ArrayLike) -> Callable[[Distribution], Numbers]:
        w_p = self._family.standard.quantile(check_probability("p", p))
        return lambda model: model.location + model.scale * w_p

    def _common(self, first: str, second: str, name: str, link: links.Link) -> Estimate:
        """μ₁ − μ₂ with one σ: the coefficient of an indicator."""
        pair = self._pair(first, second)
        try:
            maximum = fit_linear(
                CommonScale(Groups({g: self.groups[g] for g in pair}), self._family)
            )
        except NoMaximumError:
            reasons = [self.refused[group] for group in pair if group in self.refused]
            truncated = "A truncated group's μ has no finite estimate. Use common_scale=False."
            raise NoMaximumError(
                f"With one σ, {name} has no estimate. {' '.join(reasons) or truncated}"
            ) from None
        return Prediction(maximum, np.array([0.0, 1.0]))._location(name, link)

    def _separate(
        self,
        first: str,
        second: str,
        name: str,
        link: links.Link,
        measure: Callable[[Distribution], Numbers],
        of_scales: bool = False,
    ) -> Estimate:
        """The difference in `measure` between two groups that share no parameter.

        `measure` is a place on the axis of ln t or t; with `of_scales`, it is ln σ.
        """
        maximum = SeparateMaxima.of(
            *(self._fit_of(group)._maximum for group in self._pair(first, second))
        )

        def difference(vector: Array) -> Array:
            one, two = maximum.likelihood.models(vector)
            return measure(one) - measure(two)

        if of_scales:
            quantity = Quantity(name, link, difference, span=LOG_SIGMA_SPAN)
        else:
            one, two = maximum.likelihood.models(maximum.vector)
            quantity = Quantity(name, link, difference, unit=one.scale + two.scale)
        if self.groups[first].is_truncated or self.groups[second].is_truncated:
            quantity = replace(quantity, span=min(quantity.span, TRUNCATED_SPAN))
        return Estimate(name, Profile(maximum, quantity))

    def __reduce__(self) -> tuple[Any, ...]:
        return compare, (self.groups, self.family)

    def _report(self) -> tuple[str, list[Section], list[str]]:
        unit = f" ({self.groups.unit})" if self.groups.unit else ""
        title = f"{self._family.title} fits to {len(self.groups)} groups{unit}"
        headings = {"mu": "μ", "se_mu": "SE of μ", "sigma": "σ", "se_sigma": "SE of σ"}
        tests = {} if self._sigma_is_fixed or self.refused else {"Equal σ": self.equal_scales}
        tests["Equal μ, given equal σ"] = self.equal_locations
        rows, notes = {}, [*self.refused.values(), *self.groups.assumptions]
        if self.refused and not self._sigma_is_fixed:
            notes.append("There is no test of equal σ, since it needs each group's own maximum.")
        for name, run in tests.items():
            try:
                test = run()
                rows[name] = test.statistic, test.df, test.p_value
            except NoMaximumError as error:
                notes.append(f"{name}: {error}")
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["statistic", "df", "p-value"])
        fits = self.estimates().rename(columns=headings | {"loglik": "log-likelihood"})
        return title, [("Group", fits.rename_axis(None)), ("Likelihood-ratio test", table)], notes


def _yes_or_no(common_scale: object) -> bool:
    if common_scale not in (True, False):
        raise ValueError(
            f"common_scale is True or False, not {common_scale!r}. To compare the quantiles at a "
            "fraction p, use quantile_difference(first, second, p)."
        )
    return bool(common_scale)

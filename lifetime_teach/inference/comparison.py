"""Compare groups: lecture 5's five cases."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Array, quiet
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..display import Reportable, Section
from ..errors import DataError, NoMaximumError, check_choice
from ..models.families import FAMILIES, family_named
from . import common_scale as common
from . import links
from .estimate import Estimate, Profile
from .fitted import Fit
from .fitting import fit
from .results import Test
from .search import highest
from .tables import table_of


def compare(groups: Mapping[str, Lifetimes], family: str) -> "Comparison":
    """Fit one family to each of two or more groups, to test and estimate how they differ.

    >>> from lifetime_teach import datasets
    >>> compare(datasets.insulating_fluid(), "weibull").equal_scales()
    Test(statistic=8.794, df=6, p_value=0.185499)
    """
    named = Groups(groups)
    if family_named(family).kind == "gets":
        others = ", ".join(repr(f.name) for f in FAMILIES.values() if f.kind != "gets")
        raise ValueError(f"Groups are compared in μ and σ, which GETS lacks. Choose from {others}.")
    if len(named) < 2:
        raise ValueError("Give at least two groups. For a single one, use lt.fit.")
    fits = {}
    for name, data in named.items():
        try:
            fits[name] = fit(data, family)
        except (NoMaximumError, DataError) as error:
            raise type(error)(
                f"Group {name!r}: {error} You can also leave the group out."
            ) from None
    return Comparison(named, family, MappingProxyType(fits))


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Reportable):
    """The result of `lt.compare`. A contrast of two groups uses those two alone."""

    groups: Groups
    family: str
    fits: Mapping[str, Fit]

    @property
    def loglik(self) -> float:
        """ℓ̂ when every group has its own μ and σ."""
        return sum(fitted.loglik for fitted in self.fits.values())

    @cached_property
    @quiet
    def common_scale_loglik(self) -> float:
        """ℓ̂ when the groups share σ."""
        if self._sigma_is_fixed:
            return self.loglik
        return float(common.common_scale_peak([f._solution for f in self.fits.values()]).value)

    @cached_property
    def pooled(self) -> Fit:
        """The fit when the groups share both μ and σ."""
        return fit(self.groups.pooled(), self.family)

    def equal_scales(self) -> Test:
        """Case 1: do all groups have the same σ?"""
        self._check_sigma_is_free()
        return Test.from_drop(self.loglik - self.common_scale_loglik, len(self.fits) - 1)

    def equal_locations(self) -> Test:
        """Case 3: given one σ, do all groups have the same μ?"""
        return Test.from_drop(self.common_scale_loglik - self.pooled.loglik, len(self.fits) - 1)

    def equal_distributions(self) -> Test:
        """Do all groups have the same μ and the same σ?"""
        df = (len(self.fits) - 1) * len(self.pooled.parameters)
        return Test.from_drop(self.loglik - self.pooled.loglik, df)

    def scale_ratio(self, first: str, second: str) -> Estimate:
        """Case 2: σ₁/σ₂."""
        self._check_sigma_is_free()
        profile = self._difference(first, second, lambda fitted: fitted.parameter("sigma"))
        return Estimate(f"σ({first})/σ({second})", profile, links.LOG)

    @quiet
    def location_difference(self, first: str, second: str, common_scale: bool = True) -> Estimate:
        """Case 4: μ₁ − μ₂, with one σ for the two groups or from their separate fits."""
        if common_scale and not self._sigma_is_fixed:
            profile = common.location_difference(*(f._solution for f in self._pair(first, second)))
        else:
            profile = self._difference(first, second, lambda fitted: fitted.parameter("mu"))
        return Estimate(f"μ({first}) − μ({second})", profile, links.IDENTITY)

    def quantile_difference(self, first: str, second: str, p: ArrayLike = 0.5) -> Estimate:
        """Case 5: y₁ₚ − y₂ₚ with a σ for each group, where y = ln t in a log family."""
        profile = self._difference(first, second, lambda fitted: fitted.quantile(p))
        return Estimate(f"y_p({first}) − y_p({second}) at p = {p!s}", profile, links.IDENTITY)

    def quantile_ratio(
        self, first: str, second: str, p: ArrayLike = 0.5, common_scale: bool = False
    ) -> Estimate:
        """t₁ₚ/t₂ₚ. With a common σ it is exp(μ₁ − μ₂), the same for every p."""
        if not family_named(self.family).logged:
            raise ValueError(
                f"{self.family!r} has no ratios, since its values may be 0 or negative. "
                "Use quantile_difference."
            )
        difference = self.quantile_difference(first, second, p)
        if common_scale:
            difference = self.location_difference(first, second)
        return replace(difference, name=f"t_p({first})/t_p({second}) at p = {p!s}", _link=links.LOG)

    def estimates(self) -> pd.DataFrame:
        """Each group's own fit: its size, μ̂ and σ̂ with their standard errors, and ℓ̂."""
        rows = {}
        for name, fitted in self.fits.items():
            mu, sigma = fitted.parameter("mu"), fitted.parameter("sigma")
            sizes = fitted.data.units, fitted.data.failures
            rows[name] = (*sizes, mu.value, mu.se, sigma.value, sigma.se, fitted.loglik)
        columns = ["units", "failures", "mu", "se_mu", "sigma", "se_sigma", "loglik"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("group")

    def pairs(
        self, contrast: str, method: str = "transformed", level: float = 0.95, p: float = 0.5
    ) -> pd.DataFrame:
        """One contrast for every pair of groups. Each interval has the `level` on its own.

        `contrast` is 'scale_ratio', 'location_difference', 'quantile_difference' or
        'quantile_ratio'.
        """
        names = ["scale_ratio", "location_difference", "quantile_difference", "quantile_ratio"]
        estimate = getattr(self, check_choice("contrast", contrast, names))
        extra = [p] * contrast.startswith("quantile")
        estimates = {pair: estimate(*pair, *extra) for pair in combinations(self.fits, 2)}
        return table_of(estimates, method, level).rename_axis(["first", "second"])

    @property
    def _sigma_is_fixed(self) -> bool:
        return family_named(self.family).fixed_sigma is not None

    def _check_sigma_is_free(self) -> None:
        if self._sigma_is_fixed:
            raise ValueError("The exponential has σ = 1 in every group. Use 'weibull' to free it.")

    def _pair(self, first: str, second: str) -> list[Fit]:
        if str(first) == str(second):
            raise ValueError(f"Name two different groups, not {first!r} twice.")
        return [self.fits[check_choice("group", str(name), self.fits)] for name in (first, second)]

    def _difference(self, first: str, second: str, pick: Callable[[Fit], Estimate]) -> Profile:
        """The profile of w₁ − w₂ when the two groups share no parameter."""
        one, two = (pick(fitted)._profile for fitted in self._pair(first, second))
        centre = one.centre - two.centre

        def loglik(difference: Array) -> Array:
            # The groups share out the distance from the estimate; find the cheapest split.
            def split(share: Array) -> Array:
                gap = difference - centre
                return one.loglik(one.centre + share * gap) + two.loglik(
                    two.centre - (1 - share) * gap
                )

            return highest(split, np.add.outer(np.linspace(0, 1, 21), np.zeros_like(difference)))[1]

        span = np.maximum(one.reach[1] - one.centre, two.reach[1] - two.centre)
        maximum, se, unit = one.maximum + two.maximum, np.hypot(one.se, two.se), one.unit + two.unit
        return Profile(loglik, maximum, centre, se, unit, (centre - span, centre + span))

    def _report(self) -> tuple[str, list[Section], list[str]]:
        title = f"{family_named(self.family).title} fits to {len(self.fits)} groups"
        title += f" ({self.groups.unit})" * bool(self.groups.unit)
        headings = {"mu": "μ", "se_mu": "SE of μ", "sigma": "σ", "se_sigma": "SE of σ"}
        tests = {} if self._sigma_is_fixed else {"Equal σ": self.equal_scales}
        tests["Equal μ, given equal σ"] = self.equal_locations
        rows, notes = {}, []
        for name, run in tests.items():
            try:
                test = run()
                rows[name] = test.statistic, test.df, test.p_value
            except NoMaximumError as error:
                notes.append(f"{name}: {error}")
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["statistic", "df", "p-value"])
        fits = self.estimates().rename(columns=headings | {"loglik": "log-likelihood"})
        return title, [("Group", fits.rename_axis(None)), ("Likelihood-ratio test", table)], notes

"""The table of families: each is a standard distribution on an axis."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Literal

from ..errors import check_choice
from .axes import Axis, LogAxis
from .standard import LOGISTIC, NORMAL, SEV, Standard


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    standard: Standard
    # What is a location-scale variable: ln T, T itself, or a bent version of T.
    kind: Literal["log", "plain", "gets"]
    scipy_name: str
    fixed_sigma: float | None = None

    @property
    def logged(self) -> bool:
        return self.kind == "log"

    @property
    def has_theta(self) -> bool:
        """Whether the lectures write it with the scale θ = exp(μ) and the shape α = 1/σ."""
        return self.logged and self.standard is SEV

    @property
    def parameter_count(self) -> int:
        if self.kind == "gets":
            return 3
        return 2 if self.fixed_sigma is None else 1

    def axis(self, threshold: float = 0.0) -> Axis:
        """The family's axis when the threshold is known."""
        if self.kind == "gets":
            raise ValueError(
                f"{self.name!r} has the parameters a, s and σ, not μ, σ and a threshold. Use "
                f"lt.fit(data, {self.name!r}) or lt.Distribution.gets({self.name!r}, a, s, sigma)."
            )
        if not isinstance(threshold, Real) or not math.isfinite(threshold):
            raise ValueError(f"threshold must be one finite number, not {threshold!r}.")
        if threshold:
            self.check_takes_threshold()
        return LogAxis(float(threshold)) if self.logged else Axis()

    def check_takes_threshold(self) -> None:
        if not self.logged:
            names = ", ".join(repr(name) for name, family in FAMILIES.items() if family.logged)
            raise ValueError(f"{self.name!r} takes no threshold. These families do: {names}.")


FAMILIES = {
    family.name: family
    for family in (
        Family("exponential", "Exponential", SEV, "log", "expon", fixed_sigma=1.0),
        Family("weibull", "Weibull", SEV, "log", "weibull_min"),
        Family("lognormal", "Lognormal", NORMAL, "log", "lognorm"),
        Family("loglogistic", "Log-logistic", LOGISTIC, "log", "fisk"),
        Family("sev", "Smallest extreme value", SEV, "plain", "gumbel_l"),
        Family("normal", "Normal", NORMAL, "plain", "norm"),
        Family("logistic", "Logistic", LOGISTIC, "plain", "logistic"),
        # With σ > 0 these are the threshold Weibull and lognormal, which scipy has.
        Family("sev-gets", "SEV-GETS", SEV, "gets", "weibull_min"),
        Family("normal-gets", "Normal GETS", NORMAL, "gets", "lognorm"),
    )
}


def family_named(name: str) -> Family:
    return FAMILIES[check_choice("family", name, FAMILIES)]

"""One lifetime distribution: F(t) = Ψ((y(t) − location)/scale)."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Numbers, quiet
from ..errors import LifetimeWarning, check_choice, check_numbers, check_positive, check_probability
from .axes import Axis, BentAxis
from .families import FAMILIES, Family, family_named

# exp(50) is 5 × 10²¹: longer than any lifetime in any unit.
_IMPLAUSIBLE_MU = 50
# With a smaller |σ|, the bound of a GETS model is too far away to have any digits.
NEARLY_ZERO_SIGMA = 1e-9


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Distribution:
    """The distribution with ln(T − threshold) = μ + σU, or T = μ + σU if the family is not logged.

    `family` is a name that `lt.fit` takes. For the Weibull, μ = ln θ and σ = 1/α. The methods,
    such as `pdf`, `survival`, `hazard` and `quantile`, take one number or an array.

    >>> weibull = Distribution("weibull", mu=np.log(100), sigma=0.5)
    >>> print(f"{weibull.survival(100):.4f} {weibull.mean():.2f}")
    0.3679 88.62
    """

    family: Family
    axis: Axis
    location: Numbers
    scale: Numbers

    def __init__(
        self, family: str, mu: ArrayLike, sigma: ArrayLike = 1.0, threshold: float = 0.0
    ) -> None:
        named = family_named(family)
        axis, (location, scale) = named.axis(threshold), check_parameters(named, mu, sigma)
        if named.logged and np.ndim(location) == 0 and location > _IMPLAUSIBLE_MU:
            warnings.warn(
                f"μ is a logarithm, so mu={location:g} means lifetimes near exp({location:g}). For "
                f"a scale θ and a shape α, write mu=np.log({location:g}), sigma=1/alpha.",
                LifetimeWarning,
                stacklevel=2,
            )
        vars(self).update(family=named, axis=axis, location=location, scale=scale)

    @classmethod
    def gets(cls, family: str, a: ArrayLike, s: ArrayLike, sigma: ArrayLike) -> "Distribution":
        """F(t) = Ψ(ln(1 + σz)/σ) with z = (t − a)/s, for σ of either sign or 0."""
        names = [name for name, family in FAMILIES.items() if family.kind == "gets"]
        named = FAMILIES[check_choice("GETS family", family, names)]
        scale = check_positive("s", s)
        axis = BentAxis(check_numbers("a", a)[()], 1.0, check_numbers("sigma", sigma) / scale)
        return on_axis(named, axis, 0.0, scale)

    @property
    def mu(self) -> Numbers:
        """μ; for GETS, a."""
        if self.family.kind == "gets":
            return self.axis.t(self.location)
        if isinstance(self.axis, BentAxis):
            return self.axis.log_slope(self.location) - np.log(self.axis.bend)
        return self.location

    @property
    def sigma(self) -> Numbers:
        return self.scale if self.family.kind == "plain" else self.shape

    @property
    def threshold(self) -> Numbers:
        """γ. For GETS it is a − s/σ, an upper bound if σ < 0."""
        return self.axis.threshold

    @property
    def shape(self) -> Numbers:
        """σ for the log families and GETS, whatever the axis; 0 for values that are not logged."""
        return self.axis.bend * self.scale

    def z(self, t: Numbers) -> Numbers:
        return (self.axis.y(t) - self.location) / self.scale

    def y_of_mean(self) -> Numbers:
        return self.location + self.scale * self.family.standard.mean_shift(self.shape)

    def log_time_scale(self) -> Numbers:
        """ln dt/dz at z = 0: the scale, in units of time."""
        return self.axis.log_slope(self.location) + np.log(self.scale)

    def log_sd(self) -> Numbers:
        return self.log_time_scale() + self.family.standard.log_sd(self.shape)

    def log_iqr(self) -> Numbers:
        return self.log_time_scale() + self.family.standard.log_iqr(self.shape)

    @quiet
    def pdf(self, t: ArrayLike) -> Numbers:
        """f(t)."""
        y = self.axis.y(check_numbers("t", t))
        log_psi = self.family.standard.log_pdf((y - self.location) / self.scale)[0]
        log_pdf = log_psi - np.log(self.scale) - self.axis.log_slope(y)
        return np.exp(np.where(np.isinf(y), -np.inf, log_pdf))

    @quiet
    def cdf(self, t: ArrayLike) -> Numbers:
        """F(t) = P(T ≤ t)."""
        return self.family.standard.cdf(self.z(check_numbers("t", t)))

    @quiet
    def survival(self, t: ArrayLike) -> Numbers:
        """R(t) = P(T > t)."""
        return self.family.standard.survival(self.z(check_numbers("t", t)))

    @quiet
    def log_survival(self, t: ArrayLike) -> Numbers:
        """ln R(t), right even where R(t) is too small to store."""
        return self.family.standard.log_survival(self.z(check_numbers("t", t)))[0]

    @quiet
    def hazard(self, t: ArrayLike) -> Numbers:
        """f(t)/R(t)."""
        y = self.axis.y(check_numbers("t", t))
        per_z = -self.family.standard.log_survival((y - self.location) / self.scale)[1]
        hazard = per_z / self.scale * np.exp(-self.axis.log_slope(y))
        return np.where(np.isinf(y), np.maximum(y, 0), hazard)[()]

    @quiet
    def quantile(self, p: ArrayLike) -> Numbers:
        """t_p, the time by which the fraction p has failed."""
        w = self.family.standard.quantile(check_probability("p", p))
        return self.axis.t(self.location + self.scale * w)

    @quiet
    def mean(self) -> Numbers:
        """E(T); infinite where it does not exist."""
        return self.axis.t(self.y_of_mean())

    @quiet
    def sd(self) -> Numbers:
        """SD(T); infinite where it does not exist."""
        return np.exp(self.log_sd())

    @quiet
    def iqr(self) -> Numbers:
        """The distance between the quartiles."""
        return np.exp(self.log_iqr())

    def to_scipy(self) -> Any:
        """The same as a frozen `scipy.stats` distribution; None for GETS with σ ≤ 0."""
        from scipy import stats  # slow to import, and needed only here

        make, sigma = getattr(stats, self.family.scipy_name), self.sigma
        if self.family.kind == "plain":
            return make(loc=self.mu, scale=sigma)
        if np.any(sigma < NEARLY_ZERO_SIGMA) and self.family.kind == "gets":
            return None
        shape = {"expon": [], "lognorm": [sigma]}.get(self.family.scipy_name, [1 / sigma])
        return make(*shape, loc=self.threshold, scale=np.exp(self.log_time_scale()) / sigma)

    def _parameters(self) -> dict[str, Numbers]:
        if self.family.kind == "gets":
            return {"a": self.mu, "s": np.exp(self.log_time_scale()), "sigma": self.sigma}
        return {"mu": self.mu, "sigma": self.sigma}

    def __repr__(self) -> str:
        values = self._parameters() | {"sigma": np.round(self.sigma, 50)}  # GETS has no exact 0
        if self.family.logged and np.any(self.threshold):
            values["threshold"] = self.threshold
        listed = ", ".join(
            f"{name}={np.array2string(np.asarray(value), formatter={'all': '{:.6g}'.format})}"
            for name, value in values.items()
        )
        maker = "Distribution.gets" if "a" in values else "Distribution"
        return f"{maker}({self.family.name!r}, {listed})"


def on_axis(family: Family, axis: Axis, location: Numbers, scale: Numbers) -> Distribution:
    """A distribution, or a batch of them, from parts that need no checking."""
    distribution = Distribution.__new__(Distribution)
    vars(distribution).update(family=family, axis=axis, location=location, scale=scale)
    return distribution


def check_parameters(family: Family, mu: ArrayLike, sigma: ArrayLike) -> tuple[Numbers, Numbers]:
    scale = check_positive("sigma", sigma)
    if family.fixed_sigma is not None and np.any(scale != family.fixed_sigma):
        raise ValueError(
            f"The {family.name} has σ = {family.fixed_sigma:g}. Give that sigma, or use 'weibull'."
        )
    return check_numbers("mu", mu)[()], scale

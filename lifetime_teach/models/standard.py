"""The three standard distributions of U in ln T = μ + σU."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from ..arrays import Array, Numbers, quiet

# A logarithm, with its first and second derivative in z.
WithDerivatives = Callable[[Numbers], tuple[Numbers, Numbers, Numbers]]

# Below this |s|, nine terms of the power series of K(s) have more digits than its formula.
_SERIES_BELOW = 0.01
_ORDERS = np.arange(1, 10)
# At this z, the smallest extreme value's Ψ is 1 to the last digit.
_CERTAIN_SEV_Z = 10
# Beyond this z, the normal's hazard − z has lost its digits, and its series is used.
_FAR_NORMAL_Z = 200


@dataclass(frozen=True, eq=False)
class Standard:
    """A distribution with density ψ and distribution function Ψ, kept in log space."""

    name: str
    log_pdf: WithDerivatives
    log_survival: WithDerivatives
    log_cdf: WithDerivatives
    quantile: Callable[[Numbers], Numbers]
    # The z with 1 − Ψ(z) = R. Through 1 − R, a small R would lose its digits.
    upper_quantile: Callable[[Numbers], Numbers]
    # The z with ln(1 − Ψ(z)) = ln R, right even where R is too small to store.
    inverse_log_survival: Callable[[Numbers], Numbers]
    # K(s) = ln E exp(sU) gives the moments of T. Near 0 its power series keeps the digits.
    log_moment: Callable[[Numbers], Numbers]
    log_moment_series: Array

    def __reduce__(self) -> str:
        """There is one of each, so a copy or a pickle refers to it by its name in this module."""
        return next(name for name, value in globals().items() if value is self)

    @quiet
    def pdf(self, z: Numbers) -> Numbers:
        return np.where(np.isinf(z), 0.0, np.exp(self.log_pdf(z)[0]))[()]

    @quiet
    def cdf(self, z: Numbers) -> Numbers:
        return np.exp(self.log_cdf(z)[0])

    @quiet
    def survival(self, z: Numbers) -> Numbers:
        return np.exp(self.log_survival(z)[0])

    def mean_shift(self, s: Numbers) -> Numbers:
        """K(s)/s, which is E(U) at s = 0, and infinite where exp(sU) has no mean."""
        return _or_series(s, np.divide(self.log_moment(s), s), self.log_moment_series)

    def log_sd(self, s: Numbers) -> Numbers:
        """The logarithm of SD(exp(sU))/|s|, which is ln SD(U) at s = 0."""
        first, second = self.log_moment(s), self.log_moment(2 * s)
        series = ((2.0**_ORDERS - 2) * self.log_moment_series)[1:]
        excess = _or_series(s, np.divide(second - 2 * first, s * s), series)
        log_sd = first + (np.log(excess) + _log_exprel(excess * s * s)) / 2
        return np.where(np.isinf(second), np.inf, log_sd)

    def log_iqr(self, s: Numbers) -> Numbers:
        """The logarithm of IQR(exp(sU))/|s|, which is ln IQR(U) at s = 0."""
        first, third = self.quantile(0.25), self.quantile(0.75)
        return s * first + np.log(third - first) + _log_exprel(s * (third - first))


def _or_series(s: Numbers, formula: Numbers, series: Array) -> Numbers:
    """`formula`, but the power series where s is near 0."""
    small = abs(s) < _SERIES_BELOW
    return np.where(small, polyval(s, series), formula) if np.count_nonzero(small) else formula


def _log_exprel(x: Numbers) -> Numbers:
    """ln((eˣ − 1)/x), right at 0 and without overflow."""
    return np.maximum(x, 0) + np.log(special.exprel(-abs(x)))


def _mirrored(log_survival: WithDerivatives) -> WithDerivatives:
    """A symmetric distribution has Ψ(z) = 1 − Ψ(−z)."""

    def log_cdf(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        value, slope, curvature = log_survival(np.negative(z))
        return value, -slope, curvature

    return log_cdf


def _sev_log_pdf(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    minus_exp = -np.exp(z)
    return z + minus_exp, 1 + minus_exp, minus_exp


def _sev_log_survival(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    minus_exp = -np.exp(z)
    return minus_exp, minus_exp, minus_exp


def _sev_log_cdf(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    exp = np.exp(np.minimum(z, _CERTAIN_SEV_Z))
    value = np.where(exp < 1, z + np.log(special.exprel(-exp)), np.log1p(-np.exp(-exp)))
    slope = 1 / special.exprel(exp)
    return value, slope, slope * (1 - exp - slope)


def _sev_log_moment(s: Numbers) -> Numbers:
    return np.where(s > -1, special.gammaln(1 + s), np.inf)


def _normal_log_pdf(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    return -(np.square(z) + np.log(2 * np.pi)) / 2, np.negative(z), np.full(np.shape(z), -1.0)


def _normal_log_survival(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    hazard = np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))
    inverse_square = 1 / np.square(z)
    far = 1 - inverse_square * (1 - 6 * inverse_square)
    curvature = np.where(np.greater(z, _FAR_NORMAL_Z), far, hazard * (hazard - z))
    return special.log_ndtr(np.negative(z)), -hazard, -curvature


def _logistic_log_pdf(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    log_survival, slope, curvature = _logistic_log_survival(z)
    return z + 2 * log_survival, 1 + 2 * slope, 2 * curvature


def _logistic_log_survival(z: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    cdf, minus_z = special.expit(z), np.negative(z)
    return special.log_expit(minus_z), -cdf, -cdf * special.expit(minus_z)


SEV = Standard(
    "smallest extreme value",
    _sev_log_pdf,
    _sev_log_survival,
    _sev_log_cdf,
    quantile=lambda p: np.log(-np.log1p(np.negative(p))),
    upper_quantile=lambda survival: np.log(-np.log(survival)),
    inverse_log_survival=lambda log_survival: np.log(-log_survival),
    log_moment=_sev_log_moment,
    log_moment_series=special.polygamma(_ORDERS - 1, 1) / special.factorial(_ORDERS),
)
NORMAL = Standard(
    "normal",
    _normal_log_pdf,
    _normal_log_survival,
    _mirrored(_normal_log_survival),
    quantile=special.ndtri,
    upper_quantile=lambda survival: -special.ndtri(survival),
    inverse_log_survival=lambda log_survival: -special.ndtri_exp(log_survival),
    log_moment=lambda s: s * s / 2,
    log_moment_series=(_ORDERS == 2) / 2,
)
# A logistic variable is the difference of two independent smallest extreme values.
LOGISTIC = Standard(
    "logistic",
    _logistic_log_pdf,
    _logistic_log_survival,
    _mirrored(_logistic_log_survival),
    quantile=special.logit,
    upper_quantile=lambda survival: -special.logit(survival),
    inverse_log_survival=lambda log_survival: np.log(-np.expm1(log_survival)) - log_survival,
    log_moment=lambda s: _sev_log_moment(s) + _sev_log_moment(-s),
    log_moment_series=SEV.log_moment_series * (1 + (-1) ** _ORDERS),
)

"""A fitted model given that T lies in a window: what a truncated sample can be compared with."""

import numpy as np
from scipy import special

from ..arrays import Array, Numbers, quiet
from ..errors import check_choice
from ..models.distribution import Model
from . import links
from .estimate import check_level
from .fitted import Fit
from .quantities import Quantity

Window = tuple[float, float]
WHOLE: Window = (-np.inf, np.inf)


@quiet
def failed_within(model: Model, t: Numbers, window: Window) -> Numbers:
    """F(t | window), through ln R so that a window far out in the tail keeps its digits."""
    low, high = (_log_survival(model, end) for end in window)
    return (np.expm1(_log_survival(model, t) - low) / np.expm1(high - low)).clip(0, 1)


@quiet
def band_within(fit: Fit, t: Array, window: Window, method: str, level: float) -> Array:
    """The lower and upper pointwise limits of R(t | window)."""
    if (
        window[1] == np.inf
        and fit.model.log_survival(window[0]) == 0
        and (window[0] == -np.inf or "gamma" not in fit.parameters)
    ):
        return fit.survival_band(t, method, level)[["lower", "upper"]].to_numpy().T
    z = special.ndtri((1 + check_level(level)) / 2)
    if check_choice("band", method, ["transformed", "likelihood"]) == "likelihood":
        curves = 1 - failed_within(_edge_of_region(fit, z), t[:, None], window)
        return np.stack([curves.min(axis=1), curves.max(axis=1)])
    standard, solution = fit.model.family.standard, fit._solution

    def psi(model: Model) -> Numbers:
        return standard.quantile(failed_within(model, t, window))

    gradient = solution.gradient(Quantity("ψ", links.IDENTITY, psi))
    se = np.sqrt(np.vecdot(gradient, gradient @ solution.covariance))
    return standard.survival(psi(fit.model) + np.outer([z, -z], np.where(se < np.inf, se, 0)))


def _log_survival(model: Model, t: Numbers) -> Numbers:
    return model.family.standard.log_survival(model.z(t))[0]


def _edge_of_region(fit: Fit, z: float) -> Model:
    """The models whose ℓ has dropped by z²/2. A likelihood band is their envelope."""
    mu = sigma = np.array([np.nan])
    if fit.parameters == ("theta",):
        mu, sigma = (
            np.array(fit.parameter("mu").interval(level=special.chdtr(1, z * z))),
            np.ones(2),
        )
    elif fit.parameters == ("mu", "sigma"):
        mu, sigma = fit.region(special.chdtr(2, z * z)).to_numpy().T
    if not np.isfinite(mu + sigma).all():
        raise ValueError(
            "With truncated data, a likelihood band needs a closed likelihood region for one or "
            "two parameters, which this fit lacks. Use band='transformed'."
        )
    return Model(fit.model.family, fit.model.axis, mu, sigma)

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
from .region import outline

Window = tuple[float, float]
WHOLE: Window = (-np.inf, np.inf)


@quiet
def failed_within(model: Model, t: Numbers, window: Window) -> Numbers:
    """F(t | window), through ln R or ln F so that a window far out in a tail keeps its digits."""
    standard, z = model.family.standard, [model.z(time) for time in (window[0], t, window[1])]
    low, at, high = (standard.log_survival(value)[0] for value in z)
    from_above = np.expm1(at - low) / np.expm1(high - low)
    low, at, high = (standard.log_cdf(value)[0] for value in z)
    from_below = (np.exp(at - high) - np.exp(low - high)) / -np.expm1(low - high)
    return np.where(high < -1, from_below, from_above).clip(0, 1)


@quiet
def band_within(fit: Fit, t: Array, window: Window, method: str, level: float) -> Array:
    """The lower and upper pointwise limits of R(t | window)."""
    # A window from 0 hides nothing, unless an estimated threshold may lie before it.
    from_start = fit.model.cdf(window[0]) == 0 and "gamma" not in fit.parameters
    if window == WHOLE or (from_start and window[1] == np.inf):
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


def _edge_of_region(fit: Fit, z: float) -> Model:
    """The models whose ℓ has dropped by z²/2. A likelihood band is their envelope."""
    if len(fit.parameters) > 2 or "gamma" in fit.parameters:
        raise ValueError(
            "With truncated data there is no likelihood band for an estimated threshold or for "
            "GETS. Use band='transformed'."
        )
    return Model(fit.model.family, fit.model.axis, *outline(fit._solution, z * z / 2)[:2])

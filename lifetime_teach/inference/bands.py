"""Pointwise bands for R(t) given that T lies in a window, to compare with a truncated sample."""

import numpy as np
from scipy import special

from ..arrays import Array, Numbers, quiet
from ..errors import check_choice, check_level
from ..models.distribution import Distribution, on_axis
from .conditional import WHOLE, Window, failed_within
from .one_sample import Fit
from .region import outline


@quiet
def band_within(fit: Fit, t: Array, window: Window, method: str, level: float) -> Array:
    """The lower and upper limits of R(t | window)."""
    model = fit.model
    # A window from 0 hides nothing, unless an estimated threshold may lie before it.
    from_start = model.cdf(window[0]) == 0 and "gamma" not in fit.parameters
    if window == WHOLE or (from_start and window[1] == np.inf):
        return fit.survival_band(t, method, level)[["lower", "upper"]].to_numpy().T
    check_choice("band", method, ["transformed", "likelihood"])
    if method == "likelihood" and fit.parameters == ("mu", "sigma"):
        # The band is the envelope of the models on the cut, which is far quicker than profiling.
        edge = outline(fit.parameter("sigma"), special.chdtri(1, 1 - check_level(level)) / 2)
        curves = 1 - failed_within(on_axis(model.family, model.axis, *edge[:2]), t[:, None], window)
        return np.stack([curves.min(axis=1), curves.max(axis=1)])

    def psi(model: Distribution) -> Numbers:
        return model.family.standard.quantile(failed_within(model, t, window))

    return np.array(fit._estimate(fit._probability("R(t)", psi)).interval(method, level))

"""A mean or SD held at w, stated so that it stays smooth where a heavy tail makes it infinite.

That pole is at σ = sign for the mean, and sign/2 for the SD. Beside it the moment is too steep to
follow, but its reciprocal passes through 0. Each function here is 0 where the moment equals w.
"""

import numpy as np
from scipy import special

from ...arrays import Numbers
from ...models.distribution import Distribution


def log_mean_gap(sign: float, w: Numbers, model: Distribution) -> Numbers:
    """For a log family with a known threshold, where w is ln(mean − γ)."""
    side, s = mirrored(model.sigma, sign)
    actual = side / np.exp(model.family.standard.log_moment(s))
    return np.arcsinh(actual) - np.arcsinh(np.exp(model.mu - w))


def mean_gap(sign: float, w: Numbers, model: Distribution) -> Numbers:
    """For an unknown threshold, where w is the mean itself.

    Its distance from the time at z = 0 can be 0 too, so an arctangent replaces the reciprocal.
    """
    side, s = mirrored(model.sigma, sign)
    shift = model.family.standard.mean_shift(s)
    actual = np.arctan(sign * shift * special.exprel(s * shift))
    wanted = sign * (w - model.axis.t(model.location)) / np.exp(model.log_time_scale())
    return np.where(side < 0, np.pi - actual, actual) - np.arctan(wanted)


def log_sd_gap(sign: float, w: Numbers, model: Distribution) -> Numbers:
    """For w = ln SD."""
    side, s = mirrored(model.sigma, sign / 2)
    actual = side / np.exp(2 * model.family.standard.log_sd(s))
    return np.arcsinh(actual) - np.arcsinh(np.exp(2 * (model.log_time_scale() - w)))


def mirrored(sigma: Numbers, pole: float) -> tuple[Numbers, Numbers]:
    """1 and σ before the pole; beyond it, −1 and σ's mirror image, where the moment is finite."""
    side = np.sign(1 - sigma / pole)
    return side, np.where(side < 0, pole**2 / sigma, sigma)

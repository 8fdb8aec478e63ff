"""The best fits to two groups when a contrast is held: the models behind a point of its profile.

In the coordinates (y₁, ln σ₁, y₂, ln σ₂), where y = μ + wσ is a log quantile, each hypothesis is
a flat subspace, and Newton's method climbs within it.
"""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...inference.fitted import Fit
from ...inference.newton import maximise
from ...models.terms import Sums

# For each contrast: the coordinate whose difference is held, and the directions that stay free.
_HYPOTHESES = {
    "quantile_difference": (0, [[1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]),
    "location_difference": (0, [[1, 0, 1, 0], [0, 1, 0, 1]]),
    "scale_ratio": (1, [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 1]]),
}
_LONGEST = 50  # a trial step in ln σ may be wild


def best_fits(
    fits: Sequence[Fit], contrast: str, w: float, held: Array, near: Array | None = None
) -> tuple[Array, Array]:
    """ℓ and the best (y₁, ln σ₁, y₂, ln σ₂) for each held difference, searching from `near`."""
    index, directions = _HYPOTHESES[contrast]
    free = np.array(directions, dtype=float)
    if near is None:
        near = _starts(fits, index, w, held)
    if contrast == "location_difference":
        near = near.copy()
        near[..., 1::2] = near[..., 1::2].max(axis=-1, keepdims=True)
    gap = held - (near[..., index] - near[..., index + 2])
    origin = near + np.multiply.outer(gap, np.eye(4)[index])

    def objective(step: Array) -> Sums:
        point = origin + step @ free
        parts = [
            (*_sums(fitted, point[..., columns], w), free[:, columns])
            for fitted, columns in zip(fits, (slice(0, 2), slice(2, 4)), strict=True)
        ]
        terms = [(value, score @ m.T, m @ hessian @ m.T) for value, score, hessian, m in parts]
        value, score, hessian = (one + other for one, other in zip(*terms, strict=True))
        return value, score, hessian

    peak = maximise(objective, np.zeros((*origin.shape[:-1], len(free))), 1e-10)
    best, each = peak.value.argmax(axis=0), np.arange(len(held))
    return peak.value[best, each], (origin + peak.point @ free)[best, each]


def _starts(fits: Sequence[Fit], index: int, w: float, held: Array) -> Array:
    """There can be two tops, since either group may give way. Start once near each."""
    top = np.ravel([[f.model.mu + w * f.model.sigma, np.log(f.model.sigma)] for f in fits])
    gap = held - (top[index] - top[index + 2])
    starts = np.tile(top, (2, len(held), 1))
    for group, shift in enumerate((gap, -gap)):
        y, log_sigma = 2 * group, 2 * group + 1
        # A group moved far from its data needs a wide σ to reach back to them.
        starts[group, :, y] += shift * (index == 0)
        wide = np.log(np.hypot(np.exp(top[log_sigma]), shift))
        starts[group, :, log_sigma] = wide if index == 0 else top[log_sigma] + shift
    return starts


def _sums(fitted: Fit, point: Array, w: float) -> Sums:
    """One group's ℓ, score and Hessian in (y, ln σ), by the chain rule."""
    sigma = np.exp(np.clip(point[..., 1], -_LONGEST, _LONGEST))
    mu, likelihood = point[..., 0] - w * sigma, fitted.likelihood
    jacobian = np.eye(2) * [1, 0] + np.multiply.outer(sigma, np.array([[0, -w], [0, 1]]))
    score = np.vecdot(jacobian.mT, likelihood.score(mu, sigma)[..., None, :])
    hessian = -jacobian.mT @ likelihood.information(mu, sigma) @ jacobian
    hessian[..., 1, 1] += score[..., 1]
    return np.asarray(likelihood.loglik(mu, sigma)), score, hessian

"""The likelihood as the lectures write it: a function of μ and σ."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers, plain, quiet
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..data.validation import refuse
from .distribution import check_parameters
from .families import Family, family_named
from .surface import Rows, Surface


@dataclass(frozen=True, eq=False)
class Likelihood:
    """ℓ(μ, σ) for `data` under a family with a known threshold, whether or not it has a maximum.

    μ and σ may be arrays, so a curve or a contour plot is one call. The exponential has μ = ln θ.

    >>> from lifetime_teach import datasets
    >>> likelihood = Likelihood(datasets.seven_components(), "exponential")
    >>> likelihood.loglik(np.log([4.6, 10])).round(2).tolist()
    [-12.63, -13.81]
    """

    data: Lifetimes = field(repr=False)
    family: str
    threshold: float = 0.0

    def __post_init__(self) -> None:
        family = family_named(self.family)
        family.axis(self.threshold)
        check_support(check_lifetimes(self.data), family, self.threshold)

    @quiet
    def loglik(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Numbers:
        """ℓ, on the time scale."""
        return plain(self._surface.loglik(self._point(mu, sigma)))

    @quiet
    def contributions(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Array:
        """The logarithm of the factor that one unit of each row contributes; rows come last."""
        each = self._one_sample_for_each_row
        mu, sigma = check_parameters(each.family, mu, sigma)
        return each.loglik(each.coordinates(np.expand_dims(mu, -1), np.expand_dims(sigma, -1)))

    def score(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Array:
        """(∂ℓ/∂μ, ∂ℓ/∂σ); for the exponential, ∂ℓ/∂μ alone."""
        return self._derivatives(mu, sigma)[0]

    def information(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Array:
        """The observed information: minus the second derivatives of ℓ in (μ, σ)."""
        return -self._derivatives(mu, sigma)[1]

    @quiet
    def _derivatives(self, mu: ArrayLike, sigma: ArrayLike) -> tuple[Array, Array]:
        surface, point = self._surface, self._point(mu, sigma)
        _, score, hessian = surface.sums(point)
        jacobian = surface.jacobian(point)
        score = np.vecdot(jacobian.mT, score[..., None, :])
        hessian = jacobian.mT @ hessian @ jacobian
        # a and b are both proportional to 1/σ, so their own curvature is a multiple of the score.
        hessian[..., 1, :] -= score / np.expand_dims(sigma, -1)
        hessian[..., :, 1] -= score / np.expand_dims(sigma, -1)
        free = 2 if surface.family.fixed_sigma is None else 1
        return score[..., :free], hessian[..., :free, :free]

    def _point(self, mu: ArrayLike, sigma: ArrayLike) -> Array:
        return self._surface.coordinates(*check_parameters(self._surface.family, mu, sigma))

    @cached_property
    def _surface(self) -> Surface:
        family = family_named(self.family)
        return Surface(Rows.of(self.data), family, family.axis(self.threshold))

    @cached_property
    def _one_sample_for_each_row(self) -> Surface:
        data, whole = self.data, self._surface
        window = data.truncated_below[:, None], data.truncated_above[:, None]
        rows = Rows(data.start[:, None], data.end[:, None], np.ones((len(data), 1)), window)
        return Surface(rows, whole.family, whole.axis)


def check_support(data: Lifetimes, family: Family, threshold: float = 0.0) -> None:
    """Refuse data to which a log family gives no probability at all."""
    if not family.logged:
        return
    end = np.minimum(data.end, data.truncated_above)
    too_early = (end <= threshold) & (data.count > 0)
    if threshold == 0:
        refuse(
            too_early | (~data.failed & (data.start < 0)),
            lambda i: (
                f"the time {data.start[i] if end[i] > 0 else end[i]:g} is not "
                f"positive, as the {family.title} family requires. Correct it; or, for a failure "
                "before the first look, give start=None and the time of that look as end; or, for "
                "values that may be negative, use 'normal', 'logistic' or 'sev'."
            ),
        )
    refuse(
        too_early,
        lambda i: (
            f"the unit had failed by {end[i]:g}, which is not after the threshold "
            f"{threshold:g}. Choose a threshold below the first failure, "
            f"{end[data.count > 0].min():g}."
        ),
    )

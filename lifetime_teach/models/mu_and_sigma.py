"""The likelihood as the lectures write it: a function of μ and σ."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers, plain, quiet
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..data.rows import Rows
from ..data.validation import refuse
from .distribution import check_parameters
from .families import Family, family_named
from .loglikelihood import LogLikelihood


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
        return plain(self._whole.loglik(self._vector(self._whole, mu, sigma)))

    @quiet
    def contributions(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Array:
        """The logarithm of the factor that one unit of each row contributes; rows come last."""
        each = self._one_sample_for_each_row
        return each.loglik(self._vector(each, np.expand_dims(mu, -1), np.expand_dims(sigma, -1)))

    def score(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Array:
        """(∂ℓ/∂μ, ∂ℓ/∂σ); for the exponential, ∂ℓ/∂μ alone."""
        return self._derivatives(mu, sigma)[0]

    def information(self, mu: ArrayLike, sigma: ArrayLike = 1.0) -> Array:
        """The observed information: minus the second derivatives of ℓ in (μ, σ)."""
        return -self._derivatives(mu, sigma)[1]

    @quiet
    def _derivatives(self, mu: ArrayLike, sigma: ArrayLike) -> tuple[Array, Array]:
        vector, free = self._vector(self._whole, mu, sigma), len(self._whole.free)
        _, _, score, hessian = self._whole.derivatives(vector, np.arange(2))
        # The chain rule, from (μ/σ, ln σ) to (μ, σ).
        jacobian = np.eye(2) - np.multiply.outer(vector[..., 0], np.eye(2, k=1))
        hessian = jacobian.mT @ hessian @ jacobian
        hessian[..., 0, 1] = hessian[..., 1, 0] = hessian[..., 0, 1] - score[..., 0]
        hessian[..., 1, 1] += 2 * vector[..., 0] * score[..., 0] - score[..., 1]
        scale = np.asarray(sigma, dtype=float)[..., None]
        score = np.vecdot(jacobian.mT, score[..., None, :]) / scale
        return score[..., :free], hessian[..., :free, :free] / scale[..., None] ** 2

    @staticmethod
    def _vector(likelihood: LogLikelihood, mu: ArrayLike, sigma: ArrayLike) -> Array:
        location, scale = check_parameters(likelihood.family, mu, sigma)
        return likelihood.vector(location[..., None], scale)

    @cached_property
    def _whole(self) -> LogLikelihood:
        family = family_named(self.family)
        return LogLikelihood(Rows.of(self.data), family, family.axis(self.threshold))

    @cached_property
    def _one_sample_for_each_row(self) -> LogLikelihood:
        data = self.data
        window = data.truncated_below[:, None], data.truncated_above[:, None]
        rows = Rows(data.start[:, None], data.end[:, None], np.ones((len(data), 1)), window)
        return LogLikelihood(rows, self._whole.family, self._whole.axis)


def check_support(data: Lifetimes, family: Family, threshold: float = 0.0) -> None:
    """Refuse data to which a log family gives no probability at all."""
    if not family.logged or data.start.min() > threshold:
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
                "values that may be negative, use 'normal', 'logistic', 'sev' or a threshold."
            ),
        )
    refuse(
        too_early,
        lambda i: (
            f"the unit had failed by {end[i]:g}, which is not after the threshold "
            f"{threshold:g}. Choose a threshold below the first failure, "
            f"{Rows.of(data).first_failure:g}."
        ),
    )

"""The likelihoods behind a contrast of two groups: with a σ for each, or with one for both."""

import numpy as np

from ..arrays import Array, Numbers
from ..data.groups import Groups
from ..data.rows import Rows
from ..models.distribution import Distribution
from ..models.families import Family
from ..models.linear import LinearLikelihood
from ..models.loglikelihood import LogLikelihood, Point
from .maximum import Maximum, Quantity
from .search import LOG_SCALES, Scan, steps_along

# Without truncation, a group that gives way only needs a wider σ: these steps in ln σ.
_WIDER = np.array([0.0, 0.8, 2.0, 4.0, 8.0])


class CommonScale(LinearLikelihood):
    """A regression on indicators. Its coefficients: μ of the last group, then the differences."""

    def __init__(self, groups: Groups, family: Family) -> None:
        pooled = groups.pooled()
        number = np.repeat(np.arange(len(groups)), [len(data) for data in groups.values()])
        columns = {name: number[pooled.count > 0] == i for i, name in enumerate(list(groups)[:-1])}
        super().__init__(Rows.of(pooled), family, columns)

    def parameters(self, theta: Array) -> dict[str, Numbers]:
        beta, sigma = self.beta_and_sigma(theta)
        mu, difference = np.moveaxis(beta @ self.to_given.T, -1, 0)
        return {"mu1": mu + difference, "sigma1": sigma, "mu2": mu, "sigma2": sigma}


class SeparateScales:
    """The sum of two likelihoods. `theta` is the first group's, then the second's."""

    has_one_top = False  # since either group may give way

    def __init__(self, first: LogLikelihood, second: LogLikelihood) -> None:
        self.parts = ((first, slice(0, 2)), (second, slice(2, 4)))
        self.free = np.r_[first.free, second.free + 2]

    def derivatives(self, theta: Array, free: Array) -> Point:
        loglik: Numbers = 0.0
        score, hessian = np.empty(theta.shape), np.zeros((*theta.shape, 4))
        for likelihood, part in self.parts:
            point = likelihood.derivatives(theta[..., part], np.arange(2))
            loglik, score[..., part], hessian[..., part, part] = loglik + point.loglik, *point[2:]
        return Point(theta, np.asarray(loglik), score, hessian).only(free)

    def loglik(self, theta: Array) -> Array:
        return self.derivatives(theta, self.free).loglik

    def models(self, theta: Array) -> list[Distribution]:
        return [likelihood.model(theta[..., part]) for likelihood, part in self.parts]

    def parameters(self, theta: Array) -> dict[str, Numbers]:
        one, two = self.models(theta)
        return {"mu1": one.mu, "sigma1": one.sigma, "mu2": two.mu, "sigma2": two.sigma}


class SeparateMaxima(Maximum):
    @classmethod
    def of(cls, first: Maximum, second: Maximum) -> "SeparateMaxima":
        likelihood = SeparateScales(first.likelihood, second.likelihood)
        return cls(likelihood, np.r_[first.theta, second.theta], first.loglik + second.loglik)

    def scans(self, theta: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        theta = np.broadcast_to(self.theta, theta.shape)
        return [
            steps_along(theta, part.stop - 1, _WIDER if group.has_one_top else LOG_SCALES[::3])
            for group, part in self.likelihood.parts
        ]

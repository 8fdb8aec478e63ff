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
from .numerics.search import LOG_SCALES, Scan, steps_along

# Without truncation, a group moved from its maximum needs only a larger σ: these steps in ln σ.
_WIDER = np.array([0.0, 0.8, 2.0, 4.0, 8.0])


class CommonScale(LinearLikelihood):
    """A regression on indicators. Its coefficients: μ of the last group, then the differences."""

    def __init__(self, groups: Groups, family: Family) -> None:
        pooled = groups.pooled()
        number = np.repeat(np.arange(len(groups)), [len(data) for data in groups.values()])
        columns = {name: number[pooled.count > 0] == i for i, name in enumerate(list(groups)[:-1])}
        super().__init__(Rows.of(pooled), family, columns)

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        beta, sigma = self.beta_and_sigma(vector)
        mu, difference = np.moveaxis(beta @ self.to_given.T, -1, 0)
        return {"mu1": mu + difference, "sigma1": sigma, "mu2": mu, "sigma2": sigma}


class SeparateScales:
    """The sum of two likelihoods. `vector` is the first group's, then the second's."""

    is_unimodal = False  # since either group may be the one that moves from its maximum

    def __init__(self, first: LogLikelihood, second: LogLikelihood) -> None:
        self.parts = ((first, slice(0, 2)), (second, slice(2, 4)))
        self.free = np.r_[first.free, second.free + 2]

    def derivatives(self, vector: Array, free: Array) -> Point:
        loglik: Numbers = 0.0
        score = np.empty(vector.shape)
        hessian = np.zeros((*vector.shape, 4))
        for likelihood, part in self.parts:
            point = likelihood.derivatives(vector[..., part], np.arange(2))
            loglik = loglik + point.loglik
            score[..., part] = point.score
            hessian[..., part, part] = point.hessian
        return Point(vector, np.asarray(loglik), score, hessian).only(free)

    def loglik(self, vector: Array) -> Array:
        return self.derivatives(vector, self.free).loglik

    def models(self, vector: Array) -> list[Distribution]:
        return [likelihood.model(vector[..., part]) for likelihood, part in self.parts]

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        one, two = self.models(vector)
        return {"mu1": one.mu, "sigma1": one.sigma, "mu2": two.mu, "sigma2": two.sigma}


class SeparateMaxima(Maximum[SeparateScales]):
    """The maxima of two groups, taken together as one maximum in four parameters."""

    @classmethod
    def of(cls, first: Maximum, second: Maximum) -> "SeparateMaxima":
        likelihood = SeparateScales(first.likelihood, second.likelihood)
        return cls(likelihood, np.r_[first.vector, second.vector], first.loglik + second.loglik)

    def scans(self, vector: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        vector = np.broadcast_to(self.vector, vector.shape)
        return [
            steps_along(vector, part.stop - 1, _WIDER if group.is_unimodal else LOG_SCALES[::3])
            for group, part in self.likelihood.parts
        ]

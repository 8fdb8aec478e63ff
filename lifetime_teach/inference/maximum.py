"""A maximised likelihood, and the functions of its parameters that can be estimated."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Protocol, TypeVar

import numpy as np

from ..arrays import Array, Numbers
from ..models.loglikelihood import LogLikelihood, Point
from .numerics.constraint import Function
from .numerics.links import Link
from .numerics.newton import Bounds
from .numerics.search import LOG_SCALES, SHIFTS, Scan, steps_along

# If more than this share of a batch is wanted, picking those members out saves no time.
_MOSTLY_WANTED = 0.75


@dataclass(frozen=True)
class Quantity:
    """A function of the parameters. `measure` gives it as w, on a scale without bounds."""

    name: str
    link: Link
    measure: Function
    # A large change in w.
    unit: Numbers = 1.0
    # The profile has reached its limit this many units from the estimate, and outside `limits`.
    span: Numbers = 1e7
    limits: tuple[Numbers, Numbers] = (-np.inf, np.inf)
    # The parameter of which w is a linear function alone, if there is one.
    index: int | None = None
    # With that parameter held: a better start than the given one, where a formula has it.
    start: Function = np.asarray
    # Whether holding it leaves the likelihood unimodal, as holding a quantile does.
    stays_unimodal: bool = False
    # For a given w: another function and its value, which say the same but are better behaved.
    restated: Callable[[Array], tuple[Function, Numbers]] | None = None
    # A w at which the profile can jump, as a quantile's does where γ can follow it no farther.
    jumps_at: float = np.nan
    # The scale of the transformed interval, where that is not w.
    transform: Link | None = None
    # For a moment that a heavy tail can make infinite: the sign of that infinity, and the best ℓ
    # among the models where it is.
    pole: tuple[float, Callable[[], Numbers]] | None = None


class Maximisable(Protocol):
    """What every likelihood offers: one sample's, a regression's, two groups' or a student's."""

    @property
    def free(self) -> Array:
        """The indices of the parameters that are estimated."""

    @property
    def is_unimodal(self) -> bool:
        """Whether it is certain to have at most one local maximum."""

    def loglik(self, vector: Array) -> Array:
        """ℓ."""

    def derivatives(self, vector: Array, free: Array) -> Point:
        """ℓ, with its score and Hessian in the parameters whose indices are `free`."""

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        """The parameters as the user knows them, by name."""


AnyLikelihood = TypeVar("AnyLikelihood", bound=Maximisable, covariant=True)


@dataclass(frozen=True, eq=False)
class Maximum(Generic[AnyLikelihood]):
    """The maximum of a `likelihood`, for one sample or a batch."""

    likelihood: AnyLikelihood
    vector: Array
    loglik: Numbers

    @property
    def has_edges(self) -> bool:
        """Whether a profile may just stop. With one free parameter, a quantity can turn back."""
        return len(self.likelihood.free) == 1

    @property
    def bounds(self) -> Bounds | None:
        """Where the parameters must stay for a model to belong to this maximum."""
        return None

    @cached_property
    def covariance(self) -> Array:
        """The inverse of the observed information, for the free entries of the vector."""
        hessian = self.likelihood.derivatives(self.vector, self.likelihood.free).hessian
        return np.linalg.inv(-hessian)

    def objective(self, vector: Array, free: Array) -> Point:
        """ℓ and its derivatives, with no time spent on the members of a batch that are NaN."""
        wanted = ~np.isnan(vector.sum(-1))
        if self.vector.ndim > 1 or np.count_nonzero(wanted) > _MOSTLY_WANTED * wanted.size:
            return self._evaluate(vector, free)
        fields = []
        for part in self._evaluate(vector[wanted], free)[1:]:
            fields.append(np.full(wanted.shape + part.shape[1:], np.nan))
            fields[-1][wanted] = part
        return Point(vector, *fields)

    def scans(self, vector: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        """Where to look, round `vector`, for a model with this quantity and ℓ above `floor`."""
        if not isinstance(self.likelihood, LogLikelihood):
            return []  # Only a subclass can know what the parameters of another likelihood mean.
        sigma = self.likelihood.sigma_index
        scans = [steps_along(vector, sigma, LOG_SCALES)]
        if quantity.index == sigma or self.likelihood.sigma_is_held or not quantity.stays_unimodal:
            scans.append(steps_along(vector, 0, SHIFTS))
        return scans

    def escapes(self, vector: Array) -> Numbers:
        """Whether the likelihood rises again beyond this model, and then has no bound."""
        return False

    def _evaluate(self, vector: Array, free: Array) -> Point:
        if free.size:
            return self.likelihood.derivatives(vector, free)
        loglik = self.likelihood.loglik(vector)
        return Point(vector, loglik, np.zeros((*loglik.shape, 0)), np.zeros((*loglik.shape, 0, 0)))

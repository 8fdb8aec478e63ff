"""A maximised likelihood, and the estimates that follow from it."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Array, Numbers, quiet
from ..errors import check_choice, check_numbers, check_probability
from ..models.axes import LogAxis
from ..models.distribution import Model
from ..models.surface import Surface
from . import links, quantities
from .constrained import best_with
from .estimate import Estimate, Profile
from .newton import Peak
from .quantities import Quantity

# The relative step of the differences that give a quantity's gradient.
NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Solution:
    """The top of a surface with a fixed axis, for one sample or a batch."""

    surface: Surface
    peak: Peak

    @cached_property
    def model(self) -> Model:
        surface = self.surface
        return Model(surface.family, surface.axis, *surface.location_and_scale(self.peak.point))

    @cached_property
    def covariance(self) -> Array:
        """The inverse of the observed information, for the parameters that `nudges` moves."""
        free = 2 if self.surface.family.fixed_sigma is None else 1
        back = np.linalg.inv(self.surface.jacobian(self.peak.point))[..., :free, :free]
        _, _, hessian = self.surface.sums(self.peak.point)
        return back @ np.linalg.inv(-hessian[..., :free, :free]) @ back.mT

    def nudges(self) -> list[tuple[Numbers, Model, Model]]:
        """For each free parameter: a small step, and the model that step down and up."""
        model = self.model
        step = NUDGE * model.scale
        names = ["location", "scale"] if model.family.fixed_sigma is None else ["location"]

        def moved(name: str, by: Numbers) -> Model:
            return replace(model, **{name: getattr(model, name) + by})

        return [(step, moved(name, -step), moved(name, step)) for name in names]

    def gradient(self, quantity: Quantity) -> Array:
        measure = quantity.measure
        slopes = [(measure(up) - measure(down)) / (2 * step) for step, down, up in self.nudges()]
        return np.stack(slopes, axis=-1)

    def profile(self, quantity: Quantity) -> Profile:
        centre = quantity.measure(self.model)
        gradient = self.gradient(quantity)
        variance = np.vecdot(gradient, np.vecdot(self.covariance, gradient[..., None, :]))
        span = quantity.span * quantity.unit
        if self.surface.rows.window is not None:
            # Farther out, the window's probability has no digits left.
            widens = quantity.is_spread and not isinstance(self.model.axis, LogAxis)
            widens |= quantity.location_for is None
            span = np.minimum(span, 9 if widens else 1e4 * quantity.unit)
        low, high = quantity.limits
        finite = np.isfinite(centre)
        reach = (
            np.where(finite, np.maximum(centre - span, np.minimum(low, centre - 1)), low),
            np.where(finite, np.minimum(centre + span, np.maximum(high, centre + 1)), high),
        )
        return Profile(
            partial(self.profile_loglik, quantity),
            self.peak.value,
            centre,
            np.where(finite, np.sqrt(variance), 0.0),
            quantity.unit,
            reach,
            partial(self._escapes, quantity),
        )

    def profile_loglik(self, quantity: Quantity, w: Array) -> Array:
        return best_with(self.surface, quantity, w, self.model.scale)

    def estimate(self, quantity: Quantity) -> Estimate:
        exact = partial(self._exact_ends, quantity) if self._has_exact_interval() else None
        profile = self.profile(quantity)
        return Estimate(quantity.name, profile, quantity.link, quantity.transform, exact)

    def threshold_estimate(self) -> Estimate:
        return constant("γ", getattr(self.surface.axis, "threshold", 0.0), self.peak.value)

    def _escapes(self, quantity: Quantity, w: Array) -> Numbers:
        """Whether a σ that makes this moment infinite fits as well as the value w does."""
        if not self.model.family.logged or quantity.pole == np.inf:
            return False
        sigma = quantities.parameters(self.model)["sigma"]()
        at_pole = self.profile_loglik(sigma, np.full(np.shape(w), np.log(quantity.pole)))
        return (w > quantity.measure(self.model)) & (at_pole > self.profile_loglik(quantity, w))

    def _has_exact_interval(self) -> bool:
        surface = self.surface
        if surface.family.name != "exponential":
            return False
        window = surface.rows.window
        open_above = window is None or np.isinf(window[1]).all()
        return bool(open_above and (surface.exact | np.isinf(surface.upper)).all())

    def _exact_ends(self, quantity: Quantity, level: float) -> Array:
        """2rθ̂/θ ~ χ²(2r) bounds θ, and with it everything that θ decides."""
        r = np.vecdot(self.surface.rows.weight, self.surface.exact)
        ends = []
        for tail in ((1 - level) / 2, (1 + level) / 2):
            mu = self.model.location + np.log(2 * r / special.chdtri(2 * r, tail))
            ends.append(quantity.measure(replace(self.model, location=mu)))
        return np.stack(ends)


def constant(name: str, value: float, loglik: Numbers) -> Estimate:
    """A parameter that the model fixes: every interval is the value itself."""
    link = links.Link(
        forward=lambda x: np.full(np.shape(x), np.nan),
        back=lambda w: np.full(np.shape(w), value),
        slope=np.zeros_like,
    )
    impossible = partial(np.full_like, fill_value=-np.inf)
    return Estimate(name, Profile(impossible, loglik, np.inf, 0.0, 1.0, (-np.inf, np.inf)), link)


class Estimates:
    """The quantities that a solution can be asked for."""

    _solution: Solution

    @quiet
    def parameter(self, name: str) -> Estimate:
        """'mu', 'sigma', 'gamma'; also 'theta' = exp(μ) and 'alpha' = 1/σ for the exponential and
        the Weibull. GETS has 'a', 's' and 'sigma'."""
        solution = self._solution
        family, named = solution.model.family, quantities.parameters(solution.model)
        check_choice("parameter", name, [*named, *["gamma"] * family.logged])
        if name == "gamma":
            return solution.threshold_estimate()
        quantity = named[name]()
        if family.fixed_sigma is not None and quantity.location_for is None:
            value = quantity.link.back(np.log(family.fixed_sigma))
            return constant(quantity.name, value, solution.peak.value)
        return solution.estimate(quantity)

    @quiet
    def quantile(self, p: ArrayLike) -> Estimate:
        """t_p, the time by which the fraction p has failed."""
        solution = self._solution
        return solution.estimate(quantities.quantile(solution.model, check_probability("p", p)))

    @quiet
    def survival(self, t: ArrayLike) -> Estimate:
        """R(t), the fraction that lasts beyond t."""
        solution = self._solution
        return solution.estimate(quantities.survival(solution.model, check_numbers("t", t)))

    @quiet
    def mean(self) -> Estimate:
        """E(T), the mean time to failure."""
        return self._solution.estimate(quantities.mean(self._solution.model))

    @quiet
    def sd(self) -> Estimate:
        """SD(T), the spread of the lifetimes themselves."""
        return self._solution.estimate(quantities.sd(self._solution.model))

    @quiet
    def iqr(self) -> Estimate:
        """The distance between the quartiles."""
        return self._solution.estimate(quantities.iqr(self._solution.model))

"""What a fitted model can be asked for. Each is a function of the parameters."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Array, Numbers
from ..errors import check_choice, check_numbers, check_probability
from ..models.distribution import Distribution
from ..models.loglikelihood import LogLikelihood
from ..models.standard import SEV
from ..models.three_parameter import ThresholdLikelihood
from . import conditional
from .estimate import Estimate, estimator
from .functions import estimate_function
from .maximum import Maximum, Quantity
from .numerics import links, poles
from .numerics.links import Link
from .profile import LOG_SIGMA_SPAN, TRUNCATED_LOG_SIGMA_SPAN, TRUNCATED_SPAN, Profile

Measure = Callable[[Distribution], Numbers]

# With an unknown threshold, R(t) can be exactly 0 or 1. This close is taken to be there.
_CERTAIN = 1e-10
# Under truncation, a probability is followed until it is about to be too small for a float.
_TINY = 1e-300
# A moment this many times the bulk of the distribution needs a σ where it all but stops existing.
_ALL_BUT_INFINITE = 1e6
# How far from its estimate a profile is followed, in GETS's σ, and in the logarithm of a time.
_GETS_SIGMA_SPAN = 50
_LOG_TIME_SPAN = 700
# With an unknown threshold, μ is followed this many of its units from the estimate.
_THRESHOLD_MU_SPAN = 12
# Values of σ × rows: beyond this, a formula for the start would need more memory than ℓ does.
_MOST_AT_ONCE = 10**6
_OTHER_NAMES = {
    "beta": "Lecture 5's shape β is 'alpha' here, and its scale α is 'theta'.",
    "shape": "The Weibull's shape is 'alpha', which is 1/σ.",
    "scale": "The Weibull's scale is 'theta'; the scale of ln T is 'sigma'.",
    "eta": "The Weibull's scale η is 'theta' here.",
    "lambda": "The rate λ is 1/θ: use quantity(lambda model: np.exp(-model.mu)).",
}


class Estimates:
    """The questions that a maximum answers about one distribution."""

    _maximum: Maximum[LogLikelihood]

    @estimator
    def parameter(self, name: str) -> Estimate:
        """The `Estimate` of the parameter 'mu', 'sigma' or 'gamma'.

        The exponential and the Weibull also have 'theta' = exp(μ) and 'alpha' = 1/σ. GETS has 'a',
        's' and 'sigma'.

        >>> import lifetime_teach as lt
        >>> lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        θ = 4.6, SE 2.05718
        """
        family = self._maximum.likelihood.family
        names = ["a", "s", "sigma"] if family.kind == "gets" else ["mu", "sigma"]
        if family.has_theta:
            names += ["theta", "alpha"]
        if family.logged:
            names.append("gamma")
        if check_parameter(name, names) == "gamma":
            return self._gamma()
        if name == "a":
            return self._estimate(replace(self._time("a", lambda m: m.location), transform=None))
        if name == "s":
            return self._estimate(self._spread("s", Distribution.log_time_scale))
        quantity = self._mu() if name in ("mu", "theta") else self._sigma()
        if name == "theta":
            quantity = replace(quantity, name="θ", link=links.LOG)
        if name == "alpha":
            quantity = replace(quantity, name="α", link=links.INVERSE_LOG)
        return self._estimate(quantity)

    @estimator
    def quantile(self, p: ArrayLike, given: ArrayLike | None = None) -> Estimate:
        """The `Estimate` of t_p, the time by which the fraction p has failed. p may be an array.

        `given` an age, it is the quantile of the whole life of the units that reach that age.

        >>> import lifetime_teach as lt
        >>> fit = lt.fit(lt.datasets.seven_components(), "exponential")
        >>> fit.quantile(0.5)
        median = 3.18848, SE 1.42593
        >>> fit.quantile(0.5, given=2)
        median, given T > 2 = 5.18848, SE 1.42593
        """
        p = check_probability("p", p)
        name = "quantiles"
        if p.ndim == 0:
            name = "median" if p == 0.5 else f"{float(p):g} quantile"
        if given is not None:
            age = conditional.check_age(given, self._fitted)
            log_further = partial(conditional.log_further_time, age, -np.log1p(-p))
            return self._estimate(self._whole_life(name, age, log_further))
        w_p = self._maximum.likelihood.family.standard.quantile(p)
        return self._estimate(self._time(name, lambda m: m.location + m.scale * w_p))

    @estimator
    def survival(self, t: ArrayLike, given: ArrayLike | None = None) -> Estimate:
        """The `Estimate` of R(t), the fraction that lasts beyond t. t may be an array.

        `given` an age, it is R(t)/R(given): the same fraction among the units that reach that age.

        >>> import lifetime_teach as lt
        >>> lt.fit(lt.datasets.seven_components(), "exponential").survival(4.6)
        R(4.6) = 0.367879, SE 0.164521
        """
        t, standard = check_numbers("t", t), self._maximum.likelihood.family.standard
        name = "R(t" if t.ndim else f"R({float(t):g}"
        if given is not None:
            age = check_numbers("given", given)
            name += " | given age)" if age.ndim else f" | T > {float(age):g})"
            psi = conditional.conditional_survival(t, age)
            return self._estimate(self._probability(name, psi))
        quantity = self._probability(f"{name})", lambda m: m.z(t))
        if not self._has_unknown_threshold:
            return self._estimate(self._pinned(replace(quantity, link=links.survival(standard))))

        def as_quantile(psi: Array) -> tuple[Callable[[Array], Array], Array]:
            # z(t) is −∞ once γ passes t, but the time at which z = ψ is always smooth.
            return self._of_vector(lambda m: m.axis.t(m.location + m.scale * psi)), t

        return self._estimate(replace(quantity, restated=as_quantile, stays_unimodal=True))

    @estimator
    def mean(self, given: ArrayLike | None = None) -> Estimate:
        """The `Estimate` of E(T), the mean time to failure. It is infinite if it does not exist.

        `given` an age, it is E(T | T > age): the mean whole life of the units that reach that age.

        >>> import lifetime_teach as lt
        >>> lt.fit(lt.datasets.seven_components(), "exponential").mean(given=2)
        mean, given T > 2 = 6.6, SE 2.05718
        """
        if given is not None:
            return self._estimate(self._mean_given(conditional.check_age(given, self._fitted)))
        fitted, quantity = self._fitted, self._time("mean", Distribution.y_of_mean)
        limits = (-np.inf, fitted.location + np.log(_ALL_BUT_INFINITE))
        if self._has_unknown_threshold:
            far = _ALL_BUT_INFINITE * quantity.unit
            limits = fitted.axis.t(fitted.location) - far, fitted.axis.t(fitted.location) + far
        return self._estimate(self._moment(quantity, 1, limits))

    @estimator
    def sd(self) -> Estimate:
        """The `Estimate` of SD(T), the standard deviation of the lifetimes themselves."""
        limits = (-np.inf, self._fitted.log_time_scale() + np.log(_ALL_BUT_INFINITE))
        return self._estimate(self._moment(self._spread("SD", Distribution.log_sd), 2, limits))

    @estimator
    def iqr(self) -> Estimate:
        """The `Estimate` of the interquartile range, the distance between the quartiles."""
        return self._estimate(self._spread("IQR", Distribution.log_iqr))

    @estimator
    def quantity(self, function: Callable[[Distribution], Any], name: str = "quantity") -> Estimate:
        """Any number that `function` computes from the `Distribution`, as an `Estimate`.

        >>> import lifetime_teach as lt
        >>> fit = lt.fit(lt.datasets.seven_components(), "exponential")
        >>> round(fit.quantity(lambda model: model.hazard(1)), 4)
        0.2174
        """
        return estimate_function(self._maximum, self._of_vector(function), name)

    def _model(self, vector: Array) -> Distribution:
        return self._maximum.likelihood.model(vector)

    @property
    def _fitted(self) -> Distribution:
        return self._model(self._maximum.vector)

    @property
    def _has_unknown_threshold(self) -> bool:
        return isinstance(self._maximum.likelihood, ThresholdLikelihood)

    @property
    def _with_threshold(self) -> ThresholdLikelihood:
        """The likelihood, where it is known to have an unknown threshold."""
        return cast(ThresholdLikelihood, self._maximum.likelihood)

    def _of_vector(self, measure: Measure) -> Callable[[Array], Array]:
        return lambda vector: measure(self._model(vector))

    def _quantity(self, name: str, link: Link, measure: Measure, **more: Any) -> Quantity:
        if self._maximum.likelihood.rows.window is not None:
            more["span"] = min(more.get("span", np.inf), TRUNCATED_SPAN)
        return Quantity(name, link, self._of_vector(measure), **more)

    def _pinned(self, quantity: Quantity) -> Quantity:
        """Mark a quantity that fixes one point of the line on probability paper."""
        likelihood = self._maximum.likelihood
        if likelihood.mu_is_held:  # then two values of σ can give one mean
            return quantity
        index = 0 if likelihood.free.tolist() == [0] else None
        return replace(quantity, stays_unimodal=True, index=index)

    def _time(self, name: str, place: Measure) -> Quantity:
        """A time, from its `place` on the axis."""
        fitted = self._fitted
        if not self._has_unknown_threshold:
            link = links.along(fitted.axis)
            return self._pinned(self._quantity(name, link, place, unit=self._unit))
        # The axis itself is estimated, so time is the only scale that does not move.
        positive = fitted.axis.t(place(fitted)) * (self._with_threshold.first > 0)
        return self._quantity(
            name,
            links.IDENTITY,
            lambda m: m.axis.t(place(m)),
            unit=np.exp(fitted.log_time_scale()),
            stays_unimodal=True,
            jumps_at=self._with_threshold.first,
            transform=links.log_where_positive(positive),
        )

    def _whole_life(self, name: str, age: Array, log_further: Measure) -> Quantity:
        """The age plus a further time. Its intervals are made for the log of the further time."""
        name += ", given the age" if age.ndim else f", given T > {float(age):g}"
        link = Link(lambda t: np.log(t - age), lambda w: age + np.exp(w), np.exp)
        return self._quantity(name, link, log_further, span=_LOG_TIME_SPAN)

    def _mean_given(self, age: Array) -> Quantity:
        likelihood, fitted = self._maximum.likelihood, self._fitted
        mean = self._whole_life("mean", age, partial(conditional.log_mean_further_time, age))
        log_median = conditional.log_further_time(age, np.log(2), fitted)
        mean = replace(mean, limits=(-np.inf, log_median + np.log(_ALL_BUT_INFINITE)))
        family = likelihood.family
        can_be_infinite = family.logged and np.isinf(family.standard.log_moment(np.array(1.0)))
        if likelihood.sigma_is_held or not can_be_infinite:
            return mean
        sigma = self.parameter("sigma")
        at_pole = partial(sigma.profile, np.maximum(sigma.value, 1))

        def as_gap(w: Array) -> tuple[Callable[[Array], Array], float]:
            return self._of_vector(partial(conditional.mean_further_time_gap, age, w)), 0.0

        return replace(mean, pole=(1.0, at_pole), restated=as_gap)

    def _probability(self, name: str, psi: Measure) -> Quantity:
        """A probability of surviving, from ψ = Ψ⁻¹(1 − R)."""
        family = self._maximum.likelihood.family
        link = links.survival(family.standard)
        if not self._has_unknown_threshold:
            if self._maximum.likelihood.rows.window is None:
                return self._quantity(name, link, psi)
            limits = family.standard.quantile(_TINY), family.standard.upper_quantile(_TINY)
            return self._quantity(name, link, psi, limits=limits)
        low = family.standard.quantile(_CERTAIN)
        high = np.inf if family.logged else family.standard.upper_quantile(_CERTAIN)
        just_inside = link._replace(
            forward=lambda r: np.nan_to_num(link.forward(r), nan=np.nan, neginf=low, posinf=high)
        )
        return self._quantity(name, just_inside, psi, limits=(low, high))

    def _spread(self, name: str, log_spread: Measure) -> Quantity:
        likelihood = self._maximum.likelihood
        # A log family's spread can also grow through μ, which truncation does not limit.
        by_sigma = self._has_unknown_threshold or not likelihood.family.logged
        span = TRUNCATED_LOG_SIGMA_SPAN if by_sigma and likelihood.rows.window else _LOG_TIME_SPAN
        quantity = self._quantity(name, links.LOG, log_spread, span=span)
        if not by_sigma:
            return self._pinned(quantity) if likelihood.sigma_is_held else quantity
        return self._holding_sigma(quantity)

    def _holding_sigma(self, quantity: Quantity) -> Quantity:
        """Mark a quantity that σ alone decides, unless σ is held or γ is estimated."""
        likelihood = self._maximum.likelihood
        if self._has_unknown_threshold or likelihood.sigma_is_held:
            return quantity
        start = partial(_with_best_mu, likelihood) if _has_best_mu(likelihood) else quantity.start
        return replace(quantity, index=likelihood.sigma_index, stays_unimodal=True, start=start)

    def _moment(self, moment: Quantity, order: int, limits: tuple[Numbers, Numbers]) -> Quantity:
        """If a heavy tail can make the moment infinite, say so, and where its profile stops."""
        family = self._maximum.likelihood.family
        signs = {"log": [1.0], "plain": [], "gets": [-1.0, 1.0]}[family.kind]
        signs = [sign for sign in signs if np.isinf(family.standard.log_moment(np.array(sign)))]
        if self._maximum.likelihood.sigma_is_held or not signs:
            return moment
        sigma, sign = self.parameter("sigma"), signs[0]
        at_pole = partial(sigma.profile, sign * np.maximum(sign * sigma.value, 1 / order))
        # A heavy lower tail takes the mean to −∞, but the SD to +∞.
        moment = replace(moment, limits=limits, stays_unimodal=False, pole=(sign**order, at_pole))
        mean_gap = poles.mean_gap if self._has_unknown_threshold else poles.log_mean_gap
        gap = mean_gap if order == 1 else poles.log_sd_gap
        return replace(moment, restated=lambda w: (self._of_vector(partial(gap, sign, w)), 0.0))

    def _mu(self) -> Quantity:
        if self._has_unknown_threshold:
            unit = np.maximum(self._fitted.sigma, 1.0)
            # exp(μ) is about the distance from γ to the data: stop before γ's own scan does.
            limits = (-np.inf, np.log(self._with_threshold.width * _ALL_BUT_INFINITE))
            return self._quantity(
                "μ",
                links.IDENTITY,
                lambda m: m.mu,
                unit=unit,
                span=_THRESHOLD_MU_SPAN,
                limits=limits,
            )
        return self._pinned(self._quantity("μ", links.IDENTITY, lambda m: m.mu, unit=self._unit))

    @property
    def _unit(self) -> Numbers:
        """A large change in the location."""
        return self._fitted.scale

    def _location(self, name: str, link: Link) -> Estimate:
        return self._estimate(replace(self._mu(), name=name, link=link))

    def _sigma(self) -> Quantity:
        likelihood = self._maximum.likelihood
        if likelihood.family.kind == "gets":

            def as_bend(sigma: Array) -> tuple[Callable[[Array], Array], float]:
                # σ = bend · scale would also near 0 through a scale that vanishes.
                return self._of_vector(lambda m: m.axis.bend - sigma / m.scale), 0.0

            return self._quantity(
                "σ", links.IDENTITY, lambda m: m.sigma, span=_GETS_SIGMA_SPAN, restated=as_bend
            )
        span = LOG_SIGMA_SPAN if likelihood.rows.window is None else TRUNCATED_LOG_SIGMA_SPAN
        quantity = self._quantity("σ", links.LOG, lambda m: np.log(m.sigma), span=span)
        return self._holding_sigma(quantity)

    def _gamma(self) -> Estimate:
        known = self._fitted.threshold
        return self._estimate(
            Quantity("γ", links.IDENTITY, lambda vector: known + 0 * vector[..., 0])
        )

    def _estimate(self, quantity: Quantity) -> Estimate:
        profile, exact = Profile(self._maximum, quantity), None
        if has_exact_interval(self._maximum) and quantity.index is not None:
            exact = partial(_exact_ends, profile)
        return Estimate(quantity.name, profile, exact if self._allows_exact else None)

    @property
    def _allows_exact(self) -> bool:
        return True


def check_parameter(name: str, names: list[str]) -> str:
    """Return `name` if it is among `names`; otherwise raise, translating other books' names."""
    if name not in names and name in _OTHER_NAMES:
        choices = ", ".join(map(repr, names))
        raise ValueError(f"Unknown parameter {name!r}. {_OTHER_NAMES[name]} Choose from {choices}.")
    return check_choice("parameter", name, names)


def has_exact_interval(maximum: Maximum[LogLikelihood]) -> bool:
    """Whether T^α is exponential with an unknown mean, and is seen exactly or right-censored."""
    likelihood = maximum.likelihood
    if not likelihood.family.has_theta or likelihood.free.tolist() != [0]:
        return False
    window = likelihood.rows.window
    open_above = window is None or np.isinf(window[1]).all()
    return bool(open_above and (likelihood.exact | np.isinf(likelihood.upper)).all())


def _has_best_mu(likelihood: LogLikelihood) -> bool:
    """Whether θ^α = Σt^α/r holds: for one Weibull sample of exact and right-censored times."""
    one_sample = likelihood.X is None and likelihood.rows.window is None
    if likelihood.family.standard is not SEV or not one_sample or likelihood.mu_is_held:
        return False
    return bool((likelihood.exact | np.isinf(likelihood.upper)).all())


def _with_best_mu(likelihood: LogLikelihood, vector: Array) -> Array:
    if vector.size * likelihood.upper.shape[-1] < _MOST_AT_ONCE:
        vector[..., 0] = likelihood.rough.shift(SEV, likelihood.unit * np.exp(vector[..., 1]))
    return vector


def _exact_ends(profile: Profile, level: float) -> Array:
    """2r(θ̂/θ)^α ~ χ²(2r) bounds μ/σ, and with it everything that θ decides."""
    r, ends = profile.maximum.likelihood.exact_units, []
    for tail in ((1 - level) / 2, (1 + level) / 2):
        vector = profile.vector.copy()
        vector[..., 0] += np.log(2 * r / special.chdtri(2 * r, tail))
        ends.append(profile.quantity.measure(vector))
    return np.stack(ends)

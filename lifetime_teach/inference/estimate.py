"""The one kind of answer: a value with a standard error, intervals, a profile and a test."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Array, Numbers, plain, quiet
from ..display import number
from ..errors import check_choice, check_numbers, check_probability
from .links import Link
from .results import Interval, Test
from .search import first_root

METHODS = ("standard", "transformed", "likelihood", "exact")


class Profile(NamedTuple):
    """A quantity's profile log-likelihood, on a scale w without bounds."""

    loglik: Callable[[Array], Array]
    maximum: Numbers
    # The estimate of w, and its standard error.
    centre: Numbers
    se: Numbers
    # A large change in w, and the range of w outside which the profile has reached its limit.
    unit: Numbers
    reach: tuple[Numbers, Numbers]
    # Whether an end at w is false: the region goes on from there, in a way that w cannot follow.
    escapes: Callable[[Array], Numbers] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """An estimated quantity. If it was asked for at several p or t, its numbers are arrays.

    >>> import lifetime_teach as lt
    >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
    >>> theta
    θ = 4.6, SE 2.05718
    >>> theta.interval("likelihood")
    Interval(lower=2.14025, upper=12.8276)
    """

    name: str
    _profile: Profile
    _link: Link
    # The scale of the transformed interval, where it is not that of the profile.
    _transform: Link | None = None
    # The ends of the exact interval on the profile's scale, given the level.
    _exact: Callable[[float], Array] | None = None

    @property
    @quiet
    def value(self) -> Numbers:
        """The maximum likelihood estimate; infinite for a moment that does not exist."""
        return plain(self._link.back(self._profile.centre))

    @property
    @quiet
    def se(self) -> Numbers:
        """The standard error, by the delta method; NaN where there is none."""
        centre, se = self._profile.centre, self._profile.se
        on_bound = np.isinf(centre) & self.exists & (se == 0)
        se = np.where(on_bound, 0.0, self._link.slope(centre) * se)
        return plain(np.where(self.exists, se, np.nan))

    @property
    def exists(self) -> Numbers:
        """False for a mean or SD that the fitted distribution does not have."""
        finite = np.isfinite(self.value)
        return finite if finite.ndim else bool(finite)

    @property
    def max_loglik(self) -> Numbers:
        """ℓ̂, the top of the profile."""
        return plain(self._profile.maximum)

    @quiet
    def interval(self, method: str = "likelihood", level: float = 0.95) -> Interval:
        """A confidence interval: 'standard', 'transformed', 'likelihood' or 'exact'."""
        if isinstance(method, int | float):
            raise ValueError(f"The method comes first. Name the level: interval(level={method}).")
        check_choice("method", method, METHODS)
        level = check_level(level)
        z = special.ndtri((1 + level) / 2)
        profile, sides = self._profile, np.reshape([-1, 1], (2,) + (1,) * np.ndim(self.value))
        if method == "standard":
            return Interval(*(self.value + sides * z * self.se))
        if method == "transformed":
            link, centre, se = self._transformed()
            ends = link.back(centre + sides * z * se)
            return Interval(*np.where(self.exists, np.sort(ends, axis=0), np.nan))
        if method == "exact":
            if self._exact is None:
                raise ValueError(
                    "The exact χ² interval needs an exponential fit to exact and right-censored "
                    "times, without right truncation or an estimated threshold. Use 'likelihood'."
                )
            return Interval(*np.sort(self._link.back(self._exact(level)), axis=0))
        ends = _likelihood_ends(profile, sides, z)[:: self._link.direction]
        certain = np.isinf(ends) & (ends[0] == ends[1]) & self.exists
        return Interval(*self._link.back(ends), *(np.isfinite(ends) | certain))

    @quiet
    def profile(self, values: ArrayLike) -> Numbers:
        """The profile log-likelihood: the best ℓ among the models that give these values."""
        given = check_numbers("The hypothesised value", values)
        w, centre = np.broadcast_arrays(self._link.forward(given), self._profile.centre)
        possible = np.isfinite(w)
        loglik = self._profile.loglik(np.where(possible, w, np.where(np.isinf(centre), 0, centre)))
        loglik = np.where(possible, loglik, -np.inf)
        return plain(np.where(given == self.value, self._profile.maximum, loglik))

    def test(self, hypothesis: ArrayLike) -> Test:
        """Likelihood-ratio test that the quantity equals `hypothesis`: W = 2(ℓ̂ − ℓ̃) ~ χ²₁."""
        return Test.from_drop(self.max_loglik - self.profile(hypothesis), df=1)

    @quiet
    def wald_test(self, hypothesis: ArrayLike) -> Test:
        """Wald's test, on the scale of the transformed interval. The statistic is Z² ~ χ²₁."""
        link, centre, se = self._transformed()
        z = (centre - link.forward(check_numbers("The hypothesised value", hypothesis))) / se
        return Test(plain(z * z), df=1)

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """The intervals by all the methods that apply, one to a row."""
        if np.ndim(self.value):
            raise ValueError("This estimate has several values. Use interval(method) for them.")
        methods = METHODS if self._exact else METHODS[:-1]
        rows = {method: tuple(self.interval(method, level)) for method in methods}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["lower", "upper"])

    def _transformed(self) -> tuple[Link, Numbers, Numbers]:
        if self._transform is None:
            return self._link, self._profile.centre, self._profile.se
        centre = self._transform.forward(self.value)
        return self._transform, centre, self.se / self._transform.slope(centre)

    def __repr__(self) -> str:
        if np.ndim(self.value):
            return f"{self.name} = {self.value}, SE {self.se}"
        if not self.exists:
            return f"{self.name} does not exist: the fitted distribution's tail is too heavy"
        error = "no standard error" if np.isnan(self.se) else f"SE {number(self.se)}"
        return f"{self.name} = {number(self.value)}, {error}"


def check_level(level: float) -> float:
    checked = check_probability("level", level)
    if checked.ndim:
        raise ValueError(f"level must be one number, such as 0.95, not {level!r}.")
    return float(checked)


def _likelihood_ends(profile: Profile, sides: Array, z: float) -> Array:
    """The 1.92 interval: walk out on each side until the profile has dropped by z²/2."""

    def excess(w: Array) -> Array:
        # √(2 · drop) is nearly straight in w, so secants find its root in a few steps.
        return np.sqrt(2 * np.maximum(profile.maximum - profile.loglik(w), 0)) - z

    # An estimate on the bound of its range, such as R(t) = 1, is walked from just inside it.
    on_bound = np.isinf(profile.centre)
    start = np.clip(profile.centre, *profile.reach)
    stuck = np.isinf(start)
    start = np.where(stuck, 0.0, start)
    at_start = np.where(on_bound, excess(start), -z) if on_bound.any() else -z
    reach = np.where(sides < 0, start - profile.reach[0], profile.reach[1] - start)
    first = np.where(profile.se > 0, np.minimum(z * profile.se, 5 * profile.unit), profile.unit)
    distance = first_root(
        lambda distance: excess(start + sides * distance),
        np.where(stuck, 1.0, at_start),
        np.broadcast_to(first, reach.shape),
        reach,
        tolerance=1e-6,
        may_level_off=~on_bound,
    )
    ends = start + sides * distance
    if profile.escapes is not None:
        escaped = profile.escapes(np.where(np.isfinite(ends), ends, start))
        ends = np.where(escaped & (distance > 0), sides * np.inf, ends)
    return np.where(distance == 0, profile.centre, ends)

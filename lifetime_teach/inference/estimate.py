"""The one kind of answer: a value with a standard error, intervals, a profile and a test."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, wraps
from typing import Any, NoReturn, ParamSpec, Protocol

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Array, Numbers, plain, quiet
from ..display import number
from ..errors import LifetimeWarning, check_choice, check_level, check_numbers
from .maximum import Maximum, Quantity
from .numerics.links import Link
from .numerics.newton import Optimum
from .results import Interval, Test

METHODS = ("standard", "transformed", "likelihood", "exact")
Arguments = ParamSpec("Arguments")
# A hypothesised value within this share of the estimate is the estimate.
_SAME_VALUE = 1e-15


class AnyProfile(Protocol):
    """What an `Estimate` needs: a `Profile` has it, and so has the profile of any function."""

    quantity: Quantity
    vector: Array
    # The estimate and its standard error, on the scale w of the quantity's link.
    centre: Array
    se: Array

    @property
    def maximum(self) -> Maximum:
        """The maximum of the likelihood."""

    def best(self, w: Array, /) -> Optimum:
        """The best model with each value."""

    def ends(self, z: float, sides: Array) -> tuple[Array, Array]:
        """Where the profile has dropped by z²/2 on each side, and whether each end exists."""


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """An estimated quantity, with its standard error, intervals, profile and tests.

    A fit hands it out. If it was asked for at several p or t, its numbers are arrays.

    >>> import lifetime_teach as lt
    >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
    >>> theta
    θ = 4.6, SE 2.05718
    >>> theta.interval("likelihood")
    Interval(lower=2.14025, upper=12.8276)
    """

    name: str
    _profile: AnyProfile
    # The ends of the exact interval on the profile's scale, given the level.
    _exact: Callable[[float], Array] | None = None
    # The call that made this estimate.
    _made_by: Callable[[], "Estimate"] | None = None

    @property
    @quiet
    def value(self) -> Numbers:
        """The maximum likelihood estimate; infinite for a moment that does not exist."""
        return plain(self._link.back(self._profile.centre))

    @property
    @quiet
    def se(self) -> Numbers:
        """The standard error, by the delta method; NaN where that does not apply.

        It does not apply to an infinite estimate, on an edge, at a corner, or to a function that is
        flat or jumps at the estimate. The likelihood interval can still be used there.
        """
        centre = self._profile.centre
        se = np.where(np.isinf(centre), 0.0, self._link.slope(centre) * self._profile.se)
        return plain(np.where(self.exists, se, np.nan))

    @property
    def exists(self) -> Numbers:
        """False for an infinite estimate, such as a mean that the fitted distribution lacks."""
        finite = np.isfinite(self.value)
        return finite if finite.ndim else bool(finite)

    @property
    def max_loglik(self) -> Numbers:
        """ℓ̂, the maximum of the profile log-likelihood."""
        return plain(self._profile.maximum.loglik)

    @quiet
    def interval(self, method: str = "likelihood", level: float = 0.95) -> Interval:
        """The confidence `Interval` at this `level`, by one of four methods.

        'standard' is the estimate ± z · SE. 'transformed' is the same on a scale without bounds,
        such as the logarithm. 'likelihood' holds the values where the profile is within 1.92 of
        its maximum, at the level 0.95.

        'exact' is exact for a test that stops at a set number of failures. For one that stops at a
        set time its confidence can be too low: `lt.demonstrate` gives the safe lower bound.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> theta.interval("standard", level=0.9)
        Interval(lower=1.21624, upper=7.98376)
        """
        if isinstance(method, int | float):
            raise ValueError(f"The method comes first. Name the level: interval(level={method}).")
        check_choice("method", method, METHODS)
        z = special.ndtri((1 + check_level(level)) / 2)
        sides = np.reshape([-1, 1], (2,) + (1,) * self._profile.centre.ndim)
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
                    "times, or a Weibull with a known shape, without right truncation or an "
                    "estimated threshold. Use 'likelihood'."
                )
            return Interval(*np.sort(self._link.back(self._exact(float(level))), axis=0))
        ends, exist = self._profile.ends(z, sides)
        if self._link.direction < 0:
            ends, exist = ends[::-1], exist[::-1]
        if np.isnan(ends).any():
            message = f"The search for an end of the interval for {self.name} failed: it is NaN."
            warnings.warn(f"{message} Look at its profile.", LifetimeWarning, stacklevel=3)
        # A quantity that is known has an interval of one point, even at the bound of its range.
        certain = (ends[0] == ends[1]) & self.exists
        return Interval(*self._link.back(ends), *(exist | certain))

    def bound(self, side: str, method: str = "likelihood", level: float = 0.95) -> Numbers:
        """A one-sided confidence bound. `side` is 'lower' or 'upper'.

        It is that end of the interval by `method` at the level 2 · `level` − 1.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> round(theta.bound("lower", "standard", level=0.95), 3)
        1.216
        """
        check_choice("side", side, ["lower", "upper"])
        if isinstance(method, int | float):
            raise ValueError(f"The method comes second. Write bound({side!r}, level={method}).")
        if check_level(level) <= 0.5:
            raise ValueError(f"A bound's level is its confidence, such as 0.9, not {level:g}.")
        return getattr(self.interval(method, 2 * level - 1), side)

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """A table of the intervals at this `level`, with a row for each method that applies.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> theta.intervals().loc["likelihood"].round(2).tolist()
        [2.14, 12.83]
        """
        if np.ndim(self.value):
            raise ValueError("This estimate has several values. Use interval(method) for them.")
        methods = METHODS if self._exact else METHODS[:-1]
        rows = {method: tuple(self.interval(method, level)) for method in methods}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["lower", "upper"])

    def profile(self, values: ArrayLike) -> Numbers:
        """The profile log-likelihood: the best ℓ among the models that give each of the `values`.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> theta.profile([4.6, 10]).round(3).tolist()
        [-12.63, -13.813]
        """
        return plain(self._best(values)[0])

    @quiet
    def profile_table(self, values: ArrayLike) -> pd.DataFrame:
        """A table with the profile log-likelihood and the best parameters at each of the `values`.

        The parameters are NaN for a value that no model gives.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> theta.profile_table([10]).round(3)
           value  loglik     mu  sigma
        0   10.0 -13.813  2.303    1.0
        """
        if np.ndim(self.value):
            raise ValueError("This estimate has several values. Ask for one p or t at a time.")
        given = check_numbers("values", values).ravel()
        loglik, vector = self._best(given)
        parameters = self._profile.maximum.likelihood.parameters(vector)
        return pd.DataFrame({"value": given, "loglik": loglik} | parameters)

    def test(self, hypothesis: ArrayLike) -> Test:
        """The likelihood-ratio `Test` that the quantity equals `hypothesis`: W = 2(ℓ̂ − ℓ̃) ~ χ²₁.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> round(theta.test(10).statistic, 3)
        2.365
        """
        return Test.from_drop(self.max_loglik - self.profile(self._checked(hypothesis)), df=1)

    @quiet
    def wald_test(self, hypothesis: ArrayLike) -> Test:
        """Wald's `Test` that the quantity equals `hypothesis`. The statistic is Z² ~ χ²₁.

        Z is measured on the scale of the transformed interval.

        >>> import lifetime_teach as lt
        >>> theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
        >>> round(theta.wald_test(10).statistic, 3)
        3.015
        """
        link, centre, se = self._transformed()
        z = (centre - link.forward(self._checked(hypothesis))) / se
        return Test(plain(z * z), df=1)

    @property
    def _link(self) -> Link:
        return self._profile.quantity.link

    @quiet
    def _best(self, values: ArrayLike) -> tuple[Array, Array]:
        profile = self._profile
        given = check_numbers("The hypothesised value", values)
        at_maximum = np.isclose(given, self.value, rtol=_SAME_VALUE, atol=0)
        w = self._link.forward(given)
        best = profile.best(np.where(np.isfinite(w) & ~at_maximum, w, np.nan))
        loglik = np.where(at_maximum, profile.maximum.loglik, best.loglik)
        vector = np.where(np.isfinite(best.loglik)[..., None], best.vector, np.nan)
        return loglik, np.where(at_maximum[..., None], profile.vector, vector)

    def _checked(self, hypothesis: ArrayLike) -> Array:
        values = check_numbers("The hypothesised value", hypothesis)
        outside = values[(values < 0) | (values > 1)]
        if self._link.is_probability and outside.size:
            hint = f" For {outside[0]:g}%, write {outside[0] / 100:g}." if outside[0] > 1 else ""
            raise ValueError(f"{self.name} lies between 0 and 1, not at {outside[0]:g}.{hint}")
        return values

    def _transformed(self) -> tuple[Link, Numbers, Numbers]:
        transform = self._profile.quantity.transform
        if transform is None:
            return self._link, self._profile.centre, self._profile.se
        centre = transform.forward(self.value)
        return transform, centre, self.se / transform.slope(centre)

    def __repr__(self) -> str:
        if np.ndim(self.value):
            return f"{self.name} = {self.value}, SE {self.se}"
        if not self.exists:
            if self._profile.quantity.pole is None and np.isnan(self._profile.se):
                return f"{self.name} is infinite at the estimate, so it has no standard error"
            return f"{self.name} does not exist: the fitted distribution's tail is too heavy"
        if np.isnan(self.se):
            reason = "the delta method does not apply here"
            return f"{self.name} = {number(self.value)}, no standard error: {reason}"
        return f"{self.name} = {number(self.value)}, SE {number(self.se)}"

    def __float__(self) -> float:
        if np.ndim(self.value):
            raise TypeError("This estimate has several values. Use .value, which is an array.")
        return self.value

    def __format__(self, style: str) -> str:
        return format(float(self), style) if style else repr(self)

    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def _no_arithmetic(self, *others: object, **options: object) -> NoReturn:
        raise TypeError(
            "An Estimate is more than a number. Use .value for the number. To get a standard error "
            "and intervals too, use fit.quantity(lambda model: ...), or lt.compare for two groups."
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = _no_arithmetic
    __truediv__ = __rtruediv__ = __pow__ = __rpow__ = __array_ufunc__ = _no_arithmetic
    __lt__ = __le__ = __gt__ = __ge__ = _no_arithmetic

    def __reduce__(self) -> tuple[Any, ...]:
        """A profile holds functions, which cannot be pickled. The call that made it can."""
        return self._made_by, ()


def estimator(method: Callable[Arguments, Estimate]) -> Callable[Arguments, Estimate]:
    """Marks a method that returns an Estimate: it runs quietly, and the estimate can be pickled."""

    @wraps(method)
    @quiet
    def recorded(*arguments: Arguments.args, **options: Arguments.kwargs) -> Estimate:
        call = partial(recorded, *arguments, **options)
        return replace(method(*arguments, **options), _made_by=call)

    return recorded

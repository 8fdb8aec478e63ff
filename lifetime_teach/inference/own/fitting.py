"""`lt.fit_likelihood`, and its result."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Array, Numbers, quiet
from ...display import Section
from ...errors import LifetimeWarning, check_choice
from ...models.written import WrittenFunction
from ..estimate import Estimate, estimator
from ..functions import estimate_function, of_parameters
from ..functions.charts import coordinate
from ..maximum import Quantity
from ..numerics import links
from ..reports import FitResult, labelled, measures, table_of
from . import messages
from .likelihood import WrittenLikelihood
from .profile import WrittenMaximum, WrittenProfile
from .reading import Known, as_function, unfilled_arguments, why_no_value
from .search import Found, first_maximum, other_maxima
from .shape import CORNER, EDGE

# A start value, or (low, high, start).
Start = float | tuple[float, float, float]

# A positive parameter is followed until its logarithm has changed by this much.
_LOG_SPAN = 40
# A positive parameter is a probability if ℓ has a value at the first of these and none at the next.
_EITHER_SIDE_OF_ONE = (1 - 1e-6, 1 + 1e-6)


@quiet
def fit_likelihood(loglik: Any, /, *, known: Known = None, **start: Start) -> "OwnFit":
    """Maximise your own log-likelihood, from a start value for each of its parameters.

    `loglik` is a function that takes plain numbers and returns ℓ, or a formula. A function may
    give NaN or −∞, or raise an error, outside its range. You can also state a parameter's range,
    by giving (low, high, start) in place of its start value.

    `known` holds the values of the other symbols or arguments. It is a dict, or right-censored
    `Lifetimes`, which give t (also called y), delta, n, r and s.

    The result has `parameter(name)`, `quantity(function)` and `estimates()`. It is the maximum
    that is reached from the start. A warning says if that is on an edge or at a corner, or if
    another maximum was found. If there is no maximum, `NoMaximumError` says why.

    >>> fit_likelihood(lambda theta: -5 * np.log(theta) - 23 / theta, theta=1).parameter("theta")
    theta = 4.6, SE 2.05718
    >>> fit_likelihood("-r ln θ - s/θ", theta=1, known={"r": 5, "s": 23}).parameter("theta")
    theta = 4.6, SE 2.05718
    """
    if not start and not callable(loglik):
        raise ValueError(_ask_for_starts(["theta"]))
    function = as_function(loglik, start, known)
    needed = unfilled_arguments(function, start)
    if needed is not None or not start:
        raise ValueError(_ask_for_starts(needed or ["theta"]))
    try:
        fitted = fit_written(WrittenFunction(function), start, known)
    except ValueError as reason:
        # The sentence says it all, and a long traceback would push it off the screen.
        raise reason.with_traceback(None) from None
    for note in fitted.notes:
        warnings.warn(note, LifetimeWarning, stacklevel=3)
    return fitted


@quiet
def fit_written(
    written: WrittenFunction, start: Mapping[str, Start], known: Known = None
) -> "OwnFit":
    """As `fit_likelihood`, for a function that is already wrapped. It gives no warnings."""
    low, high, values = np.transpose([_checked_start(*item) for item in start.items()])
    point = dict(zip(start, values, strict=True))
    maximum, notes = written.searching(partial(_maximise, written, point, np.stack([low, high])))
    return OwnFit(maximum, tuple(notes), known)


def _maximise(
    written: WrittenFunction, point: dict[str, float], ranges: Array
) -> tuple[WrittenMaximum, list[str]]:
    """The maximum, and what a reader should know about it."""
    likelihood = WrittenLikelihood(written, point, ranges)
    if not np.isfinite(likelihood.height):
        reason = why_no_value(written, point)
        tried = " Start values of other sizes do no better."
        raise ValueError(reason + tried if "no finite value" in reason else reason)

    found, notes = first_maximum(likelihood)
    found.likelihood.stop_short_of_zero()
    others = other_maxima(found, _maximum_at(found, []).spread)
    # Near an edge or a corner, which local maximum is reached is largely a matter of chance.
    if others and others[0].height > found.height and not found.is_smooth.all():
        found, others = others[0], [*others[1:], found]
    found.likelihood.is_unimodal = not others
    for index, shape in enumerate(found.shapes):
        if shape.kind == EDGE:
            _, outside = shape.limit(shape.edge_sides[0]) or (np.nan, np.nan)
            notes.append(messages.on_edge(found.likelihood, index, outside))
        elif shape.kind == CORNER:
            notes.append(messages.at_corner(found.likelihood, index))
    for other in others[:1]:
        notes.append(messages.another_maximum(other.likelihood.point, other.height - found.height))
    maximum = _maximum_at(found, others)
    # These are measured now, in case the function is changed later.
    _ = maximum.covariance, maximum.bounds
    return maximum, notes


def _ask_for_starts(names: list[str]) -> str:
    example = ", ".join(f"{name}=1" for name in names)
    return (
        f"Give a start value for each parameter, by name: fit_likelihood(loglik, {example}). "
        "Values that are not to be estimated go in known={...}."
    )


def _checked_start(name: str, given: Any) -> tuple[float, float, float]:
    """The low end of the parameter's range, its high end, and the start."""
    has_range = isinstance(given, tuple | list) and len(given) == 3
    numbers = given if has_range else (-np.inf, np.inf, given)
    if not all(isinstance(number, Real) for number in numbers) or not np.isfinite(numbers[2]):
        raise ValueError(
            f"The start value of {name} must be one finite number, or (low, high, start), "
            f"not {given!r}."
        )
    low, high, start = map(float, numbers)
    if not (low <= start <= high and low < high):
        raise ValueError(f"{name}={given!r} must be (low, high, start), with the start in between.")
    return low, high, start


def _maximum_at(found: Found, others: list[Found]) -> WrittenMaximum:
    likelihood = found.likelihood
    count = len(likelihood.names)
    places = likelihood.place_of(np.reshape([one.likelihood.values for one in others], (-1, count)))
    vectors = (places - likelihood.origin) / likelihood.unit
    return WrittenMaximum(likelihood, np.zeros(count), found.height, found.shapes, vectors)


@dataclass(frozen=True, eq=False, repr=False)
class OwnFit(FitResult):
    """The result of `lt.fit_likelihood`. It shows as a report, and hands out `Estimate`s.

    `notes` holds what a reader should know about the maximum, such as that it is on an edge.

    >>> own = fit_likelihood("r ln p + (n - r) ln(1 - p)", p=0.5, known={"r": 19, "n": 20})
    >>> own.parameter("p").interval("transformed")
    Interval(lower=0.717797, upper=0.993003)
    """

    _maximum: WrittenMaximum
    notes: tuple[str, ...] = ()
    _known: Known = None

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters, in the order of their start values."""
        return self._maximum.likelihood.names

    @property
    def covariance(self) -> pd.DataFrame:
        """The inverse of the observed information; NaN for a parameter with no standard error."""
        smooth = self._maximum.is_smooth
        return super().covariance.where(np.outer(smooth, smooth))

    @estimator
    def parameter(self, name: str) -> Estimate:
        """The `Estimate` of one parameter.

        The transformed interval is on the logit scale for a probability, and on the log scale for
        any other positive parameter. It stops where ℓ stops having a value.

        >>> fit_likelihood("-5 ln θ - 23/θ", theta=1).parameter("theta").interval("likelihood")
        Interval(lower=2.14025, upper=12.8276)
        """
        index = self.parameters.index(check_choice("parameter", name, self.parameters))
        link = self._link(index)
        quantity = replace(
            self._coordinate(index), name=name, link=link, transform=self._wald_scale(index, link)
        )
        return Estimate(name, WrittenProfile(self._maximum, quantity))

    @estimator
    def quantity(self, function: Callable[..., Any] | str, name: str = "quantity") -> Estimate:
        """The `Estimate` of a function of the parameters that its arguments name, or of a formula.

        >>> median = fit_likelihood("-5 ln θ - 23/θ", theta=1).quantity("θ ln 2")
        >>> median.interval("likelihood")
        Interval(lower=1.48351, upper=8.89143)
        """
        maximum = self._maximum
        of_names = as_function(function, self.parameters, self._known)
        of_vector = of_parameters(of_names, maximum.likelihood.parameters, maximum.vector)
        indices = range(len(self.parameters))
        profiles = [WrittenProfile(maximum, self._coordinate(index)) for index in indices]
        return estimate_function(maximum, of_vector, name, profiles)

    def estimates(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """A table of the parameters, with standard errors and intervals by `method`."""
        return table_of({name: self.parameter(name) for name in self.parameters}, method, level)

    def _coordinate(self, index: int) -> Quantity:
        likelihood = self._maximum.likelihood
        span = _LOG_SPAN / likelihood.unit[index] if likelihood.logged[index] else Quantity.span
        # Without limits the profile is not tried at an edge, where ℓ may be unbounded.
        return replace(coordinate(self._maximum, index, span), limits=Quantity.limits)

    def _link(self, index: int) -> links.Link:
        """Between a parameter and its entry in the vector."""
        likelihood = self._maximum.likelihood
        origin, unit = likelihood.origin[index], likelihood.unit[index]
        scale = links.LOG if likelihood.logged[index] else links.IDENTITY
        return links.Link(
            forward=lambda value: (scale.forward(value) - origin) / unit,
            back=lambda w: scale.back(origin + unit * w),
            slope=lambda w: unit * scale.slope(origin + unit * w),
        )

    def _wald_scale(self, index: int, link: links.Link) -> links.Link:
        likelihood = self._maximum.likelihood
        scale = links.IDENTITY
        if likelihood.logged[index]:
            tries = np.tile(likelihood.values, (2, 1))
            tries[:, index] = _EITHER_SIDE_OF_ONE
            below, above = np.isfinite(likelihood.at_values(tries))
            is_probability = below and not above and likelihood.values[index] < 1
            scale = links.LOGIT if is_probability else links.LOG
        low, high = link.back(np.array(self._maximum.bounds)[:, index])

        def back(w: Array) -> Numbers:
            return np.clip(scale.back(w), low, high)

        return scale._replace(back=back)

    def _report(self) -> tuple[str, list[Section], list[str]]:
        sections = [
            ("Parameters", labelled(self.estimates(), {})),
            ("Fit", measures({"Log-likelihood": self.loglik, "AIC": self.aic})),
        ]
        notes = ["These are the transformed intervals.", *self.notes]
        return "Your likelihood, maximised", sections, notes

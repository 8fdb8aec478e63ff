"""A log-likelihood that a student wrote, treated like any other."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, Numbers, quiet
from ..display import Section
from ..errors import NoMaximumError, check_choice
from ..models.differences import STEP, differences
from ..models.written import OutOfCalls, WrittenLikelihood
from .estimate import Estimate, estimator
from .functions import any_function
from .maximum import Maximum, Quantity
from .numerics import links
from .numerics.newton import maximise
from .numerics.search import Scan, steps_along
from .profile import Profile
from .reports import FitResult, labelled, measures, table_of

# The scale of the parameters is found again after each climb, since it is not known in advance.
_ROUNDS, _STEPS = 5, 50
# With less curvature than this, on that scale, a top is a ridge: differences resolve no less.
_FLAT = 1e-7
_STEP_IN_ERRORS = 0.002
_SCAN = np.array([-10.0, -3, -1, 1, 3, 10])
# Times the square of the number of parameters. An end that can be found takes far fewer.
_CALLS_FOR_AN_END = 2500


class WrittenMaximum(Maximum):
    has_edges = True  # the function has a range that is not known

    @cached_property
    def covariance(self) -> Array:
        """Found again along its own axes, since correlation magnifies the differences' errors."""
        rough, free = super().covariance, self.likelihood.free
        axes = np.linalg.cholesky(rough) * _STEP_IN_ERRORS / STEP
        hessian = differences(
            lambda u: self.likelihood.loglik(self.vector + u @ axes.T), 0 * self.vector, free
        )[2]
        return axes @ np.linalg.inv(-hessian) @ axes.T

    def scans(self, vector: Array, quantity: Quantity, floor: Numbers) -> list[Scan]:
        return [steps_along(vector, index, _SCAN) for index in self.likelihood.free]


class WrittenProfile(Profile):
    def ends(self, z: float, sides: Array) -> tuple[Array, Array]:
        """An end is given up in good time: along a narrow, curved ridge a walk can take minutes."""
        likelihood, ends, exist = self.maximum.likelihood, np.full(2, np.nan), np.zeros(2, bool)
        for side in ([0], [1]):
            likelihood.calls_left = _CALLS_FOR_AN_END * len(self.free) ** 2
            try:
                ends[side], exist[side] = super().ends(z, sides[side])
            except OutOfCalls:
                continue
            finally:
                likelihood.calls_left = np.inf
        return ends, exist


@quiet
def fit_likelihood(loglik: Callable[..., Any], /, **start: float) -> "OwnFit":
    """Maximise your own log-likelihood, from a start value for each of its parameters.

    The function takes plain numbers and returns ℓ. It may give NaN outside its range.

    >>> fit_likelihood(lambda theta: -5 * np.log(vector) - 23 / theta, theta=1).parameter("theta")
    theta = 4.6, SE 2.05718
    """
    _check_call(loglik, start)
    likelihood = WrittenLikelihood(loglik, start)
    first, vector, free = likelihood.origin.copy(), np.zeros(len(start)), likelihood.free
    for attempt in range(_ROUNDS):
        likelihood.rescale()
        top = maximise(likelihood.derivatives, vector, free, tolerance=1e-12, max_iterations=_STEPS)
        likelihood.origin = likelihood.origin + likelihood.unit * top.vector
        if top.converged and abs(top.vector).max() < 0.1:
            break
        if attempt == 0 and not top.converged:
            likelihood.jump_to_better()
    _, height, _, hessian = likelihood.derivatives(vector, free)
    if height > 0 and (top.converged or height < 1) and likelihood.dies_away():
        raise ValueError(
            "The function looks like L itself, as it dies away to 0. Return its logarithm, ℓ."
        )
    if not top.converged or np.linalg.eigvalsh(-hessian)[0] < _FLAT * (1 + abs(height)):
        raise NoMaximumError(_explain(likelihood, first))
    return OwnFit(WrittenMaximum(likelihood, vector, height))


def _check_call(loglik: Callable[..., Any], start: dict[str, float]) -> None:
    if not callable(loglik):
        raise TypeError(
            "Give the function itself, without calling it: fit_likelihood(loglik, theta=1)."
        )
    signature = inspect.signature(loglik)
    try:
        signature.bind(**start)
        complete = bool(start)
    except TypeError:
        complete = False
    if not complete:
        needed = [name for name, one in signature.parameters.items() if one.default is one.empty]
        example = ", ".join(f"{name}=1" for name in needed or signature.parameters)
        raise ValueError(
            f"Give a start value for each parameter, by name: fit_likelihood(loglik, {example})."
        )
    for name, value in start.items():
        if not isinstance(value, Real) or not np.isfinite(float(value)):
            raise ValueError(f"The start value of {name} must be one finite number, not {value!r}.")


def _explain(likelihood: WrittenLikelihood, first: Array) -> str:
    """Say which way the climb went from `first`."""
    origin, here = likelihood.origin, likelihood.parameters(np.zeros(len(first)))
    ways, ignored = [], []
    for index, name in enumerate(likelihood.names):
        step = np.eye(len(first))[index] * likelihood.unit / 1000
        beside = likelihood.value_at(np.array([origin - step, origin + step]))
        moved, positive = origin[index] - first[index], likelihood.positive[index]
        far = 10 if positive else 10 * (1 + abs(first[index]))
        if moved > far:
            ways.append(f"{name} grows without end")
        elif moved < -far:
            ways.append(f"{name} shrinks to 0" if positive else f"{name} falls without end")
        elif not np.isfinite(beside).all():
            ways.append(f"{name} nears {here[name]:.6g}, where the function stops having a value")
        elif (beside == likelihood.value_at(origin)).all():
            ignored.append(name)
    if ways:
        return (
            "The function has no maximum that can be reached from this start: it keeps rising as "
            f"{' and '.join(ways)}. Check its signs and that no term is missing, since it must be "
            "ℓ and not −ℓ; or start nearer to the top."
        )
    if ignored:
        return (
            f"The function is flat: it does not change with {' or '.join(ignored)}. "
            "Check that it uses its arguments, and returns ℓ, not L."
        )
    return (
        "The function has no single, smooth maximum: its top is a flat ridge or a corner. "
        "Check that the data can tell its parameters apart."
    )


@dataclass(frozen=True, eq=False, repr=False)
class OwnFit(FitResult):
    """The result of `lt.fit_likelihood`."""

    _maximum: WrittenMaximum

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._maximum.likelihood.names

    @estimator
    def parameter(self, name: str) -> Estimate:
        """One parameter. A positive one has its transformed interval on the log scale."""
        likelihood = self._maximum.likelihood
        index = self.parameters.index(check_choice("parameter", name, self.parameters))
        origin, unit, positive = (
            likelihood.origin[index],
            likelihood.unit[index],
            likelihood.positive[index],
        )
        link, span = (links.LOG, 40 / unit) if positive else (links.IDENTITY, 1e7)
        quantity = Quantity(
            name,
            link,
            lambda vector: origin + unit * vector[..., index],
            unit,
            span,
            index=index,
            stays_unimodal=True,
        )
        return Estimate(name, WrittenProfile(self._maximum, quantity))

    @estimator
    def quantity(self, function: Callable[..., Any], name: str = "quantity") -> Estimate:
        """Any number that `function` computes from the parameters that its arguments name."""
        arguments = inspect.signature(function).parameters.values()
        needed = [
            one.name
            for one in arguments
            if one.default is one.empty and one.kind is not one.VAR_KEYWORD
        ]
        used = [
            check_choice("parameter", one, self.parameters) for one in needed
        ] or self.parameters

        def of_vector(vector: Array) -> Any:
            values = self._maximum.likelihood.parameters(vector)
            return function(**{one: values[one] for one in used})

        quantity = any_function(self._maximum, of_vector, name)
        return Estimate(name, WrittenProfile(self._maximum, replace(quantity, stays_unimodal=True)))

    def estimates(self, method: str = "transformed", level: float = 0.95) -> pd.DataFrame:
        """The parameters, with standard errors and intervals."""
        return table_of({name: self.parameter(name) for name in self.parameters}, method, level)

    def _report(self) -> tuple[str, list[Section], list[str]]:
        sections = [
            ("Parameters", labelled(self.estimates(), {})),
            ("Fit", measures({"Log-likelihood": self.loglik, "AIC": self.aic})),
        ]
        return "Your likelihood, maximised", sections, ["These are the transformed intervals."]

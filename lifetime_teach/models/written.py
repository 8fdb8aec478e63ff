"""A log-likelihood written as a Python function of plain numbers, with the scale of each found."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..arrays import Array, Numbers
from .differences import OUT_OF_RANGE, differences, one_by_one
from .loglikelihood import Point
from .time_limit import StoppedError, call_each

_FACTORS = 10.0 ** np.array([1, -1, 2, -2, 3, -3, 4, -4, 6, -6, 9, -9])


class OutOfCalls(Exception):
    """The function has been called as often as `calls_left` allowed."""


class WrittenFunction:
    """A function that a student wrote. Every call that we make to one goes through this class.

    A call that does not return in time, or that calls sys.exit(), raises `StoppedError`. So does
    every later call, at once, so that nobody waits twice.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.stopped: StoppedError | None = None

    def __call__(self, /, *arguments: Any, **named: Any) -> Any:
        """What the function returns. Its own errors and warnings pass through."""
        return self._call_each(lambda _: self.function(*arguments, **named), [None])[0]

    def _call_each(self, call: Callable[[Any], Any], arguments: Sequence[Any]) -> list[Any]:
        if self.stopped is None:
            try:
                return call_each(call, arguments)
            except StoppedError as error:
                self.stopped = error
        raise self.stopped from None


class WrittenLikelihood:
    """`vector` counts `unit`s from the `origin`; of the logarithm, for a positive parameter."""

    # Nothing is known about other tops, and a search would take thousands of calls.
    is_unimodal = True
    calls_left = np.inf

    def __init__(self, function: Callable[..., Any], start: Mapping[str, float]) -> None:
        self.function, self.names, self.free = function, tuple(start), np.arange(len(start))
        self.positive = np.zeros(len(start), dtype=bool)
        self.origin, self.unit = np.array(list(start.values()), dtype=float), np.ones(len(start))
        self._check_start()
        mirrored = self.origin * (1 - 2 * np.eye(len(start)))
        positive = (self.origin > 0) & ~np.isfinite(one_by_one(self._call, mirrored))
        self.origin, self.positive = np.where(positive, np.log(self.origin), self.origin), positive

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        values = self._natural(self.origin + self.unit * vector)
        return dict(zip(self.names, np.moveaxis(values, -1, 0), strict=True))

    def loglik(self, vector: Array) -> Array:
        values = self.value_at(self.origin + self.unit * vector)
        return np.where(np.isfinite(values), values, -np.inf)

    def derivatives(self, vector: Array, free: Array) -> Point:
        return Point(vector, *differences(self.loglik, vector, free))

    def value_at(self, place: Array) -> Array:
        with warnings.catch_warnings(action="ignore"):
            return one_by_one(self._call, self._natural(place))

    def rescale(self) -> None:
        """Make each unit a large change: the step over which ℓ bends by about its own size."""
        height = self.value_at(self.origin)
        for index, axis in enumerate(np.eye(len(self.names))):
            most = 1.0 if self.positive[index] else 1e6 * (1 + abs(self.origin[index]))
            step, factor = min(self.unit[index], most), 0.0
            for _ in range(30):
                beside = self.value_at(self.origin + np.outer([-step, step], axis))
                bends = not abs(beside.sum() - 2 * height) < 1 + abs(height)
                factor = factor or (0.25 if bends else 4.0)
                if bends != (factor < 1) or step * factor > most:
                    break
                step *= factor
            self.unit[index] = step

    def jump_to_better(self) -> None:
        """Try each parameter, and all together, at other orders of magnitude."""
        values, count = self._natural(self.origin), len(self.names)
        chosen = np.vstack([np.eye(count), np.ones(count)]) > 0
        scaled = np.multiply.outer(_FACTORS, np.where(values == 0, 1, values))[:, None]
        tries = np.vstack([values, np.where(chosen, scaled, values).reshape(-1, count)])
        tries = np.where(self.positive, np.log(tries), tries)
        heights = self.value_at(tries)
        self.origin = tries[np.where(np.isfinite(heights), heights, -np.inf).argmax()]

    def dies_away(self) -> bool:
        """Whether the function falls to 0 and stays there, as L does. ℓ would pass through 0."""
        steps = np.multiply.outer(np.geomspace(1e-12, 1e3, 180), np.diag(self.unit))
        near_zero = abs(self.value_at(self.origin + steps)) < self.value_at(self.origin) / 1000
        return bool((near_zero[1:] & near_zero[:-1]).any())

    def _natural(self, place: Array) -> Array:
        return np.where(self.positive, np.exp(place), place)

    def _call(self, values: Array) -> float:
        self.calls_left -= 1
        if self.calls_left < 0:
            raise OutOfCalls
        result = self.function(**dict(zip(self.names, values, strict=True)))
        return np.nan if np.iscomplexobj(result) else np.asarray(result, dtype=float).item()

    def _check_start(self) -> None:
        call = ", ".join(
            f"{name}={value:g}" for name, value in zip(self.names, self.origin, strict=True)
        )
        try:
            with warnings.catch_warnings(action="ignore"):
                result = self.function(**dict(zip(self.names, self.origin, strict=True)))
            fault = f"gives {result}"
        except OUT_OF_RANGE as error:
            result, fault = np.nan, f"raises {error!r}"
        except Exception as error:
            raise ValueError(
                f"At {call} the function raises {error!r}. Mend that first."
            ) from error
        if result is None or result is ...:
            raise ValueError(
                "The function returns no number. End it with return and the value of ℓ."
            )
        if np.size(result) != 1:
            raise ValueError(f"The function returns {np.size(result)} numbers. Return their sum.")
        if np.asarray(result).dtype.kind not in "fiuc":
            raise ValueError(f"The function must return a number, not {result!r}.")
        if not np.isfinite(self.value_at(self.origin)):
            self.jump_to_better()
        if not np.isfinite(self.value_at(self.origin)):
            raise ValueError(
                f"At {call} the function {fault}, and other sizes do no better. Start where it is "
                "finite, and look for the logarithm of 0 or of a negative number."
            )

"""Simulated life tests, under any scheme of censoring and truncation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, quiet
from ..data.lifetimes import Lifetimes
from ..data.rows import Rows
from ..errors import check_choice, check_numbers
from ..models.distribution import Distribution

Seed = int | np.random.Generator | None


@quiet
def simulate(
    distribution: Distribution, n: int, *, seed: Seed, unit: str = "", **scheme: Any
) -> Lifetimes:
    """A sample of n units from `distribution`. The same `seed` gives the same sample.

    The scheme is any mix of:

    - `stop_at`: the test ends at this time (type I censoring).
    - `stop_after`: the test ends at this failure (type II censoring).
    - `censor_at`: each unit's own censoring time, or a `Distribution` to draw them from.
    - `inspect_at`: the times at which all units are inspected; or a column of shape (n, 1), to
      inspect each unit once.
    - `truncated_below`, `truncated_above`: one limit, or one for each unit. The n units are those
      that were seen.

    >>> simulate(Distribution("weibull", 5, 0.5), 25, seed=1, stop_after=15).failures
    15
    """
    rows = Scheme.of(distribution, n, scheme).draw(1, np.random.default_rng(seed))
    below, above = rows.window or (None, None)
    name = f"Simulated {distribution.family.title} sample"
    return Lifetimes(
        rows.start[0], rows.end[0], None, below, above, unit=unit, name=name, source="Simulation"
    )


@dataclass(frozen=True)
class Scheme:
    distribution: Distribution
    n: int
    stop_at: float | None = None
    stop_after: int | None = None
    censor_at: ArrayLike | Distribution | None = None
    inspect_at: ArrayLike | None = None
    truncated_below: ArrayLike | None = None
    truncated_above: ArrayLike | None = None

    @classmethod
    def of(cls, distribution: Distribution, n: int, options: dict[str, Any]) -> "Scheme":
        if not isinstance(distribution, Distribution):
            raise TypeError(
                "Give the truth as a Distribution, such as lt.Distribution('weibull', mu=5, "
                "sigma=0.5) or fit.model."
            )
        for name in options:
            check_choice("option", name, list(cls.__dataclass_fields__)[2:])
        scheme = cls(distribution, check_whole("n", n), **options)
        if scheme.stop_after is not None and check_whole("stop_after", scheme.stop_after) > n:
            raise ValueError(f"stop_after is {scheme.stop_after}, but there are only {n} units.")
        return scheme

    def draw(self, samples: int, random: np.random.Generator) -> Rows:
        """A batch of samples, one to a row."""
        shape = samples, self.n
        below = self._each("truncated_below", self.truncated_below, -np.inf)
        above = self._each("truncated_above", self.truncated_above, np.inf)
        lifetime = _draw_between(self.distribution, below, above, random.random(shape))
        if isinstance(self.censor_at, Distribution):
            censoring = _draw_between(self.censor_at, below, np.inf, random.random(shape))
        else:
            censoring = self._each("censor_at", self.censor_at, np.inf)
        censoring = np.minimum(censoring, self._each("stop_at", self.stop_at, np.inf))
        if self.stop_after is not None:
            failures = np.sort(np.where(lifetime <= censoring, lifetime, np.inf), axis=-1)
            censoring = np.minimum(censoring, failures[:, [int(self.stop_after) - 1]])
        censoring = np.maximum(censoring, below)  # one who enters after the end says nothing
        if self.inspect_at is None:
            start = np.minimum(lifetime, censoring)
            end = np.where(lifetime <= censoring, lifetime, np.inf)
        else:
            start, end = self._inspect(lifetime, censoring, below)
        truncated = self.truncated_below is not None or self.truncated_above is not None
        return Rows(start, end, np.ones(self.n), (below, above) if truncated else None)

    def _inspect(self, lifetime: Array, censoring: Array, entry: Array) -> tuple[Array, Array]:
        """The inspections on each side of the failure. A unit is also looked at when it leaves."""
        times = np.atleast_1d(check_numbers("inspect_at", self.inspect_at))  # type: ignore[arg-type]
        if not times.size or times.shape[:-1] not in ((), (self.n,)):
            raise ValueError(f"inspect_at must be a list of times, or {self.n} such lists.")
        start, end = np.broadcast_to(entry, lifetime.shape), np.full(lifetime.shape, np.inf)
        for time in [*times.T, censoring]:
            time = np.minimum(time, censoring)
            start = np.where(time < lifetime, np.maximum(start, time), start)
            end = np.where(time >= lifetime, np.minimum(end, time), end)
        return start, end

    def _each(self, name: str, given: Any, absent: float) -> Array:
        values = check_numbers(name, absent if given is None else given)
        if values.shape not in ((), (self.n,)):
            raise ValueError(f"{name} must be one number, or one for each of the {self.n} units.")
        return np.broadcast_to(values, self.n)


def check_whole(what: str, given: Any) -> int:
    value = check_numbers(what, given)
    if value.ndim or not 1 <= value < np.inf or value % 1:
        raise ValueError(f"{what} must be a whole number, 1 or more, not {given!r}.")
    return int(value)


def _draw_between(distribution: Distribution, below: Any, above: Any, uniform: Array) -> Array:
    """Invert F inside the window; in the upper tail invert R, which has the digits there."""
    standard, low, high = distribution.family.standard, distribution.z(below), distribution.z(above)
    upper_tail = np.asarray(low > 0)
    ends = np.stack(np.broadcast_arrays(low, high))
    first, last = np.where(upper_tail, standard.survival(ends), standard.cdf(ends))
    if np.any((first == last) | (low >= high)):
        raise ValueError(
            "The distribution puts no probability between the truncation limits. Move the limits."
        )
    p = first + uniform * (last - first)
    z = np.where(upper_tail, standard.upper_quantile(p), standard.quantile(p))
    time = distribution.axis.t(distribution.location + distribution.scale * z)
    return np.clip(time, np.nextafter(below, np.inf), above)

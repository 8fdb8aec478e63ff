"""How often does an interval contain the true value? Simulate, fit every sample, and count."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, quiet
from ..data.rows import Rows
from ..display import Reportable, Section
from ..errors import check_level
from ..inference.estimate import METHODS, Estimate
from ..inference.existence import faultless
from ..inference.maximum import Maximum
from ..inference.numerics.search import find_maximum
from ..inference.quantities import Estimates
from ..models.distribution import Distribution
from ..models.loglikelihood import LogLikelihood
from .schemes import Scheme, Seed, check_whole

_UNITS_AT_A_TIME = 30_000
_OUTCOMES = ["covered", "too_low", "too_high", "no_maximum"]


@dataclass(frozen=True, eq=False, repr=False)
class Coverage(Reportable):
    """The result of `lt.coverage`. Two results for the same truth can be added.

    `table` gives, for each method, the fractions of the samples whose interval contained the true
    value, was too low or was too high.

    >>> import lifetime_teach as lt
    >>> truth = lt.Distribution("exponential", mu=0)
    >>> result = lt.coverage(truth, 10, lambda fit: fit.mean(), seed=1, samples=100)
    >>> list(result.table.columns)
    ['covered', 'too_low', 'too_high', 'no_maximum', 'mc_error']
    """

    name: str
    truth: float
    level: float
    samples: int
    _counts: dict[str, Array]

    @property
    def table(self) -> pd.DataFrame:
        """For each method, fractions of all samples, and the Monte Carlo error of `covered`.

        `too_low` counts intervals that lie wholly below the truth. A sample without a maximum, or
        without an interval by this method, counts under `no_maximum`, so each row adds up to 1.
        """
        table = pd.DataFrame(self._counts, _OUTCOMES).T.rename_axis("method") / self.samples
        return table.assign(mc_error=np.sqrt(table.covered * (1 - table.covered) / self.samples))

    def __add__(self, other: "Coverage") -> "Coverage":
        if (self.name, self.truth, self.level) != (other.name, other.truth, other.level):
            raise ValueError("Only results for the same quantity, truth and level can be added.")
        counts = {method: self._counts[method] + other._counts[method] for method in self._counts}
        return Coverage(self.name, self.truth, self.level, self.samples + other.samples, counts)

    def _report(self) -> tuple[str, list[Section], list[str]]:
        title = (
            f"{100 * self.level:g}% intervals for {self.name} = {self.truth:.6g}, "
            f"in {self.samples:,} simulated samples"
        )
        shown = self.table.map("{:.1%}".format).rename_axis(None)
        shown.columns = ["cover", "too low", "too high", "no maximum", "Monte Carlo SE"]
        return title, [("Method", shown)], []


class _Batch(Estimates):
    def __init__(self, maximum: Maximum) -> None:
        self._maximum = maximum


@quiet
def coverage(
    distribution: Distribution,
    n: int,
    quantity: str | Callable[[Any], Estimate],
    *,
    seed: Seed,
    samples: int = 2000,
    level: float = 0.95,
    progress: bool = True,
    **scheme: Any,
) -> Coverage:
    """Simulate samples as `lt.simulate` does, fit the true family to each, and score the intervals.

    `quantity` is a parameter's name, or a function such as `lambda fit: fit.quantile(0.1)`. A
    threshold counts as known. A run that takes over a second shows its `progress`.

    >>> truth = Distribution("exponential", mu=0.0)
    >>> result = coverage(truth, 5, "theta", seed=1, samples=4000)
    >>> result.table.loc[["standard", "exact"], "covered"].round(2).tolist()
    [0.87, 0.95]
    """
    plan, random = Scheme.of(distribution, n, scheme), np.random.default_rng(seed)
    samples, level = check_whole("samples", samples), check_level(level)
    if distribution.family.kind == "gets":
        raise ValueError(
            "The coverage lab takes the families with one or two parameters, not GETS."
        )
    pick = (lambda fit: fit.parameter(quantity)) if isinstance(quantity, str) else quantity
    truth = pick(_Batch(_true_maximum(distribution)))
    if np.ndim(truth.value) or not truth.exists or np.isinf(truth._profile.centre) or truth.se == 0:
        raise ValueError(
            f"{truth.name} is not one finite number that a sample has to estimate. Choose another "
            "quantity, such as 'mu' or lambda fit: fit.quantile(0.5)."
        )
    right_censored = plan.inspect_at is None and plan.truncated_above is None
    methods = METHODS if truth._exact and right_censored else METHODS[:3]
    counts = {method: np.zeros(len(_OUTCOMES), dtype=int) for method in methods}
    size, meter = max(1, _UNITS_AT_A_TIME // plan.n), _Meter(samples, progress)
    for done in range(0, samples, size):
        rows = plan.draw(min(size, samples - done), random)
        maximum = fit_samples(rows, distribution)
        estimate = None if maximum is None else pick(_Batch(maximum))
        for method in methods:
            found = [0, 0, 0] if estimate is None else _score(estimate, method, truth.value, level)
            counts[method] += [*found, len(rows.start) - sum(found)]
        meter.show(done + len(rows.start))
    return Coverage(truth.name, truth.value, level, samples, counts)


def _true_maximum(distribution: Distribution) -> Maximum:
    """The true model in the form of a fit, so that the same function can give the true value."""
    times = distribution.quantile([0.25, 0.75])
    rows = Rows(times, times, np.ones(2), None)
    likelihood = LogLikelihood(rows, distribution.family, distribution.axis)
    vector = likelihood.vector(np.array([distribution.location]), distribution.scale)
    return Maximum(likelihood, vector, likelihood.loglik(vector))


@quiet
def fit_samples(rows: Rows, like: Distribution) -> Maximum | None:
    """The fits of those samples in a batch that have a maximum, in the family of `like`."""

    def keep(likelihood: LogLikelihood, kept: Array) -> LogLikelihood:
        if kept.all():
            return likelihood
        start, end = likelihood.rows.start[kept], likelihood.rows.end[kept]
        return LogLikelihood(rows._replace(start=start, end=end), like.family, like.axis)

    likelihood = LogLikelihood(rows, like.family, like.axis)
    possible = faultless(likelihood)
    if not possible.any():
        return None
    likelihood = keep(likelihood, possible)
    optimum = find_maximum(likelihood)
    if not optimum.converged.any():
        return None
    return Maximum(
        keep(likelihood, optimum.converged),
        optimum.vector[optimum.converged],
        optimum.loglik[optimum.converged],
    )


def _score(estimate: Estimate, method: str, truth: float, level: float) -> list[int]:
    """How many intervals contain the true value, lie below it, and lie above it."""
    if method == "likelihood":
        # The interval is the values that the test accepts, so one test at the truth decides.
        missed = estimate.test(truth).p_value < 1 - level
        outcomes = ~missed, missed & (estimate.value < truth), missed & (estimate.value > truth)
    else:
        lower, upper = estimate.interval(method, level)
        outcomes = (lower <= truth) & (truth <= upper), upper < truth, lower > truth
    return [int(outcome.sum()) for outcome in outcomes]


class _Meter:
    """One line of progress, which appears after a second and is wiped at the end."""

    def __init__(self, total: int, wanted: bool) -> None:
        self.total, self.shown = total, False
        self.due = time.monotonic() + 1 if wanted else np.inf

    def show(self, done: int) -> None:
        line = f"Simulated {done:,} of {self.total:,} samples"
        if done == self.total:
            if self.shown:
                print("\r" + " " * len(line), end="\r", flush=True)
        elif time.monotonic() > self.due:
            self.shown, self.due = True, time.monotonic() + 0.2
            print("\r" + line, end="", flush=True)

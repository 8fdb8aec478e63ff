"""The one likelihood. A row contributes f(t) or P(interval ∩ window), divided by P(window).

With y = ln t, or another axis, a row's z is (y − Xβ)/σ. One sample has X = 1 and β = μ.

The parameter vector is `vector` = (β/σ, ln σ), with y measured from a rough fit and in units of its
spread. So z = y/σ − X·(β/σ) is the line on probability paper, a change of 1 in any parameter is a
large one, and without truncation ℓ has at most one top, since it is concave in (β/σ, 1/σ).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Numbers, quiet
from ..data.rows import Rows
from .axes import Axis
from .distribution import Distribution, on_axis
from .families import Family
from .start import RoughFit
from .terms import IntervalTerm, PointTerm, Sums, Term

# Numbers worked on at a time: few enough to stay in the processor's cache.
_BLOCK = 8192
# A truncated ℓ that rounding may have changed by more than this, absolute plus relative, is void.
_MOST_ROUNDING = 1e-5, 1e-8


class Point(NamedTuple):
    """ℓ at `vector`, with its first and second derivatives in the free parameters."""

    vector: Array
    loglik: Array
    score: Array
    hessian: Array

    def only(self, free: Array) -> "Point":
        """Without the derivatives in the parameters that are held."""
        vector, loglik, score, hessian = self
        if len(free) == score.shape[-1]:
            return self
        return Point(vector, loglik, score.take(free, -1), hessian.take(free, -1).take(free, -2))


class LogLikelihood:
    """ℓ(vector) for `rows`, which may be a batch of samples. `mu` and `sigma` fix those two.

    `X` has a line for each coefficient, the intercept first, and the rows last.
    """

    # Across an interval narrower than this many `unit`s, F(end) − F(start) loses its digits.
    # The density at its middle, times its width, keeps them.
    _narrow = 1e-7

    @quiet
    def __init__(
        self,
        rows: Rows,
        family: Family,
        axis: Axis,
        X: Array | None = None,
        mu: float | None = None,
        sigma: float | None = None,
    ) -> None:
        self.rows, self.family, self.axis, self.X = rows, family, axis, X
        self.lower, self.upper = map(axis.y, rows.inside_window())
        self.exact = rows.start == rows.end
        self.rough = RoughFit(self.lower, self.upper, rows.weight, X)
        # A held parameter is the origin or the unit of y, so it stays at 0 in the vector.
        sigma = sigma or family.fixed_sigma
        self.mu_is_held, self.sigma_is_held = mu is not None, sigma is not None
        self.origin = self.rough.beta if mu is None else np.array([mu])
        self.unit = self.rough.spread if sigma is None else np.float64(sigma)
        self.sigma_index = self.origin.shape[-1]
        self.free = np.arange(self.mu_is_held, self.sigma_index + 1 - self.sigma_is_held)

        width = self.upper - self.lower
        narrow = (width > 0) & (width < self._narrow * np.asarray(self.unit)[..., None])
        density = self.exact | narrow
        self.terms: list[Term] = []
        self._add(family.standard.log_pdf, density, rows.weight, self.upper - width / 2)  # f(t)
        self._add_probabilities(~density, rows.weight, self.lower, self.upper)
        if rows.window is not None:  # divided by P(window)
            self._add_probabilities(np.True_, -rows.weight, *map(axis.y, rows.window))

        # f(t) = ψ(z)/σ · dy/dt, and dy/dt is the same for every vector.
        self.exact_units = np.vecdot(rows.weight, density)  # narrow intervals among them
        log_slopes = axis.log_slope(np.where(self.exact, self.upper, 0.0))
        self._constant = -np.vecdot(rows.weight * self.exact, log_slopes)
        self._constant -= self.exact_units * np.log(self.unit)
        if np.count_nonzero(narrow):
            self._constant += np.vecdot(rows.weight, np.log(np.where(narrow, width, 1.0)))

    @property
    def is_unimodal(self) -> bool:
        return self.rows.window is None

    def loglik(self, vector: Array) -> Array:
        """ℓ: −∞ where the data are impossible."""
        line = self._line(vector)
        parts = [np.vecdot(term.weight, term.values(line)) for term in self._blocks(vector)]
        total = self._total(parts, vector)
        return np.where(np.isfinite(total), total, -np.inf)

    def derivatives(self, vector: Array, free: Array) -> Point:
        return Point(vector, *self._sums(vector, self._blocks(vector))).only(free)

    def beta_and_sigma(self, vector: Array) -> tuple[Array, Numbers]:
        sigma = self.unit * np.exp(vector[..., self.sigma_index])
        return self.origin + vector[..., : self.sigma_index] * sigma[..., None], sigma

    def vector(self, beta: Array, sigma: Numbers) -> Array:
        shift = (beta - self.origin) / np.asarray(sigma)[..., None]
        vector = np.empty((*shift.shape[:-1], self.sigma_index + 1))
        vector[..., :-1], vector[..., -1] = shift, np.log(sigma / self.unit)
        return vector

    def model(self, vector: Array, x: Array | None = None) -> Distribution:
        """The distribution of a unit whose line of X is `x`."""
        beta, sigma = self.beta_and_sigma(vector)
        mu = beta[..., 0][()] if x is None else np.vecdot(beta, x)
        return on_axis(self.family, self.axis, mu, sigma)

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        return self.model(vector)._parameters()

    def start(self, wider: Numbers = 1.0, rough: RoughFit | None = None) -> Array:
        """Where to start a climb, with a free σ made `wider` times the rough fit's."""
        rough = rough or self.rough
        sigma = self.unit + 0 * rough.spread * wider
        if not self.sigma_is_held:
            away = abs(rough.beta - self.origin)[..., 0] if self.mu_is_held else 0.0
            sigma = (rough.sigma(self.family.standard) + away) * wider
        vector = self.vector(self.origin if self.mu_is_held else rough.beta, sigma)
        if not self.mu_is_held:
            vector[..., 0] += rough.shift(self.family.standard, sigma)
        return vector

    def _line(self, vector: Array) -> Array:
        """(β/σ, 1/σ): the coefficients of z, whose design is (−X, y)."""
        line = vector[..., : self.sigma_index + 1].copy()
        line[..., -1] = np.exp(-line[..., -1])
        return line

    def _sums(self, vector: Array, terms: Iterator[Term]) -> Sums:
        line, s = self._line(vector), self.sigma_index
        parts = [term.sums(line) for term in terms]
        _, score, hessian = parts[0]
        for part in parts[1:]:
            score, hessian = score + part[1], hessian + part[2]
        # From 1/σ to ln σ, by the chain rule; and each density has a factor 1/σ of its own.
        slope = -line[..., s:]
        row, column = hessian[..., s, :], hessian[..., :, s]
        row *= slope
        row[..., s] -= score[..., s]
        column *= slope
        score[..., s] = score[..., s] * slope[..., 0] - self.exact_units
        return self._total([part[0] for part in parts], vector), score, hessian

    def _total(self, parts: list[Array], vector: Array) -> Array:
        total = sum(parts, self._constant - self.exact_units * vector[..., self.sigma_index])
        if self.rows.window is None:
            return total
        # A row and its window can both be so improbable that their ratio is only rounding error;
        # and σ can be so large that the two ends of an interval have all but the same z.
        size = sum(map(abs, parts))
        if any(isinstance(term, IntervalTerm) for term in self.terms):
            size = size + self.rows.weight.sum(-1) * np.exp(vector[..., self.sigma_index])
        absolute, relative = _MOST_ROUNDING
        return np.where(1e-16 * size > absolute + relative * abs(total), -np.inf, total)

    def _add_probabilities(self, rows: Numbers, weight: Array, lower: Array, upper: Array) -> None:
        standard, has_lower, has_upper = self.family.standard, lower > -np.inf, upper < np.inf
        self._add(standard.log_survival, rows & has_lower & ~has_upper, weight, lower)  # R(t)
        if np.count_nonzero(closed := rows & has_upper):
            self._add(standard.log_cdf, closed & ~has_lower, weight, upper)  # F(t)
            self._add(standard, closed & has_lower, weight, lower, upper)  # F(end) − F(start)

    def _add(self, formula: Numbers, rows: Array, weight: Array, *ends: Array) -> None:
        """Add a term for the chosen rows. In a batch, rows that only others chose get weight 0."""
        chosen: Numbers = rows if rows.ndim == 1 else rows.reshape(-1, rows.shape[-1]).any(0)
        index = chosen.nonzero()[0]
        if not index.size:
            return
        weight, designs = weight.take(index, -1), []
        X = 1.0 if self.X is None else self.X.take(index, -1)
        origin = self.origin if self.X is None else self.origin @ X
        for filler, end in enumerate(ends):
            y = (end.take(index, -1) - origin) / np.asarray(self.unit)[..., None]
            design = np.empty((*y.shape[:-1], self.sigma_index + 1, index.size))
            design[..., :-1, :] = -X
            design[..., -1, :] = y if rows.ndim == 1 else np.where(rows.take(index, -1), y, filler)
            designs.append(design)
        weight = weight if rows.ndim == 1 else weight * rows.take(index, -1)
        self.terms.append((IntervalTerm if ends[1:] else PointTerm)(formula, designs, weight))

    def _blocks(self, vector: Array) -> Iterator[Term]:
        """The terms, cut into blocks of rows so that memory does not grow with rows × batch."""
        size = max(_BLOCK * vector.shape[-1] // max(vector.size, 1), 64)
        for term in self.terms:
            if term.weight.shape[-1] <= size:
                yield term
                continue
            for first in range(0, term.weight.shape[-1], size):
                *designs, weight = (
                    part[..., first : first + size] for part in (*term.designs, term.weight)
                )
                yield term._replace(designs=designs, weight=weight)

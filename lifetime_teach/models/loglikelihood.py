"""The one likelihood. A row contributes f(t) or P(interval ∩ window), divided by P(window).

With y = ln t, or another axis, a row's z is (y − Xβ)/σ. One sample has X = 1 and β = μ.

`LogLikelihood` sorts the rows by their kind into `terms`, once. After that, `loglik` and
`derivatives` only add the terms up. Both take one parameter vector, or a batch of them with the
parameters last.

The parameter vector is ((β − origin)/σ, ln(σ/unit)), where `origin` and `unit` are the coefficients
and the spread of a rough fit. Below, we write it as (β/σ, ln σ). A batch of k vectors has the shape
(k, parameters), and gives k values of ℓ. This choice of parameters has three advantages:

- z = y/σ − X·(β/σ) is linear in (β/σ, 1/σ). It is the line on probability paper.
- Without truncation ℓ is concave in (β/σ, 1/σ), so it is unimodal.
- A change of 1 in any parameter is a large one, whatever the unit of the times.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, Numbers, quiet
from ..data.rows import Rows
from .axes import Axis
from .distribution import Distribution, on_axis
from .families import Family
from .start import RoughFit
from .terms import IntervalTerm, PointTerm, Sums, Term

# Rows × vectors that are worked on at a time: few enough to stay in the processor's cache.
_BLOCK = 8192
# With fewer rows in a block, Python's loop would take longer than the arithmetic.
_FEWEST_ROWS_IN_A_BLOCK = 64
# A design with more numbers than this (64 MB) is built a block at a time, and is not stored.
_LARGEST_STORED_DESIGN = 8_000_000
# The relative rounding error of a float.
_ROUNDING = 1e-16
# A truncated ℓ is not trusted if rounding may have changed it by more than the sum of these.
_ABSOLUTE_ERROR, _RELATIVE_ERROR = 1e-5, 1e-8


class Point(NamedTuple):
    """ℓ at `vector`, with its first and second derivatives in the free parameters."""

    vector: Array
    loglik: Array
    score: Array
    hessian: Array

    def only(self, free: Array) -> "Point":
        """The same point, without the derivatives in the parameters that are held."""
        if len(free) == self.score.shape[-1]:
            return self
        score = self.score.take(free, -1)
        hessian = self.hessian.take(free, -1).take(free, -2)
        return Point(self.vector, self.loglik, score, hessian)


class LogLikelihood:
    """ℓ(vector) for `rows`, which may be a batch of samples. `mu` and `sigma` hold those two.

    `X[j]` has the values that multiply coefficient j, one for each row. `X[0]` is the intercept's.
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
        self.rows = rows
        self.family = family
        self.axis = axis
        self.X = X
        # Each lifetime's y lies between `lower` and `upper`, which may be infinite or equal.
        self.lower, self.upper = map(axis.y, rows.inside_window())
        self.exact = rows.start == rows.end
        self.rough = self._rough_fit()
        self._choose_parameters(mu, sigma or family.fixed_sigma)
        self._make_terms()

    @property
    def is_unimodal(self) -> bool:
        return self.rows.window is None

    def loglik(self, vector: Array) -> Array:
        """ℓ at the vector. It is −∞ where the data are impossible."""
        line = self._line(vector)
        parts = (np.vecdot(term.weight, term.values(line)) for term in self._blocks(vector))
        total = self._total(parts, vector)
        return np.where(np.isfinite(total), total, -np.inf)

    def derivatives(self, vector: Array, free: Array) -> Point:
        """ℓ, with its score and Hessian in the parameters whose indices are `free`."""
        loglik, score, hessian = self._sums(vector, self._blocks(vector))
        return Point(vector, loglik, score, hessian).only(free)

    # From the vector to the course's parameters, and back.

    def beta_and_sigma(self, vector: Array) -> tuple[Array, Numbers]:
        sigma = self.unit * np.exp(vector[..., self.sigma_index])
        beta = self.origin + vector[..., : self.sigma_index] * sigma[..., None]
        return beta, sigma

    def vector(self, beta: Array, sigma: Numbers) -> Array:
        shift = (beta - self.origin) / np.asarray(sigma)[..., None]
        vector = np.empty((*shift.shape[:-1], self.sigma_index + 1))
        vector[..., :-1] = shift
        vector[..., -1] = np.log(sigma / self.unit)
        return vector

    def model(self, vector: Array, x: Array | None = None) -> Distribution:
        """The distribution of a lifetime. In a regression, `x` has the unit's values of X."""
        beta, sigma = self.beta_and_sigma(vector)
        mu = beta[..., 0][()] if x is None else np.vecdot(beta, x)
        return on_axis(self.family, self.axis, mu, sigma)

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        return self.model(vector)._parameters()

    def start(self, wider: Numbers = 1.0, rough: RoughFit | None = None) -> Array:
        """A starting point for Newton's method. A free σ is `wider` times the rough fit's."""
        rough = rough or self.rough
        standard = self.family.standard
        if self.sigma_is_held:
            batch = np.broadcast(rough.spread, wider).shape
            sigma = np.full(batch, self.unit)
        elif self.mu_is_held:
            # σ must be large enough to reach from the held μ to the data.
            distance = abs(rough.beta - self.origin)[..., 0]
            sigma = (rough.sigma(standard) + distance) * wider
        else:
            sigma = rough.sigma(standard) * wider
        if self.mu_is_held:
            return self.vector(self.origin, sigma)
        vector = self.vector(rough.beta, sigma)
        vector[..., 0] += rough.shift(standard, sigma)
        return vector

    # Setting up.

    def _rough_fit(self) -> RoughFit:
        return RoughFit(self.lower, self.upper, self.rows.weight, self.X)

    def _choose_parameters(self, mu: float | None, sigma: float | None) -> None:
        """A held μ becomes the origin and a held σ the unit, so they stay at 0 in the vector."""
        self.mu_is_held = mu is not None
        self.sigma_is_held = sigma is not None
        self.origin = self.rough.beta
        if mu is not None:
            slopes = self.rough.beta[..., 1:]
            self.origin = np.append(mu, slopes)
        self.unit = self.rough.spread if sigma is None else np.float64(sigma)
        self.sigma_index = self.origin.shape[-1]
        first_free = 1 if self.mu_is_held else 0
        last_free = self.sigma_index - 1 if self.sigma_is_held else self.sigma_index
        self.free = np.arange(first_free, last_free + 1)

    def _make_terms(self) -> None:
        weight = self.rows.weight
        width = self.upper - self.lower
        narrow = (width > 0) & (width < self._narrow * np.asarray(self.unit)[..., None])
        has_density = self.exact | narrow
        middle = self.upper - width / 2

        self.terms: list[Term] = []
        self._add(self.family.standard.log_pdf, has_density, weight, middle)  # f(t)
        self._add_probabilities(~has_density, weight, self.lower, self.upper)
        if self.rows.window is not None:
            # A negative weight subtracts ln P(window), which divides by that probability.
            below, above = map(self.axis.y, self.rows.window)
            self._add_probabilities(np.True_, -weight, below, above)

        # f(t) = ψ(z)/σ · dy/dt. The terms have ψ(z), and `_total` has 1/σ. The rest is constant.
        self.exact_units = np.vecdot(weight, has_density)  # narrow intervals among them
        log_dt_dy = self.axis.log_slope(np.where(self.exact, self.upper, 0.0))
        self._constant = -np.vecdot(weight * self.exact, log_dt_dy)
        self._constant -= self.exact_units * np.log(self.unit)
        if np.count_nonzero(narrow):
            log_widths = np.log(np.where(narrow, width, 1.0))
            self._constant += np.vecdot(weight, log_widths)

    def _add_probabilities(
        self, selected: Numbers, weight: Array, lower: Array, upper: Array
    ) -> None:
        """Add ln P(lower < Y ≤ upper) for the `selected` rows."""
        standard = self.family.standard
        has_lower = lower > -np.inf
        has_upper = upper < np.inf
        self._add(standard.log_survival, selected & has_lower & ~has_upper, weight, lower)  # R(t)
        closed = selected & has_upper
        if np.count_nonzero(closed):
            self._add(standard.log_cdf, closed & ~has_lower, weight, upper)  # F(t)
            self._add(standard, closed & has_lower, weight, lower, upper)  # F(end) − F(start)

    def _add(self, formula: Numbers, selected: Array, weight: Array, *ends: Array) -> None:
        """Add one term for the `selected` rows. Its `formula` needs one end of each, or both.

        In a batch of samples, the term has every row that is True in any sample. In the other
        samples, that row gets the weight 0 and a harmless y.
        """
        is_batch = selected.ndim > 1
        in_any_sample: Numbers = (
            selected.reshape(-1, selected.shape[-1]).any(0) if is_batch else selected
        )
        index = in_any_sample.nonzero()[0]
        if not index.size:
            return
        weight = weight.take(index, -1)
        origin = self.origin if self.X is None else (self.origin @ self.X).take(index)
        unit = np.asarray(self.unit)[..., None]
        ys = [(end.take(index, -1) - origin) / unit for end in ends]
        if is_batch:
            counted = selected.take(index, -1)
            weight = weight * counted
            # The harmless y is 0 for the first end and 1 for the second: a proper interval.
            ys = [np.where(counted, y, harmless) for harmless, y in enumerate(ys)]

        designs: list[Any]
        if self.X is not None and len(self.X) * index.size > _LARGEST_STORED_DESIGN:
            designs = [_UnstoredDesign(self.X, index, y) for y in ys]
        else:
            designs = [_design(self.X, index, y) for y in ys]
        kind = PointTerm if len(ends) == 1 else IntervalTerm
        self.terms.append(kind(formula, designs, weight))

    # Adding up.

    def _line(self, vector: Array) -> Array:
        """(β/σ, 1/σ): the coefficients of z, which multiply the design (−X, y)."""
        line = vector[..., : self.sigma_index + 1].copy()
        line[..., -1] = np.exp(-line[..., -1])
        return line

    def _blocks(self, vector: Array) -> Iterator[Term]:
        """The terms, cut into blocks of rows so that memory does not grow with rows × vectors."""
        vectors = max(vector.size // vector.shape[-1], 1)
        size = max(_BLOCK // vectors, _FEWEST_ROWS_IN_A_BLOCK)
        for term in self.terms:
            rows = term.weight.shape[-1]
            if rows <= size and isinstance(term.designs[0], np.ndarray):
                yield term
                continue
            for first in range(0, rows, size):
                block = (..., slice(first, first + size))
                designs = [design[block] for design in term.designs]
                yield term._replace(designs=designs, weight=term.weight[block])

    def _sums(self, vector: Array, terms: Iterator[Term]) -> Sums:
        """ℓ, the score and the Hessian, in all the parameters."""
        line = self._line(vector)
        part, score, hessian = next(terms).sums(line)
        parts = [part]
        for term in terms:
            part, term_score, term_hessian = term.sums(line)
            parts.append(part)
            score = score + term_score
            hessian = hessian + term_hessian

        # The terms' derivatives are in u = 1/σ, and ours are in s = ln σ. Since du/ds = −u,
        #     ∂ℓ/∂s = −u ∂ℓ/∂u    and    ∂²ℓ/∂s² = −u (−u ∂²ℓ/∂u² − ∂ℓ/∂u).
        s = self.sigma_index
        du_ds = -line[..., s:]
        hessian[..., s, :] *= du_ds
        hessian[..., s, s] -= score[..., s]
        hessian[..., :, s] *= du_ds
        score[..., s] *= du_ds[..., 0]
        # Each density also has the factor 1/σ, which adds −s to ℓ.
        score[..., s] -= self.exact_units
        return self._total(parts, vector), score, hessian

    def _total(self, parts: Iterable[Array], vector: Array) -> Array:
        """ℓ from the terms' `parts`. It is −∞ where rounding errors have made it meaningless."""
        log_sigma = vector[..., self.sigma_index]
        total = self._constant - self.exact_units * log_sigma
        if self.rows.window is None:
            return sum(parts, total)

        # A row and its window can both be so improbable that their ratio is only rounding error.
        magnitude: Numbers = 0.0
        for part in parts:
            total = total + part
            magnitude = magnitude + abs(part)
        # And σ can be so large that the two ends of an interval have almost the same z.
        if any(isinstance(term, IntervalTerm) for term in self.terms):
            magnitude = magnitude + self.rows.weight.sum(-1) * np.exp(log_sigma)
        allowed = _ABSOLUTE_ERROR + _RELATIVE_ERROR * abs(total)
        return np.where(_ROUNDING * magnitude > allowed, -np.inf, total)


def _design(X: Array | None, index: Array, y: Array) -> Array:
    """The matrix (−X, y) for the rows in `index`. It has a column for each of those rows."""
    coefficients = 1 if X is None else len(X)
    design = np.empty((*y.shape[:-1], coefficients + 1, index.size))
    design[..., :-1, :] = -1.0 if X is None else -X.take(index, -1)
    design[..., -1, :] = y
    return design


@dataclass(frozen=True)
class _UnstoredDesign:
    """Stands for a design that would take much memory. `design[..., rows]` builds a part of it."""

    X: Array
    index: Array
    y: Array

    def __getitem__(self, block: Any) -> Array:
        return _design(self.X, self.index[block], self.y[block])

"""The one likelihood. A row contributes f(t) or P(interval ∩ window), divided by P(window).

It is written in the coordinates a = μ/σ and b = 1/σ, on centred and scaled y, where z = b·y − a.
Without truncation it is concave there, which is what makes fitting quick and safe.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Numbers
from ..data.lifetimes import Lifetimes
from .axes import Axis, BentAxis
from .families import Family
from .standard import SEV, WithDerivatives
from .terms import IntervalTerm, PointTerm, Sums, Term

# Numbers worked on at a time: few enough to stay in the processor's cache.
_BLOCK = 8192


class Rows(NamedTuple):
    """The columns of `Lifetimes`, or of a batch of samples. `window` is None if not truncated."""

    start: Array
    end: Array
    weight: Array
    window: tuple[Array, Array] | None

    @classmethod
    def of(cls, data: Lifetimes) -> "Rows":
        if np.count_nonzero(data.count == 0):
            data = data[data.count > 0]
        window = (data.truncated_below, data.truncated_above) if data.is_truncated else None
        return cls(data.start, data.end, data.count, window)

    def inside_window(self) -> tuple[Array, Array]:
        """The ends of interval ∩ window."""
        if self.window is None:
            return self.start, self.end
        return np.maximum(self.start, self.window[0]), np.minimum(self.end, self.window[1])


class Surface:
    """The log-likelihood of `rows` over (a, b). The rows or the axis may be a batch."""

    def __init__(self, rows: Rows, family: Family, axis: Axis) -> None:
        self.rows, self.family, self.axis = rows, family, axis
        self._row_axis = axis.for_rows()
        self.lower, self.upper = map(self._row_axis.y, rows.inside_window())
        self.exact = rows.start == rows.end
        self._standardise()

        self.terms: list[Term] = []
        exact_y, exact_weight = self._choose(self.exact, self.upper, rows.weight, 0)
        if exact_y.size:
            self.terms.append(
                PointTerm(family.standard.log_pdf, self._design(exact_y), exact_weight)
            )
        self._add_probabilities(~self.exact, self.lower, self.upper, rows.weight)
        if rows.window is not None:
            below, above = map(self._row_axis.y, rows.window)
            self._add_probabilities(np.True_, below, above, -rows.weight)

        # f(t) = ψ(z) · b/spread · dy/dt. All but ψ and b is the same for every (a, b).
        self._exact_units = exact_weight.sum(-1)
        self._constant = -np.vecdot(exact_weight, self._row_axis.log_slope(exact_y))
        self._constant -= self._exact_units * np.log(self.spread)

    def coordinates(self, location: Numbers, scale: Numbers) -> Array:
        """(a, b), along a last dimension."""
        a = (location - self.centre) / scale
        point = np.empty((*np.shape(a), 2))
        point[..., 0], point[..., 1] = a, self.spread / scale
        return point

    def location_and_scale(self, point: Array) -> tuple[Numbers, Numbers]:
        scale = self.spread / point[..., 1]
        return self.centre + point[..., 0] * scale, scale

    def jacobian(self, point: Array) -> Array:
        """∂(a, b)/∂(location, scale)."""
        jacobian = np.zeros((*point.shape, 2))
        jacobian[..., 0, 0], jacobian[..., 1] = 1, -point
        return jacobian * (point[..., 1] / self.spread)[..., None, None]

    def loglik(self, point: Array) -> Array:
        """ℓ at (a, b): −∞ where the data are impossible."""
        a, b = point[..., :1], point[..., 1:]
        parts = [np.vecdot(term.weight, term.values(a, b)) for term in self._blocks(point)]
        total = self._total(parts, b[..., 0])
        return np.where(np.isfinite(total), total, -np.inf)

    def sums(self, point: Array) -> Sums:
        """ℓ at (a, b), with its score and Hessian."""
        a, b = point[..., :1], point[..., 1:]
        parts = [term.sums(a, b) for term in self._blocks(point)]
        (_, score, hessian), b = parts[0], b[..., 0][()]
        for part in parts[1:]:
            score, hessian = score + part[1], hessian + part[2]
        score[..., 1] += self._exact_units / b
        hessian[..., 1, 1] -= self._exact_units / (b * b)
        return self._total([part[0] for part in parts], b), score, hessian

    def informative_ends(self) -> tuple[Array, Array]:
        """`lower` and `upper`, but ∓∞ on a truncation limit, where an end says nothing."""
        if self.rows.window is None:
            return self.lower, self.upper
        below, above = map(self._row_axis.y, self.rows.window)
        return (
            np.where(self.lower <= below, -np.inf, self.lower),
            np.where(self.upper >= above, np.inf, self.upper),
        )

    def guess_scale(self) -> Numbers:
        """A scale to start from, wide enough that no exp(z) is large."""
        if self.family.fixed_sigma is not None:
            return self.family.fixed_sigma / self.axis.bend
        return np.maximum(self.spread, self._highest / 10)

    def guess_location(self, scale: Numbers) -> Numbers:
        """A location to start from. For a right-censored Weibull it is the best at this scale."""
        if self.family.standard is not SEV:
            return self.centre + scale * np.log(self._seen.sum(-1) / self._failures)
        z = (self._typical - self._highest[..., None]) / np.asarray(scale)[..., None]
        exposure = np.vecdot(self._seen, np.exp(z, out=z))
        return self.centre + self._highest + scale * np.log(exposure / self._failures)

    def _total(self, parts: list[Array], b: Array) -> Array:
        total = sum(parts, self._constant + self._exact_units * np.log(b))
        if self.rows.window is None:
            return total
        # A row and its window can both be so improbable that their ratio is only rounding error.
        rounding = 1e-16 * sum(map(abs, parts))
        return np.where(rounding > 1e-5 + 1e-8 * abs(total), -np.inf, total)

    def _standardise(self) -> None:
        """Centre y on the failures, and scale it by their spread."""
        failed = self.upper < np.inf
        typical = np.where(failed, self.upper, self.lower)
        finite = np.isfinite(typical)
        self._seen = self.rows.weight if finite.all() else self.rows.weight * finite
        typical[~finite] = 0
        # The tiny weight lets censored rows set the scale if the failures are tied or absent.
        weight = (failed + 1e-6) * self._seen
        self._failures = np.maximum(weight.sum(-1), 1e-6)
        self.centre = np.vecdot(weight, typical) / self._failures
        typical -= self.centre[..., None]
        typical[~finite] = 0
        self._typical, self._highest = typical, typical.max(-1)
        weight *= typical
        spread = np.sqrt(np.vecdot(weight, typical) / self._failures)
        self.spread = np.where(spread > 1e-14 * abs(self.centre), spread, 1.0)[()]

    def _design(self, y: Array) -> Array:
        design = np.empty((*self.centre.shape, 2, y.shape[-1]))
        design[..., 0, :] = -1
        np.divide(y - self.centre[..., None], self.spread[..., None], out=design[..., 1, :])
        return design

    def _add_probabilities(self, rows: Numbers, lower: Array, upper: Array, weight: Array) -> None:
        standard, has_lower, has_upper = self.family.standard, lower > -np.inf, upper < np.inf
        self._add_points(standard.log_survival, rows & has_lower & ~has_upper, lower, weight)
        closed = rows & has_upper
        if np.count_nonzero(closed):
            self._add_points(standard.log_cdf, closed & ~has_lower, upper, weight)
            if (between := closed & has_lower).any():
                low, chosen = self._choose(between, lower, weight, 0)
                high, _ = self._choose(between, upper, weight, 1)
                design = np.stack([self._design(low), self._design(high)])
                self.terms.append(IntervalTerm(standard, design, chosen))

    def _add_points(self, logarithm: WithDerivatives, rows: Array, y: Array, weight: Array) -> None:
        if np.count_nonzero(rows):
            y, weight = self._choose(rows, y, weight, 0)
            self.terms.append(PointTerm(logarithm, self._design(y), weight))

    def _choose(self, rows: Array, y: Array, weight: Array, filler: float) -> tuple[Array, Array]:
        """The chosen rows. In a batch, a row that only others chose stays in with weight 0."""
        if rows.ndim == 1:
            index = rows.nonzero()[0]
            return y.take(index, -1), weight.take(index, -1)
        index = np.flatnonzero(rows.reshape(-1, rows.shape[-1]).any(0))
        rows, harmless = rows.take(index, -1), (self.centre + filler * self.spread)[..., None]
        return np.where(rows, y.take(index, -1), harmless), rows * weight.take(index, -1)

    def _blocks(self, point: Array) -> Iterator[Term]:
        """The terms, cut into blocks of rows so that memory does not grow with rows × batch."""
        size = max(2 * _BLOCK // point.size, 64)
        for term in self.terms:
            rows = term.weight.shape[-1]
            if rows <= size:
                yield term
            else:
                yield from (term.part(slice(i, i + size)) for i in range(0, rows, size))


class BendingSurface(Surface):
    """A surface on a bent axis that also has derivatives in the bend κ, and so in the threshold."""

    _row_axis: BentAxis

    def sums_with_bend(self, point: Array) -> Sums:
        """ℓ, and its score and Hessian in (a, b, κ)."""
        value, score, hessian = self.sums(point)
        b = point[..., 1]
        # The design's third and fourth rows are ∂y/∂κ and ∂²y/∂κ², and z = b·y − a.
        first, second = score[..., 2].copy(), score[..., 3]
        stretch = np.stack([np.ones_like(b), np.ones_like(b), b], axis=-1)
        score = score[..., :3] * stretch
        hessian = hessian[..., :3, :3] * stretch[..., None, :] * stretch[..., None]
        hessian[..., 1, 2] += first
        hessian[..., 2, 1] += first
        hessian[..., 2, 2] += b * second
        # A density also has the factor dy/dt = 1/(1 + κx), and x/(1 + κx) = (1 − exp(−κy))/κ.
        bend, weight = self._row_axis.bend, self.rows.weight
        rate = -np.expm1(-bend * np.where(self.exact, self.upper, 0.0)) / bend
        score[..., 2] -= np.vecdot(weight, rate)
        hessian[..., 2, 2] += np.vecdot(weight, rate * rate)
        return value, score, hessian

    def _design(self, y: Array) -> Array:
        moves = np.stack(self._row_axis.bend_derivatives(y), axis=-2) / self.spread[..., None, None]
        return np.concatenate([super()._design(y), moves], axis=-2)

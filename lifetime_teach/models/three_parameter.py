"""The likelihood with an unknown threshold, or of GETS: one more parameter, which bends the axis.

With `width` the span of the data, the bend is κ = width/(first failure − γ). The last entry of
`vector` is q = ln κ, so that γ → −∞ and γ → the first failure are q → ∓∞. GETS goes on through
κ = 0 to an upper bound, which nears the last time as κ → −1; there q = ln(1 + κ).
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, Numbers
from ..data.rows import Rows
from .axes import Axis, BentAxis, LogAxis, not_zero
from .distribution import Distribution, on_axis
from .families import Family
from .loglikelihood import LogLikelihood, Point
from .start import RoughFit
from .terms import Term

Q = 2  # the index of q in the vector
# Stands for y = ∓∞ at a time beyond the threshold: any z made from it has no probability left.
_BEYOND = 1e30
# Below this |κx|, the series for ∂²y/∂κ² has more digits than its formula.
_SERIES_BELOW = 1e-3
_ROWS_FOR_A_START = 300
# The middle of the data stays this share of their span inside it, where γ cannot reach it.
_MARGIN = 1e-6
# More than the relative rounding error of κ.
_ROUNDING = 1e-13


class ThresholdLikelihood(LogLikelihood):
    """ℓ(μ/σ, ln σ, q), on the axis y = ln(1 + kx)/k, with x measured from the middle of the data.

    On that axis the location and the scale hardly move with q. A held μ or σ needs y = ln(t − γ).
    """

    _narrow = 0.0  # no interval is narrow once γ comes close to it

    def __init__(
        self, rows: Rows, family: Family, mu: float | None = None, sigma: float | None = None
    ) -> None:
        self.first, self.last = rows.first_failure, rows.last_survival
        self.width = self.last - self.first if self.last > self.first else np.ptp(rows.times) or 1.0
        # The terms are laid out in time itself, and are bent afresh for each q.
        super().__init__(rows, family, Axis(), mu=self.first, sigma=self.width)
        middle = (self.rough.beta[0] - self.first) / self.width
        self._middle = float(np.clip(middle, _MARGIN, 1 - _MARGIN))
        sigma = family.fixed_sigma or sigma
        self.mu_is_held, self.sigma_is_held = mu is not None, sigma is not None
        self.on_log_axis = self.mu_is_held or self.sigma_is_held
        log_origin = np.log(self.width) if mu is None else mu
        self.origin = np.array([log_origin if self.on_log_axis else 0])
        self.unit = np.float64(sigma or 1)
        self.free = np.flatnonzero([mu is None, sigma is None, True])
        self._exact_x = self._x(self.upper[self.exact])
        self._constant = -self.exact_units * np.log(self.width * self.unit)

    @property
    def is_unimodal(self) -> bool:
        return False

    def bend(self, q: Numbers) -> Numbers:
        """κ."""
        return np.exp(q) if self.family.logged else not_zero(np.expm1(q))

    def q(self, bend: Numbers) -> Numbers:
        return np.log(bend) if self.family.logged else np.log1p(bend)

    def q_of_threshold(self, gamma: Numbers) -> Numbers:
        """q; just past γ, so that a time on γ counts as before it, whatever the rounding."""
        return self.q(self.width / (self.first - gamma) * (1 + _ROUNDING))

    def model(self, vector: Array, x: Array | None = None) -> Distribution:
        """The distribution. `x` is for a regression's covariates, and a threshold has none."""
        (beta, sigma), bend = self.beta_and_sigma(vector), self.bend(vector[..., Q])
        if self.on_log_axis:
            axis: Axis = LogAxis(self.first - self.width / bend)
        else:
            middle = self.first + self.width * self._middle
            axis = BentAxis(middle, self.width, bend / (1 + bend * self._middle))
        return on_axis(self.family, axis, beta[..., 0], sigma)

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        model = self.model(vector)
        return model._parameters() | ({"gamma": model.threshold} if self.family.logged else {})

    def start_at(self, q: Array, wider: Numbers = 1.0) -> Array:
        """Where to start Newton's method for each q."""
        order = np.argsort(np.where(self.upper < np.inf, self.upper, self.lower))
        places = np.linspace(0, len(order) - 1, _ROWS_FOR_A_START).round().astype(int)
        some = order[np.unique(places)]
        lower, upper = (
            self._y(self._x(t[some]), q[..., None], False)[0] for t in (self.lower, self.upper)
        )
        lower, upper = (y * self.unit + self.origin for y in (lower, upper))
        vector = self.start(wider, RoughFit(lower, upper, self.rows.weight[some]))
        return np.concatenate([vector, np.broadcast_to(q, vector.shape[:-1])[..., None]], axis=-1)

    def loglik(self, vector: Array) -> Array:
        line, terms = self._line(vector), self._bent(vector, False)
        total = self._total([np.vecdot(term.weight, term.values(line)) for term in terms], vector)
        total = total + self._jacobian(vector[..., Q], False)[0]
        return np.where(np.isfinite(total), total, -np.inf)

    def derivatives(self, vector: Array, free: Array) -> Point:
        q, q_is_free = vector[..., Q], Q in free
        loglik, score, hessian = self._sums(vector, self._bent(vector, q_is_free))
        jacobian, *in_q = self._jacobian(q, q_is_free)
        if q_is_free:
            # The design's last two lines are ∂y/∂q and ∂²y/∂q², and z = y/σ − μ/σ.
            slope = np.exp(-vector[..., 1:2])
            score[..., Q:] *= slope
            hessian[..., Q, :] *= slope
            hessian[..., :, Q] *= slope
            hessian[..., 1, Q] = hessian[..., Q, 1] = hessian[..., 1, Q] - score[..., Q]
            hessian[..., Q, Q] += score[..., Q + 1] + in_q[1]
            score[..., Q] += in_q[0]
        return Point(vector, loglik + jacobian, score, hessian).only(free)

    def _x(self, t: Array) -> Array:
        return (t - self.first) / self.width

    def _bent(self, vector: Array, with_derivatives: bool) -> Iterator[Term]:
        for term in self._blocks(vector):
            designs = []
            for straight in term.designs:
                y, *in_q = self._y(straight[-1], vector[..., Q, None], with_derivatives)
                outside = ~np.isfinite(y)
                if np.count_nonzero(outside):
                    y = y.clip(-_BEYOND, _BEYOND)
                    in_q = [np.where(outside, 0, derivative) for derivative in in_q]
                design = np.full((*y.shape[:-1], 2 + len(in_q), y.shape[-1]), -1.0)
                for index, line in enumerate([y, *in_q], 1):
                    design[..., index, :] = line
                designs.append(design)
            yield term._replace(designs=designs)

    def _log_distance(self, x: Array, q: Array, with_derivatives: bool) -> tuple[Array, ...]:
        """L = ln(1 + k(x − middle)) and k; then ∂L/∂k, and the two derivatives of k in q."""
        bend = self.bend(q)
        at_middle = 1 + bend * self._middle
        # Measured from the first failure, a tiny distance to γ keeps its digits.
        log = np.log1p(np.maximum(bend * x, -1)) - np.log1p(bend * self._middle)
        if not with_derivatives:
            return log, bend / at_middle
        growth = np.exp(q) / at_middle
        k1 = growth / at_middle
        k2 = k1 * (1 - 2 * self._middle * growth)
        return log, bend / at_middle, (x - self._middle) * np.exp(-log), k1, k2

    def _y(self, x: Array, q: Array, with_derivatives: bool) -> list[Array]:
        """y, in `unit`s from the `origin`; then its first two derivatives in q."""
        log, k, *rest = self._log_distance(x, q, with_derivatives)
        if self.on_log_axis:
            log_distance = log + np.log(self.width / k)
            y = (log_distance - self.origin) / self.unit
        else:
            y = log / k
        if not with_derivatives:
            return [y]
        rate, k1, k2 = rest
        if self.on_log_axis:
            first = (rate - 1 / k) / self.unit
            second = (1 / k**2 - rate * rate) / self.unit
        else:
            x = x - self._middle
            u = k * x
            series = x**3 * (2 / 3 - u * (1.5 - 2.4 * u))
            formula = (2 * (y - rate) / k - rate * rate) / k
            small = abs(u) < _SERIES_BELOW
            second = np.where(small, series, formula)
            first = np.where(small, -(rate * rate + k * series) / 2, (rate - y) / k)
        return [y, first * k1, second * k1 * k1 + first * k2]

    def _jacobian(self, q: Array, with_derivatives: bool) -> list[Array]:
        """Σ ln dy/dx over the exact failures, for their densities; then its derivatives in q."""
        weight = self.rows.weight[self.exact]
        n = self.exact_units if self.on_log_axis else 0
        log, k, *rest = self._log_distance(self._exact_x, q[..., None], with_derivatives)
        k = k[..., 0]
        value = n * np.log(abs(k)) - log @ weight
        if not with_derivatives:
            return [value]
        rate, k1, k2 = rest[0], rest[1][..., 0], rest[2][..., 0]
        first = n / k - rate @ weight
        second = (rate * rate) @ weight - n / k**2
        return [value, first * k1, second * k1 * k1 + first * k2]

"""The model that a typed hazard defines. Its cumulative hazard is a numerical integral."""

import numpy as np

from ..arrays import Array, Numbers
from ..data.lifetimes import Lifetimes
from .formulas import TypedFormula

# Gauss's rule with four points, moved to the interval from 0 to 1.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
# The ends of the pieces, as shares of the last time. They get shorter towards 0, where a hazard
# may be infinite.
_PIECES = np.union1d(np.geomspace(1e-30, 1, 120), np.linspace(0, 1, 81))
# If the first piece holds more than this share of the integral, the integral does not converge.
_NEGLIGIBLE = 1e-5


class HazardModel:
    """h(t), R(t) and ℓ for `data`. The methods take the parameters by name, as numbers or arrays.

    ℓ and R are NaN where the hazard is negative, or has no finite integral from 0.
    """

    def __init__(self, hazard: TypedFormula, data: Lifetimes) -> None:
        self._hazard = hazard
        self._data = data = data[data.count > 0]
        times = np.concatenate([data.start, data.end, data.truncated_below, data.truncated_above])
        times = times[(times > 0) & (times < np.inf)]
        self.last_time = times.max(initial=0) or 1.0
        self._edges = np.union1d(self.last_time * _PIECES, times)

    def hazard(self, t: Array, /, **parameters: Numbers) -> Array:
        """h(t), with the times in the last dimension."""
        columns = {name: np.expand_dims(value, -1) for name, value in parameters.items()}
        shape = np.broadcast_shapes(t.shape, *(column.shape for column in columns.values()))
        return np.broadcast_to(self._hazard(t=t, **columns), shape)

    def survival(self, t: Array, window: tuple[Numbers, Numbers], /, **parameters: float) -> Array:
        """R(t) for the units that fail inside the window."""
        cumulative = self._cumulative(parameters)
        low, at, high = (
            np.interp(time, self._edges, cumulative, right=np.inf)
            for time in (window[0], t, window[1])
        )
        return np.exp(_log_between(at, high) - _log_between(low, high))

    def loglik(self, **parameters: Numbers) -> Numbers:
        """ℓ. An exact failure adds ln h(t) − H(t), since f = hR."""
        data, cumulative = self._data, self._cumulative(parameters)
        # One more edge stands for t = ∞.
        cumulative = np.concatenate([cumulative, np.inf + 0 * cumulative[..., :1]], axis=-1)

        def at(t: Array) -> Array:
            return cumulative[..., np.searchsorted(self._edges, t)]

        start = np.maximum(data.start, data.truncated_below)
        end = np.minimum(data.end, data.truncated_above)
        if_exact = np.log(self.hazard(data.start, **parameters)) - at(data.start)
        terms = np.where(data.exact, if_exact, _log_between(at(start), at(end)))
        seen = _log_between(at(data.truncated_below), at(data.truncated_above))
        return (terms - seen) @ data.count

    def _cumulative(self, parameters: dict[str, Numbers]) -> Array:
        """H at each of the edges."""
        widths = np.diff(self._edges)
        nodes = self._edges[:-1, None] + widths[:, None] * _NODES
        values = self.hazard(nodes.ravel(), **parameters)
        pieces = values.reshape(*values.shape[:-1], *nodes.shape) @ _WEIGHTS * widths
        cumulative = np.cumsum(np.insert(pieces, 0, 0, axis=-1), axis=-1)
        converges = pieces[..., 0] <= _NEGLIGIBLE * cumulative[..., -1]
        is_hazard = converges & (values >= 0).all(axis=-1)
        return np.where(is_hazard[..., None], cumulative, np.nan)


def _log_between(at_start: Numbers, at_end: Numbers) -> Numbers:
    """ln(R(start) − R(end)), from H at the two ends."""
    return -at_start + np.log(-np.expm1(at_start - at_end))

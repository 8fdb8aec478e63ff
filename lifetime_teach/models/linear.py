"""The likelihood of a regression: μ = β₀ + β₁x₁ + ..., with one σ."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..arrays import Array, Numbers
from ..data.rows import Rows
from ..errors import DataError
from .families import Family
from .loglikelihood import LogLikelihood
from .start import RoughFit

# A column is a repeat if the others leave less than this fraction of it unexplained.
_REPEATED = 1e-9
# A column that gives less than this fraction of a repeat is there by rounding, and is not named.
_NEGLIGIBLE_PART = 1e-6
# X is transformed this many rows at a time, so that no second copy of it is needed.
_ROWS_AT_A_TIME = 8192


class LinearLikelihood(LogLikelihood):
    """ℓ for μ = Xβ. `held` gives the values of known coefficients, by name.

    The columns with a free coefficient are made orthogonal and of equal size, so that their units
    and their correlation do not matter. The user's coefficients are `to_given` times ours.
    """

    def __init__(
        self,
        rows: Rows,
        family: Family,
        columns: Mapping[str, Array],
        sigma: float | None = None,
        held: Mapping[str, float] | None = None,
    ) -> None:
        self.names = ["intercept", *columns]
        self.held = dict(held or {})
        # In X the intercept comes first, then the columns that are estimated, then those held.
        order = ["intercept", *sorted(columns, key=lambda name: name in self.held)]
        first = 1 if "intercept" in self.held else 0
        self._estimated = slice(first, first + len(order) - len(self.held))
        self._known = np.array([self.held.get(name, 0.0) for name in order])

        X = np.ones((len(order), len(rows.start)))
        for position, name in enumerate(order[1:], start=1):
            X[position] = columns[name]
        change = np.eye(len(order))
        estimated = self._estimated
        change[estimated, estimated] = _orthogonalise(X[estimated], order[estimated])
        self.to_given = change[[order.index(name) for name in self.names]]

        super().__init__(rows, family, family.axis(), X, self.held.get("intercept"), sigma)
        if self.held:
            is_held = (self.free >= estimated.stop) & (self.free != self.sigma_index)
            self.free = self.free[~is_held]

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        beta, sigma = self.beta_and_sigma(vector)
        coefficients = np.moveaxis(beta @ self.to_given.T, -1, 0)
        return dict(zip(self.names, coefficients, strict=True)) | {"sigma": sigma}

    def _rough_fit(self) -> RoughFit:
        """Least squares for the free coefficients, with the known part of μ taken from y."""
        assert self.X is not None
        if not self.held:
            return super()._rough_fit()
        offset = self._known @ self.X
        estimated = self.X[self._estimated]
        if not len(estimated):
            estimated = np.zeros((1, len(offset)))  # which explains nothing
        rough = RoughFit(self.lower - offset, self.upper - offset, self.rows.weight, estimated)
        beta = self._known.copy()
        beta[self._estimated] = rough.beta
        rough.beta = beta
        return rough


def _orthogonalise(X: Array, names: list[str]) -> Array:
    """Replace the columns X[j] by orthogonal ones whose mean square is 1. Ones stay ones.

    Returns the matrix that turns coefficients of the new columns into those of the old.
    """
    # R of the QR decomposition. That of all the rows can be built up from blocks of them.
    triangle: Numbers = np.zeros((len(X), len(X)))
    for block in _blocks(X):
        triangle = np.linalg.qr(np.concatenate([triangle, block.T]), mode="r")
    unexplained = triangle.diagonal()
    sizes = np.sqrt(np.vecdot(triangle.T, triangle.T))
    repeated = abs(unexplained) <= _REPEATED * sizes
    if np.count_nonzero(repeated):
        raise DataError(_explain_repeat(triangle, names, int(repeated.argmax())))
    change = np.linalg.inv(triangle) * np.sign(unexplained) * np.sqrt(X.shape[1])
    for block in _blocks(X):
        block[:] = change.T @ block
    return change


def _blocks(X: Array) -> Iterator[Array]:
    for first in range(0, X.shape[1], _ROWS_AT_A_TIME):
        yield X[:, first : first + _ROWS_AT_A_TIME]


def _explain_repeat(triangle: Array, names: list[str], index: int) -> str:
    """Name the earlier columns of which column `index` is a linear combination."""
    sizes = np.linalg.norm(triangle, axis=0)
    multiples = np.linalg.lstsq(triangle[:, :index], triangle[:, index])[0]
    takes_part = abs(multiples) * sizes[:index] > _NEGLIGIBLE_PART * sizes[index]
    others = [repr(names[j]) for j in np.flatnonzero(takes_part) if names[j] != "intercept"]
    fault = f"only repeats {' and '.join(others)}" if others else "is the same in every row"
    return (
        f"The column {names[index]!r} {fault}, so its own effect cannot be estimated. Leave it out."
    )

"""The likelihood of a regression: μ = β₀ + β₁x₁ + ..., with one σ."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Array, Numbers
from ..data.rows import Rows
from ..errors import DataError
from .families import Family
from .loglikelihood import LogLikelihood

# A column is a repeat if the others leave less than this fraction of it unexplained.
_REPEATED = 1e-9


class LinearLikelihood(LogLikelihood):
    """The columns are made orthonormal, so that their units and correlation do not matter."""

    def __init__(
        self, rows: Rows, family: Family, columns: Mapping[str, Array], sigma: float | None = None
    ) -> None:
        self.names = ["intercept", *columns]
        given = np.array([np.ones(len(rows.start)), *columns.values()])
        basis, triangle = np.linalg.qr(given.T)
        diagonal = np.zeros(len(given))
        diagonal[: len(triangle)] = np.diag(triangle)
        repeated = abs(diagonal) <= _REPEATED * np.sqrt(np.vecdot(given, given))
        if np.count_nonzero(repeated):
            raise DataError(self._explain_repeat(given, int(repeated.argmax())))
        # The user's coefficients are this matrix times ours. The first column stays 1.
        self.to_given = np.linalg.inv(triangle) * triangle[0, 0]
        super().__init__(rows, family, family.axis(), basis.T * triangle[0, 0], sigma=sigma)

    def parameters(self, vector: Array) -> dict[str, Numbers]:
        beta, sigma = self.beta_and_sigma(vector)
        coefficients = np.moveaxis(beta @ self.to_given.T, -1, 0)
        return dict(zip(self.names, coefficients, strict=True)) | {"sigma": sigma}

    def _explain_repeat(self, given: Array, index: int) -> str:
        sizes = np.linalg.norm(given, axis=1)
        shares = np.linalg.lstsq(given[:index].T, given[index])[0] * sizes[:index]
        used = np.flatnonzero(abs(shares[1:]) > 1e-6 * sizes[index]) + 1
        others = " and ".join(repr(self.names[i]) for i in used)
        fault = f"only repeats {others}" if others else "is the same in every row"
        return (
            f"The column {self.names[index]!r} {fault}, so its effect cannot be told apart. "
            "Leave it out."
        )

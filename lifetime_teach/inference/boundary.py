"""The boundary solution of the threshold Weibull: α = 1, and γ at the first failure."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import NoMaximumError
from ..models.axes import LogAxis
from ..models.families import FAMILIES, Family
from ..models.standard import SEV
from ..models.surface import Rows, Surface
from . import links
from .bends import Bends
from .climbing import summit
from .estimate import Estimate, Profile
from .existence import check_pattern, check_settled
from .solution import Solution


@dataclass(frozen=True, eq=False)
class BoundarySolution(Solution):
    """The best Weibull with α ≥ 1 on the edge of that range: α = 1 and γ = the first failure."""

    first: float

    def threshold_estimate(self) -> Estimate:
        rows, family, first = self.surface.rows, self.surface.family, self.first
        theta = np.exp(self.model.location)

        def loglik(w: Array) -> Array:
            return summit(Surface(rows, family, LogAxis(first - np.exp(-w)))).value

        reach = -np.log(1e9 * theta), -np.log(max(1e-12 * theta, 1e-15 * first))
        profile = Profile(loglik, self.peak.value, np.inf, np.nan, 1.0, reach)
        return Estimate("γ", profile, links.below(first), links.IDENTITY)

    def _has_exact_interval(self) -> bool:
        return False


def boundary_solution(rows: Rows, family: Family) -> BoundarySolution:
    exponential = FAMILIES["exponential"]
    if family.standard is not SEV:
        raise ValueError("Only 'weibull' and 'exponential' have a boundary solution, α = 1.")
    check_pattern(Surface(rows, exponential, LogAxis()))
    bends = Bends(rows, exponential)
    if not ((rows.start == bends.first) & (rows.end == bends.first)).any():
        raise ValueError(
            "The boundary solution puts γ at the first failure, which must be an exact time. "
            "For these data use threshold='estimate'."
        )
    if bends.last <= bends.first:
        raise NoMaximumError(
            f"The likelihood has no maximum: no unit lasted beyond {bends.first:g}, so with γ "
            "there it rises without end as θ shrinks to 0. Fit 'exponential' without a threshold."
        )
    # The last number before the failure keeps ln(t − γ) finite, and changes no digit.
    surface = Surface(rows, exponential, LogAxis(np.nextafter(bends.first, -np.inf)))
    peak = summit(surface)
    check_settled(surface, peak)
    return BoundarySolution(surface, peak, bends.first)

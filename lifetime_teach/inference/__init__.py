"""From a likelihood to its answers.

`fitting` makes a `Fit` (`one_sample`), with `thresholds` for an unknown γ. `regression`,
`comparison` and `own` do the same for covariates, groups and a likelihood that the user writes.
Each gives its quantities as an `Estimate`, whose intervals and tests come from `profile`.
`existence` and `explanations` say when and why there is no maximum. The numerical methods are in
`numerics`.
"""

from .comparison import Comparison, compare
from .estimate import Estimate
from .fitting import compare_families, fit, threshold_profile
from .held import demonstrate
from .one_sample import Fit
from .own import fit_likelihood
from .regression import Regression, regress
from .results import Interval, Test

__all__ = [
    "Comparison",
    "Estimate",
    "Fit",
    "Interval",
    "Regression",
    "Test",
    "compare",
    "compare_families",
    "demonstrate",
    "fit",
    "fit_likelihood",
    "regress",
    "threshold_profile",
]

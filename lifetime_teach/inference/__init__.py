"""From a likelihood to answers: fits, estimates, groups, nonparametric estimates."""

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

"""Live figures. Each is a function that returns an `Explorer`, and most need no argument.

Each file here is one explorer. `engine/` runs them all, and `parts/` holds what several share.
"""

from .chi_square_pivot import chi_square_pivot
from .coverage_lab import coverage_lab
from .crooked_plots import crooked_plots
from .exponential_coverage import exponential_coverage
from .exponential_likelihood import exponential_likelihood
from .four_contributions import four_contributions
from .inspection_width import inspection_width
from .lifetime_model import lifetime_model
from .log_location_scale import log_location_scale
from .more_data import more_data
from .newton_steps import newton_steps
from .probability_line import probability_line
from .product_of_factors import product_of_factors
from .quantile_and_survival import quantile_and_survival
from .regression import regression
from .rounding_width import rounding_width
from .sigma_through_zero import sigma_through_zero
from .three_intervals import three_intervals
from .three_tests import three_tests
from .threshold_weibull import threshold_weibull
from .time_on_test import time_on_test
from .truncation import truncation
from .two_groups import two_groups
from .unbounded_likelihood import unbounded_likelihood
from .weakest_link import weakest_link
from .your_hazard import your_hazard
from .your_likelihood import your_likelihood
from .your_own_data import your_own_data

__all__ = [
    "chi_square_pivot",
    "coverage_lab",
    "crooked_plots",
    "exponential_coverage",
    "exponential_likelihood",
    "four_contributions",
    "inspection_width",
    "lifetime_model",
    "log_location_scale",
    "more_data",
    "newton_steps",
    "probability_line",
    "product_of_factors",
    "quantile_and_survival",
    "regression",
    "rounding_width",
    "sigma_through_zero",
    "three_intervals",
    "three_tests",
    "threshold_weibull",
    "time_on_test",
    "truncation",
    "two_groups",
    "unbounded_likelihood",
    "weakest_link",
    "your_hazard",
    "your_likelihood",
    "your_own_data",
]

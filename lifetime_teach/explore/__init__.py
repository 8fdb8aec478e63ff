"""Live figures. Each is a function that returns an `Explorer`, and each works with no argument."""

from .exponential_likelihood import exponential_likelihood
from .log_location_scale import log_location_scale
from .more_data import more_data

__all__ = [
    "exponential_likelihood",
    "log_location_scale",
    "more_data",
]

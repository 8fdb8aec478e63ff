"""The data that the library works on, and the course's data sets.

`lifetimes` has the one kind of data, and `groups` holds several samples of it under their names.
`validation` refuses rows that cannot be lifetimes. `rows` has the bare arrays for a likelihood.
For a regression, `covariates` turns a table into columns of numbers, and `origin` checks that its
rows are in the order of the lifetimes. `datasets` loads the course's data from `files/`.
"""

from . import datasets
from .groups import Groups
from .lifetimes import Lifetimes, check_lifetimes

__all__ = ["Groups", "Lifetimes", "check_lifetimes", "datasets"]

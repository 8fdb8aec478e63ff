"""Still figures. Each takes `ax=` and returns the Axes; `overview` returns its Figure.

In a notebook a new figure is shown when its cell ends. In a script, save it with
`ax.figure.savefig(...)`.
"""

from .contrasts import pairwise
from .curves import density, hazard, survival
from .likelihoods import contour, profile
from .panels import overview
from .paper import probability
from .rows import events
from .simulations import coverage

__all__ = [
    "contour",
    "coverage",
    "density",
    "events",
    "hazard",
    "overview",
    "pairwise",
    "probability",
    "profile",
    "survival",
]

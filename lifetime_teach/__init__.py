"""Parametric lifetime inference, written to be read."""

import importlib
from types import ModuleType

from .classroom.checking import check
from .data import datasets
from .data.groups import Groups
from .data.lifetimes import Lifetimes
from .data.reading import read, read_text
from .errors import DataError, LifetimeWarning, NoMaximumError
from .inference.comparison import Comparison, compare
from .inference.coverage_lab import Coverage, coverage
from .inference.estimate import Estimate
from .inference.fitted import Fit
from .inference.fitting import compare_families, fit, threshold_profile
from .inference.nonparametric import nonparametric, plotting_positions
from .inference.product_limit import kaplan_meier
from .inference.results import Interval, Test
from .inference.simulation import simulate
from .inference.steps import StepEstimate
from .inference.turnbull import turnbull
from .models.distribution import Distribution
from .models.likelihood import Likelihood

__version__ = "0.1.0"
__all__ = [
    "Comparison",
    "Coverage",
    "DataError",
    "Distribution",
    "Estimate",
    "Fit",
    "Groups",
    "Interval",
    "LifetimeWarning",
    "Lifetimes",
    "Likelihood",
    "NoMaximumError",
    "StepEstimate",
    "Test",
    "check",
    "compare",
    "compare_families",
    "coverage",
    "datasets",
    "fit",
    "kaplan_meier",
    "nonparametric",
    "plotting_positions",
    "read",
    "read_text",
    "simulate",
    "threshold_profile",
    "turnbull",
]


def __getattr__(name: str) -> ModuleType:
    # Loaded on first use, so that importing the library loads neither matplotlib nor widgets.
    if name in ("explore", "plots"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

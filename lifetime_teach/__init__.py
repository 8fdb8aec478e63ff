"""Parametric lifetime inference: the library behind the workbook.

To see how the statistics work, first read `lifetime_teach.textbook`. It has the whole course in one
short file, and is tested against this library. To use the library, start with `help(lt.fit)`.
"""

import importlib
from types import ModuleType

from .classroom.checks.checking import check
from .classroom.checks.practice import practice
from .data import datasets
from .data.groups import Groups
from .data.lifetimes import Lifetimes
from .errors import DataError, LifetimeWarning, NoMaximumError
from .inference import (
    Comparison,
    Estimate,
    Fit,
    Interval,
    Regression,
    Test,
    compare,
    compare_families,
    demonstrate,
    fit,
    fit_likelihood,
    regress,
    threshold_profile,
)
from .models.distribution import Distribution
from .models.formulas import formula
from .models.mu_and_sigma import Likelihood
from .nonparametric.positions import nonparametric, plotting_positions
from .nonparametric.product_limit import kaplan_meier
from .nonparametric.steps import StepEstimate
from .nonparametric.turnbull import turnbull
from .reading import read, read_text
from .reading.saving import save_table
from .simulation.coverage_lab import Coverage, coverage
from .simulation.schemes import simulate
from .version import __version__ as __version__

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
    "Regression",
    "StepEstimate",
    "Test",
    "check",
    "compare",
    "compare_families",
    "coverage",
    "datasets",
    "demonstrate",
    "fit",
    "fit_likelihood",
    "formula",
    "kaplan_meier",
    "nonparametric",
    "plotting_positions",
    "practice",
    "read",
    "read_text",
    "regress",
    "save_table",
    "simulate",
    "threshold_profile",
    "turnbull",
]


def __getattr__(name: str) -> ModuleType:
    # Loaded on first use, so that importing the library loads neither matplotlib nor widgets.
    if name in ("explore", "plots", "textbook"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

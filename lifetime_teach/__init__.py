"""Parametric lifetime inference, written to be read."""

import importlib
from types import ModuleType

from .classroom.checking import check
from .data import datasets
from .data.groups import Groups
from .data.lifetimes import Lifetimes
from .errors import DataError, LifetimeWarning, NoMaximumError
from .inference.nonparametric import nonparametric, plotting_positions
from .inference.product_limit import kaplan_meier
from .inference.turnbull import turnbull

__version__ = "0.1.0"


def __getattr__(name: str) -> ModuleType:
    # Loaded on first use, so that importing the library loads neither matplotlib nor widgets.
    if name in ("explore", "plots"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

"""Lifetimes, reading files, and the bundled data sets."""

from . import datasets
from .groups import Groups
from .lifetimes import Lifetimes, check_lifetimes

__all__ = ["Groups", "Lifetimes", "check_lifetimes", "datasets"]

"""Standard distributions, families, and the likelihood with its derivatives."""

from .distribution import Distribution
from .families import FAMILIES, Family, family_named
from .mu_and_sigma import Likelihood

__all__ = ["FAMILIES", "Distribution", "Family", "Likelihood", "family_named"]

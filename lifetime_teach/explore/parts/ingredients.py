"""Distributions on (0, 1), from which chains and products are simulated."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Array

SIMULATIONS = 5000
MOST = 50  # links in a chain, or factors in a product
GRID = np.linspace(0, 1, 2001)


@dataclass(frozen=True)
class Ingredient:
    """A distribution whose F(t) is close to `constant` · t^`power` near t = 0."""

    cdf: Callable[[Array], Array]
    constant: float
    power: int

    def quantile(self, p: Array) -> Array:
        return np.interp(p, self.cdf(GRID), GRID)

    def scale(self, links: int) -> float:
        """The θ of the Weibull that the shortest of this many lifetimes approaches."""
        return (links * self.constant) ** (-1 / self.power)


INGREDIENTS = {
    "Two humps": Ingredient(lambda t: t - np.sin(4 * np.pi * t) / (4 * np.pi), 8 * np.pi**2 / 3, 3),
    "Ramp": Ingredient(np.square, 1, 2),
    "Flat": Ingredient(lambda t: t, 1, 1),
}


def uniform_draws() -> Array:
    """A row for each link or factor, a column for each simulation. Always the same."""
    return np.random.default_rng(1).random((MOST, SIMULATIONS))


def histogram(values: Array, edges: Array) -> tuple[Array, Array, Array]:
    """Left edges, right edges and heights, on the scale of a density."""
    counts, _ = np.histogram(values, edges)
    return edges[:-1], edges[1:], counts / (len(values) * np.diff(edges))


def largest_gap(probabilities: Array) -> float:
    """Kolmogorov's distance between a sample and a model, given the model's F at each value."""
    excess = np.sort(probabilities) - np.arange(len(probabilities)) / len(probabilities)
    return float(max(excess.max(), 1 / len(probabilities) - excess.min()))

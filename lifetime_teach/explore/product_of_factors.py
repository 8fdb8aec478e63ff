"""Simulated products: a product of many positive factors is nearly lognormal."""

import numpy as np

from ..models import Distribution
from ..plots import style
from .engine import Choice, Explorer, IntSlider, Readout, Scene, Update
from .parts import ingredients
from .parts.ingredients import GRID, INGREDIENTS, MOST, SIMULATIONS, histogram, largest_gap

_WIDTH = 0.6  # of the range of one factor


def product_of_factors() -> Explorer:
    """Multiply more and more random factors of mean 1, and see the product become lognormal.

    The lognormal is not fitted: μ and σ² are n times the mean and the variance of ln(one factor).

    Returns an `Explorer`. Its controls are the number of `factors`, and the distribution of one
    `factor`. The readout `gap` is the largest difference between the simulated and the lognormal
    F(t).

    >>> explorer = product_of_factors()
    >>> explorer.controls["factors"].value = 50
    >>> explorer.readout["gap"] < 0.02
    True
    """
    draws = ingredients.uniform_draws()

    def draw(scene: Scene, factor: str) -> Update:
        one = INGREDIENTS[factor]
        values = (GRID[1:] + GRID[:-1]) / 2
        weights = np.diff(one.cdf(GRID))
        lowest = 1 - _WIDTH * (weights @ values)
        logs = np.log(lowest + _WIDTH * values)
        mean = weights @ logs
        variance = weights @ (logs - mean) ** 2
        sums = np.cumsum(np.log(lowest + _WIDTH * one.quantile(draws)), axis=0)

        left, right = scene.panels(1, 2)
        left.set(xlim=(0, 3), ylim=(0, 4), xlabel="Product T", ylabel="Density")
        left.set_title(f"{SIMULATIONS:,} simulated products")
        right.set(xlim=(-4, 4), ylim=(0, 0.78), xlabel="(ln T − μ)/σ")
        right.set_title("Their logarithms, standardised")
        look = style.CURRENT.fill | {"alpha": 0.4}
        bars = [scene.bars(ax, **look, label="Simulated") for ax in (left, right)]
        lognormal = scene.line(left, **style.FITTED.line, label="Lognormal")
        normal = scene.line(right, **style.FITTED.line, label="Normal")
        for ax in (left, right):
            style.legend(ax, loc="upper right")
        times, z = np.linspace(0.03, 3**0.5, 130) ** 2, np.linspace(-4, 4, 80)
        normal.move(z, np.exp(-z * z / 2) / np.sqrt(2 * np.pi))

        def update(factors: int) -> Readout:
            mu, sigma = factors * mean, np.sqrt(factors * variance)
            limit = Distribution("lognormal", mu, sigma)
            products = np.exp(sums[factors - 1])
            bars[0].move(*histogram(products, np.linspace(0, 3, 61)))
            bars[1].move(*histogram((sums[factors - 1] - mu) / sigma, np.linspace(-4, 4, 41)))
            lognormal.move(times, limit.pdf(times))
            shown = {"factors": factors, "mean": products.mean(), "median": np.median(products)}
            return shown | {"mu": mu, "sigma": sigma, "gap": largest_gap(limit.cdf(products))}

        return update

    return Explorer(
        draw,
        {
            "factors": IntSlider("Factors n", 1, MOST),
            "factor": Choice("One factor", list(INGREDIENTS), "Flat"),
        },
        show=[
            "mean {mean:.2f}",
            "median {median:.2f}",
            "lognormal with μ = {mu:.3f}, σ = {sigma:.3f}",
            "largest difference in F(t): {gap:.3f}",
        ],
        description=(
            "Left: a histogram of simulated products of random factors, beside a lognormal "
            "density. Right: a histogram of their standardised logarithms, which approaches the "
            "normal density as factors are added."
        ),
    )

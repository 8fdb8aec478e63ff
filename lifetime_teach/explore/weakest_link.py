"""Simulated chains: the shortest of many lifetimes is nearly Weibull."""

import numpy as np

from ..models import Distribution
from ..plots import style
from .engine import Choice, Explorer, IntSlider, Readout, Scene, Update
from .parts import ingredients
from .parts.ingredients import GRID, INGREDIENTS, MOST, SIMULATIONS, histogram, largest_gap


def weakest_link() -> Explorer:
    """Add links to simulated chains, and see their lifetimes approach a Weibull distribution.

    The Weibull is not fitted. It follows from the form of one link's F(t) near t = 0.

    Returns an `Explorer`. Its controls are the number of `links`, and the distribution of one
    `link`. The readout `gap` is the largest difference between the simulated and the Weibull F(t).

    >>> explorer = weakest_link()
    >>> explorer.controls["link"].value = "Ramp"  # F(t) = t²
    >>> explorer.controls["links"].value = 25
    >>> explorer.readout["alpha"], explorer.readout["theta"]
    (2, 0.2)
    """
    weakest = np.minimum.accumulate(ingredients.uniform_draws())

    def draw(scene: Scene, link: str) -> Update:
        one = INGREDIENTS[link]
        left, right = scene.panels(1, 2)
        density = np.gradient(one.cdf(GRID), GRID)
        left.plot(GRID, density, **style.DATA.line)
        left.set(xlim=(0, 1), ylim=(0, 2.7), xlabel="Lifetime t", ylabel="Density")
        left.set_title("One link")
        early = scene.area(
            left, **style.CURRENT.fill | {"alpha": 0.4}, label="95% of chains break here"
        )
        style.legend(left, loc="upper right")

        limit = Distribution("weibull", 0, 1 / one.power)
        scaled, edges = np.linspace(1e-6, 4, 200), np.linspace(0, 4, 41)
        height = 1.35 * max(limit.pdf(scaled).max(), density.max() * one.scale(1))
        right.set(xlim=(0, 3.5), ylim=(0, height), xlabel="Lifetime of the chain / θ")
        right.set_title(f"{SIMULATIONS:,} simulated chains")
        bars = scene.bars(right, **style.CURRENT.fill | {"alpha": 0.4}, label="Chains")
        weibull = scene.line(right, **style.FITTED.line, label=f"Weibull, α = {one.power}")
        weibull.move(scaled, limit.pdf(scaled))
        style.legend(right, loc="upper right")

        def update(links: int) -> Readout:
            lifetimes = one.quantile(weakest[links - 1])
            theta = one.scale(links)
            bars.move(*histogram(lifetimes / theta, edges))
            times = np.linspace(0, np.quantile(lifetimes, 0.95), 100)
            early.move(times, 0, np.interp(times, GRID, density))
            gap = largest_gap(limit.cdf(lifetimes / theta))
            shown = {"links": links, "median": np.median(lifetimes), "gap": gap}
            return shown | {"theta": theta, "alpha": one.power}

        return update

    return Explorer(
        draw,
        {"links": IntSlider("Links n", 1, MOST), "link": Choice("One link", list(INGREDIENTS))},
        show=[
            "median lifetime {median:.3f}",
            "Weibull with θ = {theta:.3f}, α = {alpha}",
            "largest difference in F(t): {gap:.3f}",
        ],
        description=(
            "Left: the density of one link's lifetime, shaded over the times by which 95% of the "
            "chains have broken. Right: a histogram of the simulated chains' lifetimes, which "
            "approaches a Weibull density as links are added."
        ),
    )

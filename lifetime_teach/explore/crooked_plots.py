"""Simulated samples on Weibull paper: how far from straight the plot of a true model can be."""

from functools import cache

import numpy as np

from ..arrays import Array
from ..data import Lifetimes
from ..models import Distribution, family_named
from ..nonparametric.goodness import anderson_darling
from ..nonparametric.positions import median_rank
from ..plots import scales, style
from ..simulation.coverage_lab import fit_samples
from ..simulation.schemes import Scheme
from .engine import Choice, Explorer, IntSlider, Readout, Scene, Update
from .parts.ingredients import histogram

_SAMPLES, _SHOWN = 500, 50
_PAPER = family_named("weibull")
# Each has about the same mean and SD of ln T, so that only the shape tells them apart.
_TRUTHS = {
    "weibull": Distribution("weibull", np.log(100), 0.5),
    "lognormal": Distribution("lognormal", np.log(75), 0.64),
}


def crooked_plots() -> Explorer:
    """Show simulated samples on Weibull paper, and how far from a line they are by chance.

    Returns an `Explorer`. Its controls are the number of the `sample`, its size `n`, and the family
    that it is drawn from, `truth`. The readout `caught` is the share of that family's samples whose
    Anderson–Darling statistic is above the 95% limit for a Weibull.

    >>> round(crooked_plots().readout["caught"], 2)
    0.05
    """
    simulated = cache(_simulate)

    def draw(scene: Scene, n: int, truth: str) -> Update:
        times, mu, sigma, statistics = simulated(truth, n)
        usual = simulated("weibull", n)[-1]
        limit = np.quantile(usual, 0.95)
        left, right = scene.panels(1, 2, width_ratios=[1.2, 1])
        heights = _PAPER.standard.quantile(median_rank(np.arange(1, n + 1), n))
        ends = np.array([0.8 * times[:_SHOWN].min(), 1.25 * times[:_SHOWN].max()])
        scales.number_axis(left, *ends, log=True)
        scales.percent_axis(left, _PAPER, heights[0] - 0.7, heights[-1] + 0.7, room=10)
        name = family_named(truth).title
        left.set(xlabel="Time", title=f"{name} sample on Weibull paper")
        line = scene.line(left, **style.FITTED.line, label="Weibull fit")
        points = scene.line(left, **style.CURRENT.points | {"markersize": 6 if n < 50 else 4})
        style.legend(left, loc="upper left")

        edges = np.linspace(0.95 * usual.min(), max(1.5 * limit, np.quantile(statistics, 0.98)), 36)
        tallest = 0.0
        for family in dict.fromkeys(["weibull", truth]):
            density, look = histogram(simulated(family, n)[-1], edges)[-1], style.FAMILIES[family]
            right.stairs(density, edges, fill=True, **look.fill)
            right.stairs(density, edges, **look.line, label=f"{family_named(family).title} samples")
            tallest = max(tallest, density.max())
        right.axvline(limit, ymax=0.7, **style.GUIDE.line, label="95% limit for a Weibull")
        right.set(xlim=edges[[0, -1]], ylim=(0, 1.6 * tallest), yticks=[])
        right.tick_params(axis="x", pad=7)
        right.set(xlabel="Anderson–Darling statistic (AD)", title=f"{_SAMPLES} simulated samples")
        marker = style.CURRENT.points | {"markersize": 10, "clip_on": False}
        dot = scene.line(right, **marker, label="This sample")
        style.legend(right, loc="upper right", frameon=False, borderpad=0, borderaxespad=0.3)

        def update(sample: int) -> Readout:
            i = sample - 1
            points.move(times[i], heights)
            line.move(ends, (np.log(ends) - mu[i]) / sigma[i])
            dot.move(np.clip(statistics[i], edges[0], edges[-1]), 0)
            shown = {"sample": sample, "ad": statistics[i], "worse": np.mean(usual > statistics[i])}
            return shown | {"truth": name, "limit": limit, "caught": np.mean(statistics > limit)}

        return update

    return Explorer(
        draw,
        {
            "sample": IntSlider("Simulated sample", 1, _SHOWN),
            "n": Choice("Units n", [10, 20, 50, 200]),
            "truth": Choice("Drawn from", {"Weibull": "weibull", "Lognormal": "lognormal"}),
        },
        show=[
            "AD = {ad:.2f}; {worse:.0%} of Weibull samples have a larger AD",
            "{truth} samples above the 95% limit: {caught:.0%}",
        ],
        description=(
            "Left: one simulated sample on Weibull paper, with its fitted line. Right: a histogram "
            "of the Anderson–Darling statistic over many such samples, with this one marked."
        ),
    )


def _simulate(truth: str, n: int) -> tuple[Array, Array, Array, Array]:
    """The sorted samples, one to a row, and each one's Weibull μ̂, σ̂ and Anderson–Darling."""
    rows = Scheme(_TRUTHS[truth], n).draw(_SAMPLES, np.random.default_rng(n))
    fits = fit_samples(rows, _TRUTHS["weibull"])
    assert fits is not None, "a complete sample always has a maximum"
    best = fits.likelihood.parameters(fits.vector)
    mu, sigma = best["mu"], best["sigma"]
    times = np.sort(rows.start)
    fitted = Distribution("weibull", mu[:, None], sigma[:, None]).cdf(times)
    statistics = [anderson_darling(Lifetimes(u, u), lambda u: u) for u in fitted]
    return times, mu, sigma, np.array(statistics)

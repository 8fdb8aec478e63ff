"""The pivot 2s/θ from simulated type II tests, compared with its χ² distribution."""

from functools import lru_cache

import numpy as np
from scipy import special

from ..arrays import Array
from ..plots import scales, style
from .engine import Choice, Explorer, IntSlider, Readout, Scene, Update

_MOST_FAILURES, _MOST_UNITS = 25, 50
_SAMPLES = 10_000
_SHAPES = {"Exponential": 1.0, "Wear-out (Weibull, α = 2)": 2.0, "Early failures (α = 0.7)": 0.7}
_WIDEST = 90  # the end of the pivot's axis
_LOG_LENGTHS = np.linspace(np.log(1e-3), np.log(30), 81)


def chi_square_pivot() -> Explorer:
    """Simulate tests of n units that stop at failure r, and compare 2s/θ with χ²(2r).

    Here s is the total time on test, and θ is the true mean lifetime.

    Returns an `Explorer`. Its controls are `r`, `n` and `shape`, the Weibull shape of the true
    lifetimes. A shape other than 1 shows what happens when the exponential model is wrong.

    >>> numbers = chi_square_pivot().readout
    >>> numbers["df"], round(numbers["a"], 2), round(numbers["b"], 2), round(numbers["covered"], 2)
    (30, 16.79, 46.98, 0.95)
    """
    draws = np.random.default_rng(1).exponential(size=(_MOST_UNITS, _SAMPLES))

    @lru_cache(maxsize=1)
    def ordered(n: int, shape: float) -> Array:
        """Lifetimes of mean 1, with a row for each test and in order within it."""
        return np.sort(draws[:n].T, axis=1) ** (1 / shape) / special.gamma(1 + 1 / shape)

    def draw(scene: Scene) -> Update:
        left, right = scene.panels(1, 2, width_ratios=[1.8, 1])
        left.set(xlim=(0, _WIDEST), xlabel="Pivot 2s/θ", ylabel="Density (rescaled)")
        left.set_title(f"{_SAMPLES:,} simulated tests")
        scales.number_axis(right, *np.exp(_LOG_LENGTHS[[0, -1]]), log=True)
        right.set(xlabel="Time of failure r, in units of θ", title="Duration of the tests")
        for ax in (left, right):
            ax.set(ylim=(0, 1.25), yticks=[])
        fill = style.CURRENT.fill | {"alpha": 0.45}
        pivots = scene.bars(left, **fill, label="Simulated")
        lengths = scene.bars(right, **fill)
        curve = scene.line(left, **style.DATA.line, label="χ²(2r)")
        limits = scene.segments(left, **style.METHODS["exact"].line, label="Central 95%")
        style.legend(left, loc="upper center", ncols=3, columnspacing=1, handlelength=1.8)

        def update(r: int, n: int, shape: float, moved: str | None) -> Readout:
            if r > n:
                r = n = r if moved == "r" else n
                scene.set(r=r, n=n)
            times = ordered(n, shape)
            stop = times[:, r - 1]
            pivot = 2 * (times[:, :r].sum(axis=1) + (n - r) * stop)
            a, b = special.chdtri(2 * r, [0.975, 0.025])

            counts, edges = np.histogram(pivot, int(2.5 * _WIDEST / np.sqrt(r)), (0, _WIDEST))
            heights = counts / (_SAMPLES * edges[1])
            x = np.linspace(0, special.chdtri(2 * r, 1e-4), 100)
            density = np.exp(special.xlogy(r - 1, x / 2) - x / 2 - special.gammaln(r)) / 2
            tallest = max(heights.max(), density.max())
            some = counts > 0
            pivots.move(edges[:-1][some], edges[1:][some], heights[some] / tallest)
            curve.move(x, density / tallest)
            limits.move([a, b], 0, [a, b], 1)
            counts = np.histogram(np.log(stop), _LOG_LENGTHS)[0]
            lengths.move(np.exp(_LOG_LENGTHS[:-1]), np.exp(_LOG_LENGTHS[1:]), counts / counts.max())

            covered = np.mean((a < pivot) & (pivot < b))
            error = np.sqrt(covered * (1 - covered) / _SAMPLES)
            simulated = {"covered": covered, "mc_error": error, "mean_length": stop.mean()}
            return {"r": r, "n": n, "df": 2 * r, "a": a, "b": b, **simulated}

        return update

    return Explorer(
        draw,
        {
            "r": IntSlider("Stop at failure r", 1, _MOST_FAILURES, 15),
            "n": IntSlider("Units n", 2, _MOST_UNITS, 25),
            "shape": Choice("True lifetimes", _SHAPES),
        },
        show=[
            "r = {r}, n = {n}",
            "95% of χ²({df}) is in ({a:.2f}, {b:.2f})",
            "simulated pivots in that range: {covered:.1%} (Monte Carlo SE {mc_error:.1%})",
            "mean duration of a test = {mean_length:.2f} θ",
        ],
        description=(
            "Left: a histogram of the pivot from simulated life tests, under the χ² density with "
            "2r degrees of freedom and the limits of its central 95%. Right: a histogram of the "
            "durations of the tests."
        ),
    )

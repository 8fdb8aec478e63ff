"""Simulated coverage of three intervals for an exponential mean, by the number of failures."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..data import Lifetimes
from ..inference import fit
from ..plots import scales, style
from .engine import Choice, Explorer, IntSlider, Readout, Scene, Update
from .parts.conventions import METHODS
from .parts.misses import draw_misses

_FAILURES = np.arange(1, 51)
_SAMPLES = 20_000
_SHOWN = 40  # samples whose intervals are drawn


def exponential_coverage() -> Explorer:
    """Count how often each 95% interval for θ covers the true value, and on which side it misses.

    Each simulated sample has r exponential lifetimes and no censoring. The true θ is 1, and any
    other value would give the same coverage.

    Returns an `Explorer`. Its controls are `r`, and the `method` whose intervals are drawn.

    >>> numbers = exponential_coverage().readout
    >>> numbers["r"], round(numbers["standard"], 2), round(numbers["transformed"], 2)
    (5, 0.86, 0.93)
    """
    # Column r − 1 has θ̂ from the first r lifetimes, so that a step adds to the samples on show.
    lifetimes = np.random.default_rng(1).exponential(size=(_SAMPLES, len(_FAILURES)))
    estimates = lifetimes.cumsum(axis=1) / _FAILURES
    factors = _factors()
    too_low = {name: (estimates * ends[:, 1] < 1).mean(axis=0) for name, ends in factors.items()}
    too_high = {name: (estimates * ends[:, 0] > 1).mean(axis=0) for name, ends in factors.items()}
    covered = {name: 1 - too_low[name] - too_high[name] for name in METHODS}
    estimates = estimates[:_SHOWN].copy()

    def draw(scene: Scene) -> Update:
        ladder, curves, sides = scene.panels("AB;AC", width_ratios=[1, 1.5], height_ratios=[3, 2])
        move_ladder = _draw_ladder(scene, ladder)
        _draw_coverage(curves, covered)
        shortfall = scene.line(curves, **style.CURRENT.line)
        dots = [scene.line(curves, **style.METHODS[name].points) for name in METHODS]
        move_sides = draw_misses(scene, sides, METHODS, (-0.38, 0.15))

        def update(r: int, method: str) -> Readout:
            i = r - 1
            move_ladder(estimates[:, i], factors[method][i], method)
            shortfall.move(r, [100 * covered["standard"][i], 95])
            shown: dict[str, float] = {"r": r, "samples": _SAMPLES}
            for row, name in enumerate(METHODS):
                dots[row].move(r, 100 * covered[name][i])
                move_sides(row, too_low[name][i], too_high[name][i])
                shown[name] = covered[name][i]
                shown[f"{name}_mc_error"] = _error(covered[name])[i]
                shown[f"{name}_too_low"] = too_low[name][i]
                shown[f"{name}_too_high"] = too_high[name][i]
            return shown

        return update

    return Explorer(
        draw,
        {
            "r": IntSlider("Failures r", 1, _FAILURES[-1], 5),
            "method": Choice("Left panel", METHODS, "standard"),
        },
        show=[
            "With r = {r}, the coverage in {samples:,} simulated samples, ± its Monte Carlo SE:",
            *(f"{name} {{{name}:.1%}} ± {{{name}_mc_error:.1%}}" for name in METHODS),
        ],
        description=(
            "Left: the intervals from forty simulated samples, with those that miss the true θ "
            "marked. Upper right: the coverage of three 95% intervals against the number of "
            "failures. Lower right: how often each lies too low or too high."
        ),
        height=4.5,
    )


def _factors() -> dict[str, Array]:
    """Each interval is θ̂ times two factors that depend on r alone: its ends when θ̂ = 1."""
    samples = (Lifetimes.right_censored([1.0], count=r) for r in _FAILURES)
    thetas = [fit(sample, "exponential").parameter("theta") for sample in samples]
    return {name: np.array([theta.interval(name) for theta in thetas]) for name in METHODS}


def _error(share: Array) -> Array:
    return np.sqrt(share * (1 - share) / _SAMPLES)


def _draw_ladder(scene: Scene, ax: Axes) -> Callable[[Array, Array, str], None]:
    rows = np.arange(_SHOWN)
    ax.set(xlim=(-0.3, 4.35), ylim=(-1, _SHOWN), xticks=range(5), yticks=[])
    ax.set(xlabel="Interval, in units of the true θ", title=f"{_SHOWN} samples (× is a miss)")
    ax.axvline(1, **style.TRUTH.line)
    hits = scene.segments(ax, linewidth=1.6)
    misses = scene.segments(ax, color=style.INK, linewidth=3)
    crosses = scene.line(ax, **style.DATA.points | {"marker": "x"})

    def move(estimates: Array, factors: Array, method: str) -> None:
        lower, upper = np.minimum(np.outer(factors, estimates), 4)  # leaves room for the crosses
        hit = (lower <= 1) & (upper >= 1)
        hits.set_color(style.METHODS[method].colour)
        hits.move(lower[hit], rows[hit], upper[hit], rows[hit])
        misses.move(lower[~hit], rows[~hit], upper[~hit], rows[~hit])
        crosses.move(4.2, rows[~hit])

    return move


def _draw_coverage(ax: Axes, covered: dict[str, Array]) -> None:
    ax.axhline(95, **style.GUIDE.line)
    for name, share in covered.items():
        look, margin = style.METHODS[name], 2 * _error(share)
        ax.plot(_FAILURES, 100 * share, **look.line, label=name)
        ax.fill_between(_FAILURES, 100 * (share - margin), 100 * (share + margin), **look.fill)
    scales.number_axis(ax, 0.9, 55, log=True)
    ax.set(ylim=(69, 98), xlabel="Failures r", title="How often the interval covers θ")
    ax.set_yticks([75, 85, 95], ["75%", "85%", "95%"])
    style.legend(ax, loc="lower right", borderaxespad=0.2)

"""The coverage lab: which interval holds the truth in 95% of simulated samples?"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import optimize

from ..models.distribution import Distribution
from ..plots import style
from ..simulation.coverage_lab import coverage
from ..simulation.schemes import simulate
from .engine import Choice, Explorer, IntSlider, NoAnswer, Scene, Slider, Steps, Update
from .parts.conventions import FAMILIES

_METHODS = ("likelihood", "transformed", "standard")
_SCHEMES = {"At a fixed time": "time", "At a fixed failure": "failure", "At random": "random"}
_QUANTITIES = {
    "0.1 quantile": "early",
    "Median": "median",
    "0.9 quantile": "late",
    "R(t) where it is 0.9": "survival",
    "μ": "mu",
    "σ": "sigma",
}
_FRACTIONS = {"early": 0.1, "median": 0.5, "late": 0.9}
_SIGMA = 0.5
_BATCHES, _BATCH = 8, 625
_LEAST_COVERED, _MOST_MISSED, _PROMISED = 70, 24, 2.5  # percent, on the axes
_LONGEST_TIME = 3.0


def coverage_lab() -> Explorer:
    """Simulate 5,000 studies, and count how often each 95% interval holds the truth.

    The truth has μ = 0 and σ = 0.5 (1 for the exponential), and its own family is fitted. Every
    percentage is of all samples, those without a maximum included. For other truths, quantities
    and schemes, use `lt.coverage`.
    """

    def draw(scene: Scene, family: str) -> Update:
        exponential = family == "exponential"
        truth = Distribution(family, 0.0, 1.0 if exponential else _SIGMA)
        methods = [*_METHODS, *["exact"] * exponential]
        strip, holds, misses = scene.panels("AA;BC", height_ratios=[1, 4.2], width_ratios=[1, 1.15])
        move_sample = _draw_sample(scene, strip)
        move_holds = _draw_holds(scene, holds, methods)
        move_misses = _draw_misses(scene, misses, methods)

        def update(n: int, censored: float, scheme: str, quantity: str) -> Steps:
            if exponential and quantity == "sigma":
                raise NoAnswer("The exponential has σ = 1, so there is nothing to estimate.")
            plan, random = _plan(truth, n, censored, scheme), np.random.default_rng(1)
            example = simulate(truth, n, seed=0, **plan)
            move_sample(example.time, example.failed)
            move_holds(None)
            move_misses(None)
            yield 0.0, {"n": n, "samples": 0}

            total, pick = None, _picker(quantity, truth)
            for done in range(1, _BATCHES + 1):
                batch = coverage(
                    truth, n, pick, seed=random, samples=_BATCH, progress=False, **plan
                )
                total = batch if total is None else total + batch
                table = total.table
                move_holds(table)
                move_misses(table)
                yield done / _BATCHES, {"n": n, "samples": total.samples, **_numbers(table)}

        return update

    return Explorer(
        draw,
        {
            "n": IntSlider("Units n", 5, 100, 20, step=5),
            "censored": Slider("Share censored", 0, 0.9, 0.6, step=0.05),
            "family": Choice("Family", FAMILIES | {"Exponential": "exponential"}),
            "scheme": Choice("Censoring", _SCHEMES),
            "quantity": Choice("Quantity", _QUANTITIES, "late"),
        },
        show=[
            "{samples:,} simulated samples",
            *(f"{method} {{{method}:.1%}}" for method in _METHODS),
            "SE ≤ {mc_error:.1%}",
        ],
        description=(
            "Top: the failures and censored times of one simulated sample. Left: how often each "
            "95% interval holds the truth, with two Monte Carlo standard errors on each side. "
            "Right: how often it lies wholly below the truth, and wholly above it."
        ),
        height=4.2,
    )


def _plan(truth: Distribution, n: int, censored: float, scheme: str) -> dict[str, Any]:
    """The options of `simulate` that censor this share of the units, on average."""
    if censored < 1e-9:
        return {}
    if scheme == "time":
        return {"stop_at": truth.quantile(1 - censored)}
    if scheme == "failure":
        return {"stop_after": max(1, round(n * (1 - censored)))}
    # Censoring times have the lifetimes' distribution, shifted in μ.
    lifetimes = truth.quantile((np.arange(400) + 0.5) / 400)
    mu = optimize.brentq(
        lambda mu: truth.cdf(lifetimes * np.exp(-mu)).mean() - censored, -30, 30, xtol=1e-4
    )
    return {"censor_at": Distribution(truth.family.name, mu, truth.sigma)}


def _picker(quantity: str, truth: Distribution) -> str | Callable[[Any], Any]:
    if quantity in _FRACTIONS:
        return lambda fit: fit.quantile(_FRACTIONS[quantity])
    if quantity == "survival":
        return lambda fit: fit.survival(truth.quantile(0.1))
    return quantity


def _numbers(table: pd.DataFrame) -> dict[str, float]:
    numbers = {"no_maximum": table["no_maximum"]["likelihood"], "mc_error": table["mc_error"].max()}
    for method, row in table.iterrows():
        numbers[str(method)] = row["covered"]
        numbers |= {f"{method}_{side}": row[side] for side in ("too_low", "too_high")}
    return numbers


def _draw_sample(scene: Scene, ax: Axes) -> Callable[[Any, Any], None]:
    ax.set(xlim=(0, _LONGEST_TIME), ylim=(-0.2, 1.2), yticks=[])
    ax.set_xticks(range(4), ["time 0", "1", "2", "3 or more"])
    ax.spines["left"].set_visible(False)
    style.title(ax, "One simulated sample: ● failed, ▷ censored")
    small = {"markersize": 6, "clip_on": False}
    kinds = [scene.line(ax, **look.points | small) for look in (style.DATA, style.CENSORED)]

    def move(time: Any, failed: Any) -> None:
        time, height = np.minimum(time, _LONGEST_TIME), np.linspace(0, 1, len(time))
        for points, chosen in zip(kinds, (failed, ~failed), strict=True):
            points.move(time[chosen], height[chosen])

    return move


def _draw_holds(scene: Scene, ax: Axes, methods: list[str]) -> Callable[[Any], None]:
    ticks = [_LEAST_COVERED, 80, 90, 95, 100]
    ax.set(
        xlim=(_LEAST_COVERED - 1, 100),
        ylim=(len(methods) + 0.4, -0.8),
        xlabel="% of samples, ± 2 Monte Carlo SE",
    )
    ax.set_xticks(ticks, [f"≤ {_LEAST_COVERED}", *map(str, ticks[1:])])
    ax.set_yticks(range(len(methods) + 1), [*map(str.capitalize, methods), "No maximum"])
    ax.axvline(95, **style.GUIDE.line)
    style.title(ax, "Holds the truth")
    errors = scene.segments(ax, color=style.INK, linewidth=2)
    dots = [scene.line(ax, **style.METHODS[method].points) for method in methods]
    labels = [scene.text(ax, ha="right", va="bottom") for _ in methods]
    remark = scene.text(ax, va="center")

    def move(table: pd.DataFrame | None) -> None:
        covered, error = _percent(table, methods, "covered", "mc_error")
        lost = (
            "Simulating…" if table is None else f"in {table['no_maximum'].iloc[0]:.1%} of samples"
        )
        remark.move(_LEAST_COVERED, len(methods), lost)
        rows, place = np.arange(len(methods)), np.maximum(covered, _LEAST_COVERED)
        errors.move(covered - 2 * error, rows, covered + 2 * error, rows)
        for row, (dot, label) in enumerate(zip(dots, labels, strict=True)):
            dot.move(place[row], row)
            right = np.clip(place[row] + 1, _LEAST_COVERED + 5, 94.7)
            label.move(right, row - 0.1, "" if table is None else f"{covered[row]:.1f}%")

    return move


def _draw_misses(scene: Scene, ax: Axes, methods: list[str]) -> Callable[[Any], None]:
    edge = _MOST_MISSED + 11
    ax.set(xlim=(-edge, edge), ylim=(len(methods) + 0.4, -0.8), yticks=[])
    ax.set_xticks([-edge / 2, edge / 2], ["← too low", "too high →"])
    ax.set_xlabel(f"Promised: {_PROMISED}% a side (dashed)")
    ax.tick_params(length=0)
    ax.spines["left"].set_visible(False)
    ax.grid(False)
    style.title(ax, "Misses")
    bars = [scene.area(ax, facecolor=style.METHODS[method].colour, lw=0) for method in methods]
    scene.segments(ax, color=style.INK, linewidth=1.2).move(0, -1, 0, len(methods) - 0.5)
    scene.segments(ax, **style.GUIDE.line).move(
        [-_PROMISED, _PROMISED], -1, [-_PROMISED, _PROMISED], len(methods) - 0.5
    )
    labels = [[scene.text(ax, ha=ha, va="center") for ha in ("right", "left")] for _ in methods]

    def move(table: pd.DataFrame | None) -> None:
        sides = np.array([-1, 1])
        for row, missed in enumerate(_percent(table, methods, "too_low", "too_high").T):
            length = np.minimum(missed, _MOST_MISSED)
            bars[row].move(sides * length, row - 0.3, row + 0.3)
            places = sides * (np.maximum(length, _PROMISED) + 0.8)
            for label, place, share in zip(labels[row], places, missed, strict=True):
                label.move(place, row, "" if table is None else f"{share:.1f}%")

    return move


def _percent(table: pd.DataFrame | None, methods: list[str], *columns: str) -> Any:
    """The columns as percentages; NaN, which draws nothing, before the first result."""
    if table is None:
        return np.full((len(columns), len(methods)), np.nan)
    return 100 * table.loc[methods, list(columns)].to_numpy().T

"""The coverage lab: which interval covers the true value in 95% of simulated samples?"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import optimize

from ..models import FAMILIES as TABLE
from ..models import Distribution
from ..plots import style
from ..simulation.coverage_lab import coverage
from ..simulation.schemes import simulate
from .engine import Choice, Explorer, IntSlider, NoAnswer, Scene, Slider, Steps, Update
from .parts.conventions import FAMILIES, METHODS
from .parts.misses import draw_misses

_FAMILIES = FAMILIES | {family.title: family.name for family in TABLE.values() if family.logged}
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
_SIDES = ("too_low", "too_high")
_SIGMA = 0.5
_BATCHES, _BATCH = 8, 625
_LONGEST_TIME = 3.0
_NARROW = 7.0  # inches: the site draws the figure narrower than this, for phones
_NO_CENSORING = 1e-9  # a slider's 0 is not always exact
_SHIFT_TOLERANCE = 1e-4  # changes the share censored by far less than the simulation's noise


def coverage_lab() -> Explorer:
    """Simulate 5,000 studies, and count how often each 95% interval covers the true value.

    The true model has μ = 0 and σ = 0.5 (1 for the exponential), and its own family is fitted.
    Every percentage is of all samples, including those without a maximum. For other models,
    quantities and censoring schemes, use `lt.coverage`.

    Returns an `Explorer`. Its controls are the number of units `n`, the share `censored`, the
    `family`, the censoring `scheme` and the `quantity` that is estimated.

    >>> numbers = coverage_lab().readout
    >>> round(numbers["likelihood"], 2), round(numbers["standard"], 2)
    (0.94, 0.85)
    """

    def draw(scene: Scene, family: str) -> Update:
        fixed_sigma = TABLE[family].fixed_sigma
        truth = Distribution(family, 0.0, fixed_sigma or _SIGMA)
        methods = [*METHODS, "exact"] if family == "exponential" else list(METHODS)
        strip, misses = scene.panels(2, 1, height_ratios=[1, 3.6])
        move_sample = _draw_sample(scene, strip)
        is_narrow = scene.figure.get_figwidth() < _NARROW
        left, right = (-0.72, 0.46) if is_narrow else (-0.62, 0.38)
        move_misses = draw_misses(scene, misses, methods, (left, right))
        if is_narrow:  # The note on samples without a maximum gets a row of its own.
            misses.set_ylim(bottom=len(methods) + 0.1)
        coverages = [scene.text(misses, va="center", fontsize=style.TITLE_SIZE) for _ in methods]
        corner = {"ha": "left" if is_narrow else "right", "va": "bottom"}
        lost = scene.text(misses, transform=misses.transAxes, **corner)
        misses.set_title("How often each 95% interval covers the true value")

        def move_results(shown: dict[str, float]) -> None:
            for row, (method, label) in enumerate(zip(methods, coverages, strict=True)):
                move_misses(row, *(shown.get(f"{method}_{side}", np.nan) for side in _SIDES))
                word = "" if is_narrow else "covers "
                text = f"{word}{shown[method]:.1%}" if shown else "Simulating…"
                label.move(left + 0.02, row, text)
            share = shown.get("no_maximum")
            if is_narrow:
                lost.move(0.02, 0.02, f"No maximum in {share:.1%}" if share else "")
            else:
                lost.move(1, 0.02, f"No maximum\nin {share:.1%} of samples" if share else "")

        def update(n: int, censored: float, scheme: str, quantity: str) -> Steps:
            if fixed_sigma and quantity == "sigma":
                raise NoAnswer(
                    f"In this family σ is fixed at {fixed_sigma:g}, so it is not estimated. "
                    "Choose another quantity or another family."
                )
            plan = _plan(truth, n, censored, scheme)
            random = np.random.default_rng(1)
            example = simulate(truth, n, seed=0, **plan)
            move_sample(example.time, example.failed)
            move_results({})
            yield 0.0, {"n": n, "samples": 0}

            total, pick = None, _picker(quantity, truth)
            for done in range(1, _BATCHES + 1):
                batch = coverage(
                    truth, n, pick, seed=random, samples=_BATCH, progress=False, **plan
                )
                total = batch if total is None else total + batch
                shown = _numbers(total.table)
                move_results(shown)
                yield done / _BATCHES, {"n": n, "samples": total.samples, **shown}

        return update

    return Explorer(
        draw,
        {
            "n": IntSlider("Units n", 5, 100, 20, step=5),
            "censored": Slider("Share censored", 0, 0.9, 0.6, step=0.05),
            "family": Choice("Family", _FAMILIES),
            "scheme": Choice("Censoring", _SCHEMES),
            "quantity": Choice("Quantity", _QUANTITIES, "late"),
        },
        show=[
            "{samples:,} simulated samples",
            *(f"{method} {{{method}:.1%}}" for method in METHODS),
            "Monte Carlo SE ≤ {mc_error:.1%}",
        ],
        description=(
            "Top: the failures and censored times of one simulated sample. Below: how often each "
            "95% interval covers the true value. Bars show how often it lies entirely below the "
            "true value, and how often entirely above it."
        ),
    )


def _plan(truth: Distribution, n: int, censored: float, scheme: str) -> dict[str, Any]:
    """The options of `simulate` that censor this share of the units, on average."""
    if censored < _NO_CENSORING:
        return {}
    if scheme == "time":
        return {"stop_at": truth.quantile(1 - censored)}
    if scheme == "failure":
        return {"stop_after": max(1, round(n * (1 - censored)))}
    # Censoring times have the lifetimes' distribution, shifted in μ.
    lifetimes = truth.quantile((np.arange(400) + 0.5) / 400)
    mu = optimize.brentq(
        lambda mu: truth.cdf(lifetimes * np.exp(-mu)).mean() - censored,
        -30,
        30,
        xtol=_SHIFT_TOLERANCE,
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
        numbers |= {f"{method}_{side}": row[side] for side in _SIDES}
    return numbers


def _draw_sample(scene: Scene, ax: Axes) -> Callable[[Any, Any], None]:
    ax.set(xlim=(0, _LONGEST_TIME), ylim=(-0.2, 1.2), yticks=[])
    ax.set_xticks(range(4), ["time 0", "1", "2", "3 or more"])
    ax.spines["left"].set_visible(False)
    ax.set_title("One simulated sample: ● failed, ▷ censored")
    small = {"markersize": 6, "clip_on": False}
    kinds = [scene.line(ax, **look.points | small) for look in (style.DATA, style.CENSORED)]

    def move(time: Any, failed: Any) -> None:
        time, height = np.minimum(time, _LONGEST_TIME), np.linspace(0, 1, len(time))
        for points, chosen in zip(kinds, (failed, ~failed), strict=True):
            points.move(time[chosen], height[chosen])

    return move

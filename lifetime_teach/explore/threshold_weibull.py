"""γ over its profile, with the Weibull that fits best at each γ."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..data import datasets
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import NoMaximumError
from ..inference.conditional import failed_within
from ..inference.fitting import threshold_profile
from ..models.distribution import Distribution
from ..models.families import family_named
from ..nonparametric.positions import plotting_positions
from ..plots import scales, style
from .engine import Explorer, Readout, Scene, Slider, Update
from .parts import ranges
from .parts.conventions import CUT
from .parts.first_failure import best_at, draw_rug, first_and_spread, local_maximum, thinned


def threshold_weibull(data: Lifetimes | None = None) -> Explorer:
    """Move γ over its profile, and see θ̂(γ), α̂(γ), the density and the probability plot follow.

    Without `data`, Pike's rats.

    >>> explorer = threshold_weibull()
    >>> explorer.jump_to_maximum()
    >>> round(explorer.readout["gamma"], 3), round(explorer.readout["loglik"], 3)
    (122.026, -87.324)
    """
    data = datasets.pike_rats() if data is None else check_lifetimes(data)
    first, spread = first_and_spread(data)
    best = local_maximum(data, "weibull")
    top = {} if isinstance(best, str) else {"gamma_hat": best.threshold, "max_loglik": best.loglik}
    span = max(spread, 1.5 * (first - top.get("gamma_hat", first)))
    step = ranges.round_between(span / 400, span / 250)
    low = first - span
    start = 0.0 if low <= 0 < first - span / 2 else step * round((low + span / 8) / step)

    gammas = first - span * np.r_[np.linspace(1, 0.1, 40), np.geomspace(0.09, 5e-4, 30)]
    profile = threshold_profile(data, "weibull", gammas).dropna()
    if len(profile) < 2:
        raise NoMaximumError("Whatever γ is, the likelihood has no maximum in θ and α.")

    def draw(scene: Scene) -> Update:
        *column, density, paper = scene.panels(
            "ADE;BDE;CDE", height_ratios=[2, 1, 1], width_ratios=[1.25, 1, 1]
        )
        move_profile = _draw_profile(scene, column, profile, first, data.unit, top)
        move_density = _draw_density(scene, density, data, profile)
        move_paper = _draw_paper(scene, paper, data)
        scene.maximum = best if isinstance(best, str) else {"gamma": best.threshold}
        if not top:
            scene.say("This profile has no hill. Press “Jump to maximum” to read more.")

        def update(gamma: float) -> Readout:
            model, row = best_at(data, "weibull", gamma)
            move_profile(gamma, row)
            move_density(model)
            move_paper(model)
            return {"gamma": gamma, **row, **top}

        return update

    return Explorer(
        draw,
        {"gamma": Slider("Threshold γ", low, first - step / 2, start, step=step)},
        show=[
            "γ = {gamma}",
            "θ̂(γ) = {theta:.4g}",
            "α̂(γ) = {alpha:.2f}",
            "profile {loglik:.3f}",
            "maximum {max_loglik:.3f} at γ̂ = {gamma_hat}",
        ],
        description=(
            "Left: the profile log-likelihood, the best scale and the best shape, each against the "
            "threshold γ. Middle: the best density for the slider's γ, above the failure times. "
            "Right: the Weibull probability plot of the times minus γ."
        ),
        height=4.5,
    )


def _draw_profile(
    scene: Scene, axes: list[Axes], profile: pd.DataFrame, first: float, unit: str, top: dict
) -> Callable[[float, dict], None]:
    labels = {"loglik": "Profile", "theta": "Scale θ", "alpha": "Shape α"}
    low = profile.index[0]
    for ax, (name, label) in zip(axes, labels.items(), strict=True):
        ax.plot(profile.index, profile[name], **style.LIKELIHOOD.line)
        ax.axvline(first, color=style.DATA.colour, linewidth=1, linestyle=":")
        scales.number_axis(ax, *scales.padded(low, first, 0.04))
        ax.set_ylabel(label)
        ax.margins(y=0.18)
        ax.locator_params(axis="y", nbins=4 if name == "loglik" else 2)
        ax.yaxis.set_major_formatter(scales.tick_text)
        ax.tick_params(labelbottom=name == "alpha")
    axes[-1].set_xlabel(style.time_label(unit, "γ"))
    style.title(axes[0], "Best fit at each γ")
    if top:
        axes[0].plot(top["gamma_hat"], top["max_loglik"], **style.FITTED.points)
        axes[0].axhline(top["max_loglik"] - CUT, **style.GUIDE.line, label="Maximum − 1.92")
        # The legend goes to the bottom, unless the profile starts from there.
        heights = profile["loglik"]
        starts_low = heights.iloc[0] < heights.min() + 0.3 * np.ptp(heights)
        tight = {"handlelength": 1.2, "handletextpad": 0.4, "borderpad": 0, "frameon": False}
        style.legend(axes[0], loc="lower right" if starts_low else "lower left", **tight)
    dots = [scene.line(ax, **style.CURRENT.points) for ax in axes]

    def move(gamma: float, row: dict) -> None:
        for dot, name in zip(dots, labels, strict=True):
            dot.move(gamma, row[name])

    return move


def _draw_density(
    scene: Scene, ax: Axes, data: Lifetimes, profile: pd.DataFrame
) -> Callable[[Distribution], None]:
    first, spread = first_and_spread(data)
    low, high = profile.index[0], first + 1.3 * spread
    # With α < 1 the density has no top, so the height is set a little way from γ.
    times = np.linspace(first + spread / 50, high, 60)
    rows = profile.reset_index()[["mu", "sigma", "gamma"]].to_numpy()[::4]
    height = max(Distribution("weibull", *row).pdf(times).max() for row in rows)
    draw_rug(ax, data, height)
    scales.number_axis(ax, *scales.padded(low, high, 0.03))
    style.title(ax, "Its density")
    curve = scene.line(ax, **style.CURRENT.line)
    rule = scene.vline(ax, color=style.CURRENT.colour, linewidth=1.2, linestyle="--")
    name = scene.text(ax, "γ", color=style.CURRENT.colour, fontsize=style.TITLE_SIZE)
    shares = np.linspace(0, 1, 90) ** 1.5

    def move(model: Distribution) -> None:
        t = np.append(low, model.threshold + shares * (high - model.threshold))
        curve.move(t, np.minimum(model.pdf(t), 2 * height))
        rule.move(model.threshold)
        name.move(model.threshold + (high - low) / 40, 1.1 * height)

    return move


def _draw_paper(scene: Scene, ax: Axes, data: Lifetimes) -> Callable[[Distribution], None]:
    """The first and last failure stay put while the axis stretches, so that only the bend moves."""
    family, positions = family_named("weibull"), plotting_positions(data)
    first, spread = first_and_spread(data)
    on_paper = positions["probability"].between(0, 1, "neither") & (positions["time"] >= first)
    times, probability = thinned(positions[on_paper].to_numpy()).T
    heights = family.standard.quantile(probability)
    scales.percent_axis(ax, family, heights.min(initial=-1) - 0.9, heights.max(initial=0) + 0.5)
    ticks = np.array([0, 0.5, 1])
    ax.set_xlim(-0.12, 1.22)  # room for the last label, which the layout does not know of
    ax.set_xticks(ticks, [" "] * len(ticks))
    ax.set_xlabel("Time − γ (log scale)")
    style.title(ax, "Probability plot")
    line = scene.line(ax, **style.CURRENT.line)
    points = scene.line(ax, **style.DATA.points | {"markersize": 5})
    below: dict[str, Any] = {"transform": ax.get_xaxis_transform(), "ha": "center", "va": "top"}
    labels = [scene.text(ax, **below, fontsize=style.TICK_SIZE) for _ in ticks]
    along = np.linspace(*ax.get_xlim(), 40)

    def move(model: Distribution) -> None:
        gamma, nearest = model.threshold, first - model.threshold
        stretch = np.log1p(spread / nearest)
        points.move(np.log((times - gamma) / nearest) / stretch, heights)
        t = gamma + nearest * np.exp(along * stretch)
        z = family.standard.quantile(failed_within(model, t, positions.attrs["window"]))
        line.move(along, np.where(np.isfinite(z), z, np.nan))
        for label, tick in zip(labels, ticks, strict=True):
            rounded = float(f"{nearest * np.exp(tick * stretch):.3g}")
            label.move(tick, -0.027, scales.tick_text(rounded))

    return move

"""The profile of the threshold γ, with the Weibull that fits best at each γ."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import NoMaximumError
from ..inference import threshold_profile
from ..inference.conditional import failed_within
from ..models import Distribution, family_named
from ..nonparametric.positions import plotting_positions
from ..plots import layers, scales, style
from .engine import Explorer, Readout, Scene, Slider, Update
from .parts import ranges
from .parts.conventions import CUT, fit_or_reason
from .parts.first_failure import best_at, draw_density, first_and_spread


def threshold_weibull(data: Lifetimes | None = None) -> Explorer:
    """Move γ along its profile, and see θ̂(γ), α̂(γ), the density and the probability plot change.

    `data` is a `Lifetimes`. The default is Pike's rats.

    Returns an `Explorer`. Its one control is `gamma`.

    >>> explorer = threshold_weibull()
    >>> explorer.jump_to_maximum()
    >>> round(explorer.readout["gamma"], 3), round(explorer.readout["loglik"], 3)
    (122.026, -87.324)
    """
    data = datasets.pike_rats() if data is None else check_lifetimes(data)
    first, spread = first_and_spread(data)
    best = fit_or_reason(data, "weibull", threshold="estimate")
    peak = {} if isinstance(best, str) else {"gamma_hat": best.threshold, "max_loglik": best.loglik}
    span = max(spread, 1.5 * (first - peak.get("gamma_hat", first)))
    step = ranges.round_between(span / 400, span / 250)
    low = first - span
    start = 0.0 if low <= 0 < first - span / 2 else step * round((low + span / 8) / step)

    gammas = first - span * np.r_[np.linspace(1, 0.1, 40), np.geomspace(0.09, 5e-4, 30)]
    profile = threshold_profile(data, "weibull", gammas).dropna()
    if len(profile) < 2:
        raise NoMaximumError("The likelihood has no maximum in θ and α at any value of γ.")
    rows = profile.reset_index()[["mu", "sigma", "gamma"]].to_numpy()[::4]
    models = [Distribution("weibull", *row) for row in rows]

    def draw(scene: Scene) -> Update:
        *column, density, paper = scene.panels(
            "ADE;BDE;CDE", height_ratios=[2, 1, 1], width_ratios=[1.25, 1, 1]
        )
        move_profile = _draw_profile(scene, column, profile, first, data.unit, peak)
        limits = scales.padded(low, first + 1.3 * spread, 0.03)
        move_density = draw_density(scene, density, data, limits, models)
        density.set_title("Fitted density")
        move_paper = _draw_paper(scene, paper, data)
        scene.maximum = best if isinstance(best, str) else {"gamma": best.threshold}
        if not peak:
            scene.say("This profile has no local maximum. Press “Jump to maximum” to read why.")

        def update(gamma: float) -> Readout:
            model, row = best_at(data, "weibull", gamma)
            move_profile(gamma, row)
            move_density(model, gamma)
            move_paper(model)
            return {"gamma": gamma, **row, **peak}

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
            "threshold γ. Middle: the fitted density for the slider's γ, above the failure times. "
            "Right: the Weibull probability plot of the times minus γ."
        ),
        height=4.5,
    )


def _draw_profile(
    scene: Scene, axes: list[Axes], profile: pd.DataFrame, first: float, unit: str, peak: dict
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
        ax.tick_params(labelbottom=name == "alpha")
    axes[-1].set_xlabel(style.time_label(unit, "γ"))
    style.title(axes[0], "Best fit at each γ")
    if peak:
        axes[0].plot(peak["gamma_hat"], peak["max_loglik"], **style.FITTED.points)
        axes[0].axhline(peak["max_loglik"] - CUT, **style.GUIDE.line, label="Maximum − 1.92")
        # The legend goes to the bottom, unless the profile starts from there.
        heights = profile["loglik"]
        starts_low = heights.iloc[0] < heights.min() + 0.3 * np.ptp(heights)
        style.legend(axes[0], loc="lower right" if starts_low else "lower left", **style.BARE)
    dots = [scene.line(ax, **style.CURRENT.points) for ax in axes]

    def move(gamma: float, row: dict) -> None:
        for dot, name in zip(dots, labels, strict=True):
            dot.move(gamma, row[name])

    return move


def _draw_paper(scene: Scene, ax: Axes, data: Lifetimes) -> Callable[[Distribution], None]:
    """A probability plot whose axis stretches, so that the first and last failure do not move."""
    family, positions = family_named("weibull"), plotting_positions(data)
    first, spread = first_and_spread(data)
    on_paper = positions["probability"].between(0, 1, "neither") & (positions["time"] >= first)
    times, probability = layers.thinned(positions[on_paper].to_numpy(), 120).T
    heights = family.standard.quantile(probability)
    scales.percent_axis(ax, family, heights.min(initial=-1) - 0.9, heights.max(initial=0) + 0.5)
    ticks = np.array([0, 0.5, 1])
    # With room for the last label, which the layout does not know of.
    ax.set(xlim=(-0.12, 1.22), xlabel="Time − γ (log scale)", title="Probability plot")
    ax.set_xticks(ticks, [" "] * len(ticks))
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
            text = scales.tick_text(float(f"{nearest * np.exp(tick * stretch):.3g}"))
            label.move(tick, -0.027, "" if tick == 0.5 and len(text) > 6 else text)  # or they touch

    return move

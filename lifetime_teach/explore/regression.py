"""β₁, β₀ and σ as a line through the lifetimes at several stresses, beside the profile of β₁."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..arrays import Array, Numbers
from ..data import Groups, Lifetimes, check_lifetimes, datasets
from ..errors import DataError, check_choice, check_numbers
from ..inference import regress
from ..models import family_named
from ..plots import layers, scales, style
from .engine import Choice, Explorer, LogSlider, Readout, Scene, Slider, Toggle, Update
from .parts import profiles, ranges
from .parts.conventions import FAMILIES

_P = 0.1  # the fraction failed, whose quantile is read off the line
_REACH = 4.5  # of the sliders, in standard errors


def regression(
    data: Mapping[str, Lifetimes] | Lifetimes | None = None,
    stress: ArrayLike | str | None = None,
    family: str = "weibull",
    *,
    transform: Callable[[Numbers], Numbers] | None = None,
    label: str = "Stress",
) -> Explorer:
    """Move the line μ = β₀ + β₁x through the data, and read t₀.₁ off it at another stress.

    `data` are groups that are named by their stresses, or lifetimes with a `stress` for each row.
    `stress` can also be the name of one of the data's covariates. x is `transform(stress)`, or the
    stress itself, and `label` names it on the axis. `family` is the one to start with. Without
    `data`, the explorer shows the insulating fluid with x = ln kV. Returns the explorer.

    >>> round(regression().readout["slope_hat"], 2)
    -17.73
    """
    if data is None:
        data = datasets.insulating_fluid()
        transform = transform or np.log
        label = "Voltage (kV)"
    rows, given = _rows_and_stresses(data, stress)
    levels = check_numbers("Each stress, or group's name,", given)
    check_choice("family", family, FAMILIES.values())
    to_x = transform or np.positive
    # With its index, if it has one, so that the order of the rows is checked.
    column = pd.Series(to_x(levels), given.index) if isinstance(given, pd.Series) else to_x(levels)
    rows = rows.replace(covariates={"slope": column})
    first = regress(rows, ["slope"], family)

    # The stress in use is usually well below those of the test, so the axis reaches far down.
    least = levels.min()
    span = np.ptp(levels)
    lowest = max(least - span, least / 2) if least > 0 else least - span
    stresses = np.linspace(lowest, levels.max() + span / 6, 60)
    x = to_x(stresses)
    gap = least - lowest
    use = ranges.round_between(lowest + 0.4 * gap, lowest + 0.7 * gap)

    def draw(scene: Scene, family: str) -> Update:
        model = first if family == first.family else regress(rows, ["slope"], family)
        estimates = {name: model.parameter(name) for name in ("slope", "intercept", "sigma")}
        scene.maximum = best = {name: estimate.value for name, estimate in estimates.items()}
        for name, estimate in estimates.items():
            value, se = estimate.value, estimate.se
            low = max(value - _REACH * se, value / 5) if name == "sigma" else value - _REACH * se
            start = ranges.round_between(value + 2 * se, value + 3 * se)
            scene.range(name, low, value + _REACH * se, start, keep=False)
        slopes = best["slope"] + _REACH * estimates["slope"].se * np.linspace(-1, 1, 401)
        w = family_named(family).standard.quantile(np.array([0.5, _P]))

        left, right = scene.panels(1, 2, width_ratios=[1.4, 1])
        reach = np.exp(best["intercept"] + best["slope"] * x + best["sigma"] * w[:, None])
        _draw_data(left, rows, levels, reach)
        scales.number_axis(left, *scales.padded(stresses[0], stresses[-1], 0.02))
        left.set(xlabel=style.plain_text(label), title="The line and the data")
        lines = [
            scene.line(left, **style.CURRENT.line | {"linestyle": dashes}, label=name)
            for name, dashes in (("Median", "-"), ("$t_{0.1}$", "--"))
        ]
        bar_look = style.METHODS["likelihood"].line | {"linewidth": 5, "solid_capstyle": "butt"}
        bar = scene.line(left, **bar_look, label="Fitted $t_{0.1}$, 95%")
        move_point = profiles.draw_pointer(scene, left)
        style.legend(left, loc="upper right" if reach[0, 0] > reach[0, -1] else "upper left")

        curve = estimates["slope"].profile(slopes[::10])
        profiles.draw_profile(right, slopes[::10], curve, model.loglik, "Slope β₁")
        ends = estimates["slope"].interval("likelihood")
        known = profiles.mark_interval(right, estimates["slope"], ends, "slope")
        move_slice = profiles.draw_slices(scene, [right], {"slope": slopes}, model.loglik_at)
        style.legend(right, **style.ABOVE)

        @cache
        def fitted_quantile(stress: float) -> tuple[float, ...]:
            estimate = model.at(slope=to_x(stress)).quantile(_P)
            return estimate.value, *estimate.interval("likelihood")

        def update(
            slope: float, intercept: float, sigma: float, stress: float, refit: bool, moved: str
        ) -> Readout:
            point = {"slope": slope, "intercept": intercept, "sigma": sigma}
            if refit and moved != "stress":
                point = profiles.refit(scene, model, point)
            logs = point["intercept"] + point["sigma"] * w
            for line, log in zip(lines, logs, strict=True):
                line.move(stresses, np.exp(log + point["slope"] * x))
            quantile = np.exp(logs[1] + point["slope"] * to_x(stress))
            move_point(stress, quantile)
            hat, lower, upper = fitted_quantile(stress)
            bar.move(stress, np.clip([lower, upper], *left.get_ylim()))
            shown = {**point, "stress": stress, "loglik": move_slice(point), **known}
            shown |= {"max_loglik": model.loglik, "drop": model.loglik - shown["loglik"]}
            fitted = {"quantile_hat": hat, "quantile_lower": lower, "quantile_upper": upper}
            return shown | {"quantile": quantile} | fitted

        return update

    return Explorer(
        draw,
        {
            "slope": Slider("Slope β₁"),
            "intercept": Slider("Intercept β₀"),
            "sigma": LogSlider("σ"),
            "stress": Slider(label, stresses[0], stresses[-1], use),
            "family": Choice("Family", FAMILIES, family),
            "refit": Toggle("Re-fit the other two", True),
        },
        show=[
            "ℓ = {loglik:.2f}, which is {drop:.2f} below the maximum",
            "β̂₁ = {slope_hat:.4g} ({slope_lower:.4g}, {slope_upper:.4g})",
            "t₀.₁ at {stress:.4g} on this line: {quantile:.4g}",
            "fitted: {quantile_hat:.4g} ({quantile_lower:.4g}, {quantile_upper:.4g})",
        ],
        description=(
            "Left: the lifetimes against the stress, with the sliders' median and 0.1 quantile, "
            "and the fitted quantile's interval at one stress. Right: the profile log-likelihood "
            "of the slope, with the line 1.92 below its maximum, and the slice through the "
            "sliders' values."
        ),
    )


def _rows_and_stresses(data: Any, stress: ArrayLike | str | None) -> tuple[Lifetimes, ArrayLike]:
    if isinstance(data, Mapping):
        groups = Groups(data)
        data = groups.pooled()
        stress = groups.labels() if stress is None else stress
    if stress is None:
        raise DataError("Give stress= a number for each row, or groups named by their stresses.")
    rows = check_lifetimes(data)
    if isinstance(stress, str):
        stress = rows.covariates[check_choice("covariate", stress, rows.covariates.columns)]
    return rows, stress


def _draw_data(ax: Axes, data: Lifetimes, levels: Array, reach: Array) -> None:
    """The times on a logarithmic axis that also has room for `reach`."""
    times = np.append(ranges.recorded_times(data), reach)
    scales.log_y(ax)
    ax.set_ylim(scales.padded(times.min(), times.max(), 0.08, log=True))
    ax.set_ylabel(style.time_label(data.unit))
    exact, censored, inspected = (
        layers.thinned(np.flatnonzero(kind & (data.count > 0)), 500)
        for kind in (data.exact, ~data.failed, data.failed & ~data.exact)
    )
    ax.plot(levels[exact], data.end[exact], **style.DATA.points)[0].set_markersize(4)
    ax.plot(levels[censored], data.start[censored], **style.CENSORED.points)[0].set_marker("^")
    starts = np.maximum(data.start[inspected], ax.get_ylim()[0])
    ax.vlines(levels[inspected], starts, data.end[inspected], style.INK, linewidth=3, alpha=0.5)

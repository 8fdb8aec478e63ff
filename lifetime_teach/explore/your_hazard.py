"""A typed hazard under sliders, with the reliability and the log-likelihood that follow from it."""

import warnings
from functools import lru_cache
from typing import Any

import numpy as np

from ..arrays import Array, quiet
from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import LifetimeWarning
from ..inference import fit_likelihood
from ..models.formulas import FormulaError, formula
from ..models.hazard import HazardModel
from ..nonparametric.positions import benchmark
from ..nonparametric.steps import reliability_symbol
from ..plots import layers, scales, style
from .engine import Explorer, NoAnswer, Readout, Scene, Slider, Update
from .parts import ranges as default_ranges
from .parts.sliders import sliders_for

_POINTS_OF_THE_CURVE = 60
_DEPTH = 12  # how far below its greatest value ℓ is drawn
_NOT_TYPED = 'Type your hazard as a formula in quotes, such as "1/theta". Then run this cell again.'
_NO_MODEL = "Here your hazard is negative somewhere, or it has no finite integral from 0."


def your_hazard(
    hazard: Any = None, data: Lifetimes | None = None, **ranges: tuple[float, ...]
) -> Explorer:
    """Put a hazard h(t) under sliders, and see its R(t) and its ℓ beside the data.

    `hazard` is a formula in t and one to three parameters. Give each parameter a range, (low, high)
    or (low, high, start). ℓ is drawn against the first of them. The cumulative hazard is found by
    numerical integration. Without arguments, it shows 2t/θ² and the locomotive controls.

    >>> explorer = your_hazard("1/theta", datasets.seven_components(), theta=(1, 20, 10))
    >>> round(explorer.readout["loglik"], 3)
    -13.813
    """
    data = datasets.locomotive_controls() if data is None else check_lifetimes(data)
    last = default_ranges.recorded_times(data)[-1]
    if hazard is None and not ranges:
        hazard, ranges = "2t/theta^2", {"theta": (last / 2, 3 * last)}
    sliders = sliders_for(ranges)
    first, *others = sliders
    grid = np.linspace(sliders[first].low, sliders[first].high, _POINTS_OF_THE_CURVE)

    @quiet
    def draw(scene: Scene) -> Update:
        model = _model(hazard, list(sliders), data)

        @lru_cache(maxsize=1)
        def curve(*held: float) -> Array:
            return model.loglik(**{first: grid}, **dict(zip(others, held, strict=True)))

        middle = {name: (slider.low + slider.high) / 2 for name, slider in sliders.items()}
        heights = curve(*(middle[name] for name in others))
        if not np.isfinite(heights).any():
            raise NoAnswer("Your hazard gives the data no likelihood in the sliders' ranges.")
        middle[first] = grid[np.nanargmax(heights)]
        scene.maximum = lambda: _maximum(model, sliders, middle)

        left, centre, right = scene.panels(1, 3)
        steps = benchmark(data)
        start, end = max(steps.window[0], 0), min(steps.window[1], model.last_time)
        times = np.linspace(start, end, 81)[1:]
        for ax in (left, centre):
            scales.number_axis(ax, start, end)
            ax.set_xlabel(style.time_label(data.unit))
        typical = np.nanquantile(model.hazard(times, **middle), 0.9)
        left.set(title="Your h(t)", ylim=(0, 2.5 * typical or 1))
        layers.draw_steps(centre, steps, limits=False, label="Data")
        centre.set(title=f"Its {reliability_symbol(steps.window)}", ylim=(0, 1.03))
        greatest = np.nanmax(heights)
        scales.number_axis(right, grid[0], grid[-1])
        right.set(title="Its ℓ", xlabel=sliders[first].label)
        right.set_ylim(greatest - _DEPTH, greatest + _DEPTH * (0.5 if others else 0.08))
        hazard_line = scene.line(left, **style.CURRENT.line)
        survival_line = scene.line(centre, **style.CURRENT.line, label="Model")
        loglik_line = scene.line(right, **style.LIKELIHOOD.line)
        rule = scene.vline(right, **style.POINTER.line)
        marker = scene.line(right, **style.CURRENT.points)
        style.legend(centre, loc="lower left", handlelength=1.2)

        @quiet
        def update(**values: float) -> Readout:
            point = {name: values[name] for name in sliders}
            loglik = float(model.loglik(**point))
            if np.isnan(loglik):
                raise NoAnswer(_NO_MODEL)
            hazard_line.move(times, model.hazard(times, **point))
            survival_line.move(times, model.survival(times, steps.window, **point))
            loglik_line.move(grid, curve(*(point[name] for name in others)))
            rule.move(point[first])
            marker.move(point[first], loglik)
            return {**point, "loglik": loglik}

        return update

    return Explorer(
        draw,
        sliders,
        show=[
            *(f"{slider.label} = {{{name}:.5g}}" for name, slider in sliders.items()),
            "ℓ = {loglik:.3f}",
        ],
        description=(
            "Left: your hazard. Middle: the reliability function that follows from it, beside the "
            "nonparametric estimate. Right: the log-likelihood against the first parameter."
        ),
        height=1.3 if hazard in (..., "...") else 3.8,
    )


def _model(hazard: Any, names: list[str], data: Lifetimes) -> HazardModel:
    text = getattr(hazard, "text", hazard)
    if not isinstance(text, str) or text.strip() in ("", "..."):
        raise NoAnswer(_NOT_TYPED)
    try:
        return HazardModel(formula(text, ["t", *names]), data)
    except FormulaError as reason:
        raise NoAnswer(str(reason)) from None


def _maximum(
    model: HazardModel, sliders: dict[str, Slider], start: dict[str, float]
) -> dict[str, float]:
    """The maximum inside the sliders' ranges."""
    limits: dict[str, Any] = {
        name: (slider.low, slider.high, start[name]) for name, slider in sliders.items()
    }
    try:
        with warnings.catch_warnings(action="ignore", category=LifetimeWarning):
            fitted = fit_likelihood(model.loglik, **limits)
    except ValueError as reason:
        raise NoAnswer(str(reason)) from None
    if any(np.isnan(fitted.parameter(name).se) for name in start):
        raise NoAnswer("ℓ is greatest at the end of a slider. Give that parameter a wider range.")
    return {name: fitted.parameter(name).value for name in start}

"""ℓ(θ) and its two quadratic approximations, with the interval that each of the three gives."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from scipy.special import chdtri

from ..arrays import Array
from ..data import Lifetimes, check_lifetimes, datasets
from ..inference import Estimate, Interval, Test, fit
from ..plots import scales, style
from .engine import Explorer, LogSlider, Readout, Scene, Slider, Update
from .parts import ranges

_CURVES = {"likelihood": "ℓ(θ)", "transformed": "Parabola in ln θ", "standard": "Parabola in θ"}
_HIGHEST_LEVEL = 0.99
# The slider goes past a drop of 3.84, where students who forget the factor 2 expect the end.
_LARGEST_DROP = 4.1
_DEPTH = 4.3  # how far below its maximum ℓ is drawn


def three_intervals(data: Lifetimes | None = None) -> Explorer:
    """Test an exponential mean θ₀, and see that the test agrees with the likelihood interval.

    The standard and transformed intervals come from the same cut through two parabolas. `data` is a
    `Lifetimes`. The default is the seven components.

    Returns an `Explorer`. Its controls are `theta0` and the confidence `level`.

    >>> shown = three_intervals().readout
    >>> shown["theta0"], round(shown["W"], 3), round(shown["likelihood_upper"], 3)
    (10.0, 2.365, 12.828)
    """
    data = datasets.seven_components() if data is None else check_lifetimes(data)
    fitted = fit(data, "exponential")
    theta = fitted.parameter("theta")
    peak = fitted.loglik

    @lru_cache(maxsize=1)
    def intervals(level: float) -> dict[str, Interval]:
        return {method: theta.interval(method, level) for method in _CURVES}

    low, high = ranges.fallen_by(theta, _LARGEST_DROP, 150)
    high = min(high, 20.5 * theta.value)
    start = ranges.round_between(*(ranges.fallen_by(theta, drop, 7)[1] for drop in (1, 1.5)))

    def draw(scene: Scene) -> Update:
        curves, bars, tail = scene.panels("AC;BC", width_ratios=[2.5, 1], height_ratios=[3, 1])
        left = max(min(low, theta.interval("standard", _HIGHEST_LEVEL).lower), -high / 2)
        edges = scales.padded(left, high, 0.03)
        _draw_curves(curves, theta, np.linspace(*edges, 400))
        for ax in (curves, bars):
            scales.number_axis(ax, *edges)
        curves.tick_params(labelbottom=False)
        bars.set(ylim=(2.6, -0.6), xlabel=style.time_label(data.unit, "Mean lifetime θ"))
        bars.set_yticks(range(3), list(_CURVES))
        bars.grid(False, axis="y")
        scene.maximum = {"theta0": theta.value}

        cut = scene.hline(curves, **style.GUIDE.line | {"color": style.INK})
        looks = [style.METHODS[method] for method in _CURVES]
        crossings = [scene.line(curves, **look.points) for look in looks]
        spans = [scene.line(bars, **look.points | look.line) for look in looks]
        rules = [scene.vline(ax, **style.POINTER.line) for ax in (curves, bars)]
        fall = scene.line(
            curves, **style.CURRENT.points | {"linestyle": "-", "lw": 4, "markevery": [1]}
        )
        move_tail = _draw_tail(scene, tail)

        def update(theta0: float, level: float) -> Readout:
            value = fitted.likelihood.loglik(np.log(theta0))
            critical = chdtri(1, 1 - level)
            test = Test.from_drop(peak - value, df=1)
            ends: dict[str, float] = {}
            for row, (method, interval) in enumerate(intervals(level).items()):
                shown = np.clip(interval, -2 * high, 2 * high)
                crossings[row].move(shown, peak - critical / 2)
                spans[row].move(shown, row)
                ends |= {f"{method}_lower": interval.lower, f"{method}_upper": interval.upper}
            cut.move(peak - critical / 2)
            fall.move(theta0, [peak, value])
            for rule in rules:
                rule.move(theta0)
            move_tail(test.statistic, critical)
            rejected = test.statistic > critical
            verdict = "rejected" if rejected else "not rejected"
            result = {"W": test.statistic, "p_value": test.p_value, "verdict": verdict}
            return {"theta0": theta0, "level": level, "cut": critical / 2, **result, **ends}

        return update

    return Explorer(
        draw,
        {
            "theta0": LogSlider("θ₀", low, high, start),
            "level": Slider("Level", 0.5, _HIGHEST_LEVEL, 0.95, step=0.01),
        },
        show=[
            "θ₀ = {theta0:.5g}: W = {W:.2f}, p = {p_value:.3f}, {verdict}",
            "the {level:.0%} cut is {cut:.2f} below the maximum",
            *(f"{name} ({{{name}_lower:.5g}}, {{{name}_upper:.5g}})" for name in _CURVES),
        ],
        description=(
            "Left: the log-likelihood and two parabolas that approximate it, cut by a horizontal "
            "line, with the three intervals beneath and the drop at θ₀ marked. Right: the χ² "
            "density, with the area beyond W shaded and the critical value dashed."
        ),
        height=4.3,
    )


def _draw_curves(ax: Axes, theta: Estimate, grid: Array) -> None:
    peak = theta.max_loglik
    positive = np.where(grid > 0, grid, np.nan)
    heights = {
        "likelihood": theta.profile(np.maximum(grid, theta.value / 1000)),
        "transformed": peak - (np.log(positive / theta.value) * theta.value / theta.se) ** 2 / 2,
        "standard": peak - ((grid - theta.value) / theta.se) ** 2 / 2,
    }
    ax.axhline(peak, color=style.GUIDE.colour, linewidth=0.8)
    for method, label in _CURVES.items():
        ax.plot(grid, heights[method], **style.METHODS[method].line, label=label)
    ax.set(ylim=(peak - _DEPTH, peak + 0.25), ylabel="Log-likelihood")
    ax.locator_params(axis="y", nbins=5)
    style.legend(ax, **style.ABOVE)


def _draw_tail(scene: Scene, ax: Axes) -> Callable[[float, float], None]:
    """The χ²₁ density. Returns a function that moves W and the critical value."""

    def density(w: Array) -> Array:
        return np.minimum(np.exp(-w / 2) / np.sqrt(2 * np.pi * w), 1)

    end, steps = 2 * _DEPTH + 0.4, np.linspace(0, 1, 60) ** 2
    ax.plot(end * steps, density(end * steps), **style.DATA.line)
    ax.set(
        xlim=(0, end), ylim=(0, 0.3), xlabel="W = 2 × drop in ℓ", yticks=[], title="χ²(1) density"
    )
    beyond = scene.area(ax, **style.CURRENT.fill | {"alpha": 0.45})
    limit = scene.vline(ax, **style.GUIDE.line | {"color": style.INK})
    label = scene.text(ax, ha="left", va="top")
    marker = scene.line(ax, **style.CURRENT.points, clip_on=False)

    def move(statistic: float, critical: float) -> None:
        statistic = min(statistic, end)
        w = statistic + (end - statistic) * steps
        beyond.move(w, 0, density(w))
        marker.move(statistic, 0)
        limit.move(critical)
        label.move(max(critical, 0.9) + 0.15, 0.29, f"{critical:.2f}")

    return move

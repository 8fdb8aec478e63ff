"""Wald's test, the score test and the likelihood-ratio test, on one curve."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import chdtri

from ..arrays import Numbers
from ..inference import fit_likelihood
from ..models.formulas import formula
from ..plots import scales, style
from .engine import Explorer, Readout, Scene, Update
from .parts.sliders import sliders_for

_CRITICAL = chdtri(1, 0.05)
_LARGEST_BAR = 4 * _CRITICAL
_TANGENT = 0.13  # its reach to each side, as a share of the slider's range
_TESTS = {
    "wald": ("Wald", "Width", style.METHODS["standard"]),
    "score": ("Score", "Slope", style.METHODS["transformed"]),
    "likelihood_ratio": (
        "Likelihood\nratio",
        "Height",
        style.METHODS["likelihood"],
    ),
}


def three_tests(
    loglik: str | None = None,
    *,
    information: str | None = None,
    known: Mapping[str, Any] | None = None,
    **ranges: tuple[float, ...],
) -> Explorer:
    """Move a hypothesised value, and see the three tests as a width, a slope and a height on ℓ.

    `loglik` is a formula in one parameter, whose range is (low, high) or (low, high, start).
    `known` holds the values of its other symbols. The score test uses the formula `information`,
    or else the observed information at the hypothesised value. Without arguments, it shows the
    seven components.

    >>> readout = three_tests().readout
    >>> [round(readout[name], 2) for name in ("theta", "wald", "score", "likelihood_ratio")]
    [10.0, 6.89, 1.46, 2.37]
    """
    if loglik is None and not ranges:
        loglik, information = "-r ln θ - s/θ", "r/θ²"
        known, ranges = {"r": 5, "s": 23}, {"theta": (1.8, 16, 10)}
    if loglik is None or len(ranges) != 1:
        raise ValueError('Give a formula and one range, as in three_tests("-θ²", theta=(-3, 3)).')
    ((name, slider),) = sliders_for(ranges).items()
    values = dict(known or {})
    typed = formula(loglik, [name, *values])
    score = typed.derivative(name)

    def at(function: Any, value: Numbers) -> Numbers:
        return function(**{name: value}, **values)

    def information_at(value: float) -> float:
        if information is None:
            return -at(score.derivative(name), value)
        return at(formula(information, [name, *values]), value)

    grid = np.linspace(slider.low, slider.high, 200)
    heights = np.array([at(typed, value) for value in grid])
    limits: dict[str, Any] = {name: (slider.low, slider.high, grid[np.nanargmax(heights)])}
    fitted = fit_likelihood(typed, known=values, **limits)
    estimate, greatest = fitted.parameter(name), fitted.loglik

    def draw(scene: Scene) -> Update:
        curve, bars = scene.panels(1, 2, width_ratios=[2.1, 1])
        depth = min(greatest - np.nanmin(heights), _LARGEST_BAR)
        curve.plot(grid, heights, **style.LIKELIHOOD.line)
        curve.plot(estimate.value, greatest, **style.FITTED.points)
        scales.number_axis(curve, *scales.padded(grid[0], grid[-1], 0.03))
        curve.set(xlabel=slider.label, ylabel="Log-likelihood")
        curve.set_ylim(greatest - 1.08 * depth, greatest + 0.12 * depth)
        bars.axvline(_CRITICAL, **style.GUIDE.line).set_color(style.INK)
        bars.set(xlim=(0, _LARGEST_BAR), ylim=(2.6, -0.6), xlabel="Test statistic")
        bars.set_xticks([0, _CRITICAL, 10, 15], ["0", f"{_CRITICAL:.2f}", "10", "15"])
        bars.set_yticks(range(3), [title for title, _, _ in _TESTS.values()])
        bars.grid(False)
        width, slope, height = (
            scene.line(curve, **look.line | {"linewidth": 3.5}, label=label)
            for _, label, look in _TESTS.values()
        )
        lengths = [
            scene.segments(bars, color=look.colour, linewidth=22) for _, _, look in _TESTS.values()
        ]
        marker = scene.line(curve, **style.CURRENT.points)
        style.legend(curve, **style.ABOVE)
        scene.maximum = {name: estimate.value}

        def update(**controls: float) -> Readout:
            value = controls[name]
            here, rise, curvature = at(typed, value), at(score, value), information_at(value)
            statistics = {
                "wald": ((estimate.value - value) / estimate.se) ** 2,
                "score": rise**2 / curvature if curvature > 0 else np.nan,
                "likelihood_ratio": max(2 * (greatest - here), 0.0),
            }
            if np.isnan(list(statistics.values())).any():
                scene.say("A test needs a positive information, and here there is none.")
            reach = _TANGENT * (grid[-1] - grid[0]) * np.array([-1, 1])
            width.move([estimate.value, value], greatest)
            slope.move(value + reach, here + rise * reach)
            height.move(value, [greatest, here])
            marker.move(value, here)
            for row, statistic in enumerate(statistics.values()):
                lengths[row].move(0, row, min(statistic, _LARGEST_BAR), row)
            return {name: value, **statistics}

        return update

    return Explorer(
        draw,
        {name: slider},
        show=[
            f"H₀: {slider.label} = {{{name}:.4g}}",
            "Wald {wald:.2f}",
            "score {score:.2f}",
            "likelihood ratio {likelihood_ratio:.2f}",
        ],
        description=(
            "Left: the log-likelihood, with the distance from the estimate to the hypothesised "
            "value, the tangent there, and the drop from the maximum. Right: the three test "
            "statistics as bars, with the critical value 3.84."
        ),
        height=4.0,
    )

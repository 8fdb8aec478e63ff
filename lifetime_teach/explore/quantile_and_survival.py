"""p and t over both bands for R(t), with the profiles of t_p and of R(t) on the band's own axes."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array, Numbers
from ..data import datasets
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import check_choice
from ..inference.estimate import Estimate
from ..inference.fitted import Fit
from ..inference.fitting import fit
from ..models.distribution import Distribution
from ..models.families import family_named
from ..nonparametric.positions import benchmark
from ..plots import layers, scales, style
from .engine import Choice, Explorer, LogSlider, Readout, Scene, Slider, Update
from .parts import ranges
from .parts.conventions import CUT, FAMILIES

_METHODS = ("likelihood", "transformed")
_FRACTIONS = np.arange(1, 96) / 100
_MANY_ROWS = 300
_DEPTH = 3.4
# From the estimate outwards, in units of the distance to the farthest end.
_OUTWARDS = np.linspace(0, 1.5, 16)


class _Cut(NamedTuple):
    """An estimate, its interval by each method, and its profile and parabola over a grid."""

    value: Numbers
    ends: Array
    grid: Array
    profile: Array
    parabola: Array

    def named(self, name: str) -> dict[str, Numbers]:
        return {name: self.value} | {
            f"{name}_{method}_{side}": end
            for method, pair in zip(_METHODS, self.ends, strict=True)
            for side, end in zip(("lower", "upper"), pair, strict=True)
        }


def quantile_and_survival(data: Lifetimes | None = None, family: str = "lognormal") -> Explorer:
    """Cut the band for R(t) across, for the interval of t_p, and down, for that of R(t).

    "t_p = t" and "R(t) = 1 − p" are one hypothesis, with one W. Without `data`, the locomotive
    controls.

    >>> shown = quantile_and_survival().readout
    >>> shown["t"], round(shown["survival"], 3), round(shown["survival_transformed_lower"], 3)
    (80.0, 0.851, 0.785)
    """
    data = datasets.locomotive_controls() if data is None else check_lifetimes(data)
    first = fit(data, check_choice("family", family_named(family).name, FAMILIES.values()))
    start = ranges.round_between(*first.model.quantile([0.12, 0.18]))

    def draw(scene: Scene, family: str) -> Update:
        fitted = fit(data, family)
        # Working out every p ahead makes the slider quick, but would delay a costly picture.
        costly = data.is_truncated or len(data) > _MANY_ROWS
        ahead = _FRACTIONS[[0, -1]] if costly else _FRACTIONS
        known = dict(zip(ahead, _cuts_across(fitted, ahead), strict=True))
        low, high = _time_range(list(known.values()))
        scene.range("t", low, high, start)
        scene.maximum = lambda p: {"t": fitted.model.quantile(p)}

        band, beside, below, corner = scene.panels(
            "AB;CD", width_ratios=[3.1, 1], height_ratios=[2.1, 1]
        )
        _draw_band(scene, band, fitted, low, high)
        _label(band, beside, below, corner, data.unit)
        move_across = _draw_cut(scene, band, below, across=True)
        move_down = _draw_cut(scene, band, beside, across=False)
        point = scene.line(band, **style.CURRENT.points)

        @lru_cache(maxsize=1)
        def cut_down(t: float) -> tuple[Estimate, _Cut]:
            estimate = fitted.survival(t)
            return estimate, _cut_down(estimate, fitted.model, t)

        def update(p: float, t: float) -> Readout:
            across = known.get(round(p, 12)) or _cuts_across(fitted, np.array([p]))[0]
            reliability, down = cut_down(t)
            statistic = reliability.test(1 - p).statistic
            move_across(1 - p, across, t, -statistic / 2)
            move_down(t, down, 1 - p, -statistic / 2)
            point.move(t, 1 - p)
            place = "outside" if statistic > 2 * CUT else "inside"
            numbers = across.named("quantile") | down.named("survival")
            return {"p": p, "t": t, **numbers, "W": statistic, "place": place}

        return update

    def intervals(name: str, spec: str) -> str:
        both = (f"{m} ({{{name}_{m}_lower:{spec}}}, {{{name}_{m}_upper:{spec}}})" for m in _METHODS)
        return f"{{{name}:{spec}}}, " + ", ".join(both)

    return Explorer(
        draw,
        {
            "p": Slider("Fraction failed p", _FRACTIONS[0], _FRACTIONS[-1], 0.2, step=0.01),
            "t": LogSlider("Time t", start / 2, 2 * start, start),
            "family": Choice("Family", FAMILIES, first.family),
        },
        show=[
            "{p:.2f} quantile = " + intervals("quantile", "#.4g"),
            "R({t:.4g}) = " + intervals("survival", ".3f"),
            "◆ W = {W:.2f}, {place}",
        ],
        description=(
            "The fitted reliability curve with its likelihood and transformed bands, cut across at "
            "1 − p and down at t. Below, the profile of the quantile; to the right, the profile of "
            "R(t). Each crosses its 1.92 line where the cut leaves the likelihood band."
        ),
        height=4.5,
    )


def _cuts_across(fitted: Fit, p: Array) -> list[_Cut]:
    """The intervals and profiles of t_p, for all p in one batch."""
    estimate = fitted.quantile(p)
    ends, centre = _ends(estimate), np.log(estimate.value)
    width = estimate.se / estimate.value
    y = _around(centre, np.clip(np.log(ends), centre - 20 * width, centre + 20 * width))
    profile = estimate.profile(np.exp(y)) - fitted.loglik
    parts = estimate.value, ends, np.exp(y), profile, -(((y - centre) / width) ** 2) / 2
    return [_Cut(*(part[..., i] for part in parts)) for i in range(len(p))]


def _cut_down(estimate: Estimate, model: Distribution, t: float) -> _Cut:
    standard, centre, ends = model.family.standard, model.z(t), _ends(estimate)
    z = _around(centre, standard.upper_quantile(np.clip(ends, 1e-12, 1 - 1e-12)))
    grid, parabola = standard.survival(z), ((z - centre) * standard.pdf(centre) / estimate.se) ** 2
    profile = estimate.profile(grid) - estimate.max_loglik
    return _Cut(estimate.value, ends, grid, profile, -parabola / 2)


def _ends(estimate: Estimate) -> Array:
    return np.array([estimate.interval(method) for method in _METHODS])


def _around(centre: Numbers, ends: Array) -> Array:
    """A grid that goes through the estimate, and some way past the ends of both intervals."""
    ends = np.stack([ends.min(axis=(0, 1)), ends.max(axis=(0, 1))])
    left, right = (centre + np.multiply.outer(_OUTWARDS, end - centre) for end in ends)
    return np.concatenate([left[:0:-1], right])


def _time_range(cuts: list[_Cut]) -> tuple[float, float]:
    """Room for every interval, unless one is so long that it would squeeze all else."""
    first, last, ends = cuts[0].value, cuts[-1].value, np.array([cut.ends for cut in cuts])
    low, high = max(ends.min(), first * (first / last)), min(ends.max(), last * (last / first))
    return scales.padded(low, high, 0.03, log=True)


def _draw_band(scene: Scene, ax: Axes, fitted: Fit, low: float, high: float) -> None:
    times = np.geomspace(low, high, 60)
    reliability = fitted.survival(times)
    for method in _METHODS:
        look = replace(style.METHODS[method], width=1.6)
        lower, upper = reliability.interval(method)
        ax.plot(times, lower, **look.line, label=method.capitalize())
        ax.plot(times, upper, **look.line)
        if method == "likelihood":
            ax.fill_between(times, lower, upper, **look.fill)
    ax.plot(times, reliability.value, **style.FITTED.line, label="Fitted")
    if fitted.data.is_truncated:
        scene.say("The data are truncated, so no steps are drawn: this R(t) is for all units.")
    else:
        layers.draw_steps(ax, benchmark(fitted.data), limits=False, start=low)
    scales.number_axis(ax, low, high, log=True)


def _label(band: Axes, beside: Axes, below: Axes, corner: Axes, unit: str) -> None:
    scales.number_axis(below, *band.get_xlim(), log=True)
    band.set(ylim=(-0.02, 1.02), ylabel="R(t)")
    band.tick_params(labelbottom=False)
    marks = [-CUT, 0], ["−1.92", "0"]
    below.set(ylim=(-_DEPTH, 0.4), xlabel=style.time_label(unit), ylabel="Profile\nof $t_p$")
    below.set_yticks(*marks)
    below.axhline(-CUT, **style.GUIDE.line)
    beside.set(xlim=(-_DEPTH, 0.4), ylim=band.get_ylim())
    beside.set_xticks(*marks)
    beside.tick_params(labelleft=False)
    beside.axvline(-CUT, **style.GUIDE.line)
    style.title(beside, "Profile of R(t)")
    style.title(band, "Pointwise 95% bands")
    corner.set_axis_off()
    handles, labels = band.get_legend_handles_labels()
    key = style.legend(corner, handles=handles, labels=labels, loc="upper center", frameon=False)
    key.set_in_layout(False)


def _draw_cut(scene: Scene, band: Axes, ax: Axes, across: bool) -> Callable[..., None]:
    """A cut through the band and its profile in `ax`. The cut down is the cut across, turned."""
    looks = [style.METHODS[method] for method in _METHODS]
    thin = {"color": style.CURRENT.colour, "linewidth": 1}
    rule = scene.hline(band, **thin) if across else scene.vline(band, **thin)
    leaders = [scene.segments(panel, color=looks[0].colour, lw=1, ls=":") for panel in (band, ax)]
    span = scene.line(band, color=looks[0].colour, linewidth=5, solid_capstyle="butt")
    curves = [scene.line(ax, **look.line | {"linewidth": 2}) for look in looks]
    dot = scene.line(ax, **style.CURRENT.points)
    # The edges of the two panels that face each other.
    band_edge, edge = (band.get_ylim()[0], 0.4) if across else (band.get_xlim()[1], -_DEPTH)

    limits = np.multiply(band.get_xlim(), [0.5, 2]) if across else (0, 1)

    def turned(along: object, other: object) -> tuple:
        return (along, other) if across else (other, along)

    def move(at: float, cut: _Cut, held: float, height: float) -> None:
        ends = np.clip(cut.ends[0], *limits)
        rule.move(at)
        span.move(*turned(ends, at))
        leaders[0].move(*turned(ends, at), *turned(ends, band_edge))
        leaders[1].move(*turned(ends, edge), *turned(ends, -CUT))
        for curve, heights in zip(curves, (cut.profile, cut.parabola), strict=True):
            curve.move(*turned(cut.grid, np.maximum(heights, -3 * _DEPTH)))
        dot.move(*turned(held, max(height, -3 * _DEPTH)))

    return move

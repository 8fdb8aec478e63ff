"""The truncated and the naive exponential likelihood, as θ and the truncation limit change."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..data import Lifetimes, check_lifetimes
from ..errors import DataError, check_choice
from ..inference import fit
from ..models import Distribution, Likelihood
from ..plots import layers, scales, style
from ..simulation.schemes import simulate
from .engine import Choice, Explorer, LogSlider, NoAnswer, Readout, Scene, Slider, Update, shown
from .parts import ranges
from .parts.conventions import fit_or_reason

_SIDES = {"Left": "left", "Right": "right"}
_START_QUANTILES = {"left": 0.63, "right": 0.86}
_TRUE_THETA = 1000.0
_DEPTH = 8  # how far below its maximum ℓ is drawn


class _Curve(NamedTuple):
    likelihood: Likelihood
    heights: Array
    peak: float
    theta_hat: float


def truncation(data: Lifetimes | None = None, side: str = "left") -> Explorer:
    """Hide the units beyond a limit, and compare the truncated with the naive likelihood of θ.

    `data` is a `Lifetimes` of all the units, before this truncation. The default is 60 simulated
    exponential lifetimes with θ = 1000 hours. `side` is 'left' or 'right'.

    Returns an `Explorer`. Its controls are `theta`, the `limit` τ and the `side`.

    >>> explorer = truncation()
    >>> round(explorer.readout["naive_hat"] - explorer.readout["truncated_hat"])
    1000
    """
    simulated = data is None
    if data is None:
        data = simulate(Distribution("exponential", np.log(_TRUE_THETA)), 60, seed=15, unit="hours")
    data = check_lifetimes(data)
    check_choice("side", side, _SIDES.values())
    if not data.is_right_censored:
        raise DataError(
            "A limit could fall inside an interval, and then it is not known whether that unit "
            "would have been seen. Use exact and right-censored times."
        )
    centre = _TRUE_THETA if simulated else fit(data, "exponential").parameter("theta").value
    thetas = centre * np.geomspace(0.15, 12, 120)
    first_theta = ranges.round_between(0.67 * centre, 0.75 * centre)
    last = np.quantile(data.time, 0.9)
    step = ranges.round_between(last / 150, last / 80)

    def curve_of(seen: Lifetimes) -> _Curve:
        likelihood = Likelihood(seen, "exponential")
        heights = np.asarray(likelihood.loglik(np.log(thetas)))
        fitted = fit_or_reason(seen, "exponential")
        if isinstance(fitted, str):
            return _Curve(likelihood, heights, heights.max(), np.nan)
        return _Curve(likelihood, heights, fitted.loglik, np.exp(fitted.model.mu))

    def draw(scene: Scene, side: str) -> Update:
        if side == "right" and not data.failed.all():
            raise NoAnswer(
                "A censored unit may or may not fail before the limit, so right truncation can "
                "only be shown for data without censoring. Choose left truncation."
            )
        # The limit stays where it leaves a failure to be seen.
        failures = data.time[data.failed & (data.count > 0)]
        start = step * np.ceil(np.quantile(failures, _START_QUANTILES[side]) / step)
        low, high = step, max(last, start)
        if side == "left":
            low, high, start = 0, min(high, failures.max() - step / 1000), start - step
        if simulated:
            start = _TRUE_THETA * (1 if side == "left" else 2)
        scene.range("limit", low, high, start, keep=False)
        units, chance, both = scene.panels("AC;BC", height_ratios=[2.6, 1], width_ratios=[1, 1.1])
        move_units = _draw_units(scene, units, chance, data, side)

        scales.number_axis(both, thetas[0], thetas[-1], log=True)
        both.set(ylim=(-_DEPTH, 2.4), yticks=range(-_DEPTH, 1, 2), ylabel="ℓ(θ) − its maximum")
        both.set(xlabel=style.time_label(data.unit, "θ"), title="Two log-likelihoods")
        name = "True θ" if simulated else "All units"
        both.plot([centre] * 2, [-_DEPTH, 0.3], **style.TRUTH.line, label=name)
        looks = {"truncated": style.LIKELIHOOD, "naive": style.NAIVE}
        lines = {key: scene.line(both, **looks[key].line, label=key.title()) for key in looks}
        rule = scene.line(both, **style.POINTER.line)
        dots = scene.line(both, **style.CURRENT.points)
        style.legend(both, loc="upper center", ncols=2, borderaxespad=0.1)

        @lru_cache(maxsize=1)
        def at_limit(limit: float) -> tuple[Array, dict[str, _Curve]]:
            visible = data.time > limit if side == "left" else data.time <= limit
            if not data.count[visible & data.failed].any():
                raise NoAnswer("With this limit, no failure is seen. Move the limit back.")
            naive = data[visible]
            if side == "left":
                seen = naive.replace(truncated_below=np.maximum(naive.truncated_below, limit))
            else:
                seen = naive.replace(truncated_above=np.minimum(naive.truncated_above, limit))
            naive = naive.replace(truncated_below=None, truncated_above=None)
            return visible, {"truncated": curve_of(seen), "naive": curve_of(naive)}

        def maximum(limit: float) -> dict[str, float]:
            theta_hat = at_limit(limit)[1]["truncated"].theta_hat
            if not thetas[0] <= theta_hat <= thetas[-1]:
                raise NoAnswer("The truncated likelihood has no maximum within the slider's range.")
            return {"theta": theta_hat}

        scene.maximum = maximum

        def update(theta: float, limit: float) -> Readout:
            visible, curves = at_limit(limit)
            numbers = {"theta": theta, "limit": limit, "seen": int(data.count[visible].sum())}
            numbers |= {"units": data.units, "chance": move_units(theta, limit, visible)}
            for key, curve in curves.items():
                lines[key].move(thetas, np.maximum(curve.heights - curve.peak, -2 * _DEPTH))
                numbers[key] = curve.likelihood.loglik(np.log(theta))
                numbers[f"{key}_hat"] = curve.theta_hat
            rule.move(theta, [-_DEPTH, 0.3])
            dots.move(theta, [numbers[key] - curve.peak for key, curve in curves.items()])
            if np.isnan(numbers["truncated_hat"]):
                scene.say("The truncated likelihood keeps rising with θ, so it has no maximum.")
            return numbers

        return update

    return Explorer(
        draw,
        {
            "theta": LogSlider("θ", thetas[0], thetas[-1], first_theta),
            "limit": Slider("Limit τ", step=step),
            "side": Choice("Truncation", _SIDES, side),
        },
        show=[
            "{seen} of {units} units seen",
            "θ = {theta:.4g}",
            "truncated ℓ = {truncated:.2f}",
            "naive ℓ = {naive:.2f}",
            "truncated θ̂ = {truncated_hat:.4g}",
            "naive θ̂ = {naive_hat:.4g}",
        ],
        description=(
            "Left: the lifetime of each unit, with those that the truncation limit hides greyed "
            "out, above the exponential density with the chance of being seen shaded. Right: the "
            "log-likelihood of θ with and without the truncation term. Their maxima differ."
        ),
        height=4.5,
    )


def _draw_units(
    scene: Scene, ax: Axes, below: Axes, data: Lifetimes, side: str
) -> Callable[[float, float, Array], float]:
    """A line for each unit, above the density. The returned function gives P(seen)."""
    order = layers.thinned(np.argsort(data.time))
    times, failed, rows = data.time[order], data.failed[order], np.arange(len(order))
    end = 1.05 * times[-1]
    for panel in (ax, below):
        scales.number_axis(panel, 0, end)
        panel.set_yticks([])
    ax.set(ylim=(-1.5, len(rows) + 0.5), ylabel="Units")
    ax.tick_params(labelbottom=False)
    below.set(ylim=(0, 1.35), ylabel="f(t)", xlabel=style.time_label(data.unit))
    ax.hlines(rows, 0, times, color=style.UNSEEN.colour, linewidth=0.6)
    lines = scene.segments(ax, color=style.DATA.colour, linewidth=0.9)
    marks = [
        scene.line(ax, **look.points | {"markersize": 4, "markeredgewidth": 1}, label=label)
        for look, label in [(style.DATA, "Seen"), (style.CENSORED, None), (style.UNSEEN, "Unseen")]
    ]
    style.legend(ax, **style.ABOVE, markerscale=1.8)
    rules = [scene.vline(panel, **style.GUIDE.line | {"linewidth": 1.8}) for panel in (ax, below)]
    area = scene.area(below, **style.CURRENT.fill | {"alpha": 0.35})
    curve = scene.line(below, **style.CURRENT.line)
    backing = {"facecolor": style.BACKGROUND, "edgecolor": "none", "pad": 1}
    caption = scene.text(below, ha="right", va="top", transform=below.transAxes, bbox=backing)
    shares = np.linspace(0, 1, 40) ** 2

    def move(theta: float, limit: float, visible: Array) -> float:
        seen = visible[order]
        lines.move(0, rows[seen], times[seen], rows[seen])
        for mark, chosen in zip(marks, (seen & failed, seen & ~failed, ~seen), strict=True):
            mark.move(times[chosen], rows[chosen])
        for rule in rules:
            rule.move(limit)
        # The density is drawn as θ·f(t), which has the same height for every θ.
        curve.move(end * shares, np.exp(-end * shares / theta))
        window = limit + (end - limit) * shares if side == "left" else limit * shares
        area.move(window, 0, np.exp(-window / theta))
        chance = np.exp(-limit / theta) if side == "left" else -np.expm1(-limit / theta)
        caption.move(1, 1, f"P(seen) = {shown(chance, '.2f' if chance > 0.01 else '.2g')}")
        return chance

    return move

"""The correct likelihood of rounded times, which stays bounded as γ nears the first failure."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array, Numbers
from ..data import Lifetimes, check_lifetimes, datasets
from ..inference import threshold_profile
from ..models import Distribution
from ..plots import scales, style
from .engine import Explorer, LogSlider, NoAnswer, Scene, Slider, Steps, Update
from .parts.conventions import is_costly
from .parts.first_failure import best_at, draw_closing_in, first_and_spread, from_first_failure

_DECADES = 15
_TALLEST = 4  # the height of the right panel, in multiples of the density's mean over the interval


def rounding_width(data: Lifetimes | None = None) -> Explorer:
    """Round the failure times to a width Δ, and see the threshold Weibull's profile level off.

    The correct log-likelihood is shown minus r ln Δ, so that it can be compared with that of the
    density. `data` is a `Lifetimes` whose first failure time is exact. The default is Pike's rats.

    Returns an `Explorer`. Its controls are the `width` Δ, and the `closeness` k, which puts γ at
    10⁻ᵏ before the first failure.

    >>> explorer = rounding_width()
    >>> explorer.controls["closeness"].value = 12
    >>> round(explorer.readout["correct"], 2), round(explorer.readout["density"], 2)
    (-90.34, -86.22)
    """
    data = datasets.pike_rats() if data is None else check_lifetimes(data)
    shifted = from_first_failure(data)
    least = -round(np.log10(first_and_spread(data)[1]))
    scale = 10.0**-least
    exact_units = data.count[data.exact].sum()
    # Far beyond the narrowest Δ the correct profile is level, so a few points are enough there.
    grid = scale * 10.0 ** -np.r_[np.arange(0, 5.5, 0.2), 5.6, 6, 7, 9, _DECADES]

    def correct_profile(width: float, distances: Numbers) -> Array:
        table = threshold_profile(shifted.rounded(width), "weibull", -distances)
        return table["loglik"].to_numpy() - exact_units * np.log(width)

    @lru_cache(maxsize=1)
    def correct_curve(width: float) -> tuple[Array, Array]:
        # With α < 1 the profile has a corner at the interval's lower end: keep it sharp.
        distances = np.union1d(grid, width / 2)
        return distances, correct_profile(width, distances)

    def draw(scene: Scene) -> Update:
        left, right = scene.panels(1, 2, width_ratios=[1.3, 1])
        fine = scale * np.logspace(0, -_DECADES, 5 * _DECADES + 1)
        heights = threshold_profile(shifted, "weibull", -fine)["loglik"]
        if heights.isna().all():
            raise NoAnswer("The likelihood has no maximum in θ and α at any value of γ.")
        draw_closing_in(
            scene, left, heights, data.unit, **style.NAIVE.line, label="Density likelihood"
        )
        widest = correct_profile(scale / 10, grid[::3])
        low, high = scales.padded(min(heights.min(), *widest), max(heights.max(), *widest), 0.1)
        left.set_ylim(low, high + (high - low) / 5)  # with room for the legend
        curve = scene.line(left, **style.LIKELIHOOD.line, label="Correct likelihood")
        dots = scene.line(left, **style.CURRENT.points)
        style.legend(left, loc="upper left")
        move_close_up = _draw_close_up(scene, right)

        def update(width: float, closeness: float, moved: str | None) -> Steps:
            distance = 10.0**-closeness
            model, row = best_at(shifted, "weibull", -distance)
            both = {"correct": correct_profile(width, distance)[0], "density": row["loglik"]}
            dots.move(distance, list(both.values()))
            shown = {"width": width, "distance": scales.tick_text(float(f"{distance:.2g}")), **both}
            shown["ratio"] = move_close_up(model, width)
            if moved == "width" and is_costly(data):
                curve.move([], [])
                yield 0.5, shown
            curve.move(*correct_curve(width))
            yield 1.0, shown

        return update

    return Explorer(
        draw,
        {
            "width": LogSlider("Rounding width Δ", scale / 1e4, scale / 10, scale / 100, step=0.05),
            "closeness": Slider("Closeness k", least, least + _DECADES, least + 2, step=0.2),
        },
        show=[
            "Δ = {width:.3g}",
            "distance 10⁻ᵏ = {distance}",
            "density profile {density:.2f}",
            "correct profile {correct:.2f}",
            "f(t) Δ / probability = {ratio:.3g}",
        ],
        description=(
            "Left: two profiles against the distance from γ to the first failure. That of the "
            "density likelihood is unbounded, and that of the correct likelihood levels off. "
            "Right: the fitted density across the first failure's rounding interval, with the area "
            "under it and the rectangle that approximates that area."
        ),
    )


def _draw_close_up(scene: Scene, ax: Axes) -> Callable[[Distribution, float], float]:
    """The first failure's interval, in units of Δ. The returned function gives f(t)·Δ / area."""
    ax.set(xlim=(-1.8, 0.8), ylim=(0, _TALLEST), yticks=[], xlabel="Time from the first failure")
    ax.set_xticks([-0.5, 0, 0.5], ["−Δ/2", "0", "Δ/2"])
    ax.set_title("The first failure's factor")
    area = scene.area(ax, **style.LIKELIHOOD.fill | {"alpha": 0.3}, label="Probability")
    curve = scene.line(ax, **style.CURRENT.line)
    rectangle = scene.line(ax, **style.NAIVE.line, label="f(t) Δ")
    style.legend(ax, loc="upper left", handlelength=1.6, borderaxespad=0.2)
    ceiling = 2 * _TALLEST
    shares = np.r_[0, np.geomspace(1e-4, 0.05, 20), np.linspace(0.07, 1, 30)]

    def move(model: Distribution, width: float) -> float:
        mean = (model.cdf(width / 2) - model.cdf(-width / 2)) / width

        def outline(edge: float) -> tuple[Array, Array]:
            start = max(model.threshold / width, -edge)
            x = np.append(-edge, start + shares * (edge - start))
            return x, np.minimum(model.pdf(x * width) / mean, ceiling)

        x, y = outline(0.5)
        area.move(x, 0, y)
        curve.move(*outline(1.8))
        ratio = model.pdf(0) / mean
        rectangle.move([-0.5, -0.5, 0.5, 0.5], np.array([0, 1, 1, 0]) * min(ratio, ceiling))
        return ratio

    return move

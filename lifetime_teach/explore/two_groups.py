"""A hypothesised contrast of two groups over its profile, with the best lines that obey it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..data import datasets
from ..data.lifetimes import Lifetimes
from ..errors import check_choice
from ..inference.comparison import Comparison, compare
from ..inference.fitted import Fit
from ..inference.results import Test
from ..models.families import family_named
from ..nonparametric.positions import plotting_positions
from ..plots import layers, scales, style
from .engine import Choice, Explorer, NoAnswer, Readout, Scene, Slider, Update
from .parts.conventions import CUT, FAMILIES
from .parts.held_contrast import best_fits

# The text in the menu, and on the profile's axis.
_CONTRASTS = {
    "quantile_difference": ("Quantiles (case 5)", "$y_{1p} - y_{2p}$"),
    "location_difference": ("Locations (case 4)", "μ₁ − μ₂"),
    "scale_ratio": ("Scales (case 2)", "ln σ₁ − ln σ₂"),
}
_METHODS = ("likelihood", "transformed")
_STEPS = np.linspace(0.1, 0.9, 17)
_DEPTH = 5.0


def two_groups(
    groups: Mapping[str, Lifetimes] | None = None,
    family: str = "weibull",
    *,
    pair: Sequence[str] | None = None,
    contrast: str = "quantile_difference",
) -> Explorer:
    """Force a difference on two groups, and see what it costs in log-likelihood.

    Every difference is one of logarithms, so its exponential is a ratio. `pair` and `contrast`
    ('quantile_difference', 'location_difference' or 'scale_ratio') say where to start. Without
    `groups`, the insulating fluid.

    >>> shown = two_groups().readout
    >>> [round(shown[name], 3) for name in ("estimate", "transformed_lower", "transformed_upper")]
    [0.7, -1.971, 3.37]
    """
    check_choice("family", family_named(family).name, FAMILIES.values())
    check_choice("contrast", contrast, _CONTRASTS)
    comparison = compare(datasets.insulating_fluid() if groups is None else groups, family)
    names = list(comparison.fits)
    pair = names[:2] if pair is None else pair
    if isinstance(pair, str) or len(pair) != 2:
        raise ValueError(f"pair must name two groups, such as {tuple(names[:2])}, not {pair!r}.")
    pair = [check_choice("group", str(name), names) for name in pair]
    standard = family_named(family).standard

    def draw(scene: Scene, first: str, second: str, contrast: str) -> Update:
        if first == second:
            raise NoAnswer("Choose two different groups.")
        fits = [comparison.fits[first], comparison.fits[second]]
        uses_p = contrast == "quantile_difference"

        # One batched call covers the steps of p, so that its slider follows the hand too.
        top, centres, intervals = _measure(comparison, contrast, first, second, _STEPS)
        known = {round(p, 9): (centres[i], intervals[..., i]) for i, p in enumerate(_STEPS)}

        def measured(p: float) -> tuple[float, Array]:
            key = round(p, 9) if uses_p else 0.5
            if key not in known:
                _, centre, ends = _measure(comparison, contrast, first, second, np.array([p]))
                return centre[0], ends[..., 0]
            return known[key]

        low, high = _difference_range(intervals)
        grid = np.linspace(low, high, 81)
        scene.range("difference", low, high, 0.0, keep=False)
        scene.maximum = lambda p: {"difference": measured(p)[0]}

        @cache
        def profiled(w: float) -> tuple[Array, Array]:
            return best_fits(fits, contrast, w, grid)

        paper, ax = scene.panels(1, 2, width_ratios=[1.2, 1])
        move_lines = _draw_paper(scene, paper, fits, [first, second], comparison.groups.unit)
        move_profile = _draw_profile(scene, ax, grid, _CONTRASTS[contrast][1])

        def update(difference: float, p: float) -> Readout:
            centre, ends = measured(p)
            w = float(standard.quantile(p))
            heights, points = profiled(w * uses_p)
            neighbours = np.clip(np.searchsorted(grid, difference) - np.arange(2), 0, len(grid) - 1)
            (loglik,), (point,) = best_fits(
                fits, contrast, w * uses_p, np.array([difference]), points[neighbours, None]
            )
            sigma = np.exp(point[1::2])
            mu = point[::2] - w * uses_p * sigma
            test = Test.from_drop(top - loglik, df=1)
            move_lines(mu, sigma, np.nan if contrast == "scale_ratio" else w)
            move_profile(heights - top, centre, ends, difference, loglik - top)
            shown = {"difference": difference, "ratio": np.exp(difference), "estimate": centre}
            for method, (lower, upper) in zip(_METHODS, ends, strict=True):
                shown |= {f"{method}_lower": lower, f"{method}_upper": upper}
            shown |= {"sigma1": sigma[0], "sigma2": sigma[1]}
            return shown | {"W": test.statistic, "p_value": test.p_value}

        return update

    return Explorer(
        draw,
        {
            "difference": Slider("Hypothesis", -1, 1, 0),
            "p": Slider("Fraction failed p", 0.1, 0.9, 0.5, step=0.05),
            "first": Choice("Group 1", names, pair[0]),
            "second": Choice("Group 2", names, pair[1]),
            "contrast": Choice(
                "Compare", {text: name for name, (text, _) in _CONTRASTS.items()}, contrast
            ),
        },
        show=[
            "Difference {difference:.2f} (ratio {ratio:.3g}): W = {W:.2f}, p-value {p_value:.2g}",
            "with σ₁ = {sigma1:.3g}, σ₂ = {sigma2:.3g}",
            "estimate {estimate:.3f}",
            "likelihood ({likelihood_lower:.3f}, {likelihood_upper:.3f})",
            "Wald ({transformed_lower:.3f}, {transformed_upper:.3f})",
        ],
        description=(
            "Left: two groups on probability paper, with their own fits as thin lines and the best "
            "fits that obey the hypothesis as thick ones. Right: the profile log-likelihood of the "
            "difference and Wald's parabola, with the 1.92 line and the hypothesis marked."
        ),
        height=4.1,
    )


def _measure(
    comparison: Comparison, contrast: str, first: str, second: str, p: Array
) -> tuple[float, Array, Array]:
    """ℓ̂; and for each p, last, the contrast and its two intervals as differences of logarithms."""
    extra = [p] * (contrast == "quantile_difference")
    estimate = getattr(comparison, contrast)(first, second, *extra)
    scale = np.log if contrast == "scale_ratio" else np.positive
    ends = np.array([estimate.interval(method) for method in _METHODS])
    each = np.zeros(len(p))
    return estimate.max_loglik, scale(estimate.value) + each, scale(ends).reshape(2, 2, -1) + each


def _difference_range(ends: Array) -> tuple[float, float]:
    """Room for 0 and for every end that exists."""
    finite = np.append(ends[np.isfinite(ends)], 0)
    return scales.padded(finite.min(), finite.max(), 0.15)


def _draw_paper(
    scene: Scene, ax: Axes, fits: Sequence[Fit], names: Sequence[str], unit: str
) -> Callable[[Array, Array, float], None]:
    family = fits[0].model.family
    z = family.standard.quantile(np.array([0.02, 0.99]))
    times = [fitted.model.quantile([0.05, 0.97]) for fitted in fits]
    lines = []
    for index, (fitted, name) in enumerate(zip(fits, names, strict=True)):
        look, model = style.group(index), fitted.model
        label = f"{index + 1}: {style.plain_text(name)[:20]}"
        if fitted.data.is_truncated:
            scene.say("A truncated group has no points here: the lines are for all units.")
            ax.plot([], [], **look.line, label=label)
        else:
            points = plotting_positions(fitted.data)
            layers.draw_positions(ax, points["time"], points["probability"], family, look, label)
            times.append(points["time"][points["probability"].between(0.02, 0.99)])
        ax.plot(np.exp(model.mu + model.sigma * z), z, **replace(look, width=1).line)
        lines.append(scene.line(ax, **look.line | {"linewidth": 3}))
    seen = np.concatenate(times)
    scales.number_axis(ax, *scales.padded(seen.min(), seen.max(), 0.08, log=True), log=True)
    scales.percent_axis(ax, family, *z)
    ax.set_xlabel(style.time_label(unit))
    style.title(ax, "Best lines under the hypothesis (thick)")
    style.legend(ax, loc="upper left", handlelength=1.2)
    gap = scene.line(ax, **style.CURRENT.line | {"linewidth": 4, "marker": "|", "markersize": 13})

    def move(mu: Array, sigma: Array, w: float) -> None:
        for line, location, scale in zip(lines, mu, sigma, strict=True):
            line.move(np.exp(location + scale * z), z)
        gap.move(np.exp(mu + sigma * w), w)

    return move


def _draw_profile(scene: Scene, ax: Axes, grid: Array, label: str) -> Callable[..., None]:
    scales.number_axis(ax, grid[0], grid[-1])
    ax.set(ylim=(-_DEPTH, 1.1), xlabel=label)
    ax.set_yticks([-4, -CUT, 0], ["−4", "−1.92", "0"])
    ax.axhline(-CUT, **style.GUIDE.line)
    ax.axvline(0, color=style.GUIDE.colour, linewidth=1)
    style.title(ax, "Profile log-likelihood")
    looks = [style.METHODS[method] for method in _METHODS]
    curves = [
        scene.line(ax, **look.line, label=text)
        for look, text in zip(looks, ("Profile", "Wald"), strict=True)
    ]
    crossings = [scene.line(ax, **look.points) for look in looks]
    fall = scene.line(ax, **style.CURRENT.points | {"linestyle": "-", "lw": 3, "markevery": [1]})
    style.legend(ax, loc="upper center", ncols=2, borderaxespad=0.1)

    def move(heights: Array, centre: float, ends: Array, held: float, height: float) -> None:
        # Wald's parabola falls to the cut at the ends of Wald's interval.
        parabola = -CUT * ((grid - centre) / (ends[1, 1] - centre)) ** 2
        for curve, crossing, drawn, pair in zip(
            curves, crossings, (heights, parabola), ends, strict=True
        ):
            curve.move(grid, np.where(drawn > -20 * _DEPTH, drawn, np.nan))
            crossing.move(pair[np.isfinite(pair)], -CUT)
        fall.move(held, [0, max(height, -2 * _DEPTH)])

    return move

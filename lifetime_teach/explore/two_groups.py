"""The profile of a difference between two groups, with the lines fitted under each hypothesis."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from scipy.interpolate import PchipInterpolator

from ..arrays import Array, Numbers
from ..data import Lifetimes, datasets
from ..errors import NoMaximumError, check_choice
from ..inference import Estimate, Fit, Test, compare
from ..models import family_named
from ..nonparametric.positions import plotting_positions
from ..plots import layers, scales, style
from .engine import Choice, Explorer, NoAnswer, Scene, Slider, Steps, Update
from .parts.conventions import CUT, FAMILIES, METHODS, is_costly
from .parts.profiles import draw_cut, draw_pointer

# The text in the menu, and on the profile's axis.
_CONTRASTS = {
    "quantile_difference": ("Quantiles (case 5)", "$y_{1p} - y_{2p}$"),
    "location_difference": ("Locations (case 4)", "μ₁ − μ₂"),
    "scale_ratio": ("Scales (case 2)", "ln σ₁ − ln σ₂"),
}
_FRACTIONS = np.linspace(0.1, 0.9, 17).round(12)  # the stops of the slider for p
_FARTHEST = 12  # standard errors: the slider does not follow an interval beyond this
# Where a profile is worked out, in multiples of the way from the estimate to its interval's end.
# Under truncation a profile can have shoulders, which a few points would miss.
_FEW_KNOTS = np.array([0.5, 1.5, 3])
_MANY_KNOTS = np.array([0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.25, 1.5, 2, 3, 5, 8])


def two_groups(
    groups: Mapping[str, Lifetimes] | None = None,
    family: str = "weibull",
    *,
    pair: Sequence[str] | None = None,
    contrast: str = "quantile_difference",
) -> Explorer:
    """Fix a difference between two groups, and see how far the log-likelihood drops.

    `groups` maps each group's name to its `Lifetimes`. The default is the insulating fluid.
    `family` is fitted to every group. `pair` names the first two groups to show. `contrast` is
    'quantile_difference', 'location_difference' or 'scale_ratio'. Each is a difference of
    logarithms, so its exponential is a ratio.

    Returns an `Explorer`. Its controls are the hypothesised `difference`, the fraction `p`, the
    `first` and `second` group, and the `contrast`.

    >>> shown = two_groups().readout
    >>> [round(shown[name], 3) for name in ("estimate", "transformed_lower", "transformed_upper")]
    [0.7, -1.971, 3.37]
    """
    check_choice("family", family_named(family).name, FAMILIES.values())
    check_choice("contrast", contrast, _CONTRASTS)
    comparison = compare(datasets.insulating_fluid() if groups is None else groups, family)
    names = list(comparison.fits)
    if len(names) < 2:
        name, reason = next(iter(comparison.refused.items()))
        raise NoMaximumError(f"Fewer than two groups can be fitted. Group {name!r}: {reason}")
    pair = names[:2] if pair is None else pair
    if isinstance(pair, str) or len(pair) != 2:
        raise ValueError(f"pair must name two groups, such as {tuple(names[:2])}, not {pair!r}.")
    pair = [check_choice("group", str(name), names) for name in pair]
    standard = family_named(family).standard

    def draw(scene: Scene, first: str, second: str, contrast: str) -> Update:
        if first == second:
            raise NoAnswer("Choose two different groups.")
        fits = [comparison.fits[first], comparison.fits[second]]
        # A ratio of scales is shown as a difference of logarithms, like the others.
        to, back = (np.log, np.exp) if contrast == "scale_ratio" else (np.positive, np.positive)

        by_p = contrast == "quantile_difference"
        costly = any(is_costly(f.data) for f in fits)
        knots = _MANY_KNOTS if any(f.data.is_truncated for f in fits) else _FEW_KNOTS
        curves: dict[float, tuple[Array, ...]] = {}

        def estimate_at(p: Numbers) -> Estimate:
            return getattr(comparison, contrast)(first, second, *([p] if by_p else []))

        @cache
        def with_wald(p: float) -> tuple[Estimate, Array]:
            estimate = estimate_at(p)
            return estimate, to(estimate.interval("transformed"))

        def work_out(ps: Array) -> None:
            profiles = _profiles(estimate_at(ps), knots, to, back)
            curves.update(zip(ps.tolist(), profiles, strict=True))

        # One batch is far quicker than a profile at each step. Costly ones follow the slider.
        fractions = _FRACTIONS[[0, -1]] if costly else _FRACTIONS
        work_out(fractions if by_p else np.array([0.5]))
        wald = to(np.reshape(estimate_at(_FRACTIONS[[0, -1]]).interval("transformed"), (2, -1)))
        limits = scales.padded(wald.min(), wald.max(), _FARTHEST / 4)
        ends = np.nan_to_num([curve[0] for curve in curves.values()]).clip(*limits)
        reached = [0, *wald.flat, *ends.flat]
        low, high = scales.padded(min(reached), max(reached), 0.15)
        scene.range("difference", low, high, 0.0, keep=False)
        scene.maximum = lambda p: {"difference": to(estimate_at(p).value)}

        paper, ax = scene.panels(1, 2)
        move_lines = _draw_paper(scene, paper, fits, [first, second], comparison.groups.unit)
        move_cut, move_point = draw_cut(scene, ax, low, high), draw_pointer(scene, ax)
        ax.set_xlabel(_CONTRASTS[contrast][1])
        style.legend(ax, **style.ABOVE)

        def update(difference: float, p: float) -> Steps:
            key = round(p, 12) if by_p else 0.5
            estimate, wald = with_wald(key)
            best = estimate.profile_table([back(difference)]).to_dict("records")[0]
            test = Test.from_drop(estimate.max_loglik - best["loglik"], df=1)
            mu, sigma = np.array([[best["mu1"], best["mu2"]], [best["sigma1"], best["sigma2"]]])
            move_lines(mu, sigma, np.nan if contrast == "scale_ratio" else standard.quantile(p))
            move_point(difference, -test.statistic / 2)
            shown = {"difference": difference, "ratio": np.exp(difference)}
            shown |= {"estimate": to(estimate.value), "W": test.statistic, "p_value": test.p_value}
            shown |= {"sigma1": sigma[0], "sigma2": sigma[1]}
            shown |= {"transformed_lower": wald[0], "transformed_upper": wald[1]}
            if key not in curves:
                unknown = np.full(2, np.nan)
                move_cut([], [], np.array([unknown, wald]), unknown)
                yield 0.5, shown
                work_out(np.array([key]))
            ends, grid, heights = curves[key]
            move_cut(grid, heights, np.array([ends, wald]), ends)
            yield 1.0, shown | {"likelihood_lower": ends[0], "likelihood_upper": ends[1]}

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
            "σ₁ = {sigma1:.3g}, σ₂ = {sigma2:.3g}",
            "estimate {estimate:.3f}",
            "Wald ({transformed_lower:.3f}, {transformed_upper:.3f})",
        ],
        description=(
            "Left: two groups on probability paper, with the lines fitted under the hypothesis. "
            "Right: the profile log-likelihood of the difference and Wald's parabola, with the "
            "1.92 line, the ends of the likelihood interval, and the hypothesis marked."
        ),
        height=4.1,
    )


def _profiles(estimate: Estimate, shares: Array, to: Callable, back: Callable) -> Iterator[tuple]:
    """For each p of the estimate: the likelihood interval, and the profile over a grid."""
    centre = to(np.atleast_1d(estimate.value))
    ends, wald = (to(np.reshape(estimate.interval(method), (2, -1))) for method in METHODS[:2])
    farthest = _FARTHEST / 2 * abs(wald - centre)
    ways = np.fmin(abs(ends - centre), farthest) * [[-1], [1]]
    knots = centre + np.concatenate([np.outer(shares, way) for way in ways])
    drops = estimate.max_loglik - estimate.profile(back(knots))
    for i, middle in enumerate(centre):
        x = np.r_[knots[:, i], middle, ends[:, i]]
        drop = np.r_[drops[:, i], 0, CUT, CUT]
        known = np.isfinite(x + drop)
        x, order = np.unique(x[known], return_index=True)
        # The signed root of the drop is nearly straight, so these points determine the curve.
        root = PchipInterpolator(x, np.sign(x - middle) * np.sqrt(abs(drop[known][order])))
        grid = np.interp(np.arange(0, len(x) - 0.95, 0.1), range(len(x)), x)
        yield ends[:, i], grid, -(root(grid) ** 2)


def _draw_paper(
    scene: Scene, ax: Axes, fits: Sequence[Fit], names: Sequence[str], unit: str
) -> Callable[[Array, Array, float], None]:
    family = fits[0].model.family
    z = family.standard.quantile(np.array([0.02, 0.99]))
    times = [fitted.model.quantile([0.05, 0.97]) for fitted in fits]
    lines = []
    for index, (fitted, name) in enumerate(zip(fits, names, strict=True)):
        look, label = style.group(index), f"{index + 1}: {style.plain_text(name)[:20]}"
        if fitted.data.is_truncated:
            scene.say("The points of a truncated group are not drawn. The lines are for all units.")
            ax.plot([], [], **look.line, label=label)
        else:
            points = plotting_positions(fitted.data)
            layers.draw_positions(ax, points["time"], points["probability"], family, look, label)
            times.append(points["time"][points["probability"].between(0.02, 0.99)])
        lines.append(scene.line(ax, **look.line | {"linewidth": 3.6}))
    seen = np.concatenate(times)
    scales.number_axis(ax, *scales.padded(seen.min(), seen.max(), 0.08, log=True), log=True)
    scales.percent_axis(ax, family, *z, room=8)
    ax.set(xlabel=style.time_label(unit), title="The fit under the hypothesis")
    style.legend(ax, loc="upper left", handlelength=1.2)
    gap = scene.line(ax, **style.CURRENT.line | {"linewidth": 4, "marker": "|", "markersize": 13})

    def move(mu: Array, sigma: Array, w: float) -> None:
        for line, location, scale in zip(lines, mu, sigma, strict=True):
            line.move(np.exp(location + scale * z), z)
        gap.move(np.exp(mu + sigma * w), w)

    return move

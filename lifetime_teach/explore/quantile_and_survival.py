"""Two bands for R(t), beside the profiles of the quantile t_p and of R(t)."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import check_choice
from ..inference import Estimate, Fit, fit
from ..models import family_named
from ..nonparametric.positions import benchmark
from ..plots import layers, scales, style
from .engine import Choice, Explorer, LogSlider, Readout, Scene, Slider, Update
from .parts import ranges
from .parts.conventions import CUT, FAMILIES, METHODS
from .parts.profiles import draw_cut, draw_pointer

_FRACTIONS = (0.01, 0.95)
# A profile is drawn against standard errors from the estimate, so that it always fills its panel.
_STANDARD_ERRORS = np.sinh(np.linspace(-2.3, 2.3, 23))


def quantile_and_survival(data: Lifetimes | None = None, family: str = "lognormal") -> Explorer:
    """Read the interval for a quantile t_p, and the interval for R(t), from one band.

    "t_p = t" and "R(t) = 1 − p" are the same hypothesis, and have the same W. `data` is a
    `Lifetimes`. The default is the locomotive controls. `family` is 'weibull', 'lognormal' or
    'loglogistic', and sets where the menu starts.

    Returns an `Explorer`. Its controls are `p`, `t` and `family`.

    >>> shown = quantile_and_survival().readout
    >>> shown["t"], round(shown["survival"], 3), round(shown["survival_transformed_lower"], 3)
    (80.0, 0.851, 0.785)
    """
    data = datasets.locomotive_controls() if data is None else check_lifetimes(data)
    first = fit(data, check_choice("family", family_named(family).name, FAMILIES.values()))
    start = ranges.round_between(*first.model.quantile([0.12, 0.18]))

    def draw(scene: Scene, family: str) -> Update:
        fitted = fit(data, family)
        standard = fitted.model.family.standard
        low, high = _time_range(fitted.quantile(_FRACTIONS))
        scene.range("t", low, high, start)
        scene.maximum = lambda p: {"t": fitted.model.quantile(p)}

        band, upper, lower = scene.panels("AB;AC", width_ratios=[1.3, 1])
        _draw_band(scene, band, fitted, low, high)
        upper.set_title("Horizontal cut: profile of $t_p$")
        upper.tick_params(labelbottom=False)
        lower.set(title="Vertical cut: profile of R(t)", xlabel="Standard errors from the estimate")
        move_across = _draw_profile(scene, upper, fitted.quantile, np.log, np.exp)
        move_down = _draw_profile(
            scene, lower, fitted.survival, standard.upper_quantile, standard.survival
        )
        level = scene.hline(band, **style.POINTER.line)
        spans = scene.segments(band, **style.METHODS["likelihood"].line | {"linewidth": 6})
        move_point = draw_pointer(scene, band)

        def update(p: float, t: float) -> Readout:
            statistic = fitted.quantile(p).test(t).statistic
            across = move_across(p, t, statistic)
            down = move_down(t, 1 - p, statistic)
            times = np.clip(across[1:3], low / 2, 2 * high)
            chances = down[1:3]
            spans.move([times[0], t], [1 - p, chances[0]], [times[1], t], [1 - p, chances[1]])
            level.move(1 - p)
            move_point(t, 1 - p)
            shown = {"p": p, "t": t, **_named("quantile", across), **_named("survival", down)}
            return shown | {"W": statistic, "place": "outside" if statistic > 2 * CUT else "inside"}

        return update

    def intervals(name: str, spec: str) -> str:
        both = (
            f"{m} ({{{name}_{m}_lower:{spec}}}, {{{name}_{m}_upper:{spec}}})" for m in METHODS[:2]
        )
        return f"{{{name}:{spec}}}, " + ", ".join(both)

    return Explorer(
        draw,
        {
            "p": Slider("Fraction failed p", *_FRACTIONS, 0.2, step=0.01),
            "t": LogSlider("Time t", start / 2, 2 * start, start),
            "family": Choice("Family", FAMILIES, first.family),
        },
        show=[
            "{p:.2f} quantile = " + intervals("quantile", "#.4g"),
            "R({t:.4g}) = " + intervals("survival", ".3f"),
            "W = {W:.2f}, so ◆ is {place} the likelihood band",
        ],
        description=(
            "Left: the fitted reliability curve with its likelihood and transformed bands, cut "
            "horizontally at 1 − p and vertically at t. Right: the profiles of the quantile and of "
            "R(t). Each crosses its 1.92 line where the cut leaves the likelihood band."
        ),
        height=4.5,
    )


def _named(name: str, numbers: Array) -> dict[str, float]:
    ends = [f"{name}_{method}_{side}" for method in METHODS[:2] for side in ("lower", "upper")]
    return dict(zip([name, *ends], numbers, strict=True))


def _time_range(quantiles: Estimate) -> tuple[float, float]:
    """Room for every interval, unless one is so long that it would squeeze all else."""
    first, last = quantiles.value
    ends = np.array([quantiles.interval(method) for method in METHODS[:2]])
    low = max(ends.min(), first * (first / last))
    high = min(ends.max(), last * (last / first))
    return scales.padded(low, high, 0.03, log=True)


def _draw_band(scene: Scene, ax: Axes, fitted: Fit, low: float, high: float) -> None:
    times = np.geomspace(low, high, 40)
    reliability = fitted.survival(times)
    pale = style.METHODS["likelihood"].fill
    pale["alpha"] = 0.25
    ax.fill_between(times, *reliability.interval("likelihood"), **pale, label="Likelihood")
    edges = np.transpose(reliability.interval("transformed"))
    ax.plot(times, edges, **style.METHODS["transformed"].line, label=["Transformed", "_upper"])
    ax.plot(times, reliability.value, **style.FITTED.line)
    if fitted.data.is_truncated:
        scene.say("The data are truncated, so they are not drawn. This R(t) is for all units.")
    else:
        layers.draw_steps(ax, benchmark(fitted.data), limits=False, start=low, label="Data")
    scales.number_axis(ax, low, high, log=True)
    ax.set(ylim=(-0.02, 1.02), xlabel=style.time_label(fitted.data.unit), ylabel="R(t)")
    ax.set_title("Pointwise 95% bands")
    style.legend(ax, loc="lower left", **style.BARE)


def _draw_profile(
    scene: Scene, ax: Axes, quantity: Callable[[float], Estimate], to: Callable, back: Callable
) -> Callable[[float, float, float], Array]:
    """The profile of a quantity, on the scale `to` on which Wald's interval is symmetric.

    Returns a function that takes the quantity's argument, the hypothesis and its W. That function
    moves the panel, and returns the estimate and the ends of its two intervals.
    """
    move_cut, move_point = draw_cut(scene, ax, *_STANDARD_ERRORS[[0, -1]]), draw_pointer(scene, ax)

    @lru_cache(maxsize=256)
    def measure(argument: float) -> tuple[Array, float, float, Array]:
        estimate = quantity(argument)
        numbers = np.append(estimate.value, [*map(estimate.interval, METHODS[:2])])
        centre = to(estimate.value)
        # From whichever end of Wald's interval has not been rounded to 0 or 1.
        se = min(centre - to(numbers[3]), to(numbers[4]) - centre, key=abs) / np.sqrt(2 * CUT)
        values = back(centre + se * _STANDARD_ERRORS)
        profile = np.full_like(_STANDARD_ERRORS, np.nan)
        drawn = np.isfinite(to(values))  # an R(t) that rounds to 0 or 1 has no place on this scale
        if drawn.any():
            profile[drawn] = estimate.profile(values[drawn]) - estimate.max_loglik
        return numbers, centre, se, profile

    def move(argument: float, hypothesis: float, statistic: float) -> Array:
        numbers, centre, se, profile = measure(argument)
        places = (to(numbers[1:]).reshape(2, 2) - centre) / se
        move_cut(_STANDARD_ERRORS, profile, places, numbers[1:3])
        move_point((to(hypothesis) - centre) / se, -statistic / 2)
        return numbers

    return move

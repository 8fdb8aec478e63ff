"""Pictures of a likelihood: the profile of one quantity, and joint regions for μ and σ."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from scipy.special import chdtr, chdtri

from ..errors import check_probability
from ..inference import Estimate, Fit
from ..inference.region import outline
from . import canvas, scales, style, subjects

# A level must stay below 1 after rounding.
_HIGHEST_LEVEL = 1 - 1e-12
# An interval may end on the bound of its range, where there is no profile to draw.
_JUST_INSIDE = 1 - 1e-6


def profile(
    estimate: Estimate,
    *,
    level: float = 0.95,
    compare: str | Sequence[str] = (),
    between: tuple[float, float] | None = None,
    unit: str = "",
    ax: Axes | None = None,
) -> Axes:
    """The profile log-likelihood of one quantity, with its cutoff and likelihood interval.

    `compare` names other interval methods to draw beneath; `between` sets the range of values,
    and `unit` goes in their axis label.

    It takes an `Estimate`. It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> ax = lt.plots.profile(fit.quantile(0.1), compare=["standard"], unit="km")
    """
    if not isinstance(estimate, Estimate) or np.ndim(estimate.value):
        raise TypeError(
            "A profile is of one quantity, such as fit.parameter('sigma') or fit.quantile(0.5)."
        )
    if not estimate.exists or estimate.se == 0:
        raise ValueError(f"{estimate.name} is infinite or fixed in this fit: it has no profile.")
    drop = float(chdtri(1, 1 - check_probability("level", level))) / 2
    methods = dict.fromkeys(["likelihood", *([compare] if isinstance(compare, str) else compare)])
    intervals = {method: estimate.interval(method, level) for method in methods}
    low, high = _profile_range(estimate, drop) if between is None else _checked(between)
    lower, upper = np.clip(intervals["likelihood"], low, high)
    log = bool(low > 0 and upper > 30 * lower and min(intervals.values()).lower > 0)
    # Enough digits to tell the ends of a narrow interval apart.
    digits = int(np.clip(3 + np.log10(max(-low, high) / (high - low)), 5, 12))
    space = np.geomspace if log else np.linspace
    middle = float(np.clip(estimate.value, low, high))
    values = np.union1d(space(low, middle, 60), space(middle, high, 60))
    # At an interval's end the profile may fall very steeply, between two of these values.
    for end in (lower, upper):
        before, after = values.take(np.searchsorted(values, end) + np.array([-1, 1]), mode="clip")
        values = np.union1d(values, np.append(np.linspace(before, after, 24), end))
    curve, maximum = estimate.profile(values), estimate.max_loglik

    ax = canvas.axes(ax)
    ax.plot(values, np.where(np.isfinite(curve), curve, np.nan), **style.LIKELIHOOD.line)
    ax.plot(
        estimate.value,
        maximum,
        **style.FITTED.points,
        label=f"Estimate {_span_text([estimate.value], digits)}",
    )
    ax.axhline(maximum - drop, **style.GUIDE.line, label=f"Maximum − {drop:.2f}")
    if between is None:
        ends = np.ravel(list(intervals.values()))
        low, high = min(low, *ends[np.isfinite(ends)]), max(high, *ends[np.isfinite(ends)])
        low, high = scales.padded(low, high, 0.03, log)
    for row, (method, interval) in enumerate(intervals.items()):
        height = maximum - drop * (1 + 0.2 * row)
        look = style.METHODS[method]
        label = f"{100 * level:g}% {method}: {_span_text(interval, digits)}"
        reached = [
            i for i, exists in enumerate((interval.lower_exists, interval.upper_exists)) if exists
        ]
        ends = np.clip(interval, low - (high - low) * (not log), 2 * high - low)
        ax.plot(ends, [height] * 2, **look.points | look.line, markevery=reached, label=label)
    scales.number_axis(ax, low, high, log=log)
    name = style.plain_text(estimate.name)
    ax.set_xlabel(style.time_label(unit, name))
    ax.set(ylabel="Profile log-likelihood", ylim=(maximum - 2.4 * drop, maximum + 0.3 * drop))
    ax.yaxis.set_major_formatter(scales.tick_text)
    style.legend(ax, loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2, frameon=False)
    return canvas.finish(
        ax,
        f"Profile of {name}",
        f"The profile of {name} has its maximum at {estimate.value:.{digits}g}. It is within "
        f"{drop:.2f} of its maximum from {_span_text(intervals['likelihood'], digits)}.",
    )


def _span_text(interval: Sequence[float], digits: int) -> str:
    text = " to ".join(f"{end:.{digits}g}" for end in interval)
    return text.replace("inf", "∞").replace("-", "−")


def _checked(between: tuple[float, float]) -> tuple[float, float]:
    if np.shape(between) != (2,) or not -np.inf < between[0] < between[1] < np.inf:
        raise ValueError(f"between must be two finite values, the lower first, not {between!r}.")
    return between


def _profile_range(estimate: Estimate, drop: float) -> tuple[float, float]:
    """Out to twice the drop, but not so far along a flat side that the maximum is hard to see."""
    value = estimate.value
    inner = np.array(estimate.interval("likelihood", chdtr(1, 2 * drop))) - value
    outer_level = min(chdtr(1, 4.4 * drop), _HIGHEST_LEVEL)
    outer = np.array(estimate.interval("likelihood", outer_level)) - value
    widths = np.abs([*inner, 2 * estimate.se])
    widths = widths[np.isfinite(widths)]
    reach = np.where(np.isfinite(inner), 2.2 * np.abs(inner), 5 * widths.max(initial=0) or 1)
    low, high = value + np.sign(outer) * np.minimum(np.abs(outer) * _JUST_INSIDE, reach)
    return float(low), float(high)


def contour(
    fit: Fit, *, levels: Sequence[float] = (0.5, 0.9, 0.95, 0.99), ax: Axes | None = None
) -> Axes:
    """Joint likelihood regions for μ and σ: where ℓ is within χ²₂/2 of its maximum.

    It takes a `Fit`. It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> ax = lt.plots.contour(fit)
    """
    if not isinstance(fit, Fit):
        raise TypeError(f"A contour plot needs the result of lt.fit, not a {type(fit).__name__}.")
    shares = np.unique(check_probability("levels", levels))
    fit._check_two_parameters()
    regions = [outline(fit.parameter("sigma"), chdtri(2, 1 - level) / 2) for level in shares]

    ax = canvas.axes(ax, (8, 5))
    for index, (level, region) in enumerate(zip(shares, regions, strict=True)):
        dashes = (":", "-.", "-", "--")[index % 4] if len(shares) > 1 else "-"
        look = replace(style.LIKELIHOOD, dashes=dashes, width=1.8)
        ax.plot(
            np.where(region.cut, np.nan, region.mu),
            region.sigma,
            **look.line,
            label=f"{100 * level:g}%",
        )
        ax.fill(region.mu, region.sigma, color=look.colour, alpha=0.06, linewidth=0)
    ax.plot(fit.model.mu, fit.model.sigma, **style.FITTED.points, label="Maximum")
    # An open or very long region is cut off, so that the neighbourhood of the maximum shows.
    for name, axis in (("mu", "x"), ("sigma", "y")):
        estimate = fit.parameter(name)
        reach = 6 * np.sqrt(chdtri(2, 1 - shares[-1])) * estimate.se
        drawn = np.concatenate([[estimate.value], *(getattr(region, name) for region in regions)])
        drawn = drawn.clip(estimate.value - reach, estimate.value + reach)
        ax.set(**{f"{axis}lim": scales.padded(drawn.min(), drawn.max())})
    scales.number_axis(ax, *ax.get_xlim())
    ax.yaxis.set_major_formatter(scales.tick_text)
    ax.set(xlabel="μ", ylabel="σ")
    style.legend(ax, **style.BESIDE)
    return canvas.finish(
        ax,
        subjects.heading(subjects.series_of(fit), f"{fit.title} likelihood regions"),
        f"Nested joint likelihood regions for μ and σ of the {fit.title} fit, around the maximum "
        f"at μ = {fit.model.mu:.5g}, σ = {fit.model.sigma:.4g}.",
    )

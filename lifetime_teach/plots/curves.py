"""R(t), f(t) and the hazard against time."""

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..data import Lifetimes
from ..errors import check_probability
from ..inference import Comparison
from ..inference.bands import band_within
from ..inference.conditional import WHOLE, failed_within
from ..nonparametric.positions import benchmark, failures_used
from ..nonparametric.steps import StepEstimate, reliability_symbol
from . import canvas, layers, scales, style, subjects
from .subjects import Series, Subject


def survival(
    subject: Subject,
    *,
    band: str | None = None,
    level: float = 0.95,
    limits: bool | None = None,
    until: float | None = None,
    log: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Fitted R(t) beside the nonparametric estimate that suits the data.

    `subject` is a fit, data, a distribution, a nonparametric estimate, a list or dict of these, or
    a comparison. `band` is an interval method, such as 'transformed' or 'likelihood', for a
    pointwise band around each fit. `limits` shows Greenwood's limits; by default they are shown
    for one data set without a band. `until` ends the time axis, and `log` makes it logarithmic.
    With truncated data, both curves are conditional on the estimate's window.

    It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> ax = lt.plots.survival(fit, band="likelihood")
    """
    check_probability("level", level)
    series = subjects.series_of(subject)
    data = subjects.samples(series)
    given = sum(one.estimate is not None for one in series)
    shared = len(data) == 1 and given <= 1
    limits = shared and band is None if limits is None else limits
    estimates = _estimates(series, shared, level)
    seen = {estimate.window for estimate in estimates if estimate}
    used = [estimate.data for estimate in estimates if estimate]
    low, high = scales.recorded_range(used) if used else subjects.model_range(series, 0.02)
    entry = min((window[0] for window in seen), default=-np.inf)
    exits = [window[1] for window in seen if high < window[1] < 2 * high]
    high = max([high, *exits])
    low, high, log = _time_axis(entry if entry > -np.inf else low, high, until, log, len(data) > 1)

    ax = canvas.axes(ax)
    for index, (one, estimate) in enumerate(zip(series, estimates, strict=True)):
        window = estimate.window if estimate else WHOLE
        label = f"{one.label}: {reliability_symbol(window)}" if len(seen) > 1 else one.label
        left_out = _left_out(estimate, one.data or data[0]) if estimate else ""
        if not shared:
            label += left_out
        if estimate and shared and index == 0:
            name = estimate.method
            if limits and name != "Turnbull":
                name += ", with limits" if given else f", {100 * level:g}% limits"
            layers.draw_steps(ax, estimate, limits=limits, label=name + left_out, start=low)
        elif estimate and not shared:
            name = "_steps" if one.model else label
            line = layers.draw_steps(ax, estimate, one.look, limits=limits, label=name, start=low)
            line.set(**{"linewidth": 1.1} if one.model else one.look.line)
        if one.model:
            times = _grid(one, max(low, window[0]), min(high, window[1]), log)
            ax.plot(
                times, 1 - failed_within(one.model, times, window), **one.look.line, label=label
            )
        if one.fit and band:
            times = layers.thinned(times)
            name = f"{100 * level:g}% {band} band" if index == len(series) - 1 else "_band"
            ends = band_within(one.fit, times, window, band, level)
            ax.fill_between(times, *ends, **one.look.fill, label=name)

    symbol = reliability_symbol(seen.pop()) if len(seen) == 1 else "R(t)"
    scales.number_axis(ax, low, high, log=log)
    ax.set(xlabel=style.time_label(subjects.unit_of(series)), ylabel=f"Reliability {symbol}")
    floor = min(np.nanmin(line.get_ydata()) for line in ax.lines)
    # With few failures, an axis down to 0 would flatten everything against its top.
    floor = 1 - 1.6 * (1 - floor) if 0.7 < floor < 1 else 0
    ax.set_ylim(scales.padded(floor, 1, 0.03))
    ax.yaxis.set_major_formatter(scales.tick_text)
    subjects.place_legend(ax)
    steps = " and ".join(sorted({estimate.method for estimate in estimates if estimate}))
    description = f"{symbol} against time for {subjects.names(series)}"
    description += f", with the steps of the {steps} estimate" if steps else ""
    description += f" and a {100 * level:g}% {band} band." if band else "."
    return canvas.finish(ax, subjects.heading(series, "reliability"), description)


def density(
    subject: Subject, *, until: float | None = None, log: bool | None = None, ax: Axes | None = None
) -> Axes:
    """The density f(t) of a fit or a distribution, of several, or of the groups of a comparison.

    It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> ax = lt.plots.density(fit)
    """
    return _model_curves(subject, "density", until, log, ax)


def hazard(
    subject: Subject, *, until: float | None = None, log: bool | None = None, ax: Axes | None = None
) -> Axes:
    """The hazard f(t)/R(t) of a fit or a distribution, of several, or of a comparison's groups.

    It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> ax = lt.plots.hazard(fit)
    """
    return _model_curves(subject, "hazard", until, log, ax)


def _model_curves(
    subject: Subject, name: str, until: float | None, log: bool | None, ax: Axes | None
) -> Axes:
    function, symbol = {"density": ("pdf", "f(t)"), "hazard": ("hazard", "f(t)/R(t)")}[name]
    series = subjects.series_of(subject)
    if isinstance(subject, Comparison):
        series = [one for one in series if one.model]  # a group without a fit has no such curve
    if not series or not all(one.model for one in series):
        raise TypeError(f"A {name} needs a model. Fit one first: lt.fit(data, 'weibull').")
    low, high = subjects.model_range(series, 0.002)
    # A long tail would squeeze the body of the distribution against the axis.
    body = subjects.model_range(series, 0.25)
    high = min(high, body[1] + 3 * (body[1] - body[0]))
    groups = len(subjects.samples(series)) > 1
    if function == "hazard" and not groups:
        # Far beyond its last failures, one rising hazard would flatten all the others.
        high = min(high, max(body[1], min(subjects.model_range([one], 0.002)[1] for one in series)))
    low, high, log = _time_axis(low, high, until, log, groups and body[1] > 100 * body[0])

    # Groups that lie decades apart in time are decades apart in height too.
    spread_out = log and groups
    if spread_out and until is None:
        first, last = subjects.model_range(series, 0.01)
        low, high = scales.padded(max(first, low), last, log=True)

    ax = canvas.axes(ax)
    tops = []
    for one in series:
        first, last = subjects.model_range([one], 0.01) if spread_out else (low, high)
        times = _grid(one, max(first, low), last, log)
        times = times[times != 0]  # where a density may jump from 0 to ∞
        values = getattr(one.model, function)(times)
        values = np.where(np.isfinite(values), values, np.nan)
        ax.plot(times, values, **one.look.line, label=one.label)
        tops.append(_top(times, values, log))
    scales.number_axis(ax, low, high, log=log)
    unit = subjects.unit_of(series)
    ax.set(xlabel=style.time_label(unit), ylabel=f"{name.capitalize()} {symbol}")
    top = 1.1 * max(tops) or 1
    ax.set(**{"yscale": "log"} if spread_out else {"ylim": (-0.02 * top, top)})
    ax.yaxis.set_major_formatter(scales.tick_text)
    subjects.place_legend(ax)
    description = f"The {name} against time for {subjects.names(series)}."
    return canvas.finish(ax, subjects.heading(series, name), description)


def _top(times: Array, values: Array, log: bool) -> float:
    """The curve's height, not counting a spike where it runs to ∞ at the end of its range."""
    inside = np.flatnonzero(values > 0)
    if not len(inside):
        return 0.0
    peak = inside[values[inside].argmax()]
    if log or inside[0] < peak < inside[-1]:
        return float(values[peak])
    away = inside[np.abs(times[inside] - times[peak]) > 0.02 * (times[-1] - times[0])]
    return float(min(values[peak], 1.3 * values[away].max(initial=0)) or values[peak])


def _left_out(estimate: StepEstimate, data: Lifetimes) -> str:
    return subjects.left_out(failures_used(estimate), data)


def _estimates(series: list[Series], shared: bool, level: float) -> list[StepEstimate | None]:
    if shared:
        given = [one.estimate for one in series if one.estimate]
        return [given[0] if given else benchmark(subjects.samples(series)[0], level)] * len(series)
    return [one.estimate or (benchmark(one.data, level) if one.data else None) for one in series]


def _time_axis(
    low: float, high: float, until: float | None, log: bool | None, groups: bool = False
) -> tuple[float, float, bool]:
    if log is None:
        log = bool(groups and 0 < 500 * low < high)
    if log:
        if high <= 0:
            raise ValueError("A logarithmic axis needs positive times. Use log=False.")
        low = low if low > 0 else high / 1000
        low, high = scales.padded(low, high, log=True)
    else:
        low, high = scales.time_range(low, high)
    return low, high if until is None else scales.check_until(until, low), log


def _grid(one: Series, low: float, high: float, log: bool) -> Array:
    """Even steps, and more where the model has its probability, so that a narrow peak is smooth."""
    assert one.model is not None
    even = np.geomspace(low, high, 250) if log else np.linspace(low, high, 250)
    quantiles = one.model.quantile(np.linspace(0.002, 0.998, 150))
    return np.union1d(even, quantiles[(quantiles > low) & (quantiles < high)])

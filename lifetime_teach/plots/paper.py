"""The probability plot: data and models on axes where a family's F is a straight line."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..errors import DataError, check_probability
from ..inference import Comparison, Fit
from ..inference.bands import band_within
from ..inference.conditional import WHOLE, Window, failed_within
from ..models import Family, family_named
from ..nonparametric.positions import plotting_positions
from ..nonparametric.steps import condition
from . import canvas, layers, scales, style, subjects
from .subjects import Series, Subject

# The probabilities to which a fitted line may stretch the paper.
_PAPER_RANGE = np.array([1e-4, 0.999])
# The probabilities nearest to 0 and 1 that have a finite height.
_FINITE_RANGE = (1e-300, 1 - 1e-16)
# A truncation window with less probability than this is not adjusted for.
_SMALLEST_WINDOW = 1e-3
_POSITION_NAMES = {
    "median-rank": "Median ranks",
    "kaplan-meier": "Kaplan–Meier",
    "modified-kaplan-meier": "Modified Kaplan–Meier",
    "turnbull": "Turnbull",
}


class _Points(NamedTuple):
    """Plotting positions, and the window on which the model must be conditioned to match them."""

    times: Array
    probability: Array
    window: Window
    name: str
    left_out: str


def probability(
    subject: Subject,
    family: str | None = None,
    *,
    positions: str | None = None,
    band: str | None = "auto",
    level: float = 0.95,
    until: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plotting positions and fitted lines on the probability paper of `family`.

    `subject` is as for `survival`. `family` defaults to that of the first fit. `positions` is a
    method of `lt.plotting_positions`. `band` is an interval method or None; by default a single
    fit gets the 'transformed' band. `until` extends the time axis. A threshold is subtracted from
    the times; a GETS fit is a curve over linear time. In the Axes, y is Ψ⁻¹(F).

    It draws in the Axes `ax`, or in a new figure, and returns the Axes.

    >>> import lifetime_teach as lt
    >>> fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    >>> ax = lt.plots.probability(fit, until=40_000)
    """
    check_probability("level", level)
    series = subjects.series_of(subject)
    models = [one.model for one in series if one.model]
    if isinstance(subject, Comparison):
        family = family or subject.family
    if family is None and not models:
        raise ValueError("Name the paper to draw on, as in lt.plots.probability(data, 'weibull').")
    if not models and not any(data.failures for data in subjects.samples(series)):
        raise DataError("No unit failed, so there are no points to plot. Try lt.plots.events.")
    paper = models[0].family if family is None else family_named(family)
    log = paper.logged
    if band == "auto":
        band = "transformed" if len(series) == 1 else None
    shared = len(subjects.samples(series)) == 1
    # One data set has one set of points, so its models must share a threshold.
    thresholds = [_threshold(one) if log else 0.0 for one in series]
    shifts = [min(thresholds)] * len(series) if shared else thresholds
    points = _all_points(series, shared, positions)
    low, high = _x_range(series, points, shifts, log, until)

    ax = canvas.axes(ax, (8, 5))
    heights: list[float] = []
    for index, (one, shift, its) in enumerate(zip(series, shifts, points, strict=True)):
        label = one.label + its.left_out if its and not shared else one.label
        if its and (index == 0 or not shared):
            shown = its.times > shift if log else np.isfinite(its.times)
            line = layers.draw_positions(
                ax,
                its.times[shown] - shift,
                its.probability[shown],
                paper,
                style.DATA if shared else one.look,
                its.name + its.left_out if shared else "_points" if one.model else label,
            )
            heights += np.asarray(line.get_ydata()).tolist()
        if one.model:
            window = its.window if its else WHOLE
            x = np.geomspace(low, high, 300) if log else np.linspace(low, high, 300)
            x = x[(x + shift > window[0]) & (x + shift < window[1])]
            z = _height(paper, failed_within(one.model, x + shift, window))
            ax.plot(x, z, **one.look.line, label=one.label if shared or not its else "_line")
            if its and not shared:
                ax.plot([], [], **one.look.points | one.look.line, label=label)
            elif until is not None or not its:
                heights += list(z[np.isfinite(z)].clip(*_height(paper, _PAPER_RANGE)))
        if one.fit and band:
            x = layers.thinned(x)
            z = _band_heights(one.fit, paper, x + shift, window, band, level)
            name = f"{100 * level:g}% {band} band" if index == len(series) - 1 else "_band"
            ax.fill_between(x, *z, **one.look.fill, label=name)

    scales.number_axis(ax, low, high, log=log)
    bottom, top = (min(heights), max(heights)) if heights else (-3.0, 1.0)
    margin = 0.3 + 0.08 * (top - bottom)
    room = int(np.clip(ax.bbox.height / ax.figure.dpi * 3.6, 5, 16))
    scales.percent_axis(ax, paper, bottom - margin, top + margin, room=room)
    given = {condition(its.window) for its in points if its}
    if given - {""}:
        ax.set_ylabel(f"Percent failed, given {given.pop() if len(given) == 1 else 'the window'}")
    ax.set_xlabel(style.time_label(subjects.unit_of(series), _time_name(shifts)))
    subjects.place_legend(ax, "upper left" if shared else "best")
    name = paper.standard.name.capitalize() if paper.kind == "gets" else paper.title
    return canvas.finish(
        ax,
        subjects.heading(series, f"{name} probability plot"),
        f"{name} probability plot of {subjects.names(series)}: percent failed against time, "
        "on axes where that family is a straight line.",
    )


def _band_heights(
    fit: Fit, paper: Family, times: Array, window: Window, method: str, level: float
) -> Array:
    upper, lower = 1 - band_within(fit, times, window, method, level)
    z = _height(paper, np.clip([lower, upper], *_FINITE_RANGE))
    if method == "transformed" and {"gamma", "a"} & set(fit.parameters):
        # Near an estimated bound this band bends back on itself, and means nothing.
        z[:, : np.where(upper > 0, upper, 1).argmin()] = np.nan
        z[:, np.where(lower < 1, lower, 0).argmax() + 1 :] = np.nan
    return z


def _threshold(one: Series) -> float:
    return one.model.threshold if one.model and one.model.family.logged else 0.0


def _all_points(series: list[Series], shared: bool, method: str | None) -> list[_Points | None]:
    if shared and len(series) > 1:
        data_alone = Series("", style.DATA, subjects.samples(series)[0])
        return [_points(data_alone, method)] * len(series)
    return [_points(one, method) for one in series]


def _points(one: Series, method: str | None) -> _Points | None:
    if one.data is None:
        return None
    table = plotting_positions(one.data, method)
    times, positions = table.to_numpy().T
    window, name = table.attrs["window"], _POSITION_NAMES[table.attrs["method"]]
    left_out = subjects.left_out(table.attrs["failures"], one.data)
    if one.model and window != WHOLE:
        before, by_end = one.model.cdf(window)
        inside = by_end - before
        # The fit supplies the share that truncation hid, so that its line stays straight
        # (Meeker and Escobar 1998, section 11.6). Far out in a tail, no paper has room for that.
        if inside > _SMALLEST_WINDOW:
            name += ", adjusted\nfor truncation by the fit" if inside < 1 else ""
            return _Points(times, before + inside * positions, WHOLE, name, left_out)
    return _Points(times, positions, window, name, left_out)


def _x_range(
    series: list[Series],
    points: list[_Points | None],
    shifts: list[float],
    log: bool,
    until: float | None,
) -> tuple[float, float]:
    spans = []
    for one, its, shift in zip(series, points, shifts, strict=True):
        if its is None or one.data is None:
            spans.append(np.subtract(subjects.model_range([one], 0.02), shift))
        elif its.window == WHOLE or not len(its.times):
            spans.append(np.append(its.times, scales.recorded_range([one.data])[1]) - shift)
        else:
            spans.append(np.append(its.times, its.window[0]) - shift)
    x = np.concatenate(spans)
    x = x[np.isfinite(x)]
    failures = np.concatenate([[1], *(its.times for its in points if its)])
    if log and (not (x > 0).any() or (failures.min() <= 0 and not any(shifts))):
        raise DataError("This paper needs positive times. Use 'normal', 'logistic' or 'sev'.")
    x = x[x > 0] if log else x
    low, high = scales.padded(x.min(), x.max(), 0.1, log)
    return low, high if until is None else scales.check_until(until, low + shifts[0]) - shifts[0]


def _height(paper: Family, probability: Array) -> Array:
    on_paper = (probability > 0) & (probability < 1)
    return np.where(on_paper, paper.standard.quantile(np.where(on_paper, probability, 0.5)), np.nan)


def _time_name(shifts: list[float]) -> str:
    if len(set(shifts)) > 1:
        return "Time − threshold"
    return f"Time {'−' if shifts[0] > 0 else '+'} {abs(shifts[0]):.6g}" if shifts[0] else "Time"

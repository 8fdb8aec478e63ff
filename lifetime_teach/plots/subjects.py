"""Whatever a plot is given (data, fits, distributions, groups) as one list of series."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend

from ..data import Lifetimes
from ..inference import Comparison, Fit
from ..models import Distribution
from ..nonparametric.steps import StepEstimate
from . import style

One: TypeAlias = Fit | Lifetimes | Distribution | StepEstimate
Subject: TypeAlias = One | Comparison | Sequence[One] | Mapping[str, One]


@dataclass(frozen=True)
class Series:
    """One legend entry: data, a model, or a fit with both."""

    label: str
    look: style.Look
    data: Lifetimes | None = None
    model: Distribution | None = None
    fit: Fit | None = None
    estimate: StepEstimate | None = None


def series_of(subject: Subject) -> list[Series]:
    if isinstance(subject, Comparison):
        subject = dict(_group(name, subject) for name in subject.groups)
    if isinstance(subject, Mapping):
        series = [replace(_one(v), label=style.plain_text(k)) for k, v in subject.items()]
    else:
        series = list(map(_one, subject if isinstance(subject, list | tuple) else [subject]))
    if not series:
        raise ValueError("There is nothing to plot. Give at least one fit.")
    families = [one.model.family.name for one in series if one.model]
    if len(samples(series)) <= 1 and sum(one.estimate is not None for one in series) <= 1:
        if len(families) <= 1:
            return series
        if len({style.FAMILIES[name] for name in families}) == len(families):
            return [
                replace(one, look=style.FAMILIES[one.model.family.name]) if one.model else one
                for one in series
            ]
    return [
        replace(one, label=label, look=style.group(index))
        for index, (one, label) in enumerate(zip(series, _distinct_labels(series), strict=True))
    ]


def _group(name: str, comparison: Comparison) -> tuple[str, One]:
    """A group's fit; or, if it has no maximum of its own, its data under a label that says so."""
    if name in comparison.fits:
        return name, comparison.fits[name]
    data = comparison.groups[name]
    return f"{name} ({'no fit' if data.failures else 'no failures'})", data


def _distinct_labels(series: list[Series]) -> list[str]:
    choices = (
        [one.label for one in series],
        [style.plain_text(one.data.name) if one.data else "" for one in series],
        [
            f"μ = {one.model.mu:.4g}, σ = {one.model.sigma:.4g}" if one.model else ""
            for one in series
        ],
        [f"{number}: {one.label}" for number, one in enumerate(series, start=1)],
    )
    return next(labels for labels in choices if len(set(labels) - {""}) == len(series))


def _one(subject: object) -> Series:
    if isinstance(subject, Fit):
        return Series(subject.title, style.FITTED, subject.data, subject.model, subject)
    if isinstance(subject, Distribution):
        if np.ndim(subject.quantile(0.5)):
            raise ValueError(
                "This Distribution has arrays as parameters. Give a list of single ones."
            )
        return Series(subject.family.title, style.FITTED, model=subject)
    if isinstance(subject, Lifetimes):
        return Series("Data", style.DATA, subject)
    if isinstance(subject, StepEstimate):
        return Series(subject.method, style.DATA, subject.data, estimate=subject)
    raise TypeError(
        f"Cannot plot a {type(subject).__name__}. Give the result of lt.fit or lt.compare, a "
        "Lifetimes, a Distribution, or a list or dict of them."
    )


def samples(series: Sequence[Series]) -> list[Lifetimes]:
    """The different data sets among the series."""
    found: list[Lifetimes] = []
    for one in series:
        if one.data is not None and not any(_same(one.data, data) for data in found):
            found.append(one.data)
    return found


def _same(a: Lifetimes, b: Lifetimes) -> bool:
    columns = ("start", "end", "count", "truncated_below", "truncated_above")
    return a is b or all(np.array_equal(getattr(a, name), getattr(b, name)) for name in columns)


def unit_of(series: Sequence[Series]) -> str:
    units = sorted({data.unit for data in samples(series)} - {""})
    if len(units) > 1:
        raise ValueError(f"The data are in {' and '.join(units)}. Plot them separately.")
    return "".join(units)


def heading(series: Sequence[Series], what: str) -> str:
    """A title: what is shown, after the data's name if there is just one."""
    data = samples(series)
    name = style.plain_text(data[0].name) if len(data) == 1 else ""
    return f"{name}: {what}" if 0 < len(name) <= 36 else what[0].upper() + what[1:]


def names(series: Sequence[Series]) -> str:
    return ", ".join(one.label.strip() for one in series)


def left_out(used: int, data: Lifetimes) -> str:
    """A line for the legend, if an estimate rests on only some of the failures."""
    return f"\n({used:,} of {data.failures:,} failures)" if used < data.failures else ""


def keep_only_left_out(ax: Axes) -> None:
    """Cut a legend down to what `left_out` wrote, which the reader must not lose."""
    cast(Legend, ax.get_legend()).remove()
    for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
        if remark := re.search(r"\n\((.* failures)\)$", label):
            style.legend(ax, handles=[handle], labels=[remark[1]], loc="best", handlelength=1.2)


def model_range(series: Sequence[Series], tail: float) -> tuple[float, float]:
    """The times between the `tail` quantiles of every model."""
    ends = np.array([one.model.quantile([tail, 1 - tail]) for one in series if one.model])
    return float(ends.min()), float(ends.max())


def place_legend(ax: Axes, loc: str = "best") -> None:
    """Inside the axes if it is short, otherwise beside them."""
    entries = len(ax.get_legend_handles_labels()[1])
    if entries > 5:
        columns = 1 + (entries - 1) // 14
        style.legend(ax, **style.BESIDE, ncols=columns)
    elif entries:
        style.legend(ax, loc=loc)

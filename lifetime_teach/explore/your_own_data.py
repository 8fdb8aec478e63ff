"""A student's own table, from the upload to a probability plot and a percentile."""

import os
from contextlib import suppress
from typing import Any

import ipywidgets
import numpy as np
from matplotlib.axes import Axes

from ..data import datasets
from ..data.groups import Groups
from ..data.lifetimes import Lifetimes
from ..errors import DataError, NoMaximumError
from ..inference.fitting import fit
from ..inference.one_sample import Fit
from ..models.families import FAMILIES, family_named
from ..plots import style
from ..plots.paper import probability
from ..reading.source import load
from .engine import Choice, Explorer, NoAnswer, Readout, Scene, Slider, Update
from .parts.own_form import Form
from .parts.own_table import OwnTable, split_advice

_FAMILIES = [name for name, family in FAMILIES.items() if family.kind != "gets"]
# The bars show differences in AIC between these limits, so that even the best family has one.
_SHORTEST_BAR, _LONGEST_BAR = 0.15, 20.0
_SYMBOLS = {"theta": "θ̂", "alpha": "α̂", "mu": "μ̂", "sigma": "σ̂"}
# With more rows, a likelihood interval would lag behind the slider.
_MOST_ROWS_FOR_LIKELIHOOD = 2000


def your_own_data(data: Any = None, **arguments: Any) -> "OwnData":
    """Upload or paste a table, see how it was read, and fit a family to it.

    It starts from Pike's rats, or from `data`. That is a `Lifetimes`, or anything that `lt.read`
    takes, together with its `arguments`. Returns an explorer, whose attribute `data` holds the
    lifetimes that were read last.

    >>> explorer = your_own_data()
    >>> explorer.data.units, explorer.data.failures
    (19, 17)
    """
    if isinstance(data, Lifetimes | Groups):
        return OwnData(OwnTable(data, getattr(data, "name", ""), {}))
    content, name = (_example(), "") if data is None else load(data)
    path = os.fsdecode(data) if isinstance(data, str | os.PathLike) else name
    return OwnData(OwnTable(content, path, arguments))


def _example() -> str:
    rats = datasets.pike_rats()
    rows = [f"{t:g}, {int(failed)}" for t, failed in zip(rats.time, rats.failed, strict=True)]
    return "\n".join(["time (days), failed", *rows])


class OwnData(Explorer):
    """An explorer whose data can be replaced through a form above it."""

    def __init__(self, table: OwnTable) -> None:
        self._table = table
        self._form: Form | None = None
        self._group: str | None = None
        self._fits: dict[str, Fit] = {}
        titles = {_short_title(name): name for name in _FAMILIES}
        super().__init__(
            self._draw,
            {
                "p": Slider("Fraction failed, p", 0.01, 0.9, 0.5, step=0.01),
                "family": Choice("Family", titles, "weibull"),
            },
            show=[
                "{sample}",
                "{estimates}",
                "{p:.0%} have failed by {quantile:.5g} {unit}",
                "95% {method} interval ({lower:.5g}, {upper:.5g})",
                "AIC = {aic:.1f}",
            ],
            description=(
                "Left: a probability plot of the data with the fitted line, and the interval for "
                "the time by which a fraction p have failed. Right: how far each family's AIC is "
                "above the best."
            ),
            height=3.8,
        )

    @property
    def data(self) -> Lifetimes | Groups:
        """What was last read."""
        if self._table.data is None:
            raise DataError(f"The table has not been read. {self._table.problem}")
        return self._table.data

    @property
    def widget(self) -> ipywidgets.Widget:
        root = super().widget
        if self._form is None:
            self._form = Form(self._table, self._replace)
            root.children = (self._form.root, *root.children)
        return root

    def close(self) -> None:
        super().close()
        self._table, self._form, self._fits = OwnTable("", "", {}), None, {}

    def _replace(self, table: OwnTable, group: str | None) -> None:
        with self.changing_data():
            self._table, self._group, self._fits = table, group, {}

    def _draw(self, scene: Scene, family: str) -> Update:
        sample = self._table.sample(self._group)
        if sample is None:
            raise NoAnswer("There is nothing to draw yet. See the message above.")
        if not self._fits:
            for name in _FAMILIES:
                with suppress(DataError, NoMaximumError):
                    self._fits[name] = fit(sample, name)
        try:
            # A family that was refused is tried again, to get the reason.
            fitted = self._fits.get(family) or fit(sample, family)
        except NoMaximumError as error:
            raise NoAnswer(split_advice(str(error))[0]) from None
        except DataError:  # the only data that a family refuses
            raise NoAnswer(
                f"The {family_named(family).title} family needs times above 0, and the table has "
                "one that is not. Correct it, or choose the SEV, normal or logistic family."
            ) from None
        left, right = scene.panels(1, 2, width_ratios=[2.6, 1])
        _draw_aic(right, self._fits, family)
        return _draw_fit(scene, left, fitted, self._table.describe(self._group))


def _summary(fitted: Fit, source: str) -> dict[str, Any]:
    """The part of the readout that p does not change. It is also the saved figure's caption."""
    data = fitted.data
    counts = f"{data.units:,} units, {data.failures:,} failed"
    estimates = [
        f"{_SYMBOLS[str(name)]} = {row['estimate']:.5g} (SE {row['se']:.5g})"
        for name, row in fitted.estimates().iterrows()
    ]
    return {
        "sample": f"{source}: {counts}" if source else counts,
        "estimates": ", ".join(estimates),
        "units": data.units,
        "failures": data.failures,
        "unit": data.unit,
        "aic": fitted.aic,
    }


def _draw_fit(scene: Scene, ax: Axes, fitted: Fit, source: str) -> Update:
    standard, data = fitted.model.family.standard, fitted.data
    times = np.concatenate([data.start, data.end, fitted.model.quantile([0.95])])
    times = times[np.isfinite(times)]
    probability(fitted, band=None, until=times.max() + 0.1 * np.ptp(times), ax=ax)
    style.title(ax, f"{_short_title(fitted.family)} probability plot")
    # The slider starts at the first whole percent whose quantile is inside the picture.
    lowest = max(fitted.model.cdf(ax.get_xlim()[0]), standard.cdf(ax.get_ylim()[0]))
    scene.range("p", float(np.clip(np.ceil(100 * lowest + 0.2) / 100, 0.01, 0.5)), 0.9, 0.5)
    method = "likelihood" if len(data) <= _MOST_ROWS_FOR_LIKELIHOOD else "transformed"
    bar = scene.segments(ax, **style.CURRENT.line)
    dot = scene.line(ax, **style.CURRENT.points, label="Fraction p, with interval")
    handles, labels = ax.get_legend_handles_labels()
    # Under truncation the points' entry is long, and a full legend would hide some of them.
    entries = slice(1 if data.is_truncated else None)
    style.legend(
        ax, handles=handles[entries], labels=labels[entries], loc="upper left", handlelength=1.4
    )

    summary = _summary(fitted, source)

    def update(p: float) -> Readout:
        quantile = fitted.quantile(p)
        height = standard.quantile(p)
        lower, upper = quantile.interval(method)
        dot.move(quantile.value, height)
        ends = np.clip([lower, upper], *ax.get_xlim())
        bar.move(ends[0], height, ends[1], height)
        estimate = {"p": p, "quantile": quantile.value, "lower": lower, "upper": upper}
        return estimate | summary | {"method": method}

    return update


def _draw_aic(ax: Axes, fits: dict[str, Fit], chosen: str) -> None:
    excess = np.array([fitted.aic for fitted in fits.values()])
    excess -= excess.min()
    colours = [(style.FITTED if name == chosen else style.GUIDE).colour for name in fits]
    bars = ax.barh(range(len(fits)), excess.clip(_SHORTEST_BAR, _LONGEST_BAR), color=colours)
    ax.set_yticks(range(len(fits)), [*map(_short_title, fits)])
    labels = [f"{value:.1f}" if value < 100 else f"{value:.0f}" for value in excess]
    ax.bar_label(bars, labels, padding=3, fontsize=style.TICK_SIZE, color=style.INK)
    ax.get_yticklabels()[list(fits).index(chosen)].set_fontweight("bold")
    ax.set(xlim=(0, 1.7 * _LONGEST_BAR), ylim=(len(fits) - 0.4, -0.6), xticks=[])
    ax.set_xlabel("Smaller is better")
    ax.grid(False)
    style.title(ax, "AIC − best")


def _short_title(family: str) -> str:
    return "SEV" if family == "sev" else family_named(family).title

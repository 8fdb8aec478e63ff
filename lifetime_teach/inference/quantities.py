"""What can be estimated. Each quantity can be read off a model, and can be imposed on one.

Reading it gives the estimate and its standard error. Imposing it gives the profile: with the
quantity held at w, one parameter follows from the others, and those are fitted again.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Numbers
from ..models.axes import BentAxis
from ..models.distribution import Model
from ..models.standard import SEV
from . import links
from .links import Link
from .search import increasing_root

Solver = Callable[[Array, Model], Numbers]

# With an unknown threshold, R(t) can be exactly 0 or 1. This close is taken to be there.
_CERTAIN = 1e-10
# A moment this many times the bulk of the distribution needs a σ where it all but stops existing.
_ALL_BUT_INFINITE = 1e6


@dataclass(frozen=True)
class Quantity:
    name: str
    link: Link
    measure: Callable[[Model], Numbers]
    # The location, or the scale, that gives a model the measure w.
    location_for: Solver | None = None
    scale_for: Solver | None = None
    # Roughly the bend that w needs, if it leaves the bend so little room that a grid could miss it.
    bend_near: Solver | None = None
    # A large change in w, and how many of them may be needed to reach the profile's limit.
    unit: Numbers = 1.0
    span: float = 1e7
    # Where w stops, if that does not depend on the estimate.
    limits: tuple[Numbers, Numbers] = (-np.inf, np.inf)
    transform: Link | None = None
    # The |σ| from which a heavy tail makes this moment infinite.
    pole: float = np.inf

    @property
    def is_spread(self) -> bool:
        return self.location_for is not None and self.scale_for is not None


def parameters(fitted: Model) -> dict[str, Callable[[], Quantity]]:
    """The family's parameters by name, apart from γ."""
    family = fitted.family
    if family.kind == "gets":
        return {
            "a": lambda: replace(_time("a", fitted, lambda m: m.location), transform=None),
            "s": lambda: _spread("s", Model.log_time_scale),
            "sigma": lambda: _gets_sigma(fitted),
        }
    named = {"mu": lambda: _mu(fitted), "sigma": lambda: _sigma(fitted)}
    if family.logged and family.standard is SEV:
        named["theta"] = lambda: replace(_mu(fitted), name="θ", link=links.LOG)
        named["alpha"] = lambda: replace(_sigma(fitted), name="α", link=links.INVERSE_LOG)
    return named


def quantile(fitted: Model, p: Array) -> Quantity:
    w_p = fitted.family.standard.quantile(p)
    name = "quantiles" if p.ndim else "median" if p == 0.5 else f"{float(p):g} quantile"
    return _time(name, fitted, lambda m: m.location + m.scale * w_p)


def survival(fitted: Model, t: Array) -> Quantity:
    standard, link = fitted.family.standard, links.survival(fitted.family.standard)
    quantity = Quantity(
        "R(t)" if t.ndim else f"R({float(t):g})",
        link,
        measure=lambda m: m.z(t),
        location_for=lambda psi, m: m.axis.y(t) - m.scale * psi,
    )
    if not isinstance(fitted.axis, BentAxis):
        return quantity
    lowest = standard.quantile(_CERTAIN)
    highest = np.inf if fitted.family.logged else standard.upper_quantile(_CERTAIN)
    just_inside = link._replace(
        forward=lambda r: np.nan_to_num(link.forward(r), nan=np.nan, neginf=lowest, posinf=highest)
    )
    return replace(quantity, link=just_inside, limits=(lowest, highest))


def mean(fitted: Model) -> Quantity:
    quantity = _time("mean", fitted, Model.y_of_mean)
    if isinstance(fitted.axis, BentAxis):
        far = fitted.axis.t(fitted.location) + np.array([-1, 1]) * _ALL_BUT_INFINITE * quantity.unit
        return _moment(quantity, 1, fitted, *far)
    return _moment(quantity, 1, fitted, -np.inf, fitted.location + np.log(_ALL_BUT_INFINITE))


def sd(fitted: Model) -> Quantity:
    far = fitted.log_time_scale() + np.log(_ALL_BUT_INFINITE)
    return _moment(_spread("SD", Model.log_sd), 2, fitted, -np.inf, far)


def iqr(fitted: Model) -> Quantity:
    return _spread("IQR", Model.log_iqr)


def _moment(moment: Quantity, order: int, fitted: Model, low: Numbers, high: Numbers) -> Quantity:
    """If a heavy tail can make the moment infinite, say where, and where its profile stops."""
    shapes = {"log": [1.0], "plain": [], "gets": [-1.0, 1.0]}[fitted.family.kind]
    if np.isinf(fitted.family.standard.log_moment(np.array(shapes))).any():
        return replace(moment, limits=(low, high), pole=1 / order)
    return moment


def _time(name: str, fitted: Model, place: Callable[[Model], Numbers]) -> Quantity:
    """A time whose `place` on the axis is the location plus something that the scale decides."""

    def location_for(y: Array, model: Model) -> Numbers:
        return y - place(replace(model, location=0.0))

    if not isinstance(fitted.axis, BentAxis):
        return Quantity(name, links.along(fitted.axis), place, location_for, unit=fitted.scale)
    # The axis itself is estimated, so the time is the only scale that stays put.
    value = fitted.axis.t(place(fitted))
    return Quantity(
        name,
        links.IDENTITY,
        measure=lambda m: m.axis.t(place(m)),
        location_for=lambda t, m: location_for(m.axis.y(t), m),
        unit=np.exp(fitted.log_time_scale()),
        transform=links.log_where_positive(value * (fitted.axis.origin > 0)),
    )


def _spread(name: str, log_spread: Callable[[Model], Numbers]) -> Quantity:
    """A width, which rises with the scale."""

    def scale_for(w: Array, model: Model) -> Numbers:
        def surplus(log_scale: Array) -> Array:
            return log_spread(replace(model, scale=np.exp(log_scale))) - w

        start = np.log(model.scale) + 0 * (w + model.location)
        return np.exp(increasing_root(surplus, start))

    def location_for(w: Array, model: Model) -> Numbers:
        return (w - log_spread(replace(model, location=0.0))) / model.axis.bend

    return Quantity(name, links.LOG, log_spread, location_for, scale_for, span=700)


def _mu(fitted: Model) -> Quantity:
    if not isinstance(fitted.axis, BentAxis):
        return Quantity(
            "μ", links.IDENTITY, lambda m: m.location, lambda w, m: w, unit=fitted.scale
        )

    def offset(m: Model) -> Numbers:
        return np.log(m.axis.width / m.axis.bend)

    return Quantity(
        "μ",
        links.IDENTITY,
        measure=lambda m: offset(m) + m.axis.bend * m.location,
        location_for=lambda w, m: (w - offset(m)) / m.axis.bend,
        bend_near=lambda w, m: m.axis.width * np.exp(-w),
        unit=np.maximum(fitted.shape, 1.0),
        span=12,
    )


def _sigma(fitted: Model) -> Quantity:
    def stretch(m: Model) -> Numbers:
        return m.axis.bend if m.family.logged else 1.0

    return Quantity(
        "σ",
        links.LOG,
        measure=lambda m: np.log(stretch(m) * m.scale),
        scale_for=lambda w, m: np.exp(w) / stretch(m),
        span=12,
    )


def _gets_sigma(fitted: Model) -> Quantity:
    def scale_for(sigma: Array, m: Model) -> Numbers:
        # At σ = 0 the scale is no longer σ/κ. The profile is smooth, so step just aside.
        return np.where(abs(sigma) < 1e-9, 1e-9, sigma) / m.axis.bend

    return Quantity("σ", links.IDENTITY, lambda m: m.shape, scale_for=scale_for, span=50)

"""The terms that exact, right-, left- and interval-censored times add to the log-likelihood."""

import numpy as np

from ..data import Lifetimes, check_lifetimes, datasets
from ..models import Likelihood
from ..plots import scales, style
from .engine import Explorer, LogSlider, Readout, Scene, Update
from .parts import ranges
from .parts.conventions import fit_or_reason, offer_maximum
from .parts.factors import draw_factors
from .parts.profiles import draw_pointer

# A kind of row: its short name, and its look.
_KINDS = {
    "exact": ("exact", style.DATA),
    "right-censored": ("right", style.group(1)),
    "left-censored": ("left", style.group(2)),
    "interval-censored": ("interval", style.group(3)),
}


def four_contributions(data: Lifetimes | None = None) -> Explorer:
    """Move an exponential θ, and see what each kind of observation adds to ℓ(θ).

    `data` is a `Lifetimes`. The default is four observations, one of each kind.

    Returns an `Explorer`. Its one control is `theta`.

    >>> explorer = four_contributions()
    >>> explorer.jump_to_maximum()
    >>> round(explorer.readout["theta"], 3), round(explorer.readout["loglik"], 3)
    (1.725, -6.029)
    """
    data = datasets.four_kinds() if data is None else check_lifetimes(data)
    kinds = data.kind
    terms = {
        kind: Likelihood(data[kinds == kind], "exponential").loglik
        for kind in _KINDS
        if data.count[kinds == kind].any()
    }
    fitted = fit_or_reason(data, "exponential")
    best = {} if isinstance(fitted, str) else {"theta_hat": fitted.parameter("theta").value}
    usual = best.get("theta_hat", np.median(ranges.recorded_times(data)))
    thetas = usual * np.geomspace(1 / 4, 12, 100)
    start = ranges.round_between(1.5 * usual, 2 * usual)

    def draw(scene: Scene) -> Update:
        units, upper, lower = scene.panels("AB;AC", height_ratios=[2, 1])
        move_factors = draw_factors(scene, units, data, 0.7 * usual)
        curves = np.array([term(np.log(thetas)) for term in terms.values()])
        for kind, curve in zip(terms, curves, strict=True):
            upper.plot(thetas, curve, **_KINDS[kind][1].line, label=_KINDS[kind][0])
        style.legend(upper, loc="lower right", ncols=2, handlelength=1.8, columnspacing=1)
        lower.plot(thetas, curves.sum(axis=0), **style.LIKELIHOOD.line)
        upper.set(ylabel="ln of the factor", title="The terms of ℓ, and their sum")
        lower.set(xlabel=style.time_label(data.unit, "Mean lifetime θ"), ylabel="ℓ(θ)")
        for ax in (upper, lower):
            scales.number_axis(ax, thetas[0], thetas[-1], log=True)
            ax.margins(y=0.1)
        legend_room = (0.35 if len(terms) <= 2 else 0.5) * np.ptp(curves)
        upper.set_ylim(bottom=curves.min() - legend_room)
        upper.tick_params(labelbottom=False)
        if best:
            lower.axvline(usual, **style.GUIDE.line)
        offer_maximum(scene, fitted if isinstance(fitted, str) else {"theta": usual})
        dots = scene.line(upper, **style.CURRENT.points | {"markersize": 5, "clip_on": False})
        move_sum = draw_pointer(scene, lower)

        def update(theta: float) -> Readout:
            values = {_KINDS[kind][0]: term(np.log(theta)) for kind, term in terms.items()}
            loglik = sum(values.values())
            move_factors(theta)
            dots.move(theta, list(values.values()))
            move_sum(theta, loglik)
            return {"theta": theta, "loglik": loglik} | values | best

        return update

    return Explorer(
        draw,
        {"theta": LogSlider("θ", thetas[0], thetas[-1], start)},
        show=[
            *(f"{key} {{{key}:.3f}}" for key, _ in _KINDS.values()),
            "sum ℓ(θ) = {loglik:.3f}",
            "θ̂ = {theta_hat:.4g}",
        ],
        description=(
            "Left: the exponential density, once for each row, with its factor marked as a height "
            "or an area. Right: the logarithm of each kind's factor against θ, and below them "
            "their sum, the log-likelihood."
        ),
        height=4.5,
    )

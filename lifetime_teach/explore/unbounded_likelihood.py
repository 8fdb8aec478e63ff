"""As γ nears the first failure, that failure's density makes the likelihood unbounded."""

import numpy as np
import pandas as pd

from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import NoMaximumError, check_choice
from ..inference import threshold_profile
from ..plots import layers, scales, style
from .engine import Choice, Explorer, Readout, Scene, Slider, Update
from .parts.conventions import FAMILIES, fit_or_reason
from .parts.first_failure import best_at, draw_closing_in, first_and_spread, from_first_failure

_DECADES = 40  # the most that the slider spans
_STEP = 0.2
_CLEAR_RISE = 3  # a rise of the profile that is easy to see


def unbounded_likelihood(data: Lifetimes | None = None, family: str = "weibull") -> Explorer:
    """Move γ to within 10⁻ᵏ of the first failure, and see the profile fall and then grow for ever.

    `data` is a `Lifetimes` whose first failure time is exact. The default is Pike's rats. `family`
    is 'weibull', 'lognormal' or 'loglogistic', and sets where the menu starts.

    Returns an `Explorer`. Its controls are the `closeness` k and the `family`.

    >>> explorer = unbounded_likelihood()
    >>> explorer.controls["closeness"].value = 9
    >>> round(explorer.readout["loglik"], 2)
    -89.27
    """
    data = datasets.pike_rats() if data is None else check_lifetimes(data)
    check_choice("family", family, FAMILIES.values())
    shifted = from_first_failure(data)
    first, spread = first_and_spread(data)
    least = -round(np.log10(spread))
    later = layers.thinned(np.unique(shifted.end[shifted.exact & (shifted.end > 0)]), 120)

    def draw(scene: Scene, family: str) -> Update:
        left, right = scene.panels(1, 2, width_ratios=[1.25, 1])
        profile = _until_it_rises(shifted, family, least)
        nearest = -profile.index[-1]
        scene.range("closeness", least, -np.log10(nearest), least + 1)
        draw_closing_in(scene, left, profile["loglik"], data.unit, **style.LIKELIHOOD.line)
        left.margins(y=0.08)
        best, peak = fit_or_reason(data, family, threshold="estimate"), {}
        if not isinstance(best, str):
            peak["max_loglik"] = best.loglik
            left.axhline(best.loglik, **style.GUIDE.line, label="Local maximum")
            style.legend(left)
        dot = scene.line(left, **style.CURRENT.points)

        tallest = max(best_at(shifted, family, -nearest)[0].pdf(0), 10 / spread)
        floor = 1e-4 / spread
        scales.log_y(right)
        right.set(ylim=(floor, 20 * tallest), xlabel=style.time_label(data.unit))
        scales.number_axis(right, *scales.padded(first, first + spread, 0.1))
        right.set_title("Each failure's factor f(t)")
        curve = scene.line(right, **style.CURRENT.line | {"linewidth": 1.6})
        lone = scene.line(right, **style.CURRENT.points | {"markersize": 9}, label="First failure")
        others = scene.line(right, **style.DATA.points | {"markersize": 5}, label="Other failures")
        style.legend(right, loc="upper right", handlelength=1)
        times = spread * np.r_[0, np.geomspace(1e-4, 0.05, 12), np.linspace(0.07, 1.1, 50)]

        def update(closeness: float) -> Readout:
            distance = 10.0**-closeness
            model, row = best_at(shifted, family, -distance)
            dot.move(distance, row["loglik"])
            curve.move(first + times, np.maximum(model.pdf(times), floor / 10))
            factor = model.pdf(0)
            lone.move(first, factor)
            others.move(first + later, model.pdf(later))
            shown = {"distance": scales.tick_text(float(f"{distance:.2g}")), "factor": factor}
            return {**shown, **row, **peak}

        return update

    return Explorer(
        draw,
        {
            "closeness": Slider("Closeness k", step=_STEP),
            "family": Choice("Family", FAMILIES, family),
        },
        show=[
            "distance 10⁻ᵏ = {distance}",
            "σ̂ = {sigma:.2f}",
            "α̂ = {alpha:.2f}",
            "first failure's f = {factor:.3g}",
            "profile {loglik:.2f}",
            "local maximum {max_loglik:.2f}",
        ],
        description=(
            "Left: the profile log-likelihood against the distance from γ to the first failure, on "
            "a logarithmic axis; close to the failure it grows without bound. Right: the fitted "
            "density at each failure, on a logarithmic axis; only the first failure's grows."
        ),
    )


def _until_it_rises(shifted: Lifetimes, family: str, least: int) -> pd.DataFrame:
    """The profile at distances 10⁻ᵏ, up to a whole k where it is well above its early values."""
    per_decade = round(1 / _STEP)
    closeness = least + np.arange(_DECADES * per_decade + 1) / per_decade
    profile = threshold_profile(shifted, family, -(10.0**-closeness))
    heights = profile["loglik"].to_numpy()
    if np.isnan(heights).all():
        raise NoMaximumError("The likelihood has no maximum in μ and σ at any value of γ.")
    early_maximum = np.nan_to_num(heights[: 3 * per_decade], nan=-np.inf).max()
    clear = heights[::per_decade] > early_maximum + _CLEAR_RISE
    decades = max(clear.argmax(), 8) if clear.any() else _DECADES
    return profile.iloc[: decades * per_decade + 1].dropna()

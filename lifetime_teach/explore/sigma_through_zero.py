"""σ over its profile in a GETS family: from a lower bound, through none, to an upper bound."""

from typing import Any

import numpy as np

from ..arrays import Array
from ..data import datasets
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import check_choice
from ..inference.bends import Bends
from ..inference.fitting import fit
from ..inference.newton import maximise
from ..models.axes import BentAxis
from ..models.distribution import Distribution
from ..models.families import family_named
from ..models.surface import Rows, Surface
from ..models.terms import Sums
from ..plots import scales, style
from .engine import Choice, Explorer, NoAnswer, Readout, Scene, Slider, Update
from .parts.first_failure import draw_density, first_and_spread

_FAMILIES = {"Normal GETS": "normal-gets", "SEV-GETS": "sev-gets"}
_THRESHOLD_NAMES = {"normal-gets": "lognormal", "sev-gets": "Weibull"}
_STEP = 0.02
_NUDGE = 1e-4


def sigma_through_zero(data: Lifetimes | None = None, family: str = "normal-gets") -> Explorer:
    """Move the GETS shape σ through 0, with a and s fitted afresh at each σ.

    Without `data`, the insulation specimens.

    >>> explorer = sigma_through_zero()
    >>> explorer.controls["sigma"].value = 0
    >>> round(explorer.readout["loglik"], 3), explorer.readout["model"]
    (-73.811, 'normal')
    """
    data = datasets.insulation() if data is None else check_lifetimes(data)
    check_choice("family", family, _FAMILIES.values())
    first, spread = first_and_spread(data)

    def draw(scene: Scene, family: str) -> Update:
        fitted, bends = fit(data, family), Bends(Rows.of(data), family_named(family))
        top = {"sigma_hat": float(fitted.model.sigma), "max_loglik": fitted.loglik}
        reach = max(0.8, np.ceil(10 * abs(top["sigma_hat"])) / 10)
        scene.range("sigma", -reach, reach, 0.6)
        scene.maximum = {"sigma": top["sigma_hat"]}
        sigmas = np.linspace(-reach, reach, 33)
        a, s, heights = _best_at(bends, sigmas)

        left, right = scene.panels(1, 2)
        room = (fitted.loglik - np.nanmin(heights)) / 5
        left.plot(sigmas, heights, **style.LIKELIHOOD.line)
        left.plot(*top.values(), **style.FITTED.points)
        left.axvspan(-1.05 * reach, 0, **style.UNSEEN.fill)
        left.axvline(0, **style.GUIDE.line)
        scales.number_axis(left, -1.05 * reach, 1.05 * reach)
        left.set(xlabel="σ", ylabel="Profile log-likelihood")
        left.yaxis.set_major_formatter(scales.tick_text)
        left.set_ylim(np.nanmin(heights) - room / 4, fitted.loglik + 1.4 * room)
        names = {-1: "upper bound", 1: f"threshold {_THRESHOLD_NAMES[family]}"}
        words: dict[str, Any] = {
            "transform": left.transAxes,
            "ha": "center",
            "size": style.LEGEND_SIZE,
        }
        for side, name in names.items():
            left.text(0.5 + side / 4, 0.98, name.replace(" ", "\n"), va="top", **words)
        names[0] = family_named(family).standard.name
        style.title(left, "The profile of σ")
        dot = scene.line(left, **style.CURRENT.points)

        body = fitted.model.quantile([0.01, 0.97])
        low, high = min(body[0], first), max(min(body[1], first + 3 * spread), first + spread)
        times = np.linspace(*scales.padded(low, high, 0.4), 160)
        found = np.isfinite(heights)
        models = Distribution.gets(family, *(column[found, None] for column in (a, s, sigmas)))
        peaks = models.pdf(times).max(axis=1)
        height = min(peaks.max(), 4 * np.median(peaks))  # or one spike would flatten all the rest
        move_density = draw_density(scene, right, data, (times[0], times[-1]), height)
        right.set_title("The best density with this σ")

        def update(sigma: float) -> Readout:
            sigma = round(sigma, 12)  # a slider's 0 is not always exact
            a, s, loglik = (column[0] for column in _best_at(bends, np.array([sigma])))
            if np.isnan(loglik):
                raise NoAnswer("With this σ, the likelihood has no smooth maximum in a and s.")
            dot.move(sigma, loglik)
            bound = a - s / sigma if sigma else np.nan
            move_density(Distribution.gets(family, a, s, sigma), bound)
            shown = {"gamma": bound} if sigma else {}
            model = names[int(np.sign(sigma))]
            return {"sigma": sigma, "a": a, "s": s, "loglik": loglik, "model": model} | shown | top

        return update

    return Explorer(
        draw,
        {"sigma": Slider("σ", step=_STEP), "family": Choice("Family", _FAMILIES, family)},
        show=[
            "σ = {sigma:.3f}: {model}",
            "γ = a − s/σ = {gamma:.4g}",
            "profile {loglik:.3f}",
            "maximum {max_loglik:.3f} at σ̂ = {sigma_hat:.3f}",
        ],
        description=(
            "Left: the profile log-likelihood of the GETS shape σ, a smooth curve through zero. "
            "Right: the best density for the slider's σ, above the failure times, with its bound "
            "γ, which lies below the data for positive σ and above them for negative σ."
        ),
    )


def _best_at(bends: Bends, sigmas: Array) -> tuple[Array, Array, Array]:
    """The best a and s for each σ, and ℓ there; NaN where there is no smooth maximum."""
    # Measured from the time nearest to the bound, every location and scale keeps the data inside.
    origin = np.where(sigmas > 0, bends.first, bends.last)

    def model(point: Array) -> tuple[BentAxis, Array, Array]:
        scale = bends.width * np.exp(point[..., 1])
        return BentAxis(origin[:, None], 1.0, sigmas / scale), point[..., 0] * scale, scale

    def objective(point: Array) -> Sums:
        steps = _NUDGE * np.stack(np.meshgrid([-1, 0, 1], [-1, 0, 1], indexing="ij"), axis=-1)
        axis, location, scale = model(point + steps[:, :, None])
        surface = Surface(bends.rows, bends.family, axis)
        grid = surface.loglik(surface.coordinates(location, scale))
        score = np.stack([grid[2, 1] - grid[0, 1], grid[1, 2] - grid[1, 0]], axis=-1) / 2
        mixed = (grid[2, 2] - grid[2, 0] - grid[0, 2] + grid[0, 0]) / 4
        first, second = (np.diff(line, 2, axis=0)[0] for line in (grid[:, 1], grid[1]))
        hessian = np.array([[first, mixed], [mixed, second]]).T
        return grid[1, 1], score / _NUDGE, hessian / _NUDGE**2

    peak = maximise(objective, np.outer(np.where(sigmas > 0, 1, -1), [1.0, 0]) - [0, 1], 1e-10)
    axis, location, scale = model(peak.point)
    a = origin + np.expm1(axis.bend * location) / axis.bend
    return a, scale * np.exp(axis.bend * location), np.where(peak.settled, peak.value, np.nan)

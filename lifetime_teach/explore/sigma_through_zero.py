"""σ over its profile in a GETS family: from a lower bound, through none, to an upper bound."""

import numpy as np

from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import check_choice
from ..inference import fit
from ..models import FAMILIES, Distribution
from ..plots import scales, style
from .engine import Choice, Explorer, NoAnswer, Readout, Scene, Slider, Update
from .parts.first_failure import draw_density, first_and_spread

_FAMILIES = dict(sorted((f.title, f.name) for f in FAMILIES.values() if f.kind == "gets"))
_THRESHOLD_NAMES = {"normal-gets": "lognormal", "sev-gets": "Weibull"}
_STEP = 0.02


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
        fitted = fit(data, family)
        shape = fitted.parameter("sigma")
        top = {"sigma_hat": float(fitted.model.sigma), "max_loglik": fitted.loglik}
        reach = max(0.8, np.ceil(10 * abs(top["sigma_hat"])) / 10)
        scene.range("sigma", -reach, reach, 0.6)
        scene.maximum = {"sigma": top["sigma_hat"]}
        sigmas = np.linspace(-reach, reach, 33)
        a, s, heights = shape.profile_table(sigmas)[["a", "s", "loglik"]].to_numpy().T

        left, right = scene.panels(1, 2)
        room = (fitted.loglik - np.nanmin(heights)) / 5
        left.plot(sigmas, heights, **style.LIKELIHOOD.line)
        left.plot(*top.values(), **style.FITTED.points)
        left.axvspan(-1.05 * reach, 0, **style.UNSEEN.fill)
        left.axvline(0, **style.GUIDE.line)
        scales.number_axis(left, -1.05 * reach, 1.05 * reach)
        left.set(xlabel="σ", ylabel="Profile log-likelihood", title="The profile of σ")
        left.set_ylim(np.nanmin(heights) - room / 4, fitted.loglik + 1.4 * room)
        names = {-1: "upper bound", 1: f"threshold {_THRESHOLD_NAMES.get(family, 'model')}"}
        for side, name in names.items():
            words, place = name.replace(" ", "\n"), left.transAxes
            left.text(
                0.5 + side / 4, 0.98, words, transform=place, ha="center", va="top", **style.TEXT
            )
        names[0] = FAMILIES[family].standard.name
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
            a, s, loglik = shape.profile_table([sigma]).iloc[0][["a", "s", "loglik"]]
            if not np.isfinite(loglik):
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

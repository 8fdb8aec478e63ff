"""The profile of σ in a GETS family: from a lower bound, through none, to an upper bound."""

import numpy as np

from ..arrays import Array
from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import check_choice
from ..inference import fit
from ..models import FAMILIES, Distribution
from ..plots import scales, style
from .engine import Choice, Explorer, NoAnswer, Scene, Slider, Steps, Update, shown
from .parts.conventions import is_costly
from .parts.first_failure import draw_density, first_and_spread

_FAMILIES = dict(sorted((f.title, f.name) for f in FAMILIES.values() if f.kind == "gets"))
_THRESHOLD_NAMES = {"normal-gets": "lognormal", "sev-gets": "Weibull"}
_STEP = 0.02
_VANISHED_SCALE = 1e-6  # an s below this share of the data's range is on its way to 0
_FARTHEST = 2.0  # a σ̂ beyond this is on a plateau, where the data hardly tell one σ from another


def sigma_through_zero(data: Lifetimes | None = None, family: str = "normal-gets") -> Explorer:
    """Move the GETS shape σ through 0, with a and s fitted again at each σ.

    GETS is the generalised threshold-scale family. `data` is a `Lifetimes`. The default is the
    insulation specimens. `family` is 'normal-gets' or 'sev-gets', and sets where the menu starts.

    Returns an `Explorer`. Its controls are `sigma` and `family`.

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
        peak = {"sigma_hat": float(fitted.model.sigma), "max_loglik": fitted.loglik}
        reach = np.clip(np.ceil(10 * abs(peak["sigma_hat"])) / 10, 0.8, _FARTHEST)
        scene.maximum = {"sigma": peak["sigma_hat"]}
        if abs(peak["sigma_hat"]) > reach:
            scene.maximum = (
                f"The maximum lies beyond the slider, at σ̂ = {shown(shape.value, '.3g')}."
            )
            scene.say(scene.maximum)

        def best_at(sigmas: Array) -> Array:
            """Rows of a, s and ℓ. They are NaN where the best s tends to 0."""
            rows = shape.profile_table(sigmas)[["a", "s", "loglik"]].to_numpy()
            return np.where(rows[:, [1]] > _VANISHED_SCALE * spread, rows, np.nan)

        sigmas = np.linspace(-reach, reach, 33)
        table = best_at(sigmas)
        heights = table[:, 2]
        found = np.isfinite(heights)
        if not found.any():
            raise NoAnswer("The likelihood has no smooth maximum in a and s at any value of σ.")
        scene.range("sigma", -reach, reach, min(0.6, _STEP * (sigmas[found][-1] // _STEP)))

        left, right = scene.panels(1, 2)
        room = (fitted.loglik - np.nanmin(heights)) / 5
        left.plot(sigmas, heights, **style.LIKELIHOOD.line)
        left.plot(*peak.values(), **style.FITTED.points)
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
        ends = np.clip(body, [first - spread, first + spread], [first, first + 3 * spread])
        rows = np.column_stack([table[:, :2], sigmas])[found]
        models = [Distribution.gets(family, *row) for row in rows]
        move_density = draw_density(
            scene, right, data, scales.padded(ends[0], ends[1], 0.4), models
        )
        right.set_title("The fitted density at this σ")

        def move(sigma: float, a: float, s: float, loglik: float) -> dict[str, float]:
            dot.move(sigma, loglik)
            bound = a - s / sigma if sigma else np.nan
            move_density(Distribution.gets(family, a, s, sigma), bound)
            return {"a": a, "s": s, "loglik": loglik} | ({"gamma": bound} if sigma else {})

        known: dict[float, Array] = {}

        def update(sigma: float) -> Steps:
            sigma = round(sigma, 12)  # a slider's 0 is not always exact
            numbers = {"sigma": sigma, "model": names[int(np.sign(sigma))], **peak}
            if sigma not in known:
                if is_costly(data):  # the picture is read off the curve until the fit follows
                    move(sigma, *(np.interp(sigma, sigmas[found], c) for c in table[found].T))
                    yield 0.5, numbers
                known[sigma] = best_at(np.array([sigma]))[0]
            if not np.isfinite(known[sigma]).all():
                raise NoAnswer("With this σ, the likelihood has no smooth maximum in a and s.")
            yield 1.0, numbers | move(sigma, *known[sigma])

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
            "Right: the fitted density for the slider's σ, above the failure times, with its bound "
            "γ, which lies below the data for positive σ and above them for negative σ."
        ),
    )

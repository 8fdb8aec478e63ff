"""What the family, μ and σ do to the density of ln T, and to f, R and the hazard of T."""

import numpy as np

from ..errors import check_choice
from ..models import Distribution
from ..plots import style
from .engine import Choice, Explorer, Readout, Scene, Slider, Update
from .parts.conventions import FAMILIES


def lifetime_model(family: str = "weibull") -> Explorer:
    """Shift and stretch ln T = μ + σU, and see what that does to f(t), R(t) and the hazard.

    `family` is 'weibull', 'lognormal' or 'loglogistic', and sets where the menu starts.

    Returns an `Explorer`. Its controls are `sigma`, `mu` and `family`.

    >>> explorer = lifetime_model()
    >>> explorer.controls["sigma"].value = 1
    >>> explorer.readout["hazard"]
    'is constant'
    """
    check_choice("family", family, FAMILIES.values())
    logs, times = np.linspace(-3, 4, 211), 5 * np.linspace(0.01, 1, 150) ** 2

    def draw(scene: Scene) -> Update:
        logged, *panels = scene.panels(2, 2)
        logged.set(xlim=(-3, 4), ylim=(0, 2.1), xlabel="ln t", title="Density of ln T = μ + σU")
        heights = {"Density f(t)": 2.2, "Reliability R(t)": 1.05, "Hazard h(t)": 3}
        for ax, (title, height) in zip(panels, heights.items(), strict=True):
            ax.set(xlim=(0, 5), ylim=(0, height), xlabel="t", title=title)
        centre = scene.vline(logged, **style.GUIDE.line, label="μ")
        scale = [scene.vline(ax, **style.GUIDE.line, label="exp(μ)") for ax in panels]
        for ax in (logged, panels[0]):
            style.legend(ax, loc="upper right")
        of_logs, *curves = (scene.line(ax, **style.CURRENT.line) for ax in (logged, *panels))

        def update(sigma: float, mu: float, family: str) -> Readout:
            sigma = round(sigma, 12)  # a slider's steps must add up to exactly 1
            model = Distribution(family, mu, sigma)
            of_logs.move(logs, model.family.standard.pdf((logs - mu) / sigma) / sigma)
            for curve, value in zip(curves, (model.pdf, model.survival, model.hazard), strict=True):
                curve.move(times, np.minimum(value(times), 100))
            centre.move(mu)
            for rule in scale:
                rule.move(np.exp(mu))
            weibull = {"theta": np.exp(mu), "alpha": 1 / sigma} if family == "weibull" else {}
            summary = {"median": model.quantile(0.5), "mean": model.mean()}
            return {"mu": mu, "sigma": sigma, "hazard": _trend(model)} | weibull | summary

        return update

    return Explorer(
        draw,
        {
            "sigma": Slider("σ", 0.2, 2, 0.5, step=0.02),
            "mu": Slider("μ", 0, 1.2, 0.5, step=0.02),
            "family": Choice("Family", FAMILIES, family),
        },
        show=[
            "scale θ = {theta:#.3g}",
            "shape α = {alpha:#.3g}",
            "median {median:#.3g}",
            "mean {mean:#.3g}",
            "the hazard {hazard}",
        ],
        description=(
            "Four panels for one lifetime model: the density of ln T, which μ shifts and σ "
            "stretches, and the density, the reliability function and the hazard of T."
        ),
        height=4.6,
    )


def _trend(model: Distribution) -> str:
    """How the hazard changes with time. For these families, its slopes in the two tails decide."""
    hazards = model.hazard(np.exp(model.mu + model.sigma * np.array([-8, -7, 7, 8])))
    early, _, late = np.diff(np.log(hazards)).round(6)  # a constant hazard has rounding errors
    if early > 0:
        return "rises" if late > 0 else "rises, then falls"
    if late == 0:
        return "is constant"
    return "falls" if late < 0 else "falls, then rises"

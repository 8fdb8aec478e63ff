"""The contours, slices and profiles of ℓ(μ, σ), and the model beside the data."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import check_choice
from ..inference import fit
from ..inference.conditional import failed_within
from ..models import Distribution, Likelihood
from ..nonparametric.positions import benchmark
from ..nonparametric.steps import reliability_symbol
from ..plots import layers, scales, style
from .engine import Choice, Explorer, LogSlider, Readout, Scene, Slider, Toggle, Update
from .parts import ranges
from .parts.conventions import FAMILIES, fit_or_reason, offer_maximum
from .parts.profiles import draw_profile, draw_slices, draw_surface

# Where each slider starts, in shares of the way from the estimate to its upper end.
_STARTS = {"mu": (0.2, 0.35), "sigma": (0.05, 0.15)}


def log_location_scale(data: Lifetimes | None = None, family: str = "lognormal") -> Explorer:
    """Move μ and σ over the contours of ℓ(μ, σ), and compare its slices with its profiles.

    `data` is a `Lifetimes`. The default is the shock absorbers. `family` is 'weibull', 'lognormal'
    or 'loglogistic', and sets where the menu starts.

    Returns an `Explorer`. Its controls are `mu`, `sigma`, `family` and `refit`. With `refit` on,
    the parameter that was moved last stays fixed, and ℓ is maximised over the other.

    >>> explorer = log_location_scale()
    >>> explorer.jump_to_maximum()
    >>> round(explorer.readout["mu"], 4), round(explorer.readout["sigma"], 6)
    (10.1448, 0.530068)
    """
    data = datasets.shock_absorbers() if data is None else check_lifetimes(data)
    check_choice("family", family, FAMILIES.values())

    def draw(scene: Scene, family: str) -> Update:
        surface, upper, lower, beside = scene.panels("ABD;ACD", width_ratios=[1, 0.9, 1])
        loglik = Likelihood(data, family).loglik
        fitted = fit_or_reason(data, family)
        if isinstance(fitted, str):
            best, profiles = {}, [None, None]
            mus, sigmas = _grids_without_maximum(scene, data, loglik)
            offer_maximum(scene, fitted)
        else:
            model = fitted.model
            estimates = {name: fitted.parameter(name) for name in _STARTS}
            best = {"mu_hat": model.mu, "sigma_hat": model.sigma, "max_loglik": fitted.loglik}
            mus, sigmas = (ranges.slide_over(scene, n, estimates[n], _STARTS[n]) for n in _STARTS)
            profiles = [estimates["mu"].profile(mus), estimates["sigma"].profile(sigmas)]
            offer_maximum(scene, {"mu": model.mu, "sigma": model.sigma})
        heights = np.array([loglik(mus, sigma) for sigma in sigmas])
        max_loglik = best.get("max_loglik", np.nanmax(heights))
        move_point = draw_surface(scene, surface, mus, sigmas, heights, list(best.values()))
        surface.set(xlabel="μ", ylabel="σ", title="Contours of ℓ(μ, σ)")
        draw_profile(upper, mus, profiles[0], max_loglik, "μ")
        draw_profile(lower, sigmas, profiles[1], max_loglik, "σ")
        move_slices = draw_slices(scene, [upper, lower], {"mu": mus, "sigma": sigmas}, loglik)
        style.legend(upper, **style.ABOVE)
        move_model = _draw_data(scene, beside, data)

        def update(mu: float, sigma: float, refit: bool) -> Readout:
            point = {"mu": mu, "sigma": sigma}
            if refit:
                held = scene.last_moved(point)
                other = "mu" if held == "sigma" else "sigma"
                refitted = fit(data, family, fixed={held: point[held]})
                point[other] = getattr(refitted.model, other)
                scene.set(**{other: point[other]})
            move_point(*point.values())
            move_model(Distribution(family, **point))
            return {**point, "loglik": move_slices(point), **best}

        return update

    return Explorer(
        draw,
        {
            "mu": Slider("μ"),
            "sigma": LogSlider("σ"),
            "family": Choice("Family", FAMILIES, family),
            "refit": Toggle("Re-fit the other parameter"),
        },
        show=[
            "μ = {mu}",
            "σ = {sigma}",
            "ℓ = {loglik:.3f}",
            "maximum {max_loglik:.3f} at μ̂ = {mu_hat}, σ̂ = {sigma_hat}",
        ],
        description=(
            "Left: contours of the log-likelihood over μ and σ, with the sliders' position. "
            "Middle: the slice through that position and the profile, against μ and against σ. "
            "Right: that model's reliability function beside the nonparametric estimate."
        ),
        height=4.5,
    )


def _grids_without_maximum(scene: Scene, data: Lifetimes, loglik: Callable) -> tuple[Array, Array]:
    """Grids for μ and σ from the recorded times, over which the sliders are then set to run."""
    logs = np.log(ranges.recorded_times(data))
    spread = max(float(np.ptp(logs)), 1.0)
    # Fine grids, since a coarse one would break a rising ridge into false peaks.
    mus = np.linspace(logs[0] - spread / 2, logs[-1] + 2 * spread, 200)
    sigmas = spread * np.geomspace(0.02, 1.5, 200)
    # The sliders start where ℓ is high, but away from the edges, so that ℓ can still be raised.
    inner = np.meshgrid(mus[24:-24:8], sigmas[24:-24:8])
    highest = np.argmax(loglik(*inner))
    scene.range("mu", mus[0], mus[-1], inner[0].flat[highest])
    scene.range("sigma", sigmas[0], sigmas[-1], inner[1].flat[highest])
    return mus, sigmas


def _draw_data(scene: Scene, ax: Axes, data: Lifetimes) -> Callable[[Distribution], None]:
    """The nonparametric R(t), and the function that moves a model's R(t) beside it."""
    steps = benchmark(data)
    last = ranges.recorded_times(data)[-1]
    first, end = max(steps.window[0], 0), min(steps.window[1], 1.25 * last)
    times = np.linspace(first, end, 80)
    layers.draw_steps(ax, steps, limits=False, label="Data")
    scales.number_axis(ax, first, end)
    ax.set(
        ylim=(0, 1.03), xlabel=style.time_label(data.unit), title=reliability_symbol(steps.window)
    )
    curve = scene.line(ax, **style.CURRENT.line, label="Model")
    style.legend(ax, loc="lower left", handlelength=1.2)

    def move(model: Distribution) -> None:
        curve.move(times, 1 - failed_within(model, times, steps.window))

    return move

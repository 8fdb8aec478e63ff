"""μ and σ over the contours of ℓ, its slices and profiles, and the model beside the data."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import minimize_scalar

from ..arrays import Array
from ..data import datasets
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import NoMaximumError, check_choice
from ..inference.fitting import fit
from ..models.distribution import Distribution
from ..models.likelihood import Likelihood
from ..nonparametric.positions import benchmark
from ..nonparametric.steps import reliability_symbol
from ..plots import layers, scales, style
from .engine import Choice, Explorer, LogSlider, Readout, Scene, Slider, Toggle, Update
from .parts import ranges
from .parts.conventions import FAMILIES

_SYMBOLS = {"mu": "μ", "sigma": "σ"}
_DEPTH = 7  # how far below its top ℓ is drawn
_TIGHT = {"borderpad": 0, "handlelength": 1.4, "handletextpad": 0.4, "columnspacing": 0.8}


def log_location_scale(data: Lifetimes | None = None, family: str = "lognormal") -> Explorer:
    """Move μ and σ over the contours of ℓ(μ, σ), and compare its slices with its profiles.

    Without `data`, the shock absorbers.

    >>> explorer = log_location_scale()
    >>> explorer.jump_to_maximum()
    >>> round(explorer.readout["mu"], 4), round(explorer.readout["sigma"], 6)
    (10.1448, 0.530068)
    """
    data = datasets.shock_absorbers() if data is None else check_lifetimes(data)
    check_choice("family", family, FAMILIES.values())

    def draw(scene: Scene, family: str) -> Update:
        surface, *sides, beside = scene.panels("ABD;ACD", width_ratios=[1, 0.9, 1])
        loglik = Likelihood(data, family).loglik
        grids, profiles, best = _survey(scene, data, family)
        mus, sigmas = grids.values()
        heights = np.array([loglik(mus, sigma) for sigma in sigmas])
        top = best.get("max_loglik", np.nanmax(heights))
        _draw_surface(surface, mus, sigmas, heights, best)
        across = scene.hline(surface, color=style.CURRENT.colour, linewidth=1.2)
        upright = scene.vline(surface, color=style.CURRENT.colour, linewidth=1.2)
        point = scene.line(surface, **style.CURRENT.points)
        move_sides = [
            _draw_side(scene, ax, _SYMBOLS[name], grid, profiles.get(name), top)
            for ax, (name, grid) in zip(sides, grids.items(), strict=True)
        ]
        style.legend(
            sides[0], loc="lower center", bbox_to_anchor=(0.42, 1), ncols=2, frameon=False, **_TIGHT
        )
        move_model = _draw_data(scene, beside, data)

        def update(mu: float, sigma: float, refit: bool, moved: str | None) -> Readout:
            if refit and moved == "sigma":
                mu = _highest(lambda mu: loglik(mu, sigma), mus[0], mus[-1])
                scene.set(mu=mu)
            elif refit:
                sigma = np.exp(_highest(lambda s: loglik(mu, np.exp(s)), *np.log(sigmas[[0, -1]])))
                scene.set(sigma=sigma)
            value = loglik(mu, sigma)
            across.move(sigma)
            upright.move(mu)
            point.move(mu, sigma)
            move_sides[0](loglik(mus, sigma), mu, value)
            move_sides[1](loglik(mu, sigmas), sigma, value)
            move_model(Distribution(family, mu, sigma))
            return {"mu": mu, "sigma": sigma, "loglik": value, **best}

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


def _survey(
    scene: Scene, data: Lifetimes, family: str
) -> tuple[dict[str, Array], dict[str, Array], dict[str, float]]:
    """Set the sliders' ranges. Returns a grid and a profile for each, and the maximum."""
    try:
        fitted = fit(data, family)
    except NoMaximumError as reason:
        scene.maximum = str(reason)
        scene.say("This likelihood has no maximum. Press “Jump to maximum” to read why.")
        logs = np.log(ranges.recorded_times(data))
        spread = max(float(np.ptp(logs)), 1.0)
        # Fine grids, since a coarse one would break a rising ridge into false peaks.
        grids = {
            "mu": np.linspace(logs[0] - spread / 2, logs[-1] + 2 * spread, 200),
            "sigma": spread * np.geomspace(0.02, 1.5, 200),
        }
        # The sliders start high on the surface, but with room to climb.
        inner = np.meshgrid(*(grid[24:-24:8] for grid in grids.values()))
        highest = np.argmax(Likelihood(data, family).loglik(*inner))
        for (name, grid), values in zip(grids.items(), inner, strict=True):
            scene.range(name, grid[0], grid[-1], values.flat[highest])
        return grids, {}, {}
    grids, profiles, best = {}, {}, {"max_loglik": fitted.loglik}
    for name in _SYMBOLS:
        estimate = fitted.parameter(name)
        value = estimate.value
        low, high = ranges.plausible(estimate, positive=name == "sigma")
        grids[name] = (np.geomspace if name == "sigma" else np.linspace)(low, high, 64)
        profiles[name], best[f"{name}_hat"] = estimate.profile(grids[name]), value
        near = np.array([0.2, 0.35] if name == "mu" else [0.05, 0.15])
        scene.range(name, low, high, ranges.round_between(*value + near * (high - value)))
    scene.maximum = {name: best[f"{name}_hat"] for name in _SYMBOLS}
    return grids, profiles, best


def _highest(curve: Callable[[float], float], low: float, high: float) -> float:
    """Where a curve is highest, searching somewhat beyond the range on show."""
    width = high - low
    search = minimize_scalar(
        lambda u: -curve(low + u * width), bounds=(-1, 2), options={"xatol": 1e-8}
    )
    return low + search.x * width


def _draw_surface(ax: Axes, mus: Array, sigmas: Array, heights: Array, best: dict) -> None:
    # Where there is a maximum, these pale contours only continue the joint regions outwards.
    drops = 10 * 2.0 ** np.arange(0 if best else -4, 5)
    colour = style.LIKELIHOOD.colour
    ax.contour(
        mus, sigmas, np.nanmax(heights) - heights, drops, colors=colour, linewidths=0.7, alpha=0.4
    )
    if best:
        layers.draw_contours(ax, mus, sigmas, heights, best["max_loglik"], (0.5, 0.95, 0.99))
        ax.plot(best["mu_hat"], best["sigma_hat"], **style.FITTED.points)
    scales.number_axis(ax, mus[0], mus[-1])
    ax.set(xlabel="μ", ylabel="σ")
    ax.grid(False)
    style.title(ax, "Contours of ℓ(μ, σ)")


def _draw_side(
    scene: Scene, ax: Axes, symbol: str, grid: Array, profile: Array | None, top: float
) -> Callable[[Array, float, float], None]:
    """A profile, and the function that moves a slice under it."""
    if profile is not None:
        ax.plot(grid, profile, **style.LIKELIHOOD.line, dashes=(3, 1.5), label="Profile")
    ax.set(ylim=(top - _DEPTH, top + 0.7), xlabel=symbol, ylabel="ℓ")
    scales.number_axis(ax, grid[0], grid[-1])
    ax.locator_params(axis="y", nbins=3)
    ax.ticklabel_format(axis="y", useOffset=False)
    curve = scene.line(ax, **style.CURRENT.line, label="Slice")
    dot = scene.line(ax, **style.CURRENT.points)
    arrow = scene.line(ax, **style.CURRENT.points | {"marker": "v", "markersize": 9})

    def move(heights: Array, position: float, height: float) -> None:
        curve.move(grid, heights)
        dot.move(position, height)
        arrow.move(position, np.nan if height > top - _DEPTH else top - _DEPTH + 0.45)

    return move


def _draw_data(scene: Scene, ax: Axes, data: Lifetimes) -> Callable[[Distribution], None]:
    """The nonparametric R(t), and the function that moves a model's R(t) beside it."""
    steps, last = benchmark(data), ranges.recorded_times(data)[-1]
    first, end = max(steps.window[0], 0), min(steps.window[1], 1.25 * last)
    times = np.linspace(first, end, 80)
    layers.draw_steps(ax, steps, limits=False, label="Data")
    scales.number_axis(ax, first, end)
    ax.set(ylim=(0, 1.03), xlabel=style.time_label(data.unit))
    style.title(ax, reliability_symbol(steps.window))
    curve = scene.line(ax, **style.CURRENT.line, label="Model")
    style.legend(ax, loc="lower left", handlelength=1.2)

    def move(model: Distribution) -> None:
        survival = model.survival(np.append(times, steps.window[1]))
        curve.move(times, (survival[:-1] - survival[-1]) / (survival[0] - survival[-1]))

    return move

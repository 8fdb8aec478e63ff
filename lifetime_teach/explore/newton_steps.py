"""The steps of `textbook.maximise` over the contours of ℓ, from a start that the user chooses."""

import numpy as np
from matplotlib.axes import Axes

from .. import textbook
from ..arrays import Array, quiet
from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import check_choice
from ..inference import fit
from ..plots import style
from .engine import Explorer, Readout, Scene, Slider, Update
from .parts import ranges
from .parts.conventions import FAMILIES
from .parts.profiles import draw_surface

_MOST_STEPS = 14
# The path ends this near to the maximum. Numerical derivatives cannot get much nearer.
_ARRIVED = 1e-7


def newton_steps(data: Lifetimes | None = None, family: str = "weibull") -> Explorer:
    """Choose where Newton's method starts, and follow its steps to the maximum of ℓ(μ, σ).

    The steps are those of `lifetime_teach.textbook`. `family` is 'weibull', 'lognormal' or
    'loglogistic'. Without `data`, it shows the shock absorbers.

    >>> readout = newton_steps().readout
    >>> round(readout["last_mu"], 4), round(readout["last_sigma"], 4)
    (10.2299, 0.3164)
    """
    data = datasets.shock_absorbers() if data is None else check_lifetimes(data)
    fitted = fit(data, check_choice("family", family, FAMILIES.values()))
    mu_hat, sigma_hat = fitted.model.mu, fitted.model.sigma
    mus = mu_hat + sigma_hat * np.linspace(-2, 3, 90)
    sigmas = sigma_hat * np.linspace(0.2, 3, 90)

    def loglik(mu: float, sigma: float) -> float:
        is_defined = sigma > 0 and np.isfinite(mu)
        return fitted.likelihood.loglik(mu, sigma) if is_defined else -np.inf

    def draw(scene: Scene) -> Update:
        surface, errors = scene.panels(1, 2, width_ratios=[1.5, 1])
        heights = np.array([fitted.likelihood.loglik(mus, sigma) for sigma in sigmas])
        maximum = [mu_hat, sigma_hat, fitted.loglik]
        move_start = draw_surface(scene, surface, mus, sigmas, heights, maximum)
        surface.set(xlabel="μ", ylabel="σ", title="Contours of ℓ, and the steps")
        _draw_error_axes(errors)
        look = style.DATA.points | style.DATA.line | {"markersize": 5}
        path_line, error_line = scene.line(surface, **look), scene.line(errors, **look)
        scene.maximum = {"mu": mu_hat, "sigma": sigma_hat}

        def update(mu: float, sigma: float) -> Readout:
            path = _path(loglik, np.array([mu, sigma]), np.array([mu_hat, sigma_hat]))
            distances = np.hypot(path[:, 0] - mu_hat, path[:, 1] - sigma_hat)
            move_start(mu, sigma)
            path_line.move(path[:, 0], path[:, 1])
            error_line.move(np.arange(len(path)), np.maximum(distances, _ARRIVED / 10))
            if distances[-1] > _ARRIVED:
                scene.say("From this start, the steps have not reached the maximum yet.")
            last = {"last_mu": path[-1, 0], "last_sigma": path[-1, 1]}
            return {"mu": mu, "sigma": sigma, "steps": len(path) - 1, **last}

        return update

    return Explorer(
        draw,
        {
            "mu": Slider("Start μ", mus[0], mus[-1], ranges.round_between(mus[62], mus[72])),
            "sigma": Slider(
                "Start σ", sigmas[7], sigmas[-1], ranges.round_between(sigmas[58], sigmas[71])
            ),
        },
        show=[
            "start at μ = {mu}, σ = {sigma}",
            "after {steps} steps: μ = {last_mu:.6g}, σ = {last_sigma:.6g}",
        ],
        description=(
            "Left: contours of the log-likelihood over μ and σ, with the steps of Newton's method "
            "from the sliders' position. Right: the distance from the maximum after each step, on "
            "a logarithmic axis."
        ),
        height=4.2,
    )


@quiet
def _path(loglik: textbook.Function, start: Array, estimate: Array) -> Array:
    """The start, and the point after each step."""
    points = [start]
    while len(points) <= _MOST_STEPS and np.linalg.norm(points[-1] - estimate) > _ARRIVED:
        step = textbook.newton_step(loglik, points[-1])
        if not np.isfinite(step).all():
            break
        points.append(points[-1] + textbook.halve(loglik, points[-1], step))
    return np.array(points)


def _draw_error_axes(ax: Axes) -> None:
    ax.set(yscale="log", xlim=(-0.5, _MOST_STEPS + 0.5), ylim=(_ARRIVED / 20, 20))
    ax.set(xlabel="Number of steps", title="Distance from the maximum")
    ax.set_xticks(range(0, _MOST_STEPS + 1, 2))
    ax.set_yticks([1e-8, 1e-6, 1e-4, 1e-2, 1], ["≤ 10⁻⁸", "10⁻⁶", "10⁻⁴", "10⁻²", "1"])
    ax.minorticks_off()

"""μ and σ as a line through the points of a probability plot, beside its log-likelihood."""

import numpy as np

from ..data import Lifetimes, check_lifetimes, datasets
from ..errors import DataError, check_choice
from ..inference import fit
from ..nonparametric.positions import plotting_positions
from ..plots import layers, scales, style
from .engine import Choice, Explorer, LogSlider, Readout, Scene, Slider, Toggle, Update
from .parts import ranges
from .parts.conventions import FAMILIES
from .parts.profiles import draw_surface


def probability_line(data: Lifetimes | None = None, family: str = "weibull") -> Explorer:
    """Fit a line to a probability plot by eye, and compare its ℓ with the maximum.

    `data` is a `Lifetimes` without truncation. The default is the shock absorbers. `family` is
    'weibull', 'lognormal' or 'loglogistic', and sets where the menu starts.

    Returns an `Explorer`. Its controls are `mu`, `sigma`, `family` and `least_squares`, which adds
    the least-squares line.

    >>> explorer = probability_line()
    >>> explorer.jump_to_maximum()
    >>> round(explorer.readout["loglik"], 3)
    -123.995
    """
    data = datasets.shock_absorbers() if data is None else check_lifetimes(data)
    check_choice("family", family, FAMILIES.values())
    if data.is_truncated:
        raise DataError(
            "The points of truncated data do not lie on a line unless they are corrected for the "
            "units that were not seen. lt.plots.probability(lt.fit(data, family)) corrects them."
        )
    points = plotting_positions(data).query("0 < probability < 1 and time > 0")
    times, positions = points.to_numpy().T
    if len(np.unique(times)) < 2:
        raise DataError(
            "A line needs points at two times or more, and these data give fewer. "
            "To see the data, use lt.plots.events(data)."
        )
    ends = np.exp(scales.padded(np.log(times[0]), np.log(times[-1]), 0.2))

    def draw(scene: Scene, family: str) -> Update:
        fitted = fit(data, family)
        paper, loglik = fitted.model.family, fitted.likelihood.loglik
        left, right = scene.panels(1, 2, width_ratios=[1.35, 1])
        layers.draw_positions(left, times, positions, paper)
        heights = paper.standard.quantile(positions)
        scales.number_axis(left, *ends, log=True)
        scales.percent_axis(left, paper, *scales.padded(heights[0], heights[-1], 0.25), room=10)
        left.set(xlabel=style.time_label(data.unit), title=f"{paper.title} paper")
        line = scene.line(left, **style.CURRENT.line)
        gaps = scene.segments(left, color=style.CURRENT.colour, linewidth=1, alpha=0.6)
        few = layers.thinned(np.arange(len(times)))

        scene.maximum = best = {"mu": fitted.model.mu, "sigma": fitted.model.sigma}
        mus, sigmas = (
            ranges.slide_over(scene, name, fitted.parameter(name), (0.45, 0.7), keep=False)
            for name in best
        )
        surface = np.array([loglik(mus, sigma) for sigma in sigmas])
        move_point = draw_surface(
            scene, right, mus, sigmas, surface, [*best.values(), fitted.loglik]
        )
        right.set(xlabel="μ", ylabel="σ", title="The line as a point (μ, σ)")
        style.legend(right, loc="upper left", handlelength=1)

        slope, intercept = np.polyfit(np.log(times), heights, 1)
        squares = {"ls_mu": -intercept / slope, "ls_sigma": 1 / slope}
        squares["ls_loglik"] = loglik(*squares.values())
        squares_line = scene.line(left, **style.NAIVE.line)
        squares_point = scene.line(right, **style.NAIVE.points)
        squares_line.move(ends, slope * np.log(ends) + intercept)
        squares_point.move(squares["ls_mu"], squares["ls_sigma"])

        def update(mu: float, sigma: float, least_squares: bool) -> Readout:
            line.move(ends, (np.log(ends) - mu) / sigma)
            gaps.move(times[few], heights[few], times[few], (np.log(times[few]) - mu) / sigma)
            move_point(mu, sigma)
            for part in (squares_line, squares_point):
                part.set_visible(least_squares)
            value = loglik(mu, sigma)
            shown = {"mu": mu, "sigma": sigma, "slope": 1 / sigma, "loglik": value}
            return shown | {"drop": fitted.loglik - value} | (squares if least_squares else {})

        return update

    return Explorer(
        draw,
        {
            "mu": Slider("μ"),
            "sigma": LogSlider("σ"),
            "family": Choice("Family", FAMILIES, family),
            "least_squares": Toggle("Show the least-squares line"),
        },
        show=[
            "slope 1/σ = {slope:#.3g}",
            "ℓ = {loglik:.3f}, which is {drop:.3f} below the maximum",
            "least squares: μ = {ls_mu:.3f}, σ = {ls_sigma:#.3g}, ℓ = {ls_loglik:.3f}",
        ],
        description=(
            "Left: the failures on probability paper, with the straight line that the sliders' μ "
            "and σ define. Right: the same μ and σ as a point among the joint likelihood regions."
        ),
        height=4.4,
    )

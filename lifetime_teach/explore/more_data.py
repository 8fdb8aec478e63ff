"""A growing simulated sample, whose log-likelihood gets narrower as it grows."""

import numpy as np

from ..data import Lifetimes, check_lifetimes, datasets
from ..inference import fit
from ..plots import scales, style
from .engine import Explorer, IntSlider, Readout, Scene, Slider, Update

_MOST = 400  # units


def more_data(data: Lifetimes | None = None) -> Explorer:
    """Add units to a simulated exponential sample, and see ℓ(θ) narrow and the SE shrink.

    The true θ is the one fitted to `data`, a `Lifetimes`. The default is the seven components.

    Returns an `Explorer`. Its controls are the number of units `n`, the chance of being `censored`,
    and the number of the `sample`.

    >>> explorer = more_data()
    >>> explorer.controls["censored"].value = 0
    >>> explorer.controls["n"].value = 100
    >>> round(explorer.readout["se"] / explorer.readout["theta_hat"], 3)
    0.1
    """
    data = datasets.seven_components() if data is None else check_lifetimes(data)
    truth = fit(data, "exponential").parameter("theta").value
    thetas = truth * np.geomspace(0.15, 3, 200)
    sizes = np.arange(1, _MOST + 1)

    def draw(scene: Scene) -> Update:
        left, right = scene.panels(1, 2)
        label = style.time_label(data.unit, "θ")
        left.set(ylim=(-4, 1.3), xlabel=label, ylabel="ℓ(θ) − ℓ(θ̂)", title="The log-likelihood")
        scales.number_axis(left, 0, 3 * truth)
        left.axvline(truth, **style.TRUTH.line)
        curve = scene.line(left, **style.CURRENT.line)
        bar_look = style.FITTED.line | {"marker": "|", "markersize": 10, "markeredgewidth": 2}
        bar = scene.line(left, **bar_look, label="θ̂ ± SE")
        style.legend(left, loc="upper right")

        right.set(ylim=(0, 2.7 * truth), xlabel="Units n (log scale)", ylabel=label)
        scales.number_axis(right, 4, 1.1 * _MOST, log=True)
        right.axhline(truth, **style.TRUTH.line, label="True θ")
        right.set_title("The estimate as units are added")
        band = scene.area(right, **style.FITTED.fill | {"alpha": 0.25}, label="θ̂ ± SE")
        path = scene.line(right, **style.FITTED.line | {"linewidth": 1.6})
        dot = scene.line(right, **style.CURRENT.points)
        style.legend(right, loc="upper right", ncols=2, columnspacing=1)

        def update(n: int, censored: float, sample: int) -> Readout:
            # The same draws at every n and share, so that a step adds to the sample on show.
            life, stop = np.random.default_rng(sample).exponential(truth, (2, _MOST))
            stop = stop * np.divide(1 - censored, censored)
            r = np.cumsum(life <= stop)[:n]
            s = np.cumsum(np.minimum(life, stop))[:n]
            estimates = np.where(r > 0, s / r, np.nan)
            errors = estimates / np.sqrt(r)
            band.move(sizes[:n], estimates - errors, estimates + errors)
            path.move(sizes[:n], estimates)
            r, s, theta_hat, se = r[-1], s[-1], estimates[-1], errors[-1]
            max_loglik = -r * np.log(theta_hat) - r if r else 0
            curve.move(thetas, -r * np.log(thetas) - s / thetas - max_loglik)
            bar.move([theta_hat - se, theta_hat + se], -0.5)
            dot.move(n, theta_hat)
            counts = {"n": n, "r": r, "s": s, "truth": truth}
            if r == 0:
                scene.say("No unit has failed yet, so ℓ(θ) keeps rising and has no maximum.")
                return counts
            return counts | {"theta_hat": theta_hat, "se": se, "information": se**-2}

        return update

    return Explorer(
        draw,
        {
            "n": IntSlider("Units n", 5, _MOST, 10, step=5),
            "censored": Slider("Chance of censoring", 0, 0.9, 0.3, step=0.05),
            "sample": IntSlider("Simulated sample", 1, 20),
        },
        show=[
            "n = {n}",
            "failures r = {r}",
            "θ̂ = s/r = {theta_hat:#.4g}",
            "information r/θ̂² = {information:#.3g}",
            "SE = θ̂/√r = {se:#.3g}",
        ],
        description=(
            "Left: the log-likelihood of a simulated exponential sample, which narrows as units "
            "are added. Right: the estimate and a band of one standard error against the number "
            "of units, approaching the true θ."
        ),
    )

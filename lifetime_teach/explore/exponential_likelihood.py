"""θ over the exponential likelihood, beside the factor that each unit puts into it."""

import numpy as np

from ..data import datasets
from ..data.lifetimes import Lifetimes, check_lifetimes
from ..errors import NoMaximumError
from ..inference.fitting import fit
from ..models.likelihood import Likelihood
from ..plots import scales, style
from .engine import Explorer, LogSlider, Readout, Scene, Update, power_of_ten
from .parts import ranges
from .parts.factors import draw_factors


def exponential_likelihood(data: Lifetimes | None = None) -> Explorer:
    """Move θ over L(θ) and ℓ(θ), and see each unit's factor: a height of f, or an area under it.

    Without `data`, the seven components.

    >>> explorer = exponential_likelihood()
    >>> explorer.controls["theta"].value = 10
    >>> round(explorer.readout["loglik"], 3)
    -13.813
    """
    data = datasets.seven_components() if data is None else check_lifetimes(data)
    likelihood = Likelihood(data, "exponential")

    def loglik(mu: float) -> float:
        return float(likelihood.loglik(mu))

    best, no_maximum = {}, ""
    try:
        best["theta_hat"] = fit(data, "exponential").parameter("theta").value
        peak = np.log(best["theta_hat"])
        ends = ranges.reach(loglik, peak, peak - 5, 12), ranges.reach(loglik, peak, peak + 5, 5)
        start = np.exp(peak + np.array([0.3, 0.5]) * (ends[1] - peak))
        low, high = np.exp(ends)
    except NoMaximumError as reason:
        no_maximum = str(reason)
        typical = np.median(ranges.recorded_times(data))
        low, high, start = typical / 10, typical * 100, typical * np.array([1, 2])

    def draw(scene: Scene) -> Update:
        units, upper, lower = scene.panels("AB;AC", width_ratios=[1.15, 1])
        move_factors = draw_factors(scene, units, data, best.get("theta_hat", start[0]))

        thetas = np.geomspace(low, high, 160)
        curve = np.array([loglik(mu) for mu in np.log(thetas)])
        top = curve.max()
        # L is drawn in units of a power of ten, since it underflows for a few hundred units.
        power = int(np.floor(top / np.log(10)))
        scaled = np.exp(curve - power * np.log(10))
        upper.plot(thetas, scaled, **style.LIKELIHOOD.line)
        upper.set_ylim(0, 1.12 * scaled.max())
        upper.set_ylabel(f"L(θ) / {power_of_ten(power)}" if power else "L(θ)")
        style.title(upper, "L multiplies them; ℓ = ln L")
        lower.plot(thetas, curve, **style.LIKELIHOOD.line)
        lower.set(xlabel=style.time_label(data.unit, "Mean lifetime θ"), ylabel="ℓ(θ)")
        lower.margins(y=0.1)
        lower.ticklabel_format(axis="y", useOffset=False)
        logged = high > 50 * low
        # With many failures the curve is narrow, and an axis from 0 would be mostly empty.
        edges = (low, high) if logged or high < 4 * low else scales.time_range(low, high)
        for ax in (upper, lower):
            scales.number_axis(ax, *edges, log=logged)
            ax.locator_params(axis="y", nbins=4)
            if best:
                ax.axvline(best["theta_hat"], **style.GUIDE.line)
        upper.tick_params(labelbottom=False)

        scene.maximum = {"theta": best["theta_hat"]} if best else no_maximum
        if no_maximum:
            scene.say("This likelihood has no maximum. Press “Jump to maximum” to read why.")
        rules = [scene.vline(ax, color=style.CURRENT.colour, lw=1.2) for ax in (upper, lower)]
        dots = [scene.line(ax, **style.CURRENT.points, clip_on=False) for ax in (upper, lower)]

        def update(theta: float) -> Readout:
            value = loglik(np.log(theta))
            move_factors(theta)
            for rule in rules:
                rule.move(theta)
            dots[0].move(theta, np.exp(value - power * np.log(10)))
            dots[1].move(theta, value)
            product = {"likelihood": np.exp(value)} if abs(value) < 700 else {}
            return {"theta": theta, "loglik": value, **product, **best}

        return update

    return Explorer(
        draw,
        {"theta": LogSlider("θ", low, high, ranges.round_between(*start))},
        show=[
            "θ = {theta}",
            "L(θ) = {likelihood:.4g}",
            "ℓ(θ) = {loglik:.3f}",
            "maximum at θ̂ = {theta_hat}",
        ],
        description=(
            "Left: the exponential density, once for each unit, with that unit's factor marked as "
            "a height or an area. Right: the likelihood and the log-likelihood against θ, with a "
            "marker at the slider's θ."
        ),
        height=4.5,
    )

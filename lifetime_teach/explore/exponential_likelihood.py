"""The exponential likelihood as a function of θ, beside the factor that each unit contributes."""

import numpy as np

from ..data import Lifetimes, check_lifetimes, datasets
from ..models import Likelihood
from ..plots import scales, style
from .engine import Explorer, LogSlider, Readout, Scene, Update, power_of_ten
from .parts import ranges
from .parts.conventions import fit_or_reason, offer_maximum
from .parts.factors import draw_factors
from .parts.profiles import draw_pointer

# The slider ends where ℓ has dropped this far. It drops much more slowly on the right.
_DROP_AT_LOW_END, _DROP_AT_HIGH_END = 12.4, 5.1
_FARTHEST = 150  # the slider stays within this factor of the estimate
_LARGEST_EXPONENT = 700  # beyond this, exp(ℓ) is too small or too large for a float


def exponential_likelihood(data: Lifetimes | None = None) -> Explorer:
    """Move θ along L(θ) and ℓ(θ), and see each unit's factor: a height of f, or an area under it.

    `data` is a `Lifetimes`. The default is the seven components.

    Returns an `Explorer`. Its one control is `theta`.

    >>> explorer = exponential_likelihood()
    >>> explorer.controls["theta"].value = 10
    >>> round(explorer.readout["loglik"], 3)
    -13.813
    """
    data = datasets.seven_components() if data is None else check_lifetimes(data)
    loglik = Likelihood(data, "exponential").loglik
    fitted = fit_or_reason(data, "exponential")
    if isinstance(fitted, str):
        best, usual = {}, np.median(ranges.recorded_times(data))
        low, high, start = usual / 10, usual * 100, usual * np.array([1, 2])
    else:
        estimate = fitted.parameter("theta")
        best, usual = {"theta_hat": estimate.value}, estimate.value
        low = ranges.fallen_by(estimate, _DROP_AT_LOW_END, _FARTHEST)[0]
        high = ranges.fallen_by(estimate, _DROP_AT_HIGH_END, _FARTHEST)[1]
        start = usual * (high / usual) ** np.array([0.3, 0.5])

    def draw(scene: Scene) -> Update:
        units, upper, lower = scene.panels("AB;AC", width_ratios=[1.15, 1])
        move_factors = draw_factors(scene, units, data, usual)
        offer_maximum(scene, fitted if isinstance(fitted, str) else {"theta": usual})

        thetas = np.geomspace(low, high, 160)
        curve = loglik(np.log(thetas))
        # L is drawn in units of a power of ten, since it underflows for a few hundred units.
        power = int(np.floor(curve.max() / np.log(10)))
        scaled = np.exp(curve - power * np.log(10))
        upper.plot(thetas, scaled, **style.LIKELIHOOD.line)
        upper.set(ylim=(0, 1.12 * scaled.max()), title="Their product L, and ℓ = ln L")
        upper.set_ylabel(f"L(θ) / {power_of_ten(power)}" if power else "L(θ)")
        lower.plot(thetas, curve, **style.LIKELIHOOD.line)
        lower.set(xlabel=style.time_label(data.unit, "Mean lifetime θ"), ylabel="ℓ(θ)")
        lower.margins(y=0.1)
        logged = ranges.spans_decades(low, high)
        # With many failures the curve is narrow, and an axis from 0 would be mostly empty.
        edges = (low, high) if logged or high < 4 * low else scales.time_range(low, high)
        for ax in (upper, lower):
            scales.number_axis(ax, *edges, log=logged)
            ax.locator_params(axis="y", nbins=4)
            if best:
                ax.axvline(usual, **style.GUIDE.line)
        upper.tick_params(labelbottom=False)
        move_upper, move_lower = draw_pointer(scene, upper), draw_pointer(scene, lower)

        def update(theta: float) -> Readout:
            value = loglik(np.log(theta))
            move_factors(theta)
            move_upper(theta, np.exp(value - power * np.log(10)))
            move_lower(theta, value)
            product = {"likelihood": np.exp(value)} if abs(value) < _LARGEST_EXPONENT else {}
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

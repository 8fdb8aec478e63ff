"""The information that is lost when units are inspected at intervals."""

import numpy as np

from ..arrays import Numbers
from ..plots import scales, style
from .engine import Explorer, IntSlider, Readout, Scene, Slider, Update

_THETA = 100  # days
_UNITS = 40
_LANES = 12  # the units that are drawn
_WIDEST = 600  # days between inspections


def inspection_width() -> Explorer:
    """Change the time between inspections of 40 simulated units, and see the information lost.

    The lifetimes are exponential with a mean of 100 days. Inspections continue until all units have
    failed.

    Returns an `Explorer`. Its controls are the `width` of the intervals, and the number of the
    `sample`. The readout `share` is the expected information, as a share of that from exact times.

    >>> explorer = inspection_width()
    >>> explorer.controls["width"].value = 100
    >>> round(explorer.readout["share"], 3)
    0.921
    """
    thetas, rows = np.geomspace(25, 400, 120), np.arange(_LANES)

    def draw(scene: Scene) -> Update:
        units, curves, kept = scene.panels(1, 3)
        units.set(xlim=(0, _WIDEST), ylim=(-0.7, _LANES + 2.2), yticks=[], xlabel="Time (days)")
        units.grid(False)
        units.set_title(f"{_LANES} of the {_UNITS} units")
        inspections = scene.segments(units, color=style.GUIDE.colour, linewidth=0.6)
        known = scene.segments(units, **style.CURRENT.line | {"linewidth": 7, "alpha": 0.55})
        known.set_label("Known interval")
        failures = scene.line(units, **style.DATA.points | {"markersize": 4}, label="True time")
        style.legend(units, loc="upper right", **style.BARE)

        scales.number_axis(curves, thetas[0], thetas[-1], log=True)
        curves.set(ylim=(-4, 1.1), xlabel="θ (days)", yticks=range(-4, 1))
        curves.set_title("ℓ(θ) − its maximum")
        inspected = scene.line(curves, **style.CURRENT.line, label="Inspected")
        watched = scene.line(
            curves, **style.LIKELIHOOD.line | {"linestyle": ":"}, label="Exact times"
        )
        style.legend(curves, loc="upper right", **style.BARE)

        so_far = scene.line(kept, **style.CURRENT.line)
        kept.set(xlim=(0, _WIDEST), ylim=(0, 104), xlabel="Interval width (days)")
        kept.set_title("Information kept (%)")
        dot = scene.line(kept, **style.CURRENT.points, clip_on=False)

        def update(width: float, sample: int) -> Readout:
            times = np.random.default_rng([sample, _UNITS]).exponential(_THETA, _UNITS)
            passed = np.floor(times / width)  # inspections at which the unit still worked
            some = times[:_LANES]
            start = width * passed[:_LANES]
            order = np.argsort(-some)
            visits = np.arange(width, _WIDEST + 1, width)
            inspections.move(visits, -1, visits, _LANES - 0.4)
            known.move(start[order], rows, start[order] + width, rows)
            failures.move(some[order], rows)
            ratio = times.mean() / thetas
            share = _share_kept(width / _THETA)
            watched.move(thetas, _UNITS * (np.log(ratio) + 1 - ratio))
            widths = np.linspace(1, width, 60)
            so_far.move(widths, 100 * _share_kept(widths / _THETA))
            dot.move(width, 100 * share)
            shown = {"width": width, "share": share, "watched_theta_hat": times.mean()}
            shown["watched_se"] = times.mean() / np.sqrt(_UNITS)

            def loglik(theta: Numbers) -> Numbers:
                x = width / theta
                return _UNITS * np.log(-np.expm1(-x)) - passed.sum() * x

            if not passed.any():
                inspected.move(thetas, loglik(thetas))
                scene.say("All units failed before the first inspection, so ℓ(θ) has no maximum.")
                return shown
            theta_hat = width / np.log1p(_UNITS / passed.sum())
            inspected.move(thetas, loglik(thetas) - loglik(theta_hat))
            se = theta_hat / np.sqrt(_UNITS * _share_kept(width / theta_hat))
            return shown | {"theta_hat": theta_hat, "se": se}

        return update

    return Explorer(
        draw,
        {
            "width": Slider("Days between inspections", 10, _WIDEST, 30, step=5),
            "sample": IntSlider("Simulated sample", 1, 20),
        },
        show=[
            "exact times: θ̂ = {watched_theta_hat:.1f}, SE {watched_se:.1f}",
            "inspected: θ̂ = {theta_hat:.1f}, SE {se:.1f}",
            "information kept, on average: {share:.1%}",
        ],
        description=(
            "Left: the true failure times, each inside the inspection interval that is recorded. "
            "Middle: the log-likelihood from inspections beside that from exact times. Right: the "
            "share of information kept, which falls slowly at first as the intervals widen."
        ),
    )


def _share_kept(x: Numbers) -> Numbers:
    """Expected information from inspections x mean lifetimes apart, over that from exact times."""
    return (x / 2 / np.sinh(x / 2)) ** 2

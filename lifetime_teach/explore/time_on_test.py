"""The total time on test as an area, cut at each failure into independent exponential pieces."""

import numpy as np

from ..data import Lifetimes, check_lifetimes, datasets
from ..inference import fit
from ..plots import scales, style
from .engine import Explorer, IntSlider, Readout, Scene, Update

_MOST_FAILURES, _MOST_UNITS = 25, 30
_LONGEST, _LARGEST = 2.5, 4.5  # the ends of the axes for time and for the areas, in units of θ


def time_on_test(data: Lifetimes | None = None) -> Explorer:
    """Stop a simulated test of n units at failure r, and see the spacings that add up to s.

    The true θ is the one fitted to `data`, a `Lifetimes`. The default is the insulation specimens.

    Returns an `Explorer`. Its controls are `r`, `n` and the number of the `sample`.

    >>> numbers = time_on_test().readout
    >>> round(numbers["truth"], 2), round(numbers["s"] / numbers["theta_hat"]), numbers["r"]
    (63.39, 12, 12)
    """
    data = datasets.insulation() if data is None else check_lifetimes(data)
    truth = fit(data, "exponential").parameter("theta").value

    def draw(scene: Scene) -> Update:
        units, areas = scene.panels(1, 2, width_ratios=[1.3, 1])
        scales.number_axis(units, 0, _LONGEST * truth)
        units.set(ylim=(0, _MOST_UNITS + 1), ylabel="Units on test")
        units.set(
            xlabel=style.time_label(data.unit), title="Total time on test s is the shaded area"
        )
        areas.set(xlim=(0.3, _MOST_FAILURES + 0.7), ylim=(0, _LARGEST * truth), xlabel="Strip j")
        areas.set(ylabel=style.time_label(data.unit, "Area"), title="The area of each strip")
        areas.axhline(truth, **style.TRUTH.line, label="True θ")

        shades = [style.CURRENT.fill | {"alpha": alpha} for alpha in (0.65, 0.28)]
        strips = [scene.bars(units, **shade) for shade in shades]
        columns = [scene.bars(areas, **shade) for shade in shades]
        unseen = scene.segments(
            units, **style.UNSEEN.line | {"linewidth": 1.5}, label="Not observed"
        )
        small = {"markersize": 4.5, "markeredgewidth": 1}
        failures = scene.line(units, **style.DATA.points | small, label="Failed")
        censored = scene.line(units, **style.CENSORED.points | small, label="Censored")
        mean = scene.line(areas, **style.FITTED.line, label="Mean area, s/r")
        too_tall = scene.line(areas, **style.CURRENT.points | {"marker": "^"}, clip_on=False)
        for ax in (units, areas):
            style.legend(ax, loc="upper right")

        def update(r: int, n: int, sample: int, moved: str | None) -> Readout:
            if r > n:
                r = n = r if moved == "r" else n
                scene.set(r=r, n=n)
            lifetimes = np.sort(np.random.default_rng(sample).exponential(truth, n))
            edges = np.append(0, lifetimes[:r])
            at_risk = n - np.arange(n)
            spacings = at_risk[:r] * np.diff(edges)
            stop = edges[-1]
            j = np.arange(1, r + 1)
            for first, (strip, column) in enumerate(zip(strips, columns, strict=True)):
                some = slice(first, r, 2)
                strip.move(edges[:-1][some], edges[1:][some], at_risk[some])
                column.move(j[some] - 0.45, j[some] + 0.45, spacings[some])
            lanes = at_risk - 0.5
            failures.move(lifetimes[:r], lanes[:r])
            censored.move(stop, lanes[r:])
            unseen.move(stop, lanes[r:], lifetimes[r:], lanes[r:])
            mean.move([0.55, r + 0.45], spacings.mean())
            too_tall.move(j[spacings > _LARGEST * truth], _LARGEST * truth)
            if stop > _LONGEST * truth:
                scene.say("The test goes on beyond the right edge of the left panel.")
            totals = {"stop": stop, "s": spacings.sum(), "theta_hat": spacings.mean()}
            return {"r": r, "n": n, "truth": truth, **totals}

        return update

    return Explorer(
        draw,
        {
            "r": IntSlider("Stop at failure r", 1, _MOST_FAILURES, 12),
            "n": IntSlider("Units n", 2, _MOST_UNITS, 25),
            "sample": IntSlider("Simulated sample", 1, 20),
        },
        show=[
            "failure {r} of {n} occurs at time {stop:#.3g}",
            "s = {s:.5g}",
            "θ̂ = s/r = {theta_hat:#.4g}",
            "true θ = {truth:#.4g}",
        ],
        description=(
            "Left: the number of units on test falls in steps until the test stops, and the area "
            "under the steps is cut into a strip for each failure. Right: the strips' areas as "
            "bars, which scatter around the true θ with no trend."
        ),
    )

"""A student's own log-likelihood under the sliders: write it, move it, maximise it, cut it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.interpolate import Akima1DInterpolator

from ..arrays import Array
from ..inference import Estimate, Fit
from ..plots import scales, style
from .engine import Explorer, LogSlider, NoAnswer, Readout, Scene, Slider, Toggle, Update
from .parts import profiles
from .parts.conventions import CUT
from .parts.ranges import spans_decades
from .parts.written import Written, loglik_of, verdict

# By the number of parameters: the panels; and the points along each range, when the top is first
# looked for and when curves are drawn. Each point costs a call of a function that may be slow.
_PANELS, _HEIGHTS = {1: "A", 2: "AB;AC", 3: "AB;CD"}, {1: 3.8, 2: 4.5, 3: 4.5}
_SURVEYED, _DRAWN = {1: 25, 2: 9, 3: 6}, {1: 100, 2: 28, 3: 22}
_NEAR_THE_TOP = np.linspace(-4, 4, 13)  # further points, in standard errors from the estimate
_FLOOR = 1000  # this far below the top, ℓ is beyond the last contour
_TAKEN = ("refit", "moved", "scene", "drop")


def your_likelihood(
    loglik: Any = None, *, reference: Any = None, solved: bool = True, **ranges: tuple[float, ...]
) -> Explorer:
    """Move, maximise and cut your own function of one to three named parameters.

    Give each a range, (low, high) or (low, high, start). `reference` is the right likelihood, to
    draw beside yours: a fit from `lt.fit`, or a function. `solved=False` hides the maximum and the
    interval until a box is ticked. With no arguments, ℓ(θ) of the seven components.

    >>> explorer = your_likelihood(lambda theta: -5 * np.log(theta) - 23 / theta, theta=(1, 20))
    >>> [round(explorer.readout[f"theta_{what}"], 2) for what in ("hat", "lower", "upper")]
    [4.6, 2.14, 12.83]
    """
    if loglik is None and not ranges:
        loglik, ranges = lambda theta: -5 * np.log(theta) - 23 / theta, {"theta": (1, 20, 10)}
    sliders, names, yours = _sliders(ranges), list(ranges), Written(loglik)
    right = Written(loglik_of(reference, names) if isinstance(reference, Fit) else reference)
    mesh = np.meshgrid(*(_grid(s, _SURVEYED[len(names)] + 2)[1:-1] for s in sliders.values()))
    survey = {name: values.ravel() for name, values in zip(names, mesh, strict=True)}

    heights = yours(**survey)
    drawable = not np.isnan(heights).all()
    fitted: Any = yours.fit(survey, heights) if drawable else yours.problem
    with yours.silent():
        estimates = {} if isinstance(fitted, str) else {n: fitted.parameter(n) for n in names}
        grids = {n: _grid(s, _DRAWN[len(names)], estimates.get(n)) for n, s in sliders.items()}
        notes, right_curves = [_remark(fitted, sliders, heights)], {}
    if reference is not None and drawable:
        theirs = right(**survey)
        notes.append(verdict(heights, theirs))
        if not np.isnan(theirs).all():
            right_fit = reference if isinstance(reference, Fit) else right.fit(survey, theirs)
            right_curves = _curves(right, right_fit, grids)
    curves = _curves(yours, fitted, grids)
    ends = {name: yours.interval(estimate) for name, estimate in estimates.items()}

    def draw(scene: Scene, solved: bool = True) -> Update:
        if not drawable:
            raise NoAnswer(fitted)
        scene.maximum = {name: estimate.value for name, estimate in estimates.items()} or fitted
        axes, shown = scene.panels(_PANELS[len(names)]), estimates if solved else {}
        sides, known = axes[-len(names) :], {"max_loglik": fitted.loglik} if shown else {}
        for ax, (name, slider) in zip(sides, sliders.items(), strict=True):
            ax.set_xscale("log" if isinstance(slider, LogSlider) else "linear")
            top = np.nanmax(np.append(heights, curves.get(name, [])))
            profiles.draw_profile(
                ax, grids[name], curves.get(name), top, slider.label, len(axes) > 1
            )
            if not estimates:  # all of a wrong function is worth seeing
                ax.set_ylim(bottom=min(np.nanquantile(heights, 0.2), top - profiles.DEPTH))
            if name in right_curves:
                _draw_reference(ax, grids[name], right_curves[name], top)
            if shown:
                known |= profiles.mark_interval(ax, estimates[name], ends[name], name)
        scene.say(" ".join(filter(None, [*notes, _given_up(ends, sliders) if shown else ""])))
        move_slices = profiles.draw_slices(scene, sides, grids, yours, "Slice" if names[1:] else "")
        move_surface = _draw_surface(scene, axes[0], sliders, grids, yours, estimates, solved)
        style.legend(sides[0], **style.ABOVE)

        def update(moved: str | None, refit: bool = False, **values: float) -> Readout:
            point = {name: values[name] for name in names}
            if refit and estimates:
                with yours.silent(climbs=1):
                    point = profiles.refit(scene, fitted, point, moved)
            move_surface(point)
            numbers = {**point, "loglik": move_slices(point), **known}
            if np.isnan(numbers["loglik"]):
                scene.say("Your function has no finite value at this point.")
            if shown:
                numbers["drop"] = fitted.loglik - numbers["loglik"]
            if right_curves:
                numbers["reference_loglik"] = right(**point)
            return numbers

        return update

    toggles = {"refit": Toggle("Re-fit the others")} if len(names) > 1 else {}
    if not solved:
        toggles["solved"] = Toggle("Show the maximum and the cut")
    return Explorer(
        draw,
        {**sliders, **toggles},
        show=[
            *(f"{slider.label} = {{{name}:.5g}}" for name, slider in sliders.items()),
            "ℓ = {loglik:.3f}",
            "{drop:.2f} below the maximum",
            "the right ℓ = {reference_loglik:.3f}",
            *(
                f"best {slider.label} {{{n}_hat:.5g}} ({{{n}_lower:.4g}}, {{{n}_upper:.4g}})"
                for n, slider in sliders.items()
            ),
        ],
        description=(
            "Your log-likelihood against each parameter, with the sliders' position, the maximum "
            "and the line 1.92 below it. With several parameters: contours, profiles and slices."
        ),
        height=_HEIGHTS[len(names)] if drawable else 1.3,
    )


def _sliders(ranges: dict[str, tuple[float, ...]]) -> dict[str, Slider]:
    if not 1 <= len(ranges) <= 3 or any(np.shape(r) not in [(2,), (3,)] for r in ranges.values()):
        raise ValueError("Give one to three parameters a range each, as in theta=(1, 20).")
    if taken := set(ranges) & set(_TAKEN):
        raise ValueError(f"The explorer itself uses the name {taken.pop()}. Choose another.")
    return {
        name: (LogSlider if spans_decades(*r[:2]) else Slider)(style.SYMBOLS.get(name, name), *r)
        for name, r in ranges.items()
    }


def _grid(slider: Slider, points: int, estimate: Estimate | None = None) -> Array:
    """Even steps over a slider's range, and finer ones near the estimate."""
    grid = (np.geomspace if isinstance(slider, LogSlider) else np.linspace)(
        slider.low, slider.high, points
    )
    if estimate is None:
        return grid
    near = estimate.value + estimate.se * _NEAR_THE_TOP
    near = near[(near > slider.low) & (near < slider.high)]
    if not near.size or np.ptp(near) > 0.8 * np.ptp(grid):
        return grid  # the even steps are fine enough
    return np.union1d(grid, near)


def _curves(loglik: Written, fitted: Any, grids: dict[str, Array]) -> dict[str, Array]:
    """The profile of each parameter. With just one, that is ℓ itself, which needs no maximum."""
    if len(grids) == 1:
        return {name: loglik(**grids) for name in grids}
    if isinstance(fitted, str):
        return {}
    if isinstance(fitted, Fit):
        return {name: fitted.parameter(name).profile(grid) for name, grid in grids.items()}
    return {name: loglik.profile(fitted.parameter(name), grid) for name, grid in grids.items()}


def _remark(fitted: Any, sliders: dict[str, Slider], heights: Array) -> str:
    """What the picture alone would not make plain."""
    if isinstance(fitted, str):
        return fitted
    if any(not s.low <= fitted.parameter(name).value <= s.high for name, s in sliders.items()):
        return "The maximum lies outside the ranges."
    if np.nanmin(heights) > fitted.loglik - CUT:
        return "Nowhere in these ranges does ℓ fall by 1.92."
    return ""


def _given_up(ends: dict[str, Array], sliders: dict[str, Slider]) -> str:
    names = ", ".join(sliders[name].label for name in ends if np.isnan(ends[name]).any())
    return names and f"No interval was found for {names}: the profile may never fall by 1.92."


def _draw_reference(ax: Axes, grid: Array, curve: Array, top: float) -> None:
    """A pale band beneath the student's curve, with the tops level: a constant hides neither."""
    shift = top - np.nanmax(curve)
    label = "Right ℓ" if abs(shift) < 0.05 else "Right ℓ, shifted"
    look: dict[str, Any] = {"color": style.INK, "alpha": 0.22, "linewidth": 8, "zorder": 1.8}
    ax.plot(grid, np.maximum(curve + shift, top - 100), **look, label=label)


def _draw_surface(
    scene: Scene, ax: Axes, sliders: dict, grids: dict, loglik: Written, top: dict, solved: bool
) -> Callable[[dict[str, float]], None]:
    """Contours of the first two parameters. A third is held at its estimate."""
    if len(grids) == 1:
        return lambda point: None
    x, y, *rest = grids
    held = {name: top[name].value if top else np.median(grids[name]) for name in rest}
    heights = loglik(**{x: grids[x], y: grids[y][:, None]}, **held)
    across, up = grids[x], grids[y]
    if top:
        across, up, heights = _smoothed(across, up, np.fmax(heights, top[x].max_loglik - _FLOOR))
    else:  # a wrong function may have any size, and its ranks have the same contours
        heights = np.searchsorted(np.sort(heights, None), heights) / heights.size * 100
    peak = [top[x].value, top[y].value, top[x].max_loglik] if top and solved else []
    ax.set_xscale("log" if isinstance(sliders[x], LogSlider) else "linear")
    if isinstance(sliders[y], LogSlider):
        scales.log_y(ax)
    move = profiles.draw_surface(scene, ax, across, up, heights, peak)
    title = "".join(f" at {sliders[name].label} = {value:.4g}" for name, value in held.items())
    ax.set(xlabel=sliders[x].label, ylabel=sliders[y].label, title=f"Contours of your ℓ{title}")
    return lambda point: move(point[x], point[y])


def _smoothed(x: Array, y: Array, heights: Array) -> tuple[Array, Array, Array]:
    """A finer grid by interpolation, since a coarse one breaks a ridge into false peaks."""
    finer = []
    for axis, grid in enumerate((y, x)):
        finer.append(np.interp(np.arange(0, len(grid) - 0.9, 0.2), range(len(grid)), grid))
        heights = Akima1DInterpolator(grid, heights, axis)(finer[-1])
    return finer[1], finer[0], heights

"""A student's own log-likelihood under the sliders: write it, move it, maximise it, cut it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..arrays import Array
from ..inference import Fit, fit_likelihood
from ..plots import scales, style
from .engine import Explorer, LogSlider, NoAnswer, Readout, Scene, Slider, Toggle, Update
from .parts import profiles
from .parts.conventions import CUT
from .parts.ranges import spans_decades
from .parts.written import Written, loglik_of, verdict

# By the number of parameters: the panels; and the points along each range, when the top is first
# looked for and when curves are drawn. Each point costs a call of a function that may be slow.
_PANELS = {1: "A", 2: "AB;AC", 3: "AB;CD"}
_SURVEYED, _DRAWN = {1: 25, 2: 9, 3: 6}, {1: 100, 2: 24, 3: 20}
_NEAR_THE_TOP = np.linspace(-4, 4, 13)  # further points, in standard errors from the estimate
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
    mesh = np.meshgrid(*(_spaced(s, _SURVEYED[len(names)] + 2)[1:-1] for s in sliders.values()))
    survey = {name: values.ravel() for name, values in zip(names, mesh, strict=True)}

    def draw(scene: Scene, solved: bool = True) -> Update:
        heights = yours(**survey)
        fitted = _maximise(yours, survey, heights)
        found = not isinstance(fitted, str)
        best = {name: fitted.parameter(name).value for name in names} if found else {}
        scene.maximum, notes = best or fitted, [] if found else [fitted]
        right_fit = None
        if reference is not None and not np.isnan(theirs := right(**survey)).all():
            notes.append(verdict(heights, theirs))
            right_fit = (
                reference if isinstance(reference, Fit) else _maximise(right, survey, theirs)
            )

        axes = scene.panels(_PANELS[len(names)])
        sides, grids, known = axes[-len(names) :], {}, {}
        for ax, (name, slider) in zip(sides, sliders.items(), strict=True):
            grid = _spaced(slider, _DRAWN[len(names)])
            ax.set_xscale("log" if isinstance(slider, LogSlider) else "linear")
            if found:
                near = best[name] + fitted.parameter(name).se * _NEAR_THE_TOP
                grid = np.union1d(grid, near[(near > grid[0]) & (near < grid[-1])])
            grids[name], curve = grid, None
            if len(names) == 1 or found:
                curve = fitted.parameter(name).profile(grid) if names[1:] else yours(**{name: grid})
            top = np.nanmax(heights if curve is None else np.append(curve, heights))
            profiles.draw_profile(ax, grid, curve, top, slider.label, dashed=len(names) > 1)
            if not found:
                ax.set_ylim(bottom=min(np.nanquantile(heights, 0.2), top - profiles.DEPTH))
            elif solved:
                known |= profiles.mark_interval(ax, fitted.parameter(name), name)
            if right_fit is not None and not isinstance(right_fit, str):
                _draw_reference(ax, grid, right_fit.parameter(name).profile(grid))
        if found and solved:
            known["max_loglik"] = fitted.loglik
        if any(not s.low <= best.get(name, s.low) <= s.high for name, s in sliders.items()):
            notes.append("The maximum lies outside the ranges.")
        elif found and np.nanmin(heights) > fitted.loglik - CUT:
            notes.append("Nowhere in these ranges does it fall by 1.92.")
        scene.say(" ".join(notes))
        style.legend(sides[0], **style.ABOVE)
        move_slices = profiles.draw_slices(scene, sides, grids, yours)
        move_surface = _draw_surface(scene, axes[0], sliders, grids, yours, fitted, solved)

        def update(moved: str | None, refit: bool = False, **values: float) -> Readout:
            point = {name: values[name] for name in names}
            if refit and found:
                point = profiles.refit(scene, fitted, point, moved)
            move_surface(point)
            shown = {**point, "loglik": move_slices(point), **known}
            if np.isnan(shown["loglik"]):
                scene.say("Your function has no finite value at this point.")
            if "max_loglik" in known:
                shown["drop"] = known["max_loglik"] - shown["loglik"]
            return shown | ({} if right_fit is None else {"reference_loglik": right(**point)})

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
        height=3.8 if len(names) == 1 else 4.5,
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


def _spaced(slider: Slider, points: int) -> Array:
    space = np.geomspace if isinstance(slider, LogSlider) else np.linspace
    return space(slider.low, slider.high, points)


def _maximise(loglik: Written, survey: dict[str, Array], heights: Array) -> Any:
    """The fit that starts from the survey's highest point, or the reason why there is none."""
    if np.isnan(heights).all():
        raise NoAnswer(loglik.problem)
    try:
        return fit_likelihood(loglik, **{n: v[np.nanargmax(heights)] for n, v in survey.items()})
    except ValueError as reason:  # NoMaximumError is one
        return str(reason)


def _draw_reference(ax: Axes, grid: Array, curve: Array) -> None:
    """With its top level with the student's, so that a constant between them hides neither."""
    raised = np.maximum(curve - np.nanmax(curve), -100) + ax.get_ylim()[1] - profiles.HEADROOM
    ax.plot(grid, raised, **style.TRUTH.line, label="Right, tops level")


def _draw_surface(
    scene: Scene, ax: Axes, sliders: dict, grids: dict, loglik: Written, fitted: Any, solved: bool
) -> Callable[[dict[str, float]], None]:
    """Contours of the first two parameters. A third is held at its estimate."""
    if len(grids) == 1:
        return lambda point: None
    x, y, *rest = grids
    found = not isinstance(fitted, str)
    held = {n: fitted.parameter(n).value if found else np.median(grids[n]) for n in rest}
    heights = loglik(**{x: grids[x], y: grids[y][:, None]}, **held)
    peak = [*(fitted.parameter(n).value for n in (x, y)), fitted.loglik] if found and solved else []
    ax.set_xscale("log" if isinstance(sliders[x], LogSlider) else "linear")
    if isinstance(sliders[y], LogSlider):
        scales.log_y(ax)
    move = profiles.draw_surface(scene, ax, grids[x], grids[y], heights, peak)
    title = "".join(f" at {sliders[name].label} = {value:.4g}" for name, value in held.items())
    ax.set(xlabel=sliders[x].label, ylabel=sliders[y].label, title=f"Contours of your ℓ{title}")
    return lambda point: move(point[x], point[y])

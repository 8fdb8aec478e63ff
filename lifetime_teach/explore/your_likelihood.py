"""A student's own log-likelihood under the sliders, with its maximum and its 1.92 interval."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.interpolate import Akima1DInterpolator

from ..arrays import Array
from ..inference import Estimate, Fit
from ..inference.own.reading import Known
from ..models.written import OutOfCalls, StoppedError
from ..plots import scales, style
from .engine import Explorer, LogSlider, NoAnswer, Readout, Scene, Slider, Toggle, Update
from .parts import profiles
from .parts.conventions import CUT
from .parts.sliders import sliders_for
from .parts.written import CALLS_FOR_A_POINT, Written, verdict

# By the number of parameters: the panels, and the height of the figure.
_PANELS = {1: "A", 2: "AB;AC", 3: "AB;CD"}
_HEIGHTS = {1: 3.8, 2: 4.5, 3: 4.5}
_HEIGHT_OF_A_SENTENCE = 1.3
# The points along each range: in the search for a start, and in a curve. Each point costs a call
# of a function that may be slow.
_SURVEYED = {1: 25, 2: 9, 3: 6}
_DRAWN = {1: 100, 2: 28, 3: 22}
# A curve has more points, this many standard errors from the estimate, unless they would span
# more than the next share of its range.
_NEAR_THE_MAXIMUM = np.linspace(-4, 4, 13)
_MOST_OF_THE_RANGE = 0.8
_BESIDE_AN_EDGE = np.array([-1e-3, 0, 1e-3])  # as shares of the range
# This far below the maximum, ℓ is beyond the last contour and out of every picture.
_FLOOR = 1000
# The right ℓ is called shifted if it is moved by more than this.
_VISIBLE_SHIFT = 0.05
# The contours are drawn on a grid that is this many times finer.
_FINER = 5
_CHANGED = "Your function has changed, so everything was drawn again."


def your_likelihood(
    loglik: Any = None,
    *,
    reference: Any = None,
    solved: bool = True,
    known: Known = None,
    **ranges: tuple[float, ...],
) -> Explorer:
    """Put your own log-likelihood under sliders, with its maximum and its 1.92 interval.

    `loglik` is a function of one to three named parameters, or a formula. The `ranges` give each
    parameter a slider, as (low, high) or (low, high, start). `known` holds the values of any other
    symbols or arguments, as for `lt.fit_likelihood`. With no arguments, it shows ℓ(θ) of the seven
    components.

    `reference` is the right likelihood, to draw beside yours: a fit from `lt.fit`, a function or
    a formula. `solved=False` hides the maximum and the interval until a box is ticked.

    >>> explorer = your_likelihood("-r ln θ - s/θ", theta=(1, 20), known={"r": 5, "s": 23})
    >>> [round(explorer.readout[f"theta_{what}"], 2) for what in ("hat", "lower", "upper")]
    [4.6, 2.14, 12.83]
    """
    if loglik is None and not ranges:
        loglik = "-5 ln θ - 23/θ"
        ranges = {"theta": (1, 20, 10)}
    return _YourLikelihood(_Picture(loglik, reference, known, sliders_for(ranges)), solved)


class _YourLikelihood(Explorer):
    """An explorer that draws everything again if the function has been changed."""

    def __init__(self, picture: "_Picture", solved: bool) -> None:
        self._picture = picture
        # A figure that opens with only a sentence has no room for curves.
        self._has_room = picture.yours.is_drawable
        sliders = picture.sliders
        toggles = {"refit": Toggle("Re-fit the others")} if len(sliders) > 1 else {}
        if not solved:
            toggles["solved"] = Toggle("Show the maximum and the cut")
        super().__init__(
            picture.draw,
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
                "Your log-likelihood against each parameter, with the sliders' position, the "
                "maximum and the line 1.92 below it. With several parameters there are also "
                "contours, profiles and slices."
            ),
            height=_HEIGHTS[len(sliders)] if self._has_room else _HEIGHT_OF_A_SENTENCE,
        )

    def jump_to_maximum(self) -> None:
        """Move the sliders to the maximum of the likelihood, or say why there is none."""
        with self._step():
            self._update(None)  # the maximum may have moved
        super().jump_to_maximum()

    def _update(self, moved: str | None, afresh: bool = False) -> None:
        try:
            if self._has_room and self._scene is not None and self._picture.is_out_of_date():
                self._picture.work_out(first_note=_CHANGED)
                self._open_scenes().forget()
            super()._update(moved, afresh)
        except StoppedError as reason:
            raise NoAnswer(f"{reason} Then run this cell again.") from None


class _Picture:
    """What is worked out from the function before anything moves, and the drawing of it."""

    def __init__(
        self, loglik: Any, reference: Any, known: Known, sliders: dict[str, Slider]
    ) -> None:
        self.sliders = sliders
        self._given = loglik
        self._reference = reference
        self._known = known
        self.work_out()

    def is_out_of_date(self) -> bool:
        # A fit cannot change, and its profile is slow to check.
        can_change = self._right is not None and not isinstance(self._reference, Fit)
        return self.yours.has_changed() or (can_change and self._right.has_changed())

    def work_out(self, first_note: str = "") -> None:
        sliders = self.sliders
        inner = [_grid(slider, _SURVEYED[len(sliders)] + 2)[1:-1] for slider in sliders.values()]
        survey = dict(zip(sliders, map(np.ravel, np.meshgrid(*inner)), strict=True))
        self.yours = Written(self._given, survey, self._known)
        self._right: Any = None
        if self._reference is not None:
            self._right = Written(self._reference, survey, self._known)
        self._notes = [first_note]
        if self.yours.is_drawable:
            with self.yours.stopping():
                self.yours.function.searching(self._work_out_curves)

    def _work_out_curves(self) -> None:
        fit = self.yours.fit
        points = _DRAWN[len(self.sliders)]
        self._estimates = {name: fit.parameter(name) for name in self.sliders} if fit else {}
        self._grids = {
            name: _grid(slider, points, self._estimates.get(name))
            for name, slider in self.sliders.items()
        }
        self._curves = self.yours.curves(self._grids)
        self._ends = {name: self.yours.ends(one) for name, one in self._estimates.items()}
        self._notes.append(self._remark())
        self._right_curves = {}
        if self._right is not None:
            self._notes.append(verdict(self.yours, self._right))
            if self._right.is_drawable:
                self._right_curves = self._right.curves(self._grids)

    def draw(self, scene: Scene, solved: bool = True) -> Update:
        with self.yours.stopping():
            if self.yours.is_drawable:
                return self._draw(scene, solved)
        raise NoAnswer(self.yours.problem)

    def _draw(self, scene: Scene, solved: bool) -> Update:
        yours, names = self.yours, list(self.sliders)
        scene.maximum = {name: one.value for name, one in self._estimates.items()} or yours.problem
        axes = scene.panels(_PANELS[len(names)])
        sides = axes[-len(names) :]
        shows_answer = solved and bool(self._estimates)
        answer = {"max_loglik": yours.fit.loglik} if shows_answer and yours.fit else {}
        for ax, name in zip(sides, names, strict=True):
            self._draw_curves(ax, name)
            if shows_answer:
                answer |= profiles.mark_interval(ax, self._estimates[name], self._ends[name], name)
        notes = [*self._notes, *(self._cautions() if shows_answer else [])]
        scene.say(" ".join(filter(None, notes)))
        label = "Slice" if len(names) > 1 else ""
        move_slices = profiles.draw_slices(scene, sides, self._grids, yours, label)
        move_surface = self._draw_surface(scene, axes[0], solved)
        style.legend(sides[0], **style.ABOVE)

        def update(refit: bool = False, **values: float) -> Readout:
            point = {name: values[name] for name in names}
            if refit and yours.fit:
                point = self._refitted(scene, point)
            move_surface(point)
            numbers = {**point, "loglik": move_slices(point), **answer}
            if np.isnan(numbers["loglik"]):
                scene.say("Your function has no finite value at this point.")
            if shows_answer:
                numbers["drop"] = answer["max_loglik"] - numbers["loglik"]
            if self._right_curves:
                numbers["reference_loglik"] = self._right(**point)
            return numbers

        return update

    def _refitted(self, scene: Scene, point: dict[str, float]) -> dict[str, float]:
        try:
            with self.yours.function.limited_to(CALLS_FOR_A_POINT):
                return profiles.refit(scene, self.yours.fit, point)
        except OutOfCalls:
            raise NoAnswer(
                "With this value fixed, no maximum was found in the other parameters."
            ) from None

    def _remark(self) -> str:
        """What the picture alone would not make plain."""
        if self.yours.fit is None:
            return self.yours.problem
        for name, slider in self.sliders.items():
            if not slider.low <= self._estimates[name].value <= slider.high:
                return "The maximum lies outside the ranges."
        if (self.yours.heights > self.yours.fit.loglik - CUT).all():
            return "Nowhere in these ranges does ℓ fall by 1.92."
        return ""

    def _cautions(self) -> list[str]:
        """What to know about the maximum and the intervals."""
        cautions = list(self.yours.fit.notes if self.yours.fit else [])
        lost = [self.sliders[name].label for name, end in self._ends.items() if np.isnan(end).any()]
        if lost:
            names = ", ".join(lost)
            cautions.append(
                f"No interval was found for {names}: the profile may never fall by 1.92."
            )
        return cautions

    def _draw_curves(self, ax: Axes, name: str) -> None:
        slider, grid, curve = self.sliders[name], self._grids[name], self._curves.get(name)
        ax.set_xscale("log" if isinstance(slider, LogSlider) else "linear")
        greatest = np.nanmax(np.append(self.yours.heights, [] if curve is None else curve))
        profiles.draw_profile(ax, grid, curve, greatest, slider.label, len(self.sliders) > 1)
        if not self._estimates:  # most of a wrong function is worth seeing
            low = np.nanquantile(self.yours.heights, 0.2)
            ax.set_ylim(bottom=min(low, greatest - profiles.DEPTH))
        if name in self._right_curves:
            _draw_reference(ax, grid, self._right_curves[name], greatest)

    def _draw_surface(
        self, scene: Scene, ax: Axes, solved: bool
    ) -> Callable[[dict[str, float]], None]:
        """Contours of the first two parameters. A third is held at its estimate."""
        sliders, grids, estimates = self.sliders, self._grids, self._estimates
        if len(grids) == 1:
            return lambda point: None
        x, y, *rest = grids
        held = {
            name: estimates[name].value if estimates else np.median(grids[name]) for name in rest
        }
        across, up = grids[x], grids[y]
        heights = self.yours(**{x: across, y: up[:, None]}, **held)
        peak = []
        if estimates:
            greatest = estimates[x].max_loglik
            across, up, heights = _smoothed(across, up, np.fmax(heights, greatest - _FLOOR))
            peak = [estimates[x].value, estimates[y].value, greatest] if solved else []
        else:  # a wrong function may have any size, and its ranks have the same contours
            heights = np.searchsorted(np.sort(heights, None), heights) / heights.size * 100
        ax.set_xscale("log" if isinstance(sliders[x], LogSlider) else "linear")
        if isinstance(sliders[y], LogSlider):
            scales.log_y(ax)
        move = profiles.draw_surface(scene, ax, across, up, heights, peak)
        title = "".join(f" at {sliders[name].label} = {value:.4g}" for name, value in held.items())
        ax.set(xlabel=sliders[x].label, ylabel=sliders[y].label, title=f"Contours of your ℓ{title}")
        return lambda point: move(point[x], point[y])


def _grid(slider: Slider, points: int, estimate: Estimate | None = None) -> Array:
    """Even steps over a slider's range, and finer ones near the estimate."""
    space = np.geomspace if isinstance(slider, LogSlider) else np.linspace
    grid = space(slider.low, slider.high, points)
    if estimate is None:
        return grid
    if np.isnan(estimate.se):  # an edge or a corner needs a point on it, and one to each side
        near = estimate.value + np.ptp(grid) * _BESIDE_AN_EDGE
    else:
        near = estimate.value + estimate.se * _NEAR_THE_MAXIMUM
    near = near[(near > slider.low) & (near < slider.high)]
    if not near.size or np.ptp(near) > _MOST_OF_THE_RANGE * np.ptp(grid):
        return grid
    return np.union1d(grid, near)


def _draw_reference(ax: Axes, grid: Array, curve: Array, greatest: float) -> None:
    """A pale band beneath the student's curve, shifted so that the two maxima are level."""
    shift = greatest - np.nanmax(curve)
    label = "Right ℓ" if abs(shift) < _VISIBLE_SHIFT else "Right ℓ, shifted"
    look: dict[str, Any] = {"color": style.INK, "alpha": 0.22, "linewidth": 8, "zorder": 1.8}
    ax.plot(grid, np.maximum(curve + shift, greatest - 100), **look, label=label)


def _smoothed(x: Array, y: Array, heights: Array) -> tuple[Array, Array, Array]:
    """A finer grid by interpolation, since a coarse one breaks a ridge into false peaks."""
    finer = []
    for axis, grid in enumerate((y, x)):
        steps = np.linspace(0, len(grid) - 1, _FINER * (len(grid) - 1) + 1)
        finer.append(np.interp(steps, range(len(grid)), grid))
        heights = Akima1DInterpolator(grid, heights, axis)(finer[-1])
    return finer[1], finer[0], heights

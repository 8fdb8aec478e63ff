"""Plays an explorer's moves in the kernel, when the page asks for one."""

import asyncio
import html
import json
import math
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display

from ...explore.engine import Explorer, shown
from ...explore.engine.readout import setting

JUMP, RESET = "Jump to maximum", "Reset"
_DURATION = 1.5  # seconds for one move: slow enough for the eye to follow the curve
_FRAME = 1 / 30  # seconds between two pictures, at least
_SAME_VALUE = 1e-9  # relative: a slider's end may have been through a logarithm


@dataclass(frozen=True)
class Position:
    """Where a move ends. `slider` is the one moved last, which a re-fit keeps fixed."""

    label: str
    values: dict[str, Any]
    slider: str | None = None


def plan(
    explorer: Explorer, moves: Any, stops: Mapping[str, Mapping[str, Any]]
) -> tuple[list[Position], list[str]]:
    """The start and the end of each move, and a sentence for each move that cannot be played.

    With `moves` None, the stops are played in the order of their values.
    """
    if moves is None:
        moves = sorted(stops, key=lambda name: _order(stops[name]))
    positions, problems = [Position("the start", _values(explorer))], []
    for move in moves if isinstance(moves, list) else [moves]:
        try:
            positions.append(_make(explorer, move, stops, positions))
        except ValueError as reason:
            problems.append(f"The move {json.dumps(move, ensure_ascii=False)} is skipped. {reason}")
            explorer._move_to(positions[-1].values, positions[-1].slider)
    explorer._move_to(positions[0].values, None)
    return positions, problems


def between(slider: Any, start: float, end: float, share: float) -> float:
    """The value at this share of the way, as the handle moves along its track."""
    if isinstance(slider, ipywidgets.FloatLogSlider):
        return start * (end / start) ** share
    steps = round(share * (end - start) / slider.step)
    value = start + steps * slider.step
    return min(max(value, min(start, end)), max(start, end))


class Player:
    """The page writes the number of a position in a hidden text box, and the sliders go there."""

    def __init__(self, explorer: Explorer, positions: list[Position]) -> None:
        self._explorer, self._positions = explorer, positions
        self._next_frame: asyncio.TimerHandle | None = None
        self.request = ipywidgets.Text("0")
        self.request.observe(lambda change: self._start(int(change.new)), "value")
        self.status = ipywidgets.HTML()
        self._report(0)
        self.widget = ipywidgets.Box([self.request, self.status]).add_class("hall-player")

    def _start(self, number: int) -> None:
        if self._next_frame is not None:
            self._next_frame.cancel()
        explorer, target = self._explorer, self._positions[number]
        # Menus and boxes go first, since they may change the sliders' ranges.
        menus = {n: v for n, v in target.values.items() if not _is_slider(explorer.controls[n])}
        if any(explorer.controls[name].value != value for name, value in menus.items()):
            explorer._move_to(menus, target.slider)
        starts = {n: v for n, v in _values(explorer).items() if v != target.values[n]}
        self._frame(number, starts, time.monotonic())

    def _frame(self, number: int, starts: dict[str, float], began: float) -> None:
        explorer, target = self._explorer, self._positions[number]
        now = time.monotonic()
        elapsed = (now - began) / _DURATION
        if elapsed >= 1 or not starts:
            explorer._move_to(target.values, target.slider)
            if target.label == JUMP:
                explorer.jump_to_maximum()  # If there is no maximum, this says why.
            self._report(number)
            return
        share = (1 - math.cos(math.pi * elapsed)) / 2  # starts and ends gently
        values = {
            name: between(explorer.controls[name], start, target.values[name], share)
            for name, start in starts.items()
        }
        explorer._move_to(values, target.slider)
        pause = max(now + _FRAME - time.monotonic(), _FRAME / 10)
        loop = asyncio.get_running_loop()
        self._next_frame = loop.call_later(pause, self._frame, number, starts, began)

    def _report(self, reached: int) -> None:
        labels = html.escape(json.dumps([position.label for position in self._positions[1:]]))
        self.status.value = f'<span data-moves="{labels}" data-reached="{reached}"></span>'


def offer_moves(moves: Any, stops: Mapping[str, Mapping[str, Any]]) -> None:
    """Run in the cell after an explorer's: let the page play these moves on that explorer."""
    shell: Any = get_ipython()
    cell_before = shell.last_execution_result
    if isinstance(cell_before.result, Explorer):
        positions, problems = plan(cell_before.result, moves, stops)
        display(Player(cell_before.result, positions).widget)
        for problem in problems:
            print(problem)
    elif cell_before.success and moves:
        print("The moves are skipped. They need an explorer as the last line of the cell.")


def _make(
    explorer: Explorer, move: Any, stops: Mapping[str, Mapping[str, Any]], earlier: list[Position]
) -> Position:
    """Make one move, from the position before it."""
    if isinstance(move, Mapping):
        slider = _set_each(explorer, move) or earlier[-1].slider
        label = ", ".join(_describe(explorer.controls[name]) for name in move)
        return Position(label, _values(explorer), slider)
    if move == JUMP:
        explorer.jump_to_maximum()
        return Position(JUMP, _values(explorer), earlier[-1].slider)
    if move not in [RESET, *stops]:
        known = ", ".join(f'"{name}"' for name in [*stops, JUMP, RESET])
        raise ValueError(f"A move is one of {known}, or values for the controls.")
    explorer._move_to(earlier[0].values, None)
    slider = _set_each(explorer, stops.get(move, {}))
    return Position(move, _values(explorer), slider)


def _set_each(explorer: Explorer, values: Mapping[str, Any]) -> str | None:
    """Set the menus and boxes, and then the sliders. Returns the name of the last slider."""
    controls, slider = explorer.controls, None
    for name in values:
        if name not in controls:
            raise ValueError(f"The controls of this explorer are {', '.join(controls)}.")
    for name in sorted(values, key=lambda name: _is_slider(controls[name])):
        _check(name, controls[name], values[name])
        controls[name].value = values[name]
        if _is_slider(controls[name]):
            slider = name
    return slider


def _check(name: str, control: Any, value: Any) -> None:
    """Refuse a value that the control cannot take. A slider would go to its end in silence."""
    if not _is_slider(control):
        pairs = getattr(control, "options", [("", False), ("", True)])
        options = [option for _, option in pairs]
        if value not in options:
            raise ValueError(f"{name} must be one of {json.dumps(options, default=str)}.")
        return
    low, high = control.min, control.max
    if isinstance(control, ipywidgets.FloatLogSlider):
        low, high = control.base**low, control.base**high
    slack = _SAME_VALUE * (high - low)
    if not (isinstance(value, int | float) and low - slack <= value <= high + slack):
        raise ValueError(
            f"The slider {name} runs from {shown(low, '.4g')} to {shown(high, '.4g')}."
        )


def _describe(control: Any) -> str:
    return setting(control) or f"{control.description}: off"


def _order(stop: Mapping[str, Any]) -> list[tuple[str, float]]:
    numbers = {name: value for name, value in stop.items() if isinstance(value, int | float)}
    return sorted(numbers.items())


def _is_slider(control: Any) -> bool:
    return hasattr(control, "step")


def _values(explorer: Explorer) -> dict[str, Any]:
    return {name: control.value for name, control in explorer.controls.items()}

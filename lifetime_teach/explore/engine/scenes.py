"""Calls to an explorer's own functions, and the scenes that they drew most recently."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from ...errors import DataError, NoMaximumError
from .controls import Control
from .scene import WIDTH, NoAnswer, Readout, Scene, Update

NO_ANSWER = (NoAnswer, NoMaximumError, DataError)
_KEPT = 16  # enough to go through two long menus and come back


class Scenes:
    """One scene for each position of the controls that `draw` names, drawn when first needed."""

    def __init__(
        self, draw: Callable[..., Update], controls: Mapping[str, Control], height: float
    ) -> None:
        self._draw, self._controls, self._height = draw, controls, height
        self.width = WIDTH
        self._names = [name for name in inspect.signature(draw).parameters if name in controls]
        self._recent: dict[tuple[Any, ...], tuple[Scene, Update]] = {}

    def find(self, values: Mapping[str, Any]) -> tuple[Scene, Update]:
        key = tuple(values[name] for name in self._names)
        found = self._recent.pop(key) if key in self._recent else self._new(values)
        self._recent[key] = found  # It goes last, and the first is the one to forget.
        if len(self._recent) > _KEPT:
            del self._recent[next(iter(self._recent))]
        return self._recent[key]

    def forget(self) -> None:
        self._recent.clear()

    def _new(self, values: Mapping[str, Any]) -> tuple[Scene, Update]:
        scene = Scene(self._controls, self._height)
        scene.figure.set_figwidth(self.width)
        try:
            update = call(self._draw, {**values, "scene": scene})
        except NO_ANSWER as reason:
            scene = Scene(self._controls, self._height)
            scene.maximum = sentence = str(reason)

            def update() -> Readout:
                raise NoAnswer(sentence)

        scene.freeze()
        return scene, update


def call(function: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    """Call a function with those of the values that its parameters name; `**rest` takes all."""
    parameters = inspect.signature(function).parameters
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return function(**values)
    return function(**{name: value for name, value in values.items() if name in parameters})

"""Moves an explorer and takes what it shows. Only this file reaches into the engine."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lifetime_teach.explore.engine import Explorer, Scene
from lifetime_teach.explore.engine.readout import phrases

_SAME_VALUE = 1e-9  # relative: a marker drawn at a slider's value may have been through a logarithm
_NARROW = 6.0  # inches


@dataclass(frozen=True)
class Shot:
    """The sliders' values, and all that depends on them. `sentence` says why there is no answer."""

    values: tuple[float, ...]
    drawing: str
    phrases: tuple[str, ...]
    note: str
    sentence: str


class Camera:
    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self.sliders = [name for name, w in explorer.controls.items() if hasattr(w, "step")]
        self.menus = [name for name in explorer.controls if name not in self.sliders]
        self.simulates = False
        # A single column of panels cannot be cut in two for a phone, so it is drawn narrower.
        spans = [ax.get_position().intervalx for ax in self.scene.figure.axes]
        if spans and max(left for left, _ in spans) < min(right for _, right in spans):
            with explorer.changing_data():
                explorer._open_scenes().width = _NARROW

    @property
    def scene(self) -> Scene:
        return self.explorer._finish()

    @property
    def values(self) -> dict[str, Any]:
        return self.explorer._values()

    def options(self, menu: str) -> list[tuple[str, Any]]:
        """Label and value of each entry. A toggle is a menu of two."""
        return list(getattr(self.explorer.controls[menu], "options", [("", False), ("", True)]))

    def begin(self, values: Mapping[str, Any]) -> None:
        """Set the menus, and put the sliders where they start under those entries."""
        with self.explorer._step():
            self.explorer._set(self.explorer._starts | dict(values))
            self.explorer._update(None, afresh=True)

    def move(self, values: Mapping[str, Any], moved: str | None) -> None:
        """Set several controls in one step, as if `moved` had been the last."""
        with self.explorer._step():
            self.explorer._set(values)
            self.explorer._update(moved)
        self.simulates |= self.explorer._steps is not None

    def shoot(self) -> Shot:
        scene, explorer = self.scene, self.explorer
        drawing = "" if explorer._sentence else scene.moving_layer()
        return Shot(
            values=tuple(explorer.controls[name].value for name in self.sliders),
            drawing=drawing.partition(">")[2].removesuffix("</svg>"),
            phrases=tuple(phrases(explorer._show, explorer.readout)),
            note=scene.note,
            sentence=explorer._sentence,
        )

    def marks(self) -> set[tuple[Axes, int, str]]:
        """Each panel, direction (0 is x) and slider where a point or rule stands at its value."""
        found = set()
        for line in self.scene._moving:
            if isinstance(line, Line2D) and isinstance(line.axes, Axes):
                for direction, places in enumerate(np.asarray(line.get_xydata()).T):
                    if len(distinct := set(places[np.isfinite(places)])) == 1:
                        names = self._sliders_at(distinct.pop())
                        found |= {(line.axes, direction, name) for name in names}
        return found

    def _sliders_at(self, place: float) -> list[str]:
        values = self.values
        return [n for n in self.sliders if math.isclose(place, values[n], rel_tol=_SAME_VALUE)]

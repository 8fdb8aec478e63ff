"""Records an explorer under every setting of its menus, within a budget of processor time."""

import hashlib
import itertools
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..packing import write_packed
from . import picture
from .camera import Camera, Shot
from .cells import ExplorerCell
from .setting import Setting

Menus = tuple[int, ...]  # the entry that is chosen in each menu

_FALL_PER_CHANGE = 3  # a setting gets a third of the frames for each menu that a reader must change
_MOST_FRAMES = 8000  # in one setting, which a phone must unpack at once
_LEAST_COST = 0.002  # seconds counted for a frame, so that a fast machine makes no huge site
_SIMULATION_ALLOWANCE = 4  # times the budget, since one frame of a simulation costs fifty others
_STEPS_FOR_AN_AVERAGE = 200
START = ""  # the name of the position at which a cell's explorer opens


@dataclass(frozen=True)
class Place:
    """A position that a cell names, and what the library shows there."""

    cell: int
    name: str
    menus: Menus
    shot: Shot


def record(cells: Sequence[ExplorerCell], folder: Path, seconds: float) -> list[dict[str, Any]]:
    """Write the recordings of these cells into the folder, and describe each cell's explorer.

    Cells that differ only in where they start share one recording, and pool their seconds.
    """
    cameras = [Camera(cell.open()) for cell in cells]
    places = [place for k, cell in enumerate(cells) for place in _places(k, cell, cameras[k])]
    starts = [place for place in places if place.name == START]
    described: dict[int, dict[str, Any]] = {}
    for k, camera in enumerate(cameras):
        if k not in described:
            alike = [j for j in range(k, len(cells)) if j not in described]
            alike = [j for j in alike if j == k or _are_alike(cameras, starts[k], starts[j])]
            own = [place for place in places if place.cell in alike]
            recording = _Recording(camera, folder, str(k), own)
            recording.record(seconds * len(alike))
            described |= {j: recording.describe(j) for j in alike}
        camera.explorer.close()
    return [described[k] for k in range(len(cells))]


def _places(number: int, cell: ExplorerCell, camera: Camera) -> list[Place]:
    places = []
    for name, values in {START: {}, **cell.stops}.items():
        camera.explorer.reset()
        for control, value in values.items():
            camera.explorer.controls[control].value = value
        options = [[value for _, value in camera.options(menu)] for menu in camera.menus]
        chosen = (camera.values[menu] for menu in camera.menus)
        places.append(Place(number, name, tuple(map(list.index, options, chosen)), camera.shoot()))
    return places


def _are_alike(cameras: Sequence[Camera], one: Place, other: Place) -> bool:
    """Whether two explorers have the same controls, and show the same at either's start."""
    pair = cameras[one.cell], cameras[other.cell]

    def controls(camera: Camera) -> object:
        return camera.sliders, [(menu, camera.options(menu)) for menu in camera.menus]

    def seen(camera: Camera, place: Place) -> object:
        camera.begin(_menu_values(camera, place.menus))
        ends = [(w.min, w.max) for w in map(camera.explorer.controls.__getitem__, camera.sliders)]
        camera.move(dict(zip(camera.sliders, place.shot.values, strict=True)), None)
        return ends, camera.shoot(), camera.scene.still_layer

    return controls(pair[0]) == controls(pair[1]) and all(
        seen(pair[0], place) == seen(pair[1], place) for place in (one, other)
    )


def _menu_values(camera: Camera, menus: Menus) -> dict[str, Any]:
    return {menu: camera.options(menu)[k][1] for menu, k in zip(camera.menus, menus, strict=True)}


def _changes(menus: Menus, places: Sequence[Place]) -> int:
    """The fewest menus that a reader must change, to get to this setting from one of the places."""
    return min(sum(a != b for a, b in zip(menus, place.menus, strict=True)) for place in places)


class _Recording:
    def __init__(self, camera: Camera, folder: Path, name: str, places: list[Place]) -> None:
        self._camera, self._folder, self._name, self._places = camera, folder, name, places
        self._stills: dict[str, dict[str, Any]] = {}
        self._settings: dict[Menus, dict[str, Any]] = {}
        self._frame_of: dict[Place, int] = {}
        self._frames = 0

    def record(self, seconds: float) -> None:
        """With no seconds, takes only the settings that are named or one change from the start."""
        camera = self._camera
        every = itertools.product(*(range(len(camera.options(menu))) for menu in camera.menus))
        start = self._places[:1]
        weights = {
            menus: float(_FALL_PER_CHANGE) ** -_changes(menus, self._places)
            for menus in every
            if seconds or _changes(menus, start) <= 1 or _changes(menus, self._places) == 0
        }
        spent, steps = 0.0, 0
        # The settings that matter most come last, and get what the others have left.
        for menus in sorted(weights, key=weights.__getitem__):
            camera.begin(_menu_values(camera, menus))
            began = time.process_time()
            setting = Setting(camera)
            cost = (spent + time.process_time() - began) / max(steps + setting.steps_taken, 1)
            if seconds and steps < _STEPS_FOR_AN_AVERAGE and not camera.simulates:
                cost = setting.warm_up()
            budget = seconds * (_SIMULATION_ALLOWANCE if camera.simulates else 1)
            share = max(budget - spent, budget / 2) * weights[menus] / sum(weights.values())
            frames = min(share / max(cost, _LEAST_COST), _MOST_FRAMES)
            self._record_setting(setting, menus, frames)
            spent, steps = spent + time.process_time() - began, steps + setting.steps_taken
            self._settings[menus]["picture"] = self._still()
            del weights[menus]

    def describe(self, cell: int) -> dict[str, Any]:
        camera, widgets = self._camera, self._camera.explorer.controls
        start, *named = [place for place in self._places if place.cell == cell]
        # A notebook stores them in alphabetical order, which puts 14 before 4.
        places = [start, *sorted(named, key=lambda place: (place.menus, place.shot.values))]
        first = start.shot
        return {
            "description": camera.explorer.description,
            "sliders": [{"name": n, "label": widgets[n].description} for n in camera.sliders],
            "menus": [
                {
                    "name": name,
                    "label": widgets[name].description,
                    "options": [label for label, _ in camera.options(name)],
                    "toggle": not hasattr(widgets[name], "options"),
                }
                for name in camera.menus
            ],
            "settings": [{"menus": menus, **rest} for menus, rest in self._settings.items()],
            "places": [
                {
                    "name": place.name,
                    "setting": list(self._settings).index(place.menus),
                    "frame": self._frame_of[place],
                }
                for place in places
            ],
            "first": {"drawing": first.drawing, "phrases": first.phrases, "values": first.values},
            "frames": self._frames,
        }

    def _record_setting(self, setting: Setting, menus: Menus, frames: float) -> None:
        here = [place for place in self._places if place.menus == menus]
        self._frame_of |= {place: setting.number(place.shot) for place in here}
        elsewhere = [place.shot.values for place in self._places if place not in here]
        setting.record([place.shot.values for place in here], [*elsewhere], frames)
        file = "-".join(map(str, [self._name, *menus])) + ".js"
        write_packed(self._folder / file, setting.table())
        self._settings[menus] = {"file": file, "jumps": self._camera.scene.maximum is not None}
        self._frames += len(setting.shots)

    def _still(self) -> dict[str, Any]:
        scene = self._camera.scene
        name = hashlib.sha256(scene.still_layer).hexdigest()[:10] + ".png"
        if name not in self._stills:
            content, shape = picture.still(scene)
            (self._folder / name).write_bytes(content)
            self._stills[name] = {"file": name, **shape}
        return self._stills[name]

"""Records an explorer under one setting of its menus and toggles."""

import itertools
import time
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from . import grids, picture
from .camera import Camera, Shot
from .grids import Grid, Position, Track

_TRIAL_FRAMES = 20


class Setting:
    """Frames, and the grids that find them. Make it after `camera.begin`."""

    def __init__(self, camera: Camera) -> None:
        self._camera = camera
        self.tracks = {name: Track.of(camera.explorer.controls[name]) for name in camera.sliders}
        self.start = tuple(track.start for track in self.tracks.values())
        self.shots: dict[Shot, int] = {}
        self.steps_taken = 0
        self._taken: dict[tuple[tuple[float, ...], str | None], Shot] = {}
        self._grids: list[dict[str, Any]] = []
        self._jump: dict[str, Any] | None = None
        self._followers: dict[str, set[str]] = {}
        self._marks = camera.marks()
        self._try_the_ends()

    def number(self, shot: Shot) -> int:
        return self.shots.setdefault(shot, len(self.shots))

    def take(self, position: Position, moved: str | None) -> Shot:
        if (key := (tuple(position), moved)) not in self._taken:
            self._camera.move(dict(zip(self.tracks, position, strict=True)), moved)
            self._taken[key] = self._camera.shoot()
            self.steps_taken += 1
        return self._taken[key]

    def warm_up(self) -> float:
        """Processor seconds for a frame, from a few along the first slider."""
        began, before = time.process_time(), self.steps_taken
        for name, track in list(self.tracks.items())[:1]:
            for value in track.stops(_TRIAL_FRAMES, []):
                self.take((value, *self.start[1:]), name)
        return (time.process_time() - began) / max(self.steps_taken - before, 1)

    def record(self, named: list[Position], elsewhere: list[Position], frames: float) -> None:
        anchors = [self.start, *named]
        if self._camera.scene.maximum is not None:
            anchors.append(self._take_jump(self.start).values)
        anchors = list(dict.fromkeys(map(tuple, anchors)))
        # With re-fitting on, a slider leads others, and they need no axis in its grids.
        leaders: list[str | None] = [name for name, led in self._followers.items() if led]
        for leader in leaders or [None]:
            led = self._followers[leader] if leader else set()
            free = [k for k, name in enumerate(self.tracks) if name not in led]
            share = frames / max(len(leaders), 1)
            for grid in self._choose(free, anchors, elsewhere, share):
                cells = [self._cell(position, leader) for position in self._positions(grid)]
                self._grids.append({"leader": self._index(leader), "axes": grid, "cells": cells})
        if self._camera.scene.maximum is not None:
            self._record_jump(anchors, elsewhere, frames)

    def table(self) -> dict[str, Any]:
        """All that the page needs. Each distinct text is stored once, and frames refer to it."""
        texts: dict[str, int] = {}

        def stored(*pieces: str) -> list[int]:
            return [texts.setdefault(piece, len(texts)) for piece in pieces]

        frames = []
        for shot in self.shots:
            outline, pieces = picture.split(shot.drawing)
            words = stored(shot.note, shot.sentence, *shot.phrases)
            frames.append([shot.values, stored(outline, *pieces), words])
        scene = self._camera.scene
        return {
            "tracks": [
                asdict(track) | {"keep": scene.ranges.get(name, (None, True))[1]}
                for name, track in self.tracks.items()
            ],
            "handles": picture.handles(self._marks, self.tracks, scene),
            "remark": scene.standing_note,
            "grids": self._grids,
            "jump": self._jump,
            "frames": frames,
            "texts": [picture.shortened(text) for text in texts],
        }

    def _try_the_ends(self) -> None:
        """Finds which sliders follow which, and which of them the panels' axes stand for."""
        for k, (name, track) in enumerate(self.tracks.items()):
            followers = set(self.tracks) - {name}
            ends = track.stops(0, [])
            for end in {ends[0], ends[-1]} - {track.start}:
                position = (*self.start[:k], end, *self.start[k + 1 :])
                shot = self.take(position, name)
                followers &= self._differing(shot.values, position)
                if not shot.sentence:
                    self._marks &= self._camera.marks()
            self._followers[name] = followers

    def _cell(self, position: Position, leader: str | None) -> int | list[int]:
        """A frame; or one for each slider, where it matters which of them pushed the others."""
        if leader:
            return self.number(self.take(position, leader))
        for name in self.tracks:
            shot = self._taken.get((tuple(position), name))
            if shot and not self._differing(shot.values, position):
                return self.number(shot)
        shot = self.take(position, next(iter(self.tracks), None))
        if not self._differing(shot.values, position):
            return self.number(shot)
        return [self.number(self.take(position, name)) for name in self.tracks]

    def _record_jump(
        self, anchors: Sequence[Position], elsewhere: Sequence[Position], frames: float
    ) -> None:
        """Where the button leads, from each position of the sliders that it leaves alone."""
        corners = [[track.values[end] for track in self.tracks.values()] for end in (1, -2)]
        moved = set().union(*(self._differing(self._take_jump(c).values, c) for c in corners))
        free = [k for k, name in enumerate(self.tracks) if name not in moved]
        grid = self._choose(free, anchors, elsewhere, frames / 10)[0]
        cells = [self.number(self._take_jump(position)) for position in self._positions(grid)]
        self._jump = {"leader": None, "axes": grid, "cells": cells}

    def _take_jump(self, position: Position) -> Shot:
        self._camera.move(dict(zip(self.tracks, position, strict=True)), None)
        self._camera.explorer.jump_to_maximum()
        self.steps_taken += 2
        return self._camera.shoot()

    def _choose(
        self,
        free: list[int],
        anchors: Sequence[Position],
        elsewhere: Sequence[Position],
        frames: float,
    ) -> list[Grid]:
        """Grids over the free sliders, with an empty axis for each of the others."""

        def only_free(rows: Sequence[Sequence[Any]]) -> list[Any]:
            return list(dict.fromkeys(tuple(row[k] for k in free) for row in rows))

        tracks = only_free([list(self.tracks.values())])[0]
        chosen = grids.choose(tracks, only_free(anchors), only_free(elsewhere), frames)
        by_slider: list[Mapping[int, list[float]]] = [
            dict(zip(free, g, strict=True)) for g in chosen
        ]
        return [[axes.get(k, []) for k in range(len(self.tracks))] for axes in by_slider]

    def _positions(self, grid: Grid) -> list[tuple[float, ...]]:
        axes = [axis or [start] for axis, start in zip(grid, self.start, strict=True)]
        return list(itertools.product(*axes))

    def _differing(self, one: Position, other: Position) -> set[str]:
        return {name for name, a, b in zip(self.tracks, one, other, strict=True) if a != b}

    def _index(self, slider: str | None) -> int | None:
        return None if slider is None else list(self.tracks).index(slider)

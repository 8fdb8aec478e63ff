"""An explorer's state: which scene is shown, and what happens when a control moves."""

import asyncio
import io
import math
import os
import threading
import time
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

import ipywidgets
import numpy as np
from matplotlib.figure import Figure

from ...errors import check_choice
from . import notebook
from .controls import Control, is_snap, set_range
from .readout import phrases, plain_values, setting
from .scene import Scene, Steps, Update
from .scenes import NO_ANSWER, Scenes, call
from .view import FORMATS, View, close_widgets

_PAUSE = 0.2  # seconds without a move before work in steps goes on
_QUICK = 0.1  # seconds: a slider that answers within this needs no sign of work
_ECHO = 1e-13  # a relative change that is only a rounding error in the browser
_CLOSED = "This explorer was closed, or its cell was run again. Create a new one."


class Explorer:
    """A live figure with its controls. In a notebook, put it last in a cell to see it.

    `controls` holds the ipywidgets by name, `readout` the numbers that are shown, and `figure` a
    matplotlib Figure in the present state.

    To make one, give a function `draw(scene, ...)` that draws the still parts and returns a
    function `update(...)`. That one moves the other parts, and returns the readout as a dict. Each
    is given the controls that its parameters name, so a control that `draw` names has a scene for
    each of its values. `show` holds format strings for the readout, `description` says in words
    what the picture shows, and `height` is in inches.

    >>> from lifetime_teach.explore.engine import Slider
    >>> def draw(scene):
    ...     (ax,) = scene.panels()
    ...     rule = scene.vline(ax)
    ...     def update(x):
    ...         rule.move(x)
    ...         return {"square": x**2}
    ...     return update
    >>> controls = {"x": Slider("x", 0, 1)}
    >>> explorer = Explorer(draw, controls, show=["x² = {square}"], description="A line at x.")
    >>> explorer.controls["x"].value = 0.25
    >>> explorer.readout
    {'square': 0.0625}
    """

    def __init__(
        self,
        draw: Callable[..., Update],
        controls: Mapping[str, Control],
        *,
        show: Sequence[str],
        description: str,
        height: float = 4.2,
    ) -> None:
        self.description = description
        self.controls = {name: control.widget() for name, control in controls.items()}
        self.error: Exception | None = None
        self._show = show
        self._name = draw.__module__.rpartition(".")[2].strip("_")
        self._starts = self._values()
        self._scenes: Scenes | None = Scenes(draw, controls, height)
        self._scene: Scene | None = None
        self._view: View | None = None
        self._first_shown: dict[str, Any] = {}  # the values with which the controls were displayed
        self._readout: dict[str, Any] = {}
        self._sentence = ""
        self._steps: Steps | None = None
        self._progress = 1.0
        self._busy = False
        self._latest_first: list[str] = []  # the controls that the user has moved
        self._quick_slider: str | None = None
        # JupyterLab may deliver a slider's message while a cell is running.
        self._lock = threading.RLock()

        # ipywidgets keeps every open widget alive, so the controls must not keep the explorer.
        moved = weakref.WeakMethod(self._moved)
        for name, widget in self.controls.items():
            widget.observe(lambda change, n=name: (alive := moved()) and alive(n, change), "value")
        self._release = weakref.finalize(self, close_widgets, list(self.controls.values()))
        self._release.atexit = False
        self._origin = notebook.close_earlier_runs()
        self.reset()
        self._finish()

    @property
    def readout(self) -> dict[str, Any]:
        """The numbers that are shown, by name. Empty at a position that has no answer."""
        self._finish()
        return dict(self._readout)

    @property
    def message(self) -> str:
        """The sentences that are shown with the picture, or an empty string."""
        scene = self._finish()
        return " ".join(filter(None, [scene.standing_note, scene.note, self._sentence]))

    @property
    def figure(self) -> Figure:
        """The picture in its present state, as a matplotlib Figure."""
        return self._finish().figure

    @property
    def widget(self) -> ipywidgets.Widget:
        """The controls and the picture as one widget, to place inside other widgets."""
        with self._lock:
            scene = self._finish()
            if self._view is None:
                jump = None if scene.maximum is None else self.jump_to_maximum
                self._view = View(self.controls, self.description, jump, self.reset, self._download)
                self._first_shown = self._values()
                notebook.close_at_next_run(self, self._origin)
                self._send()
            return self._view.root

    def reset(self) -> None:
        """Put every control back where it started."""
        with self._step():
            self._set(self._starts)
            self._update(None, afresh=True)

    def jump_to_maximum(self) -> None:
        """Move the sliders to the maximum of the likelihood, or say why there is none."""
        maximum = self._finish().maximum
        with self._step():
            try:
                if callable(maximum):
                    maximum = call(maximum, self._values())
            except NO_ANSWER as reason:
                maximum = str(reason)
            if isinstance(maximum, Mapping):
                self._set(maximum)
            self._update(None)
            if not isinstance(maximum, Mapping):
                self._open_scene().note = maximum or "There is no maximum to jump to."

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the present picture, with its numbers, to a .pdf, .svg or .png file."""
        ending = check_choice("file ending", Path(path).suffix.lower(), [f".{f}" for f in FORMATS])
        Path(path).write_bytes(self._export(ending[1:]))

    def close(self) -> None:
        """Take the explorer off the screen and free its memory."""
        with self._lock:
            self._release()
            if self._view is not None:
                self._view.close()
            self._scenes = self._scene = self._view = self._steps = self.error = None
            self.controls, self._starts = {}, {}

    def __repr__(self) -> str:
        if self._scene is None:
            return "A closed explorer."
        return "\n".join(filter(None, [self.description, *self._caption(), self.message]))

    def _ipython_display_(self) -> None:
        notebook.show(self.widget, self._export("png", dpi=120), repr(self), self.description)

    @contextmanager
    def changing_data(self) -> Iterator[None]:
        """For a subclass: change what `draw` reads inside this block, and all is drawn anew."""
        with self._step():
            yield
            self._open_scenes().forget()
            self._update(None)

    def _move_to(self, values: Mapping[str, Any], moved: str | None) -> None:
        """Set several controls in one step, as if the user had moved `moved` last."""
        with self._step(sign=False):
            self._set(values)
            self._update(moved)

    def _moved(self, name: str, change: Any) -> None:
        with self._lock:
            # The browser reports a new slider's value back with a rounding error.
            echo = isinstance(change.new, float) and math.isclose(
                change.new, change.old, rel_tol=_ECHO
            )
            if self._busy or echo:
                return
            # On first display it also rounds a value to the slider's step. That is no move either.
            is_first = self._first_shown.pop(name, None) == change.old
            if is_first and is_snap(change.owner, change.old, change.new):
                with self._step(sign=False):
                    self._set({name: change.old})
            else:
                # The sign of work costs two messages, which a quick drag is spared.
                started = time.perf_counter()
                with self._step(sign=name != self._quick_slider):
                    self._update(name)
                quick = hasattr(change.owner, "step") and time.perf_counter() - started < _QUICK
                self._quick_slider = name if quick else None

    @contextmanager
    def _step(self, sign: bool = True) -> Iterator[None]:
        """Whatever happens inside, the picture then shows it: a result, a sentence or an error."""
        working = self._view.working() if self._view and sign else nullcontext()
        with self._lock, working, np.errstate(all="ignore"):
            self._busy, self.error = True, None
            try:
                try:
                    yield
                except NO_ANSWER as reason:
                    self._show_only(str(reason))
                self._send()
            except Exception as error:
                self.error = error
                if self._scene is not None:
                    self._show_only(f"This figure has an error. {type(error).__name__}: {error}")
                    self._send()
                raise
            finally:
                self._busy = False

    def _update(self, moved: str | None, afresh: bool = False) -> None:
        self._steps, self._progress, self._sentence = None, 1.0, ""
        earlier = [name for name in self._latest_first if name != moved]
        self._latest_first = [moved, *earlier] if moved else []
        scene, update = self._open_scenes().find(self._values())
        if afresh or scene is not self._scene:
            for name, (slider, keep) in scene.ranges.items():
                set_range(self.controls[name], slider, keep and not afresh)
        self._scene = scene
        scene.begin_step(self._latest_first)
        result = call(update, self._values() | {"moved": moved})
        if isinstance(result, Mapping):
            self._readout = plain_values(result)
        else:
            self._steps = result
            self._advance(_PAUSE)
        self._set(scene.wishes)
        scene.check_limits()

    def _advance(self, pause: float | None) -> None:
        """Take one step of long work. The next comes after `pause`, if nothing moves first."""
        steps = self._steps or iter(())
        self._progress, readout = next(steps, (1.0, self._readout))
        self._readout = plain_values(readout)
        if self._progress >= 1:
            self._steps = None
        elif pause is not None and self._view is not None:
            with suppress(RuntimeError):  # outside a kernel there is no loop, and no need for one
                asyncio.get_running_loop().call_later(pause, self._refine, steps)

    def _refine(self, steps: Steps) -> None:
        with self._lock:
            if steps is self._steps:
                with self._step(sign=False):
                    self._advance(0.01)

    def _finish(self) -> Scene:
        """The scene, with any work in steps run to its end."""
        with self._lock:
            if self._steps is not None:
                with self._step():
                    while self._steps is not None:
                        self._advance(None)
            return self._open_scene()

    def _open_scenes(self) -> Scenes:
        if self._scenes is None:
            raise RuntimeError(_CLOSED)
        return self._scenes

    def _open_scene(self) -> Scene:
        if self._scene is None:
            raise RuntimeError(_CLOSED)
        return self._scene

    def _show_only(self, sentence: str) -> None:
        self._steps, self._progress, self._readout, self._sentence = None, 1.0, {}, sentence
        self._open_scene().show_only(sentence)

    def _send(self) -> None:
        if self._view is not None:
            numbers = phrases(self._show, self._readout)
            failed = self.error is not None
            self._view.show(self._open_scene(), numbers, self._sentence, self._progress, failed)

    def _caption(self) -> list[str]:
        self._finish()
        numbers = phrases(self._show, self._readout)
        unnamed = [
            n
            for n in self.controls
            if not any(f"{{{n}}}" in t or f"{{{n}:" in t for t in self._show)
        ]
        return [*filter(None, (setting(self.controls[name]) for name in unnamed)), *numbers]

    def _export(self, format: str, **options: Any) -> bytes:
        with self._lock, np.errstate(all="ignore"):
            scene, file = self._finish(), io.BytesIO()
            scene.export(file, format, [*self._caption(), scene.note], **options)
            return file.getvalue()

    def _download(self, format: str) -> tuple[str, bytes]:
        return f"{self._name}.{format}", self._export(format)

    def _values(self) -> dict[str, Any]:
        return {name: widget.value for name, widget in self.controls.items()}

    def _set(self, values: Mapping[str, Any]) -> None:
        for name, value in plain_values(values).items():
            self.controls[name].value = value

"""An explorer on screen, in stock ipywidgets.

The still layer is an image, sent once. The moving layer and the readout lie over it in one HTML
widget, so that a step costs one message and the numbers can never lag behind the picture.
"""

import base64
import html
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import ipywidgets

from ...display import escape
from .scene import Scene

FORMATS = {"pdf": "application/pdf", "svg": "image/svg+xml", "png": "image/png"}


class View:
    def __init__(
        self,
        controls: Mapping[str, ipywidgets.Widget],
        description: str,
        jump: Callable[[], None] | None,
        reset: Callable[[], None],
        download: Callable[[str], tuple[str, bytes]],
    ) -> None:
        self._description, self._download = description, download
        self._widths: list[int] = []
        self._still = _styled(ipywidgets.Image(format="png"), "lt-still")
        self._front = _styled(ipywidgets.HTML(), "lt-front")
        self._link = _styled(ipywidgets.HTML(), "lt-link")
        formats = [("Save as…", ""), *((name.upper(), name) for name in FORMATS)]
        self._save = _styled(ipywidgets.Dropdown(options=formats), "lt-save")
        self._save.observe(self._offer_file, "value")

        widgets = [_styled(widget, "lt-control") for widget in controls.values()]
        sliders = [widget for widget in widgets if hasattr(widget, "step")]
        for slider in sliders[:1]:
            slider.add_class("lt-main")
        others = [widget for widget in widgets if widget not in sliders]
        actions = {"Jump to maximum": jump, "Reset": reset}
        buttons = [_button(label, action) for label, action in actions.items() if action]
        rows = [
            _box(sliders, "lt-sliders"),
            _box([*others, *buttons, self._save, self._link], "lt-actions"),
        ]
        self._figure = _box([self._still, self._front], "lt-figure")
        sheet = (files(__package__) / "explorer.css").read_text(encoding="utf-8")
        parts = [
            _styled(ipywidgets.HTML(f"<style>{sheet}</style>"), "lt-sheet"),
            _box(rows, "lt-controls"),
            self._figure,
        ]
        self.root = _box(parts, "lt-explorer")

    def show(
        self, scene: Scene, numbers: list[str], sentence: str, progress: float, failed: bool
    ) -> None:
        # A phrase keeps the greatest width it has had, so that its neighbours do not jitter.
        before = self._widths if len(self._widths) == len(numbers) else [0] * len(numbers)
        self._widths = list(map(max, before, map(len, numbers)))
        cells = "".join(
            f'<span style="min-width:{0.85 * width:.1f}ch">{escape(phrase)}</span>'
            for phrase, width in zip(numbers, self._widths, strict=True)
        )
        words = html.escape(" ".join([self._description, scene.standing_note, sentence]).strip())
        bar = f'<progress value="{progress:.2f}" aria-label="Working"></progress>'
        front = (
            f'<div class="lt-picture{" lt-error" if failed else ""}" role="img" '
            f'aria-label="{words}">{scene.moving_layer()}{bar if progress < 1 else ""}</div>'
            f'<div class="lt-readout">{cells}</div>'
        )
        if scene.note:
            front += f'<p class="lt-readout" role="status">{escape(scene.note)}</p>'
        self._still.value = scene.still_layer
        self._front.value = front
        self._link.value = ""

    @contextmanager
    def working(self) -> Iterator[None]:
        """Show a sign of work over the picture. The style sheet holds it back for a blink."""
        self._figure.add_class("lt-working")
        try:
            yield
        finally:
            self._figure.remove_class("lt-working")

    def close(self) -> None:
        close_widgets([self.root])

    def _offer_file(self, change: Any) -> None:
        """A link and not a file on the kernel's disk, which may be on another machine."""
        if change.new:
            self._save.value = ""
            with self.working():
                name, content = self._download(change.new)
            address = f"data:{FORMATS[change.new]};base64,{base64.b64encode(content).decode()}"
            self._link.value = f'<a download="{name}" href="{address}">Download {name}</a>'


def close_widgets(widgets: Iterable[ipywidgets.Widget]) -> None:
    """Close widgets with their children, layouts and styles, which ipywidgets would keep open."""
    for widget in widgets:
        widget.close()
        parts = [getattr(widget, name) for name in ("layout", "style") if widget.has_trait(name)]
        close_widgets([*getattr(widget, "children", ()), *parts])


def _styled(widget: ipywidgets.Widget, css_class: str) -> ipywidgets.Widget:
    widget.add_class(css_class)
    return widget


def _box(children: list[ipywidgets.Widget], css_class: str) -> ipywidgets.Widget:
    return _styled(ipywidgets.Box(children), css_class)


def _button(label: str, action: Callable[[], None]) -> ipywidgets.Widget:
    button = ipywidgets.Button(description=label)
    button.on_click(lambda _: action())
    return _styled(button, "lt-button")

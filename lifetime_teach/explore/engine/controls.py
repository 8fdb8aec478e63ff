"""What an explorer declares about its controls, and the ipywidgets made from that."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

import ipywidgets

# Fine enough to drag smoothly, coarse enough that an arrow key visibly moves the picture.
_STEPS = 150


class _Unrounded(ipywidgets.Widget):
    """Keeps a value set from Python exact.

    The browser rounds such a value to the slider's step and sends it back as if the user had
    moved there, unless `continuous_update` is off at that moment.
    """

    def send_state(self, key: Any = None) -> None:
        keys = {key} if isinstance(key, str) else set(key or ())
        if keys & {"value", "min", "max", "step"}:
            state = self.get_state(keys) | {"continuous_update": False}
            self._send({"method": "update", "state": state, "buffer_paths": []})
            key = "continuous_update"
        super().send_state(key)


class _FloatSlider(_Unrounded, ipywidgets.FloatSlider):
    pass


class _FloatLogSlider(_Unrounded, ipywidgets.FloatLogSlider):
    pass


class _IntSlider(_Unrounded, ipywidgets.IntSlider):
    pass


@dataclass(frozen=True)
class Slider:
    """A linear slider. Its steps pass through `start`, so the ends may move in by part of one."""

    label: str
    low: float = 0.0
    high: float = 1.0
    start: float | None = None
    _: KW_ONLY
    step: float | None = None

    def __post_init__(self) -> None:
        if not -math.inf < self.low < self.high < math.inf:
            raise ValueError(f"The slider {self.label} cannot run from {self.low} to {self.high}.")

    def widget(self) -> ipywidgets.Widget:
        return _FloatSlider(description=self.label, **self.settings())

    def settings(self) -> dict[str, Any]:
        """The widget's range, step, first value and number format."""
        step = self.step or _round_step((self.high - self.low) / _STEPS)
        middle = round((self.low + self.high) / 2 / step) * step
        start = self.inside(middle if self.start is None else self.start)
        low, high = _whole_steps(self.low, self.high, start, step)
        decimals = max(0, -math.floor(math.log10(step))) + (self.step is None and step < 10)
        size = max(abs(low), abs(high))
        plain = decimals <= 6 and size < 1e8
        digits = f".{decimals}f" if plain else f".{math.ceil(math.log10(size / step))}e"
        return {"min": low, "max": high, "step": step, "value": start, "readout_format": digits}

    def inside(self, value: float) -> float:
        return float(min(max(value, self.low), self.high))


@dataclass(frozen=True)
class LogSlider(Slider):
    """A slider on a logarithmic axis. `step` is in powers of ten, all else in the natural unit."""

    low: float = 1.0
    high: float = 10.0

    def widget(self) -> ipywidgets.Widget:
        return _FloatLogSlider(description=self.label, **self.settings())

    def settings(self) -> dict[str, Any]:
        start = self.inside(math.sqrt(self.low * self.high) if self.start is None else self.start)
        low, high = math.log10(self.low), math.log10(self.high)
        step = self.step or (high - low) / _STEPS
        low, high = _whole_steps(low, high, math.log10(start), step)
        digits = max(4, math.ceil(1 - math.log10(step)))
        form = f".{digits}r" if low > -4 and high < 8 else f".{digits - 1}e"
        return {"min": low, "max": high, "step": step, "value": start, "readout_format": form}


@dataclass(frozen=True)
class IntSlider(Slider):
    """A slider over whole numbers."""

    def widget(self) -> ipywidgets.Widget:
        return _IntSlider(description=self.label, **self.settings())

    def settings(self) -> dict[str, Any]:
        start = self.inside(self.low if self.start is None else self.start)
        step = self.step or 1
        low, high = _whole_steps(self.low, self.high, start, step)
        return {"min": round(low), "max": round(high), "step": int(step), "value": round(start)}


@dataclass(frozen=True)
class Choice:
    """One of several options: a list of values, or a dict from the text shown to the value."""

    label: str
    options: Sequence[Any] | Mapping[str, Any]
    start: Any = None

    def widget(self) -> ipywidgets.Widget:
        if isinstance(self.options, Mapping):
            options = list(self.options.items())
        else:
            options = [(str(option), option) for option in self.options]
        start = options[0][1] if self.start is None else self.start
        return ipywidgets.Dropdown(description=self.label, options=options, value=start)


@dataclass(frozen=True)
class Toggle:
    """On or off."""

    label: str
    start: bool = False

    def widget(self) -> ipywidgets.Widget:
        return ipywidgets.Checkbox(description=self.label, value=self.start, indent=False)


Control: TypeAlias = Slider | Choice | Toggle


def set_range(widget: ipywidgets.Widget, slider: Slider, keep_value: bool) -> None:
    """Give a slider another range. Its value stays if that is wished and it lies in the range."""
    settings = slider.settings()
    if keep_value and slider.low <= widget.value <= slider.high:
        settings["value"] = widget.value
    # The widget refuses min > max even for a moment, so the range widens before it narrows.
    with widget.hold_sync():
        widget.max = max(widget.max, settings["max"])
        for name, setting in settings.items():
            setattr(widget, name, setting)


def _round_step(rough: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return min((k * power for k in (1, 2, 5, 10)), key=lambda step: abs(math.log(step / rough)))


def _whole_steps(low: float, high: float, start: float, step: float) -> tuple[float, float]:
    """The ends, each moved inwards until it is a whole number of steps from `start`."""
    down, up = (math.floor(distance / step + 1e-9) for distance in (start - low, high - start))
    return float(max(low, start - down * step)), float(min(high, start + up * step))

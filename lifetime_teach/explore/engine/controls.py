"""What an explorer declares about its controls, and the ipywidgets made from that."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

import ipywidgets

# Fine enough to drag smoothly, coarse enough that an arrow key visibly moves the picture.
_STEPS = 150
_ON_A_STEP = 1e-3  # in steps: the browser reports a position with few digits
_ALMOST_WHOLE = 1e-9  # a number of steps may fall this far short of a whole number, by rounding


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
    """A slider from `low` to `high`, with the text `label` beside it.

    It opens at `start`, or in the middle. Without `step`, it has about 150 steps. The steps pass
    through `start`, so each end may move inwards by part of a step.

    >>> widget = Slider("μ", 0, 2, start=0.5, step=0.1).widget()
    >>> widget.min, widget.value, widget.max
    (0.0, 0.5, 2.0)
    """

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
        decimals = max(0, -math.floor(math.log10(step)))
        if self.step is None and step < 10:
            decimals += 1  # for values between the steps, such as a maximum
        size = max(abs(low), abs(high))
        plain = decimals <= 6 and size < 1e8
        digits = f".{decimals}f" if plain else f".{math.ceil(math.log10(size / step))}e"
        return {"min": low, "max": high, "step": step, "value": start, "readout_format": digits}

    def inside(self, value: float) -> float:
        return float(min(max(value, self.low), self.high))


@dataclass(frozen=True)
class LogSlider(Slider):
    """A `Slider` on a logarithmic axis, for a positive quantity.

    `step` is in powers of ten. `low`, `high` and `start` are ordinary values.

    >>> LogSlider("θ", 1, 100).widget().value
    10.0
    """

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
    """A `Slider` over whole numbers. Without `start`, it opens at `low`.

    >>> IntSlider("Units n", 5, 100, step=5).widget().value
    5
    """

    def widget(self) -> ipywidgets.Widget:
        return _IntSlider(description=self.label, **self.settings())

    def settings(self) -> dict[str, Any]:
        start = self.inside(self.low if self.start is None else self.start)
        step = self.step or 1
        low, high = _whole_steps(self.low, self.high, start, step)
        return {"min": round(low), "max": round(high), "step": int(step), "value": round(start)}


@dataclass(frozen=True)
class Choice:
    """A menu, with the text `label` beside it.

    `options` is a list of values, or a dict from the text that is shown to its value. The menu
    opens at the value `start`, or at the first option.

    >>> Choice("Side", {"Left": -1, "Right": 1}, start=1).widget().label
    'Right'
    """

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
    """A box that can be ticked, with the text `label`. `start` says whether it opens ticked.

    >>> Toggle("Show the data", start=True).widget().value
    True
    """

    label: str
    start: bool = False

    def widget(self) -> ipywidgets.Widget:
        return ipywidgets.Checkbox(description=self.label, value=self.start, indent=False)


Control: TypeAlias = Slider | Choice | Toggle


def set_range(widget: ipywidgets.Widget, slider: Slider, keep_value: bool) -> None:
    """Give a slider another range. With `keep_value`, a value inside that range stays."""
    settings = slider.settings()
    if keep_value and slider.low <= widget.value <= slider.high:
        settings["value"] = widget.value
    # The widget refuses min > max even for a moment, so the range widens before it narrows.
    with widget.hold_sync():
        widget.max = max(widget.max, settings["max"])
        for name, setting in settings.items():
            setattr(widget, name, setting)


def is_snap(widget: ipywidgets.Widget, old: Any, new: Any) -> bool:
    """Whether a slider has only gone from a value between two steps to the nearer of them."""
    if not (isinstance(old, float) and hasattr(widget, "step")):
        return False
    if isinstance(widget, ipywidgets.FloatLogSlider):
        old, new = math.log10(old), math.log10(new)
    nearest = round((old - widget.min) / widget.step)
    return abs((new - widget.min) / widget.step - nearest) < _ON_A_STEP


def _round_step(rough: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return min((k * power for k in (1, 2, 5, 10)), key=lambda step: abs(math.log(step / rough)))


def _whole_steps(low: float, high: float, start: float, step: float) -> tuple[float, float]:
    """The ends, each moved inwards until it is a whole number of steps from `start`."""
    down = math.floor((start - low) / step + _ALMOST_WHOLE)
    up = math.floor((high - start) / step + _ALMOST_WHOLE)
    return float(max(low, start - down * step)), float(min(high, start + up * step))

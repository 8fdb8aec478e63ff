"""The numbers on show, as phrases."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...display import number


class _Shown(float):
    """A number in a template: six digits unless the template asks otherwise, and a real minus."""

    def __format__(self, spec: str) -> str:
        if math.isnan(self):
            return "none"
        as_asked = spec and abs(self) < 1e10
        text = format(float(self), f"z{spec}") if as_asked else number(float(self))
        return text.replace("-", "−")


def plain_values(readout: Mapping[str, Any]) -> dict[str, Any]:
    """The readout with Python's numbers in place of numpy's."""
    return {
        name: value.item() if isinstance(value, np.generic | np.ndarray) else value
        for name, value in readout.items()
    }


def phrases(templates: Sequence[str], readout: Mapping[str, Any]) -> list[str]:
    """The templates filled in. One that names something absent from the readout is left out.

    >>> phrases(["ℓ = {loglik:.3f}", "θ̂ = {mle}", "up to {b}"], {"loglik": -12.63, "b": math.inf})
    ['ℓ = −12.630', 'up to ∞']
    """
    shown = {
        name: _Shown(value) if isinstance(value, float) else value
        for name, value in readout.items()
    }
    filled = []
    for template in templates:
        with contextlib.suppress(KeyError):
            filled.append(template.format_map(shown))
    return filled


def setting(widget: Any) -> str:
    """A control's position in words; nothing for a toggle that is off."""
    if hasattr(widget, "options"):
        return f"{widget.description}: {widget.label}"
    if isinstance(widget.value, bool):
        return widget.description if widget.value else ""
    return f"{widget.description} = {_Shown(widget.value)}"

"""An explorer's numbers, written as phrases."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...display import number
from ...plots.scales import power_of_ten


def shown(value: float, spec: str = "") -> str:
    """A number as text, with a true minus sign and a written power of ten.

    It has six digits, unless the format `spec` asks for something else.

    >>> shown(-12.6302815), shown(3.27136e-6, ".3g"), shown(123.4, "#.3g"), shown(math.nan)
    ('−12.6303', '3.27×10⁻⁶', '123', 'none')
    """
    if math.isnan(value):
        return "none"
    limit = math.inf if spec.endswith("g") else 1e10  # beyond it, fixed decimals are too long
    text = format(value, spec) if spec and abs(value) < limit else number(value)
    if spec.endswith("g") and "e" in text and 1 < abs(value) < 1e6:
        text = f"{float(text):.0f}"  # 15110 is easier to read than 1.511×10⁴
    digits, _, exponent = text.partition("e")
    digits = digits.removesuffix(".")
    # A value that rounds to zero has no sign.
    digits = digits.replace("-", "−" if digits.strip("-0.%") else "")
    return f"{digits}×{power_of_ten(int(exponent))}" if exponent else digits


class _Shown(float):
    def __format__(self, spec: str) -> str:
        return shown(float(self), spec)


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
    values = {
        name: _Shown(value) if isinstance(value, float) else value
        for name, value in readout.items()
    }
    filled = []
    for template in templates:
        with contextlib.suppress(KeyError):
            filled.append(template.format_map(values))
    return filled


def setting(widget: Any) -> str:
    """A control's position in words; nothing for a toggle that is off."""
    if hasattr(widget, "options"):
        return f"{widget.description}: {widget.label}"
    if isinstance(widget.value, bool):
        return widget.description if widget.value else ""
    return f"{widget.description} = {shown(widget.value)}"

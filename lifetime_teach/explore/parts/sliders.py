"""Sliders for the parameters of a student's own function or formula."""

from collections.abc import Mapping

import numpy as np

from ...plots import style
from ..engine import LogSlider, Slider
from .ranges import spans_decades

_TAKEN = ("refit", "moved", "scene", "drop")


def sliders_for(ranges: Mapping[str, tuple[float, ...]]) -> dict[str, Slider]:
    """A slider for each of one to three ranges, given as (low, high) or (low, high, start)."""
    shapes = {np.shape(given) for given in ranges.values()}
    if not 1 <= len(ranges) <= 3 or not shapes <= {(2,), (3,)}:
        raise ValueError("Give one to three parameters a range each, as in theta=(1, 20).")
    if taken := set(ranges) & set(_TAKEN):
        raise ValueError(f"The explorer itself uses the name {taken.pop()}. Choose another.")
    sliders = {}
    for name, given in ranges.items():
        kind = LogSlider if spans_decades(*given[:2]) else Slider
        sliders[name] = kind(style.SYMBOLS.get(name, name), *given)
    return sliders

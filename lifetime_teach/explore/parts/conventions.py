"""What every explorer should offer, or say, in the same way."""

import warnings
from typing import Any

from scipy.special import chdtri

from ...data import Lifetimes
from ...errors import LifetimeWarning, NoMaximumError
from ...inference import Fit, fit
from ...models import FAMILIES as TABLE
from ..engine import Scene

# The menu of families for ln T with a free σ: the text shown, and the family's name.
FAMILIES = {f.title: f.name for f in TABLE.values() if f.logged and f.fixed_sigma is None}
METHODS = ("likelihood", "transformed", "standard")
# How far below the maximum a 95% likelihood interval cuts a profile: 1.92.
CUT = float(chdtri(1, 0.05)) / 2
_MANY_ROWS = 300


def is_costly(data: Lifetimes) -> bool:
    """Whether a whole profile is too slow for every step of a slider, and should follow it."""
    return data.is_truncated or len(data) > _MANY_ROWS


def fit_or_reason(data: Lifetimes, family: str, **options: Any) -> Fit | str:
    """The fit, or the reason why there is none."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LifetimeWarning)  # the picture shows what they describe
        try:
            return fit(data, family, **options)
        except NoMaximumError as reason:
            return str(reason)


def offer_maximum(scene: Scene, maximum: dict[str, float] | str) -> None:
    """Say where "Jump to maximum" goes, or why it cannot."""
    scene.maximum = maximum
    if isinstance(maximum, str):
        scene.say("This likelihood has no maximum. Press “Jump to maximum” to read why.")

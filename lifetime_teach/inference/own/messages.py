"""What to tell a student about the maximum of their likelihood, or about why it has none."""

import numpy as np

from ...arrays import Array
from .likelihood import WrittenLikelihood
from .reading import listed

LOOKS_LIKE_L = "The function looks like L itself, as it dies away to 0. Return its logarithm, ℓ."

# A parameter has run away if it has moved this far: in its logarithm, or relative to its start.
_RUN_AWAY = 10
# ℓ is looked at this far to each side, as a share of the parameter's size.
_BESIDE = 1e-4
# Values of ℓ that differ by less than this are called equal.
_EQUAL = 1e-4
# The errors with which a function of numbers says that they are outside its range.
_OUT_OF_RANGE = (ValueError, ArithmeticError, AssertionError)
_OTHER_START = (
    "If the function is right, the start is the likely cause. Give start values of about the "
    "right size, in the unit of the data."
)


def on_edge(likelihood: WrittenLikelihood, index: int, outside: float) -> str:
    """The caution for a maximum on an edge. The function has no value at the place `outside`."""
    name = likelihood.names[index]
    caution = (
        f"The maximum is on the edge of the range of {name}, at {likelihood.values[index]:.6g}. "
        f"The usual theory fails at an edge. So {name} has no standard error, those of any other "
        "parameters take it as known, and likelihood intervals and tests are only a rough guide."
    )
    place = np.where(likelihood.free == index, outside, likelihood.origin)
    beyond = dict(zip(likelihood.names, likelihood.values_of(place), strict=True))
    error = likelihood.written.outcome(**beyond)
    if isinstance(error, Exception) and not isinstance(error, _OUT_OF_RANGE):
        caution += f" Beyond the edge the function raises {error!r}. Check that this is meant."
    return caution


def at_corner(likelihood: WrittenLikelihood, index: int) -> str:
    name = likelihood.names[index]
    return (
        f"ℓ is not smooth at its maximum, {name} = {likelihood.values[index]:.6g}: it has a "
        f"corner, a jump or a flat stretch there. So {name} has no standard error, and those of "
        "any other parameters take it as known. Use likelihood intervals."
    )


def another_maximum(point: dict[str, float], rise: float) -> str:
    """The caution for another local maximum, whose ℓ is `rise` above the one that is reported."""
    if rise > _EQUAL:
        return (
            f"This is only a local maximum. There is another maximum, where ℓ is {rise:.3g} "
            f"higher. To get that one, start from {listed(point)}."
        )
    height = "just as high" if rise > -_EQUAL else f"only {-rise:.3g} lower"
    return (
        f"There is another maximum, at {listed(point)}, where ℓ is {height}. Standard errors and "
        "intervals describe the neighbourhood of one maximum, so they may be too narrow."
    )


def only_local(reached: WrittenLikelihood, start: WrittenLikelihood) -> str:
    ways = " and ".join(_ways(reached, start)) or f"it nears {listed(reached.point)}"
    return (
        "This is only a local maximum, which was found from another start. From your start, ℓ "
        f"keeps rising to higher values as {ways}."
    )


def why_no_maximum(reached: WrittenLikelihood, start: WrittenLikelihood) -> str:
    """Say which way the search went from `start`."""
    if ways := _ways(reached, start):
        return (
            "The function has no maximum that can be reached from this start: it keeps rising as "
            f"{' and '.join(ways)}. Check its signs and that no term is missing, since it must be "
            "ℓ and not −ℓ. If a parameter has a limited range, give it as (low, high, start). "
            f"{_OTHER_START}"
        )
    height = reached.height
    ignored = [
        name
        for index, name in enumerate(reached.names)
        if (_beside(reached, index) == height).all()
    ]
    if ignored:
        return (
            f"The function is flat near {listed(reached.point)}: it does not change with "
            f"{' or '.join(ignored)}. Check that it uses its arguments, and returns ℓ, not L. "
            f"{_OTHER_START}"
        )
    return (
        f"No single maximum was found. The search ended at {listed(reached.point)}, where ℓ is a "
        f"flat ridge. Check that the data can tell the parameters apart. {_OTHER_START}"
    )


def _ways(reached: WrittenLikelihood, start: WrittenLikelihood) -> list[str]:
    """For each parameter that did not converge, where it was going."""
    ways = []
    height = reached.height
    for index, name in enumerate(reached.names):
        moved = reached.origin[index] - start.origin[index]
        logged = reached.logged[index]
        far = _RUN_AWAY if logged else _RUN_AWAY * (1 + abs(start.origin[index]))
        beside = _beside(reached, index)
        moved_back = np.where(reached.free == index, start.origin, reached.origin)
        has_levelled_off = (beside == height).all() and reached.at_places(moved_back) < height
        if abs(moved) > far or has_levelled_off:
            falls = "shrinks to 0" if logged else "falls without end"
            ways.append(f"{name} {'grows without end' if moved > 0 else falls}")
        elif not np.isfinite(beside).all():
            value = reached.values[index]
            ways.append(f"{name} nears {value:.6g}, where the function stops having a value")
    return ways


def _beside(likelihood: WrittenLikelihood, index: int) -> Array:
    """ℓ just to the left and to the right of the origin."""
    size = 1.0 if likelihood.logged[index] else abs(likelihood.origin[index]) or 1.0
    step = _BESIDE * size * (likelihood.free == index)
    return likelihood.at_places(likelihood.origin + np.stack([-step, step]))

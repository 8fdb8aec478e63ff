"""Estimate any function f of the parameters, about which nothing is known.

The likelihood interval of f is its range over the region where ℓ is within 1.92 of its maximum.
That needs no derivative of f, no link, and no guess at the values that f can take.

| File | Job |
| --- | --- |
| `target.py` | Calling f, and the delta method where it applies |
| `charts.py` | The likelihood region, and coordinates for its points |
| `extremes.py` | The least and the greatest f in the region |
| `evolution.py`, `gradient.py` | The two searches that `extremes.py` uses |
| `profile.py` | The interval, and the profile log-likelihood of f |
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...arrays import Array
from ...errors import check_choice
from ..estimate import Estimate
from ..maximum import Maximum
from ..profile import Profile
from .charts import coordinate_profiles
from .profile import FunctionProfile
from .target import Target


def estimate_function(
    maximum: Maximum,
    function: Callable[[Array], Any],
    name: str,
    profiles: Sequence[Profile] | None = None,
) -> Estimate:
    """The estimate of any `function` of the parameter vector.

    A likelihood that is not one of the library's gives `profiles`: one for each entry of the
    vector. The region is cut into slices along them.
    """
    target = Target(function, maximum, name)
    profiles = coordinate_profiles(maximum) if profiles is None else profiles
    return Estimate(name, FunctionProfile(target, profiles))


def of_parameters(
    function: Callable[..., Any], values: Callable[[Array], Mapping[str, Any]], vector: Array
) -> Callable[[Array], Any]:
    """`function` of the parameters that its arguments name, as a function of the vector.

    `values` gives the named parameters of a vector, and `vector` is the estimate. An argument
    with a default keeps it, unless no argument is without one. `**others` takes all parameters.
    """
    names = list(values(vector))
    if not callable(function):
        raise TypeError(
            f"Give a function of the parameters {', '.join(names)}, not {function!r}. "
            "For example: quantity(lambda sigma: 1 / sigma)."
        )
    arguments = inspect.signature(function).parameters.values()
    named = [one for one in arguments if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)]
    needed = [one.name for one in named if one.default is one.empty]
    used = [check_choice("parameter", one, names) for one in needed]
    if any(one.kind is one.VAR_KEYWORD for one in arguments):
        used = names
    elif not used:
        used = [one.name for one in named if one.name in names]

    def of_vector(vector: Array) -> Any:
        parameters = values(vector)
        return function(**{name: parameters[name] for name in used})

    return of_vector

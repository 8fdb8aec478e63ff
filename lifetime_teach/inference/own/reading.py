"""Turn what a student gave into a function of the parameters, or say what is wrong with it."""

import inspect
from collections.abc import Callable, Collection, Mapping
from functools import partial
from numbers import Complex
from typing import Any

import numpy as np

from ...data.lifetimes import Lifetimes
from ...models.formulas import TypedFormula, formula
from ...models.formulas.tokens import name_parts
from ...models.written import WrittenFunction

Known = Mapping[str, Any] | Lifetimes | None

UNWRITTEN = (
    "Write your function or formula in place of the three dots. Then run its cell, and this one."
)
NOT_CALLABLE = (
    "Give the function itself, without calling it: its name, and no brackets. "
    "A formula goes in quotation marks."
)


def as_function(given: Any, parameters: Collection[str], known: Known) -> Callable[..., Any]:
    """`given` is a function, a formula or its text. The result takes the parameters by name."""
    if given is ... or (isinstance(given, str) and not given.strip(" .…\n")):
        raise ValueError(UNWRITTEN)
    values = {name: value for name, value in _known_values(known).items() if name not in parameters}
    if isinstance(given, str):
        given = formula(given, [*parameters, *values])
    if isinstance(given, TypedFormula):
        return _with_values(given, parameters, values)
    if not callable(given):
        raise TypeError(NOT_CALLABLE)
    taken = inspect.signature(given).parameters if values else {}
    values = {name: value for name, value in values.items() if name in taken}
    return partial(given, **values) if values else given


def unfilled_arguments(function: Callable[..., Any], names: Collection[str]) -> list[str] | None:
    """None if the function can be called with just these names; otherwise the ones it needs."""
    signature = inspect.signature(function)
    try:
        signature.bind(**dict.fromkeys(names))
    except TypeError:
        arguments = signature.parameters
        return [name for name, one in arguments.items() if one.default is one.empty] or [*arguments]
    return None


def why_no_value(written: WrittenFunction, point: Mapping[str, float]) -> str:
    """A sentence on why the function has no finite value at this point."""
    outcome = written.outcome(**{name: np.float64(value) for name, value in point.items()})
    if isinstance(outcome, np.ndarray) and outcome.size == 1:
        outcome = outcome.item()
    if outcome is ... or (isinstance(outcome, TypeError) and "ellipsis" in str(outcome)):
        return UNWRITTEN
    if isinstance(outcome, Exception):
        return f"With {listed(point)}, your function stops. {type(outcome).__name__}: {outcome}"
    if outcome is None:
        return "Your function returns nothing. End it with return and the value of ℓ."
    if isinstance(outcome, Complex):
        return (
            f"Your ℓ has no finite value: with {listed(point)} it gives {outcome}. "
            "Look for the logarithm of 0 or of a negative number."
        )
    if hasattr(outcome, "__len__") and not isinstance(outcome, str):
        return (
            f"Your ℓ gives {len(outcome)} numbers, and it must give their sum. Add up the units' "
            "terms with np.sum, or with sum(...) in a formula."
        )
    return f"Your function returns a {type(outcome).__name__}, where ℓ should be one number."


def listed(point: Mapping[str, float]) -> str:
    """The point as the arguments of a call."""
    return ", ".join(f"{name}={value:.6g}" for name, value in point.items())


def _known_values(known: Known) -> dict[str, Any]:
    if known is None or isinstance(known, Mapping):
        return dict(known or {})
    if not isinstance(known, Lifetimes):
        raise TypeError(f"known must be a dict, such as {{'r': 5, 's': 23}}, not {known!r}.")
    if not known.is_right_censored or known.is_truncated:
        raise ValueError(
            "Only exact and right-censored times, without truncation, can be given as known=data. "
            "For other data, name each value: known={'start': data.start, 'end': data.end}."
        )
    counts = known.count.astype(int)
    times = np.repeat(known.time, counts)
    delta = np.repeat(known.failed, counts).astype(int)
    totals = {"n": len(times), "r": delta.sum(), "s": times.sum()}
    return {"t": times, "y": times, "delta": delta, **totals}


def _with_values(
    typed: TypedFormula, parameters: Collection[str], values: Mapping[str, Any]
) -> Callable[..., Any]:
    """The formula as a function that takes every parameter, whether it uses it or not."""
    given = {_spelling(name) for name in (*parameters, *values)}
    if missing := [symbol for symbol in typed.used if _spelling(symbol) not in given]:
        raise ValueError(
            f"The formula uses {', '.join(missing)}, for which there is no value. Give it as a "
            f"parameter, or as a known value: known={{{missing[0]!r}: ...}}."
        )
    allowed = {_spelling(symbol) for symbol in typed.symbols}
    names = [name for name in (*parameters, *values) if _spelling(name) in allowed]

    def function(**point: Any) -> Any:
        everything = {**values, **point}
        return typed(**{name: everything[name] for name in names})

    return function


def _spelling(name: str) -> tuple[str, ...]:
    """It is the same for the names of one symbol, such as `lambda_`, `lam` and `λ`."""
    return tuple(name_parts(name))

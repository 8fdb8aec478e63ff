"""A student's data, written out as the Python code that makes them."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Array
from ...data.groups import Groups
from ...data.lifetimes import Lifetimes

_INDENT = " " * 4


def literal(value: Any) -> str:
    """Code for a `Lifetimes`, `Groups`, number, text or array, which gives it back exactly."""
    if isinstance(value, Lifetimes):
        return _lifetimes(value)
    if isinstance(value, Groups):
        items = [f"{name!r}: {literal(data)}" for name, data in value.items()]
        return f"lt.Groups({{\n{_lines(items)}\n}})"
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return f"np.array({_list(value)})"
    if isinstance(value, int | float | np.number):
        return _number(value)
    if isinstance(value, str):
        return repr(value)
    hint = " Wrap a dict in lt.Groups." if isinstance(value, Mapping) else ""
    raise ValueError(
        "A recipe must return a Lifetimes, Groups, number, text or array of numbers, "
        f"not a {type(value).__name__}.{hint}"
    )


def _lifetimes(data: Lifetimes) -> str:
    if data.is_right_censored:
        maker, columns = "lt.Lifetimes.right_censored", {"time": data.time, "failed": data.failed}
    else:
        maker, columns = "lt.Lifetimes", {"start": data.start, "end": data.end}
    arguments = [f"{name}={_list(column)}" for name, column in columns.items()]
    for name, default in (("count", 1), ("truncated_below", -np.inf), ("truncated_above", np.inf)):
        column = getattr(data, name)
        if (column != default).any():
            same = (column == column[0]).all()
            arguments.append(f"{name}={_number(column[0]) if same else _list(column)}")
    labels = {name: getattr(data, name) for name in ("unit", "name", "source")}
    arguments += [f"{name}={label!r}" for name, label in labels.items() if label]
    return f"{maker}(\n{_lines(arguments)}\n)"


def _lines(items: list[str]) -> str:
    return textwrap.indent("\n".join(f"{item}," for item in items), _INDENT)


def _list(values: Array) -> str:
    text = f"[{', '.join(map(_number, values))}]"
    return "\n".join(textwrap.wrap(text, 76, subsequent_indent=_INDENT, break_on_hyphens=False))


def _number(value: Any) -> str:
    return repr(float(value)).removesuffix(".0") if np.isfinite(value) else "None"

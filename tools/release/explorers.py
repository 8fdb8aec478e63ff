"""Each explorer's controls, and its readout at the start and with each control moved."""

from typing import Any

import numpy as np

import lifetime_teach as lt


def describe(control: Any) -> dict[str, Any]:
    """Its value, and the values that it can take."""
    if hasattr(control, "options"):
        return {"value": control.value, "options": [value for _, value in control.options]}
    if not hasattr(control, "min"):
        return {"value": control.value, "options": [False, True]}
    ends = [control.min, control.max]
    if hasattr(control, "base"):
        ends = [control.base**end for end in ends]
    return {"value": control.value, "ends": ends}


def readout_after(explorer: Any, move: dict[str, Any]) -> dict[str, Any]:
    """The readout with these controls moved from the start."""
    explorer.reset()
    for name, value in move.items():
        explorer.controls[name].value = value
    return {name: np.asarray(value).tolist() for name, value in explorer.readout.items()}


def _moves(name: str, control: dict[str, Any]) -> list[dict[str, Any]]:
    start = control["value"]
    if "options" in control:
        return [{name: option} for option in control["options"] if option != start]
    farther_end = max(control["ends"], key=lambda end: abs(end - start))
    return [{name: type(start)(start + (farther_end - start) / 3)}]


def record() -> dict[str, dict[str, Any]]:
    recorded = {}
    for name in lt.explore.__all__:
        explorer = getattr(lt.explore, name)()
        controls = {key: describe(control) for key, control in explorer.controls.items()}
        moves = [move for key, control in controls.items() for move in _moves(key, control)]
        recorded[name] = {
            "controls": controls,
            "start": readout_after(explorer, {}),
            "moves": [[move, readout_after(explorer, move)] for move in moves],
        }
        explorer.close()
    return recorded

"""The processor time of every control of every explorer.

    python -m benchmarks.controls [NAME ...]

The unit is the time to draw one ordinary matplotlib figure of three panels, measured beside each
explorer. An explorer that takes data is also run on truncated data and on 5,000 units. A figure
above its target is marked with "!".
"""

import inspect
import io
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import ipywidgets
import numpy as np
from matplotlib.figure import Figure

import lifetime_teach as lt
from lifetime_teach.explore.engine import Explorer

LESSON_STEP, OTHER_STEP, REVISIT, OPENING = 0.1, 0.3, 0.3, 10
# Where a slider is sent, as shares of its range: places that it has not been to before.
PLACES = (0.13, 0.87, 0.31, 0.69, 0.43, 0.57, 0.23)


class Timing(NamedTuple):
    what: str
    seconds: list[float]
    target: float | None


def seconds(action: Callable[[], Any]) -> float:
    start = time.process_time()
    action()
    return time.process_time() - start


def draw_ordinary_figure() -> None:
    figure, x = Figure(figsize=(9, 4.2), layout="constrained"), np.linspace(0, 5, 200)
    for ax in figure.subplots(1, 3):
        ax.plot(x, np.exp(-x), label="A curve")
        ax.set(title="A panel", xlabel="t", ylabel="R(t)")
        ax.legend()
    figure.savefig(io.BytesIO(), format="png")


def sample(kind: str, units: int, mu: float = 5.0, seed: int = 1) -> lt.Lifetimes:
    truth = lt.Distribution("weibull", mu, 0.5)
    entry = truth.quantile(0.2) if kind == "truncated" else None
    return lt.simulate(truth, units, seed=seed, stop_at=truth.quantile(0.9), truncated_below=entry)


def arguments(name: str, kind: str) -> dict[str, Any] | None:
    """What puts this kind of data into the explorer; None if it takes no data."""
    if kind == "lesson":
        return {}
    units = 40 if kind == "truncated" else 5000
    if name == "two_groups":
        return {"groups": {g: sample(kind, units // 2, 5 + g / 5, seed=g) for g in (1, 2)}}
    if name == "regression":
        return {"data": {g: sample(kind, units // 4, 5 - g / 2, seed=g) for g in (1, 2, 3, 4)}}
    data = sample(kind, units)
    if name == "your_likelihood":
        return {"loglik": weibull_by_hand(data), "theta": (100, 200), "alpha": (1, 3.5)}
    takes_data = "data" in inspect.signature(getattr(lt.explore, name)).parameters
    return {"data": data} if takes_data else None


def weibull_by_hand(data: lt.Lifetimes) -> Callable[[float, float], float]:
    t, failed, entry = data.time, data.failed, np.maximum(data.truncated_below, 0)

    def loglik(theta: float, alpha: float) -> float:
        hazards = np.log(alpha / theta * (t[failed] / theta) ** (alpha - 1))
        return np.sum(hazards) - np.sum((t / theta) ** alpha - (entry / theta) ** alpha)

    return loglik


def stop_at(slider: ipywidgets.Widget, share: float) -> float:
    steps = round(share * (slider.max - slider.min) / slider.step)
    place = slider.min + steps * slider.step
    return slider.base**place if hasattr(slider, "base") else place


def move(control: ipywidgets.Widget, value: Any) -> float:
    return seconds(partial(setattr, control, "value", value))


def slide(explorer: Explorer, target: float, setting: str = "") -> Iterator[Timing]:
    for name, control in explorer.controls.items():
        if hasattr(control, "step"):
            start = control.value
            steps = [move(control, stop_at(control, share)) for share in PLACES]
            yield Timing(name + setting, steps, target)
            control.value = start


def time_controls(explorer: Explorer, target: float) -> Iterator[Timing]:
    yield from slide(explorer, target)
    for name, control in explorer.controls.items():
        if isinstance(control, ipywidgets.Checkbox):
            flips = [move(control, not control.value) for _ in range(3)]
            yield Timing(name, flips, REVISIT)
            yield from slide(explorer, target, f", {name} {'on' if control.value else 'off'}")
            explorer.reset()
        elif isinstance(control, ipywidgets.Dropdown):
            start = control.value
            tour = [*(value for _, value in control.options if value != start), start]
            first = [move(control, value) for value in tour]
            yield Timing(f"{name}, first visit", first[:-1], None)
            yield Timing(f"{name}, going back", [move(control, value) for value in tour], REVISIT)
    yield Timing("Jump to maximum", [seconds(explorer.jump_to_maximum)], None)
    yield Timing("Reset", [seconds(explorer.reset)], None)


def time_explorer(name: str, kind: str, given: dict[str, Any]) -> Iterator[Timing]:
    start = time.process_time()
    try:
        explorer = getattr(lt.explore, name)(**given)
    except lt.DataError:
        print("  refuses these data")
        return
    # What a notebook's cell does: the widget, and the still that is stored beside it.
    assert explorer.widget and explorer._export("png", dpi=120)
    yield Timing("opening", [time.process_time() - start], OPENING)
    yield from time_controls(explorer, LESSON_STEP if kind == "lesson" else OTHER_STEP)
    explorer.close()


def main(names: list[str]) -> None:
    lt.explore.lifetime_model()  # the imports and the fonts are paid for once
    units, missed = [], []
    print(f"{'':36}{'median':>8}{'worst':>8}{'target':>8}")
    for name in names:
        units.append(statistics.median(seconds(draw_ordinary_figure) for _ in range(3)))
        for kind in ("lesson", "truncated", "5,000 units"):
            if (given := arguments(name, kind)) is None:
                continue
            print(f"{name}: {kind}")
            for what, times, target in time_explorer(name, kind, given):
                usual, worst = statistics.median(times) / units[-1], max(times) / units[-1]
                slow = target is not None and usual > target
                print(f"  {what:34}{usual:8.2f}{worst:8.2f}{target or '':>8}", "!" if slow else "")
                if slow:
                    missed.append(f"{name}: {kind}: {what}: {usual:.2f}")
    print(f"The unit is {1000 * statistics.median(units):.0f} ms.")
    print(f"Above their targets: {len(missed)}", *missed, sep="\n  ")


if __name__ == "__main__":
    main(sys.argv[1:] or lt.explore.__all__)

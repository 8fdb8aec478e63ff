"""What the likelihood interval of any function costs, in plain fits of the same data.

python -m benchmarks.any_function
"""

import time
import timeit
from collections.abc import Callable
from typing import Any

import lifetime_teach as lt

FUNCTIONS: dict[str, Callable[[lt.Distribution], Any]] = {
    "t₀.₁": lambda model: model.quantile(0.1),
    "t₀.₁, rounded (one model at a time)": lambda model: round(model.quantile(0.1)),
    "R(100,000)": lambda model: model.survival(1e5),
    "The mean": lambda model: model.mean(),
}


def seconds(task: Callable[[], object]) -> float:
    return min(timeit.repeat(task, timer=time.process_time, number=5, repeat=7)) / 5


def main() -> None:
    samples = [
        (lt.datasets.shock_absorbers(), "weibull"),
        (lt.datasets.generator_fans(), "loglogistic"),
    ]
    print(f"{'fit':14}{'function':38}{'ms':>7}{'fits':>7}")
    for data, family in samples:
        fit = lt.fit(data, family)
        one_fit = seconds(lambda data=data, family=family: lt.fit(data, family))
        for name, function in FUNCTIONS.items():
            cost = seconds(lambda fit=fit, function=function: fit.quantity(function).interval())
            print(f"{family:14}{name:38}{1000 * cost:7.1f}{cost / one_fit:7.0f}")


if __name__ == "__main__":
    main()

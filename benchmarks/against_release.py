"""Time fits and intervals, quick and slow, side by side with an earlier commit.

python -m benchmarks.against_release [COMMIT]
"""

import json
import os
import subprocess
import sys
import tempfile
import timeit
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

import lifetime_teach as lt

ROOT = Path(__file__).resolve().parents[1]
RELEASE, ROUNDS, UNIT = "52b9e6a", 5, "Weibull fit, 38 units"


def tasks() -> dict[str, Callable[[], object]]:
    """Each includes its fit."""
    shocks, rats = lt.datasets.shock_absorbers(), lt.datasets.pike_rats()
    wheels, men = lt.datasets.turbine_wheels(), lt.datasets.channing_house("male")
    distances, days = np.linspace(5e3, 3e4, 50), np.linspace(150, 300, 20)

    def plain(data: lt.Lifetimes = shocks) -> lt.Fit:
        return lt.fit(data, "weibull")

    def threshold(data: lt.Lifetimes = rats) -> lt.Fit:
        return lt.fit(data, "weibull", "estimate")

    return {
        UNIT: plain,
        "Interval for α": lambda: plain().parameter("alpha").interval(),
        "Interval for t₀.₁": lambda: plain().quantile(0.1).interval(),
        "Interval for the mean": lambda: plain().mean().interval(),
        "Band at 50 times": lambda: plain().survival_band(distances, "likelihood"),
        "Inspections: interval for t₀.₁": lambda: plain(wheels).quantile(0.1).interval(),
        "Truncated: fit": lambda: plain(men),
        "Truncated: interval for the median": lambda: plain(men).quantile(0.5).interval(),
        "Threshold: fit": threshold,
        "Threshold: interval for γ": lambda: threshold().parameter("gamma").interval(),
        "Threshold: interval for t₀.₁": lambda: threshold().quantile(0.1).interval(),
        "Threshold: band at 20 times": lambda: threshold().survival_band(days, "likelihood"),
        "Threshold: interval for the SD": lambda: threshold().sd().interval(),
        "Threshold, rounded: t₀.₁": lambda: threshold(rats.rounded(10)).quantile(0.1).interval(),
        "GETS: interval for the SD": lambda: lt.fit(rats, "normal-gets").sd().interval(),
    }


def time_tasks() -> dict[str, float]:
    warnings.simplefilter("ignore")
    seconds = {}
    for name, task in tasks().items():
        repeats = max(2, int(0.2 / timeit.timeit(task, number=1)))
        seconds[name] = float(np.median(timeit.repeat(task, number=1, repeat=repeats)))
    return seconds


def time_checkout(checkout: Path) -> dict[str, float]:
    command = [sys.executable, "-P", __file__, "--time"]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return json.loads(subprocess.check_output(command, env=environment))


def main(commit: str = RELEASE) -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        rounds = [(time_checkout(ROOT), time_checkout(Path(folder))) for _ in range(ROUNDS)]
    now, then = ({n: min(r[side][n] for r in rounds) for n in rounds[0][0]} for side in (0, 1))
    print(f"{'':36}{'ms':>8}{'fits':>8}{'÷ ' + commit:>12}")
    for name, seconds in now.items():
        ratios = f"{seconds / now[UNIT]:8.1f}{seconds / then[name]:12.2f}"
        print(f"{name:36}{1000 * seconds:8.2f}{ratios}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--time"]:
        print(json.dumps(time_tasks()))
    else:
        main(*sys.argv[1:])

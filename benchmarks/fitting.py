"""Time our fits and intervals beside the peers', on fresh data each call, and compare the answers.

python -m benchmarks.fitting      # needs the `peers` extra; R's survival is used if installed
"""

import contextlib
import itertools
import shutil
import subprocess
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import lifelines
import numpy as np
import pandas as pd
import surpyval
from reliability.Fitters import Fit_Weibull_2P
from scipy import stats

import lifetime_teach as lt

Sample = tuple[np.ndarray, ...]  # the times, whether each is a failure, and any columns
Task = Callable[..., Any]

ROUNDS = 5
TIMES = np.linspace(20, 160, 50)
_SEEDS = itertools.count()
_R_SCRIPT = """
suppressMessages(library(survival))
samples <- split(read.csv(commandArgs(TRUE)[1]), ~sample)
model <- if (ncol(samples[[1]]) > 3) Surv(time, failed) ~ x1 + x2 + x3 else Surv(time, failed) ~ 1
shape <- function(d) 1 / survreg(model, d, dist = "weibull")$scale
invisible(shape(samples[[1]]))
seconds <- system.time(shapes <- sapply(samples, shape))[["elapsed"]]
cat(format(c(seconds / length(samples), shapes), digits = 12))
"""


def sample(n: int, threshold: float = 0.0) -> Sample:
    """Weibull lifetimes with θ = 100 and α = 2.5, about 40% of them censored at random."""
    random = np.random.default_rng(next(_SEEDS))
    lifetime, censoring = 100 * random.weibull(2.5, n), 220 * random.random(n)
    return threshold + np.minimum(lifetime, censoring), lifetime <= censoring


def regression_sample(n: int) -> Sample:
    time, failed = sample(n)
    x = np.random.default_rng(next(_SEEDS)).normal(size=(3, n))
    return time * np.exp([0.3, -0.2, 0.1] @ x), failed, *x


def named(x: tuple[np.ndarray, ...]) -> dict[str, np.ndarray]:
    return {f"x{i}": column for i, column in enumerate(x, 1)}


def our_regression(time: np.ndarray, failed: np.ndarray, *x: np.ndarray) -> float:
    data = lt.Lifetimes.right_censored(time, failed)
    return lt.regress(data, named(x), "weibull").parameter("alpha").value


def lifelines_regression(time: np.ndarray, failed: np.ndarray, *x: np.ndarray) -> float:
    table = pd.DataFrame({"time": time, "failed": failed} | named(x))
    fitted = lifelines.WeibullAFTFitter().fit(table, "time", "failed")
    return np.exp(fitted.params_["rho_", "Intercept"])


def ours(time: np.ndarray, failed: np.ndarray, threshold: str | None = None) -> lt.Fit:
    return lt.fit(lt.Lifetimes.right_censored(time, failed), "weibull", threshold)


def theirs(time: np.ndarray, failed: np.ndarray, offset: bool = False) -> Any:
    return surpyval.Weibull.fit(time, (~failed).astype(int), offset=offset)


SHAPES: dict[str, Task] = {
    "ours": lambda t, d: 1 / ours(t, d).model.sigma,
    "SurPyval": lambda t, d: theirs(t, d).params[1],
    "reliability": lambda t, d: Fit_Weibull_2P(t[d], t[~d], False, False).beta,
    "scipy": lambda t, d: stats.weibull_min.fit(stats.CensoredData(t[d], right=t[~d]), floc=0)[0],
    "lifelines": lambda t, d: lifelines.WeibullFitter().fit(t, d).rho_,
}
REGRESSIONS: dict[str, Task] = {"ours": our_regression, "lifelines": lifelines_regression}
SHAPE_INTERVALS: dict[str, Task] = {
    "ours": lambda t, d: ours(t, d).parameter("alpha").interval("likelihood"),
    "SurPyval": lambda t, d: theirs(t, d).param_cb("beta", method="lr"),
}
BANDS: dict[str, Task] = {
    "ours": lambda t, d: ours(t, d).survival_band(TIMES, "likelihood")[["lower", "upper"]],
    "SurPyval": lambda t, d: theirs(t, d).cb(TIMES, method="lr"),
}
THRESHOLD_INTERVALS: dict[str, Task] = {
    "ours": lambda t, d: ours(t, d, "estimate").parameter("gamma").interval("likelihood"),
    "SurPyval": lambda t, d: theirs(t, d, offset=True).param_cb("gamma", method="lr"),
}


def timed(task: Task, samples: list[Sample]) -> tuple[float, np.ndarray]:
    """The median time of a call, after one to warm up, and the answers."""
    task(*samples[0])
    seconds, answers = [], []
    for data in samples[1:]:
        start = time.perf_counter()
        answers.append(task(*data))
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds)), np.array(answers, dtype=float)


def timed_in_r(samples: list[Sample]) -> tuple[float, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        rows = [np.c_[np.full(len(s[0]), i), *s] for i, s in enumerate(samples[1:])]
        header = ",".join(["sample", "time", "failed", *named(samples[0][2:])])
        table = Path(folder, "samples.csv")
        np.savetxt(table, np.vstack(rows), delimiter=",", header=header, comments="")
        command = ["Rscript", "-e", _R_SCRIPT.strip().replace("\n", "; "), str(table)]
        seconds, *shapes = map(float, subprocess.check_output(command, text=True).split())
    return seconds, np.array(shapes)


def race(
    title: str, tasks: dict[str, Task], n: int, calls: int, draw: Callable[[int], Sample] = sample
) -> None:
    """The contestants take turns, and each keeps its best round, since a machine's speed drifts."""
    rounds = []
    for _ in range(ROUNDS):
        samples = [draw(n) for _ in range(calls + 1)]
        rounds.append({name: timed(task, samples) for name, task in tasks.items()})
        if tasks["ours"] in (SHAPES["ours"], our_regression) and shutil.which("Rscript"):
            rounds[-1]["R survreg"] = timed_in_r(samples)
    results = {
        name: (min(r[name][0] for r in rounds), np.concatenate([r[name][1] for r in rounds]))
        for name in rounds[0]
    }
    our_seconds, our_answers = results.pop("ours")
    print(f"{title}: ours {1000 * our_seconds:.3g} ms")
    for name, (seconds, answers) in results.items():
        close = np.isclose(answers, our_answers, rtol=1e-3, atol=1e-4)
        agree = close.reshape(len(close), -1).all(axis=1)
        print(
            f"    {name}: {1000 * seconds:.4g} ms, {seconds / our_seconds:.1f}× ours; "
            f"{agree.sum()} of {len(agree)} answers agree to 0.1%"
        )
        for i in np.flatnonzero(~agree)[:3]:
            print(f"        ours {our_answers[i].ravel()[:4]}, theirs {answers[i].ravel()[:4]}")


def threshold_sample(n: int) -> Sample:
    """A sample whose interval for γ has both ends, so that both can be compared."""
    while True:
        data = sample(n, threshold=200)
        with contextlib.suppress(lt.NoMaximumError):
            interval = THRESHOLD_INTERVALS["ours"](*data)
            if interval.lower_exists and interval.upper_exists:
                return data


def growth() -> None:
    print("Time and memory for each unit")
    for n in (10_000, 100_000, 1_000_000):
        samples = [sample(n) for _ in range(4)]
        seconds = timed(SHAPES["ours"], samples)[0]
        tracemalloc.start()
        ours(*samples[0])
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"    {n:>9,} units: {1e9 * seconds / n:.0f} ns, {peak / n:.0f} bytes")


def coverage(samples: int = 10_000) -> None:
    truth = lt.Distribution("weibull", np.log(100), 0.4)
    start = time.perf_counter()
    result = lt.coverage(truth, 30, "alpha", seed=1, samples=samples, progress=False, stop_at=120)
    batched = time.perf_counter() - start
    # One generator gives the loop the very samples that the batch drew.
    random = np.random.default_rng(1)
    drawn = [lt.simulate(truth, 30, seed=random, stop_at=120) for _ in range(samples)]
    start = time.perf_counter()
    intervals = [lt.fit(data, "weibull").parameter("alpha").interval() for data in drawn]
    looped = time.perf_counter() - start
    covered = sum(lower <= 2.5 <= upper for lower, upper in intervals)
    print(
        f"Coverage, {samples:,} samples of 30: {batched:.2f} s; in a loop {looped:.1f} s, "
        f"{looped / batched:.0f}×; covered {result.table.covered['likelihood'] * samples:.0f} "
        f"and {covered}"
    )


def main() -> None:
    warnings.simplefilter("ignore")
    race("Weibull fit, 38 units", SHAPES, 38, calls=20)
    large = {name: SHAPES[name] for name in ("ours", "SurPyval")}
    race("Weibull fit, 100,000 units", large, 100_000, calls=3)
    race("Regression, 200 units and 3 columns", REGRESSIONS, 200, 20, regression_sample)
    race("Fit and interval for the shape", SHAPE_INTERVALS, 38, calls=4)
    race("Fit and band for R(t) at 50 times", BANDS, 38, calls=1)
    race("Fit and interval for a threshold", THRESHOLD_INTERVALS, 38, 2, threshold_sample)
    growth()
    coverage()


if __name__ == "__main__":
    main()

"""The peak memory of a regression on a million rows and 20 covariates, step by step.

    python -m benchmarks.large_regression [ROWS]

Each case runs in a process of its own. The peak is that of the whole process, so it includes Python
and the user's own table.
"""

import subprocess
import sys
import time

import numpy as np
import pandas as pd

import lifetime_teach as lt
from benchmarks.reading import peak_megabytes

COVARIATES = [f"x{j}" for j in range(20)]
CASES = ("columns apart", "read with covariates", "inspected and truncated")


def simulated(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(1)
    table = pd.DataFrame({name: random.normal(size=rows) for name in COVARIATES})
    mu = 5 + sum(table[name] for name in COVARIATES) / 20
    life = np.exp(mu) * random.weibull(2, rows)
    return table.assign(time=np.minimum(life, 200), failed=life < 200)


def fit(case: str, table: pd.DataFrame) -> lt.Regression:
    if case == "read with covariates":
        return lt.regress(lt.read(table, covariates=COVARIATES), COVARIATES, "weibull")
    if case == "columns apart":
        data = lt.Lifetimes.right_censored(table.time, table.failed)
    else:
        end = table.time.where(table.failed) * 1.1
        data = lt.Lifetimes(table.time, end, truncated_below=np.minimum(table.time / 2, 1))
    return lt.regress(data, table[COVARIATES], "weibull")


def measure(case: str, rows: int) -> None:
    def report(step: str) -> None:
        peak = peak_megabytes()
        print(f"{case:26}{step:22}{peak:9.0f}{time.process_time():14.1f}", flush=True)

    table = simulated(rows)
    report("the table")
    model = fit(case, table)
    report("the fit")
    if case == "inspected and truncated":
        return  # its intervals need a global search, which takes very long with so many rows
    unit = model.at(**dict.fromkeys(COVARIATES, 0.5))
    unit.quantile(0.1).interval()
    report("quantile's interval")
    unit.quantity(lambda life: life.quantile(0.1)).interval()
    report("quantity's interval")
    model.test_dropping("x0")
    report("test_dropping")


if __name__ == "__main__":
    rows = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    if sys.argv[2:]:
        measure(sys.argv[2], rows)
    else:
        print(f"{'case':26}{'after':22}{'peak MB':>9}{'CPU s so far':>14}", flush=True)
        for case in CASES:
            subprocess.run([sys.executable, "-m", __spec__.name, str(rows), case], check=True)

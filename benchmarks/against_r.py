"""Cross-check against R's survreg on simulated data sets. It needs Rscript and `survival`.

python -m benchmarks.against_r
"""

import io
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import lifetime_teach as lt
from lifetime_teach.models.families import FAMILIES

# A family, the data, and the columns of a regression if it is one.
Case = tuple[str, lt.Lifetimes, dict[str, np.ndarray]]

R_NAMES = {"exponential": "exponential", "weibull": "weibull", "lognormal": "lognormal"}
R_NAMES |= {"loglogistic": "loglogistic", "sev": "extreme", "normal": "gaussian"}
R_NAMES |= {"logistic": "logistic"}
SCHEMES = ("complete", "type I", "type II", "random", "inspections", "one inspection")
SIZES, REPEATS, TOLERANCE = (8, 30, 200), 5, 1e-5

_R_SCRIPT = """
suppressMessages(library(survival))
cat("case,loglik,sigma,se_sigma,mu,load,batch[b],se_mu,se_load,se_batch[b],warned\\n")
for (d in split(read.csv(commandArgs(TRUE)[1]), ~case)) {
  warned <- 0
  columns <- if (anyNA(d$load)) "1" else "load + batch"
  model <- paste('Surv(as.numeric(start), as.numeric(end), type = "interval2") ~', columns)
  fit <- withCallingHandlers(
    try(survreg(as.formula(model), d, dist = d$family[1],
                control = list(rel.tolerance = 1e-13, maxiter = 200)), silent = TRUE),
    warning = function(w) { warned <<- 1; invokeRestart("muffleWarning") })
  found <- rep(NA, 9)
  if (!inherits(fit, "try-error")) {
    se <- c(sqrt(diag(fit$var)), 0)
    k <- length(coef(fit))
    found <- c(fit$loglik[2], fit$scale, se[k + 1] * fit$scale,
               c(coef(fit), 0, 0)[1:3], c(se, 0)[1:3])
  }
  cat(d$case[1], sprintf("%.15g", found), warned, sep = ",")
  cat("\\n")
}
"""


def simulate(family: str, scheme: str, n: int, random: np.random.Generator) -> lt.Lifetimes:
    sigma = 1.0 if family == "exponential" else np.exp(random.uniform(-3, 1))
    truth = lt.Distribution(family, random.uniform(-8, 8), sigma)
    options: dict[str, dict] = {
        "complete": {},
        "type I": {"stop_at": truth.quantile(random.uniform(0.2, 0.9))},
        "type II": {"stop_after": n // 2},
        "random": {"censor_at": truth},
        "inspections": {"inspect_at": truth.quantile([0.1, 0.3, 0.5, 0.8])},
        "one inspection": {"inspect_at": truth.quantile(random.uniform(0.05, 0.95, (n, 1)))},
    }
    return lt.simulate(truth, n, seed=random, **options[scheme])


def with_columns(data: lt.Lifetimes, family: str, random: np.random.Generator) -> Case:
    """Move each unit's μ by a number and a category, and its censoring with it."""
    rows = data[np.repeat(np.arange(len(data)), data.count.astype(int))].replace(count=1)
    load, batch = random.normal(5, 2, len(rows)), random.permutation(len(rows)) % 2
    shift = 0.3 * load - 0.5 * batch
    if FAMILIES[family].logged:
        moved = rows.replace(start=rows.start * np.exp(shift), end=rows.end * np.exp(shift))
    else:
        moved = rows.replace(start=rows.start + shift, end=rows.end + shift)
    return family, moved, {"load": load, "batch": np.array(["a", "b"])[batch]}


def survreg(cases: list[Case]) -> pd.DataFrame:
    frames = [
        data.to_frame().assign(case=i, family=R_NAMES[family], **(x or {"load": np.nan}))
        for i, (family, data, x) in enumerate(cases)
    ]
    with tempfile.TemporaryDirectory() as folder:
        table, script = Path(folder, "cases.csv"), Path(folder, "fit.R")
        pd.concat(frames).to_csv(table, index=False)
        script.write_text(_R_SCRIPT)
        printed = subprocess.check_output(["Rscript", script, table], text=True)
    return pd.read_csv(io.StringIO(printed), index_col="case")


def differences(case: Case, r: pd.Series) -> dict[str, float]:
    """ℓ̂ as it is, the estimates in standard errors, and the standard errors as ratios."""
    family, data, x = case
    fit = lt.regress(data, x, family) if x else lt.fit(data, family)
    found = {"loglik": fit.loglik - r.loglik}
    for name in ["mu"] if fit.parameters == ("theta",) else fit.parameters:
        estimate, name = fit.parameter(name), name.replace("intercept", "mu")
        found[name] = (estimate.value - r[name]) / estimate.se
        found[f"se_{name}"] = r[f"se_{name}"] / estimate.se - 1
    return found


def compare(title: str, cases: list[Case]) -> bool:
    compared, refused, r_failed = [], [], 0
    for case, (_, r) in zip(cases, survreg(cases).iterrows(), strict=True):
        try:
            found = differences(case, r)
        except lt.NoMaximumError:
            refused.append(not r.warned and r.notna().all())
            continue
        # Where R stops at a lower likelihood or at none, there is nothing of its to compare with.
        if r.isna().any() or found["loglik"] > TOLERANCE:
            r_failed += 1
        else:
            compared.append(found)
    largest = pd.DataFrame(compared).abs().max()
    print(f"{len(cases)} {title}; {len(compared)} compared. Largest differences:")
    print(largest.to_string(float_format="{:.1e}".format))
    print(f"R failed, or stopped at a lower likelihood, on {r_failed}.")
    print(f"{len(refused)} have no maximum; R gave numbers without a warning for {sum(refused)}.")
    return largest.max() < TOLERANCE


def main() -> int:
    random = np.random.default_rng(2024)
    plan = itertools.product(R_NAMES, SCHEMES, SIZES, range(REPEATS))
    fits = [(family, simulate(family, scheme, n, random), {}) for family, scheme, n, _ in plan]
    regressions = [with_columns(data, family, random) for family, data, _ in fits]
    return int(not all([compare("fits", fits), compare("regressions", regressions)]))


if __name__ == "__main__":
    sys.exit(main())

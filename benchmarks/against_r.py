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

R_NAMES = {"exponential": "exponential", "weibull": "weibull", "lognormal": "lognormal"}
R_NAMES |= {"loglogistic": "loglogistic", "sev": "extreme", "normal": "gaussian"}
R_NAMES |= {"logistic": "logistic"}
SCHEMES = ("complete", "type I", "type II", "random", "inspections", "one inspection")
SIZES, REPEATS, TOLERANCE = (8, 30, 200), 5, 1e-5

_R_SCRIPT = """
suppressMessages(library(survival))
cat("case,loglik,mu,sigma,se_mu,se_sigma,warned\\n")
for (d in split(read.csv(commandArgs(TRUE)[1]), ~case)) {
  warned <- 0
  fit <- withCallingHandlers(
    try(survreg(Surv(as.numeric(start), as.numeric(end), type = "interval2") ~ 1, d,
                dist = d$family[1], control = list(rel.tolerance = 1e-13, maxiter = 200)),
        silent = TRUE),
    warning = function(w) { warned <<- 1; invokeRestart("muffleWarning") })
  found <- rep(NA, 5)
  if (!inherits(fit, "try-error")) {
    se <- c(sqrt(diag(fit$var)), 0)
    found <- c(fit$loglik[1], coef(fit), fit$scale, se[1], se[2] * fit$scale)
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


def survreg(cases: list[tuple[str, lt.Lifetimes]]) -> pd.DataFrame:
    frames = [
        data.to_frame().assign(case=i, family=R_NAMES[f]) for i, (f, data) in enumerate(cases)
    ]
    with tempfile.TemporaryDirectory() as folder:
        table, script = Path(folder, "cases.csv"), Path(folder, "fit.R")
        pd.concat(frames).to_csv(table, index=False)
        script.write_text(_R_SCRIPT)
        printed = subprocess.check_output(["Rscript", script, table], text=True)
    return pd.read_csv(io.StringIO(printed), index_col="case")


def differences(fit: lt.Fit, r: pd.Series) -> dict[str, float]:
    """ℓ̂ as it is, the estimates in standard errors, and the standard errors as ratios."""
    found = {"loglik": fit.loglik - r.loglik}
    for name in ("mu",) if fit.family == "exponential" else ("mu", "sigma"):
        estimate = fit.parameter(name)
        found[name] = (estimate.value - r[name]) / estimate.se
        found[f"se_{name}"] = r[f"se_{name}"] / estimate.se - 1
    return found


def main() -> int:
    random = np.random.default_rng(2024)
    plan = itertools.product(R_NAMES, SCHEMES, SIZES, range(REPEATS))
    cases = [(family, simulate(family, scheme, n, random)) for family, scheme, n, _ in plan]
    compared, refused, r_failed = [], [], 0
    for (family, data), (_, r) in zip(cases, survreg(cases).iterrows(), strict=True):
        try:
            found = differences(lt.fit(data, family), r)
        except lt.NoMaximumError:
            refused.append(not r.warned and r.notna().all())
            continue
        # Where R stops at a lower likelihood or at none, there is nothing of its to compare with.
        if r.isna().any() or found["loglik"] > TOLERANCE:
            r_failed += 1
        else:
            compared.append(found)
    largest = pd.DataFrame(compared).abs().max()
    print(f"{len(cases)} data sets; {len(compared)} compared. Largest differences:")
    print(largest.to_string(float_format="{:.1e}".format))
    print(f"R failed, or stopped at a lower likelihood, on {r_failed}.")
    print(f"{len(refused)} have no maximum; R gave numbers without a warning for {sum(refused)}.")
    return int(largest.max() > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())

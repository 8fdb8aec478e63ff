"""Reference figures for the course's data, and for small data sets that are hard to fit.

They are the lectures' printed figures, or come from a separate derivative-free maximisation whose
log-likelihoods and standard errors agree with R's survreg. The standard error of γ in the
threshold lognormal is from 50-digit arithmetic (mpmath), since its likelihood is too flat for
ordinary differences.
"""

import csv
import functools
import json
from pathlib import Path

import numpy as np
import pytest

import lifetime_teach as lt

FIGURES = Path(__file__).with_name("figures")
HARD_DATA = json.loads((FIGURES / "hard_data.json").read_text())
ROWS = [
    row
    for name in ("course.csv", "hard.csv")
    for row in csv.DictReader((FIGURES / name).read_text().splitlines(), delimiter=";")
]

pytestmark = pytest.mark.filterwarnings("error")


@functools.cache
def fitted(name, family, options):
    if name in HARD_DATA:
        data = lt.Lifetimes(**HARD_DATA[name])
    else:
        function, *arguments = name.split()
        data = getattr(lt.datasets, function)(*arguments)
    if isinstance(data, lt.Groups):
        return lt.compare(data, family)
    data = data.rounded(1) if "rounded" in options else data
    return lt.fit(data, family, "estimate" if "threshold" in options else None)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: " ".join(list(row.values())[:4]))
def test_figure(row):
    fit = fitted(row["data"], row["family"], row["options"])
    found = np.ravel(eval(f"fit.{row['figure']}", {"fit": fit}))
    expected = [float(value) for value in row["expected"].split()]
    assert found == pytest.approx(expected, abs=float(row["tolerance"]), rel=0)

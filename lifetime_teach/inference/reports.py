"""The tables that every kind of fit shares."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Numbers, quiet
from ..data.lifetimes import Lifetimes
from .estimate import Estimate


def table_of(
    estimates: Mapping[Any, Estimate] | Estimate, method: str, level: float
) -> pd.DataFrame:
    """A row for each estimate, or for each value of one. The columns' name gives the method."""

    def columns(estimate: Estimate) -> dict[str, Numbers]:
        lower, upper = estimate.interval(method, level)
        return {"estimate": estimate.value, "se": estimate.se, "lower": lower, "upper": upper}

    if isinstance(estimates, Estimate):
        table = pd.DataFrame(columns(estimates))
    else:
        rows = {name: columns(estimate) for name, estimate in estimates.items()}
        table = pd.DataFrame.from_dict(rows, orient="index")
    table.columns.name = f"{100 * level:g}% {method}"
    return table


@quiet
def labelled(table: pd.DataFrame, labels: Mapping[str, str]) -> pd.DataFrame:
    """A 95% table of estimates, as a report shows it."""
    shown = table.astype(object).mask(np.isinf(table), "does not exist").rename_axis(columns=None)
    headings = {"se": "SE", "lower": "95% lower", "upper": "95% upper"}
    return shown.rename(index=labels, columns=headings)


def measures(statistics: Mapping[str, float]) -> pd.DataFrame:
    return pd.DataFrame({"value": {name: f"{value:.3f}" for name, value in statistics.items()}})


def titled(model: str, data: Lifetimes) -> str:
    name, unit = f" to: {data.name}" if data.name else "", f" ({data.unit})" if data.unit else ""
    return f"{model}, fitted by maximum likelihood{name}{unit}"

"""Tables of estimates, all with the same four columns."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..arrays import Numbers
from .estimate import Estimate


def columns_of(estimate: Estimate, method: str, level: float) -> dict[str, Numbers]:
    lower, upper = estimate.interval(method, level)
    return {"estimate": estimate.value, "se": estimate.se, "lower": lower, "upper": upper}


def table_of(estimates: Mapping[Any, Estimate], method: str, level: float) -> pd.DataFrame:
    rows = {name: columns_of(estimate, method, level) for name, estimate in estimates.items()}
    return pd.DataFrame.from_dict(rows, orient="index")

"""What the results of `fit`, `regress` and `fit_likelihood` share: ℓ̂, AIC, and their tables."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np
import pandas as pd

from ..arrays import Numbers, quiet
from ..data.lifetimes import Lifetimes
from ..display import Reportable
from .estimate import Estimate
from .maximum import Maximum
from .profile import Profile


class FitResult(Reportable):
    """A subclass has a maximum, the names of its free `parameters`, and an estimate of each."""

    _maximum: Maximum
    parameter: Callable[..., Estimate]

    @property
    def parameters(self) -> tuple[str, ...]:
        raise NotImplementedError

    @property
    def loglik(self) -> float:
        """ℓ̂. For the library's families it is on the time scale, as in Minitab and R's survreg."""
        return float(self._maximum.loglik)

    @property
    def aic(self) -> float:
        """−2ℓ̂ + 2k, for k estimated parameters."""
        return 2 * len(self.parameters) - 2 * self.loglik

    @property
    def covariance(self) -> pd.DataFrame:
        """The estimated covariance matrix of `parameters`: the inverse of the information."""
        names = list(self.parameters)
        if not names:
            return pd.DataFrame()
        gradients = []
        for name in names:
            profile = cast(Profile, self.parameter(name)._profile)
            link = profile.quantity.link
            gradients.append(profile.gradient * link.slope(profile.centre) * link.direction)
        jacobian = np.array(gradients)
        matrix = jacobian @ profile.maximum.covariance @ jacobian.T
        return pd.DataFrame((matrix + matrix.T) / 2, names, names)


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
    """A report's table of statistics such as ℓ̂ and AIC."""
    return pd.DataFrame({"value": {name: f"{value:.3f}" for name, value in statistics.items()}})


def titled(model: str, data: Lifetimes) -> str:
    """A report's title."""
    name = f" to: {data.name}" if data.name else ""
    unit = f" ({data.unit})" if data.unit else ""
    return f"{model}, fitted by maximum likelihood{name}{unit}"

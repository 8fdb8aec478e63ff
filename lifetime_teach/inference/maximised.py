"""What the results of `fit`, `regress` and `fit_likelihood` have in common."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..display import Reportable
from .estimate import Estimate
from .maximum import Maximum


class Maximised(Reportable):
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
        profiles = [self.parameter(name)._profile for name in names]
        gradients = np.array(
            [
                p.gradient * p.quantity.link.slope(p.centre) * p.quantity.link.direction
                for p in profiles
            ]
        )
        matrix = gradients @ profiles[0].maximum.covariance @ gradients.T
        return pd.DataFrame((matrix + matrix.T) / 2, names, names)

"""The likelihood written a second time, plainly, on scipy.stats: the tests' yardstick."""

import numpy as np
from scipy import optimize, stats

LOG_FAMILIES = ["exponential", "weibull", "lognormal", "loglogistic"]
FAMILIES = [*LOG_FAMILIES, "sev", "normal", "logistic"]


def frozen(family, mu, sigma=1.0, gamma=0.0):
    if family in LOG_FAMILIES:
        make = {"lognormal": stats.lognorm, "loglogistic": stats.fisk}.get(
            family, stats.weibull_min
        )
        return make(sigma if family == "lognormal" else 1 / sigma, loc=gamma, scale=np.exp(mu))
    return {"sev": stats.gumbel_l, "normal": stats.norm, "logistic": stats.logistic}[family](
        mu, sigma
    )


@np.errstate(all="ignore")
def row_logliks(data, distribution):
    def log_between(low, high):
        upper_tail = distribution.cdf(low) > 0.5
        from_above = distribution.sf(low) - distribution.sf(high)
        return np.log(
            np.where(upper_tail, from_above, distribution.cdf(high) - distribution.cdf(low))
        )

    below, above = data.truncated_below, data.truncated_above
    censored = log_between(np.maximum(data.start, below), np.minimum(data.end, above))
    return np.where(data.exact, distribution.logpdf(data.start), censored) - log_between(
        below, above
    )


def loglik(data, family, mu, sigma=1.0, gamma=0.0):
    total = data.count @ row_logliks(data, frozen(family, mu, sigma, gamma))
    return total if np.isfinite(total) else -np.inf


def maximum(function, start):
    """The greatest value of `function`, found without derivatives."""
    options = {"xatol": 1e-7, "fatol": 1e-10}
    found = optimize.minimize(lambda x: -function(*x), start, method="Nelder-Mead", options=options)
    return -found.fun


def derivatives(function, point, steps):
    """The gradient and the Hessian, by central differences."""
    point, moves = np.array(point, dtype=float), np.diag(steps)

    def slope(at):
        return np.array([function(*(at + h)) - function(*(at - h)) for h in moves]) / (2 * steps)

    return slope(point), np.array([slope(point + h) - slope(point - h) for h in moves]).T / (
        2 * steps
    )

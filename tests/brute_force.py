"""Profiles by brute force: grids that zoom in, on formulas that share no code with the library.

Each quantity is held by solving for the location, and the other parameters are searched.
"""

import numpy as np
from scipy import special, stats

SEV = ("exponential", "weibull", "sev", "sev-gets")
NORMAL = ("lognormal", "normal", "normal-gets")
NOT_LOGGED = ("sev", "normal", "logistic")


def standard(family):
    return stats.gumbel_l if family in SEV else stats.norm if family in NORMAL else stats.logistic


def logarithms(family, z):
    """ln ψ, ln Ψ and ln(1 − Ψ)."""
    if family in SEV:
        exp = np.exp(np.minimum(z, 600)) + np.maximum(z - 600, 0)
        return z - exp, np.where(z < -30, z, np.log(-np.expm1(-exp))), -exp
    if family in NORMAL:
        return -(z * z + np.log(2 * np.pi)) / 2, special.log_ndtr(z), special.log_ndtr(-z)
    below, above = special.log_expit(z), special.log_expit(-z)
    return below + above, below, above


def log_moment(family, s):
    """ln E exp(sU)."""
    if family in NORMAL:
        return s * s / 2
    first = np.where(s > -1, special.gammaln(1 + s), np.inf)
    return first if family in SEV else first + np.where(s < 1, special.gammaln(1 - s), np.inf)


def loglik(data, family, z_of, log_slope_of):
    """ℓ from z(t) and ln dz/dt, which have the rows last."""

    def log_between(low, high):
        z_low = z_of(low)
        _, cdf_low, sf_low = logarithms(family, z_low)
        _, cdf_high, sf_high = logarithms(family, z_of(high))
        from_above = sf_low + np.log(-np.expm1(sf_high - sf_low))
        return np.where(z_low > 0, from_above, cdf_high + np.log(-np.expm1(cdf_low - cdf_high)))

    exact, below, above = data.exact, data.truncated_below, data.truncated_above
    t = data.start[exact]
    total = (logarithms(family, z_of(t))[0] + log_slope_of(t)) @ data.count[exact]
    low, high = np.maximum(data.start, below)[~exact], np.minimum(data.end, above)[~exact]
    total = total + log_between(low, high) @ data.count[~exact]
    if data.is_truncated:
        window = log_between(below, above) @ data.count
        # Where the window is this improbable, the difference has lost its digits.
        total = np.where(window > -1e9, total - window, -np.inf)
    return np.where(np.isfinite(total), total, -np.inf)


def logged_loglik(data, family, mu, sigma, gamma=0.0):
    """T = γ + exp(μ + σU); with σ < 0, as GETS allows, T = γ − exp(μ + σU)."""
    mu, sigma, gamma = (np.asarray(x, dtype=float)[..., None] for x in (mu, sigma, gamma))

    def y(t):
        return np.log(np.maximum((t - gamma) * np.sign(sigma), 0))

    return loglik(data, family, lambda t: (y(t) - mu) / sigma, lambda t: -y(t) - np.log(abs(sigma)))


def plain_loglik(data, family, mu, sigma):
    mu, sigma = np.asarray(mu)[..., None], np.asarray(sigma)[..., None]
    return loglik(data, family, lambda t: (t - mu) / sigma, lambda t: -np.log(sigma))


def location(family, quantity, value, sigma, gamma=0.0):
    """The μ of a logged model in which `quantity` has this value. A number p means t_p."""
    U = standard(family)
    if quantity == "iqr":
        spread = np.exp(sigma * U.ppf(0.75)) - np.exp(sigma * U.ppf(0.25))
        return np.log(value / abs(spread))
    if quantity == "sd":
        first, second = log_moment(family, sigma), log_moment(family, 2 * sigma)
        return np.log(value) - (second + np.log(-np.expm1(2 * first - second))) / 2
    shift = log_moment(family, sigma) if quantity == "mean" else sigma * U.ppf(quantity)
    return np.log((value - gamma) * np.sign(sigma)) - shift


def standard_spread(family, quantity):
    """The SD or the IQR of U."""
    U = standard(family)
    return U.std() if quantity == "sd" else U.ppf(0.75) - U.ppf(0.25)


def greatest(function, grid, zooms=6):
    """The greatest value along the first dimension of `grid`, zooming in on the best point."""
    for _ in range(zooms + 1):
        heights = function(grid)
        grid = np.broadcast_to(grid, heights.shape)
        best = heights.argmax(0)[None]
        low, high = (
            np.take_along_axis(grid, (best + side).clip(0, len(grid) - 1), 0)[0] for side in (-1, 1)
        )
        middle = np.take_along_axis(grid, best, 0)[0]
        grid = np.concatenate([np.linspace(low, middle, 6), np.linspace(middle, high, 6)[1:]])
    return heights.max(0)


@np.errstate(all="ignore")
def profile(fit, quantity, value):
    """For a fit without a threshold: the best ℓ with `quantity` held at `value`."""
    data, family, fitted = fit.data, fit.family, fit.model
    height = plain_loglik if family in NOT_LOGGED else logged_loglik
    U = standard(family)
    if family in NOT_LOGGED and quantity in ("iqr", "sd"):
        quantity, value = "sigma", value / standard_spread(family, quantity)
    if quantity == "sigma":
        shifts = np.sinh(np.linspace(-13, 13, 800))
        return greatest(lambda a: height(data, family, fitted.mu + a * value, value), shifts, 9)

    def along(log_factor):
        sigma = fitted.sigma * np.exp(log_factor)
        if family in NOT_LOGGED:
            mu = value - sigma * (U.mean() if quantity == "mean" else U.ppf(quantity))
        else:
            mu = location(family, quantity, value, sigma)
        return height(data, family, mu, sigma)

    if family == "exponential":
        return along(0.0)
    grid = np.linspace(-12, 14, 800)
    if quantity == "iqr":  # a small σ makes a narrow top, where it is in proportion to the IQR
        grid = np.sort(np.r_[grid, np.log(value / fitted.iqr()) + np.sinh(np.arange(-9, 9)) / 1e4])
    return greatest(along, grid, 9)


@np.errstate(all="ignore")
def threshold_profile(data, family, quantity, value, gammas):
    """The best ℓ with `quantity` held at `value`, for a bound γ in the range of `gammas`.

    The bound is a lower one if they lie before the data, and an upper one if they lie after.
    """
    middle = np.median(np.r_[data.start, data.end][np.isfinite(np.r_[data.start, data.end])])
    sign = 1 if gammas.min() < middle else -1

    def at(gamma):
        def along(log_sigma):
            sigma = sign * np.exp(log_sigma)
            mu = location(family, quantity, value, sigma, gamma)
            return logged_loglik(data, family, mu, sigma, gamma)

        if quantity == "sigma":
            centre, steps = np.log(abs(middle - gamma)), np.sinh(np.linspace(-4, 4, 21))
            return greatest(
                lambda a: logged_loglik(data, family, centre + a * value, value, gamma),
                steps[:, None],
            )
        best = greatest(along, np.linspace(-14, 4, 21)[:, None], 8)
        if quantity in ("sd", "iqr"):
            # With γ far away, only a narrow range of σ puts the distribution on the data.
            on_the_data = np.log(value / standard_spread(family, quantity) / abs(middle - gamma))
            narrow = greatest(along, on_the_data + np.linspace(-0.2, 0.2, 11)[:, None], 9)
            best = np.maximum(best, narrow)
        return best

    # A narrow top can hide just short of a quantile that is held.
    if not isinstance(quantity, str):
        beside = value - sign * np.ptp(data.start[data.start > -np.inf]) * np.logspace(-15, 0, 50)
        gammas = np.r_[gammas, beside[(beside > gammas.min()) & (beside < gammas.max())]]
    gammas = np.unique(gammas)
    gammas = np.union1d(gammas, (gammas[1:] + gammas[:-1]) / 2)
    heights = at(gammas)
    padded = np.r_[-np.inf, heights, -np.inf]
    tops = np.flatnonzero((heights >= padded[:-2]) & (heights > padded[2:]))
    tops = tops[np.argsort(-heights[tops])[:2]]
    near = [gammas[max(top - 1, 0) : top + 2] for top in tops]
    return max((greatest(at, grid, 4) for grid in near), default=-np.inf)

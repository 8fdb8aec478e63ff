"""The statistics of the course in one file, written to be read. Lesson 17 builds it step by step.

The model for a lifetime T is ln(T − γ) = μ + σU. U has the density ψ and the distribution function
Ψ. No unit fails before the threshold γ, which is usually 0. The first part of the file gives the
log-likelihood ℓ of this model. The other parts work for any ℓ: they take it as a function `loglik`
with one argument for each parameter. `x` is a list of values for those arguments.

Here is the Weibull fit to the shock absorbers, with a 95% interval for the quantile t₀.₁:

>>> from lifetime_teach import datasets
>>> shocks = datasets.shock_absorbers()
>>> U = STANDARD["weibull"]
>>> def loglik(mu, sigma):
...     return log_likelihood(shocks, U, mu, sigma)
>>> mu_hat, sigma_hat = maximise(loglik, start=[10, 1])
>>> np.sqrt(np.diag(covariance(loglik, [mu_hat, sigma_hat]))).round(4)
array([0.1099, 0.0732])
>>> def loglik_of_quantile(t_p, sigma):
...     return loglik(np.log(t_p) - sigma * U.ppf(0.1), sigma)
>>> def profile_of_quantile(t_p):
...     return profile(loglik_of_quantile, t_p, start=[1])
>>> t_p_hat = np.exp(mu_hat + sigma_hat * U.ppf(0.1))
>>> np.round(likelihood_interval(profile_of_quantile, t_p_hat, low=5000, high=25000))
array([ 9371., 17291.])

The full library gives the same numbers, and does more. It checks the data, chooses its own start,
and explains why a likelihood has no maximum. It looks for the highest of several local maxima, and
knows when an interval has no end. It keeps its digits far out in a tail, and it is much quicker,
since it has formulas for the derivatives. It also has regression and nonparametric estimates.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, stats

Numbers = Any  # one number, or an array of numbers
Function = Callable[..., Numbers]

# The distribution of U in each family. The exponential is the Weibull with σ = 1.
STANDARD = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}

# A change of this relative size is small: it gives a good derivative, and ends Newton's method.
SMALL = 1e-5
MAX_ITERATIONS = 100


# Part 1. The log-likelihood


@dataclass
class Data:
    """Lifetime data, as a list or an array for each column. An `lt.Lifetimes` has these too.

    A row stands for `count` units that failed in (start, end], or exactly at start = end. A
    right-censored row has end = ∞, and a left-censored row has start = −∞. The units could only
    have been seen if they failed in the window (truncated_below, truncated_above].
    """

    start: Numbers
    end: Numbers
    count: Numbers = 1
    truncated_below: Numbers = -np.inf
    truncated_above: Numbers = np.inf

    def __post_init__(self) -> None:
        for name, column in vars(self).items():
            setattr(self, name, np.asarray(column, dtype=float))


def survival(t: Numbers, U: Any, mu: float, sigma: float) -> Numbers:
    """R(t) = 1 − Ψ(z), where z = (ln t − μ)/σ. It is 1 for t ≤ 0."""
    z = (np.log(t) - mu) / sigma
    return np.where(t > 0, U.sf(z), 1)


def density(t: Numbers, U: Any, mu: float, sigma: float) -> Numbers:
    """f(t) = ψ(z)/(σt). It is 0 for t ≤ 0."""
    z = (np.log(t) - mu) / sigma
    return np.where(t > 0, U.pdf(z) / (sigma * t), 0)


@np.errstate(all="ignore")  # np.where computes both of its cases, so it meets logarithms of 0
def log_likelihood(data: Data, U: Any, mu: float, sigma: float, gamma: float = 0) -> float:
    """ℓ(μ, σ) for a known threshold γ. It is the sum of the logarithms of the units' factors."""
    if sigma <= 0:
        return -np.inf

    def probability(a: Numbers, b: Numbers) -> Numbers:
        return survival(a - gamma, U, mu, sigma) - survival(b - gamma, U, mu, sigma)

    # A unit that was seen has failed inside its window, as well as inside its own interval.
    start = np.maximum(data.start, data.truncated_below)
    end = np.minimum(data.end, data.truncated_above)
    if_exact = density(data.start - gamma, U, mu, sigma)
    if_censored = probability(start, end)
    factor = np.where(data.start == data.end, if_exact, if_censored)
    window_probability = probability(data.truncated_below, data.truncated_above)
    return np.sum(data.count * np.log(factor / window_probability))


# Part 2. The maximum


def derivative(function: Function, x: Numbers) -> Numbers:
    """The partial derivatives of `function` at x. For a log-likelihood, this is the score."""
    slopes = []
    for i in range(len(x)):
        h = np.zeros(len(x))
        h[i] = SMALL * (1 + abs(x[i]))
        rise = function(*(x + h)) - function(*(x - h))
        slopes.append(rise / (2 * h[i]))
    return np.array(slopes)


def information(loglik: Function, x: Numbers) -> Numbers:
    """The observed information: minus the matrix of second derivatives of ℓ at x."""

    def score(*point: float) -> Numbers:
        return derivative(loglik, point)

    return -derivative(score, x)


def newton_step(loglik: Function, x: Numbers) -> Numbers:
    """The step from x to the maximum of the quadratic that has ℓ's slope and curvature there."""
    score = derivative(loglik, x)
    curvature = information(loglik, x)
    if np.all(np.linalg.eigvalsh(curvature) > 0):
        return np.linalg.solve(curvature, score)
    # That quadratic has no maximum. So move each parameter in the direction in which ℓ rises.
    return score / abs(np.diag(curvature))


def halve(loglik: Function, x: Numbers, step: Numbers) -> Numbers:
    """The step, halved until it no longer makes ℓ smaller. Far from the maximum it is too long."""
    for _ in range(MAX_ITERATIONS):
        # This is also false if the new ℓ is NaN, as it is outside the parameters' range.
        if loglik(*(x + step)) >= loglik(*x):
            break
        step = step / 2
    return step


@np.errstate(all="ignore")  # a step may try values at which ℓ is not defined
def maximise(loglik: Function, start: Numbers) -> Numbers:
    """The maximum likelihood estimate, found by Newton's method from the values in `start`."""
    x = np.array(start, dtype=float)
    for _ in range(MAX_ITERATIONS):
        step = newton_step(loglik, x)
        if not np.all(np.isfinite(step)):
            break
        is_short = np.all(abs(step) < SMALL * (1 + abs(x)))
        if is_short and abs(loglik(*(x + step)) - loglik(*x)) < SMALL:
            return x + step
        x = x + halve(loglik, x, step)
    raise RuntimeError(
        f"Newton's method did not converge from the start {start}. Try a start that is nearer to "
        "the data. If no start works, the likelihood may have no maximum."
    )


# Part 3. Standard errors and the standard interval


def covariance(loglik: Function, estimate: Numbers) -> Numbers:
    """The estimates' covariance matrix. Their standard errors are the roots of its diagonal."""
    return np.linalg.inv(information(loglik, estimate))


def delta_method(g: Function, estimate: Numbers, V: Numbers) -> float:
    """The standard error of g(estimate), where V is the covariance matrix of the estimate."""
    gradient = derivative(g, estimate)
    variance = gradient @ V @ gradient
    return np.sqrt(variance)


def standard_interval(estimate: float, se: float, level: float = 0.95) -> tuple[float, float]:
    """The estimate ± z standard errors. For a positive quantity, use it on the logarithm."""
    z = stats.norm.ppf((1 + level) / 2)
    return estimate - z * se, estimate + z * se


# Part 4. The profile, the 1.92 interval and the likelihood-ratio test


def profile(loglik: Function, value: float, start: Numbers) -> float:
    """The greatest ℓ when its first parameter has this value. `start` is for the other ones."""

    def restricted(*others: float) -> float:
        return loglik(value, *others)

    best = maximise(restricted, start)
    return restricted(*best)


def likelihood_interval(
    loglik: Function, estimate: float, low: float, high: float, level: float = 0.95
) -> tuple[float, float]:
    """The values at which ℓ is within χ²₁/2 of its maximum. At the level 0.95, that is 1.92.

    `loglik` has one parameter, or is a profile. The ends are searched for from `low` to `high`.
    """
    cut = loglik(estimate) - stats.chi2.ppf(level, df=1) / 2

    def above_cut(value: float) -> float:
        return loglik(value) - cut

    if not (above_cut(low) < 0 and above_cut(high) < 0):
        raise RuntimeError(f"ℓ must be below the cut at {low} and at {high}. Try other limits.")
    lower = optimize.brentq(above_cut, low, estimate)
    upper = optimize.brentq(above_cut, estimate, high)
    return lower, upper


def likelihood_ratio_test(full: float, restricted: float, df: int = 1) -> tuple[float, float]:
    """W and its p-value, from the greatest ℓ of the full model and of the restricted model.

    `df` is the number of parameters that the restriction removes.
    """
    W = 2 * (full - restricted)
    p_value = stats.chi2.sf(W, df)
    return W, p_value


# Part 5. The exact interval


def exact_interval(s: float, r: int, level: float = 0.95) -> tuple[float, float]:
    """The interval for an exponential mean θ, from a test that was stopped at its r-th failure.

    s is the total time on test. The interval follows from the pivot 2s/θ, which is χ² with 2r
    degrees of freedom.
    """
    tail = (1 - level) / 2
    small = stats.chi2.ppf(tail, df=2 * r)
    large = stats.chi2.ppf(1 - tail, df=2 * r)
    return 2 * s / large, 2 * s / small

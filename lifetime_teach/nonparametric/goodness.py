"""The adjusted Anderson–Darling statistic: how far plotted points lie from the fitted line."""

from collections.abc import Callable

import numpy as np
from scipy.special import xlogy

from ..arrays import Array
from ..data.lifetimes import Lifetimes
from .positions import adjusted_ranks, median_rank, plotting_positions

Function = Callable[[Array], Array]
_CUT_OFF = 1e-12


def anderson_darling(data: Lifetimes, cdf: Function, log_survival: Function | None = None) -> float:
    """r ∫ (G(u) − u)² / (u(1 − u)) du over (0, 1 − 10⁻¹²). Smaller is better.

    G steps up to each of the r plotting positions at the fitted F of its time. The positions are
    median ranks for right-censored data, and otherwise Turnbull's. The cut-off dominates under
    heavy censoring, so the statistic only ranks models on one data set.

    A truncated row is first turned into F(t | its own window), which is uniform under the model.
    `log_survival`, ln R, keeps that exact for a window so far out that F rounds to 1. The result
    is NaN if there are no points, or if a window has no probability.
    """
    if data.is_truncated:
        uniform = _within_windows(data, cdf, log_survival)
        return np.nan if uniform is None else anderson_darling(uniform, lambda u: u)
    if data.is_right_censored:
        # Tied points are no distance apart, so only the last of them shapes G.
        times, _, ranks, _ = adjusted_ranks(data)
        positions, points = median_rank(ranks, data.units), data.failures
    else:
        times, positions = plotting_positions(data, "turnbull").to_numpy().T
        points = len(times)
    return points * _integral(np.asarray(cdf(times)), positions) if points else np.nan


def _integral(z: Array, positions: Array) -> float:
    """Where G is constant, the integrand is the derivative of G² ln u − (1 − G)² ln(1 − u) − u."""
    inside = z < 1 - _CUT_OFF
    z, g = z[inside], np.append(0, positions[inside])
    at_steps = -xlogy(np.diff(g**2), z) + np.diff((1 - g) ** 2) * np.log1p(-z)
    at_end = g[-1] ** 2 * np.log1p(-_CUT_OFF) - (1 - g[-1]) ** 2 * np.log(_CUT_OFF) - (1 - _CUT_OFF)
    return float(at_steps.sum() + at_end)


def _within_windows(
    data: Lifetimes, cdf: Function, log_survival: Function | None
) -> Lifetimes | None:
    data = data[data.count > 0]
    below, above = data.truncated_below, data.truncated_above
    times = np.stack([np.maximum(data.start, below), np.minimum(data.end, above), below, above])
    finite = np.isfinite(times)
    log_r = np.where(times > 0, -np.inf, 0.0)
    with np.errstate(all="ignore"):  # a window without probability gives NaN, caught below
        log_r[finite] = (
            log_survival(times[finite]) if log_survival else np.log1p(-cdf(times[finite]))
        )
        start, end, _, window = -np.expm1(log_r - log_r[2])
        start, end = start / window, end / window
    if np.isnan(start + end).any():
        return None
    return Lifetimes(start, np.where(data.failed, end, np.inf), data.count)

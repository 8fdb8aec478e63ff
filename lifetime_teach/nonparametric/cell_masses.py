"""The search behind Turnbull's estimate: the probabilities of ordered cells that fit best.

The unknowns are the cells' hazards λⱼ = −ln P(T is past cell j | T reached it). With Δ their sum
over a range of cells, a row contributes

    −Δ(cells that it survived) + ln(1 − exp(−Δ(its interval))) − ln(1 − exp(−Δ(its window))),

which is concave unless both ends are truncated. The self-consistency (EM) step alone can need
millions of rounds, so it alternates with convex minorant steps (Wellner and Zhan 1997) and Newton
steps. The search stops on the conditions for a maximum, not on a small step.
"""

import numpy as np
from scipy.optimize import isotonic_regression

from ..arrays import Array

# The search has converged when each cell's score, for each unit at risk there, is below this.
_TOLERANCE = 1e-8
_MAX_ROUNDS = 200
_MOST_HALVINGS = 20
# The conjugate gradients stop when the squared residual has shrunk to this share.
_SMALL_RESIDUAL = 1e-6
_MOST_DIRECTIONS = 50
# These curvatures keep the two kinds of step finite in a cell where ℓ is straight.
_LEAST_MINORANT_CURVATURE = 1e-9
_LEAST_NEWTON_CURVATURE = 1e-12


def most_likely_masses(ranges: Array, count: Array, cells: int) -> tuple[Array, bool]:
    """Each cell's probability, and whether the search converged.

    `ranges` has four rows: where each interval starts and stops, then each window.
    """
    if _only_right_truncated(ranges, cells):
        masses, converged = most_likely_masses(_reversed(ranges, cells), count, cells)
        return masses[::-1], converged
    last = int(_dead_ends(ranges, count, cells)[0])
    seen = ranges[2] <= last
    rows, position = np.unique(
        np.minimum(ranges[:, seen], last + 1).T.copy().view(f"V{4 * ranges.itemsize}"),
        return_inverse=True,
    )
    distinct = rows.view(ranges.dtype).reshape(-1, 4).T
    likelihood = _CellLikelihood(distinct, np.bincount(position.ravel(), count[seen]), last)
    hazards, converged = _maximise(likelihood) if last else (np.zeros(0), True)
    masses = np.zeros(cells)
    reached = np.exp(-np.append(0, np.cumsum(hazards)))
    masses[: last + 1] = reached * np.append(-np.expm1(-hazards), 1)
    return masses, converged


def largest_stretch(ranges: Array, count: Array, cells: int) -> Array:
    """Which rows enter in the stretch between two dead ends that has most units."""
    if _only_right_truncated(ranges, cells):
        ranges = _reversed(ranges, cells)
    stretch = np.searchsorted(_dead_ends(ranges, count, cells), ranges[2])
    return stretch == np.bincount(stretch, count).argmax()


def _only_right_truncated(ranges: Array, cells: int) -> bool:
    return bool(not ranges[2].any() and (ranges[3] < cells).any())


def _reversed(ranges: Array, cells: int) -> Array:
    """Right truncation is left truncation in reversed time, where the problem is concave."""
    return cells - ranges[[1, 0, 3, 2]]


def _dead_ends(ranges: Array, count: Array, cells: int) -> Array:
    """The cells that no unit is known to outlive. The estimate falls to 0 in the first of them."""
    first, stop, enter, leave = ranges
    outlived = _spread(enter, first, count, cells) > 0
    # What lies beyond such a cell can be dropped, unless an interval reaches there, or be moved
    # into the cell, unless that widens the window of a unit that failed earlier.
    cannot_drop = _spread(first, stop - 1, count, cells) > 0
    cannot_move = _spread(stop, leave, count * (leave < cells), cells) > 0
    return np.flatnonzero(~outlived & ~(cannot_drop & cannot_move))


def _spread(first: Array, stop: Array, weight: Array, cells: int) -> Array:
    """For each cell, the total weight of the ranges that hold it."""
    edges = np.bincount(first, weight, cells + 1) - np.bincount(stop, weight, cells + 1)
    return np.cumsum(edges)[:cells]


class _CellLikelihood:
    """The log-likelihood of the hazards of `cells` cells; the next cell takes what is left."""

    def __init__(self, ranges: Array, count: Array, cells: int) -> None:
        first, stop, enter, leave = ranges
        self.cells = cells
        says_something = (first > enter) | (stop < leave)
        intervals, windows = says_something & (stop <= cells), says_something & (leave <= cells)
        # One list of the terms ±ln(1 − exp(−Δ)): + for an interval, − for a window.
        self.first = np.append(first[intervals], enter[windows])
        self.stop = np.append(stop[intervals], leave[windows])
        self.weight = np.append(count[intervals], -count[windows])
        self.single = np.flatnonzero(self.stop - self.first == 1)
        self.survivors = _spread(enter, first, count, cells)
        self.at_risk = self.survivors + self.spread(self.weight.clip(min=0))

    def spread(self, per_term: Array) -> Array:
        return _spread(self.first, self.stop, per_term, self.cells)

    def sums(self, per_cell: Array) -> Array:
        total = np.append(0, np.cumsum(per_cell))
        sums = total[self.stop] - total[self.first]
        sums[self.single] = per_cell[self.first[self.single]]  # no digits lost to subtraction
        return sums

    def gain(self, old: Array, new: Array) -> float:
        """ℓ(new) − ℓ(old), taken term by term so that a tiny gain is not lost in rounding."""
        if not (self.sums(new) > 0).all():
            return -np.inf
        terms = np.log1p(-np.expm1(-self.sums(new - old)) / np.expm1(self.sums(old)))
        gain = self.weight @ terms - self.survivors @ (new - old)
        return gain if np.isfinite(gain) else -np.inf

    def derivatives(self, hazards: Array) -> tuple[Array, Array, Array]:
        """The score; the units, seen or not, at risk in each cell; and each term's curvature."""
        odds = 1 / np.expm1(self.sums(hazards))
        pull = self.weight * odds
        at_risk = np.maximum(self.at_risk - self.spread(pull.clip(max=0)), 1)
        return self.spread(pull) - self.survivors, at_risk, pull * (1 + odds)


def _maximise(likelihood: _CellLikelihood) -> tuple[Array, bool]:
    hazards = -np.log1p(-1 / np.arange(likelihood.cells + 1, 1, -1))
    with np.errstate(all="ignore"):  # a trial step may leave the range; its gain is then −∞
        for _ in range(_MAX_ROUNDS):
            score, at_risk, _ = likelihood.derivatives(hazards)
            slope = score / at_risk
            if np.where(hazards > 0, np.abs(slope), slope).max() < _TOLERANCE:
                return hazards, True
            hazards = hazards * (1 + slope).clip(min=0)  # self-consistency
            for step in (_convex_minorant_step, _newton_step):
                hazards = _with_backtracking(likelihood, hazards, step(likelihood, hazards))
    return hazards, False


def _with_backtracking(likelihood: _CellLikelihood, hazards: Array, step: Array) -> Array:
    """Take the step, halved until the likelihood does not fall."""
    for halvings in range(_MOST_HALVINGS):
        proposal = (hazards + step / 2**halvings).clip(min=0)
        if likelihood.gain(hazards, proposal) >= 0:
            return proposal
    return hazards


def _convex_minorant_step(likelihood: _CellLikelihood, hazards: Array) -> Array:
    """A step in the cumulative hazard with a diagonal Hessian. It finds the cells left empty."""
    score, _, bend = likelihood.derivatives(hazards)
    ends = np.append(likelihood.first, likelihood.stop)
    at_ends = np.bincount(ends, np.tile(bend.clip(min=0), 2), likelihood.cells + 1)
    curvature = at_ends[1:] + _LEAST_MINORANT_CURVATURE
    target = np.cumsum(hazards) + (score - np.append(score[1:], 0)) / curvature
    cumulative = isotonic_regression(target, weights=curvature).x.clip(min=0)
    return np.diff(cumulative, prepend=0) - hazards


def _newton_step(likelihood: _CellLikelihood, hazards: Array) -> Array:
    """Newton's step for the cells in use and the most promising empty one, by conjugate gradients.

    They stop at the first direction in which the likelihood is not concave.
    """
    score, at_risk, bend = likelihood.derivatives(hazards)
    free = hazards > 0
    free[np.argmax(np.where(free, 0, score / at_risk))] |= (score[~free] > 0).any()
    diagonal = likelihood.spread(bend.clip(min=0)).clip(min=_LEAST_NEWTON_CURVATURE)
    step, residual = np.zeros_like(score), score * free
    direction = residual / diagonal
    size = first_size = residual @ direction
    for _ in range(_MOST_DIRECTIONS):
        bent = likelihood.spread(bend * likelihood.sums(direction)) * free
        if not (direction @ bent > 0 and size > _SMALL_RESIDUAL * first_size):
            break
        length = size / (direction @ bent)
        step, residual = step + length * direction, residual - length * bent
        size, previous = residual @ (residual / diagonal), size
        direction = residual / diagonal + size / previous * direction
    return step

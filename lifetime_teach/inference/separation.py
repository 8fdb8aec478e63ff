"""Why a regression has no maximum. Usually a column separates the failures from the survivors."""

import numpy as np
import pandas as pd

from ..arrays import Array
from ..data.covariates import Design
from ..data.validation import listed
from ..models.linear import LinearLikelihood
from .explanations import explain_divergence

# ℓ is flat in a direction in which its curvature is below this.
_FLAT = 1e-7
# A parameter takes part in a flat direction if it has more than this share of a unit step.
_TAKES_PART = 0.01
# σ has left every plausible value once ln σ is this far from the rough fit's.
_FAR_LOG_SIGMA = 5
_NO_MAXIMUM = "The likelihood has no maximum:"


def explain_regression(likelihood: LinearLikelihood, vector: Array, design: Design | None) -> str:
    """Name the columns along which ℓ is flat at `vector`, where the iteration stopped."""
    hessian = likelihood.derivatives(vector, likelihood.free).hessian
    curvatures, directions = np.linalg.eigh(np.nan_to_num(-hessian))
    is_flat = curvatures <= max(curvatures[0], _FLAT)
    flat = np.zeros((len(vector), is_flat.sum()))
    flat[likelihood.free] = directions[:, is_flat]

    log_sigma = vector[-1]
    if abs(log_sigma) > _FAR_LOG_SIGMA or abs(flat[-1]).max() > _TAKES_PART:
        if likelihood.rows.window is not None:
            return explain_divergence(likelihood, vector)
        way = "shrinks to 0, since the model can fit every row exactly"
        way = way if log_sigma < 0 else "grows without end"
        advice = "Use fewer columns, or hold σ with fixed=."
        return f"{_NO_MAXIMUM} it keeps rising as σ {way}. {advice}"

    # How far each coefficient moves μ across the data, along the flat directions.
    varying = np.linalg.inv(likelihood.to_given)[0 if likelihood.mu_is_held else 1 :]
    spreads = np.linalg.norm(varying, axis=0)
    moves = abs(likelihood.to_given @ flat[:-1]).max(-1) * spreads
    names = [repr(likelihood.names[j]) for j in np.flatnonzero(moves > _TAKES_PART)]
    if not names:
        return explain_divergence(likelihood, vector)
    rises = f"it keeps rising as the coefficient of {names[0]} goes to infinity"
    if len(names) > 1:
        rises = f"it keeps rising as the coefficients of {listed(names)} go to infinity"
    if design is not None and (reasons := _one_sided_levels(likelihood, design)):
        return (
            f"{_NO_MAXIMUM} {listed(reasons)}. So {rises}. Merge such a level with another, "
            "leave out its rows, or use the column as a number."
        )
    if likelihood.rows.window is not None:
        return (
            f"{_NO_MAXIMUM} {rises}. With truncation, that can happen when the times of some units "
            "look like one tail of a distribution. It also happens when all the units with some "
            "value of a column survived. Use fewer columns or more rows, or try another family."
        )
    return (
        f"{_NO_MAXIMUM} {rises}. That happens when the units that a column sets apart all "
        "survived, or all failed before their first inspection. Leave the column out."
    )


def _one_sided_levels(likelihood: LinearLikelihood, design: Design) -> list[str]:
    """The levels whose rows put a limit on their μ from one side only."""
    reasons = []
    for name, levels in design.levels.items():
        labels = pd.Series(design.table[name])
        for level in levels:
            rows = (labels == level).to_numpy()
            where = f"where {name} is {level!r}"
            if level == levels[0]:
                where += " (the level with which the others are compared)"
            if (likelihood.upper[rows] == np.inf).all():
                reasons.append(f"no unit failed {where}")
            elif (likelihood.lower[rows] == -np.inf).all():
                reasons.append(f"every unit failed before its first inspection {where}")
    return reasons

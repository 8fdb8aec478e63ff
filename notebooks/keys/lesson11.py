"""Exercises of lesson 11: truncation."""

from functools import partial

import numpy as np

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Function, Mistake, Number, Question, mistakes


def _pumps() -> lt.Lifetimes:
    return lt.Lifetimes.right_censored(
        time=[4, 9, 7, 8, 11, 12], failed=[1, 0, 1, 1, 1, 0], truncated_below=[1, 1, 2, 3, 5, 6]
    )


def _from_entry(data: lt.Lifetimes) -> lt.Lifetimes:
    return lt.Lifetimes.right_censored(data.time - data.truncated_below, data.failed)


def exercise_1() -> tuple[Question, ...]:
    pumps = _pumps()
    at_risk, r, n = _from_entry(pumps).time, pumps.failures, pumps.units
    right, naive = at_risk.sum() / r, pumps.time.sum() / r
    return (
        Number(
            "theta_hat",
            right,
            mistakes.forgot_truncation(naive),
            mistakes.n_for_r(at_risk.sum() / n),
            mistakes.dropped_censored(at_risk[pumps.failed].mean()),
        ),
        Number(
            "se",
            right / r**0.5,
            mistakes.forgot_truncation(naive / r**0.5),
            mistakes.n_for_r(right / n**0.5),
        ),
    )


def exercise_2() -> Question:
    pumps = _pumps()
    return Number(
        "reliability",
        lt.kaplan_meier(pumps).survival(7.5),
        Mistake(
            lt.kaplan_meier(mistakes.untruncated(pumps)).survival(7.5),
            "It looks as if you forgot the truncation. A pump is at risk only after it is bought.",
        ),
        mistakes.dropped_censored(lt.kaplan_meier(pumps[pumps.failed]).survival(7.5)),
    )


def exercise_3() -> Question:
    children = lt.datasets.aids_transfusion("child")
    naive = mistakes.untruncated(children)

    def loglik(rows: lt.Lifetimes, theta: float, alpha: float) -> float:
        return float(lt.Likelihood(rows, "weibull").loglik(np.log(theta), 1 / alpha))

    def wrong_side(theta: float, alpha: float) -> float:
        return loglik(naive, theta, alpha) + np.sum((children.truncated_above / theta) ** alpha)

    return Function(
        "children_loglik",
        partial(loglik, children),
        mistakes.forgot_truncation(partial(loglik, naive)),
        Mistake(
            wrong_side,
            "It looks as if you divided by R(τ), as for left truncation. A child is seen if T ≤ τ.",
        ),
        Mistake(
            lambda theta, alpha: 2 * loglik(naive, theta, alpha) - loglik(children, theta, alpha),
            "The truncation term has the wrong sign. Dividing by a probability subtracts its ln.",
        ),
        mistakes.shape_for_sigma(lambda theta, alpha: loglik(children, theta, 1 / alpha)),
        at=[(2.0, 1.3), (4.0, 1.8), (9.0, 0.8)],
    )


def exercise_4() -> tuple[Question, ...]:
    men = lt.datasets.channing_house("male")
    right, naive, from_entry = (
        lt.fit(data, "weibull").model for data in (men, mistakes.untruncated(men), _from_entry(men))
    )
    return (
        Number(
            "median",
            right.quantile(0.5),
            mistakes.forgot_truncation(naive.quantile(0.5)),
            Mistake(right.quantile(0.5) / 12, "That is in years. Give it in months."),
            Mistake(
                from_entry.quantile(0.5),
                "That is the time from entry. Subtracting the entry age works only for the "
                "exponential, which does not age. Keep the ages and their limits.",
            ),
        ),
        Number(
            "ten_more_years",
            right.survival(1020) / right.survival(900),
            mistakes.forgot_truncation(naive.survival(1020) / naive.survival(900)),
            Mistake(
                right.survival(1020),
                "That is R(1020), counted from birth. This man has already reached 900 months.",
            ),
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake("yes", "Look at the likelihood interval for the median. Where is its upper end?"),
        why="The likelihood interval for the median has no upper end.",
    )

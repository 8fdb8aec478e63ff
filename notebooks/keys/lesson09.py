"""Exercises of lesson 9: the threshold Weibull."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    LogLikelihood,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)

_SHORT_OF_THE_FIRST = (
    "The upper end is not the first failure itself. The profile falls by 1.92 a little before it: "
    "give that end to one decimal."
)


def exercise_1() -> tuple[Question, ...]:
    def solve(gamma: float = 500, theta: float = 2000, alpha: float = 2, p: float = 0.1) -> dict:
        life = stats.weibull_min(alpha, loc=gamma, scale=theta)
        return {"reliability": life.sf(1500), "t_10": life.ppf(p)}

    work = Working(
        solve,
        Mistake({"gamma": 0}, "It looks as if you left γ out. Time is counted from γ: use t − γ."),
        Mistake({"gamma": -500}, "It looks as if γ has the wrong sign. The formula has t − γ."),
        Mistake({"theta": 1500}, "It looks as if you took γ from θ too. The scale stays 2000."),
        Mistake({"alpha": 1}, "That is the exponential's answer. Bring in the shape."),
        mistakes.shape_for_sigma({"alpha": 1 / 2}),
        Mistake({"p": 0.9}, "By that time 90% have failed. Solve R(t) = 0.9."),
    )
    return (
        work.ask(
            Number,
            "reliability",
            Mistake(0.25, "That is the exponent, ((t − γ)/θ)^α. R is exp of minus that."),
            Mistake(0.75, "That is 1 − ((t − γ)/θ)^α. R is exp(−((t − γ)/θ)^α)."),
            Mistake(np.exp(0.25), "The minus sign was squared away. It stands outside the power."),
            Mistake(np.exp(-1), "It looks as if you multiplied by α, or squared after the exp."),
            probability=True,
            hint="R(t) = exp(−((t − γ)/θ)^α).",
        ),
        work.ask(
            Number,
            "t_10",
            Mistake(
                500 + 2000 * 0.1**0.5, "That has 0.1 for −ln 0.9. It is near, but not the same."
            ),
            Mistake(500 + 2000 * -np.log(0.9) / 2, "The 1/2 is a power: write `** (1 / 2)`."),
            Mistake(2500 * np.sqrt(-np.log(0.9)), "γ is added afterwards. Only θ is multiplied."),
            Mistake(2000 * np.sqrt(-np.log(0.1)), "That solves R(t) = 0.1, and leaves γ out."),
            hint="Solve ((t − γ)/θ)^α = −ln 0.9.",
        ),
    )


def exercise_2() -> Question:
    data = lt.datasets.seven_components()

    def loglik(theta: float, alpha: float, gamma: float, rows: lt.Lifetimes = data) -> float:
        return float(lt.Likelihood(rows, "weibull", gamma).loglik(np.log(theta), 1 / alpha))

    def unshifted_logs(theta: float, alpha: float, gamma: float) -> float:
        failures = data.time[data.failed]
        return (
            loglik(theta, alpha, gamma) + (alpha - 1) * np.log(failures / (failures - gamma)).sum()
        )

    def early_unit_counts(theta: float, alpha: float, gamma: float, sign: int = 1) -> float:
        early = np.maximum(gamma - data.time, 0)
        return loglik(theta, alpha, gamma) - sign * np.sum((early / theta) ** alpha)

    def unshifted_survivors(theta: float, alpha: float, gamma: float) -> float:
        survivors = np.sum((data.time[~data.failed] / theta) ** alpha)
        return loglik(theta, alpha, gamma, data[data.failed]) - survivors

    certain = (
        "The unit censored at 0.6 still counts when γ is above 0.6. It was then certain to "
        "survive, so it should add nothing."
    )
    return LogLikelihood(
        "seven_loglik",
        data,
        lambda theta, alpha, gamma: lt.Distribution("weibull", np.log(theta), 1 / alpha, gamma),
        Mistake(unshifted_logs, "It looks as if γ is missing from the sum of ln(y − γ)."),
        Mistake(unshifted_survivors, "It looks as if γ is missing from the censored units' terms."),
        Mistake(early_unit_counts, certain),
        Mistake(partial(early_unit_counts, sign=-1), certain),
        Mistake(
            partial(loglik, rows=data[data.time > 0.7]),
            "It looks as if you always leave out the unit censored at 0.6. It counts when γ < 0.6.",
        ),
        Mistake(
            lambda theta, alpha, gamma: (
                loglik(theta, alpha, gamma) + 5 * (alpha - 1) * np.log(theta)
            ),
            "A failure's density has α/θ^α in front of (y − γ)^(α − 1). Yours has α/θ.",
        ),
        at=[(4.0, 1.5, 0.0), (5.0, 2.5, 0.4), (3.0, 1.2, 0.7), (2.0, 0.8, 0.78), (6.0, 1.8, -1.0)],
        hint="With x = y − γ, a failure adds ln f(x), and a censored unit ln R(x), or 0 if x < 0.",
    )


def exercise_3() -> tuple[Question, ...]:
    shocks = lt.datasets.shock_absorbers()
    failures, first = shocks.time[shocks.failed], shocks.time[shocks.failed].min()
    total = np.maximum(shocks.time - first, 0).sum()

    def solve(s: float = total, r: int = shocks.failures) -> dict:
        return {"theta_boundary": s / r, "loglik_boundary": -r * np.log(s / r) - r}

    r, rats = shocks.failures, lt.datasets.pike_rats()
    work = Working(
        solve,
        mistakes.n_for_r({"r": shocks.units}),
        mistakes.dropped_censored({"s": np.sum(failures - first)}),
        Mistake(
            {"s": shocks.time.sum()},
            "It looks as if you counted from 0. Count from γ, the first failure.",
        ),
        Mistake(
            {"s": shocks.time.sum() - r * first},
            "It looks as if you took γ from the failures only. Take it from every time.",
        ),
        Mistake({"s": shocks.time.sum() - first}, "You took γ off once. Take it from every time."),
        Mistake({"r": r - 1}, "It looks as if you left out the first failure. It counts in r."),
        Mistake({"r": shocks.units - r}, "It looks as if you counted the censored units for r."),
        Mistake({"r": rats.failures}, "That has the lesson's `r`, the 17 deaths among the rats."),
        Mistake(
            {"s": np.sum(rats.time - 143), "r": rats.failures}, "That is for the lesson's rats."
        ),
    )
    theta, interior = total / r, lt.fit(shocks, "weibull", threshold="estimate")
    hill = "That is the fit at the top of the profile's hill. The boundary solution has α = 1."
    return (
        work.ask(
            Number,
            "theta_boundary",
            Mistake(theta + first, "That is the mean life, γ + θ. We want θ."),
            Mistake(first, "That is γ, the first failure. We want θ."),
            Mistake(np.exp(interior.model.mu), hill),
            hint="It is the exponential's s/r, with every time counted from the first failure.",
        ),
        work.ask(
            Number,
            "loglik_boundary",
            Mistake(-r * np.log(theta), "The term −s/θ is missing. At θ = s/r it equals −r."),
            Mistake(-r * np.log(theta) + r, "The term −s/θ has the wrong sign. It equals −r."),
            Mistake(-r * np.log(theta) - 1, "At θ = s/r the term −s/θ equals −r, not −1."),
            Mistake(-r * np.log(theta) - shocks.time.sum() / theta, "In −s/θ too, count from γ."),
            mistakes.censored_as_failures(-shocks.units * np.log(theta) - r),
            Mistake(
                -r * np.log(theta) - shocks.units, "At θ = s/r the term −s/θ equals −r, not −n."
            ),
            Mistake(-r * np.log10(theta) - r, "That logarithm has base 10. Use the natural one."),
            Mistake(interior.loglik, hill),
            within=0.01,
            hint="It is −r ln θ − s/θ, with the same s.",
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    controls = lt.datasets.locomotive_controls()
    gamma = lt.fit(controls, "weibull", threshold="estimate").parameter("gamma")

    def solve(data: lt.Lifetimes = controls, family: str = "weibull", unit: float = 1) -> dict:
        estimate = lt.fit(data, family, threshold="estimate").parameter("gamma")
        ends = np.array(estimate.interval())
        return {"threshold": unit * estimate.value, "threshold_interval": unit * ends}

    work = Working(
        solve,
        *(slip for slip in mistakes.of_family("weibull") if slip.answer["family"] != "exponential"),
        mistakes.dropped_censored({"data": controls[controls.failed]}),
        Mistake({"data": lt.datasets.pike_rats()}, "That is for the lesson's rats."),
        Mistake({"unit": 1000}, "That is in miles. Give it in thousands of miles, like the data."),
    )
    first, ends = controls.time[controls.failed].min(), gamma.interval()
    return (
        work.ask(
            Number,
            "threshold",
            Mistake(
                first,
                "That is the first failure, as in the boundary solution. The profile has a hill "
                "that is higher.",
            ),
            Mistake(0, 'That is the usual Weibull. Ask for `threshold="estimate"`.'),
            within=0.1,
        ),
        work.ask(
            Interval,
            "threshold_interval",
            Mistake(
                gamma.interval("standard"),
                "That is the standard Wald interval, and it runs past the first failure. Ask for "
                "the likelihood interval.",
            ),
            *(one for one in mistakes.of_interval(gamma) if "Wald interval," not in one.message),
            Mistake(
                (0, ends.upper),
                "Cutting the interval at 0 makes sense for a guarantee time. Here, give the end "
                "at which the profile itself has dropped by 1.92.",
            ),
            Mistake(
                (-ends.lower, ends.upper), "The lower end has lost its sign. γ may be negative."
            ),
            within=0.15,
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake(
            "yes",
            "The estimate is above 15, but look at its interval. Can the data rule out γ = 0?",
        ),
        claim="support supported",
        why="The data fit γ = 0 about as well, and then early failures are rare but possible.",
    )


def _lives() -> lt.Lifetimes:
    return lt.Lifetimes.right_censored(
        [104, 109, 112, 114, 117, 119, 122, 125, 129, 134, 140, 148, 159, 177, 215]
    )


def _lives_profile(gamma: float, ddof: int = 0) -> float:
    y = np.log(_lives().time - gamma)
    return np.sum(stats.norm.logpdf(y, y.mean(), y.std(ddof=ddof)) - y)


def exercise_6() -> Question:
    lives = _lives().time
    jacobian = "The density of T is that of ln(T − γ), divided by t − γ."

    def with_parameters(estimates: Callable[[Array], tuple[float, float]]) -> Callable[..., float]:
        """ℓ with μ and σ from another rule, which is given the times less γ."""

        def loglik(gamma: float) -> float:
            y = np.log(lives - gamma)
            return np.sum(stats.norm.logpdf(y, *estimates(lives - gamma)) - y)

        return loglik

    def of_logs(gamma: float, ddof: int = 0) -> float:
        return _lives_profile(gamma, ddof) + np.log(lives - gamma).sum()

    divisor = "It looks as if σ has the divisor n − 1. The likelihood is highest with n."
    return Function(
        "lives_profile",
        lambda gamma: _lives_profile(gamma),
        Mistake(of_logs, f"That is the likelihood of the logarithms. {jacobian}"),
        Mistake(partial(of_logs, ddof=1), f"{divisor} The Jacobian is missing too. {jacobian}"),
        Mistake(
            lambda gamma: of_logs(gamma) - np.log(lives).sum(), f"You divided by t. {jacobian}"
        ),
        Mistake(
            lambda gamma: of_logs(gamma) + np.log(lives - gamma).sum(),
            f"You multiplied by t − γ. {jacobian}",
        ),
        Mistake(partial(_lives_profile, ddof=1), divisor),
        Mistake(
            with_parameters(lambda x: (np.log(x).mean(), np.log(x).var())),
            "It looks as if the variance stands where σ should.",
        ),
        Mistake(
            with_parameters(lambda x: (x.mean(), x.std())),
            "μ and σ are the mean and SD of the logarithms, ln(t − γ), not of the times.",
        ),
        Mistake(
            with_parameters(lambda x: (np.log(lives).mean(), np.log(lives).std())),
            "Your μ and σ are those for γ = 0. A profile fits them afresh at each γ.",
        ),
        at=[90.0, 50.0, 0.0, 103.0],
        within=0.002,
        hint="Add up ln f(t), with the mean and SD of ln(t − γ) for μ and σ.",
    )


def exercise_7() -> tuple[Question, ...]:
    gamma = lt.fit_likelihood(_lives_profile, gamma=50).parameter("gamma")
    rats = "That is for the lesson's rats."
    return (
        Number(
            "lives_gamma",
            gamma.value,
            Mistake(104, "That is the first failure. The top of the hill lies below it."),
            Mistake(_lives_profile(gamma.value), "That is the height of the top. We want its γ."),
            Mistake(122.026, rats),
            within=0.06,
        ),
        Interval(
            "lives_interval",
            gamma.interval(),
            *(one for one in mistakes.of_interval(gamma) if "transformed" not in one.message),
            Mistake((-582.1, 142.5), rats),
            Mistake((gamma.interval().lower, 104), _SHORT_OF_THE_FIRST),
            within=0.1,
            hint="The ends are where the profile is 1.92 below its top.",
        ),
        Choice(
            "has_threshold",
            "yes",
            Mistake("no", "That was the verdict for the rats. Does this interval hold 0?"),
        ),
    )

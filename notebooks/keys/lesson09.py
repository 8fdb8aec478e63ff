"""Exercises of lesson 9: the threshold Weibull."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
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
    "The upper end is not the first failure itself. "
    "The profile has fallen by 1.92 a little before it. Give that value to one decimal."
)


def exercise_1() -> tuple[Question, ...]:
    def solve(gamma: float = 500, theta: float = 2000, alpha: float = 2, p: float = 0.1) -> dict:
        life = stats.weibull_min(alpha, loc=gamma, scale=theta)
        return {"reliability": life.sf(1500), "t_10": life.ppf(p)}

    work = Working(
        solve,
        Mistake({"gamma": -500}, "It looks as if γ has the wrong sign. The formula has t − γ."),
        Mistake(
            {"theta": 1500}, "It looks as if you also subtracted γ from θ. The scale is still 2000."
        ),
        Mistake(
            {"alpha": 1},
            "That is the answer for α = 1. The Weibull's formula also contains the shape.",
        ),
        mistakes.shape_for_sigma({"alpha": 1 / 2}),
        Mistake({"p": 0.9}, "That is the time by which 90% have failed. Solve R(t) = 0.9."),
    )
    return (
        work.ask(
            Number,
            "reliability",
            Mistake(
                np.exp(-((1500 / 2000) ** 2)),
                "It looks as if you left out γ. Time is measured from γ, so use t − γ.",
            ),
            Mistake(
                0.25, "That is ((t − γ)/θ)^α, the cumulative hazard. R is exp(−((t − γ)/θ)^α)."
            ),
            Mistake(0.75, "That is 1 − ((t − γ)/θ)^α. R is exp(−((t − γ)/θ)^α)."),
            Mistake(
                np.exp(0.25),
                "It looks as if you also squared the minus sign. It belongs outside the power.",
            ),
            Mistake(
                np.exp(-1), "It looks as if you multiplied by α, or squared the result of exp."
            ),
            probability=True,
            hint="R(t) = exp(−((t − γ)/θ)^α).",
        ),
        work.ask(
            Number,
            "t_10",
            Mistake(
                2000 * np.sqrt(-np.log(0.9)),
                "That is t − γ, the time after the threshold. Add γ to get the quantile.",
            ),
            Mistake(
                500 + 2000 * 0.1**0.5,
                "It looks as if you used 0.1 in place of −ln 0.9. They are close, but not equal.",
            ),
            Mistake(
                500 + 2000 * -np.log(0.9) / 2,
                "It looks as if you divided by 2. The 1/2 is an exponent, and it needs brackets.",
            ),
            Mistake(
                2500 * np.sqrt(-np.log(0.9)),
                "It looks as if you multiplied γ + θ by the factor. Multiply only θ, and then "
                "add γ.",
            ),
            Mistake(
                2000 * np.sqrt(-np.log(0.1)),
                "It looks as if you solved R(t) = 0.1 instead of R(t) = 0.9, and did not add γ.",
            ),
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
        "Your function still has a term for the unit censored at 0.6 when γ is above 0.6. "
        "That unit was then certain to survive, so it should add nothing."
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
            "It looks as if you always leave out the unit censored at 0.6. It must be included "
            "when γ < 0.6.",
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
            "It looks as if you measured the times from 0. Measure them from γ, the first failure.",
        ),
        Mistake(
            {"s": shocks.time.sum() - r * first},
            "It looks as if you subtracted γ only for the failures. Subtract it from every time.",
        ),
        Mistake(
            {"s": shocks.time.sum() - first},
            "It looks as if you subtracted γ only once. Subtract it from every time.",
        ),
        Mistake(
            {"r": r - 1},
            "It looks as if you left out the first failure. It is one of the r failures.",
        ),
        Mistake(
            {"r": shocks.units - r}, "It looks as if you used the number of censored units as r."
        ),
        Mistake(
            {"r": rats.failures},
            "It looks as if you used r = 17, the number of deaths among the rats.",
        ),
        Mistake(
            {"s": np.sum(rats.time - 143), "r": rats.failures},
            "That is the result for the lesson's rats.",
        ),
    )
    theta, interior = total / r, lt.fit(shocks, "weibull", threshold="estimate")
    local = "That is the fit at the profile's local maximum. The boundary solution has α = 1."
    return (
        work.ask(
            Number,
            "theta_boundary",
            Mistake(theta + first, "That is the mean lifetime, γ + θ. We want θ."),
            Mistake(first, "That is γ, the first failure. We want θ."),
            Mistake(np.exp(interior.model.mu), local),
            hint="It is the exponential's s/r, with every time measured from the first failure.",
        ),
        work.ask(
            Number,
            "loglik_boundary",
            Mistake(-r * np.log(theta), "The term −s/θ is missing. At θ = s/r it equals −r."),
            Mistake(-r * np.log(theta) + r, "The term −s/θ has the wrong sign. It equals −r."),
            Mistake(-r * np.log(theta) - 1, "At θ = s/r the term −s/θ equals −r, not −1."),
            Mistake(
                -r * np.log(theta) - shocks.time.sum() / theta,
                "In the term −s/θ, the times must also be measured from γ.",
            ),
            mistakes.censored_as_failures(-shocks.units * np.log(theta) - r),
            Mistake(
                -r * np.log(theta) - shocks.units, "At θ = s/r the term −s/θ equals −r, not −n."
            ),
            Mistake(-r * np.log10(theta) - r, "That logarithm has base 10. Use the natural one."),
            Mistake(interior.loglik, local),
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
        Mistake({"data": lt.datasets.pike_rats()}, "That is the result for the lesson's rats."),
        Mistake({"unit": 1000}, "That is in miles. Give it in thousands of miles, like the data."),
    )
    first, ends = controls.time[controls.failed].min(), gamma.interval()
    return (
        work.ask(
            Number,
            "threshold",
            Mistake(
                first,
                "That is the first failure, as in the boundary solution. The profile has a local "
                "maximum that is higher.",
            ),
            Mistake(0, 'That is the ordinary Weibull. Ask for `threshold="estimate"`.'),
            within=0.1,
        ),
        work.ask(
            Interval,
            "threshold_interval",
            Mistake(
                gamma.interval("standard"),
                "That is the standard Wald interval, and it extends beyond the first failure. "
                "Ask for the likelihood interval.",
            ),
            *(one for one in mistakes.of_interval(gamma) if "Wald interval," not in one.message),
            Mistake(
                (0, ends.upper),
                "For a guarantee time, it makes sense to stop the interval at 0. But this "
                "exercise asks for the end at which the profile is 1.92 below its maximum.",
            ),
            Mistake(
                (-ends.lower, ends.upper),
                "The minus sign of the lower end is missing. γ may be negative.",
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
            "The estimate is above 15, but it is very uncertain. Can the data exclude γ = 0?",
        ),
        claim="support supported",
        why="The model with γ = 0 fits almost as well, and in that model early failures are rare "
        "but possible.",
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
        """ℓ with μ and σ from another rule, which is given the times minus γ."""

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
        Mistake(
            partial(of_logs, ddof=1),
            f"{divisor} A factor of the density is also missing. {jacobian}",
        ),
        Mistake(
            lambda gamma: of_logs(gamma) - np.log(lives).sum(),
            f"It looks as if you divided by t. {jacobian}",
        ),
        Mistake(
            lambda gamma: of_logs(gamma) + np.log(lives - gamma).sum(),
            f"It looks as if you multiplied by t − γ. {jacobian}",
        ),
        Mistake(partial(_lives_profile, ddof=1), divisor),
        Mistake(
            with_parameters(lambda x: (np.log(x).mean(), np.log(x).var())),
            "It looks as if you used the variance in place of σ.",
        ),
        Mistake(
            with_parameters(lambda x: (x.mean(), x.std())),
            "μ and σ are the mean and the standard deviation of the logarithms, ln(t − γ), not "
            "of the times.",
        ),
        Mistake(
            with_parameters(lambda x: (np.log(lives).mean(), np.log(lives).std())),
            "Your μ and σ are those for γ = 0. A profile fits them again for each γ.",
        ),
        at=[90.0, 50.0, 0.0, 103.0],
        within=0.002,
        hint="Add up ln f(t), with the mean and the standard deviation of ln(t − γ) for μ and σ.",
    )


def exercise_7() -> tuple[Question, ...]:
    gamma = lt.fit_likelihood(_lives_profile, gamma=50).parameter("gamma")
    rats = "That is the result for the lesson's rats."
    return (
        Number(
            "lives_gamma",
            gamma.value,
            Mistake(104, "That is the first failure. The local maximum is at a smaller γ."),
            Mistake(
                _lives_profile(gamma.value),
                "That is the maximum value of the profile. We want the γ at which it is reached.",
            ),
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
            hint="The ends are where the profile is 1.92 below its maximum.",
        ),
        Choice(
            "has_threshold",
            "yes",
            Mistake("no", "That was the conclusion for the rats. Does this interval contain 0?"),
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    rats = lt.datasets.pike_rats()
    ask = partial(Formula, symbols="theta alpha gamma y delta r")
    first, logs = "r ln(alpha) - r alpha ln(theta)", "(alpha - 1) sum(delta ln(y - gamma))"
    total = "sum((y - gamma)^alpha)"
    every_unit = (
        "Every unit contributes R(y), so the sum of the powers includes the censored units."
    )
    no_threshold = "γ is missing from one or both sums. Use y − γ everywhere in place of y."
    return (
        ask(
            "full_loglik",
            f"{first} + {logs} - {total}/theta^alpha",
            Mistake(f"{first} + (alpha - 1) sum(delta ln(y)) - {total}/theta^alpha", no_threshold),
            Mistake(f"{first} + {logs} - sum((y/theta)^alpha)", no_threshold),
            Mistake(f"{first} + (alpha - 1) sum(delta ln(y)) - sum((y/theta)^alpha)", no_threshold),
            Mistake(
                f"r ln(alpha) - r ln(theta) + {logs} - {total}/theta^alpha",
                "θ has the exponent −α in f, so each failure adds −α ln θ.",
            ),
            Mistake(
                f"{first} + alpha sum(delta ln(y - gamma)) - {total}/theta^alpha",
                "The factor is α − 1, and not α. The term −ln(y − γ) contains a parameter, so "
                "you cannot leave it out.",
            ),
            Mistake(
                f"{first} + {logs} - sum((1 - delta) (y - gamma)^alpha)/theta^alpha",
                "The density f also contains the factor R(y). So every unit adds ln R(y).",
            ),
            up_to_constant="theta alpha gamma",
            hint="A failure adds ln f(y), and a censored unit adds ln R(y).",
        ),
        ask(
            "score_theta",
            f"-r alpha/theta + alpha {total}/theta^(alpha + 1)",
            Mistake(
                f"-r alpha/theta + {total}/theta^(alpha + 1)",
                "The derivative of θ^(−α) is −α θ^(−α − 1). The factor α is missing.",
            ),
            *(
                Mistake(
                    f"-r alpha/theta + alpha {total}/theta^({exponent})",
                    "The derivative of θ^(−α) is −α θ^(−α − 1). Check the exponent.",
                )
                for exponent in ("alpha", "alpha - 1")
            ),
            follows="diff(full_loglik, theta)",
            hint="Only two terms of ℓ contain θ. Treat α and γ as constants.",
        ),
        ask(
            "best_scale",
            f"({total}/r)^(1/alpha)",
            Mistake(f"{total}/r", "That is θ^α. Raise it to the power 1/α."),
            Mistake(f"{total}^(1/alpha)/r", "r also belongs inside the power 1/α."),
            Mistake("(sum(delta (y - gamma)^alpha)/r)^(1/alpha)", every_unit),
            Mistake("(sum(y^alpha)/r)^(1/alpha)", "γ is missing. Use y − γ in place of y."),
            Mistake(
                "(sum(y^alpha)/r)^(1/alpha) - gamma",
                "Subtract γ from each time, before you raise it to the power α.",
            ),
            follows="solve(score_theta, theta)",
            hint="Set the derivative to zero, and solve for θ^α first.",
        ),
        ask(
            "reduced_loglik",
            f"r ln(alpha) - r ln({total}/r) + {logs} - r",
            Mistake(
                f"r ln(alpha) - r alpha ln({total}/r) + {logs} - r",
                "In α ln θ̂, the factor α cancels against the exponent 1/α.",
            ),
            up_to_constant="alpha gamma",
            follows="subs(full_loglik, theta, best_scale)",
            data={"y": rats.time, "delta": rats.failed, "alpha": 2.7},
            slider=("gamma", 60, 142.9),
            hint="In your ℓ, replace every θ by your `best_scale`.",
        ),
    )


def exercise_9() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta gamma y r s", where={"t1": "min(y)"})
    every_unit = "γ is subtracted from the time of every unit, failed or censored."
    return (
        ask(
            "boundary_loglik",
            "-r ln(theta) - sum(y - gamma)/theta",
            Mistake(
                "-r ln(theta) - (sum(y) - gamma)/theta", f"{every_unit} Put it inside the sum."
            ),
            Mistake("-r ln(theta) - (sum(y) - r gamma)/theta", every_unit),
            up_to_constant="theta gamma",
            hint="It is the exponential log-likelihood, with y − γ in place of y.",
        ),
        ask(
            "score_gamma",
            "n/theta",
            Mistake("1/theta", "That is the derivative for one unit. Add it over all the units."),
            Mistake("r/theta", every_unit),
            follows="diff(boundary_loglik, gamma)",
            hint="Differentiate one term of the sum, and count the terms.",
        ),
        ask(
            "boundary_gamma",
            "t1",
            Mistake("0", "ℓ increases with γ, so the best γ is the largest that is allowed."),
            hint="ℓ increases with γ. How large can γ be, if every failure must be possible?",
        ),
        ask(
            "boundary_theta",
            "sum(y - t1)/r",
            Mistake("sum(y)/r", "Measure every time from the threshold, and not from 0."),
            Mistake("(sum(y) - t1)/r", f"{every_unit} Put `t1` inside the sum."),
            Mistake("sum(y)/r - t1", every_unit),
            Mistake("sum(y - gamma)/r", "That is the best θ for any γ. Now put in the best γ."),
            follows="solve(subs(diff(boundary_loglik, theta), gamma, boundary_gamma), theta)",
            hint="It is the total time on test after the threshold, divided by r.",
        ),
    )

"""Exercises of lesson 5: arbitrary censoring."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
    Interval,
    LogLikelihood,
    Mistake,
    Number,
    Numbers,
    Question,
    Working,
    mistakes,
)


def _found_for_failed(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you used the time of the inspection as the time of failure. The unit "
        "failed at some time before it, so its factor is a probability, not a density.",
    )


def _forgot_start(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you used only the end of an interval. The unit still worked at the "
        "previous inspection, so its factor is F(end) − F(start).",
    )


def _midpoint(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you put a failure at the midpoint of its interval. Its time is not "
        "known, so its factor is the probability of the whole interval.",
    )


def _as_exact(data: lt.Lifetimes) -> lt.Lifetimes:
    return data.replace(start=np.where(data.failed, data.end, data.start))


def exercise_1() -> tuple[Question, ...]:
    seal = stats.expon(scale=200)
    logged = (
        "That is the logarithm of the factor, which is its term in ℓ. We want the factor itself."
    )
    return (
        Number(
            "first",
            seal.cdf(50),
            _found_for_failed(seal.pdf(50)),
            _midpoint(seal.pdf(25)),
            Mistake(
                seal.sf(50),
                "That is the probability of still working on day 50. This seal was already "
                "leaking.",
            ),
            Mistake(seal.logcdf(50), logged),
            Mistake(50 / 200, "That is t/θ. F(t) is 1 − exp(−t/θ)."),
            Mistake(
                1,
                "It looks as if you used 200 as the failure rate. θ is the mean, so R(t) = "
                "exp(−t/θ).",
            ),
            probability=True,
            hint="We know only that it failed by day 50.",
        ),
        Number(
            "second",
            seal.cdf(400) - seal.cdf(100),
            _found_for_failed(seal.pdf(400)),
            _midpoint(seal.pdf(250)),
            _forgot_start(seal.cdf(400)),
            Mistake(
                seal.cdf(400 - 100),
                "That is the probability of leaking by day 400, given that the seal worked on "
                "day 100. But working until day 100 is also part of what we observed.",
            ),
            Mistake(
                seal.sf(100) * seal.cdf(400),
                "That is R(100) times F(400), as if there were two seals. One lifetime lies "
                "between the two times, so take a difference.",
            ),
            Mistake(seal.sf(100), "That is only R(100). We also know that it failed by day 400."),
            Mistake(
                seal.sf(300), "That is R(400)/R(100). We want the difference, R(100) − R(400)."
            ),
            Mistake(
                seal.sf(400) - seal.sf(100),
                "The order in the difference is wrong. It is R(100) − R(400).",
            ),
            Mistake(
                seal.cdf(400) - seal.sf(100),
                "That is F(400) − R(100). Use F at both times, or R at both times.",
            ),
            Mistake(
                seal.pdf(100) - seal.pdf(400),
                "That is a difference of densities. Use R or F instead of f.",
            ),
            Mistake(
                seal.pdf(250) * 300,
                "That is the density at the midpoint times the width, which is only an "
                "approximation. Use R(100) − R(400).",
            ),
            Mistake(np.log(seal.sf(100) - seal.sf(400)), logged),
            probability=True,
            hint="It failed between day 100 and day 400.",
        ),
        Number(
            "third",
            seal.sf(400),
            mistakes.censored_as_failures(seal.pdf(400)),
            Mistake(
                seal.cdf(400),
                "That is the probability of leaking by day 400. This seal was still working.",
            ),
            Mistake(seal.logsf(400), logged),
            probability=True,
            hint="We know only that it lasted longer than 400 days.",
        ),
    )


def exercise_2() -> Question:
    valves = lt.Lifetimes([None, 1, 2.2, 3], [1, 3, 2.2, None], count=[4, 6, 1, 9])

    def loglik(data: lt.Lifetimes) -> Callable[[float], Any]:
        return lambda theta: lt.Likelihood(data, "exponential").loglik(np.log(theta))

    return LogLikelihood(
        "valves_loglik",
        valves,
        lambda theta: lt.Distribution("exponential", np.log(theta)),
        Mistake(
            loglik(valves.replace(count=[4, 10, 1, 9])),
            "It looks as if you counted ten failures between the inspections. Four of them were "
            "before the first inspection.",
        ),
        Mistake(
            loglik(valves.replace(count=[4, 5, 1, 9])),
            "It looks as if you counted the valve that burst as one of the six. It is an "
            "additional failure.",
        ),
        Mistake(
            loglik(valves.replace(count=[4, 6, 1, 10])),
            "It looks as if you counted ten working valves. One valve burst, so only nine still "
            "work.",
        ),
        at=[1.5, 4.0, 9.0, 20.0, 0.8],
        hint="There are four terms, for 4, 6, 1 and 9 valves.",
    )


def exercise_3() -> tuple[Question, ...]:
    alarms = lt.Lifetimes([None, 2, 5, 10], [2, 5, 10, None], count=[11, 14, 13, 22])

    def solve(data: lt.Lifetimes = alarms, family: str = "exponential") -> dict:
        theta = lt.fit(data, family).parameter("theta")
        return {"alarm_theta": theta.value, "alarm_interval": theta.interval()}

    def at_times(*times: float) -> dict:
        return {
            "data": lt.Lifetimes.right_censored([*times, 10], alarms.failed, count=alarms.count)
        }

    work = Working(
        solve,
        _found_for_failed(at_times(2, 5, 10)),
        _midpoint(at_times(1, 3.5, 7.5)),
        _forgot_start({"data": alarms.replace(start=[None, None, None, 10])}),
        mistakes.dropped_censored({"data": alarms[alarms.failed]}),
        mistakes.censored_as_failures({"data": mistakes.all_failed(alarms)}),
        Mistake(
            {"data": alarms.replace(count=None)},
            "It looks as if you counted each row as one alarm. Give the numbers of alarms as "
            "`count`.",
        ),
        *(
            Mistake(
                {"data": alarms.replace(count=[11, 14, 13, working])},
                f"It looks as if you counted {working} working alarms. Subtract all the failed "
                "alarms from the 60.",
            )
            for working in (60, 47, 32, 23, 21, 12)
        ),
        Mistake({"family": "weibull"}, "That is the Weibull's θ. We want the exponential's."),
    )
    rows = "There are four rows: (0, 2], (2, 5], (5, 10], and 22 alarms beyond 10."
    return (
        work.ask(Number, "alarm_theta", hint=rows),
        work.ask(
            Interval,
            "alarm_interval",
            *mistakes.of_interval(lt.fit(alarms, "exponential").parameter("theta")),
            hint=rows,
        ),
    )


def exercise_4() -> Question:
    ages, corroded, seen = [1, 2, 3], np.array([2, 6, 9]), np.array([20, 15, 35])
    never = [None] * len(ages)
    bolts = lt.Lifetimes([*never, *ages], [*ages, *never], [*corroded, *(seen - corroded)])
    fractions, pooled = corroded / seen, corroded[1:].sum() / seen[1:].sum()
    once = "Each bolt was inspected once, so each age has its own fraction."
    return Numbers(
        "corroded",
        [fractions[0], pooled, pooled],
        Mistake(
            fractions,
            "Those are the observed fractions. They decrease at age 3, but F cannot decrease.",
        ),
        Mistake(
            1 - fractions,
            "Those are the observed fractions of bolts without corrosion. We want F, which "
            "cannot decrease.",
        ),
        Mistake(
            np.sort(fractions),
            "Those are the observed fractions, sorted. Instead, combine the two ages between "
            "which the fraction decreases.",
        ),
        Mistake(
            [fractions[0], *[fractions[1:].mean()] * 2],
            "That is the average of two fractions. More bolts were inspected at age 3, so add "
            "the counts instead.",
        ),
        Mistake(
            np.maximum.accumulate(fractions),
            "Your F does not decrease, but it ignores the 35 bolts of age 3. Combine the two ages.",
        ),
        Mistake(
            [fractions[0], fractions[2], fractions[2]],
            "Your F does not decrease, but it ignores the 15 bolts of age 2. Combine the two ages.",
        ),
        *(
            Mistake(
                values,
                "The combined fraction is the estimate at both of the ages that you combined.",
            )
            for values in (
                [fractions[0], fractions[1], pooled],
                [fractions[0], pooled, fractions[2]],
            )
        ),
        Mistake(
            [17 / 70] * 3,
            "It looks as if you combined all three ages. The fraction at age 1 is the smallest, "
            "so it does not change.",
        ),
        Mistake(
            [8 / 35, 8 / 35, 9 / 35],
            "It looks as if you combined ages 1 and 2. The decrease is between ages 2 and 3.",
        ),
        Mistake(
            corroded.cumsum() / seen.sum(),
            f"It looks as if you added the corroded bolts and divided by 70. {once}",
        ),
        Mistake(corroded / seen.sum(), f"It looks as if you divided by all 70 bolts. {once}"),
        Mistake(
            corroded.cumsum() / seen.cumsum(),
            f"It looks as if you combined each age with all the earlier ages. {once}",
        ),
        Mistake(
            fractions.cumsum(),
            "It looks as if you added the fractions. Each fraction already estimates F at its age.",
        ),
        Mistake(
            1 - np.cumprod(1 - fractions),
            "It looks as if you multiplied, as for the Kaplan–Meier estimate. Each fraction "
            "already estimates F at its age.",
        ),
        Mistake([0.1, 0.2, 0], "Those are the increases of F. Add them to get F itself."),
        _found_for_failed(1 - lt.kaplan_meier(_as_exact(bolts)).survival(ages)),
        probability=True,
        hint="Where the observed fraction decreases, combine the bolts of the two ages.",
    )


def exercise_5() -> Question:
    return Choice(
        "plan",
        "B",
        Mistake(
            "A",
            "Frequent inspections add less information than you may expect. Compute how many "
            "exact failure times each plan is worth.",
        ),
        why="The ten extra sensors add more information than the long intervals lose.",
    )


def exercise_6() -> tuple[Question, ...]:
    def valves(*later: tuple[float | None, float | None, int]) -> lt.Lifetimes:
        """The eleven early failures, and these rows of start, end and count."""
        start, end, count = zip((None, 1, 4), (1, 3, 6), (2.2, 2.2, 1), *later, strict=True)
        return lt.Lifetimes(start, end, count=count)

    failed, working, as_before = (3, 6, 7), (6, None, 2), (3, None, 9)
    right = valves(failed, working)

    def solve(data: lt.Lifetimes = right) -> dict:
        theta = lt.fit(data, "exponential").parameter("theta")
        return {
            "valve_theta": theta.value,
            "valve_se": theta.se,
            "valve_interval": theta.interval(),
        }

    work = Working(
        solve,
        Mistake(
            {"data": valves(as_before)},
            "That is the result for the data before the new inspection.",
        ),
        Mistake(
            {"data": valves(as_before, failed, working)},
            "It looks as if you counted the nine valves twice. Their new terms replace 9 ln R(3).",
        ),
        Mistake(
            {"data": valves(failed, (3, None, 2))},
            "It looks as if you censored the two survivors at 3 years. They have now lasted 6 "
            "years.",
        ),
        Mistake(
            {"data": valves(failed, (6, None, 9))},
            "It looks as if you counted nine working valves after 6 years. Only two still work.",
        ),
        Mistake(
            {"data": valves((3, 6, 2), (6, None, 7))},
            "It looks as if you swapped the counts. Seven valves failed, and two still work.",
        ),
        _forgot_start({"data": valves((None, 6, 7), working)}),
        _found_for_failed({"data": valves((6, 6, 7), working)}),
        _midpoint({"data": valves((4.5, 4.5, 7), working)}),
        mistakes.dropped_censored({"data": valves(failed)}),
        Mistake(
            {"data": lt.datasets.four_kinds()},
            "That is the result for the lesson's four units. Use your function for the valves.",
        ),
    )
    theta = lt.fit(right, "exponential").parameter("theta")
    rows = "The nine valves now give 7 ln(R(3) − R(6)) + 2 ln R(6)."
    return (
        work.ask(Number, "valve_theta", hint=rows),
        work.ask(
            Number,
            "valve_se",
            Mistake(
                theta.value / np.sqrt(right.failures),
                "That is θ̂/√r, which is the formula for exact failure times. Inspections give a "
                "little less information, so use the second derivative of your ℓ.",
            ),
            mistakes.n_for_r(theta.value / np.sqrt(right.units)),
            Mistake(theta.se**-2, "That is the information I. The standard error is 1/√I."),
            hint="The standard error is 1/√I, where I = −ℓ″(θ̂).",
        ),
        work.ask(Interval, "valve_interval", *mistakes.of_interval(theta), hint=rows),
    )


def exercise_7() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="theta t", where={"n": range(20, 40), "r": range(3, 15)})
    failed, working = "ln(1 - exp(-t/theta))", "t/theta"
    odds = "exp(-t/theta)/(1 - exp(-t/theta))"
    return (
        ask(
            "loglik",
            f"r {failed} - (n - r) {working}",
            _found_for_failed(f"-r ln(theta) - n {working}"),
            _midpoint(f"-r ln(theta) - (n - r/2) {working}"),
            mistakes.dropped_censored(f"r {failed}"),
            Mistake(
                f"(n - r) {failed} - r {working}",
                "It looks as if you swapped the two groups. The r failed units contribute F(t).",
            ),
            Mistake(
                f"r {failed} - n {working}",
                "It looks as if all n units contribute R(t). Only the n − r working units do.",
            ),
            Mistake(
                "r (1 - exp(-t/theta)) + (n - r) exp(-t/theta)",
                "That adds the factors themselves. Add their logarithms.",
            ),
            Mistake(
                f"r {working} - (n - r) {working}",
                "ln(1 − x) is not ln 1 − ln x. You cannot simplify the term of the failed units.",
            ),
            up_to_constant="theta",
            data={"n": 20, "r": 12, "t": 10},
            slider=("theta", 4, 30),
            hint="A failed unit adds ln F(t), and a working unit adds ln R(t).",
        ),
        ask(
            "score",
            f"(t/theta^2) (n - r - r {odds})",
            Mistake(
                f"(t/theta^2) (n - r + r {odds})",
                "The term of the failed units has the wrong sign. F(t) decreases as θ increases.",
            ),
            Mistake(
                f"(t/theta^2) (r - n - r {odds})",
                "The term of the working units has the wrong sign. The derivative of −t/θ is "
                "+t/θ².",
            ),
            follows="diff(loglik, theta)",
            hint="The derivative of ln F is F′/F. Here F′ is the derivative with respect to θ.",
        ),
        ask(
            "estimate",
            "-t/ln(1 - r/n)",
            _found_for_failed("n t/r"),
            _midpoint("(n - r/2) t/r"),
            Mistake(
                "-t/ln(r/n)", "That makes R(t) equal to r/n. But r/n is the fraction that failed."
            ),
            Mistake("-ln(1 - r/n)/t", "That is the estimate of the failure rate 1/θ. We want θ."),
            Mistake(
                "-t ln(1 - r/n)", "θ is in the denominator of t/θ, so divide by the logarithm."
            ),
            Mistake("r/n", "That is the estimate of F(t). Now solve F(t) = r/n for θ."),
            follows="solve(score, theta)",
            hint="Solve the score equation for exp(−t/θ) first, and then take logarithms.",
        ),
    )

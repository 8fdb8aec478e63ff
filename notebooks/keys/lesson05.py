"""Exercises of lesson 5: arbitrary censoring."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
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
        "It looks as if you took the time of the inspection for the time of failure. The unit "
        "failed at some time before it, so its factor is a probability, not a density.",
    )


def _forgot_start(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you used only the end of an interval. The unit still worked at the "
        "inspection before, so its factor is F(end) − F(start).",
    )


def _midpoint(answer: Any) -> Mistake:
    return Mistake(
        answer,
        "It looks as if you put a failure at the midpoint of its interval. Nobody saw it there: "
        "its factor is the probability of the whole interval.",
    )


def _as_exact(data: lt.Lifetimes) -> lt.Lifetimes:
    return data.replace(start=np.where(data.failed, data.end, data.start))


def exercise_1() -> tuple[Question, ...]:
    seal = stats.expon(scale=200)
    logged = "That is the logarithm of the factor, its term in ℓ. We want the factor itself."
    return (
        Number(
            "first",
            seal.cdf(50),
            _found_for_failed(seal.pdf(50)),
            _midpoint(seal.pdf(25)),
            Mistake(seal.sf(50), "That is the chance of being tight on day 50. It leaked."),
            Mistake(seal.logcdf(50), logged),
            Mistake(50 / 200, "That is t/θ. F(t) is 1 − exp(−t/θ)."),
            Mistake(1, "It looks as if you took 200 for the rate. θ is the mean: exp(−t/θ)."),
            probability=True,
            hint="All we know is that it failed by day 50.",
        ),
        Number(
            "second",
            seal.cdf(400) - seal.cdf(100),
            _found_for_failed(seal.pdf(400)),
            _midpoint(seal.pdf(250)),
            _forgot_start(seal.cdf(400)),
            Mistake(
                seal.cdf(400 - 100),
                "That is the chance of leaking by day 400, given a tight seal on day 100. "
                "Lasting until day 100 is part of what we saw, too.",
            ),
            Mistake(
                seal.sf(100) * seal.cdf(400),
                "That multiplies R(100) by F(400), as if they were two seals. One seal lies "
                "between the two times: take a difference.",
            ),
            Mistake(seal.sf(100), "That is R(100) alone. We also know that it failed by day 400."),
            Mistake(
                seal.sf(300), "That is R(400)/R(100). We want the difference, R(100) − R(400)."
            ),
            Mistake(seal.sf(400) - seal.sf(100), "The difference is reversed: R(100) − R(400)."),
            Mistake(seal.cdf(400) - seal.sf(100), "That is F(400) − R(100). Use F for both, or R."),
            Mistake(
                seal.pdf(100) - seal.pdf(400), "That is a difference of densities. Use R, or F."
            ),
            Mistake(seal.pdf(250) * 300, "That is a rectangle under f. Use the area itself."),
            Mistake(np.log(seal.sf(100) - seal.sf(400)), logged),
            probability=True,
            hint="It failed between day 100 and day 400.",
        ),
        Number(
            "third",
            seal.sf(400),
            mistakes.censored_as_failures(seal.pdf(400)),
            Mistake(seal.cdf(400), "That is the chance of leaking by day 400. It was still tight."),
            Mistake(seal.logsf(400), logged),
            probability=True,
            hint="All we know is that it outlasted day 400.",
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
            "It looks as if ten valves failed between the inspections. Four of them came before.",
        ),
        Mistake(
            loglik(valves.replace(count=[4, 5, 1, 9])),
            "It looks as if the valve that burst is one of the six. It comes besides them.",
        ),
        Mistake(
            loglik(valves.replace(count=[4, 6, 1, 10])),
            "It looks as if ten valves still work. The one that burst leaves nine.",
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
            "It looks as if each row stands for one alarm. Give the numbers as `count`.",
        ),
        *(
            Mistake(
                {"data": alarms.replace(count=[11, 14, 13, working])},
                f"That is for {working} alarms still working. Take all the dead ones from the 60.",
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
    shares, pooled = corroded / seen, corroded[1:].sum() / seen[1:].sum()
    once = "Each bolt was seen once, so each age has its own share."
    return Numbers(
        "corroded",
        [shares[0], pooled, pooled],
        Mistake(shares, "Those are the plain shares. They fall at age 3, and F cannot fall."),
        Mistake(
            1 - shares, "Those are the plain shares of sound bolts. We want F, which cannot fall."
        ),
        Mistake(
            np.sort(shares), "Those are the plain shares, sorted. Pool the two ages that clash."
        ),
        Mistake(
            [shares[0], *[shares[1:].mean()] * 2],
            "That averages two shares. More bolts were seen at age 3, so pool the bolts instead.",
        ),
        Mistake(
            np.maximum.accumulate(shares),
            "That keeps F from falling, but it ignores the 35 bolts of age 3. Pool the two ages.",
        ),
        Mistake(
            [shares[0], shares[2], shares[2]],
            "That keeps F from falling, but it ignores the 15 bolts of age 2. Pool the two ages.",
        ),
        *(
            Mistake(values, "The pooled share holds at both of the ages that were pooled.")
            for values in ([shares[0], shares[1], pooled], [shares[0], pooled, shares[2]])
        ),
        Mistake(
            [17 / 70] * 3, "That pools all three ages. Age 1 is in order, and keeps its share."
        ),
        Mistake(
            [8 / 35, 8 / 35, 9 / 35], "That pools ages 1 and 2. It is ages 2 and 3 that clash."
        ),
        Mistake(
            corroded.cumsum() / seen.sum(), f"That adds up the corroded bolts out of 70. {once}"
        ),
        Mistake(corroded / seen.sum(), f"That divides by all 70 bolts. {once}"),
        Mistake(corroded.cumsum() / seen.cumsum(), f"That pools each age with all before. {once}"),
        Mistake(shares.cumsum(), "That adds the shares up. Each already estimates F at its age."),
        Mistake(
            1 - np.cumprod(1 - shares),
            "That multiplies the shares as Kaplan–Meier would. Each is already an F.",
        ),
        Mistake([0.1, 0.2, 0], "Those are the steps of F. Add them up."),
        _found_for_failed(1 - lt.kaplan_meier(_as_exact(bolts)).survival(ages)),
        probability=True,
        hint="Where the plain shares fall, pool the bolts of the two ages.",
    )


def exercise_5() -> Question:
    return Choice(
        "plan",
        "B",
        Mistake(
            "A",
            "Frequent inspections add less than one expects. Work out how many watched sensors "
            "each plan is worth.",
        ),
        why="Ten more sensors bring more than the long intervals lose.",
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
        Mistake({"data": valves(as_before)}, "That is for the data before the new inspection."),
        Mistake(
            {"data": valves(as_before, failed, working)},
            "It looks as if the nine valves count twice. Their new terms replace 9 ln R(3).",
        ),
        Mistake(
            {"data": valves(failed, (3, None, 2))},
            "It looks as if the two survivors are still censored at 3 years. They have lasted 6.",
        ),
        Mistake(
            {"data": valves(failed, (6, None, 9))},
            "It looks as if nine valves still work after 6 years. Only two do.",
        ),
        Mistake(
            {"data": valves((3, 6, 2), (6, None, 7))},
            "It looks as if two failed and seven still work. It is the other way round.",
        ),
        _forgot_start({"data": valves((None, 6, 7), working)}),
        _found_for_failed({"data": valves((6, 6, 7), working)}),
        _midpoint({"data": valves((4.5, 4.5, 7), working)}),
        mistakes.dropped_censored({"data": valves(failed)}),
        Mistake(
            {"data": lt.datasets.four_kinds()},
            "That is for the lesson's `loglik`, of four units. Use your function for the valves.",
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
                "That is θ̂/√r, which holds for exact failure times. Inspections tell a little "
                "less: measure the curvature of your ℓ.",
            ),
            mistakes.n_for_r(theta.value / np.sqrt(right.units)),
            Mistake(theta.se**-2, "That is the information. The SE is 1 over its root."),
            hint="The SE is 1/√I, where I is minus the curvature at the top.",
        ),
        work.ask(Interval, "valve_interval", *mistakes.of_interval(theta), hint=rows),
    )

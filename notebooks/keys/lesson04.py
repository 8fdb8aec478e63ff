"""Exercises of lesson 4: the exact interval."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
    Function,
    Interval,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)

_HALF_THE_DEGREES = "It looks as if you used r degrees of freedom. Each failure adds two."
_ONE_TAIL = (
    "It looks as if you put the probability 1 − level in each tail. Each tail has only half of it."
)


def _ends(s: float, df: Any, tail: float) -> Array:
    return 2 * s / stats.chi2.ppf([1 - tail, tail], df)


def _slips() -> dict[str, Callable[..., Any]]:
    """Wrong exact intervals, each a function of r, s and the probability in one tail."""
    return {
        _HALF_THE_DEGREES: lambda r, s, tail: _ends(s, r, tail),
        _ONE_TAIL: lambda r, s, tail: _ends(s, 2 * r, 2 * tail),
        "That is the 95% interval. Compute the two tails from the level that is asked for.": (
            lambda r, s, tail: _ends(s, 2 * r, 0.025)
        ),
        "It looks as if the numerator is 2θ̂. It is 2rθ̂, which is 2s.": (
            lambda r, s, tail: _ends(s / r, 2 * r, tail)
        ),
        "It looks as if the numerator is 2rs. It is 2rθ̂, which is 2s.": (
            lambda r, s, tail: _ends(s * r, 2 * r, tail)
        ),
        "The factor 2 is missing from the numerator, 2s.": (
            lambda r, s, tail: _ends(s / 2, 2 * r, tail)
        ),
        "A factor 2 is missing twice. The pivot is 2s/θ, with 2r degrees of freedom.": (
            lambda r, s, tail: _ends(s / 2, r, tail)
        ),
        "It looks as if you used 2r + 2 degrees of freedom. Type II censoring has 2r.": (
            lambda r, s, tail: _ends(s, 2 * r + 2, tail)
        ),
        "Your lower end has 2r + 2 degrees of freedom. Type II censoring has 2r at both ends.": (
            lambda r, s, tail: _ends(s, [2 * r + 2, 2 * r], tail)
        ),
        "It looks as if you used 2r − 1 degrees of freedom. There are 2r.": (
            lambda r, s, tail: _ends(s, 2 * r - 1, tail)
        ),
        "It looks as if you used 2(r − 1) degrees of freedom. There are 2r.": (
            lambda r, s, tail: _ends(s, 2 * r - 2, tail)
        ),
        "It looks as if you used 1 degree of freedom, as for W. The pivot has 2r.": (
            lambda r, s, tail: _ends(s, 1, tail)
        ),
        "It looks as if you put half of the level in each tail. Each tail has half of 1 − level.": (
            lambda r, s, tail: _ends(s, 2 * r, 0.5 - tail)
        ),
        "It looks as if you multiplied by the χ² quantiles. To solve for θ, divide by them.": (
            lambda r, s, tail: s / r / (2 * r) * stats.chi2.ppf([tail, 1 - tail], 2 * r)
        ),
        "Those are the χ² quantiles. Divide 2s by them.": (
            lambda r, s, tail: stats.chi2.ppf([tail, 1 - tail], 2 * r)
        ),
    }


def exercise_1() -> tuple[Question, ...]:
    n, times = 10, np.array([12, 31, 58, 90])
    r, waits = len(times), np.diff(times, prepend=0)
    total, wait, spacings = times.sum() + (n - r) * times[-1], waits[2], waits * (n - np.arange(r))
    six = "Six relays were still running at 90 hours."
    return (
        Number(
            "relay_total",
            total,
            mistakes.dropped_censored(times.sum()),
            Mistake(
                n * times[-1],
                "It looks as if you let all ten relays run until the end. A relay adds no time "
                "after it fails.",
            ),
            *(
                Mistake(
                    times.sum() + count * times[-1],
                    f"That adds {count} × 90 to the failure times. {six}",
                )
                for count in (1, 4, 5, 7, 10)
            ),
            Mistake(
                (n - r) * times[-1],
                "That is only the time of the six survivors. Add the four failure times.",
            ),
            Mistake(
                times[-1],
                "That is how long the test took. Add the running times of all ten relays.",
            ),
            Mistake(total / r, "That is θ̂. We want the total time, before dividing by r."),
            within=0.5,
            hint=six,
        ),
        Number(
            "third_spacing",
            spacings[2],
            Mistake(
                wait, "That is only the waiting time. Multiply it by the number of relays running."
            ),
            Mistake(
                n * wait, "It looks as if you counted ten relays running. Two have already failed."
            ),
            Mistake(
                (n - 1) * wait,
                "It looks as if you counted nine relays running. Two have already failed.",
            ),
            Mistake(
                (n - 3) * wait,
                "Count the relays again. The relay that fails third is still running while we "
                "wait for its failure.",
            ),
            Mistake(
                (n - r) * wait,
                "It looks as if you counted only the six survivors. Eight relays were running "
                "then.",
            ),
            *(
                Mistake(
                    count * wait,
                    f"That is {count} times the waiting time. Count all the relays that are "
                    "running.",
                )
                for count in (2, 3)
            ),
            *(
                Mistake(
                    count * times[2],
                    "It looks as if you used the time 58. Use the waiting time since the second "
                    "failure.",
                )
                for count in (1, 7, 8)
            ),
            Mistake(
                spacings[1],
                "That is the second spacing. The third spacing ends at the third failure.",
            ),
            Mistake(
                spacings[3],
                "That is the fourth spacing. The third spacing ends at the third failure.",
            ),
            *(
                Mistake(
                    count * waits[3],
                    "It looks as if you used the time from 58 to 90. The third spacing ends at 58.",
                )
                for count in (1, 8)
            ),
            Mistake(
                spacings[:3].sum(), "That is the total time up to the third failure, D₁ + D₂ + D₃."
            ),
            within=0.5,
            hint="Multiply the time from the second failure to the third by the number of relays "
            "that are running.",
        ),
    )


def exercise_2() -> Question:
    return Function(
        "exact_interval",
        lambda r, s, level: _ends(s, 2 * r, (1 - level) / 2),
        Mistake(
            lambda r, s, level: _ends(s, 2 * r, (1 - level) / 2)[::-1],
            "The ends are swapped. Dividing by the larger quantile gives the lower end.",
        ),
        *(
            Mistake(lambda r, s, level, slip=slip: slip(r, s, (1 - level) / 2), message)
            for message, slip in _slips().items()
        ),
        Mistake(lambda r, s, level: _ends(s, 2 * r, level), _ONE_TAIL),
        Mistake(
            lambda r, s, level: _ends(s, 2 * r, 0.05),
            "Your function always gives the 90% interval. Use `level`.",
        ),
        Mistake(
            lambda r, s, level: _ends(s, 30, (1 - level) / 2),
            "Your function always uses 30 degrees of freedom, as for the insulation. Use `r`.",
        ),
        Mistake(
            lambda r, s, level: s / r * (1 + np.array(stats.norm.interval(level)) / r**0.5),
            "That is the standard Wald interval. The exact one divides 2s by quantiles of χ².",
        ),
        at=[(15, 950.88, 0.95), (4, 731.0, 0.9), (2, 3.5, 0.99)],
        hint="2s/θ is χ² with 2r degrees of freedom, and `stats.chi2.ppf` gives its quantiles.",
    )


def exercise_3() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()["30"]
    theta = lt.fit(fluid, "exponential").parameter("theta")
    s, r = fluid.time.sum(), fluid.failures
    right = _ends(s, 2 * r, 0.05)

    def solve(ends: Any = right, factor: float = -np.log(0.9)) -> dict:
        return {"fluid_mean": ends, "fluid_tenth": factor * np.array(ends)}

    factor = "With p = 0.1 the factor is −ln(1 − 0.1)."
    work = Working(
        solve,
        *(Mistake({"ends": slip(r, s, 0.05)}, message) for message, slip in _slips().items()),
        *(
            Mistake(
                {"ends": theta.interval(method, level)},
                f"That is the {level:.0%} {method} interval.",
            )
            for method in ("standard", "transformed", "likelihood")
            for level in (0.9, 0.95)
        ),
        Mistake(
            {"ends": _ends(950.88, 30, 0.05)},
            "It looks as if you used the s and r of the insulation test.",
        ),
        Mistake(
            {"ends": _ends(s, 30, 0.05)},
            "It looks as if you used r = 15, from the insulation test.",
        ),
        Mistake(
            {"factor": -np.log(0.1)},
            f"That is for the time by which 90% have broken down. {factor}",
        ),
        Mistake({"factor": 0.1}, f"That is 10% of the mean. {factor}"),
        Mistake({"factor": np.log(0.9)}, f"The sign is wrong. {factor}"),
        Mistake(
            {"factor": -1 / np.log(0.9)}, "It looks as if you divided by −ln 0.9. Multiply by it."
        ),
    )
    return (
        work.ask(Interval, "fluid_mean", hint="Divide 2s by the 5% and 95% quantiles of χ²(22)."),
        work.ask(
            Interval, "fluid_tenth", hint="Multiply both ends for the mean by the same factor."
        ),
    )


def exercise_4() -> Question:
    r = np.arange(1, 200)

    def fewest(df: Array, tail: float) -> int:
        return int(r[stats.chi2.ppf(1 - tail, df) <= 2 * stats.chi2.ppf(tail, df)][0])

    right = fewest(2 * r, 0.025)
    return Number(
        "failures_needed",
        right,
        *(
            Mistake(
                count, "That is about 2r, the number of degrees of freedom. Each failure adds two."
            )
            for count in (fewest(r, 0.025), 2 * right)
        ),
        Mistake(fewest(2 * r, 0.05), _ONE_TAIL),
        Mistake(
            right - 1,
            "That is close, but the ratio for the exact interval is still above 2. If you "
            "searched a list in Python, remember that its positions start at 0.",
        ),
        Mistake(
            right + 1,
            "That is close. That many failures are enough, but a smaller number is also enough.",
        ),
        Mistake(
            np.ceil((3 * 1.96) ** 2),
            "That is what the standard Wald interval needs. Use the ratio of the χ² quantiles.",
        ),
        Mistake(
            1, "With one failure the ratio is 146. Did you divide the lower end by the upper end?"
        ),
        within=0,
        hint="The ratio of the ends equals the ratio of the 97.5% and 2.5% quantiles of χ²(2r).",
    )


def exercise_5() -> Question:
    return Choice(
        "best_plan",
        "B",
        Mistake("A", "The ratio depends on the number of failures, and plan A has the fewest."),
        Mistake(
            "C",
            "More units make the test shorter, but the ratio depends on the number of failures.",
        ),
        why="Now think about the advantages of the other two plans, and read the model answer.",
    )


def exercise_6() -> tuple[Question, ...]:
    failures = np.array([120, 340, 610])

    def estimate(name: str, stop: float, other_stop: float) -> Number:
        total = failures.sum() + 5 * stop
        return Number(
            name,
            total / 3,
            Mistake(
                (failures.sum() + 5 * other_stop) / 3,
                "That is the other plan's estimate. When does this test end?",
            ),
            mistakes.n_for_r(total / 8),
            mistakes.dropped_censored(failures.mean()),
            Mistake(
                (failures.sum() + stop) / 3,
                "Five lamps are still working when the test ends, and each adds its time.",
            ),
            *(
                Mistake(
                    (failures.sum() + 900 + 4 * end) / 4,
                    "The test has ended before the failure at 900 hours, so that failure is not "
                    "observed.",
                )
                for end in (stop, 900)
            ),
            Mistake(
                (failures.sum() + 5 * 900) / 3,
                "The survivors are censored when the test ends, which is before 900 hours.",
            ),
            Mistake(
                (failures.sum() + 4 * stop) / 3,
                "The lamp that would fail at 900 hours is also still working, so there are five.",
            ),
            Mistake(8 * stop / 3, "A lamp that has failed adds no more time."),
            Mistake(total, "That is the total time on test. Divide it by the number of failures."),
            hint=f"The test ends after {stop} hours, with five lamps still working.",
        )

    return (
        estimate("theta_a", stop=800, other_stop=610),
        estimate("theta_b", stop=610, other_stop=800),
        Choice(
            "risky_plan",
            "A",
            Mistake(
                "B", "Plan B continues until it has three failures, so it always gives an estimate."
            ),
            aliases={"A": ["type I", "type 1"], "B": ["type II", "type 2"]},
            why="A test that stops at a fixed time may have no failure.",
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    def solve(
        units: int = 16, alpha: float = 2, b: float = stats.chi2.ppf(0.95, 2), p: float = 0.1
    ) -> dict:
        theta = (2 * units * 1500**alpha / b) ** (1 / alpha)
        return {"tenth_bound": theta * (-np.log(1 - p)) ** (1 / alpha)}

    work = Working(
        solve,
        Mistake(
            {"b": stats.chi2.ppf(0.9, 2)},
            "That is the bound for 90% confidence. The contract says 95%.",
        ),
        Mistake(
            {"b": stats.chi2.ppf(0.975, 2)},
            "That is the lower end of a two-sided 95% interval. A bound puts all 5% in one tail.",
        ),
        Mistake(
            {"b": stats.chi2.ppf(0.05, 2)},
            "It looks as if you used the 5% quantile of χ², or ln 0.95 in place of ln 0.05. We "
            "reject each θ for which the probability that all survive is below 5%.",
        ),
        *(
            Mistake(
                {"b": stats.chi2.ppf(0.95, df)},
                f"It looks as if you used χ² with df = {df}. With no failure, 2r + 2 is 2.",
            )
            for df in (1, 4, 32, 34)
        ),
        Mistake(
            {"b": 2 * stats.chi2.ppf(0.95, 2)},
            "It looks as if you used s/b. The bound for θ^α is 2s/b.",
        ),
        Mistake({"b": 2}, "That is the estimate if one bearing had failed. We want a bound."),
        Mistake({"alpha": 1}, "That is the bound for shape 1. Give the one for shape 2."),
        mistakes.shape_for_sigma({"alpha": 1 / 2}),
        Mistake({"units": 1}, "That is the bound from one bearing. All 16 bearings add to s."),
        Mistake(
            {"units": 16**2},
            "It looks as if you squared the total time. Square each time, and then add.",
        ),
        Mistake(
            {"p": 0.9}, "That is the bound for the time by which 90% have failed. We want 10%."
        ),
        Mistake(
            {"p": 0.05}, "That is the bound for the time by which 5% have failed. We want 10%."
        ),
        Mistake(
            {"p": 0.5},
            "That is the bound for the median. We want the time by which 10% have failed.",
        ),
        Mistake(
            {"p": 1 - np.exp(-1)},
            "That is the bound for θ. Use it to compute the time by which 10% have failed.",
        ),
    )
    bound, factor = work.values["tenth_bound"], np.sqrt(-np.log(0.9))
    return (
        work.ask(
            Number,
            "tenth_bound",
            Mistake(
                bound * factor,
                "It looks as if you multiplied θ by −ln 0.9, as for an exponential. For a "
                "Weibull, that factor is raised to the power 1/α.",
            ),
            Mistake(
                (bound / factor) ** 2,
                "That is the bound for θ². Take its square root, and then compute the percentile.",
            ),
            bound="lower",
            hint="θ² > s/(−ln 0.05), where s is the sum of the squared times.",
        ),
        Choice(
            "still_met",
            "no",
            Mistake("yes", "Compute the bound again with α = 1, and compare it with 1,000 hours."),
            claim="met",
            why="The result depends on the shape that we assume.",
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    where = {"a": (0.6, 1.4), "b": (1.6, 2.4), "theta_hat": "s/r"}
    ask = partial(Formula, symbols="s r theta a b", where=where)

    def end(name: str, quantile: str, other: str) -> Formula:
        return ask(
            name,
            f"2s/{quantile}",
            Mistake(
                f"2s/{other}",
                "That is the other end. θ is in the denominator of the pivot, so the larger "
                "quantile b gives the smaller θ.",
            ),
            *(
                Mistake(f"{either}/(2s)", "That is a limit for 1/θ. We want a limit for θ.")
                for either in "ab"
            ),
            *(
                Mistake(f"2s {either}", "To solve for θ, divide by the quantile. Do not multiply.")
                for either in "ab"
            ),
            Mistake(f"2 theta_hat/{quantile}", "The numerator must be the total time, s = rθ̂."),
            # Which quantile gives which end depends on the student's pivot.
            follows="solve((pivot - a) (pivot - b), theta)",
            hint="Set the pivot equal to a, and then to b. Solve each equation for θ.",
        )

    return (
        ask(
            "pivot",
            "2s/theta",
            Mistake(
                "s/theta", "Each term of s/θ has mean 1. A χ² with 2 degrees of freedom has mean 2."
            ),
            Mistake("s/(2 theta)", "A spacing has mean θ. To get the mean 2, multiply it by 2/θ."),
            Mistake("2 s theta", "A spacing has mean θ. To get the mean 2, divide by θ."),
            Mistake(
                "2 r s/theta", "s is already the sum of the r spacings. Do not multiply it by r."
            ),
            Mistake("2 s/(r theta)", "That is the average of the r terms. Their sum is χ²."),
            hint="Multiply each spacing by the constant that makes its mean 2.",
        ),
        ask(
            "degrees",
            "2r",
            Mistake("r", "There are r terms, but each of them has 2 degrees of freedom."),
            Mistake("2", "That is for one spacing. Add the degrees of freedom of all r spacings."),
            *(
                Mistake(wrong, "Nothing is subtracted here. Just add the degrees of freedom.")
                for wrong in ("r - 1", "2r - 1", "2r - 2")
            ),
            hint="The degrees of freedom of independent χ² variables add.",
        ),
        end("lower_end", quantile="b", other="a"),
        end("upper_end", quantile="a", other="b"),
    )

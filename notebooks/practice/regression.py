"""Lifetimes that depend on a stress."""

from random import Random
from typing import Any

import numpy as np
from scipy import stats

from lifetime_teach.classroom.checks.practice import Task, kind, table
from lifetime_teach.classroom.exercises import (
    Choice,
    Interval,
    Mistake,
    Number,
    Working,
    mistakes,
)

_SIDES = np.array([-1.96, 1.96])


@kind("Reading a regression table", lesson=14)
def regression_table(draw: Random) -> Task:
    slope, se = -draw.randint(25, 60) / 10, draw.randrange(32, 80, 5) / 100
    use, sigma = draw.choice([10, 12, 15, 20]), draw.choice([0.4, 0.5, 0.6, 0.8])
    test, intercept = (
        use + draw.choice([5, 8, 10]),
        round(8 - slope * np.log(use) + draw.random(), 1),
    )
    mu, w, step = intercept + slope * np.log(use), np.log(-np.log(0.9)), np.log(use / test)
    tenth, factor, ends = np.exp(mu + sigma * w), np.exp(slope * step), slope + _SIDES * se
    report = (
        "```text\nWeibull regression\n\n            Estimate   Standard error\n"
        f"intercept   {intercept:8.2f}   {se * np.log(test):14.2f}\n"
        f"log_kv      {slope:8.2f}   {se:14.2f}\n"
        f"sigma       {sigma:8.2f}   {sigma / 7:14.2f}\n```"
    )
    return Task(
        "Lifetimes are in hours, and `log_kv` is the natural logarithm of the "
        f"voltage.\n\n{report}\n\n"
        f"How many times longer is life at {use} kV than at {test} kV? Estimate the time by which "
        f"10% fail at {use} kV. Give the 95% Wald interval for the slope.",
        [
            Number(
                "factor",
                factor,
                Mistake(
                    np.exp(slope * (use - test)), "That uses the voltages. Use their logarithms."
                ),
                Mistake(
                    factor ** (1 / sigma),
                    "That is the ratio of the hazards. The ratio of times does not involve σ.",
                ),
                relative=0.01,
            ),
            Number(
                "tenth",
                tenth,
                Mistake(np.exp(mu), "That is θ, by which 63.2% fail. Add σw to μ first."),
                mistakes.shape_for_sigma(np.exp(mu + w / sigma)),
                Mistake(np.exp(mu + sigma * np.log(-np.log(0.1))), "By that time 90% have failed."),
                Mistake(np.exp(mu + sigma * stats.norm.ppf(0.1)), "That uses the lognormal's w."),
                relative=0.03,
                if_close="The slope magnifies any rounding of the logarithm, so keep four digits.",
            ),
            Interval("slope_interval", ends, *mistakes.of_wald(slope, se), within=0.02),
        ],
        [
            f"Every quantile is multiplied by exp({slope} × (ln {use} − ln {test})) = "
            f"**{factor}**.",
            f"At {use} kV, μ = {intercept} − {-slope} × {np.log(use)} = {mu}.",
            f"With w = ln(−ln 0.9) = {w}, the time is exp({mu} − {sigma} × {-w}) = **{tenth}** "
            "hours.",
            f"{slope} ± 1.96 × {se} goes from **{ends[0]:.2f}** to **{ends[1]:.2f}**.",
        ],
    )


@kind("Acceleration by heat", lesson=14)
def arrhenius(draw: Random) -> Task:
    slope, use, test = (
        draw.randint(40, 90) / 100,
        10 * draw.randint(4, 8),
        10 * draw.randint(11, 15),
    )
    median = 100 * draw.randint(3, 20)

    def solve(zero: float = 273.15, sign: int = 1) -> dict:
        factor = np.exp(sign * slope * (11605 / (use + zero) - 11605 / (test + zero)))
        return {"factor": factor, "median": median * factor}

    work = Working(
        solve,
        Mistake({"zero": 0}, "That uses degrees Celsius. Add 273.15 first."),
        Mistake({"sign": -1}, "That is the reciprocal. Life is longer at the lower temperature."),
    )
    factor, at_use = work.values.values()
    cool, hot = 11605 / (use + 273.15), 11605 / (test + 273.15)
    digits = "The two values of x lie close together, so keep two decimals in each."
    return Task(
        f"A lognormal regression has the slope {slope} for x = 11605/(°C + 273.15). At {test} °C "
        f"the median life is {median} hours. Find the acceleration factor: how many times longer "
        f"is life at {use} °C? Also find the median life at {use} °C.",
        [work.ask(Number, name, relative=0.02, if_close=digits) for name in work.values],
        [
            f"x is {cool} at {use} °C, and {hot} at {test} °C.",
            f"The factor is exp({slope} × {cool - hot}) = **{factor}**.",
            f"The median is {median} × {factor} = **{at_use}** hours, if the line is still right "
            "there.",
        ],
    )


@kind("Is the line good enough?", lesson=14)
def lack_of_fit(draw: Random) -> Task:
    m, free, fall = draw.randint(4, 7), -draw.randint(900, 3000) / 10, draw.randint(8, 80) / 10
    line, df, w = round(free - fall, 1), m - 2, 2 * fall
    limit, dfs = stats.chi2.ppf(0.95, df), range(1, 8)
    reject, other = ("yes", "no") if w > limit else ("no", "yes")
    limits: dict[str, Any] = {
        "Degrees of freedom": dfs,
        "95% point of χ²": [f"{x:.2f}" for x in stats.chi2.ppf(0.95, dfs)],
    }
    count = "The line has two parameters for μ, where the groups have one each."
    return Task(
        f"Units were tested at {m} stresses, and all share one σ. With a free μ for each stress, ℓ "
        f"reaches {free}. With μ on a straight line it reaches {line}. Test the line: give W and "
        "its "
        f'degrees of freedom. Is it rejected at the 5% level, `"yes"` or `"no"`?{table(limits)}',
        [
            Number("w", w, mistakes.half_w(fall), within=0.06),
            Number(
                "df", df, *(Mistake(x, count) for x in (1, m - 1, m, m + 1)), within=0, hint=count
            ),
            Choice(
                "rejected",
                reject,
                Mistake(other, "Compare W with the χ² point for your degrees of freedom."),
            ),
        ],
        [
            f"W = 2 × ({free} + {-line}) = **{w}**.",
            f"The groups have {m} + 1 parameters, and the line has 3. The difference is **{df}**.",
            f"The χ² point is {limit:.2f}, so the answer is **{reject}**.",
        ],
    )

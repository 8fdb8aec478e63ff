"""Exercises of lesson 12: comparing groups."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Also,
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

_WALD = "That is from a Wald interval. We want the likelihood interval."
_SEPARATE = "That is from the separate fits. This case assumes one σ for the two groups."


def exercise_1() -> tuple[Question, ...]:
    difference, errors, sides = 8.4 - 7.7, np.array([0.20, 0.21]), np.array([-1.96, 1.96])
    right = np.hypot(*errors)

    def solve(se: float = right, sign: int = 1) -> dict:
        ratio = np.exp(sign * difference + sides * se)
        return {"relay_z": sign * difference / se, "relay_ratio": ratio}

    one_group = "That uses one group's standard error. Both estimates are uncertain."
    slips = {
        errors.sum(): "It looks as if you added the standard errors. Add the variances.",
        **dict.fromkeys([*errors, errors.mean()], one_group),
        right**2: "It looks as if you used the variance for the standard error.",
        errors.sum()
        ** 0.5: "It looks as if you added the standard errors under the root. Square them.",
        np.sqrt(
            np.diff(errors**2)[0]
        ): "You subtracted the variances. Add them, also for a difference.",
    }
    work = Working(
        solve,
        *(
            Mistake({"se": se, "sign": sign}, text)
            for se, text in slips.items()
            for sign in (1, -1)
        ),
    )
    z, ratio = work.values.values()
    return (
        work.ask(
            Number,
            "relay_z",
            Also(-z, "That is for μ₂ − μ₁, which makes no difference to the test."),
            Mistake(z**2, "That is Z², the statistic that is compared with 3.84. We want Z."),
            Mistake(2 * stats.norm.sf(z), "That is the p-value. We want Z."),
            Mistake(
                right, "That is the standard error of the difference. Divide the difference by it."
            ),
            hint="The variance of the difference is 0.20² + 0.21².",
        ),
        work.ask(
            Interval,
            "relay_ratio",
            Mistake(
                difference + sides * right,
                "That is the interval for μ₁ − μ₂. Take `np.exp` of its ends to get the ratio.",
            ),
            Mistake(
                1 / ratio[::-1],
                "That is for the second median over the first. Take the reciprocals.",
            ),
            Mistake(
                np.exp(difference) * (1 + sides * right),
                "That is the standard interval. Make the interval for μ₁ − μ₂, and take exp.",
            ),
            Mistake(
                np.exp(difference) + sides * right,
                "The SE belongs to μ₁ − μ₂. Add it before the exp.",
            ),
            *(
                Mistake(
                    ends,
                    "That is for μ₁/μ₂. The medians are exp(μ), so their ratio is exp(μ₁ − μ₂).",
                )
                for ends in (8.4 / 7.7 + sides * right, 8.4 / 7.7 * np.exp(sides * right))
            ),
            *mistakes.of_wald(difference, right, np.exp),
            hint="Make the interval for μ₁ − μ₂, and take exp of its ends.",
        ),
        Choice(
            "relays_differ",
            "yes",
            Mistake(
                "no", "Overlapping intervals do not decide the question. Compare your Z with 1.96."
            ),
            claim="differ different",
        ),
    )


def exercise_2() -> Question:
    def log_times(d: float, mu2: float, sigma: float, t: Array, failed: Array, first: Array) -> Any:
        return lt.Lifetimes.right_censored(np.log(t), failed)

    def model(d: float, mu2: float, sigma: float, t: Array, failed: Array, first: Array) -> Any:
        return lt.Distribution("sev", mu2 + d * first, sigma)

    def loglik(d: float, mu2: float, sigma: float, t: Array, failed: Array, first: Array) -> float:
        z = (np.log(t) - mu2 - d * first) / sigma
        return np.sum(failed * (z - np.log(sigma)) - np.exp(z))

    def regrouped(change: Callable[[Array], Array]) -> Callable[..., float]:
        return lambda d, mu2, sigma, t, failed, first: loglik(
            d, mu2, sigma, t, failed, change(first)
        )

    def only(rows: Callable[[Array], Array]) -> Callable[..., float]:
        return lambda d, mu2, sigma, *units: loglik(
            d, mu2, sigma, *(x[rows(units[2])] for x in units)
        )

    t, first = np.array([3.0, 7.5, 12.0, 12.0, 1.2, 2.6, 4.1, 6.0]), np.arange(8) < 4
    units = t, np.array([1, 1, 1, 0, 1, 0, 1, 0], dtype=bool), first
    return LogLikelihood(
        "parallel_loglik",
        log_times,
        model,
        Mistake(
            regrouped(np.logical_not), "It looks as if you added d to group 2, not to group 1."
        ),
        Mistake(
            regrouped(np.ones_like),
            "It looks as if you added d to both groups. Only group 1 has it.",
        ),
        Mistake(
            regrouped(lambda first: -1.0 * first),
            "It looks as if group 1 has `mu2 - d`. Check the brackets: z = (ln t − (mu2 + d))/σ.",
        ),
        Mistake(only(np.array), "That has the units of group 1 only. Add those of group 2."),
        Mistake(only(np.logical_not), "That has the units of group 2 only. Add those of group 1."),
        Mistake(
            lambda d, mu2, sigma, t, *rest: loglik(d, mu2, sigma, np.exp(t), *rest),
            "It looks as if you took `t` for log times. It holds the times: z needs ln t.",
        ),
        Mistake(
            lambda d, mu2, sigma, t, failed, first: (
                loglik(d, mu2, sigma, t, failed, first) - np.log(t[failed]).sum()
            ),
            "That is right on the time scale. For the log times, leave out the terms −ln t.",
        ),
        at=[
            (0.7, 1.6, 0.6, *units),
            (-0.4, 2.0, 1.5, *units),
            (1.5, 1.0, 0.8, *units),
            (0.5, 1.2, 0.7, t, np.ones(8, dtype=bool), first),
        ],
        hint="A failure adds z − exp(z) − ln σ, and a censored unit −exp(z).",
    )


def exercise_3() -> tuple[Question, ...]:
    residents = {sex: lt.datasets.channing_house(sex) for sex in ("female", "male")}

    def solve(change: Callable[..., Any] = lambda data: data) -> dict:
        sexes = lt.compare({sex: change(data) for sex, data in residents.items()}, "weibull")
        ratio = sexes.quantile_ratio("female", "male", common_scale=True)
        return {"scale_statistic": sexes.equal_scales().statistic, "age_ratio": ratio.interval()}

    # Few slips here: each likelihood interval for truncated groups takes a while.
    work = Working(solve, mistakes.forgot_truncation({"change": mistakes.untruncated}))
    sexes = lt.compare(residents, "weibull")
    test, ends = sexes.equal_scales(), np.array(work.values["age_ratio"])
    ratio = sexes.quantile_ratio("female", "male", common_scale=True)
    separate = sexes.quantile_ratio("female", "male", 0.5)
    return (
        work.ask(
            Number,
            "scale_statistic",
            Mistake(sexes.equal_locations().statistic, "That is the test of equal locations."),
            Mistake(
                sexes.equal_distributions().statistic, "That tests μ and σ at once. Test σ alone."
            ),
            Mistake(test.p_value, "That is the p-value. We want the statistic W."),
            mistakes.half_w(test.statistic / 2),
            Mistake(
                sexes.scale_ratio("female", "male").wald_test(1).statistic,
                "That is Wald's statistic. W compares the two maximised log-likelihoods.",
            ),
        ),
        work.ask(
            Interval,
            "age_ratio",
            *(Mistake(ratio.interval(method), _WALD) for method in ("transformed", "standard")),
            mistakes.cut_at_3_84(ratio.interval(level=mistakes.LEVEL_OF_3_84)),
            *(
                Mistake(separate.interval(method), f"{_SEPARATE} Pass `common_scale=True`.")
                for method in ("likelihood", "transformed")
            ),
            Mistake(np.log(ends), "That is the interval for μ₁ − μ₂. Take `np.exp` of its ends."),
            Mistake(1 / ends[::-1], "That is the men's over the women's. Name the women first."),
            Mistake(
                np.exp(sexes.location_difference("female", "male", common_scale=False).interval()),
                _SEPARATE,
            ),
            within=0.001,
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()
    both = [lt.compare(fluid, family) for family in ("loglogistic", "lognormal")]
    weibull = lt.compare(fluid, "weibull")
    pairs = [
        lt.compare({kv: fluid[kv] for kv in ("26", "28")}, one)
        for one in ("loglogistic", "lognormal")
    ]

    def statistics(name: str, test: str, *others: Mistake) -> Numbers:
        tests = [getattr(one, test)() for one in both]
        right = np.array([one.statistic for one in tests])
        return Numbers(
            name,
            right,
            Mistake([one.p_value for one in tests], "Those are the p-values. We want W."),
            Mistake(right / 2, "Those are the drops in ℓ. W is twice the drop."),
            Mistake(
                [getattr(one, test)().statistic for one in pairs],
                "Those are for 26 and 28 kV alone. Cases 1 and 3 compare all seven groups.",
            ),
            Mistake([getattr(weibull, test)().statistic] * 2, "Those are the lesson's Weibull."),
            *others,
        )

    def ends(contrast: str, method: str = "likelihood", *names: str, **options: Any) -> Array:
        estimates = [getattr(one, contrast)(*(names or ("26", "28")), **options) for one in both]
        return np.array([estimate.interval(method) for estimate in estimates]).T

    def upper_ends(name: str, contrast: str, *others: Mistake) -> Numbers:
        lower, upper = ends(contrast)
        return Numbers(
            name,
            upper,
            *(Mistake(ends(contrast, method)[1], _WALD) for method in ("transformed", "standard")),
            Mistake(lower, "Those are the lower ends. We want the upper ones."),
            Mistake(
                [getattr(one, contrast)("26", "28").value for one in both],
                "Those are the estimates. We want the upper ends of their intervals.",
            ),
            Mistake(ends(contrast, "likelihood", "28", "26")[1], "Those are for 28 kV against 26."),
            *others,
        )

    return (
        statistics("case_1", "equal_scales"),
        statistics(
            "case_3",
            "equal_locations",
            Mistake(
                [one.equal_distributions().statistic for one in both],
                "Those compare one sample with seven separate fits. Case 3 starts from a common σ.",
            ),
        ),
        upper_ends("case_2", "scale_ratio"),
        upper_ends(
            "case_4",
            "location_difference",
            Mistake(ends("location_difference", common_scale=False)[1], _SEPARATE),
        ),
        upper_ends(
            "case_5",
            "quantile_difference",
            Mistake(ends("quantile_ratio")[1], "Those are for the ratio. We want its logarithm."),
            Mistake(
                ends("quantile_difference", p=0.1)[1], "Those are for p = 0.1, not the median."
            ),
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()
    fits = {name: lt.compare(fluid, name) for name in ("weibull", "loglogistic", "lognormal")}
    separate = {name: 4 * len(fluid) - 2 * one.loglik for name, one in fits.items()}
    common = {
        name: 2 * (len(fluid) + 1) - 2 * one.common_scale_loglik for name, one in fits.items()
    }
    best, *others = sorted(fits, key=lambda name: min(separate[name], common[name]))
    lowest, loglik = common[best], fits[best].common_scale_loglik
    jacobian, count = 2 * np.log(fluid.pooled().time).sum(), "Seven μs and one σ make k = 8."
    return (
        Number(
            "lowest_aic",
            lowest,
            Mistake(
                min(separate.values()), "That is the best with seven scales. Try one scale too."
            ),
            Mistake(
                lowest - jacobian,
                "That is the AIC for the log times. The library's ℓ is on the time scale.",
            ),
            Mistake(
                min(separate.values()) - jacobian, "That is for the log times, and seven scales."
            ),
            Mistake(lowest - 2, "It looks as if you did not count the common σ as a parameter."),
            *(Mistake(2 * k - 2 * loglik, f"That has k = {k}. {count}") for k in (0, 1, 2, 9, 14)),
            *(
                Mistake(
                    2 * k - 2 * fits[best].loglik,
                    f"That has the ℓ of seven scales, with k = {k}. That model has 14 parameters.",
                )
                for k in (0, 2, 7, 8)
            ),
            Mistake(8 - 2 * loglik, f"Each parameter adds 2: AIC is −2ℓ + 2k. {count}"),
            Mistake(16 - loglik, "It looks as if ℓ is not doubled. AIC is −2ℓ + 2k."),
            *(
                Mistake(2 * k + 2 * value, "It looks as if ℓ has the wrong sign. AIC is −2ℓ + 2k.")
                for k, value in (
                    (8, loglik),
                    (8, min(one.common_scale_loglik for one in fits.values())),
                )
            ),
            *(
                Mistake(
                    table[name], f"That is the {name} with {scales}. Another model does better."
                )
                for scales, table in (("one scale", common), ("seven scales", separate))
                for name in fits
                if table[name] not in (lowest, min(separate.values()))
            ),
            Mistake(
                min(one.pooled.aic for one in fits.values()),
                "That is one fit to all the rows. Each voltage needs its own μ.",
            ),
            within=0.1,
            hint=f"AIC is −2ℓ + 2k. {count}",
        ),
        Choice(
            "best_family",
            best,
            *(
                Mistake(name, f"Another family beats the {name}. Did you try each with one scale?")
                for name in others
            ),
        ),
    )


def exercise_6() -> tuple[Question, ...]:
    def df(name: str, without: int, under: int, hint: str, *others: Mistake) -> Number:
        lost = "The degrees of freedom are the number of parameters that H₀ removes."
        return Number(
            name,
            without - under,
            Mistake(without, f"That counts the parameters without the hypothesis. {lost}"),
            Mistake(under, f"That counts the parameters that are left. {lost}"),
            Mistake(1, f"One hypothesis can remove several parameters. {lost}"),
            *others,
            within=0,
            hint=hint,
        )

    return (
        df(
            "df_same",
            8,
            2,
            "Four Weibulls have 8 parameters. How many has one?",
            Mistake(3, "That makes only the four μ equal, or only the four σ. Make both equal."),
            Mistake(7, "That leaves one parameter. A single Weibull has two."),
        ),
        df(
            "df_exponential",
            8,
            4,
            "Four Weibulls have 8 parameters. How many have four exponentials?",
            Mistake(3, "That is for four equal σ. An exponential also fixes their value, at 1."),
            Mistake(7, "That is for one exponential. Here each supplier keeps its own mean."),
        ),
        df(
            "df_pairs",
            5,
            3,
            "With a common σ there are 5 parameters to begin with. How many are left?",
        ),
        Choice(
            "rejected",
            "no",
            Mistake(
                "yes",
                "W is 8.6, and 3.84 is the critical value for one degree of freedom. Find yours.",
            ),
            claim="reject rejected",
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="mu1 mu2 sigma1 sigma2 w")
    return (
        ask(
            "log_ratio",
            "mu1 - mu2 + (sigma1 - sigma2) w",
            Mistake(
                "(mu1 + sigma1 w)/(mu2 + sigma2 w)",
                "That is a ratio of logarithms. The logarithm of a ratio is their difference.",
            ),
            Mistake("mu1 - mu2 + (sigma1 + sigma2) w", "Subtract all of μ₂ + σ₂w. Use brackets."),
            hint="The logarithm of the p quantile in group j is μⱼ + σⱼw.",
        ),
        ask(
            "factor",
            "exp(mu1 - mu2)",
            Mistake("mu1 - mu2", "That is the logarithm of the ratio. Take exp of it."),
            Mistake("mu1/mu2", "μ is already a logarithm, so subtract the two and take exp."),
            follows="exp(subs(log_ratio, sigma1, sigma2))",
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="sigma1 sigma2 v1 v2")
    z = "ln(sigma1/sigma2)/sqrt(v1/sigma1^2 + v2/sigma2^2)"
    return (
        ask(
            "variance",
            "v1/sigma1^2 + v2/sigma2^2",
            Mistake("v1 + v2", "That is the variance of σ̂₁ − σ̂₂. Use the delta method for ln σ̂."),
            Mistake("v1/sigma1 + v2/sigma2", "The delta method uses the square of the derivative."),
            Mistake("v1/sigma1^2 - v2/sigma2^2", "Variances are added, also for a difference."),
        ),
        ask(
            "z",
            z,
            Also(f"-{z}", "Either sign is right."),
            Mistake(
                "ln(sigma1/sigma2)/(v1/sigma1^2 + v2/sigma2^2)",
                "Divide by the standard error, which is the square root of the variance.",
            ),
            Mistake(
                "(sigma1 - sigma2)/sqrt(v1 + v2)",
                "That is a valid Z for the difference. Here we want the one for the log ratio.",
            ),
            follows="ln(sigma1/sigma2)/sqrt(variance)",
        ),
    )

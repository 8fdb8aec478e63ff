"""Exercises of lesson 8: quantiles and survival."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
    Function,
    Interval,
    Mistake,
    Number,
    Numbers,
    Question,
    Working,
    mistakes,
)

_STANDARD = {"normal": stats.norm, "logistic": stats.logistic}
_VARIANCE = "The variance of μ̂ + wσ̂ is Var(μ̂) + 2w·Cov(μ̂, σ̂) + w²·Var(σ̂)."
_OTHER_TAIL = "It looks as if w is the quantile for 1 − p."
_COVARIANCES = {"v11": (0.6, 2.4), "v12": (-0.5, 0.5), "v22": (0.6, 2.4)}
_NO_COVARIANCE = "The term with the covariance is missing. The two estimates are correlated."
_COVARIANCE_ONCE = "The covariance term needs the factor 2, as in (x + y)² = x² + 2xy + y²."

# Wrong variances of μ̂ + wσ̂, from w and the three entries of V.
_VARIANCES: dict[str, Callable[..., float]] = {
    "It looks as if you left out the covariance.": lambda w, m, c, s: m + w**2 * s,
    "It looks as if the covariance term has no factor 2.": lambda w, m, c, s: m + w * c + w**2 * s,
    "The covariance term has the wrong sign.": lambda w, m, c, s: m - 2 * w * c + w**2 * s,
    "The factor w is missing from the covariance term.": lambda w, m, c, s: m + 2 * c + w**2 * s,
    "It looks as if w is not squared.": lambda w, m, c, s: m + 2 * w * c + w * s,
    "It looks as if you used |w| in place of w².": lambda w, m, c, s: m + 2 * w * c + abs(w) * s,
    "The factor w² is missing from the variance of σ̂.": lambda w, m, c, s: m + 2 * w * c + s,
    "The term for σ̂ is negative. To square −1.645, put it in brackets.": (
        lambda w, m, c, s: m + 2 * w * c - w**2 * s
    ),
    "It looks as if the two variances are swapped.": lambda w, m, c, s: s + 2 * w * c + w**2 * m,
    "It looks as if you only added the two variances.": lambda w, m, c, s: m + s,
    "It looks as if you added V's entries without w.": lambda w, m, c, s: m + 2 * c + s,
    "It looks as if you used only the variance of μ̂.": lambda w, m, c, s: m,
}


def exercise_1() -> tuple[Question, ...]:
    w, entries, sides = -1.645, (0.04, 0.015, 0.025), np.array([-1.96, 1.96])

    def solve(
        variance: float = 0.04 + 2 * w * 0.015 + w**2 * 0.025, y: float = 7 + w * 0.8
    ) -> dict:
        se = np.sqrt(variance)
        return {"bearing_se": se, "bearing_interval": np.exp(y + sides * se)}

    work = Working(
        solve,
        *(
            Mistake({"variance": variance(w, *entries)}, f"{message} {_VARIANCE}")
            for message, variance in _VARIANCES.items()
        ),
        Mistake(
            {"variance": 0.04**2 + 2 * w * 0.015**2 + w**2 * 0.025**2},
            "It looks as if you squared the entries. They are already variances.",
        ),
        Mistake(
            {"y": 7 - w * 0.8}, "That is an interval around the 95% quantile. Here w is negative."
        ),
        Mistake({"y": 7}, "That is an interval around the median, exp(μ̂). The centre is μ̂ + wσ̂."),
        Mistake(
            {"y": 7 - w * 0.8, "variance": 0.04 - 2 * w * 0.015 + w**2 * 0.025},
            "That is the result for the 95% quantile. Here w is negative, both in the estimate "
            "and in the variance.",
        ),
    )
    y, se = 7 + w * 0.8, work.values["bearing_se"]
    return (
        work.ask(
            Number,
            "bearing_se",
            Mistake(se**2, "That is the variance. Take its square root."),
            Mistake(np.exp(y) * se, "That is the standard error of t̂. We want that of ŷ = ln t̂."),
            hint=_VARIANCE,
        ),
        work.ask(
            Interval,
            "bearing_interval",
            Mistake(
                np.exp(y) * (1 + sides * se),
                "That is the standard interval. First compute the interval for ln t, and then "
                "apply exp to both ends.",
            ),
            Mistake(y + sides * se, "That is the interval for y = ln t. Apply exp to both ends."),
            Mistake(
                np.exp(y) + sides * se,
                "The standard error belongs to ln t. Use it before you apply exp.",
            ),
            *mistakes.of_wald(y, se, np.exp),
            relative=0.012,  # ŷ = 5.68 and an end of 6.15 are each rounded before the exp.
            hint="ŷ is 5.684. Add and subtract 1.96 standard errors, and then apply exp.",
        ),
    )


def exercise_2() -> Question:
    def interval(
        variance: Callable[..., float] = lambda w, m, c, s: m + 2 * w * c + w**2 * s,
        quantile: Callable[..., float] = lambda p, family: _STANDARD[family].ppf(p),
        factor: Callable[..., float] = lambda level: stats.norm.ppf((1 + level) / 2),
        root: Callable[..., float] = np.sqrt,
        centre: Callable[..., float] = lambda mu, step: mu + step,
    ) -> Callable[..., Array]:
        """The right function, or one with a part replaced."""

        def ends(p: float, mu: float, sigma: float, V: Array, family: str, level: float) -> Array:
            w = quantile(p, family)
            margin = factor(level) * root(variance(w, V[0, 0], V[0, 1], V[1, 1]))
            return centre(mu, sigma * w) + np.array([-margin, margin])

        return ends

    two_tails = "An interval has two tails, so the factor is Φ⁻¹((1 + level)/2)."
    covariance = np.array([[0.04, 0.015], [0.015, 0.025]])
    return Function(
        "wald_interval",
        interval(),
        *(Mistake(interval(wrong), f"{text} {_VARIANCE}") for text, wrong in _VARIANCES.items()),
        Mistake(
            interval(quantile=lambda p, family: stats.norm.ppf(p)),
            "For the logistic, w is ln(p/(1 − p)), not Φ⁻¹(p).",
        ),
        Mistake(
            interval(quantile=lambda p, family: stats.logistic.ppf(p)),
            "For the normal, w is Φ⁻¹(p), not ln(p/(1 − p)).",
        ),
        Mistake(interval(quantile=lambda p, family: _STANDARD[family].isf(p)), _OTHER_TAIL),
        Mistake(
            interval(
                quantile=lambda p, family: _STANDARD[family].ppf(p if family == "normal" else 1 - p)
            ),
            "For the logistic, w is ln(p/(1 − p)). Your fraction is upside down.",
        ),
        Mistake(
            interval(
                quantile=lambda p, family: (
                    stats.norm if family == "normal" else stats.gumbel_l
                ).ppf(p)
            ),
            "For the logistic, w is ln(p/(1 − p)). ln(−ln(1 − p)) belongs to the Weibull.",
        ),
        Mistake(
            interval(quantile=lambda p, family: p),
            "It looks as if you used p as w. But w is the p quantile of U.",
        ),
        Mistake(
            interval(factor=lambda level: 1.96),
            "The factor 1.96 is for 95% only. Compute it from `level`.",
        ),
        Mistake(interval(factor=stats.norm.ppf), f"{two_tails} Yours is Φ⁻¹(level)."),
        Mistake(interval(factor=stats.norm.isf), f"{two_tails} Yours is Φ⁻¹(1 − level)."),
        Mistake(
            interval(factor=lambda level: stats.norm.isf(level / 2)),
            f"{two_tails} It looks as if you used `level` in place of 1 − level.",
        ),
        Mistake(
            lambda p, mu, sigma, V, family, level: interval(
                factor=lambda level: _STANDARD[family].ppf((1 + level) / 2)
            )(p, mu, sigma, V, family, level),
            "Only w comes from the family. The estimate is approximately normal for every "
            "family, so the factor is always Φ⁻¹((1 + level)/2).",
        ),
        Mistake(
            interval(root=float),
            "It looks as if you used the variance as the standard error. Take its square root.",
        ),
        Mistake(
            interval(centre=lambda mu, step: mu),
            "That is an interval around μ̂. The centre is μ̂ + wσ̂.",
        ),
        Mistake(interval(centre=lambda mu, step: mu - step), "The centre is μ̂ + wσ̂, not μ̂ − wσ̂."),
        Mistake(
            lambda *given: np.exp(interval()(*given)),
            "That is the interval for t. We want it for y = ln t, so leave out the `np.exp`.",
        ),
        at=[
            (0.1, 7.0, 0.8, covariance, "normal", 0.95),
            (0.75, 5.1, 0.4, covariance / 4, "logistic", 0.95),
            (0.25, 3.0, 1.2, covariance * 2, "logistic", 0.9),
            (0.9, 4.0, 0.5, covariance, "normal", 0.99),
        ],
        within=0.001,
        hint=_VARIANCE,
    )


def exercise_3() -> tuple[Question, ...]:
    controls = lt.datasets.locomotive_controls()
    y, failed = np.log(controls.time), controls.failed

    def fitted(y: Array, failed: Array, family: str) -> lt.Fit:
        return lt.fit(lt.Lifetimes.right_censored(y, failed), family)

    def statistic(y0: float, p: float, y: Array, failed: Array, family: str) -> float:
        return float(fitted(y, failed, family).quantile(p).test(y0).statistic)

    def on_slice(y0: float, p: float, y: Array, failed: Array, family: str) -> float:
        fit = fitted(y, failed, family)
        sigma = fit.model.sigma
        return 2 * (
            fit.loglik - fit.likelihood.loglik(y0 - sigma * _STANDARD[family].ppf(p), sigma)
        )

    def normal_w(y0: float, p: float, y: Array, failed: Array, family: str) -> float:
        return statistic(y0, _STANDARD[family].cdf(stats.norm.ppf(p)), y, failed, family)

    def interval(family: str) -> Interval:
        fit = fitted(y, failed, family)
        quartile = fit.quantile(0.75)
        sliced = [
            optimize.brentq(lambda y0: on_slice(y0, 0.75, y, failed, family) - 3.8415, *bracket)
            for bracket in ((4, quartile.value), (quartile.value, 7))
        ]
        return Interval(
            f"{family}_interval",
            quartile.interval(),
            *(one for one in mistakes.of_interval(quartile) if "transformed" not in one.message),
            mistakes.slice_for_profile(sliced),
            Mistake(np.exp(quartile.interval()), "That is the interval for t. We want y = ln t."),
            Mistake(
                fit.quantile(0.25).interval(), f"That is the interval for p = 0.25. {_OTHER_TAIL}"
            ),
            Mistake(fit.quantile(0.5).interval(), "That is the interval for μ, the median of y."),
            Mistake(
                fit.quantile(_STANDARD[family].cdf(stats.norm.ppf(0.75))).interval(),
                "It looks as if you used the normal's w. For the logistic it is ln(p/(1 − p)).",
            ),
            Mistake(
                fitted(controls.time, failed, family).quantile(0.75).interval(),
                "It looks as if you fitted the family to the times themselves. Take their "
                "logarithms first.",
            ),
            mistakes.censored_as_failures(
                fitted(y, failed | True, family).quantile(0.75).interval()
            ),
            within=0.002,
            hint="Find the two values of y₀ at which W is 3.84.",
        )

    few = np.array([0.4, 1.1, 1.3, 1.9, 2.2, 2.2]), np.array([1, 1, 0, 1, 1, 0], dtype=bool)
    return (
        Function(
            "lr_statistic",
            statistic,
            mistakes.slice_for_profile(on_slice),
            mistakes.half_w(lambda *given: statistic(*given) / 2),
            Mistake(
                lambda y0, p, *rest: statistic(y0, 1 - p, *rest),
                f"{_OTHER_TAIL} Or μ = y₀ − σw has the wrong sign.",
            ),
            Mistake(
                lambda y0, p, *rest: statistic(y0, 0.5, *rest),
                "That is the test of μ = y₀. The hypothesis is μ + σw = y₀.",
            ),
            Mistake(
                normal_w,
                "It looks as if you used the normal's w for both families. The logistic's is "
                "ln(p/(1 − p)).",
            ),
            Mistake(
                lambda y0, p, y, failed, family: statistic(y0, p, y, failed, "normal"),
                "Your function always gives the statistic for the normal. Use `family`.",
            ),
            mistakes.censored_as_failures(
                lambda y0, p, y, failed, family: statistic(y0, p, y, failed | True, family)
            ),
            Mistake(
                lambda y0, p, *rest: fitted(*rest).quantile(p).wald_test(y0).statistic,
                "That is the Wald statistic. W compares the maximum with the profile.",
            ),
            Mistake(
                lambda y0, p, _, __, family: statistic(y0, p, y, failed, family),
                "That is right for the controls only. Fit the `y` and `failed` that you are given.",
            ),
            at=[
                (4.0, 0.1, y, failed, "normal"),
                (5.9, 0.75, y, failed, "logistic"),
                (0.2, 0.25, *few, "logistic"),
                (4.5, 0.9, *few, "normal"),
            ],
            within=0.002,
            hint="Put μ = y₀ − σw, and maximise over σ between wide bounds.",
        ),
        interval("normal"),
        interval("logistic"),
    )


def exercise_4() -> tuple[Question, ...]:
    controls, claim = lt.datasets.locomotive_controls(), 0.91
    fits = [lt.fit(controls, family) for family in ("lognormal", "loglogistic")]
    warranties = [fit.survival(80) for fit in fits]
    statistics = np.array([warranty.test(claim).statistic for warranty in warranties])

    def on_slice(fit: lt.Fit, reliability: float) -> float:
        standard = _STANDARD[fit.family.removeprefix("log")]
        sigma, w = fit.model.sigma, standard.ppf(1 - reliability)
        return 2 * (fit.loglik - fit.likelihood.loglik(np.log(80) - sigma * w, sigma))

    def interval(fit: lt.Fit) -> Interval:
        warranty, standard = fit.survival(80), _STANDARD[fit.family.removeprefix("log")]
        sliced = [
            optimize.brentq(lambda r: on_slice(fit, r) - 3.8415, warranty.value, far)
            for far in (0.5, 0.99)
        ]
        return Interval(
            f"{fit.family}_interval",
            warranty.interval(),
            *mistakes.of_interval(warranty),
            mistakes.slice_for_profile(sliced),
            Mistake(
                1 - np.flip(warranty.interval()), "That is the interval for F(80). Use w for 1 − R."
            ),
            Mistake(
                stats.norm.cdf(standard.ppf(warranty.interval())),
                "It looks as if you used the normal's w. For the logistic it is ln((1 − R)/R).",
            ),
            within=0.0002,
            probability=True,
            hint="Put μ = ln 80 − σw, where w is the quantile of U for 1 − R, and maximise over σ.",
        )

    normal_w = stats.logistic.cdf(stats.norm.ppf(claim))
    return (
        *map(interval, fits),
        Numbers(
            "claim_statistics",
            statistics,
            mistakes.slice_for_profile([on_slice(fit, claim) for fit in fits]),
            Mistake(statistics / 2, "Those are the decreases in ℓ. W is twice the decrease."),
            Mistake(stats.chi2.sf(statistics, 1), "Those are the p-values. We want W itself."),
            Mistake(
                [warranty.wald_test(claim).statistic for warranty in warranties],
                "Those are the Wald statistics. W compares the maximum with the profile.",
            ),
            Mistake(
                [warranty.test(1 - claim).statistic for warranty in warranties],
                "Those are the tests of F(80) = 0.91. The claim is about R(80).",
            ),
            Mistake(
                [statistics[0], warranties[1].test(normal_w).statistic],
                "It looks as if you used the normal's w for the second. For the logistic it is "
                "ln((1 − R)/R).",
            ),
            hint="W is twice the distance from the maximum down to the profile at 0.91.",
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    controls = lt.datasets.locomotive_controls()

    def solve(data: lt.Lifetimes = controls, family: str = "weibull") -> dict:
        fit = lt.fit(data, family)
        return {
            "weibull_parameters": [fit.model.mu, fit.model.sigma],
            "weibull_warranty": fit.survival(80).interval(),
            "weibull_late": fit.quantile(0.9).interval(),
        }

    work = Working(solve, *mistakes.of_data(controls), *mistakes.of_family("weibull"))
    fit, (mu, sigma) = lt.fit(controls, "weibull"), work.values["weibull_parameters"]
    wanted = "We want μ = ln θ and σ = 1/α."
    return (
        work.ask(
            Numbers,
            "weibull_parameters",
            mistakes.shape_for_sigma([mu, 1 / sigma]),
            Mistake([np.exp(mu), 1 / sigma], f"Those are θ and α. {wanted}"),
            Mistake([1 / sigma, np.exp(mu)], f"Those are α and θ. {wanted}"),
            Mistake([np.exp(mu), sigma], f"The first is θ. {wanted}"),
            Mistake([mu, np.log(sigma)], "The second is ln σ, as R prints it. We want σ."),
            within=0.001,
        ),
        work.ask(
            Interval,
            "weibull_warranty",
            *mistakes.of_interval(fit.survival(80)),
            within=0.001,
            probability=True,
        ),
        work.ask(
            Interval,
            "weibull_late",
            *mistakes.of_interval(fit.quantile(0.9)),
            Mistake(
                fit.quantile(0.1).interval(),
                "That is the interval for the time at which 90% still work. By t₀.₉, 90% have "
                "failed.",
            ),
        ),
        Choice(
            "fragile",
            "t90",
            Mistake(
                "R(80)",
                "Compare the three estimates with the width of one interval. Which of the two "
                "quantities is within the range of the data, and which is beyond it?",
            ),
            aliases={"t90": ["t0.9", "t0.90", "t.9", "t₀.₉", "quantile"], "R(80)": ["S(80)", "R"]},
        ),
    )


def exercise_6() -> Question:
    # tests/notebooks/test_feedback.py holds this answer against a simulation.
    return Choice(
        "riskiest",
        "standard",
        *(
            Mistake(
                method,
                "Another interval is completely above the true value more often than the "
                f"{method} interval. Look at the misses that are too high, not at the coverage.",
            )
            for method in ("transformed", "likelihood")
        ),
        aliases={"standard": ["standard Wald"], "likelihood": ["likelihood ratio"]},
    )


def exercise_7() -> tuple[Question, ...]:
    z_hat, entries = (np.log(1000) - 8) / 0.5, (0.02, 0.004, 0.01)
    sides = np.array([-1.96, 1.96])

    def solve(
        variance: Callable[..., float] = lambda z, m, c, s: m + 2 * z * c + z**2 * s,
        divisor: float = 0.5,
        z: float = z_hat,
        survival: Callable[..., Array] = stats.gumbel_l.sf,
    ) -> dict:
        se = np.sqrt(variance(z, *entries)) / divisor
        return {"seal_se": se, "seal_interval": survival(z - sides * se)}

    formula = "The variance of ẑ is (Var(μ̂) + 2z·Cov(μ̂, σ̂) + z²·Var(σ̂))/σ²."
    weibull = "For the Weibull, R is exp(−exp(z))."
    work = Working(
        solve,
        Mistake(
            {"divisor": 1}, f"It looks as if you did not divide the standard error by σ. {formula}"
        ),
        # The derivatives are those of a quantile, with z for w, divided by −σ.
        *(
            Mistake({"variance": wrong}, re.sub(r"\bw(?![a-z])", "z", text) + f" {formula}")
            for text, wrong in _VARIANCES.items()
            if "1.645" not in text
        ),
        Mistake(
            {"divisor": 0.5**0.5},
            f"It looks as if you divided the variance by σ instead of by σ². {formula}",
        ),
        Mistake(
            {"divisor": 0.25},
            f"It looks as if you divided the standard error by σ² instead of by σ. {formula}",
        ),
        Mistake({"z": z_hat * 0.5}, "It looks as if z is not divided by σ: z = (ln t − μ)/σ."),
        Mistake(
            {"z": (3 - 8) / 0.5},
            "It looks as if you used the logarithm to base 10. ln 1000 is 6.908.",
        ),
        Mistake(
            {"survival": stats.norm.sf}, f"It looks as if you used the lognormal's Ψ. {weibull}"
        ),
        Mistake(
            {"survival": stats.logistic.sf},
            f"It looks as if you used the log-logistic's Ψ. {weibull}",
        ),
    )
    se, reliability = work.values["seal_se"], stats.gumbel_l.sf(z_hat)
    se_of_r = stats.gumbel_l.pdf(z_hat) * se
    return (
        work.ask(
            Number,
            "seal_se",
            Mistake(se**2, "That is the variance. Take its square root."),
            Mistake(se_of_r, "That is the standard error of R̂. We want that of ẑ."),
            hint=formula,
        ),
        work.ask(
            Interval,
            "seal_interval",
            Mistake(z_hat + sides * se, f"That is the interval for z. {weibull}"),
            Mistake(np.exp(z_hat + sides * se), f"That is the interval for exp(z). {weibull}"),
            Mistake(
                reliability + sides * se_of_r,
                "That is the standard interval. First compute the interval for z, and then put "
                "its ends into R.",
            ),
            Mistake(
                reliability + sides * se,
                "The standard error belongs to z. Use it before you compute R.",
            ),
            *mistakes.of_wald(z_hat, se, stats.gumbel_l.sf),
            probability=True,
            hint=f"ẑ is −2.184. Add and subtract 1.96 standard errors. {weibull}",
        ),
    )


def exercise_8() -> Question:
    fit = lt.fit(lt.datasets.locomotive_controls(), "lognormal")

    def best(mean: float, shift: Callable[[float], float]) -> optimize.OptimizeResult:
        return optimize.minimize_scalar(
            lambda sigma: -fit.likelihood.loglik(np.log(mean) - shift(sigma), sigma),
            bounds=(0.05, 5),
        )

    def profile(shift: Callable[[float], float]) -> Callable[[float], float]:
        return lambda mean: -best(mean, shift).fun

    right, sigma_hat = profile(lambda sigma: sigma**2 / 2), fit.model.sigma
    solved = "The mean is exp(μ + σ²/2), so μ = ln(mean) − σ²/2."
    return Function(
        "mean_profile",
        right,
        mistakes.slice_for_profile(
            lambda mean: fit.likelihood.loglik(np.log(mean) - sigma_hat**2 / 2, sigma_hat)
        ),
        Mistake(profile(lambda sigma: 0), f"That is the profile of the median. {solved}"),
        Mistake(profile(lambda sigma: -(sigma**2) / 2), f"σ²/2 has the wrong sign. {solved}"),
        Mistake(profile(lambda sigma: sigma**2), f"σ² must be divided by 2. {solved}"),
        Mistake(profile(lambda sigma: sigma / 2), f"σ is not squared. {solved}"),
        Mistake(
            profile(lambda sigma: sigma_hat**2 / 2),
            "Your μ uses the estimate σ̂, so the mean changes when σ changes. Use the σ of the "
            "search.",
        ),
        Mistake(
            lambda mean: best(mean, lambda sigma: sigma**2 / 2).x,
            "That is the best σ, the search's `.x`. We want the value of ℓ there.",
        ),
        Mistake(lambda mean: 2 * (fit.loglik - right(mean)), "That is W. We want ℓ itself."),
        at=[150.0, 190.0, 260.0, 380.0],
        within=0.005,
        hint=f"{solved} Maximise over σ.",
    )


def exercise_9() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="a1 a2 w", where=_COVARIANCES)
    not_squared = "A constant factor is squared in a variance."
    already = "V contains variances and a covariance. Do not square its entries."
    return (
        ask(
            "variance",
            "a1^2 v11 + 2 a1 a2 v12 + a2^2 v22",
            Mistake("a1^2 v11 + a2^2 v22", _NO_COVARIANCE),
            Mistake("a1^2 v11 + a1 a2 v12 + a2^2 v22", _COVARIANCE_ONCE),
            Mistake("a1 v11 + 2 a1 a2 v12 + a2 v22", not_squared),
            Mistake("a1 v11 + a2 v22", f"{not_squared} {_NO_COVARIANCE}"),
            Mistake(
                "a1^2 v11 + 2 v12 + a2^2 v22", "The covariance is also multiplied by a₁ and a₂."
            ),
            Mistake("a1^2 v11^2 + 2 a1 a2 v12 + a2^2 v22^2", already),
            hint="Var(X + Y) = Var(X) + 2 Cov(X, Y) + Var(Y).",
        ),
        ask(
            "quantile_variance",
            "v11 + 2 w v12 + w^2 v22",
            Mistake("v11 + w^2 v22", _NO_COVARIANCE),
            Mistake("v11 + w v12 + w^2 v22", _COVARIANCE_ONCE),
            Mistake("v11 + 2 w v12 + w v22", not_squared),
            Mistake("w^2 v11 + 2 w v12 + v22", "It is σ, and not μ, that is multiplied by w."),
            follows="subs(subs(variance, a1, 1), a2, w)",
            hint="Differentiate μ + σw with respect to μ and to σ. These are a₁ and a₂.",
        ),
    )


def exercise_10() -> tuple[Question, ...]:
    where = _COVARIANCES | {"z": "(ln(t) - mu)/sigma", "se": (0.1, 0.5)}
    ask = partial(Formula, symbols="t mu sigma", where=where)
    return (
        ask(
            "by_mu",
            "-1/sigma",
            Mistake("-1", "z is also divided by σ."),
            Mistake("1/sigma", "μ has a minus sign in z, so the derivative is negative."),
            hint="Here ln t and σ are constants.",
        ),
        ask(
            "by_sigma",
            "-z/sigma",
            Mistake("z/sigma", "The derivative of 1/σ is −1/σ². The minus sign is missing."),
            Mistake("-z/sigma^2", "z already contains one factor 1/σ, so (ln t − μ)/σ² is z/σ."),
            hint="Write z as (ln t − μ) times 1/σ. The first factor is a constant.",
        ),
        ask(
            "z_variance",
            "(v11 + 2 z v12 + z^2 v22)/sigma^2",
            Mistake("(v11 + z^2 v22)/sigma^2", _NO_COVARIANCE),
            Mistake("(v11 + z v12 + z^2 v22)/sigma^2", _COVARIANCE_ONCE),
            Mistake(
                "(v11 - 2 z v12 + z^2 v22)/sigma^2",
                "Both derivatives have a minus sign, so their product has a plus sign.",
            ),
            Mistake("(v11 + 2 z v12 + z^2 v22)/sigma", "The factor 1/σ is squared in a variance."),
            Mistake("v11 + 2 z v12 + z^2 v22", "Both derivatives also have the factor 1/σ."),
            follows="by_mu^2 v11 + 2 by_mu by_sigma v12 + by_sigma^2 v22",
            hint="Use the delta method, with your two derivatives as a₁ and a₂.",
        ),
        ask(
            "lower_end",
            "1/(1 + exp(z + 1.96 se))",
            Mistake(
                "1/(1 + exp(z - 1.96 se))",
                "That is the upper end. R decreases with z, so the larger z gives the smaller R.",
            ),
            Mistake(
                "1/(1 + exp(z)) - 1.96 se",
                "The standard error belongs to z. Use it before you compute R.",
            ),
            *(
                Mistake(f"z {sign} 1.96 se", "That is an end for z. Now put it into R.")
                for sign in "+-"
            ),
            hint="Put one end of the interval for z into 1/(1 + exp(z)).",
        ),
    )


def exercise_11() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="t sigma w q")
    no_logarithm = "The logarithm of t is missing. It is ln T that equals μ + σU."
    return (
        ask(
            "quantile_mu",
            "ln(t) - sigma w",
            Mistake("t - sigma w", no_logarithm),
            Mistake("ln(t) + sigma w", "To solve ln t = μ + σw for μ, subtract σw."),
            hint="Solve ln t = μ + σw for μ.",
        ),
        ask(
            "reliability_mu",
            "ln(t) - sigma ln((1 - q)/q)",
            Mistake("t - sigma ln((1 - q)/q)", no_logarithm),
            Mistake(
                "ln(t) - sigma ln(q/(1 - q))",
                "That gives F(t) = q, but we want R(t) = q. Check that exp(z) = (1 − q)/q, and "
                "that you subtracted σz.",
            ),
            Mistake("ln(t) - sigma (1 - q)/q", "(1 − q)/q equals exp(z). Take its logarithm."),
            follows="subs(quantile_mu, w, ln((1 - q)/q))",
            hint="Solve 1/(1 + exp(z)) = q for z, and then solve z = (ln t − μ)/σ for μ.",
        ),
    )

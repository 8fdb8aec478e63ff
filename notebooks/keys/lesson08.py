"""Exercises of lesson 8: quantiles and survival."""

import numpy as np
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.arrays import Array
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Numbers,
    Question,
    mistakes,
)

_STANDARD = {"normal": stats.norm, "logistic": stats.logistic}
_NO_COVARIANCE = (
    "It looks as if you left out the covariance. The variance of μ̂ + wσ̂ has the term 2w·Cov(μ̂, σ̂)."
)
_WALD = "That is a Wald interval. The likelihood interval ends where W reaches 3.84."


def _likelihood_interval(name: str, estimate: lt.Estimate, within: float | None) -> Interval:
    return Interval(
        name,
        estimate.interval(),
        mistakes.cut_at_3_84(estimate.interval(level=mistakes.LEVEL_OF_3_84)),
        Mistake(estimate.interval("transformed"), _WALD),
        within=within,
    )


def exercise_1() -> tuple[Question, ...]:
    w, y = -1.645, 7 - 1.645 * 0.8

    def se(covariances: float) -> float:
        return float(np.sqrt(0.04 + covariances * w * 0.015 + w**2 * 0.025))

    slips = {
        se(0): _NO_COVARIANCE,
        se(1): "It looks as if you counted the covariance once. It stands twice in V.",
        se(-2): "It looks as if you lost the sign of w in the covariance term. Here w is negative.",
    }
    sides = np.array([-1.96, 1.96])
    return (
        Number("bearing_se", se(2), *(Mistake(*slip) for slip in slips.items())),
        Interval(
            "bearing_interval",
            np.exp(y + sides * se(2)),
            *(Mistake(np.exp(y + sides * wrong), message) for wrong, message in slips.items()),
            Mistake(
                np.exp(y) * (1 + sides * se(2)),
                "That is the standard interval. Make the interval for ln t first, and map it back.",
            ),
        ),
    )


def exercise_2() -> Question:
    def ends(p: float, mu: float, sigma: float, V: Array, family: str, level: float) -> Array:
        a = np.array([1, _STANDARD[family].ppf(p)])
        return a @ [mu, sigma] + np.array(stats.norm.interval(level)) * np.sqrt(a @ V @ a)

    def changed(**changes: object) -> object:
        names = ("p", "mu", "sigma", "V", "family", "level")
        return lambda *given: ends(**dict(zip(names, given, strict=True)) | changes)  # type: ignore[arg-type]

    covariance = np.array([[0.04, 0.015], [0.015, 0.025]])
    return Function(
        "wald_interval",
        ends,
        Mistake(
            lambda p, mu, sigma, v, *rest: ends(p, mu, sigma, v * np.eye(2), *rest), _NO_COVARIANCE
        ),
        Mistake(changed(family="normal"), "For the logistic, w is ln(p/(1 − p)), not Φ⁻¹(p)."),
        Mistake(changed(level=0.95), "The factor 1.96 is for 95% only. Compute it from `level`."),
        Mistake(
            lambda *given: ends(*given[:-1], 2 * given[-1] - 1),  # type: ignore[call-arg]
            "An interval has two tails, so the factor is Φ⁻¹((1 + level)/2), not Φ⁻¹(level).",
        ),
        at=[
            (0.1, 7.0, 0.8, covariance, "normal", 0.95),
            (0.75, 5.1, 0.4, covariance / 4, "logistic", 0.95),
            (0.25, 3.0, 1.2, covariance * 2, "logistic", 0.9),
            (0.9, 4.0, 0.5, covariance, "normal", 0.99),
        ],
        within=0.001,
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

    def interval(family: str) -> Interval:
        quartile = fitted(y, failed, family).quantile(0.75)
        sliced = [
            optimize.brentq(lambda y0: on_slice(y0, 0.75, y, failed, family) - 3.8415, *bracket)
            for bracket in ((4, quartile.value), (quartile.value, 7))
        ]
        return Interval(
            f"{family}_interval",
            quartile.interval(),
            mistakes.cut_at_3_84(quartile.interval(level=mistakes.LEVEL_OF_3_84)),
            mistakes.slice_for_profile(sliced),
            Mistake(quartile.interval("standard"), _WALD),
            within=0.002,
        )

    few = np.array([0.4, 1.1, 1.3, 1.9, 2.2, 2.2]), np.array([1, 1, 0, 1, 1, 0], dtype=bool)
    return (
        Function(
            "lr_statistic",
            statistic,
            mistakes.slice_for_profile(on_slice),
            Mistake(
                lambda *given: statistic(*given) / 2,
                "That is the fall in ℓ, which we compare with 1.92. W is twice the fall.",
            ),
            at=[
                (4.0, 0.1, y, failed, "normal"),
                (5.9, 0.75, y, failed, "logistic"),
                (0.2, 0.25, *few, "logistic"),
                (4.5, 0.9, *few, "normal"),
            ],
            within=0.002,
        ),
        interval("normal"),
        interval("logistic"),
    )


def exercise_4() -> tuple[Question, ...]:
    controls, claim = lt.datasets.locomotive_controls(), 0.91
    fits = [lt.fit(controls, family) for family in ("lognormal", "loglogistic")]
    warranties = [fit.survival(80) for fit in fits]
    statistics = np.array([warranty.test(claim).statistic for warranty in warranties])

    def on_slice(fit: lt.Fit) -> float:
        sigma, w = fit.model.sigma, fit.model.family.standard.quantile(1 - claim)
        return 2 * (fit.loglik - fit.likelihood.loglik(np.log(80) - sigma * w, sigma))

    return (
        *(
            _likelihood_interval(f"{fit.family}_interval", warranty, within=0.0002)
            for fit, warranty in zip(fits, warranties, strict=True)
        ),
        Numbers(
            "claim_statistics",
            statistics,
            mistakes.slice_for_profile([on_slice(fit) for fit in fits]),
            Mistake(statistics / 2, "Those are the falls in ℓ. W is twice the fall."),
            Mistake(
                [warranty.wald_test(claim).statistic for warranty in warranties],
                "Those are Wald's statistics. W compares the maximum with the profile.",
            ),
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    controls = lt.datasets.locomotive_controls()
    fit, all_failed = (
        lt.fit(data, "weibull") for data in (controls, mistakes.all_failed(controls))
    )
    mu, sigma = fit.model.mu, fit.model.sigma
    return (
        Numbers(
            "weibull_parameters",
            [mu, sigma],
            mistakes.shape_for_sigma([mu, 1 / sigma]),
            mistakes.censored_as_failures([all_failed.model.mu, all_failed.model.sigma]),
            Mistake([np.exp(mu), 1 / sigma], "Those are θ and α. We want μ = ln θ and σ = 1/α."),
            within=0.001,
        ),
        _likelihood_interval("weibull_warranty", fit.survival(80), within=0.001),
        _likelihood_interval("weibull_late", fit.quantile(0.9), within=None),
        Choice(
            "fragile",
            "t90",
            Mistake(
                "R(80)",
                "Compare the three estimates with the width of one interval. Which of the two "
                "quantities lies within the data, and which beyond them?",
            ),
        ),
    )


def exercise_6() -> Question:
    truth = lt.Distribution("weibull", 0, 0.5)
    t = truth.quantile(0.1)
    result = lt.coverage(
        truth, 15, lambda fit: fit.survival(t), stop_after=5, seed=1, progress=False
    )
    riskiest, *others = result.table["too_high"].sort_values(ascending=False).index
    return Choice(
        "riskiest",
        riskiest,
        *(
            Mistake(
                method,
                f"Another method lies wholly above the truth more often than the {method} "
                "interval. Look at the misses that are too high, not at the coverage.",
            )
            for method in others
        ),
    )

"""Exercises of lesson 10: when thresholds fail."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Also,
    Choice,
    Formula,
    LogLikelihood,
    Mistake,
    Number,
    Question,
    Working,
    mistakes,
)

_OTHER_WAY = "Tabulate the profile with `lt.threshold_profile`, and see on which side it is higher."
_WAYS = {
    "first failure": ["smallest failure", "first failure time", "t(1)", "first", "first death"],
    "minus infinity": ["minus infty"],
}


def exercise_1() -> Question:
    alpha, change = 0.6, np.log(1e-12 / 1e-6)
    term = "The term is (α − 1) ln d."
    return Number(
        "rise",
        (alpha - 1) * change,
        Mistake((alpha - 1) * -6, "Use the natural logarithm, not that to base 10."),
        Mistake(
            (1 - alpha) * change, f"The sign is wrong. {term} Both of its factors are negative."
        ),
        *(
            Mistake(sign * alpha * change, "The density has d to the power α − 1, not α.")
            for sign in (1, -1)
        ),
        *(mistakes.shape_for_sigma(sign * (1 / alpha - 1) * change) for sign in (1, -1)),
        *(Mistake(sign * change, f"That is the change in ln d alone. {term}") for sign in (1, -1)),
        Mistake(-alpha * -6, f"That has α for α − 1, and a logarithm to base 10. {term}"),
        Mistake(np.exp((alpha - 1) * change), "That is the factor by which L grows. We want ℓ."),
        Mistake(
            (alpha - 1) * np.log(1e-12), "That is the term at d = 10⁻¹². Subtract the term at 10⁻⁶."
        ),
        Mistake(-(alpha + 1) * change, "The density has d to the power α − 1, not α + 1."),
        hint=term,
    )


def exercise_2() -> Question:
    data = lt.datasets.seven_components()
    rounded, t = data.rounded(0.1), data.time

    def loglik(rows: lt.Lifetimes, mu: float, sigma: float, gamma: float) -> float:
        return float(lt.Likelihood(rows, "lognormal", gamma).loglik(mu, sigma))

    def between(
        before: float, after: float, shift: float = 0, failed: Any = data.failed
    ) -> Callable[..., float]:
        """ℓ with a failure in (t − before, t + after], and a survivor at t + shift."""

        def total(mu: float, sigma: float, gamma: float) -> float:
            life = stats.lognorm(sigma, loc=gamma, scale=np.exp(mu))
            inside = life.cdf(t + after) - life.cdf(t - before)
            return np.log(np.where(failed, inside, life.sf(t + shift))).sum()

        return total

    half = "Each reaches Δ/2 to either side of the time."
    return LogLikelihood(
        "rounded_loglik",
        rounded,
        lambda mu, sigma, gamma: lt.Distribution("lognormal", mu, sigma, gamma),
        Mistake(
            partial(loglik, data),
            "That is the density approximation. A failure should contribute a difference of F.",
        ),
        Mistake(between(0.1, 0.1), f"Your intervals are twice as wide as they should be. {half}"),
        Mistake(
            between(0.025, 0.025), f"Your intervals are half as wide as they should be. {half}"
        ),
        Mistake(between(0.5, 0.5), f"Your intervals are for Δ = 1, as for the rats. {half}"),
        Mistake(between(0, 0.1), f"Your intervals begin at the recorded time. {half}"),
        Mistake(between(0.1, 0), f"Your intervals end at the recorded time. {half}"),
        *(
            Mistake(
                between(0.05, 0.05, shift),
                "It looks as if you moved the censoring times by Δ/2. A censored unit has R(t).",
            )
            for shift in (0.05, -0.05)
        ),
        mistakes.censored_as_failures(between(0.05, 0.05, failed=True)),
        Mistake(
            lambda *given: loglik(rounded, *given) - data.failures * np.log(0.1),
            "It looks as if you divided each probability by Δ. That only adds a constant, but the "
            "correct likelihood is the probability itself.",
        ),
        at=[(1.2, 0.8, 0.0), (1.5, 0.6, -0.5), (0.9, 1.5, 0.7), (0.8, 2.0, 0.78)],
        hint="A failure has F(t + Δ/2) − F(t − Δ/2), and a censored unit R(t).",
    )


def exercise_3() -> tuple[Question, ...]:
    def solve(sigma: float = -0.25, w: float = np.log(np.log(2)), s: float = 12) -> dict:
        return {"bound": 100 - s / sigma, "median": 100 + s * np.expm1(sigma * w) / sigma}

    middle = "The median of U is w = ln(ln 2)."
    work = Working(
        solve,
        Mistake({"sigma": 0.25}, "Check the sign of σ: it is negative here."),
        Mistake(
            {"w": 0}, f"That is a, the median only if that of U is 0, as for the normal. {middle}"
        ),
        Mistake({"w": np.log(2)}, f"It looks as if you took w = ln 2. {middle}"),
        Mistake({"w": np.log(0.5)}, f"It looks as if you took w = ln 0.5. {middle}"),
        Mistake({"w": 0.5}, f"It looks as if you took w = 0.5, which is p. {middle}"),
        Mistake({"w": -np.euler_gamma}, f"That has the mean of U. {middle}"),
    )
    w = np.log(np.log(2))
    solved = "Solve ln(1 + σz)/σ = w for z, and then t = a + sz."
    return (
        work.ask(
            Number,
            "bound",
            *(Mistake(x, "You multiplied s by σ. The bound is a − s/σ.") for x in (97, 103)),
            *(
                Mistake(x, "That is s/σ, except for its sign. The bound is a − s/σ.")
                for x in (48, -48)
            ),
            Mistake(104, "That is a − 1/σ. The bound is a − s/σ."),
            Mistake(4, "That is the bound for z. Now find t = a + sz."),
            Mistake(-352, "That is (a − s)/σ. Only s is divided by σ."),
            within=0.06,
            hint="It lies where 1 + σz = 0, with z = (t − a)/s.",
        ),
        work.ask(
            Number,
            "median",
            Mistake(100 + 12 * w, "That is a + sw, which holds only for σ = 0."),
            Mistake(
                100 + 12 * np.exp(-0.25 * w) / -0.25, f"The −1 after exp(σw) is missing. {solved}"
            ),
            Mistake(100 + 12 * np.expm1(-0.25 * w), f"The division by σ is missing. {solved}"),
            Mistake(
                100 + 12 * np.expm1(-0.25 * w) / 0.25, f"You divided by |σ|, not by σ. {solved}"
            ),
            Mistake(
                100 + 12 * np.expm1(0.25 * w) / -0.25,
                f"The exponent σw has the wrong sign. {solved}",
            ),
            Mistake(np.expm1(-0.25 * w) / -0.25, "That is z. Now find t = a + sz."),
            within=0.1,
            hint=f"{middle} {solved}",
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    fluid = lt.datasets.insulating_fluid()["34"]

    def fitted(width: float, family: str = "weibull") -> lt.Distribution:
        with warnings.catch_warnings(action="ignore", category=lt.LifetimeWarning):
            return lt.fit(fluid.rounded(width), family, threshold="estimate").model

    right = fitted(0.01)
    return (
        Choice(
            "fluid_runs_to", "first failure", Mistake("minus infinity", _OTHER_WAY), aliases=_WAYS
        ),
        Number(
            "fluid_alpha",
            1 / right.sigma,
            mistakes.shape_for_sigma(right.sigma),
            Mistake(1, "That is the boundary solution, which fixes α. Use the correct likelihood."),
            Mistake(1 / lt.fit(fluid, "weibull").model.sigma, "That is the fit with no threshold."),
            *(
                Mistake(
                    1 / fitted(width).sigma,
                    f"That is for a width of {width}. Times with two decimals have the width 0.01.",
                )
                for width in (1, 0.1, 0.02, 0.005, 0.001)
            ),
            Mistake(right.threshold, "That is γ̂. We want the shape α̂."),
            Mistake(np.exp(right.mu), "That is θ̂. We want the shape α̂."),
            within=0.0015,
            hint="Use the correct likelihood: fit `fluid.rounded(width)`.",
        ),
    )


def exercise_5() -> tuple[Question, ...]:
    strengths = lt.Lifetimes.right_censored(
        [48, 66, 75, 81, 85, 88, 90, 92, 94, 95, 97, 98, 100, 101, 102, 104, 105, 107, 109, 112]
    )
    fit = lt.fit(strengths, "sev-gets")

    def sigma(family: str) -> float:
        return float(lt.fit(strengths, family).model.sigma)

    return (
        Choice(
            "strengths_run_to",
            "minus infinity",
            Mistake("first failure", _OTHER_WAY),
            aliases=_WAYS,
        ),
        Number(
            "strengths_sigma",
            fit.model.sigma,
            Mistake(sigma("normal-gets"), "That is the normal GETS, which extends the lognormal."),
            Mistake(sigma("weibull"), "That is the Weibull with no threshold."),
            Mistake(1 / sigma("weibull"), "That is α of the Weibull with no threshold."),
            Mistake(sigma("sev"), "That is the scale of the limit, SEV. Continue through σ = 0."),
            Mistake(0, "That is the limit, SEV. GETS continues through σ = 0."),
            Mistake(
                1, "That is the boundary solution, which is for the other direction. Use GETS."
            ),
            Mistake(
                -fit.model.sigma, "The size is right. But σ̂ has gone through 0, and is negative."
            ),
            *(
                Mistake(fit.parameter(name).value, f'That is the GETS parameter `"{name}"`, not σ.')
                for name in ("a", "s")
            ),
            hint='Use the family `"sev-gets"`.',
        ),
    )


def exercise_6() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake("yes", "There is an upper bound only if σ < 0. Can the data rule out σ = 0?"),
        claim="support supported",
        why="Models with no upper bound fit these data as well.",
    )


def exercise_7() -> tuple[Question, ...]:
    aliases = {
        "rounded": ["rounding", "round", "rounded data", "correct likelihood"],
        "GETS": ["sev-gets"],
        "local maximum": ["hill", "maximum", "local"],
    }
    spike = "Every sample is highest in the last column. Look at the other columns."
    no_maximum = "Apart from the last one, no column is higher than both of its neighbours."
    has_maximum = "The profile at d = 1 is higher than on either side. So there is a local maximum."
    return (
        Choice(
            "sample_1",
            "GETS",
            Mistake("rounded", spike),
            Mistake("local maximum", f"{no_maximum} The profile is still rising as d grows."),
            aliases=aliases,
        ),
        Choice(
            "sample_2",
            "local maximum",
            Mistake("rounded", f"{spike} {has_maximum}"),
            Mistake("GETS", f"GETS is for a profile that rises as d grows. {has_maximum}"),
            aliases=aliases,
        ),
        Choice(
            "sample_3",
            "rounded",
            Mistake("local maximum", f"{no_maximum} Which way does the profile rise?"),
            Mistake("GETS", "GETS is for a profile that rises as d grows. This one falls."),
            aliases=aliases,
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="d theta alpha")
    return (
        ask(
            "term",
            "ln(alpha) - alpha ln(theta) + (alpha - 1) ln(d) - (d/theta)^alpha",
            Mistake("-(d/theta)^alpha", "That is ln R, for a censored unit. A failure has ln f."),
            Mistake(
                "ln(alpha) - ln(theta) + (alpha - 1) ln(d) - (d/theta)^alpha",
                "The density has the factor α/θ^α. Yours has α/θ.",
            ),
            Mistake(
                "ln(alpha) - alpha ln(theta) + alpha ln(d) - (d/theta)^alpha",
                "The density has d to the power α − 1, not α.",
            ),
            hint="The density is f = −dR/dt. Then take its logarithm.",
        ),
        ask(
            "leading",
            "(alpha - 1) ln(d)",
            Also("(alpha - 1) ln(d/theta)", "The part with ln θ stays finite."),
            Mistake("-(d/theta)^alpha", "That part goes to 0, because α is positive."),
            Mistake("ln(d)", "Keep the factor in front of ln d. Its sign matters."),
            Mistake("alpha ln(d)", "The density has d to the power α − 1. Check `term` first."),
            hint="Which part has ln d in it?",
        ),
    )


def exercise_9() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="t a sigma", where={"s": (0.6, 2.4), "a": (0.1, 0.5)})
    return (
        ask(
            "u",
            "ln(1 + sigma (t - a)/s)/sigma",
            Mistake("ln(1 + sigma (t - a)/s)", "That is σu. Divide it by σ."),
            Mistake("ln(sigma (t - a)/s)/sigma", "Add 1 before you take the logarithm."),
            Mistake("(t - a)/s", "That is the limit for σ = 0. Solve the equation for any σ."),
            hint="Solve for exp(σU), and then take the logarithm.",
        ),
        ask(
            "gamma",
            "a - s/sigma",
            Mistake("a - s sigma", "Divide s by σ. Do not multiply."),
            Mistake("a", "That is the time for U = 0. Let exp(σU) go to 0."),
            Mistake("a + s/sigma", "When exp(σU) goes to 0, the numerator goes to −1."),
        ),
    )

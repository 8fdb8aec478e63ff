"""Exercises of lesson 6: log-location-scale models."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, stats

import lifetime_teach as lt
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


def exercise_1() -> tuple[Question, ...]:
    theta, alpha = 234.3, 6.083

    def solve(
        mu: float = np.log(theta),
        sigma: float = 1 / alpha,
        standard: Any = stats.gumbel_l,
        log: Callable[..., Any] = np.log,
    ) -> dict:
        z = (log(np.array([143.0, 244.0])) - mu) / sigma
        died = standard.logpdf(z[0]) - np.log(sigma * 143)
        return {"z_died": z[0], "term_died": died, "term_censored": standard.logsf(z[1])}

    work = Working(
        solve,
        mistakes.shape_for_sigma({"sigma": alpha}),
        Mistake({"mu": theta}, "It looks as if you took θ for μ. The location is μ = ln θ."),
        Mistake({"mu": theta, "sigma": alpha}, "It looks as if you took (θ, α) for (μ, σ)."),
        Mistake(
            {"mu": theta, "sigma": alpha, "log": np.array},
            "It looks as if you took z = (y − θ)/α. It is (ln y − μ)/σ, with μ = ln θ and σ = 1/α.",
        ),
        Mistake({"mu": np.log10(theta), "log": np.log10}, "Use natural logarithms, not base 10."),
        Mistake({"standard": stats.norm}, "That is the lognormal's term. The Weibull's U is SEV."),
        Mistake({"standard": stats.logistic}, "That is the log-logistic's term. Use the SEV."),
        Mistake(
            {"standard": stats.gumbel_r}, "That is for the largest extreme value. Use the SEV."
        ),
    )
    z, died, censored = work.values.values()
    z_late, factor = np.log(-censored), "That is the factor in L. The term in ℓ is its logarithm."
    return (
        work.ask(
            Number,
            "z_died",
            Mistake(np.exp(z), "That is (y/θ)^α, which is exp(z)."),
            Mistake(z / alpha, "That is ln y − μ. Divide it by σ."),
            Mistake(143 / theta, "That is y/θ. Here z = (ln y − μ)/σ."),
            Mistake(z_late, "That is z for the censored rat. The first rat died on day 143."),
            within=0.01,
            hint="z = (ln y − μ)/σ, with μ = ln θ and σ = 1/α.",
        ),
        work.ask(
            Number,
            "term_died",
            Mistake(died - np.log(alpha), "A failure's density has the factor 1/σ too: add −ln σ."),
            Mistake(died - 2 * np.log(alpha), "−ln σ has the wrong sign. It equals +ln α."),
            Mistake(died + np.log(143), "That is the term for ln T. The density of T adds −ln y."),
            Mistake(died + np.log(143 / alpha), "That is ln ψ(z) alone. Add −ln σ − ln y."),
            Mistake(died + 2 * np.log(143 / alpha), "You added ln(σy). The density divides by σy."),
            Mistake(died + np.exp(z), "That is the log hazard. ln ψ(z) also has the term −exp(z)."),
            Mistake(died + 2 * np.exp(z), "exp(z) has the wrong sign: ln ψ(z) = z − exp(z)."),
            Mistake(-np.exp(z), "That is ln R(143), as for a censored rat. This one died."),
            Mistake(np.exp(died), factor),
            within=0.015,
            hint="It is z − exp(z) − ln σ − ln y.",
        ),
        work.ask(
            Number,
            "term_censored",
            mistakes.censored_as_failures(z_late + censored + np.log(alpha / 244)),
            mistakes.censored_as_failures(z_late + censored),
            Mistake(np.exp(censored), factor),
            Mistake(-np.expm1(censored), "That is F(244). The term is ln R(244)."),
            Mistake(np.log(-np.expm1(censored)), "That is ln F(244). The rat was alive: use ln R."),
            Mistake(
                -np.exp(z), "That has the z of the first rat. This one was censored on day 244."
            ),
            *(
                Mistake(
                    censored + extra, "The factor 1/(σy) belongs to a density. ln R has none of it."
                )
                for extra in (np.log(alpha), np.log(alpha / 244), -np.log(244))
            ),
            *(
                Mistake(sign * z_late, "That has z itself. The term is ln R = −exp(z).")
                for sign in (1, -1)
            ),
            within=0.015,
            hint="It is ln R(244) = −exp(z), with this rat's own z.",
        ),
    )


def exercise_2() -> Question:
    rats = lt.datasets.pike_rats()
    loglik = lt.Likelihood(rats, "weibull").loglik

    def unlogged(mu: float, sigma: float) -> float:
        z = (rats.time - mu) / sigma
        return np.sum(rats.failed * (z - np.log(sigma * rats.time)) - np.exp(z))

    return LogLikelihood(
        "rats_loglik",
        rats,
        lambda mu, sigma: lt.Distribution("weibull", mu, sigma),
        Mistake(unlogged, "It looks as if the times are not logged: z = (ln y − μ)/σ."),
        Mistake(
            lambda mu, sigma: loglik(mu, sigma) + np.log(rats.time[rats.failed]).sum(),
            "That is the log-likelihood of the log times, as in lecture 5. It has the same "
            "maximum point, but for the times themselves each death adds the Jacobian, −ln y.",
        ),
        at=[(5.5, 0.2), (5.3, 0.4), (5.6, 0.15), (5.0, 0.7)],
        hint="A death adds z − exp(z) − ln(σy), and a censored rat −exp(z).",
    )


def exercise_3() -> tuple[Question, ...]:
    log_scale, of_mu, between, of_log = -0.957959, 0.008018, 0.006647, 0.022038
    sigma, sides = np.exp(log_scale), np.array([-1.96, 1.96])

    def solve(g: float = sigma, variance: float = of_log) -> dict:
        return {"se_of_sigma": g * np.sqrt(variance), "covariance": g * between}

    work = Working(
        solve,
        Mistake({"g": 1}, "That belongs to ln σ̂. Convert it to σ̂ with G."),
        Mistake(
            {"g": np.exp(sigma)},
            "It looks as if you put exp(σ) in G, as lecture 5 prints it. The entry is σ.",
        ),
        Mistake({"g": 1 / sigma}, "It looks as if you divided by σ̂. The entry of G is σ̂ itself."),
        *(
            Mistake({"g": g}, "It looks as if you took `Log(scale)` for σ̂. σ̂ is exp of it.")
            for g in (log_scale, -log_scale)
        ),
        Mistake({"variance": of_mu}, "That uses the variance of the intercept, μ̂."),
        Mistake({"variance": of_log**2}, "The matrix holds variances. Take the square root first."),
    )
    se, se_of_log = work.values["se_of_sigma"], np.sqrt(of_log)
    standard = "That is a standard interval. Make the interval for ln σ, and map it back."
    fit = lt.fit(lt.datasets.locomotive_controls(), "loglogistic")
    return (
        work.ask(
            Number,
            "se_of_sigma",
            Mistake(se / np.sqrt(sigma), "G stands on both sides, so the variance gets σ̂ twice."),
            Mistake(se * sigma, "The variance gets σ̂ twice, but the standard error only once."),
            Mistake(se**2, "That is the variance of σ̂. Take its square root."),
            Mistake(of_log, "That is the variance of ln σ̂. Take its root, and convert it with G."),
            Mistake(
                np.exp(se_of_log), "A standard error does not carry over by exp. Multiply it by σ̂."
            ),
            hint="σ̂ is exp(−0.958), and its SE is σ̂ times the SE of ln σ̂.",
        ),
        work.ask(
            Number,
            "covariance",
            Mistake(between * sigma**2, "The variance gets σ̂ twice, but the covariance only once."),
            Mistake(np.exp(between), "A covariance does not carry over by exp. Multiply it by σ̂."),
            Mistake(between / np.sqrt(of_mu * of_log), "That is the correlation."),
            hint="Only one of the two is transformed, so the covariance gets σ̂ once.",
        ),
        Interval(
            "sigma_interval",
            np.exp(log_scale + sides * se_of_log),
            Mistake(sigma + sides * se, standard),
            Mistake(sigma + sides * se_of_log, f"{standard} Its SE is that of ln σ̂, too."),
            Mistake(
                sigma * np.exp(sides * se),
                "The exponent needs the standard error of ln σ̂, not that of σ̂.",
            ),
            Mistake(
                sigma * np.exp(sides * se_of_log / sigma),
                "The matrix already gives the SE of ln σ̂. Do not divide it by σ̂ again.",
            ),
            Mistake(sigma * np.exp(sides * of_mu**0.5), "That uses the variance of the intercept."),
            Mistake(fit.parameter("sigma").interval(), "That is the likelihood interval."),
            *mistakes.of_wald(log_scale, se_of_log, np.exp),
            hint="Take exp of `Log(scale)` ± 1.96 of its own standard errors.",
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    insulation = lt.datasets.insulation()
    fit = lt.fit(insulation, "weibull")
    sigma = fit.parameter("sigma")

    def solve(data: lt.Lifetimes = insulation, family: str = "weibull") -> dict:
        estimate = lt.fit(data, family).parameter("sigma")
        return {"wear_interval": estimate.interval(), "wear_w": estimate.test(1).statistic}

    work = Working(
        solve,
        *mistakes.of_data(insulation),
        *(slip for slip in mistakes.of_family("weibull") if slip.answer["family"] != "exponential"),
        Mistake(
            {"data": lt.datasets.shock_absorbers()}, "That is for the lesson's shock absorbers."
        ),
    )
    exponential = lt.fit(insulation, "exponential")
    return (
        work.ask(
            Interval,
            "wear_interval",
            mistakes.slice_for_profile(mistakes.slice_interval(fit, "sigma")),
            mistakes.shape_for_sigma(fit.parameter("alpha").interval()),
            *(
                Mistake(fit.parameter(name).interval(), f'That is the interval for `"{name}"`.')
                for name in ("theta", "mu")
            ),
            *mistakes.of_interval(sigma),
            hint='Ask `fit.parameter("sigma")` for its interval.',
        ),
        work.ask(
            Number,
            "wear_w",
            mistakes.slice_for_profile(fit.test(mu=fit.model.mu, sigma=1).statistic),
            *mistakes.of_statistic(sigma, 1),
            Mistake(exponential.aic - fit.aic, "That is the difference in AIC, which is W − 2."),
            hint="The exponential is the Weibull with σ = 1.",
        ),
    )


def exercise_5() -> Question:
    return Choice(
        "supported",
        "no",
        Mistake(
            "yes",
            "Each interval lets the other parameter take its best value, but the claim fixes both. "
            "Test the pair.",
        ),
        claim="support supported",
        why="The pair lies far outside the joint region.",
    )


def exercise_6() -> tuple[Question, ...]:
    information = lt.fit(lt.datasets.generator_fans(), "weibull").information.to_numpy().round(2)
    se_mu, se_sigma = np.sqrt(np.diag(np.linalg.inv(information)))
    sliced = 1 / np.sqrt(np.diag(information))
    wrong_sign = information * np.array([[1, 1], [-1, 1]])
    added = np.sqrt(np.diag(np.linalg.inv(wrong_sign)))

    def standard_error(name: str, right: float, index: int) -> Number:
        return Number(
            name,
            right,
            Mistake(
                sliced[index],
                "That inverts one entry, as if the other parameter were known. Invert the whole "
                "matrix first.",
            ),
            Mistake(
                added[index], "The determinant subtracts the square of the off-diagonal entry."
            ),
            Mistake(np.sqrt(information[index, index]), "Invert I before you take the root."),
            Mistake(1 / information[index, index], "That inverts one entry, and lacks the root."),
            relative=0.01,
            hint=f"The determinant is {np.linalg.det(information):.1f}.",
        )

    return (
        standard_error("fan_se_mu", se_mu, 0),
        standard_error("fan_se_sigma", se_sigma, 1),
        Number(
            "se_if_known",
            sliced[0],
            Mistake(se_mu, "That allows for the doubt about σ. With σ known, I is one number."),
            Mistake(sliced[1], "That uses the curvature in σ. We want the one in μ."),
            hint="With one parameter, SE = 1/√I, as in lesson 2.",
        ),
    )


def exercise_7() -> tuple[Question, ...]:
    rats = lt.datasets.pike_rats()
    fit = lt.fit(rats, "weibull")
    loglik, alpha, sigma = fit.likelihood.loglik, fit.parameter("alpha"), fit.parameter("sigma")
    of_shocks = lt.fit(lt.datasets.shock_absorbers(), "lognormal").parameter("sigma")

    def best_mu(sigma: float) -> float:
        return sigma * np.log(np.sum(rats.time ** (1 / sigma)) / rats.failures)

    def with_lessons_bounds(sigma: float) -> float:
        return -optimize.minimize_scalar(lambda mu: -loglik(mu, sigma), bounds=(0.1, 3)).fun

    sliced = np.array(mistakes.slice_interval(fit, "sigma"))
    return (
        Function(
            "rats_profile",
            lambda sigma: loglik(best_mu(sigma), sigma),
            mistakes.slice_for_profile(lambda sigma: loglik(fit.model.mu, sigma)),
            mistakes.slice_for_profile(lambda sigma: loglik(np.log(234.3), sigma)),
            mistakes.slice_for_profile(lambda sigma: loglik(5.46, sigma)),
            *(
                Mistake(
                    lambda sigma, sign=sign: sign * best_mu(sigma),
                    "That is from the search's `.x`, the best μ. The profile is the height there, "
                    "which is minus its `.fun`.",
                )
                for sign in (1, -1)
            ),
            Mistake(
                with_lessons_bounds,
                "The search for μ stops at 3. The bounds (0.1, 3) were for σ; μ is near ln 234.",
            ),
            Mistake(
                lambda sigma: of_shocks.profile(sigma),
                "That profiles the lesson's `loglik`, of the shock absorbers. Use `rats_loglik`.",
            ),
            Mistake(
                lambda sigma: fit.loglik,
                "That is the top of the whole hill, whatever σ is. Hold σ, and search in μ alone.",
            ),
            at=[0.2, 0.3, 0.5, 0.8],
            within=0.02,  # so that a search over a fine grid passes too
            hint="Hold σ, and return the greatest value that `rats_loglik` takes as μ varies. "
            "scipy finds minima, so hand it −ℓ.",
        ),
        Interval(
            "shape_interval",
            alpha.interval(),
            Mistake(sigma.interval(), "That is the interval for σ. Carry it over to α = 1/σ."),
            mistakes.slice_for_profile(1 / sliced[::-1]),
            mistakes.slice_for_profile(sliced),
            *mistakes.of_interval(alpha),
            hint="Find the two σ at which the profile is 1.92 below its top, and invert them.",
        ),
    )


def exercise_8() -> tuple[Question, ...]:
    shocks = lt.datasets.shock_absorbers()

    def gamma(data: lt.Lifetimes = shocks) -> Callable[..., float]:
        def loglik(shape: float, scale: float) -> float:
            log_f = stats.gamma.logpdf(data.time, shape, scale=scale)
            log_r = stats.gamma.logsf(data.time, shape, scale=scale)
            return np.where(data.failed, log_f, log_r).sum()

        return loglik

    def fitted(data: lt.Lifetimes) -> Any:
        return lt.fit_likelihood(gamma(data), shape=5, scale=5000)

    fit = fitted(shocks)
    shape, scale = fit.parameter("shape"), fit.parameter("scale")
    on_slice = lt.fit_likelihood(lambda shape: gamma()(shape, scale.value), shape=5)
    return (
        LogLikelihood(
            "gamma_loglik",
            shocks,
            lambda shape, scale: stats.gamma(shape, scale=scale),
            at=[(5.0, 5000.0), (2.0, 6000.0), (8.5, 3000.0), (3.5, 4000.0)],
            hint="A failure adds `logpdf`, and a censored unit `logsf`. Write `scale=scale` in "
            "both, or scipy takes the number for a shift.",
        ),
        Interval(
            "k_interval",
            shape.interval(),
            *mistakes.of_interval(shape),
            *(
                Mistake(fitted(slip.answer["data"]).parameter("shape").interval(), slip.message)
                for slip in mistakes.of_data(shocks)
            ),
            mistakes.slice_for_profile(on_slice.parameter("shape").interval()),
            Mistake(scale.interval(), "That is the interval for the scale. We want the shape's."),
            Mistake(
                lt.fit(shocks, "weibull").parameter("alpha").interval(),
                "That is for the Weibull's shape. Maximise your own function.",
            ),
            hint='Ask the result of `lt.fit_likelihood` for `.parameter("shape")`.',
        ),
        Choice(
            "beats_weibull",
            "no",
            Mistake("yes", "Compare the two maxima. Both are negative: the higher is nearer to 0."),
            why="The difference is small, though: eleven failures cannot choose between them.",
        ),
    )

"""Exercises of lesson 6: log-location-scale models."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, stats

import lifetime_teach as lt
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
        Mistake({"mu": theta}, "It looks as if you used θ as μ. The location is μ = ln θ."),
        Mistake(
            {"mu": theta, "sigma": alpha}, "It looks as if you used (θ, α) in place of (μ, σ)."
        ),
        Mistake(
            {"mu": theta, "sigma": alpha, "log": np.array},
            "It looks as if you used z = (y − θ)/α. It is (ln y − μ)/σ, with μ = ln θ and σ = 1/α.",
        ),
        Mistake({"mu": np.log10(theta), "log": np.log10}, "Use natural logarithms, not base 10."),
        Mistake(
            {"standard": stats.norm},
            "That is the term for a lognormal. For the Weibull, ln ψ(z) = z − exp(z) and ln R = "
            "−exp(z).",
        ),
        Mistake(
            {"standard": stats.logistic},
            "That is the term for a log-logistic. For the Weibull, ln ψ(z) = z − exp(z) and ln R "
            "= −exp(z).",
        ),
        Mistake(
            {"standard": stats.gumbel_r},
            "It looks as if you used the largest extreme value distribution. The Weibull needs "
            "the smallest extreme value distribution.",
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
            Mistake(died - np.log(alpha), "The density also has the factor 1/σ, so add −ln σ."),
            Mistake(died - 2 * np.log(alpha), "−ln σ has the wrong sign. It equals +ln α."),
            Mistake(died + np.log(143), "That is the term for ln T. For T itself, add −ln y."),
            Mistake(died + np.log(143 / alpha), "That is only ln ψ(z). Add −ln σ − ln y."),
            Mistake(
                died + 2 * np.log(143 / alpha),
                "It looks as if you added ln(σy). The density is divided by σy, so subtract it.",
            ),
            Mistake(
                died + np.exp(z),
                "That is the logarithm of the hazard. ln ψ(z) also has the term −exp(z).",
            ),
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
                -np.exp(z),
                "It looks as if you used the z of the first rat. This rat was censored on day 244.",
            ),
            *(
                Mistake(
                    censored + extra,
                    "The factor 1/(σy) belongs only to a density. A censored unit has no term "
                    "−ln σ or −ln y.",
                )
                for extra in (np.log(alpha), np.log(alpha / 244), -np.log(244))
            ),
            *(
                Mistake(
                    sign * z_late,
                    "It looks as if you used z in place of exp(z). The term is ln R = −exp(z).",
                )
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
        Mistake(
            unlogged,
            "It looks as if you did not take the logarithm of the times: z = (ln y − μ)/σ.",
        ),
        Mistake(
            lambda mu, sigma: loglik(mu, sigma) + np.log(rats.time[rats.failed]).sum(),
            "That is the log-likelihood of the log times, as in lecture 5. It gives the same "
            "estimates. But this exercise asks for every term, so each death also adds −ln y "
            "(the Jacobian).",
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
            "It looks as if you put exp(σ) in G, as on the slides of lecture 5. The correct "
            "entry is σ.",
        ),
        Mistake({"g": 1 / sigma}, "It looks as if you divided by σ̂. The entry of G is σ̂ itself."),
        *(
            Mistake(
                {"g": g},
                "It looks as if you used `Log(scale)` as σ̂. It is ln σ̂, so apply exp to it first.",
            )
            for g in (log_scale, -log_scale)
        ),
        Mistake({"variance": of_mu}, "It looks as if you used the variance of the intercept, μ̂."),
        Mistake(
            {"variance": of_log**2}, "The matrix contains variances. Take the square root first."
        ),
    )
    se, se_of_log = work.values["se_of_sigma"], np.sqrt(of_log)
    standard = (
        "That is a standard interval. "
        "Compute the interval for ln σ, and then apply exp to both ends."
    )
    fit = lt.fit(lt.datasets.locomotive_controls(), "loglogistic")
    return (
        work.ask(
            Number,
            "se_of_sigma",
            Mistake(
                se / np.sqrt(sigma),
                "G appears on both sides of V, so the variance is multiplied by σ̂².",
            ),
            Mistake(
                se * sigma, "The variance is multiplied by σ̂², but the standard error only by σ̂."
            ),
            Mistake(se**2, "That is the variance of σ̂. Take its square root."),
            Mistake(
                of_log, "That is the variance of ln σ̂. Take its square root, and convert it with G."
            ),
            Mistake(np.exp(se_of_log), "Do not apply exp to a standard error. Multiply it by σ̂."),
            hint="σ̂ is exp(−0.958), and its SE is σ̂ times the SE of ln σ̂.",
        ),
        work.ask(
            Number,
            "covariance",
            Mistake(
                between * sigma**2,
                "The variance is multiplied by σ̂², but the covariance only by σ̂.",
            ),
            Mistake(np.exp(between), "Do not apply exp to a covariance. Multiply it by σ̂."),
            Mistake(
                between / np.sqrt(of_mu * of_log),
                "That is the correlation. We want the covariance.",
            ),
            hint="Only one of the two estimates is transformed, so the covariance is multiplied "
            "by σ̂ once.",
        ),
        Interval(
            "sigma_interval",
            np.exp(log_scale + sides * se_of_log),
            Mistake(sigma + sides * se, standard),
            Mistake(
                sigma + sides * se_of_log,
                f"{standard} Also, you used the standard error of ln σ̂ for σ̂.",
            ),
            Mistake(
                sigma * np.exp(sides * se),
                "The exponent needs the standard error of ln σ̂, not that of σ̂.",
            ),
            Mistake(
                sigma * np.exp(sides * se_of_log / sigma),
                "The matrix already gives the SE of ln σ̂. Do not divide it by σ̂ again.",
            ),
            Mistake(
                sigma * np.exp(sides * of_mu**0.5),
                "It looks as if you used the variance of the intercept.",
            ),
            Mistake(
                fit.parameter("sigma").interval(),
                "That is the likelihood interval. We want the transformed one.",
            ),
            *mistakes.of_wald(log_scale, se_of_log, np.exp),
            hint="Compute `Log(scale)` ± 1.96 times its standard error, and then apply exp.",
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
            {"data": lt.datasets.shock_absorbers()},
            "That is the result for the shock absorbers. Use the insulation.",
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
            "Each interval lets the other parameter take its best value, but the claim fixes "
            "both. Test the pair.",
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
                "It looks as if you inverted only one entry, as if the other parameter were "
                "known. Invert the whole matrix first.",
            ),
            Mistake(
                np.sqrt(information[index, index] / np.linalg.det(information)),
                "That is the standard error of the other parameter. When you invert a 2 × 2 "
                "matrix, its two diagonal entries change places. Check that you swapped them, "
                "and that you gave μ first.",
            ),
            Mistake(
                sliced[1 - index],
                "It looks as if you inverted only one entry, the one for the other parameter. "
                "Invert the whole matrix first.",
            ),
            Mistake(
                added[index],
                "It looks as if you added 21.21² in the determinant. It must be subtracted.",
            ),
            Mistake(
                np.sqrt(information[index, index]), "Invert I before you take the square root."
            ),
            Mistake(
                1 / information[index, index],
                "It looks as if you inverted only one entry, and took no square root.",
            ),
            relative=0.01,
            hint=f"The determinant is {np.linalg.det(information):.1f}.",
        )

    return (
        standard_error("fan_se_mu", se_mu, 0),
        standard_error("fan_se_sigma", se_sigma, 1),
        Number(
            "se_if_known",
            sliced[0],
            Mistake(
                se_mu,
                "That is the standard error when σ is unknown. If σ is known, I is a single "
                "number.",
            ),
            Mistake(sliced[1], "It looks as if you used the entry for σ. Use the entry for μ."),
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
                    "It looks as if you returned the search's `.x`, which is the best μ. The "
                    "profile is the value of ℓ there, which is minus the search's `.fun`.",
                )
                for sign in (1, -1)
            ),
            Mistake(
                with_lessons_bounds,
                "The search for μ stops at 3. The bounds (0.1, 3) were for σ, but μ is near ln "
                "234.",
            ),
            Mistake(
                lambda sigma: of_shocks.profile(sigma),
                "That is the profile of the lesson's `loglik`, for the shock absorbers. Use "
                "`rats_loglik`.",
            ),
            Mistake(
                lambda sigma: fit.loglik,
                "That is the overall maximum, for every σ. Keep σ fixed, and search only over μ.",
            ),
            at=[0.2, 0.3, 0.5, 0.8],
            within=0.02,  # so that a search over a fine grid passes too
            hint="Keep σ fixed, and return the largest value of `rats_loglik` over μ. scipy "
            "looks for a minimum, so give it −ℓ.",
        ),
        Interval(
            "shape_interval",
            alpha.interval(),
            Mistake(sigma.interval(), "That is the interval for σ. Put its ends into α = 1/σ."),
            mistakes.slice_for_profile(1 / sliced[::-1]),
            mistakes.slice_for_profile(sliced),
            *mistakes.of_interval(alpha),
            hint="Find the two values of σ at which the profile is 1.92 below its maximum. Then "
            "compute 1/σ for each.",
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
            "both, or scipy uses the number as a shift.",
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
            Mistake(
                scale.interval(),
                "That is the interval for the scale. We want the interval for the shape.",
            ),
            Mistake(
                lt.fit(shocks, "weibull").parameter("alpha").interval(),
                "That is the interval for the Weibull's shape. Maximise your own function.",
            ),
            hint='Ask the result of `lt.fit_likelihood` for `.parameter("shape")`.',
        ),
        Choice(
            "beats_weibull",
            "no",
            Mistake(
                "yes",
                "Compare the two maxima. Both are negative, so the higher one is closer to 0.",
            ),
            why="But the difference is small. Eleven failures are too few to choose between the "
            "two families.",
        ),
    )


def exercise_9() -> tuple[Question, ...]:
    where = {"z_i": "(ln(y) - mu)/sigma", "d_i": (-2, -0.2)}
    ask = partial(Formula, symbols="mu sigma y r", where=where)
    inner = "The chain rule also needs the derivative of z, which is your `{}`."
    return (
        ask(
            "dz_dmu",
            "-1/sigma",
            Mistake("-1", "z is also divided by σ."),
            Mistake("1/sigma", "μ has a minus sign in z, so the derivative is negative."),
            hint="Here ln y and σ are constants.",
        ),
        ask(
            "dz_dsigma",
            "-z/sigma",
            Mistake("z/sigma", "The derivative of 1/σ is −1/σ². The minus sign is missing."),
            Mistake("-z/sigma^2", "z already contains one factor 1/σ, so (ln y − μ)/σ² is z/σ."),
            Mistake("-1/sigma^2", "The derivative of 1/σ must be multiplied by ln y − μ."),
            hint="Write z as (ln y − μ) times 1/σ. The first factor is a constant.",
        ),
        ask(
            "score_mu",
            "-sum(d)/sigma",
            Mistake("sum(d)", inner.format("dz_dmu")),
            Mistake("-sum(d)/sigma - r/sigma", "The term −r ln σ does not depend on μ."),
            follows="sum(d dz_dmu)",
            hint="Multiply d by the derivative of z, and add over the units.",
        ),
        ask(
            "score_sigma",
            "-sum(z d)/sigma - r/sigma",
            Mistake("-sum(z d)/sigma", "The derivative of the term −r ln σ is missing."),
            Mistake("sum(d) - r/sigma", inner.format("dz_dsigma")),
            Mistake(
                "-sum(z) sum(d)/sigma - r/sigma", "Multiply z by d for each unit, inside one sum."
            ),
            Mistake(
                "-sum(z d + r)/sigma",
                "The term −r ln σ is outside the sum, so its derivative appears only once.",
            ),
            follows="sum(d dz_dsigma) - r/sigma",
            hint="Multiply d by the derivative of z, and add over the units. Then differentiate "
            "−r ln σ.",
        ),
    )


def exercise_10() -> tuple[Question, ...]:
    shocks = lt.datasets.shock_absorbers()
    ask = partial(Formula, symbols="theta alpha y delta r")
    logs, powers = "(alpha - 1) sum(delta ln(y))", "sum((y/theta)^alpha)"
    every_unit = (
        "Every unit contributes R(y), so the sum of the powers includes the censored units."
    )
    return (
        ask(
            "weibull_loglik",
            f"r ln(alpha) - r alpha ln(theta) + {logs} - {powers}",
            Mistake(
                f"r ln(alpha) - r ln(theta) + {logs} - {powers}",
                "θ has the exponent −α in f, so each failure adds −α ln θ.",
            ),
            Mistake(
                f"ln(alpha) - alpha ln(theta) + {logs} - {powers}",
                "ln α and −α ln θ appear only once. Each of the r failures adds them.",
            ),
            Mistake(
                f"r ln(alpha) - r alpha ln(theta) - {powers}",
                "The terms (α − 1) ln y are missing. They contain α, so you cannot leave them out.",
            ),
            Mistake(
                f"r ln(alpha) - r alpha ln(theta) + {logs} - sum((1 - delta) (y/theta)^alpha)",
                "The density f also contains the factor R(y). So every unit adds ln R(y).",
            ),
            up_to_constant="theta alpha",
            hint="A failure adds ln f(y), and a censored unit adds ln R(y).",
        ),
        ask(
            "score_theta",
            "-r alpha/theta + alpha sum(y^alpha)/theta^(alpha + 1)",
            Mistake(
                "-r alpha/theta + sum(y^alpha)/theta^(alpha + 1)",
                "The derivative of θ^(−α) is −α θ^(−α − 1). The factor α is missing.",
            ),
            *(
                Mistake(
                    f"-r alpha/theta + alpha sum(y^alpha)/theta^({exponent})",
                    "The derivative of θ^(−α) is −α θ^(−α − 1). Check the exponent.",
                )
                for exponent in ("alpha", "alpha - 1")
            ),
            follows="diff(weibull_loglik, theta)",
            hint="Only two terms of ℓ contain θ. Treat α as a constant.",
        ),
        ask(
            "best_theta",
            "(sum(y^alpha)/r)^(1/alpha)",
            Mistake("sum(y^alpha)/r", "That is θ^α. Raise it to the power 1/α."),
            Mistake("(sum(y^alpha)/r)^alpha", "To remove the exponent α, raise both sides to 1/α."),
            Mistake("sum(y^alpha)^(1/alpha)/r", "r also belongs inside the power 1/α."),
            Mistake("(sum(delta y^alpha)/r)^(1/alpha)", every_unit),
            Mistake("sum(y)/r", "That is the exponential's estimate, for α = 1 only."),
            follows="solve(score_theta, theta)",
            hint="Set the derivative to zero, and solve for θ^α first.",
        ),
        ask(
            "shape_profile",
            f"r ln(alpha) - r ln(sum(y^alpha)/r) + {logs} - r",
            Mistake(
                f"r ln(alpha) - r alpha ln(sum(y^alpha)/r) + {logs} - r",
                "In α ln θ̂(α), the factor α cancels against the exponent 1/α.",
            ),
            Mistake(f"r ln(alpha) - r ln(sum(delta y^alpha)/r) + {logs} - r", every_unit),
            up_to_constant="alpha",
            follows="subs(weibull_loglik, theta, best_theta)",
            data={"y": shocks.time, "delta": shocks.failed},
            slider=("alpha", 0.8, 6),
            hint="In your ℓ, replace every θ by your `best_theta`.",
        ),
    )


def exercise_11() -> tuple[Question, ...]:
    ask = partial(Formula, symbols="z", where={"z": (-1.5, 1.5)})
    hazard = "(phi(z)/(1 - Phi(z)))"
    return (
        ask(
            "failed_first",
            "-z",
            Mistake("-z phi(z)", "That is the derivative of φ(z). We want that of ln φ(z)."),
            Mistake("-z^2/2", "That is g(z) without its constant. Now differentiate it."),
            hint="Take the logarithm of φ(z) first. Then it is easy to differentiate.",
        ),
        ask(
            "censored_first",
            f"-{hazard}",
            Mistake(hazard, "The derivative of 1 − Φ(z) is −φ(z). The minus sign is missing."),
            *(
                Mistake(
                    f"{sign}1/(1 - Phi(z))",
                    "The chain rule also needs the derivative of 1 − Φ(z), which is −φ(z).",
                )
                for sign in "+-"
            ),
            Mistake(
                "phi(z)/Phi(z)", "That is the derivative of ln Φ(z). We want that of ln(1 − Φ(z))."
            ),
            hint="The derivative of ln u is u′/u.",
        ),
        ask(
            "censored_second",
            f"z {hazard} - {hazard}^2",
            Mistake(f"z {hazard}", "The denominator also depends on z. Use the quotient rule."),
            follows="diff(censored_first, z)",
            hint="Use the quotient rule. The derivative of φ(z) is −z φ(z).",
        ),
    )

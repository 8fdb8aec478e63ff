"""Exercises of lesson 6: log-location-scale models."""

import numpy as np
from scipy.special import ndtri

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import (
    Choice,
    Function,
    Interval,
    Mistake,
    Number,
    Question,
    mistakes,
)

_NO_SIGMA = "A failure's density has the factor 1/σ too, so its term needs −ln σ."


def exercise_1() -> tuple[Question, ...]:
    mu, alpha = np.log(234.3), 6.083
    right, confused = (lt.Distribution("weibull", mu, sigma) for sigma in (1 / alpha, alpha))
    died = np.log(right.pdf(143))
    return (
        Number("z_died", right.z(143.0), mistakes.shape_for_sigma(confused.z(143.0)), within=0.01),
        Number(
            "term_died",
            died,
            mistakes.shape_for_sigma(np.log(confused.pdf(143))),
            Mistake(died - np.log(alpha), _NO_SIGMA),
            Mistake(died + np.log(143), "That is the term for ln T. The density of T adds −ln y."),
            Mistake(died + np.log(143 / alpha), "That is ln ψ(z) alone. Add −ln σ − ln y."),
            within=0.01,
        ),
        Number(
            "term_censored",
            right.log_survival(244),
            mistakes.shape_for_sigma(confused.log_survival(244)),
            mistakes.censored_as_failures(np.log(right.pdf(244))),
            within=0.01,
        ),
    )


def exercise_2() -> Question:
    rats = lt.datasets.pike_rats()
    loglik = lt.Likelihood(rats, "weibull").loglik
    return Function(
        "rats_loglik",
        loglik,
        mistakes.shape_for_sigma(lambda mu, sigma: loglik(mu, 1 / sigma)),
        mistakes.censored_as_failures(lt.Likelihood(mistakes.all_failed(rats), "weibull").loglik),
        mistakes.dropped_censored(lt.Likelihood(rats[rats.failed], "weibull").loglik),
        Mistake(lambda mu, sigma: loglik(mu, sigma) + rats.failures * np.log(sigma), _NO_SIGMA),
        Mistake(
            lambda mu, sigma: loglik(mu, sigma) - (rats.units - rats.failures) * np.log(sigma),
            "It looks as if every rat got the term −ln σ. It belongs to the density, so only the "
            "rats that died have it.",
        ),
        Mistake(
            lambda mu, sigma: loglik(mu, sigma) + np.log(rats.time[rats.failed]).sum(),
            "That is the log-likelihood of the log times, as in lecture 5. It has the same "
            "maximum point, but for the times themselves each death also brings −ln y.",
        ),
        at=[(5.5, 0.2), (5.3, 0.4), (5.6, 0.15)],
    )


def exercise_3() -> tuple[Question, ...]:
    fit = lt.fit(lt.datasets.locomotive_controls(), "loglogistic")
    estimate, covariance = fit.parameter("sigma"), fit.covariance.to_numpy()[0, 1]
    sigma, se = estimate.value, estimate.se
    sides = ndtri([0.025, 0.975])
    unconverted = "That belongs to ln σ̂. Convert it to σ̂ with G."
    slides = "It looks as if you put exp(σ) in G, as lecture 5 prints it. The entry is σ."
    return (
        Number(
            "se_of_sigma",
            se,
            Mistake(se / sigma, unconverted),
            Mistake(se / sigma * np.exp(sigma), slides),
            Mistake(se / np.sqrt(sigma), "G stands on both sides, so the variance gets σ̂ twice."),
        ),
        Number(
            "covariance",
            covariance,
            Mistake(covariance / sigma, unconverted),
            Mistake(covariance / sigma * np.exp(sigma), slides),
            Mistake(covariance * sigma, "The variance gets σ̂ twice, but the covariance only once."),
        ),
        Interval(
            "sigma_interval",
            estimate.interval("transformed"),
            Mistake(
                estimate.interval("standard"),
                "That is the standard interval. Make the interval for ln σ, and map it back.",
            ),
            Mistake(
                sigma * np.exp(sides * se),
                "The exponent needs the standard error of ln σ̂, not that of σ̂.",
            ),
        ),
    )


def exercise_4() -> tuple[Question, ...]:
    fit = lt.fit(lt.datasets.insulation(), "weibull")
    sigma = fit.parameter("sigma")
    w = sigma.test(1).statistic
    return (
        Interval(
            "wear_interval",
            sigma.interval(),
            mistakes.slice_for_profile(mistakes.slice_interval(fit, "sigma")),
            mistakes.shape_for_sigma(fit.parameter("alpha").interval()),
            mistakes.cut_at_3_84(sigma.interval(level=mistakes.LEVEL_OF_3_84)),
            Mistake(
                sigma.interval("transformed"),
                'That is the transformed interval. Ask for "likelihood".',
            ),
        ),
        Number(
            "wear_w",
            w,
            mistakes.slice_for_profile(fit.test(mu=fit.model.mu, sigma=1).statistic),
            Mistake(w / 2, "That is the drop in the log-likelihood. W is twice the drop."),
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
        why="The pair lies far outside the joint region.",
    )

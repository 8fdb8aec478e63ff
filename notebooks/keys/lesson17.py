"""Lesson 17: build the library. The right answers are the functions of `textbook.py`."""

import numpy as np
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach import textbook
from lifetime_teach.classroom.exercises import Function, Mistake

WEIBULL, LOGNORMAL = textbook.STANDARD["weibull"], textbook.STANDARD["lognormal"]
TIMES = np.array([0.5, 2.0, 7.0])
WITH_ENDS = np.array([-np.inf, -1.0, 0.0, 2.0])


def exponential(theta):
    """ℓ for the seven components."""
    return -5 * np.log(theta) - 23 / theta


def normal(mu, sigma):
    """ℓ for the normal observations 1, 2 and 6."""
    return -3 * np.log(sigma) - (14 + 3 * (3 - mu) ** 2) / (2 * sigma**2)


def convex(a, b):
    """It has a minimum, so Newton's own step goes the wrong way."""
    return a**2 + a * b + 2 * b**2


def straight_line(slope, intercept, sigma):
    """ℓ for the normal observations 1, 2, 6 and 5, at x = 0, 1, 2 and 3."""
    residuals = np.array([1, 2, 6, 5]) - intercept - slope * np.arange(4)
    return -4 * np.log(sigma) - residuals @ residuals / (2 * sigma**2)


def exercise_1():
    def z(t, mu, sigma):
        return (np.log(t) - mu) / sigma

    def without_the_case(t, U, mu, sigma):
        return U.sf(z(t, mu, sigma))

    def failed(t, U, mu, sigma):
        return 1 - textbook.survival(t, U, mu, sigma)

    def psi(t, U, mu, sigma):
        return np.where(t > 0, U.pdf(z(t, mu, sigma)), 0)

    def of_log_time(t, U, mu, sigma):
        return psi(t, U, mu, sigma) / sigma

    def density_without_the_case(t, U, mu, sigma):
        return U.pdf(z(t, mu, sigma)) / (sigma * t)

    points = [(TIMES, WEIBULL, 1.0, 0.5), (TIMES, LOGNORMAL, 0.3, 2.0)]
    points.append((WITH_ENDS, WEIBULL, 1.0, 0.5))
    positive = "The formula is right for t > 0. Use `np.where` to give {} for the other times."
    return (
        Function(
            "survival",
            textbook.survival,
            Mistake(without_the_case, positive.format(1)),
            Mistake(failed, "That is F(t). For R(t), use `U.sf` in place of `U.cdf`."),
            at=points,
        ),
        Function(
            "density",
            textbook.density,
            Mistake(psi, "That is ψ(z). The density of T also has the factor dz/dt = 1/(σt)."),
            Mistake(of_log_time, "That is the density of ln T. Divide it by t."),
            Mistake(density_without_the_case, positive.format(0)),
            at=points,
        ),
    )


def exercise_2():
    counted = lt.Lifetimes([1, 2, 3], [1, np.inf, 5], count=[2, 10, 3])
    truncated = lt.Lifetimes([2, 3, 6], [2, 3, 6], truncated_below=[1, 2.5, 0], truncated_above=9)
    both = lt.Lifetimes([None, 4, 3], [2, None, 3], truncated_below=1, truncated_above=8)

    def changed(**changes):
        def loglik(data, U, mu, sigma, gamma=0):
            return textbook.log_likelihood(data.replace(**changes), U, mu, sigma, gamma)

        return loglik

    def without_threshold(data, U, mu, sigma, gamma=0):
        return textbook.log_likelihood(data, U, mu, sigma)

    def window_without_threshold(data, U, mu, sigma, gamma=0):
        if sigma <= 0:
            return -np.inf
        windows = textbook.Data(data.truncated_below, data.truncated_above, data.count)
        with_it, without = (textbook.log_likelihood(windows, U, mu, sigma, x) for x in (gamma, 0))
        return textbook.log_likelihood(data, U, mu, sigma, gamma) + with_it - without

    def outside_the_window(data, U, mu, sigma, gamma=0):
        if sigma <= 0:
            return -np.inf
        windows = textbook.Data(data.truncated_below, data.truncated_above, data.count)
        untruncated = textbook.Data(data.start, data.end, data.count)
        each = [textbook.log_likelihood(x, U, mu, sigma, gamma) for x in (untruncated, windows)]
        return each[0] - each[1]

    return Function(
        "log_likelihood",
        textbook.log_likelihood,
        Mistake(changed(count=1), "Each row is counted once. Multiply its term by `data.count`."),
        Mistake(
            changed(truncated_below=None, truncated_above=None),
            "The truncation is missing. Divide each factor by the probability of its window.",
        ),
        Mistake(without_threshold, "The threshold is missing. Subtract `gamma` from every time."),
        Mistake(window_without_threshold, "Subtract `gamma` from the ends of the window too."),
        Mistake(
            outside_the_window,
            "A censored unit that was seen has failed inside its window. Use only the part of its "
            "interval that lies inside the window.",
        ),
        at=[
            (lt.datasets.four_kinds(), WEIBULL, 0.5, 0.8, 0),
            (counted, LOGNORMAL, 1.0, 0.7, 0),
            (truncated, WEIBULL, 1.5, 0.6, 0),
            (both, LOGNORMAL, 1.2, 0.9, 0),
            (lt.datasets.pike_rats(), WEIBULL, 4.7, 0.4, 122),
            (truncated, WEIBULL, 1.5, 0.6, 0.7),
            (counted, LOGNORMAL, 1.0, 0.0, 0),
        ],
        hint="The check tries every kind of row, with counts, windows, a threshold, and σ = 0.",
    )


def exercise_3():
    def by_h(function, x):
        return 2 * textbook.derivative(function, x)

    def hessian(loglik, x):
        return -textbook.information(loglik, x)

    points = [(exponential, [2]), (normal, (1, 2)), (normal, np.array([4.0, 3.0]))]
    return (
        Function(
            "derivative",
            textbook.derivative,
            Mistake(by_h, "The two points are 2h apart, so divide by 2h."),
            at=points,
            hint="x may hold whole numbers. Start with `x = np.array(x, dtype=float)`.",
        ),
        Function(
            "information",
            textbook.information,
            Mistake(hessian, "Those are the second derivatives. The information is minus them."),
            at=points,
            hint="Apply `derivative` to a function that gives the score.",
        ),
    )


def exercise_4():
    def always_newton(loglik, x):
        return np.linalg.solve(textbook.information(loglik, x), textbook.derivative(loglik, x))

    def new_point(loglik, x):
        return x + textbook.newton_step(loglik, x)

    def stops_at_nan(loglik, x, step):
        while loglik(*(x + step)) < loglik(*x):
            step = step / 2
        return step

    def one_step(loglik, start):
        return start + textbook.halve(loglik, start, textbook.newton_step(loglik, start))

    def steps(*triples):
        return [(loglik, np.array(x), np.array(step)) for loglik, x, step in triples]

    return (
        Function(
            "newton_step",
            textbook.newton_step,
            Mistake(always_newton, "Where ℓ is not concave, use the second formula of the task."),
            Mistake(new_point, "That is the new point. Return only the step to it."),
            at=[(exponential, [3]), (normal, [2.5, 2]), (exponential, [20]), (convex, [1, 3])],
            within=0.01,
        ),
        Function(
            "halve",
            textbook.halve,
            Mistake(
                stops_at_nan,
                "Outside its range ℓ is NaN, and `NaN < x` is false. Write the condition as "
                "`not new >= old`.",
            ),
            at=steps(
                (exponential, [3.0], [1.0]),
                (exponential, [3.0], [40.0]),
                (exponential, [8.0], [-26.0]),
                (normal, [2.0, 2.0], [9.0, 1.0]),
            ),
        ),
        Function(
            "maximise",
            textbook.maximise,
            Mistake(one_step, "That is the point after one step. Repeat until the step is small."),
            at=[(exponential, [1]), (normal, [2, 1]), (exponential, [8.5]), (normal, [0, 3])],
            hint="It should return the parameters at the maximum, as an array.",
        ),
    )


def exercise_5():
    def reciprocals(loglik, estimate):
        return 1 / textbook.information(loglik, estimate)

    def variance(g, estimate, V):
        return textbook.delta_method(g, estimate, V) ** 2

    def uncorrelated(g, estimate, V):
        return textbook.delta_method(g, estimate, np.diag(np.diag(V)))

    def one_tail(estimate, se, level=0.95):
        return textbook.standard_interval(estimate, se, 2 * level - 1)

    def always_95(estimate, se, level=0.95):
        return textbook.standard_interval(estimate, se)

    def quantile(mu, sigma):
        return np.exp(mu - 2.25 * sigma)

    def ratio(mu, sigma):
        return mu / sigma

    V = np.array([[0.04, 0.01], [0.01, 0.02]])
    return (
        Function(
            "covariance",
            textbook.covariance,
            Mistake(reciprocals, "`1 / matrix` inverts each entry. Use `np.linalg.inv`."),
            Mistake(textbook.information, "That is the information. Invert it."),
            at=[(exponential, [4.6]), (normal, [2.5, 2]), (normal, [3.4, 2.2])],
        ),
        Function(
            "delta_method",
            textbook.delta_method,
            Mistake(variance, "That is the variance. The standard error is its square root."),
            Mistake(uncorrelated, "The covariances are missing. Use the whole matrix V."),
            at=[
                (np.log, np.array([4.6]), np.array([[4.232]])),
                (quantile, np.array([3.0, 0.5]), V),
                (ratio, np.array([1.0, 2.0]), V),
            ],
        ),
        Function(
            "standard_interval",
            textbook.standard_interval,
            Mistake(one_tail, "Each tail has half of 1 − level, so use (1 + level)/2."),
            Mistake(always_95, "1.96 is for the level 0.95 only. Compute z from `level`."),
            at=[(4.6, 2.0, 0.95), (10.0, 0.1, 0.9), (-3.0, 1.0, 0.99)],
        ),
    )


def exercise_6():
    def slice_through_the_start(loglik, value, start):
        return loglik(value, *start)

    def best_others(loglik, value, start):
        return textbook.maximise(lambda *others: loglik(value, *others), start)

    return Function(
        "profile",
        textbook.profile,
        Mistake(slice_through_the_start, "That is ℓ at the start. Maximise it over the others."),
        Mistake(best_others, "Those are the best other parameters. Return the value of ℓ there."),
        at=[(normal, 0.0, [2]), (normal, 7.0, [2]), (straight_line, 1.0, [1, 2])],
        hint="There may be several other parameters. Collect them with `*others`.",
    )


def exercise_7():
    def cut_at(drop):
        def interval(loglik, estimate, low, high, level=0.95):
            def above_cut(value):
                return loglik(value) - loglik(estimate) + drop(level)

            return [optimize.brentq(above_cut, estimate, far) for far in (low, high)]

        return interval

    return Function(
        "likelihood_interval",
        textbook.likelihood_interval,
        Mistake(
            cut_at(lambda level: stats.chi2.ppf(level, 1)),
            "The χ² point is for W, which is twice the drop in ℓ. Divide it by 2.",
        ),
        Mistake(cut_at(lambda level: 1.92), "1.92 is for the level 0.95 only. Use `level`."),
        at=[(exponential, 4.6, 0.5, 200.0, level) for level in (0.95, 0.8, 0.99)],
        hint="The ends need five digits. Find them with `optimize.brentq`, not on a grid.",
    )


def exercise_8():
    def without_2(full, restricted, df=1):
        return textbook.likelihood_ratio_test(full / 2, restricted / 2, df)

    def lower_tail(full, restricted, df=1):
        W, p_value = textbook.likelihood_ratio_test(full, restricted, df)
        return W, 1 - p_value

    return Function(
        "likelihood_ratio_test",
        textbook.likelihood_ratio_test,
        Mistake(without_2, "W is twice the difference of the two log-likelihoods."),
        Mistake(lower_tail, "The p-value is the area above W. Use `stats.chi2.sf`."),
        at=[(-12.63, -13.81, 1), (-87.32, -88.23, 1), (-295.25, -299.65, 6)],
    )


def exercise_9():
    def r_degrees(s, r, level=0.95):
        return textbook.exact_interval(s, r / 2, level)

    def without_2(s, r, level=0.95):
        return textbook.exact_interval(s / 2, r, level)

    return Function(
        "exact_interval",
        textbook.exact_interval,
        Mistake(r_degrees, "The pivot has 2r degrees of freedom, not r."),
        Mistake(without_2, "The pivot is 2s/θ, so the numerator is 2s."),
        at=[(950.88, 15, 0.95), (23.0, 5, 0.9), (100.0, 1, 0.99)],
    )

"""Every kind of practice problem, solved again from the numbers in its text.

The solutions here use scipy's distributions and numerical searches, not the problems' closed forms.
"""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.classroom.checks.practice import Problem, kinds
from lifetime_teach.classroom.exercises import Choice
from tools import formula_sheet

Z = stats.norm.ppf([0.025, 0.975])


def numbers(text):
    return [float(x) for x in re.findall(r"-?[0-9]+\.?[0-9]*", text.replace("−", "-"))]


def sentence(text, place):
    return numbers(text.split(". ")[place])


def row(text, label):
    line = next(line for line in text.splitlines() if line.lstrip("| ").startswith(label))
    return numbers(line)


def marked(text):
    pairs = re.findall(r"(\d+)(\+?)", text.split(". ")[0])
    return np.array([float(t) for t, _ in pairs]), np.array([not plus for _, plus in pairs])


def highest(loglik):
    """The maximum point of a function of one positive parameter, and the SE from its curvature."""
    found = optimize.minimize_scalar(
        lambda u: -loglik(np.exp(u)), bounds=(0, 10), options={"xatol": 1e-9}
    )
    top, step = np.exp(found.x), np.exp(found.x) / 1000
    curvature = (loglik(top + step) - 2 * loglik(top) + loglik(top - step)) / step**2
    return top, (-curvature) ** -0.5


def weibull_loglik(failures, censored, alpha=1, gamma=0):
    def loglik(theta):
        life = stats.weibull_min
        given = (alpha, gamma, theta)
        return life.logpdf(failures, *given).sum() + life.logsf(censored, *given).sum()

    return loglik


def yes_if(condition):
    return "yes" if condition else "no"


def weibull_figures(text, alt):
    theta, alpha, t, percent = numbers(text)
    life = stats.weibull_min(alpha, scale=theta)
    return life.sf(t), life.ppf(percent / 100)


def used_unit(text, alt):
    theta, sigma, age, more = numbers(text)
    life = stats.weibull_min(1 / sigma, scale=theta)
    young, old = life.pdf([1, 5]) / life.sf([1, 5])
    return life.sf(age + more) / life.sf(age), "rises" if old > young else "falls"


def lognormal_figures(text, alt):
    mu, sigma, percent, _ = numbers(text)
    life = stats.lognorm(sigma, scale=np.exp(mu))
    return life.median(), life.mean(), life.ppf(percent / 100)


def weakest_link(text, alt):
    links, theta, alpha = numbers(text)
    return stats.weibull_min.isf(np.array([np.exp(-1), 0.5]) ** (1 / links), alpha, scale=theta)


def exponential_fit(text, alt):
    theta, se = highest(weibull_loglik(sentence(text, 0), sentence(text, 1)))
    return theta, se, stats.expon.sf(numbers(text)[-1], scale=theta)


def kaplan_meier(text, alt):
    times, failed = marked(text)
    data = stats.CensoredData.right_censored(times, ~failed)
    return [stats.ecdf(data).sf.evaluate(numbers(text)[-1])]


def wald_intervals(text, alt):
    _, s, r, _ = numbers(text)
    theta, se = highest(weibull_loglik([s / r] * int(r), []))
    return theta + Z * se, theta * np.exp(Z * se / theta)


def likelihood_ratio(text, alt):
    r, s, claim, _ = numbers(text)
    loglik = weibull_loglik([s / r] * int(r), [])
    w = 2 * (loglik(highest(loglik)[0]) - loglik(claim))
    return w, yes_if(stats.chi2.sf(w, 1) < 0.05)


def read_a_curve(text, alt):
    theta, height = np.reshape(numbers(alt), (-1, 2)).T
    r, s = np.linalg.lstsq(np.c_[-np.log(theta), -1 / theta], height)[0]
    assert r == pytest.approx(numbers(text)[0], abs=0.01)
    loglik = weibull_loglik([s / r] * round(r), [])
    cut = loglik(s / r) - 1.92
    return s / r, [optimize.brentq(lambda x: loglik(x) - cut, s / r, far) for far in (1, 999)]


def exact_interval(text, alt):
    (n, r), times = sentence(text, 0), sentence(text, 1)
    total = np.diff(times, prepend=0) @ (n - np.arange(r))
    return total, total / stats.gamma.ppf([0.975, 0.025], r)


def four_kinds(text, alt):
    first, second, early, between, exact, working, theta = numbers(text)
    life = stats.expon(scale=theta)
    shares = np.diff(life.cdf([0, first, second, np.inf]))
    return [np.log(shares) @ [early, between, working] + life.logpdf(exact)]


def one_inspection(text, alt):
    n, t, dead = numbers(text)
    return highest(lambda theta: stats.binom.logpmf(n - dead, n, np.exp(-t / theta)))[:1]


def information_matrix(text, alt):
    covariance = np.linalg.inv(np.reshape(numbers(text), (2, 2)))
    return np.sqrt(np.diag(covariance)), covariance[0, 1]


def read_a_report(text, alt):
    (alpha, se), (theta, _) = row(text, "Shape"), row(text, "Scale")
    ends = stats.lognorm.interval(0.95, se / alpha, scale=alpha)
    return np.log(theta), 1 / alpha, ends, yes_if(ends[0] < 1 < ends[1])


def slice_or_profile(text, alt):
    mu, a, b = np.reshape(numbers(alt), (-1, 3)).T
    name, heights = ("A", a) if a.sum() > b.sum() else ("B", b)
    return name, np.sort(np.roots(np.polyfit(mu, heights - heights.max() + 1.92, 2)))


def delta_method(text, alt):
    mu, sigma, of_mu, of_sigma, between, p, w, _ = numbers(text)
    assert w == pytest.approx(stats.gumbel_l.ppf(p), abs=0.005)
    se = np.sqrt(np.array([1, w]) @ [[of_mu, between], [between, of_sigma]] @ [1, w])
    return se, np.exp(mu + w * sigma + Z * se)


def reliability_interval(text, alt):
    mu, sigma, t, se, _ = numbers(text)
    z = (np.log(t) - mu) / sigma
    return stats.weibull_min.sf(t, 1 / sigma, scale=np.exp(mu)), stats.gumbel_l.sf(z - Z * se)


def median_ranks(text, alt):
    # Johnson's ranks are n + 1 times a product-limit estimate that has one more unit at risk.
    times, failed = marked(text)
    data = stats.CensoredData(times[failed], right=[*times[~failed], 1e9])
    ranks = (len(times) + 1) * stats.ecdf(data).cdf.evaluate(times[failed])
    return [(ranks - 0.3) / (len(times) + 0.4)]


def read_weibull_paper(text, alt):
    percents, times = np.reshape(numbers(alt), (-1, 2)).T
    sigma, mu = np.polyfit(stats.gumbel_l.ppf(percents / 100), np.log(times), 1)
    return np.exp(mu), 1 / sigma


def choose_by_aic(text, alt):
    aic = 2 * np.array([1, 2, 2]) - 2 * np.array(row(text, "Highest"))
    assert np.diff(np.sort(aic))[0] > 0.1
    return ["exponential", "weibull", "lognormal"][aic.argmin()], aic.min()


def known_shape(text, alt):
    alpha, *failures, working, stop = numbers(text)
    return highest(weibull_loglik(failures, [stop] * int(working), alpha))[:1]


def no_failure(text, alt):
    n, stop, alpha, level, t = numbers(text)
    all_last = weibull_loglik([], [stop] * int(n), alpha)
    theta = optimize.brentq(lambda x: all_last(x) - np.log(1 - level / 100), 10, 1e6)
    return theta, stats.weibull_min.sf(t, alpha, scale=theta)


def plan_a_test(text, alt):
    level, t, reliability, alpha, stop = numbers(text)
    fails = stats.weibull_min.cdf(stop, alpha, scale=t / stats.weibull_min.isf(reliability, alpha))
    return [np.argmax(stats.binom.pmf(0, np.arange(99), fails) <= 1 - level / 100)]


def boundary_solution(text, alt):
    failures, censored = sentence(text, 0), sentence(text, 1)
    return min(failures), highest(weibull_loglik(failures, censored, gamma=min(failures)))[0]


def threshold_table(text, alt):
    gammas, profile = row(text, "γ"), row(text, "Profile")
    w = 2 * (max(profile) - profile[gammas.index(0)])
    return gammas[np.argmax(profile)], w, yes_if(stats.chi2.sf(w, 1) < 0.05)


def near_the_first_failure(text, alt):
    alpha, divisor, _ = numbers(text)
    before, after = stats.weibull_min.logpdf([1e-30, 1e-30 / divisor], alpha)
    return after - before, yes_if(after < before)


def late_entry(text, alt):
    entries, ages = row(text, "Age when bought"), np.array(row(text, "Age when last"))
    failed = np.array(re.findall(r"\| (yes|no)", text)) == "yes"
    seen, entered = weibull_loglik(ages[failed], ages[~failed]), weibull_loglik([], entries)
    return highest(lambda theta: seen(theta) - entered(theta))


def censored_or_truncated(text, alt):
    limit, t, theta = numbers(text)
    if "Nobody knows" in text:
        return "truncated", stats.truncexpon.logpdf(t, limit / theta, scale=theta)
    return "censored", stats.expon.logpdf(t, scale=theta)


def two_groups(text, alt):
    first, se_first, second, se_second, *_ = numbers(text)
    difference = stats.norm(first - second, np.sqrt(se_first**2 + se_second**2))
    z = stats.norm.isf(difference.cdf(0))
    return z, np.exp(difference.interval(0.95)), yes_if(difference.cdf(0) < 0.025)


def nested_groups(text, alt):
    m, logliks = numbers(text)[0], row(text, "Highest")
    large, small = (1, 2) if "given one" in text else (0, 1) if "equal σ" in text else (0, 2)
    sizes = [m + m, m + 1, 1 + 1]
    w, df = 2 * (logliks[large] - logliks[small]), sizes[large] - sizes[small]
    return w, df, yes_if(stats.chi2.sf(w, df) < 0.05)


def regression_table(text, alt):
    (intercept, _), (slope, se), (sigma, _) = (
        row(text, x) for x in ("intercept", "log_kv", "sigma")
    )
    use, test = numbers(text.split("```")[-1])[:2]
    at_use, at_test = (
        stats.weibull_min(1 / sigma, scale=np.exp(intercept) * kv**slope) for kv in (use, test)
    )
    return at_use.mean() / at_test.mean(), at_use.ppf(0.1), slope + Z * se


def arrhenius(text, alt):
    slope, _, _, test, median, use, _ = numbers(text)
    boltzmann = 8.617333e-5  # eV/K
    factor = np.exp(slope / boltzmann * (1 / (use + 273.15) - 1 / (test + 273.15)))
    return factor, median * factor


def lack_of_fit(text, alt):
    m, free, line, *_ = numbers(text)
    w = 2 * (free - line)
    return w, m - 2, yes_if(stats.chi2.sf(w, m - 2) < 0.05)


def examine(problem):
    expected = globals()[problem.kind](problem.text, problem.alt)
    where = (problem.kind, problem.seed)
    bold = re.findall(r"\*\*(.+?)\*\*", problem.solution)
    for question, value in zip(problem.questions, expected, strict=True):
        json.dumps(question.table(), allow_nan=False)
        if isinstance(question, Choice):
            assert question.right == value, where
            assert value in bold, where
        else:
            # The texts round their table values and figures' points to three or four digits.
            assert question.right == pytest.approx(np.array(value), rel=2e-3), where
            printed = np.array(numbers(" ".join(bold)))
            nearest = [printed[np.abs(printed - x).argmin()] for x in question.right.flat]
            assert question.judge(nearest).verdict == "right", where
        for mistake in question.mistakes:
            assert mistake.message in question.judge(mistake.answer).message, (*where, mistake)
    assert problem.check(*expected), where


@pytest.mark.parametrize(
    "seeds", [range(5), pytest.param(range(5, 200), marks=pytest.mark.slow)], ids=["few", "many"]
)
@pytest.mark.parametrize("kind", [kind for kind, topic in kinds().items() if topic != "new_models"])
def test_a_problem_agrees_with_scipy_and_with_its_worked_solution(kind, seeds):
    problems = [Problem(kind, seed) for seed in seeds]
    for problem in problems:
        examine(problem)
    assert len({problem.text + problem.alt for problem in problems}) >= min(len(seeds), 30) - 1


def test_the_problems_cover_the_course():
    assert len(kinds()) >= 20
    assert {Problem(kind, 0).lesson for kind in kinds()} == {*range(1, 13), 14, 16}


def test_the_docs_list_every_kind():
    page = (Path(__file__).parents[2] / "docs" / "exercises.md").read_text(encoding="utf-8")
    assert [kind for kind in kinds() if f"`{kind}`" not in page] == []


def test_a_problem_is_chosen_by_lesson_topic_or_kind_and_can_be_had_again(capsys):
    assert lt.practice(4).lesson == 4
    assert lt.practice("Truncation").topic == "truncation"
    capsys.readouterr()
    problem = lt.practice()
    shown = capsys.readouterr().out
    assert problem.text in shown
    assert eval(re.search(r"`problem = (lt\.practice.*?)`", shown)[1]).text == problem.text
    assert lt.practice(seed=3).text == lt.practice(seed=3).text
    assert len({lt.practice(seed=seed).kind for seed in range(20)}) > 10


@pytest.mark.parametrize(
    ("given", "advice"), [({"topic": "truncated"}, "'truncation'"), ({"seed": "a"}, "whole number")]
)
def test_a_bad_request_says_what_to_do(given, advice):
    with pytest.raises(ValueError, match=advice):
        lt.practice(**given)


def test_blank_and_missing_answers_get_a_prompt():
    problem = Problem("late_entry", 0)
    assert problem.check(..., ...).verdict == "unanswered"
    assert problem.check(...).verdict == "unanswered"
    assert "problem.check(theta, se)" in repr(problem.check())


def test_the_printed_formula_sheet_is_the_lessons_table_on_one_page():
    sheet = formula_sheet.SHEET.read_bytes()
    assert formula_sheet.fingerprint().encode() in sheet, "run: python -m tools.formula_sheet"
    assert b"/Count 1 " in sheet


@pytest.mark.slow
def test_a_notebook_shows_a_problem_and_its_figure_once():
    shell = InteractiveShell.instance()
    try:
        for cell in (
            "problem = lt.practice('read_a_curve')",
            "lt.practice('read_a_curve')",
            "problem",
        ):
            with capture_output() as shown:
                shell.run_cell(f"import lifetime_teach as lt\n{cell}", store_history=True)
            assert sum("image/png" in output.data for output in shown.outputs) == 1, cell
    finally:
        InteractiveShell.clear_instance()

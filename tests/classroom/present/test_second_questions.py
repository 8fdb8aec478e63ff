"""The hall's own questions. Every answer is computed here without the library's inference."""

import re

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.classroom.present.moves import plan
from lifetime_teach.classroom.present.screens import read_notebook, select
from lifetime_teach.classroom.present.second_questions import (
    read_second_questions,
    with_second_questions,
)
from lifetime_teach.classroom.workbook.course import whole_workbook
from lifetime_teach.classroom.workbook.shipped import find_lesson
from tools import predictions

LESSONS = [find_lesson(number) for number in ("02", "03", "06", "09", "11")]
QUESTIONS = {
    question["predict"].partition("\n")[0].removeprefix("### "): question
    for lesson in LESSONS
    for question in read_second_questions(lesson.name)
}
FANS, FLUID = lt.datasets.generator_fans(), lt.datasets.insulating_fluid()


def weibull_loglik(data, mu, sigma, gamma=0):
    model = stats.weibull_min(1 / sigma, gamma, np.exp(mu))
    return model.logpdf(data.time[data.failed]).sum() + model.logsf(data.time[~data.failed]).sum()


def argmax(function, low, high):
    return optimize.minimize_scalar(lambda x: -function(x), bounds=(low, high)).x


def weibull_fit(data, gamma=0):
    start = [np.log(data.time.max()), 1]
    bounds = [(None, None), (0.1, 5)]
    return optimize.minimize(lambda x: -weibull_loglik(data, *x, gamma), start, bounds=bounds).x


# Each gives the right option, the numbers that the texts must quote, and the last move's readout.
def five_pumps():
    times = np.array([2, 4, 9, 12, 15])
    theta = argmax(lambda x: -3 * np.log(x) - times.sum() / x, 1, 50)
    quoted = [f"{times[:3].mean():g} months", f"{times.mean():g} months"]
    return f"{theta:.0f} months", quoted, {"theta": theta}


def halving():
    n = next(n for n in range(25, 500) if n**-0.5 <= 0.1)
    return str(n), [f"{r**-0.5:.0%}" for r in (25, 50, 400)], {"r": n}


def two_claims():
    r, s = FANS.failed.sum(), FANS.time.sum()
    w = {x: 2 * (r * np.log(x * r / s) + s / x - r) for x in (15_000, 50_000)}
    (rejected,) = (x for x in w if w[x] > stats.chi2.ppf(0.95, 1))
    standard = s / r * (1 + np.array([-1.96, 0, 1.96]) / np.sqrt(r))
    quoted = [f"{round(x, -2):,.0f}" for x in standard] + [f"{x:.2f}" for x in w.values()]
    return f"Only {rejected:,}", quoted, {"W": w[15_000]}


def two_failures():
    too_low = stats.gamma(2, scale=1 / 2).cdf(1 / (1 + 1.96 / np.sqrt(2)))
    assert round(1 / too_low) == 5 and 1 - 1.96 / np.sqrt(2) < 0
    return "In no sample at all", ["one time in five"], {"r": 2, "standard_too_high": 0}


def without_censoring():
    logs = np.log(FLUID["34"].time)
    low, high = (
        argmax(lambda mu, sigma=sigma: stats.norm.logpdf(logs, mu, sigma).sum(), 0, 4)
        for sigma in (1, 2.5)
    )
    assert low == pytest.approx(high) and FLUID["34"].failed.sum() == 19
    return "It stays the same", [f"{high:.3f}"], {"mu": high, "sigma": 2.5}


def slice_or_profile():
    mu, sigma = weibull_fit(FANS)
    refitted = argmax(lambda x: weibull_loglik(FANS, 11.2, x), 0.5, 3)
    held, free = (
        weibull_loglik(FANS, mu, sigma) - weibull_loglik(FANS, 11.2, x) for x in (sigma, refitted)
    )
    assert free < 1.92 < held
    quoted = [f"{x:.2f}" for x in (mu, sigma, refitted)] + [f"about {held:.0f}", f"only {free:.1f}"]
    return "This drop alone cannot tell us", quoted, {"mu": 11.2, "sigma": refitted}


def locomotive_threshold():
    data = lt.datasets.locomotive_controls()
    before, after = (1 / weibull_fit(data, gamma)[1] for gamma in (0, 20))
    option = "It falls" if after < before else "It rises"
    return option, [f"from {before:.2f} to {after:.2f}", f"{data.time.min():g}"], {"alpha": after}


def left_truncated():
    seen = FLUID["34"].time[FLUID["34"].time > 6]
    theta = argmax(lambda x: stats.expon.logpdf(seen, 6, x).sum(), 1, 100)
    return f"{theta:.0f} minutes", [f"mean of {seen.mean():.0f}"], {"theta": theta, "seen": 10}


def right_truncated():
    seen = FLUID["36"].time[FLUID["36"].time <= 6]
    theta = argmax(lambda x: stats.truncexpon.logpdf(seen, 6 / x, 0, x).sum(), 1, 100)
    option = f"{'Above' if theta > seen.mean() else 'Below'} {seen.mean():.1f} minutes"
    return option, [f"{theta:.1f} minutes", f"These {len(seen)} times"], {"theta": theta}


ANSWERS = {
    "Five pumps": five_pumps,
    "Halving the standard error": halving,
    "Two claims about the fans": two_claims,
    "Only two failures": two_failures,
    "Without censoring": without_censoring,
    "Is this value inside the interval?": slice_or_profile,
    "A threshold for the locomotive controls": locomotive_threshold,
    "The first six minutes are lost": left_truncated,
    "Only the first six minutes are seen": right_truncated,
}


@pytest.mark.slow
@pytest.mark.parametrize("title", QUESTIONS)
def test_the_marked_option_is_right_and_the_moves_show_it(title):
    question = QUESTIONS[title]
    option, quoted, readout = ANSWERS[title]()
    prediction = predictions.read(question["predict"], question["reveal"])
    assert [each.text for each in prediction.options if each.right] == [option]
    assert [text for text in quoted if text not in question["predict"] + question["reveal"]] == []

    explorer = eval(question["explorer"], {"lt": lt})
    positions, problems = plan(explorer, question["moves"], {})
    explorer._move_to(positions[-1].values, positions[-1].slider)
    assert problems == []
    assert {name: explorer.readout[name] for name in readout} == pytest.approx(readout, rel=1e-3)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_each_explorer_is_followed_by_a_second_question_on_the_same_explorer(lesson):
    cells = read_notebook(lesson).cells

    def explorers(cells):
        calls = [cell.source for cell in select(cells).cells if cell.metadata.role == "explorer"]
        return [re.search(r"explore\.(\w+)", call)[1] for call in calls]

    twice = [name for name in explorers(cells) for _ in range(2)]
    assert explorers(with_second_questions(cells, lesson.name)) == twice


def test_students_do_not_get_them():
    files = b"".join(whole_workbook().files().values()).decode(errors="ignore")
    assert [title for title in QUESTIONS if f"### {title}\\n" in files] == []

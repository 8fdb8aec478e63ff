"""Expected values: the lectures' printed figures, and closed forms."""

import math
import sys

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.models import time_limit

pytestmark = pytest.mark.filterwarnings("error")

SEVEN, RATS = lt.datasets.seven_components(), lt.datasets.pike_rats()
LOGS = np.log([12.0, 31, 35, 48, 70, 88, 140, 260])
explore = lt.explore.your_likelihood


def exponential(theta):
    return -5 * math.log(theta) - 23 / theta  # for single numbers only, and raises below 0


def normal(mu, sigma):
    return np.sum(-np.log(sigma) - (LOGS - mu) ** 2 / (2 * sigma**2))


def rats(theta, alpha, gamma):
    x = (RATS.time - gamma) / theta
    return np.sum(RATS.failed * np.log(alpha / theta * x ** (alpha - 1)) - x**alpha)


@pytest.mark.parametrize("theta", [(1, 20), (0.01, 1e4), (-5, 20)])
def test_the_seven_components_whatever_the_range(theta):
    explorer = explore(exponential, theta=theta)
    explorer.controls["theta"].value = 10
    shown = explorer.readout
    assert (shown["loglik"], shown["drop"]) == pytest.approx((-13.8129, 2.365 / 2), abs=5e-4)
    ends = [shown[f"theta_{what}"] for what in ("hat", "lower", "upper")]
    assert ends == pytest.approx([4.6, 2.14025, 12.8276], rel=1e-5)
    assert explorer.message == ""


def test_two_parameters_are_refitted_and_cut_as_in_a_normal_sample():
    explorer = explore(normal, mu=(2.5, 5.5), sigma=(0.4, 2.5))
    half = LOGS.std() * np.sqrt(np.expm1(stats.chi2.ppf(0.95, 1) / 8))
    assert explorer.readout["mu_upper"] == pytest.approx(LOGS.mean() + half, rel=1e-5)
    explorer.controls["refit"].value = True
    explorer.controls["mu"].value = 4.8
    assert explorer.controls["sigma"].value == pytest.approx(np.mean((LOGS - 4.8) ** 2) ** 0.5)
    explorer.controls["sigma"].value = 1.5
    assert explorer.readout["mu"] == pytest.approx(LOGS.mean())
    mus, drawn = next(
        ln for ln in explorer.figure.axes[1].lines if ln.get_label() == "Slice"
    ).get_data()
    assert drawn == pytest.approx([normal(mu, 1.5) for mu in mus])


@pytest.mark.slow
def test_three_parameters_reach_lecture_3s_threshold_weibull():
    right = lt.fit(RATS, "weibull", threshold="estimate")
    explorer = explore(rats, theta=(40, 300), alpha=(1, 8), gamma=(0, 142), reference=right)
    explorer.jump_to_maximum()
    shown = [explorer.readout[name] for name in ("gamma", "theta", "alpha", "loglik")]
    assert shown == pytest.approx([122.026, 108.383, 2.71148, -87.324], rel=2e-5)
    assert "agrees" in explorer.message
    assert explorer.readout["gamma_upper"] == pytest.approx(142.5, abs=0.1)
    assert explorer.readout["theta_upper"] == pytest.approx(right.parameter("theta").interval()[1])


@pytest.mark.parametrize("right", [lt.fit(SEVEN, "exponential"), exponential])
@pytest.mark.parametrize(
    ("yours", "words"),
    [
        (exponential, "agrees"),
        (lambda theta: -exponential(theta), "minus the right"),
        (lambda theta: exponential(theta) + 7, "by a constant, 7."),
        (lambda theta: -5 * np.log(theta) - 19.1 / theta, "differs from the right one."),
    ],
)
def test_the_right_likelihood_is_drawn_and_compared(right, yours, words):
    explorer = explore(yours, theta=(1, 20, 10), reference=right)
    assert words in explorer.message
    assert explorer.readout["reference_loglik"] == pytest.approx(exponential(10))
    (line,) = (line for line in explorer.figure.axes[0].lines if "Right" in line.get_label())
    thetas, heights = line.get_data()
    assert np.ptp(heights - [exponential(theta) for theta in thetas]) < 1e-6


def forgets_to_return(theta):
    exponential(theta)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (..., "three dots"),
        (lambda theta: ..., "three dots"),
        (lambda theta: ... - 23 / theta, "three dots"),
        (forgets_to_return, "return"),
        (lambda theta: -np.log(theta) - SEVEN.time / theta, "np.sum"),
        (lambda theta: np.log(-theta), "logarithm"),
        (lambda theta: (-float(theta)) ** 0.5, "no finite value"),
        (lambda theta: "high", "str"),
        (lambda rate: -rate, "by name: theta"),
        (lambda theta: theta[0], "IndexError"),
        (-12.63, "without calling"),
        ("...", "three dots"),
        ("-r ln θ", "not a symbol"),
        (lambda theta: sys.exit(), "Use `return`"),
    ],
)
def test_a_function_that_cannot_be_drawn_gets_a_sentence(function, words):
    explorer = explore(function, theta=(1, 20), reference=exponential)
    explorer.controls["theta"].value = 3
    explorer.jump_to_maximum()
    assert (explorer.readout, explorer.error) == ({}, None)
    assert words in explorer.message and explorer.widget


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda theta: 1.0, "flat"),
        (lambda theta: -23 / theta, "keeps rising"),
        (lambda theta: -exponential(theta), "not −ℓ"),
    ],
)
def test_a_function_without_a_maximum_is_drawn_and_explained(function, words):
    explorer = explore(function, theta=(1, 20, 10))
    assert explorer.readout == {"theta": 10, "loglik": function(10)}
    assert words in explorer.message


@pytest.mark.slow
def test_intervals_without_an_end_are_given_up_soon_and_said_to_be():
    rows, calls = list(zip(SEVEN.time.tolist(), SEVEN.failed, strict=True)), []

    def rounded(gamma, sigma, mu):
        def cdf(t):
            return math.erfc((mu - math.log(t - gamma)) / sigma / 2**0.5) / 2 if t > gamma else 0

        calls.append(gamma)
        return sum(math.log(cdf(t + 0.05) - cdf(t - 0.05) if d else 1 - cdf(t)) for t, d in rows)

    explorer = explore(rounded, gamma=(-4, 0.84), sigma=(0.2, 3), mu=(-0.5, 2.5))
    assert "No interval was found for σ" in explorer.message
    assert explorer.readout["gamma_upper"] == pytest.approx(0.8334, abs=1e-4)
    assert len(calls) < 40_000


def test_a_parameter_that_is_not_used_leaves_the_rest_working():
    explorer = explore(lambda theta, alpha: exponential(theta), theta=(1, 20, 10), alpha=(1, 3))
    explorer.controls["refit"].value = True
    assert explorer.readout["loglik"] == pytest.approx(exponential(10))
    assert "alpha" in explorer.message


@pytest.mark.parametrize(
    ("function", "theta", "words"),
    [
        (exponential, (8, 20), "outside"),
        (lambda theta: np.exp(exponential(theta)), (1, 20), "L itself"),
    ],
)
def test_a_picture_that_may_mislead_gets_a_remark(function, theta, words):
    assert words in explore(function, theta=theta).message


def test_where_the_function_fails_the_figure_says_so_and_stays_silent(capsys):
    explorer = explore(lambda theta: print(theta) or exponential(theta), theta=(-5, 20, -1))
    assert "no finite value" in explorer.message
    assert capsys.readouterr().out == ""


def test_the_answer_can_be_held_back():
    explorer = explore(exponential, theta=(1, 20), solved=False)
    assert set(explorer.readout) == {"theta", "loglik"}
    explorer.controls["solved"].value = True
    assert explorer.readout["theta_hat"] == pytest.approx(4.6)


@pytest.mark.parametrize("ranges", [{}, {"theta": 3}, {"theta": (3, 1)}, {"refit": (1, 2)}])
def test_bad_ranges_are_refused(ranges):
    with pytest.raises(ValueError, match=r"range|cannot run|another"):
        explore(exponential, **ranges)


def test_a_formula_is_compared_with_the_right_one():
    explorer = explore(
        "sum(-δ ln θ - y/θ) + 2", theta=(1, 20), known=SEVEN, reference="-r ln θ - s/θ"
    )
    assert explorer.readout["theta_upper"] == pytest.approx(12.8276, rel=1e-5)
    assert "by a constant, 2." in explorer.message


def test_a_maximum_on_an_edge_is_drawn_and_said_to_be():
    explorer = explore(lambda theta: -5 * np.log(theta) if theta >= 8 else -np.inf, theta=(1, 20))
    ends = [explorer.readout[f"theta_{what}"] for what in ("hat", "lower", "upper")]
    assert ends == pytest.approx([8, 8, 8 * np.exp(stats.chi2.ppf(0.95, 1) / 10)])
    assert "edge" in explorer.message


@pytest.mark.parametrize("how", ["slider", "button"])
def test_a_function_that_is_mended_later_is_drawn_again(how):
    failures = 7
    explorer = explore(
        lambda theta: -failures * np.log(theta) - 23 / theta, theta=(1, 20), reference=exponential
    )
    failures = 5
    if how == "slider":
        explorer.controls["theta"].value = 10
    else:
        explorer.jump_to_maximum()
    shown = explorer.readout
    assert shown["theta"] == pytest.approx(10 if how == "slider" else 4.6)
    assert shown["theta_hat"] == pytest.approx(4.6)
    assert shown["drop"] == pytest.approx(exponential(4.6) - exponential(shown["theta"]), abs=1e-9)
    assert "has changed" in explorer.message and "agrees" in explorer.message


@pytest.mark.parametrize("from_the_start", [True, False])
def test_a_function_that_never_returns_gets_a_sentence(monkeypatch, from_the_start):
    def loglik(theta):
        while from_the_start or theta == 7.5:
            pass
        return exponential(theta)

    if not from_the_start:
        explorer = explore(loglik, theta=(1, 20))
    monkeypatch.setattr(time_limit, "TIME_LIMIT", 0.2)
    if from_the_start:
        explorer = explore(loglik, theta=(1, 20))
    explorer.controls["theta"].value = 7.5
    assert (explorer.readout, explorer.error) == ({}, None)
    assert "never ends" in explorer.message

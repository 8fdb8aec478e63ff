import numpy as np
import pytest

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")

# Every kind of row, under every kind of window.
MIXED = lt.Lifetimes(
    start=[1.7, 2.0, None, 1.0] * 4,
    end=[1.7, None, 0.9, 1.5] * 4,
    count=np.arange(1, 17),
    truncated_below=np.repeat([np.nan, 0.6, np.nan, 0.7], 4),
    truncated_above=np.repeat([np.nan, np.nan, 3.0, 2.5], 4),
)
MODELS = [(family, 0.0) for family in plain.FAMILIES]
MODELS += [(family, gamma) for family in plain.LOG_FAMILIES for gamma in (-2.0, 0.65)]


def point(family):
    return (0.4,) if family == "exponential" else (0.4, 0.7)


@pytest.mark.parametrize(("family", "gamma"), MODELS)
def test_rows_and_their_sum_agree_with_scipy(family, gamma):
    likelihood = lt.Likelihood(MIXED, family, gamma)
    expected = plain.row_logliks(MIXED, plain.frozen(family, *point(family), gamma=gamma))
    assert likelihood.contributions(*point(family)) == pytest.approx(expected, rel=1e-11)
    assert likelihood.loglik(*point(family)) == pytest.approx(MIXED.count @ expected, rel=1e-11)


@pytest.mark.parametrize(("family", "gamma"), MODELS)
def test_score_and_information_agree_with_differences(family, gamma):
    likelihood, at = lt.Likelihood(MIXED, family, gamma), point(family)
    score, hessian = plain.derivatives(
        lambda *x: plain.loglik(MIXED, family, *x, gamma=gamma), at, np.full(len(at), 1e-4)
    )
    assert likelihood.score(*at) == pytest.approx(score, rel=1e-6)
    assert likelihood.information(*at) == pytest.approx(-hessian, rel=1e-5)


def test_a_grid_is_the_same_as_its_points():
    likelihood = lt.Likelihood(MIXED, "loglogistic")
    mu, sigma = np.array([0.1, 0.5, 0.9]), np.array([[0.3], [1.2]])
    for method in (likelihood.loglik, likelihood.score, likelihood.contributions):
        one_by_one = [[method(m, s) for m in mu] for s in sigma[:, 0]]
        assert method(mu, sigma) == pytest.approx(np.array(one_by_one))


def test_many_rows_are_summed_in_blocks_without_loss():
    time = np.linspace(0.1, 9, 50_001)
    data = lt.Lifetimes.right_censored(time, np.arange(len(time)) % 3 > 0)
    theta = np.array([2.0, 5.0])
    expected = -data.failures * np.log(theta) - time.sum() / theta
    assert lt.Likelihood(data, "exponential").loglik(np.log(theta)) == pytest.approx(expected)


def test_far_tails_keep_their_digits():
    # Without memory, a wait of 1 to 2 after an entry at 5000 has probability e⁻¹ − e⁻².
    late = lt.Lifetimes([5001], [5002], truncated_below=5000)
    assert lt.Likelihood(late, "exponential").loglik(0) == pytest.approx(np.log(np.expm1(1)) - 2)
    # Far below θ the Weibull is a power law, so F(1)/F(2) = 2^−α.
    early = lt.Lifetimes([None], [1], truncated_above=2)
    assert lt.Likelihood(early, "weibull").loglik(500, 0.5) == pytest.approx(-2 * np.log(2))


def test_units_censored_before_the_threshold_are_certain_survivors():
    data = lt.Lifetimes.right_censored([1, 5], [0, 1])
    assert lt.Likelihood(data, "weibull", 2).contributions(1, 0.5)[0] == 0


def test_impossible_data_give_minus_infinity():
    assert lt.Likelihood(lt.datasets.pike_rats(), "weibull").loglik(0, 1e-4) == -np.inf


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lt.Likelihood(MIXED, "weibull").loglik(0, -1), "sigma must be positive"),
        (lambda: lt.Likelihood(MIXED, "exponential").loglik(0, 2), "σ = 1"),
        (lambda: lt.Likelihood(MIXED, "normal", 3), "takes no threshold"),
        (lambda: lt.Likelihood(MIXED, "sev-gets"), "a, s and σ"),
        (lambda: lt.Likelihood(MIXED, "weibull", 1.0), r"Row 3 .* below the first failure, 0\.9"),
    ],
)
def test_bad_arguments_are_explained(call, words):
    with pytest.raises(ValueError, match=words):
        call()

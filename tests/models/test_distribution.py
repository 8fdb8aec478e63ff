import numpy as np
import pytest
from scipy import integrate, stats

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
P = np.array([1e-6, 0.1, 0.5, 0.99])


@pytest.mark.parametrize("family", plain.FAMILIES)
@pytest.mark.parametrize("sigma", [0.008, 0.012, 0.4])
def test_every_function_agrees_with_scipy(family, sigma):
    sigma, gamma = 1.0 if family == "exponential" else sigma, 2.0 * (family in plain.LOG_FAMILIES)
    ours, theirs = (
        lt.Distribution(family, 1.5, sigma, gamma),
        plain.frozen(family, 1.5, sigma, gamma),
    )
    t = theirs.ppf(P)
    assert ours.quantile(P) == pytest.approx(t)
    assert ours.cdf(t) == pytest.approx(P)
    assert ours.survival(t) == pytest.approx(1 - P)
    assert ours.log_survival(t) == pytest.approx(np.log1p(-P))
    assert ours.pdf(t) == pytest.approx(theirs.pdf(t))
    assert ours.hazard(t) == pytest.approx(theirs.pdf(t) / (1 - P))
    assert (ours.mean(), ours.sd()) == pytest.approx((theirs.mean(), theirs.std()), rel=1e-9)
    assert ours.iqr() == pytest.approx(theirs.ppf(0.75) - theirs.ppf(0.25))
    assert ours.to_scipy().cdf(t) == pytest.approx(P)


def test_nothing_happens_before_the_threshold():
    weibull = lt.Distribution("weibull", 0, 2, threshold=5)
    assert [f(4) for f in (weibull.pdf, weibull.cdf, weibull.hazard, weibull.survival)] == [
        0,
        0,
        0,
        1,
    ]


def test_log_logistic_moments_exist_only_for_small_sigma():
    heavy = lt.Distribution("loglogistic", 0, [0.49, 0.5, 0.99, 1.0])
    assert np.isfinite(heavy.sd()).tolist() == [True, False, False, False]
    assert np.isfinite(heavy.mean()).tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("family", "psi"), [("sev-gets", stats.gumbel_l), ("normal-gets", stats.norm)]
)
@pytest.mark.parametrize("sigma", [-0.2, -1e-12, 0.0, 1e-12, 0.3])
def test_gets_follows_its_definition_through_zero(family, psi, sigma):
    gets, z = lt.Distribution.gets(family, 10, 2, sigma), np.array([-2.0, 0.0, 1.5])
    assert gets.cdf(10 + 2 * z) == pytest.approx(
        psi.cdf(np.log1p(sigma * z) / sigma if sigma else z)
    )

    def moment(function):
        def time(u):
            return 10 + 2 * (np.expm1(sigma * u) / sigma if sigma else u)

        return integrate.quad(lambda u: function(time(u)) * psi.pdf(u), -60, 12, points=[0])[0]

    mean = moment(lambda t: t)
    assert (gets.mean(), gets.sd()) == pytest.approx(
        (mean, moment(lambda t: (t - mean) ** 2) ** 0.5)
    )


def test_gets_has_a_bound_on_the_side_that_sigma_says():
    above, below = (lt.Distribution.gets("sev-gets", 10, 2, sigma) for sigma in (-0.5, 0.5))
    assert (above.threshold, above.survival(14.1), above.to_scipy()) == (14, 0, None)
    assert (below.threshold, below.cdf(5.9)) == (6, 0)
    assert below.to_scipy().cdf(9) == pytest.approx(stats.weibull_min.cdf(9, 2, loc=6, scale=4))

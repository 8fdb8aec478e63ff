import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.inference.bands import band_within
from lifetime_teach.inference.conditional import failed_within


@pytest.mark.parametrize("window", [(-1, 2), (50, np.inf), (-np.inf, -50), (-60, -50)])
def test_it_is_scipys_truncated_normal_even_far_out(window):
    expected = stats.truncnorm(*window)
    times = expected.ppf([0.1, 0.5, 0.9])
    assert_allclose(failed_within(lt.Distribution("normal", 0), times, window), [0.1, 0.5, 0.9])


@pytest.mark.parametrize("method", ["transformed", "likelihood"])
def test_an_exponential_band_after_entry_is_the_band_from_zero(method):
    data, times = lt.datasets.seven_components(), np.array([1.0, 5.0])
    late = lt.Lifetimes.right_censored(data.time + 100, data.failed, truncated_below=100)
    # exp(−t/θ) at the ends of the intervals for θ in lecture 1.
    ends = {"transformed": [1.91465, 11.0516], "likelihood": [2.14025, 12.8276]}[method]
    band = band_within(lt.fit(late, "exponential"), times + 100, (100, np.inf), method, 0.95)
    assert_allclose(band, np.exp(-np.outer(np.reciprocal(ends), times)), rtol=1e-4)


def test_a_likelihood_band_covers_a_long_curved_region():
    data, times = lt.datasets.aids_transfusion("child"), np.array([0.5, 2, 5])
    # By brute force with scipy, on a grid that follows the ridge.
    sigma = np.geomspace(0.6, 14, 150)[:, None, None]
    mu = sigma**2 * np.linspace(0, 2, 600)[:, None]
    model = stats.lognorm(sigma, scale=np.exp(mu))
    loglik = (model.logpdf(data.time) - model.logcdf(data.truncated_above)).sum(axis=-1)
    curves = -np.expm1(model.logcdf(times) - model.logcdf(7))[loglik > loglik.max() - 1.92073]
    band = band_within(lt.fit(data, "lognormal"), times, (-np.inf, 7), "likelihood", 0.95)
    assert_allclose(band, [curves.min(axis=0), curves.max(axis=0)], atol=0.003)


@pytest.mark.slow
def test_three_parameters_have_a_band_too():
    fit = lt.fit(lt.datasets.pike_rats().replace(truncated_below=140), "sev-gets")
    band = band_within(fit, np.array([200.0]), (140, np.inf), "likelihood", 0.95)
    ratio = fit.quantity(lambda model: model.survival(200) / model.survival(140))
    assert_allclose(band.ravel(), ratio.interval(), rtol=1e-4)


@pytest.mark.slow
def test_a_ratio_that_underflows_is_not_taken_to_have_every_value():
    """Far out on the plateau of these data, both probabilities are near 10⁻³²³."""
    fit = lt.fit(lt.datasets.pike_rats().replace(truncated_below=140), "sev-gets")
    ratio = fit.quantity(lambda model: model.survival(200) / model.survival(140))
    values = np.linspace(0.03, 0.47, 12)
    assert_allclose(ratio.profile(values), fit.survival(200, given=140).profile(values), atol=1e-4)


def test_a_ratio_that_can_be_1_has_no_upper_end():
    """Nearly all of a right-truncated population may lie beyond the limits."""
    times = [46, 46.8, 47.5, 51.9]
    fit = lt.fit(lt.Lifetimes(times, times, truncated_above=[51.3, 47.5, 47.9, 56.9]), "logistic")
    interval = fit.quantity(lambda model: model.survival(51) / model.survival(49)).interval()
    assert interval.upper == 1
    assert_allclose(interval, fit.survival(51, given=49).interval(), atol=1e-5)

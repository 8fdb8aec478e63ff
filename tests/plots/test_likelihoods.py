import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifetime_teach as lt


def test_the_profile_of_the_first_lecture(drawn):
    theta = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
    ax = lt.plots.profile(theta, compare="standard")
    x, curve = ax.lines[0].get_xydata().T
    assert_allclose(curve, -5 * np.log(x) - 23 / x)
    ends, heights = drawn(ax, "95% likelihood")
    assert_allclose(ends, [2.140, 12.828], atol=5e-4)
    assert_allclose([*heights, *drawn(ax, "Maximum")[1]], curve.max() - 1.92073)
    assert_allclose(drawn(ax, "95% standard")[0], [0.568, 8.632], atol=5e-4)
    assert ax.get_xlim()[0] < 0.568


def test_an_end_that_does_not_exist_runs_off_the_axes():
    fit = lt.fit(lt.datasets.aids_transfusion("child"), "exponential")
    ax = lt.plots.profile(fit.parameter("theta"))
    interval = ax.lines[-1]
    assert interval.get_label().endswith("to ∞")
    assert interval.get_markevery() == [0]
    assert interval.get_xdata()[1] > ax.get_xlim()[1]


def test_only_one_free_quantity_has_a_profile(shocks):
    with pytest.raises(TypeError, match="one quantity"):
        lt.plots.profile(shocks.quantile([0.1, 0.5]))
    with pytest.raises(ValueError, match="fixed"):
        lt.plots.profile(shocks.parameter("gamma"))


@pytest.mark.parametrize(
    "data", [lt.datasets.shock_absorbers(), lt.datasets.channing_house("male")]
)
def test_a_contour_lies_where_scipys_loglik_has_dropped(data, drawn):
    fit = lt.fit(data, "weibull")
    mu, sigma = drawn(lt.plots.contour(fit), "90%")[:, :, None]
    model = stats.weibull_min(1 / sigma, scale=np.exp(mu))
    terms = np.where(data.failed, model.logpdf(data.time), model.logsf(data.time))
    loglik = (terms - model.logsf(data.truncated_below)).sum(axis=1)
    assert_allclose(fit.loglik - loglik, stats.chi2(2).ppf(0.9) / 2, atol=1e-3)


def test_the_curve_passes_through_a_steep_end_of_the_interval(drawn):
    fit = lt.fit(lt.datasets.pike_rats(), "weibull", threshold="estimate")
    ax = lt.plots.profile(fit.parameter("gamma"), between=(-700, 200))
    x, curve = ax.lines[0].get_xydata().T
    end, cutoff = drawn(ax, "95% likelihood")[0][1], fit.loglik - stats.chi2(1).ppf(0.95) / 2
    assert_allclose(curve[x == end], [cutoff])
    assert np.nanmin(curve[x > end]) < cutoff - 0.5

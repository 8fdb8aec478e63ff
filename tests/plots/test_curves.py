import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifetime_teach as lt

MINITAB = stats.weibull_min(3.16047, scale=27718.7)  # the shock absorbers, lecture 3


def test_survival_draws_the_fit_and_the_steps(shocks, drawn):
    ax = lt.plots.survival(shocks, until=50_000)
    t, fitted = drawn(ax, "Weibull")
    assert_allclose(fitted, MINITAB.sf(t), atol=1e-5)
    steps = dict(drawn(ax, "Kaplan–Meier").T)
    limits = [dict(line.get_xydata())[20100] for line in ax.lines if line.get_linestyle() == ":"]
    assert_allclose([steps[20100], *limits], [0.71843975, 0.48009489, 0.86155389])  # R's survfit
    assert (ax.get_xlim(), ax.get_xlabel()) == ((0, 50_000), "Time (km)")


@pytest.mark.parametrize(
    ("method", "thetas"), [("transformed", [1.91465, 11.0516]), ("likelihood", [2.14025, 12.8276])]
)
def test_the_band_follows_the_lectures_interval(method, thetas):
    ax = lt.plots.survival(lt.fit(lt.datasets.seven_components(), "exponential"), band=method)
    t, edge = ax.collections[0].get_paths()[0].vertices.T
    implied = -t[t > 0] / np.log(edge[t > 0])
    assert_allclose(np.unique(implied.round(3)), thetas, atol=1e-3)


def test_a_fit_to_left_truncated_data_starts_after_the_empty_risk_set(drawn):
    fit = lt.fit(lt.datasets.channing_house("male"), "weibull")
    ax = lt.plots.survival(fit)
    t, curve = drawn(ax, "Weibull")
    assert_allclose(curve, fit.distribution.sf(t) / fit.distribution.sf(782))
    assert dict(drawn(ax, "Kaplan–Meier").T)[1009] == pytest.approx(0.4846649)  # R's survfit
    assert "T > 782" in ax.get_ylabel()
    assert "44 of 46 failures" in ax.get_legend().get_texts()[0].get_text()


def test_a_bare_distribution_is_conditioned_like_the_data_beside_it(drawn):
    ax = lt.plots.survival([lt.datasets.aids_transfusion(), lt.Distribution("exponential", 0)])
    t, curve = drawn(ax, "Exponential")
    assert_allclose(curve, stats.truncexpon(8).sf(t), atol=1e-12)


def test_turnbulls_boxes_show_what_is_undetermined():
    boxes = lt.plots.survival(lt.datasets.four_kinds()).collections[0].get_paths()
    corners = [box.get_extents().extents for box in boxes]
    assert_allclose(corners, [[0, 0.75, 0.5, 1], [1, 0.5, 1.5, 0.75]])


def test_groups_differ_in_more_than_colour():
    ax = lt.plots.survival(lt.compare(lt.datasets.insulating_fluid(), "weibull"))
    lines, labels = ax.get_legend_handles_labels()
    assert labels == ["26", "28", "30", "32", "34", "36", "38"]
    assert len({str(line._unscaled_dash_pattern) for line in lines}) == 7
    assert ax.get_xscale() == "log"


def test_density_and_hazard(shocks, drawn):
    t, density = drawn(lt.plots.density(shocks), "Weibull")
    assert_allclose(density, MINITAB.pdf(t), rtol=1e-3)
    t, hazard = drawn(lt.plots.hazard(shocks), "Weibull")
    assert_allclose(hazard, MINITAB.pdf(t) / MINITAB.sf(t), rtol=1e-4)


def test_groups_decades_apart_get_logarithmic_axes(drawn):
    comparison = lt.compare(lt.datasets.insulating_fluid(), "weibull")
    ax, model = lt.plots.hazard(comparison), comparison.fits["38"].distribution
    t, hazard = drawn(ax, "38")
    assert_allclose(hazard, model.pdf(t) / model.sf(t))
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")


def test_an_infinite_spike_does_not_flatten_the_curve():
    ax = lt.plots.density(lt.Distribution("weibull", 0, 2))
    assert ax.get_ylim()[1] < 20 * stats.weibull_min(0.5).pdf(1)


def test_many_steps_are_thinned_without_moving_the_curve(drawn):
    data = lt.Lifetimes.right_censored(np.arange(1, 100_001))
    t, steps = drawn(lt.plots.survival(data), "Kaplan–Meier")
    assert len(t) < 3000
    assert_allclose(steps, 1 - t / 100_000, atol=1e-9)
    assert np.diff(steps).min() > -0.002


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: lt.plots.survival([1.0, 2.0]), "Cannot plot a float"),
        (lambda fit: lt.plots.survival([]), "nothing to plot"),
        (lambda fit: lt.plots.survival(fit, band="likelihod"), "Did you mean 'likelihood'"),
        (lambda fit: lt.plots.survival(fit, level=95), "write 0.95"),
        (lambda fit: lt.plots.survival(fit, until=-1), "until must be"),
        (lambda fit: lt.plots.survival([fit, lt.datasets.pike_rats()]), "days and km"),
        (lambda fit: lt.plots.hazard(fit.data), "Fit one first"),
        (lambda fit: lt.plots.density(lt.Distribution("weibull", [0, 1])), "list of single"),
    ],
)
def test_refusals_name_the_cure(shocks, call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(shocks)

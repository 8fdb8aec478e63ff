import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
right_censored = lt.Lifetimes.right_censored


def test_the_report_has_lecture_3s_figures_in_text_and_html():
    fit = lt.fit(lt.datasets.shock_absorbers(), "lognormal")
    printed = "10.1448 0.144175 9.86219 10.4273 0.530068 0.112683 0.349447 0.804047 -124.609 34.651"
    printed += " 29297.5 5455.91 20338.3 42203.2 16687.1 6787.01 25457.6 3670.36 17805.2 18593.8"
    for figure in printed.split():
        assert figure in repr(fit).split()
        assert f">{figure}<" in fit._repr_html_()


def test_the_percentile_table_is_lecture_2s():
    table = lt.fit(lt.datasets.seven_components(), "exponential").percentiles()
    assert len(table) == 27
    assert table.loc[1].tolist() == pytest.approx([0.0462315, 0.0206754, 0.0192429, 0.111073], 1e-5)
    assert table.loc[70].tolist() == pytest.approx([5.53827, 2.47679, 2.30518, 13.3059], 1e-5)
    assert table.loc[99].tolist() == pytest.approx([21.1838, 9.47368, 8.81728, 50.8947], 1e-5)


def test_the_exponentials_information_is_r_over_theta_squared():
    fit = lt.fit(lt.datasets.seven_components(), "exponential")
    assert fit.information.loc["theta", "theta"] == pytest.approx(5 / 4.6**2)


def test_lecture_5s_covariance_comes_from_its_typo():
    data = lt.datasets.locomotive_controls()
    fit = lt.fit(right_censored(np.where(data.time == 80, 8, data.time), data.failed), "lognormal")
    printed = [[0.01657557, 0.00858735], [0.00858735, 0.01297359]]
    assert fit.covariance.to_numpy() == pytest.approx(np.array(printed), abs=1e-8)


@pytest.mark.parametrize(
    ("data", "family"),
    [
        (lt.datasets.shock_absorbers(), "weibull"),
        (lt.datasets.aids_transfusion("child"), "lognormal"),
    ],
)
def test_the_joint_region_is_where_the_test_is_on_the_edge(data, family):
    fit = lt.fit(data, family)
    edge = fit.region(0.9).dropna()
    assert fit.test(mu=edge.mu, sigma=edge.sigma).p_value == pytest.approx(0.1, abs=1e-5)
    drops = [fit.loglik - plain.loglik(data, family, *point) for point in edge.to_numpy()[:40:8]]
    assert drops == pytest.approx([stats.chi2.ppf(0.9, 2) / 2] * 5, abs=1e-4)


@pytest.mark.parametrize("shape", [0.1, 1, 30, 600])
@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_any_shape_and_unit_solve_the_weibull_equations(shape, unit):
    logs = np.log(-np.log(np.linspace(0.02, 0.98, 25))) / shape
    fit = lt.fit(right_censored(unit * np.exp(logs)), "weibull")
    alpha = fit.parameter("alpha").value
    powers = np.exp(alpha * logs)
    assert powers @ logs / powers.sum() - logs.mean() == pytest.approx(1 / alpha, rel=1e-9)
    assert fit.parameter("theta").value / unit == pytest.approx(powers.mean() ** (1 / alpha))


@pytest.mark.parametrize("family", plain.FAMILIES[1:])
@pytest.mark.parametrize(
    "data",
    [
        right_censored([1, 2, 3, 6], [1, 1, 1, 0], count=[1, 1, 1, 10**9]),
        right_censored([5, 6, 7], count=[1, 10**7, 1]),
        right_censored([10, 10, 10.001], [1, 1, 0]),
        right_censored([1e-9, 25.7, 25.9, 26.0], [0, 1, 1, 1]),
        right_censored([3, 3.0001, 500], [1, 1, 0]),
        lt.Lifetimes([0, 1, 2], [1, 2, None], count=[10**9, 10**8, 10**7]),
    ],
)
def test_extreme_counts_and_ties_reach_the_top(data, family):
    fit = lt.fit(data, family)
    score, covariance = (
        fit.likelihood.score(fit.model.mu, fit.model.sigma),
        fit.covariance.to_numpy(),
    )
    assert abs(score @ covariance @ score) < 1e-8
    sigma = fit.parameter("sigma")
    assert sigma.test(sigma.interval()).p_value == pytest.approx([0.05, 0.05], abs=1e-4)


@pytest.mark.parametrize("width", [1e-3, 1e-6, 1e-9])
def test_narrow_intervals_give_the_density_likelihood(width):
    data = lt.datasets.pike_rats()
    exact, rounded = lt.fit(data, "weibull"), lt.fit(data.rounded(width), "weibull")
    assert rounded.estimates().to_numpy() == pytest.approx(exact.estimates().to_numpy(), rel=1e-3)


@pytest.mark.parametrize("family", ["exponential", "weibull", "lognormal", "logistic"])
@pytest.mark.parametrize("width", [2.0**-10, 2.0**-14, 2.0**-20, 2.0**-26])
def test_a_narrow_interval_contributes_its_width_times_the_density(family, width):
    data = lt.datasets.shock_absorbers()
    exact, rounded = lt.fit(data, family), lt.fit(data.rounded(width), family)
    assert rounded.estimates().to_numpy() == pytest.approx(exact.estimates().to_numpy(), rel=1e-6)
    assert rounded.mean().interval() == pytest.approx(exact.mean().interval(), rel=1e-6)
    # Each width is a difference of two logarithms near 10, of times near 20,000.
    rounding = data.exact.sum() * np.spacing(10.0) * data.start.max() / width
    expected = exact.loglik + data.count[data.exact].sum() * np.log(width)
    assert rounded.loglik == pytest.approx(expected, abs=rounding)


def test_a_threshold_fit_warns_of_intervals_too_narrow_for_it():
    with pytest.warns(lt.LifetimeWarning, match="rounding errors may hide") as caught:
        lt.fit(lt.datasets.pike_rats().rounded(1e-7), "weibull", threshold="estimate")
    assert caught[0].filename == __file__


def test_a_fit_cannot_be_changed():
    fit = lt.fit(lt.datasets.shock_absorbers(), "weibull")
    table = fit.covariance
    table.iloc[0, 0] = -1
    assert fit.covariance.iloc[0, 0] > 0
    for result, name in ((fit, "loglik"), (fit.mean(), "value"), (fit.model, "scale")):
        with pytest.raises(AttributeError):
            setattr(result, name, 0)

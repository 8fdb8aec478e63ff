"""Expected values: scipy's densities, and least squares, which is the lognormal's maximum."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

FLUID = lt.datasets.insulating_fluid()
KV = np.concatenate([[float(name)] * len(data) for name, data in FLUID.items()])
TIMES = np.concatenate([data.time for data in FLUID.values()])
X, Y = np.log(KV), np.log(TIMES)


@pytest.fixture(scope="module")
def opened():
    return lt.explore.regression()


def shown(explorer, **values):
    explorer.reset()
    for name, value in values.items():
        explorer.controls[name].value = value
    return explorer.readout


def test_the_sliders_line_has_scipys_loglik_and_quantile(opened):
    readout = shown(opened, refit=False, slope=-17, intercept=62, sigma=1.4, stress=22)
    model = stats.weibull_min(1 / 1.4, scale=np.exp(62 - 17 * np.log([*KV, 22])))
    assert readout["loglik"] == pytest.approx(model.logpdf([*TIMES, 1])[:-1].sum())
    assert readout["quantile"] == pytest.approx(model.ppf(0.1)[-1])


def test_refitting_turns_the_lognormal_line_about_the_means(opened):
    readout = shown(opened, family="lognormal", slope=-13)
    assert readout["intercept"] == pytest.approx(np.mean(Y + 13 * X))
    assert readout["sigma"] == pytest.approx(np.std(Y + 13 * X))
    assert opened.controls["intercept"].value == readout["intercept"]


def test_the_lognormal_maximum_and_interval_follow_least_squares(opened):
    shown(opened, family="lognormal")
    opened.jump_to_maximum()
    readout, line, n = opened.readout, stats.linregress(X, Y), len(X)
    half = line.stderr * np.sqrt((n - 2) * np.expm1(stats.chi2.ppf(0.95, 1) / n))
    assert [readout[f"slope{end}"] for end in ("", "_lower", "_upper")] == (
        pytest.approx(line.slope + half * np.array([0, -1, 1]), rel=1e-5)
    )
    assert readout["quantile"] == pytest.approx(readout["quantile_hat"], rel=1e-5)


def test_the_stress_moves_no_parameter(opened):
    before = shown(opened, sigma=1.6)
    opened.controls["stress"].value = 30
    assert opened.readout["sigma"] == before["sigma"] == 1.6


def test_the_motorettes_reach_the_temperature_of_use_despite_a_level_with_no_failure():
    explorer = lt.explore.regression(
        lt.datasets.motorettes(), family="lognormal", transform=lambda c: 1000 / (c + 273.15)
    )
    readout = shown(explorer, stress=130)
    assert readout["stress"] == 130
    assert readout["slope_hat"] == pytest.approx(9.925, abs=2e-3)  # R's survreg


def test_a_stress_for_each_row_is_the_same_as_groups(opened):
    explorer = lt.explore.regression(lt.Lifetimes.right_censored(TIMES), KV, transform=np.log)
    assert explorer.readout == pytest.approx(shown(opened))


@pytest.mark.parametrize(
    ("data", "words"),
    [(FLUID["30"], "stress="), ({"old": FLUID["30"], "new": FLUID["32"]}, "number")],
)
def test_data_without_stresses_are_refused_with_the_cure(data, words):
    with pytest.raises(ValueError, match=words):
        lt.explore.regression(data)


def test_the_stress_can_be_a_covariate_of_grouped_rows():
    text = "time,kV,rig\n90,1,b\n40,2,a\n110,1,a\n20,3,b\n60,2,b\n25,3,a"
    groups = lt.read_text(text, by="rig", covariates=["kV"])
    line = stats.linregress([1, 2, 1, 3, 2, 3], np.log([90, 40, 110, 20, 60, 25]))
    explorer = lt.explore.regression(groups, "kV", "lognormal")
    assert explorer.readout["slope_hat"] == pytest.approx(line.slope)

"""Expected values: scipy.stats, and lecture 3's fits to the shock absorbers."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt


def test_the_line_and_its_log_likelihood():
    explorer, data = lt.explore.probability_line(), lt.datasets.shock_absorbers()
    explorer.controls["mu"].value, explorer.controls["sigma"].value = 10.3, 0.4
    model = stats.weibull_min(2.5, scale=np.exp(10.3))
    wanted = np.where(data.failed, model.logpdf(data.time), model.logsf(data.time)).sum()
    assert explorer.readout["loglik"] == pytest.approx(wanted)
    t, height = explorer.figure.axes[0].lines[1].get_data()
    assert height == pytest.approx(np.log(-model.logsf(t)))


@pytest.mark.parametrize(
    ("family", "mu", "sigma"),
    [
        ("weibull", np.log(27718.7), 1 / 3.16047),
        ("lognormal", 10.1448, 0.530068),
        ("loglogistic", 10.1291, 0.280982),
    ],
)
def test_the_maximum_is_the_lectures(family, mu, sigma):
    explorer = lt.explore.probability_line()
    explorer.controls["family"].value = family
    explorer.jump_to_maximum()
    shown = explorer.readout
    assert (shown["mu"], shown["sigma"]) == pytest.approx((mu, sigma), rel=5e-6)
    assert shown["drop"] == pytest.approx(0, abs=1e-9)


def test_the_least_squares_line_is_shown_on_request():
    times = np.array([3.0, 7, 8, 15, 31])
    explorer = lt.explore.probability_line(lt.Lifetimes.right_censored(times), "lognormal")
    assert "ls_mu" not in explorer.readout
    explorer.controls["least_squares"].value = True
    line = stats.linregress(np.log(times), stats.norm.ppf((np.arange(1, 6) - 0.3) / 5.4))
    shown = explorer.readout
    assert shown["ls_sigma"] == pytest.approx(1 / line.slope)
    assert shown["ls_mu"] == pytest.approx(-line.intercept / line.slope)


def test_data_that_give_no_line_are_refused():
    with pytest.raises(lt.DataError, match="truncated"):
        lt.explore.probability_line(lt.datasets.channing_house("male"))
    with pytest.raises(lt.DataError, match="two times"):
        lt.explore.probability_line(lt.Lifetimes.right_censored([1, 2, 3], [1, 0, 0]))

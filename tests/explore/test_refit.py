"""Re-fitting keeps the parameter that the user moved last, whatever else was touched since."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

pytestmark = pytest.mark.slow


def move(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value


def test_ticking_the_box_after_moving_the_threshold_keeps_the_threshold():
    rats = lt.datasets.pike_rats()

    def loglik(theta, alpha, gamma):
        model = stats.weibull_min(alpha, gamma, theta)
        deaths, survivors = rats.time[rats.failed], rats.time[~rats.failed]
        return model.logpdf(deaths).sum() + model.logsf(survivors).sum()

    explorer = lt.explore.your_likelihood(loglik, theta=(60, 260), alpha=(1.5, 7), gamma=(0, 140))
    move(explorer, gamma=100, refit=True)
    best = optimize.minimize(lambda x: -loglik(*x, 100), [130, 3], method="Nelder-Mead").x
    assert explorer.controls["gamma"].value == 100
    assert [explorer.controls[name].value for name in ("theta", "alpha")] == pytest.approx(
        best, rel=1e-3
    )


def test_sigma_stays_when_the_box_is_ticked_and_when_the_family_changes():
    explorer = lt.explore.log_location_scale()
    move(explorer, mu=10.3, sigma=0.5, refit=True)
    assert explorer.readout["sigma"] == 0.5
    move(explorer, family="weibull")
    assert explorer.readout["sigma"] == 0.5
    # With α = 1/σ known, θ^α is the sum of t^α over the number of failures.
    data = lt.datasets.shock_absorbers()
    power = np.sum(data.count * data.time**2) / data.count[data.failed].sum()
    assert explorer.readout["mu"] == pytest.approx(np.log(power) / 2)


def test_after_a_reset_the_first_parameter_is_kept():
    explorer = lt.explore.log_location_scale()
    start = explorer.readout["mu"]
    move(explorer, sigma=0.5)
    explorer.reset()
    move(explorer, refit=True)
    assert explorer.readout["mu"] == start


def test_a_slider_that_is_no_parameter_does_not_count():
    explorer = lt.explore.regression()
    move(explorer, refit=False, sigma=1.5, stress=30)
    move(explorer, refit=True)
    assert explorer.readout["sigma"] == 1.5

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

# Lecture 3's profile table for Pike's rats: γ, θ̂(γ), α̂(γ) and the profile.
TABLE = [
    (0, 234.3, 6.08, -88.233),
    (60, 173.2, 4.49, -87.831),
    (100, 131.8, 3.38, -87.467),
    (130, 99.7, 2.44, -87.382),
    (135, 94.0, 2.24, -87.542),
]


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.threshold_weibull()


@pytest.mark.parametrize(("gamma", "theta", "alpha", "loglik"), TABLE)
def test_shows_the_lectures_profile_table(explorer, gamma, theta, alpha, loglik):
    explorer.controls["gamma"].value = gamma
    shown = explorer.readout
    assert round(shown["theta"], 1) == theta
    assert round(shown["alpha"], 2) == alpha
    assert round(shown["loglik"], 3) == loglik


def test_jumps_to_the_lectures_estimates(explorer):
    explorer.jump_to_maximum()
    shown = [explorer.readout[name] for name in ("gamma", "theta", "alpha")]
    assert shown == pytest.approx([122.026, 108.383, 2.71148], rel=5e-6)


def test_draws_scipys_density_and_a_straight_line_of_slope_alpha(explorer):
    explorer.controls["gamma"].value = 100
    shown, (density, paper) = explorer.readout, explorer.figure.axes[1:3]
    t, f = max(density.lines, key=lambda line: len(line.get_xdata())).get_data()
    assert f == pytest.approx(stats.weibull_min.pdf(t, shown["alpha"], 100, shown["theta"]))
    x, z = paper.lines[0].get_data()
    assert np.diff(z) / np.diff(x) == pytest.approx(shown["alpha"] * np.log(204 / 43))
    assert [text.get_text() for text in paper.texts] == ["43", "93.7", "204"]


def test_the_slider_stops_short_of_the_first_failure(explorer):
    assert 142 < explorer.controls["gamma"].max < 143


def test_a_profile_without_a_hill_is_drawn_and_explained():
    explorer = lt.explore.threshold_weibull(lt.datasets.generator_fans())
    assert "gamma_hat" not in explorer.readout
    assert "loglik" in explorer.readout
    explorer.jump_to_maximum()
    assert "450" in explorer.message


def test_tied_failures_are_refused():
    with pytest.raises(lt.DataError, match="two different times"):
        lt.explore.threshold_weibull(lt.Lifetimes.right_censored([5, 5, 9], [1, 1, 0]))


def test_the_slider_stops_at_the_limit_of_a_censored_unit_that_is_right_truncated():
    # The first unit was seen, so it fails by 9: before any recorded failure.
    times, failed = [5, 12, 15, 17, 21, 26, 30], [0, 1, 1, 1, 1, 1, 1]
    data = lt.Lifetimes.right_censored(times, failed).replace(truncated_above=[9, *[np.inf] * 6])
    explorer = lt.explore.threshold_weibull(data)
    gamma = explorer.controls["gamma"]
    assert 8.8 < gamma.max < 9
    gamma.value = gamma.max
    assert np.isfinite(explorer.readout["loglik"])

"""Expected values: ℓ(θ) = −r ln θ − s/θ with r = 5 and s = 23, and closed forms like it."""

import numpy as np
import pytest

import lifetime_teach as lt


def factors(explorer):
    return [text.get_text() for text in explorer.figure.axes[0].texts]


@pytest.mark.parametrize("theta", [1.5, 2.14, 10, 25])
def test_seven_components(theta):
    explorer = lt.explore.exponential_likelihood()
    explorer.controls["theta"].value = theta
    loglik = -5 * np.log(theta) - 23 / theta
    expected = {"theta": theta, "loglik": loglik, "likelihood": np.exp(loglik), "theta_hat": 4.6}
    assert explorer.readout == pytest.approx(expected, rel=1e-9, abs=0)
    shown = [float(text.split("=")[1]) for text in factors(explorer)]
    assert np.prod(shown) == pytest.approx(np.exp(loglik), rel=0.02)  # seven of three digits


def test_each_kind_of_row_shows_its_own_factor():
    data = lt.Lifetimes(start=[None, 1.0, 1.7, 2.0], end=[0.5, 1.5, 1.7, None])
    explorer = lt.explore.exponential_likelihood(data)
    explorer.controls["theta"].value = 2
    # 1 − e^−0.25, e^−0.5 − e^−0.75, e^−0.85/2 and e^−1
    assert factors(explorer) == ["F = 0.221", "ΔF = 0.134", "f = 0.214", "R = 0.368"]


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_jump_lands_on_exposure_over_failures_under_delayed_entry(unit):
    entry, time = unit * np.array([[0, 1, 2, 5], [3, 2, 9, 6]])
    data = lt.Lifetimes.right_censored(time, [1, 0, 1, 1], truncated_below=entry)
    explorer = lt.explore.exponential_likelihood(data)
    explorer.jump_to_maximum()
    assert explorer.controls["theta"].value / unit == pytest.approx(12 / 3, rel=1e-9)


def test_a_likelihood_with_no_maximum_is_still_drawn():
    explorer = lt.explore.exponential_likelihood(lt.Lifetimes.right_censored([3, 5], False))
    assert "no maximum" in explorer.message
    assert explorer.readout["loglik"] == pytest.approx(-8 / explorer.readout["theta"])
    thetas, curve = explorer.figure.axes[2].lines[0].get_data()
    assert curve == pytest.approx(-8 / thetas)

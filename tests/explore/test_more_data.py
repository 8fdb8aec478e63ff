"""Expected values: θ̂ = s/r and SE = θ̂/√r, and the model that the sample is drawn from."""

import numpy as np
import pytest

import lifetime_teach as lt


def test_the_numbers_and_the_curve_are_those_of_the_sample():
    explorer = lt.explore.more_data()
    explorer.controls["n"].value = 400
    shown = explorer.readout
    r, s = shown["r"], shown["s"]
    assert shown["truth"] == pytest.approx(4.6)
    assert (shown["theta_hat"], shown["se"]) == pytest.approx((s / r, s / r**1.5))
    assert abs(r - 400 * 0.7) < 3 * np.sqrt(400 * 0.7 * 0.3)
    assert abs(shown["theta_hat"] - 4.6) < 3 * shown["se"]
    thetas, curve = explorer.figure.axes[0].lines[1].get_data()
    ratio = s / r / thetas
    assert curve == pytest.approx(r * (np.log(ratio) + 1 - ratio))


def test_without_censoring_every_unit_fails():
    explorer = lt.explore.more_data()
    explorer.controls["censored"].value = 0
    assert explorer.readout["r"] == explorer.readout["n"]


def test_a_sample_without_failures_has_no_estimate():
    explorer = lt.explore.more_data()
    explorer.controls["n"].value, explorer.controls["censored"].value = 5, 0.9
    failures = []
    for sample in range(1, 21):
        explorer.controls["sample"].value = sample
        failures.append(explorer.readout["r"])
        assert ("no maximum" in explorer.message) == (failures[-1] == 0)
        assert ("theta_hat" in explorer.readout) == (failures[-1] > 0)
    assert min(failures) == 0 < max(failures)

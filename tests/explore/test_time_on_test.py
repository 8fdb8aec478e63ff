"""Expected values: lecture 3's θ̂ for the insulation, and s added up unit by unit."""

import numpy as np
import pytest

import lifetime_teach as lt


def area(polygon):
    x, y = polygon.get_xy().T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


@pytest.mark.parametrize(("r", "n"), [(2, 30), (15, 25), (25, 25)])
def test_the_strips_add_up_to_the_total_time_on_test(r, n):
    explorer = lt.explore.time_on_test()
    explorer.controls["n"].value, explorer.controls["r"].value = n, r
    shown, ax = explorer.readout, explorer.figure.axes[0]
    times = {line.get_label(): line.get_xdata() for line in ax.lines}
    assert (len(times["Failed"]), len(times["Censored"])) == (r, n - r)
    s = sum(times["Failed"]) + (n - r) * max(times["Failed"])
    assert (shown["s"], shown["theta_hat"]) == pytest.approx((s, s / r))
    assert sum(map(area, ax.patches)) == pytest.approx(s)
    assert shown["truth"] == pytest.approx(63.392)


def test_the_estimates_centre_on_the_theta_of_the_data():
    explorer, estimates = lt.explore.time_on_test(lt.datasets.seven_components()), []
    explorer.controls["r"].value = 20
    for sample in range(1, 21):
        explorer.controls["sample"].value = sample
        estimates.append(explorer.readout["theta_hat"])
    assert np.mean(estimates) == pytest.approx(4.6, abs=3 * 4.6 / np.sqrt(20 * 20))


@pytest.mark.parametrize("name", ["time_on_test", "chi_square_pivot"])
def test_there_are_never_more_failures_than_units(name):
    explorer = getattr(lt.explore, name)()
    r, n = explorer.controls["r"], explorer.controls["n"]
    n.value = 4
    assert r.value == explorer.readout["r"] == 4
    r.value = 9
    assert n.value == explorer.readout["n"] == 9

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

DATA = lt.datasets.insulation()
STANDARD = {"normal-gets": stats.norm, "sev-gets": stats.gumbel_l}


def by_hand(family, a, s, sigma):
    """ℓ from the definition F = Ψ(ln(1 + σz)/σ), with scipy's Ψ."""
    z = (DATA.time - a) / s
    if s <= 0 or (1 + sigma * z).min() <= 0:
        return -np.inf
    u, standard = np.log1p(sigma * z) / sigma if sigma else z, STANDARD[family]
    density = standard.logpdf(u) - np.log(s * (1 + sigma * z))
    return np.where(DATA.failed, density, standard.logsf(u)).sum()


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.sigma_through_zero()


@pytest.mark.parametrize("family", STANDARD)
@pytest.mark.parametrize("sigma", [-0.8, -0.02, 0, 0.02, 0.8])
def test_shows_the_best_a_and_s_that_scipy_finds(explorer, family, sigma):
    explorer.controls["family"].value = family
    explorer.controls["sigma"].value = sigma
    best = optimize.minimize(
        lambda p: -by_hand(family, *p, sigma), [45, 60], method="Nelder-Mead", tol=1e-6
    )
    shown = explorer.readout
    assert [shown["a"], shown["s"]] == pytest.approx(best.x, rel=1e-5)
    assert shown["loglik"] == pytest.approx(-best.fun, abs=1e-7)


def test_the_bound_leaves_by_one_side_and_returns_by_the_other(explorer):
    explorer.reset()
    bounds = []
    for sigma in (0.02, 0, -0.02):
        explorer.controls["sigma"].value = sigma
        bounds.append(explorer.readout.get("gamma"))
    assert bounds[0] < -900
    assert bounds[1] is None
    assert bounds[2] > 900


def test_for_the_rats_the_top_is_the_lectures_threshold_weibull():
    explorer = lt.explore.sigma_through_zero(lt.datasets.pike_rats(), "sev-gets")
    explorer.jump_to_maximum()
    shown = explorer.readout
    assert [shown["gamma"], 1 / shown["sigma"]] == pytest.approx([122.026, 2.71148], rel=5e-6)
    assert round(shown["loglik"], 3) == -87.324


@pytest.mark.parametrize("family", STANDARD)
def test_left_truncated_data_with_a_far_maximum_get_a_curve_and_a_density(family):
    men = lt.datasets.channing_house("male")
    explorer = lt.explore.sigma_through_zero(men, family)
    assert "beyond the slider" in explorer.message
    explorer.controls["sigma"].value = -0.5
    profile, density = explorer.figure.axes
    assert profile.viewLim.contains(-0.5, explorer.readout["loglik"])
    times, heights = max((line.get_data() for line in density.lines), key=lambda xy: len(xy[0]))
    assert np.trapezoid(heights, times) == pytest.approx(1, abs=0.03)
    assert 0.2 < heights.max() / density.get_ylim()[1] < 1

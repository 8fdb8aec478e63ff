"""Expected values: lecture 1's seven components, and ℓ = −r ln θ − s/θ solved with scipy."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt


def ends(shown, method):
    return shown[f"{method}_lower"], shown[f"{method}_upper"]


def test_opens_on_the_lectures_example():
    shown = lt.explore.three_intervals().readout
    assert shown["theta0"] == 10
    assert shown["W"] == pytest.approx(2 * (5 * np.log(10 / 4.6) + 2.3 - 5))
    assert (round(shown["cut"], 2), shown["verdict"]) == (1.92, "not rejected")
    assert ends(shown, "transformed") == pytest.approx((1.91465, 11.0516), rel=5e-6)
    assert np.round(ends(shown, "likelihood"), 1).tolist() == [2.1, 12.8]


@pytest.mark.parametrize("level", [0.5, 0.9, 0.99])
def test_other_data_and_levels(level):
    fans = lt.datasets.generator_fans()
    r, s, z = fans.failures, fans.time.sum(), stats.norm.ppf((1 + level) / 2)
    best, margin = s / r, np.array([-z, z]) / np.sqrt(r)

    def statistic(theta):
        return 2 * (r * np.log(theta / best) + s / theta - r)

    explorer = lt.explore.three_intervals(fans)
    explorer.controls["level"].value, explorer.controls["theta0"].value = level, 50_000
    shown = explorer.readout
    roots = [optimize.brentq(lambda t: statistic(t) - z**2, best, far) for far in (1e3, 1e6)]
    assert ends(shown, "likelihood") == pytest.approx(roots)
    assert ends(shown, "standard") == pytest.approx(best * (1 + margin))
    assert ends(shown, "transformed") == pytest.approx(best * np.exp(margin))
    assert shown["p_value"] == pytest.approx(stats.chi2.sf(statistic(50_000), 1))


def test_the_verdict_changes_at_the_ends_of_the_likelihood_interval():
    explorer, verdicts = lt.explore.three_intervals(), []
    for theta0 in (2.13, 2.15, 12.82, 12.84):
        explorer.controls["theta0"].value = theta0
        verdicts.append(explorer.readout["verdict"])
    assert verdicts == ["rejected", "not rejected", "not rejected", "rejected"]


def test_each_curve_meets_the_cut_at_its_own_interval():
    explorer = lt.explore.three_intervals()
    curves = {line.get_label(): line.get_data() for line in explorer.figure.axes[0].lines}
    labels = {"likelihood": "ℓ(θ)", "transformed": "Parabola in ln θ", "standard": "Parabola in θ"}
    for method, label in labels.items():
        heights = np.interp(ends(explorer.readout, method), *curves[label])
        assert heights == pytest.approx([-14.55, -14.55], abs=0.005)


def test_data_without_failures_are_refused():
    with pytest.raises(lt.NoMaximumError):
        lt.explore.three_intervals(lt.Lifetimes.right_censored([3, 5], failed=False))


def test_the_slider_reaches_the_point_where_the_log_likelihood_has_dropped_by_3_84():
    explorer = lt.explore.three_intervals()
    explorer.controls["theta0"].value = 21.83
    assert explorer.readout["W"] == pytest.approx(2 * 3.84, abs=0.01)

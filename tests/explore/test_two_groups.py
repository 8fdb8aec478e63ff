"""The explorer of two groups, against lecture 5, closed forms and scipy."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

FLUID = lt.datasets.insulating_fluid()
CONTRASTS = ["quantile_difference", "location_difference", "scale_ratio"]


def shown(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value
    return explorer.readout


@pytest.fixture(scope="module")
def opened():
    return lt.explore.two_groups()


@pytest.fixture
def explorer(opened):
    opened.reset()
    return opened


def test_lecture_5s_difference_of_medians_and_ratio_of_scales(explorer):
    assert explorer.readout["estimate"] == pytest.approx(6.19 - 5.491, abs=1e-3)
    readout = shown(explorer, contrast="scale_ratio")
    ends = np.exp([readout["transformed_lower"], readout["transformed_upper"]])
    assert ends == pytest.approx([0.529, 6.095], abs=5e-4)


def test_jumping_gives_the_separate_fits_of_lecture_5s_table_7(explorer):
    shown(explorer, first="30", second="32", p=0.2)
    explorer.jump_to_maximum()
    readout = explorer.readout
    assert [readout[name] for name in ("sigma1", "sigma2", "W")] == (
        pytest.approx([0.944, 1.781, 0], abs=5e-4)
    )


@pytest.mark.parametrize(("p", "difference"), [(0.1, -9.0), (0.5, 0.0), (0.9, 6.0)])
def test_a_held_quantile_difference_matches_scipy(explorer, p, difference):
    def cost(name, y_p, log_sigma):
        sigma = np.exp(log_sigma)
        return stats.gumbel_l.nnlf((y_p - sigma * stats.gumbel_l.ppf(p), sigma), logs[name])

    logs = {name: np.log(FLUID[name].time) for name in ("26", "28")}
    free = sum(stats.gumbel_l.nnlf(stats.gumbel_l.fit(y), y) for y in logs.values())
    held = optimize.minimize(
        lambda v: cost("26", v[0] + difference, v[1]) + cost("28", v[0], v[2]), [5.5, 2, 0]
    )
    readout = shown(explorer, p=p, difference=difference)
    assert readout["W"] == pytest.approx(2 * (held.fun - free), abs=1e-5)
    assert [readout["sigma1"], readout["sigma2"]] == pytest.approx(np.exp(held.x[1:]), rel=1e-3)


def test_lognormal_locations_follow_students_t():
    explorer = lt.explore.two_groups(family="lognormal", pair=(30, 34), contrast=CONTRASTS[1])
    one, two = (np.log(FLUID[name].time) for name in ("30", "34"))
    t, n = stats.ttest_ind(one - 0.5, two).statistic, len(one) + len(two)
    assert shown(explorer, difference=0.5)["W"] == pytest.approx(n * np.log1p(t**2 / (n - 2)))


@pytest.mark.parametrize("contrast", CONTRASTS)
@pytest.mark.parametrize("kind", ["complete", "truncated", "inspected"])
def test_the_statistic_is_3_84_at_each_end_of_the_librarys_interval(kind, contrast):
    schemes = {"complete": {}, "truncated": {"truncated_below": 3e8, "stop_at": 3e9}}
    scheme = schemes.get(kind, {"inspect_at": np.arange(1, 8) * 4e8})
    groups = {
        name: lt.simulate(lt.Distribution("weibull", mu, sigma), 25, seed=seed, **scheme)
        for seed, (name, mu, sigma) in enumerate([("$a_{", 21.0, 0.4), ("<b>", 21.3, 0.6)])
    }
    explorer = lt.explore.two_groups(groups, contrast=contrast)
    start = shown(explorer, p=0.3)
    for side in ("lower", "upper"):
        readout = shown(explorer, difference=start[f"likelihood_{side}"])
        assert readout["W"] == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-4)


def test_one_group_twice_gets_a_sentence(explorer):
    assert shown(explorer, first="28") == {}
    assert "two different groups" in explorer.message


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        ({"pair": ("26", "27")}, "'28'"),
        ({"pair": "26"}, "two groups"),
        ({"contrast": "median"}, "quantile_difference"),
        ({"family": "exponential"}, "weibull"),
    ],
)
def test_bad_arguments_are_refused_with_the_cure(options, cure):
    with pytest.raises(ValueError, match=cure):
        lt.explore.two_groups(**options)


@pytest.mark.slow
@pytest.mark.parametrize("truncated", [False, True])
def test_the_marker_stays_on_the_interpolated_curve(truncated, explorer):
    if truncated:  # so few units that the profile has shoulders, and no lower end
        truth = lt.Distribution("weibull", 5.3, 0.5)
        groups = {s: lt.simulate(truth, 8, seed=s, truncated_below=95, stop_at=300) for s in (5, 6)}
        explorer = lt.explore.two_groups(groups)
    (curve,) = (line for line in explorer.figure.axes[1].lines if line.get_label() == "Likelihood")
    slider, (x, y) = explorer.controls["difference"], curve.get_data()
    for difference in np.linspace(slider.min, slider.max, 15):
        height = -shown(explorer, difference=difference)["W"] / 2
        if height > -3.5:
            assert np.interp(difference, x, y, np.nan, np.nan) == pytest.approx(height, abs=0.08)

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.nonparametric.turnbull import unbroken_turnbull


def inspected(n, seed, left=False, right=False):
    """Weibull lifetimes, a third exact and the rest inspected twice."""
    rng = np.random.default_rng(seed)
    t, first = rng.weibull(1.5, n), rng.uniform(0, 2, n).round(1)
    second = first + 0.5
    start = np.select([t <= first, t <= second], [-np.inf, first], second)
    end = np.select([t <= first, t <= second], [first, second], np.inf)
    exact = rng.random(n) < 1 / 3
    start[exact] = end[exact] = t[exact]
    below = rng.choice([0, 0.3, 0.6], n) if left else np.full(n, -np.inf)
    above = rng.choice([1, 1.5, 9], n) if right else np.full(n, np.inf)
    seen = (below < t) & (t <= above)
    start = np.maximum(start, below)
    return lt.Lifetimes(start[seen], end[seen], None, below[seen], above[seen])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("left", [False, True])
@pytest.mark.parametrize("right", [False, True])
def test_no_point_mass_anywhere_raises_the_likelihood(seed, left, right):
    # Turnbull's (1976) condition for a maximum, with plain matrices, at and between all limits.
    data = inspected(150, seed, left, right)
    table = lt.turnbull(data).table
    start, end = data.start[:, None], data.end[:, None]
    below, above = data.truncated_below[:, None], data.truncated_above[:, None]

    def membership(t):
        window = (below < t) & (t <= above)
        return window & (t <= end) & ((start < t) | ((start == end) & (t == end))), window

    in_row, in_window = membership(table["end"].to_numpy())
    mass = table["probability"].to_numpy()
    limits = np.unique([start, end, below, above]).clip(-10, 10)
    rows, windows = membership(np.append(limits, limits + 1e-9))
    slope = (1 / (in_row @ mass)) @ rows - (1 / (in_window @ mass)) @ windows
    assert mass.sum() == pytest.approx(1)
    assert slope.max() < 1e-4


@pytest.mark.parametrize(
    "data",
    [
        lt.datasets.shock_absorbers(),
        lt.datasets.channing_house(),
        lt.datasets.channing_house("male"),
        lt.datasets.aids_transfusion(),
    ],
    ids=lambda data: data.name,
)
def test_it_equals_kaplan_meier_where_that_applies(data):
    assert_allclose(
        lt.turnbull(data).survival(data.start),
        lt.kaplan_meier(data).survival(data.start),
        atol=1e-8,
    )


def test_one_inspection_each_gives_the_isotonic_regression():
    # The closed form of Ayer and others (1955), on a sample too large for plain EM.
    rng = np.random.default_rng(1)
    seen_at = np.sort(rng.uniform(0, 2, 20_000))
    cracked = rng.weibull(2, 20_000) <= seen_at
    data = lt.Lifetimes(np.where(cracked, np.nan, seen_at), np.where(cracked, seen_at, np.nan))
    expected = optimize.isotonic_regression(cracked).x
    assert_allclose(1 - lt.turnbull(data).survival(seen_at), expected, atol=1e-7)


def test_turbine_wheels_pool_adjacent_fractions():
    # Nelson (1982): 4/53 and 2/33 pool to 6/86, and so on.
    table = lt.turnbull(lt.datasets.turbine_wheels()).table
    expected = [6 / 86, 7 / 73, 5 / 30, 18 / 81, 6 / 13, 43 / 74, 21 / 36, 1]
    assert_allclose(1 - table["survival"], expected, atol=1e-8)


def test_common_inspections_give_the_plain_fractions():
    data = lt.datasets.part_cracks()
    assert_allclose(lt.turnbull(data).table["probability"], data.count / 167)


def test_it_agrees_with_scipy_on_two_sided_truncation():
    # The likelihood of Efron and Petrosian (1999), maximised by scipy.
    t = np.array([0.75, 1.05, 1.25, 1.5, 2.25, 2.4, 2.5])
    below = np.array([0.4, 0.3, 0.8, 0.0, 1.3, 1.1, 2.3])
    above = np.array([2.0, 1.4, 1.8, 2.3, 2.6, 3.0, 3.4])
    window = (below[:, None] < t) & (t <= above[:, None])
    best = optimize.minimize(lambda x: np.log(window @ np.exp(x)).sum() - x.sum(), np.zeros(7)).x
    table = lt.turnbull(lt.Lifetimes(t, t, None, below, above)).table
    assert_allclose(table["probability"], np.exp(best) / np.exp(best).sum(), atol=1e-4)


def test_a_large_doubly_truncated_sample_finds_the_truth():
    estimate = lt.turnbull(inspected(20_000, 0, left=True, right=True))
    times = [0.3, 0.8, 1.5]
    assert_allclose(estimate.survival(times), stats.weibull_min.sf(times, 1.5), atol=0.02)
    assert not any("approximate" in note for note in estimate.notes)


def test_an_empty_risk_set_is_reported_and_can_be_avoided():
    men = lt.datasets.channing_house("male").rounded(0.5)
    assert "94 of the units" in lt.turnbull(men).notes[-1]
    assert unbroken_turnbull(men).window == (782, np.inf)


def test_windows_that_do_not_link_up_are_reported():
    data = lt.Lifetimes.right_censored([1, 2, 5, 6], 1, None, [0, 0, 0.5, 0.5], [3, 3, 7, 7])
    assert "overlap too little" in lt.turnbull(data).notes[-1]


def test_huge_counts_and_a_single_row():
    data = lt.Lifetimes([None, 1, 2], [2, 3, None], count=[3e12, 1e12, 1e12])
    # With x in (1, 2], y in (2, 3]: the likelihood x³(x + y)(1 − x) is largest at x = 3/4, y = 1/4.
    assert_allclose(lt.turnbull(data).table["probability"], [0.75, 0.25])
    assert lt.turnbull(lt.Lifetimes([1], [2])).survival([1, 2]).tolist() == [1, 0]

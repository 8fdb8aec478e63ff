import numpy as np
import pytest
from scipy import integrate, stats

import lifetime_teach as lt
from lifetime_teach.nonparametric.goodness import anderson_darling

SHOCKS = lt.datasets.shock_absorbers()


# Minitab's values in lectures 1 to 3, at its estimates.
@pytest.mark.parametrize(
    ("data", "model", "printed"),
    [
        (lt.datasets.seven_components(), stats.expon(0, 4.6), 3.767),
        (lt.datasets.four_kinds(), stats.expon(0, 1.72529), 4.933),
        (SHOCKS, stats.lognorm(0.530068, 0, np.exp(10.14477)), 34.651),
        (SHOCKS, stats.fisk(1 / 0.280982, 0, np.exp(10.12914)), 34.639),
        (SHOCKS, stats.weibull_min(3.16047, 0, 27718.7), 34.661),
        (lt.datasets.pike_rats(), stats.weibull_min(2.71148, 122.026, 108.383), 1.656),
    ],
)
def test_the_printed_values(data, model, printed):
    assert anderson_darling(data, model.cdf) == pytest.approx(printed, abs=5e-4)


def test_it_is_the_integral_that_defines_it():
    data = lt.Lifetimes.right_censored([0.2, 0.5, 0.6, 0.9], [1, 1, 0, 1], [1, 3, 2, 1])
    z, positions = lt.plotting_positions(data).to_numpy().T
    # With u = 1 − exp(−x), du/(1 − u) = dx.
    edges = [0, *-np.log1p(-z), np.log(1e12)]
    expected = sum(
        integrate.quad(lambda x, g=g: (g + np.expm1(-x)) ** 2 / -np.expm1(-x), a, b)[0]
        for a, b, g in zip(edges, edges[1:], [0, *positions], strict=False)
    )
    assert anderson_darling(data, lambda t: t) == pytest.approx(5 * expected)


@pytest.mark.parametrize("depth", [0, 5000])
def test_left_truncation_of_an_exponential_only_restarts_the_clock(depth):
    data, model = lt.datasets.seven_components(), stats.expon(0, 4.6)
    entry = depth + np.arange(7.0)
    late = lt.Lifetimes.right_censored(data.time + entry, data.failed, truncated_below=entry)
    assert anderson_darling(late, model.cdf, model.logsf) == pytest.approx(3.767, abs=5e-4)


def test_a_common_window_is_the_truncated_distribution():
    data = lt.Lifetimes.right_censored([0.3, 0.5, 1.1, 1.9])
    expected = anderson_darling(data, stats.truncexpon(2).cdf)
    assert anderson_darling(data.replace(truncated_above=2), stats.expon.cdf) == pytest.approx(
        expected
    )


def test_edges_give_no_warning():
    data = lt.Lifetimes.right_censored([1, 2, 900])
    assert anderson_darling(data, stats.expon(1).cdf) == np.inf  # a failure that F calls impossible
    assert np.isfinite(anderson_darling(data, stats.expon.cdf))
    assert np.isnan(anderson_darling(data.replace(truncated_below=[0, 0, 899]), stats.expon.cdf))
    assert np.isnan(anderson_darling(lt.Lifetimes.right_censored([1], [0]), stats.expon.cdf))

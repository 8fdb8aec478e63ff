"""Expected values: scipy's Weibull fit to the points on show, and AD by quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

import lifetime_teach as lt


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.crooked_plots()


@pytest.mark.parametrize("truth", ["weibull", "lognormal"])
def test_the_line_and_the_statistic_belong_to_the_points(explorer, truth):
    explorer.reset()
    explorer.controls["truth"].value, explorer.controls["sample"].value = truth, 7
    line, points = (part.get_data() for part in explorer.figure.axes[0].lines)
    positions = (np.arange(1, 11) - 0.3) / 10.4
    assert points[1] == pytest.approx(np.log(-np.log(1 - positions)))
    model = stats.weibull_min(*stats.weibull_min.fit(points[0], floc=0))
    assert line[1] == pytest.approx(np.log(-model.logsf(line[0])), rel=1e-4)
    # In w = logit(u), the weight du/(u(1 − u)) is dw.
    edges = [-50, *stats.logistic.ppf(model.cdf(points[0])), np.log(1e12)]
    pieces = [
        integrate.quad(lambda w, g=g: (g - stats.logistic.cdf(w)) ** 2, a, b)[0]
        for g, a, b in zip([0, *positions], edges[:-1], edges[1:], strict=True)
    ]
    assert explorer.readout["ad"] == pytest.approx(10 * sum(pieces), rel=1e-4)


def test_only_a_large_sample_gives_the_wrong_family_away(explorer):
    explorer.reset()
    assert explorer.readout["caught"] == pytest.approx(0.05)
    explorer.controls["truth"].value = "lognormal"
    assert explorer.readout["caught"] < 0.2
    explorer.controls["n"].value = 200
    assert explorer.readout["caught"] > 0.95

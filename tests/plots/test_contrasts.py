import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifetime_teach as lt


@pytest.mark.parametrize(
    ("contrast", "equal"),
    [("scale_ratio", 1), ("location_difference", 0), ("quantile_difference", 0)],
)
def test_each_pair_is_drawn_with_its_interval(contrast, equal, drawn):
    comparison = lt.compare(lt.datasets.insulating_fluid(), "weibull")
    ax, table = lt.plots.pairwise(comparison, contrast), comparison.pairs(contrast)
    ends = np.array(ax.collections[0].get_segments())[:, :, 0]
    assert_allclose(ends, table[["lower", "upper"]])
    values, rows = drawn(ax, "Interval leaves out")
    assert rows.tolist() == np.flatnonzero((ends - equal).prod(axis=1) > 0).tolist()
    assert_allclose(values, table["estimate"].iloc[rows.astype(int)])
    assert ax.get_yticklabels()[0].get_text() in ("26 / 28", "26 − 28")

from numpy.testing import assert_allclose

import lifetime_teach as lt


def test_bars_show_the_misses_on_their_side(drawn):
    result = lt.coverage(lt.Distribution("exponential", 0), 5, "theta", seed=1, samples=500)
    ax = lt.plots.coverage(result)
    table = 100 * result.table
    assert_allclose([bar.get_width() for bar in ax.patches], [*-table.too_low, *table.too_high])
    assert_allclose(drawn(ax, "Promised")[0], 2.5)

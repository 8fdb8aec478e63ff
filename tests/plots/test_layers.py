import numpy as np
from numpy.testing import assert_allclose
from scipy import stats

from lifetime_teach.plots import layers, style


def test_contours_of_a_round_likelihood_are_circles_of_the_right_size():
    ax, grid = style.new_axes(), np.linspace(-4, 4, 201)
    layers.draw_contours(ax, grid, grid, -np.add.outer(grid**2, grid**2) / 2, 0, [0.95])
    radii = np.hypot(*ax.collections[-1].get_paths()[0].vertices.T)
    assert_allclose(radii, stats.chi(2).ppf(0.95), atol=1e-3)
    assert [text.get_text() for text in ax.texts] == ["95%"]

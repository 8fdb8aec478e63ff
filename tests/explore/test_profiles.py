"""The panels that several explorers share."""

import numpy as np
from numpy.testing import assert_allclose
from scipy import stats

from lifetime_teach.explore.engine import Scene
from lifetime_teach.explore.parts.profiles import draw_surface


def test_the_regions_of_a_round_likelihood_are_circles_of_the_right_size():
    scene, grid = Scene({}, 4), np.linspace(-4, 4, 201)
    (ax,) = scene.panels()
    draw_surface(scene, ax, grid, grid, -np.add.outer(grid**2, grid**2) / 2, [0, 0, 0])
    for path, level in zip(ax.collections[-1].get_paths(), (0.5, 0.95, 0.99), strict=True):
        assert_allclose(np.hypot(*path.vertices.T), stats.chi(2).ppf(level), atol=1e-3)
    assert [text.get_text() for text in ax.texts] == ["50%", "95%", "99%"]

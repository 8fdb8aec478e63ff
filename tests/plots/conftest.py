import pytest

import lifetime_teach as lt


@pytest.fixture(scope="module")
def shocks():
    return lt.fit(lt.datasets.shock_absorbers(), "weibull")


@pytest.fixture
def drawn():
    """The x and y of the line whose label starts with the given words."""

    def find(ax, label):
        (line,) = (line for line in ax.lines if line.get_label().startswith(label))
        return line.get_xydata().T

    return find

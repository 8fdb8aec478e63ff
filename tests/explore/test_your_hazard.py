import numpy as np
import pytest

import lifetime_teach as lt
from tests import plain_likelihood as plain

WEIBULL = "alpha t^(alpha - 1)/theta^alpha"
DATA = {
    "right-censored": (lt.datasets.shock_absorbers, 25_000),
    "all kinds of row": (lt.datasets.four_kinds, 2),
    "left-truncated": (lambda: lt.datasets.channing_house("male"), 1000),
    "right-truncated": (lambda: lt.datasets.aids_transfusion("child"), 4),
}


@pytest.mark.parametrize("kind", DATA)
def test_a_weibull_hazard_gives_scipys_likelihood(kind):
    data, theta = DATA[kind][0](), DATA[kind][1]
    explorer = lt.explore.your_hazard(
        WEIBULL, data, theta=(theta / 2, 2 * theta, theta), alpha=(0.3, 5, 1)
    )
    for alpha in (0.4, 1, 3.5):
        explorer.controls["alpha"].value = alpha
        expected = plain.loglik(data, "weibull", np.log(theta), 1 / alpha)
        assert explorer.readout["loglik"] == pytest.approx(expected, abs=1e-4)


def test_it_jumps_to_the_rayleighs_estimate():
    controls, explorer = lt.datasets.locomotive_controls(), lt.explore.your_hazard()
    explorer.jump_to_maximum()
    expected = np.sqrt(controls.count @ controls.time**2 / controls.failures)
    assert explorer.readout["theta"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("hazard", "words"),
    [
        (..., "Type your hazard"),
        (2.0, "Type your hazard"),
        ("2x/theta^2", "x"),
        ("theta/t", "no likelihood"),
        ("-t/theta", "no likelihood"),
    ],
)
def test_what_is_not_a_hazard_gets_a_sentence(hazard, words):
    explorer = lt.explore.your_hazard(hazard, theta=(100, 300))
    assert not explorer.readout and words in explorer.message

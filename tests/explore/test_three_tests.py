import numpy as np
import pytest

import lifetime_teach as lt


@pytest.mark.parametrize("p", [0.1, 0.3, 0.5])
def test_a_binomials_tests_have_their_closed_forms(p):
    explorer = lt.explore.three_tests(
        "x ln p + (n - x) ln(1 - p)",
        information="n/(p (1 - p))",
        known={"x": 12, "n": 40},
        p=(0.05, 0.7, p),
    )
    counts, expected = np.array([12, 28]), 40 * np.array([p, 1 - p])
    assert explorer.readout == pytest.approx(
        {
            "p": p,
            "wald": (0.3 - p) ** 2 / (0.3 * 0.7 / 40),
            "score": np.sum((counts - expected) ** 2 / expected),  # Pearson's statistic
            "likelihood_ratio": 2 * counts @ np.log(counts / expected),
        },
        rel=1e-4,
        abs=1e-8,
    )


def test_an_observed_information_that_is_negative_gives_no_score_test():
    explorer = lt.explore.three_tests("-5 ln θ - 23/θ", theta=(2, 20, 3))
    assert explorer.readout["score"] == pytest.approx((23 / 9 - 5 / 3) ** 2 / (46 / 27 - 5 / 9))
    explorer.controls["theta"].value = 15
    assert np.isnan(explorer.readout["score"]) and "positive information" in explorer.message


def test_it_takes_one_parameter():
    with pytest.raises(ValueError, match="one range"):
        lt.explore.three_tests("-a^2 - b^2", a=(-1, 1), b=(-1, 1))

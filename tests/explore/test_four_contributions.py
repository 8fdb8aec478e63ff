"""Expected values: scipy.stats.expon, and lecture 2's θ̂ = 1.72529 with ℓ = −6.029."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt


@pytest.mark.parametrize("theta", [0.5, 3, 15])
def test_each_kind_has_its_own_term(theta):
    explorer, model = lt.explore.four_contributions(), stats.expon(scale=theta)
    explorer.controls["theta"].value = theta
    wanted = np.log([model.pdf(1.7), model.sf(2), model.cdf(0.5), model.cdf(1.5) - model.cdf(1)])
    shown = explorer.readout
    assert [shown[key] for key in ("exact", "right", "left", "interval")] == pytest.approx(wanted)
    assert shown["loglik"] == pytest.approx(wanted.sum())


def test_the_maximum_is_the_lectures():
    explorer = lt.explore.four_contributions()
    explorer.jump_to_maximum()
    assert explorer.readout["theta"] == pytest.approx(1.72529, abs=5e-6)
    assert explorer.readout["loglik"] == pytest.approx(-6.029, abs=5e-4)


def test_counts_weigh_the_terms_and_an_absent_kind_has_none():
    explorer = lt.explore.four_contributions(lt.Lifetimes([None, 2], [1, None], count=[3, 5]))
    explorer.controls["theta"].value = 4
    shown = explorer.readout
    assert (shown["left"], shown["right"]) == pytest.approx((3 * np.log(1 - np.exp(-0.25)), -2.5))
    assert not {"exact", "interval"} & set(shown)


def test_left_censored_units_alone_are_drawn_without_a_maximum():
    explorer = lt.explore.four_contributions(lt.Lifetimes([None, None], [1, 2]))
    assert "no maximum" in explorer.message
    assert "loglik" in explorer.readout
    assert "theta_hat" not in explorer.readout

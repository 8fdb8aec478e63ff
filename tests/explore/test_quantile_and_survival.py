"""The quantile and survival explorer, against lecture 5 and a profile made with scipy."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt

CONTROLS = lt.datasets.locomotive_controls()
STANDARD = {"lognormal": stats.norm, "loglogistic": stats.logistic, "weibull": stats.gumbel_l}
CRITICAL = stats.chi2.ppf(0.95, 1)


def scipy_statistic(family, t, p):
    """W for t_p = t."""
    standard = STANDARD[family]

    def cost(mu, sigma):
        z = (np.log(CONTROLS.time) - mu) / sigma
        terms = np.where(CONTROLS.failed, standard.logpdf(z) - np.log(sigma), standard.logsf(z))
        return -terms.sum()

    free = optimize.minimize(lambda v: cost(v[0], np.exp(v[1])), [5, -0.5])
    held = optimize.minimize_scalar(
        lambda sigma: cost(np.log(t) - sigma * standard.ppf(p), sigma), bounds=(0.1, 10)
    )
    return 2 * (held.fun - free.fun)


@pytest.fixture(scope="module")
def opened():
    return lt.explore.quantile_and_survival()


def shown(explorer, **values):
    explorer.reset()
    for name, value in values.items():
        explorer.controls[name].value = value
    return explorer.readout


def test_the_mistyped_data_give_lecture_5s_estimates():
    time = np.where(CONTROLS.time == 80, 8, CONTROLS.time)
    explorer = lt.explore.quantile_and_survival(lt.Lifetimes.right_censored(time, CONTROLS.failed))
    for family, survival, log_quartile in [
        ("lognormal", 0.824, 4.606),
        ("loglogistic", 0.844, 4.64),
    ]:
        readout = shown(explorer, family=family, p=0.25, t=80)
        assert readout["survival"] == pytest.approx(survival, abs=5e-4)
        assert np.log(readout["quantile"]) == pytest.approx(log_quartile, abs=5e-4)


# The last p lies between the slider's steps, where nothing is precomputed.
@pytest.mark.parametrize(
    ("family", "p", "t"),
    [("lognormal", 0.01, 40), ("weibull", 0.95, 300), ("loglogistic", 0.333, 80)],
)
def test_the_statistic_and_the_likelihood_ends_match_scipy(opened, family, p, t):
    readout = shown(opened, family=family, p=p, t=t)
    assert readout["W"] == pytest.approx(scipy_statistic(family, t, p), abs=1e-4)
    for side in ("lower", "upper"):
        across = scipy_statistic(family, readout[f"quantile_likelihood_{side}"], p)
        down = scipy_statistic(family, t, 1 - readout[f"survival_likelihood_{side}"])
        assert [across, down] == pytest.approx([CRITICAL] * 2, abs=1e-4)


def test_transformed_intervals_of_a_complete_sample_have_their_closed_forms():
    y = np.array([0.2, 0.9, 1.1, 1.6, 2.0, 2.3, 3.4])
    explorer = lt.explore.quantile_and_survival(lt.Lifetimes.right_censored(np.exp(y)))
    readout, sides = shown(explorer, p=0.1, t=3.0), stats.norm.ppf([0.025, 0.975])
    w, z = stats.norm.ppf(0.1), (np.log(3) - y.mean()) / y.std()
    expected = {
        "quantile": np.exp(y.mean() + y.std() * (w + sides * np.sqrt((1 + w**2 / 2) / len(y)))),
        "survival": stats.norm.sf(z - sides * np.sqrt((1 + z**2 / 2) / len(y))),
    }
    for name, ends in expected.items():
        assert [readout[f"{name}_transformed_{side}"] for side in ("lower", "upper")] == (
            pytest.approx(ends, rel=1e-6)
        )


@pytest.mark.parametrize("p", [0.09, 0.1, 0.21, 0.22])
def test_the_point_is_inside_both_intervals_or_neither(opened, p):
    readout = shown(opened, p=p)
    across = readout["quantile_likelihood_lower"] < 80 < readout["quantile_likelihood_upper"]
    down = readout["survival_likelihood_lower"] < 1 - p < readout["survival_likelihood_upper"]
    assert across == down == (readout["place"] == "inside")
    assert across == (scipy_statistic("lognormal", 80, p) < CRITICAL)


def test_jumping_puts_the_point_on_the_fitted_curve(opened):
    shown(opened, p=0.9)
    opened.jump_to_maximum()
    assert (opened.readout["survival"], opened.readout["W"]) == pytest.approx((0.1, 0), abs=1e-8)


def test_truncated_data_get_no_steps_and_a_sentence():
    explorer = lt.explore.quantile_and_survival(CONTROLS[::4].replace(truncated_below=15))
    assert "truncated" in explorer.message
    assert not any("Kaplan" in line.get_label() for line in explorer.figure.axes[0].lines)


def test_another_family_is_refused_with_the_choices():
    with pytest.raises(ValueError, match="loglogistic"):
        lt.explore.quantile_and_survival(family="exponential")

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifetime_teach as lt

STANDARDS = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}
STANDARDS |= {"sev": stats.gumbel_l, "normal": stats.norm, "logistic": stats.logistic}


@pytest.mark.parametrize("family", STANDARDS)
def test_points_line_and_percent_labels(family, drawn):
    fit = lt.fit(lt.Lifetimes.right_censored([3, 5, 6, 8, 13]), family)
    ax, standard = lt.plots.probability(fit), STANDARDS[family]
    assert_allclose(standard.cdf(drawn(ax, "Median")[1]), (np.arange(1, 6) - 0.3) / 5.4)
    t, z = drawn(ax, fit.title)
    y = np.log(t) if ax.get_xscale() == "log" else t
    assert_allclose(z, (y - fit.model.mu) / fit.model.sigma, atol=1e-7)
    percents = [float(label.get_text()) for label in ax.get_yticklabels()]
    assert len(percents) > 4
    assert_allclose(100 * standard.cdf(ax.get_yticks()), percents)


def test_a_threshold_is_subtracted(drawn):
    ax = lt.plots.probability(lt.fit(lt.datasets.pike_rats(), "weibull", threshold="estimate"))
    x, z = drawn(ax, "Weibull")
    assert_allclose(z, 2.71148 * np.log(x / 108.383), atol=1e-4)  # lecture 3
    assert drawn(ax, "Median")[0][0] == pytest.approx(143 - 122.026, abs=1e-3)
    assert ax.get_xlabel() == "Time − 122.026 (days)"


def test_gets_is_the_same_model_over_linear_time(drawn):
    ax = lt.plots.probability(lt.fit(lt.datasets.pike_rats(), "sev-gets"))
    t, z = drawn(ax, "SEV-GETS")
    assert_allclose(z, 2.71148 * np.log((t - 122.026) / 108.383), atol=1e-3)


def test_the_choice_of_positions(drawn):
    data = lt.Lifetimes.right_censored([1, 2, 3, 4], [1, 0, 1, 1])
    ax = lt.plots.probability(data, "lognormal", positions="kaplan-meier")
    assert_allclose(drawn(ax, "Kaplan"), [[1, 3], stats.norm.ppf([1 / 4, 5 / 8])])


def test_truncated_points_from_the_true_family_lie_on_the_line(drawn):
    truth = stats.weibull_min(2)
    times = truth.ppf(np.linspace(0.5, 1, 402)[1:-1])
    fit = lt.fit(lt.Lifetimes.right_censored(times, truncated_below=truth.median()), "weibull")
    t, z = drawn(lt.plots.probability(fit), "Modified")
    assert_allclose(z, 2 * np.log(t), atol=0.12)


def test_several_fits_to_truncated_data_are_conditioned(drawn):
    data = lt.datasets.channing_house("female")
    fits = [lt.fit(data, family) for family in ("weibull", "lognormal")]
    ax = lt.plots.probability(fits)
    t, z = drawn(ax, "Lognormal")
    assert_allclose(np.exp(-np.exp(z)), fits[1].distribution.sf(t) / fits[1].distribution.sf(733))
    assert "given T > 733" in ax.get_ylabel()


def test_each_group_has_its_points():
    ax = lt.plots.probability(lt.datasets.insulating_fluid(), "weibull")
    assert [len(line.get_xdata()) for line in ax.lines] == [3, 5, 11, 15, 19, 15, 8]


@pytest.mark.parametrize(
    ("time", "failed", "family", "message"),
    [
        ([1, 2], 1, None, "Name the paper"),
        ([1, 2], 0, "weibull", "No unit failed"),
        ([-1, 2], 1, "weibull", "positive times"),
    ],
)
def test_refusals_name_the_cure(time, failed, family, message):
    with pytest.raises(ValueError, match=message):
        lt.plots.probability(lt.Lifetimes.right_censored(time, failed), family)


def test_groups_without_a_maximum_keep_their_points_and_get_no_line(drawn):
    groups = {
        "fitted": lt.Lifetimes.right_censored([2, 3, 5, 8], failed=True),
        "tied": lt.Lifetimes.right_censored([4, 4], failed=True),
        "survivors": lt.Lifetimes.right_censored([9, 9], failed=False),
    }
    ax = lt.plots.probability(lt.compare(groups, "weibull"))
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["fitted", "tied (no fit)", "survivors (no failures)"]
    assert list(drawn(ax, "tied")[0]) == [4, 4]
    assert [line.get_label() for line in ax.lines].count("_line") == 1

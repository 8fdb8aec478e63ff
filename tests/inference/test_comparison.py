import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
FLUID = lt.datasets.insulating_fluid()
WEIBULL = lt.compare(FLUID, "weibull")
DROP = stats.chi2.ppf(0.95, 1) / 2


def test_the_three_likelihoods_are_lecture_5s_on_the_log_scale():
    found = np.array([WEIBULL.loglik, WEIBULL.common_scale_loglik, WEIBULL.pooled.loglik])
    logs = np.log(FLUID.pooled().time).sum()
    assert found + logs == pytest.approx([-132.181, -136.578, -176.584], abs=1e-3)
    assert WEIBULL.equal_distributions().statistic == pytest.approx(8.794 + 80.013, abs=1e-3)
    assert WEIBULL.equal_distributions().df == 12


def test_table_7_and_the_separate_wald_interval():
    table = WEIBULL.estimates()
    assert table.mu.tolist() == pytest.approx(
        [6.862, 5.865, 4.351, 3.256, 2.503, 1.457, 0.001], abs=5e-4
    )
    assert table.se_mu.tolist() == pytest.approx(
        [1.104, 0.486, 0.302, 0.486, 0.315, 0.309, 0.273], abs=5e-4
    )
    separate = WEIBULL.location_difference("26", "28", common_scale=False)
    assert separate.interval("standard") == pytest.approx((-1.367, 3.361), abs=1e-3)


def test_normal_groups_give_the_analysis_of_variance():
    logs = {name: lt.Lifetimes.right_censored(np.log(data.time)) for name, data in FLUID.items()}
    f = stats.f_oneway(*(data.time for data in logs.values())).statistic
    found = lt.compare(logs, "normal").equal_locations().statistic
    assert found == pytest.approx(76 * np.log1p(f * 6 / 69))


def test_a_ratio_is_the_exponential_of_a_difference():
    ratio, difference = (
        WEIBULL.quantile_ratio(30, 34, 0.1),
        WEIBULL.quantile_difference(30, 34, 0.1),
    )
    assert ratio.interval() == pytest.approx(np.exp(difference.interval()))
    common = WEIBULL.quantile_ratio(30, 34, 0.1, common_scale=True)
    assert common.value == pytest.approx(np.exp(WEIBULL.location_difference(30, 34).value))


def test_truncated_groups_agree_with_a_constrained_fit_on_scipy():
    women, men = map(lt.datasets.channing_house, ("female", "male"))
    difference = lt.compare({"w": women, "m": men}, "weibull").location_difference("w", "m")
    for end in difference.interval():

        def held(mu, sigma, end=end):
            return plain.loglik(women, "weibull", mu + end, sigma) + plain.loglik(
                men, "weibull", mu, sigma
            )

        assert difference.max_loglik - plain.maximum(held, [6.9, 0.11]) == pytest.approx(
            DROP, abs=1e-6
        )


def test_exponential_groups_have_a_closed_form():
    groups = lt.compare({name: FLUID[name] for name in ("30", "32")}, "exponential")
    a, b = FLUID["30"].time, FLUID["32"].time
    statistic = 2 * (
        26 * np.log(np.r_[a, b].mean()) - 11 * np.log(a.mean()) - 15 * np.log(b.mean())
    )
    difference = groups.location_difference("30", "32")
    assert groups.equal_locations().statistic == pytest.approx(statistic)
    assert difference.test(0).statistic == pytest.approx(statistic)
    assert difference.se == pytest.approx(np.sqrt(1 / 11 + 1 / 15))
    with pytest.raises(ValueError, match="σ = 1 in every group"):
        groups.equal_scales()


def test_pairs_lists_each_pair_once():
    table = WEIBULL.pairs("scale_ratio")
    assert len(table) == 21
    assert table.loc[("26", "28"), ["lower", "upper"]].tolist() == pytest.approx(
        [0.529, 6.095], abs=5e-4
    )


def test_errors_name_the_group():
    both = lt.compare({"old": FLUID["30"], "new": lt.Lifetimes.right_censored([5], 0)}, "weibull")
    with pytest.raises(lt.NoMaximumError, match=r"Group 'new'.*no unit failed"):
        both.equal_scales()
    with pytest.raises(ValueError, match=r"Unknown group '27'.*'26', '28'"):
        WEIBULL.scale_ratio("26", "27")
    with pytest.raises(ValueError, match="two different groups"):
        WEIBULL.scale_ratio("26", "26")


def test_several_quantiles_at_once_are_the_same_as_one_by_one():
    together = WEIBULL.quantile_difference("30", "32", [0.1, 0.9]).interval()
    apart = [WEIBULL.quantile_difference("30", "32", p).interval() for p in (0.1, 0.9)]
    assert np.transpose(together) == pytest.approx(np.array(apart), abs=1e-6)

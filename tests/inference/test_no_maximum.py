"""Each kind of likelihood without a maximum is refused, and its nearest regular kin is not."""

import numpy as np
import pytest
from scipy import optimize

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
right_censored = lt.Lifetimes.right_censored
TWO_PARAMETERS = plain.FAMILIES[1:]


def scaled(data, factor):
    names = ("start", "end", "truncated_below", "truncated_above")
    return data.replace(**{name: getattr(data, name) * factor for name in names})


@pytest.mark.parametrize("factor", [1e-9, 1, 1e9])
@pytest.mark.parametrize("family", [*TWO_PARAMETERS, "sev-gets"])
@pytest.mark.parametrize(
    ("data", "words"),
    [
        (right_censored([10, 20], False), "no unit failed"),
        (right_censored([10, 20, 30], [0, 0, 1], count=[1, 1, 0]), "no unit failed"),
        (lt.Lifetimes([None, None], [3, 4]), "had failed by its first inspection"),
        (right_censored([10, 10, 10]), "tied .* σ shrinks to 0"),
        (right_censored([10, 10, 4], [1, 1, 0]), "tied"),
        (right_censored([7, 9, 13, 13], [0, 0, 1, 0]), "the only exact failure"),
        (lt.Lifetimes([5, 4, None], [5, 6, 8]), "the only exact failure"),
        (lt.Lifetimes([1, 3, None, None], [None, None, 5, 8]), "one cut anywhere between"),
        (lt.Lifetimes([2, 5], [5, 9], count=[3, 4]), "one cut at"),
        (lt.Lifetimes([None, 5], [5, None], count=[3, 4]), "flat ridge"),
        (right_censored([3, 4], truncated_above=[3, 4]), "upper truncation limit"),
        (right_censored([2, 4], truncated_above=[2, 9]), "on its upper truncation limit, or at"),
    ],
)
def test_patterns_that_rule_out_a_maximum(data, words, family, factor):
    with pytest.raises(lt.NoMaximumError, match=words):
        lt.fit(scaled(data, factor), family)


@pytest.mark.parametrize("family", TWO_PARAMETERS)
def test_inspections_that_show_no_ageing(family):
    data = lt.Lifetimes([None, 2, None, 8], [2, None, 8, None], count=[5, 5, 4, 6])
    with pytest.raises(lt.NoMaximumError, match="σ grows without end"):
        lt.fit(data, family)
    with pytest.raises(lt.NoMaximumError, match="σ grows without end"):
        lt.fit(data.replace(count=5), family)
    # Two parameters fit two fractions exactly.
    assert lt.fit(data.replace(count=[5, 5, 6, 4]), family).model.cdf([2, 8]) == pytest.approx(
        [0.5, 0.6]
    )


def test_with_no_failures_the_message_gives_the_lower_bound():
    data = right_censored([10, 20, 30, 40, 52], False, truncated_below=[0, 0, 0, 0, 2])
    with pytest.raises(
        lt.NoMaximumError, match=f"θ > 150/2.996 = {150 / -np.log(0.05):.6g} with 95%"
    ):
        lt.fit(data, "exponential")


def test_the_exponential_needs_only_one_failure():
    assert lt.fit(right_censored([7, 13], [0, 1]), "exponential").mean().value == pytest.approx(20)


@pytest.mark.parametrize("mean", [3, 4.9, 4.99, 5, 5.01, 7])
def test_a_right_truncated_exponential_has_a_maximum_just_when_the_mean_is_below_half(mean):
    data = right_censored([mean - 1, mean + 1], truncated_above=10)
    if mean >= 5:
        with pytest.raises(lt.NoMaximumError, match="θ grows without end"):
            lt.fit(data, "exponential")
    else:
        theta = optimize.brentq(lambda theta: theta - 10 / np.expm1(10 / theta) - mean, 1, 1e4)
        assert lt.fit(data, "exponential").mean().value == pytest.approx(theta)


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
@pytest.mark.parametrize("variation", [0.9, 0.98, 1.02, 1.3])
def test_left_truncated_logs_must_vary_less_than_an_exponential(family, variation):
    # Both families tend to a Pareto, whose log excess has a coefficient of variation of 1.
    def excess(power):
        return np.linspace(0.05, 1, 12) ** power

    power = optimize.brentq(lambda k: excess(k).std() / excess(k).mean() - variation, 0.1, 9)
    data = right_censored(100 * np.exp(excess(power)), truncated_below=100)
    if variation > 1:
        with pytest.raises(lt.NoMaximumError, match="σ grows without end"):
            lt.fit(data, family)
    else:
        pareto = -12 * (np.log(excess(power).mean()) + 1) - np.log(data.time).sum()
        assert lt.fit(data, family).loglik > pareto


def test_the_adults_with_aids_have_no_weibull_maximum():
    with pytest.raises(lt.NoMaximumError, match=r"θ grows without end.*lt\.nonparametric"):
        lt.fit(lt.datasets.aids_transfusion("adult"), "weibull")


@pytest.mark.parametrize("family", TWO_PARAMETERS)
@pytest.mark.parametrize("count", [(4, 6), (1, 1), (900, 20)])
@pytest.mark.parametrize("above", [3, None])
def test_a_ridge_that_truncation_makes_is_not_convergence(family, count, above):
    data = lt.Lifetimes([1, 2], [2, above], count, truncated_below=1, truncated_above=above)
    with pytest.raises(lt.NoMaximumError):
        lt.fit(data, family)


def test_a_family_without_a_maximum_keeps_its_row_in_the_comparison():
    table = lt.compare_families(right_censored([10, 10, 10]))
    assert table.loc["exponential", "aic"] == pytest.approx(2 + 6 * (np.log(10) + 1))
    assert table["loglik"].isna().tolist() == [False, True, True, True]
    assert "tied" in table.loc["weibull", "note"]

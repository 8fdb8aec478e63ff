"""Calls that a beginner makes. Each gives the right answer, or an error that names the cure."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest

import lifetime_teach as lt

SHOCKS, FLUID = lt.datasets.shock_absorbers(), lt.datasets.insulating_fluid()
FIT, GROUPS = lt.fit(SHOCKS, "weibull"), lt.compare(FLUID, "weibull")
THETA = lt.fit(lt.datasets.seven_components(), "exponential").parameter("theta")
COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def test_series_in_different_orders_are_not_paired_by_position():
    table = pd.DataFrame({"time": [5.0, 1.0, 9.0], "failed": [1, 0, 0]})
    with pytest.raises(lt.DataError, match="index"):
        lt.Lifetimes.right_censored(table.time.sort_values(), table.failed)
    with pytest.raises(lt.DataError, match="index"):
        lt.Lifetimes(table.time, table.time + 1, count=table.failed[::-1])
    ordered = table.sort_values("time")
    assert lt.Lifetimes.right_censored(ordered.time, ordered.failed).failed.tolist() == [0, 1, 0]


def test_in_asks_whether_a_value_lies_between_the_ends():
    assert 220 in lt.Interval(197, 237)
    assert 240 not in lt.Interval(197, 237)
    assert THETA in THETA.interval()


@pytest.mark.parametrize("copied", COPIES)
def test_results_can_be_copied_and_pickled(copied):
    pike = lt.fit(lt.datasets.pike_rats(), "weibull", "estimate")
    regression = lt.regress(FLUID.pooled(), {"kv": FLUID.labels()}, "weibull")
    estimates = [FIT.quantile(0.1), pike.parameter("gamma"), GROUPS.scale_ratio("30", "32")]
    estimates += [regression.parameter("kv"), regression.at(kv=20).mean()]
    for thing in (FIT, pike, GROUPS, regression, SHOCKS, FLUID, FIT.model, *estimates):
        assert repr(copied(thing)) == repr(thing)
    for estimate in estimates:
        assert copied(estimate).interval() == estimate.interval()
    assert copied(FIT).parameter("alpha").value == pytest.approx(3.16047, abs=1e-5)  # lecture 2
    assert not copied(lt.Interval(1, np.inf, True, False)).upper_exists


def test_an_estimate_can_be_used_as_its_value():
    assert (float(THETA), round(THETA), round(THETA, 1)) == pytest.approx((4.6, 5, 4.6))
    assert f"{THETA:.2f}" == "4.60"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: FIT.parameter("beta"), "β is 'alpha'"),
        (lambda: FIT.survival(1e4).test(90), "write 0.9"),
        (lambda: FIT.survival(1e4).wald_test(90), "write 0.9"),
        (lambda: FIT.survival(2e4, given=1e4).test(90), "write 0.9"),
        (lambda: GROUPS.location_difference("30", "32", 0.1), "quantile_difference"),
        (lambda: THETA / THETA, r"\.value"),
        (lambda: np.log(THETA), r"\.value"),
        (lambda: lt.Lifetimes([5, 8, 9], [1, 0, 1]), "right_censored"),
        (lambda: lt.Lifetimes([0.5, 8, 9], [True, False, True]), "right_censored"),
    ],
)
def test_the_error_names_the_cure(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lt.Distribution("weibull", 1000, 2), "logarithm"),
        (lambda: lt.Lifetimes.right_censored([1, 2, 3, 4])[[1, 1, 0, 1]], "row numbers"),
    ],
)
def test_a_likely_slip_gets_a_warning(call, words):
    with pytest.warns(lt.LifetimeWarning, match=words):
        call()


def test_tables_of_intervals_name_their_method():
    for table in (FIT.estimates(), FIT.characteristics(), FIT.percentiles()):
        assert "95% transformed" in repr(table)
    assert "90% likelihood" in FIT.estimates("likelihood", 0.9)._repr_html_()
    assert "95% likelihood" in repr(FIT.survival_band([1e4]))
    assert "95% transformed" in repr(GROUPS.pairs("scale_ratio"))

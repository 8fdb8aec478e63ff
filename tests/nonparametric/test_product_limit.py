import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifetime_teach as lt
from lifetime_teach.nonparametric.product_limit import unbroken_kaplan_meier

COLUMNS = ["at_risk", "survival", "se", "lower", "upper"]


def rows_at(estimate, times):
    return estimate.table.set_index("time").loc[times, COLUMNS].to_numpy()


# The expected rows are from R's survival 3.5.3: survfit(..., conf.type = "log-log").
def test_right_censored_data_agree_with_r():
    assert_allclose(
        rows_at(lt.kaplan_meier(lt.datasets.shock_absorbers()), [6700, 20100, 27490]),
        [
            [38, 0.9736842105, 0.02596722058, 0.82751273194, 0.9962506820],
            [12, 0.7184397513, 0.09661311087, 0.48009489260, 0.8615538933],
            [3, 0.2873759005, 0.15108901194, 0.05788274853, 0.5794285066],
        ],
        rtol=1e-8,
    )


def test_delayed_entry_agrees_with_r():
    assert_allclose(
        rows_at(lt.kaplan_meier(lt.datasets.channing_house("female")), [804, 1000, 1152]),
        [
            [21, 0.9523809524, 0.04647143205, 0.70720676560, 0.9931521372],
            [122, 0.5773340747, 0.04902650324, 0.47533413879, 0.6664797597],
            [8, 0.1149344901, 0.03458828869, 0.05834027162, 0.1926011563],
        ],
        rtol=1e-8,
    )


def test_after_agrees_with_start_time_in_r():
    estimate = lt.kaplan_meier(lt.datasets.channing_house("male"), after=816)
    assert_allclose(
        rows_at(estimate, [1009]), [[31, 0.4846649022, 0.0725044541, 0.3376525696, 0.6168187038]]
    )
    assert "R(t | T > 816)" in repr(estimate)


def test_right_truncation_agrees_with_r_in_reversed_time():
    # Surv(-truncated_above - 0.001, -time, failed), read at -5.25 and -1.25, is F at 5 and 1.
    estimate = lt.kaplan_meier(lt.datasets.aids_transfusion())
    _, survival, se, lower, upper = rows_at(estimate, [5, 1]).T
    assert_allclose(1 - survival, [0.41487586488, 0.03043613297])
    assert_allclose(se, [0.11447886283, 0.01004981502])
    assert_allclose(1 - upper, [0.19654946493, 0.01494853385])
    assert_allclose(1 - lower, [0.62140506642, 0.05494703619])
    assert estimate.window == (-np.inf, 8)


def test_an_empty_risk_set_is_reported_with_a_cure_that_works():
    men = lt.datasets.channing_house("male")
    estimate = lt.kaplan_meier(men)
    assert estimate.survival(781) == 0
    assert "runs empty at 781" in estimate.notes[-1]
    assert "after=782" in estimate.notes[-1]
    assert "empty" not in repr(lt.kaplan_meier(men, after=782))
    assert unbroken_kaplan_meier(men).window == (782, np.inf)


@pytest.mark.parametrize(("failed", "is_broken"), [(1, True), (0, False)])
def test_entry_just_as_the_last_unit_leaves(failed, is_broken):
    data = lt.Lifetimes.right_censored([2, 5, 6], [failed, 1, 1], truncated_below=[1, 2, 2])
    assert ("empty" in repr(lt.kaplan_meier(data))) == is_broken


def test_an_empty_risk_set_in_reversed_time():
    data = lt.Lifetimes.right_censored([1, 2, 3, 9], truncated_above=[4, 4, 4, 10])
    assert "before=4" in lt.kaplan_meier(data).notes[-1]
    assert_allclose(unbroken_kaplan_meier(data).survival([1, 2, 3]), [2 / 3, 1 / 3, 0])


def test_counts_equal_repeated_rows():
    time, failed, count = np.array([[1, 2, 2, 3, 4], [1, 1, 0, 1, 0], [2, 3, 1, 0, 4]])
    counted = lt.Lifetimes.right_censored(time, failed, count)
    repeated = lt.Lifetimes.right_censored(time.repeat(count), failed.repeat(count))
    assert lt.kaplan_meier(counted).table.equals(lt.kaplan_meier(repeated).table)


def test_without_censoring_greenwood_is_the_binomial_standard_error():
    table = lt.kaplan_meier(lt.Lifetimes.right_censored(np.arange(1, 11))).table
    survival = np.arange(9, 0, -1) / 10
    assert_allclose(table["se"][:-1], np.sqrt(survival * (1 - survival) / 10))
    assert table.iloc[-1][["se", "lower", "upper"]].isna().all()


def test_no_failures():
    estimate = lt.kaplan_meier(lt.Lifetimes.right_censored([1, 2], [0, 0]))
    assert estimate.survival(5) == 1
    assert "No unit failed" in estimate._repr_html_()


def test_the_result_cannot_be_changed_and_can_be_pickled():
    estimate = lt.kaplan_meier(lt.Lifetimes.right_censored([1, 2]))
    table = estimate.table
    table.loc[0, "survival"] = 9
    assert pickle.loads(pickle.dumps(estimate)).survival(1) == 0.5
    with pytest.raises(AttributeError):
        estimate.window = (0, 1)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (lt.datasets.four_kinds(), {}, "lt.turnbull"),
        (lt.Lifetimes.right_censored([1, 2], [1, 0], truncated_above=5), {}, "lt.turnbull"),
        (lt.datasets.pike_rats(), {"after": 1000}, "No unit was seen after 1000"),
        (lt.datasets.pike_rats(), {"before": 200}, "right-truncated"),
        (lt.datasets.pike_rats(), {"level": 95}, "write 0.95"),
    ],
)
def test_refusals_name_the_cure(data, options, message):
    with pytest.raises(ValueError, match=message):
        lt.kaplan_meier(data, **options)

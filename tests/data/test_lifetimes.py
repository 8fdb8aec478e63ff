import numpy as np
import pandas as pd
import pytest

import lifetime_teach as lt

pytestmark = pytest.mark.filterwarnings("error")
right_censored = lt.Lifetimes.right_censored


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: lt.Lifetimes([1, 5], [2, 4]), r"Row 2 \(index 1\): start 5 is after end 4. Swap"),
        (lambda: lt.Lifetimes([1, None], [2, None]), "Row 2 .* says nothing"),
        (lambda: lt.Lifetimes([np.inf], [np.inf]), "Row 1 .* finite"),
        (lambda: lt.Lifetimes([1, 2], [2]), "lengths differ: end has 1 values, but there are 2"),
        (lambda: lt.Lifetimes([], []), "no rows"),
        (lambda: lt.Lifetimes([[1, 2]], [[1, 2]]), "one column"),
        (lambda: right_censored([1, np.nan, None], [1, 1, 0]), "Row 2 .* nan.* 1 more row"),
        (lambda: right_censored([1, "x"], [1, 1]), "Row 2 .* 'x', which is not a number"),
        (lambda: right_censored([1, 2], [1, 2]), "Row 2 .* neither failed nor censored"),
        (lambda: right_censored([1, 2], [1, None]), "Row 2 .* neither failed nor censored"),
        (lambda: right_censored([1, 2], ["F", "S"]), "Row 1 .* Write 1 or True"),
        (lambda: right_censored(pd.to_timedelta([1], "D"), [1]), "durations"),
        (lambda: right_censored([1, 2], count=[1, -1]), "Row 2 .* count is -1"),
        (lambda: right_censored([1, 2], count=[1.5, 1]), "Row 1 .* whole number"),
        (lambda: right_censored([1, 2], count=0), "no units"),
        (lambda: right_censored([3, 1], truncated_below=2), "Row 2 .* not after truncated_below 2"),
        (lambda: right_censored([1], [0], truncated_below=2), "Row 1 .* could not have been seen"),
        (lambda: right_censored([1, 3], truncated_above=2), "Row 2 .* beyond truncated_above 2"),
        (lambda: right_censored([2], [0], truncated_above=2), "Row 1 .*2 or more"),
        (lambda: right_censored([1], truncated_below=3, truncated_above=2), "Swap or correct"),
        (lambda: lt.fit(right_censored([2, 0, 3]), "weibull"), "Row 2 .* 0 is not positive"),
        (
            lambda: lt.fit(right_censored([2, -1], [1, 0]), "lognormal"),
            "Row 2 .* -1 is not positive",
        ),
        (lambda: lt.datasets.four_kinds().time, "Row 3 .* Use start and end"),
    ],
)
def test_invalid_data_name_the_row_and_what_to_do(make, words):
    with pytest.raises(lt.DataError, match=words):
        make()


def test_data_cannot_change_and_do_not_share_the_callers_array():
    time = np.array([1.0, 2.0])
    data = right_censored(time)
    time[0] = 99
    assert data.start.tolist() == [1, 2]
    for column in (data.start, data.end, data.count, data.truncated_below):
        with pytest.raises(ValueError, match="read-only"):
            column[0] = 5
    with pytest.raises(AttributeError):
        data.unit = "km"


def test_pandas_missing_values_are_open_ends():
    data = lt.Lifetimes(pd.array([1, None], dtype="Int64"), pd.Series([None, 2.0], index=[7, 3]))
    assert data.kind.tolist() == ["right-censored", "left-censored"]


def test_selection_and_rounding_keep_counts_limits_and_labels():
    data = right_censored([3, 4, 5], [1, 0, 1], [2, 3, 4], truncated_below=1, unit="km")
    rounded = data[data.failed].rounded(1)
    assert rounded.to_frame().to_numpy().tolist() == [[2.5, 3.5, 2, 1], [4.5, 5.5, 4, 1]]
    assert (rounded.unit, data[1].units) == ("km", 3)


def test_the_display_counts_each_kind_and_keeps_labels_as_text():
    data = lt.datasets.part_cracks().replace(name="<b>$x$</b>")
    assert data.counts()["units"].to_dict() == {
        "right-censored": 73,
        "left-censored": 5,
        "interval-censored": 89,
        "all": 167,
    }
    assert "<b>$x$</b>: 167 units, in days" in repr(data)
    assert "&lt;b&gt;<span>$</span>x" in data._repr_html_()


@pytest.mark.parametrize(
    ("name", "units", "failures", "unit"),
    [
        ("seven_components", 7, 5, ""),
        ("four_kinds", 4, 3, ""),
        ("insulation", 25, 15, "hours"),
        ("shock_absorbers", 38, 11, "km"),
        ("pike_rats", 19, 17, "days"),
        ("locomotive_controls", 96, 37, "1,000 miles"),
        ("turbine_wheels", 432, 106, "100 hours"),
        ("part_cracks", 167, 94, "days"),
        ("generator_fans", 70, 12, "hours"),
        ("channing_house", 457, 175, "months of age"),
        ("aids_transfusion", 295, 295, "years"),
    ],
)
def test_data_sets_have_their_published_sizes(name, units, failures, unit):
    data = getattr(lt.datasets, name)()
    assert (data.units, data.failures, data.unit) == (units, failures, unit)
    assert data.source


def test_groups_are_a_read_only_dict_with_a_unit():
    fluid = lt.datasets.insulating_fluid()
    assert [data.units for data in fluid.values()] == [3, 5, 11, 15, 19, 15, 8]  # lecture 5
    assert (fluid.unit, fluid.pooled().units, fluid[26] is fluid["26"]) == ("minutes", 76, True)
    with pytest.raises(TypeError, match="in groups"):
        lt.fit(fluid, "weibull")
    with pytest.raises(lt.DataError, match="km and minutes"):
        lt.Groups({"a": fluid["26"], "b": lt.datasets.shock_absorbers()})

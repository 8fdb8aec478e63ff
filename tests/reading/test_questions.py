"""The general rules: what a question offers, what a comment is, and what the values give away."""

import io

import numpy as np
import pandas as pd
import pytest

import lifetime_teach as lt
from lifetime_teach.reading.doubt import MOST_CHOICES
from tests.reading.test_doubts import written
from tests.reading.test_meanings import question, table

pytestmark = pytest.mark.filterwarnings("error")


def ways(text, **arguments):
    return list(question(text, **arguments).choices.values())


def test_a_column_of_0s_and_1s_comes_first_and_every_column_has_each_of_its_roles():
    offered = ways("rig,hours,x / 1,12,1 / 1,30,0 / 2,8,1 / 2,19,1 / 3,4,1 / 3,25,0 / 3,7,1")
    assert offered[:2] == [{"failed": "x"}, {"censored": "x"}]
    for way in ({"failed": "rig", "censored_value": 1}, {"count": "rig"}):
        assert way in offered
    assert {"truncated_below": "rig"} in offered
    assert offered[-1] == {"failed": True}


def test_a_flag_with_the_name_of_something_else_is_offered_as_a_flag():
    for name in ("left", "start", "y"):
        text = f"time,{name} / 3,1 / 6,0 / 2,1 / 8,0"
        assert ways(text)[0] == {"failed": name}


def test_a_column_with_the_name_of_a_flag_does_not_hide_the_real_one():
    assert {"failed": "x"} in ways("time,state,x / 3,NY,1 / 6,TX,0 / 2,CA,1 / 8,NY,0")


def test_counts_are_offered_beside_a_column_that_could_be_flags():
    text = "hours,coated,k / 10,1,14 / 20,0,23 / 30,1,12"
    assert {"count": "k"} in ways(text)
    assert lt.read_text(table(text), count="k", failed=True).units == 49


@pytest.mark.parametrize("columns", [12, 40])
def test_in_a_wide_table_the_plain_reading_is_still_offered(columns):
    flags = np.random.default_rng(0).integers(0, 2, (30, columns))
    frame = pd.DataFrame(flags).add_prefix("x").assign(time=np.arange(30) + 5.5)
    offered = ways(frame.to_csv(index=False))
    assert len(offered) <= MOST_CHOICES
    assert offered[-1] == {"failed": True}
    if columns == 12:
        assert all({"failed": f"x{j}"} in offered for j in range(columns))


@pytest.mark.parametrize(
    "text",
    [
        "time,failed,number / 5,1,4 / 7,0,2",
        "time,died,AgeEntry / 70,1,61 / 80,0,65",
        "time,failed,count,freq / 5,1,4,3 / 7,0,2,8",
        "life,Runout / 21,50 / 28,52 / 34,",
        "hours,failures,passed / 4,2,0 / 8,3,7",
    ],
)
def test_a_question_about_a_column_ends_with_leaving_it_unused(text):
    assert list(ways(text)[-1]) == ["ignore"]


def test_a_missing_time_is_named_even_if_another_column_could_fill_it():
    doubt = question("days,marker / 8.5,22.1 / 13.2,NA / NA,25.4 / 6.1,31.0")
    assert "Line 4 has no time" in doubt.problem
    assert {"ignore": ["marker"]} in doubt.choices.values()


@pytest.mark.parametrize("mark", ["#", "!", " %%"])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    ("top", "arguments"),
    [
        ("~ Bench test; rig 2, 1998|~|~ 1 = hours, 2 = broke|~", {"time": "C1", "failed": "C2"}),
        ("~ A test of the valve springs", {"time": "C1", "failed": "C2"}),
        ("~ Bench test 2|~ time,failed", {}),
        ("~time,failed|~-----", {}),
        ("~time,failed|~1,1", {}),
        ("~ a,b", {"time": "a", "failed": "b"}),
        ("~time,status|~1,1||time,failed", {}),
        ("~ a,b|~ 3 rigs", {"time": "a", "failed": "b", "header": 1}),
        ("~ time,failed", {"time": "C1", "failed": "C2", "header": False}),
    ],
)
def test_leading_marked_lines_are_comments_unless_one_is_the_only_header(
    mark, separator, top, arguments
):
    lines = f"{top}|412.5,1|900,0|655,1".replace("~", mark).replace(",", separator).split("|")
    assert written(lt.read_text("\n".join(lines), **arguments)) == "412.5 900+ 655"


def test_comments_in_a_workbook():
    rows = [["! Valve springs", None], ["! 3", 1], [412, 1], [900, 0]]
    pd.DataFrame(rows).to_excel(file := io.BytesIO(), index=False, header=False)
    data = lt.read(file.getvalue(), time="C1", failed="C2")
    assert written(data) == "412 900+"
    assert "as comment: rows 1 and 2" in data.notes[0]


def test_a_mark_can_be_part_of_the_data():
    assert written(lt.read_text(table("#,time,failed / #1,5,1 / #2,7,0"))) == "5 7+"
    assert written(lt.read_text(table("#,time,failed / 1,5,1 / 2,7,0"))) == "5 7+"
    assert "Line 1" in question("#N/A,1 / 5,1 / 7,0", header=False, time="C1", failed="C2").problem


def test_a_comment_that_explains_the_codes_is_heeded():
    assert "'status'" in question("% 1 = censored / time,status / 5,1 / 7,0").problem


@pytest.mark.parametrize(
    "text",
    [
        "hours,failed,k / 10,1,2 / 20,1,1 / 30,0,3 / 40,1,2 / 50,1,3 / 60,0,1 / 70,0,2",
        "hours,failed,k / 10,1,5 / 20,1,5 / 30,0,5",
        "hours,failed,k,a,b,c,d2 / 10,1,12,.1,.2,90.3,.4 / 20,0,15,.5,.6,90.7,.8",
        "id,hours,failed,k / 7,10,1,2 / 9,10,1,3 / 4,30,0,4 / 2,35,0,2",
    ],
)
def test_whole_numbers_in_a_short_table_may_be_counts_whatever_their_name(text):
    with pytest.warns(lt.LifetimeWarning, match="add count='k'"):
        lt.read_text(table(text))


@pytest.mark.parametrize(
    "text",
    [
        "hours,failed,k / 10,1,101 / 20,1,102 / 30,0,103",  # a running number
        "hours,failed,k / 10,1,2 / 10,1,2 / 30,0,3",  # a row is repeated
        "hours,failed,k / 10,1,0.2 / 20,1,0.5 / 30,0,0.3",
        "hours,failed,voltage / 10,1,26 / 20,1,30 / 30,0,28",
    ],
)
def test_columns_that_are_not_counts(text):
    assert lt.read_text(table(text)).units == 3


@pytest.mark.parametrize(
    "text",
    [
        "cycles / 41 / 200 / 87 / 200 / 41 / 200",
        "cycles / 41 / 200 / 87 / 200",
        "cycles,count / 41,1 / 87,2 / 200,17",
    ],
)
def test_ties_at_the_largest_time_may_be_run_outs(text):
    with pytest.warns(lt.LifetimeWarning, match="tied at the largest time, 200,"):
        data = lt.read_text(table(text))
    assert data.failures == data.units == lt.read_text(table(text), failed=True).units


@pytest.mark.parametrize(
    "text",
    [
        "days / 3 / 3 / 3 / 5 / 5 / 6 / 6",
        "days / 3 / 6 / 6 / 6+",
        "days,failed / 3,1 / 6,1 / 6,1 / 6,1",
    ],
)
def test_ties_that_are_no_sign_of_run_outs(text):
    assert "tied" not in str(lt.read_text(table(text)).notes)


def test_a_warning_advises_the_reading_that_it_is_about():
    text = table("run (h),failed,down (h) / 135,1,7.3 / 154,0, / 68,1,5.1")
    with pytest.warns(lt.LifetimeWarning, match="left truncation.*add truncated_below=") as caught:
        lt.read_text(text, time="run")
    assert "start=" not in str(caught[0].message)
    with pytest.warns(lt.LifetimeWarning, match="seen working.*add start='previous'") as caught:
        lt.read_text(table("hours,failed,previous / 10,1,5.5 / 15,0, / 20,1,15"))
    assert "truncation" not in str(caught[0].message)

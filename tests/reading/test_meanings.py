"""Kinds of row, inspection tables, and the accounting for rows and columns that are left out."""

import numpy as np
import pytest

import lifetime_teach as lt
from lifetime_teach.reading.doubt import MOST_CHOICES, Doubt
from tests.reading.test_doubts import written

pytestmark = pytest.mark.filterwarnings("error")


def table(text):
    return text.replace(" / ", "\n")


def question(text, **arguments):
    with pytest.raises(Doubt) as doubt:
        lt.read_text(table(text), **arguments)
    return doubt.value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hours,Censoring,count / 4,Left,3 / 7,Failed,1 / 9,Right,40", "-inf..4x3 7 9+x40"),
        ("hours,type / 4,Left / 7,Failure / 9,Suspended", "-inf..4 7 9+"),
        ("hours,Censoring Indicator / 4,Left / 4,Right", "-inf..4 4+"),
        ("hours,status / 4,L / 7,F / 9,R", "-inf..4 7 9+"),
        ("hours,failed,type / 4,1,left censored / 7,1,exact / 9,0,right", "-inf..4 7 9+"),
        ("Hours Lower,Hours Upper,kind / 3,3,Left / 3,9,Interval / 9,9,Right", "-inf..3 3..9 9+"),
        ("HoursL,HoursU,kind / 3,,Left / 5,,Failed / ,6,Failed / ,9,Right", "-inf..3 5 6 9+"),
        ("lower,upper,status / 0,3,Left / 3,9,Interval / 9,,Right", "-inf..3 3..9 9+"),
        ("Last Inspected,State,State End Time / 5,F,5 / 6,F,8 / 9,S,9", "5 6..8 9+"),
        ("hours,inspected,failed / 4,9,0 / 8,12,3", "4+x9 -inf..8x3 8+x9"),
        ("Age (months),No. tested,No. cracked / 4,9,2 / 8,3,3", "-inf..4x2 4+x7 -inf..8x3"),
        ("T,E / 8,1 / 9,0", "8 9+"),
        ("time,failed,eye / 5,1,left / 7,0,right", "5 7+"),
        ("id  school  years  event / 1  none at all  3.5  Yes / 2  degree  7  No", "3.5 7+"),
    ],
)
def test_layouts_that_need_no_question(text, expected):
    assert written(lt.read_text(table(text))) == expected


COHORT = "months,inspected,failed / 6,20,4 / 12,15,7 / 18,8,2"
CRACKED = "hours,cracked,not cracked / 4,0,9 / 8,3,7"


@pytest.mark.parametrize(
    ("text", "answer", "expected"),
    [
        ("hours,failed,Stück / 15,1,1 / 30,0,40 / 42,1,2", {"count": "Stück"}, "15 30+x40 42x2"),
        ("hours,failed,qty_left / 15,1,4 / 30,0,5", {"count": "qty_left"}, "15x4 30+x5"),
        ("time,died,AgeEntry / 70,1,61 / 80,0,65", {"truncated_below": "AgeEntry"}, "70|61 80+|65"),
        ("life,Runout / 21,50 / 28,52 / 34,", {"censored_times": "Runout"}, "21 50+ 28 52+ 34"),
        ("life,other / 21, / ,52 / 34,", {"censored_times": "other"}, "21 52+ 34"),
        ("hours,Type / 4,Left / 4,Right", {"failed": "Type"}, "-inf..4 4+"),
        (
            "hours,wheels,bad / 4,9,0 / 8,12,3 / 9,5,4",
            {"failed": "bad", "inspected": "wheels"},
            "4+x9 -inf..8x3 8+x9 -inf..9x4 9+",
        ),
        (
            COHORT,
            {"failed": "failed", "at_risk": "inspected", "inspected": True},
            "-inf..6x4 6+ 6..12x7 12..18x2 18+x6",
        ),
        (COHORT, {"failed": "failed", "at_risk": "inspected"}, "6x4 6+ 12x7 18x2 18+x6"),
        (
            CRACKED,
            {"failed": "cracked", "censored": "not cracked", "inspected": True},
            "4+x9 -inf..8x3 8+x7",
        ),
        (
            "from,to,failed,withdrawn / 0,1,4,2 / 1,2,6,30",
            {"failed": "failed", "censored": "withdrawn"},
            "0..1x4 1+x2 1..2x6 2+x30",
        ),
    ],
)
def test_a_column_that_matters_is_asked_about(text, answer, expected):
    assert answer in question(text).choices.values()
    assert written(lt.read_text(table(text), **answer)) == expected


@pytest.mark.parametrize(
    "text",
    [
        COHORT,
        CRACKED,
        "hours,failed,x / 15,1,1 / 30,0,40 / 42,1,2",
        "life,Runout / 21,50 / 28,52 / 34,",
        "time,failed / 5,1 / ,0 / 7,1",
        "time / 5 / still running / 7",
    ],
)
def test_the_first_choice_keeps_the_survivors_and_none_skips_them(text):
    doubt = question(text)
    assert not any("skip" in way for way in doubt.choices.values())
    if doubt.choices:
        data = lt.read_text(table(text), **next(iter(doubt.choices.values())))
        assert data.units - data.failures > 1
    else:
        assert "survivors" in doubt.problem


def test_named_columns_do_not_switch_the_accounting_off():
    inspections = "hours,inspected,failed / 4,9,2 / 8,12,3"
    way = next(iter(question(inspections, count="failed").choices.values()))
    assert way == {"failed": "failed", "count": None, "inspected": "inspected"}

    coded = "a,b,status / 4,4,1 / 5,5,0 / 6,8,3 / 2,2,2"
    way = next(iter(question(coded, start="a", end="b").choices.values()))
    assert written(lt.read_text(table(coded), start="a", end="b", **way)) == "4 5+ 6..8 -inf..2"

    kinds = table("hours,kind / 4,Left / 7,Failed / 9,Right / 10,Suspended")
    for codes in ({"censored_value": "Right"}, {"failed_value": "Failed"}):
        assert written(lt.read_text(kinds, failed="kind", **codes)) == "-inf..4 7 9+ 10+"
    assert "'kind'" in question(kinds, failed=True).problem


def test_left_beside_dead_and_alive_is_no_kind_of_censoring():
    text = "time,status / 5,dead / 7,left / 9,alive"
    assert "'left'" in question(text).problem
    assert written(lt.read_text(table(text), failed_value="dead")) == "5 7+ 9+"


@pytest.mark.parametrize("cell", ["#N/A", "#VALUE!", "?", "1?", "NA", "-99", "unknown", "x"])
@pytest.mark.parametrize("codes", [{}, {"censored_value": 0}, {"failed_value": 1}])
def test_a_spoilt_flag_is_never_a_failure(cell, codes):
    text = f"time,status / 5,1 / 6,0 / 7,{cell} / 8,1 / 9,0"
    doubt = question(text, **codes)
    assert "ine 4" in doubt.problem
    for way in doubt.choices.values():
        try:
            data = lt.read_text(table(text), **codes | way)
        except Doubt:
            continue
        assert 7 not in data.end


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("hours,failed,Stk / 15,1,3 / 30,0,4 / 42,1,2 / 60,0,5", "count='Stk'"),
        ("time,failed,x / 70,1,61.5 / 80,0,65 / 75,1,72 / 91,1,80", "truncated_below='x'"),
        ("7,1 / time,failed / 5,1 / 6,0 / 8,1", "above the header, in line 1"),
    ],
)
def test_weak_evidence_gives_a_warning_that_stays_with_the_data(text, advice):
    with pytest.warns(lt.LifetimeWarning, match=advice) as caught:
        data = lt.read_text(table(text))
    assert caught[0].filename == __file__
    assert str(caught[0].message) in data.notes


def test_what_was_assumed_goes_with_each_group():
    groups = lt.read_text(table("time,status,g,x / 5,1,a,0.5 / 7,0,b,9.5"), by="g")
    assert groups["a"].notes == (
        "Assumed: in 'status', 1 or true means failed, as in R.",
        "Assumed: 'x', left unused, would not change the answer.",
    )
    assert "Assumed" not in str(lt.read_text(table("time,failed,x / 5,1,3 / 7,0,4"), ignore="x"))


@pytest.mark.parametrize(
    "text",
    [
        "Implant,Months,Status,Side / A,14,failed,left / B,22,censored,right / C,31,failed,left",
        "time,failed,treated / 14,y,n / 22,n,y / 31,y,y",
        "left / side,wear,result / left,14,failed / right,22,censored / left,31,failed",
    ],
)
def test_a_row_of_data_is_never_the_header(text):
    assert written(lt.read_text(table(text))) == "14 22+ 31"


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Thousands of Cycles", "thousands of cycles"),
        ("Hundreds_of_Hours", "hundreds of hours"),
        ("Time in millions of revolutions", "millions of revolutions"),
        ("Miles (thousands)", "thousands miles"),
        ("Time (thousands of km)", "thousands of km"),
        ("Cycles x1000", "x1000 cycles"),
        ("Kilocycles", "kilocycles"),
    ],
)
def test_a_factor_stays_in_the_unit(heading, unit):
    assert lt.read_text(f"{heading},failed\n5,1\n7,0").unit == unit


def test_a_question_shows_every_column_and_offers_the_likeliest_calls():
    names = [*(f"x{j}" for j in range(20)), "rectime", "status"]
    cells = np.random.default_rng(1).integers(10, 99, (8, 22))
    cells[:, -1] %= 2
    doubt = question("\n".join(",".join(map(str, row)) for row in [names, *cells]))
    for name, first in zip(names, cells[0], strict=True):
        assert f"  {name!r}  {first} | " in str(doubt)
    assert len(doubt.choices) <= MOST_CHOICES
    assert next(iter(doubt.choices.values())) == {"time": "rectime"}

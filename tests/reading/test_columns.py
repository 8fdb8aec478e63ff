"""Names, flags, units, counts, limits and groups, and the notes that report them."""

import numpy as np
import pytest

import lifetime_teach as lt


def notes(text, **arguments):
    return "\n".join(lt.read_text(text, **arguments).notes)


@pytest.mark.parametrize(
    ("name", "failure", "survivor"),
    [
        ("failed", "1", "0"),
        ("D", "1", "0"),
        ("δ", "1", "0"),
        ("event", "TRUE", "FALSE"),
        ("Failed?", "Yes", "no"),
        ("failed", "T", "F"),
        ("failed", "F", "S"),
        ("failed", "y", "n"),
        ("status", "1", "0"),
        ("status", "F", "C"),
        ("status", "dead", "alive"),
        ("Status (1 = failed, 0 = censored)", "1", "0"),
        ("censored", "0", "1"),
        ("is_censored", "false", "true"),
        ("censored", "F", "T"),
        ("censored", "F", "S"),
        ("censored", "failed", "censored"),
        ("cens", "Failure", "Suspension"),
        ("State F or S", "F", "S"),
        ("what happened", "failed", "still running"),
        ("Svikt", "ja", "nei"),
        ("Feilet", "SANN", "USANN"),
        ("Sensurert", "nei", "ja"),
        ("Tilstand", "svikt", "i drift"),
    ],
)
def test_flags(name, failure, survivor):
    data = lt.read_text(f"time;{name}\n5;{failure}\n7;{survivor}\n9;{failure}")
    assert data.failed.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Y", ""),
        ("Time (h)", "h"),
        ("time [1,000 miles]", "1,000 miles"),
        ("Time_days", "days"),
        ("timeInHours", "hours"),
        ("Time to failure, min", "min"),
        ("Hours", "hours"),
        ("Cycles to failure", "cycles"),
        ("Levetid i timer", "timer"),
        ("Kjørelengde (km)", "km"),
        ("something else", ""),
    ],
)
def test_names_and_units_of_the_time(heading, unit):
    data = lt.read_text(f"id;voltage;{heading};failed\n1;30;5;1\n2;32;7;0")
    assert (data.time.tolist(), data.unit) == ([5, 7], unit)


def test_a_unit_can_come_from_a_row_the_cells_or_the_call():
    assert lt.read_text("time,failed\ndays,\n5,1").unit == "days"
    assert lt.read_text("time\n5 km\n7km").unit == "km"
    assert lt.read_text("time (h)\n5", unit="hours").unit == "hours"


def test_named_columns_win_over_usual_names():
    data = lt.read_text(
        "time,failed,Wear (km),gone\n1,1,50,1\n2,1,70,0", time="wear", censored="GONE"
    )
    assert (data.time.tolist(), data.failed.tolist(), data.unit) == ([50, 70], [False, True], "km")


def test_failed_and_censored_may_both_be_there_if_they_agree():
    assert lt.read_text("time,censored,failed\n5,0,1\n7,1,0").failed.tolist() == [True, False]


def test_counts_and_truncation_limits():
    data = lt.read_text("entry,exit,event,freq,right truncation\n1,5,1,3,9\n,7,0,2,")
    assert data.count.tolist() == [3, 2]
    assert data.truncated_below.tolist() == [1, -np.inf]
    assert data.truncated_above.tolist() == [9, np.inf]
    assert lt.read_text("time\n5\n7", truncated_below=2).truncated_below.tolist() == [2, 2]


def test_groups_come_in_natural_order_with_their_own_rows():
    groups = lt.read_text("time,failed,kV\n5,1,10\n6,0,9\n7,1,10 \n8,1,control", by="kv")
    assert [(name, data.time.tolist()) for name, data in groups.items()] == [
        ("9", [6]),
        ("10", [5, 7]),
        ("control", [8]),
    ]


def test_notes_tell_how_the_table_was_understood():
    told = notes("Pumps\ntid;sensurert;sted\n1,5;nei;A\n;;\n2;ja;B\n# slutt\n3;ja;B", skip=7)
    for fact in [
        "Rows read: 2",
        "semicolons",
        "header is line 2; above it, not read as data: 'Pumps'",
        "out as asked: line 7",
        "out as empty: line 4",
        "out as comment: line 6",
        "marked by a comma",
        "'ja' means censored and 'nei' means failed",
        "not used: 'sted'",
    ]:
        assert fact in told


def test_notes_warn_of_what_is_allowed_but_unusual():
    assert "Assumed: every unit failed" in notes("time,voltage\n5,30\n7,32")
    assert "last cells of line 3 are empty" in notes("start,end\n1,2\n3")
    assert "differ only in spelling" in notes("time,g\n1,a\n2,A", by="g")


def test_a_letter_typed_as_two_characters_is_the_same_letter():
    assert list(lt.read_text("time,site\n5,A\u030as\n7,\xc5s", by="site")) == ["\xc5s"]


def test_labels_from_the_file_stay_plain_text():
    groups = lt.read_text("time (<b>$x$),<i>g\n5,<b>$a_1$\n7,b", by="<i>g")
    assert list(groups) == ["<b>$a_1$", "b"]
    for shown in (groups._repr_html_(), groups["b"]._repr_html_()):
        assert "<b>" not in shown
        assert "<i>" not in shown

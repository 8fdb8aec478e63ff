"""Where a wrong guess would change the answer, the reader asks; and the answer it offers works."""

import pytest

import lifetime_teach as lt
from lifetime_teach.reading.doubt import Doubt, as_code

pytestmark = pytest.mark.filterwarnings("ignore::lifetime_teach.LifetimeWarning")


def written(data):
    """Each row as the lectures would write it: 5, 7+, 1..2, with its count and entry."""
    rows = []
    for start, end, count, entry in zip(
        data.start, data.end, data.count, data.truncated_below, strict=True
    ):
        row = f"{start:g}" + ("" if start == end else "+" if end > 1e300 else f"..{end:g}")
        rows.append(row + f"x{count:g}" * int(count != 1) + f"|{entry:g}" * int(entry > -1e300))
    return " ".join(rows)


STATUS_12 = "time,status\n5,2\n7,1"
UNKNOWN_01 = "time,x\n5,1\n7,0"
LECTURE_3 = "Row\tY\tF\n1\t6700\t1\n2\t6950\t0\n3\t9120\t2"
COUNTING = "start,stop,event\n1,5,1\n2,7,0"
TOTAL = "pump,time\nA,5\nB,7\nTotal,12"
SLASHES = "installed,removed,failed\n01/02/2024,01/03/2024,1"

CASES = [
    (STATUS_12, {"failed": "status", "censored_value": 1}, "5 7+"),
    (STATUS_12, {"failed": "status", "censored_value": 2}, "5+ 7"),
    (UNKNOWN_01, {"failed": "x"}, "5 7+"),
    (UNKNOWN_01, {"censored": "x"}, "5+ 7"),
    (UNKNOWN_01, {"failed": True}, "5 7"),
    ("time,cens\n5,1\n7,0", {"censored": "cens"}, "5+ 7"),
    ("time,censor\n5,yes\n7,no", {"censored": "censor"}, "5+ 7"),
    ("time,status\n5,yes\n7,no", {"failed": "status"}, "5 7+"),
    (
        "time,status (1 = censored)\n5,1\n7,0",
        {"failed": "status (1 = censored)", "censored_value": 1},
        "5+ 7",
    ),
    ("0 = failed\ntime,status\n5,1\n7,0", {"failed": "status", "censored_value": 1}, "5+ 7"),
    ("time,failed\n5,F\n7,F", {"failed": "failed", "failed_value": "f"}, "5 7"),
    ("time,failed\n5,1\n7,", {"failed": "failed", "failed_value": 1, "censored_value": ""}, "5 7+"),
    (
        "time,censored\n5,x\n7,",
        {"failed": "censored", "failed_value": "", "censored_value": "x"},
        "5+ 7",
    ),
    (
        "time,status\n5,failed\n7,lost\n9,censored",
        {"failed": "status", "failed_value": "failed", "censored_value": ["censored", "lost"]},
        "5 7+ 9+",
    ),
    ("time,mode\n5,M1\n7,\n9,M2", {"failed": "mode", "censored_value": ""}, "5 7+ 9"),
    (
        "time,remark\n5,leak\n7,still running",
        {"failed": "remark", "censored_value": "still running"},
        "5 7+",
    ),
    (LECTURE_3, {"failed": "F", "censored_value": 0}, "6700 6950+ 9120"),
    (LECTURE_3, {"failed": "F", "failed_value": 1}, "6700 6950+ 9120+"),
    ("time,failed,event\n5,1,0\n7,0,0", {"failed": "failed"}, "5 7+"),
    (
        "time,failed,censored\n5,2,0\n7,1,3",
        {"failed": "failed", "censored": "censored"},
        "5x2 7 7+x3",
    ),
    ("time,failures\n5,2\n7,3", {"count": "failures"}, "5x2 7x3"),
    ("start,end,failures\n0,5,2\n5,7,3\n7,,9", {"count": "failures"}, "0..5x2 5..7x3 7+x9"),
    ("start,end,cracked\n0,5,2\n5,,3", {"count": "cracked"}, "0..5x2 5+x3"),
    ("time,time2\n1,5\n2,", {"start": "time", "end": "time2"}, "1..5 2+"),
    ("time,n,d\n5,9,1\n6,8,1\n7,6,1\n8,5,1", {"failed": "d", "at_risk": "n"}, "5 6 6+ 7 8 8+x4"),
    ("time,count\n5,\n7,", {"ignore": ["count"]}, "5 7"),
    (
        "tid;tilstand\n5;S\n7;OK",
        {"failed": "tilstand", "failed_value": "s", "censored_value": "ok"},
        "5 7+",
    ),
    ("start;end\n1 Feb 2024;March 1, 2024", {"time": "end", "since": "start"}, "29"),
    ("143, 164, 188,\n190, 216+, 244+", {"stack": True}, "143 164 188 190 216+ 244+"),
    ("Days\n143 164 188\n216+", {"stack": True, "separator": " "}, "143 164 188 216+"),
    ("143 164 188\n216+", {"stack": True, "separator": " "}, "143 164 188 216+"),
    ("id,time,failed\n1,5,1\n2,7,0\n,12,1", {"skip": [4]}, "5 7+"),
    ("14 16 18\n21+", {"stack": True}, "14 16 18 21+"),
    ("time\n5\n7*", {"censored_value": "*"}, "5 7+"),
    ("5 1\n7 0", {"failed": "C2"}, "5 7+"),
    ("1.7 1.7\n2.5 *", {"start": "C1", "end": "C2"}, "1.7 2.5+"),
    ('time,failed\n"1,234",1', {"decimal": "."}, "1234"),
    ("time;failed\n1,234;1\n950;0", {"decimal": ","}, "1.234 950+"),
    ("time;failed\n1.234;1", {"decimal": ","}, "1234"),
    ("time\tfailed\n1.234\t1\n950\t0", {"decimal": ","}, "1234 950+"),
    ("time\n6.700\n6.950\n7.820", {"decimal": ","}, "6700 6950 7820"),
    ("time\n1,234\n2,500", {"decimal": "."}, "1234 2500"),
    ("12,1\n15,0", {"separator": "none"}, "12.1 15"),
    ("Hours used\n1 250\n2 500", {"separator": "none"}, "1250 2500"),
    ("time,time\n5,6\n7,8", {"time": "time #2"}, "6 8"),
    ("age,week,failed\n25,3,1\n31,8,0", {"time": "week"}, "3 8+"),
    ("T,life span,failed\n170,3,1\n190,8,0", {"time": "life span"}, "3 8+"),
    ("time,start,end\n4,1,5\n6,2,8", {"start": "start", "end": "end"}, "1..5 2..8"),
    (COUNTING, {"time": "stop", "truncated_below": "start"}, "5|1 7+|2"),
    (COUNTING, {"time": "stop", "since": "start"}, "4 5+"),
    ("time,failed,start\n5,1,1\n7,0,2", {"truncated_below": "start"}, "5|1 7+|2"),
    ("time,failed,trunc\n5,1,1\n7,0,2", {"truncated_below": "trunc"}, "5|1 7+|2"),
    ("time,failed,number\n5,1,4\n7,0,2", {"count": "number"}, "5x4 7+x2"),
    ("n,time\n1,5\n2,7\n3,9", {"ignore": ["n"]}, "5 7 9"),
    ("start,end,failed\n2024-02-01,2024-03-01,0", {"time": "end", "since": "start"}, "29+"),
    ("fra;til\n01.02.2024;01.03.2024", {"time": "til", "since": "fra"}, "29"),
    (SLASHES, {"time": "removed", "since": "installed"}, None),
    ("time\n36:30:00\n0:15:00", {"unit": "hours"}, "36.5 0.25"),
    (TOTAL, {"skip": [4]}, "5 7"),
    (TOTAL, {"skip": []}, "5 7 12"),
    ("time,failed\n5,1\n7,0\nSum,1", {"skip": [4]}, "5 7+"),
    ("time\n1\n2\n4\n8\n16\n31", {"skip": [7]}, "1 2 4 8 16"),
    ("time,failed\n5,1\n7,0\nExported by the rig", {"skip": [4]}, "5 7+"),
    ("time,failed\n5,1\ntime,failed\n7,0", {"skip": [3]}, "5 7+"),
    ("time,failed\n5,1\nNA,1\n,1\n7,0", {"skip": [3, 4]}, "5 7+"),
]


@pytest.mark.parametrize(("text", "answer", "expected"), CASES)
def test_a_doubt_names_the_answer_that_settles_it(text, answer, expected):
    with pytest.raises(Doubt) as doubt:
        lt.read_text(text)
    assert f"  {as_code(answer)}: " in str(doubt.value)
    if expected:
        assert written(lt.read_text(text, **answer)) == expected


@pytest.mark.parametrize("text", dict.fromkeys(case[0] for case in CASES))
def test_no_choice_leads_in_a_circle(text):
    def follow(arguments, asked):
        try:
            lt.read_text(text, **arguments)
        except Doubt as doubt:
            assert doubt.problem not in asked
            for choice in doubt.choices.values():
                follow(arguments | choice, [*asked, doubt.problem])

    follow({}, [])


@pytest.mark.parametrize(("day_first", "days"), [(True, 29), (False, 1)])
def test_the_order_of_day_and_month_is_asked_for(day_first, days):
    columns = {"time": "removed", "since": "installed"}
    with pytest.raises(Doubt, match=f"day_first={day_first}"):
        lt.read_text(SLASHES, **columns)
    data = lt.read_text(SLASHES, **columns, day_first=day_first, unit="hours")
    assert (data.time.tolist(), data.unit) == ([24 * days], "hours")


def test_a_code_alone_is_enough_when_the_column_is_plain():
    assert written(lt.read_text(STATUS_12, failed_value=2)) == "5 7+"
    assert written(lt.read_text(LECTURE_3, failed_value=[1, 2])) == "6700 6950+ 9120"


def test_a_second_row_to_skip_is_added_to_the_first():
    with pytest.raises(Doubt, match=r"skip=\[2, 3\]"):
        lt.read_text("time,failed\nx,1\n,1\n7,0", skip=[2])


def test_the_header_can_be_given():
    assert written(lt.read_text("time\n26 kV\n5\n7", header=2)) == "5 7"
    assert written(lt.read_text("lost\n5\n7", header=False, skip=1)) == "5 7"

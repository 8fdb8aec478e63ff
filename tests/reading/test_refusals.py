"""Faults that only the user can correct: the message names the line, the value and what to do."""

import pytest

import lifetime_teach as lt

TOP = "Title\n\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,failed\n5,1\n\n,0", "Line 6: 'time' is empty. Fill in"),
        ("time,failed\n5,1\ninf,0", "Line 5: 'time' is 'inf'"),
        ("time,failed\nn/a,failed\n5,failed", "Line 4: 'time' is 'n/a'"),
        ("time,failed\n,S\n5,F", "Line 4: 'time' is empty"),
        ("time,failed\n5,1\n#DIV/0!,0\n6,1", "Line 5: .* error from a spreadsheet"),
        ("time;failed\n5;1\n01.mai;0\n6;1", "Line 5: 'time' is '01.mai'. A spreadsheet"),
        ("time,failed\n5,1\n7,maybe\n8,0", "Line 5: 'failed' is 'maybe'"),
        ("time,failed\n5,1\n7\n8,0", "Line 5: 'failed' is empty"),
        ("time,failed\n5,1\n7,2\n8,0", "holds 0, 1 and 2 .see line 5"),
        ("time,failed\n5+,1", r"Line 4: 'time' is '5\+'. The flag says"),
        ('time,note\n5,"a\nb"\nx,c\n7,d', "Line 6: 'time' is 'x'"),
        ('time,failed,note\n5,1,"pipe\n7,0,a\n8,1,b"\n9,1,c', "Line 4: .*quotation mark"),
        ("time,failed\n1,5,1\n2,5,0\n3,1,1", "Line 4: there are more than 2 cells"),
        ("time,failed\n4,1\n2,1,0", "Line 5: there are more than 2 cells"),
        ("time failed\n6 700 1\n7 950 0", "Line 4: there are more than 2 cells"),
        ("Row\tY\tD\n1\t6700\t1\t3\t14300\t1\n2\t6950\t0\t4\t17520\t1", "side by side"),
        ("start end\n1 2\n  3\n4 5", "Line 5: there are fewer cells"),
        ("start,end\n1,2\n5,3", "Line 5: start 5 is after end 3"),
        ("start,end\n1,2\n*,*", "Line 5: neither start nor end"),
        ("start,end\n1,2\n3+,*", r"Line 5: 'start' is '3\+'"),
        ("start,end,failed\n1,,0\n2,3,0", "Line 5: .*censored unit has no end"),
        ("start (h),end (days)\n1,2", "different units: 'h' and 'days'"),
        ("time\n5 h\n7 min", "different units"),
        ("time,count\n5,1\n7,2.5", "Line 5: count is 2.5"),
        ("time,count\n5,1\n7,", "Line 5: 'count' is empty"),
        ("time,truncated_below\n5,1\n7,8", "Line 5: the time 7 is not after truncated_below 8"),
        ("time,failed\n2024-01-05,1", "'time' holds dates.*since="),
        ("date,failed\n45123,1\n45200,0", "which column holds the lifetimes"),
        ("id,failed\n1,1\n2,0", "which column holds the lifetimes"),
        ("time,status\n5,failed\n7,interval", "Line 5: .*a start and an end"),
        ("time,failed,entry\n5,1,1990\n7,0,1992", "Line 4: .*If 'entry' is .* ignore="),
        ("time,failed", "no rows of data"),
    ],
)
def test_faults(text, message):
    with pytest.raises(lt.DataError, match=message):
        lt.read_text(TOP + text)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"time": "tmie"}, lt.DataError, "Did you mean 'time'"),
        ({"time": "time", "failed": "time"}, lt.DataError, "both time and failed"),
        ({"start": "time"}, lt.DataError, "both start and end"),
        ({"censored_value": 7}, lt.DataError, "never holds 7"),
        ({"failed_value": 1, "censored_value": 2}, lt.DataError, "Line 3: .* neither failed nor"),
        ({"by": "site"}, lt.DataError, "Line 3: 'site' is empty"),
        ({"decimal": ","}, lt.DataError, "Line 2: .*not a number with a decimal comma"),
        ({"header": 9}, lt.DataError, "holds nothing"),
        ({"sep": ";"}, ValueError, "Unknown argument 'sep'.*'separator'"),
        ({"decimal": "comma"}, ValueError, "Choose from '.', ','"),
        ({"time": "time", "start": "time"}, ValueError, "either time, or start and end"),
        ({"skip": [0]}, ValueError, "counted from 1"),
        ({"time": [5, 7]}, TypeError, "name of one column"),
    ],
)
def test_wrong_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        lt.read_text("time,failed,site\n5.5,1,A\n7,0,", **arguments)


def test_a_date_that_is_missing_or_too_early():
    for last, message in [
        ("", "last seen"),
        ("1/2/24", "not a full date"),
        ("2023-12-01", "before"),
    ]:
        with pytest.raises(lt.DataError, match=f"Line 3: .*{message}"):
            lt.read_text(f"a,b\n2024-01-01,2024-01-09\n2024-01-01,{last}", time="b", since="a")

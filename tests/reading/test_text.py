"""One small table, saved in the many ways that people and programs save it."""

import io

import numpy as np
import pytest

import lifetime_teach as lt

TIME, FAILED = [1250.5, 80.0, 3.25], [True, False, True]
PLAIN = "time,failed\n1250.5,1\n80,0\n3.25,1\n"

SPELLINGS = {
    "plain": PLAIN,
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "doubled carriage returns": PLAIN.replace("\n", "\r\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.strip(),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", " "),
    "aligned": "  time   failed\n1250.5        1\n    80        0\n  3.25        1",
    "spaces and tabs mixed": "time failed\n1250.5\t1\n80 0\n3.25   1",
    "spaces and a unit": "time (h) failed\n1250.5 1\n80 0\n3.25 1",
    "spaces and names of two words": "Failure time   Has failed\n1250.5   1\n80   0\n3.25   1",
    "spaces and decimal commas": "time failed\n1250,5 1\n80 0\n3,25 1",
    "spaces and no-break thousands": "time failed\n1\xa0250,5 1\n80 0\n3,25 1",
    "spaces and an empty last cell": "time failed mode\n1250.5 1 M1\n80 0\n3.25 1 M2",
    "tabs and decimal commas": "time\tfailed\n1250,5\t1\n80\t0\n3,25\t1",
    "indented tabs": "\n    time\tfailed\n    1250.5\t1\n    80\t0\n    3.25\t1\n    ",
    "semicolons": "time;failed\n1250,5;1\n80;0\n3,25;1",
    "semicolons and points": PLAIN.replace(",", ";"),
    "thousands commas": 'time,failed\n"1,250.5",1\n80,0\n3.25,1',
    "thousands points": "time;failed\n1.250,5;1\n80;0\n3,25;1",
    "thousands spaces": "time;failed\n1 250,5;1\n80;0\n3,25;1",
    "thousands narrow spaces": "time;failed\n1\u202f250,5;1\n80;0\n3,25;1",
    "thousands apostrophes": "time;failed\n1'250.5;1\n80;0\n3.25;1",
    "both decimal marks": "time;failed\n1250.5;1\n80;0\n3,25;1",
    "quoted decimal commas": 'time,failed\n"1250,5",1\n80,0\n"3,25",1',
    "exponents": "time;failed\n1,2505E+03;1,0\n8e1;0,0\n325e-2;1,0",
    "stray spaces and case": " TIME , Failed \n 1250.5 , 1 \n80 ,0\n3.25,\xa01",
    "all quoted": '"time","failed"\n"1250.5","1"\n"80","0"\n"3.25","1"',
    "whole lines quoted": '"time,failed"\n"1250.5,1"\n"80,0"\n"3.25,1"',
    "excel's separator line": "sep=;\ntime;failed\n1250,5;1\n80;0\n3,25;1",
    "full-width characters": "time,failed\n１２５０．５,ｙｅｓ\n80,no.\n3.25,yes",
    "a name with a number": "time,Batch 2\n1250.5,1.5\n80+,2.5\n3.25,3.5",
    "a comma in the unit": "time (1,000 miles),failed\n1250.5,1\n80,0\n3.25,1",
    "title": "Pump test; spring 2024, rig 3\n\n" + PLAIN,
    "title that is a number": "2024\n" + PLAIN,
    "title that starts with a number": "3 pumps, rig 2\n" + PLAIN,
    "title with known words": "Time to failure\n" + PLAIN,
    "details above": "Exported,2024-01-05\nTime,12:30\nRig,3\n\n" + PLAIN,
    "two header rows": "Result,\n" + PLAIN,
    "units row": PLAIN.replace("failed\n", "failed\n(h),\n"),
    "dashes for units": PLAIN.replace("failed\n", "failed\n-,-\n"),
    "empty rows and columns": ",,,\n,time,,failed,\n,1250.5,,1,\n,,,,\n \n,80,,0,\n,3.25,,1,\n,,,,",
    "comments": "# rig 3\ntime,failed\n1250.5,1\n# new operator\n80,0\n3.25,1",
    "numpy's savetxt": "# time failed\n1.2505e+03 1.0e+00\n8.0e+01 0.0e+00\n3.25e+00 1.0e+00",
    "footer set apart": PLAIN + "\nSource: our own test rig\n",
    "R's write.csv": '"","time","failed"\n"1",1250.5,TRUE\n"2",80,FALSE\n"3",3.25,TRUE',
    "R's write.csv2": '"";"time";"status"\n"1";1250,5;1\n"2";80;0\n"3";3,25;1',
    "R's write.table": '"time" "status"\n"4" 1250.5 1\n"9" 80 0\n"11" 3.25 1',
    "R's write.table with tabs": "time\tstatus\n1\t1250.5\t1\n2\t80\t0\n3\t3.25\t1",
    "R's print": "     time status\n4  1250.50      1\n9    80.00      0\n11    3.25      1",
    "pandas' to_csv": ",time,failed\n0,1250.5,True\n1,80.0,False\n2,3.25,True",
    "markdown": "```\n| time | failed |\n|---:|:--|\n| 1250.5 | 1 |\n| 80 | 0 |\n| 3.25 | 1 |\n```",
    "a note of two lines": 'time,failed,note\n1250.5,1,"leak,\nthen fire"\n80,0,\n3.25,1,',
    "notes with other separators": "time,failed,note\n1250.5,1,a; b\n80,0,c; d\n3.25,1,e|f",
    "a header with a number": "time,failed,2024\n1250.5,1,a\n80,0,b\n3.25,1,c",
    "names first": "pump,time,failed\nP 1,1250.5,1\nP 2,80,0\nP 3,3.25,1",
    "plus signs": "time\n1250.5\n80+\n3.25",
    "plus signs and decimal commas": "Levetid, timer\n1250,5\n80 +\n3,25",
    "greater than": "time\n1250.5\n> 80\n3.25",
    "units in the cells": "time\n1250.5 h\n80 h+\n3.25 h",
    "no header": "1250.5\n80+\n3.25",
    "no header but words": "1250.5,failed\n80,censored\n3.25,failed",
    "a list on one line": "1250.5, 80+, 3.25",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_lifetimes(spelling):
    data = lt.read_text(SPELLINGS[spelling])
    assert data.time.tolist() == TIME
    assert data.failed.tolist() == FAILED


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"],
)
def test_encodings(encoding):
    text = "Levetid (år);Svikt;Sted\r\n1\xa0250,5;ja;Tromsø\r\n80;nei;Ås\r\n3,25;ja;Ås\r\n"
    groups = lt.read(io.BytesIO(text.encode(encoding)), by="sted")
    assert {name: data.time.tolist() for name, data in groups.items()} == {
        "Tromsø": [1250.5],
        "Ås": [80, 3.25],
    }
    assert groups.unit == "år"
    assert any("Windows-1252" in note for note in groups.notes) == (encoding == "cp1252")


def test_another_code_page_can_be_named():
    content = "time;site\n5;Łódź\n".encode("cp1250")
    assert list(lt.read(content, by="site", encoding="cp1250")) == ["Łódź"]


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("time;failed\n1,234;1\n2,5;1", [1.234, 2.5]),
        ("time;failed\n1,234;1\n0,125;1", [1.234, 0.125]),
        ("time;failed\n1,234;1\n1,234,567;1", [1234, 1234567]),
        ("time;failed\n1.234;1\n2,5;1", [1234, 2.5]),
        ("time;failed\n1.234;1\n2.5;1", [1.234, 2.5]),
        ("time,failed\n1.234,1\n2.345,1\n30,1", [1.234, 2.345, 30]),
        ("time\tfailed\n1.234\t1\n2.340\t1", [1.234, 2.34]),
        ("time\n12,1\n15,0", [12.1, 15]),
        ("levetid\n1 250\n2 500\n980", [1250, 2500, 980]),
        ("time count\n10 100\n20 200", [10, 20]),
        ("time\n−1.5\n+2\n.5\n5.\n１２", [-1.5, 2, 0.5, 5, 12]),
        ("time\n0.1234567890123456789", [0.1234567890123456789]),
        ("7", [7]),
    ],
)
def test_numbers(text, time):
    assert lt.read_text(text).time.tolist() == time


@pytest.mark.parametrize(
    "cell", ["1_000", "12,34,5", "1.2.3", "1 2", "10²", "0x10", "5%", "3-4", "ca. 5", "1e", "<5+"]
)
def test_what_is_not_a_number_is_refused(cell):
    with pytest.raises(lt.DataError, match=r"Line 3: 'time' is .* not a number"):
        lt.read_text(f"time;failed\n7;1\n{cell};1\n8;0")


@pytest.mark.parametrize(
    "text",
    [
        "start,end\n1.7,1.7\n2,\n,0.5\n1,1.5",
        "start,end\n1.7,1.7\n2\n,0.5\n1,1.5",
        "Start\tEnd\n1,7\t1,7\n2,0\t*\n*\t0,5\n1,0\t1,5",
        "A B\n1.7 1.7\n2.0 *\n* 0.5\n1.0 1.5",
        "left,right\n1.7,1.7\n2,Inf\n-Inf,0.5\n1,1.5",
        "L R\n1.7 1.7\n2 NA\nNA 0.5\n1 1.5",
        "fra;til\n1,7;1,7\n2;\n;0,5\n1;1,5",
        "start,end,failed\n1.7,1.7,1\n2,,0\n,0.5,1\n1,1.5,1",
        "start,end,failed\n1.7,1.7,1\n2,2,0\n,0.5,1\n1,1.5,1",
        "start,end,kind\n1.7,1.7,exact\n2,,right\n,0.5,left\n1,1.5,interval",
    ],
)
def test_the_four_kinds_of_lecture_2(text):
    data = lt.read_text(text)
    assert data.start.tolist() == [1.7, 2, -np.inf, 1]
    assert data.end.tolist() == [1.7, np.inf, 0.5, 1.5]


def test_less_than_is_left_censored():
    assert lt.read_text("time\n<5\n7\n9+").kind.tolist() == [
        "left-censored",
        "exact",
        "right-censored",
    ]
